# The simulation behind ?boot_coverage.

# draw() gives the arguments of boot_interval(), whose last term has the value `truth`. If there is
# a `test`, it gives the permutation interval for the same arguments.
coverage_setting <- function(truth, draw, test = NULL) {
  list(truth = truth, draw = draw, test = test)
}

test_interval <- function(...) {
  function(call) do.call(perm_test, c(call, ..., conf.int = TRUE, reps = 999, threads = 1))$conf.int
}

# Clusters of unequal sizes, whose effects are half of the variance.
clustered_data <- function(clusters) {
  id <- rep(seq_len(clusters), rep_len(c(4, 4, 8, 8, 12, 12), clusters))
  data.frame(id, g = id %% 2, y = stats::rnorm(clusters)[id] + stats::rnorm(length(id)))
}

sloped_fit <- function(x, spread) {
  stats::lm(y ~ x, data.frame(x, y = x + spread * stats::rnorm(length(x))))
}

coverage_settings <- local({
  normal <- stats::rnorm
  skewed <- function(n) stats::rlnorm(n) - exp(0.5)
  setting <- coverage_setting
  by_t <- test_interval(statistic = "t")
  list(
    `mean of 10, normal` = setting(0, \() list(normal(10)), by_t),
    `mean of 10, skewed` = setting(0, \() list(skewed(10)), by_t),
    `mean of 100, skewed` = setting(0, \() list(skewed(100)), by_t),
    `median of 25, skewed` = setting(1, \() list(stats::rlnorm(25), "median")),
    `SD of 30, skewed` = setting(sqrt(exp(2) - exp(1)), \() list(skewed(30), "sd")),
    `99% quantile of 50, normal` = setting(stats::qnorm(0.99), \() {
      list(normal(50), "quantile", prob = 0.99)
    }),
    `proportion of 0.05 in 30` = setting(0.05, \() list(stats::runif(30) < 0.05), test_interval()),
    `4 against 4, normal` = setting(0, \() list(normal(4), normal(4)), by_t),
    `15 against 15, skewed` = setting(0, \() list(skewed(15), skewed(15)), by_t),
    `15 against 45, skewed` = setting(0, \() list(skewed(15), skewed(45)), by_t),
    `correlation of 0.6 in 30, normal` = setting(0.6, \() {
      x <- normal(30)
      list(x, 0.6 * x + 0.8 * normal(30), statistic = "pearson")
    }),
    `slope in 30, normal` = setting(1, \() list(sloped_fit(normal(30), 1), interval = "stud")),
    `slope in 30, skewed x with spread in proportion` = setting(1, \() {
      x <- stats::rlnorm(30)
      list(sloped_fit(x, x), interval = "stud")
    }),
    `mean of 20 strata of 2, normal` = setting(10.5, \() {
      list(normal(40, 1:20), strata = rep(1:20, 2))
    }),
    `mean of 5 strata of 10, skewed` = setting(3, \() {
      list(skewed(50) + 1:5, strata = rep(1:5, 10))
    }),
    `mean of 30 clusters` = setting(0, \() list(y ~ 1, clustered_data(30), cluster = ~id), by_t),
    `15 clusters against 15` = setting(0, \() list(y ~ g, clustered_data(30), cluster = ~id), by_t),
    `3 clusters against 3` = setting(0, \() list(y ~ g, clustered_data(6), cluster = ~id), by_t)
  )
})

# The percentage of data sets that each kind of interval covers, or NA where there is none.
simulate_coverage <- function(name, sets, kinds = c(boot_intervals, "test")) {
  setting <- coverage_settings[[name]]
  covers <- function(ends) isTRUE(ends[[1]] <= setting$truth && setting$truth <= ends[[2]])
  hits <- with_rng(name, replicate(sets, suppressWarnings(classes = "fairdraw_warning", {
    call <- setting$draw()
    result <- do.call(boot_interval, c(call, reps = 1999, threads = 1))
    vapply(kinds, function(kind) {
      if (kind == "test") return(if (is.null(setting$test)) NA else covers(setting$test(call)))
      if (kind == "studentised" && is.null(result$errors)) return(NA)
      covers(confint(result, nrow(result$table), interval = kind))
    }, NA)
  })))
  100 * rowMeans(matrix(hits, length(kinds), dimnames = list(kinds, NULL)))
}
