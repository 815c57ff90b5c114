few_lm <- function(...) perm_lm(..., reps = 199, rng = 1)

test_that("time beside current age has the sign of lme()'s", {
  skip_if_not_installed("survival")
  skip_if_not_installed("nlme")
  data <- transform(survival::pbcseq, years = day / 365.25, agenow = age + day / 365.25)
  peer <- nlme::fixef(nlme::lme(albumin ~ agenow + years, data, ~ 1 | id))
  result <- few_lm(albumin ~ agenow + years, data, cluster = id)
  expect_equal(coef(result)[["years"]], peer[["years"]], tolerance = 0.01)
  expect_warning(few_lm(albumin ~ agenow + years, data, statistic = "robust", cluster = id),
                 "method = \"mixed\"", class = "fairdraw_warning_design")
})

test_that("a term with many columns for its clusters keeps its power", {
  table <- perm_lm(decrease ~ treatment, OrchardSprays, cluster = rowpos)$table
  peer <- anova(lm(decrease ~ factor(rowpos) + treatment, OrchardSprays))
  expect_equal(c(table$statistic, table$p.value), c(peer$F[[2]], 2 / 256))
  expect_warning(few_lm(decrease ~ treatment, OrchardSprays, NULL, "robust", cluster = rowpos),
                 "statistic = \"trace\"", class = "fairdraw_warning_design")
})

test_that("a null effect of many columns in small groups is not infinite", {
  data <- expand.grid(hour = gl(5, 1), phase = gl(3, 1), id = 1:16)
  cell <- rep(1:6, c(3, 2, 2, 2, 3, 4))[data$id]
  data <- transform(data, treatment = gl(3, 2)[cell], gender = gl(2, 1, 6)[cell],
                    value = seeded(1, rpois(240, 5)))
  table <- few_lm(value ~ treatment * gender * phase * hour, data, cluster = id)$table
  expect_lt(max(abs(table$statistic)), 5)
  expect_gt(table$p.value[table$term == "treatment:gender:hour"], 0.05)
})

settings <- model_settings()

chosen <- list(
  `6 groups of 8` = "F by freedman-lane",
  `groups of 10, 10, 40 and 40, with SD 4, 4, 1 and 1` = "Wald F by freedman-lane",
  `rare events, in groups of 20 and 200` = "t by freedman-lane",
  `a lognormal x, in 40 rows` = "t by flip",
  `8 subjects at 8 visits` = "F by flip",
  `30 subjects, with one row in the other group` = "t by mixed",
  `30 subjects, with a covariate that drifts a little` = "t by mixed",
  `22 subjects, followed for 2 or 8 visits, with one row lost` = "t by mixed",
  `10 clusters, with 5 covariates of individuals` = "t by mixed",
  `20 clusters of 5 to 100 rows` = "t by mixed",
  `20 subjects, with random slopes` = "t by freedman-lane"
)
chosen <- Map(list, setting = settings[names(chosen)], expected = chosen)

test_each("the design alone chooses the test, and a result replays that choice", chosen, {
  data <- seeded(3, setting$draw(0))
  run <- function(data, ...) {
    without_design_warnings(few_lm(setting$formula, data, "x", cluster = data$id, ...))
  }
  result <- run(data, keep = TRUE)
  expect_identical(paste(result$table$test, "by", result$table$method), expected)
  choice <- c("test", "method", "units", "how")
  expect_identical(run(transform(data, y = exp(rev(y))))$table[choice], result$table[choice])
  expect_identical(lengths(result$replay$choices[c("statistic", "method")], FALSE), c(1L, 1L))
  expect_identical(redraw(result)$null, unname(result$null))
})

doubtful <- cases(name = c(
  "groups of 20, 20, 20 and 2", "groups of 3, 20 and 20, with SD 4, 1 and 1",
  "one treated cluster of 20, with serial correlation"
))

test_each("where nothing is sound there is a warning", doubtful, {
  data <- seeded(1, settings[[name]]$draw(0))
  expect_warning(few_lm(settings[[name]]$formula, data, "x", cluster = data$id),
                 "statistic = \"F\"", class = "fairdraw_warning_design")
})

