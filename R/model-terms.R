# Turns a model into its table, without P-values, and the tests that will fill it in. The algebra is
# in src/algorithms/models, whose fits give each fact as a code. Here they are put into words.
#
# A test is a list of
#   cells        the rows of the table that it fills, one for each of its outcomes
#   stratum      of each row of the fit: rows are rearranged within these
#   alike        equal for rows of one stratum that the statistic cannot tell apart
#   signs        NULL, or if signs are flipped instead, the unit of each row
#   tail         which values are extreme
#   class, data  its statistic in C++, and what that is built from

# For each column, the size that sets its rounding error. Whole numbers are exact.
rounded_size <- function(x) {
  size <- colMeans(abs(x))
  unname(ifelse(colSums(x != trunc(x)) > 0 | size > max_count / nrow(x), size, 0))
}

# `choices` are the user's `terms` and `tail`, and any `statistic` and `method`, which may be for
# all the terms or for each.
lm_tests <- function(model, choices) {
  fits <- cpp_linear_fits(model, rounded_size(model$x), choices)
  outcomes <- ncol(model$y)
  table <- new_term_table(rep(model$labels[choices$terms], each = outcomes))
  table$outcome <- rep(colnames(model$y), length(choices$terms))
  table[c("estimate", "conf.low", "conf.high", "p.adjusted")] <- table["p.value"]
  table$coefficient <- table$note
  table$pools_levels <- table$is_blurred
  table$hopeful <- table$wary <- matrix(NA_real_, length(table$term), 2L)
  tests <- list()
  for (fit in fits) {
    terms <- with_cells(fit$terms, choices$terms, outcomes)
    for (term in terms) table <- describe_lm_term(table, term, fit, model, choices$tail)
    terms <- Filter(function(term) length(term$outcomes) > 0L, terms)
    # One outcome's terms share their arrangements, if they can.
    # Many outcomes are adjusted term by term.
    kinds <- vapply(terms, function(term) {
      is_alone <- outcomes > 1L || term$method == "palmrt"
      paste(term$method, tail_of(term, choices$tail), if (is_alone) term$number)
    }, "")
    groups <- unname(split(terms, number_distinct(kinds)))
    tests <- c(tests, lapply(lapply(groups, lm_test, fit, choices$tail), keep_to_pools, model))
  }
  list(table = table, tests = tests)
}

# `choices` are the user's `terms` and `by`, and any `method`.
distance_tests <- function(model, choices) {
  sums <- cpp_distance_fits(model, rounded_size(model$x), choices)
  table <- new_term_table(model$labels[choices$terms])
  table$ss <- table$p.value
  tests <- list()
  for (fit in sums$fits) {
    terms <- with_cells(fit$terms, choices$terms, 1L)
    for (term in terms) {
      table <- describe_term(table, term, fit, model)
      # A centroid stands for the rows of an average cluster.
      if (term$df > 0L) table$ss[[term$cells]] <- term$squares * nrow(model$x) / nrow(fit$basis)
    }
    terms <- Filter(is_testable, terms)
    if (length(terms) > 0L) tests <- c(tests, list(distance_test(terms, fit)))
  }
  table$r2 <- table$ss / sums$total
  table$ss <- table$ss * model$distances$scale^2
  list(table = table, tests = tests, total = sums$total * model$distances$scale^2)
}

# Gives each term its rows of the table.
with_cells <- function(terms, tested, outcomes) {
  lapply(terms, function(term) {
    term$cells <- (match(term$number, tested) - 1L) * outcomes + seq_len(outcomes)
    term
  })
}

is_testable <- function(term) {
  term$obstacle == "none"
}

# Only a term with a coefficient has a direction.
tail_of <- function(term, tail) {
  if (is.null(term$estimates) || is.null(tail)) "absolute" else tail
}

# Tests --------------------------------------------------------------------------------------------

new_term_test <- function(fit, method, cells, tail, class, data, alike = fit$alike) {
  list(cells = cells, stratum = fit$block %||% rep(1L, nrow(fit$basis)), alike = alike,
       signs = if (uses_signs(method)) fit$cluster %||% seq_len(nrow(fit$basis)), tail = tail,
       class = class, data = c(fit[c("basis", "residual_df")], data))
}

uses_signs <- function(method) {
  method %in% c("flip", "mixed")
}

