perm_test <- on_tiny_data(perm_test)
perm_multi <- on_tiny_data(perm_multi)

test_that("step-down maxT and Fisher's combination give the known answers", {
  adjusted <- function(...) 32 * perm_multi(paired_differences, ...)$table$p.adjusted
  expect_equal(adjusted(alternative = "greater"), c(1, 4, 31))
  expect_equal(adjusted(), c(2, 6, 6))
  expect_equal(perm_multi(paired_differences)$p.value, 2 / 32)
  twice <- perm_multi(paired_differences[, c(2, 2)], alternative = "greater", combine = "fisher")
  expect_equal(twice$p.value, 2 / 32)
})

# Whole numbers, so there are many ties, in more columns than one tile holds.
tied_data <- function(rows, columns) {
  withr::with_seed(1, {
    y <- matrix(sample(0:5, rows * columns, TRUE), rows) + sample(0:2, rows, TRUE)
    y[1:4, 1:5] <- y[1:4, 1:5] + 4
    y
  })
}

designs <- c(
  cases(right = "1", statistic = c("mean", "t", "rank", "median"), clustered = FALSE),
  cases(right = "two", statistic = c("t", "ks", "F"), clustered = FALSE),
  cases(right = "uneven | s", statistic = c("mean", "t", "rank"), clustered = FALSE),
  cases(right = "three | s", statistic = c("F", "rank"), clustered = FALSE),
  cases(right = "x", statistic = c("pearson", "spearman"), clustered = FALSE),
  cases(right = "two", statistic = c("t", "mean"), clustered = TRUE)
)

test_each("each column gets perm_test()'s raw P-value", designs, {
  data <- data.frame(two = gl(2, 35), uneven = 1:70 > 50, three = gl(3, 1, 70), x = sqrt(1:70),
                     s = rep(1:5, 14))
  cluster <- if (clustered) findInterval(1:70, c(3, 9, 20, 36, 38, 51, 60))
  run <- function(test, y) {
    test(as.formula(paste("y ~", right)), c(data, list(y = y)), cluster = cluster,
         statistic = statistic, reps = 499, rng = 2)
  }
  y <- tied_data(70, 7) - 3
  singles <- vapply(1:7, function(j) run(perm_test, y[, j])$p.value, 0)
  expect_identical(run(perm_multi, y)$table$p.value, singles)
})

test_that("both adjustments and all combinations equal their definitions", {
  y <- tied_data(16, 40)
  group <- rep(1:2, c(7, 9))
  alternative <- rep(alternatives, length.out = 40)
  weights <- rep(c(1, 2, 0.5, 0), 10)
  test <- function(...) perm_multi(y, group, alternative = alternative, reps = 599, rng = 3, ...)
  kept <- test(keep = TRUE)
  null <- rbind(kept$table$statistic, kept$null)
  first <- oracle_replicates("3", 0, 1, group)
  expect_equal(unname(null[2, ]), apply(y, 2, plain_statistics$t, first, 1))
  turned <- sweep(null, 2, ifelse(alternative == "less", -1, 1), `*`)
  turned[, alternative == "two.sided"] <- abs(turned[, alternative == "two.sided"])
  p <- unname(column_p_values(turned))
  for_each_kernel({
    expect_equal(test()$table$p.value, p[1, ])
    expect_equal(test()$table$p.adjusted, plain_step_down(turned))
    expect_equal(test(adjust = "minP")$table$p.adjusted, plain_step_down(-p))
  })

  doubled <- p
  both <- alternative == "two.sided"
  doubled[, both] <- pmin(1, 2 * column_p_values(null[, both]), 2 * column_p_values(-null[, both]))
  expect_equal(test(two_sided = "double")$table[3:4],
               data.frame(p.value = doubled[1, ], p.adjusted = plain_step_down(-doubled)))

  combined <- list(
    fisher = -2 * log(p) %*% weights, liptak = stats::qnorm(1 - p + 0.5 / 600) %*% weights,
    tippett = -apply(p, 1, function(row) min(row / weights))
  )
  for (name in names(combined)) {
    result <- test(combine = name, weights = weights)
    expect_equal(result$p.value, tail_share(combined[[name]], combined[[name]][[1]], "greater"),
                 info = name)
    # Tippett's statistic is a least P-value, which was negated above to make it rise.
    expect_equal(result$combined, combined[[name]][[1]] * if (name == "tippett") -1 else 1,
                 info = name)
  }
  against <- perm_multi(-abs(paired_differences), alternative = "greater", combine = "liptak")
  expect_equal(against$combined, 3 * stats::qnorm(0.5 / 32))
  fisher <- test(combine = "fisher", weights = weights)$p.value
  expect_identical(test(combine = function(p, w) -w %*% log(p), weights = weights)$p.value, fisher)
  expect_identical(test(combine = function(p, w) prod(p^w), weights = weights)$p.value, fisher)
  expect_identical(test(combine = min)$p.value, test(adjust = "minP")$p.value)
})

