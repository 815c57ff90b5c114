data <- boot_data()

auc <- function(x, y) mean(outer(x, y, ">") + outer(x, y, "==") / 2)
pooled_d <- function(x, y) {
  squares <- sum((x - mean(x))^2, (y - mean(y))^2)
  (mean(x) - mean(y)) / sqrt(squares / (length(x) + length(y) - 2))
}
summaries <- list(
  mean = mean, median = stats::median, sd = stats::sd, trimmed = function(x) mean(x, trim = 0.2),
  quantile = function(x) stats::quantile(x, c(0.1, 0.75))
)
correlations <- list(pearson = function(x, y) stats::cor(x, y),
                     spearman = function(x, y) stats::cor(x, y, method = "spearman"))
ratio <- list(ratio = function(x, y) mean(x) / mean(y))
of_one <- c(summaries, d = function(x) mean(x) / stats::sd(x))
of_two <- c(summaries, ratio, d = pooled_d, auc = auc)

layouts <- list(plain = list(), strata = list(strata = ~s), clusters = list(cluster = ~id),
                both = list(strata = ~s, cluster = ~id))
with_plain <- function(formula, functions) {
  cases(formula = formula, name = names(functions), layout = layouts, plain = list(R = functions))
}

test_each("a built-in statistic equals plain R on the same resamples", c(
  with_plain(list(one = y ~ 1), of_one), with_plain(list(two = y ~ g, across = y ~ within), of_two),
  with_plain(list(pairs = Pair(y, x) ~ 1), c(of_one, ratio, correlations)),
  with_plain(list(association = y ~ x), correlations)
), {
  run <- function(...) do.call(quiet_boot, c(list(formula, data, reps = 60, rng = 1, ...), layout))
  ours <- run(statistic = name, prob = if (name == "quantile") c(0.1, 0.75))
  theirs <- run(statistic = plain[[name]])
  expect_equal(ours$table$estimate, theirs$table$estimate)
  expect_equal(unname(ours$replicates), unname(theirs$replicates))
  expect_equal(unname(ours$influence), unname(theirs$influence))
})

test_that("a difference is the first group less the second, however it is given", {
  a <- data$y[data$g == "a"]
  b <- data$y[data$g == "b"]
  estimate <- function(...) unname(coef(quiet_boot(..., reps = 9)))
  expect_equal(c(estimate(y ~ g, data), estimate(a, b), estimate(list(a, b)),
                 estimate(data$y, data$g)), rep(mean(a) - mean(b), 4))
  expect_equal(estimate(data$y, data$x, paired = TRUE), mean(data$y - data$x))
  expect_equal(estimate(data$y, data$x, statistic = "pearson"), stats::cor(data$y, data$x))
  expect_equal(estimate(data$y, statistic = "trimmed", trim = 0.1), mean(data$y, trim = 0.1))
})

fits <- list(full = y ~ x + g, `no intercept` = y ~ 0 + g + x, offset = y ~ g + offset(x),
             mean = y ~ 1, `ill conditioned` = y ~ I(x + 1e3) + I((x + 1e3)^2))

test_each("coefficients equal lm() on each resample", cases(formula = fits, layout = layouts), {
  run <- function(...) do.call(quiet_boot, c(list(..., reps = 25, rng = 1), layout))
  fit <- stats::lm(formula, data)
  ours <- run(fit, data)
  theirs <- run(data, statistic = function(d) stats::coef(stats::lm(formula, d)))
  expect_equal(coef(ours), stats::coef(fit), tolerance = 1e-6)
  expect_equal(ours$replicates, theirs$replicates, tolerance = 1e-6)
})

test_that("a resample that loses a level loses just the coefficients that need it", {
  d <- data.frame(y = sin(1:20), x = cos(1:20), f = rep(c("a", "b", "c"), c(2, 16, 2)))
  result <- quiet_boot(stats::lm(y ~ f + x, d), reps = 300, rng = 1)
  plain <- quiet_boot(d, reps = 300, rng = 1, statistic = function(d) {
    c(a = sum(d$f == "a"), c = sum(d$f == "c"), x = stats::coef(stats::lm(
      d$y ~ I(d$f == "a") + I(d$f == "c") + d$x
    ))[[4]])
  })$replicates
  lacks <- plain[, 1:2] == 0
  expect_equal(unname(is.na(result$replicates)),
               cbind(lacks[, 1], lacks[, 1], lacks[, 1] | lacks[, 2], FALSE))
  expect_equal(result$replicates[, "x"], plain[, "x"])
})

