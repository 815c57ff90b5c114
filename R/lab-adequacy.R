#' Can a generator reach every sample?
#'
#' A generator's *state* is all that it remembers between one output and the next, and the seed
#' decides its first state. Each state leads to only one sample. So if there are more possible
#' samples than states, or than seeds like yours, some samples can never be drawn. This function
#' counts the samples, the states and the seeds, and says the result in words.
#' `vignette("pigeonholes", "fairdraw")` is a lesson on it.
#'
#' Passing is necessary, not sufficient: a generator with enough states may still miss samples, or
#' favour some. Failing does not say that any statistic you care about is biased, only that some
#' statistic is.
#'
#' @section The bits in a seed:
#' A seed is counted generously, as though it were picked at random from all that look like it. A
#' number that `set.seed()` would take has 32 bits. In any other seed of decimal digits, each digit
#' has 3.32 bits, and in a seed of hexadecimal digits each has 4. In other text each byte has 6.57
#' bits, as one of the 95 characters on a keyboard. Each byte of a raw vector has 8.
#'
#' @param n A whole number, up to 1e300: the size of the population.
#' @param size A whole number: the size of the sample.
#' @param replace `TRUE` or `FALSE`: may an item be drawn again?
#' @param ordered `TRUE` or `FALSE`: do the same items in another order make another sample? The
#'   defaults count permutations.
#' @param state_bits A number: the size of the generator's state, in bits. It stands for a
#'   generator with 32-bit outputs and the longest *period* that such a state allows. The period is
#'   the number of outputs after which a generator repeats itself.
#' @param seed A seed, as for [rng()]. Without one, only the generator sets the limit.
#' @param engine Instead of `state_bits`: a name from [rng_engines()], or a generator.
#' @return A list of class `fairdraw_adequacy`, with the arguments and:
#' * `adequate`: are there at least as many starting points as samples?
#' * `bits_needed` and `log10_outcomes`: logarithms of the number of samples.
#' * `seed_bits`, and `bits_available`, the smaller of that and `state_bits`.
#' * `fraction` and `log10_fraction`: the largest share of the samples that can be reached.
#' * `l1_bound`: the least that the *L1 distance* from fair sampling can be, which is
#'   `2 * (1 - fraction)`. That distance adds up, over all the samples, the difference between the
#'   chance that a sample has and the chance that it should have. It is never more than 2.
#' * `log10_samples_per_period`: how many samples the bits of one period could pay for, at
#'   `bits_needed` each. `NA` if the engine has no known period.
#' * `dice`: how many rolls of a ten-sided die, or of a six-sided one, make a long enough seed.
#' @inherit pigeonhole_table references
#' @family counting
#' @examples
#' # Can set.seed() give every shuffle of a deck of cards?
#' rng_adequacy(52, seed = 42)
#' rng_adequacy(52, seed = new_seed())
#'
#' rng_adequacy(390e6, 1000, engine = "mt19937")
#' rng_adequacy(50, 10, state_bits = 32)$fraction
#' @export
rng_adequacy <- function(n, size = n, replace = FALSE, ordered = size == n, state_bits, seed,
                         engine = "aes") {
  check_sample_size(n, size, check_flag(replace))
  check_flag(ordered)
  if (missing(state_bits)) {
    capacity <- engine_capacity(engine)
  } else if (missing(engine)) {
    capacity <- ideal_capacity(if (identical(state_bits, Inf)) Inf else check_number(state_bits, 0))
  } else {
    abort("argument", "`state_bits` and `engine` are both given.", "Leave one out.", "state_bits")
  }
  seed_bits <- if (missing(seed)) {
    capacity$seed_bits * max(capacity$seeds)
  } else {
    bits_in_seed(seed, capacity)
  }

  needed <- log2_outcomes(n, size, replace, ordered)
  available <- min(capacity$state_bits, seed_bits)
  adequate <- less_rounding(needed) <= available
  log2_fraction <- if (adequate) 0 else available - needed
  log2_per_period <- capacity$log2_period + log2(capacity$word_bits / needed)
  structure(class = "fairdraw_adequacy", list(
    n = n, size = size, replace = replace, ordered = ordered, adequate = adequate,
    bits_needed = needed, log10_outcomes = needed * log10(2),
    state_bits = capacity$state_bits, seed_bits = seed_bits, bits_available = available,
    fraction = 2^log2_fraction, log10_fraction = log2_fraction * log10(2),
    l1_bound = abs(2 * expm1(log2_fraction * log(2))),
    log10_samples_per_period = log2_per_period * log10(2),
    dice = ceiling(less_rounding(needed) / log2(c(ten_sided = 10, six_sided = 6)))
  ))
}

