# A design is a kind of study. Its record says what is rearranged, and how users speak of it.
#   scheme      a function of the study, from the second part of this file
#   default     the name of perm_test()'s statistic
#   caller, usage  how a user's statistic is called, from R/perm-callback.R, and the same in words
#   estimate    what goes with a statistic that has no estimate of its own
#   hypotheses  a function from R/perm-hypotheses.R
#   moves       a function of the study: how much of a shift each row gets
#   takes_mu    whether every statistic has a shift
#   parameter   what the null value is called
#   title       the design's part of a test's title
#   unit        what is dropped when a value is missing
design_record <- function(name, scheme, default, caller, usage, estimate, hypotheses,
                          moves = no_value, takes_mu = !missing(moves), parameter = NULL,
                          title = name, unit = "row") {
  as.list(environment())
}

design_named <- function(name) {
  every_row <- function(study) rep(1, nrow(study$y))
  switch(name,
    "one-sample" = design_record(
      name, sign_scheme, "mean", call_on_signed, "take the data", estimate_mean, of_symmetry,
      every_row, parameter = "centre of symmetry"
    ),
    "paired" = design_record(
      name, sign_scheme, "mean", call_on_pairs, "take the differences or the two samples",
      estimate_mean, of_symmetry, every_row, parameter = "location shift", unit = "pair"
    ),
    "two-sample" = design_record(
      name, group_scheme, "mean", call_on_samples, "take the two samples, or have one argument",
      estimate_mean_difference, of_samples, first_sample, parameter = "location shift"
    ),
    "k-sample" = design_record(
      name, group_scheme, "F", call_on_predictor, "take the response and the predictor",
      estimate_group_means, of_groups
    ),
    "association" = design_record(
      name, group_scheme, "pearson", call_on_predictor, "take the response and the predictor",
      estimate_pearson, of_independence, predictor_values, takes_mu = FALSE,
      parameter = "correlation", title = NULL
    ),
    "table" = design_record(
      name, table_scheme, "chisq", call_on_table, "take the table", estimate_association, of_table
    ),
    "censored" = design_record(
      name, group_scheme, "logrank", NULL, NULL, no_value, of_survival, title = NULL
    ),
    "custom" = design_record(
      name, action_scheme, NULL, call_on_transform, "take the data", no_value, of_invariance,
      title = NULL
    ),
    abort_damaged_result()
  )
}

signed_designs <- c("one-sample", "paired")

# Schemes, for C++. Numbers start at 1, and ?perm_streams fixes their order.

number_units <- function(study) {
  if (is.null(study$cluster)) seq_len(dim(study$y)[[1L]]) else number_distinct(study$cluster)
}

sign_scheme <- function(study) {
  list(name = "signs", unit = number_units(study))
}

action_scheme <- function(study) {
  list(name = "action")
}

table_scheme <- function(study) {
  size <- dim(study$counts)
  list(name = "tables", counts = as.double(study$counts), height = size[[1L]], width = size[[2L]])
}

ordering_scheme <- function(stratum, group = seq_along(stratum)) {
  list(name = "groups", unit = seq_along(stratum), group = group, stratum = stratum)
}

# `rows` has a row of each group, by which to find its label or value.
group_scheme <- function(study) {
  unit <- number_units(study)
  groups <- cpp_perm_groups(unit, as.double(unclass(study$predictor)), stratum_numbers(study))
  if (is.null(groups)) abort_varying_treatment(study$words)
  c(list(name = "groups", unit = unit), groups)
}

abort_varying_treatment <- function(words) {
  formula <- paste(words$subject %||% "y", "~", words$predictor %||% "group")
  cluster <- words$cluster %||% "subject"
  abort("argument", "`cluster` has a cluster with more than one treatment.", c(
    sprintf("For repeated measures, make it a stratum: write `%s | %s`, or `strata = %s`.", formula,
            cluster, cluster),
    sprintf("For a model of them, use `perm_lm(%s, data, cluster = %s)`.", formula, cluster)
  ), "cluster")
}
