quiet_lm <- function(...) without_design_warnings(perm_lm(..., rng = 1))

uneven <- data.frame(y = c(0.1, 0.3, 0.3, 0.7, 0.2, 0.9, 1.4), x = c(1, 2, 2, 1, 3, 3, 5),
                     g = c("a", "a", "a", "b", "b", "c", "c"))

test_each("the trace test equals plain R's", cases(method = c("freedman-lane", "flip")), {
  g <- dummies(uneven$g)[, -1]
  z <- cbind(1, uneven$x)
  null <- if (method == "flip") {
    plain_trace(qr.resid(qr(z), uneven$y) * all_signs(7), g, z)
  } else {
    plain_freedman_lane(uneven$y, g, z, orderings_of(7), plain_trace)
  }
  observed <- plain_trace(uneven$y, g, z)
  table <- quiet_lm(y ~ g + x, uneven, "g", "trace", method)$table
  expect_equal(table[c("statistic", "p.value", "test")],
               data.frame(statistic = observed, p.value = share_reaching(null, observed),
                          test = "trace"))
  expect_identical(quiet_lm(y / 10 + 1e6 ~ g + x, uneven, "g", "trace", method)$table$p.value,
                   table$p.value)
})

test_that("the trace is t for one column, F in a balanced design, and CR2's in clusters", {
  table_by <- function(...) quiet_lm(..., reps = 99)$table[c("statistic", "p.value")]
  expect_identical(table_by(mpg ~ wt + hp, mtcars, NULL, "trace"),
                   table_by(mpg ~ wt + hp, mtcars, NULL, "robust"))
  expect_equal(table_by(weight ~ group, PlantGrowth, NULL, "trace")$statistic,
               anova(lm(weight ~ group, PlantGrowth))$F[[1]])
  data <- seeded(3, repeated_measures(rep(2:4, 5)))
  expect_equal(table_by(y ~ factor(time), data, NULL, "trace", cluster = subject)$statistic,
               plain_trace(data$y, dummies(data$time)[, -1], dummies(data$subject), data$subject))
})

# Takes from each row its share of its cluster's mean, by Henderson's third method.
plain_mixed_rows <- function(y, x, cluster) {
  indicators <- dummies(cluster)
  within <- lm(y ~ x + indicators)
  rest <- diag(length(y)) - hat_of(x)
  between <- (sum((rest %*% y)^2) - sigma(within)^2 * sum(diag(rest))) /
    sum(diag(crossprod(indicators, rest %*% indicators)))
  size <- colSums(indicators)[cluster]
  share <- 1 - sqrt(sigma(within)^2 / (sigma(within)^2 + size * between))
  function(columns) apply(as.matrix(columns), 2, function(x) x - share * ave(x, cluster))
}

test_each("a mixed test equals plain R's", cases(sites = list(one = 1, two = c(1, 1, 2))), {
  data <- seeded(1, repeated_measures(c(2, 4, 1, 3, 5, 2, 3, 4, 2)))
  data$site <- rep_len(sites, 9)[data$subject]
  z <- cbind(dummies(data$site), data$time)
  x <- as.integer(data$group)
  adjust <- plain_mixed_rows(data$y, cbind(z, x), data$subject)
  statistic <- function(y) plain_wald(y, adjust(x), adjust(z), data$subject)
  residuals <- as.vector(qr.resid(qr(adjust(z)), adjust(data$y)))
  table <- quiet_lm(y ~ group + time + (1 | subject) | site, data)$table
  expect_equal(table$estimate[[1]], coef(lm(adjust(data$y) ~ 0 + adjust(x) + adjust(z)))[[1]])
  expect_equal(table$statistic[[1]]^2, statistic(residuals))
  expect_equal(table$p.value[[1]],
               share_reaching(statistic(residuals * all_signs(9)[data$subject, ]),
                              statistic(residuals)))
  expect_identical(
    quiet_lm(y ~ group + time | site, data, method = "mixed", cluster = subject)$table, table
  )
})

test_that("mixed estimates are near lme()'s, and many outcomes are adjusted", {
  skip_if_not_installed("nlme")
  peer <- nlme::fixef(nlme::lme(distance ~ age + Sex, nlme::Orthodont[-(1:6), ], ~ 1 | Subject))
  result <- perm_lm(distance ~ age + Sex + (1 | Subject), nlme::Orthodont[-(1:6), ], reps = 99)
  expect_equal(coef(result), peer[-1], tolerance = 0.01)
  table <- perm_lm(cbind(a = distance, b = 2 * distance) ~ age + Sex + (1 | Subject),
                   nlme::Orthodont[-(1:6), ], reps = 99, rng = result$seed)$table
  expect_equal(table$p.adjusted, rep(result$table$p.value, each = 2))
})

