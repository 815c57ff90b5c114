hours <- c(3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487) # boot::aircondit
data <- boot_data()

test_that("the mean of the air-conditioning data has its known intervals", {
  result <- boot_interval(hours, reps = 999999, rng = 1)
  expect_identical(result$interval, "studentised")
  expect_equal(ends_of(result), c(47.1, 292), tolerance = 0.005)
  expect_equal(ends_of(result, interval = "percentile"), c(46.75, 191.17), tolerance = 0.003)
  expect_equal(ends_of(result, interval = "bca"), c(57, 226.08), tolerance = 0.003)
  u <- result$influence
  expect_equal(sum(u^3) / (6 * sum(u^2)^1.5), 0.093798, tolerance = 1e-5)
})

test_each("the expanded interval is a percentile interval at a wider level", list(
  `one sample` = list(call = list(hours), tail = 0.0107566),
  `the smaller group` = list(call = list(rivers, hours), tail = 0.0107566),
  clusters = list(call = list(rivers[1:24], cluster = rep(1:12, 2)), tail = 0.0107566),
  strata = list(call = list(rivers[1:40], strata = rep(1:20, 2)),
                tail = stats::pnorm(stats::qt(0.025, 20)))
), {
  result <- do.call(boot_interval, c(call, interval = "expanded", rng = 1))
  expect_equal(ends_of(result), ends_of(result, interval = "percentile", level = 1 - 2 * tail),
               tolerance = 1e-5)
})

boot_names <- c(percentile = "perc", basic = "basic", bca = "bca", studentised = "stud")
their_ends <- function(object, kind, level = 0.95, ...) {
  utils::tail(c(boot::boot.ci(object, level, boot_names[[kind]], ...)[[4]]), 2)
}

test_each("boot.ci() finds the same ends", cases(
  kind = names(boot_names), level = c(0.95, 0.8),
  call = list(mean = list(log(rivers)), groups = list(log(y) ~ g, data, cluster = ~id),
              slope = list(stats::lm(mpg ~ wt, mtcars), interval = "studentised"))
), {
  skip_if_not_installed("boot")
  result <- do.call(boot_interval, c(call, reps = 1500, rng = 1))
  term <- nrow(result$table)
  expect_equal(their_ends(as_boot(result, term), kind, level),
               ends_of(result, term, level, interval = kind))
})

test_that("boot.ci() agrees on ties, and gives no BCa for the wrong term", {
  skip_if_not_installed("boot")
  result <- boot_interval(round(rivers, -2), "trimmed", interval = "bca", rng = 1)
  expect_equal(their_ends(as_boot(result), "bca"), ends_of(result), tolerance = 1e-3)
  result <- boot_interval(round(faithful$waiting), "median", interval = "bca", rng = 1)
  expect_equal(their_ends(as_boot(result), "bca"), ends_of(result))
  result <- boot_interval(stats::lm(mpg ~ wt, mtcars), interval = "percentile", rng = 1)
  expect_equal(their_ends(as_boot(result), "percentile", index = 2), ends_of(result, 2))
  expect_error(their_ends(as_boot(result), "bca", index = 2))
})

test_that("boot's own resamples give the same intervals, but for Monte Carlo error", {
  skip_if_not_installed("boot")
  theirs <- with_rng(1, boot::boot(cars, function(d, i) stats::cor(d$speed[i], d$dist[i]), 9999))
  ours <- boot_interval(dist ~ speed, cars, reps = 99999, rng = 1)
  influence <- boot::empinf(theirs, type = "jack")
  for (kind in c("percentile", "basic", "bca")) {
    expect_equal(ends_of(ours, interval = kind), their_ends(theirs, kind, L = influence),
                 tolerance = 0.006, info = kind)
  }
  expect_equal(stats::cor(ours$influence[, 1], influence), 1)
})

test_that("BCa counts ties as half, and weighs each group by its size", {
  x <- c(0.1, 0.2, 0.2, 0.3, 0.3, 0.3, 0.4, 0.9, 0.1, 0.2)
  y <- rep(c(0.1, 0.2, 0.6), c(20, 7, 3))
  result <- boot_interval(x, y, interval = "bca", rng = 1)
  shift <- round(result$replicates - coef(result), 10)
  z0 <- stats::qnorm(mean(shift < 0) + mean(shift == 0) / 2)
  u <- c((x - mean(x)) / 10, (mean(y) - y) / 30)
  z <- z0 + stats::qnorm(c(0.025, 0.975))
  p <- stats::pnorm(z0 + z / (1 - sum(u^3) / (6 * sum(u^2)^1.5) * z))
  expect_gt(mean(shift == 0), 0.01)
  expect_equal(result$influence[, 1], u)
  expect_equal(ends_of(result), unname(stats::quantile(result$replicates, p, type = 6)))
})

test_that("BCa works with more rows than replicates, and with equal jackknife values", {
  y <- with_rng(1, stats::rlnorm(5000))
  result <- boot_interval(sort(y), interval = "bca", reps = 1999, rng = 1)
  skew <- function(u) sum(u^3) / (6 * sum(u^2)^1.5)
  expect_lt(abs(skew(result$influence) - skew(y - mean(y))), 0.002)
  expect_equal(ends_of(result), c(stats::t.test(y)$conf.int), tolerance = 0.01)
  result <- boot_interval(rep(1:9, 5), "median", interval = "bca", rng = 1)
  expect_identical(c(result$influence), numeric(45))
  expect_identical(ends_of(result), c(4, 6))
})

test_each("the Monte Carlo error is the spread of the ends", cases(kind = boot_intervals), {
  runs <- lapply(1:200, function(seed) {
    quiet_boot(rivers[1:40], interval = kind, reps = 1999, rng = seed, threads = 1)
  })
  spread <- apply(vapply(runs, ends_of, c(0, 0)), 1, stats::sd)
  stated <- rowMeans(vapply(runs, function(run) c(run$mc.error), c(0, 0)))
  expect_equal(stated / spread, c(1, 1), tolerance = 0.2)
})

test_each("confint() gives what the call would have, and draws nothing", cases(
  kind = boot_intervals
), {
  result <- boot_interval(y ~ g, data, rng = 1)
  before <- random_seed()
  expect_identical(confint(result, level = 0.9, interval = kind),
                   confint(boot_interval(y ~ g, data, interval = kind, conf.level = 0.9, rng = 1)))
  expect_identical(random_seed(), before)
})
