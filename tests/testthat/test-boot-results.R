data <- boot_data()
fit <- stats::lm(mpg ~ wt + hp, mtcars)

test_each("data that cannot give a sound interval get a warning, and a note", list(
  constant = list(call = list(rep(0.1, 30)), kinds = c("events", "width")),
  `no events` = list(call = list(logical(30), interval = "bca"), kinds = c("events", "width")),
  `one event` = list(call = list(1:30 == 1), kinds = c("events", "width")),
  `no events in one group` = list(call = list(logical(30), 1:30 > 15), kinds = "events"),
  `a tied median` = list(call = list(rep(1:3, c(6, 40, 6)), "median"), kinds = "width"),
  `differences equal on paper` = list(call = list(1:20 / 10 + 0.3, 1:20 / 10, paired = TRUE),
                                      kinds = "width"),
  `a perfect fit` = list(call = list(stats::lm(I(3 * wt + 1) ~ wt, mtcars)), kinds = "width"),
  `groups apart` = list(call = list(1:10, 21:30, statistic = "auc"), kinds = "width"),
  `few rows` = list(call = list(c(1, 4, 2, 8, 9, 3, 5)), kinds = "few"),
  `a small group` = list(call = list(rivers, c(3, 9, 4, 1)), kinds = "few"),
  `few clusters` = list(call = list(rivers[1:60], cluster = rep(1:6, 10)), kinds = "few"),
  undefined = list(call = list(1:12, c(1:2, numeric(10)), statistic = "pearson"),
                   kinds = "undefined"),
  `distinct values` = list(call = list(rivers, function(x) length(unique(x))), kinds = "bias"),
  `pairs taken apart` = list(call = list(cars$dist, cars$speed, statistic = function(x, y) {
    stats::cor(x[1:40], y[1:40])
  }), kinds = "bias"),
  `a maximum` = list(call = list(rivers, max), kinds = "bias"),
  `an extreme quantile` = list(call = list(rivers, "quantile", prob = 0.99), kinds = "few"),
  `squares that underflow` = list(call = list(rivers * 1e-200), kinds = "width"),
  `squares that overflow` = list(call = list(rivers * 1e200), kinds = "width"),
  `few replicates` = list(call = list(rivers, reps = 19), kinds = "reps")
), {
  found <- warning_kinds(result <- do.call(boot_interval, c(call, rng = 1)))
  expect_true(all(kinds %in% found))
  expect_length(result$notes, length(found))
})

test_that("confint() warns of the interval that it finds", {
  result <- boot_interval(rivers, reps = 999, rng = 1)
  expect_warning(confint(result, level = 0.9999), class = "fairdraw_warning_reps")
})

test_each("bad input is refused by name", list(
  `one row` = list(call = list(1), argument = "x"),
  `no rows` = list(call = list(c(NA_real_, NA)), argument = "x"),
  `a group of one` = list(call = list(1:9, 5), argument = "x"),
  `a stratum of one` = list(call = list(1:9, strata = c(1, rep(2, 8))), argument = "strata"),
  `pairs as strata` = list(call = list(extra ~ group | ID, sleep), argument = "strata"),
  `one cluster` = list(call = list(1:9, cluster = rep(1, 9)), argument = "cluster"),
  `a cluster in two strata` = list(call = list(y ~ 1 | within, data, cluster = ~id),
                                   argument = "cluster"),
  categories = list(call = list(data$g), argument = "x"),
  counts = list(call = list(table(data$g, data$s)), argument = "x"),
  infinite = list(call = list(c(1:9, Inf)), argument = "statistic"),
  `an ordered factor` = list(call = list(ordered(y) ~ g, data), argument = "statistic"),
  `three groups` = list(call = list(y ~ s, data), argument = "statistic"),
  `a frame alone` = list(call = list(data), argument = "statistic"),
  `two predictors` = list(call = list(y ~ x + g, data), argument = "formula"),
  `no such statistic` = list(call = list(rivers, statistic = "t"), argument = "statistic"),
  `a ratio of one` = list(call = list(rivers, "ratio"), argument = "statistic"),
  `no prob` = list(call = list(rivers, "quantile"), argument = "prob"),
  `prob of 1` = list(call = list(rivers, "quantile", prob = 1), argument = "prob"),
  `unused prob` = list(call = list(rivers, prob = 0.9), argument = "prob"),
  `unused trim` = list(call = list(rivers, trim = 0.1), argument = "trim"),
  `all trimmed` = list(call = list(rivers, "trimmed", trim = 0.5), argument = "trim"),
  `no such interval` = list(call = list(rivers, interval = "normal"), argument = "interval"),
  `no standard error` = list(call = list(rivers, "median", interval = "stud"),
                             argument = "interval"),
  `strata of two, studentised` = list(call = list(1:20, strata = rep(1:10, 2), interval = "stud"),
                                      argument = "interval"),
  `no jackknife` = list(call = list(rivers, function(x) x[[141]], interval = "bca"),
                        argument = "interval"),
  level = list(call = list(rivers, conf.level = 95), argument = "conf.level"),
  reps = list(call = list(rivers, reps = 1e9), argument = "reps"),
  `boot's R` = list(call = list(rivers, R = 99), argument = "R"),
  glm = list(call = list(stats::glm(am ~ wt, "binomial", mtcars)), argument = "x"),
  weights = list(call = list(stats::lm(mpg ~ wt, mtcars, weights = hp)), argument = "x"),
  `a missing cluster` = list(call = list(fit, cluster = c(NA, 2:32 %/% 2)), argument = "cluster"),
  aliased = list(call = list(stats::lm(mpg ~ wt + I(2 * wt), mtcars)), argument = "x"),
  `a function of a fit` = list(call = list(fit, statistic = mean), argument = "statistic")
), {
  expect_rejects(do.call(boot_interval, call), argument)
})