lm_test <- function(terms, fit, tail) {
  method <- terms[[1L]]$method
  errors <- lapply(terms, `[[`, "error")
  data <- list(
    block = fit$block, cluster = fit$cluster,
    terms = lapply(terms, function(term) {
      list(contrast = term$contrast, weights = term$weights, is_trace = test_of(term) == "trace")
    }),
    y = do.call(cbind, lapply(terms, `[[`, "y")),
    term = rep(seq_along(terms), lengths(errors)), error = unlist(errors),
    units = unlist(lapply(terms, function(term) term$units %||% rep(NA_real_, ncol(term$y))))
  )
  cells <- unlist(lapply(terms, function(term) term$cells[term$outcomes]))
  if (method == "palmrt") {
    # A tie counts half, so orderings that are alike cannot stand in for the data's own.
    data <- c(data, terms[[1L]][c("covariates", "tested")])
    rows <- seq_len(nrow(fit$basis))
    return(new_term_test(fit, method, cells, "half_ties", "palmrt", data, alike = rows))
  }
  new_term_test(fit, method, cells, tail_of(terms[[1L]], tail), "model_term", data)
}

# For a pair of levels, rows move only within their `pool`: the pair, or one of the other levels.
keep_to_pools <- function(test, model) {
  pool <- model$pool
  if (is.null(pool)) return(test)
  # The fit's rows may be the means of some units.
  groupings <- c(list(seq_along(pool), model$cluster), model$inner)
  is_fitted <- function(unit) max(unit, 0L) == length(test$stratum) && lies_within(unit, pool + 1L)
  unit <- Find(is_fitted, groupings)
  if (is.null(unit)) return(test)
  pool <- pool[!duplicated(unit)]
  replace(test, "stratum", list(number_labels(list(test$stratum, pool), "term")))
}

distance_test <- function(terms, fit) {
  data <- c(
    fit[c("distances", "product", "fitted", "residual_squares", "error")],
    list(terms = lapply(terms, `[`, c("contrast", "squares")),
         group = if (fit$sums_by_groups) fit$alike)
  )
  class <- if (fit$sums_by_groups) "permanova_groups" else "permanova"
  cells <- vapply(terms, `[[`, 0L, "cells")
  new_term_test(fit, terms[[1L]]$method, cells, "greater", class, data)
}

# The table, which is a list of columns while it is being filled in --------------------------------

new_term_table <- function(labels) {
  blank <- function(value) rep(value, length(labels))
  list(
    term = labels, df = blank(NA_integer_), df.residual = blank(NA_integer_),
    statistic = blank(NA_real_), p.value = blank(NA_real_), test = blank(NA_character_),
    validity = blank(NA_character_), rearranged = blank(NA_character_), exact = blank(NA),
    reps = blank(NA_real_), note = blank(NA_character_), is_blurred = blank(FALSE),
    method = blank(NA_character_), units = blank(NA_integer_), how = blank(NA_character_),
    doubt = blank("none"), doubled = blank(1), chosen = list()
  )
}

describe_term <- function(table, term, fit, model) {
  cells <- term$cells
  table$df[cells] <- term$df
  table$df.residual[cells] <- as.integer(fit$residual_df)
  table$doubt[cells] <- term$doubt
  for (choice in c("statistic", "method")) table$chosen[[choice]][cells] <- term[[choice]]
  if (!is_testable(term)) return(add_obstacle(table, cells, obstacle_words(term, fit)))
  if (term$doubt %in% c("none", "few_units") && loses_to_means(fit, model)) {
    table$doubt[cells] <- "lost_to_means"
  }
  if (pools_slopes(term, fit, model)) table$doubt[cells] <- "random_slopes"
  facts <- c(list(test = test_of(term), validity = term$validity, method = term$method,
                  units = as.integer(term$independent)), method_words(term$method, fit, model))
  for (column in names(facts)) table[[column]][cells] <- facts[[column]]
  Reduce(function(table, note) add_note(table, cells, note), term_notes(term, fit, model), table)
}

test_of <- function(term) {
  if (is.null(term$weights)) return("F")
  if (!is.null(term$estimates)) return("t")
  if (term$statistic == "trace") "trace" else "Wald F"
}

