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
    labels <- if (.row_names_info(x) > 0L) rownames(x)
    return(structure(read_outcomes(x, argument)$y, dimnames = list(labels, NULL)))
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

# The draft of some sets of distances among the same units. Its `y` has each unit's number, as text
# that no `na.action` can take for a measurement, or NA for a unit that has no distances in a set.
draft_from_distances <- function(sets) {
  size <- sets[[1L]]$size
  is_absent <- lapply(sets, function(set) cpp_distances_summary(set)$missing == size - 1)
  units <- replace(as.character(seq_len(size)), Reduce(`|`, is_absent), NA)
  new_draft(list(y = units, labels = lapply(sets, `[[`, "labels"), sets = sets), names(sets)[[1L]])
}

# The distances among the draft's units, checked. `varies` is 0 if they are all the same.
keep_units <- function(draft, argument) {
  refuse <- function(fault, remedy) {
    abort("argument", sprintf("`%s` %s.", argument, fault), remedy, argument)
  }
  distances <- draft$sets[[argument]]
  labels <- distances$labels %||% seq_len(distances$size)
  distances$labels <- NULL
  distances$rows <- as.double(draft$y)
  summary <- cpp_distances_summary(distances)
  if (any(is.infinite(c(summary$least, summary$greatest))) && all(summary$missing == 0)) {
    refuse("has infinite distances", "Leave those units out, or use another measure.")
  }
  # As in all.equal(), a difference in the last half of the digits is rounding.
  if (!cpp_distances_symmetric(distances, sqrt(.Machine$double.eps) * abs(summary$greatest))) {
    refuse("is not symmetric with zeros on its diagonal", c(
      "If it holds data, use `dist()`, and if similarities, turn them into distances.",
      "If only its lower triangle is filled in, use `as.dist()`."
    ))
  }
  if (any(summary$missing > 0)) {
    worst <- distances$rows[order(-summary$missing)[seq_len(sum(summary$missing > 0))]]
    refuse(sprintf("lacks some distances of the units %s", list_some(labels[worst])),
           "Leave out the units that cause it, such as empty samples.")
  }
  if (summary$least < -1e-12 * summary$greatest) {
    refuse("has negative distances", "If it holds similarities, turn them into distances.")
  }
  if (summary$greatest > 0) distances$scale <- 2^floor(log2(summary$greatest))
  c(distances, varies = as.double(summary$greatest - summary$least > 1e-12 * summary$greatest),
    greatest = summary$greatest)
}

# The complete draft of a model of distances.
read_distance_model <- function(formula, data, given, na.action) {
  if (!inherits(formula, "formula")) {
    abort_argument("formula", "a formula, such as `d ~ group`", formula)
  }
  draft <- read_formula(formula, data, given, function(response, data, envir) {
    # Distances outside `data` are not hidden by a plain column of the same name.
    name <- short_name(response)
    is_hidden <- is.name(response) && is.data.frame(data) && !is.matrix(data[[name]]) &&
      exists(name, envir, mode = "numeric")
    value <- evaluate_in(response, if (!is_hidden) data, envir, "formula")
    draft_from_distances(stats::setNames(list(read_distances(value, name)), name))
  }, is_model = TRUE)
  if (!is.null(draft$is_mixed)) {
    abort_formula("has a random intercept, and distances have no mixed method",
                  "Give `cluster = subject`, or write `Error(subject)`.")
  }
  attr(draft$terms, "intercept") <- 1L # distances have no origin
  if (!is.null(attr(draft$terms, "offset"))) abort_formula("has an offset", "Distances have none.")
  is_frame <- vapply(draft$labels, is.data.frame, NA)
  for (name in unique(names(draft$labels)[is_frame])) {
    check_data_labels(draft$sets[[1L]]$labels, draft$labels[is_frame][[name]], draft$argument, name)
  }
  complete_variables(draft, formula, na.action)
}

# For perm_mantel(): `x`, `y`, the `stratum` of each unit, and how many were `dropped`.
read_distance_pair <- function(x, y, strata, given) {
  sets <- list(x = read_distances(x, "x"), y = read_distances(y, "y"))
  if (sets$x$size != sets$y$size) {
    abort("argument", sprintf("`x` has %s units, and `y` has %s.", sets$x$size, sets$y$size),
          "Give the distances among the same units.", "y")
  }
  if (!labels_agree(sets$x$labels, sets$y$labels)) {
    report_labels("x", "those of `y`", sets$x$labels, sets$y$labels,
                  "Put both in one order, as in `as.matrix(y)[labels(x), labels(x)]`.")
  }
  strata <- value_columns(strata, given$strata$expression, "strata")
  draft <- with_columns(draft_from_distances(sets), "stratum", strata)
  draft$labels <- c(draft$labels, written_frames(given))
  draft <- drop_incomplete(choose_rows(draft))
  if (length(draft$y) < 3L) {
    abort("argument", "`x` and `y` have fewer than three complete units.",
          "Check for missing values.", "x")
  }
  pair <- list(x = keep_units(draft, "x"), y = keep_units(draft, "y"))
  for (name in names(pair)[!c(pair$x$varies, pair$y$varies)]) {
    abort("argument", sprintf("`%s` has distances that are all the same.", name),
          "A correlation needs them to vary.", name)
  }
  c(pair, list(stratum = stratum_numbers(draft), dropped = draft$dropped))
}
