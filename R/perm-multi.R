#' Permutation tests of many outcomes at once
#'
#' Tests each column of a matrix, with P-values adjusted to control the family-wise error rate, and
#' tests them all together. Every outcome sees the same permutations, so the adjustment takes
#' account of their correlation, where Bonferroni's assumes the worst.
#'
#' The designs, the statistics and the raw P-values are those of [perm_test()]. Given the same
#' statistic, seed and `reps`, it gives each column the same raw P-value.
#'
#' # Adjustment
#'
#' Both methods are Westfall and Young's step-down procedures. `"maxT"` compares each statistic with
#' the largest in each replicate. It is the faster, and is the more powerful when all the statistics
#' have much the same null distribution, as t, F, ranks and correlations do. Rank sums are first
#' divided by their spread, which ties reduce. `"minP"` compares P-values instead, so it suits
#' `"mean"`, `"median"` and `"ks"`, whose scales differ between outcomes. It needs `reps` to be well
#' above the number of outcomes divided by the level. If there are too few for anything to be
#' significant at level `alpha`, a warning says how many are needed.
#'
#' Both hold the chance of any false rejection within the level, provided that the outcomes with no
#' effect have the same *joint* distribution in every group. See [perm_validity].
#'
#' `"maxT"` needs a two-sided statistic to be centred on 0. So `two_sided = "double"`, which is the
#' default for a function, makes `"minP"` the default. Doubling is cautious when values tie, so an
#' adjusted P-value can then be a little under the raw one. Both are valid.
#'
#' # The global test
#'
#' The global P-value is the smallest adjusted one, unless `combine` asks for Pesarin's
#' nonparametric combination. That turns every replicate, and the data, into a P-value `p` for each
#' outcome, combines those into one number, and ranks the data's number among the rest.
#'
#' | `combine` | statistic | is best at finding |
#' |---|---|---|
#' | `"fisher"` | `-2 * sum(weights * log(p))` | a few moderate effects |
#' | `"liptak"` | `sum(weights * qnorm(1 - p))` | many small effects |
#' | `"tippett"` | `min(p / weights)` | one large effect |
#' | a function | `f(p)`, or `f(p, weights)` if there are weights | |
#'
#' For `"liptak"`, each `p` is first lowered by half the gap between possible P-values, so that none
#' equals 1. A function may rise or fall as the P-values fall, but must do the same for all of them.
#'
#' # Missing and constant outcomes
#'
#' An outcome that is constant (for one sample or pairs, all zero) or wholly missing is named in a
#' warning and set aside. Its P-values are 1 or `NA`. Rows that lack their group, or every outcome,
#' are dropped. Other missing values are an error, because dropping their rows could lose most of
#' the data; `na.action = na.omit` drops them all the same.
#'
#' # Scale
#'
#' `"maxT"` needs memory for a few copies of the data, whatever `reps` is. `"minP"` and `combine`
#' also hold the replicates of up to 32 outcomes at a time, and allow `reps` up to 1e8. Only `keep`
#' holds all replicates of all outcomes.
#'
#' @param x A numeric matrix or data frame, with a row for each unit and a column for each outcome.
#' @param y `NULL` for one sample; a second matrix or data frame with the same columns; or a vector
#'   with the group, or a number, for each row of `x`. Unless `paired` is `TRUE`, a vector is never
#'   a second sample.
#' @param mu A number, or one for each outcome: the shift under the null hypothesis.
#' @param statistic A string or a function, as in [perm_test()]. `NULL` is `"t"` for one or two
#'   samples, `"F"` for k samples and `"pearson"` for association.
#' @param alternative A string, or one for each outcome: `"two.sided"`, `"less"` or `"greater"`.
#' @param adjust A string: `"maxT"` or `"minP"`, or for outcomes that have neighbours, `"mass"` or
#'   `"tfce"`. See [perm_neighbours].
#' @param neighbours For `"mass"` and `"tfce"`: `NULL` for a chain in the order of the columns, the
#'   dimensions of a grid, an adjacency matrix, or a list of those to cross.
#' @param threshold A positive number, for `"mass"`: how large a statistic must be to join a
#'   cluster. `NULL` is the classical test's critical value at level 0.05.
#' @param combine `NULL`, a string or a function; see The global test.
#' @param weights `NULL`, or a number of 0 or more for each outcome: its weight in `combine`.
#' @param conf.int,sequential `FALSE`. They are for [perm_test()] alone.
#' @param conf.level A number between 0 and 1: the level of `p.conf.int`.
#' @param alpha A number between 0 and 1: the level at which outcomes are counted, and at which the
#'   test must be able to reject.
#' @param keep `TRUE` or `FALSE`: keep every replicate of every outcome, up to 1e8 values?
#' @param formula A formula with a matrix on the left, such as `cbind(a, b) ~ group | stratum`.
#' @inheritParams perm_test
#' @return A list that can be [printed, plotted and tidied][print.fairdraw_multi]:
#'
#'   * `table`: a data frame of `outcome`, `statistic`, `p.value` and `p.adjusted`, in the order of
#'     the columns. Rank sums are given less their null mean, so their sign shows the direction.
#'   * `p.value`, `p.conf.int`: the global P-value, and the interval for its Monte Carlo error.
#'     For `"minP"` and `combine` that is a guide only, since the replicates are ranked together.
#'   * `n`, `alpha`: the rows that were used, and the level.
#'   * `clusters`: for `"mass"`, see [perm_neighbours].
#'   * `combined`: the combined statistic, if there is one.
#'   * `null`: with `keep`, a matrix with a row for each replicate or arrangement.
#'   * `exact`, `reps`, `orbit`, `dropped`, `seed`, `hypotheses`, `notes`, `format`: as in
#'     [perm_test()].
#' @references Ge, Y., Dudoit, S. and Speed, T. P. (2003). Resampling-based multiple testing for
#'   microarray data analysis. *Test*.
#' @family permutation tests
#' @examples
#' cars <- perm_multi(cbind(mpg, hp, wt, qsec) ~ am | cyl, mtcars, rng = 1)
#' cars
#' plot(cars)
#'
#' # A direction for each outcome, and one test of them all
#' perm_multi(mtcars[c("mpg", "wt", "qsec")], mtcars$am, combine = "fisher",
#'            alternative = c("less", "greater", "two.sided"), rng = 1)
#' @export
perm_multi <- function(x, ...) {
  if (missing(x) && ...length() == 0L) abort_missing("x")
  if (missing(x) && "formula" %in% names(substitute(list(...)))) UseMethod("perm_multi", ~1)
  UseMethod("perm_multi")
}

