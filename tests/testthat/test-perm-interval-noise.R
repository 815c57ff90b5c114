# Small whole numbers are exact, so their interval is the one on paper. The same data in other
# units, at other offsets or with farther outliers must give it too.

perm_test <- on_tiny_data(perm_test)

counts <- data.frame(
  y = c(12, 34, 22, 51, 43, 29, 38, 17, 26, 3, 11, 25, 9, 17, 20, 14, 6, 31),
  before = c(5, 41, 0, 12, 8, 33, 2, 7, 1, 9, 4, 13, 2, 6, 28, 3, 10, 15),
  first = rep(c(TRUE, FALSE), each = 9), stratum = rep(1:2, 9)
)

trimmed <- function(x, y = 0) mean(x, trim = 0.4) - mean(y, trim = 0.4)

# The interval for new outcomes `y`.
interval_of <- function(design, name, y, before = counts$before, mu = 0) {
  data <- data.frame(y, group = !counts$first, stratum = counts$stratum)
  statistic <- if (name != "function") name else if (has_signs(design)) \(x) trimmed(x) else trimmed
  test <- function(...) {
    perm_test(..., statistic = statistic, mu = mu, conf.int = TRUE, conf.level = 0.8, reps = 99,
              rng = 1)
  }
  result <- switch(design, one = test(y), paired = test(y, before, paired = TRUE),
                   two = test(y ~ group, data), strata = test(y ~ group | stratum, data))
  c(result$conf.int)
}

# Several tests compare with the interval of the plain counts, which is slow to find for a function.
found <- new.env()
on_paper <- function(design, name) {
  key <- paste(design, name)
  if (is.null(found[[key]])) found[[key]] <- interval_of(design, name, counts$y)
  found[[key]]
}

has_signs <- function(design) design %in% c("one", "paired")

# The rows that a shift moves.
moved_rows <- function(design) has_signs(design) | counts$first

intervals_by <- function(statistics) {
  c(cases(design = c("one", "paired"), statistic = setdiff(statistics, "ks")),
    cases(design = c("two", "strata"), statistic = statistics))
}

every_interval <- intervals_by(c("mean", "t", "rank", "median", "ks", "function"))

expect_ends <- function(actual, expected, within, label) {
  expect_true(all(is.finite(expected)), label = label)
  expect_lt(max(abs(actual - expected)), within, label = label)
}

test_each("intervals follow the data's units", every_interval, {
  expected <- on_paper(design, statistic)
  for (unit in c(1e-200, 1e-20, 1e200)) {
    ends <- interval_of(design, statistic, counts$y * unit, counts$before * unit)
    expect_ends(ends / unit, expected, 1e-5, paste("the error in units of", unit))
  }
})

test_each("intervals follow a shift that dwarfs the spread, as of clock times", every_interval, {
  expected <- on_paper(design, statistic) / 10
  for (shift in c(1.7e9, 1e11)) {
    y <- counts$y / 10 + shift * moved_rows(design)
    ends <- interval_of(design, statistic, y, counts$before / 10, mu = shift)
    expect_ends(ends - shift, expected, 4e-14 * shift, paste("the error at a shift of", shift))
  }
})

test_each("it does not matter how far out outliers are", intervals_by(c("rank", "median", "ks")), {
  for (rows in list(c(4, 18), c(2, 4, 5, 12, 18))) {
    expected <- interval_of(design, statistic, replace(counts$y, rows, 1e4 * rows))
    y <- replace(counts$y / 10, rows, 1e8 * rows)
    ends <- interval_of(design, statistic, y, counts$before / 10)
    is_near <- abs(expected) < 1e3
    expect_ends(10 * ends[is_near], expected[is_near], 1e-6,
                paste("the error with", length(rows), "outliers"))
  }
})

