# What a bootstrap estimates, for src/algorithms/permutation/bootstrap. An estimand has
#   class   what C++ calls it
#   terms   the name of each value
# and the `first` and `second` values with their units, or else the means to call a user's function.

boot_statistics <- c(
  mean = "mean", median = "median", quantile = "quantile", trimmed = "trimmed mean", sd = "SD",
  ratio = "ratio of means", d = "standardised difference", auc = "AUC", pearson = "correlation",
  spearman = "rank correlation", coefficients = "coefficients"
)

boot_statistic_name <- function(statistic) {
  if (is.null(statistic) || is.function(statistic)) return(statistic)
  found <- if (is_string(statistic)) pmatch(statistic, names(boot_statistics)) else NA
  if (is.na(found) || identical(statistic, "t")) "unknown" else names(boot_statistics)[[found]]
}

# `given` is the user's `statistic`.
choose_estimand <- function(given, study, prob, trim, key) {
  design <- study$design
  name <- boot_statistic_name(given) %||% design$statistics[1L]
  takes_function <- !is.null(design$usage)
  if (!(is.function(name) && takes_function) && !is_among(name, design$statistics)) {
    named <- sprintf("one of %s", toString(dQuote(design$statistics, FALSE)))
    expected <- c(if (takes_function) "a function", if (!is.null(design$statistics)) named)
    abort_argument("statistic", paste(paste(expected, collapse = " or "), "for", design$title),
                   given, switch(design$name,
                     "k-sample" = "Compare two groups, chosen by `subset`, or give an `lm()` fit.",
                     association = "For a slope, give an `lm()` fit. Wrap groups in `factor()`.",
                     "See ?boot_interval."
                   ))
  }
  shares <- shares_for(name, prob, trim)
  if (is.function(name)) return(users_estimand(name, study, key))
  c(list(class = if (name == "median") "quantile" else name, shares = shares,
         terms = term_names(name, study, shares)), estimand_values(name, study))
}

shares_for <- function(name, prob, trim) {
  check_unused <- function(value, argument, owner) {
    if (is.null(value) || identical(name, owner)) return()
    abort("argument", sprintf("`%s` is only for `statistic = \"%s\"`.", argument, owner),
          "Choose that statistic, or leave it out.", argument)
  }
  check_unused(prob, "prob", "quantile")
  check_unused(trim, "trim", "trimmed")
  if (identical(name, "quantile")) {
    check_numbers(prob, "between 0 and 1", prob > 0 & prob < 1)
    return(unique(as.double(prob)))
  }
  if (!is.null(trim) && check_number(trim, 0, 0.5) == 0.5) abort_argument("trim", "under 0.5", trim)
  if (identical(name, "trimmed")) as.double(trim %||% 0.2) else 0.5
}

term_names <- function(name, study, shares) {
  if (name == "coefficients") return(colnames(study$predictor))
  design <- study$design$name
  noun <- boot_statistics[[name]]
  if (name %in% c("quantile", "trimmed")) noun <- paste0(100 * shares, "% ", noun)
  if (name == "d" && design == "one-sample") return("standardised mean")
  if (!name %in% c("mean", "median", "quantile", "trimmed", "sd")) return(noun)
  sprintf(switch(design, paired = "%s of differences", "two-sample" = "difference in %ss", "%s"),
          noun)
}

estimand_values <- function(name, study) {
  y <- as.vector(study$y)
  unit <- study$unit
  if (is.factor(study$predictor)) {
    first <- first_sample(study)
    return(list(first = y[first], first_unit = unit[first], second = y[!first],
                second_unit = unit[!first]))
  }
  if (!name %in% c("ratio", "pearson", "spearman", "coefficients")) {
    return(list(first = y - as.vector(study$partner %||% 0), first_unit = unit))
  }
  list(first = y, first_unit = unit, second = study$partner %||% study$predictor,
       second_unit = unit)
}

# `is_even` says whether each sample has as many units in every replicate.
boot_plan <- function(estimand, scheme, has_errors = FALSE, is_even = TRUE) {
  estimand[c("terms", "has_errors")] <- list(length(estimand$terms), has_errors)
  if (estimand$class == "function" && !is_even) estimand$callback <- estimand$uneven_callback()
  new_plan("estimand", scheme, character(), estimand)
}

# A user's function --------------------------------------------------------------------------------