test_that("a statistic that fails, or is undefined for the data, is an error", {
  expect_rejects(boot_interval(1:20, numeric(20), statistic = "ratio"), "statistic", "statistic")
  expect_rejects(boot_interval(airquality, function(d) mean(d$Ozone)), "statistic", "statistic")
  expect_rejects(boot_interval(rivers, function(x) "a"), "statistic", "statistic")
  expect_error(boot_interval(1:20, function(x) if (anyDuplicated(x)) stop("tied") else 1),
               "replicate 1: tied", class = "fairdraw_error_statistic")
  expect_rejects(boot_interval(rivers, function(x) x, reps = 1e7), "reps", "limit")
})

test_that("missing rows are dropped and counted, and subset is applied", {
  result <- boot_interval(Ozone ~ 1, airquality, subset = Month > 5, rng = 1)
  ozone <- airquality$Ozone[airquality$Month > 5]
  expect_identical(result$table, boot_interval(ozone[!is.na(ozone)], rng = 1)$table)
  expect_equal(result$dropped, sum(is.na(ozone)))
  expect_output(print(result), "32 rows with missing values dropped")
})

test_that("a result prints that it is approximate, with its Monte Carlo error", {
  expect_snapshot(boot_interval(len ~ supp | dose, ToothGrowth, rng = 1))
  expect_snapshot(quiet_boot(stats::lm(uptake ~ conc, CO2[1:42, ]), cluster = Plant, rng = 1))
})

test_that("a result plots its replicates, with those outside the interval shaded", {
  result <- boot_interval(rivers, interval = "percentile", rng = 1)
  bars <- plotted_bars(result)
  expect_equal(c(sum(bars$all$height), sum(bars$extreme$height)), c(1, 0.05), tolerance = 0.01)
  expect_length(drawn_by(plot(boot_interval(fit, reps = 999, rng = 1)))$abline, 3)
})

test_that("a result gives its tables", {
  result <- boot_interval(fit, rng = 1)
  expect_named(as.data.frame(result), c("term", "estimate", "std.error", "conf.low", "conf.high"))
  expect_identical(dimnames(confint(result)), dimnames(stats::confint(fit)))
  expect_identical(confint(result, "hp"), confint(result, 3))
  expect_rejects(confint(result, "am"), "parm")
  expect_rejects(confint(result, interval = "studentised"), "interval")
  expect_rejects(as_boot(fit), "x")
  expect_rejects(print(replace(result, "format", 2L)), "x", "state")
  skip_if_not_installed("broom")
  expect_equal(as.data.frame(broom::tidy(result)), result$table)
  expect_equal(broom::tidy(result, conf.level = 0.8)$conf.low,
               unname(confint(result, level = 0.8)[, 1]))
  expect_equal(broom::glance(result)$nobs, 32)
})

# Results of format 1, each with its call and with the intervals that it first gave.
stored <- readRDS(test_path("fixtures", "boot-format-1.rds"))

test_each("a stored result opens, and its call gives it still", cases(old = stored), {
  expect_output(print(old$result), sub(" \\(.*", "", old$result$data.name), fixed = TRUE)
  expect_gt(length(drawn_by(plot(old$result))$rect), 0)
  for (kind in names(old$ends)) {
    expect_equal(confint(old$result, level = 0.8, interval = kind), old$ends[[kind]], info = kind)
  }
  fields <- c("table", "replicates", "influence", "errors", "seed")
  expect_equal(eval(old$call)[fields], old$result[fields])
})

test_each("threads and kernels change no bit", cases(call = list(
  mean = list(rivers), spearman = list(y ~ x, data, "spearman", strata = ~s),
  coefficients = list(fit, interval = "studentised")
)), {
  run <- function(threads) do.call(boot_interval, c(call, reps = 1500, rng = 1, threads = threads))
  expected <- run(1)
  for_each_kernel(expect_identical(run(2), expected))
})

test_that("a function is not given more than it was meant for in silence", {
  estimate <- function(...) boot_interval(..., reps = 199, rng = 1)$table$estimate
  expect_equal(estimate(mpg ~ am, mtcars, statistic = sum), -diff(c(rowsum(mtcars$mpg, mtcars$am))))
  expect_equal(estimate(mtcars$mpg, mtcars$wt, paired = TRUE, statistic = var),
               var(mtcars$mpg - mtcars$wt))
  expect_warning(estimate(mtcars[1:2], function(d) mean(rowSums(d)), cluster = gl(16, 2)),
                 "`.cluster`", class = "fairdraw_warning_statistic")
})

test_that("a level with one row is said to have no variation", {
  fit <- lm(sin(1:40) ~ c("z", rep("a", 39)))
  expect_match(capture_warnings(boot_interval(fit, reps = 199, rng = 1)), "fits a row exactly",
               all = FALSE)
})
