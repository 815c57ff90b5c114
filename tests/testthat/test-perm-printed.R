x <- c(5, 7, 8, 12, 3, 9, 10)
y <- c(1, 2, 4, 6, 4, 5, 9)
test <- function(...) perm_test(..., reps = 999, rng = 1)
multi <- function(...) perm_multi(..., reps = 999, rng = 1)

test_that("each design and statistic prints", {
  expect_transcript(
    test(x, mu = 4), test(x, statistic = "t", alternative = "greater"),
    test(x, statistic = "rank"), test(x, y, TRUE, statistic = "median"),
    test(c(x, NA), c(y, 1), paired = TRUE, conf.int = TRUE),
    test(x, y, alternative = "less"), test(x, y, statistic = "t", conf.int = TRUE),
    test(x, y, statistic = "rank", exact = TRUE, conf.int = TRUE), test(x, y, statistic = "ks"),
    test(x, y, statistic = "F"), test(x, y, statistic = function(x, y) max(x) - max(y)),
    test(Ozone ~ Month > 6, airquality, statistic = "median"),
    test(mpg ~ am | cyl, mtcars, mu = 1, alternative = "less"),
    test(uptake ~ Treatment | Type, CO2, cluster = "Plant", statistic = "rank"),
    test(weight ~ group, PlantGrowth), test(breaks ~ tension | wool, warpbreaks, statistic = "r"),
    test(mpg ~ wt, mtcars), test(mpg ~ wt | cyl, mtcars, statistic = "spearman"),
    test(101:120, 1:20, sequential = TRUE), test(101:120, 1:20, sequential = "bounded"),
    test(1:40, 2:41, exact = TRUE), perm_pairs(test(weight ~ group, PlantGrowth), conf.int = TRUE),
    perm_custom(x, function(x) sum(x * 1:7), function(x) sample(x), reps = 99, rng = 1)
  )
})

test_that("tests of many outcomes print", {
  expect_transcript(
    multi(mtcars[-9], mtcars$am),
    print(multi(iris[1:4], iris$Species, adjust = "minP"), n = 2)$reps,
    multi(cbind(x, y, none = 0, gone = NA), combine = "fisher"),
    multi(cbind(mpg, wt) ~ am, mtcars, alternative = c("less", "greater"), combine = min)
  )
})

test_that("a tiny P-value is printed, and the least one as a bound", {
  expect_output(print(perm_test(1:50, 51:100, statistic = "rank", exact = TRUE)),
                paste("p-value =", format(2 / choose(100, 50), digits = 4)))
  expect_output(print(perm_test(as.table(diag(900, 2)))), "p-value < 1e-280")
})

test_that("a result from random replicates is never called exact, and has one confidence level", {
  results <- list(
    test(x, y, conf.int = TRUE), test(x, -y, sequential = "bounded"),
    multi(mtcars[1:2], mtcars$am), perm_pairs(test(weight ~ group, PlantGrowth), conf.int = TRUE),
    perm_lm(mpg ~ wt, mtcars, conf.int = TRUE, reps = 999, rng = 1),
    perm_mantel(dist(x), dist(y), reps = 99, rng = 1)
  )
  for (result in results) {
    printed <- utils::capture.output(result)
    expect_false(any(grepl("exact", printed, ignore.case = TRUE)))
    expect_lte(sum(grepl("95 percent", printed)), 1)
  }
})

test_that("the order of two groups is in words, unless their labels would make that ambiguous", {
  expect_output(print(boot_interval(mpg ~ am, mtcars, statistic = "ratio", reps = 999, rng = 1)),
                "data:  mpg by am\ncomparison: group 0 divided by group 1\n")
  age <- gl(2, 16, labels = c("10 - 19", "20 - 29"))
  expect_output(print(boot_interval(mtcars$mpg ~ age, reps = 999, rng = 1)),
                "by age (10 - 19 - 20 - 29)\napproximate", fixed = TRUE)
  expect_output(print(boot_interval(2 * (c(x, y) - 1), reps = 999, rng = 1)),
                "- 1)\napproximate", fixed = TRUE)
})

test_that("errors in the data say what to do", {
  expect_transcript(
    perm_test(), test(letters), test(c(1, Inf), y), test(c(NA, NA), y), test(x, gl(7, 1)),
    test(x, 1:3, paired = TRUE), test(x, paired = TRUE), test(1e308, -1e308, paired = TRUE),
    test(diag(3)), test(mtcars, mpg ~ am), test(x, 1:3, statistic = "pearson"),
    test(~mpg, mtcars), test(mpg ~ am + vs, mtcars), test(mpg ~ 1 | am, mtcars),
    test(mpg ~ 0, mtcars), test(Pair(mpg, hp) ~ am, mtcars), test(mpg ~ am | cbind(vs, am), mtcars),
    test(mpg ~ am, mtcars, paired = TRUE), test(mpg ~ am, mtcars[mtcars$am == 2, ]),
    test(extra ~ group, sleep[1:10, ]), test(extra ~ group, sleep, cluster = "ID"),
    test(uptake ~ Type | conc, CO2, cluster = "Plant"),
    test(Ozone ~ Month, airquality, na.action = function(frame) stop("no")),
    multi(iris), multi(mtcars[1:2], mtcars[2:1]), multi(mtcars[1:2], mtcars[1:3]),
    multi(t(mtcars), mtcars$am), multi(airquality[1:4], airquality$Month), multi(mtcars[0])
  )
})

test_that("errors in the settings say what to do", {
  expect_transcript(
    test(x, y, statistic = "mode"), test(1, y, statistic = "t"), test(x, y, nperm = 9),
    test(x, y, alternative = "up"), test(x, y, conf.int = TRUE, sequential = TRUE),
    test(weight ~ group, PlantGrowth, mu = 1), test(weight ~ group, PlantGrowth, conf.int = TRUE),
    test(weight ~ group, PlantGrowth, alternative = "less"), test(sqrt(1:50), 1:50, exact = TRUE),
    perm_test(1:50, reps = 1e9, keep = TRUE), test(x, y, statistic = function(x, y) NA),
    test(x, statistic = function(d) stop("no")), perm_custom(x, mean, rev, exact = TRUE),
    perm_custom(x, mean, function(data, rng) stop("no")), perm_custom(x, "mean", rev),
    multi(cbind(x, y), conf.int = TRUE), multi(cbind(x, y), mu = 1:3),
    multi(cbind(x, y), mu = c(x = 1)), multi(cbind(x, y), weights = 1:2),
    multi(cbind(x, y), two_sided = "double", adjust = "maxT"),
    multi(cbind(x, y), combine = identity),
    print(structure(list(format = 99L), class = "fairdraw_test"))
  )
})

test_that("the range of a P-value near 1 has the digits to hold it", {
  result <- perm_test(mpg ~ am, mtcars, alternative = "greater", rng = 1)
  expect_output(print(result), "p-value of 0[.]999\\d+ to 0[.]999\\d+")
})

test_that("one sample of yes and no is not taken for a test of its proportion", {
  expect_output(print(perm_test(rep(c(TRUE, FALSE), 16), reps = 99)), "use binom.test")
})
