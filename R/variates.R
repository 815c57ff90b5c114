#' Uniform, normal and exponential variates
#'
#' Fast counterparts of [runif()], [rnorm()] and [rexp()]. A standard uniform has 52 random bits,
#' and is never 0 or 1. Normals and exponentials come from the *ziggurat* method, which picks a
#' point in one of 1024 layers of equal area that cover the density. The layer, the sign and the 52
#' bits of the value are separate bits, and the tails have their own exact method.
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
#' @param rng A seed or a state, as for [rng()]; a generator, which moves on as it is used; or
#'   `NULL` to follow R's generator, so that `set.seed()` repeats the draws.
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
