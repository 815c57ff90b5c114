p_value <- function(...) on_tiny_data(perm_test)(..., reps = 999, rng = 1)$p.value
table_of <- function(...) on_tiny_data(perm_multi)(..., reps = 999, rng = 1)$table

test_that("operators in strata and clusters mean what they mean in formulas", {
  data <- expand.grid(row = 1:4, ward = 1:3, site = 1:3)
  data$g <- (data$ward + data$site) %% 2 == 0 | data$row == 1
  data$y <- data$ward * 3 - data$site + runif2(36, rng = 1)
  expected <- p_value(y ~ g | paste(site, ward), data)
  expect_identical(p_value(y ~ g | site / ward, data), expected)
  expect_identical(p_value(y ~ g | ward %in% site, data), expected)
  expect_identical(p_value(y ~ g | (site + ward)^2, data), expected)
  expect_identical(p_value(y ~ g | site * ward, data), expected)
  expect_identical(p_value(y ~ g | site:ward + row - row, data), expected)
  data$ratio <- data$site / data$ward
  expect_identical(p_value(y ~ g | I(site / ward), data), p_value(y ~ g | ratio, data))

  data$g <- data$ward > data$site
  expected <- p_value(y ~ g, data, cluster = paste(site, ward))
  both <- ~ site + ward
  expect_identical(
    c(p_value(y ~ g, data, cluster = ~ site + ward), p_value(y ~ g, data, cluster = site / ward),
      p_value(y ~ g, data, cluster = both), p_value(y ~ g, data, cluster = c("site", "ward")),
      p_value(y ~ g, data, cluster = 10 * site + ward), p_value(y ~ g, data, cluster = data[2:3])),
    rep(expected, 6)
  )
  expect_rejects(perm_test(y ~ g | site / 2, data), "formula")
  expect_rejects(perm_test(y ~ g | site | ward, data), "formula")
  expect_rejects(perm_test(y ~ g + (1 | site), data), "formula")
  expect_rejects(perm_test(y ~ offset(row), data), "formula")
  expect_rejects(perm_test(y ~ g | site %in% c(1, 2), data), "formula")
  expect_rejects(perm_test(y ~ g | site - ward, data), "formula")
  expect_rejects(perm_test(y ~ g, data, cluster = "sight"), "cluster")
})

one_outcome <- cases(
  x = list(`data frame` = mtcars["qsec"], matrix = as.matrix(mtcars["qsec"]), vector = mtcars$qsec),
  y = list(`by a vector` = mtcars$am, `by an array` = array(mtcars$am))
)

test_each("a vector says something of each row, even of one outcome", one_outcome, {
  both <- table_of(mtcars[c("qsec", "mpg")], mtcars$am)
  expect_identical(table_of(x, y)$p.value, both$p.value[[1]])
})

test_that("beside one outcome, a short vector is refused and a column of groups gets a warning", {
  expect_rejects(perm_multi(mtcars["qsec"], 1:5), "y")
  expect_warning(table_of(mtcars["qsec"], mtcars["am"]), class = "fairdraw_warning_groups")
})

test_that("groups that are given as a sample get a warning, and real samples do not", {
  expect_warning(p_value(mtcars$mpg, mtcars$am == 1), "`y` looks like groups")
  expect_warning(p_value(mtcars$am + 1, mtcars$mpg), "`x` looks like groups")
  expect_silent(p_value(mtcars$vs, mtcars$am))
  expect_silent(p_value(c(0, 1, 2, 3, 4, 1, 0, 2), c(0, 1, 0, 1, 2, 0, 0, 1)))
})

test_that("codes for missing values are missing, wherever the column is used", {
  skip_if_not_installed("haven")
  y <- haven::labelled_spss(c(1, 2, 3, 99, 6, 7, 8, 9), na_values = 99)
  data <- data.frame(g = gl(2, 4), z = 8:1, plain = c(1:3, NA, 6:9))
  data$y <- y
  data$s <- haven::labelled_spss(c(1, 1, 1, -9, 1, 1, 1, 1), na_range = c(-9, -1))
  expect_equal(
    c(p_value(y ~ g, data), p_value(y[1:4], y[5:8]), p_value(data$y ~ data$g),
      p_value(I(2 * y) ~ g, data), p_value(z ~ g | s, data), p_value(y ~ g, data, subset = z > 0)),
    rep(1 / 35, 6)
  )
  expect_identical(p_value(Pair(y, z) ~ 1, data), p_value(Pair(plain, z) ~ 1, data))
  expect_identical(p_value(z ~ y, data), p_value(z ~ plain, data))
  expected <- table_of(cbind(y = plain, z) ~ g, data, na.action = na.omit)
  expect_identical(table_of(cbind(y, z) ~ g, data, na.action = na.omit), expected)
  expect_identical(table_of(data[c("y", "z")], data$g, na.action = na.omit), expected)
})