test_that("a combining function sees the same rows in blocks", {
  y <- tied_data(20, 900) + 0 # its P-values, with 10,000 rows, fill more than one block
  test <- function(combine) {
    perm_multi(y, gl(2, 10), alternative = "less", combine = combine, rng = 1)
  }
  expect_equal(test(function(p) -2 * sum(log(p)))[c("combined", "p.value")],
               test("fisher")[c("combined", "p.value")])
})

test_that("full enumerations equal multtest's", {
  skip_if_not_installed("multtest")
  y <- withr::with_seed(4, matrix(stats::rnorm(12 * 45), 12) + outer(rep(1:0, 6), 1:45 / 20))
  same <- function(ours, labels, test, side = "abs", rows = 1:12) {
    for (adjust in adjustments) {
      peer <- getExportedValue("multtest", paste0("mt.", adjust))
      utils::capture.output(theirs <- peer(t(y[rows, ]), labels, test = test, side = side, B = 0))
      theirs <- theirs[order(theirs$index), ]
      table <- ours(adjust = adjust)$table
      expect_equal(table$p.value, theirs$rawp, label = paste(test, adjust))
      expect_equal(table$p.adjusted, theirs$adjp, label = paste(test, adjust))
    }
  }
  two <- c(0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 1, 1)
  three <- rep(0:2, 3)
  same(function(...) perm_multi(y, two, ...), two, "t")
  same(function(...) perm_multi(y, two, alternative = "greater", ...), two, "t", "lower")
  same(function(...) perm_multi(y, two, statistic = "rank", ...), two, "wilcoxon")
  same(function(...) perm_multi(y[1:9, ], factor(three), ...), three, "f", rows = 1:9)
  same(function(...) perm_multi(y[1:6 * 2, ], y[1:6 * 2 - 1, ], TRUE, ...), rep(0:1, 6), "pairt")
})

test_that("the family-wise error and the combined tests hold their level", {
  withr::local_seed(5)
  group <- gl(2, 8)
  rejected <- rowMeans(replicate(300, {
    y <- matrix(stats::rexp(16 * 10), 16) + stats::rnorm(16, sd = 0.5)
    max_t <- perm_multi(y, group, reps = 99, combine = "fisher")
    y[1:8, 1] <- y[1:8, 1] + 5
    min_p <- perm_multi(y, group, reps = 199, adjust = "minP")
    c(min(max_t$table$p.adjusted), max_t$p.value, min(min_p$table$p.adjusted[-1]),
      min(max_t$table$p.value)) <= 0.2
  }))
  expect_lt(max(rejected[1:3]), 0.2 + 3 * sqrt(0.16 / 300))
  expect_gt(min(rejected[1:3]), 0.1)
  expect_gt(rejected[[4]], 0.5) # with no adjustment
})

wide_results <- function(threads) {
  y <- matrix(runif2(80 * 70, rng = 6), 80)
  lapply(list(NULL, gl(2, 40), 1:80 > 25, gl(4, 20), sqrt(1:80)), function(x) {
    perm_multi(y, x, combine = "liptak", reps = 600, keep = TRUE, rng = 7, threads = threads)
  })
}

test_that("threads change no bit of a result", {
  expect_identical(wide_results(threads = 2), wide_results(threads = 1))
})

test_that("kernels change no bit of a result", {
  skip_if_one_kernel()
  expected <- wide_results(threads = 1)
  for_each_kernel(expect_identical(wide_results(threads = 1), expected))
})

test_that("a function is the statistic of every outcome", {
  y <- tied_data(9, 6)[, 4:6]
  group <- 1:9 > 4
  difference <- function(x, y) mean(x) - mean(y)
  expect_equal(perm_multi(y, group, statistic = difference, two_sided = "absolute")$table,
               perm_multi(y, group, statistic = "mean")$table)
  expect_equal(perm_multi(y, group, statistic = difference)$table,
               perm_multi(y, group, statistic = "mean", two_sided = "double")$table)
  expect_error(perm_multi(y, group, statistic = function(x, y) NA), "observed data of V1")
})

test_each("constant and missing outcomes are named and set aside", cases(adjust = adjustments), {
  y <- cbind(paired_differences, flat = 0, gone = NA)
  test <- function(y) perm_multi(y, adjust = adjust, combine = "fisher")
  expect_warning(
    expect_warning(result <- test(y), "constant.*flat"),
    "missing.*gone", class = "fairdraw_warning_outcome"
  )
  expected <- test(paired_differences)
  expect_identical(result$table[1:3, ], expected$table)
  expect_identical(result$p.value, expected$p.value)
  expect_identical(result$table$p.adjusted[4:5], c(1, NA))
})

test_that("outcomes that are all constant give P = 1", {
  expect_warning(expect_identical(perm_multi(matrix(2, 6, 2), gl(2, 3))$p.value, 1), "V1, V2")
})

