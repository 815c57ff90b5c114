# One design, given in any way, is one test in every function that can run it.

plots <- data.frame(
  y = c(4.1, 5.3, 2.2, 3.9, 6.4, 7.7, 3.1, 2.5, 8.3, 6.9, 4.4, 5.8, 9.1, 7.2, 5.5, 4.9),
  g = gl(2, 2, 16), s = gl(2, 8), id = rep(1:8, each = 2)
)
gappy <- transform(plots, y = replace(y, 3, NA))

# Each orders the arrangements of two groups by the size of the difference in means.
functions <- list(
  perm_test = function(formula, ...) perm_test(formula, ..., statistic = "F"),
  perm_multi = function(formula, ...) perm_multi(formula, ..., statistic = "F", reps = 99999),
  perm_lm = function(formula, ...) perm_lm(formula, ..., statistic = "F"),
  perm_distances = function(formula, ...) {
    formula[[2L]] <- call("dist", formula[[2L]])
    suppressWarnings(perm_distances(formula, ..., reps = 99999), "fairdraw_warning_dispersion")
  }
)
p_of <- function(result) as.data.frame(result)$p.value

enumerated <- function(y, g, s = rep(1, length(y))) {
  centred <- y - ave(y, s)
  firsts <- utils::combn(length(y), sum(g == 1))
  fits <- apply(firsts, 2L, function(rows) identical(sort(s[rows]), sort(s[g == 1])))
  sums <- colSums(matrix(centred[firsts[, fits]], nrow(firsts)))
  mean(abs(sums) >= abs(sum(centred[g == 1])) - 1e-9)
}
means <- aggregate(y ~ id + g + s, plots, mean)
plain <- with(plots, enumerated(y, g))
stratified <- with(plots, enumerated(y, g, s))
clustered <- with(means, enumerated(y, g))

designs <- list(
  `two groups` = list(plain, function(f) f(y ~ g, plots)),
  `a bar` = list(stratified, function(f) f(y ~ g | s, plots)),
  `strata()` = list(stratified, function(f) f(y ~ g + strata(s), plots)),
  `bare strata` = list(stratified, function(f) f(y ~ g, plots, strata = s)),
  `quoted strata` = list(stratified, function(f) f(y ~ g, plots, strata = "s")),
  `a formula of strata` = list(stratified, function(f) f(y ~ g, plots, strata = ~s)),
  `a dot` = list(stratified, function(f) f(y ~ . | s, plots[1:3])),
  `bare clusters` = list(clustered, function(f) f(y ~ g, plots, cluster = id)),
  `several names` = list(clustered, function(f) f(y ~ g, plots, cluster = c("s", "id"))),
  `clusters in strata` = list(with(means, enumerated(y, g, s)),
                              function(f) f(y ~ g | s, plots, cluster = id, alpha = 0.1)),
  `a subset` = list(with(plots[-1, ], enumerated(y, g)), function(f) f(y ~ g, plots, subset = -1)),
  `a missing value` = list(with(plots[-3, ], enumerated(y, g)), function(f) f(y ~ g, gappy))
)

test_each("the functions agree with enumeration", cases(f = functions, design = designs), {
  expect_equal(p_of(design[[2L]](f)), design[[1L]])
})

test_each("a variable is the caller's before it is the formula's", cases(f = functions), {
  formula <- local({
    unit <- 1:16
    is_used <- rep(c(FALSE, TRUE), c(2, 14))
    theirs <- plots$id
    y ~ g
  })
  unit <- plots$id
  is_used <- rep(TRUE, 16)
  expect_equal(p_of(f(formula, plots, cluster = unit, subset = is_used)), clustered)
  expect_equal(p_of(lapply(list(formula), f, plots, cluster = unit)[[1L]]), clustered)
  expect_equal(p_of(f(formula, plots, cluster = theirs)), clustered)
})

test_each("a variable that came through `...` is never guessed", cases(f = functions), {
  wrapper <- function(...) local(f(y ~ g, plots, ...))
  unit <- 1:16
  expect_equal(p_of((function(unit) wrapper(cluster = unit))(plots$id)), clustered)
  later <- function(...) function() f(y ~ g, plots, ...)
  expect_rejects((function(unit) later(cluster = unit))(plots$id)(), "cluster")
  expect_equal(p_of(later(cluster = id)()), clustered)
})

test_each("a slip in the design is not passed over", cases(f = functions), {
  expect_warning(f(y ~ g, plots, strata = attr(g, "block")), class = "fairdraw_warning_column")
  expect_rejects(f(y ~ -g, plots), "formula")
})