test_each("a function that loses a term gives an undefined resample", cases(f = list(
  shorter = function(d) c(tapply(d$y, d$f, mean)),
  renamed = function(d) if (any(d$f == "a")) c(a = 1, b = 2) * d$y[[1]] else c(b = 2, a = 1),
  missing = function(d) if (any(d$f == "a")) range(d$y) else NA
)), {
  d <- data.frame(y = sin(1:20), f = rep(c("a", "b"), c(2, 18)))
  lacks <- quiet_boot(d, function(d) all(d$f != "a"), reps = 200, rng = 1)$replicates[, 1] == 1
  result <- quiet_boot(d, f, reps = 200, rng = 1)
  expect_identical(is.na(result$replicates[, 2]), lacks)
  expect_equal(result$undefined[[1]], sum(lacks))
})

test_that("standard errors are the usual ones, in the data and in each resample", {
  errors <- function(...) {
    found <- quiet_boot(..., interval = "studentised", reps = 20, rng = 1)$errors
    rbind(found$observed, found$replicates)
  }
  plain <- function(...) {
    result <- quiet_boot(..., reps = 20, rng = 1)
    unname(rbind(coef(result), result$replicates))
  }
  expect_equal(errors(y ~ 1, data), plain(y ~ 1, data, function(x) stats::t.test(x)$stderr))
  expect_equal(errors(y ~ g, data), plain(y ~ g, data, function(x, y) stats::t.test(x, y)$stderr))
  of_ratio <- function(x, y) stats::t.test(x - y * mean(x) / mean(y))$stderr / mean(y)
  expect_equal(errors(Pair(y, x) ~ 1, data, "ratio"), plain(Pair(y, x) ~ 1, data, of_ratio))
  skip_if_not_installed("sandwich")
  sandwich <- function(formula) {
    function(d) {
      sqrt(diag(sandwich::vcovCL(stats::lm(formula, d), d$.cluster, type = "HC0", cadjust = TRUE)))
    }
  }
  expect_equal(errors(y ~ 1, data, cluster = id), plain(data, sandwich(y ~ 1), cluster = id))
  expect_equal(errors(stats::lm(y ~ x + within, data), cluster = id),
               plain(data, sandwich(y ~ x + within), cluster = id))
})

test_that("in strata, squared standard errors are unbiased in the resamples too", {
  result <- quiet_boot(y ~ 1 | s, data, reps = 20000, rng = 1)
  variance <- sum(tapply(data$y, data$s, function(y) length(y) * stats::var(y))) / nrow(data)^2
  expect_equal(result$errors$observed^2, variance)
  expect_equal(mean(result$errors$replicates^2), variance, tolerance = 0.01)
})

test_each("an offset or a scale changes nothing else", cases(
  name = c("mean", "median", "sd", "trimmed"), kind = c("expanded", "bca")
), {
  ends <- function(y) ends_of(quiet_boot(y, name, reps = 999, rng = 1), interval = kind)
  shift <- if (name == "sd") 0 else 1e6
  expect_equal(ends(10 * data$y + 1e6) - shift, 10 * ends(data$y), tolerance = 1e-8)
  expect_equal(ends(data$y * 1e-30) * 1e30, ends(data$y))
})

test_each("a function sees the data's own kind of table", cases(table = list(
  frame = data, matrix = as.matrix(data[1:2]),
  classed = structure(data, class = c("a", "data.frame"))
)), {
  expected <- quiet_boot(data$y, reps = 30, rng = 1)$replicates[, 1]
  of_rows <- function(d) if (identical(class(d), class(table))) mean(d[, "y"])
  expect_equal(quiet_boot(table, of_rows, reps = 30, rng = 1)$replicates[, 1], expected)
  as_in_boot <- function(d, i) mean(d[i, "y"])
  expect_equal(quiet_boot(table, as_in_boot, reps = 30, rng = 1)$replicates[, 1], expected)
})

test_that("rows' numbers are those of the data as they were given", {
  run <- function(...) quiet_boot(..., strata = data$s, reps = 30, rng = 1)$replicates
  expect_equal(run(data$y, function(y, i) sum(y[i] * data$x[i])), run(data$y * data$x, sum))
})

test_that("each draw of a cluster has a number of its own", {
  distinct <- function(x) length(unique(x))
  count <- function(d) c(distinct(d$.cluster), max(tapply(d$id, d$.cluster, distinct)))
  result <- quiet_boot(data, count, cluster = id, reps = 30, rng = 1)
  expect_equal(unique(unname(result$replicates)), cbind(24, 1))
})
