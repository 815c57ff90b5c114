bias_methods <- c("floor", "round", "modulo", "mask")

#' The exact bias of ways to make random integers
#'
#' A generator gives *words*, which are whole numbers of `bits` bits, and so take
#' \eqn{2^{bits}}{2^bits} values. Unless `m` divides that number, no rule can share all the words
#' equally among `m` integers. This function counts each integer's share exactly, supposing that the
#' words themselves are perfectly uniform.
#'
#' With `U = word / 2^bits`, the methods make an integer from 1 to `m` as follows.
#' * `"floor"`: `1 + floor(m * U)`. The favoured values are spread through the range.
#' * `"round"`: `1 + round((m - 1) * U)`, with halves rounded up. The two ends get half a share.
#' * `"modulo"`: `1 + word %% m`. It is as uneven as `"floor"`, but favours the smallest values.
#' * `"mask"`, the *bit mask* method: take just enough bits to write `m - 1`. If they make `m` or
#'   more, try again, and otherwise add 1. It has no bias. Its cost is the bits that it throws away,
#'   which is greatest when `m` is just above a power of two.
#'
#' @param m A numeric vector of up to 100,000 whole numbers from 1 to 2^53: how many integers to
#'   choose among. With `"floor"` they may have fractions, and the last integer, `ceiling(m)`, then
#'   gets only part of a share.
#' @param bits A whole number from 1 to 1000: the size of a word.
#' @param method A string: `"floor"`, `"round"`, `"modulo"` or `"mask"`.
#' @return A list of class `fairdraw_integer_bias`, with the arguments and, for each `m`:
#' * `ratio`: the largest probability divided by the smallest. It is `Inf` when some integer can
#'   never be drawn.
#' * `excess`: `ratio - 1`, which stays accurate when `ratio` rounds to 1.
#' * `bits_per_draw`: the mean number of bits used.
#'
#' For a single `m` there is also `shares`, a data frame that says how many `values` have each
#' `probability`.
#' @family integer bias
#' @examples
#' integer_bias(1e9)
#' integer_bias(1e9, bits = 53)$excess
#' integer_bias(6, method = "round")
#' integer_bias(2^20 + 1, method = "mask")
#'
#' plot(integer_bias(1:256, bits = 8))
#' @export
integer_bias <- function(m, bits = 32, method = "floor") {
  method <- check_choice(method, bias_methods)
  bits <- check_count(bits, 1, 1000)
  m <- check_ranges(m, whole = method != "floor")
  bias <- if (method == "mask") mask_bias(m) else word_bias(m, bits, rounds = method == "round")
  structure(
    c(list(m = m, bits = bits, method = method, ratio = 1 + bias$excess), bias),
    class = "fairdraw_integer_bias"
  )
}

check_ranges <- function(m, whole) {
  if (missing(m)) abort_missing("m")
  expected <- paste("from 1 to 2^53", if (whole) "and whole, for this method")
  check_numbers(m, trimws(expected), m >= 1 & m <= max_count & (!whole | m == floor(m)))
  if (length(m) > 1e5) abort_argument("m", "at most 100,000 numbers", m, "Use a coarser grid.")
  as.double(m)
}

mask_bias <- function(m) {
  width <- findInterval(m - 1, 2^(0:53))
  list(
    excess = 0 * m, bits_per_draw = width * 2^width / m,
    shares = if (length(m) == 1L) data.frame(values = m, probability = 1 / m)
  )
}

word_bias <- function(m, bits, rounds) {
  range <- cpp_share_range(m, bits, rounds)
  bias <- list(excess = range$surplus / range$fewest, bits_per_draw = rep(bits, length(m)))
  if (length(m) == 1L) {
    shares <- cpp_word_shares(m, bits, rounds)
    bias$shares <- data.frame(
      values = shares$values, words = shares$words, probability = shares$words / 2^bits
    )
  }
  bias
}

describe_method <- function(x) {
  paste0(x$method, " method", if (x$method != "mask") paste0(" on ", x$bits, "-bit words"))
}

#' @export
print.fairdraw_integer_bias <- function(x, ...) {
  say("The ", describe_method(x), ":")
  if (length(x$m) > 1L) {
    print(data.frame(x[c("m", "ratio", "excess", "bits_per_draw")]), row.names = FALSE, ...)
    return(invisible(x))
  }
  print(x$shares, row.names = FALSE, ...)
  if (x$excess == 0) {
    say("Every value is equally likely, at ", signif(x$bits_per_draw, 4), " bits a draw.")
  } else if (is.infinite(x$excess)) {
    say(counted(x$shares$values[[1L]], "value"), " can never be drawn.")
  } else {
    ratio <- if (x$excess < 1e-4) paste("1 +", signif(x$excess, 3)) else signif(x$ratio, 6)
    say("The likeliest value is ", ratio, " times as likely as the least likely.")
  }
  invisible(x)
}

