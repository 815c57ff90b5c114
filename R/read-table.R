# Reads a table of counts, or makes one from a categorical outcome. Its draft has no rows, but
# `counts`: an array of rows by columns by strata.

table_statistics <- c("chisq", "fisher", "trend")

most_cells <- 1e7

is_count_table <- function(x, statistic) {
  is_array <- length(dim(x)) > 1L && !inherits(x, "Surv")
  is_array && (inherits(x, c("table", "ftable")) || is_among(statistic, table_statistics))
}

are_counts <- function(x) {
  is.numeric(x) && !anyNA(x) && all(x >= 0 & x == floor(x))
}

draft_from_table <- function(x, name) {
  if (inherits(x, "ftable")) x <- as.table(x)
  counts <- if (is.data.frame(x)) read_outcomes(x, "x")$y else read_numbers(x, "x")
  if (!are_counts(counts) || has_infinite(counts)) {
    abort("argument", "`x` has counts that are negative, missing or not whole.",
          "Give the numbers of cases, not proportions or weights.", "x")
  }
  check_no_totals(counts)
  size <- dim(counts)
  labels <- lapply(1:2, function(i) dimnames(counts)[[i]] %||% as.character(seq_len(size[[i]])))
  margins <- c(names(dimnames(counts)), "", "")[1:2]
  margins <- ifelse(nzchar(margins), margins, c("row", "column"))
  words <- list(subject = margins[[1L]], predictor = margins[[2L]],
                counts_missing = counts_missing(counts))
  with_counts(new_draft(list(words = words), "x", name),
              array(counts, c(size[1:2], prod(size[-(1:2)])), c(labels, list(NULL))))
}

# Whether any cases are in a category called NA, such as `useNA` makes.
counts_missing <- function(counts) {
  in_margin <- function(margin) marginSums(counts, margin)[is.na(dimnames(counts)[[margin]])]
  any(unlist(lapply(seq_along(dimnames(counts)), in_margin)) > 0)
}

# addmargins() and spreadsheets add totals, which are no cases.
check_no_totals <- function(counts) {
  ends_in_total <- vapply(seq_along(dim(counts)), function(margin) {
    size <- dim(counts)[[margin]]
    is_last <- slice.index(counts, margin) == size
    size > 2L && all(2 * counts[is_last] == apply(counts, -margin, sum))
  }, NA)
  last_labels <- vapply(dimnames(counts)[ends_in_total], function(x) c(rev(x), "")[[1L]], "")
  remedy <- "Give the counts without their totals."
  if (any(grepl("^(sum|total|all)", last_labels, ignore.case = TRUE))) {
    abort("argument", "`x` ends in a row or a column of totals.", remedy, "x")
  }
  if (sum(ends_in_total) > 1L) {
    warn("table", "The last row and column of `x` equal the totals, but were taken as cases.",
         remedy, "x")
  }
}

needs_table <- function(draft, statistic) {
  if (!is.null(draft$status)) return(FALSE)
  if (is.null(draft$categories)) return(is_among(statistic, c("chisq", "fisher")))
  !draft$ordinal || !is_string(statistic) || statistic %in% table_statistics
}

# The draft's rows are complete.
tabulate_draft <- function(draft, statistic) {
  if (has_clusters(draft)) {
    abort("argument", "`cluster` cannot be used with a table of categories.", c(
      "Give two categories as TRUE and FALSE, or make them `ordered()` and use",
      "`statistic = \"rank\"`."
    ), "cluster")
  }
  outcome <- if (is.null(draft$categories)) number_factor(draft$y[, 1L]) else category_factor(draft)
  predictor <- if (isTRUE(draft$is_text)) text_factor(draft$predictor) else draft$predictor
  values <- if (is.double(predictor)) sort(unique(predictor))
  if (is.null(statistic) && length(values) > 2L) check_numbers_for_table(draft, outcome, values)
  if (is.double(predictor)) predictor <- number_factor(predictor)
  stratum <- stratum_numbers(draft)
  size <- c(nlevels(outcome), nlevels(predictor), max(stratum))
  check_table_size(size, draft$argument)
  column <- as.integer(predictor) + size[[2L]] * (stratum - 1L)
  cell <- as.integer(outcome) + size[[1L]] * (column - 1L)
  counts <- array(tabulate(cell, prod(size)), size, list(levels(outcome), levels(predictor), NULL))
  warn_if_not_cases(draft, counts, statistic)
  draft$words$counts_missing <- counts_missing(counts)
  draft$words[c("subject", "predictor")] <- list(draft$words$subject %||% "the outcome",
                                                 draft$words$predictor %||% "the sample")
  with_counts(draft[c("name", "argument", "words", "dropped")], counts, values)
}

# With a numeric predictor the default is a trend, for which the outcome needs an order.
check_numbers_for_table <- function(draft, outcome, values) {
  check_unlabelled(values, draft$value_labels, draft$name_of_predictor)
  if (draft$ordinal || length(unique(outcome)) <= 2L) return()
  abort(
    "argument",
    sprintf("`%s` has unordered categories, and `%s` is numeric.", draft$argument,
            draft$name_of_predictor),
    c("To compare the numbers between the categories, put them on the left of the formula.",
      "If the numbers stand for groups, wrap them in `factor()`."), draft$argument
  )
}

warn_if_not_cases <- function(draft, counts, statistic) {
  categories <- draft$categories
  if (all(counts == counts[[1L]])) {
    warn("table", "Every cell has the same number of rows, as if each row held a count.",
         "Each row was taken as one case. For counts, give `xtabs(count ~ a + b, data)`.", "data")
  } else if (is.null(statistic) && !draft$ordinal && length(categories) > 10L &&
               !anyNA(suppressWarnings(as.numeric(categories)))) {
    warn("table", sprintf("`%s` looks like numbers, but was taken as categories.", draft$argument),
         "For measurements, use `as.numeric(as.character())`.", draft$argument)
  }
}

check_table_size <- function(size, argument, total = 0) {
  if (prod(size) <= most_cells && total <= .Machine$integer.max) return()
  problem <- sprintf("`%s` makes a table of more than %s cells, or of 2^31 cases or more.",
                     argument,
                     format_count(most_cells))
  abort("limit", problem, "Merge categories or strata. For so many cases, `chisq.test()` will do.",
        argument)
}

# Empty rows, columns and strata are left out. `values` are those of a numeric predictor.
with_counts <- function(draft, counts, values = NULL) {
  check_table_size(dim(counts), draft$argument, sum(counts))
  flat <- rowSums(counts, dims = 2L)
  used <- list(rowSums(flat) > 0, colSums(flat) > 0, colSums(counts, dims = 2L) > 0)
  if (sum(used[[1L]]) < 2L || sum(used[[2L]]) < 2L) {
    abort("argument",
          sprintf("`%s` has cases in only one row or column of its table.", draft$argument),
          "A test of association needs two of each.", draft$argument)
  }
  counts <- counts[used[[1L]], used[[2L]], used[[3L]], drop = FALSE]
  c(draft, list(design = "table", counts = structure(counts, values = values[used[[2L]]])))
}
