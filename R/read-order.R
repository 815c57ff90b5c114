# Inputs are matched by position. If two of them name their units, the names must bear that out.

# Numbers that a data frame keeps from before it was sorted or cut name nothing.
own_labels <- function(x) {
  if (!is.data.frame(x)) return(if (is.matrix(x)) rownames(x) else names(x))
  if (is.character(attr(x, "row.names"))) rownames(x)
}

# Calls whose result is in the order of their arguments.
order_keepers <- c(
  formula_operators, "~", "|", "I", "cbind", "Pair", "Surv", "strata", "offset", "interaction",
  "factor", "as.factor", "ordered", "relevel", "as.numeric", "as.character", "log", "sqrt", "scale",
  "rank", "poly", "==", "!=", "<", ">", "<=", ">="
)

# The data frames from which an expression takes whole columns, as `frame$column` does.
source_frames <- function(expression, envir) {
  if (!is.call(expression)) return(NULL)
  parts <- as.list(unclass(expression))[-1L]
  if (called_name(expression) %in% order_keepers) {
    return(do.call(c, lapply(unname(parts), source_frames, envir)))
  }
  takes_column <- is_call_to(expression, c("$", "[[")) ||
    (is_call_to(expression, "[") && identical(as.character(parts[2L]), ""))
  if (!takes_column || !is.name(parts[[1L]])) return(NULL)
  frame <- tryCatch(get0(as.character(parts[[1L]]), envir), error = no_value)
  if (is.data.frame(frame)) stats::setNames(list(frame), as.character(parts[[1L]]))
}

written_frames <- function(given) {
  do.call(c, lapply(unname(given), function(one) {
    source_frames(one$expression, one$envir %||% emptyenv())
  }))
}

# `inputs` is a named list of labels and of data frames.
check_order <- function(inputs, rows) {
  inputs <- inputs[vapply(inputs, NROW, 0) == rows]
  if (length(inputs) < 2L || rows == 0L) return()
  inputs <- inputs[!duplicated(names(inputs))]
  for (name in names(inputs)) {
    is_frame <- is.data.frame(inputs[[name]])
    labels <- mark_utf8(if (is_frame) own_labels(inputs[[name]]) else inputs[[name]])
    if (is.null(labels) || anyDuplicated(labels) > 0L) next
    for (other in setdiff(names(inputs), name)) {
      others <- labels_like(inputs[[other]], labels)
      if (anyDuplicated(others) > 0L || is_in_order(others, labels)) next
      # Labels that are shifted, but in one order, may be a lag that is meant.
      is_lag <- !is.unsorted(match(labels, others), na.rm = TRUE)
      return(report_labels(name, sprintf("those of `%s`", other), labels, others,
                           "Put both in one order, with `match()`.", is_doubt = is_lag))
    }
  }
}

# A data frame may name its rows in a column of text.
labels_like <- function(x, labels) {
  if (!is.data.frame(x)) return(mark_utf8(x))
  own <- mark_utf8(own_labels(x))
  if (identical(own, labels) || is_numbering(labels)) return(own)
  columns <- naming_columns(Filter(is_categorical, as.list(x)), labels)
  Find(function(column) is_in_order(column, labels), columns) %||% c(columns, list(own))[[1L]]
}

is_numbering <- function(labels) {
  identical(labels, as.character(seq_along(labels)))
}

is_in_order <- function(others, labels) {
  all(others == labels | !others %in% labels, na.rm = TRUE)
}

# The columns that hold most of the same labels.
naming_columns <- function(columns, labels) {
  columns <- Filter(function(x) is.atomic(x) && is.null(dim(x)), columns)
  columns <- lapply(columns, function(x) mark_utf8(as.character(x)))
  Filter(function(x) mean(labels %in% x) >= 0.9, columns)
}

report_labels <- function(argument, other, labels, others, remedy, is_doubt = FALSE) {
  at <- which(labels != others | is.na(labels) != is.na(others))[[1L]]
  problem <- sprintf(
    "The labels of `%s` do not match %s: unit %s is \"%s\" in one and \"%s\" in the other.",
    argument, other, at, labels[[at]], others[[at]]
  )
  remedy <- c(remedy, "If the order is right and only the names differ, remove the labels.")
  if (is_doubt) return(warn("labels", problem, remedy, argument))
  abort("argument", problem, remedy, argument)
}

# The labels of distances are held to more: they must be the same, if both inputs have any ---------

# Numbers from 1, in order, may be no labels at all.
labels_agree <- function(labels, others) {
  is.null(labels) || is.null(others) || identical(labels, others) ||
    ((is_numbering(labels) || is_numbering(others)) && !setequal(labels, others))
}

# The rows may be named by their row names, or by any column that holds most of the same labels.
check_data_labels <- function(labels, data, argument, name) {
  if (is.null(labels) || nrow(data) != length(labels)) return()
  names <- mark_utf8(rownames(data))
  columns <- if (!anyDuplicated(labels)) naming_columns(as.list(data), labels)
  is_named <- .row_names_info(data) > 0L
  if ((is_named && identical(names, labels)) || any(vapply(columns, is_in_order, NA, labels))) {
    return()
  }
  remedy <- sprintf("Put the rows of `%s` in the order of the distances' `labels()`.", name)
  others <- if (!is_numbering(labels) && length(columns) > 0L) columns[[1L]] else names
  if (!labels_agree(labels, others)) {
    report_labels(argument, sprintf("the rows of `%s`", name), labels, others, remedy)
  }
  # A column of ranks can hold the numbers from 1 too, so this may be no fault.
  if (length(columns) > 0L) {
    warn("labels",
         sprintf("`%s` holds the labels of `%s` in another order. Rows were matched by position.",
                 names(columns)[[1L]], argument),
         c(remedy, "If it is no identifier, remove the distances' labels."), argument)
  }
}