#' @rdname integer_bias
#' @param x A result of `integer_bias()`. The plot shows `ratio` against `m`. For a single `m` it
#'   marks that one on the curve up to \eqn{2^{bits}}{2^bits}.
#' @param ... Graphical parameters for [plot()].
#' @export
plot.fairdraw_integer_bias <- function(x, ...) {
  curve <- x
  if (length(x$m) == 1L) {
    grid <- unique(round(seq(1, min(2^x$bits, max_count), length.out = 1000L)))
    curve <- integer_bias(grid, x$bits, x$method)
  }
  ascending <- order(curve$m)
  plot_with(graphics::plot, list(
    curve$m[ascending], curve$ratio[ascending],
    type = "s", col = lab_colours[[2L]], xlim = range(curve$m, x$m),
    ylim = range(1, curve$ratio, x$ratio, finite = TRUE),
    xlab = "m", ylab = "Largest / smallest probability",
    main = paste("The", describe_method(x))
  ), ...)
  if (length(x$m) == 1L) graphics::points(x$m, x$ratio, pch = 19, col = lab_colours[[1L]])
  invisible(x)
}

#' Murdoch's parity bias
#'
#' Draws integers from 1 to `m`, and counts the even and the odd. The textbook rule for such an
#' integer is `1 + floor(m * U)`, where `U` is uniform between 0 and 1. In 2018, when R's `sample()`
#' still used that rule, the statistician Duncan Murdoch showed that it gives 40% even numbers when
#' `m` is `2/5 * 2^32`. The fault lies in the rule, so it appears with any generator. The bit mask
#' method, which [integer_bias()] describes, cures it. `vignette("parity-bias", "fairdraw")`
#' explains why.
#'
#' @param m A number from 2 to 2^53: the top of the range. Only `"floor"` uses its fraction, and
#'   Murdoch's figure depends on that.
#' @param n A whole number: how many integers to draw.
#' @param method A string: `"floor"`, `"round"`, `"modulo"` or `"mask"`, as in [integer_bias()].
#' @inheritParams runif2
#' @param bits A whole number from 1 to 53. The biased methods make each integer from this many of
#'   the generator's bits.
#' @return A list of class `fairdraw_parity`, with the arguments, the shares `even` and `odd`, and
#'   `bands`: a data frame of the `even` and `odd` counts in each of up to 20 equal parts of the
#'   range.
#' @inherit pigeonhole_table references
#' @family integer bias
#' @examples
#' parity_bias(rng = "42")
#' parity_bias(method = "mask", rng = "42")
#'
#' # With a whole m, the bias cancels overall and survives in each part of the range
#' plot(parity_bias(1717986918, rng = "42"))
#' @export
parity_bias <- function(m = 2 / 5 * 2^32, n = 1e6, method = "floor", rng = NULL, bits = 32) {
  m <- check_number(m, 2, max_count)
  n <- check_count(n, 1, most_draws)
  method <- check_choice(method, bias_methods)
  bits <- check_count(bits, 1, 53)
  parts <- min(20, m %/% 2)
  counts <- cpp_count_parities(rng, m, method, bits, n, parts)
  structure(class = "fairdraw_parity", list(
    even = sum(counts$even) / n, odd = sum(counts$odd) / n, m = m, n = n, method = method,
    bits = bits,
    bands = data.frame(from = m * (1:parts - 1) / parts, to = m * 1:parts / parts, counts)
  ))
}

#' @export
print.fairdraw_parity <- function(x, ...) {
  top <- format(if (x$method == "floor") x$m else floor(x$m), digits = 15, big.mark = ",")
  say(counted(x$n, "integer"), " from 1 to ", top, " by the ", describe_method(x), ":")
  writeLines(paste0("  ", format_percent(c(x$even, x$odd)), c(" even", " odd")))
  say("Chance alone moves these by about ", signif(50 / sqrt(x$n), 2), " percentage points.")
  invisible(x)
}

#' @rdname parity_bias
#' @param x A result of `parity_bias()`. The plot shows the even and odd shares in each part of the
#'   range.
#' @param ... Graphical parameters for [barplot()].
#' @export
plot.fairdraw_parity <- function(x, ...) {
  counts <- t(as.matrix(x$bands[c("even", "odd")]))
  plot_with(graphics::barplot, list(
    unname(100 * proportions(counts, 2L)),
    width = 1 / ncol(counts), space = 0, col = lab_colours, border = NA, las = 1,
    xlab = "Value / m", ylab = "Percent of draws",
    main = sprintf("The %s:\n%s even", describe_method(x), format_percent(x$even))
  ), ...)
  graphics::axis(1L)
  graphics::abline(h = 50, lty = 2, lwd = 2)
  graphics::text(0.5, c(10, 90), c("even", "odd"), col = "white", font = 2, cex = 1.3)
  invisible(x)
}
