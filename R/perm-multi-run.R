# Runs perm_multi() on a study.

adjustments <- c("maxT", "minP")

test_outcomes <- function(study, na.action, mu = 0, statistic = NULL,
                          alternative = "two.sided", two_sided = two_sided_rules,
                          adjust = adjustments, combine = NULL, weights = NULL, reps = 9999,
                          exact = NULL, conf.int = FALSE, conf.level = 0.95, sequential = FALSE,
                          keep = FALSE, rng = NULL, threads = NULL, future = FALSE, ...,
                          scores = NULL, zeros = zero_rules) {
  check_no_dots(...)
  refuse_univariate(conf.int)
  refuse_univariate(sequential)
  names <- outcome_names(study$y)
  if (length(names) == 0L) abort("argument", "`x` has no columns.", "Give it outcomes.", "x")
  alternative <- by_outcome(alternative, names, is.character, "a string")
  given <- unique(alternative)
  in_full <- vapply(given, check_choice, "", alternatives, "alternative", USE.NAMES = FALSE)
  alternative <- in_full[match(alternative, given)]
  mu <- by_outcome(mu, names, is_plain_numbers, "a finite number")
  settings <- perm_settings(alternative, two_sided, reps, exact, conf.level, keep, threads, future)
  if (!is.null(combine) && !is.function(combine)) combine <- check_choice(combine, combinations)
  weights <- check_weights_of_outcomes(weights, combine, names)

  statistic <- full_name(statistic, scores)
  study$several <- TRUE
  study <- complete_study(drop_missing(study, na.action), statistic, omit = FALSE)
  study <- with_rank_options(study, statistic, scores, zeros)
  statistic <- choose_statistic(statistic, study, preferred = "t")
  scheme <- build_scheme(study$design$scheme(study))
  on.exit(cpp_perm_release(scheme$handle))
  plan <- new_plan(study, scheme, statistic, mu, alternative, settings$two_sided)
  settings$adjust <- choose_adjustment(adjust, plan)
  status <- screen_outcomes(plan, names)
  plan$columns <- which(status == "usable")
  settings[c("combine", "weights")] <- list(combine, weights[plan$columns])
  with_test_key(rng, function(key) {
    plan <- with_replicates(plan, key, settings)
    warn_if_no_direction(plan)
    warn_if_shifting_two_values(plan)
    new_multi_result(plan, run_multivariate(plan, settings), status, settings)
  })
}

refuse_univariate <- function(x, argument = deparse(substitute(x))) {
  if (!isFALSE(x)) {
    abort("argument", sprintf("`%s` is for one outcome at a time.", argument),
          "Use `perm_test()` on the outcomes that matter.", argument)
  }
}

is_plain_numbers <- function(x) {
  is.numeric(x) && all(oldClass(x) %in% transparent_classes) && all(is.finite(x))
}

# One value for each outcome, from one for all, or one each by position or by name.
by_outcome <- function(x, names, is_valid, expected, argument = deparse(substitute(x))) {
  if (!is_valid(x) || anyNA(x) || !length(x) %in% c(1L, length(names))) {
    expected <- sprintf("%s, or one for each of %s outcomes", expected, length(names))
    abort_argument(argument, expected, x)
  }
  given <- mark_utf8(names(x))
  names <- mark_utf8(names)
  if (any(given %in% names) && !identical(given, names)) {
    if (anyDuplicated(names) || !setequal(given, names)) {
      abort("argument", sprintf("`%s` has names, but not one for each outcome.", argument),
            "Name every outcome once, or give the values in order with no names.", argument)
    }
    x <- x[match(names, given)]
  }
  rep_len(unname(x), length(names))
}

check_weights_of_outcomes <- function(weights, combine, names) {
  if (is.null(weights)) return(NULL)
  if (is.null(combine)) {
    abort("argument", "`weights` are for `combine`, which is NULL.", "Set `combine`.", "weights")
  }
  is_valid <- function(x) is_plain_numbers(x) && all(x >= 0) && any(x > 0)
  as.double(by_outcome(weights, names, is_valid, "a positive number"))
}

