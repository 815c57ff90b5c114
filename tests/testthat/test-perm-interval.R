perm_test <- on_tiny_data(perm_test)
test_by_rule <- on_tiny_data(test_by_rule)

test_that("the interval of a small case is the known one", {
  interval <- perm_test(c(5, 7, 8, 12), c(1, 2, 4, 6), conf.int = TRUE)$conf.int
  expect_identical(interval, structure(c(-1, 11), conf.level = 0.95))
})

designs <- list(
  `one sample` = \(...) test_by_rule(extra ~ 1, sleep, ...),
  pairs = \(...) test_by_rule(Pair(extra[1:10], extra[11:20]) ~ 1, sleep, ...),
  `two samples` = \(...) test_by_rule(mpg ~ am, mtcars, ...),
  strata = \(...) test_by_rule(mpg ~ am | cyl, mtcars, ...),
  clusters = function(...) {
    test_by_rule(weight ~ Diet, ChickWeight, Diet %in% 2:3 & Time > 17, cluster = Chick, ...)
  }
)
inverted <- c(
  cases(design = designs, statistic = "mean", rule = tail_rules),
  cases(design = designs, statistic = c("t", "rank", "median"), rule = c("greater", "absolute"))
)

test_each("an interval holds just the shifts that the test accepts", inverted, {
  test <- function(...) design(rule = rule, statistic = statistic, reps = 399, rng = 1, ...)
  ends <- test(conf.int = TRUE, conf.level = 0.9)$conf.int
  expect_identical(is.finite(ends), c(rule != "less", rule != "greater"))
  for (end in which(is.finite(ends))) {
    p_at <- function(outward) test(mu = ends[[end]] + c(-1, 1)[[end]] * outward)$p.value
    expect_lte(p_at(1e-6), 0.1, label = paste("P outside end", end))
    expect_gt(max(p_at(-1e-6), p_at(0)), 0.1, label = paste("P inside end", end))
  }
})

test_each("rank intervals are classical", cases(reps = c(convolved = 1, enumerated = 99999)), {
  x <- log(c(3, 8, 19, 29, 47, 71, 113, 151))
  y <- sqrt(c(2, 3, 5, 7, 11, 13, 17))
  interval <- function(...) {
    c(perm_test(..., statistic = "rank", exact = TRUE, reps = reps, conf.int = TRUE)$conf.int)
  }
  expect_equal(interval(x, y), c(stats::wilcox.test(x, y, conf.int = TRUE)$conf.int))
  expect_equal(interval(x), c(stats::wilcox.test(x, conf.int = TRUE)$conf.int))
})

# The ends of what is accepted among the multiples of `step`.
ends_by_trial <- function(test, range, step) {
  shifts <- seq(-range / step, range / step) * step
  accepted <- shifts[vapply(shifts, function(mu) test(mu = mu)$p.value > 0.1 + 1e-9, NA)]
  if (length(accepted) == 0) c(NA, NA) else range(accepted)
}

tied_sets <- withr::with_seed(3, lapply(seq_len(if (is_long_run()) 60 else 4), function(i) {
  data <- data.frame(y = sample(0:4, 20, TRUE), g = sample(rep(1:2, 10)), s = sample(3, 20, TRUE))
  transform(data, y = y + (g == 1) * sample(0:2, 1) * (s != 2))
}))
heavily_tied <- cases(set = seq_along(tied_sets), statistic = c("rank", "median", "ks", "t"))

test_each("an interval holds every accepted shift, with heavy ties and with gaps", heavily_tied, {
  formula <- if (set %% 4 == 0) y ~ g else y ~ g | s
  rule <- c("less", "absolute", "double", "absolute", "greater")[[set %% 5 + 1]]
  test <- function(...) {
    test_by_rule(rule, formula, tied_sets[[set]], statistic = statistic, conf.level = 0.9,
                 reps = 199, rng = set, ...)
  }
  result <- suppressWarnings(test(conf.int = TRUE))
  ends <- c(result$conf.int)
  tried <- suppressWarnings(ends_by_trial(test, 6, 1 / 4))
  expect_true(anyNA(tried) || (ends[[1]] <= tried[[1]] && ends[[2]] >= tried[[2]]))
  for (end in which(is.finite(ends))) {
    accepts <- function(inward) test(mu = ends[[end]] + c(1, -1)[[end]] * inward)$p.value > 0.1
    expect_identical(accepts(0), !result$interval$open[[end]], info = paste("end", end))
    expect_true(accepts(0) || accepts(1e-6), info = paste("end", end))
    expect_false(accepts(-1e-6), info = paste("end", end))
  }
})

