#' The statistics and estimates of a permutation test
#'
#' This page defines each `statistic` of [perm_test()] and [perm_multi()], and the estimate that
#' goes with it. For tables of counts, censored times and rank scores, see [perm_classical].
#'
#' # Which statistic suits which design
#'
#' Pairs count as one sample of differences. The defaults are those of `perm_test()`.
#'
#' | `statistic` | one sample | two groups | more groups | association |
#' |---|---|---|---|---|
#' | `"mean"` | default | default | | |
#' | `"t"` | yes | yes | | yes |
#' | `"rank"` | yes | yes | yes | |
#' | `"median"` | yes | yes | | |
#' | `"ks"` | | yes | | |
#' | `"F"` | | yes | default | |
#' | `"pearson"` | | | | default |
#' | `"spearman"` | | | | yes |
#' | `"kendall"` | | | | yes |
#' | `"trend"` | | yes | yes | yes |
#' | `"friedman"` | | yes | yes | |
#'
#' # Definitions
#'
#' * `"mean"` and `"median"` are that statistic for one sample, and its difference for two groups.
#' * `"t"` is a mean, a difference in means or a least-squares slope, divided by a standard error
#'   that allows for unequal spreads. It is Welch's t for two plain samples, and the paired t for
#'   strata of two.
#' * `"rank"` is the signed-rank statistic for one sample, Wilcoxon's rank sum for two groups, and
#'   the Kruskal-Wallis statistic for more.
#' * `"ks"` is the Kolmogorov-Smirnov statistic.
#' * `"F"` is the F for `group` in `anova(lm(y ~ stratum + group))`.
#' * `"pearson"` is the ordinary correlation, `"spearman"` is the correlation of the ranks, and
#'   `"kendall"` is Kendall's tau.
#' * `"trend"` measures a linear trend, and `"friedman"` compares ranks within strata.
#'   [perm_classical] describes both.
#'
#' Groups that are an ordered factor can also be tested by `"spearman"` and `"kendall"`.
#'
#' The standard error of `"t"` is *HC2*, which estimates each row's variance from its own squared
#' residual, corrected for the row's leverage. With clusters it is *CR2*, which does the same for
#' whole clusters, and so allows for any correlation within them.
#'
#' The statistics that use only the order of the data accept infinite values and ordered factors.
#' Tied values get their mean rank.
#'
#' For two groups, `mu` is subtracted from the first before the groups are rearranged. `"greater"`
#' means that the first group tends to be larger. That is so for `"ks"` too, where [ks.test()] would
#' say `"less"`. The F and Kruskal-Wallis tests have no direction.
#'
#' # Strata and clusters
#'
#' *Strata* are blocks that rows never leave. `"t"` and `"F"` fit a mean for each stratum. The other
#' statistics first subtract each stratum's mean from its rows, or for `"median"` and `"ks"` its
#' median. Except for `"friedman"`, ranks are taken over all rows before that, as the coin package
#' does.
#'
#' *Clusters* are sets of rows that move together. Statistics are still computed from the rows, so a
#' large cluster weighs more.
#'
#' # Your own function
#'
#' A function must return one number, which is larger when `"greater"` is true. It gets the
#' rearranged data, with no adjustment for strata.
#'
#' | design | the function is called as |
#' |---|---|
#' | one sample | `f(x)` |
#' | pairs | `f(d)`, on the differences, or `f(x, y)` |
#' | two groups | `f(x, y)`, or `f(x) - f(y)` |
#' | more groups | `f(y, group)` |
#' | association | `f(y, x)` |
#'
#' So for two groups, a function of one sample, such as `median` or `function(x) max(x)`, means its
#' difference. A numeric predictor with only two values makes two groups, so `f` then gets their
#' outcomes, and not the predictor.
#'
#' A two-sided test of a function doubles the smaller tail by default. With
#' `two_sided = "absolute"`, the function's centre under the null hypothesis is taken to be 0.
#'
#' The function runs on the main thread. If it draws random numbers, they come from a private
#' stream, and change neither the replicates nor your own generator. [by_columns()] makes a simple
#' function several times as fast.
#'
#' # Estimates
#'
#' Each estimate belongs to its test, and is adjusted for any strata.
#'
#' * `"mean"`, `"t"` and `"F"` give the mean, the difference in means or the slope. For more than
#'   two groups they give each group's mean.
#' * `"rank"` and `"ks"` give the shift that centres the rank sum, which is Hodges and Lehmann's
#'   estimate. For more than two groups, or for an ordered factor, `"rank"` gives the mean ranks.
#' * `"median"` gives the shift that makes the statistic 0.
#' * `"pearson"`, `"spearman"` and `"kendall"` give the correlation within strata.
#' * A function of one sample gives its difference, if there are no strata. Any other function gives
#'   the estimate of the design's default statistic, as a description only.
#'
#' Adjusted means are what each group would have with the whole study's mix of strata. They are `NA`
#' unless the strata link every group to every other. `conf.int = TRUE` adds an interval: see
#' [confint.fairdraw_test()].
#'
#' @name perm_statistics
#' @family permutation tests
NULL
