#' Details and limits of permutation tests
#'
#' This page says how far exact P-values reach, how sequential tests stop, how intervals are
#' searched for, and where arithmetic and memory set limits. As in [perm_test()], an *arrangement*
#' is one way to rearrange the data, and a *replicate* is an arrangement drawn at random.
#'
#' # Exact P-values
#'
#' A P-value is *exact* if it counts all the arrangements. `exact = TRUE` insists on that even when
#' there are more than `reps` of them. [perm_test()] then has three ways to find it.
#'
#' * It can go through up to a billion arrangements, one by one. The limit is a million if the
#'   statistic is your own function.
#' * For `"rank"`, and for `"mean"` on whole numbers or short decimals, it computes the distribution
#'   of the sum directly. That works for one or two samples without clusters, and reaches some
#'   hundreds of observations.
#' * For `"ks"` on two samples with no strata or clusters, it reaches thousands of observations.
#'
#' Anything larger is refused at once. [perm_classical] has the limit for tables of counts. An exact
#' P-value under 1e-280 is given as 1e-280.
#'
#' Exact or not, a test warns if no data could have made it reject at level `alpha`. That happens
#' when the design has too few arrangements, or when the statistic hardly changes among them.
#'
#' # Sequential tests
#'
#' A sequential test stops drawing early, and prints a *decision* at level `alpha`: to reject the
#' null hypothesis or not. If `reps` runs out first, you get a warning, and the result's `decided`
#' is `FALSE`. Below, `t` replicates have been drawn, and `b` of them were at least as extreme as
#' the data.
#'
#' `sequential = TRUE` is Besag and Clifford's (1991) test. It stops at the tenth extreme replicate,
#' or as soon as `10 / (t + 10 - b)` falls to `alpha`. That number is its `p.value`. The chance of a
#' false rejection is at most `alpha`, but a rejection has a P-value of about `alpha` however strong
#' the evidence is. The decision can also differ from the exact test's. At level 0.05, it rejects
#' about one time in six when the exact P-value is 0.066. Its `p.conf.int` ignores the stopping
#' rule.
#'
#' `sequential = "bounded"` goes on until the chance that its decision differs from the exact test's
#' is at most `risk`. It stops when `(t + 1) * dbinom(b, t, alpha) <= risk`. With the defaults, that
#' takes a few dozen replicates when the P-value is large, 242 when it is tiny, and thousands when
#' it is near 0.05. Its `p.value` is the rough estimate `(b + 1) / (t + 1)`, and its `p.conf.int`
#' allows for the stopping.
#'
#' # The search for an interval
#'
#' A [confidence interval][confint.fairdraw_test] holds every shift that the test does not reject.
#' For the built-in statistics, its ends have no error but that of rounding.
#'
#' With heavy ties, the test can reject some shifts between two that it accepts, so the search must
#' look beyond the first rejection. That can take long for `"ks"`, and for `"rank"` and `"median"`
#' with strata. If 2,000 steps at an end are not enough, the interval is left a little wide, and the
#' output says so.
#'
#' For your own function, each end is found by about 30 tests, to seven digits of the data's spread.
#' With tied data, the twelve nearest shifts that make new ties are also tried. An accepted shift
#' beyond those could be missed.
#'
#' # Limits of arithmetic
#'
#' Values that are equal on paper, such as `0.1 + 0.2` and `0.3`, count as equal at any scale and
#' offset. That has a price in extreme cases.
#'
#' * Beside an outlier about 1e12 times the other values, sums of those others begin to tie, which
#'   raises the P-value. Ranks are not affected.
#' * A t statistic beyond about 1e6 is reported as infinite.
#' * Offsets or outliers of over 1e10 times the gaps in the data use up the digits of the
#'   arithmetic, and the test then counts some values that differ as ties. An interval is widened to
#'   hold what the test accepts next to its ends. Subtract a large constant first to get a narrower
#'   one.
#'
#' # Many outcomes
#'
#' These points concern [perm_multi()].
#'
#' * `"maxT"` first divides each rank sum by its spread, which ties reduce.
#' * `"maxT"` needs a two-sided statistic to be centred on 0. That is why `two_sided = "double"`
#'   makes `"minP"` the default. Doubling is cautious when values tie, so an adjusted P-value can
#'   then be a little under the raw one. Both are valid.
#' * For `"liptak"`, each P-value is first lowered by half the gap between possible P-values. That
#'   keeps it below 1, where its normal quantile would be infinite.
#' * For `"minP"` and `combine`, `p.conf.int` is only a guide, since the replicates are ranked
#'   together.
#'
#' # Linear models
#'
#' These points concern [perm_lm()].
#'
#' * The variables in `Error()` are taken as labels, and all its units must lie within the largest.
#'   For balanced data, `statistic = "F"` gives the F of [aov()].
#' * If rows are missing, each unit's mean counts once. The effects of terms that vary within the
#'   units are then taken off first, with a `note`, if they are known well enough for every outcome.
#'   A main effect is an average over the rows that are left, so a real interaction can move it.
#' * If `time` in `Error(id / time)` is a number in the model, `aov()` gives each subject a slope of
#'   its own. The default allows for that, while `"F"` does not, and warns.
#' * `"mixed"` estimates the variances between and within clusters from the whole model's residuals,
#'   and weights the rows as a random intercept would. Many outcomes share one set of weights, with
#'   a warning if it suits some of them badly.
#' * Where a robust variance cannot be found, F stands in, and the term has a `note`.
#' * By default, many outcomes are adjusted by `"maxT"`, but by `"minP"` if tails are doubled, and
#'   by Holm's method for `"palmrt"`.
#'
#' # Memory
#'
#' * In `perm_test()`, memory does not grow with `reps`, except with `keep` or `conf.int`, which
#'   allow `reps` up to 1e8.
#' * In `perm_multi()`, `"maxT"` needs memory for a few copies of the data, whatever `reps` is.
#'   `"minP"` and `combine` also hold the replicates of up to 32 outcomes at a time, and allow
#'   `reps` up to 1e8. Only `keep` holds all replicates of all outcomes.
#' * [perm_distances()] holds one more copy of the distances, whatever `reps` and `threads` are.
#'
#' @references Besag, J. and Clifford, P. (1991). Sequential Monte Carlo p-values. *Biometrika*.
#' @name perm_details
#' @family permutation tests
NULL
