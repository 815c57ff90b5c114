# Reads outcomes, from a vector, a matrix, a data frame or the left side of a formula, as a list of
#   y        a matrix of doubles
#   units    for each column, what its numbers count, or ""
#   ordinal  whether any column is an ordered factor, whose numbers are only its levels' places
#   labels   the names that the input gives its rows: see R/read-order.R
# For a test of one outcome there may also be
#   categories  the levels of a factor or of strings, whose places are in `y`
#   status      for censored times, 1 at an event and 0 where a time is censored

# Only a test of `one` outcome takes categories or censored times.
read_outcomes <- function(x, argument, one = FALSE) {
  if (is.null(attributes(x)) && is.numeric(x)) { # the commonest input, in the fewest steps
    return(list(y = `dim<-`(as.double(x), c(length(x), 1L)), units = "", ordinal = FALSE))
  }
  outcomes <- if (one) read_one_outcome(x, argument) else read_measurements(x, argument)
  labels <- own_labels(x)
  if (!is.null(labels)) outcomes$labels <- stats::setNames(list(labels), argument)
  outcomes
}

read_measurements <- function(x, argument) {
  refuse_structure(x, argument)
  if (is.data.frame(x)) return(read_outcome_frame(x, argument))
  column <- read_column(x, argument)
  if (is.ordered(column)) return(as_categories(column))
  if (is_categorical(column)) {
    abort_argument(argument, "numeric", x, c(
      "If it holds groups, write `outcome ~ group`. If it is an outcome, give two categories as",
      "TRUE and FALSE, or test it on its own with `perm_test()`."
    ))
  }
  if (length(dim(column)) > 2L) {
    abort_argument(argument, "a vector, matrix or data frame", x,
                   "To flatten an array with a row for each unit, use `matrix(x, nrow(x))`.")
  }
  y <- as_numbers(column, argument, x)
  if (!is.matrix(y)) dim(y) <- c(length(y), 1L)
  list(y = y, units = rep(unit_of(column) %||% "", ncol(y)), ordinal = FALSE)
}

read_one_outcome <- function(x, argument) {
  if (inherits(x, "Surv")) return(read_censored(x, argument))
  if (is.data.frame(x) && length(x) == 1L) x <- x[[1L]]
  if (is_categorical(x) && length(dim(x)) < 2L || inherits(x, "haven_labelled")) {
    column <- read_column(x, argument)
    if (is_categorical(column)) return(as_categories(column))
  }
  check_one_outcome(read_measurements(x, argument), argument)
}

as_categories <- function(column) {
  if (!is.factor(column)) column <- text_factor(column)
  ordinal <- is.ordered(column)
  list(
    y = matrix(as.double(as.integer(column))), ordinal = ordinal, categories = levels(column),
    units = paste(levels(column), collapse = if (ordinal) " < " else ", ")
  )
}

category_factor <- function(outcomes) {
  factor(outcomes$y[, 1L], seq_along(outcomes$categories), outcomes$categories,
         ordered = outcomes$ordinal)
}

# The order of a table's rows decides its draws, so it must not depend on the locale.
text_factor <- function(x) {
  x <- mark_utf8(as.vector(x))
  distinct <- unique(x)
  factor(x, distinct[order(enc2utf8(distinct), method = "radix")])
}

read_censored <- function(x, argument) {
  if (!identical(attr(x, "type"), "right")) {
    abort("argument", sprintf("`%s` is not simply censored on the right.", argument),
          "Give `Surv(time, status)` with one kind of event, or use `survival::coxph()`.", argument)
  }
  x <- matrix(as.double(unclass(x)), ncol = 2L)
  list(y = x[, 1L, drop = FALSE], status = x[, 2L], units = "", ordinal = FALSE)
}

is_categorical <- function(column) {
  is.factor(column) || (is.character(column) && is.null(unit_of(column)))
}

is_nominal <- function(x) {
  is_categorical(x) && !is.ordered(x)
}

# These are matrices whose columns are not outcomes.
refuse_structure <- function(x, argument) {
  advice <- if (inherits(x, "Surv")) {
    c("censored times", "Test them on their own, with `perm_test(Surv(time, status) ~ group)`.")
  } else if (inherits(x, "ftable") || (is.table(x) && length(dim(x)) > 1L)) {
    c("a table of counts", "Give it to `perm_test()` on its own.")
  } else if (inherits(x, "Pair")) {
    c("a `Pair()`", "Write `Pair(x, y) ~ 1`, or give `x`, `y` and `paired = TRUE`.")
  }
  if (!is.null(advice)) {
    abort("argument", sprintf("`%s` is %s, not measurements.", argument, advice[[1L]]),
          advice[[2L]], argument)
  }
}

