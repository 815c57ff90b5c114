# The estimates that go with tests. Each is a function of a test of one outcome that has no shift,
# and gives named numbers.

outcome_of <- function(test) {
  test$study$y[, 1L] - (test$study$partner[, 1L] %||% 0)
}

# The plan of another of the design's statistics.
plan_by <- function(test, name) {
  plan_of(replace(test, "statistic", list(statistic_named(name, test$study))))
}

# The same test of other numbers.
with_outcome <- function(test, y) {
  test$study[c("y", "partner", "magnitudes", "scores")] <- list(as.matrix(y), NULL, NULL, NULL)
  test
}

# Of pairs, a mean is a "mean difference".
name_centre <- function(value, name, test) {
  stats::setNames(value, paste0(name, if (test$study$design$name == "paired") " difference"))
}

name_adjusted <- function(value, name, test) {
  names(value) <- if (has_strata(test$study)) paste("adjusted", name) else name
  value
}

name_correlation <- function(value, test) {
  stats::setNames(value, if (has_strata(test$study)) "partial correlation" else "correlation")
}

estimate_mean <- function(test, name = "mean") {
  name_centre(mean(outcome_of(test)), name, test)
}

estimate_median <- function(test) {
  name_centre(cpp_perm_observed(plan_of(test)), "median", test)
}

estimate_pseudomedian <- function(test) {
  name_centre(cpp_perm_shift(plan_of(test)), "pseudomedian", test)
}

estimate_mean_difference <- function(test, name = "mean") {
  first <- first_sample(test$study)
  y <- outcome_of(test)
  value <- if (has_strata(test$study)) {
    cpp_perm_observed(plan_by(test, "mean"))
  } else {
    mean.default(y[first]) - mean.default(y[!first])
  }
  name_adjusted(value, sprintf("difference in %ss", name), test)
}

estimate_median_difference <- function(test) {
  find <- if (has_strata(test$study)) cpp_perm_shift else cpp_perm_observed
  name_adjusted(find(plan_of(test)), "difference in medians", test)
}

# Hodges and Lehmann's estimate: the shift at which the rank sum is at its null mean.
estimate_rank_shift <- function(test) {
  if (test$study$ordinal) return(estimate_mean_ranks(test))
  name_adjusted(cpp_perm_shift(plan_by(test, "rank")), "difference in location", test)
}

# With strata, these are the means that each group would have with the whole study's mix of them.
estimate_group_means <- function(test, name = "mean") {
  study <- test$study
  y <- outcome_of(test)
  groups <- levels(study$predictor)
  if (has_strata(study) && !is_proportional(study)) {
    means <- cpp_adjusted_means(y, as.integer(study$predictor), stratum_numbers(study))
    name <- paste("adjusted", name)
  } else {
    means <- vapply(split(y, study$predictor), mean, 0)
  }
  stats::setNames(rep_len(means, length(groups)), paste(name, "in group", groups))
}

estimate_mean_ranks <- function(test) {
  test$study$design$estimate(with_outcome(test, null_ranks(test$study, 0)[[1L]]), "mean rank")
}

estimate_mean_scores <- function(test) {
  test$study$design$estimate(with_outcome(test, test$study$scores), "mean score")
}

estimate_block_ranks <- function(test) {
  estimate_group_means(with_outcome(test, test$study$scores), "mean rank")
}

# A row's expected number of events is its cumulative hazard.
estimate_hazards <- function(test) {
  study <- test$study
  if (!is.factor(study$predictor)) return(NULL)
  events <- rowsum(cbind(study$status, study$scores + study$status), study$predictor)
  stats::setNames(events[, 1L] / events[, 2L],
                  paste("events over expected in group", levels(study$predictor)))
}

estimate_slope <- function(test) {
  test$statistic$class <- "slope"
  name_adjusted(cpp_perm_observed(plan_of(test)), "slope", test)
}

estimate_correlation <- function(test) {
  name_correlation(cpp_perm_observed(plan_of(test)), test)
}

estimate_pearson <- function(test, ...) {
  name_correlation(cpp_perm_observed(plan_by(test, "pearson")), test)
}

estimate_own_difference <- function(test) {
  c(difference = cpp_perm_observed(plan_of(test)))
}

# Mantel and Haenszel's odds ratio, or for one larger table Cramer's V.
estimate_association <- function(test) {
  counts <- test$study$counts + 0
  if (is_two_by_two(test$study)) {
    totals <- colSums(counts, dims = 2L)
    odds <- sum(counts[1L, 1L, ] * counts[2L, 2L, ] / totals) /
      sum(counts[1L, 2L, ] * counts[2L, 1L, ] / totals)
    return(name_adjusted(odds, "odds ratio", test))
  }
  if (has_strata(test$study)) return(NULL)
  chi_square <- cpp_perm_observed(plan_by(test, "chisq"))
  c("Cramer's V" = sqrt(chi_square / sum(counts) / (min(dim(counts)[1:2]) - 1)))
}

estimate_table_trend <- function(test) {
  if (is_two_by_two(test$study)) return(estimate_association(test))
  counts <- test$study$counts
  scores <- table_scores(counts)
  stratum <- c(slice.index(counts, 3L))
  centre <- function(x) x - (rowsum(c(counts) * x, stratum) / colSums(counts, dims = 2L))[stratum]
  x <- centre(scores$row_scores[slice.index(counts, 1L)])
  y <- centre(scores$column_scores[slice.index(counts, 2L)])
  name_correlation(sum(counts * x * y) / sqrt(sum(counts * x^2) * sum(counts * y^2)), test)
}
