#' Tests for bits that obey a linear rule
#'
#' Many generators, the Mersenne Twister among them, make each new bit by adding some earlier bits
#' *modulo 2*, which means that 1 + 1 is 0. Such bits can be perfectly balanced, so tests that only
#' count them find nothing. These two tests take one bit from each output, and look for the rule.
#' They do not need to know which generator they are given.
#'
#' * `test_linear_complexity()` finds the shortest rule that gives every bit as a sum of earlier
#'   ones. The *linear complexity* is how far back that rule has to look. For `n` fair bits it is
#'   very close to `n / 2`. For a linear generator it is never more than the number of bits in the
#'   state, which is 19,937 for the Twister. The P-value is exact.
#' * `test_matrix_rank()` fills square matrices with the bits, and counts the matrices of *full
#'   rank*, in which no row is a sum of other rows. With fair bits, about 29% have full rank. With a
#'   linear generator whose state has fewer than `size` bits, none has. The test is the exact
#'   binomial one.
#'
#' @inheritParams test_cells
#' @param n A whole number from 100 to ten million: how many bits to take. The time grows with the
#'   square of `n`.
#' @param from A string. With `"high"`, the bit says whether a uniform is at least 1/2. With
#'   `"low"`, it says whether an output of [rng_words()] is odd.
#' @param size A whole number from 2 to 4096: the number of rows, and of columns, in a matrix.
#' @param reps A whole number, at least 30: how many matrices to fill.
#' @return An `htest` with both tails, as from [test_cells()]. `test_matrix_rank()` adds `observed`,
#'   which counts the matrices of each rank that occurred.
#' @family tests of randomness
#' @examples
#' test_linear_complexity(rng(1, "mt19937"))
#' test_linear_complexity(rng(1, "aes"))
#'
#' test_matrix_rank(rng(1, "xorshift32"), reps = 100)$observed
#' test_matrix_rank(rng(1, "aes"), reps = 100)$observed
#' @export
test_linear_complexity <- function(rng = NULL, n = 5e4, from = c("high", "low")) {
  n <- check_count(n, 100, 1e7)
  from <- check_choice(from, c("high", "low"))
  examine(rng, function(generator) {
    complexity <- cpp_linear_complexity(generator, n, from == "low")
    new_randomness_test(
      sprintf("Exact test of the linear complexity of %s bits", from),
      paste(counted(n, "output"), "of", describe_source(generator)),
      c(complexity = complexity), complexity_tails(complexity, n),
      parameter = c("n / 2" = n / 2)
    )
  })
}

# Of the 2^n sequences, one has complexity 0, and 2^min(2k - 1, 2n - 2k) have complexity k.
complexity_tails <- function(complexity, n) {
  k <- 0:n
  chances <- 2^(pmax(0, pmin(2 * k - 1, 2 * (n - k))) - n)
  c(sum(chances[k <= complexity]), sum(chances[k >= complexity]))
}

#' @rdname test_linear_complexity
#' @export
test_matrix_rank <- function(rng = NULL, size = 128, reps = 1000, from = c("high", "low")) {
  size <- check_count(size, 2, 4096)
  reps <- check_count(reps, 30, floor(most_draws / size^2))
  from <- check_choice(from, c("high", "low"))
  chance <- prod(1 - 2^-seq_len(size))
  examine(rng, function(generator) {
    observed <- stats::setNames(cpp_count_ranks(generator, size, reps, from == "low"), 0:size)
    full <- observed[[size + 1]]
    new_randomness_test(
      sprintf("Exact binomial test of the ranks of %d x %d matrices of %s bits", size, size, from),
      paste(format_whole(reps), "matrices from", describe_source(generator)),
      c("full rank" = full), count_tails(full, stats::pbinom, reps, chance),
      estimate = c(share = full / reps), null.value = c(share = chance),
      observed = observed[observed > 0]
    )
  })
}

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
