# A plan is all that C++ needs to know of a test: see src/glue/perm_study.cpp, which reads the
# `data` of each `family` of statistics into its struct. It is plain data, and never changes.
#   scheme  which arrangements are equally likely, from R/perm-designs.R
#   tails   for each outcome, the rule that says which values are extreme
new_plan <- function(family, scheme, tails, data) {
  list(family = family, scheme = scheme, tails = tails, data = data)
}

# The one runner. It gives the findings of src/glue/perm_settings.cpp.
run_plan <- function(plan, settings, key) {
  workers <- workers_for(plan, settings$workers, key)
  sparing_for_callback(plan, cpp_perm_test(plan, settings, key, workers))
}

# The same for the `observed` values and all the `replicates`. With no key, it enumerates.
keep_replicates <- function(plan, reps, key, workers) {
  workers <- workers_for(plan, workers, key)
  sparing_for_callback(plan, cpp_replicates(plan, reps, plan$data$terms, key, workers))
}

# A test joins a study and a statistic. `mu` and `alternative` are for each outcome, and `key` gives
# the replicates.
new_test <- function(study, statistic, mu, alternative, two_sided, key) {
  if (any(mu != 0)) check_shift(study, statistic, "mu")
  if (!statistic$direction && any(alternative == "less")) {
    abort("argument", "`alternative` cannot be \"less\": this statistic has no direction.",
          direction_remedy(study), "alternative")
  }
  if (is.null(study$scores) && !is.null(statistic$score)) study$scores <- statistic$score(study, mu)
  # The centre of a user's statistic is unknown.
  rule <- statistic$two_sided %||% two_sided %||% if (is_users(statistic)) "double" else "absolute"
  list(study = study, statistic = statistic, scheme = study$design$scheme(study), mu = mu,
       alternative = alternative, tails = replace(alternative, alternative == "two.sided", rule),
       key = key)
}

# `most` is how many tables may be listed, which is the only way to count them.
plan_of <- function(test, most = 0) {
  study <- test$study
  statistic <- test$statistic
  plan <- function(family, ...) new_plan(family, c(test$scheme, most = most), test$tails, c(...))
  if (is_users(statistic)) {
    return(plan("function", list(
      callback = new_callback(test), functions = list(statistic$name, study$action),
      measurements = if (!is.null(study$y)) measurements(study, test$mu),
      numbers = numbers_in(study$data)
    )))
  }
  if (!is.null(study$counts)) {
    return(plan("table", class = statistic$class, table_scores(study$counts)))
  }
  plan("samples", list(
    class = statistic$class, measurements = tested_measurements(test),
    values = as.double(statistic$values(study)[test$scheme$rows]),
    sides = as.double((test$alternative == "greater") - (test$alternative == "less"))
  ))
}

measurements <- function(study, mu) {
  list(y = study$y, partner = study$partner, magnitudes = study$magnitudes, mu = as.double(mu),
       moves = as.double(study$design$moves(study)), name = study$argument)
}

# Scores have had the shift taken away already.
tested_measurements <- function(test) {
  study <- test$study
  if (is.null(study$scores)) return(measurements(study, test$mu))
  list(y = study$scores, mu = numeric(length(test$mu)), name = study$argument)
}

table_scores <- function(counts) {
  list(row_scores = as.double(seq_len(nrow(counts))),
       column_scores = attr(counts, "values") %||% as.double(seq_len(ncol(counts))))
}

most_tables <- function(test, settings) {
  if (isFALSE(settings$exact)) return(0)
  if_insisted <- if (is_users(test$statistic)) 1e6 else 1e7
  min(max(settings$reps, if (isTRUE(settings$exact)) if_insisted), 1e7)
}

# The findings of a test of one outcome, with its `estimate`, any `interval`, and the `offset` that
# turns its values into the printed ones.
run_test <- function(test, settings) {
  study <- test$study
  codes <- if (settings$conf.int) two_values(study)
  estimator <- if (is.null(codes)) test$statistic$estimate else study$design$estimate
  estimate <- estimator(replace(test, "mu", 0))
  if (settings$conf.int) settings$interval <- list(estimate = estimate[[1L]], codes = codes)
  found <- run_plan(plan_of(test, if (is.null(study$counts)) 0 else most_tables(test, settings)),
                    settings, test$key)
  if (identical(found$orbit, 1) && !is.null(estimate)) estimate[] <- NA # there is no comparison
  c(found, list(estimate = estimate, offset = printed_offset(test, found$statistic),
                interval = if (settings$conf.int) new_interval(test, found, codes, settings)))
}

# With clusters no constant would do.
printed_offset <- function(test, observed) {
  if (is.null(test$statistic$printed) || !is.null(test$study$cluster)) return(0)
  test$statistic$printed(test) - observed
}

# Its `ends`, whether each is `open`, and the `method` in words.
new_interval <- function(test, found, codes, settings) {
  interval <- found$intervals
  ends <- c(interval$lower, interval$upper)
  warn_of_interval(test$study, ends, codes)
  has_choice <- !identical(found$orbit, 1)
  method <- if (has_choice && !is.null(codes)) {
    proportion_method(test$study, codes, interval$is_widened)
  } else {
    is_searched <- has_choice && is_users(test$statistic) && !anyNA(ends)
    c("the values that this test does not reject", if (is_searched) "as far as a search can tell",
      if (interval$is_rough) "and perhaps a little more")
  }
  list(ends = structure(ends, conf.level = settings$conf.level), open = interval$open,
       method = paste(method, collapse = ", "))
}

proportion_method <- function(study, codes, is_widened) {
  is_one <- study$design$name == "one-sample"
  is_adjusted <- has_clusters(study) || has_strata(study) || !is.null(study$partner)
  c(if (is_one) "Clopper and Pearson's, for a proportion",
    if (!is_one) "Newcombe's hybrid score method, for a difference in proportions",
    if (any(codes != 0:1)) "on the outcome's scale", if (is_adjusted) "adjusted for the design",
    if (is_widened) "widened to hold 0, which the test does not reject")
}
