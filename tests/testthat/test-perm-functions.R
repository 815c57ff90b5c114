difference <- function(x, y) mean(x) - mean(y)

test_that("a function gets each design's data, and agrees with the built-in statistic", {
  agree <- function(f, name, ...) {
    test <- function(...) perm_test(..., reps = 300, alternative = "greater", rng = 1)$p.value
    expect_identical(test(..., statistic = f), test(..., statistic = name))
  }
  agree(difference, "mean", extra ~ group, sleep, mu = -1)
  agree(stats::median, "median", sleep$extra, mu = 1)
  agree(mean, "mean", sleep$extra[1:10], sleep$extra[11:20], TRUE, -1.3)
  agree(difference, "mean", sleep$extra[1:10], sleep$extra[11:20], TRUE, -1.3)
  between <- function(y, group) sum(tapply(y, group, sum)^2)
  expect_warning(agree(between, "F", weight ~ group, PlantGrowth), "any direction")
  agree(stats::cor, "pearson", qsec ~ drat, mtcars)
})

test_that("a function's two-sided P-value doubles the smaller tail", {
  doubled <- on_tiny_data(perm_test)(c(0, 1), c(2, 3, 4, 5, 20), statistic = difference)
  expect_equal(doubled$p.value, 2 / 21)
  expect_equal(p_by_rule("absolute", c(0, 1), c(2, 3, 4, 5, 20), statistic = difference), 7 / 21)
})

test_that("a statistic that draws or reseeds changes neither the replicates nor R's generator", {
  local_r_generator()
  run <- function(meddle) {
    set.seed(1)
    statistic <- function(x, y) {
      meddle()
      difference(x, y)
    }
    null <- perm_test(extra ~ group, sleep, statistic = statistic, reps = 300, keep = TRUE)$null
    list(null, RNGkind(), stats::runif(1))
  }
  for (kind in c("Wichmann-Hill", "user-supplied")) {
    RNGkind(kind)
    quiet <- run(function() NULL)
    expect_identical(run(function() stats::runif(3)), quiet, info = kind)
    expect_identical(run(function() set.seed(5, "L'Ecuyer-CMRG")), quiet, info = kind)
  }
  set_random_seed(NULL)
  perm_test(1:6, statistic = function(x) stats::runif(1), rng = 1)
  expect_null(random_seed())
})

test_that("an error or a missing value names the replicate", {
  fails_at <- function(replicate, failure) {
    calls <- -1
    function(x, y) if ((calls <<- calls + 1) == replicate) failure() else 1
  }
  test <- function(...) perm_test(extra ~ group, sleep, statistic = fails_at(...), reps = 999)
  expect_rejects(test(3, function() stop("no")), "statistic", "statistic")
  expect_error(test(300, function() stop("no luck")), "replicate 300: no luck")
  expect_error(test(7, function() NA), "replicate 7: it returned NA")
  expect_error(test(0, function() 1:2), "the observed data: it returned 2 values")
  expect_error(test(20, function() "1"), "replicate 20")
})

test_that("perm_custom() finds the P-value of a group that is built in too", {
  d <- c(2, -1, 4, 3, 5, 1)
  flip <- function(data, rng) data * sample2(c(-1, 1), length(data), TRUE, rng = rng)
  test <- function(rng) {
    perm_custom(d, mean, flip, reps = 4999, conf.level = 0.999, alpha = 0.05, rng = rng)
  }
  result <- test(1)
  exact <- perm_test(d)$p.value
  expect_true(result$p.conf.int[[1]] < exact && exact < result$p.conf.int[[2]])
  expect_identical(test(result$seed), result)
})

test_that("an action's draws are its own, whatever the statistic draws or the rounds are", {
  shuffle <- function(data) sample(data)
  null <- function(f, ...) perm_custom(1:9, f, shuffle, keep = TRUE, rng = 2, ...)$null
  trend <- function(x) sum(x * 1:9)
  plain <- null(trend, reps = 600)
  expect_identical(null(function(x) c(set.seed(1), trend(x)), reps = 600), plain)
  expect_identical(null(trend, sequential = TRUE), plain[1:390])
})

test_that("perm_custom() refuses what it cannot do", {
  expect_rejects(perm_custom(1:3, "mean", rev), "statistic")
  expect_rejects(perm_custom(1:3, mean), "action")
  expect_rejects(perm_custom(1:3, mean, rev, exact = TRUE), "exact")
  expect_rejects(perm_custom(1:3, mean, function(data, rng) stop("no")), "action", "action")
})
