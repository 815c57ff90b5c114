#' Test that tuples fill a grid evenly
#'
#' A *tuple* is a group of `dim` successive outputs of a generator, such as a pair or a triple. This
#' draws `n` tuples, with no overlap, and sorts each output into one of `bins` equal bins. That puts
#' each tuple into one of `bins^dim` cells. Pearson's chi-square test then asks whether the cells
#' are equally likely.
#'
#' A generator can fail in two ways. The *upper tail*, which is the chance of a statistic at least
#' as large, is small when the counts are too uneven. The *lower tail*, the chance of one at least
#' as small, is small when they are too even. `vignette("testing-generators", "fairdraw")` is a
#' lesson on this test.
#'
#' Some authors report `sum(z^2)` instead, which is Pearson's statistic divided by `1 - 1 / cells`.
#'
#' @param rng The generator to test, from [rng()], which moves on as it is used. A seed stands for
#'   an `"aes"` generator with that seed. After [use_rng()], `NULL` stands for R's generator. Before
#'   that, `NULL` stands for an `"aes"` generator that is seeded from R's. So to test the Mersenne
#'   Twister, which is R's default, give `rng(1, "mt19937")`.
#' @param n A whole number: how many tuples. There must be at least 5 for each cell.
#' @param bins A whole number: the bins along each axis. There may be up to 2^24 cells.
#' @param dim A whole number: the length of a tuple.
#' @param from A string. With `"high"`, a value's bin is `floor(bins * uniform)`. With `"low"`, it
#'   is the output of [rng_words()] modulo `bins`. Either way the test takes the bins to be equally
#'   likely. Unless `bins` is a power of two they are not quite, as [integer_bias()] explains, and
#'   with enough data the test detects that too.
#' @return An `htest`, the kind of list that R's own tests return. Its `p.lower` and `p.upper` are
#'   the two tails, and `p.value` is twice the smaller. `observed` holds the counts, in an array
#'   with an axis for each place in the tuple. `expected` is their mean, and `z` is each count's
#'   distance from that mean in standard deviations.
#' @family tests of randomness
#' @examples
#' test_cells(rng(11, "randu"), 1e5, bins = 16, dim = 2)
#' test_cells(rng(11, "randu"), 1e5, bins = 16, dim = 3)
#'
#' toy <- rng(11281975, "lcg", a = 32310901, c = 626627237, m = 2^32)
#' test_cells(toy, 1e4, bins = 4, dim = 2, from = "low")$observed
#' @export
test_cells <- function(rng = NULL, n, bins, dim = 1, from = c("high", "low")) {
  dim <- check_count(dim, 1, 24)
  n <- check_count(n, 1, floor(most_draws / dim))
  bins <- check_count(bins, 2)
  from <- check_choice(from, c("high", "low"))
  check_cells(bins^dim, n, "n", "bins", if (dim > 1) "dim")
  examine(rng, function(generator) {
    observed <- cpp_count_cells(generator, n, bins, dim, from == "low")
    grid <- paste(rep(format_whole(bins), dim), collapse = " x ")
    pearson_test(
      sprintf("Chi-square test of %s cells, from %s bits", grid, from),
      paste(counted(n, if (dim == 1) "output" else "tuple"), "of", describe_source(generator)),
      if (dim == 1) observed else array(observed, rep(bins, dim))
    )
  })
}

#' Test the variance of means
#'
#' Flips `n` coins, with heads for a uniform below 1/2, and does so `reps` times. The shares of
#' heads should have variance `1 / (4 n)`. A generator's *period* is the number of outputs after
#' which it repeats itself. If that is not far longer than `n`, the variance can be much too small
#' or too large.
#'
#' To save time, an `"lcg"` or `"randu"` generator that would go round its cycle more than once is
#' run round it only once. The result is the same.
#'
#' @inheritParams test_cells
#' @param n A whole number, at least 100: the flips in each mean.
#' @param reps A whole number from 10 to a million: how many means.
#' @return An `htest` with both tails, as from [test_cells()]. Its `estimate` is the sample variance
#'   of the `means`.
#' @family tests of randomness
#' @examples
#' test_means("42", n = 1e4, reps = 100)
#'
#' # Every run is one whole period, so every mean is exactly 1/2
#' test_means(rng(1, "lcg", a = 4005, c = 1, m = 2^16), n = 2^16, reps = 100)
#' @export
test_means <- function(rng = NULL, n = 1e4, reps = 1000) {
  reps <- check_count(reps, 10, 1e6)
  n <- check_count(n, 100, floor(most_draws / reps))
  examine(rng, function(generator) {
    means <- cpp_count_heads(generator, n, reps) / n
    variance <- stats::var(means)
    statistic <- (reps - 1) * variance * 4 * n
    new_randomness_test(
      "Chi-square test of the variance of means",
      paste(counted(reps, "mean"), "of", counted(n, "flip"), "of", describe_source(generator)),
      c("X-squared" = statistic), chi_square_tails(statistic, reps - 1),
      parameter = c(df = reps - 1), estimate = c(variance = variance),
      null.value = c(variance = 1 / (4 * n)), means = means
    )
  })
}

#' Test a Monte Carlo integral
#'
#' Estimates the integral of `rate^dim * exp(-rate * sum(x))` over the unit cube by averaging that
#' function at `n` random points, each of which is a tuple of `dim` successive uniforms. It then
#' compares the estimate with the exact value, `(1 - exp(-rate))^dim`. The function is nearly 0
#' outside one corner of the cube, so the estimate depends on how well the generator fills that
#' corner.
#'
#' The statistic is the error in units of its exact standard deviation. Its tails come from the
#' gamma distribution with the same skewness. An `n` is refused if it is too small to keep that
#' skewness below 1/4.
#'
#' @inheritParams test_cells
#' @param n A whole number: how many tuples.
#' @param rate A number from 1 to 100: how steeply the integrand falls.
#' @return An `htest` with both tails, as from [test_cells()]. Its `estimate` is the Monte Carlo
#'   integral, and `null.value` the true one.
#' @family tests of randomness
#' @examples
#' test_integral(rng(111, "randu"), 1e6, dim = 2)
#' test_integral(rng(111, "randu"), 1e6, dim = 3)
#' @export
test_integral <- function(rng = NULL, n = 1e6, dim = 3, rate = 20) {
  dim <- check_count(dim, 1, 24)
  n <- check_count(n, 1, floor(most_draws / dim))
  rate <- check_number(rate, 1, 100)
  moments <- (rate^(0:2) / 1:3 * -expm1(-rate * 1:3))^dim
  exact <- moments[[1L]]
  variance <- moments[[2L]] - exact^2
  skewness <- (moments[[3L]] - 3 * exact * variance - exact^3) / variance^1.5
  check_enough(n, max(100, 16 * skewness^2), "too few tuples would fall where it matters", "n")
  examine(rng, function(generator) {
    estimate <- rate^dim * cpp_mean_decay(generator, n, dim, rate)
    z <- (estimate - exact) / sqrt(variance / n)
    df <- 8 * n / skewness^2
    new_randomness_test(
      sprintf("Test of a Monte Carlo integral in %s", counted(dim, "dimension")),
      paste(counted(n, "tuple"), "of", describe_source(generator)),
      c(z = z), chi_square_tails(df + z * sqrt(2 * df), df),
      estimate = c(integral = estimate), null.value = c(integral = exact)
    )
  })
}