ideal_capacity <- function(state_bits, log2_period = state_bits, word_bits = 32) {
  list(
    state_bits = state_bits, log2_period = log2_period, word_bits = word_bits,
    seed_bits = Inf, seeds = 1
  )
}

engine_capacity <- function(engine) {
  if (is_generator(engine)) {
    state <- rng_state(engine)
    if (state$engine == "bytes") return(ideal_capacity(8 * length(state$key) - state$bits, NA))
    lcg <- cpp_lcg_parameters(state)
    if (is.null(lcg)) return(engine_capacity(state$engine))
    bits <- log2(as.numeric(lcg$m))
    return(ideal_capacity(bits, log2(cpp_lcg_period(lcg)$period), bits))
  }
  name <- check_choice(engine, names(engines()))
  if (name %in% names(classic_engines())) return(classic_engines()[[name]])
  ideal_capacity(engines()[[name]]$state_bits, if (name == "aes") 64 else NA, word_bits = 128)
}

bits_in_seed <- function(seed, capacity) {
  several <- length(seed) > 1L && length(seed) %in% capacity$seeds && !is.raw(seed)
  sum(pmin(vapply(if (several) seed else list(seed), bits_in_one_seed, 0), capacity$seed_bits))
}

bits_in_one_seed <- function(seed) {
  bytes <- seed_bytes(seed)
  if (is.numeric(seed) && abs(seed) < 2^32) return(32)
  is_made_of <- function(characters) all(bytes %in% charToRaw(characters))
  symbols <- if (is.raw(seed)) {
    256
  } else if (is.numeric(seed) || is_made_of("0123456789")) {
    10
  } else if (is_made_of("0123456789abcdef") || is_made_of("0123456789ABCDEF")) {
    16
  } else {
    95
  }
  length(bytes) * log2(symbols)
}

#' @export
print.fairdraw_adequacy <- function(x, ...) {
  bits <- function(count) {
    paste(if (is.finite(count)) format(count, digits = 4, big.mark = ",") else "unlimited", "bits")
  }
  limit <- if (x$seed_bits < x$state_bits) "The seed holds at most" else "The generator's state has"
  say(
    "The number of ", describe_outcomes(x), " is ", format_power(x$log10_outcomes),
    ". Choosing one takes ", bits(x$bits_needed), ". ", limit, " ", bits(x$bits_available), "."
  )
  if (x$adequate) {
    say("That is enough: counting alone does not rule any of them out.")
  } else {
    say(
      "That is not enough. At most a fraction ", format_power(x$log10_fraction), " of them can ",
      "be drawn, so the L1 distance from uniform is at least ", format(x$l1_bound, digits = 3),
      ", out of a possible 2."
    )
  }
  if (isTRUE(x$log10_samples_per_period < 0)) {
    say("One period does not have the bits for a single draw.")
  } else if (is.finite(x$log10_samples_per_period)) {
    say("One period has the bits for at most ", format_power(x$log10_samples_per_period), " draws.")
  }
  say(
    "A seed that is long enough takes ", counted(x$dice[["ten_sided"]], "roll"), " of a ",
    "ten-sided die, or ", format_whole(x$dice[["six_sided"]]), " of a six-sided one.",
    if (less_rounding(x$bits_needed) > x$state_bits) {
      paste(
        " No seed can make up for the state, though. To reach them all, supply true randomness",
        "through the \"bytes\" engine, and enough of it."
      )
    }
  )
  invisible(x)
}

describe_outcomes <- function(x) {
  if (x$ordered && !x$replace && x$size == x$n) {
    return(paste("permutations of", counted(x$n, "item")))
  }
  paste(
    if (x$ordered) "ordered" else "unordered", "samples of", format_whole(x$size), "from",
    format_whole(x$n), if (x$replace) "with" else "without", "replacement"
  )
}
