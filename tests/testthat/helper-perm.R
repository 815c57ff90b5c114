# Slow, plain R that the permutation tests are judged against.

# Every distinct reordering of `labels`, one in each column.
all_orders <- function(labels) {
  if (length(unique(labels)) == 1L) return(matrix(labels))
  do.call(cbind, lapply(unique(labels), function(first) {
    rbind(first, all_orders(labels[-match(first, labels)]), deparse.level = 0)
  }))
}

# Every assignment of `group` to the rows that keeps strata apart and clusters together.
all_assignments <- function(group, stratum = NULL, cluster = seq_along(group)) {
  leader <- !duplicated(cluster)
  units <- split(seq_len(sum(leader)), if (is.null(stratum)) 1 else stratum[leader])
  orders <- lapply(units, function(unit) all_orders(group[leader][unit]))
  picks <- expand.grid(lapply(orders, function(order) seq_len(ncol(order))))
  stacked <- do.call(rbind, Map(function(order, pick) order[, pick, drop = FALSE], orders, picks))
  stacked[order(unlist(units)), , drop = FALSE][match(cluster, cluster[leader]), , drop = FALSE]
}

all_signs <- function(n) {
  unname(t(expand.grid(rep(list(c(1, -1)), n))))
}

# The share of `null` that is at least as extreme. The tests' data are small whole numbers, for
# which distinct values of a statistic are much further apart than the slack.
tail_share <- function(null, observed, rule) {
  at_least <- function(a, b) mean(a >= b - 1e-9)
  switch(rule,
    greater = at_least(null, observed),
    less = at_least(-null, -observed),
    absolute = at_least(abs(null), abs(observed)),
    double = min(1, 2 * at_least(null, observed), 2 * at_least(-null, -observed))
  )
}

tail_rules <- c("greater", "less", "absolute", "double")

test_by_rule <- function(rule, ...) {
  switch(rule,
    greater = , less = perm_test(..., alternative = rule),
    absolute = , double = perm_test(..., two_sided = rule)
  )
}

# The same function, for data so few that it would warn of them.
on_tiny_data <- function(test) {
  force(test)
  classes <- paste0("fairdraw_warning_", c("power", "cluster", "lopsided"))
  function(...) suppressWarnings(test(...), classes = classes)
}

p_by_rule <- function(rule, ...) {
  on_tiny_data(test_by_rule)(rule, ...)$p.value
}

# An effect over no variance is infinite, and no effect is 0.
ratio <- function(effect, variance) {
  if (abs(effect) < 1e-9) 0 else if (variance < 1e-9) effect * Inf else effect / sqrt(variance)
}

centred <- function(y, stratum, by = mean) {
  y - stats::ave(y, stratum, FUN = by)
}

# The coefficient of the first column of `x` over its CR2 standard error, from the definition.
robust_t <- function(y, x, cluster) {
  inverse_root <- function(a) {
    e <- eigen(a, symmetric = TRUE)
    e$vectors %*% (ifelse(e$values > 1e-9, 1 / sqrt(abs(e$values)), 0) * t(e$vectors))
  }
  if (qr(x)$rank < ncol(x)) return(0)
  solver <- solve(crossprod(x), t(x))
  room <- diag(length(y)) - x %*% solver
  residuals <- room %*% y
  terms <- vapply(split(seq_along(y), cluster), function(rows) {
    solver[1, rows] %*% inverse_root(room[rows, rows, drop = FALSE]) %*% residuals[rows]
  }, 0)
  ratio(sum(solver[1, ] * y), sum(terms^2))
}

indicators <- function(x) outer(x, unique(x), `==`) + 0

slope_t <- function(y, x, stratum, cluster = seq_along(y)) {
  robust_t(y, cbind(x, indicators(rep_len(stratum, length(y)))), cluster)
}

# The statistics as ?perm_statistics defines them. Group 1 is the first sample.
plain_statistics <- list(
  mean = function(y, group, stratum, ...) {
    first <- centred(as.numeric(group == 1), stratum)
    sum(first * y) / sum(first^2)
  },
  t = function(y, group, stratum, ...) slope_t(y, group == 1, stratum, ...),
  rank = function(y, group, stratum, ...) sum(centred(rank(y), stratum)[group == 1]),
  median = function(y, group, stratum, ...) {
    y <- centred(y, stratum, stats::median)
    stats::median(y[group == 1]) - stats::median(y[group == 2])
  },
  F = function(y, group, stratum, ...) {
    left <- sum(qr.resid(qr(cbind(indicators(stratum), indicators(group))), y)^2)
    ratio(sqrt(round(sum(centred(y, stratum)^2) - left, 10)), left)
  },
  pearson = function(y, group, stratum, ...) {
    stats::cor(centred(y, stratum), centred(group, stratum))
  }
)

