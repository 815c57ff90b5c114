# Counts of samples are handled as base-2 logarithms, which stay small when the counts do not.

log2_outcomes <- function(n, size, replace, ordered) {
  n <- as.double(n)
  if (size == 0) {
    0
  } else if (replace && ordered) {
    size * log2(n)
  } else if (replace) {
    log2_choose(n + size - 1, min(size, n - 1))
  } else if (ordered) {
    log2_choose(n, size) + lfactorial(size) / log(2)
  } else {
    log2_choose(n, size)
  }
}

# Past about 1e306 R warns that a correction term underflows, which is why sizes stop at 1e300.
log2_choose <- function(n, size) lchoose(n, min(size, n - size)) / log(2)

# Pulls a logarithm back by its rounding error, so that 2^32 samples do fit in 32 bits.
less_rounding <- function(logarithm) logarithm * (1 - 8 * .Machine$double.eps)

check_sample_size <- function(n, size, replace = FALSE) {
  check_magnitude(n, 1)
  check_magnitude(size, 0)
  if (!replace && size > n) {
    abort_argument("size", "at most `n` in a sample without replacement", size)
  }
}

# Counting needs no exact doubles, so these sizes may go far past 2^53.
check_magnitude <- function(x, min, argument = deparse(substitute(x))) {
  if (missing(x)) abort_missing(argument)
  if (!is_number(x) || x < min || x > 1e300 || x != floor(x)) {
    abort_argument(argument, sprintf("a whole number from %d to 1e300", min), x)
  }
}

#' Bounds on the numbers of permutations and samples
#'
#' There are \eqn{n!} permutations of \eqn{n} items, and \eqn{{n \choose k}}{choose(n, k)} samples
#' of \eqn{k} of them. This gives three classic bounds that show how fast those counts grow, each
#' beside the count itself.
#'
#' * Stirling's bounds:
#'   \deqn{\sqrt{2\pi} n^{n+1/2} e^{-n} \le n! \le e\, n^{n+1/2} e^{-n}.}{
#'   sqrt(2 pi) n^(n + 1/2) e^(-n) <= n! <= e n^(n + 1/2) e^(-n).}
#' * The entropy bounds, where \eqn{q = k/n} and
#'   \eqn{H = -q \log_2 q - (1-q) \log_2 (1-q)}{H = -q log2(q) - (1 - q) log2(1 - q)}:
#'   \deqn{2^{nH}/(n+1) \le {n \choose k} \le 2^{nH}.}{2^(nH) / (n + 1) <= choose(n, k) <= 2^(nH).}
#' * Stirling's bound for combinations, when \eqn{n = km} for a whole \eqn{m \ge 2}:
#'   \deqn{{n \choose k} \ge m^{m(k-1)+1} / (\sqrt{k} (m-1)^{(m-1)(k-1)}).}{
#'   choose(n, k) >= m^(m(k-1) + 1) / (sqrt(k) (m-1)^((m-1)(k-1))).}
#'
#' @param n A whole number: the size of the population.
#' @param size A whole number: the size \eqn{k} of a sample without replacement or order. `NULL`
#'   leaves out the bounds on samples.
#' @return A data frame with a row for each bound that applies: its name `bound`, what it
#'   `counts`, and the base-10 logarithms `log10_lower`, `log10_exact` and `log10_upper`.
#' @family counting
#' @examples
#' count_bounds(52)
#' count_bounds(500, 25)
#' @export
count_bounds <- function(n, size = NULL) {
  check_sample_size(n, if (is.null(size)) 0 else size)
  row <- function(bound, counts, lower, exact, upper) {
    data.frame(
      bound, counts,
      log10_lower = lower / log(10), log10_exact = exact / log(10), log10_upper = upper / log(10)
    )
  }
  stirling <- (n + 1 / 2) * log(n) - n
  bounds <- row("Stirling", "permutations", stirling + log(2 * pi) / 2, lfactorial(n), stirling + 1)
  if (is.null(size)) {
    return(bounds)
  }

  exact <- log2_choose(n, size) * log(2)
  k <- min(size, n - size)
  entropy <- if (k == 0) 0 else k * log(n / k) - (n - k) * log1p(-k / n)
  bounds <- rbind(bounds, row("entropy", "samples", entropy - log1p(n), exact, entropy))
  m <- n / size
  if (size > 0 && m >= 2 && m == floor(m)) {
    lower <- size * log(m) + (m - 1) * (size - 1) * log1p(1 / (m - 1)) - log(size) / 2
    bounds <- rbind(bounds, row("Stirling combination", "samples", lower, exact, NA))
  }
  bounds
}

