perm_test <- on_tiny_data(perm_test)
cars <- table(cyl = mtcars$cyl, gear = mtcars$gear)

plain_table_statistics <- list(
  chisq = function(x) {
    expected <- outer(rowSums(x), colSums(x)) / sum(x)
    sum((x - expected)^2 / expected)
  },
  fisher = function(x) -log(table_probability(x)),
  trend = function(x) stats::cor(rep(row(x), x), rep(col(x), x)) * sqrt(sum(x) - 1)
)

small_tables <- cases(x = list(
  `2 by 2` = matrix(c(3, 1, 1, 3), 2), `3 by 3` = matrix(c(2, 0, 1, 1, 3, 0, 0, 1, 4), 3),
  `2 by 4` = matrix(c(2, 2, 0, 4, 2, 2, 4, 0), 2), `4 by 2` = matrix(c(5, 0, 1, 2, 1, 3, 3, 1), 4)
))

test_each("small tables equal plain enumeration, in value and in P-value", small_tables, {
  tables <- all_tables(x)
  weights <- vapply(tables, table_probability, 0)
  for (name in names(plain_table_statistics)) {
    null <- vapply(tables, plain_table_statistics[[name]], 0)
    observed <- plain_table_statistics[[name]](x)
    p_value <- sum(weights[abs(null) >= abs(observed) - 1e-9])
    result <- perm_test(as.table(x), statistic = name, keep = TRUE)
    expect_equal(result[c("statistic", "p.value", "reps", "exact")],
                 list(observed, p_value, length(null), TRUE), ignore_attr = TRUE, info = name)
    expect_equal(sum(result$null * result$null.prob), sum(null * weights), info = name)
  }
  trends <- vapply(tables, plain_table_statistics$trend, 0)
  expect_equal(perm_test(x, statistic = "trend", alternative = "less")$p.value,
               sum(weights[trends <= plain_table_statistics$trend(x) + 1e-9]))
})

two_by_two <- cases(x = list(small = matrix(c(9, 2, 4, 7), 2),
                             large = matrix(c(20100, 19900, 20000, 20300), 2)),
                    alternative = alternatives)

test_each("Fisher's test of two by two is base R's", two_by_two, {
  expect_equal(perm_test(x, statistic = "fisher", alternative = alternative)$p.value,
               stats::fisher.test(x, alternative = alternative)$p.value)
})

test_that("tables agree with base R", {
  expect_equal(unname(perm_test(cars)$statistic), 18.03636364)
  expect_equal(perm_test(cars, statistic = "fisher")$p.value, stats::fisher.test(cars)$p.value)
  expect_equal(unname(perm_test(UCBAdmissions, reps = 9, rng = 1)$statistic),
               unname(stats::mantelhaen.test(UCBAdmissions, correct = FALSE)$statistic))
  expect_equal(unname(perm_test(HairEyeColor, reps = 9, rng = 1)$statistic),
               unname(stats::mantelhaen.test(HairEyeColor, correct = FALSE)$statistic))
  expect_equal(unname(perm_test(UCBAdmissions, reps = 9, rng = 1)$estimate),
               unname(stats::mantelhaen.test(UCBAdmissions)$estimate))
  strata <- as.table(array(c(3, 1, 2, 4, 2, 0, 1, 3, 4, 2, 0, 2, 1, 0, 0, 0), c(2, 2, 4)))
  expect_equal(perm_test(strata, alternative = "greater")$p.value,
               stats::mantelhaen.test(strata[, , 1:3], alternative = "greater",
                                      exact = TRUE)$p.value)
})

test_that("stratified tables agree with coin", {
  skip_if_not_installed("coin")
  withr::local_seed(1)
  jobs <- coin::jobsatisfaction
  peers <- list(chisq = coin::cmh_test, trend = coin::lbl_test)
  for (name in names(peers)) {
    peer <- peers[[name]](jobs, distribution = coin::approximate(2e4))
    ours <- perm_test(jobs, statistic = name)
    expect_equal(unname(ours$statistic), unname(coin::statistic(peer)), info = name)
    expect_lt(abs(ours$p.value - coin::pvalue(peer)), 4 * sqrt(ours$p.value / 2e4), label = name)
  }
})