test_that("scattered missing values stop the test, unless the user says to drop their rows", {
  test <- function(...) perm_multi(..., reps = 99, rng = 1)
  expect_error(test(airquality[1:4], airquality$Month), "Ozone, Solar.R.*111 complete rows of 153")
  dropped <- test(cbind(Ozone, Solar.R, Wind) ~ Month, airquality, na.action = stats::na.omit)
  complete <- stats::na.omit(airquality)
  expect_identical(dropped$table, test(complete[1:3], complete$Month)$table)
  expect_output(print(dropped), "42 rows with missing values dropped")
  expect_equal(test(rbind(paired_differences, NA))$dropped, 1)
})

test_that("a transposed matrix gets a hint, and other bad input an error", {
  y <- tied_data(12, 40)
  group <- gl(2, 6)
  expect_error(perm_multi(t(y), group), "transposed")
  expect_error(perm_multi(t(y) ~ group), "transposed")
  expect_error(perm_multi(t(y[1:5, ]), t(y[6:12, ])), "transposed")
  expect_error(perm_multi(iris), "not numeric: Species")
  expect_rejects(perm_multi(mtcars[1:2], mtcars[2:1]), "y")
  expect_rejects(perm_multi(mtcars[1:2], mtcars[c(3, 1)]), "y")
  expect_rejects(perm_multi(replace(y, 3, Inf), group), "x")
  expect_rejects(perm_multi(y, group, alternative = c("less", "greater")), "alternative")
  expect_rejects(perm_multi(y, group, adjust = "holm"), "adjust")
  expect_rejects(perm_multi(y, group, combine = "sum"), "combine")
  expect_rejects(perm_multi(y, group, weights = 1:40), "weights")
  expect_rejects(perm_multi(y, group, mu = 1:3), "mu")
  expect_rejects(perm_multi(y, group, mu = c(V2 = 1)), "mu")
  expect_rejects(perm_multi(y, group, conf.int = TRUE), "conf.int")
  expect_rejects(perm_multi(y, group, sequential = TRUE), "sequential")
  expect_rejects(perm_multi(y, group, B = 10), "B")
  expect_rejects(perm_multi(y, group, combine = "fisher", weights = -1), "weights")
  expect_rejects(perm_multi(y, group, combine = identity), "combine", "combine")
  expect_rejects(perm_multi(y, group, two_sided = "double", adjust = "maxT"), "adjust")
  expect_rejects(perm_multi(y, group, exact = FALSE, reps = 1e7, keep = TRUE), "keep", "limit")
})

test_that("a result prints its top outcomes, converts and plots", {
  withr::local_pdf(NULL)
  result <- perm_multi(cbind(qsec, mpg, carb) ~ am, mtcars, rng = 1,
                       alternative = c(mpg = "less", carb = "greater", qsec = "two.sided"))
  expect_identical(result$alternative, c("two.sided", "less", "greater"))
  expect_named(as.data.frame(result), c("outcome", "statistic", "p.value", "p.adjusted"))
  expect_identical(result$table$outcome, c("qsec", "mpg", "carb"))
  expect_output(print(result, n = 1), "1 of 3 outcomes.*mpg +-3.767.*and 2 more")
  margins <- graphics::par("mai")
  expect_identical(plot(result), result)
  expect_identical(graphics::par("mai"), margins)
})

# Whole numbers in six columns, with strata and a predictor, for each design and statistic.
tied_studies <- withr::with_seed(8, {
  studies <- list()
  for (set in 1:4) for (design in c("one-sample", "two-sample", "k-sample", "association")) {
    for (statistic in statistic_names(design)) {
      studies[[paste0(design, ", ", statistic, ", set ", set)]] <- list(
        set = set, is_signed = design == "one-sample", statistic = statistic,
        y = matrix(sample(0:3, 11 * 6, TRUE, c(1, 6, 1, 2)), 11), s = sample(2, 11, TRUE),
        x = switch(design, "two-sample" = 1:11 > 4, "k-sample" = gl(3, 1, 11), sample(5, 11, TRUE))
      )
    }
  }
  studies
})

test_each("ties survive rounding, across outcomes too", tied_studies, {
  p_values <- function(map) {
    result <- suppressWarnings(perm_multi(
      if (is_signed) map(y) ~ 1 else map(y) ~ x | s, mu = is_signed * map(1), statistic = statistic,
      adjust = adjustments[[set %% 2 + 1]], combine = "fisher", reps = 299, rng = set
    ))
    c(result$table$p.value, result$table$p.adjusted, result$p.value)
  }
  expected <- p_values(identity)
  expect_identical(p_values(\(y) y / 10 + 1e6), expected)
  expect_identical(p_values(\(y) y / 3 - 1e5), expected)
  expect_identical(p_values(\(y) y / 10 + 70.1 - 70.1), expected)
})
