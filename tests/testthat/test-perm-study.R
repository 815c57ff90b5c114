perm_test <- on_tiny_data(perm_test)

p_value <- function(...) perm_test(..., reps = 999, rng = 1)$p.value

test_that("groups may be factors, strings, logical values or two numbers", {
  expected <- p_value(extra ~ group, sleep, alternative = "less")
  second <- sleep$group == 2
  p_by <- function(g) p_value(sleep$extra ~ g, alternative = "less")
  expect_identical(p_by(ifelse(second, "b", "a")), expected)
  expect_identical(p_by(second), expected)
  expect_identical(p_by(as.numeric(second)), expected)
  expect_identical(p_by(ordered(second)), expected)
  expect_identical(p_by(factor(sleep$group, 0:3)), expected)
  y <- sleep$extra
  expect_identical(p_value(y[!second], y[second], alternative = "less"), expected)
  expect_identical(p_value(y, second + 0, statistic = "pearson", alternative = "greater"), expected)
})

test_that("tibbles, subsets, crossed strata and named clusters work", {
  expected <- p_value(mpg ~ am, mtcars[mtcars$cyl < 8, ])
  expect_identical(p_value(mpg ~ am, mtcars, subset = cyl < 8), expected)
  expect_identical(p_value(formula = mpg ~ am, data = as.list(mtcars), subset = cyl < 8), expected)
  expect_identical(p_value(mpg ~ am | cyl + vs, mtcars), p_value(mpg ~ am | paste(cyl, vs), mtcars))
  by_plant <- perm_test(uptake ~ Treatment, CO2, cluster = Plant)
  expect_identical(by_plant$reps, choose(12, 6))
  expect_identical(perm_test(uptake ~ Treatment, CO2, cluster = ~Plant), by_plant)
  expect_identical(perm_test(uptake ~ Treatment, CO2, cluster = "Plant"), by_plant)
  skip_if_not_installed("tibble")
  expect_identical(p_value(mpg ~ am, tibble::as_tibble(mtcars), subset = cyl < 8), expected)
})

test_that("a Pair survives a subset, and times are put in the same units", {
  wide <- data.frame(a = sleep$extra[1:10], b = sleep$extra[11:20])
  expect_identical(p_value(Pair(a, b) ~ 1, wide, subset = 1:6),
                   p_value(wide$a[1:6], wide$b[1:6], paired = TRUE))
  minutes <- as.difftime(1:5, units = "mins")
  expect_identical(p_value(minutes, as.difftime(1:5 * 60, units = "secs")), 1)
})

test_that("strata that hold one group each give P = 1, and no estimate", {
  result <- perm_test(mpg ~ am | am, mtcars, conf.int = TRUE)
  expect_identical(unname(c(result$p.value, result$estimate, result$conf.int)), c(1, NA, -Inf, Inf))
})

test_that("pairs are strata of two", {
  paired <- perm_test(sleep$extra[1:10], sleep$extra[11:20], paired = TRUE, conf.int = TRUE)
  fields <- c("p.value", "conf.int", "reps")
  expect_equal(perm_test(extra ~ group | ID, sleep, conf.int = TRUE)[fields], paired[fields])
})

test_that("missing values are dropped by row or by pair, and counted", {
  result <- perm_test(c(1, NA, 3, 8, NaN, 4), c(2, 5, NA, 1, 7, 1), paired = TRUE)
  expect_identical(result$p.value, perm_test(c(-1, 7, 3))$p.value)
  expect_output(print(result), "3 pairs with missing values dropped")

  data <- mtcars
  data$mpg[1] <- data$am[2] <- data$cyl[3] <- NA
  expect_identical(p_value(mpg ~ am | cyl, data), p_value(mpg ~ am | cyl, mtcars[-(1:3), ]))
  expect_equal(perm_test(mpg ~ am | cyl, data, na.action = NULL, rng = 1)$dropped, 3)
  expect_equal(perm_test(mpg ~ am | cyl, data, na.action = stats::na.omit, rng = 1)$dropped, 3)
  expect_equal(perm_test(mpg ~ am | cyl, data, na.action = "na.pass", rng = 1)$dropped, 3)
  expect_rejects(perm_test(mpg ~ am, data, na.action = stats::na.fail), "na.action")
})

