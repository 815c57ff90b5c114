test_that("a Monte Carlo P-value counts the data, and so is never 0", {
  result <- perm_test(1:15, 101:115, reps = 999, rng = 1)
  expect_identical(result$p.value, 0.001)
  expect_equal(c(result$p.conf.int), c(stats::binom.test(0, 999)$conf.int))
})

test_each("a Monte Carlo P-value is a share of data and replicates", cases(rule = tail_rules), {
  result <- test_by_rule(rule, extra ~ group, sleep, reps = 999, keep = TRUE, rng = 2)
  observed <- result$statistic
  expect_equal(result$p.value, tail_share(c(observed, result$null), observed, rule))
})

test_that("p.conf.int is the Clopper-Pearson interval", {
  result <- perm_test(extra ~ group, sleep, reps = 999, conf.level = 0.9, rng = 3)
  expect_equal(result$p.conf.int,
               stats::binom.test(round(1000 * result$p.value) - 1, 999, conf.level = 0.9)$conf.int)
})

test_that("Monte Carlo agrees with coin", {
  skip_if_not_installed("coin")
  withr::local_seed(4)
  agree <- function(formula, data, ...) {
    peer <- coin::independence_test(formula, data, distribution = coin::approximate(2e4), ...)
    ours <- perm_test(formula, data)$p.value
    expect_lt(abs(ours - coin::pvalue(peer)), 4 * sqrt(ours / 2e4))
  }
  agree(weight ~ group, PlantGrowth, teststat = "quadratic")
  agree(qsec ~ wt, mtcars)
  agree(qsec ~ drat | cyl, transform(mtcars, cyl = factor(cyl)))
  agree(Sepal.Width ~ half, transform(iris, half = factor(seq_len(150) %% 2)))
})

test_that("every design holds its level, and ignoring clusters does not", {
  withr::local_seed(5)
  data <- data.frame(two = gl(2, 12), three = gl(3, 8), x = stats::rexp(24), s = rep(1:4, 6),
                     cluster = rep(1:8, c(2, 4, 3, 3, 1, 5, 2, 4)))
  # A test of many columns gives each its own P-value, which makes this simulation quick.
  rate <- function(formula, noise, clusters = NULL) {
    environment(formula) <- environment()
    mean(replicate(20, {
      data$y <- replicate(100, noise())
      perm_multi(formula, data, reps = 19, cluster = clusters)$table$p.value <= 0.1
    }))
  }
  skewed <- function() stats::rexp(24)
  clustered <- function() stats::rnorm(8)[data$cluster] + stats::rnorm(24, sd = 0.3)
  rates <- c(
    rate(y ~ 1, function() stats::rt(24, 2)), rate(y ~ two, skewed), rate(y ~ three, skewed),
    rate(y ~ x, skewed), rate(y ~ two | s, function() skewed() * data$s),
    rate(y ~ two, clustered, data$cluster)
  )
  expect_lt(max(rates), 0.1 + 3.5 * sqrt(0.09 / 2000))
  expect_gt(min(rates), 0.06)
  expect_gt(rate(y ~ two, clustered), 0.2)
})

varied_results <- function(threads) {
  test <- function(...) perm_test(..., reps = 2000, keep = TRUE, rng = 6, threads = threads)
  list(
    test(Sepal.Length ~ I(Sepal.Width > 3), iris, statistic = "t"),
    test(iris$Sepal.Length, mu = 5.8, conf.int = TRUE),
    test(uptake ~ conc | Plant, CO2),
    test(weight ~ Diet, ChickWeight, cluster = "Chick")
  )
}

test_that("threads change no bit of a result", {
  expect_identical(varied_results(threads = 2), varied_results(threads = 1))
})

test_that("kernels change no bit of a result", {
  skip_if_one_kernel()
  expected <- varied_results(threads = 1)
  for_each_kernel(expect_identical(varied_results(threads = 1), expected))
})

test_that("a result can be repeated when no seed was given", {
  local_r_generator()
  first <- perm_test(mpg ~ wt, mtcars, reps = 99, keep = TRUE)
  expect_identical(perm_test(mpg ~ wt, mtcars, reps = 99, keep = TRUE, rng = first$seed), first)
  expect_null(perm_test(1:4, 5:8)$seed)
})

test_that("replicates past 2^32 are their own", {
  result <- perm_test(2^(0:20), reps = 9, rng = 42)
  signs <- oracle_replicates("42", 2^25, 2, rep(NA, 21))
  expect_equal(replicates_of(result, 2^33 + 1, 2^33 + 2), colMeans(signs * 2^(0:20)))
})

test_that("more than 2^31 replicates are all counted", {
  skip_unless_long()
  result <- on_tiny_data(perm_test)(1:2, reps = 2^31 + 1000, exact = FALSE, alternative = "less",
                                    rng = 1)
  expect_identical(result$p.value, 1)
})

test_that("a million observations work", {
  y <- runif2(1e6, rng = 7) + 1e6
  result <- perm_test(y[1:5e5], y[-(1:5e5)], reps = 499, rng = 8)
  expect_lt(abs(result$p.value - stats::t.test(y[1:5e5], y[-(1:5e5)])$p.value), 0.08)
})

test_that("a long test can be stopped, and leaves the generator alone", {
  generator <- rng(1)
  withr::defer(setTimeLimit())
  expect_error({
    setTimeLimit(elapsed = 0.3, transient = TRUE)
    perm_test(1:100, 1:100, reps = 1e12, rng = generator)
  }, "time limit")
  expect_identical(rng_state(generator)$bits, 0)
})
