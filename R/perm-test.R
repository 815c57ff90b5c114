#' Permutation test
#'
#' Tests for a difference or an association by rearranging the data as the study's design allows.
#' An *arrangement* is one such rearrangement, and a *replicate* is one that was drawn at random.
#' The test is exact when there are few arrangements. Otherwise it draws replicates, and its P-value
#' is valid for any number of them.
#'
#' # Designs
#'
#' | design | call | what is rearranged |
#' |---|---|---|
#' | one sample | `perm_test(x)`, `y ~ 1` | the signs of `x - mu` |
#' | pairs | `perm_test(x, y, paired = TRUE)`, `Pair(x, y) ~ 1` | the signs of `x - y - mu` |
#' | two samples | `perm_test(x, y)`, `y ~ group` | the groups, once `mu` is taken from the first |
#' | k samples | `y ~ group` | the groups |
#' | association | `y ~ x`, or `perm_test(x, y, statistic = "pearson")` | the values of `x` |
#' | categories | `perm_test(table)`, `factor ~ factor` | the counts, with their margins fixed |
#' | censored times | `Surv(time, status) ~ group` | the groups |
#'
#' Groups can also be given as `perm_test(y, factor)`, or as a list of samples. [perm_classical]
#' leads from each classical test's name to its call, and describes the last two designs. For
#' covariates, see [perm_lm()].
#'
#' A bar gives *strata*, which are blocks that rows never leave: `y ~ group | stratum`, or
#' `y ~ group + strata(stratum)`. `cluster` names rows that were assigned together, and that
#' therefore move together. Both read operators as formulas do, so `a + b`, `a:b`, `a/b` and `b %in%
#' a` all mean the combinations of `a` and `b`.
#' [fairdraw_columns] says how each class of column is read. Rows or pairs with a missing value are
#' dropped, and counted in the output.
#'
#' # The hypothesis and its direction
#'
#' The null hypothesis is that all the arrangements are equally likely. That holds when treatment
#' was assigned at random and has no effect beyond `mu`. It also holds when the groups have the same
#' distribution, when `y` and `x` are independent, or when one sample is symmetric about `mu`. The
#' output states it in words.
#'
#' So a difference in spread alone can make most of these tests reject. To test a mean or a slope
#' when spreads may differ, use `statistic = "t"`. [perm_validity] gives the evidence.
#'
#' A difference is always the **first group less the second**, as in [t.test()]. That is the
#' opposite sign to the coefficient in [lm()]. Groups given as text are sorted as your locale sorts
#' them, or by character code when the data make a table of categories. Give a factor to fix the
#' order yourself. `"greater"` means that the first group tends to be
#' larger, for `"ks"` too, where [ks.test()] would say `"less"`. A numeric predictor with just two
#' values makes two samples, with the lower value first. So `"greater"` then means that `y` *falls*
#' as `x` rises, unless you ask for a correlation. A one-sided result names its groups: read that
#' line.
#'
#' # Statistics
#'
#' | `statistic` | one sample, pairs | two samples | k samples | association |
#' |---|---|---|---|---|
#' | `"mean"` | mean (default) | difference in means (default) | | |
#' | `"t"` | t | Welch's t | | t of the slope |
#' | `"rank"` | signed ranks | Wilcoxon's rank sum | Kruskal-Wallis | |
#' | `"median"` | median | difference in medians | | |
#' | `"ks"` | | Kolmogorov-Smirnov | | |
#' | `"F"` | | F | F (default) | |
#' | `"pearson"` | | | | correlation (default) |
#' | `"spearman"` | | | | rank correlation |
#' | `"kendall"` | | | | Kendall's tau |
#' | `"trend"` | | linear trend | linear trend | linear trend |
#' | `"friedman"` | | ranks within strata | ranks within strata | |
#' | a function | `f(d)` or `f(x, y)` | `f(x, y)` or `f(x) - f(y)` | `f(y, group)` | `f(y, x)` |
#'
#' `"t"` is a least-squares coefficient, with a mean for each stratum, over a standard error that
#' allows for unequal spreads: HC2, or with clusters CR2. It is Welch's t for two plain samples, and
#' the paired t for strata of two. `"F"` is the F for `group` in `anova(lm(y ~ stratum + group))`.
#'
#' With strata, the other statistics first take each stratum's mean off its rows (its median, for
#' `"median"` and `"ks"`). Ranks are taken over all rows before that, as the coin package does. With
#' clusters, statistics are still computed from the rows, so a large cluster weighs more.
#'
#' The statistics that use only the order of the data take infinite values and ordered factors. Ties
#' get their mean rank.
#'
#' Values that are equal on paper, such as `0.1 + 0.2` and `0.3`, count as equal at any scale and
#' offset. That has a price in extreme cases. Beside an outlier about 1e12 times the rest, sums of
#' the rest begin to tie, which raises the P-value; ranks are not affected. A t statistic beyond
#' about 1e6 is reported as infinite.
#'
#' A function gets the rearranged data, with no adjustment for strata. It must return one number,
#' which is larger when `"greater"` is true. It runs on the main thread. If it draws random numbers,
#' they come from a private stream, and change neither the replicates nor your own generator. For
#' two samples, a function of one sample, such as `median` or `function(x) max(x)`, means its
#' difference. [by_columns()] makes a simple function several times as fast.
#'
#' # Estimates
#'
#' Each estimate belongs to its test, and is adjusted for any strata.
#'
#' | `statistic` | estimate |
#' |---|---|
#' | `"mean"`, `"t"`, `"F"` | the mean, difference or slope; for k samples, each mean |
#' | `"rank"`, `"ks"` | the shift that centres the rank sum (Hodges and Lehmann's estimate) |
#' | `"rank"` for k samples, or on an ordered factor | mean ranks |
#' | `"median"` | the shift that makes the statistic 0 |
#' | `"pearson"`, `"spearman"`, `"kendall"` | the correlation within strata |
#' | a function of one sample, with no strata | its difference |
#' | any other function | that of the design's default statistic, as a description only |
#'
#' Adjusted means are what each group would have with the whole study's mix of strata. They are `NA`
#' unless the strata link every group to every other. `conf.int = TRUE` adds an interval: see
#' [confint.fairdraw_test()].
#'
#' # P-values
#'
#' If `b` of `reps` replicates are at least as extreme as the data, the P-value is
#' `(b + 1) / (reps + 1)`, which is never 0. An exact P-value is the share of all arrangements that
#' are at least as extreme. One that is under 1e-280 is given as 1e-280.
#'
#' `exact = TRUE` insists on an exact P-value even when there are more than `reps` arrangements. It
#' goes through up to a billion of them (a million, for a function). For `"rank"`, and for `"mean"`
#' on whole numbers or short decimals, in one or two samples without clusters, it computes the
#' distribution of the sum instead, which reaches some hundreds of observations. `"ks"` on two
#' plain samples reaches thousands. Anything more is refused at once.
#'
#' You get a warning if no data could have made the test reject at level `alpha`. That happens when
#' the design has too few arrangements, or when the statistic hardly changes among them.
#'
#' Memory does not grow with `reps`, except with `keep` or `conf.int`, which allow up to 1e8.
#'
#' # Sequential tests
#'
#' A sequential test stops drawing early, and gives a *decision* at level `alpha`. It is printed as
#' one. If `reps` runs out first, you get a warning, and `decided` is `FALSE`.
#'
#' `sequential = TRUE` is Besag and Clifford's (1991) test. It stops at the tenth extreme replicate,
#' or as soon as `10 / (t + 10 - b)` falls to `alpha`, where `b` of `t` replicates were extreme.
#' That number is its `p.value`. It keeps the chance of a false rejection within `alpha`, but a
#' rejection has a P-value of about `alpha` however strong the evidence is. The decision can also
#' differ from the exact test's. At level 0.05, it rejects about one time in six when the exact
#' P-value is 0.066. Its `p.conf.int` ignores the stopping rule.
#'
#' `sequential = "bounded"` goes on until the chance that its decision differs from the exact test's
#' is at most `risk`. It stops when `(t + 1) * dbinom(b, t, alpha) <= risk`. That takes a few dozen
#' replicates when the P-value is large, 242 when it is tiny, and thousands when it is near 0.05.
#' Its `p.value` is the rough estimate `(b + 1) / (t + 1)`, and its `p.conf.int` allows for the
#' stopping.
#'
#' @param x A vector: the first sample, or the outcome. See [fairdraw_columns]. Or a list of
#'   samples, or a table of counts.
#' @param y A numeric vector: the second sample. Or a factor or strings: each value's group. `NULL`
#'   for one sample.
#' @param paired `TRUE` or `FALSE`: do `x` and `y` form pairs? With a formula it must be `FALSE`.
#' @param mu A number: the shift, or the slope, under the null hypothesis.
#' @param ... For the formula method, `mu` and any other argument of the default method from
#'   `statistic` on. Otherwise unused.
#' @param statistic A string or a function; see Statistics. `NULL` is the design's default.
#' @param alternative A string. `"greater"` means that `x`, or the first group, tends to be larger,
#'   or that the association is positive. F and Kruskal-Wallis tests have no direction.
#' @param two_sided A string. `"absolute"` counts arrangements that are as far from the statistic's
#'   null centre as the data are. `"double"` doubles the smaller tail, and is the default for a
#'   function; with `"absolute"`, a function's centre is taken to be 0.
#' @param reps A whole number, up to 1e15: how many random replicates to draw.
#' @param exact `NULL` to enumerate when there are at most `reps` arrangements, `TRUE` to insist on
#'   an exact result, or `FALSE` to draw at random in any case.
#' @param conf.int `TRUE` or `FALSE`: find a confidence interval for the shift?
#' @param conf.level A number between 0 and 1: the level of `conf.int` and of `p.conf.int`.
#' @param sequential `TRUE`, `FALSE` or `"bounded"`: stop early, with a decision?
#'   See "Sequential tests" in [perm_test()].
#' @param alpha A number between 0 and 1: the level at which a test must be able to reject, and at
#'   which a sequential test decides.
#' @param risk A number between 0 and 1: with `sequential = "bounded"`, the largest allowed
#'   chance that the decision differs from the exact test's.
#' @param keep `TRUE` or `FALSE`: keep the statistic's null distribution?
#' @param threads A whole number, or `NULL` for the option `fairdraw.threads`, or else the number
#'   given to [RcppParallel::setThreadOptions()], or else 2. It never changes the result. A forked
#'   child runs on one thread, and so does a future worker unless `threads` is given.
#' @param future `TRUE` or `FALSE`: share the work among the workers of your [future::plan()]? That
#'   never changes the result either. Progress then goes through the progressr package.
#' @param scores `NULL`, or `"normal"`, `"savage"`, `"ansari"` or a function of the ranks: the
#'   scores of a linear rank test. See [perm_classical].
#' @param zeros A string, for signed ranks. `"pratt"` ranks zero differences and then drops them.
#'   `"drop"` drops them first, as Wilcoxon did.
#' @param strata The same as a bar in the formula, given as `cluster` is. With two vectors, it has a
#'   value for each of `c(x, y)`.
#' @param formula A formula; see Designs.
#' @param data A data frame or list that holds the variables.
#' @param subset A logical or index vector, evaluated in `data`: the rows to use.
#' @param na.action A function such as [na.fail()], to apply before incomplete rows are dropped. See
#'   [fairdraw_columns].
#' @param cluster Columns of `data`, bare, in quotes or in a one-sided formula; or a vector. Rows
#'   with the same values were assigned together.
#' @inheritParams runif2
#' @return An `"htest"`, which can be [printed, plotted and tidied][print.fairdraw_test].
#'   Besides the usual fields it has:
#'
#'   * `exact`: whether the P-value is exact.
#'   * `reps`: the replicates drawn or, if exact, the number of arrangements.
#'   * `p.conf.int`: the Clopper-Pearson interval for the exact P-value.
#'   * `orbit`: the number of distinct arrangements.
#'   * `dropped`: how many rows or pairs had missing values.
#'   * `hypotheses`, `notes`: the null and the alternative hypothesis in words, and any cautions.
#'   * `interval`: with `conf.int`, its `method`, and whether each end is `open`.
#'   * `decided`, `stopping`: for a sequential test, whether it reached a decision, and its rule.
#'   * `null`: with `keep`, the statistic in each replicate or arrangement. If an exact
#'     test found the distribution directly, it holds the possible values,
#'     and `null.prob` their probabilities.
#'   * `seed`: give this as `rng` to repeat the test exactly. It is `NULL` if nothing was random.
#'   * `replay`, `format`: the data and choices that `plot()` needs, and the version of this layout.
#' @references Besag, J. and Clifford, P. (1991). Sequential Monte Carlo p-values. *Biometrika*.
#' @family permutation tests
#' @examples
#' perm_test(c(5, 7, 8, 12), c(1, 2, 4, 6), conf.int = TRUE)
#' perm_test(weight ~ group, PlantGrowth, rng = 1)
#' perm_test(len ~ supp | dose, ToothGrowth, statistic = "rank", exact = TRUE)
#' perm_test(uptake ~ Treatment | Type, CO2, cluster = Plant)
#' perm_test(mpg ~ wt, mtcars, statistic = "t", conf.int = TRUE, reps = 9999, rng = 1)
#' perm_test(len ~ supp, ToothGrowth, sequential = "bounded", rng = 1)
#'
#' # Any statistic will do. A result can be repeated even if it was given no seed.
#' spread <- function(x, y) log(sd(x) / sd(y))
#' first <- perm_test(mpg ~ am, mtcars, statistic = spread, reps = 999)
#' again <- perm_test(mpg ~ am, mtcars, statistic = spread, reps = 999, rng = first$seed)
#' c(first$p.value, again$p.value)
#' @export
perm_test <- function(x, ...) {
  if (missing(x) && ...length() == 0L) abort_missing("x")
  if (missing(x) && "formula" %in% names(substitute(list(...)))) UseMethod("perm_test", ~1)
  UseMethod("perm_test")
}

