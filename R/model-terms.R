# Turns a model into its table, without P-values, and the tests that will fill it in. The algebra is
# in src/algorithms/models, whose fits give each fact as a code. Here they are put into words.
#
# A test is a list of
#   cells        the rows of the table that it fills, one for each of its outcomes
#   stratum      of each row of the fit: rows are rearranged within these
#   alike        equal for rows of one stratum that the statistic cannot tell apart
#   signs        NULL, or if signs are flipped instead, the unit of each row
#   class, data  its statistic in C++, and what that is built from

# For each column, the size that sets its rounding error. Whole numbers are exact.
rounded_size <- function(x) {
  size <- colMeans(abs(x))
  unname(ifelse(colSums(x != trunc(x)) > 0 | size > max_count / nrow(x), size, 0))
}

# `choices` are the user's `terms`, `statistic` and `method`.
lm_tests <- function(model, choices) {
  fits <- cpp_linear_fits(model, rounded_size(model$x), choices)
  outcomes <- ncol(model$y)
  table <- new_term_table(rep(model$labels[choices$terms], each = outcomes))
  table$outcome <- rep(colnames(model$y), length(choices$terms))
  table[c("estimate", "conf.low", "conf.high", "p.adjusted", "sign")] <- table["p.value"]
  table$coefficient <- table$note
  tests <- list()
  for (fit in fits) {
    terms <- with_cells(fit$terms, choices$terms, outcomes)
    for (term in terms) table <- describe_lm_term(table, term, fit, model, choices$method)
    terms <- Filter(function(term) length(term$outcomes) > 0L, terms)
    # One outcome's terms share their arrangements. Many outcomes are adjusted term by term.
    is_shared <- outcomes == 1L && choices$method != "palmrt" && length(terms) > 0L
    groups <- if (is_shared) list(terms) else lapply(terms, list)
    tests <- c(tests, lapply(lapply(groups, lm_test, fit, choices$method), keep_to_pools, model))
  }
  list(table = table, tests = tests)
}

