plant_p_values <- c(0.247927, 0.048334, 0.008617)
routes <- list(
  perm_test = function(...) perm_test(weight ~ group, PlantGrowth, ...),
  `perm_lm by F` = function(...) perm_lm(weight ~ group, PlantGrowth, statistic = "F", ...),
  perm_distances = function(...) perm_distances(dist(weight) ~ group, PlantGrowth, ...)
)

test_each("exact pairs have their reference values", cases(route = routes), {
  table <- perm_pairs(route(reps = 99, rng = 1), exact = TRUE)$table
  expect_identical(paste(table$first, table$second), c("ctrl trt1", "ctrl trt2", "trt1 trt2"))
  expect_equal(table$p.value, plant_p_values, tolerance = 1e-5)
  expect_equal(table$p.adjusted, stats::p.adjust(table$p.value, "holm"))
})

test_each("a result always gives the same pairs, and moves nothing", cases(route = routes), {
  result <- route(reps = 199)
  before <- random_seed()
  pairs <- perm_pairs(result)
  expect_identical(random_seed(), before)
  expect_identical(perm_pairs(result, threads = 1)$table, pairs$table)
  other <- perm_pairs(result, rng = 2)
  expect_identical(perm_pairs(result, rng = other$seed)$table, other$table)
})

chicks <- subset(ChickWeight, Time > 17)
designs <- list(
  plain = function(keep, ...) {
    perm_test(count ~ spray, InsectSprays, spray %in% c("C", "D", "E")[keep], ...)
  },
  strata = function(keep, ...) {
    perm_test(breaks ~ tension | wool, warpbreaks, as.integer(tension) %in% keep, ...)
  },
  clusters = function(keep, ...) {
    perm_test(weight ~ Diet, chicks, Diet %in% keep, cluster = Chick, ...)
  }
)
statistics <- list(
  `F` = list(statistic = "F"), rank = list(statistic = "rank"),
  `normal scores` = list(scores = "normal")
)

test_each("a pair is the test of those two groups alone", cases(design = designs, by = statistics),
          {
  test <- function(keep) do.call(design, c(list(keep, reps = 499, rng = 1), by))
  row <- perm_pairs(test(1:3))$table[2L, ]
  alone <- test(c(1, 3))
  expect_equal(c(row$estimate, row$statistic, row$p.value),
               unname(c(alone$estimate, alone$statistic, alone$p.value)))
})

test_that("a control is the second of every pair, and intervals share the level", {
  pairs <- perm_pairs(routes$perm_test(reps = 999, rng = 1), control = "trt1", conf.int = TRUE)
  expect_identical(rownames(confint(pairs)), c("ctrl - trt1", "trt2 - trt1"))
  alone <- perm_test(weight ~ group, PlantGrowth, group != "trt2", conf.int = TRUE,
                     conf.level = 0.975,
                     reps = 999, rng = 1)
  expect_equal(unname(confint(pairs)[1L, ]), c(alone$conf.int))
  expect_identical(confint(perm_pairs(routes$perm_test(reps = 999, rng = 1), control = "trt1")),
                   confint(pairs))
})

test_that("in a model, a pair is a contrast, and residuals keep to their pools", {
  data <- data.frame(y = c(3.1, 4.5, 2.2, 6.8, 5.9, 8.4, 1.5, 9.9, 4.1), g = gl(3, 3), z = sin(1:9))
  table <- perm_pairs(perm_lm(y ~ g + z, data, statistic = "F"), alpha = 0.5)$table
  full <- lm(y ~ g + z, data)
  expect_equal(table$estimate[1:2], -unname(coef(full)[2:3]))
  reduced <- lm(y ~ I(g == 3) + z, data)
  orders <- as.matrix(expand.grid(rep(list(1:6), 6)))
  orders <- orders[apply(orders, 1L, anyDuplicated) == 0L, ]
  thirds <- orders[orders[, 1L] == 1L & orders[, 2L] == 2L & orders[, 3L] == 3L, 4:6] + 3L
  orders <- cbind(orders[rep(1:720, 6), ], thirds[rep(1:6, each = 720), ])
  f_of <- function(order) {
    residuals <- resid(reduced)[order]
    squares <- vapply(list(reduced, full), function(fit) sum(qr.resid(fit$qr, residuals)^2), 0)
    (squares[[1L]] / squares[[2L]] - 1) * 5
  }
  expect_equal(table$statistic[[1L]], f_of(1:9))
  expect_equal(table$p.value[[1L]], mean(apply(orders, 1L, f_of) >= f_of(1:9) - 1e-9))
})

