#' Predict a generator from its outputs
#'
#' A few outputs of a classic generator give away all the rest. `predict_lcg()` is for a linear
#' congruential generator, whose step is `x -> (a x + c) mod m`. It needs three outputs if the
#' modulus `m` is known, and usually five to ten if it is not. `predict_mt19937()` is for the
#' Mersenne Twister, R's default generator. It needs 624 outputs, from any point in the sequence.
#' Both use any further outputs to check the fit.
#'
#' @param outputs A vector of successive outputs, as from [rng_words()]. `predict_mt19937()` also
#'   takes uniforms, such as those of [runif()] under R's default generator.
#' @param n A whole number: how many outputs to predict.
#' @param m The modulus, as described in [classic_engines], or `NULL` if it is unknown. If several
#'   moduli fit the outputs, the smallest, which is the likeliest, is used with a warning.
#' @return A list of class `fairdraw_prediction`: the next `n` outputs, `predicted`, in the form
#'   that they were given; and a generator `rng` that stands just after `outputs`. `predict_lcg()`
#'   adds `a`, `c` and `m`, which are doubles, or strings of digits if `m` is past 2^53. If several
#'   multipliers fit, they all predict the same, and `a` is the smallest.
#' @family classic generators
#' @examples
#' secret <- rng(2718, "lcg", a = 32310901, c = 626627237, m = 2^32)
#' predict_lcg(rng_words(10, secret), 3)
#' rng_words(3, secret)
#'
#' # R's default generator
#' predict_mt19937(runif(624), 3)
#' runif(3)
#' @export
predict_lcg <- function(outputs, n = 5, m = NULL) {
  check_outputs(outputs, if (is.null(m)) 4L else 3L)
  fit <- cpp_recover_lcg(outputs, m)
  more <- "Give more outputs, or the modulus `m`."
  switch(fit$verdict,
    "too few" = abort("argument", "`outputs` do not pin down the modulus.", more, "outputs"),
    "no fit" = abort_no_fit(if (is.null(m)) "any LCG" else "an LCG with this `m`"),
    "likeliest" = warn("ambiguous", "Several moduli fit `outputs`: this is the smallest.", more)
  )
  generator <- new_generator(new_state("lcg", fit$key))
  predicted <- rng_words(n, rng(generator))
  lcg <- cpp_lcg_parameters(generator$state)[c("a", "c", "m")]
  new_prediction(predicted, generator, if (is.numeric(predicted)) lapply(lcg, as.numeric) else lcg)
}

#' @rdname predict_lcg
#' @export
predict_mt19937 <- function(outputs, n = 5) {
  check_outputs(outputs, 624L)
  check_count(n, max = 1e9)
  check_numbers(outputs, "from 0 to 2^32 - 1", outputs >= 0 & outputs < 2^32)
  # R gives half a step in place of 0, which rounds down like the rest.
  scale <- if (all(outputs < 1)) 2^32 else 1
  words <- if (scale == 1) outputs else floor(outputs * scale + 0.25)
  is_word <- words == floor(words) & words < 2^32
  check_numbers(outputs, "whole numbers, or uniforms", is_word)

  generator <- new_generator(new_state("mt19937", cpp_recover_twister(words[1:624])))
  rest <- words[-(1:624)]
  if (any(rng_words(length(rest), generator) != rest)) abort_no_fit("Mersenne Twister")
  new_prediction(rng_words(n, rng(generator)) / scale, generator)
}

check_outputs <- function(outputs, fewest) {
  if (missing(outputs)) abort_missing("outputs")
  if (!is.atomic(outputs) || length(outputs) < fewest) {
    abort_argument("outputs", sprintf("at least %d successive outputs", fewest), outputs)
  }
}

abort_no_fit <- function(kind) {
  abort(
    "argument", sprintf("`outputs` do not come from %s.", kind),
    "Give successive outputs in full, with none left out.", "outputs"
  )
}

new_prediction <- function(predicted, generator, parameters = NULL) {
  fields <- c(list(predicted = predicted, rng = generator), parameters)
  structure(fields, class = "fairdraw_prediction")
}

#' @export
print.fairdraw_prediction <- function(x, ...) {
  lcg <- cpp_lcg_parameters(x$rng$state)
  writeLines(c(if (!is.null(lcg)) format_lcg(lcg), "The next outputs will be:"))
  print(x$predicted, quote = FALSE, ...)
  invisible(x)
}
