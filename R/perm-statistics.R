# All that R knows of a statistic is in its record. CONTRIBUTING.md says how to add one.
#   name, designs  what users call it, and where. A user's own statistic has its function here.
#   class          what C++ calls it
#   symbol, label  what the result calls its value, and what the title calls it
#   estimate       a function of the test, from R/perm-estimates.R
#   applies        a function of the study. The first record of a name that applies is used.
#   inverts        whether its test gives an interval for a shift
#   direction      FALSE if it measures any difference among groups, so that large values count
#   two_sided      the two-sided rule, if the user has no choice
#   ranks          whether it uses only the order of the data, which may then be infinite or ordinal
#   values         a function of the study: the number that C++ needs for each row's group
#   check          a function of the study that refuses data which the statistic cannot use
#   printed        NULL, or a function of the test that gives the observed value as others print it
#   score          NULL, or a function of the study and `mu`: what C++ sums in place of the outcomes
#   hypotheses, parameter  as in R/perm-designs.R, if they are not the design's. NA is no parameter.
#   note           what to print with a result
statistic_record <- function(name, designs, class, symbol, label, estimate, applies = always,
                             inverts = FALSE, direction = TRUE,
                             two_sided = if (!direction) "absolute", ranks = FALSE,
                             values = no_value, check = no_value, printed = NULL, score = NULL,
                             hypotheses = NULL, parameter = NULL, note = NULL) {
  as.list(environment())
}

always <- function(study) {
  TRUE
}

statistic_records <- function() {
  c(mean_records(), t_records(), rank_records(), order_records(), f_records(),
    correlation_records(), score_records(), table_records())
}

mean_records <- function() {
  list(
    statistic_record("mean", signed_designs, "signed_mean", "mean", "mean", estimate_mean,
                     inverts = TRUE),
    statistic_record("mean", "two-sample", "mean_difference", "difference", "difference in means",
                     estimate_mean_difference, inverts = TRUE, values = first_sample)
  )
}

t_records <- function() {
  signed <- function(class, label, applies = always) {
    statistic_record(
      "t", signed_designs, class, "t", label, estimate_mean, applies, inverts = TRUE,
      check = check_each_variance, hypotheses = of_mean,
      note = "this test of a mean is approximate unless the data are symmetric"
    )
  }
  two_sample <- function(class, label, applies = always) {
    statistic_record(
      "t", "two-sample", class, "t", label, estimate_mean_difference, applies, inverts = TRUE,
      values = first_sample, check = check_each_variance, hypotheses = of_means,
      note = "this test of means is approximate if the groups differ in spread or shape"
    )
  }
  list(
    signed("clustered_signed_t", "cluster-robust t", has_clusters),
    signed("signed_t", "t"),
    two_sample("robust_t", "cluster-robust t", has_clusters),
    two_sample("robust_t", "robust t", has_strata),
    two_sample("welch_t", "Welch's t"),
    statistic_record(
      "t", "association", "slope_t", "t", "robust t of the slope", estimate_slope, inverts = TRUE,
      values = predictor_values, check = check_slope_variance, hypotheses = of_slope,
      parameter = "slope",
      note = "this test of a slope is approximate if the errors depend on the predictor"
    )
  )
}

rank_records <- function() {
  signed <- function(class, label, applies = always) {
    statistic_record("rank", signed_designs, class, "V", label, estimate_pseudomedian, applies,
                     inverts = TRUE, ranks = TRUE, printed = positive_rank_sum)
  }
  list(
    signed("nonzero_rank_sum", "signed ranks, without zeros", drops_zeros),
    signed("signed_rank_sum", "signed ranks"),
    statistic_record("rank", "two-sample", "rank_sum", "W", "rank sum", estimate_rank_shift,
                     inverts = TRUE, ranks = TRUE, values = first_sample,
                     printed = mann_whitney_count),
    statistic_record("rank", "k-sample", "kruskal_wallis", "H", "Kruskal-Wallis",
                     estimate_mean_ranks, direction = FALSE, ranks = TRUE)
  )
}

order_records <- function() {
  list(
    statistic_record("median", signed_designs, "signed_median", "median", "median", estimate_median,
                     inverts = TRUE),
    statistic_record(
      "median", "two-sample", "median_difference", "difference", "difference in medians",
      estimate_median_difference, inverts = TRUE, values = first_sample
    ),
    statistic_record(
      "ks", "two-sample", "kolmogorov_smirnov", "D", "Kolmogorov-Smirnov distance",
      estimate_rank_shift, inverts = TRUE, two_sided = "absolute", ranks = TRUE,
      values = first_sample, check = check_stratum_medians
    )
  )
}

f_records <- function() {
  both <- function(design, estimate) {
    record <- function(class, applies, check) {
      statistic_record("F", design, class, "F", "F", estimate, applies, direction = FALSE,
                       check = check)
    }
    list(record("stratified_f", mixes_vary, check_stratified_f),
         record("one_way_f", always, check_pooled_variance))
  }
  c(both("two-sample", estimate_mean_difference), both("k-sample", estimate_group_means))
}

