#' Mantel test and distance correlation
#'
#' Tests whether two sets of distances among the same units are related, by rearranging the units of
#' one of them.
#'
#' There are three statistics.
#'
#' * `"pearson"` is the correlation of the two sets of distances: Mantel's r.
#' * `"spearman"` is the correlation of their ranks, with ties given their mean rank.
#' * `"dcor"` is distance correlation, which for Euclidean distances can find any dependence.
#'
#' The null hypothesis is that the two are independent, and that the units of at least one are
#' *exchangeable*: every order of them, within any `strata`, is equally likely. The test is then
#' valid at any sample size.
#'
#' # Autocorrelation
#'
#' **Units that are near in space, time or descent are seldom exchangeable.** If both sets of
#' distances come from autocorrelated variables, the test rejects far too often, even when the two
#' have nothing to do with each other (Guillot and Rousset, 2013). A small P-value then shows only
#' that both have a pattern. It is safe to test one variable against geographic distance itself,
#' since that asks whether there is any autocorrelation.
#'
#' # Labels and missing values
#'
#' If both sets have labels, they must be the same and in the same order. Labels from 1 to n, which
#' `as.matrix()` adds by itself, count as none, unless the other set has those numbers in another
#' order. Units are then matched by position.
#'
#' A unit is dropped, and counted, if its stratum or all its distances in either
#' set are missing.
#'
#' @param x,y Each a `dist`, or a symmetric matrix of distances.
#' @param statistic A string; see Details.
#' @param alternative A string. `"greater"` means that units which are far apart in `x` tend to be
#'   far apart in `y`. `"two.sided"` counts correlations that are as far from 0 as the observed one.
#'   Distance correlation has only `"greater"`.
#' @param strata A vector, or a data frame or list of vectors, with a value for each unit: units are
#'   rearranged only within strata.
#' @param reps A whole number, up to 1e15: how many random replicates to draw.
#' @param exact `NULL` to count all orderings when there are at most `reps`, `TRUE` to insist on
#'   that, up to a billion, or `FALSE` to draw at random in any case.
#' @param conf.level A number between 0 and 1: the level of `p.conf.int`.
#' @param alpha A number between 0 and 1: a test that could not reject at this level gives a
#'   warning.
#' @param ... Unused.
#' @inheritParams perm_test
#' @return An `"htest"`, which can be [printed, plotted and tidied][perm_model_results]. It has the
#'   fields `exact`, `reps`, `p.conf.int`, `orbit`, `dropped`, `null` and `seed` of [perm_test()].
#' @references Guillot, G. and Rousset, F. (2013). Dismantling the Mantel tests. *Methods in Ecology
#'   and Evolution*.
#' @family permutation tests
#' @examples
#' # Are states that lie close together alike in life expectancy?
#' apart <- dist(cbind(state.center$x, state.center$y))
#' perm_mantel(apart, dist(state.x77[, "Life Exp"]), rng = 1)
#'
#' # A relation that an ordinary correlation misses.
#' x <- seq(-1, 1, length.out = 30)
#' perm_mantel(dist(x), dist(x^2), "dcor", rng = 1)
#' @export
perm_mantel <- function(x, y, statistic = c("pearson", "spearman", "dcor"), alternative = "greater",
                        strata = NULL, reps = 9999, exact = NULL, conf.level = 0.95, keep = FALSE,
                        rng = NULL, threads = NULL, future = FALSE, ..., alpha = 1 - conf.level) {
  check_no_dots(...)
  if (missing(x) || missing(y)) abort_missing(if (missing(x)) "x" else "y")
  name <- paste(short_name(substitute(x)), "and", short_name(substitute(y)))
  statistic <- check_choice(statistic, c("pearson", "spearman", "dcor"))
  alternative <- check_choice(alternative, c("greater", "less", "two.sided"))
  if (statistic == "dcor" && alternative != "greater") {
    abort("argument", "`alternative` must be \"greater\": distance correlation has no direction.",
          "Leave it out. That test finds a relation of either sign.", "alternative")
  }
  settings <- new_settings(reps, exact, conf.level, alpha, keep, threads, future)
  pair <- read_distance_pair(x, y, strata, as_written("strata"))
  recipe <- c(pair[c("x", "y", "stratum")], statistic = statistic, alternative = alternative)
  with_test_key(rng, function(key) {
    found <- run_model_plan(mantel_plan(recipe), settings, key)
    warn_if_powerless("The test of `x` against `y`", found, settings$alpha)
    new_mantel_result(recipe, found, name, pair$dropped, settings, key)
  })
}

mantel_plan <- function(recipe) {
  tail <- if (recipe$alternative == "two.sided") "absolute" else recipe$alternative
  new_plan("mantel", ordering_scheme(recipe$stratum), tail,
           c(recipe[c("x", "y")], class = recipe$statistic))
}