test_that("a factor that interacts is compared on the pair's own rows", {
  looms <- stats::setNames(warpbreaks, c("y", "wool", "my tension"))[-(1:5), ]
  pairs <- perm_pairs(perm_lm(y ~ wool * `my tension`, looms, reps = 999, rng = 1), "my tension")
  alone <- lm(y ~ wool + `my tension`, looms, `my tension` != "H")
  expect_equal(pairs$table$estimate[[1L]], -coef(alone)[[3L]])
})

test_each("groups that share no stratum have no P-value",
          cases(f = list(test = perm_test, lm = perm_lm)), {
  blocks <- data.frame(y = sin(1:32), s = gl(16, 2),
                       g = c(rep(c("a", "b"), 8), rep(c("b", "c"), 8)))
  expect_identical(is.na(perm_pairs(f(y ~ g | s, blocks))$table$p.value), c(FALSE, TRUE, FALSE))
})

test_that("a pair is two-sided, on the whole study's scale, and names its estimate", {
  data <- data.frame(g = gl(3, 8), s = 1:8, y = c(numeric(16), 11:18))
  rising <- function(y, g) sum(y * as.integer(g))
  result <- perm_test(y ~ g, data, statistic = rising, alternative = "greater", reps = 999, rng = 1)
  expect_lt(perm_pairs(result, control = "1")$table$p.value[[2L]], 0.01)
  expect_equal(unname(confint(perm_pairs(perm_test(y ~ g, data, reps = 999, rng = 1)))[1L, ]),
               c(0, 0))
  expect_match(perm_pairs(perm_test(y ~ g | s, data, statistic = "friedman", rng = 1))$estimand,
               "ranks")
  expect_rejects(perm_pairs(perm_test(extra ~ group, sleep, mu = 1, reps = 99, rng = 1)), "result")
})

test_each("pairs of a split plot are compared in their own stratum", cases(term = c("V", "N")), {
  skip_if_not_installed("MASS")
  pairs <- perm_pairs(perm_lm(Y ~ N + V + Error(B / V), MASS::oats, reps = 999, rng = 1), term,
                      adjust = "none")
  means <- tapply(MASS::oats$Y, MASS::oats[[term]], mean)
  expect_equal(pairs$table$estimate, c(means[pairs$table$first] - means[pairs$table$second]),
               ignore_attr = TRUE)
  expect_identical(any(pairs$table$p.adjusted < 0.05), term == "N")
})

unlike_thirds <- list(
  noisy = function(g, x) list(y ~ g + x, x + stats::rnorm(30) * c(1, 1, 10)[g]),
  interacting = function(g, x) list(y ~ g * x, x * c(0, 0, 3)[g] + stats::rnorm(30))
)

test_each("in a model, an unlike third group makes no difference", cases(third = unlike_thirds), {
  runs <- if (is_long_run()) 2000 else 100
  rejected <- withr::with_seed(3, replicate(runs, {
    g <- gl(3, 10)
    x <- stats::rnorm(30) * c(0.3, 0.3, 1)[g] + 2 * (g == 2)
    made <- third(g, x)
    result <- suppressWarnings(perm_lm(made[[1L]], data.frame(y = made[[2L]], g, x), "g",
                                       reps = 199, threads = 1))
    perm_pairs(result, "g", threads = 1)$table$p.adjusted[[1L]] <= 0.05
  }))
  expect_lte(sum(rejected), stats::qbinom(0.999, runs, 0.05))
})