#' @rdname perm_multi
#' @export
perm_multi.default <- function(x, y = NULL, paired = FALSE, mu = 0, statistic = NULL,
                               alternative = "two.sided", two_sided = c("absolute", "double"),
                               adjust = c("maxT", "minP", "mass", "tfce"), combine = NULL,
                               weights = NULL,
                               reps = 9999, exact = NULL, conf.int = FALSE, conf.level = 0.95,
                               sequential = FALSE, keep = FALSE, na.action = NULL, rng = NULL,
                               threads = NULL, future = FALSE, ..., scores = NULL,
                               zeros = c("pratt", "drop"), strata = NULL, cluster = NULL,
                               alpha = 1 - conf.level, neighbours = NULL, threshold = NULL) {
  check_no_dots(...)
  draft <- draft_from_samples(x, y, paired, full_name(statistic, scores), strata, cluster, FALSE)
  test_outcomes(choose_rows(draft, na.action), mu, statistic, alternative, two_sided, adjust,
                combine,
                weights, reps, exact, conf.int, conf.level, sequential, keep, rng, threads, future,
                scores = scores, zeros = zeros, alpha = alpha, neighbours = neighbours,
                threshold = threshold)
}

#' @rdname perm_multi
#' @export
perm_multi.formula <- function(formula, data = NULL, subset = NULL, na.action = NULL,
                               cluster = NULL, paired = FALSE, ..., strata = NULL) {
  draft <- draft_from_formula(formula, data, as_written(design_arguments), paired, one = FALSE)
  test_outcomes(draft = choose_rows(draft, na.action), ...)
}