#' @rdname perm_test
#' @export
perm_test.default <- function(x, y = NULL, paired = FALSE, mu = 0, statistic = NULL,
                              alternative = c("two.sided", "less", "greater"),
                              two_sided = c("absolute", "double"), reps = 99999, exact = NULL,
                              conf.int = FALSE, conf.level = 0.95, sequential = FALSE,
                              alpha = 1 - conf.level, keep = FALSE, rng = NULL, threads = NULL,
                              future = FALSE, risk = 0.001, ..., scores = NULL,
                              zeros = c("pratt", "drop"), strata = NULL, cluster = NULL) {
  check_no_dots(...)
  draft <- draft_from_samples(x, y, paired, full_name(statistic, scores), strata, cluster, TRUE)
  test_draft(choose_rows(draft), mu, statistic, alternative, two_sided, reps, exact, conf.int,
             conf.level, sequential, alpha, keep, rng, threads, future, risk, scores = scores,
             zeros = zeros)
}

#' @rdname perm_test
#' @export
perm_test.formula <- function(formula, data = NULL, subset = NULL, na.action = NULL, cluster = NULL,
                              paired = FALSE, ..., strata = NULL) {
  draft <- draft_from_formula(formula, data, as_written(design_arguments), paired, one = TRUE)
  test_draft(draft = choose_rows(draft, na.action), ...)
}

