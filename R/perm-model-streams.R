#' How tests of models and distances use their key
#'
#' This page fixes the replicates of [perm_lm()], [perm_distances()], [perm_mantel()] and
#' [perm_matrix()], in the terms of [perm_streams]. It is part of stream format 1.
#'
#' Each call that succeeds takes one child key from `rng`. Every term and outcome, and the test of
#' dispersion, reads the chunks of that one key from the start.
#'
#' # Units and strata
#'
#' Incomplete rows are dropped first. Units and strata are numbered in order of first appearance.
#'
#' * Without clusters, the units are the rows. The strata are those given, or else there is one.
#' * For a term between clusters, and for `perm_matrix()` with clusters, the units are the clusters.
#'   The strata are again those given, or else one.
#' * For a term within clusters, the units are the rows, and the strata are the clusters.
#' * For a term with `Error()`, the units are those of its error. The strata are the next larger
#'   units, or else as above.
#'
#' # Orderings
#'
#' Unit `i` is alone in group `i`, and a replicate is drawn as [perm_streams] says. That is a full
#' shuffle for three units or more, and a partial shuffle for two. Call the unit that then is in
#' group `i` `p[i]`. A row of `perm_matrix()` is `p`; with clusters, the `k`-th row of cluster `i`
#' takes the `k`-th row of cluster `p[i]`.
#'
#' Freedman and Lane's method tests the residuals `e[p]`, and for distances the matrix of residuals
#' `E[p, p]`. PALMRT uses the rows `x[p, ]` and `Z[p, ]`. `perm_mantel()` compares `x[p, p]` with
#' `y`.
#'
#' # Signs
#'
#' The methods `"flip"` and `"mixed"` draw signs as [perm_streams] says. Their units are the rows,
#' or if there are clusters, the clusters. For a term within some units of `Error()`, they are the
#' smallest units that hold the whole of each of its comparisons. For distances, entry `(i, j)` of
#' `E` is multiplied by the signs of both `i` and `j`.
#'
#' # What is not fixed
#'
#' A default that is found to be unsound may be corrected, so name `statistic` and `method` to fix
#' them. A stored result keeps the choices that were made for it.
#'
#' The order of an enumeration may change, and it may count once the orderings that differ only
#' among equal rows of the model. The last digits of a statistic depend on R's linear algebra
#' library, but values within their rounding error tie, so a P-value does not.
#'
#' @name perm_model_streams
#' @family permutation tests
#' @examples
#' # The first replicate of a test of wt, by hand.
#' p <- perm_matrix(32, 1, rng = "42")[1, ]
#' e <- residuals(lm(mpg ~ hp, mtcars))
#' anova(lm(e[p] ~ hp + wt, mtcars))["wt", "F value"]
#' perm_lm(mpg ~ hp + wt, mtcars, statistic = "F", reps = 99, keep = TRUE, rng = "42")$null$wt[1]
NULL