# Its value for the data themselves sets the terms. A resample that gives others, as when a model
# loses a level, has no values that can be matched with them, and counts as undefined.
users_estimand <- function(f, study, key) {
  if (study$design$name == "two-sample") f <- for_two_samples(f)
  names_of <- if (is_by_columns(f)) rownames else names
  size <- NULL
  terms <- NULL
  accept <- function(value, count) {
    if (!is_numbers_or_flags(value) || (is.null(size) && length(value) == 0L)) {
      stop(sprintf("it returned %s, not numbers", describe(value)), call. = FALSE)
    }
    if (is.null(size)) {
      size <<- length(value)
      terms <<- names_of(value)
    }
    is_alike <- length(value) == size * count && (size == 1L || identical(names_of(value), terms))
    if (is_alike) as.double(value) else rep(NA_real_, size * count)
  }
  test <- list(study = study, statistic = list(name = f), key = key)
  new_callback(test, accept, size)(matrix(seq_along(study$cell)), 0, 1, 0)
  if (study$design$name == "rows") check_frame_function(f, study, key)
  labels <- make.unique(outcome_names(matrix(0, 0L, size, dimnames = list(NULL, terms))))
  if (size == 1L && is.null(terms)) {
    is_difference <- study$design$name == "two-sample" && takes_one_sample(f)
    labels <- if (is_difference) "difference" else "statistic"
  }
  list(class = "function", terms = labels, functions = list(f, NULL),
       callback = new_callback(test, accept, size),
       uneven_callback = function() new_callback(test, accept, size, is_even = FALSE))
}

# Functions such as sum() would pool the two samples.
for_two_samples <- function(f) {
  if (!is_by_columns(f) && identical(names(is_required(f))[1L], "...")) return(function(x) f(x))
  warn_if_second_is_optional(f)
  f
}

check_frame_function <- function(f, study, key) {
  if (!is.data.frame(study$data) || takes_two(f)) return()
  if (is_by_columns(f) && any(vapply(study$data, NCOL, 0L) > 1L)) refuse_by_columns(f)
  if (is_by_columns(f) || is.null(study$cluster)) return()
  value_with <- function(draw) {
    set_random_seed(private_seed(key, statistic_streams))
    try(unname(f(resampled_frame(study$data, as.vector(study$y), draw))), silent = TRUE)
  }
  values <- sparing_r_generator(lapply(list(study$unit, study$unit + 1L), value_with))
  if (isTRUE(all.equal(values[[1L]], values[[2L]]))) return()
  warn("statistic", "`statistic` computes with `.cluster`, the column that labels the clusters.",
       "Name the columns that it should use.", "statistic")
}

# As the callers of R/perm-callback.R, but the labels are the units that were drawn, with a 0 for
# each that was left out. Clusters are turned into rows a replicate at a time, to save memory.
call_on_resample <- function(f, test) {
  study <- test$study
  of_rows <- call_on_rows(f, study)
  if (is.null(study$cluster)) return(function(batch) of_rows(batch$labels, batch$width))
  all_sizes <- tabulate(study$unit)
  starts <- cumsum(all_sizes) - all_sizes + 1L
  function(batch) {
    function(i) {
      sizes <- all_sizes[batch$labels[, i]]
      rows <- matrix(sequence(sizes, starts[batch$labels[, i]]))
      of_rows(rows, batch$width, rep(seq_along(sizes), sizes))(1L)
    }
  }
}

# `rows` has a column for each replicate, and `draw` says which draw of a cluster brought each row.
call_on_rows <- function(f, study) {
  y <- as.vector(study$y)
  design <- study$design$name
  has_two <- takes_two(f)
  other <- study$predictor %||% if (has_two) as.vector(study$partner)
  if (design == "paired" && !has_two) y <- y - as.vector(study$partner)
  if (design == "two-sample") f <- as_comparison(f)
  function(rows, width, draw = NULL) {
    if (design == "two-sample") {
      in_first <- rows * c(FALSE, first_sample(study))[rows + 1L]
      first <- cpp_values_at(y, in_first, width)
      second <- cpp_values_at(y, rows - in_first, width)
      return(function(i) f(first[[i]], second[[i]]))
    }
    values <- cpp_values_at(y, rows, width)
    if (design == "rows" && has_two) return(function(i) f(study$data, values[[i]]))
    if (design == "rows") return(function(i) f(resampled_frame(study$data, values[[i]], draw)))
    if (is.null(other)) return(function(i) f(values[[i]]))
    places <- cpp_values_at(seq_along(y), rows, width)
    function(i) f(values[[i]], in_shape(other, places[[i]]))
  }
}

resampled_frame <- function(data, rows, draw) {
  if (is.matrix(rows)) {
    frame <- lapply(as.data.frame(data), in_shape, rows)
  } else if (identical(class(data), "data.frame")) {
    # R's own method would spend most of its time in making the rows' names unique.
    frame <- lapply(data, function(x) if (length(dim(x)) < 2L) x[rows] else x[rows, , drop = FALSE])
    attributes(frame) <- list(names = names(data), class = "data.frame",
                              row.names = .set_row_names(length(rows)))
  } else {
    frame <- data[rows, , drop = FALSE]
  }
  if (!is.null(draw) && is.list(frame)) frame$.cluster <- draw
  frame
}
