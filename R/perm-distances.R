#' Permutation tests of a model of distances (PERMANOVA)
#'
#' Tests whether the terms of a model explain the distances among units, such as the dissimilarities
#' of communities. Each term's F compares the sum of squared distances that it explains with what
#' the whole model leaves (McArdle and Anderson, 2001).
#'
#' # What is tested
#'
#' The null hypothesis of a term is that it changes neither the units' *centroid*, their mean in the
#' space that the distances define, nor their spread. F is meant to find a change in the centroid.
#' With `by = "margin"` a term is adjusted for the terms that do not contain it, and with `"terms"`
#' for those before it.
#'
#' What is rearranged is the residuals of the model without the term. Strata, clusters, `Error()`,
#' missing values and each term's `validity` are as in [perm_lm()]. For the Euclidean distances of
#' one outcome, this is the F test of that function.
#'
#' A term that is constant within clusters is tested on the clusters' centroids, and its sum of
#' squares weights each centroid by the average number of rows in a cluster. It is not tested if it
#' cannot be told apart from the clusters' means of the other terms.
#'
#' `method = "freedman-lane"` shuffles the residuals, and `"flip"` changes their signs, a whole
#' cluster at a time. Flips allow for any correlation within a cluster, such as that of repeated
#' measures of one treatment. They are the default for a term that varies within six clusters or
#' more, or eight if `Error()` names their smallest units, as in `Error(id / treatment)`. They are
#' also the default between eight clusters or more, if a term rests on the smaller ones, whose
#' centroids vary most.
#'
#' `vegan::adonis2()` gives the same F without strata or clusters. It rearranges the raw units, so
#' its P-value is the same only for a model of one term.
#'
#' # Unequal spread
#'
#' F also grows when groups differ in spread, above all if a small group has the larger spread. So
#' each term that is made of factors, or of numbers with two values, also gets Anderson's test of
#' dispersion. That is a permutation F test of the units' distances to the *spatial median* of their
#' group, the point whose distances to them have the least sum. If it rejects, there is a warning.
#' It leaves out groups of one or two units, and is not adjusted for the other terms. The median of
#' a small group is too near its units, so in a group of `n` the distances are multiplied by `sqrt(n
#' / (n - 1))`.
#'
#' Without strata or clusters, its F is that of `vegan::betadisper(bias.adjust = TRUE)`. With more
#' than 200 units, the median is found by a quicker method, so F differs a little for distances
#' that are not Euclidean.
#'
#' Numbers with more than two values get no test of spread, so a significant one may have changed
#' the spread alone. For groups that differ in spread, `method = "flip"` is less easily misled.
#'
#' # Labels
#'
#' The units must be in the order of the rows of `data`. If the distances have labels, those are
#' checked against the row names, or against a column that holds the same labels, and a mismatch is
#' an error. The same check is made if columns are taken from a data frame with `$`. A unit whose
#' distances are all missing is dropped with its row.
#'
#' @param formula A formula whose response is a `dist`, or a symmetric matrix of distances.
#' @param by A string. `"margin"` adjusts each term for those that do not contain it, and `"terms"`
#'   for those before it.
#' @param reps A whole number, up to 1e15: how many random replicates to draw.
#' @param alpha A number between 0 and 1: the level at which unequal spread, or a test that could
#'   not reject, gives a warning.
#' @param conf.level A number between 0 and 1: another way to give `alpha`, as `1 - conf.level`.
#' @param method A string, `"freedman-lane"` or `"flip"`, or `NULL` to choose for each term by its
#'   design.
#' @inheritParams perm_lm
#' @return A list, as in [perm_model_results]. In place of estimates its `table` has `ss`, the
#'   term's sum of squares, and `r2`, its share of the list's `total`. `dispersion` is a data frame
#'   with the `term`, `df`, `statistic` and `p.value` of each test of spread.
#' @references Anderson, M. J. (2006). Distance-based tests for homogeneity of multivariate
#'   dispersions. *Biometrics*.
#'
#'   McArdle, B. H. and Anderson, M. J. (2001). Fitting multivariate models to community data.
#'   *Ecology*.
#' @seealso `vignette("models-and-distances")`, and [perm_details] for memory.
#' @family permutation tests
#' @examples
#' states <- data.frame(state.x77, region = state.region)
#' d <- dist(scale(states[c("Life.Exp", "Murder", "HS.Grad")]))
#' perm_distances(d ~ region + Income, states, rng = 1)
#' @export
perm_distances <- function(formula, data = NULL, by = c("margin", "terms"), cluster = NULL,
                           terms = NULL, reps = 9999, exact = NULL, alpha = 1 - conf.level,
                           keep = FALSE, strata = NULL, subset = NULL, na.action = NULL, rng = NULL,
                           threads = NULL, future = FALSE, ..., conf.level = 0.95,
                           method = NULL) {
  check_no_dots(...)
  if (missing(formula)) abort_missing("formula")
  by <- check_choice(by, c("margin", "terms"))
  method <- named_choice(method, c("freedman-lane", "flip"))
  settings <- new_settings(reps, exact, conf.level, alpha, keep, threads, future)
  draft <- read_distance_model(formula, data, as_written(design_arguments), na.action)
  model <- c(new_model(draft), list(distances = keep_units(draft, names(draft$sets))))
  choices <- list(terms = choose_terms(terms, model$labels), by = by, method = method)
  null <- paste0("the term changes neither the units' centroid nor their spread",
                 adjusted_for(model, by))
  with_test_key(rng, function(key) {
    run <- run_distances(model, choices, settings, key)
    tested <- choices$terms[!is.na(run$table$p.value)]
    dispersion <- dispersion_table(spread_tests(model, term_groups(draft), tested), settings, key)
    result <- new_model_result(
      "fairdraw_distances", run, c("term", "df", "ss", "r2", "statistic", "p.value"), model,
      choices, settings, key, dispersion = dispersion, total = run$total,
      method = "Permutation tests of a model of distances (PERMANOVA)", hypotheses = c(null = null)
    )
    # The test of spread may be random even if the others are not.
    if (nrow(dispersion) > 0L) result$seed <- seed_of(key)
    warn_if_spreads_differ(dispersion, settings$alpha)
    result
  })
}
