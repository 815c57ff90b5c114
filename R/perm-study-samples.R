# Reads samples that were given as `x` and `y`. See R/perm-study.R.

transposed_hint <- "Outcomes go in columns and units in rows: this looks transposed, so try `t()`."

# `statistic` is a function, a full name or NULL.
study_from_samples <- function(x, y, paired, statistic, names, several = FALSE) {
  check_flag(paired)
  if (inherits(y, "formula")) {
    abort("argument", "`y` is a formula.", "Give the formula first, and the data second.", "y")
  }
  read <- if (several) read_outcomes else read_outcome
  if (is.null(y)) return(study_from_lone(x, paired, statistic, names, read, several))
  if (is_column_of_groups(y)) y <- y[[1L]]
  first <- read(x, "x")
  words <- spoken_names(names)
  draft <- new_draft(first, "x", paste(names, collapse = " and "))
  if (is_predictor(y, first, paired, statistic, several)) {
    check_one_for_each_row(y, first$y, several)
    if (!asks_for_correlation(statistic)) warn_if_samples(first$categories, y)
    draft$words <- list(subject = words[[1L]], predictor = words[[2L]])
    return(with_predictor(draft, y, "y"))
  }
  second <- read(y, "y")
  check_matching(first$y, second$y, paired)
  if (paired) {
    check_differences_exist(draft)
    return(with_partner(draft, in_units_of(second, first, c("y", "x")), words))
  }
  if (is.null(first$categories)) warn_if_groups(first$y, second$y, several)
  draft <- stack_samples(draft, list(x = first, y = second), c("x", "y"))
  draft$words <- list(samples = words)
  draft
}

study_from_lone <- function(x, paired, statistic, name, read, several) {
  if (paired) abort_no_pairs(x)
  if (!several && is_count_table(x, statistic)) return(study_from_table(x, name))
  if (is.table(x) && length(dim(x)) == 1L) {
    abort("argument", "`x` is a table of counts with one margin.",
          "To test its proportions, use `chisq.test()` or `binom.test()`.", "x")
  }
  if (!several && identical(statistic, "friedman") && NCOL(x) > 1L) {
    return(study_from_blocks(x, name))
  }
  if (is.list(x) && !is.object(x)) return(study_from_list(x, name, read))
  draft <- new_draft(read(x, "x"), "x", name)
  with_design(draft, "one-sample", subject = spoken_names(name))
}

abort_no_pairs <- function(x) {
  abort("argument", "`y` is missing, so there are no pairs.", if (is.table(x)) {
    "For McNemar's test, give each pair's two outcomes as `x` and `y`, as TRUE and FALSE."
  } else {
    "Give `y`."
  }, "y")
}

is_column_of_groups <- function(y) {
  is.data.frame(y) && length(y) == 1L && is_categorical(y[[1L]]) && !is.ordered(y[[1L]])
}

# Whether `y` says something of each row of the outcomes, and is not a second sample.
is_predictor <- function(y, outcomes, paired, statistic, several) {
  if (asks_for_correlation(statistic)) return(TRUE)
  if (paired || length(dim(y)) > 1L) return(FALSE)
  if (several || is_among(statistic, c(table_statistics, "logrank"))) return(TRUE)
  are_ranked_samples <- is.ordered(y) && outcomes$ordinal && !is.null(statistic)
  holds_groups <- any(is.factor(y), is.character(y), c("categories", "status") %in% names(outcomes))
  holds_groups && !are_ranked_samples
}

study_from_list <- function(x, name, read) {
  if (length(x) < 2L) abort_argument("x", "a list of two or more groups", x)
  labels <- names(x) %||% character(length(x))
  labels <- make.unique(ifelse(nzchar(labels) & !is.na(labels), labels, paste(seq_along(x))))
  arguments <- sprintf("x[[%d]]", seq_along(x))
  is_text <- vapply(x, function(x) is.character(x) || (is.factor(x) && !is.ordered(x)), NA)
  if (all(is_text)) { # each sample may lack some of the categories
    categories <- if (is.factor(x[[1L]])) levels(do.call(c, lapply(unname(x), as.factor)))
    x <- lapply(x, function(sample) mark_utf8(as.character(sample)))
    x <- lapply(x, factor, unique(mark_utf8(categories)) %||% levels(text_factor(unlist(x))))
  }
  samples <- stats::setNames(Map(read, x, arguments), labels)
  for (sample in samples) check_matching(samples[[1L]]$y, sample$y, paired = FALSE)
  draft <- stack_samples(new_draft(samples[[1L]], "x", name), samples, arguments)
  replace(draft, "predictor_name", "x")
}

# Each row is a block and each column a treatment, as for friedman.test().
study_from_blocks <- function(x, name) {
  outcomes <- read_outcomes(x, "x")
  columns <- lapply(seq_len(ncol(outcomes$y)), function(j) {
    list(y = outcomes$y[, j, drop = FALSE], units = outcomes$units[[j]], ordinal = outcomes$ordinal)
  })
  labels <- make.unique(colnames(outcomes$y) %||% as.character(seq_along(columns)))
  draft <- new_draft(columns[[1L]], "x", paste0(name, ", within rows"))
  draft <- stack_samples(draft, stats::setNames(columns, labels), labels)
  replace(draft, c("stratum", "predictor_name"), list(c(row(outcomes$y)), "x"))
}