read_outcome_frame <- function(frame, argument) {
  columns <- .subset(frame, seq_along(frame))
  is_plain <- function(x) (is.numeric(x) || is.logical(x)) && is.null(attributes(x))
  if (all(vapply(columns, is_plain, NA))) {
    y <- as.double(unlist(columns, use.names = FALSE))
    attributes(y) <- list(dim = dim(frame), dimnames = list(NULL, names(columns)))
    return(list(y = y, units = character(ncol(y)), ordinal = FALSE))
  }
  wrong <- vapply(columns, is_nominal, NA)
  if (any(wrong)) {
    problem <- sprintf("`%s` has columns that are not numeric: %s.", argument,
                       list_some(names(columns)[wrong]))
    abort("argument", problem, "Drop them, or use one as the groups in a formula.", argument)
  }
  bind_outcomes(Map(read_measurements, columns, names(columns)), argument)
}

# cbind() would strip its arguments of their classes, so each is read on its own.
read_outcome_call <- function(expression, data, envir, one = FALSE) {
  name <- deparse1(expression)
  if (called_name(expression) != "cbind") {
    return(read_outcomes(evaluate_in(expression, data, envir, "formula"), name, one))
  }
  arguments <- as.list(expression)[-1L]
  parts <- lapply(arguments, read_outcome_call, data, envir)
  names <- names(arguments) %||% character(length(arguments))
  is_single <- vapply(parts, function(part) ncol(part$y) == 1L && is.null(colnames(part$y)), NA)
  unnamed <- !nzchar(names) & vapply(arguments, is.name, NA)
  names[unnamed] <- vapply(arguments[unnamed], as.character, "")
  bind_outcomes(stats::setNames(parts, replace(names, !is_single, "")), name)
}

# Joins outcomes side by side, as cbind() would. A single column takes its name from the list.
bind_outcomes <- function(parts, argument) {
  field <- function(name) lapply(unname(parts), `[[`, name)
  matrices <- field("y")
  heights <- vapply(matrices, nrow, 0L)
  rows <- max(heights, 0L)
  if (any(heights != rows & lengths(matrices) != 1L)) {
    abort("argument", sprintf("`%s` has outcomes of different lengths.", argument),
          "Mark what is missing with NA.", argument)
  }
  matrices[heights != rows] <- lapply(matrices[heights != rows], matrix, nrow = rows)
  name_columns <- function(y, name) {
    if (ncol(y) == 1L && nzchar(name)) return(name)
    if (!nzchar(name)) colnames(y) %||% character(ncol(y)) else paste0(name, ".", outcome_names(y))
  }
  names <- unlist(Map(name_columns, matrices, names(parts)), use.names = FALSE)
  list(y = matrix(as.double(unlist(matrices)), rows, length(names), dimnames = list(NULL, names)),
       units = unlist(field("units")), ordinal = any(unlist(field("ordinal"))),
       labels = do.call(c, field("labels")))
}

# The matrix of `outcomes`, in the units of `like`. `arguments` names the two.
in_units_of <- function(outcomes, like, arguments) {
  y <- outcomes$y
  for (j in seq_along(like$units)[outcomes$units != like$units]) {
    y[, j] <- convert_unit(y[, j], c(outcomes$units[[j]], like$units[[j]]), arguments)
  }
  y
}

check_one_outcome <- function(outcomes, argument) {
  if (ncol(outcomes$y) == 1L) return(outcomes)
  abort("argument", sprintf("`%s` has %s columns.", argument, ncol(outcomes$y)), c(
    "If they are outcomes, use `perm_multi()`. If one holds groups, write `outcome ~ group`.",
    "For counts, use `as.table()`. If its rows are blocks, use `statistic = \"friedman\"`."
  ), argument)
}

outcome_names <- function(y) {
  names <- if (is.null(colnames(y))) character(ncol(y)) else colnames(y)
  blank <- is.na(names) | !nzchar(names)
  replace(names, blank, paste0("V", which(blank), recycle0 = TRUE))
}
