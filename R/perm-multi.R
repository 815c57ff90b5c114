#' Permutation tests of many outcomes at once
#'
#' @description
#' Tests each column of a matrix, as in `perm_multi(cbind(a, b, c) ~ group, data)`. The P-values are
#' adjusted to control the *family-wise error rate*, which is the chance of any false rejection. A
#' *global test* asks whether any outcome has an effect.
#'
#' Each *replicate*, or random rearrangement of the rows, is applied to all the outcomes. So the
#' adjustment takes account of their correlation, where Bonferroni's assumes the worst.
#'
#' The designs and statistics are those of [perm_test()], which gives each column the same raw
#' P-value for the same statistic, seed and `reps`. For signals and images, see [perm_neighbours].
#'
#' # Adjustment
#'
#' Two values of `adjust` are Westfall and Young's *step-down* procedures. These judge the
#' strongest outcome against all the outcomes, the next against all but the strongest, and so on.
#'
#' * `"maxT"` compares each statistic with the largest in each replicate. It is the faster. It is
#'   also the more powerful when the statistics have much the same null distribution, as t, F, ranks
#'   and correlations do.
#' * `"minP"` compares P-values instead, so it suits `"mean"`, `"median"` and `"ks"`, whose scales
#'   differ between outcomes. It needs `reps` to be well above the number of outcomes divided by
#'   `alpha`. If there are too few for anything to be significant, a warning says how many are
#'   needed.
#'
#' `"maxT"` is the default, except with `two_sided = "double"`, which is itself the default for a
#' function.
#'
#' Both procedures are valid at any sample size, provided that the outcomes with no effect have the
#' same *joint* distribution in every group. See [perm_validity].
#'
#' # The global test
#'
#' The global P-value is the smallest adjusted one, unless `combine` asks for Pesarin's
#' *nonparametric combination*. That gives the data, and every replicate, a P-value `p` for each
#' outcome. It combines those into one number, and ranks the data's number among the rest.
#'
#' | `combine` | statistic | is best at finding |
#' |---|---|---|
#' | `"fisher"` | `-2 * sum(weights * log(p))` | a few moderate effects |
#' | `"liptak"` | `sum(weights * qnorm(1 - p))` | many small effects |
#' | `"tippett"` | `min(p / weights)` | one large effect |
#'
#' Your own function is called as `f(p)`, or as `f(p, weights)` if there are weights. It may rise or
#' fall as the P-values fall, but must do the same for all of them.
#'
#' # Missing and constant outcomes
#'
#' An outcome that is constant (for one sample or pairs, all zero) or wholly missing is named in a
#' warning and set aside. Its P-values are 1 or `NA`. Rows that lack their group, or every outcome,
#' are dropped. Other missing values are an error, because dropping their rows could lose most of
#' the data; `na.action = na.omit` drops them all the same.
#'
#' @param x A numeric matrix or data frame, with a row for each unit and a column for each outcome.
#' @param y `NULL` for one sample; a second matrix or data frame with the same columns; or a vector
#'   with the group, or a number, for each row of `x`. Unless `paired` is `TRUE`, a vector is never
#'   a second sample.
#' @param mu A number, or one for each outcome: the shift under the null hypothesis.
#' @param statistic A string or a function, as in [perm_statistics]. `NULL` is `"t"` for one or two
#'   samples, `"F"` for more groups, and `"pearson"` for association.
#' @param alternative A string, or one for each outcome: `"two.sided"`, `"less"` or `"greater"`.
#' @param adjust A string: `"maxT"` or `"minP"`, or for outcomes that have neighbours, `"mass"` or
#'   `"tfce"`. See [perm_neighbours].
#' @param neighbours For `"mass"` and `"tfce"`: `NULL` for a chain in the order of the columns, the
#'   dimensions of a grid, an adjacency matrix, or a list of those.
#' @param threshold A positive number, for `"mass"`: how large a statistic must be to join a
#'   cluster. `NULL` is the classical test's critical value at level 0.05.
#' @param combine `NULL`, a string or a function; see The global test.
#' @param weights `NULL`, or a number of 0 or more for each outcome: its weight in `combine`.
#' @param conf.int,sequential `FALSE`. They are for [perm_test()] alone.
#' @param conf.level A number between 0 and 1: the level of `p.conf.int`.
#' @param alpha A number between 0 and 1: the level for counting significant outcomes. A test that
#'   could never reject at it gives a warning.
#' @param keep `TRUE` or `FALSE`: keep every replicate of every outcome, up to 1e8 values?
#' @param formula A formula with a matrix on the left, such as `cbind(a, b) ~ group | stratum`.
#' @inheritParams perm_test
#' @return A list that can be [printed, plotted and tidied][print.fairdraw_multi]:
#'
#'   * `table`: a data frame of `outcome`, `statistic`, `p.value` and `p.adjusted`, in the order of
#'     the columns. Rank sums are given less their null mean, so their sign shows the direction.
#'   * `p.value`, `p.conf.int`: the global P-value, and an interval that shows its error from
#'     drawing at random.
#'   * `n`, `alpha`: the rows that were used, and the level.
#'   * `clusters`: for `"mass"`, see [perm_neighbours].
#'   * `combined`: the combined statistic, if there is one.
#'   * `null`: with `keep`, a matrix with a row for each replicate or arrangement.
#'   * `exact`, `reps`, `orbit`, `dropped`, `seed`, `hypotheses`, `notes`, `format`: as in
#'     [perm_test()].
#' @references Ge, Y., Dudoit, S. and Speed, T. P. (2003). Resampling-based multiple testing for
#'   microarray data analysis. *Test*.
#' @seealso [perm_details] for memory and the finer points, and `vignette("many-outcomes")`.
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
