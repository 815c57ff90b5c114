# A study is the user's data, read and checked. The readers of samples and of formulas each make a
# draft, a list of these arguments, and complete_study() drops its incomplete rows.
#   design      a name from R/perm-designs.R. The study holds its record.
#   y           a matrix of doubles, with a column for each outcome
#   partner     for pairs, the matrix of their second members
#   magnitudes  if `y` was computed, the sizes of the numbers that it came from
#   predictor   a factor, or for association a vector of doubles
#   stratum, cluster  a whole number for each row
#   data, action      for perm_custom()
#   counts      for a table, an array of rows by columns by strata. Then `y` has no rows.
#   scores      what a statistic sums in place of `y`, once they are known
#   scoring, zeros  the user's `scores` and `zeros`
#   name        what to call the data
#   argument, predictor_name  what to call `y` and `predictor` in a message
#   words       what to call the `subject`, the `predictor` and the two `samples` in a sentence
#   units, ordinal, status  see R/perm-study-outcomes.R
#   dropped     how many rows or pairs were left out for missing values
new_study <- function(design, y, partner = NULL, magnitudes = NULL, predictor = NULL,
                      stratum = NULL, cluster = NULL, data = NULL, action = NULL, name = "",
                      argument = "x", predictor_name = NULL, words = list(), units = "",
                      ordinal = FALSE, status = NULL, counts = NULL, scores = NULL,
                      scoring = NULL, zeros = NULL, dropped = 0L) {
  is_like_y <- function(x) is.null(x) || (is.matrix(x) && is.double(x) && all(dim(x) == dim(y)))
  is_by_row <- function(x) is.null(x) || (length(x) == nrow(y) && !anyNA(x))
  is_sound <- is.matrix(y) && all(
    is_like_y(y), is_like_y(partner), is_like_y(magnitudes), is_like_y(scores),
    is_by_row(predictor), is_by_row(stratum), is_by_row(cluster), is_by_row(status),
    is.null(counts) || (length(dim(counts)) == 3L && are_counts(counts)),
    is.null(predictor) || is.factor(predictor) || is.double(predictor)
  )
  if (!is_sound) abort_damaged_result()
  design <- design_named(design)
  structure(mget(names(formals())), class = "fairdraw_study")
}

new_draft <- function(outcomes, argument, name) {
  c(outcomes, list(argument = argument, name = name))
}

# For one sample or pairs.
with_design <- function(draft, design, subject) {
  check_differences_exist(draft)
  draft[c("design", "words")] <- list(design, list(subject = subject))
  draft
}

check_differences_exist <- function(draft) {
  advice <- if (draft$ordinal) {
    c("an ordered factor", "For pairs, write `y ~ time | subject` with `statistic = \"friedman\"`.")
  } else if (!is.null(draft$categories)) {
    c("categories", "For pairs, write `y ~ time | subject`. For one sample, use `chisq.test()`.")
  } else if (!is.null(draft$status)) {
    c("censored times", "Compare groups: `Surv(time, status) ~ group`, with any pairs as strata.")
  }
  if (!is.null(advice)) {
    problem <- sprintf("`%s` holds %s, and so has no signs to flip.", draft$argument, advice[[1L]])
    abort("argument", problem, advice[[2L]], draft$argument)
  }
}

with_strata <- function(draft, columns, argument,
                        name = paste(unique(names(columns)), collapse = ":")) {
  if (is.null(draft[["predictor"]])) {
    abort("argument", "`strata` were given, but there are no groups to rearrange within them.",
          "If rows in a stratum share their sign, give it as `cluster`.", "strata")
  }
  columns <- c(if (!is.null(draft$stratum)) list(draft$stratum),
               check_rows(columns, nrow(draft$y), argument))
  draft$stratum <- number_labels(columns, name)
  draft$name <- paste0(draft$name, ", within ", name)
  draft
}

with_clusters <- function(draft, columns) {
  draft$cluster <- number_labels(check_rows(columns, nrow(draft$y), "cluster"), "cluster")
  draft$name <- paste0(draft$name, ", in clusters of ",
                       paste(unique(names(columns)), collapse = ":"))
  draft
}

with_partner <- function(draft, partner, words) {
  draft$partner <- partner
  with_design(draft, "paired", subject = paste(words, collapse = " - "))
}

