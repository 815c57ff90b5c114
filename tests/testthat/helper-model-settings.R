# The designs in which ?perm_model_defaults gives the size and power of perm_lm()'s default.

# `draw(effect)` makes a data set, whose term `x` is tested. Any clusters are `id`. An `effect` of 0
# is the null hypothesis. `peer` gives the P-value of the usual test.
model_setting <- function(draw, effect, formula = y ~ x, peer = NULL) {
  is_clustered <- !is.null(fairdraw::with_rng(1, draw(0))$id)
  list(draw = draw, effect = effect, formula = formula,
       peer = peer %||% if (is_clustered) p_of_lme else p_of_f)
}

p_of_f <- function(formula, data) {
  stats::drop1(stats::lm(formula, data), "x", test = "F")["x", "Pr(>F)"]
}

p_of_lme <- function(formula, data, random = ~ 1 | id) {
  labels <- attr(stats::terms(formula), "term.labels")
  formula <- stats::reformulate(labels[!startsWith(labels, "Error(")], "y")
  control <- nlme::lmeControl(returnObject = TRUE, apVar = FALSE)
  fit <- suppressWarnings(nlme::lme(formula, data, random, control = control))
  stats::anova(fit, type = "marginal")["x", "p-value"]
}

p_of_aov <- function(formula, data) {
  tables <- lapply(summary(stats::aov(formula, data)), function(stratum) stratum[[1]])
  unlist(lapply(tables, function(table) table$`Pr(>F)`[trimws(rownames(table)) == "x"]))[[1]]
}

# The first group has the effect.
in_groups <- function(sizes, sd = 1, errors = stats::rnorm) {
  x <- factor(rep(seq_along(sizes), sizes))
  function(effect) {
    data.frame(x, y = effect * (x == 1) + rep_len(sd, length(sizes))[x] * errors(length(x)))
  }
}

on_slope <- function(n, predictor, sd = function(x) 1) {
  function(effect) {
    x <- predictor(n)
    data.frame(x, z = stats::rnorm(n), y = effect * x + sd(x) * stats::rnorm(n))
  }
}

# Subjects with `sizes` rows each. `predictor(id, time)` gives `x`, whose last level has the effect
# if it is a factor. `errors(id, x)` are added to the subjects' own effects.
in_subjects <- function(sizes, predictor, errors = function(id, x) stats::rnorm(length(id))) {
  id <- rep(seq_along(sizes), sizes)
  time <- sequence(sizes)
  function(effect) {
    x <- predictor(id, time)
    signal <- if (is.factor(x)) as.integer(x) == nlevels(x) else x
    y <- effect * signal + stats::rnorm(length(sizes))[id] + errors(id, x)
    data.frame(id = factor(id), time, x, y, z = I(matrix(stats::rnorm(5 * length(id)), ncol = 5)))
  }
}

serial_errors <- function(id, x) {
  stats::ave(stats::rnorm(length(id)), id, FUN = function(e) {
    stats::filter(c(e[1], 0.6 * e[-1]), 0.8, "recursive")
  })
}

random_slopes <- function(id, x) {
  stats::rnorm(max(id))[id] * x + stats::rnorm(length(id))
}

visits <- function(id, time) factor(time)

# As in most trials of whole clusters, their own effects are small.
unequal_clusters <- function(effect) {
  id <- rep(1:20, rep(c(5, 8, 20, 50, 100), 4))
  x <- sample(rep(0:1, 10))[id]
  data.frame(id = factor(id), x,
             y = effect * x + 0.15 * stats::rnorm(20)[id] + stats::rnorm(length(id)))
}

split_plot <- function(missing) {
  function(effect) {
    data <- expand.grid(n = gl(4, 1), x = gl(3, 1), block = gl(4, 1))
    data$y <- effect * (data$x == 1) + 2 * as.integer(data$block) + as.integer(data$n) +
      rep(stats::rnorm(12), each = 4) + stats::rnorm(48)
    data[!1:48 %in% sample(48, missing), ]
  }
}

# 16 of 100 subjects start a treatment, and 42 have it throughout. Those who have it longest have
# larger effects of their own, by `bias`.
few_switchers <- function(bias) {
  data <- expand.grid(time = gl(4, 1), id = gl(100, 1))
  start <- c(rep(c(1, 5), 42), rep_len(2:4, 16))
  data$x <- as.numeric(as.integer(data$time) >= start[data$id])
  own <- stats::rnorm(100)[data$id] + bias * stats::ave(data$x, data$id)
  cbind(data, y = own + stats::rnorm(400))
}

