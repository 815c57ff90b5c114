# Every reader makes a draft: the user's data with all their rows. These of its fields have a value
# for each row, missing or not, and any but the first may be absent.
#   y, partner  matrices of outcomes, and for pairs of their second members
#   status      for censored times
#   predictor   a factor or numbers, or for a model a list of its variables
#   offset      of a model
#   stratum, cluster  whole numbers
#   groupings   for a model with Error(), a factor for each of its terms
# It also has
#   name, argument  what to call the data in a result, and `y` in a message
#   words       what to call the `subject`, `predictor`, `samples`, `stratum` and `cluster`
#   labels      the inputs' own names for their rows: see R/read-order.R
#   error_variables  the names that any Error() uses
#   subset      NULL, or the rows to use
#   dropped     how many rows were left out for missing values
row_fields <- c("y", "partner", "status", "predictor", "offset", "stratum", "cluster", "groupings")

new_draft <- function(outcomes, argument, name = argument) {
  c(outcomes, list(argument = argument, name = name, dropped = 0L))
}

# Adds the `columns` whose combinations make the draft's "stratum" or its "cluster".
with_columns <- function(draft, field, columns,
                         argument = if (field == "stratum") "strata" else field) {
  if (is.null(columns)) return(draft)
  if (!is.null(draft$counts)) {
    abort("argument", sprintf("`%s` cannot be used with a table.", argument),
          "Give strata as the table's third dimension.", argument)
  }
  draft$labels <- c(draft$labels,
                    lapply(columns, function(x) own_labels(x) %||% attr(columns, "labels")))
  draft$words[[field]] <- paste(c(draft$words[[field]], column_words(columns)), collapse = ":")
  if (field == "cluster") draft$columns_of_cluster <- columns
  name <- if (argument == "formula") column_words(columns) else argument
  columns <- c(if (!is.null(draft[[field]])) draft[field],
               check_rows(columns, NROW(draft$y), argument))
  replace(draft, field, list(number_labels(columns, name)))
}

column_words <- function(columns) {
  if (!is.null(columns)) paste(unique(names(columns)), collapse = ":")
}

take_rows <- function(x, rows) {
  if (is.list(x)) return(lapply(x, take_rows, rows))
  if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows]
}

keep_rows <- function(draft, rows) {
  fields <- names(draft) %in% row_fields
  replace(draft, fields, take_rows(draft[fields], rows))
}

# Applies `subset`, and then `na.action`.
choose_rows <- function(draft, na.action = NULL) {
  if (!is.null(draft$counts)) return(draft)
  if (length(draft$labels) > 1L) check_order(draft$labels, NROW(draft$y))
  if (!is.null(draft$cluster)) warn_of_clusters(draft)
  if (!is.null(draft$subset)) draft <- keep_rows(draft, draft$subset)
  if (is.null(na.action)) draft else apply_na_action(draft, na.action)
}

# Drops the rows that are still incomplete. Unless `omit`, a row with any outcome is not given up.
drop_incomplete <- function(draft, omit = TRUE) {
  if (anyNA(draft[row_fields], recursive = TRUE)) {
    others <- draft[names(draft) %in% setdiff(row_fields, c("y", "partner"))]
    incomplete <- Reduce(`|`, lapply(vectors_of(others), is.na), missing_outcomes(draft, omit))
    draft$dropped <- draft$dropped + sum(incomplete)
    draft <- keep_rows(draft, !incomplete)
  }
  if (length(draft$y) == 0L) {
    abort("argument", sprintf("`%s` has no complete observations.", draft$argument),
          "Check for missing values, and any `subset`.", draft$argument)
  }
  check_nesting(draft$cluster, draft$stratum)
  draft
}

