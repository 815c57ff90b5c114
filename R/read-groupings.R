# Reads how a formula groups its rows, in `Error()` or `(1 | id)`, and warns of groups that look
# like the wrong ones.

is_grouping_term <- function(term) {
  called_name(term) %in% c("Error", "|", "||")
}

# Gives the draft its `cluster`. `Error()` also gives `groupings`, with a factor for each of its
# terms, and `(1 | id)` gives `is_mixed`.
with_groupings <- function(draft, terms, data, envir) {
  if (length(terms) == 0L) return(draft)
  if (length(terms) > 1L || !is.null(draft$cluster)) {
    abort_formula("groups its rows in more than one way", c(
      "Give just one of `cluster`, `(1 | subject)` and `Error()`.",
      "For units within units, write `Error(block / plot)`."
    ))
  }
  term <- terms[[1L]]
  if (called_name(term) == "Error") return(with_error_terms(draft, term, data, envir))
  if (!identical(term[[2L]], 1) || any(c("/", "+", "*") %in% all.names(term[[3L]]))) {
    abort_formula(sprintf("has `(%s)`, which is more than a random intercept", short_name(term)), c(
      "Write `(1 | subject)`, for the largest units. The test allows for any correlation within",
      "them, such as random slopes. For units within units, there is also `Error(block / plot)`."
    ))
  }
  columns <- term_columns(term[[3L]], data, envir, "formula")
  c(with_columns(draft, "cluster", columns, "formula"), is_mixed = TRUE)
}

with_error_terms <- function(draft, term, data, envir) {
  draft$error_variables <- all.vars(term)
  if (length(term) != 2L) {
    abort_formula("has an `Error()` without just one argument", "Write `Error(subject / time)`.")
  }
  columns <- term_columns(term[[2L]], data, envir, "formula")
  check_rows(columns, NROW(draft$y), "formula")
  has <- attr(stats::terms(stats::as.formula(call("~", term[[2L]]))), "factors") > 0L
  has <- has[rowSums(has) > 0L, , drop = FALSE]
  sets <- lapply(split_columns(has), function(is_in) columns[is_in])
  groupings <- lapply(sets, function(set) factor(number_labels(set, "formula")))
  names(groupings) <- vapply(sets, column_words, "")
  largest <- which.min(vapply(groupings, nlevels, 0L))
  draft <- with_columns(draft, "cluster", sets[[largest]], "formula")
  draft$labels <- c(draft$labels, lapply(columns, own_labels))
  c(draft, list(groupings = groupings))
}

# Whether rows with one value of `inner` always have one value of `outer`. Missing values pass.
lies_within <- function(inner, outer) {
  is_known <- !is.na(inner) & !is.na(outer)
  outer <- outer[is_known]
  all(outer == outer[match(inner[is_known], inner[is_known])])
}

# NULL without `Error()`, or else the units that lie between the clusters and the rows, largest
# first.
inner_groupings <- function(draft) {
  if (is.null(draft$groupings)) return(NULL)
  groupings <- lapply(draft$groupings, number_distinct)
  if (!all(vapply(groupings, lies_within, NA, draft$cluster))) {
    abort_formula("has an `Error()` whose terms do not all lie within one kind of unit",
                  "Put crossed blocks among the terms, as in `y ~ row + column + treatment`.")
  }
  counts <- vapply(groupings, max, 0L)
  is_new <- !duplicated(groupings) & counts > min(counts) & counts < NROW(draft$y)
  groupings[is_new][order(counts[is_new])]
}

# A number with two values is fitted just as a factor would be.
names_covariate <- function(draft) {
  if (is.null(draft$groupings)) return(FALSE)
  is_covariate <- vapply(draft$predictor, function(x) !is.factor(x) && length(unique(x)) > 2L, NA)
  covariates <- used_variables(draft$terms)[is_covariate]
  any(unlist(lapply(covariates, all.vars)) %in% draft$error_variables)
}

# Warnings ----------------------------------------------------------------------------------------

warn_of_clusters <- function(draft) {
  variables <- draft$values %||% Filter(length, list(treatment = draft$predictor))
  columns <- draft$columns_of_cluster
  for (outer in lapply(seq_along(columns)[-1L] - 1L, function(last) columns[seq_len(last)])) {
    units <- number_labels(outer, "cluster")
    is_given <- vapply(variables, is_given_to, NA, units) & !lies_within(units, draft$cluster)
    if (!any(is_given)) next
    name <- column_words(outer)
    return(warn(
      "cluster",
      sprintf("`%s` is the same throughout each `%s`, but `cluster` names smaller units.",
              names(variables)[is_given][[1L]], name),
      sprintf("If it was given to each `%s` as a whole, the P-value is too small: make that the %s",
              name, "`cluster`."), "cluster"
    ))
  }
  if (anyDuplicated(draft$cluster, incomparables = NA) == 0L) {
    warn("cluster", "`cluster` groups nothing: every row is a cluster of its own.",
         "Name the units that were treated or sampled, such as subjects, or leave it out.",
         "cluster")
  }
}

# Other tools read `state + year` as two-way clustering.
warn_if_crossed <- function(columns) {
  cells <- number_labels(columns, "cluster")
  is_finest <- function(column) lies_within(number_labels(list(column), "cluster"), cells)
  if (any(vapply(columns, is_finest, NA))) return()
  warn("cluster", "`cluster` adds crossed variables, which makes a cluster of each combination.",
       c("There is no two-way clustering, so name only the units that are treated or sampled.",
         sprintf("If those are the combinations, write `%s`.", column_words(columns))), "cluster")
}

# Whether a variable is constant within units, and has several of them for some value.
is_given_to <- function(variable, units) {
  if (!is.atomic(variable) || NCOL(variable) != 1L || length(variable) != length(units)) {
    return(FALSE)
  }
  # A few rows usually settle it.
  if (!lies_within(utils::head(units, 100L), utils::head(unclass(variable), 100L))) return(FALSE)
  values <- number_labels(list(as.vector(unclass(variable))), "formula")
  anyDuplicated(units) > 0L && length(unique(values[!is.na(values)])) > 1L &&
    lies_within(units, values) && !lies_within(values, units)
}

# In `y ~ g / plot`, the plots are fitted as fixed effects, and `g` is tested against their rows.
warn_of_nested_terms <- function(draft) {
  factors <- Filter(is.factor, draft$predictor)
  has <- attr(draft$terms, "factors")[is_used(draft$terms), , drop = FALSE] > 0L
  rownames(has) <- names(draft$values)
  main_effects <- rownames(has)[rowSums(has[, colSums(has) == 1L, drop = FALSE]) > 0L]
  for (outer in intersect(names(factors), main_effects)) {
    for (inner in setdiff(names(factors), outer)) {
      is_unique <- is_given_to(factors[[outer]], as.integer(factors[[inner]]))
      is_written <- is.null(draft$cluster) && all(has[outer, has[inner, ]])
      if (!is_unique && !is_written) next
      units <- if (is_unique) inner else paste0(outer, ":", inner)
      return(warn(
        "nested", sprintf("`%s` is nested in `%s`, but is fitted as a term.", inner, outer),
        c(sprintf("If it names the units that were treated or sampled, write `%s + Error(%s)`.",
                  outer, units), "If it is a treatment, the test is right as it is."), "formula"
      ))
    }
  }
}
