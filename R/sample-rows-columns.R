# Finds the columns that the `strata`, `cluster` and `pps` of sample_rows() stand for.

# The columns that an argument stands for, given its unforced `value` and its `expression`. Unlike
# the tests, this looks in `data` last, so that a call with the caller's own vector keeps its draws.
frame_columns <- function(value, expression, data, envir, argument) {
  spec <- tryCatch(value, error = identity)
  if (means_bare_columns(spec, expression, data, envir)) {
    if (argument == "pps") return(size_column(expression, data, envir))
    return(given_columns(expression, data, envir, argument))
  }
  if (inherits(spec, "error")) abort_unreadable(argument, spec)
  if (is.null(spec)) return(NULL)
  warn_of_hidden_column(expression, data, envir, argument)
  specified_columns(spec, data, argument)
}

specified_columns <- function(spec, data, argument) {
  if (argument == "pps" && inherits(spec, "formula") && length(spec) == 2L) {
    return(size_column(spec[[2L]], data, environment(spec)))
  }
  design_columns(spec, data, argument)
}

# `spec` is what `expression` gave outside `data`. For a column called `class`, that is a function.
means_bare_columns <- function(spec, expression, data, envir) {
  if (!is.function(spec) && !inherits(spec, "error")) return(FALSE)
  # A name that exists and yet fails is a wrapper's argument, whose own value is at fault.
  is_passed_on <- !is.function(spec) && is.name(expression) &&
    exists(as.character(expression), envir)
  !is_passed_on && any(all.vars(expression) %in% names(data))
}

warn_of_hidden_column <- function(expression, data, envir, argument) {
  # In other calls, such as `d$region`, a name may be no variable.
  if (!all(all.names(expression) %in% c(all.vars(expression), formula_operators))) return()
  for (name in intersect(all.vars(expression), names(data))) {
    own <- tryCatch(get0(name, envir), error = function(error) NULL) # a missing argument
    if (is.null(own) || !is.atomic(own) || names_columns(own, data)) next
    column <- .subset2(data, name)
    if (identical(own, column) || identical(label_words(own), label_words(column))) next
    warn(
      "masked",
      sprintf("`%s` uses your variable `%s`, which differs from that column of `data`.", argument,
              name),
      sprintf("For the column, write `%s = ~%s`. Otherwise rename the variable.", argument,
              short_name(expression)),
      argument
    )
  }
}

abort_unreadable <- function(argument, error) {
  abort(
    "argument", sprintf("`%s` cannot be read: %s.", argument, conditionMessage(error)),
    sprintf("Check its spelling. To name a column, write `%s = ~column`.", argument), argument
  )
}

# This is plain arithmetic: under the rules of model formulas, ~ amount^2 and ~ amount + 1 would
# both be just the amount. Whole numbers are first made doubles, or bit64 would cut 0.99 to 0 before
# it multiplies, and R's own integers would overflow.
size_column <- function(expression, data, envir) {
  variables <- lapply(stats::setNames(nm = all.vars(expression)), function(name) {
    if (name %in% names(data)) return(widen_integers(.subset2(data, name)))
    # evaluate_in() reports a variable that cannot be had.
    widen_integers(tryCatch(get0(name, envir), error = function(error) NULL))
  })
  list(evaluate_in(expression, Filter(Negate(is.null), variables), envir, "pps"))
}

widen_integers <- function(x, is_part = FALSE) {
  if (inherits(x, "integer64")) {
    load_methods(x, "pps")
    # A list may hold long identifiers that the formula does not use.
    numbers <- if (is_part) suppressWarnings(as.double(x)) else read_numbers(x, "pps")
    return(stats::setNames(bare(numbers, x), names(x)))
  }
  if (is.data.frame(x) || is.vector(x, "list")) {
    for (i in which(vapply(x, inherits, NA, "integer64"))) x[[i]] <- widen_integers(x[[i]], TRUE)
  } else if (is.integer(x) && !is.object(x)) {
    storage.mode(x) <- "double"
  }
  x
}

frame_strata <- function(data, strata) {
  if (!inherits(data, "grouped_df")) return(strata)
  groups <- setdiff(names(attr(data, "groups")), ".rows")
  if (!is.null(strata) && !setequal(names(strata), groups)) {
    abort(
      "argument",
      sprintf("`strata` is given, but `data` is already grouped by %s.", toString(groups)),
      "Use `dplyr::ungroup()` first, or leave `strata` out.", "strata"
    )
  }
  strata %||% .subset(data, groups)
}