# `other` is the P-value under the assumption that the warning names.
close_calls <- list(
  `a few subjects` = list(
    name = "8 subjects, with an x that varies within them", has_effect = TRUE,
    words = "statistic = \"F\"", other = function(data) anova(lm(y ~ id + x, data))["x", "Pr(>F)"]
  ),
  `a slope with unequal variances` = list(
    name = "a normal x, with an SD of abs(x)", has_effect = FALSE, words = "method = \"flip\"",
    other = function(data) few_lm(y ~ x + z, data, "x", method = "flip")$table$p.value
  ),
  `serial correlation under Error()` = list(
    name = "the same at 12 visits, with serial correlation", has_effect = FALSE,
    words = "correlations look unequal", other = function(data) {
      fit <- lm(matrix(data$y, ncol = 12, byrow = TRUE) ~ 1)
      anova(fit, X = ~ 1, test = "Spherical")$`G-G Pr`[[1]]
    }
  )
)

test_each("a verdict that turns on how the errors vary gives a warning", close_calls, {
  setting <- settings[[name]]
  verdicts <- NULL
  for (seed in 1:100) {
    data <- seeded(seed, setting$draw(has_effect * setting$effect))
    cluster <- if (has_effect) data$id
    said <- capture_warnings(result <- few_lm(setting$formula, data, "x", cluster = cluster))
    if (!any(grepl(words, said, fixed = TRUE))) next
    p_other <- without_design_warnings(other(data))
    verdicts <- rbind(verdicts, c(result$table$p.value, p_other) <= 0.05)
  }
  expect_gt(NROW(verdicts), 1)
  expect_lt(NROW(verdicts), 20)
  expect_identical(unique(verdicts[, 1]), !has_effect)
  expect_gt(mean(verdicts[, 2] == has_effect), 0.5)
})

test_that("a mixed model warns when a term's effects between and within clusters differ", {
  data <- seeded(1, few_switchers(2))
  test <- function(formula, ...) few_lm(formula, data, "x", ...)
  for (formula in c(y ~ x + time + (1 | id), cbind(y, sin(1:400)) ~ x + time + (1 | id))) {
    expect_warning(test(formula), "differs from that within", class = "fairdraw_warning_design")
  }
  expect_warning(test(y ~ x + time, cluster = id), "method = \"flip\"", fixed = TRUE)
  remedied <- without_design_warnings(test(y ~ x + time, cluster = id, method = "flip"))
  expect_equal(coef(remedied)[["x"]], coef(lm(y ~ x + time + id, data))[["x"]])
  data <- seeded(1, few_switchers(0))
  expect_no_warning(test(y ~ x + time, cluster = id))
})

test_that("it warns when a covariate's two effects bias another term, at any level", {
  id <- rep(1:40, rep(c(1, 1, 8, 8), 10))
  data <- seeded(1, transform(data.frame(id, g = id %% 2), x = g + rnorm(40)[id] + rnorm(180)))
  data$y <- 2 * ave(data$x, id) + seeded(2, rnorm(180))
  expect_warning(few_lm(y ~ g + x, data, "g", cluster = id), "effect of `x`.*finds for `g`")
  expect_warning(perm_lm(y ~ g + x + (1 | id), data, alpha = 1e-4, rng = 1), "effect of `x`")
  expect_gt(few_lm(y ~ g + x, data, "g", method = "flip", cluster = id)$table$p.value, 0.05)
})

test_that("outcomes that are unlike in their correlation within clusters give a warning", {
  id <- gl(30, 5)
  y <- seeded(1, matrix(rnorm(450), 150) + rnorm(30)[id] %o% c(5, 0, 0))
  x <- seeded(2, rnorm(30)[id] + rnorm(150) / 2)
  expect_warning(few_lm(y ~ x + (1 | id)), "equally correlated", class = "fairdraw_warning_design")
  expect_no_warning(few_lm(y[, 2:3] ~ x + (1 | id)))
})

test_that("effects that differ between and within clusters, but change nothing, give no warning", {
  expect_no_warning(few_lm(weight ~ Diet * Time + (1 | Chick), ChickWeight))
})