test_that("a code for missing values does not shrink an interval to a point", {
  x <- c(0.43, 0.3, 1.1, -0.1, -0.54, 1.2, 2.5)
  y <- c(0.19, 0.39, -0.95, -1.4, -0.74, -1.1, 0.78)
  test <- function(code, ...) perm_test(c(code, x), c(code, y), statistic = "median", ...)
  ends <- test(1e10, conf.int = TRUE, conf.level = 0.99)$conf.int
  shifts <- seq(-5, 5, 0.5)
  accepted <- shifts[vapply(shifts, function(mu) test(1e10, mu = mu)$p.value > 0.01, NA)]
  expect_gt(length(accepted), 4)
  expect_true(all(ends[[1L]] <= accepted & accepted <= ends[[2L]]))
  expect_equal(test(1e10, conf.int = TRUE)$conf.int, test(1e3, conf.int = TRUE)$conf.int)
})

test_each("data in their last digits get the interval on paper, or a little more", every_interval, {
  interval <- function(...) interval_of(design, statistic, ...)
  expected <- on_paper(design, statistic)
  outward <- function(ends) c(-1, 1) * (ends - expected) / diff(expected)
  beyond <- outward(interval(counts$y + 1.7e14 * moved_rows(design), mu = 1.7e14) - 1.7e14)
  if (!has_signs(design)) beyond <- c(beyond, outward(interval(counts$y + 1.7e15)))
  expect_gt(min(beyond), -0.01)
  if (statistic != "function") expect_lt(max(beyond), 2)
})

test_each("no end is rounded inwards beside a missing code", cases(statistic = c("mean", "t")), {
  data <- data.frame(y = c(NA, 51, 43, 60, 55, 47, 39, 52, 42, 38, 45, 54) / 1e4,
                     group = rep(1:2, c(8, 4)), stratum = rep(1:2, c(2, 10)))
  interval <- function(code) {
    data$y[[1L]] <- code
    c(perm_test(y ~ group | stratum, data, statistic = statistic, conf.int = TRUE)$conf.int)
  }
  # Both rows of the first stratum are in one group, so the code plays no part.
  expect_true(all(c(-1, 1) * (interval(9999999999) - interval(0)) > -1e-7))
})

test_that("the end of one sample is not rounded inwards beside a code for missing values", {
  x <- c(51, 43, 60, 55, 47, 39, 52, 64, 52, 44, 61, 56, 48, 40, 53, 65, 9999999999e4) / 1e4
  test <- function(...) perm_test(x, alternative = "greater", reps = 9999, rng = 1, ...)
  expect_lte(test(mu = test(conf.int = TRUE)$conf.int[[1L]] - 1e-6)$p.value, 0.05)
})

test_that("a slope's interval survives an offset in its response", {
  y <- c(-3, 0, 3, -3, 3, 3, 4, 8, 0, 10, 3, 1, 4, 8, 8, 7, 5, 6, 14, 11)
  data <- data.frame(x = 1:20, y)
  by_test <- function(offset) {
    perm_test(y + offset ~ x, data, statistic = "t", conf.int = TRUE, reps = 999, rng = 1)$conf.int
  }
  by_model <- function(offset) {
    table <- perm_lm(I(y + offset) ~ x, data, conf.int = TRUE, reps = 999, rng = 1)$table
    c(table$conf.low, table$conf.high)
  }
  expect_ends(by_test(1.7e12), by_test(0), 0.003, "the error of perm_test()")
  expect_true(all(c(-1, 1) * (by_test(1.7e15) - by_test(0)) > -1e-6))
  expect_ends(by_model(1.7e12), by_model(0), 0.003, "the error of perm_lm()")
  # Past the stated limit of the digits, the replicates tie and the test loses its power.
  expect_warning(widened <- by_model(1.7e15), "missed an effect", class = "fairdraw_warning_design")
  expect_true(all(c(-1, 1) * (widened - by_model(0)) > -1e-6))
})

constants <- cases(statistic = c("mean", "rank"), value = c(3, 1.7e9 + 0.1))

test_each("the interval of a constant is that constant", constants, {
  ends <- perm_test(rep(value, 8), statistic = statistic, conf.int = TRUE)$conf.int
  expect_equal(c(ends), c(value, value), tolerance = 1e-14)
})