correlation_records <- function() {
  of_ranks <- function(name, symbol, label) {
    statistic_record(name, "association", name, symbol, label, estimate_correlation, ranks = TRUE,
                     values = predictor_ranks)
  }
  list(
    statistic_record("pearson", "association", "pearson", "r", "Pearson's correlation",
                     estimate_pearson, values = predictor_values),
    of_ranks("spearman", "rho", "Spearman's correlation"),
    of_ranks("kendall", "tau", "Kendall's correlation"),
    statistic_record("trend", "association", "linear_z", "Z", "linear trend", estimate_pearson,
                     values = predictor_values),
    statistic_record(
      "trend", c("two-sample", "k-sample"), "linear_z", "Z", "linear trend", estimate_group_means,
      values = predictor_values, check = check_trend_order, hypotheses = of_trend, parameter = NA
    )
  )
}

score_records <- function() {
  censoring <- "this test is valid only if censoring works alike in all groups"
  survival_trend <- function(name, applies = always) {
    statistic_record(name, "censored", "linear_z", "Z", "log-rank trend", estimate_hazards, applies,
                     ranks = TRUE, values = predictor_values, check = check_trend_order,
                     score = logrank_scores, hypotheses = of_survival_trend, note = censoring)
  }
  c(
    linear_records("scores", c("two-sample", "k-sample", "association"), "scores of ranks",
                   rank_scores, estimate_mean_scores, hypotheses = of_scores),
    list(statistic_record("scores", signed_designs, "signed_z", "Z", "scores of ranks",
                          estimate_mean_scores, ranks = TRUE, score = signed_rank_scores)),
    linear_records("friedman", c("two-sample", "k-sample"), "Friedman's ranks", block_ranks,
                   estimate_block_ranks, check = check_blocks),
    list(survival_trend("logrank", function(study) is.double(study$predictor)),
         survival_trend("trend")),
    linear_records("logrank", "censored", "log-rank", logrank_scores, estimate_hazards,
                   note = censoring)
  )
}

# Two groups, or a number, give a Z with a direction. More groups give a chi-square.
linear_records <- function(name, designs, label, score, estimate, check = no_value, ...) {
  record <- function(class, symbol, applies, ...) {
    statistic_record(name, designs, class, symbol, label, estimate, applies, ranks = TRUE,
                     score = score, ...)
  }
  check_many <- function(study) {
    check(study)
    check_form_size(nlevels(study$predictor) - 1L, name)
  }
  list(
    record("linear_z", "Z", function(study) is.double(study$predictor), values = predictor_values,
           check = check_finite_predictor, ...),
    record("linear_z", "Z", function(study) nlevels(study$predictor) == 2L, values = first_sample,
           check = check, ...),
    record("score_chi_square", "chi-squared", always, direction = FALSE, check = check_many, ...)
  )
}

table_records <- function() {
  record <- function(name, class, symbol, label, ...) {
    statistic_record(name, "table", class, symbol, label, estimate_association, direction = FALSE,
                     ...)
  }
  list(
    record("chisq", "mantel_haenszel", "CMH", "Cochran-Mantel-Haenszel", applies = has_strata,
           check = function(study) check_form_size(prod(dim(study$counts)[1:2] - 1), "chisq")),
    record("chisq", "chi_square", "X-squared", "Pearson's chi-square"),
    record("fisher", "fisher", "-log(probability)", "Fisher's"),
    statistic_record("trend", "table", "table_trend", "Z", "linear-by-linear", estimate_table_trend,
                     check = check_table_order)
  )
}

users_record <- function(f, study) {
  design <- study$design
  is_difference <- design$name == "two-sample" && takes_one_sample(f)
  is_estimate <- is_difference && !has_strata(study)
  statistic_record(
    f, design$name, NULL, if (is_difference) "difference" else "statistic",
    paste0(if (is_difference) "difference in ", "user's statistic"),
    if (is_estimate) estimate_own_difference else design$estimate, inverts = design$takes_mu,
    note = if (!is_estimate && !identical(design$estimate, no_value)) {
      "the estimate describes the data, not your statistic"
    }
  )
}

is_users <- function(statistic) {
  is.function(statistic$name)
}

# Numbers, or the places of a factor's levels.
predictor_values <- function(study) {
  as.double(unclass(study$predictor))
}

predictor_ranks <- function(study) {
  cpp_perm_ranks(list(y = study$predictor, mu = 0, name = ""), FALSE, FALSE)[[1L]]
}

# C++ centres a rank sum. These are the sums that wilcox.test() prints.

positive_rank_sum <- function(test) {
  sum(pmax(null_ranks(test$study, test$mu, with_signs = TRUE)[[1L]], 0))
}

mann_whitney_count <- function(test) {
  ranks <- null_ranks(test$study, test$mu)[[1L]][first_sample(test$study)]
  sum(ranks) - choose(length(ranks) + 1, 2)
}