# The test of a term between subjects, whose rows all have one distribution. One group's subjects
# have `sizes[[1]]` rows each, and the other's `sizes[[2]]`.
test_centroids <- function(subjects, sizes, ...) {
  id <- rep(seq_len(sum(subjects)), rep(sizes, subjects))
  own <- matrix(rnorm(10 * max(id), sd = 0.3), ncol = 10)[id, ]
  data <- list(points = own + rnorm(length(own)), group = id <= subjects[[1]])
  suppressWarnings(classes = "fairdraw_warning_dispersion", perm_distances(
    dist(points) ~ group, data, cluster = id, ..., reps = 199, threads = 1
  ))$table
}

test_that("centroids of unequal numbers of rows get signs, or a warning", {
  expect_identical(expect_silent(test_centroids(c(16, 32), c(2, 6)))$method, "flip")
  expect_identical(expect_silent(test_centroids(c(12, 12), c(2, 6)))$method, "freedman-lane")
  expect_warning(test_centroids(c(3, 21), c(2, 6)), "centroids of few rows")
  expect_warning(test_centroids(c(16, 32), c(2, 6), method = "freedman-lane"), "of few rows")
})

test_that("a one-sided test is not warned of an effect in the other direction", {
  data <- seeded(1, settings[["8 subjects, with an x that varies within them"]]$draw(2))
  expect_no_warning(few_lm(y ~ x, data, cluster = id, alternative = "less"))
})

unsound <- list(
  `F, with serial correlation` = list(
    name = "10 subjects at 12 visits, with serial correlation", given = list(statistic = "F"),
    remedy = "flip"
  ),
  `F, with replicates` = list(
    name = "6 subjects, with 4 replicates of 2 treatments", given = list(statistic = "F"),
    remedy = "flip"
  ),
  `signs, with rare events` = list(
    name = "rare events, in groups of 20 and 200", given = list(method = "flip"),
    remedy = "freedman-lane"
  ),
  `Wald, in small groups` = list(
    name = "10 varieties in 3 blocks", given = list(statistic = "robust"), remedy = "trace"
  )
)

test_each("a named choice that is unsound gives a warning with the remedy", unsound, {
  data <- seeded(1, settings[[name]]$draw(0))
  expect_warning(do.call(few_lm, c(list(settings[[name]]$formula, data, "x", cluster = data$id),
                                   given)), remedy, class = "fairdraw_warning_design")
})

ordinary <- list(
  swiss = list(formula = Fertility ~ ., data = quote(swiss), cluster = NULL),
  Sitka = list(formula = size ~ treat * Time, data = quote(MASS::Sitka), cluster = "tree"),
  birthwt = list(formula = bwt ~ age + lwt + factor(race) + smoke + ptl + ht + ui + ftv,
                 data = quote(MASS::birthwt), cluster = NULL),
  warpbreaks = list(formula = breaks ~ wool * tension, data = quote(warpbreaks), cluster = NULL),
  oats = list(formula = Y ~ N * V | B, data = quote(MASS::oats), cluster = NULL),
  `oats in clusters` = list(formula = Y ~ N * V, data = quote(MASS::oats), cluster = "B"),
  `oats in plots` = list(formula = Y ~ N * V + Error(B / V), data = quote(MASS::oats),
                         cluster = NULL),
  npk = list(formula = yield ~ N * P + K + Error(block), data = quote(npk), cluster = NULL),
  mtcars = list(formula = mpg ~ wt + hp, data = quote(mtcars), cluster = NULL),
  trees = list(formula = log(Volume) ~ log(Girth) + log(Height), data = quote(trees),
               cluster = NULL)
)

test_each("ordinary data give no warning", ordinary, {
  skip_if_not_installed("MASS")
  expect_no_warning(few_lm(formula, eval(data), cluster = cluster))
})

test_each("ordinary data get the robust statistic and orderings", ordinary[1:4], {
  skip_if_not_installed("MASS")
  expect_identical(few_lm(formula, eval(data), cluster = cluster)$table,
                   few_lm(formula, eval(data), NULL, "robust", "freedman-lane", cluster)$table)
})

test_that("a wrapper's lists of choices leave the choice to the rule", {
  expect_identical(
    few_lm(decrease ~ treatment, OrchardSprays, NULL, c("robust", "F"),
           c("freedman-lane", "flip", "palmrt"), rowpos)$table,
    few_lm(decrease ~ treatment, OrchardSprays, cluster = rowpos)$table
  )
})

