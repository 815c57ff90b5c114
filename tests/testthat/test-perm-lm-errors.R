quiet_lm <- function(...) without_design_warnings(perm_lm(..., reps = 199, rng = 1))

# Each term's row of aov()'s tables, from the last stratum that has it, with that stratum's `error`.
aov_rows <- function(formula, data, terms) {
  tables <- lapply(unname(summary(aov(formula, data))), function(stratum) {
    table <- as.data.frame(stratum[[1]])
    data.frame(term = trimws(rownames(table)), f = c(table$`F value`, NA)[seq_len(nrow(table))],
               error = table$Df[[nrow(table)]])
  })
  rows <- do.call(rbind, rev(tables))
  rows[match(terms, rows$term), ]
}

three_levels <- seeded(1, transform(
  expand.grid(c = gl(2, 1), b = gl(3, 1), a = gl(2, 1), block = gl(5, 1)), y = rnorm(60)
))

balanced <- list(
  `a split-split plot` = list(formula = y ~ a * b * c + Error(block / a / b), data = three_levels),
  `a strip plot` = list(formula = y ~ a * b * c + Error(block / (a * b)), data = three_levels),
  `three factors within` = list(formula = y ~ a * b * c + Error(block / (a * b * c)),
                                data = three_levels),
  `two factors within` = list(formula = y ~ group * a * b + Error(id / (a * b)),
                              data = two_within()),
  `with replicates` = list(formula = y ~ group * a * b + Error(id / (a * b)), data = two_within(2)),
  `a pooled error` = list(formula = y ~ a * b + Error(id / (a + b)), data = two_within(2)),
  `a confounded term` = list(formula = y ~ N * P * K + Error(block),
                             data = transform(npk, y = yield))
)

test_each("balanced data give aov()'s F", balanced, {
  table <- quiet_lm(formula, data, statistic = "F")$table
  peer <- aov_rows(formula, data, table$term)
  expect_equal(table$statistic, peer$f)
  expect_equal(table$df.residual, peer$error)
  expect_equal(quiet_lm(formula, data)$table$statistic, peer$f)
  shuffled <- data[seeded(2, sample(nrow(data))), ]
  expect_equal(quiet_lm(formula, shuffled, statistic = "F")$table$statistic, peer$f)
  distances <- without_spread_warnings(
    perm_distances(`[[<-`(formula, 2, quote(dist(y))), data, reps = 19, rng = 1)
  )
  expect_equal(distances$table$statistic, peer$f)
})

test_that("oats give the reference values, by default and from a fit", {
  skip_if_not_installed("MASS")
  oats <- MASS::oats
  table <- perm_lm(Y ~ N * V + Error(B / V), oats, reps = 199, rng = 1)$table
  expect_equal(round(table$statistic, 3), c(37.686, 1.485, 0.303))
  expect_identical(table$units, c(18L, 6L, 18L))
  fit <- aov(Y ~ N * V + Error(B / V), oats)
  expect_identical(quiet_lm(fit)$table, table)
  expect_identical(quiet_lm(aov(Y ~ N + Error(B / V), oats, subset = B != "I"))$n, 60L)
  kept <- oats
  oats$N <- rev(oats$N)
  expect_rejects(perm_lm(fit), "formula")
  expect_identical(quiet_lm(fit, kept)$table, table)
})

test_that("a crossed error with missing cells equals plain R's", {
  data <- two_within()
  data$y[c(1, 10, 11)] <- NA
  table <- quiet_lm(y ~ a * b + Error(id / (a * b)), data, "a:b", "F", exact = TRUE)$table
  data <- na.omit(data)
  z <- model.matrix(~ id:a + id:b, data)
  x <- model.matrix(~ a * b, data)[, 5:6]
  null <- plain_f(qr.resid(qr(z), data$y) * all_signs(8)[data$id, ], x, z)
  expect_equal(table$statistic, plain_f(data$y, x, z))
  expect_equal(table$p.value, share_reaching(null, table$statistic))
  expect_match(
    quiet_lm(y ~ a * b + Error(id / (a * b)), data, method = "freedman-lane")$table$note[[3]],
    "cannot be tested.*flip"
  )
})

