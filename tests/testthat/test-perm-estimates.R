test <- function(...) on_tiny_data(perm_test)(..., reps = 99, rng = 1)

test_that("t is studentised for the design, as other packages compute it", {
  t_of <- function(...) unname(test(..., statistic = "t")$statistic)
  expect_equal(t_of(extra ~ group | ID, sleep),
               unname(stats::t.test(sleep$extra[1:10] - sleep$extra[11:20])$statistic))
  skip_if_not_installed("clubSandwich")
  peer <- function(formula, data, cluster = seq_len(nrow(data)), term = 2) {
    fit <- stats::lm(formula, data)
    variance <- clubSandwich::vcovCR(fit, cluster, type = "CR2")
    stats::coef(fit)[[term]] / sqrt(variance[term, term])
  }
  expect_equal(t_of(mpg ~ am | cyl, mtcars), -peer(mpg ~ am + factor(cyl), mtcars))
  expect_equal(t_of(mpg ~ wt, mtcars), peer(mpg ~ wt, mtcars))
  expect_equal(t_of(mpg ~ wt | cyl, mtcars), peer(mpg ~ wt + factor(cyl), mtcars))
  chicks <- droplevels(subset(as.data.frame(ChickWeight), Diet %in% 1:2))
  chicks$pen <- as.integer(chicks$Chick) %% 3
  expect_equal(t_of(weight ~ Diet | pen, chicks, cluster = Chick),
               -peer(weight ~ Diet + factor(pen), chicks, chicks$Chick))
  expect_equal(t_of(weight ~ 1, chicks, cluster = Chick), peer(weight ~ 1, chicks, chicks$Chick, 1))
})

test_that("F and the groups' means are adjusted for unbalanced strata", {
  data <- data.frame(s = rep(1:2, each = 12), g = rep(c(1:3, 1:3), c(8, 2, 2, 2, 2, 8)))
  data$y <- 20 * data$s - 2 * data$g + c(0.5, -0.5)
  result <- test(y ~ factor(g) | s, data)
  expect_equal(unname(result$estimate[-1] - result$estimate[[1]]), c(-2, -4))
  expect_equal(unname(result$statistic), 280 / 3)
})

unbalanced_cars <- cases(data = list(
  `gears in cylinders` = transform(mtcars, g = factor(gear), s = factor(cyl)),
  `many empty cells` = transform(mtcars, g = factor(carb), s = factor(hp %/% 60)),
  `a group that no stratum links` = transform(mtcars, g = factor(gear), s = factor(gear == 5))
))

test_each("F and the groups' means are those of lm()", unbalanced_cars, {
  fit <- stats::lm(mpg ~ s + g, data)
  result <- test(mpg ~ g | s, data)
  expect_equal(unname(result$statistic), stats::anova(fit)["g", "F value"])
  means <- vapply(levels(data$g), function(level) {
    mean(suppressWarnings(stats::predict(fit, transform(data, g = level))))
  }, 0)
  if (anyNA(stats::coef(fit))) means[] <- NA
  expect_equal(unname(result$estimate), unname(means))
})

outlying <- data.frame(s = rep(1:2, each = 12), g = rep(c(1, 2, 1, 2), c(9, 3, 3, 9)))
outlying$y <- round(rnorm2(24, rng = 2), 2) + 4 * (outlying$g == 1) + 20 * outlying$s
outlying$y[[12]] <- 400

test_each("an estimate is where its statistic balances", cases(statistic = c("rank", "median")), {
  result <- test(y ~ g | s, outlying, statistic = statistic, conf.int = TRUE)
  estimate <- result$estimate[[1]]
  at <- function(shift) with(outlying, plain_statistics[[statistic]](y - shift * (g == 1), g, s))
  expect_gte(at(estimate - 1e-6), -1e-9)
  expect_lte(at(estimate + 1e-6), 1e-9)
  expect_lt(abs(estimate - 4), 2) # the means differ by about -40
  expect_identical(findInterval(estimate, result$conf.int), 1L)
})

test_that("the Kolmogorov-Smirnov test has the rank sum's estimate", {
  expect_identical(test(y ~ g | s, outlying, statistic = "ks")$estimate,
                   test(y ~ g | s, outlying, statistic = "rank")$estimate)
})

test_that("rank tests of groups or of ordered outcomes estimate by ranks", {
  expect_equal(unname(test(weight ~ group, PlantGrowth, statistic = "rank")$estimate),
               as.vector(tapply(rank(PlantGrowth$weight), PlantGrowth$group, mean)))
  expect_equal(test(ordered(gear) ~ am, mtcars, statistic = "rank")$estimate[[1]],
               -diff(as.vector(tapply(rank(mtcars$gear), mtcars$am, mean))))
})

test_that("a slope is the one that lm() gives", {
  expect_equal(test(mpg ~ wt | cyl, mtcars, statistic = "t", mu = 1)$estimate[[1]],
               stats::coef(stats::lm(mpg ~ wt + factor(cyl), mtcars))[["wt"]])
})