# `choices` are the user's `terms` and `by`.
distance_tests <- function(model, choices) {
  sums <- cpp_distance_fits(model, rounded_size(model$x), choices)
  table <- new_term_table(model$labels[choices$terms])
  table$ss <- table$p.value
  tests <- list()
  for (fit in sums$fits) {
    terms <- with_cells(fit$terms, choices$terms, 1L)
    for (term in terms) {
      table <- describe_term(table, term, fit, model, "freedman-lane")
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

# Tests --------------------------------------------------------------------------------------------

new_term_test <- function(fit, cells, class, data, alike = fit$alike, signs = NULL) {
  list(cells = cells, stratum = fit$block %||% rep(1L, nrow(fit$basis)), alike = alike,
       signs = signs, class = class, data = c(fit[c("basis", "residual_df")], data))
}

lm_test <- function(terms, fit, method) {
  errors <- lapply(terms, `[[`, "error")
  data <- list(
    block = fit$block, cluster = fit$cluster,
    terms = lapply(terms, function(term) list(contrast = term$contrast, weights = term$weights)),
    y = do.call(cbind, lapply(terms, `[[`, "y")),
    term = rep(seq_along(terms), lengths(errors)), error = unlist(errors),
    units = unlist(lapply(terms, function(term) term$units %||% rep(NA_real_, ncol(term$y))))
  )
  cells <- unlist(lapply(terms, function(term) term$cells[term$outcomes]))
  rows <- seq_len(nrow(fit$basis))
  if (method == "palmrt") {
    # A tie counts half, so orderings that are alike cannot stand in for the data's own.
    data <- c(data, terms[[1L]][c("covariates", "tested")])
    return(new_term_test(fit, cells, "palmrt", data, alike = rows))
  }
  new_term_test(fit, cells, "model_term", data, signs = if (method == "flip") fit$cluster %||% rows)
}

# For a pair of levels, rows move only within their `pool`: the pair, or one of the other levels.
keep_to_pools <- function(test, model) {
  pool <- model$pool
  if (is.null(pool)) return(test)
  if (length(test$stratum) < length(pool)) pool <- pool[!duplicated(model$cluster)]
  replace(test, "stratum", list(number_labels(list(test$stratum, pool), "term")))
}

distance_test <- function(terms, fit) {
  data <- c(
    fit[c("distances", "product", "fitted", "residual_squares", "error")],
    list(terms = lapply(terms, `[`, c("contrast", "squares")),
         group = if (fit$sums_by_groups) fit$alike)
  )
  class <- if (fit$sums_by_groups) "permanova_groups" else "permanova"
  new_term_test(fit, vapply(terms, `[[`, 0L, "cells"), class, data)
}

# The table, which is a list of columns while it is being filled in --------------------------------

new_term_table <- function(labels) {
  blank <- function(value) rep(value, length(labels))
  list(
    term = labels, df = blank(NA_integer_), df.residual = blank(NA_integer_),
    statistic = blank(NA_real_), p.value = blank(NA_real_), test = blank(NA_character_),
    validity = blank(NA_character_), rearranged = blank(NA_character_), exact = blank(NA),
    reps = blank(NA_real_), note = blank(NA_character_), is_blurred = blank(FALSE)
  )
}

describe_term <- function(table, term, fit, model, method) {
  cells <- term$cells
  table$df[cells] <- term$df
  table$df.residual[cells] <- as.integer(fit$residual_df)
  if (!is_testable(term)) return(add_obstacle(table, cells, obstacle_words(term, fit)))
  table$test[cells] <- "F"
  table$validity[cells] <- term$validity
  table$rearranged[cells] <- rearranged_in(fit, model, method)
  Reduce(function(table, note) add_note(table, cells, note), term_notes(term, fit, model), table)
}

describe_lm_term <- function(table, term, fit, model, method) {
  table <- describe_term(table, term, fit, model, method)
  if (!is_testable(term)) return(table)
  cells <- term$cells
  is_robust <- !is.null(term$weights)
  if (is_robust) table$test[cells] <- if (is.null(term$estimates)) "Wald F" else "t"
  if (!is.null(term$estimates)) {
    table$coefficient[cells] <- colnames(model$x)[model$assign == term$number]
    table$estimate[cells[term$outcomes]] <- term$estimates[term$outcomes]
    if (is_robust) table$sign[cells] <- ifelse(term$estimates < 0, -1, 1)
  }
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
  for (column in c("test", "validity", "rearranged")) table[[column]][cells] <- NA
  table
}

# Words --------------------------------------------------------------------------------------------

obstacle_words <- function(term, fit) {
  is_between <- fit$level == "between"
  switch(
    term$obstacle,
    constant = "it does not vary",
    constant_in_blocks = "it does not vary within any stratum",
    aliased = sprintf("it is aliased, since the %s hold all that it says",
                      if (is_between) "clusters' means of the other terms" else "other terms"),
    no_residuals = sprintf("the model fits every %s exactly, and leaves no residuals",
                           if (is_between) "cluster's mean" else "row"),
    no_intercept = "without it the model has no intercept; add one, or use `method = \"flip\"`",
    negative_residuals = paste("the residual sum of squares is negative, since the distances are",
                               "far from Euclidean; try their square roots"),
    units_alike = "the units do not differ, once the rest of the model is taken out"
  )
}

term_notes <- function(term, fit, model) {
  columns <- sum(model$assign == term$number)
  unit <- if (fit$level == "rows") "row" else "cluster"
  fault <- switch(term$robust_fault %||% "none",
                  one_unit = sprintf("part of it rests on a single %s", unit),
                  too_few_units = sprintf("it has too few %ss for its degrees of freedom", unit))
  c(
    if (term$df < columns) {
      sprintf("%s of its %s columns can be told apart from the rest of the model%s",
              term$df, columns, if (fit$level == "within") " within clusters" else "")
    },
    if (!is.null(fit$adjusted_for)) {
      paste("adjusted for", list_some(model$labels[fit$adjusted_for]),
            "as estimated within clusters, since between them the two are aliased")
    },
    if (!is.null(fault)) paste("tested by F, since a robust variance cannot be found:", fault)
  )
}

# What moves.
rearranged_in <- function(fit, model, method) {
  cluster <- model$words$cluster
  if (method == "flip") {
    return(switch(fit$level, rows = "signs of rows", within = paste("signs of each whole", cluster),
                  between = sprintf("signs of the means, between %s", cluster)))
  }
  if (fit$level == "within") return(paste("rows within", cluster))
  units <- if (fit$level == "rows") "rows" else paste("means between", cluster)
  if (any(model$stratum > 1L)) paste(units, "within", model$words$stratum) else units
}