model_settings <- function() {
  list(
    "groups of 20, 20, 20 and 2" = model_setting(in_groups(c(20, 20, 20, 2)), 1.1),
    "10 varieties in 3 blocks" = model_setting(function(effect) {
      data <- expand.grid(x = gl(10, 1), block = gl(3, 1))
      cbind(data, y = effect * (as.integer(data$x) %% 2) + rep(1:3, each = 10) + stats::rnorm(30))
    }, 2, y ~ block + x),
    "6 groups of 8" = model_setting(in_groups(rep(8, 6)), 1.5),
    "groups of 10, 10, 40 and 40, with SD 4, 4, 1 and 1" =
      model_setting(in_groups(c(10, 10, 40, 40), c(4, 4, 1, 1)), 4.5),
    "groups of 10 and 40, with SD 4 and 1" = model_setting(in_groups(c(10, 40), c(4, 1)), 4),
    "groups of 3, 20 and 20, with SD 4, 1 and 1" =
      model_setting(in_groups(c(3, 20, 20), c(4, 1, 1)), 8),
    "groups of 5 and 15, with SD 4 and 1" = model_setting(in_groups(c(5, 15), c(4, 1)), 6),
    "groups of 6 and 60, with skewed errors" =
      model_setting(in_groups(c(6, 60), errors = stats::rexp), 1.3),
    "rare events, in groups of 20 and 200" = model_setting(function(effect) {
      x <- rep(1:0, c(20, 200))
      data.frame(x, z = sin(1:220), y = stats::rbinom(220, 1, 0.04 + effect * x))
    }, 0.26, y ~ x + z),
    "a normal x, in 20 rows" = model_setting(on_slope(20, stats::rnorm), 0.75, y ~ x + z),
    "a normal x, with an SD of abs(x)" =
      model_setting(on_slope(20, stats::rnorm, abs), 1, y ~ x + z),
    "the same, in 40 rows" = model_setting(on_slope(40, stats::rnorm, abs), 0.75, y ~ x + z),
    "a lognormal x, in 40 rows" = model_setting(on_slope(40, stats::rlnorm), 0.3, y ~ x + z),
    "a lognormal x, with an SD of x" =
      model_setting(on_slope(40, stats::rlnorm, identity), 1.5, y ~ x + z),
    "8 subjects at 8 visits" = model_setting(in_subjects(rep(8, 8), visits), 1.6),
    "6 subjects at 6 visits" = model_setting(in_subjects(rep(6, 6), visits), 1.9),
    "16 subjects at 3 visits" = model_setting(in_subjects(rep(3, 16), visits), 1),
    "10 subjects at 12 visits, with serial correlation" =
      model_setting(in_subjects(rep(12, 10), visits, serial_errors), 1.3),
    "8 subjects, with an x that varies within them" = model_setting(
      in_subjects(rep(6, 8), function(id, time) stats::rnorm(48)), 0.5
    ),
    "5 subjects at 6 visits, with Error()" = model_setting(
      in_subjects(rep(6, 5), visits), 2, y ~ x + Error(id / x), p_of_aov
    ),
    "the same at 12 visits, with serial correlation" = model_setting(
      in_subjects(rep(12, 5), visits, serial_errors), 2, y ~ x + Error(id / x), p_of_aov
    ),
    "7 subjects, with two factors within them" = model_setting(function(effect) {
      data <- expand.grid(x = gl(3, 1), b = gl(2, 1), id = gl(7, 1))
      cbind(data, y = effect * (data$x == 1) + stats::rnorm(7)[data$id] + stats::rnorm(42))
    }, 1.2, y ~ x * b + Error(id / (x * b)), p_of_aov),
    "30 subjects, with one row in the other group" = model_setting(
      in_subjects(rep(4, 30), function(id, time) replace(id %% 2, 1, 0)), 1.4
    ),
    "30 subjects, with a covariate that drifts a little" = model_setting(
      in_subjects(rep(4, 30), function(id, time) stats::rnorm(30)[id] + stats::rnorm(120) / 10), 0.7
    ),
    "22 subjects, followed for 2 or 8 visits, with one row lost" = model_setting(
      in_subjects(c(1, rep(c(2, 8), c(13, 8))), function(id, time) as.numeric(id > 14)), 1.6,
      y ~ x + time
    ),
    "10 clusters, with 5 covariates of individuals" = model_setting(
      in_subjects(rep(10, 10), function(id, time) id %% 2), 2.7, y ~ x + z
    ),
    "20 subjects, with random slopes" = model_setting(
      in_subjects(rep(5, 20), function(id, time) time, random_slopes), 0.7
    ),
    "30 subjects, with random slopes on a covariate that drifts" = model_setting(
      in_subjects(rep(4, 30), function(id, time) stats::rnorm(30)[id] + stats::rnorm(120) / 3,
                  random_slopes), 0.9
    ),
    "30 subjects, with a covariate that is related to their own effects" = model_setting(
      function(effect) {
        id <- gl(30, 4)
        own <- stats::rnorm(30)[id]
        x <- own + stats::rnorm(120)
        data.frame(id, x, y = effect * x + own + stats::rnorm(120))
      }, 0.3
    ),
    "6 subjects, with 4 replicates of 2 treatments" = model_setting(
      in_subjects(rep(8, 6), function(id, time) time %% 2, random_slopes), 1.7
    ),
    "the same, with Error(id) alone" = model_setting(
      in_subjects(rep(8, 6), function(id, time) time %% 2, random_slopes), 1.7, y ~ x + Error(id),
      p_of_aov
    ),
    "one treated cluster of 20, with serial correlation" = model_setting(
      in_subjects(rep(10, 20), function(id, time) (id == 1) * (time > 5), serial_errors), 2.5,
      y ~ x + time
    ),
    "20 clusters of 5 to 100 rows" = model_setting(unequal_clusters, 0.33),
    "the same, with Error()" = model_setting(unequal_clusters, 0.33, y ~ x + Error(id), p_of_lme),
    "12 schools of unequal classes, with Error()" = model_setting(function(effect) {
      school <- rep(1:12, rep(c(1, 2, 5), 4))
      class <- rep(seq_along(school), rep_len(c(4, 8, 12, 20, 30), length(school)))
      data <- data.frame(id = factor(school[class]), class = factor(class), x = school[class] %% 2)
      cbind(data, y = effect * data$x + stats::rnorm(12)[data$id] / 5 +
              stats::rnorm(length(school))[class] / 2 + stats::rnorm(length(class)))
    }, 0.75, y ~ x + Error(id / class), function(formula, data) {
      p_of_lme(formula, data, ~ 1 | id / class)
    }),
    "12 subjects at 8 visits, with 15 missing, with Error()" = model_setting(function(effect) {
      data <- in_subjects(rep(8, 12), function(id, time) id %% 2)(effect)[-sample(96, 15), ]
      replace(data, "y", data$y + data$time)
    }, 2, y ~ x + factor(time) + Error(id), p_of_lme),
    "a split plot in 4 blocks" =
      model_setting(split_plot(0), 2.8, y ~ x * n + Error(block / x), p_of_aov),
    "the same, with 4 rows missing" = model_setting(
      split_plot(4), 2.8, y ~ x + n + Error(block / x),
      function(formula, data) p_of_lme(formula, data, ~ 1 | block / x)
    )
  )
}

# For each of `runs` data sets: whether the default rejects, whether it warns, and whether the peer
# rejects. The peers are slow, and test only the first 500.
run_setting <- function(name, has_effect, runs) {
  setting <- model_settings()[[name]]
  trial <- function(run) {
    data <- setting$draw(has_effect * setting$effect)
    cluster <- if (!"Error" %in% all.names(setting$formula)) data$id
    warned <- FALSE
    result <- withCallingHandlers(
      perm_lm(setting$formula, data, "x", cluster = cluster, reps = 399, threads = 1),
      fairdraw_warning = function(warning) {
        warned <<- TRUE
        invokeRestart("muffleWarning")
      }
    )
    c(default = isTRUE(result$table$p.value <= 0.05), warned = warned,
      peer = if (run <= 500) isTRUE(setting$peer(setting$formula, data) <= 0.05) else NA)
  }
  as.data.frame(t(fairdraw::with_rng(name, vapply(seq_len(runs), trial, logical(3)))))
}
