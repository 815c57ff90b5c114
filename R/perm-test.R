#' Permutation test
#'
#' @description
#' Tests for a difference or an association by rearranging the data as the study's design allows. An
#' *arrangement* is one such rearrangement, and a *replicate* is one drawn at random. If there are
#' few arrangements, the test counts them all, and its P-value is *exact*. Otherwise it draws
#' replicates. Either way, it is *valid at any sample size*: it rejects a true null hypothesis no
#' more often than its level says.
#'
#' | design | formula | what is rearranged |
#' |---|---|---|
#' | one sample | `y ~ 1` | the signs of `y - mu` |
#' | pairs | `Pair(x, y) ~ 1` | the signs of `x - y - mu` |
#' | groups | `y ~ group` | the groups |
#' | association | `y ~ x` | the values of `x` |
#' | categories | `factor ~ factor` | counts, with margins fixed |
#' | censored times | `Surv(time, status) ~ group` | the groups |
#'
#' `y ~ group | block` gives *strata*, which are blocks that rows never leave. Incomplete rows or
#' pairs are dropped and counted.
#'
#' [perm_classical] gives the call for each classical test. For covariates use [perm_lm()], and to
#' see which groups differ use [perm_pairs()].
#'
#' # The hypothesis and its direction
#'
#' The null hypothesis is that the data are *exchangeable*: all their arrangements are equally
#' likely. That holds if treatment was assigned at random and has no effect beyond `mu`. It also
#' holds if the groups have the same distribution, if `y` and `x` are independent, or if one sample
#' is symmetric about `mu`.
#'
#' A difference in spread alone can therefore make a test reject. To test a mean or a slope when
#' spreads may differ, use `statistic = "t"`. That test is *approximate*: it nears its level as the
#' sample grows. [perm_validity] gives the evidence.
#'
#' A difference is the **first group less the second**, as in [t.test()]. Its sign is opposite to
#' that of the coefficient in [lm()]. Give a factor to fix the order. A numeric predictor with just
#' two values makes two groups, lower value first. So `"greater"` then means that `y` *falls* as `x`
#' rises, unless you name a built-in correlation. A function of your own gets the two groups.
#' A one-sided result names its groups: read that line.
#'
#' # Statistics
#'
#' The default is the mean for one sample or pairs, the difference in means for two groups, F for
#' more groups, and Pearson's correlation for an association.
#'
#' You can name `"mean"`, `"t"`, `"rank"`, `"median"`, `"ks"`, `"F"`, `"pearson"`, `"spearman"`,
#' `"kendall"`, `"trend"` or `"friedman"`, or give a function. [perm_statistics] defines each, with
#' its estimate.
#'
#' # P-values
#'
#' If `b` of `reps` replicates are at least as extreme as the data, the P-value is
#' `(b + 1) / (reps + 1)`, which is never 0, and is valid for any `reps`. An exact P-value is the
#' chance of an arrangement at least as extreme. [perm_details] says how far `exact = TRUE` reaches.
#'
#' @param x A vector: the first sample, or the outcome. Or a list of samples, or a table of counts.
#' @param y A numeric vector: the second sample or, for a built-in correlation, the second variable.
#'   Or a factor or strings: each value's group. `NULL` for one sample.
#' @param paired `TRUE` or `FALSE`: do `x` and `y` form pairs? With a formula it must be `FALSE`.
#' @param mu A number: the shift, or the slope, under the null hypothesis.
#' @param ... With a formula, the default method's arguments from `mu` on. Otherwise unused.
#' @param statistic A string or a function; see Statistics. `NULL` is the design's default.
#' @param alternative A string. `"greater"` means that `x`, or the first group, tends to be larger,
#'   or that the association is positive.
#' @param two_sided A string. `"absolute"` counts arrangements at least as far from the statistic's
#'   null centre as the data. `"double"` doubles the smaller tail, and is the default for a
#'   function.
#' @param reps A whole number, up to 1e15: how many random replicates to draw.
#' @param exact `NULL` to count all arrangements when there are at most `reps`, `TRUE` to insist on
#'   that, or `FALSE` to draw at random.
#' @param conf.int `TRUE` or `FALSE`: find a confidence interval for the shift? See
#'   [confint.fairdraw_test()].
#' @param conf.level A number between 0 and 1: the level of `conf.int` and of `p.conf.int`.
#' @param sequential `TRUE`, `FALSE` or `"bounded"`: stop early, with a decision to reject or not?
#'   See [perm_details].
#' @param alpha A number between 0 and 1: the level at which a sequential test decides. A test that
#'   could never reject at it gives a warning.
#' @param risk A number between 0 and 1: the largest chance that a `"bounded"` decision differs from
#'   the exact test's.
#' @param keep `TRUE` or `FALSE`: keep the statistic's null distribution?
#' @param threads A whole number, or `NULL` for the default in [fairdraw-package], usually 2. It
#'   never changes the result.
#' @param future `TRUE` or `FALSE`: share the work among the workers of your [future::plan()]? It
#'   never changes the result.
#' @param scores `NULL`, a string or a function: the scores of a rank test. See [perm_classical].
#' @param zeros A string, for signed ranks. `"pratt"` ranks zero differences and then drops them.
#'   `"drop"` drops them first, as Wilcoxon did.
#' @param strata Columns or a vector, as for `cluster`: the strata. With two samples, give a value
#'   for each of `c(x, y)`.
#' @param formula A formula, as in the table above.
#' @param data A data frame or list that holds the variables.
#' @param subset A logical or index vector, evaluated in `data`: the rows to use.
#' @param na.action A function such as [na.fail()], to apply before incomplete rows are dropped.
#' @param cluster A vector, or columns of `data` (bare, in quotes or in a one-sided formula). Rows
#'   with the same values were assigned together, and so move together.
#' @inheritParams runif2
#' @return An `"htest"`, which can be [printed, plotted and tidied][print.fairdraw_test]. Besides
#'   the usual fields it has:
#'
#'   * `exact`: whether all arrangements were counted.
#'   * `reps`: the replicates drawn or, if exact, the number of arrangements.
#'   * `p.conf.int`: the Clopper-Pearson interval for the exact P-value, which shows the error from
#'     drawing at random.
#'   * `orbit`: the number of distinct arrangements.
#'   * `dropped`: how many rows or pairs had missing values.
#'   * `hypotheses`, `notes`: the two hypotheses in words, and any cautions.
#'   * `interval`: with `conf.int`, its `method`, and whether each end is `open` (excluded).
#'   * `decided`, `stopping`: for a sequential test, whether it reached a decision, and its rule.
#'   * `null`: with `keep`, the statistic in each replicate or arrangement. If the distribution was
#'     computed directly, it holds the possible values, and `null.prob` their probabilities.
#'   * `replay`, `format`: the data and choices that `plot()` needs, and the version of this layout.
#'   * `seed`: give this as `rng` to repeat the test. It is `NULL` if nothing was random.
#' @seealso [fairdraw_columns] says how columns are read.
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
