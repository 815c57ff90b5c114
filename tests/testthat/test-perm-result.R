test_that("the output states the hypothesis that was tested, and names the groups", {
  words <- function(...) perm_test(..., reps = 99, rng = 1)$hypotheses
  expect_identical(words(mpg ~ wt, mtcars),
                   c(null = "mpg and wt are independent",
                     alternative = "mpg and wt are not independent"))
  expect_identical(words(mpg ~ wt, mtcars, statistic = "t")[["null"]],
                   "the slope of mpg on wt is 0")
  expect_identical(words(mpg ~ am, mtcars, alternative = "greater")[["alternative"]],
                   "group 0 tends to be larger than group 1")
  after <- sleep$extra[11:20]
  before <- sleep$extra[1:10]
  expect_identical(words(after, before, statistic = "t", alternative = "less")[["alternative"]],
                   "after has a smaller mean than before")
  expect_identical(words(after, before, TRUE, mu = 1)[["null"]],
                   "after - before is symmetric about 1")
})

test_that("fields that were not asked for are NULL, despite partial matching", {
  result <- perm_test(1:4, 5:8)
  expect_null(result$null)
  expect_null(result$conf.int)
})

test_that("broom tidies a result into one row", {
  skip_if_not_installed("broom")
  tidied <- broom::tidy(perm_test(c(5, 7, 8, 12), c(1, 2, 4, 6), conf.int = TRUE))
  expect_equal(unname(unlist(tidied[c("estimate", "p.value", "conf.low", "conf.high")])),
               c(4.75, 4 / 70, -1, 11))
  expect_identical(nrow(broom::tidy(perm_test(weight ~ group, PlantGrowth, rng = 1))), 1L)
})

test_that("results stored in format 1 can still be read, plotted and repeated", {
  withr::local_pdf(NULL)
  stored <- readRDS(test_path("fixtures", "perm-results-1.rds"))
  again <- perm_test(len ~ supp | dose, ToothGrowth, mu = 2, reps = 999, rng = stored$test$seed)
  expect_identical(utils::capture.output(stored$test), utils::capture.output(again))
  expect_equal(plotted_bars(stored$test), plotted_bars(again))
  again <- perm_multi(mtcars[1:7], mtcars$am, reps = 999, rng = stored$multi$seed)
  expect_equal(as.data.frame(stored$multi), again$table)
  expect_identical(plot(stored$multi), stored$multi)
})

designs <- readRDS(test_path("fixtures", "perm-designs-1.rds"))
names(designs) <- paste(seq_along(designs), vapply(designs, function(old) old$result$method, ""))

test_each("a design stored in format 1 prints, and plots what it did", cases(stored = designs), {
  result <- stored$result
  expect_output(expect_identical(print(result), result), result$data.name, fixed = TRUE)
  null <- null_distribution(upgrade_result(result))
  if (!is.null(stored$plotted)) expect_equal(null$values, stored$plotted)
  if (result$reps != 190) expect_equal(sum(plotted_bars(result)$extreme$height), result$p.value)
})

test_that("a result whose function has changed is not plotted or inverted", {
  trim <- 0.1
  result <- perm_test(mpg ~ am, mtcars, statistic = function(x) mean(x, trim), reps = 99, rng = 1)
  trim <- 0.4
  expect_rejects(confint(result), "statistic", "state")
  rm(trim)
  expect_rejects(plotted_bars(result), "statistic", "state")
})

test_that("a result holds little besides its data", {
  y <- runif2(1e4, rng = 1)
  group <- gl(2, 5000)
  result <- perm_test(y ~ group, mu = 0.1, reps = 99, rng = 1)
  expect_lt(length(serialize(result, NULL)), 1.05 * length(serialize(list(y, group), NULL)))
})

plot_damaged <- function(result, ...) drawn_by(plot(utils::modifyList(result, list(...))))
expect_damaged <- function(code) testthat::expect_error(code, class = "fairdraw_error_state")

test_that("a damaged or later result is an error, and never a crash", {
  result <- perm_test(extra ~ group, sleep, reps = 99, rng = 1)
  expect_rejects(print(utils::modifyList(result, list(format = 3L))), "x", "state")
  expect_damaged(plot_damaged(result, replay = list(y = matrix(1))))
  expect_damaged(plot_damaged(result, replay = list(y = "a")))
  expect_damaged(plot_damaged(result, replay = list(design = "table")))
  expect_damaged(plot_damaged(result, replay = list(design = "paired", mu = NA)))
  expect_damaged(plot_damaged(result, replay = list(statistic = "mode")))
  expect_damaged(plot_damaged(result, replay = list(predictor = 1:20)))
  expect_damaged(plot_damaged(result, replay = list(stratum = 1:3)))
  expect_damaged(plot_damaged(result, replay = list(tail = 3L)))
  expect_damaged(plot_damaged(result, seed = list(key = raw(3))))
  expect_damaged(plot_damaged(result, exact = TRUE, reps = 5, seed = "a"))
})

test_that("a damaged result in format 1 is an error, and never a crash", {
  old <- readRDS(test_path("fixtures", "perm-results-1.rds"))$test
  plot_with <- function(...) plot_damaged(old, replay = list(problem = list(...)))
  expect_damaged(plot_with(y = matrix(1)))
  expect_damaged(plot_with(tails = 9L))
  expect_damaged(plot_with(design = list(group = 1:60)))
  expect_damaged(plot_with(design = list(unit = -(1:60))))
})
