# Finds the record of the statistic that a user asked for, and checks that the data suit it.

records_by_design <- new.env(parent = emptyenv())

# The records of a design, by name. A name can occur more than once.
statistics_of <- function(design) {
  if (is.null(records_by_design[[design]])) {
    records <- Filter(function(record) design %in% record$designs, statistic_records())
    records_by_design[[design]] <- stats::setNames(records, vapply(records, `[[`, "", "name"))
  }
  records_by_design[[design]]
}

# The statistic "scores" is asked for by an argument of its own.
statistic_names <- function(design) {
  setdiff(names(statistics_of(design)), "scores")
}

statistic_named <- function(name, study) {
  records <- statistics_of(study$design$name)
  for (record in records[names(records) == name]) if (record$applies(study)) return(record)
  NULL
}

# The full name of what the user gave. An abbreviation keeps the meaning that it first had.
full_name <- function(statistic, scores = NULL) {
  first <- c("mean", "t", "rank", "median", "ks", "F", "pearson", "spearman")
  later <- c(table_statistics, "logrank", "friedman", "kendall")
  if (is_string(statistic)) {
    found <- c(first[pmatch(statistic, first)], later[pmatch(statistic, later)], statistic)
    statistic <- found[!is.na(found)][[1L]]
  }
  if (is.null(scores) && !identical(statistic, "scores")) return(statistic)
  if (!is.null(statistic) && !identical(statistic, "rank")) {
    abort("argument", "`scores` are for the ranks, and `statistic` is not \"rank\".",
          "Give `scores`, and leave `statistic` out.", "scores")
  }
  "scores"
}

# `statistic` is from full_name(). `preferred` comes before the default in a design with a shift.
choose_statistic <- function(statistic, study, alternative = "two.sided", preferred = NULL) {
  design <- study$design
  has_numbers <- length(attr(study$counts, "values")) > 2L
  statistic <- statistic %||%
    c(if (design$takes_mu) preferred, if (has_numbers) "trend", design$default)[[1L]]
  # Two by two, every statistic orders one side's tables as the trend does.
  is_directed <- is_two_by_two(study) && any(alternative != "two.sided")
  if (is_directed && is_among(statistic, table_statistics)) statistic <- "trend"
  record <- record_of(statistic, study)
  if (is_users(record) && design$name == "two-sample") warn_if_second_is_optional(statistic)
  if (!record$ranks) check_measured(study)
  record$check(study)
  record
}

# `function(x, k = 2)` is more likely to be of one sample, but is given both.
warn_if_second_is_optional <- function(f) {
  required <- is_required(f)
  is_optional <- identical(unname(required[1:2]), c(TRUE, FALSE)) && names(required)[[2L]] != "y"
  if (takes_one_sample(f) || !is_optional) return()
  warn("statistic",
       sprintf("`statistic` is given the second sample as its argument `%s`.",
               names(required)[[2L]]),
       "For a function of one sample, write `function(x) f(x)`. Otherwise call that argument `y`.",
       "statistic")
}

record_of <- function(statistic, study) {
  design <- study$design
  takes_function <- !is.null(design$caller)
  if (is.function(statistic) && takes_function) return(users_record(statistic, study))
  record <- if (is_string(statistic)) statistic_named(statistic, study)
  if (!is.null(record)) return(record)
  if (identical(statistic, "scores")) {
    abort("argument", sprintf("`scores` cannot be used in this %s design.", design$name),
          "Leave them out. For a table's own scores, give its rows as numbers.", "scores")
  }
  expected <- sprintf("%sone of %s for this %s design",
                      if (takes_function) "a function or " else "",
                      toString(dQuote(statistic_names(design$name), FALSE)), design$name)
  abort_argument("statistic", expected, statistic, switch(design$name,
    association = "If the predictor's numbers stand for groups, wrap it in `factor()`.",
    table = "For ranks, make the outcome `ordered()`. For means, give it as numbers."
  ))
}

# Refuses `mu` or `conf.int` where there is no shift.
check_shift <- function(study, statistic, argument) {
  has_shift <- statistic$inverts || (argument == "mu" && study$design$takes_mu)
  if (has_shift && !study$ordinal) return()
  remedy <- if (study$ordinal) {
    "Leave it out. If the levels' steps are equal, use `as.integer()`."
  } else if (!is.null(study$counts)) {
    "For a difference in proportions, give the outcome as TRUE and FALSE, with two groups."
  } else if (!is.null(study$status)) {
    "For a hazard ratio and its interval, use `survival::coxph()`."
  } else if (is.double(study$predictor)) {
    "For a slope, use `statistic = \"t\"`."
  } else {
    c("For several groups, leave it out and then call `perm_pairs(result, conf.int = TRUE)`.",
      "For two, use a statistic with a direction, such as \"t\".")
  }
  problem <- if (argument == "object") {
    "`object` is a test that has no shift, and so no interval."
  } else {
    sprintf("`%s` is for a shift, which this test does not have.", argument)
  }
  abort("argument", problem, remedy, argument)
}