test_that("unbalanced data keep their size beside real effects, which pooled errors do not", {
  runs <- if (is_long_run()) 2000 else 100
  design <- expand.grid(a = gl(2, 1), b = gl(3, 1), id = gl(16, 1))
  rates <- seeded(1, rowMeans(replicate(runs, {
    data <- transform(design, y = rnorm(16)[id] + 2 * rnorm(32)[id:a] + rnorm(48)[id:b] +
                        3 * as.integer(b) + rnorm(96))[-sample(96, 12), ]
    test <- function(formula, ...) {
      without_design_warnings(perm_lm(formula, data, c("a", "a:b"), ..., reps = 99))$table$p.value
    }
    c(test(y ~ a * b + Error(id / (a * b))), test(y ~ a * b + Error(id), "F")[[1]]) <= 0.05
  })))
  expect_lte(max(rates[1:2]), if (is_long_run()) 0.075 else 0.11)
  expect_gt(rates[[3]], 0.15)
})

test_that("replicates within subjects are not taken for subjects", {
  w <- expand.grid(rep = 1:4, a = gl(2, 1), id = gl(6, 1))
  w$y <- c(3, -2, 4, -1, 3, -1)[w$id] * c(-0.5, 0.5)[w$a] + c(-0.1, 0.1)
  expect_equal(perm_distances(dist(y) ~ a, w, cluster = id, rng = 1)$table$p.value, 30 / 64)
  expect_equal(perm_distances(dist(y) ~ a + Error(id), w, rng = 1)$table$p.value, 30 / 64)
  table <- perm_distances(dist(y) ~ a + Error(id / a), w, rng = 1)$table
  expect_equal(c(table$statistic, table$p.value), c(aov_rows(y ~ a + Error(id / a), w, "a")$f,
                                                    30 / 64))
  expect_warning(perm_distances(dist(y) ~ a, w, cluster = id, method = "freedman-lane", reps = 99),
                 "flip", class = "fairdraw_warning_design")
})

test_that("units that are fitted as a term give a warning that names Error()", {
  data <- data.frame(g = gl(2, 12), plot = gl(6, 4), reused = gl(3, 4, 24))
  data$y <- c(0, 5, 2, 6, 1, 4)[data$plot] + c(-0.2, 0.2)
  test <- function(...) without_spread_warnings(perm_distances(..., data = data, reps = 99))
  expect_warning(test(dist(y) ~ g / plot), "Error(plot)", fixed = TRUE)
  expect_warning(test(dist(y) ~ g / plot, cluster = plot), "Error(plot)", fixed = TRUE)
  expect_warning(quiet_lm(y ~ g + plot, data), "Error(plot)", fixed = TRUE)
  expect_warning(quiet_lm(y ~ g / reused, data), "Error(g:reused)", fixed = TRUE)
  expect_equal(test(dist(y) ~ g + Error(plot))$table$statistic, 8 / 19)
  expect_equal(test(dist(y) ~ g + Error(g:reused))$table$statistic, 8 / 19)
})

test_that("an Error() that cannot be used is refused", {
  expect_rejects(perm_lm(decrease ~ treatment + Error(rowpos + colpos), OrchardSprays), "formula")
  expect_rejects(perm_lm(yield ~ N + Error(block), npk, cluster = block), "formula")
  expect_rejects(perm_lm(yield ~ N + Error(block) + Error(P), npk), "formula")
  expect_rejects(perm_lm(yield ~ N * Error(block), npk), "formula")
  expect_rejects(perm_lm(yield ~ N + Error(), npk), "formula")
  expect_rejects(perm_lm(yield ~ N + Error(1), npk), "formula")
  expect_rejects(perm_lm(yield ~ N + Error(nil), npk), "formula")
  expect_rejects(perm_lm(yield ~ N + Error(block / P), npk, method = "mixed"), "method")
  expect_rejects(perm_test(yield ~ N + Error(block), npk), "formula")
})

