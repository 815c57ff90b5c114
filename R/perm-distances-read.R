# Reads a `dist` or a square matrix without copying it, as a list for C++ of
#   values, size  the user's numbers, and how many units they have
#   rows          the units to use
#   scale         a power of two that the values are divided by, so that no square can overflow
#   squared       present if the values are squared already

read_distances <- function(x, argument) {
  x <- as_bare_square(x, argument)
  size <- count_units(x)
  if (is.null(size)) {
    abort_argument(argument, "a `dist` or a square matrix of distances", x,
                   "To get distances from data, use `dist()` or `vegan::vegdist()`.")
  }
  if (size < 3L) {
    abort("argument", sprintf("`%s` has fewer than three units.", argument),
          "A test needs more.", argument)
  }
  labels <- if (is.matrix(x)) rownames(x) %||% colnames(x) else attr(x, "Labels")
  list(values = if (is.double(x)) x else as.double(x), size = as.double(size),
       rows = as.double(seq_len(size)), scale = 1,
       labels = if (!is.null(labels)) mark_utf8(as.character(labels)))
}

as_bare_square <- function(x, argument) {
  if (is.data.frame(x) && nrow(x) == ncol(x) && all(vapply(x, is.numeric, NA))) {
    return(structure(read_outcomes(x, argument)$y, dimnames = list(given_row_names(x), NULL)))
  }
  if (is.matrix(x) && is.object(x)) read_numbers(x, argument) else x
}

# NULL unless `x` has the shape of distances.
count_units <- function(x) {
  if (!is.numeric(x) || inherits(x, "simil")) return(NULL)
  if (is.matrix(x)) return(if (nrow(x) == ncol(x)) nrow(x))
  size <- attr(x, "Size")
  if (inherits(x, "dist") && is_count(size) && length(x) == choose(size, 2)) size
}

for_cpp <- function(distances) {
  distances[names(distances) != "labels"]
}

# Whether each unit has no distance at all.
absent_units <- function(distances) {
  cpp_distances_summary(for_cpp(distances))$missing == distances$size - 1
}

# The distances among some of the units, checked. `varies` is FALSE if they are all the same.
keep_units <- function(distances, rows, argument) {
  refuse <- function(fault, remedy) {
    abort("argument", sprintf("`%s` %s.", argument, fault), remedy, argument)
  }
  labels <- distances$labels %||% seq_len(distances$size)
  distances <- replace(for_cpp(distances), "rows", list(as.double(rows)))
  summary <- cpp_distances_summary(distances)
  if (any(is.infinite(c(summary$least, summary$greatest))) && all(summary$missing == 0)) {
    refuse("has infinite distances", "Leave those units out, or use another measure.")
  }
  if (!cpp_distances_symmetric(distances, 1e-12 * max(abs(summary$greatest), 0))) {
    refuse("is not symmetric with zeros on its diagonal", c(
      "If it holds data, use `dist()`, and if similarities, turn them into distances.",
      "If only its lower triangle is filled in, use `as.dist()`."
    ))
  }
  if (any(summary$missing > 0)) {
    worst <- order(-summary$missing)[seq_len(sum(summary$missing > 0))]
    refuse(sprintf("lacks some distances of the units %s", list_some(labels[rows[worst]])),
           "Leave out the units that cause it, such as empty samples.")
  }
  if (summary$least < -1e-12 * summary$greatest) {
    refuse("has negative distances", "If it holds similarities, turn them into distances.")
  }
  if (summary$greatest > 0) distances$scale <- 2^floor(log2(summary$greatest))
  c(distances, varies = as.double(summary$greatest - summary$least > 1e-12 * summary$greatest),
    greatest = summary$greatest)
}

given_row_names <- function(data) {
  if (is.data.frame(data) && .row_names_info(data) > 0L) mark_utf8(rownames(data))
}

# FALSE if labels show that two sets of units are not in one order. Numbers from 1, in order,
# may be no labels at all.
labels_agree <- function(labels, others) {
  is_numbering <- function(x) identical(x, as.character(seq_along(x)))
  is.null(labels) || is.null(others) || identical(labels, others) ||
    ((is_numbering(labels) || is_numbering(others)) && !setequal(labels, others))
}

abort_labels <- function(argument, other, labels, others, remedy) {
  at <- which(labels != others | is.na(labels) != is.na(others))[[1L]]
  abort(
    "argument",
    sprintf("The labels of `%s` do not match %s: unit %s is \"%s\" in one and \"%s\" in the other.",
            argument, other, at, labels[[at]], others[[at]]),
    c(remedy, "If the order is right and only the names differ, remove the labels."), argument
  )
}

# The rows may be named by their row names, or by any column that holds most of the same labels.
check_data_labels <- function(labels, data, argument) {
  if (is.null(labels) || !is.data.frame(data) || nrow(data) != length(labels)) return()
  names <- given_row_names(data)
  columns <- if (!anyDuplicated(labels)) naming_columns(data, labels)
  is_in_order <- function(x) all(x == labels | !x %in% labels, na.rm = TRUE)
  if (identical(names, labels) || any(vapply(columns, is_in_order, NA))) return()
  remedy <- "Put the rows of `data` in the order of the distances' `labels()`."
  is_numbering <- identical(labels, as.character(seq_along(labels)))
  others <- if (!is_numbering && length(columns) > 0L) columns[[1L]] else names %||% rownames(data)
  if (!labels_agree(labels, others)) {
    abort_labels(argument, "the rows of `data`", labels, others, remedy)
  }
  # A column of ranks can hold the numbers from 1 too, so this may be no fault.
  if (length(columns) > 0L) {
    warn("labels",
         sprintf("`%s` holds the labels of `%s` in another order. Rows were matched by position.",
                           names(columns)[[1L]], argument),
         c(remedy, "If it is no identifier, remove the distances' labels."), argument)
  }
}

naming_columns <- function(data, labels) {
  columns <- lapply(Filter(function(x) is.atomic(x) && is.null(dim(x)), as.list(data)),
                    function(x) mark_utf8(as.character(x)))
  Filter(function(x) mean(labels %in% x) >= 0.9, columns)
}