choose_adjustment <- function(adjust, plan) {
  doubled <- any(count_sides(plan) > 1)
  if (doubled && identical(adjust, adjustments)) return("minP")
  adjust <- check_choice(adjust, adjustments)
  if (doubled && adjust == "maxT") {
    abort(
      "argument", "`adjust` cannot be \"maxT\" when a two-sided P-value doubles the smaller tail.",
      "Use \"minP\", or `two_sided = \"absolute\"` if the statistic is centred on 0.", "adjust"
    )
  }
  adjust
}

# Applies `na.action` to the rows, as if the wholly missing outcomes were not there.
drop_missing <- function(study, na.action) {
  if (is.null(na.action)) return(study)
  frame <- data.frame(row = seq_len(nrow(study$y)))
  y <- if (is.null(study$partner)) study$y else study$y + 0 * study$partner
  frame$y <- y[, colSums(!is.na(y)) > 0, drop = FALSE]
  for (field in c("predictor", "stratum", "cluster")) frame[[field]] <- study[[field]]
  rows <- run_na_action(frame, na.action)$row
  study$dropped <- nrow(frame) - length(rows)
  keep_rows(study, rows)
}

# Each outcome is "usable", "constant" or "missing".
screen_outcomes <- function(plan, names) {
  inputs <- outcome_inputs(plan)
  status <- ifelse(is.na(inputs$y[1L, ]), "missing", "usable")
  inputs$columns <- inputs$columns[status == "usable"]
  status[inputs$columns[cpp_perm_is_constant(plan$scheme$handle, inputs)]] <- "constant"
  for (fault in intersect(c("constant", "missing"), status)) {
    warn(
      "outcome",
      sprintf("These outcomes are %s, and were set aside: %s.",
              sub("missing", "wholly missing", fault), list_some(names[status == fault])),
      "The other outcomes' results are as they would be without them."
    )
  }
  unname(status)
}

run_multivariate <- function(plan, settings) {
  workers <- settings$workers
  reps <- plan$replicates
  outcomes <- length(plan$columns)
  if (outcomes == 0L) return(list(count = reps + 1))
  if (settings$keep) check_storable(reps * outcomes, "`keep`")
  if (settings$adjust == "minP" || !is.null(settings$combine)) check_storable(reps, "Ranking")
  if (!is.null(settings$weights) && !any(settings$weights > 0)) {
    abort("argument", "`weights` are 0 for every usable outcome.", "Weight others.", "weights")
  }
  step_down <- switch(settings$adjust, maxT = step_down_max_t, minP = step_down_min_p)
  with_built(plan$statistic$calibrate(plan), function(plan) {
    run <- step_down(plan, workers)
    global <- if (is.null(settings$combine)) {
      list(count = min(run$adjusted))
    } else {
      combine_outcomes(plan, settings$combine, settings$weights, workers)
    }
    null <- if (settings$keep) {
      rbind(if (plan$enumerate) plan$observed, count_extremes(plan, workers, keep = Inf)$values)
    }
    warn_if_outcomes_powerless(plan, run, global, 1 - settings$conf.level, workers)
    c(run, global, list(observed = plan$observed, null = null))
  })
}

warn_if_outcomes_powerless <- function(plan, run, global, alpha, workers) {
  if (min(run$raw) / (plan$replicates + 1) > alpha) {
    keep <- min(values_to_judge(plan), max(2^20 %/% length(plan$columns), 64), plan$replicates)
    values <- rbind(plan$observed, count_extremes(plan, workers, keep, keep)$values)
    least <- min(least_reachable(plan, values))
    if (least > alpha) return(warn_if_powerless(plan, least, alpha))
  }
  if (length(plan$columns) > 1L) warn_of_floor(plan, max(run$floor, global$floor, 0), alpha)
}