# Rows of P-values, each among all rows, for statistics where larger is more extreme.
column_p_values <- function(null) {
  apply(null, 2, function(column) vapply(column, function(value) mean(column >= value - 1e-9), 0))
}

# Step-down maxT on a matrix whose first row is the observed one.
plain_step_down <- function(null, slack = 1e-9) {
  order <- order(null[1, ], decreasing = TRUE)
  shares <- vapply(seq_along(order), function(j) {
    rest <- null[, order[j:length(order)], drop = FALSE]
    mean(do.call(pmax, as.data.frame(rest)) >= null[1, order[j]] - slack)
  }, 0)
  cummax(shares)[order(order)]
}

# ?perm_streams, on the oracle. Returns each unit's group in each of the chunk's first replicates.
oracle_replicates <- function(seed, chunk, reps, group, stratum = rep(1, length(group))) {
  source <- oracle(key = oracle_bytes(oracle(seed), 32), stream = chunk)
  n <- length(group)
  bits <- function() source$take(8 * ceiling(n / 8))[seq_len(n)]
  if (all(is.na(group))) return(replicate(reps, 2 * bits() - 1))

  kinds <- unique(group)
  sizes <- tabulate(match(group, kinds))
  last <- max(which(sizes == max(sizes)))
  kinds <- c(kinds[-last], kinds[last])
  m <- n - max(sizes)
  if (length(kinds) == 2 && length(unique(stratum)) == 1 && n >= 64 && 5 * m >= 2 * n) {
    return(replicate(reps, kinds[2 - oracle_balance(source, bits(), m)]))
  }
  own <- lapply(unique(stratum), function(s) {
    which(stratum == s)[order(match(group[stratum == s], kinds))]
  })
  now <- own
  replicate(reps, {
    for (s in seq_along(own)) {
      listed <- sum(group[own[[s]]] != kinds[length(kinds)])
      now[[s]] <<- if (5 * m >= 3 * n && listed > 0) {
        oracle_swaps(source, own[[s]], seq_along(own[[s]])[-1] - 1, from = 0, to = NULL)
      } else {
        oracle_swaps(source, now[[s]], seq_len(listed) - 1, from = NULL, to = length(own[[s]]) - 1)
      }
    }
    replace(group, unlist(now), group[unlist(own)])
  })
}

oracle_index <- function(source, k) {
  b <- if (k <= 2048) 16 else 32
  repeat {
    product <- bits_value(source$take(b)) * k
    if (product %% 2^b >= 2^b %% k) return(product %/% 2^b)
  }
}

oracle_balance <- function(source, bits, m) {
  while (sum(bits) != m) {
    for (unit in replicate(4, oracle_index(source, length(bits))) + 1) {
      if (sum(bits) != m) bits[unit] <- as.integer(sum(bits) < m)
    }
  }
  bits
}

# Swaps each of the `places`, counted from 0, with one from `from` to `to`. NULL is that place.
oracle_swaps <- function(source, units, places, from, to) {
  for (i in places) {
    low <- c(from, i)[[1]]
    j <- low + oracle_index(source, c(to, i)[[1]] - low + 1)
    units[c(i, j) + 1] <- units[c(j, i) + 1]
  }
  units
}

# The arrangements that a test draws, as its statistic sees them.
drawn_replicates <- function(seed, reps, group, stratum = rep(1, length(group))) {
  data <- data.frame(y = seq_along(group), group, stratum)
  seen <- vector("list", reps + 1)
  calls <- 0
  note <- function(arrangement) {
    calls <<- calls + 1
    seen[[calls]] <<- arrangement
    0
  }
  two <- sort(unique(group))
  perm_test <- on_tiny_data(perm_test)
  if (all(is.na(group))) {
    perm_test(data$y, statistic = function(y) note(sign(y)), reps = reps, exact = FALSE, rng = seed)
  } else {
    statistic <- function(x, y) note(if (length(two) == 2) two[2 - data$y %in% x] else y)
    perm_test(y ~ group | stratum, data, statistic = statistic, reps = reps, exact = FALSE,
              rng = seed)
  }
  do.call(cbind, seen[-1])
}

# The statistic in some of a result's replicates, run on their own.
replicates_of <- function(result, first, last) {
  parcel <- list(kind = 0, task = list(last), first = first, last = last, outcomes = numeric(),
                 is_drawn = !result$exact, count = last, context = list())
  cpp_perm_parcel(plan_of(stored_test(result)), parcel, key_of(result), threads = 1)[[3L]]
}

paired_differences <- cbind(3:7, c(2, -1, 4, 3, 5), c(-4, -3, 1, -5, -2))