direction_remedy <- function(study) {
  if (nlevels(study$predictor) == 2L) return("For a direction, use `statistic = \"t\"`.")
  "For a trend over ordered groups, use `statistic = \"trend\"`."
}

check_measured <- function(study) {
  refuse <- function(argument, fault) {
    ranks <- Filter(function(record) record$ranks, statistics_of(study$design$name))
    abort("argument", sprintf("`%s` %s, so only its order can be used.", argument, fault),
          sprintf("Use `statistic = \"%s\"`.", names(ranks)[[1L]]), argument)
  }
  if (study$ordinal) refuse(study$argument, "holds an ordered factor")
  if (has_infinite(study$y) || has_infinite(study$partner)) {
    is_second <- is.null(study$name_of_predictor) && study$argument == "x" &&
      !has_infinite(study$y[study$design$moves(study) == 1, ])
    refuse(if (is_second) "y" else study$argument, "has infinite values")
  }
  check_finite_predictor(study)
}

check_finite_predictor <- function(study) {
  name <- study$name_of_predictor
  if (is.double(study$predictor) && has_infinite(study$predictor)) {
    abort("argument", sprintf("`%s` has infinite values, so only its order can be used.", name),
          "Use `statistic = \"spearman\"`, or give its `rank()`.", name)
  }
}

group_sizes <- function(study) {
  if (is.factor(study$predictor)) tabulate(study$predictor) else nrow(study$y)
}

check_each_variance <- function(study) {
  if (min(group_sizes(study)) < 2L) abort_no_variance("t")
}

check_pooled_variance <- function(study) {
  if (max(group_sizes(study)) < 2L) abort_no_variance("F")
}

check_slope_variance <- function(study) {
  if (nrow(study$y) < max(length(unique(study$stratum)), 1L) + 2L) abort_no_variance("t")
}

abort_no_variance <- function(name) {
  abort("argument", sprintf("`statistic` \"%s\" needs a variance, from two values.", name),
        "With samples of one, choose another statistic.", "statistic")
}

check_stratified_f <- function(study) {
  check_pooled_variance(study)
  check_form_size(nlevels(study$predictor) - 1L, "F")
}

# The size of a covariance matrix that a statistic may invert.
most_degrees <- 1000

check_form_size <- function(degrees, name) {
  if (degrees <= most_degrees) return()
  abort("limit",
        sprintf("`statistic` \"%s\" allows at most %s degrees of freedom in this design.", name,
                format_count(most_degrees)),
        "Merge groups, or use \"rank\" for measurements and \"fisher\" for a table.", "statistic")
}

check_stratum_medians <- function(study) {
  if (!has_strata(study) || !(study$ordinal || has_infinite(study$y))) return()
  medians <- apply(study$y, 2L, tapply, study$stratum, stats::median)
  if (study$ordinal || any(is.infinite(medians) | is.nan(medians))) {
    abort("argument",
          "`statistic` \"ks\" takes each stratum's median off, which these data forbid.",
          "Use `statistic = \"rank\"`.", "statistic")
  }
}

check_blocks <- function(study) {
  if (!has_strata(study)) {
    abort("argument", "`statistic` \"friedman\" ranks within blocks, and there are none.",
          "Write `y ~ group | block`, or use `statistic = \"rank\"`.", "statistic")
  }
}

check_table_order <- function(study) {
  if (has_infinite(attr(study$counts, "values"))) {
    abort("argument", "`formula` has a predictor with infinite values.", "Use its `rank()`.",
          "formula")
  }
  for (labels in dimnames(study$counts)[1:2]) warn_if_alphabetical(labels)
}

check_trend_order <- function(study) {
  check_finite_predictor(study)
  if (!is.ordered(study$predictor)) warn_if_alphabetical(levels(study$predictor))
}

# factor() and table() sort words, and so put "high" before "low" and "medium".
warn_if_alphabetical <- function(labels) {
  are_words <- length(labels) > 2L && all(grepl("^[[:alpha:]]{2}", labels)) &&
    anyDuplicated(gsub("[0-9]", "", labels)) == 0L && !all(grepl("^[IVX]+$", labels))
  if (are_words && !is.unsorted(tolower(labels))) {
    warn("order", sprintf("The trend is over %s, which is alphabetical order.", in_order(labels)),
         "If that is not meant, give the levels in their order.", "statistic")
  }
}