test_that("a labelled predictor is groups if it has two values, and otherwise must be told", {
  skip_if_not_installed("haven")
  gear <- haven::labelled(mtcars$gear, c(three = 3, four = 4, five = 5))
  expect_error(perm_test(mtcars$mpg ~ gear), "as_factor", class = "fairdraw_error_argument")
  expect_error(perm_multi(mtcars[1:2], gear), "as_factor")
  expect_identical(p_value(mtcars$mpg ~ gear, statistic = "spearman"),
                   p_value(mpg ~ gear, mtcars, statistic = "spearman"))
  am <- haven::labelled(mtcars$am, c(automatic = 0, manual = 1))
  expect_output(print(perm_test(mtcars$mpg ~ am, alternative = "less", reps = 99, rng = 1)),
                "group automatic tends to be smaller than group manual")
})

test_that("integer64 is read as its values", {
  skip_if_not_installed("bit64")
  data <- data.frame(y = c(1, 5, 2, 9, 4, 4, 7, 12, 3, 8, 1, 6), g = gl(2, 1, 12))
  data$text <- as.character(rep(-11:-14, each = 3))
  expected <- p_value(y ~ g | text, data)
  data$id <- bit64::as.integer64(data$text)
  expect_identical(p_value(y ~ g | id, data), expected)
  data$id <- bit64::as.integer64(sub("-", "900719925474099", data$text))
  expect_identical(p_value(y ~ g | id, data), expected)
  expect_identical(p_value(bit64::as.integer64(y - 5) ~ g | text, data), expected)
  expect_rejects(perm_test(id ~ g, data), "id")
})

test_that("data that were saved with their classes are read in a new session", {
  skip_if_not_installed("haven")
  skip_if_not_installed("bit64")
  data <- data.frame(g = gl(2, 4))
  data$y <- haven::labelled_spss(c(1, 2, 3, 99, 6, 7, 8, 9), na_values = 99)
  data$id <- bit64::as.integer64(rep(-11, 8))
  test <- function(data) fairdraw::perm_test(log(y) ~ g | id, data, subset = id < 0)$p.value
  expect_equal(in_new_session(test, data), 1 / 35)
})

test_that("times are put in one unit, or refused", {
  hours <- as.difftime(c(1, 2, 3, 4, 5, 6, 8), units = "hours")
  minutes <- as.difftime(c(50, 130, 170, 230, 310, 380, 400), units = "mins")
  plain <- list(as.double(hours), as.double(minutes) / 60)
  paired <- p_value(plain[[1]], plain[[2]], TRUE)
  expect_identical(p_value(Pair(hours, minutes) ~ 1), paired)
  expect_identical(p_value(hours, minutes, TRUE), paired)
  expect_identical(table_of(data.frame(t = hours), data.frame(t = minutes), TRUE)$p.value, paired)
  expect_identical(table_of(Pair(cbind(hours), cbind(minutes)) ~ 1)$p.value, paired)
  expect_output(print(perm_test(hours, minutes)), "unit: hours")

  days <- as.Date("2020-01-01") + 1:7
  expect_identical(p_value(as.POSIXlt(days), as.POSIXct(days + 2)), p_value(1:7, 3:9))
  expect_rejects(perm_test(days, as.POSIXct(days)), "y")
  expect_rejects(perm_test(Pair(days, as.POSIXct(days)) ~ 1), "days")
  expect_rejects(perm_test(hours, 1:7), "y")
  skip_if_not_installed("units")
  expect_rejects(perm_test(units::as_units(1:7, "m"), units::as_units(1:7, "km")), "y")
})

grades <- c(1, 1, 2, 2, 3, 2, 3, 4, 4, 4)
stretched <- c(-Inf, 0.1, 0.3, Inf)[grades]

by_order <- cases(
  design = list(
    `rank sum` = list(x = gl(2, 5), statistic = "rank"), ks = list(x = gl(2, 5), statistic = "ks"),
    `Kruskal-Wallis` = list(x = gl(3, 1, 10), statistic = "rank"),
    Spearman = list(x = 1:10, statistic = "spearman")
  ),
  outcome = list(infinite = stretched, ordered = ordered(grades, labels = letters[4:1]))
)