pupils <- seeded(1, transform(expand.grid(pupil = 1:3, class = 1:2, school = 1:8),
                              arm = school %% 2, y = rnorm(48), row = 1:48))

clustered <- cases(test = list(
  perm_test = \(...) perm_test(y ~ arm, pupils, ..., reps = 99),
  perm_multi = \(...) perm_multi(cbind(y, -y) ~ arm, pupils, ..., reps = 99),
  perm_lm = \(...) perm_lm(y ~ arm, pupils, ..., reps = 99),
  `perm_lm of a fit` = \(...) perm_lm(lm(y ~ arm, pupils), ..., reps = 99),
  perm_distances = \(...) without_spread_warnings(perm_distances(dist(y) ~ arm, pupils, ...,
                                                                 reps = 99)),
  vectors = function(cluster, ...) {
    perm_test(pupils$y, factor(pupils$arm), cluster = pupils[all.vars(cluster)], ..., reps = 99)
  }
))

test_each("clusters that are too small give a warning", clustered, {
  expect_warning(test(cluster = ~ row, rng = 1), "groups nothing",
                 class = "fairdraw_warning_cluster")
  expect_warning(test(cluster = ~ school / class, rng = 1), "smaller units",
                 class = "fairdraw_warning_cluster")
  expect_no_warning(test(cluster = ~ school, rng = 1))
  # Names may be used again in each arm.
  expect_no_warning(test(cluster = ~ arm / school, rng = 1))
})

test_each("clusters that are added, as if for two-way clustering, give a warning", clustered[1:5], {
  expect_warning(test(cluster = ~ pupil + school, rng = 1), "two-way",
                 class = "fairdraw_warning_cluster")
  expect_no_warning(test(cluster = ~ arm + school, rng = 1))
})

skip_unless_long()

test_that("long: signs keep the size of a test of centroids of unequal numbers of rows", {
  size <- function(method) {
    test <- function() without_design_warnings(test_centroids(c(16, 32), c(2, 6), method = method))
    mean(seeded(1, replicate(1000, test()$p.value)) <= 0.05)
  }
  expect_lte(size(NULL), 0.075)
  expect_gt(size("freedman-lane"), 0.15)
})

test_that("long: the check of a mixed model finds a large bias, but not always a small one", {
  silent <- vapply(c(0, 0.5, 2), function(bias) {
    mean(seeded(1, replicate(1000, {
      data <- few_switchers(bias)
      said <- capture_warnings(result <- perm_lm(y ~ x + time, data, "x", cluster = id, reps = 199))
      length(said) == 0 && result$table$p.value <= 0.05
    })))
  }, 0)
  expect_lte(max(silent[c(1, 3)]), 0.075)
  expect_lt(abs(silent[[2]] - 0.25), 0.05)
})

test_each("long: a small, skewed group that varies most has the stated size",
          cases(alternative = c("two.sided", "greater")), {
  x <- rep(1:0, c(15, 60))
  p_values <- seeded(1, replicate(2000, {
    y <- (exp(0.5) - rlnorm(75)) * (1 + 2 * x)
    suppressWarnings(perm_lm(y ~ x, alternative = alternative, reps = 399))$table$p.value
  }))
  expect_lt(abs(mean(p_values <= 0.05) - 0.14), 0.02)
})

test_each("long: the default keeps its size and power, or warns", cases(name = names(settings)), {
  skip_if_not_installed("nlme")
  null <- run_setting(name, FALSE, 2000)
  real <- run_setting(name, TRUE, 500)
  usual_size <- mean(null$peer, na.rm = TRUE)
  silent <- mean(null$default & !null$warned)
  message(sprintf("| %s | %.3f | %.3f | %.2f | %.0f%% | %.2f | %.2f |", name, mean(null$default),
                  silent, mean(real$default), 100 * mean(real$warned), usual_size, mean(real$peer)))
  expect_lte(silent, 0.075)
  if (usual_size <= 0.075) {
    expect_lte(mean((real$peer - real$default) * !real$warned), 0.1)
  }
})