test_draft <- function(draft, mu = 0, statistic = NULL, alternative = alternatives,
                       two_sided = two_sided_rules, reps = 99999, exact = NULL, conf.int = FALSE,
                       conf.level = 0.95, sequential = FALSE, alpha = 1 - conf.level, keep = FALSE,
                       rng = NULL, threads = NULL, future = FALSE, risk = 0.001, ...,
                       scores = NULL, zeros = zero_rules) {
  check_no_dots(...)
  settings <- new_settings(reps, exact, conf.level, alpha, keep, threads, future, conf.int,
                           stopping = stopping_rule(sequential, alpha, risk, conf.int))
  alternative <- check_choice(alternative, alternatives)
  statistic <- full_name(statistic, scores)
  study <- complete_study(draft, statistic, scores, zeros, one = TRUE)
  statistic <- choose_statistic(statistic, study, alternative)
  if (conf.int) check_shift(study, statistic, "conf.int")
  test_study(study, statistic, check_number(mu), alternative, chosen_rule(two_sided), settings, rng)
}

test_study <- function(study, statistic, mu, alternative, two_sided, settings, rng) {
  force(two_sided)
  with_test_key(rng, function(key) {
    test <- new_test(study, statistic, mu, alternative, two_sided, key)
    found <- run_test(test, settings)
    warn_of_test(test, found, settings$alpha)
    new_test_result(test, found, settings)
  })
}
