# Runs the tests of a model, from R/model-terms.R, and fills in its table.

# Each gives the `table`, with `keep` the `null` values of each of its rows, and the findings of the
# tests that were `unable` to reject, by term.

run_lm <- function(model, choices, settings, key) {
  is_palmrt <- identical(choices$method, "palmrt")
  settings$adjust <- if (!is_palmrt) lm_adjustment(model, choices, settings$adjust)
  if (settings$conf.int) settings$interval <- list()
  run <- run_terms(lm_tests(model, choices), "model", settings, key)
  if (ncol(model$y) == 1L) run$table$doubt <- with_close_calls(run, choices, settings$alpha)
  # C++ gives F or the square of t, with the sign of any coefficient.
  is_t <- run$table$test %in% "t"
  signed_root <- function(values) sign(values) * sqrt(abs(values))
  run$table$statistic <- ifelse(is_t, signed_root(run$table$statistic), abs(run$table$statistic))
  if (settings$keep) {
    run$null[is_t] <- lapply(run$null[is_t], signed_root)
    is_size <- lengths(run$null) > 0L & !is_palmrt & (choices$tail %||% "absolute") == "absolute"
    run$null[is_size] <- lapply(run$null[is_size], abs)
  }
  run
}

# `adjust` is the user's, or NULL.
lm_adjustment <- function(model, choices, adjust = NULL) {
  fixed <- ncol(model$y) == 1L || identical(choices$method, "palmrt")
  if (fixed && !is.null(adjust)) {
    abort("argument", "`adjust` needs several outcomes, and a method other than PALMRT.",
          "Leave it out. To compare the levels of a factor, use `perm_pairs()`.", "adjust")
  }
  if (fixed) return(if (ncol(model$y) > 1L) "holm")
  choose_adjustment(adjust %||% adjustments, choices$tail)
}

run_distances <- function(model, choices, settings, key) {
  prepared <- distance_tests(model, choices)
  c(run_terms(prepared, "distances", settings, key), prepared["total"])
}

run_terms <- function(prepared, family, settings, key) {
  table <- prepared$table
  null <- if (settings$keep) vector("list", length(table$term))
  unable <- signals <- list()
  for (test in prepared$tests) {
    settings$neighbourhood <- term_neighbourhood(settings$signal, table, test)
    found <- run_term_test(test, family, settings, key)
    if (!is.null(settings$signal)) {
      signals <- c(signals, list(signal_run(found, test$cells, settings)))
    }
    figures <- c(found[c("statistic", "p.value", "p.adjusted", "exact", "reps", "doubled")],
                 conf.low = list(found$intervals$lower), conf.high = list(found$intervals$upper))
    for (column in names(Filter(length, figures))) table[[column]][test$cells] <- figures[[column]]
    if (settings$keep) null[test$cells] <- split_columns(found$null)
    # Data that are blurred by rounding have a note of their own.
    for (term in unique(table$term[test$cells][!table$is_blurred[test$cells]])) {
      of_term <- replace(found, "least", min(found$least[table$term[test$cells] == term]))
      if (!is_able(of_term, settings$alpha)) unable[[term]] <- of_term
    }
  }
  list(table = table, null = null, unable = unable, signals = signals)
}

run_term_test <- function(test, family, settings, key) {
  plan <- function(class, tail) {
    new_plan(family, term_scheme(test, settings), rep(tail, length(test$cells)),
             c(test$data, class = class))
  }
  if (test$class != "palmrt") return(run_model_plan(plan(test$class, test$tail), settings, key))
  # PALMRT compares pairs of fits, so it has no statistic of its own, and no maximum to adjust by.
  found <- run_model_plan(plan("palmrt", test$tail), settings, key)
  replace(found, c("statistic", "p.adjusted"),
          list(cpp_perm_observed(plan("model_term", "greater")),
               stats::p.adjust(found$p.value, "holm")))
}

# No P-value can be less than the share of the data among the replicates.
run_model_plan <- function(plan, settings, key) {
  with_floor(run_plan(plan, settings, key))
}

with_floor <- function(found) {
  replace(found, "least", list(pmax(found$least, if (found$exact) 0 else 1 / (found$reps + 1))))
}

# Random replicates are always whole orderings, as ?perm_model_streams lays down. An enumeration
# need not order the places that are alike.
term_scheme <- function(test, settings) {
  if (!is.null(test$signs)) return(list(name = "signs", unit = test$signs))
  group <- number_labels(test[c("stratum", "alike")], "formula")
  log_size <- sum(lfactorial(tabulate(test$stratum))) - sum(lfactorial(tabulate(group)))
  is_few <- settings$exact %||% (round(exp(log_size)) <= settings$reps)
  if (is_few) ordering_scheme(test$stratum, group) else ordering_scheme(test$stratum)
}

adjusted_for <- function(model, by) {
  others <- if (length(model$labels) == 1L) {
    NULL
  } else if (by == "terms") {
    "the terms before it"
  } else if (sum(model$contains) > length(model$labels)) {
    "the terms that do not contain it"
  } else {
    "the other terms"
  }
  given <- c(others, if (has_strata(model)) model$words$stratum)
  if (length(given) > 0L) paste(", given", paste(given, collapse = " and "))
}

# `columns` are the table's figures, and `...` the fields that only one kind of model has.
new_model_result <- function(class, run, columns, model, choices, settings, key, ...) {
  warn_of_run(run, model, settings$alpha)
  table <- run$table
  # A stored result keeps what was chosen for it, whatever the defaults become.
  chosen <- lapply(table$chosen, function(of_rows) of_rows[!duplicated(table$term)])
  choices[names(chosen)] <- lapply(chosen, function(x) if (all(x == x[[1L]])) x[[1L]] else x)
  columns <- c(columns, "df.residual", "test", "validity", "rearranged", "exact", "reps", "note",
               "method", "units", "how")
  is_exact <- all(table$exact, na.rm = TRUE)
  names <- if ("outcome" %in% columns) paste(table$term, table$outcome, sep = ", ") else table$term
  result <- list(
    table = list2DF(table[columns]), ...,
    data.name = paste(c(model$name, if (has_clusters(model)) model$words$cluster),
                      collapse = ", in clusters of "),
    exact = is_exact, reps = max(table$reps, 0, na.rm = TRUE), n = nrow(model$x),
    dropped = model$dropped, null = if (settings$keep) stats::setNames(run$null, names),
    seed = if (!is_exact) seed_of(key),
    replay = c(list(model = model, choices = choices), settings[stored_settings]),
    format = result_formats[["fairdraw_model"]], alpha = settings$alpha
  )
  structure(result, class = c(class, "fairdraw_model"))
}
