#' Sample with probability proportional to size
#'
#' Draws `size` different units so that the chance of each being in the sample is proportional to
#' its weight. `pps_inclusion()` gives those chances, by which a Horvitz-Thompson estimate of a
#' total divides each unit's value.
#'
#' This differs from `sample2(prob = weights)`, where each *draw* is proportional
#' to the weights that are left. With weights `1:4` and a sample of 2, the units'
#' chances are 0.2, 0.4, 0.6 and 0.8 here, but 0.235, 0.441, 0.608 and 0.716 there.
#'
#' A unit whose share would reach 1 is taken with certainty, and a message says
#' so. The rest of the sample is then shared among the other units. The draw uses
#' the pivotal method of Deville and Tillé on a random order of the units. Its
#' coin flips are exact, and the chances are right to within rounding error.
#'
#' @param weights A numeric vector of fewer than 2^31 finite weights, none
#'   negative, on any scale. Labelled data, `integer64` and lengths of time are
#'   read as their values.
#' @param size A whole number, no more than the number of positive weights.
#' @inheritParams runif2
#' @return `sample_pps()` returns an integer vector of positions in `weights`, in
#'   increasing order. `pps_inclusion()` returns a probability for each weight.
#' @family sampling
#' @examples
#' people <- state.x77[, "Population"]
#' chosen <- sample_pps(people, 12, rng = "42")
#' pps_inclusion(people, 12)[chosen]
#' @export
sample_pps <- function(weights, size, rng = NULL) {
  size <- read_count(size)
  inclusion <- pps_inclusion(weights, size)
  generator <- as_generator(rng)
  certain <- which(inclusion == 1)
  announce_certain(names(certain) %||% certain, "units")
  cpp_sample_pps(inclusion, size, generator)
}

#' @rdname sample_pps
#' @export
pps_inclusion <- function(weights, size) {
  if (missing(weights)) abort_missing("weights")
  stats::setNames(cpp_inclusion(weights, read_count(size)), names(weights))
}

announce_certain <- function(labels, units) {
  if (length(labels) == 0L) return(invisible())
  inform("certainty", sprintf(
    "Taking %s of the %s with certainty, because of their weight: %s",
    format_count(length(labels)), units, toString(utils::head(labels, 20L), width = 60L)
  ))
}
