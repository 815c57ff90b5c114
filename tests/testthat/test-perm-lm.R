few_cars <- mtcars[1:8, ]
quiet_lm <- function(...) without_design_warnings(perm_lm(..., rng = 1))

test_that("enumeration gives the reference counts, on any kernel", {
  for_each_kernel({
    f <- perm_lm(mpg ~ wt + hp, few_cars, statistic = "F", exact = TRUE)
    expect_equal(f$table$p.value * 40320, c(14910, 588))
  })
  robust <- quiet_lm(mpg ~ wt + hp, few_cars)
  expect_equal(robust$table$p.value * 40320, c(19308, 1076))
  expect_equal(robust$table$statistic[[1]], -0.8748208, tolerance = 1e-7)
  expect_identical(robust[c("exact", "reps", "seed")],
                   list(exact = TRUE, reps = 40320, seed = NULL))

  # Of the 42 ties, one is the data's own ordering, which counts whole.
  palmrt <- perm_lm(mpg ~ wt + hp, few_cars, "wt", method = "palmrt")
  expect_equal(palmrt$table$p.value * 40320, 1 + 17324 + 41 / 2)
  expect_identical(palmrt$table$validity, "bounded")
})

tied <- data.frame(y = c(0.1, 0.3, 0.3, 0.7, 0.2, 0.9, 1.4), x = c(1, 2, 2, 1, 3, 3, 5),
                   g = c("a", "a", "a", "b", "b", "c", "c"))
tied_strata <- list(`one stratum` = rep(1, 7), `two strata` = c(1, 2, 1, 2, 1, 2, 1))
tied_tests <- cases(s = tied_strata, statistic = c("F", "robust"))

test_each("an exact test by orderings equals plain R, with ties and factors", tied_tests, {
  plain <- if (statistic == "F") plain_f else plain_wald
  z <- cbind(dummies(s), dummies(tied$g)[, -1])
  null <- plain_freedman_lane(tied$y, tied$x, z, all_orderings(s), plain)
  expect_equal(quiet_lm(y ~ x + g | s, cbind(tied, s), "x", statistic)$table$p.value,
               share_reaching(null, plain(tied$y, tied$x, z)))
})

test_each("an exact test by signs equals plain R, with ties and factors", tied_tests, {
  plain <- if (statistic == "F") plain_f else plain_wald
  z <- cbind(dummies(s), dummies(tied$g)[, -1])
  null <- plain(qr.resid(qr(z), tied$y) * all_signs(7), tied$x, z)
  expect_equal(quiet_lm(y ~ x + g | s, cbind(tied, s), "x", statistic, "flip")$table$p.value,
               share_reaching(null, plain(tied$y, tied$x, z)))
})

test_each("an exact test of one factor equals plain R, with ties", cases(s = tied_strata), {
  g <- dummies(tied$g)[, -1]
  null <- plain_freedman_lane(tied$y, g, dummies(s), all_orderings(s))
  expect_equal(quiet_lm(y ~ g | s, cbind(tied, s), statistic = "F")$table$p.value,
               share_reaching(null, plain_f(tied$y, g, dummies(s))))
})

test_each("ties on paper are ties, at any scale and offset", cases(statistic = c("F", "robust")), {
  g <- gl(2, 5)
  x <- c(1, 2, 1, 2, 1, 2, 1, 2, 3, 3)
  y <- c(1, 2, 3, 3, 1, 4, 2, 3, 5, 4)
  p_value <- function(y, x) quiet_lm(y ~ g + x, statistic = statistic, exact = TRUE)$table$p.value
  expected <- p_value(y, x)
  expect_identical(p_value(y / 10, x), expected)
  expect_identical(p_value(y / 10 + 1e6, x), expected)
  expect_identical(p_value(y + 1e14, x), expected)
  expect_identical(p_value(y * 1e-200, x), expected)
  expect_identical(p_value(y * 1e200, x), expected)
  expect_identical(p_value(y / 3, x), expected)
  expect_identical(p_value(y, x / 10 + 1e5), expected)
})

