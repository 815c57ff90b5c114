#' Rivest's sampler for audits
#'
#' The sampler that election audits use, so that anyone can check a public draw
#' with other software. Pick i = 1, 2, ... is 1 plus the remainder, on division
#' by `n`, of the SHA-256 hash of the text `seed,i` read as an integer. Without
#' replacement, repeats are skipped. To extend an audit, ask for a larger `size`:
#' the earlier picks stay the same.
#'
#' Taking a remainder of 256 bits favours some items, by a factor of less than
#' `1 + 2^-200`. R's generator is not involved.
#'
#' @param n A whole number up to 2^53: how many items there are.
#' @param size A whole number: how many picks to make.
#' @param seed One string, one whole number below 2^53, or a raw vector. If it is digits that were
#'   rolled with dice, put them in quotes, with any leading zeros.
#' @param replace `TRUE` or `FALSE`: may an item be picked again?
#' @return The picks in order: integers, or doubles if `n` is too large for them.
#' @family sampling
#' @examples
#' sample_audit(876, 5, "3546311556112163624615351222")
#' @export
sample_audit <- function(n, size, seed, replace = TRUE) {
  n <- read_count(n)
  size <- read_count(size)
  if ((!check_flag(replace) || n == 0) && size > n) abort_too_many(size, n)
  if (missing(seed)) abort_missing("seed")
  cpp_sample_audit(n, size, seed_bytes(seed), replace)
}