test_that("bad data get an error that names them", {
  expect_rejects(perm_test(), "x")
  expect_rejects(perm_test(letters), "x")
  expect_rejects(perm_test(c(1, Inf), 1:3), "x")
  expect_rejects(perm_test(1:3, c(1, -Inf)), "y")
  expect_rejects(perm_test(1:3, numeric()), "y")
  expect_rejects(perm_test(c(NA, NA), 1:3), "x")
  expect_rejects(perm_test(1:3, gl(2, 1)), "y")
  expect_rejects(perm_test(1:3, 1:4, paired = TRUE), "y")
  expect_rejects(perm_test(1:3, paired = TRUE), "y")
  expect_rejects(perm_test(1e308, -1e308, paired = TRUE), "x")
  expect_rejects(perm_test(diag(3)), "x")
  expect_rejects(perm_test(Species ~ Sepal.Width, iris), "Species")
  expect_rejects(perm_test(extra ~ group, sleep, subset = group == 1), "group")
  expect_rejects(perm_test(extra ~ group, sleep, subset = extra > 99), "extra")
  expect_rejects(perm_test(extra ~ group, sleep, cluster = ID), "cluster")
  expect_rejects(perm_test(uptake ~ Type | conc, CO2, cluster = Plant), "cluster")
  expect_rejects(perm_test(extra ~ group, sleep, paired = TRUE), "paired")
  expect_rejects(perm_test(~mpg, mtcars), "formula")
  expect_rejects(perm_test(mpg ~ am + vs, mtcars), "formula")
  expect_rejects(perm_test(mpg ~ no, mtcars), "formula")
  expect_rejects(perm_test(mpg ~ 1 | am, mtcars), "formula")
  expect_rejects(perm_test(mpg ~ 0, mtcars), "formula")
  expect_rejects(perm_test(Pair(mpg, hp) ~ am, mtcars), "formula")
})

forms <- cases(test = list(`two vectors` = \(...) perm_test(1:5, 3:9, ...),
                           `a formula` = \(...) perm_test(extra ~ group, sleep, ...)))

test_each("bad settings get an error that names them", forms, {
  expect_rejects(test(statistic = "pearsons"), "statistic")
  expect_rejects(test(statistic = 3), "statistic")
  expect_rejects(test(alternative = "up"), "alternative")
  expect_rejects(test(two_sided = NA), "two_sided")
  expect_rejects(test(reps = 0), "reps")
  expect_rejects(test(reps = 1.5), "reps")
  expect_rejects(test(reps = Inf), "reps")
  expect_rejects(test(exact = NA), "exact")
  expect_rejects(test(conf.int = "yes"), "conf.int")
  expect_rejects(test(conf.level = 95), "conf.level")
  expect_rejects(test(sequential = 1), "sequential")
  expect_rejects(test(alpha = 0), "alpha")
  expect_rejects(test(keep = NULL), "keep")
  expect_rejects(test(mu = NA), "mu")
  expect_rejects(test(mu = 1:2), "mu")
  expect_rejects(test(threads = 0), "threads")
  expect_rejects(test(future = NA), "future")
  expect_rejects(test(rng = 0.5), "rng")
  expect_rejects(test(nperm = 99), "nperm")
})

test_that("settings that do not fit the data, or each other, get an error that names them", {
  expect_rejects(perm_test(1, 2:5, statistic = "t"), "statistic")
  expect_rejects(perm_test(1:5, conf.int = TRUE, sequential = TRUE), "conf.int")
  expect_rejects(perm_test(1:50, reps = 1e9, keep = TRUE), "keep", "limit")
  expect_rejects(perm_test(weight ~ group, PlantGrowth, mu = 1), "mu")
  expect_rejects(perm_test(weight ~ group, PlantGrowth, conf.int = TRUE), "conf.int")
  expect_rejects(perm_test(weight ~ group, PlantGrowth, alternative = "less"), "alternative")
  expect_rejects(perm_test(weight ~ group, PlantGrowth, statistic = "mean"), "statistic")
})