test_that("two groups tie as they do in perm_test(), and lost digits get a note", {
  g <- gl(2, 5)
  y <- c(1, 2, 3, 3, 1, 4, 2, 3, 5, 4)
  expect_equal(perm_lm(y / 10 ~ g, statistic = "F")$table$p.value, perm_test(y ~ g)$p.value)
  expect_equal(perm_lm(y / 10 ~ g)$table$p.value, perm_test(y ~ g, statistic = "t")$p.value)
  expect_match(quiet_lm(y / 10 + 1e12 ~ g)$table$note, "last digits")
})

test_that("statistics and estimates are those of lm(), sandwich and type II tests", {
  cars <- transform(mtcars, cyl = factor(cyl), am = factor(am))
  full <- lm(mpg ~ cyl * am + wt, cars)
  table <- quiet_lm(full, statistic = "F", reps = 99)$table
  gain <- function(smaller, larger) deviance(lm(smaller, cars)) - deviance(lm(larger, cars))
  squares <- c(gain(mpg ~ am + wt, mpg ~ cyl + am + wt), gain(mpg ~ cyl + wt, mpg ~ cyl + am + wt),
               gain(mpg ~ cyl * am, formula(full)), gain(mpg ~ cyl + am + wt, formula(full)))
  expect_identical(table$df, c(2L, 1L, 1L, 2L))
  expect_equal(table$statistic, squares / table$df / sigma(full)^2)
  expect_equal(table$estimate,
               c(NA, coef(lm(mpg ~ cyl + am + wt, cars))[["am1"]], coef(full)[["wt"]], NA))

  summed <- update(full, . ~ wt + am * cyl, contrasts = list(cyl = "contr.sum", am = "contr.sum"))
  expect_identical(quiet_lm(summed, reps = 999)$table$p.value[c(3, 2, 1, 4)],
                   quiet_lm(full, reps = 999)$table$p.value)

  skip_if_not_installed("sandwich")
  fit <- lm(mpg ~ cyl + wt + factor(vs), cars)
  variance <- sandwich::vcovHC(fit, "HC2")
  expect_equal(
    quiet_lm(mpg ~ cyl + wt | vs, cars, reps = 99)$table$statistic,
    c(sum(coef(fit)[2:3] * solve(variance[2:3, 2:3], coef(fit)[2:3])) / 2,
      coef(fit)[["wt"]] / sqrt(variance["wt", "wt"]))
  )
})

test_that("a fit, an offset and a subset give what the same formula gives", {
  table_of <- function(...) perm_lm(..., reps = 199, rng = 1)$table
  expected <- table_of(I(mpg - hp / 10) ~ wt + poly(disp, 2), mtcars)
  expect_equal(table_of(mpg ~ wt + poly(disp, 2) + offset(hp / 10), mtcars), expected)
  expect_equal(table_of(lm(mpg ~ wt + poly(disp, 2), mtcars, offset = hp / 10)), expected)
  expect_equal(table_of(aov(mpg ~ offset(hp / 10) + wt + poly(disp, 2), mtcars)), expected)
  expect_equal(perm_lm(mpg ~ wt + factor(cyl), mtcars, subset = cyl > 4, reps = 199, rng = 1)$table,
               table_of(mpg ~ wt + factor(cyl), mtcars[mtcars$cyl > 4, ]))
  expect_equal(table_of(mpg ~ . | am, mtcars[c("mpg", "wt", "am")]),
               table_of(mpg ~ wt | am, mtcars))
  expect_equal(table_of(lm(mpg ~ wt, mtcars), strata = am), table_of(mpg ~ wt | am, mtcars))
  expect_equal(table_of(mpg ~ wt | am, mtcars, strata = "vs"), table_of(mpg ~ wt | am + vs, mtcars))
  expect_equal(table_of(mpg ~ wt * hp, mtcars, "hp:wt"), table_of(mpg ~ wt * hp, mtcars, ~ wt:hp))
  expect_identical(table_of(mpg ~ wt * hp, mtcars, "hp")$p.value,
                   table_of(mpg ~ wt * hp, mtcars)$p.value[[2]])
})