# An outcome that is wholly missing costs no rows.
missing_outcomes <- function(draft, omit) {
  absent <- as.matrix(is.na(draft$y))
  if (!is.null(draft$partner)) absent <- absent | is.na(draft$partner)
  gaps <- colSums(absent)
  absent <- absent[, gaps < nrow(absent), drop = FALSE]
  in_row <- rowSums(absent)
  if (!omit && any(in_row > 0 & in_row < ncol(absent))) {
    scattered <- outcome_names(draft$y)[gaps > 0 & gaps < nrow(absent)]
    abort(
      "argument",
      sprintf("`%s` has scattered missing values, in %s.", draft$argument, list_some(scattered)),
      paste("Impute them, leave those outcomes out, or set `na.action = na.omit` to keep only the",
            sprintf("%s complete rows of %s.", format_count(sum(in_row == 0)),
                    format_count(nrow(absent)))),
      draft$argument
    )
  }
  in_row > 0 | ncol(absent) == 0L
}

# Shows `na.action` the rows as a data frame, and goes on with whatever it returns.
apply_na_action <- function(draft, na.action) {
  columns <- Filter(Negate(is.null), draft[intersect(row_fields, names(draft))])
  is_label <- names(columns) %in% c("stratum", "cluster")
  columns[is_label] <- lapply(columns[is_label], factor)
  if (!is.null(draft$categories)) columns$y <- category_factor(draft)
  columns <- refill(columns, run_na_action(vectors_of(columns), na.action))
  columns[is_label] <- lapply(columns[is_label], as.integer)
  if (is.factor(columns$y)) columns <- utils::modifyList(columns, as_categories(columns$y))
  draft$dropped <- draft$dropped + NROW(draft$y) - NROW(columns$y)
  replace(draft, names(columns), columns)
}

# All the vectors in a list or a matrix. A lone one takes the name of what holds it.
vectors_of <- function(x, name = NULL) {
  if (is.matrix(x)) x <- stats::setNames(split_columns(x), outcome_names(x))
  vectors <- if (is.list(x)) do.call(c, unname(Map(vectors_of, x, names(x)))) else list(x)
  if (length(vectors) == 1L && !is.null(name)) stats::setNames(vectors, name) else vectors
}

split_columns <- function(x) {
  lapply(seq_len(ncol(x)), function(j) x[, j])
}

# The reverse: `x` with other `vectors` in the places of its own.
refill <- function(x, vectors) {
  if (is.matrix(x)) {
    return(matrix(as.double(unlist(vectors)), ncol = ncol(x), dimnames = list(NULL, colnames(x))))
  }
  if (!is.list(x)) return(vectors[[1L]])
  counts <- vapply(x, function(part) length(vectors_of(part)), 0L)
  Map(refill, x, split(unname(vectors), factor(rep(seq_along(x), counts), seq_along(x))))
}

# A vector that is wholly missing is not shown, or `na.omit()` would leave nothing.
run_na_action <- function(vectors, na.action) {
  stop_test <- function(reason) {
    abort("argument", sprintf("`na.action` stopped the test: %s.", reason),
          "Leave it out to drop incomplete rows.", "na.action")
  }
  is_shown <- !vapply(vectors, function(x) all(is.na(x)), NA)
  frame <- list2DF(stats::setNames(vectors, make.unique(names(vectors)))[is_shown])
  kept <- tryCatch(match.fun(na.action)(frame), error = function(e) stop_test(conditionMessage(e)))
  is_like <- function(old, new) {
    if (is.character(old)) return(is.character(new) && sum(!is.na(new)) <= sum(!is.na(old)))
    if (is.factor(old)) is.factor(new) else is.numeric(new) && NCOL(new) == 1L
  }
  if (!is.data.frame(kept) || !identical(names(kept), names(frame)) ||
        !all(mapply(is_like, frame, kept))) {
    stop_test("it did not return a data frame with the same kinds of columns")
  }
  vectors[is_shown] <- lapply(kept, function(x) if (is.numeric(x)) as.double(x) else x)
  vectors[!is_shown] <- take_rows(vectors[!is_shown], rep(NA_integer_, nrow(kept)))
  vectors
}