test_that("the known cases of gaps are held", {
  x <- rep(2:6, c(2, 5, 13, 7, 3))
  y <- rep(1:5, c(3, 6, 12, 7, 2))
  expect_identical(c(perm_test(x, y, statistic = "ks", conf.int = TRUE, rng = 1)$conf.int), c(1, 1))
  data <- data.frame(
    y = c(10, 7, 10, 10, 9, 9, 24, 9, 21, 19, 17, 20, 31, 33, 31, 24),
    g = c(1, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 2, 1, 1, 2, 2), s = rep(1:3, c(6, 6, 4))
  )
  test <- function(...) perm_test(y ~ g | s, data, statistic = "median", ...)
  expect_gt(test(mu = 17.4)$p.value, 0.05)
  expect_gte(test(conf.int = TRUE)$conf.int[[2]], 17.4)
})

higher <- c(3, 4, 4, 5, 5, 5, 6, 6, 7, 8)
lower <- c(2, 3, 3, 3, 4, 4, 4, 5, 5, 6)
stepwise <- cases(statistic = list(
  rank = "rank", median = "median", ks = "ks",
  `a function of ranks` = function(x, y) sum(rank(c(x, y))[seq_along(x)]) - 105
))

test_each("ends on whole numbers are exact, and say when they are open", stepwise, {
  test <- function(...) perm_test(higher, lower, statistic = statistic, reps = 299, rng = 1, ...)
  result <- test(conf.int = TRUE)
  expect_identical(c(result$conf.int), round(4 * c(result$conf.int)) / 4)
  rejected <- vapply(result$conf.int, function(mu) test(mu = mu)$p.value <= 0.05, NA)
  expect_identical(result$interval$open, rejected)
})

test_that("an open end is printed as one", {
  result <- perm_test(higher, lower, statistic = "rank", conf.int = TRUE, rng = 1)
  expect_output(print(result), paste("just short of", result$conf.int[result$interval$open][[1]]))
})

slopes <- cases(formula = c(mpg ~ wt, mpg ~ hp | cyl))

test_each("a slope's interval holds just the slopes that the test accepts", slopes, {
  test <- function(...) perm_test(formula, mtcars, statistic = "t", reps = 999, rng = 1, ...)
  ends <- test(conf.int = TRUE)$conf.int
  accepts <- vapply(rep(ends, each = 2) + c(-1e-7, 1e-7), function(mu) test(mu = mu)$p.value, 0)
  expect_identical(accepts > 0.05, c(FALSE, TRUE, TRUE, FALSE))
})

test_each("confint() gives any level, without drawing", cases(statistic = c("mean", "t", "rank")), {
  test <- function(...) {
    perm_test(mpg ~ am, mtcars, statistic = statistic, reps = 999, rng = 1, ...)
  }
  result <- test()
  before <- random_seed()
  expect_identical(c(confint(result, level = 0.8)),
                   c(test(conf.int = TRUE, conf.level = 0.8)$conf.int))
  expect_identical(confint(result), confint(test(conf.int = TRUE)))
  expect_identical(random_seed(), before)
})

test_that("confint() names its ends, and refuses what has no interval", {
  result <- perm_test(mpg ~ am, mtcars, statistic = "rank", reps = 999, rng = 1)
  expect_identical(dimnames(confint(perm_test(1:8, alternative = "greater"))),
                   list("mean", c("5 %", "100 %")))
  expect_rejects(confint(perm_test(mpg ~ wt, mtcars, reps = 99, rng = 1)), "object")
  expect_rejects(confint(result, 0.9), "parm")
  expect_rejects(confint(perm_test(1:30, sequential = TRUE, rng = 1)), "object")
  expect_rejects(confint(perm_multi(cbind(1:8, 2:9), rng = 1)), "object")
})

test_that("bisection finds what the crossings find", {
  test <- function(...) perm_test(c(5, 7, 8, 12), c(1, 2, 4, 6), conf.int = TRUE, ...)$conf.int
  searched <- test(statistic = function(x, y) mean(x) - mean(y))
  direct <- test(two_sided = "double")
  expect_identical(searched, direct)
})

of_shifts <- cases(statistic = c("mean", "t", "rank", "median"))

test_each("an end that the data cannot bound is infinite", of_shifts, {
  interval <- function(...) {
    c(perm_test(..., statistic = statistic, conf.int = TRUE, rng = 1)$conf.int)
  }
  expect_identical(interval(1:3, 7:9), c(-Inf, Inf))
  expect_identical(interval(c(2, 3, 5, 9)), c(-Inf, Inf))
  expect_identical(interval(sqrt(1:30), reps = 9), c(-Inf, Inf))
})

test_that("intervals cover the true shift", {
  withr::local_seed(2)
  ends <- replicate(500, {
    x <- stats::rexp(9) + 2
    perm_test(x, stats::rexp(14), reps = 99, conf.int = TRUE, conf.level = 0.8)$conf.int
  })
  covers <- function(shift) mean(ends[1, ] <= shift & shift <= ends[2, ])
  expect_lt(abs(covers(2) - 0.8), 0.055)
  expect_lt(covers(2.4), 0.745)
})
