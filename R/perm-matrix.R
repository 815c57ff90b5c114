#' Random permutations for other packages
#'
#' Draws independent, exactly uniform orderings of `n` rows, for a function that accepts its
#' permutations as a matrix. With the same `rng` and strata, they are the random replicates of
#' [perm_lm()], [perm_distances()] and [perm_mantel()].
#'
#' vegan takes the matrix as it is, as `permutations`. permuco wants a column for each ordering,
#' with the data's own first, and must be told their type:
#'
#' ```
#' P <- permuco::as.Pmat(cbind(seq_len(n), t(orderings)))
#' attr(P, "type") <- "permutation"
#' ```
#'
#' An ordering may occur twice, and may be the data's own, which keeps `(b + 1) / (reps + 1)` a
#' valid P-value, where `b` orderings are at least as extreme as the data.
#'
#' @param n A whole number: how many rows the data have.
#' @param reps A whole number: how many orderings to draw. `n * reps` may be up to 2^31 - 1.
#' @param strata A vector, or a data frame or list of vectors, with a value for each row: rows move
#'   only within their stratum. To rearrange repeated measures within subjects, give the subjects.
#' @param cluster Like `strata`: rows with the same value move together and keep their order. The
#'   clusters of a stratum must be of one size.
#' @inheritParams runif2
#' @return An integer matrix with `reps` rows and `n` columns. `data[result[r, ], ]` is the data in
#'   the order of replicate `r`.
#' @seealso [perm_model_streams] defines the draws.
#' @family permutation tests
#' @examples
#' perm_matrix(6, 3, rng = 1)
#' perm_matrix(6, 3, strata = c("a", "a", "a", "b", "b", "b"), rng = 1)
#' perm_matrix(6, 3, cluster = c(1, 1, 2, 2, 3, 3), rng = 1)
#' @export
perm_matrix <- function(n, reps = 9999, strata = NULL, cluster = NULL, rng = NULL) {
  n <- check_count(n, min = 1, max = .Machine$integer.max)
  reps <- check_count(reps, min = 1, max = .Machine$integer.max)
  if (n * reps > .Machine$integer.max) {
    abort("limit",
          sprintf("`reps` times `n` is %s, and the limit is 2^31 - 1.", format_count(n * reps)),
          "Draw the orderings in several calls.", "reps")
  }
  units <- design_units(strata, cluster, n)
  stratum <- units$strata$number %||% rep(1L, units$count)
  cluster <- units$clusters$number
  if (!is.null(cluster)) check_cluster_sizes(cluster, stratum)
  with_test_key(rng, function(key) {
    if (n > 1 && anyDuplicated(stratum) == 0L) {
      warn("power", "Nothing can move: no stratum holds two rows or clusters.",
           "Use fewer strata, or smaller clusters.", "strata")
    }
    sources <- cpp_perm_orderings(ordering_scheme(stratum), key, reps)
    dim(sources) <- c(reps, length(stratum))
    if (is.null(cluster)) sources else rows_of_clusters(sources, cluster)
  })
}

# `cluster` numbers the rows, and `stratum` the clusters.
check_cluster_sizes <- function(cluster, stratum) {
  sizes <- tabulate(cluster)
  if (any(sizes != sizes[match(stratum, stratum)])) {
    abort("argument", "`cluster` has clusters of different sizes, which cannot change places.", c(
      "Make each size a stratum, or give `cluster` to `perm_lm()` or `perm_distances()`,",
      "which allow for that."
    ), "cluster")
  }
}

# The k-th row of each cluster takes the k-th row of that cluster's source.
rows_of_clusters <- function(sources, cluster) {
  rows <- order(cluster)
  before <- c(0L, cumsum(tabulate(cluster)))
  place <- order(rows) - before[cluster]
  result <- vapply(seq_along(cluster), FUN.VALUE = integer(nrow(sources)), function(row) {
    rows[before[sources[, cluster[[row]]]] + place[[row]]]
  })
  dim(result) <- c(nrow(sources), length(cluster))
  result
}