test_that("every way to give categories makes the same table", {
  fields <- c("statistic", "p.value", "reps")
  test <- function(...) perm_test(..., reps = 999, exact = FALSE, rng = 1)[fields]
  expected <- test(cars)
  padded <- as.table(rbind(0, cbind(cars[, 1:2], 0, cars[, 3])))
  expect_identical(test(padded), expected)
  expect_identical(test(unclass(cars), statistic = "chisq"), expected)
  expect_identical(test(stats::ftable(cars)), expected)
  expect_identical(test(factor(cyl, 2:9) ~ factor(gear), mtcars), expected)
  expect_identical(test(ordered(cyl) ~ as.character(gear), mtcars), expected)
  expect_identical(test(cyl ~ gear, mtcars, statistic = "chisq"), expected)
  expect_identical(test(as.character(mtcars$cyl), factor(mtcars$gear)), expected)
  expect_identical(test(factor(cyl) ~ factor(gear) | vs, mtcars),
                   test(stats::xtabs(~ cyl + gear + vs, mtcars)))
  expect_equal(perm_test(factor(replace(cyl, 1:2, NA)) ~ factor(gear), mtcars)$dropped, 2)
})

test_that("a numeric predictor gives the Cochran-Armitage test, on its own values", {
  events <- c(1, 3, 6)
  dose <- rep(c(0, 1, 10), each = 8)
  y <- factor(unlist(lapply(events, function(k) rep(0:1, c(8 - k, k)))))
  peer <- suppressWarnings(stats::prop.trend.test(events, rep(8, 3), c(0, 1, 10)))
  expect_equal(unname(perm_test(y ~ dose)$statistic^2), unname(peer$statistic) * 23 / 24)
})

test_that("a large sparse table works, where fisher.test() runs out of room", {
  x <- table(sample2(12, 150, TRUE, rng = 1), sample2(15, 150, TRUE, rng = 2))
  withr::local_seed(3)
  peer <- stats::fisher.test(x, simulate.p.value = TRUE, B = 1e4)$p.value
  expect_lt(abs(perm_test(x, statistic = "fisher", reps = 1e4)$p.value - peer), 0.03)
  expect_rejects(perm_test(x, exact = TRUE), "exact", "limit")
})

test_that("what is no table of counts is refused", {
  expect_rejects(perm_test(cars / 2), "x")
  expect_rejects(perm_test(-cars), "x")
  expect_rejects(perm_test(replace(cars, 1, NA)), "x")
  expect_rejects(perm_test(replace(cars, 1, Inf)), "x")
  expect_rejects(perm_test(cars[1, , drop = FALSE]), "x")
  expect_rejects(perm_test(cars * c(1, 0, 0)), "x")
  expect_rejects(perm_test(cars * 1e9), "x", "limit")
  expect_rejects(perm_test(cars, conf.int = TRUE), "conf.int")
  expect_rejects(perm_test(cars, mu = 1), "mu")
  expect_rejects(perm_test(cars, strata = 1:3), "strata")
  expect_rejects(perm_test(cars, alternative = "less"), "alternative")
  expect_rejects(perm_test(Type ~ Treatment, CO2, cluster = Plant), "cluster")
  expect_warning(perm_test(Hair ~ Eye, as.data.frame(HairEyeColor), reps = 99, rng = 1), "xtabs")
  words <- c("low", "medium", "high")[factor(mtcars$cyl)]
  expect_warning(perm_test(words ~ mtcars$am, statistic = "trend"), "high < low < medium")
})

