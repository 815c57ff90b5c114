#' Random samples and permutations
#'
#' `sample2()` and `sample2_int()` replace [sample()] and [sample.int()]. They
#' take the same arguments and return the same types, names and classes. Given
#' fair bits, every sample is exactly equally likely. `sample_from()` is the form
#' for programs: it always takes elements of `x`, even when `x` is one number,
#' and it takes rows of a data frame.
#'
#' Each integer is drawn by the bit mask: take just enough bits, and try again
#' if their value is too large. Time and memory depend on `size`, not on the
#' population. A smaller sample from the same state is the start of a larger one.
#'
#' @section Weights:
#' `prob` means what it does in base R. Each draw picks an item in proportion to
#' its weight, among all items if `replace = TRUE`, and otherwise among those not
#' yet drawn. In the second case, the chance that an item is *somewhere in the
#' sample* is not proportional to its weight: for that, use [sample_pps()].
#'
#' Weights need not add to 1, and may lie anywhere from the smallest subnormal
#' number to the largest double. A weight of zero is never drawn.
#'
#' * With replacement, the alias method takes O(n + size) time. Each probability
#'   has a relative error of about `n * 2^-50` at most, however small it is, down
#'   to 1e-300.
#' * Without replacement, the items are sorted by exponential variates divided by
#'   their weights, in O(n + size log size) expected time. These quotients have
#'   53 bits and cannot overflow, so each draw's probabilities are right to about
#'   2^-50, whatever the scale of the weights that are left.
#'
#' @param x A vector or a list to sample from. For `sample2()`, one number of at
#'   least 1 means `1:x`, as in base R. For `sample_from()`, also a data frame.
#' @param n A number up to 2^53: the size of the population.
#' @param size A number: how many items to draw. The default is as many as there
#'   are. Fractions are rounded down, here and in `n`.
#' @param replace `TRUE` or `FALSE`: may an item be drawn again?
#' @param prob `NULL` for equal weights, or a numeric vector of one finite
#'   weight for each of fewer than 2^31 items, none negative.
#' @inheritParams runif2
#' @return Elements of `x`, or numbers from 1 to `n`: integers if `n` fits in an
#'   integer, and otherwise doubles.
#' @family sampling
#' @examples
#' sample2(10, rng = "42")
#' sample2(6, 8, replace = TRUE, rng = "42")
#' sample2_int(2^53, 3)
#' sample2(c("rain", "sun"), 5, replace = TRUE, prob = c(1, 3))
#'
#' sample2(9) # a permutation of 1:9
#' sample_from(9) # just 9
#' sample_from(mtcars, 3)
#' @export
sample2 <- function(x, size, replace = FALSE, prob = NULL, rng = NULL) {
  if (missing(x)) abort_missing("x")
  if (length(x) == 1L && is.numeric(x) && is.finite(x) && as.double(x) >= 1) {
    if (is.object(x) && inherits(x, "units")) abort_argument("x", "a count with no units", x)
    if (missing(size)) size <- x
    return(.Call(`_fairdraw_cpp_sample`, x, size, replace, prob, rng, "x"))
  }
  if (!is.atomic(x)) check_population(x)
  n <- length(x)
  if (missing(size)) size <- n
  x[.Call(`_fairdraw_cpp_sample`, n, size, replace, prob, rng, "x")]
}

#' @rdname sample2
#' @export
sample2_int <- function(n, size = n, replace = FALSE, prob = NULL, rng = NULL) {
  if (missing(n)) abort_missing("n")
  # Rcpp's wrapper for this would slow a small call.
  .Call(`_fairdraw_cpp_sample`, n, size, replace, prob, rng, "n")
}

# Tries a subset before drawing, so that a failure does not move the generator.
check_population <- function(x) {
  tryCatch(x[integer()], error = function(error) abort_argument("x", "a vector or a list", x))
}

abort_too_many <- function(size, n, can_replace = n >= 1) {
  abort(
    "argument",
    sprintf("`size` is %s, but the population has %s items.", format_count(size), format_count(n)),
    if (can_replace) "Draw fewer, or use `replace = TRUE`." else "Draw fewer.",
    "size"
  )
}

abort_bad_weight <- function(argument, position, weight) {
  abort(
    "argument",
    sprintf("`%s` has %s at position %s.", argument, describe(weight), format_count(position)),
    "Weights must be finite and not negative. Give 0 to leave an item out.", argument
  )
}

abort_too_few_weights <- function(argument, positive, wanted) {
  abort(
    "argument",
    sprintf(
      "`%s` has too few positive weights: %s, where this sample needs %s.",
      argument, format_count(positive), format_count(wanted)
    ),
    "Give more items a positive weight, or reduce `size`.", argument
  )
}
