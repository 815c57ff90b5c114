# Puts tests of models and distances on the one plan. Here a `test` is a list of
#   class, tail  its statistic in C++, and the rule that says which values are extreme
#   y, inputs    a matrix with a column for each of the plan's outcomes, and what else C++ needs
#   stratum      of each unit: units are rearranged within these
#   alike        NULL, or a matrix whose equal rows are places that the statistic cannot tell apart
#   signs        NULL, or if signs are flipped instead, the unit of each row
# and, where its outcomes are rows of a table, their numbers as `cells`.

model_settings <- function(reps, exact, conf.level, keep, threads, future) {
  settings <- perm_settings("greater", two_sided_rules, reps, exact, conf.level, keep, threads,
                            future)
  c(settings, alpha = 1 - settings$conf.level)
}

fit_test <- function(fit, class, y, inputs, flips = FALSE) {
  rows <- nrow(fit$x)
  list(class = class, tail = "greater", y = y, inputs = inputs, alike = fit$x,
       stratum = fit$block %||% rep(1L, rows), signs = if (flips) fit$cluster %||% seq_len(rows))
}

# A list of matrices, named "contrast1", "contrast2" and so on.
numbered <- function(terms, field) {
  stats::setNames(lapply(terms, `[[`, field), paste0(field, seq_along(terms)))
}

ordering_scheme <- function(stratum, group = seq_along(stratum)) {
  list(name = "groups", unit = seq_along(stratum), group = group, stratum = stratum)
}

# Random replicates are always whole orderings, as ?perm_model_streams lays down. An enumeration
# need not order the places that are alike.
test_scheme <- function(test, settings) {
  if (!is.null(test$signs)) return(list(name = "signs", unit = test$signs))
  if (is.null(test$alike) || isFALSE(settings$exact)) return(ordering_scheme(test$stratum))
  group <- number_labels(c(list(test$stratum), split_columns(test$alike)), "formula")
  log_size <- sum(lfactorial(tabulate(test$stratum))) - sum(lfactorial(tabulate(group)))
  is_few <- isTRUE(settings$exact) || round(exp(log_size)) <= settings$reps
  if (is_few) ordering_scheme(test$stratum, group) else ordering_scheme(test$stratum)
}

test_inputs <- function(plan) {
  plan$study$inputs
}

# Returns work(plan), for a plan whose scheme is built.
with_test_plan <- function(test, settings, key, work) {
  scheme <- build_scheme(test_scheme(test, settings))
  on.exit(cpp_perm_release(scheme$handle))
  statistic <- statistic_record(test$class, designs = NULL, test$class, symbol = "", label = "",
                                estimate = no_value, inputs = test_inputs)
  plan <- new_plan(test[c("y", "inputs")], scheme, statistic, 0, test$tail, NULL)
  plan <- with_replicates(plan, key, settings)
  if (settings$keep) check_storable(plan$replicates * ncol(test$y), "`keep`")
  work(plan)
}

# The `observed` values and P-values of a plan that is not yet built. `least` is a bound on the
# least P-value that any data could give, where that may matter.
run_model_plan <- function(plan, settings) {
  with_built(plan, function(plan) {
    counts <- count_extremes(plan, settings$workers,
                             if (settings$keep) Inf else values_to_judge(plan))
    p_value <- counts$rows / (plan$replicates + 1)
    values <- rbind(plan$observed, counts$values)
    least <- if (any(p_value > settings$alpha)) least_reachable(plan, values) else 0
    c(plan_facts(plan, settings, values),
      list(p.value = p_value, extreme = counts$extreme, least = least))
  })
}

# `values` has a row for the data, and with `keep` one for each replicate.
plan_facts <- function(plan, settings, values) {
  list(
    observed = plan$observed, exact = plan$enumerate, reps = plan$replicates + plan$enumerate,
    null = if (settings$keep) values[if (plan$enumerate) TRUE else -1L, , drop = FALSE]
  )
}

# `subjects` name the tests, and `run` has their `least`, `exact` and `reps`.
warn_if_unable <- function(subjects, run, alpha) {
  level <- alpha * (1 + 1e-9)
  rows <- run$reps + !run$exact
  is_unable <- !is.na(rows) & pmax(run$least, 1 / rows) > level
  if (!any(is_unable)) return()
  is_short <- all((!run$exact & 1 / rows > level)[is_unable])
  warn(
    "power",
    sprintf("The test of %s cannot reject at level %s, however the data are arranged: %s.",
            list_some(unique(subjects[is_unable])), format(alpha),
            if (is_short) "there are too few replicates" else "too few arrangements differ"),
    if (is_short) {
      "Raise `reps`."
    } else {
      "It needs more units that can move. A large P-value here is no evidence of no effect."
    }
  )
}