test_that("rows with missing values are dropped and counted", {
  result <- perm_lm(Ozone ~ Solar.R + Wind, airquality, reps = 199, rng = 1)
  expect_identical(result[c("n", "dropped")], list(n = 111L, dropped = 42L))
  expect_equal(result$table,
               quiet_lm(Ozone ~ Solar.R + Wind, na.omit(airquality), reps = 199)$table)
  expect_identical(quiet_lm(lm(Ozone ~ Solar.R + Wind, airquality), reps = 99)$dropped, 42L)
  expect_rejects(perm_lm(Ozone ~ Wind, airquality, na.action = na.fail), "na.action")
})

test_that("classed columns are read by their values, and unknown classes are refused", {
  skip_if_not_installed("haven")
  skip_if_not_installed("bit64")
  plain <- data.frame(y = c(1, 4, 2, NA, 7, 5, 9, 8), x = c(-3, 1, 2, 2, 5, 4, 8, 6),
                      g = rep(1:2, 4))
  expected <- quiet_lm(y ~ x + g, plain)$table
  classed <- plain
  classed$y <- haven::labelled_spss(replace(plain$y, 4, 99), na_values = 99)
  classed$x <- bit64::as.integer64(plain$x)
  classed$g <- as.Date("2020-01-01") + plain$g
  expect_equal(quiet_lm(y ~ x + g, classed)$table, expected)

  plain$x <- haven::labelled(plain$x, c(low = 1, high = 2))
  expect_rejects(perm_lm(y ~ x, plain), "x")
  plain$x <- structure(1:8, class = "mystery")
  expect_rejects(perm_lm(y ~ x, plain), "x")
})

test_that("a term that cannot be tested says why, and the others are tested", {
  data <- transform(mtcars, twice = 2 * wt, one = "a", fitted = 3 * hp + 0.1)
  notes <- function(...) quiet_lm(..., reps = 99)$table$note
  table <- quiet_lm(mpg ~ wt + twice + one + hp, data, reps = 199)$table
  expect_identical(is.na(table$p.value), c(TRUE, TRUE, TRUE, FALSE))
  expect_match(table$note[1:2], "aliased")
  expect_match(table$note[[3]], "does not vary")
  expect_equal(table$p.value[[4]], quiet_lm(mpg ~ wt + hp, data, reps = 199)$table$p.value[[2]])
  expect_match(notes(mpg ~ am | am, data), "within any stratum")
  expect_match(notes(mpg ~ wt + hp, data[3:5, ]), "no residuals")
  expect_match(notes(fitted ~ wt + hp, data)[[1]], "outcome does not vary")
  expect_identical(quiet_lm(fitted ~ wt + hp, data, reps = 99)$table$p.value[[2]], 0.01)
  expect_match(notes(mpg ~ 0 + wt, data), "no intercept")
  expect_identical(notes(mpg ~ 0 + factor(am) + wt, data)[[2]], NA_character_)
  expect_identical(quiet_lm(mpg ~ 0 + wt, data, method = "flip", reps = 99)$table$validity, "exact")
  expect_match(notes(mpg ~ factor(cyl) * factor(gear), data, statistic = "F")[[3]], "3 of its 4")

  single <- quiet_lm(mpg ~ factor(carb), data, reps = 199)$table
  expect_match(single$note, "tested by F.*single row")
  expect_equal(single$statistic, anova(lm(mpg ~ factor(carb), data))$F[[1]])
})

