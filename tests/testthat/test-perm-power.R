expect_powerless <- function(code, cause) {
  testthat::expect_warning(code, cause, class = "fairdraw_warning_power")
}

test_that("a design that hardly moves gets a warning", {
  expect_powerless(perm_test(mpg ~ am | wt, mtcars), "strata that hold more than one group")
  expect_powerless(perm_multi(cbind(mpg, hp) ~ am | wt, mtcars), "only 2 arrangements")
  expect_powerless(perm_test(1:3, 4:6), "only 20 arrangements")
  expect_powerless(perm_test(1:3, 4:6, exact = FALSE, rng = 1), "only 20 arrangements")
  expect_silent(perm_test(1:3, 4:6, alternative = "less"))
  expect_silent(perm_test(c(1, 3, 6, 8), c(2, 4, 5, 7)))
})

test_that("a statistic that hardly moves gets a warning, however the test is run", {
  rare <- rep(c(1, 0, 1, 0), c(1, 9, 1, 9))
  g <- gl(2, 10)
  expect_powerless(perm_test(rare ~ g, rng = 1), "too many arrangements tie")
  expect_silent(perm_test(sin(1:20) ~ g, rng = 1))
  expect_powerless(perm_test(rare ~ g, reps = 2e5, rng = 1), "too many arrangements tie")
  expect_silent(perm_test(sin(1:20) ~ g, reps = 2e5, rng = 1))
  expect_powerless(perm_test(rare ~ g, exact = TRUE, rng = 1), "too many arrangements tie")
  expect_silent(perm_test(sin(1:20) ~ g, exact = TRUE, rng = 1))
  expect_powerless(perm_test(rare ~ g, sequential = TRUE, rng = 1), "too many arrangements tie")
  expect_silent(perm_test(sin(1:20) ~ g, sequential = TRUE, rng = 1))
  expect_powerless(perm_test(mpg ~ am, mtcars, statistic = max, reps = 99, rng = 1), "statistic")
  expect_powerless(perm_multi(mtcars[1:2], mtcars$am, statistic = max, reps = 99, rng = 1),
                   "too many arrangements tie")
  expect_silent(perm_multi(cbind(rare, sin(1:20)), g, rng = 1))
})

test_that("minP with too few replicates says how many it needs, and that many will do", {
  y <- matrix(rnorm2(30 * 200, rng = 1), 30)
  y[1:15, 1] <- y[1:15, 1] + 10
  test <- function(...) perm_multi(y, gl(2, 15), rng = 1, ...)
  expect_powerless(test(adjust = "minP", reps = 999), "`reps` to 8,000")
  expect_powerless(test(combine = "tippett", reps = 999), "`reps` to 8,000")
  expect_lte(expect_silent(test(adjust = "minP", reps = 8000))$p.value, 0.05)
  expect_silent(test(reps = 999))
  y <- y[, rep(1, 200)] # copies are one test
  expect_silent(test(adjust = "minP", reps = 999))
})

test_each("maxT on ranks gives an outcome with ties its due", cases(signed = c(FALSE, TRUE)), {
  y <- cbind(matrix(rnorm2(40 * 4, rng = 1), 40), rep(c(1, 0, 1, 0), c(9, 11, 0, 20)))
  formula <- if (signed) y ~ 1 else y ~ gl(2, 20)
  result <- perm_multi(formula, statistic = "rank", reps = 4999, keep = TRUE, rng = 1)
  spread <- apply(y, 2, function(x) {
    if (signed) sqrt(sum((sign(x) * rank(abs(x)))^2)) else stats::sd(rank(x))
  })
  null <- sweep(abs(rbind(result$table$statistic, result$null)), 2, spread, `/`)
  expect_equal(result$table$p.adjusted, plain_step_down(null))
  expect_lt(result$table$p.adjusted[[5]], 0.03)
})
