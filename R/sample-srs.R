#' Simple random samples by the published algorithms
#'
#' Draws `size` of the numbers 1 to `n` without replacement, by a named
#' algorithm. Use it to match other software, or to compare algorithms. For
#' everyday work, [sample2()] gives the same sample as `"index"`, faster.
#'
#' @section Methods:
#' Here k is `size`, and the table says how time and memory grow.
#'
#' | `method` | time | memory | random order | largest `n` |
#' |---|---|---|---|---|
#' | `"index"` | k | k | yes | 2^53 |
#' | `"pikk"` | n log n | n | yes | 1e8 |
#' | `"fisher-yates"` | n | n | yes | 1e9 |
#' | `"cormen"` | k | k | no | 2^53 |
#' | `"floyd"` | k | k | yes | 2^53 |
#' | `"fan"` | n | k | no: increasing | 1e11 |
#' | `"waterman"` | n | k | no | 1e11 |
#' | `"vitter"` | k log(n/k) | k | no | 1e12 |
#'
#' * `"index"` draws one of the items that are left, k times.
#' * `"pikk"` ("permute indices and keep k") sorts the items by uniforms, breaks ties at random, and
#'   keeps k.
#' * `"fisher-yates"` shuffles the whole population, and keeps k.
#' * `"cormen"` is the recursive algorithm of Cormen and others, run as a loop,
#'   so it has no recursion limit.
#' * `"floyd"` is Floyd's algorithm for a random sequence. It picks the same set
#'   as `"cormen"`.
#' * `"fan"` (Fan, Muller and Rezucha) takes or leaves each item in turn.
#' * `"waterman"` is the reservoir Algorithm R.
#' * `"vitter"` is the reservoir Algorithm Z, which draws how many items to skip.
#'   Skips are computed in floating point, so an item's chance has a relative
#'   error of about `n * 2^-52`. The other methods are exact, given fair bits.
#'
#' The methods differ in how many random bits they use. An integer below m takes about log2(m) bits,
#' and up to twice that with rejections. A uniform takes 64. `"index"`, `"cormen"` and `"floyd"`
#' draw k integers, `"fisher-yates"` n - 1, `"fan"` n, and `"waterman"` n - k. `"pikk"` draws n
#' uniforms. `"vitter"` draws about k log(n/k) integers, and one or two uniforms with each.
#'
#' With the `"cryptorandom"` engine, `"index"`, `"cormen"` and `"waterman"` pick the same items as
#' `sample_by_index`, `recursive_sample` and `waterman_r` in the Python package of that name.
#'
#' @param n A whole number: the size of the population.
#' @param size A whole number up to `n`.
#' @param method A string: one of the methods below.
#' @param integers A string: how to make an integer below m. `"mask"` is exact.
#'   The others are biased, and are for teaching. With w the next 32 bits and U
#'   equal to w / 2^32, `"floor"` is `floor(m * U)`, `"round"` is the integer
#'   nearest to `(m - 1) * U`, and `"modulo"` is `w %% m`. A classic engine
#'   supplies its own w and U.
#' @inheritParams runif2
#' @return A vector of integers, or of doubles if `n` is too large for them.
#' @family sampling
#' @examples
#' sample_srs(50, 6, "cormen", rng = rng("12345678901234567890", "cryptorandom"))
#'
#' bits_used <- function(method) {
#'   g <- rng("42")
#'   sample_srs(1e5, 10, method, rng = g)
#'   rng_state(g)$bits
#' }
#' sapply(c("index", "vitter", "waterman", "pikk"), bits_used)
#' @export
sample_srs <- function(n, size = n,
                       method = c(
                         "index", "pikk", "fisher-yates", "cormen", "floyd", "fan", "waterman",
                         "vitter"
                       ),
                       integers = "mask", rng = NULL) {
  n <- read_count(n)
  size <- read_count(size)
  if (n < size) abort_too_many(size, n, can_replace = FALSE)
  method <- check_choice(method, eval(formals(sample_srs)$method))
  integers <- check_choice(integers, c("mask", "floor", "round", "modulo"))
  cpp_sample_srs(n, size, method, integers, rng)
}