test_that("a test that cannot reject warns", {
  expect_warning(perm_lm(c(1, 2, 3, 7, 8, 9) ~ gl(2, 3)), "too few arrangements",
                 class = "fairdraw_warning_power")
  expect_warning(perm_lm(mpg ~ wt, mtcars, reps = 9), "Raise `reps`")
  expect_warning(perm_lm(cbind(mpg, hp) ~ am, mtcars[1:6, ]), class = "fairdraw_warning_power")
  expect_warning(perm_lm(mpg ~ wt + hp + qsec + drat + disp, few_cars, "wt", method = "palmrt",
                         reps = 99), class = "fairdraw_warning_power")
  expect_no_warning(perm_lm(qsec ~ drat, mtcars, reps = 999))
})

variants <- cases(test = list(
  robust = perm_lm, F = \(...) perm_lm(..., statistic = "F"),
  flip = \(...) perm_lm(..., method = "flip"), palmrt = \(...) perm_lm(..., method = "palmrt"),
  clusters = \(...) perm_lm(..., cluster = "id"),
  mixed = \(...) perm_lm(..., method = "mixed", cluster = "id"),
  `doubled tails` = \(...) perm_lm(..., two_sided = "double"),
  `F by flips of clusters` = \(...) perm_lm(..., method = "flip", statistic = "F", cluster = "id")
))

test_each("an interval holds just the values that the same test does not reject", variants, {
  data <- transform(mtcars[1:20, ], id = rep(1:10, 2))
  run <- function(data, ...) {
    without_design_warnings(test(mpg ~ hp + wt, data, "wt", reps = 499, rng = 1, ...))$table
  }
  p_at <- function(value) run(transform(data, mpg = mpg - value * wt))$p.value
  table <- run(data, conf.int = TRUE, conf.level = 0.9)
  ends <- c(table$conf.low, table$conf.high)
  expect_gt(min(vapply(ends + c(1e-6, -1e-6), p_at, 0)), 0.1)
  expect_lte(max(vapply(ends - c(1e-6, -1e-6), p_at, 0)), 0.1)
})

test_that("too few rows give an endless interval, and a perfect fit a point", {
  tiny <- quiet_lm(c(1, 2, 4, 7) ~ gl(2, 2), conf.int = TRUE)$table
  expect_identical(c(tiny$conf.low, tiny$conf.high), c(-Inf, Inf))
  line <- quiet_lm(I(2 * wt + hp) ~ wt + hp, mtcars, conf.int = TRUE, reps = 199)$table
  expect_equal(c(line$conf.low, line$conf.high), c(2, 1, 2, 1))
})

many <- c(cases(outcomes = 3, statistic = c("F", "robust")), cases(outcomes = 40, statistic = "F"))

test_each("many outcomes get step-down maxT, on any kernel", many, {
  data <- seeded(1, data.frame(x = rnorm(15), z = rnorm(15)))
  orders <- cbind(1:15, t(perm_matrix(15, 300, rng = 1)))
  y <- seeded(2, matrix(rnorm(15 * outcomes), 15) + outer(data$x, seq_len(outcomes) %% 3))
  y[, 3] <- data$x + y[, 3] / 1000
  plain <- if (statistic == "F") plain_f else plain_wald
  null <- apply(y, 2, plain_freedman_lane, data$x, cbind(1, data$z), orders, plain)
  rising <- order(null[1, ])
  maxima <- t(apply(null[, rising], 1, cummax))
  adjusted <- rev(cummax(rev(colMeans(maxima >= rep(null[1, rising], each = 301)))))
  for_each_kernel({
    table <- perm_lm(y ~ x + z, data, "x", statistic, reps = 300, rng = 1)$table
    expect_equal(table$p.value, colMeans(null >= rep(null[1, ], each = 301)))
    expect_equal(table$p.adjusted[rising], adjusted)
  })
})

every_method <- cases(method = c("freedman-lane", "flip", "palmrt"))