has_strata <- function(study) {
  any(study$stratum != study$stratum[1L]) || isTRUE(dim(study$counts)[3L] > 1L)
}

has_clusters <- function(study) {
  anyDuplicated(study$cluster) > 0L
}

has_uneven_clusters <- function(study) {
  has_clusters(study) && length(unique(tabulate(number_distinct(study$cluster)))) > 1L
}

row_fields <- c("y", "partner", "status", "predictor", "stratum", "cluster")

keep_rows <- function(study, rows) {
  for (field in intersect(row_fields, names(study))) {
    value <- study[[field]]
    study[[field]] <- if (is.matrix(value)) value[rows, , drop = FALSE] else value[rows]
  }
  study
}

# Drops incomplete rows, and settles the design.
complete_study <- function(study, statistic, omit = TRUE) {
  if (!is.null(study$counts)) return(as_study(study))
  # Unused levels go now, so that a group which missing values empty is still noticed.
  if (is.null(study$keeps_levels) && is.factor(study[["predictor"]])) {
    study$predictor <- factor(study$predictor)
  }
  incomplete <- missing_outcomes(study, omit)
  for (labels in list(study[["predictor"]], study$stratum, study$cluster, study$status)) {
    if (anyNA(labels)) incomplete <- incomplete | is.na(labels)
  }
  study$dropped <- sum(study$dropped, incomplete)
  if (any(incomplete)) study <- keep_rows(study, !incomplete)
  if (length(study$y) == 0L) {
    abort("argument", sprintf("`%s` has no complete observations.", study$argument),
          "Check for missing values, and any `subset`.", study$argument)
  }
  if (!is.null(study[["predictor"]])) study <- settle_design(study, statistic)
  as_study(study)
}

as_study <- function(draft) {
  do.call(new_study, draft[names(draft) %in% names(formals(new_study))])
}

# Which rows to drop. Unless `omit`, that is only those with nothing to lose.
missing_outcomes <- function(study, omit) {
  if (!anyNA(study$y) && !anyNA(study$partner)) return(FALSE)
  absent <- is.na(study$y)
  if (!is.null(study$partner)) absent <- absent | is.na(study$partner)
  gaps <- colSums(absent)
  absent <- absent[, gaps < nrow(absent), drop = FALSE]
  in_row <- rowSums(absent)
  if (!omit && any(in_row > 0 & in_row < ncol(absent))) {
    abort(
      "argument",
      sprintf(
        "`%s` has scattered missing values, in %s.", study$argument,
        list_some(outcome_names(study$y)[gaps > 0 & gaps < nrow(absent)])
      ),
      sprintf(
        paste(
          "Impute them, leave those outcomes out, or set `na.action = na.omit` to keep only",
          "the %s complete rows of %s."
        ),
        format_count(sum(in_row == 0)), format_count(nrow(absent))
      ),
      study$argument
    )
  }
  in_row > 0 | ncol(absent) == 0L
}

# Lets `na.action` see the rows, and keeps what it returns.
apply_na_action <- function(draft, na.action) {
  if (is.null(na.action) || !is.null(draft$counts)) return(draft)
  columns <- draft[intersect(row_fields, names(draft))]
  matrices <- vapply(columns, is.matrix, NA)
  labels <- names(columns) %in% c("stratum", "cluster")
  columns[matrices] <- lapply(columns[matrices], as.vector)
  columns[labels] <- lapply(columns[labels], factor)
  frame <- as.list(run_na_action(list2DF(columns), na.action))[names(columns)]
  frame[matrices] <- lapply(frame[matrices], function(y) matrix(as.double(y)))
  frame[labels] <- lapply(frame[labels], as.integer)
  draft$dropped <- nrow(draft$y) - nrow(frame$y)
  replace(draft, names(frame), frame)
}

run_na_action <- function(frame, na.action) {
  stop_test <- function(reason) {
    abort("argument", sprintf("`na.action` stopped the test: %s.", reason),
          "Leave it out to drop incomplete rows.", "na.action")
  }
  kept <- tryCatch(match.fun(na.action)(frame), error = function(e) stop_test(conditionMessage(e)))
  if (!is.data.frame(kept) || !identical(names(kept), names(frame))) {
    stop_test("it did not return the data frame that it was given")
  }
  kept
}
