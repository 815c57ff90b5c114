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
