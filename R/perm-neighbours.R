#' Outcomes that have neighbours: cluster mass and TFCE
#'
#' Along a time course, a spectrum or an image, a real effect usually covers neighbouring outcomes.
#' `adjust = "mass"` and `adjust = "tfce"`, in [perm_multi()] and [perm_lm()], let such outcomes
#' support one another. Both hold the chance of any false rejection within the level when there is
#' no effect anywhere.
#'
#' # The two methods
#'
#' A *cluster* is a set of connected outcomes whose statistics have one sign and are beyond the
#' `threshold`. It has nothing to do with the argument `cluster`, which groups rows. Its *mass* is
#' the sum of those statistics. `"mass"` compares the size of each cluster's mass with the largest
#' in each *replicate*, or random rearrangement of the data. Choose the threshold before you see the
#' data. It affects the power, but not the validity.
#'
#' `"tfce"` is threshold-free cluster enhancement (TFCE). It gives each outcome the integral of
#' `sqrt(extent) * height^2`, from 0 up to the size of its statistic, where `extent` is the number
#' of outcomes in its cluster at that height. The integral is computed in closed form, so there is
#' no step size to choose. Each score is compared with the largest in each replicate.
#'
#' **A cluster's P-value says that there is an effect. It says nothing about the cluster's edges**,
#' so do not report where an effect starts or ends from it. The same holds for TFCE, since an
#' outcome borrows from its neighbours. For claims about single outcomes, use `"maxT"`.
#'
#' # Neighbours
#'
#' The argument `neighbours` says which outcomes are next to which.
#'
#' * `NULL` makes a chain: each outcome is beside the next, in the order of the columns.
#' * Dimensions such as `c(20, 30)` make a grid, in which cells that share a side are neighbours. It
#'   may have any number of dimensions.
#' * An *adjacency matrix* has a row and a column for each outcome, with 1 or `TRUE` for each pair
#'   of neighbours.
#' * A list crosses these. `list(adjacency, 100)` is for channels at 100 times: it joins adjacent
#'   channels at one time, and one channel at adjacent times.
#'
#' In a grid or a list, the first dimension changes fastest along the columns, as in an [array()].
#' An adjacency matrix must be symmetric, and may be sparse. A constant or missing outcome keeps its
#' place, as a gap that no cluster crosses.
#'
#' # The result
#'
#' With `"mass"`, `clusters` is a data frame with each cluster's `size`, `mass`, `p.value` and
#' `threshold`, and a list of the names of its `outcomes`. In the `table`, each outcome has its
#' `cluster`, and that cluster's P-value as `p.adjusted`, or 1 if it is in none. With `"tfce"`, the
#' table has each outcome's score as `tfce`. `plot()` draws the statistic along the signal, or as an
#' image, and marks the outcomes whose adjusted P-value is within the level.
#'
#' @references Maris, E. and Oostenveld, R. (2007). Nonparametric statistical testing of EEG- and
#'   MEG-data. *Journal of Neuroscience Methods*.
#'
#'   Smith, S. M. and Nichols, T. E. (2009). Threshold-free cluster enhancement. *NeuroImage*.
#' @family permutation tests
#' @name perm_neighbours
#' @examples
#' # Forty noisy curves, of which the first twenty have a bump.
#' group <- gl(2, 20)
#' curves <- matrix(rnorm2(40 * 100, rng = 1), 40) + outer(group == 1, 20 * dnorm(1:100, 60, 8))
#' result <- perm_multi(curves, group, adjust = "mass", rng = 1)
#' result
#' plot(result)
NULL

# NULL, unless `adjust` uses neighbours. Otherwise it has the `grid` of the outcomes, the two ends
# of its `edges`, and the user's `threshold`, which for TFCE is NaN.
read_signal <- function(adjust, neighbours, threshold, names) {
  adjust <- full_adjustment(adjust)
  unused <- c(neighbours = !is.null(neighbours) && adjust %in% adjustments,
              threshold = !is.null(threshold) && adjust != "mass")
  for (argument in names(which(unused))) {
    abort("argument", sprintf("`%s` has no part in the adjustment \"%s\".", argument, adjust),
          "Set `adjust = \"mass\"`, or leave it out.", argument)
  }
  if (adjust %in% adjustments) return(NULL)
  if (!is.null(threshold) && !(is_number(threshold) && threshold > 0 && is.finite(threshold))) {
    abort_argument("threshold", "a positive number", threshold, "Give the size of the statistic.")
  }
  c(read_graph(neighbours, names), list(threshold = if (adjust == "tfce") NaN else threshold))
}