describe_lm_term <- function(table, term, fit, model, tail) {
  table <- describe_term(table, term, fit, model)
  if (!is_testable(term)) return(table)
  cells <- term$cells
  if (!is.null(term$estimates)) {
    table$coefficient[cells] <- colnames(model$x)[model$assign == term$number]
    table$estimate[cells[term$outcomes]] <- term$estimates[term$outcomes]
  } else if (is_among(tail, c("less", "greater"))) {
    table <- add_note(table, cells, "it has no single coefficient, so is tested in any direction")
  }
  for (reference in c("hopeful", "wary")) {
    table[[reference]][cells[[1L]], ] <- term[[reference]] %||% NA
  }
  table$pools_levels[cells] <- term$pools_levels
  table$is_blurred[cells] <- term$states == "blurred"
  table <- add_note(table, cells[term$states == "blurred"], paste(
    "its P-value may be too large, since the residuals are in the last digits of the data;",
    "subtract any large constant first"
  ))
  table <- add_obstacle(table, cells[term$states == "missing"], "the outcome is wholly missing")
  add_obstacle(table, cells[term$states == "constant"],
               "the outcome does not vary, once the rest of the model is taken out")
}

add_note <- function(table, cells, note) {
  before <- table$note[cells]
  table$note[cells] <- ifelse(is.na(before), note, paste(before, note, sep = "; "))
  table
}

add_obstacle <- function(table, cells, obstacle) {
  table$note[cells] <- paste("cannot be tested:", obstacle)
  for (column in c("test", "validity", "rearranged", "method", "units", "how")) {
    table[[column]][cells] <- NA
  }
  table
}

# Words --------------------------------------------------------------------------------------------

obstacle_words <- function(term, fit) {
  is_between <- fit$unit_grouping > 0
  switch(
    term$obstacle,
    constant = "it does not vary",
    constant_in_blocks = "it does not vary within any stratum",
    aliased = sprintf("it is aliased, since the %s hold all that it says",
                      if (is_between) "clusters' means of the other terms" else "other terms"),
    no_residuals = sprintf("the model fits every %s exactly, and leaves no residuals",
                           if (is_between) "cluster's mean" else "row"),
    no_intercept = "without it the model has no intercept; add one, or use `method = \"flip\"`",
    crossed = "shuffling would mix its errors with those of other terms; use `method = \"flip\"`",
    negative_residuals = paste("the residual sum of squares is negative, since the distances are",
                               "far from Euclidean; try their square roots"),
    units_alike = "the units do not differ, once the rest of the model is taken out"
  )
}

term_notes <- function(term, fit, model) {
  columns <- sum(model$assign == term$number)
  unit <- if (fit$unit_grouping + fit$cluster_grouping == 0) "row" else "cluster"
  fault <- switch(term$robust_fault %||% "none",
                  one_unit = sprintf("part of it rests on a single %s", unit),
                  too_few_units = sprintf("it has too few %ss for its degrees of freedom", unit))
  c(
    if (term$df < columns) {
      sprintf("%s of its %s columns can be told apart from the rest of the model%s",
              term$df, columns, if (is_within(term$method, fit)) " within clusters" else "")
    },
    if (!is.null(fit$adjusted_for)) {
      sprintf("adjusted for %s as estimated within each %s, since too little is known between them",
              list_some(model$labels[fit$adjusted_for]), grouping_names(model)[fit$unit_grouping])
    },
    if (!is.null(fault)) paste("tested by F, since a robust variance cannot be found:", fault)
  )
}

grouping_names <- function(model) {
  c(model$words$cluster, names(model$inner))
}

is_within <- function(method, fit) {
  fit$cluster_grouping > 0 && method != "mixed"
}

# What moves, in short as `rearranged`, and in full as `how`. A fit that has no units but its rows,
# or no clusters, has no name for them, and sprintf() then gives no words.
method_words <- function(method, fit, model) {
  unit <- grouping_names(model)[fit$unit_grouping]
  cluster <- grouping_names(model)[fit$cluster_grouping]
  if (uses_signs(method)) {
    short <- c(sprintf("signs of each whole %s", cluster),
               sprintf("signs of the means, between %s", unit), "signs of rows")[[1L]]
    step <- c("flipped the signs of the residuals", sprintf("of one whole %s at a time", cluster))
  } else {
    block <- utils::head(c(cluster, if (has_strata(model)) model$words$stratum), 1L)
    short <- c(c(sprintf("means between %s", unit), "rows")[[1L]], sprintf("within %s", block))
    step <- c("shuffled the", if (method == "palmrt") "predictors" else "residuals",
              sprintf("within each %s", block))
  }
  first <- c(if (method == "mixed") "fitted a mixed model, and",
             sprintf("took the mean of each %s, and", unit))
  list(rearranged = paste(short, collapse = " "), how = paste(c(first, step), collapse = " "))
}
