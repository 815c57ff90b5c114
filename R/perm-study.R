# A study is the complete rows of a draft (see R/read-rows.R), with its design settled.
#   design      a name from R/perm-designs.R. The study holds its record.
#   magnitudes  if `y` was computed, the sizes of the numbers that it came from
#   counts      for a table, in place of the rows
#   data, action    for perm_custom(), in place of the rows
#   scoring, zeros  the user's `scores` and `zeros`
#   scores      what the statistic sums in place of `y`, if anything
blank_study <- list(
  design = NULL, y = NULL, partner = NULL, magnitudes = NULL, predictor = NULL, stratum = NULL,
  cluster = NULL, status = NULL, counts = NULL, data = NULL, action = NULL, scoring = NULL,
  zeros = NULL, scores = NULL, name = "", argument = "x", name_of_predictor = NULL, words = list(),
  units = "", ordinal = FALSE, dropped = 0L
)

# Fields that a study does not have are left behind.
as_study <- function(fields) {
  study <- c(fields, blank_study)[names(blank_study)]
  study$design <- design_named(study$design)
  study
}

# `statistic` is from full_name(), and `scores` and `zeros` are as the user gave them.
complete_study <- function(draft, statistic, scores, zeros, one) {
  if (is.null(draft$counts)) {
    # Unused levels go now, so that a group which missing values empty is still noticed.
    if (is.null(draft$is_stacked) && is.factor(draft$predictor)) {
      draft$predictor <- factor(draft$predictor)
    }
    draft <- drop_incomplete(draft, omit = one)
  }
  if (!is.null(draft$predictor)) {
    settle <- if (one && needs_table(draft, statistic)) tabulate_draft else settle_predictor
    draft <- settle(draft, statistic)
  }
  if (!is.null(draft$status)) draft$design <- "censored"
  as_study(c(draft, rank_options(draft$design, statistic, scores, zeros)))
}

rank_correlations <- c("spearman", "kendall")

asks_for_correlation <- function(statistic) {
  is_among(statistic, c("pearson", rank_correlations))
}

# Decides whether the predictor holds groups or numbers.
settle_predictor <- function(draft, statistic) {
  predictor <- draft$predictor
  if (is_among(statistic, rank_correlations) && is.ordered(predictor)) {
    predictor <- as.double(as.integer(predictor))
  }
  if (!is.factor(predictor)) {
    values <- unique(predictor)
    is_number <- length(values) != 2L && !identical(statistic, "friedman")
    if (is_number || asks_for_correlation(statistic)) {
      if (!is_string(statistic)) {
        check_unlabelled(values, draft$value_labels, draft$name_of_predictor)
      }
      return(replace(draft, c("design", "predictor"), list("association", predictor)))
    }
    predictor <- number_factor(predictor)
  }
  check_groups(predictor, draft$name_of_predictor)
  draft$predictor <- predictor
  draft$design <- if (length(attr(predictor, "levels")) == 2L) "two-sample" else "k-sample"
  if (!is.null(draft$value_labels)) {
    named <- match(levels(predictor), draft$value_labels)
    words <- ifelse(is.na(named), levels(predictor), names(draft$value_labels)[named])
    draft$words$samples <- paste("group", words)
  }
  draft
}

number_factor <- function(x) {
  values <- sort(unique(x))
  factor(match(x, values), labels = make.unique(as.character(values)))
}

check_groups <- function(groups, name) {
  levels <- attr(groups, "levels")
  empty <- levels[tabulate(groups, length(levels)) == 0L]
  if (length(empty) > 0L) {
    abort("argument", sprintf("Group `%s` has no complete observations.", empty[[1L]]),
          "Give it data, or leave it out.", c(name, empty)[[1L]])
  }
  if (length(levels) < 2L) {
    abort("argument", sprintf("`%s` has only one group.", name),
          "Give two or more. For one sample, use `y ~ 1`.", name)
  }
}

zero_rules <- c("pratt", "drop")

rank_options <- function(design, statistic, scores, zeros) {
  if (!is.null(scores) && !is.function(scores)) scores <- check_choice(scores, names(named_scores))
  drops <- check_choice(zeros, zero_rules) == "drop"
  if (drops && !(design %in% signed_designs && is_among(statistic, c("rank", "scores")))) {
    abort("argument", "`zeros` is for the signed ranks of one sample or of pairs.",
          "Add `statistic = \"rank\"`, or leave it out.", "zeros")
  }
  list(scoring = scores, zeros = if (drops) "drop")
}

# Facts about a study, a draft or a model ----------------------------------------------------------

has_strata <- function(study) {
  any(study$stratum != study$stratum[1L], dim(study$counts)[3L] > 1L)
}

has_clusters <- function(study) {
  !is.null(study$cluster) && anyDuplicated(study$cluster) > 0L
}

stratum_numbers <- function(study) {
  if (is.null(study$stratum)) rep(1L, NROW(study$y)) else number_distinct(study$stratum)
}

first_sample <- function(study) {
  as.integer(study$predictor) == 1L
}

is_two_by_two <- function(study) {
  !is.null(study$counts) && all(dim(study$counts)[1:2] == 2L)
}

drops_zeros <- function(study) {
  identical(study$zeros, "drop")
}

# Whether the groups' shares of the rows can differ between strata.
mixes_vary <- function(study) {
  is_uneven <- has_clusters(study) && length(unique(tabulate(number_distinct(study$cluster)))) > 1L
  has_strata(study) && (is_uneven || !is_proportional(study))
}

is_proportional <- function(study) {
  group <- as.integer(study$predictor)
  stratum <- number_distinct(study$stratum)
  cells <- as.double(max(group)) * max(stratum)
  if (cells > length(group)) return(FALSE)
  counts <- as.double(tabulate(group + max(group) * (stratum - 1L), cells))
  all(counts * length(group) == outer(tabulate(group), tabulate(stratum)))
}

# The usual codes for yes and no. Other pairs of values may be measurements that happen to be few.
two_value_codes <- list(c(0, 1), c(1, 2), c(-1, 1), c(0, 100))

# Up to three of an outcome's distinct values, in order.
few_values <- function(study, outcome = 1L) {
  y <- study$y[, outcome]
  values <- unique(utils::head(y, 16L))
  sort(if (length(values) > 2L) values[1:3] else unique(c(y, study$partner[, outcome])))
}

# An outcome's codes for no and yes, or NULL if it has other values. All 0 or all 1 counts too.
two_values <- function(study, outcome = 1L) {
  if (!study$design$takes_mu || study$ordinal || isTRUE(study$has_many_values)) return(NULL)
  values <- few_values(study, outcome)
  if (all(values %in% 0:1)) return(c(0, 1))
  Find(function(codes) identical(codes, values), two_value_codes)
}