test_that("the formula may be named, after the data", {
  expect_equal(perm_test(data = plots, formula = y ~ g)$p.value, plain)
  expect_equal(perm_multi(data = plots, formula = y ~ g, statistic = "F", exact = TRUE)$p.value,
               plain)
})

test_that("a second sample does not go to an optional argument in silence", {
  expect_warning(perm_test(y ~ g, plots, statistic = function(x, k = 2) mean(x^k), reps = 99,
                           rng = 1),
                 "argument `k`", class = "fairdraw_warning_statistic")
})

test_that("for pairs, a function of one sample gets their differences", {
  expect_equal(perm_test(1:9, sin(1:9), TRUE, statistic = var)$statistic[[1L]], var(1:9 - sin(1:9)))
})

test_that("a model prints when no term can be tested", {
  expect_output(print(perm_lm(y ~ s | s, plots)), "cannot be tested")
})

test_that("tidy() gives an interval at the level that it is asked for", {
  skip_if_not_installed("broom")
  result <- perm_test(y ~ g, plots, conf.int = TRUE)
  expect_identical(broom::tidy(result, conf.level = 0.5)$conf.low,
                   confint(result, level = 0.5)[[1L]])
})

test_each("what `na.action` returns is what is tested", cases(f = functions[1:3]), {
  impute <- function(frame) replace(frame, "y", list(replace(frame$y, is.na(frame$y), 2.2)))
  result <- f(y ~ g, gappy, na.action = impute)
  expect_equal(c(p_of(result), result$dropped), c(plain, 0))
})

test_each("`na.action` can stop a test, or drop rows", cases(f = functions), {
  expect_rejects(f(y ~ g, gappy, na.action = stats::na.fail), "na.action")
  expect_rejects(f(y ~ g, gappy, na.action = function(frame) frame[-1]), "na.action")
  expect_equal(f(y ~ g, gappy, na.action = function(frame) frame[-(1:3), ])$dropped, 3)
})

results <- c(
  lapply(functions, function(f) function(...) f(y ~ g, plots, ...)),
  perm_mantel = function(...) perm_mantel(dist(plots$y[1:7]), dist(plots$id[1:7]), ...),
  perm_custom = function(...) {
    perm_custom(plots$y, function(y) 0, function(y, rng) y, reps = 99, rng = 1, ...)
  }
)

test_each("`alpha` and `conf.level` each set the level", cases(run = results), {
  expect_warning(run(alpha = 1e-6), "level 1e-06", class = "fairdraw_warning_power")
  expect_warning(run(conf.level = 1 - 1e-6), "level 1e-06", class = "fairdraw_warning_power")
  expect_rejects(run(alpha = 2), "alpha")
  expect_rejects(run(conf.level = 2), "conf.level")
})

test_each("every result makes tables", cases(run = results), {
  skip_if_not_installed("broom")
  result <- suppressWarnings(run())
  p_value <- result$table$p.value %||% result$p.value
  expect_identical(as.data.frame(result)$p.value, p_value)
  expect_identical(broom::tidy(result)$p.value, p_value)
  expect_named(broom::tidy(result, conf.int = TRUE)[c("conf.low", "conf.high")])
  expect_identical(broom::glance(result)$reps, result$reps)
})

test_that("a sequential test tidies to its decision", {
  skip_if_not_installed("broom")
  tidied <- broom::tidy(perm_test(mpg ~ am, mtcars, sequential = TRUE, rng = 1))
  expect_identical(as.list(tidied[c("p.value", "decision")]),
                   list(p.value = NA_real_, decision = "reject"))
})

test_each("outcomes are counted at the level", cases(f = functions[c("perm_multi", "perm_lm")]), {
  test <- function(...) f(cbind(mpg, carb) ~ am, mtcars, rng = 1, ...)
  expect_output(print(test(conf.level = 0.99)), "at most 0.01 for 1 of 2 outcomes")
  expect_output(print(test(alpha = 0.9)), "at most 0.9 for 2 of 2 outcomes")
})

test_that("a refusal gives the real reason", {
  small <- lm(mpg ~ wt, mtcars)
  expect_error(perm_lm(small, update(small, . ~ . + hp)), "`terms`",
               class = "fairdraw_error_argument")
  expect_error(perm_lm(mpg ~ wt, mtcars, weights = hp), "cannot change places")
  expect_error(perm_mantel(dist(1:5), dist(1:5), method = "spearman"), "`statistic`")
  expect_error(perm_test(extra ~ group, sleep, cluster = ID), "`extra ~ group | ID`", fixed = TRUE)
})

test_that("a fault in a plan is said to be ours", {
  plan <- plan_of(stored_test(perm_test(1:8)))
  plan$data$class <- "misspelt"
  expect_error(cpp_perm_observed(plan), "bug in fairdraw", class = "fairdraw_error_internal")
})