test_that("pairs of distances have vegan's F", {
  skip_if_not_installed("vegan")
  rows <- c(1:8, 51:58, 101:108)
  flowers <- iris[rows, ]
  result <- suppressWarnings(perm_distances(dist(flowers[1:4]) ~ Species + Sepal.Width, flowers,
                                            reps = 99, rng = 1))
  two <- droplevels(flowers[-(1:8), ])
  theirs <- vegan::adonis2(dist(two[1:4]) ~ Species + Sepal.Width, two, permutations = 9,
                           by = "margin")
  expect_equal(perm_pairs(result)$table$statistic[[3L]], theirs$F[[1L]])
})

test_that("tables and survival times have pairs too", {
  skip_if_not_installed("survival")
  counts <- table(mtcars$am, mtcars$cyl)
  expect_equal(perm_pairs(perm_test(counts, statistic = "fisher"))$table$p.value[[2L]],
               stats::fisher.test(counts[, -2])$p.value)
  test <- function(...) {
    perm_test(survival::Surv(time, status) ~ celltype, survival::veteran, ..., reps = 999, rng = 1)
  }
  expect_equal(perm_pairs(test())$table$p.value[[1L]], test(as.integer(celltype) < 3)$p.value)
})

test_that("pairs that cannot reject say what they need", {
  expect_warning(perm_pairs(perm_test(count ~ spray, InsectSprays, reps = 99, rng = 1)),
                 "`reps` to 600",
                 class = "fairdraw_warning_power")
  expect_warning(perm_pairs(perm_test(sin(1:12) ~ gl(3, 4))), "5 units in each group",
                 class = "fairdraw_warning_power")
})

test_that("bad input is refused", {
  plants <- routes$perm_test(reps = 99, rng = 1)
  looms <- perm_lm(breaks ~ wool + tension, warpbreaks, reps = 99, rng = 1)
  expect_rejects(perm_pairs(plants, control = "placebo"), "control")
  expect_rejects(perm_pairs(plants, "ctrl"), "term")
  expect_rejects(perm_pairs(plants, adjust = "tukey"), "adjust")
  expect_rejects(perm_pairs(looms), "term")
  expect_rejects(perm_pairs(looms, "loom"), "term")
  expect_rejects(perm_pairs(perm_test(mpg ~ wt, mtcars, reps = 99, rng = 1)), "result")
  expect_rejects(perm_pairs(lm(mpg ~ wt, mtcars)), "result")
})

test_each("pairs print, plot and tidy", cases(conf.int = c(FALSE, TRUE)), {
  skip_if_not_installed("broom")
  pairs <- perm_pairs(routes$perm_test(reps = 999, rng = 1), conf.int = conf.int)
  expect_output(print(pairs), "at most 0.05 for 1 of 3 pairs .Holm")
  expect_gt(length(drawn_by(plot(pairs))), 3)
  expect_identical(as.data.frame(broom::tidy(pairs)), as.data.frame(pairs))
  expect_identical(broom::glance(pairs)$reps, 999)
})

test_that("two like groups beside an unlike third keep the level, unless all are rearranged", {
  runs <- if (is_long_run()) 3000 else 200
  g <- factor(rep(1:3, c(6, 6, 30)))
  rejected <- withr::with_seed(2, replicate(runs, {
    y <- stats::rnorm(42) * c(5, 5, 1)[g]
    first <- function(y, g) abs(mean(y[g == 1]) - mean(y[g == 2]))
    together <- (1 + sum(replicate(59, first(sample(y), g)) >= first(y, g))) / 60
    pairs <- perm_pairs(perm_test(y ~ g, reps = 59, threads = 1), adjust = "none", threads = 1)
    c(pairs$table$p.value[[1L]], together) <= 0.05
  }))
  expect_lte(sum(rejected[1L, ]), stats::qbinom(0.999, runs, 0.05))
  expect_gt(mean(rejected[2L, ]), 0.12)
})