read_graph <- function(neighbours, names) {
  outcomes <- length(names)
  if (NROW(neighbours) == outcomes) {
    check_order(list(neighbours = rownames(neighbours), outcomes = names), outcomes)
  }
  parts <- if (is.vector(neighbours, "list")) neighbours else list(neighbours %||% outcomes)
  axes <- do.call(c, lapply(unname(parts), read_axes, outcomes))
  grid <- vapply(axes, `[[`, 0, "size")
  if (length(grid) == 0L || prod(grid) != outcomes) {
    abort("argument",
          sprintf("`neighbours` has %s, for %s.", counted(prod(grid), "place"),
                  counted(outcomes, "outcome")),
          "To cross channels with times, write `list(adjacency, times)`.", "neighbours")
  }
  list(grid = grid, edges = grid_edges(axes, grid))
}

# Each axis has its `size`, and a row for each of its `edges`.
read_axes <- function(x, most) {
  if (length(dim(x)) == 2L) return(list(read_adjacency(x)))
  check_numbers(x, "dimensions that fit the outcomes", x >= 1 & x <= most & x == floor(x),
                "neighbours")
  lapply(as.double(x), function(size) list(size = size, edges = outer(seq_len(size - 1), 0:1, `+`)))
}

read_adjacency <- function(x) {
  if (is.data.frame(x)) x <- as.matrix(x)
  # Matrix's which() keeps a sparse matrix sparse.
  find <- if (isS4(x)) getExportedValue("Matrix", "which") else which
  is_numeric <- isS4(x) || is.numeric(x) || is.logical(x)
  is_binary <- is_numeric && !anyNA(x) && sum(x != 0) == sum(x == 1)
  edges <- if (is_binary) unname(find(x != 0, arr.ind = TRUE))
  code <- function(from, to) sort(edges[, from] + as.double(nrow(x)) * edges[, to])
  if (!is_binary || nrow(x) != ncol(x) || !identical(code(1L, 2L), code(2L, 1L))) {
    abort("argument", "`neighbours` has a matrix that is not square, symmetric, and all 0 or 1.",
          "Put 1 where two outcomes are neighbours. From distances, write `as.matrix(d) < radius`.",
          "neighbours")
  }
  list(size = as.double(nrow(x)), edges = edges[edges[, 1L] < edges[, 2L], , drop = FALSE])
}

grid_edges <- function(axes, grid) {
  places <- array(seq_len(prod(grid)), grid)
  do.call(rbind, lapply(seq_along(axes), function(k) {
    starts <- places[slice.index(places, k) == 1L]
    steps <- (axes[[k]]$edges - 1) * prod(grid[seq_len(k - 1L)])
    cbind(c(outer(starts, steps[, 1L], `+`)), c(outer(starts, steps[, 2L], `+`)))
  }))
}

# For C++: the edges among the outcomes that are tested.
neighbourhood_of <- function(signal, tested, usual_threshold, is_squared = FALSE) {
  if (is.null(signal)) return(NULL)
  from <- match(signal$edges[, 1L], tested)
  to <- match(signal$edges[, 2L], tested)
  is_kept <- !is.na(from + to)
  list(from = from[is_kept], to = to[is_kept], threshold = signal$threshold %||% usual_threshold,
       is_squared = as.double(is_squared))
}

# The same for one test of a model, whose `cells` are rows of the `table`.
term_neighbourhood <- function(signal, table, test) {
  if (is.null(signal)) return(NULL)
  row <- lapply(table[c("test", "df", "df.residual")], `[[`, test$cells[[1L]])
  level <- if (test$tail == "absolute") 0.95 else 0.9
  usual <- stats::qf(level, row$df, max(row$df.residual, 1))
  is_t <- row$test == "t"
  neighbourhood_of(signal, (test$cells - 1L) %% prod(signal$grid) + 1L,
                   if (is_t) sqrt(usual) else usual, is_t)
}

usual_threshold <- function(test) {
  study <- test$study
  level <- if (all(test$alternative != "two.sided")) 0.95 else 0.975
  between <- max(nlevels(study$predictor) - 1L, !is.null(study$predictor))
  df <- max(max(test$scheme$unit) - max(stratum_numbers(study)) - between, 1)
  t <- stats::qt(level, df)
  switch(test$statistic$symbol,
    t = t, r = , rho = t / sqrt(df + t^2), Z = stats::qnorm(level),
    "F" = stats::qf(0.95, between, df), H = , "chi-squared" = stats::qchisq(0.95, between),
    abort("argument", "`threshold` is needed, since this statistic has no usual one.",
          "Give it on the scale of the table's `statistic`, or use `adjust = \"tfce\"`.",
          "threshold")
  )
}