test_each("outcomes that cannot be tested leave the others as they are", every_method, {
  data <- transform(mtcars, flat = 0.1, gone = NA_real_)
  run <- function(formula) {
    perm_lm(formula, data, method = method, reps = 199, conf.int = TRUE, rng = 1)$table
  }
  table <- run(cbind(flat, mpg, gone, qsec) ~ wt + am)
  expect_equal(table[c(2, 4, 6, 8), ], run(cbind(mpg, qsec) ~ wt + am), ignore_attr = TRUE)
  alone <- run(qsec ~ wt + am)
  expect_equal(table[c(4, 8), names(alone)], alone, ignore_attr = TRUE)
  expect_match(table$note[c(1, 3)], "does not vary|wholly missing")
})

test_that("what is no formula of a plain linear model is refused", {
  expect_rejects(perm_lm(), "formula")
  expect_rejects(perm_lm(mtcars, mtcars), "formula")
  expect_rejects(perm_lm(~ wt, mtcars), "formula")
  expect_rejects(perm_lm(mpg ~ 1, mtcars), "formula")
  expect_rejects(perm_lm(mpg ~ nil, mtcars), "formula")
  expect_rejects(perm_lm(mpg ~ wt[1:3], mtcars), "formula")
  expect_rejects(perm_lm(mpg ~ mpg + wt, mtcars), "formula")
  expect_rejects(perm_lm(mpg ~ wt + wt:mpg, mtcars), "formula")
  expect_rejects(perm_lm(ordered(cyl) ~ wt, mtcars), "formula")
})

unfit <- cases(fit = list(
  logistic = glm(am ~ wt, binomial, mtcars), weighted = lm(mpg ~ wt, mtcars, weights = hp),
  `an offset and Error()` = aov(mpg ~ wt + Error(factor(cyl)), mtcars, offset = hp)
))

test_each("a fit that is no plain linear model is refused", unfit, {
  expect_rejects(perm_lm(fit, mtcars), "formula")
})

not_numbers <- cases(y = list(
  censored = structure(cbind(time = 1:32, status = 1), class = "Surv", type = "right"),
  factor = gl(2, 16), text = letters[mtcars$cyl], pairs = Pair(1:32, 32:1),
  table = table(1:32, mtcars$am)
))

test_each("a response that is not plain numbers is refused", not_numbers, {
  expect_rejects(perm_lm(y ~ wt, mtcars), "y")
})

test_that("other bad input is refused, and moves no generator", {
  expect_rejects(perm_lm(mpg ~ log(am), mtcars), "log\\(am\\)")
  expect_rejects(perm_lm(mpg ~ wt, mtcars, terms = "hp"), "terms")
  expect_rejects(perm_lm(mpg ~ wt, mtcars, statistic = "wald"), "statistic")
  expect_rejects(perm_lm(mpg ~ wt, mtcars, statistic = "robust", method = "palmrt"), "statistic")
  expect_rejects(perm_lm(mpg ~ wt | am, mtcars, cluster = cyl), "cluster")
  expect_rejects(perm_lm(mpg ~ wt, mtcars, weights = hp), "weights")
  expect_rejects(perm_lm(mpg ~ wt, mtcars, exact = TRUE), "exact", "limit")
  expect_rejects(perm_lm(mpg ~ wt, mtcars, conf.int = TRUE, reps = 1e9), "conf.int", "limit")
})

test_that("data that a fit was not made from are refused", {
  fit <- stats::lm(mpg ~ wt, mtcars)
  expect_rejects(perm_lm(fit, mtcars[1:12, ]), "data")
  expect_rejects(perm_lm(fit, transform(mtcars, wt = rev(wt))), "data")
  expect_identical(perm_lm(fit, mtcars, reps = 99, rng = 1)$table,
                   perm_lm(fit, reps = 99, rng = 1)$table)
  expect_silent(quiet_lm(mpg ~ . - carb, mtcars[c(1, 6, 11)], cluster = carb, reps = 99))
})
