# Small whole numbers are exact, so their interval is the one on paper. The same data in other
# units, at other offsets or with farther outliers must give it too.

perm_test <- on_tiny_data(perm_test)

counts <- data.frame(
  y = c(12, 34, 22, 51, 43, 29, 38, 17, 26, 3, 11, 25, 9, 17, 20, 14, 6, 31),
  before = c(5, 41, 0, 12, 8, 33, 2, 7, 1, 9, 4, 13, 2, 6, 28, 3, 10, 15),
  first = rep(c(TRUE, FALSE), each = 9), stratum = rep(1:2, 9)
)

trimmed <- function(x, y = 0) mean(x, trim = 0.4) - mean(y, trim = 0.4)

# Calls check(interval, moves) for each design and statistic. interval() takes new outcomes.
for_each_interval <- function(statistics, check) {
  for (design in c("one", "paired", "two", "strata")) for (name in statistics) {
    has_signs <- design %in% c("one", "paired")
    if (has_signs && name == "ks") next
    interval <- function(y, before = counts$before, mu = 0) {
      data <- data.frame(y, group = !counts$first, stratum = counts$stratum)
      input <- switch(design, one = list(y), paired = list(y, before, paired = TRUE),
                      two = list(y ~ group, data), strata = list(y ~ group | stratum, data))
      statistic <- if (name != "function") name else if (has_signs) \(x) trimmed(x) else trimmed
      settings <- list(statistic = statistic, mu = mu, conf.int = TRUE, conf.level = 0.8, reps = 99)
      c(do.call(perm_test, c(input, settings, rng = 1))$conf.int)
    }
    check(interval, moves = has_signs | counts$first, label = paste(design, name))
  }
}

expect_ends <- function(actual, expected, within, label) {
  expect_true(all(is.finite(expected)), label = label)
  expect_lt(max(abs(actual - expected)), within, label = label)
}

every_statistic <- c("mean", "t", "rank", "median", "ks", "function")

test_that("intervals follow the data's units", {
  for_each_interval(every_statistic, function(interval, moves, label) {
    expected <- interval(counts$y)
    for (unit in c(1e-200, 1e-20, 1e200)) {
      expect_ends(interval(counts$y * unit, counts$before * unit) / unit, expected, 1e-5, label)
    }
  })
})

test_that("intervals follow a shift that dwarfs the spread, as of times in seconds", {
  for_each_interval(every_statistic, function(interval, moves, label) {
    expected <- interval(counts$y) / 10
    for (shift in c(1.7e9, 1e11)) {
      ends <- interval(counts$y / 10 + shift * moves, counts$before / 10, mu = shift)
      expect_ends(ends - shift, expected, 4e-14 * shift, label)
    }
  })
})

test_that("it does not matter how far out the outliers are", {
  for_each_interval(c("rank", "median", "ks"), function(interval, moves, label) {
    for (rows in list(c(4, 18), c(2, 4, 5, 12, 18))) {
      expected <- interval(replace(counts$y, rows, 1e4 * rows))
      ends <- interval(replace(counts$y / 10, rows, 1e8 * rows), counts$before / 10)
      is_near <- abs(expected) < 1e3
      expect_ends(10 * ends[is_near], expected[is_near], 1e-6, label)
    }
  })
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

test_that("data in their last digits get at least the interval on paper, and not far more", {
  for_each_interval(every_statistic, function(interval, moves, label) {
    expected <- interval(counts$y)
    outward <- function(ends) c(-1, 1) * (ends - expected) / diff(expected)
    beyond <- outward(interval(counts$y + 1.7e14 * moves, mu = 1.7e14) - 1.7e14)
    if (!all(moves)) beyond <- c(beyond, outward(interval(counts$y + 1.7e15)))
    expect_gt(min(beyond), -0.01, label = label)
    if (!endsWith(label, "function")) expect_lt(max(beyond), 2, label = label)
  })
})

test_that("no end is rounded inwards beside a code for missing values", {
  data <- data.frame(y = c(NA, 51, 43, 60, 55, 47, 39, 52, 42, 38, 45, 54) / 1e4,
                     group = rep(1:2, c(8, 4)), stratum = rep(1:2, c(2, 10)))
  for (statistic in c("mean", "t")) {
    interval <- function(code) {
      data$y[[1L]] <- code
      c(perm_test(y ~ group | stratum, data, statistic = statistic, conf.int = TRUE)$conf.int)
    }
    # Both rows of the first stratum are in one group, so the code plays no part.
    expect_true(all(c(-1, 1) * (interval(9999999999) - interval(0)) > -1e-7))
  }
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
  for (interval in list(by_test, by_model)) {
    expect_ends(interval(1.7e12), interval(0), 0.003, "milliseconds")
    expect_true(all(c(-1, 1) * (interval(1.7e15) - interval(0)) > -1e-6))
  }
})

test_that("the interval of a constant is that constant", {
  for (statistic in c("mean", "rank")) for (value in c(3, 1.7e9 + 0.1)) {
    ends <- perm_test(rep(value, 8), statistic = statistic, conf.int = TRUE)$conf.int
    expect_equal(c(ends), c(value, value), tolerance = 1e-14)
  }
})
