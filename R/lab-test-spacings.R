#' Test the spacings between random birthdays
#'
#' This is George Marsaglia's test for points that lie on a *lattice*, a regular grid like those in
#' [plot_lattice()]. It cuts the unit square or cube into a vast number of cells, and numbers them
#' like the days of a very long year. Each tuple of successive uniforms falls in one cell, which is
#' its birthday. The test sorts the birthdays, takes the gap from each to the next, and counts the
#' gaps that repeat another. On a lattice, the same gaps come up again and again.
#'
#' With `n` fair birthdays in a year of `k` days, the count is close to a Poisson variable with mean
#' `n^3 / (4 k)`. So that the approximation holds, `n` is refused if the mean, over all the
#' replicates together, would be more than `n / 100`.
#'
#' The lattice of a generator with 64 bits of state is too fine to show among as many points as fit
#' in memory. `zoom` looks at a thin slice of the cube instead, and so takes about `2^zoom` times as
#' many uniforms. The number of birthdays is then random, and `n` is the most that are kept.
#'
#' A classic engine gives its usual uniforms. For any other engine, a uniform is an output of
#' [rng_words()] divided by 2^32.
#'
#' @inheritParams test_cells
#' @param n A whole number from 1000 to 2^26: how many birthdays to draw. Each needs about 12 bytes
#'   of memory.
#' @param dim A whole number from 1 to 32: the length of a tuple.
#' @param bits A whole number: each axis is cut into `2^bits` parts. `dim * bits` must be at most
#'   64. `bits + zoom` must be at most 30, since many generators have little more in a uniform.
#' @param zoom A whole number from 0 to 10. A tuple starts only at a uniform below `2^-zoom`, which
#'   is then multiplied by `2^zoom`.
#' @param reps A whole number from 1 to a million: how many years to fill. Their counts are added.
#' @return An `htest` with both tails, as from [test_cells()]. It adds the number of `birthdays` in
#'   each replicate.
#' @family tests of randomness
#' @examples
#' test_birthday_spacings(rng(1, "wichmann-hill"), n = 2^18)
#' test_birthday_spacings(rng(1, "aes"), n = 2^18)
#' @export
test_birthday_spacings <- function(rng = NULL, n = 2^20, dim = 2,
                                   bits = min(30 - zoom, 64 %/% dim), zoom = 0, reps = 1) {
  n <- check_count(n, 1000, 2^26)
  dim <- check_count(dim, 1, 32)
  zoom <- check_count(zoom, 0, 10)
  bits <- check_count(bits, 1, min(30 - zoom, 64 %/% dim))
  uniforms <- n * (2^zoom + dim - 1)
  reps <- check_count(reps, 1, min(1e6, floor(most_draws / uniforms)))
  mean_repeats <- function(birthdays) sum(birthdays^3) / 4 / 2^(dim * bits)
  if (reps * mean_repeats(n) > n / 100) {
    abort(
      "argument", "`n` is too large for a sound P-value: the year would be crowded.",
      "Lower `n` or `reps`, or raise `bits` or `dim`.", "n"
    )
  }
  examine(rng, function(generator) {
    counts <- cpp_count_spacings(generator, dim, bits, zoom, uniforms, n, reps)
    repeats <- sum(counts[2L, ])
    expected <- mean_repeats(counts[1L, ])
    new_randomness_test(
      sprintf("Poisson test of birthday spacings in %s", counted(dim, "dimension")),
      paste(counted(sum(counts[1L, ]), "birthday"), "from", describe_source(generator)),
      c(repeats = repeats), count_tails(repeats, stats::ppois, expected),
      parameter = c(expected = expected), birthdays = counts[1L, ]
    )
  })
}
