# Makes the results of all the tests. Their fields are facts, which R/result-print.R puts into
# words.

# For each class, the version of its layout. One is raised only if a stored result must be read
# differently: see R/result-replay.R.
result_formats <- c(fairdraw_test = 2L, fairdraw_multi = 2L, fairdraw_mantel = 1L,
                    fairdraw_model = 1L, fairdraw_pairs = 1L, fairdraw_boot = 1L)

# The state of a generator whose child key is the test's.
seed_of <- function(key) {
  new_state("bytes", key)
}

# An exact result owes nothing to the key, unless a user's statistic draws from it.
seed_of_test <- function(test, found) {
  if (!found$exact || is_users(test$statistic)) seed_of(test$key)
}

p_interval <- function(found, settings) {
  `attr<-`(found$p.ends, "conf.level", settings$conf.level)
}

new_test_result <- function(test, found, settings) {
  study <- test$study
  is_centred <- !is.null(test$statistic$printed) && !is.null(study$cluster)
  symbol <- if (is_centred) "centred rank sum" else test$statistic$symbol
  stopping <- if (!found$exact) settings$stopping
  noun <- c(if (!is.null(stopping)) "sequential", "permutation test")
  result <- list(
    statistic = stats::setNames(found$statistic + found$offset, symbol),
    p.value = found$global, p.conf.int = p_interval(found, settings),
    conf.int = found$interval$ends, estimate = found$estimate, null.value = null_value(test),
    alternative = test$alternative, method = test_title(test, found$exact, noun),
    data.name = study$name, exact = found$exact, reps = found$reps, orbit = found$orbit,
    dropped = study$dropped,
    # Present even when NULL, or `$null` would match `null.value`.
    null = if (settings$keep) as.vector(found$null) + found$offset, null.prob = found$probabilities,
    seed = seed_of_test(test, found), replay = new_recipe(test),
    format = result_formats[["fairdraw_test"]], hypotheses = hypotheses_of(test),
    notes = result_notes(test), interval = found$interval[c("method", "open")], stopping = stopping,
    decided = if (!is.null(settings$stopping)) found$decided
  )
  `class<-`(result, c("fairdraw_test", "htest"))
}

# `status` says which outcomes were "usable", and so have findings.
new_multi_result <- function(test, found, status, combine, settings) {
  study <- test$study
  usable <- status == "usable"
  by_outcome <- function(values, if_constant) {
    all <- ifelse(status == "constant", if_constant, NA_real_)
    if (any(usable)) replace(all, usable, values) else all
  }
  table <- data.frame(
    outcome = outcome_names(study$y), statistic = by_outcome(found$statistic, NA_real_),
    p.value = by_outcome(found$p.value, 1), p.adjusted = by_outcome(found$p.adjusted, 1)
  )
  names <- list(NULL, table$outcome)
  null <- if (settings$keep) matrix(NA_real_, found$reps, nrow(table), dimnames = names)
  if (settings$keep && any(usable)) null[, usable] <- found$null
  alternative <- unique(test$alternative)
  result <- list(
    table = table, p.value = found$global, p.conf.int = p_interval(found, settings),
    adjust = settings$adjust, combine = combine, combined = found$combined,
    alternative = if (length(alternative) == 1L) alternative else test$alternative,
    method = test_title(test, found$exact, "permutation tests"), data.name = study$name,
    groups = if (nlevels(study$predictor) == 2L) levels(study$predictor), exact = found$exact,
    reps = found$reps, orbit = found$orbit, dropped = study$dropped, null = null,
    seed = seed_of_test(test, found), format = result_formats[["fairdraw_multi"]],
    hypotheses = outcome_hypotheses(test),
    notes = if (!is_users(test$statistic)) test$statistic$note,
    alpha = settings$alpha, n = nrow(study$y)
  )
  structure(result, class = "fairdraw_multi")
}

new_mantel_result <- function(recipe, found, name, dropped, settings, key) {
  words <- switch(recipe$statistic,
    pearson = c("r", "Mantel test (Pearson)"), spearman = c("rho", "Mantel test (Spearman)"),
    dcor = c("dCor", "test of distance correlation")
  )
  statistic <- stats::setNames(found$statistic, words[[1L]])
  sign <- switch(recipe$alternative, greater = "positively ", less = "negatively ")
  hypotheses <- c(
    null = paste0("the two are independent, and the units are exchangeable",
                  if (has_strata(recipe)) " within strata"),
    alternative = paste0("their distances are ", sign, "correlated")
  )
  if (recipe$statistic == "dcor") hypotheses[["alternative"]] <- "they are dependent"
  result <- list(
    statistic = statistic, p.value = found$global, p.conf.int = p_interval(found, settings),
    estimate = statistic, alternative = recipe$alternative,
    method = title_of(recipe, found$exact, words[[2L]]), data.name = name, exact = found$exact,
    reps = found$reps, orbit = found$orbit, dropped = dropped, null = as.vector(found$null),
    seed = if (!found$exact) seed_of(key), replay = c(recipe, settings[stored_settings]),
    format = result_formats[["fairdraw_mantel"]], hypotheses = hypotheses
  )
  structure(result, class = c("fairdraw_mantel", "htest"))
}

# Facts that every result has, whichever release made it -------------------------------------------

confidence_of <- function(x) {
  attr(x$p.conf.int, "conf.level") %||% x$replay$conf.level %||% x[["conf.level"]]
}

# The level at which it counts rejections.
level_of <- function(x) {
  x[["alpha"]] %||% x$stopping$alpha %||% (1 - confidence_of(x))
}

# NULL, or what a sequential test found: "reject", "do not reject" or "undecided".
decision_of <- function(x) {
  if (is.null(x$stopping)) return(NULL)
  if (isFALSE(x$decided)) return("undecided")
  if (rejects(x$p.value, level_of(x))) "reject" else "do not reject"
}

# The first `n` rows of a table of outcomes, strongest first.
top_outcomes <- function(table, n) {
  if (!identical(n, Inf)) check_count(n, min = 1)
  strongest <- order(table$p.adjusted, table$p.value, -abs(table$statistic))
  table[utils::head(strongest, min(n, nrow(table))), , drop = FALSE]
}