test_that("totals are not taken for cases in silence", {
  expect_rejects(perm_test(stats::addmargins(cars, 1)), "x")
  expect_rejects(perm_test(stats::addmargins(cars, 2)), "x")
  expect_rejects(perm_test(stats::addmargins(cars, 1:2)), "x")
  expect_rejects(perm_test(stats::addmargins(UCBAdmissions, 3)), "x")
  unlabelled <- as.table(unname(stats::addmargins(cars)))
  expect_warning(perm_test(unlabelled, reps = 99, rng = 1), "totals")
})

classes <- cases(as_class = list(text = identity, factor = factor,
                                 ordered = function(x) ordered(x, letters[1:3])))

test_each("two samples are not taken for one table in silence", classes, {
  counts <- cbind(c(14, 4, 2), c(0, 4, 14))
  samples <- lapply(1:2, function(j) as_class(rep(letters[1:3], counts[, j])))
  expect_equal(perm_test(samples)$p.value, perm_test(as.table(counts))$p.value)
  expect_warning(perm_test(samples[[1]], rev(samples[[1]])), "list(x, y)", fixed = TRUE)
})

test_that("a table's plot shades its P-value", {
  exact <- perm_test(cars[, 1:2] + 1)
  expect_equal(sum(plotted_bars(exact)$extreme$height), exact$p.value, tolerance = 1e-5)
  drawn <- perm_test(cars + 3, reps = 999, rng = 1)
  expect_equal(sum(plotted_bars(drawn)$extreme$height), drawn$p.value, tolerance = 1e-5)
})

small <- matrix(c(3, 0, 9, 4, 1, 7, 0, 0, 2, 8, 5, 1), 3)
totals <- cases(x = list(
  small = small, `the largest by inversion` = small * 409, `just too large for it` = small * 410,
  millions = small * 1e6 + 1, `one huge cell` = matrix(c(1, 9, 2, 1e8), 2)
))

test_each("value stability: tables, by inversion and by the ratio of uniforms", totals, {
  key <- oracle_bytes(oracle("42"), 32)
  drawn <- drawn_tables(x, 259, "42")
  for (chunk in 0:1) {
    source <- oracle(key = key, stream = chunk)
    expect_equal(drawn[, 256 * chunk + 1:3], replicate(3, c(oracle_table(source, x))),
                 info = paste("chunk", chunk))
  }
})

test_that("value stability: the strata of a table are drawn in turn", {
  source <- oracle(key = oracle_bytes(oracle("42"), 32))
  expect_equal(c(drawn_tables(array(c(small, 2 * small), c(3, 4, 2)), 1, "42")),
               c(oracle_table(source, small), oracle_table(source, 2 * small)))
})

urns <- cases(cells = list(c(3, 7, 9, 5), c(4000, 4100, 3900, 4200), c(9e3, 2e3, 8e3, 3e3),
                           c(2, 30, 4e4, 5e5), c(4e8, 3e8, 5e8, 2e8)))

test_each("cells are hypergeometric at every size, and would show a wrong urn", urns, {
  x <- matrix(cells, 2)
  null <- perm_test(x, statistic = "trend", exact = FALSE, keep = TRUE, rng = 1)$null
  n <- sum(x)
  margins <- c(rowSums(x), colSums(x))
  cell <- round(margins[[1]] * margins[[3]] / n + null * sqrt(prod(margins) / (n - 1)) / n)
  fit <- function(drawn) {
    cuts <- unique(stats::quantile(cell, 1:19 / 20, names = FALSE, type = 1))
    cuts <- cuts[cuts < max(cell)]
    chances <- diff(c(0, stats::phyper(cuts, margins[[1]], margins[[2]], drawn), 1))
    counts <- tabulate(findInterval(cell, cuts, left.open = TRUE) + 1, length(chances))
    stats::chisq.test(counts, p = chances)$p.value
  }
  expect_gt(fit(margins[[3]]), 0.001)
  spread <- sqrt(prod(margins) / n^3)
  expect_lt(fit(margins[[3]] + ceiling(0.05 * spread * n / margins[[1]])), 1e-6)
})