test_that("what is more than one random intercept is refused", {
  chicks <- as.data.frame(ChickWeight)
  expect_rejects(perm_lm(weight ~ Time + (Time | Chick), chicks), "formula")
  expect_rejects(perm_lm(weight ~ Time + (1 | Diet / Chick), chicks), "formula")
  expect_rejects(perm_lm(weight ~ Time + (1 | Diet) + (1 | Chick), chicks), "formula")
  expect_rejects(perm_lm(weight ~ Time + (1 | Chick), chicks, cluster = Chick), "formula")
  expect_rejects(perm_lm(weight ~ Time + (1 | Chick), chicks, method = "flip"), "method")
  expect_rejects(perm_lm(weight ~ Time, chicks, method = "mixed"), "method")
  expect_rejects(perm_distances(dist(weight) ~ Time + (1 | Chick), chicks), "formula")
  expect_rejects(perm_test(weight ~ Diet + (1 | Chick), chicks), "formula")
})

directed <- cases(statistic = c("robust", "F"), sign = c(1, -1))

test_each("one-sided and doubled P-values equal plain R's", directed, {
  x <- sign * uneven$x
  z <- dummies(uneven$g)
  plain <- if (statistic == "F") plain_f else plain_wald
  signed <- function(y, x, z) sign(crossprod(qr.resid(qr(z), x), y))[1, ] * plain(y, x, z)
  null <- plain_freedman_lane(uneven$y, x, z, orderings_of(7), signed)
  tails <- c(mean(null >= null[[1]] - 1e-9), mean(null <= null[[1]] + 1e-9))
  p_value <- function(...) {
    quiet_lm(uneven$y ~ x + uneven$g, NULL, "x", statistic, ...)$table$p.value
  }
  expect_equal(c(p_value(alternative = "greater"), p_value(alternative = "less")), tails)
  expect_equal(p_value(two_sided = "double"), 2 * min(tails))
})

test_that("a one-sided test has a one-sided interval and plot, and spares wider terms", {
  run <- function(data, ...) {
    perm_lm(mpg ~ wt + factor(cyl), data, alternative = "less", reps = 999, rng = 1, ...)
  }
  result <- run(mtcars)
  ends <- confint(result)
  expect_identical(dimnames(ends), list("wt", c("0 %", "95 %")))
  expect_identical(ends[[1]], -Inf)
  shifted <- function(value) without_design_warnings(run(transform(mtcars, mpg = mpg - value * wt)))
  expect_gt(shifted(ends[[2]] - 1e-6)$table$p.value[[1]], 0.05)
  near <- shifted(ends[[2]] + 1e-6)
  expect_lte(near$table$p.value[[1]], 0.05)
  expect_equal(sum(plotted_bars(near, "wt")$extreme$height),
               (1000 * near$table$p.value[[1]] - 1) / 999)
  expect_match(result$table$note[[2]], "any direction")
  expect_identical(result$table$p.value[[2]],
                   perm_lm(mpg ~ wt + factor(cyl), mtcars, reps = 999, rng = 1)$table$p.value[[2]])
  expect_rejects(run(mtcars, method = "palmrt"), "alternative")
  expect_rejects(run(mtcars, two_sided = "both"), "two_sided")
})

test_that("a direction that no term can use gives a warning", {
  expect_warning(perm_lm(weight ~ group, PlantGrowth, alternative = "less", reps = 99),
                 class = "fairdraw_warning_direction")
})

tails <- c(cases(alternative = c("less", "greater"), two_sided = "absolute"),
           cases(alternative = "two.sided", two_sided = "double"))

test_each("many outcomes keep their tails", tails, {
  y <- seeded(1, matrix(rnorm(32 * 20), 32))
  run <- function(y) {
    quiet_lm(y ~ wt, mtcars, NULL, "F", alternative = alternative, two_sided = two_sided,
             reps = 199)
  }
  expect_equal(run(y)$table$p.value, apply(y, 2, function(y) run(y)$table$p.value))
})

events <- data.frame(g = rep(1:0, c(20, 200)), z = sin(1:220),
                     y = rep(c(1, 0, 1, 0), c(6, 14, 8, 192)))

lopsided <- cases(test = list(
  perm_lm = \(...) perm_lm(y ~ g + z, events, "g", ...)$table,
  perm_test = \(...) perm_test(y ~ g, events, statistic = "t", ...),
  perm_multi = \(...) perm_multi(cbind(y, z) ~ g, events, ...)$table[1, ]
))

test_each("a lopsided null distribution that hides an effect gives a warning", lopsided, {
  expect_warning(test(reps = 1999, rng = 1), "two_sided = \"double\"",
                 class = "fairdraw_warning_lopsided")
  expect_lt(test(reps = 1999, rng = 1, two_sided = "double")$p.value, 0.01)
})
