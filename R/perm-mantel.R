#' Mantel test and distance correlation
#'
#' Tests whether two sets of distances among the same units are related, by rearranging the units of
#' one of them.
#'
#' | `statistic` | what it measures |
#' |---|---|
#' | `"pearson"` | the correlation of the two sets of distances: Mantel's r |
#' | `"spearman"` | the correlation of their ranks, with ties given their mean rank |
#' | `"dcor"` | distance correlation, which for Euclidean distances can find any dependence |
#'
#' The null hypothesis is that the two are independent, and that the units of at least one are
#' exchangeable: every order of them, within any `strata`, is equally likely. The test is then
#' exact.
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
#' `as.matrix()` adds by itself, count as none, and units are then matched by position.
#'
#' A unit is dropped, and counted, if its stratum or all its distances in either
#' set are missing.
#'
#' @param x,y Each a `dist`, or a symmetric matrix of distances.
#' @param statistic A string; see the table.
#' @param alternative A string. `"greater"` means that units which are far apart in `x` tend to be
#'   far apart in `y`. `"two.sided"` counts correlations that are as far from 0 as the observed one.
#'   Distance correlation has only `"greater"`.
#' @param strata A vector, or a data frame or list of vectors, with a value for each unit: units are
#'   rearranged only within strata.
#' @param reps A whole number, up to 1e15: how many random replicates to draw.
#' @param exact `NULL` to enumerate when there are at most `reps` orderings, `TRUE` to insist on
#'   that, up to a billion, or `FALSE` to draw at random in any case.
#' @param conf.level A number between 0 and 1: the level of `p.conf.int`.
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
                        rng = NULL, threads = NULL, future = FALSE, ...) {
  check_no_dots(...)
  if (missing(x) || missing(y)) abort_missing(if (missing(x)) "x" else "y")
  names <- c(short_name(substitute(x)), short_name(substitute(y)))
  statistic <- check_choice(statistic, names(mantel_symbols))
  alternative <- check_choice(alternative, c("greater", "less", "two.sided"))
  if (statistic == "dcor" && alternative != "greater") {
    abort("argument", "`alternative` must be \"greater\": distance correlation has no direction.",
          "Leave it out. That test finds a relation of either sign.", "alternative")
  }
  settings <- model_settings(reps, exact, conf.level, keep, threads, future)
  pair <- read_distance_pair(x, y, strata)
  recipe <- c(pair[c("x", "y", "stratum")], statistic = statistic, alternative = alternative)
  with_test_key(rng, function(key) {
    run <- run_mantel(recipe, settings, key)
    warn_if_unable("`x` against `y`", run, settings$alpha)
    new_mantel_result(run, recipe, names, pair$dropped, settings, key)
  })
}

mantel_symbols <- c(pearson = "r", spearman = "rho", dcor = "dCor")

read_distance_pair <- function(x, y, strata) {
  x <- read_distances(x, "x")
  y <- read_distances(y, "y")
  if (x$size != y$size) {
    abort("argument", sprintf("`x` has %s units, and `y` has %s.", x$size, y$size),
          "Give the distances among the same units.", "y")
  }
  if (!labels_agree(x$labels, y$labels)) {
    abort_labels("x", "those of `y`", x$labels, y$labels,
                 "Put both in one order, as in `as.matrix(y)[labels(x), labels(x)]`.")
  }
  strata <- design_columns(strata %||% rep(1L, x$size), NULL, "strata")
  stratum <- read_groups(strata, "strata", x$size)$number
  rows <- which(!is.na(stratum) & !absent_units(x) & !absent_units(y))
  if (length(rows) < 3L) {
    abort("argument", "`x` and `y` have fewer than three complete units.",
          "Check for missing values.", "x")
  }
  pair <- list(x = keep_units(x, rows, "x"), y = keep_units(y, rows, "y"))
  for (name in names(pair)[!c(pair$x$varies, pair$y$varies)]) {
    abort("argument", sprintf("`%s` has distances that are all the same.", name),
          "A correlation needs them to vary.", name)
  }
  c(pair, list(stratum = number_distinct(stratum[rows]),
               dropped = as.integer(x$size) - length(rows)))
}

run_mantel <- function(recipe, settings, key) {
  test <- list(
    class = paste0("mantel_", recipe$statistic), tail = recipe$alternative, y = matrix(0, 0L, 1L),
    inputs = c(x = recipe$x, y = recipe$y), stratum = recipe$stratum
  )
  with_test_plan(test, settings, key, function(plan) {
    c(run_model_plan(plan, settings), orbit = orbit_count(plan$scheme))
  })
}
