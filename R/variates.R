#' Uniform, normal and exponential variates
#'
#' Fast counterparts of [runif()], [rnorm()] and [rexp()]. A standard uniform
#' has 52 random bits, and is never 0 or 1. Normals and exponentials come from a
#' ziggurat with 1024 layers, in which the layer, the sign and the 52 bits of the
#' value are separate bits, and the tails have their own exact method.
#'
#' Parameters are recycled as in base R. Where base R would give `NaN` with a
#' warning, these functions signal an error and draw nothing.
#'
#' @param n A number: how many values. As in base R, a vector of any other
#'   length than one stands for its length.
#' @param min,max Numeric vectors: the finite ends of the range.
#' @param mean,sd Numeric vectors: finite means, and standard deviations of 0 or
#'   more.
#' @param rate A numeric vector of finite, positive rates.
#' @param rng The source of randomness. With `NULL`, the draws follow from R's generator, so
#'   `set.seed()` repeats them. Unless [use_rng()] is on, R's generator only seeds an
#'   AES generator, which makes the draws.
#'   A generator from [rng()] is advanced in
#'   place. A seed or a state means `rng(seed)`.
#' @return A double vector.
#' @family sampling
#' @examples
#' runif2(2, rng = "42")
#' rnorm2(6, mean = c(0, 100), sd = 2)
#' mean(rexp2(1e5, rate = 4))
#' @export
runif2 <- function(n, min = 0, max = 1, rng = NULL) {
  if (missing(n)) abort_missing("n")
  .Call(`_fairdraw_cpp_runif`, min, max, n, rng)
}

#' @rdname runif2
#' @export
rnorm2 <- function(n, mean = 0, sd = 1, rng = NULL) {
  if (missing(n)) abort_missing("n")
  .Call(`_fairdraw_cpp_rnorm`, mean, sd, n, rng)
}

#' @rdname runif2
#' @export
rexp2 <- function(n, rate = 1, rng = NULL) {
  if (missing(n)) abort_missing("n")
  .Call(`_fairdraw_cpp_rexp`, rate, n, rng)
}
