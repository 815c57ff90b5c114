x <- stats::setNames(c(1:4, 11:14), letters[1:8])
sorted <- data.frame(grp = gl(2, 4), w = c(3, 1, 4, 1, 5, 9, 2, 6), row.names = letters[1:8])
shuffled <- sorted[c(1, 5, 2, 6, 3, 7, 4, 8), ]
outcomes <- cbind(x, z = x^2)
named <- function(m, column) stats::setNames(m[[column]], rownames(m))

pairings <- list(
  `distances and $` = function(m) perm_distances(dist(x) ~ m$grp),
  `distances and a wrapped $` = function(m) perm_distances(dist(x) ~ factor(m[, "grp"])),
  `distances and a named vector` = function(m) perm_distances(dist(x) ~ named(m, "grp")),
  `distances and strata` = function(m) perm_mantel(dist(x), dist(x^2), strata = m$grp),
  `a named vector and data` = function(m) perm_test(x ~ grp, m),
  `a named vector and a column of names` = function(m) {
    perm_lm(x ~ grp, data.frame(id = rownames(m), grp = m$grp))
  },
  `a named vector and $` = function(m) perm_test(x, m$grp),
  `two columns with $` = function(m) perm_lm(sorted$w ~ m$grp),
  `pairs` = function(m) perm_test(x, named(m, "w"), paired = TRUE),
  `Pair()` = function(m) perm_test(Pair(x, named(m, "w")) ~ 1),
  `a correlation` = function(m) perm_test(x, m$w, statistic = "pearson"),
  `outcomes and data` = function(m) perm_lm(outcomes ~ grp, m),
  `outcomes and groups` = function(m) perm_multi(outcomes, named(m, "grp")),
  `outcomes and one another` = function(m) perm_multi(cbind(x, named(m, "w")) ~ gl(2, 4)),
  `a data frame of strata` = function(m) perm_test(x ~ gl(2, 1, 8), strata = m["grp"]),
  `a fit and strata` = function(m) perm_lm(lm(x ~ gl(2, 1, 8)), strata = m$grp),
  `clusters` = function(m) perm_test(x, cluster = m$w)
)

test_each("labels in another order are an error", cases(test = pairings), {
  expect_error(test(shuffled), "do not match", class = "fairdraw_error_argument")
  expect_no_error(suppressWarnings(test(sorted), "fairdraw_warning"))
})

test_that("rows that were put in order, or that are only numbered, pass", {
  expected <- perm_test(x ~ grp, sorted)$p.value
  expect_identical(perm_test(x ~ shuffled$grp[match(names(x), rownames(shuffled))])$p.value,
                   expected)
  numbered <- data.frame(grp = gl(2, 1, 8))[c(1, 3, 5, 7, 2, 4, 6, 8), , drop = FALSE]
  expect_identical(perm_test(stats::setNames(x, 1:8), numbered$grp)$p.value, expected)
  expect_silent(perm_test(x, rev(x)))
})

test_that("labels that are shifted get a warning", {
  expect_warning(perm_test(x[-1], x[-8], paired = TRUE), class = "fairdraw_warning_labels")
})

test_that("distances that are symmetric but for rounding are read", {
  exact <- as.matrix(dist(x))
  rounded <- exact + 1e-10 * upper.tri(exact)
  expect_equal(perm_distances(rounded ~ grp, sorted)$table,
               perm_distances(exact ~ grp, sorted)$table)
})

test_that("a trend over numbered groups says so, with its direction", {
  skip_if_not_installed("survival")
  test <- function(formula, ...) perm_test(formula, survival::lung, reps = 999, rng = 1, ...)
  numbered <- test(survival::Surv(time, status) ~ ph.ecog)
  expect_match(numbered$method, "trend")
  expect_output(print(numbered), "survival time falls with it", width = 200)
  ordered <- test(survival::Surv(time, status) ~ factor(ph.ecog), statistic = "trend")
  expect_equal(ordered[c("statistic", "p.value")], numbered[c("statistic", "p.value")])
  expect_output(print(perm_test(hp ~ cyl, mtcars, reps = 99)), "outcome rises with it", width = 200)
})

test_that("gaps in blocks, and missing values as a category, are printed", {
  blocks <- matrix(c(NA, sin(1:14)), 5)
  expect_output(print(perm_test(blocks, statistic = "friedman")), "kept 1 block with gaps.*1 cell")
  kind <- rep(c("a", "b", NA), 10)
  expect_match(perm_test(table(kind, gl(2, 15), useNA = "ifany"), rng = 1)$notes, "as a category")
  expect_null(perm_test(table(gl(2, 1, 30), gl(2, 15), useNA = "always"), rng = 1)$notes)
})