#' The length of a simple code for samples
#'
#' A sample can be written as a 1 for each item that is in it and a 0 for each that is not,
#' stopping at the last 1. That string of bits is the sample's *code word*. No word is the start of
#' another, which makes this a *prefix code*. The function compares the mean length of the words
#' with *Shannon's bound*, the base-2 logarithm of the number of samples. No prefix code, and no
#' fair sampling algorithm, can use fewer bits than that on average.
#'
#' When more than half of the population is in the sample, the items left out are coded instead.
#' With \eqn{k} ones, \eqn{{j - 1 \choose k - 1}}{choose(j - 1, k - 1)} samples have a word of
#' \eqn{j} bits, for \eqn{j} from \eqn{k} to \eqn{n}, and the mean length is
#' \eqn{k (n + 1) / (k + 1)}.
#'
#' `prefix = FALSE` drops the last 1, which every word has, as Kellie Ottoboni does in the notes
#' cited below. That saves a bit, but one word can then be the start of another, so Shannon's bound
#' no longer applies.
#'
#' @param n A whole number: the size of the population.
#' @param size A whole number: the size of a sample without replacement or order.
#' @param prefix `TRUE` or `FALSE`: should the last 1 be kept, so that the code is a prefix code?
#' @return A data frame of one row: `n`, `size`, the `mean_bits` and `longest_bits` of a word,
#'   `log10_total_bits` for all the words together, and the bound `shannon_bits`.
#' @references Ottoboni, K. (2016). Notes: PRNGs and permutations.
#' @family counting
#' @examples
#' sample_code_length(50, 10)
#' sample_code_length(50, 10, prefix = FALSE)
#' @export
sample_code_length <- function(n, size, prefix = TRUE) {
  check_sample_size(n, size)
  check_flag(prefix)
  k <- min(size, n - size)
  dropped <- if (prefix || k == 0) 0 else 1
  mean_bits <- (n + 1) / (k + 1) * k - dropped
  shannon_bits <- log2_choose(n, k)
  data.frame(
    n, size, mean_bits,
    longest_bits = if (k == 0) 0 else n - dropped,
    log10_total_bits = log10(mean_bits) + shannon_bits * log10(2), shannon_bits
  )
}

#' The pigeonhole table
#'
#' A generator with `b` bits of state can start in at most `2^b` ways, and so can give at most that
#' many different samples. This is the pigeonhole principle. For each size of state, the table shows
#' the smallest population that has more permutations than there are states. It also shows what
#' fraction of the samples of `size` from `n` can be reached. The defaults give Table 1 of the paper
#' cited below.
#'
#' @param state_bits A numeric vector: sizes of state, in bits.
#' @param n,size Vectors of whole numbers, each as long as `state_bits` or of length one: the
#'   samples to count, `size` of `n` without replacement or order.
#' @return A data frame with a row for each size of state. The counts `states`, `permutations`
#'   and `samples` and the attainable `fraction` of the samples are text, since they can be past
#'   the range of a double; [rng_adequacy()] gives their logarithms. `too_many` is the smallest
#'   population that cannot be permuted in every way.
#' @references Stark, P. B. and Ottoboni, K. (2018). Random sampling: practice makes imperfect.
#' @family counting
#' @examples
#' pigeonhole_table()
#' pigeonhole_table(c(256, 19937), n = 1e6, size = 1000)
#' @export
pigeonhole_table <- function(state_bits = c(32, 64, 128, 32 * 624), n = c(50, 500, 500, 390e6),
                             size = c(10, 10, 25, 1000)) {
  columns <- list(state_bits = state_bits, n = n, size = size)
  for (name in names(columns)) {
    if (!is.numeric(columns[[name]]) || !length(columns[[name]]) %in% c(1, length(state_bits)) ||
          length(state_bits) == 0) {
      abort(
        "argument", sprintf("`%s` must hold a number for each row, or one for all.", name),
        "Give `state_bits`, `n` and `size` together.", name
      )
    }
  }
  rows <- Map(function(state_bits, n, size) {
    check_number(state_bits, min = 0, max = 1e12)
    samples <- rng_adequacy(n, size, ordered = FALSE, state_bits = state_bits)
    too_many <- first_unpermutable(state_bits)
    data.frame(
      state_bits,
      states = format_power(state_bits * log10(2)),
      too_many, permutations = format_power(rng_adequacy(too_many)$log10_outcomes),
      n, size, samples = format_power(samples$log10_outcomes),
      fraction = format_power(samples$log10_fraction)
    )
  }, state_bits, n, size)
  do.call(rbind, unname(rows))
}

# The smallest n with n! > 2^bits, by bisection.
first_unpermutable <- function(bits) {
  fits <- 1
  too_many <- ceiling(bits) + 3
  while (too_many - fits > 1) {
    n <- floor((fits + too_many) / 2)
    if (less_rounding(lfactorial(n) / log(2)) > bits) too_many <- n else fits <- n
  }
  too_many
}
