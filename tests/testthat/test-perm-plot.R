test_that("a plot has a spike for each value, and marks the observed one and its tail", {
  result <- perm_test(c(3, 8, 9, 12, 15), c(1, 2, 4, 10), statistic = "rank", alternative = "g")
  bars <- plotted_bars(result)
  expect_equal(bars$all, data.frame(left = 0:20, right = 0:20, height = stats::dwilcox(0:20, 5, 4)))
  expect_equal(bars$extreme$left, 16:20)
  drawn <- drawn_by(plot(result, main = "A title", xlim = c(-5, 25)))
  expect_equal(drawn$abline[[1]][[4]], 16)
  expect_identical(drawn$mtext[[1]][[1]], "observed 16 (dashed), P = 0.0952")
  expect_identical(drawn$title[[1]][c(1, 3, 4)], list("A title", "W", "Probability"),
                   ignore_attr = TRUE)
  expect_equal(drawn$plot_window[[1]][[1]], c(-5, 25))
})

plotted <- cases(test = list(
  drawn = \() perm_test(extra ~ group, sleep, reps = 999, rng = 1),
  kept = \() perm_test(extra ~ group, sleep, statistic = "rank", exact = TRUE, keep = TRUE),
  enumerated = \() perm_test(1:5, c(2, 4, 9), statistic = "rank", alternative = "less"),
  `k samples` = \() perm_test(weight ~ group, PlantGrowth, reps = 999, rng = 1),
  shifted = \() perm_test(mpg ~ am | cyl, mtcars, statistic = "t", mu = -1, reps = 999, rng = 1),
  `a function of pairs` = function() {
    perm_test(sleep$extra[1:8], sleep$extra[11:18], TRUE, statistic = function(x, y) mean(x > y),
              alternative = "less")
  },
  constant = \() suppressWarnings(perm_test(rep(1, 4), rep(1, 3))),
  custom = function() {
    perm_custom(1:9, function(x) sum(x * 9:1 %% 4), function(x) sample(x), alternative = "less",
                reps = 99, rng = 1)
  }
))

test_each("a plot shades the P-value, whether or not the null was kept", plotted, {
  result <- test()
  before <- random_seed()
  bars <- plotted_bars(result, breaks = 30)
  expect_equal(c(sum(bars$all$height), sum(bars$extreme$height)), c(1, result$p.value),
               tolerance = 1e-7)
  expect_lte(nrow(bars$all), 32)
  expect_identical(random_seed(), before)
})

test_that("a doubled P-value shades its smaller tail", {
  result <- perm_test(extra ~ group, sleep, two_sided = "double", reps = 999, rng = 1)
  shaded <- plotted_bars(result)$extreme
  expect_equal(2 * sum(shaded$height), result$p.value)
  expect_lt(max(shaded$right), 0)
})

test_that("a large enumeration is plotted from a fair sample", {
  result <- perm_test(extra ~ group, sleep, reps = 2e5)
  expect_lt(abs(sum(plotted_bars(result)$extreme$height) - result$p.value), 0.01)
})

test_that("many outcomes are plotted by name, strongest first, raw and adjusted", {
  result <- perm_multi(cbind(qsec, mpg, carb) ~ am, mtcars, reps = 999, rng = 1)
  drawn <- drawn_by(plot(result, alpha = 0.1))
  table <- result$table[c(2, 1, 3), ]
  expect_equal(drawn$plotXY[[2]][[1]][c("x", "y")], list(x = table$p.value, y = 1:3))
  expect_equal(drawn$plotXY[[3]][[1]]$x, table$p.adjusted)
  expect_identical(drawn$axis[[length(drawn$axis)]][[3]], c("mpg", "qsec", "carb"))
  expect_equal(drawn$abline[[1]][[4]], 0.1)
})

test_that("plots with labels and plots in panels leave the margins as they were", {
  withr::local_pdf(NULL)
  result <- perm_lm(breaks ~ wool + tension, warpbreaks, reps = 99, rng = 1)
  before <- par("mar")
  plot(perm_pairs(result, "tension", reps = 999))
  plot(result)
  expect_equal(par("mar"), before)
})
