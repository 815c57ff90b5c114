#' How often a bootstrap interval covers the truth
#'
#' An interval's *coverage* is the share of data sets in which it holds the true value. A bootstrap
#' interval's coverage nears its level only as the sample grows. This page gives it for some small
#' samples, says when to use another tool, and defines the intervals of [boot_interval()].
#'
#' # Coverage of 95% intervals
#'
#' Each row is from 2,000 simulated data sets with 1,999 resamples each, so a figure's standard
#' error is 0.5 near 95, and at most 1.1. The figures are percentages, and the default is in bold.
#' BCa is the bias-corrected and accelerated interval. "Skewed" is the standard lognormal. Clusters
#' have 4 to 12 rows, and account for half of the variance. The last column is [perm_test()]'s
#' interval from 999 replicates, with `statistic = "t"` except for the proportion.
#'
#' | data | expanded | percentile | basic | BCa | studentised | `perm_test()` |
#' |---|--:|--:|--:|--:|--:|--:|
#' | mean of 10, normal | 94.2 | 90.0 | 89.7 | 89.6 | **95.5** | 95.2 |
#' | mean of 10, skewed | 84.0 | 78.8 | 75.4 | 80.8 | **90.0** | 83.3 |
#' | mean of 100, skewed | 91.5 | 91.1 | 88.9 | 91.7 | **93.5** | 90.8 |
#' | median of 25, skewed | **96.5** | 96.0 | 83.2 | 95.6 | | |
#' | SD of 30, skewed | **56.2** | 54.8 | 59.6 | 64.6 | | |
#' | 99% quantile of 50, normal | **37.9** | 37.9 | 60.2 | 37.0 | | |
#' | proportion of 0.05 in 30 | 78.1 | 78.0 | 78.2 | 77.1 | **77.2** | 98.9 |
#' | 4 against 4, normal | **95.8** | 84.7 | 84.7 | 84.7 | 96.4 | 97.0 |
#' | 15 against 15, skewed | **95.0** | 92.3 | 96.2 | 86.5 | 92.2 | 95.2 |
#' | 15 against 45, skewed | **93.3** | 90.5 | 93.1 | 86.7 | 90.0 | 95.2 |
#' | correlation of 0.6 in 30, normal | **94.5** | 92.8 | 87.9 | 93.2 | | |
#' | slope in 30, normal | **94.1** | 92.4 | 92.3 | 92.8 | 94.1 | |
#' | slope in 30, skewed x with spread in proportion | **92.0** | 89.9 | 62.9 | 84.2 | 84.3 | |
#' | mean of 20 strata of 2, normal | **95.0** | 93.4 | 93.8 | 93.8 | | |
#' | mean of 5 strata of 10, skewed | **91.3** | 90.8 | 89.4 | 91.1 | 93.2 | |
#' | mean of 30 clusters | 94.6 | 93.0 | 92.8 | 92.7 | **94.3** | 95.1 |
#' | 15 clusters against 15 | **95.8** | 92.5 | 91.9 | 92.3 | 95.2 | 95.2 |
#' | 3 clusters against 3 | **90.2** | 81.8 | 74.2 | 79.3 | 97.6 | 100.0 |
#'
#' # When to use something else
#'
#' * **Rare events.** Resamples of no events have no events. For a proportion or a difference of
#'   two, use `perm_test()` with `conf.int = TRUE`.
#' * **Small groups, or few clusters.** If the groups differ only by a shift, `perm_test()`'s
#'   interval is valid at any sample size, and is infinite if the data cannot bound the shift. The
#'   bootstrap has no such guarantee. BCa did worst of all in comparing skewed groups.
#' * **The mean or SD of a small, skewed sample.** It has probably missed the long tail, and so has
#'   every resample. `perm_test()` is no better here. Get more data, or estimate the median.
#' * **An extreme quantile, a maximum, or a count of distinct values.** No resample goes beyond the
#'   data, so these need a model.
#' * **A ratio whose divisor may be near 0.** No interval of finite width can keep its level.
#' * **A time series.** The bootstrap takes its units to be independent. Give long stretches as
#'   clusters, or use [boot::tsboot()].
#'
#' # Warnings
#'
#' [boot_interval()] gives a warning, which is also printed with the result, in these cases.
#'
#' * There are fewer than 10 units, fewer than 5 in a group, or too few to bound a quantile. A
#'   *unit* is what is drawn: a row, a pair or a cluster.
#' * A sample is constant, or has two values and fewer than 5 of one of them.
#' * The statistic is missing or infinite in some resamples, or a function returns other terms
#'   there. Those resamples are counted and left out, and are not drawn again.
#' * The interval has no width or lacks an end, or an end lies beyond the last replicate.
#' * The replicates lie almost wholly on one side of the estimate, as those of a maximum do.
#'
#' # The formulas
#'
#' A *replicate* is the statistic's value in one resample. Let `q(p)` be the value at place
#' `(B + 1) * p` among the `B` sorted replicates. Between two places it is interpolated on the scale
#' of normal quantiles, as in the boot package. For a 95% interval, `p` is 0.025 at the lower end
#' and 0.975 at the upper.
#'
#' * **Percentile:** `q(p)`.
#' * **Basic:** `2 * estimate - q(1 - p)`.
#' * **Expanded:** `q(pnorm(sqrt(n / (n - 1)) * qt(p, n - 1)))`, where `n` is the number of units in
#'   the smallest group. With `h` strata it is `q(pnorm(qt(p, n - h)))`, since those resamples are
#'   wider already: see [boot_streams].
#' * **BCa:** `q(pnorm(z0 + (z0 + z) / (1 - a * (z0 + z))))`, where `z` is `qnorm(p)`. Here `z0` is
#'   the normal quantile of the share of replicates below the estimate, with ties counting half. `a`
#'   is `sum(u^3) / (6 * sum(u^2)^1.5)`, or 0 if every `u` is 0. To find `u`, the statistic is
#'   computed without each unit in turn. Each such value is subtracted from the mean of those in its
#'   group and stratum, which has `m` units, and the difference is multiplied by `(m - 1) / m`. If
#'   there are more than 1,000 units, or more than `reps`, random blocks are left out instead.
#' * **Studentised:** `estimate - se * t(1 - p)`, where `t()` is `q()` for the replicates' t values.
#'   Each t is the replicate less the estimate, over that resample's own standard error. Standard
#'   errors come from the variance of the units' influence within each group and stratum. For means
#'   without clusters or strata, they are those of [t.test()].
#'
#' @references Davison, A. C. and Hinkley, D. V. (1997). *Bootstrap Methods and their Application*.
#'
#'   Hesterberg, T. C. (2015). What teachers should know about the bootstrap. *The American
#'   Statistician*.
#' @name boot_coverage
#' @family bootstrap
NULL