test_each("rank statistics take any ordered outcome, and others point to them", by_order, {
  x <- design$x
  statistic <- design$statistic
  expected <- p_value(grades ~ x, statistic = statistic)
  expect_identical(p_value(outcome ~ x, statistic = statistic), expected)
  expect_identical(table_of(data.frame(outcome), x, statistic = statistic)$p.value, expected)
  expect_error(perm_test(outcome ~ x, statistic = if (is.factor(x)) "F" else "t"),
               "statistic = \"(rank|spearman)\"")
})

test_that("Spearman's test takes an infinite or ordered predictor", {
  expected <- p_value(10:1 ~ grades, statistic = "spearman")
  expect_identical(p_value(10:1 ~ stretched, statistic = "spearman"), expected)
  expect_identical(p_value(10:1 ~ ordered(grades), statistic = "spearman"), expected)
})

test_that("infinite and ordered values give the known results, or are refused", {
  expect_equal(p_value(c(2, 5, 3, 6, 1), c(4, 9, 7, Inf), statistic = "rank"), 8 / 126)
  y <- grades
  g <- gl(2, 5)
  expect_equal(p_value(ordered(y) ~ g, statistic = "rank"), 14 / 252)
  fields <- c("p.value", "estimate", "conf.int")
  test <- function(top) {
    perm_test(c(2, 5, 3, -1, 6, 8, 4, top), statistic = "rank", conf.int = TRUE, conf.level = 0.7)
  }
  expect_identical(test(Inf)[fields], test(1e6)[fields])
  expect_rejects(perm_test(ordered(y) ~ g, statistic = "rank", conf.int = TRUE), "conf.int")
  expect_rejects(perm_test(ordered(y), ordered(y, 4:1), statistic = "rank"), "y")
  expect_rejects(perm_test(ordered(y), ordered(y), TRUE, statistic = "rank"), "x")
  expect_rejects(perm_test(c(1, Inf), c(2, Inf), TRUE, statistic = "rank"), "x")
})

test_that("a direction that a statistic cannot have is never ignored in silence", {
  data <- transform(ToothGrowth, dose = ordered(dose))
  expect_warning(p_value(len ~ dose, data, alternative = "greater"), "trend",
                 class = "fairdraw_warning_direction")
  expect_warning(table_of(cbind(len) ~ dose, data, alternative = "greater"), "ignored")
})

test_that("one-dimensional arrays are vectors", {
  means <- tapply(ChickWeight$weight, ChickWeight$Chick, mean)
  diet <- tapply(ChickWeight$Diet, ChickWeight$Chick, function(diet) diet[[1]] == 1)
  expect_identical(p_value(means ~ diet), p_value(as.vector(means) ~ as.vector(diet)))
  expect_identical(p_value(means[diet], means[!diet]), p_value(c(means[diet]), c(means[!diet])))
})

test_that("a class that is not understood is refused, never stripped", {
  odd <- structure(1:8 + 0, class = "celsius")
  y <- c(3, 1, 4, 1, 5, 9, 2, 6)
  g <- gl(2, 4)
  frame <- data.frame(y)
  frame$odd <- odd
  expect_rejects(perm_test(odd), "x")
  expect_rejects(perm_test(y, odd), "y")
  expect_rejects(perm_test(y ~ odd), "odd")
  expect_rejects(perm_test(y ~ g | odd), "odd")
  expect_rejects(perm_test(y ~ g, cluster = odd), "cluster")
  expect_rejects(perm_test(Pair(y, odd) ~ 1), "odd")
  expect_rejects(perm_multi(cbind(y, odd) ~ g), "odd")
  expect_rejects(perm_multi(cbind(y, g) ~ 1), "g")
  expect_rejects(perm_multi(frame, g), "odd")
  expect_rejects(perm_multi(Pair(y, y)), "x")
  expect_identical(p_value(I(stats::ts(y)) ~ g), p_value(y ~ g))
})

test_that("counts and censored times are not taken for several outcomes", {
  counts <- table(mtcars$cyl, mtcars$gear)
  censored <- structure(cbind(time = 1:8, status = 1), class = "Surv", type = "right")
  expect_rejects(perm_multi(counts), "x")
  expect_rejects(perm_multi(censored, gl(2, 4)), "x")
  expect_rejects(perm_multi(censored ~ gl(2, 4)), "censored")
  expect_rejects(perm_test(table(mtcars$cyl)), "x")
})
