# What the lab's tests of randomness return, and what its plots share.

# No test draws more values than this, so that a generator's position stays exact.
most_draws <- 2^46

# atomically(), for functions that judge a generator. To the rest of the package "randu" is a seed
# like any other, but here it would quietly put aes to the test in RANDU's place.
examine <- function(rng, work) {
  if (is_string(rng) && rng %in% names(engines())) {
    abort(
      "argument", sprintf("`rng` is \"%s\", which would be taken as a seed, not an engine.", rng),
      sprintf("Give a generator, such as `rng(1, \"%s\")`.", rng), "rng"
    )
  }
  atomically(rng, work)
}

# `tails` are the chances, under fair bits, of a statistic as small and of one as large.
new_randomness_test <- function(method, data_name, statistic, tails, ...) {
  structure(class = c("fairdraw_randomness_test", "htest"), list(
    statistic = statistic, p.value = min(1, 2 * min(tails)), p.lower = tails[[1L]],
    p.upper = tails[[2L]], alternative = "two.sided", method = method, data.name = data_name, ...
  ))
}

#' @export
print.fairdraw_randomness_test <- function(x, digits = getOption("digits"), ...) {
  print(structure(x[names(x) != "alternative"], class = "htest"), digits = digits, ...)
  tails <- vapply(c(x$p.lower, x$p.upper), format.pval, "", digits = max(1L, digits - 3L))
  cat("lower tail: ", tails[[1L]], ", upper tail: ", tails[[2L]], "\n\n", sep = "")
  invisible(x)
}

chi_square_tails <- function(statistic, df) {
  c(stats::pchisq(statistic, df), stats::pchisq(statistic, df, lower.tail = FALSE))
}

# For a count whose distribution function is `cdf`. Both tails include the count itself.
count_tails <- function(count, cdf, ...) {
  c(cdf(count, ...), cdf(count - 1, ..., lower.tail = FALSE))
}

# Pearson's test that the `observed` counts have the given `probabilities`.
pearson_test <- function(method, data_name, observed, probabilities = 1 / length(observed)) {
  total <- sum(observed)
  expected <- total * probabilities
  statistic <- sum((observed - expected)^2 / expected)
  df <- length(observed) - 1
  # With few cells a perfect fit is no miracle, though the smooth curve gives it probability 0.
  # Neither tail can be less than the chance of these very counts.
  chance <- exp(lfactorial(total) + sum(observed * log(probabilities) - lfactorial(observed)))
  new_randomness_test(
    method, data_name, c("X-squared" = statistic), pmax(chi_square_tails(statistic, df), chance),
    parameter = c(df = df), observed = observed, expected = expected,
    z = (observed - expected) / sqrt(expected * (1 - probabilities))
  )
}

# Refuses a table that would be too large, or too thinly filled for Pearson's approximation.
# `...` names the arguments that set the number of cells.
check_cells <- function(cells, trials, trials_argument, ...) {
  arguments <- c(...)
  if (cells > 2^24) {
    abort(
      "limit", sprintf("There would be %s cells, and the limit is 2^24.", format_whole(cells)),
      sprintf("Lower %s.", paste0("`", arguments, "`", collapse = " or ")), arguments[[1L]]
    )
  }
  check_enough(trials, 5 * cells, "each cell needs an expected count of 5", trials_argument)
}

check_enough <- function(trials, fewest, reason, argument) {
  if (trials < fewest) {
    abort(
      "argument", sprintf("`%s` is too small for a sound P-value: %s.", argument, reason),
      sprintf("Raise it to at least %s.", format_whole(ceiling(fewest))), argument
    )
  }
}

# Says whose bits are being tested, which for NULL may not be what the user supposes.
describe_source <- function(generator) {
  if (!is.null(generator)) return(generator$state$engine)
  if (hook_is_on()) rng_state()$engine else paste0("aes (keyed by R's ", RNGkind()[[1L]], ")")
}

# Calls a plotting function with `defaults`, less those that the user's `...` replace.
plot_with <- function(draw, defaults, ...) {
  given <- list(...)
  do.call(draw, c(defaults[!nzchar(names(defaults)) | !names(defaults) %in% names(given)], given))
}

# The first is for what is wrong, and the second for what is right. Both suit colour-blind readers.
lab_colours <- c("#D55E00", "#0072B2")