# Puts named samples end to end, in the units of the first, with their names as the groups.
stack_samples <- function(draft, samples, arguments) {
  if (length(unique(lapply(samples, function(sample) is.null(sample$status)))) > 1L) {
    abort("argument", "`x` mixes censored times with others.", "Use `Surv()` for all.", "x")
  }
  parts <- Map(function(sample, argument) {
    in_units_of(sample, samples[[1L]], c(argument, arguments[[1L]]))
  }, unname(samples), arguments)
  draft$y <- do.call(rbind, parts)
  draft$status <- unlist(lapply(samples, `[[`, "status"), use.names = FALSE)
  draft$predictor <- structure(rep(seq_along(parts), vapply(parts, nrow, 0L)),
                               levels = names(samples), class = "factor")
  replace(draft, "keeps_levels", TRUE)
}

# Adds strata and clusters that were given as values.
with_labels <- function(draft, strata, cluster, names) {
  by_row <- function(spec, argument) {
    if (!is.null(draft$counts)) {
      abort("argument", sprintf("`%s` cannot be used with a table.", argument),
            "Give strata as the table's third dimension.", argument)
    }
    columns <- design_columns(spec, NULL, argument)
    if (!inherits(spec, "formula")) names(columns) <- rep(names[[argument]], length(columns))
    columns
  }
  if (!is.null(strata)) draft <- with_strata(draft, by_row(strata, "strata"), "strata")
  if (!is.null(cluster)) draft <- with_clusters(draft, by_row(cluster, "cluster"))
  draft
}

# A long expression would make a sentence hard to read.
spoken_names <- function(names) {
  ifelse(nchar(names) <= 24L & !anyDuplicated(names), names, c("x", "y")[seq_along(names)])
}

# A few codes, one for each value of the other sample, are more likely to be its groups.
warn_if_groups <- function(x, y, several) {
  if (ncol(x) != 1L || nrow(x) != nrow(y) || nrow(x) < 6L) return()
  are_codes <- function(codes, values) {
    if (!all(codes %in% c(0:3, NA))) return(FALSE)
    values <- values[!is.na(values)]
    sum(0:3 %in% codes) > 1L && length(unique(values)) > 4L && mean(values %in% codes) <= 1 / 3
  }
  argument <- c("y", "x")[c(are_codes(y, x), are_codes(x, y))]
  if (length(argument) == 1L) {
    warn(
      "groups", sprintf("`%s` looks like groups, but was taken as a sample to compare.", argument),
      paste0("If it holds groups, write `outcome ~ group`", if (several) ", or give it as a vector",
             "."), argument
    )
  }
}

# Two vectors of the same categories may as well be two samples.
warn_if_samples <- function(categories, y) {
  of_y <- if (is.factor(y)) levels(y) else if (is.character(y)) unique(y[!is.na(y)])
  if (length(categories) > 0L && setequal(categories, of_y)) {
    warn("groups",
         "`x` and `y` have the same categories, and were taken as two facts about each row.",
         "If so, give `table(x, y)`. If they are two samples, give `list(x, y)`.", "y")
  }
}

check_one_for_each_row <- function(y, x, several) {
  if (NROW(y) == nrow(x)) return()
  remedy <- if (ncol(x) > 1L && NROW(y) == ncol(x)) {
    transposed_hint
  } else {
    paste("Give one for each. If it is a second sample,",
          if (several) "make it a matrix or a data frame." else "give `list(x, y)`.")
  }
  abort("argument", sprintf("`y` has %s values for the %s rows of `x`.", NROW(y), nrow(x)), remedy,
        "y")
}

check_matching <- function(x, y, paired) {
  if (ncol(x) != ncol(y)) {
    abort("argument", sprintf("`x` has %s columns and `y` has %s.", ncol(x), ncol(y)),
          c("Give both the same outcomes, or give groups as a vector.",
            if (nrow(x) == nrow(y) && ncol(y) > 1L) transposed_hint), "y")
  }
  names <- lapply(list(x = colnames(x), y = colnames(y)), mark_utf8)
  elsewhere <- names$x != names$y & names$x %in% setdiff(names$y, "")
  if (any(elsewhere, na.rm = TRUE)) {
    abort("argument", sprintf("`x` and `y` have columns in different places: %s.",
                              list_some(colnames(x)[which(elsewhere)])),
          "Columns are matched by position. Use `y[, colnames(x)]`, or remove the names.", "y")
  }
  if (paired && nrow(x) != nrow(y)) {
    abort("argument", sprintf("`x` has %s values and `y` has %s.", nrow(x), nrow(y)),
          "Pairs need the same number of each. Mark a missing member with NA.", "y")
  }
}
