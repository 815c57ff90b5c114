# Plain R definitions of the tests of models and distances. An ordering is a column of `orders`.

all_orderings <- function(stratum) {
  orders <- matrix(seq_along(stratum))
  for (rows in split(seq_along(stratum), stratum)) {
    own <- matrix(rows[orderings_of(length(rows))], length(rows))
    orders <- orders[, rep(seq_len(ncol(orders)), ncol(own)), drop = FALSE]
    orders[rows, ] <- own[, rep(seq_len(ncol(own)), each = ncol(orders) / ncol(own))]
  }
  orders
}

orderings_of <- function(n) {
  if (n == 1) return(matrix(1L))
  rest <- orderings_of(n - 1)
  do.call(cbind, lapply(seq_len(n), function(first) rbind(first, rest + (rest >= first))))
}

hat_of <- function(x) {
  qr.fitted(qr(x), diag(NROW(x)))
}

# F, and Wald's statistic over its df, of the columns `x` beside `z`, for each column of `y`.
plain_f <- function(y, x, z) {
  full <- qr(cbind(z, x))
  rest <- colSums(qr.resid(full, as.matrix(y))^2)
  gain <- colSums(qr.resid(qr(z), as.matrix(y))^2) - rest
  gain <- ifelse(gain < 1e-10, 0, gain / (full$rank - qr(z)$rank))
  ifelse(gain == 0, 0, gain / pmax(rest - 1e-20, 0) * (NROW(y) - full$rank))
}

plain_wald <- function(y, x, z, cluster = seq_len(NROW(y)), is_trace = FALSE) {
  x <- qr.resid(qr(z), as.matrix(x))
  rest <- diag(nrow(x)) - hat_of(cbind(z, x))
  weights <- x
  for (rows in split(seq_along(cluster), cluster)) {
    parts <- eigen(rest[rows, rows], symmetric = TRUE)
    root <- ifelse(parts$values > 1e-9, 1 / sqrt(abs(parts$values)), 0)
    weights[rows, ] <- parts$vectors %*% (root * t(parts$vectors)) %*% x[rows, , drop = FALSE]
  }
  apply(as.matrix(y), 2, function(y) {
    effects <- crossprod(x, y)
    scores <- rowsum(weights * as.vector(rest %*% y), cluster)
    if (is_trace) return(sum(effects^2) / sum(scores^2))
    sum(effects * solve(crossprod(scores), effects)) / ncol(x)
  })
}

share_reaching <- function(null, observed) {
  mean(null >= observed * (1 - 1e-9) - 1e-9)
}

plain_freedman_lane <- function(y, x, z, orders, statistic = plain_f, ...) {
  residuals <- qr.resid(qr(z), y)
  statistic(y - residuals + matrix(residuals[orders], length(y)), x, z, ...)
}

plain_palmrt <- function(y, x, z, orders) {
  x <- as.matrix(x)
  apply(orders, 2, function(p) {
    rest <- function(x) sum(qr.resid(qr(cbind(z, z[p, ], x)), y)^2)
    rest(x) - rest(x[p, ])
  })
}

plain_permanova <- function(d, x, z, orders) {
  reduced <- diag(NROW(x)) - hat_of(z)
  rest <- diag(NROW(x)) - hat_of(cbind(z, x))
  residuals <- reduced %*% (as.matrix(d)^2 / -2) %*% reduced
  ratio <- sum(diag(rest)) / sum(diag(reduced - rest))
  apply(orders, 2, function(p) {
    ratio * sum((reduced - rest) * residuals[p, p]) / sum(rest * residuals[p, p])
  })
}

dummies <- function(group) {
  outer(group, unique(group), `==`) + 0
}

seeded <- function(seed, code) {
  fairdraw::with_rng(seed, code)
}

without_power_warnings <- function(code) {
  suppressWarnings(code, classes = "fairdraw_warning_power")
}

# For tests of the arithmetic, on data that are too few to trust.
without_design_warnings <- function(code) {
  suppressWarnings(code, classes = paste0("fairdraw_warning_", c("power", "design", "lopsided")))
}

without_spread_warnings <- function(code) {
  without_design_warnings(suppressWarnings(code, classes = "fairdraw_warning_dispersion"))
}

vegan_data <- function(...) {
  testthat::skip_if_not_installed("vegan")
  found <- new.env()
  utils::data(list = c(...), package = "vegan", envir = found)
  found
}

plain_trace <- function(y, x, z, cluster = seq_len(NROW(y))) {
  plain_wald(y, qr.Q(qr(qr.resid(qr(z), as.matrix(x)))), z, cluster, is_trace = TRUE)
}

# Subjects in two groups, with a row for each level of `a` and `b` and each replicate.
two_within <- function(replicates = 1) {
  data <- expand.grid(copy = seq_len(replicates), a = gl(2, 1), b = gl(3, 1), id = gl(8, 1))
  data$group <- gl(2, 1, 8)[data$id]
  data$y <- seeded(1, stats::rnorm(8)[data$id] + stats::rnorm(24)[data$id:data$b] +
                     stats::rnorm(nrow(data)))
  data
}

# Subjects in two groups, with `sizes` rows each, measured at times 1, 2 and so on.
repeated_measures <- function(sizes, group = rep_len(1:2, length(sizes)), subject_sd = 3) {
  subject <- rep(seq_along(sizes), sizes)
  data.frame(
    subject = subject, group = factor(group[subject]), time = sequence(sizes),
    y = stats::rnorm(length(sizes), sd = subject_sd)[subject] + stats::rnorm(length(subject))
  )
}