test_that("Error() follows its rows through `subset`, missing values and `na.action`", {
  data <- two_within(2)
  formula <- y ~ a * b + Error(id / (a * b))
  expected <- quiet_lm(formula, data[-(1:3), ])$table
  expect_identical(quiet_lm(formula, data, subset = -(1:3))$table, expected)
  data$id[1:3] <- NA
  expect_identical(quiet_lm(formula, data)$table, expected)
  expect_identical(quiet_lm(formula, data, na.action = na.omit)$table, expected)
})

test_that("missing subplots cost a test of whole plots no degrees of freedom", {
  skip_if_not_installed("MASS")
  oats <- transform(MASS::oats, plot = B:V)[-c(1, 14, 30, 43), ]
  effects <- c(0, coef(lm(Y ~ N + plot, oats))[2:4])
  plots <- aggregate(cbind(Y = Y - effects[N]) ~ B + V, oats, mean)
  peer <- anova(lm(Y ~ B + V, plots))
  table <- expect_silent(perm_lm(Y ~ N * V + Error(B / V), oats, "V", reps = 199, rng = 1))$table
  expect_equal(c(table$statistic, table$df.residual), c(peer["V", "F value"], 10))
  expect_match(table$note, "adjusted for N as estimated within each B:V")
})

test_that("missing rows that use up a test between subjects are mended, or else named", {
  visits <- expand.grid(t = gl(10, 1), id = gl(10, 1))
  visits <- transform(visits, g = gl(2, 50), y = sin(1:100) + cos(1:10)[id] + 3 * (1:100 > 50))
  visits <- visits[-c(1, 12, 23, 34), ]
  table <- expect_silent(perm_lm(y ~ g * t + Error(id / t), visits, "g"))$table
  expect_equal(c(table$df.residual, table$p.value), c(8, 2 / choose(10, 5)))
  expect_warning(perm_lm(y ~ g * t, visits, "g", "F", cluster = id), "Missing rows",
                 class = "fairdraw_warning_design")
})

test_that("missing rows that mix the errors of crossed factors give a warning", {
  formula <- y ~ a * b + Error(id / (a * b))
  expect_warning(perm_lm(formula, two_within()[-1, ], "a", reps = 99), "errors of other factors",
                 class = "fairdraw_warning_design")
  expect_no_warning(perm_lm(formula, two_within(), "a", reps = 99, rng = 1))
})

test_that("a few subjects with replicates give a warning that names their units", {
  data <- seeded(1, transform(expand.grid(rep = 1:4, a = gl(2, 1), id = gl(5, 1)), y = rnorm(40)))
  expect_warning(perm_distances(dist(y) ~ a + Error(id), data, reps = 99, rng = 1),
                 "Error(id / treatment)", fixed = TRUE)
  expect_warning(perm_lm(y ~ a + Error(id), data, reps = 99), "Error(id / treatment)", fixed = TRUE)
})

test_that("a number in Error() stands for random slopes, which F does not allow for", {
  skip_if_not_installed("nlme")
  rats <- transform(nlme::BodyWeight, Rat = factor(Rat, ordered = FALSE), week = factor(Time))
  test <- function(formula, ...) perm_lm(formula, rats, ..., reps = 99, rng = 1)
  slopes <- weight ~ Time + Error(Rat / Time)
  peer <- summary(aov(slopes, rats))[["Error: Rat:Time"]][[1]]
  expect_equal(expect_silent(test(slopes))$table$statistic^2, peer$F[[1]])
  for (formula in c(slopes, weight ~ log(Time) + Error(Rat / Time))) {
    expect_warning(test(formula, statistic = "F"), "slopes differ",
                   class = "fairdraw_warning_design")
  }
  expect_warning(test(aov(slopes, rats), statistic = "F"), "slopes differ")
  expect_silent(test(slopes, statistic = "F", method = "flip"))
  expect_silent(test(weight ~ Time + Error(Rat), statistic = "F"))
  rats$`a day` <- rats$Time
  expect_warning(test(weight ~ `a day` + Error(Rat / `a day`), statistic = "F"), "slopes differ")
})

test_that("an alternative that is ignored is not printed", {
  expect_warning(result <- perm_lm(weight ~ group, PlantGrowth, alternative = "less", reps = 99),
                 class = "fairdraw_warning_direction")
  expect_named(result$hypotheses, "null")
})
