#' @rdname print.fairdraw_test
#' @export
plot.fairdraw_test <- function(x, breaks = 60, main = "Null distribution",
                               xlab = names(x$statistic), ylab = "Probability", ...) {
  result <- upgrade_result(x)
  verdict <- decision_line(result) %||% paste("P =", format(x$p.value, digits = 3L))
  draw_null(null_distribution(result), verdict, breaks, main = main, xlab = xlab, ylab = ylab, ...)
  invisible(x)
}

#' @rdname perm_model_results
#' @export
plot.fairdraw_mantel <- function(x, breaks = 60, ...) {
  plot.fairdraw_test(x, breaks, ...)
}

#' @rdname print.fairdraw_multi
#' @export
plot.fairdraw_multi <- function(x, n = Inf, alpha = NULL, main = NULL, ...) {
  main <- main %||% switch(x$adjust, mass = "Cluster mass", tfce = "TFCE",
                           paste("Step-down", x$adjust))
  draw_adjusted(upgrade_result(x)$table, x[["grid"]], n, alpha %||% level_of(x), main = main, ...)
  invisible(x)
}

draw_adjusted <- function(table, grid, n, alpha, ...) {
  if (is.null(grid)) draw_outcomes(table, n, alpha, ...) else draw_signal(table, grid, alpha, ...)
}

#' @rdname perm_model_results
#' @export
plot.fairdraw_model <- function(x, terms = NULL, breaks = 60, n = Inf, ...) {
  table <- upgrade_result(x)$table
  tested <- unique(table$term[!is.na(table$p.value)])
  if (length(tested) == 0L) {
    abort("argument", "`x` has no term that could be tested.", "Print it to see why.", "x")
  }
  shown <- if (is.null(terms)) utils::head(tested, 9L) else tested[choose_terms(terms, tested)]
  null <- if (is.null(table$outcome)) x[["null"]] %||% redraw(x)$null
  draw <- function(term, alpha = level_of(x), main = term, ...) {
    rows <- which(table$term == term)
    if (is.null(null)) return(draw_adjusted(table[rows, ], x[["grid"]], n, alpha, main = main, ...))
    draw_term(table[rows, ], null[[rows]], x$replay$choices, breaks, main = main, ...)
  }
  in_panels(shown, draw, ...)
  invisible(x)
}

in_panels <- function(.items, .draw, ...) {
  if (length(.items) > 1L) {
    old <- graphics::par(mfrow = rev(grDevices::n2mfrow(length(.items))), mar = c(4, 4, 3.5, 1))
    on.exit(graphics::par(old))
  }
  for (item in .items) .draw(item, ...)
}

# The test again, keeping as many values as a plot needs. The start of an enumeration is no fair
# sample of it, so a long one is drawn at random instead.
redraw <- function(x) {
  is_fast <- inherits(x, c("fairdraw_lm", "fairdraw_test")) && !is.function(x$replay$statistic)
  is_drawn <- if (is.null(x$replay$reps)) !x$exact else isFALSE(x$replay$exact)
  rerun(x, min(max(x$reps, x$replay$reps), if (is_fast) 20000 else 2000), if (is_drawn) FALSE,
        keep = TRUE)
}

null_distribution <- function(x) {
  observed <- unname(x$statistic)
  is_test <- inherits(x, "fairdraw_test")
  test <- or_damaged(if (is_test) stored_test(x) else mantel_plan(x$replay))
  offset <- or_damaged(if (is_test) printed_offset(test, cpp_perm_observed(plan_of(test))) else 0)
  if (!is.null(x[["null"]])) {
    return(new_null(x[["null"]], observed, test$tails, x$null.prob, offset))
  }
  found <- redraw(x)
  values <- c(if (is_test && !found$exact) observed, found$null + offset)
  new_null(values, observed, test$tails, found$probabilities, offset)
}

# The statistic's `values`, their `weights`, and which of them are as `extreme` as the `observed`.
new_null <- function(values, observed, tail, weights = NULL, offset = 0) {
  weights <- weights %||% rep(1 / length(values), length(values))
  list(values = values, weights = weights, observed = observed,
       extreme = or_damaged(cpp_deciding_values(values - offset, weights, observed - offset, tail)))
}

# Starts a plot with these `defaults`, unless `...` has others.
open_plot <- function(defaults, ...) {
  options <- utils::modifyList(c(defaults, type = "n", bty = "l"), list(...))
  do.call(graphics::plot, options, quote = TRUE)
}

accent <- "#D55E00"

draw_null <- function(null, verdict, breaks, ...) {
  bars <- null_bars(null$values, null$weights, null$extreme,
                    check_count(breaks, min = 1, max = 1e4))
  open_plot(list(x = range(bars$left, bars$right, null$observed, finite = TRUE),
                 y = c(0, max(bars$all, 1e-3)), ylab = "Probability"), ...)
  for (layer in list(list(bars$all, "grey70"), list(bars$extreme, accent))) {
    shown <- layer[[1L]] > 0
    if (!any(shown)) next
    graphics::rect(bars$left[shown], 0, bars$right[shown], layer[[1L]][shown], col = layer[[2L]],
                   border = if (bars$spikes) layer[[2L]] else NA, lwd = 3)
  }
  graphics::abline(v = null$observed, lty = 2L)
  graphics::mtext(sprintf("observed %s (dashed), %s", format(null$observed, digits = 3L), verdict),
                  cex = 0.85 * graphics::par("cex"), line = 0.3)
}

# Bars of equal width that each cover the same number of a discrete statistic's values.
null_bars <- function(values, weights, extreme, breaks) {
  # A convolution's far tails would fill the plot with bars too low to see.
  shown <- is.finite(values) & weights > 1e-9 * max(weights)
  if (!any(shown)) abort("argument", "`x` has no finite statistic to plot.", argument = "x")
  values <- values[shown]
  span <- diff(range(values))
  steps <- if (span > 0) round((values - min(values)) / span * 1e9) else 0 * values
  distinct <- sort(unique(steps))
  spikes <- length(distinct) <= breaks
  gap <- if (spikes) 0 else stats::median(diff(distinct))
  width <- if (spikes) 0 else gap * ceiling(1e9 / breaks / gap)
  left <- if (spikes) steps else floor((steps + gap / 2) / width) * width - gap / 2
  mass <- rowsum(cbind(weights, weights * extreme)[shown, , drop = FALSE], left)
  left <- sort(unique(left))
  list(
    left = min(values) + left / 1e9 * span, right = min(values) + (left + width) / 1e9 * span,
    all = mass[, 1L], extreme = mass[, 2L], spikes = spikes
  )
}

draw_term <- function(row, values, choices, breaks, xlab = NULL, ...) {
  is_paired <- identical(choices$method, "palmrt")
  is_signed <- is_among(choices$tail, c("less", "greater", "double")) && !is.na(row$estimate)
  observed <- if (is_paired) 0 else if (row$test == "t") abs(row$statistic) else row$statistic
  label <- if (is_paired) "Gain in fit from rearranging" else switch(row$test, t = "|t|", row$test)
  if (is_signed) observed <- sign(row$estimate) * observed
  if (is_signed) label <- paste("signed", row$test)
  draw_null(new_null(values, observed, if (is_signed) choices$tail else "greater"),
            paste("P =", format(row$p.value, digits = 3L)), breaks, xlab = xlab %||% label, ...)
}

# Widens the left margin, and returns the old one.
make_room_for <- function(labels) {
  width <- max(graphics::strwidth(strtrim(labels, 24L), "inches")) + 0.35
  # Margins that are set in inches would no longer shrink with the text in panels.
  line <- graphics::par("cin")[[2L]] * graphics::par("cex") * graphics::par("mex")
  graphics::par(mar = replace(graphics::par("mar"), 2L, width / line))
}

draw_outcomes <- function(table, n, alpha, ...) {
  alpha <- check_level(alpha)
  table <- top_outcomes(table[!is.na(table$p.value), ], n)
  by_name <- nrow(table) <= 30L
  place <- seq_len(nrow(table))
  colours <- c(raw = "grey45", adjusted = accent)
  if (by_name) {
    labels <- strtrim(table$outcome, 24L)
    old <- make_room_for(labels)
    on.exit(graphics::par(old))
  }
  open_plot(list(
    x = c(min(table$p.value, alpha), 1), y = c(nrow(table) + 0.5, 0.5), log = "x", xaxt = "n",
    ylim = c(nrow(table) + 0.5, 0.5), yaxt = if (by_name) "n" else "s", xlab = "P-value",
    ylab = if (by_name) "" else "Outcomes, strongest first"
  ), ...)
  ticks <- graphics::axTicks(1L)
  graphics::axis(1L, ticks, vapply(ticks, format, "", scientific = 2L))
  # The line stops short of the legend.
  region <- graphics::par("usr")
  graphics::clip(10^region[[1L]], 10^region[[2L]], region[[3L]], 0.5)
  graphics::abline(v = alpha, lty = 2L)
  graphics::clip(10^region[[1L]], 10^region[[2L]], region[[3L]], region[[4L]])
  if (by_name) {
    graphics::axis(2L, place, labels, las = 1L)
    graphics::segments(table$p.value, place, table$p.adjusted, place, col = "grey70")
  }
  size <- if (by_name) 1.1 else 0.3
  graphics::points(table$p.value, place, pch = 1L, cex = size, col = colours[["raw"]])
  graphics::points(table$p.adjusted, place, pch = 16L, cex = size, col = colours[["adjusted"]])
  graphics::legend("bottom", c(names(colours), paste("level", format(alpha, scientific = FALSE))),
                   col = c(colours, "black"), pch = c(1L, 16L, NA), lty = c(NA, NA, 2L),
                   horiz = TRUE, bty = "n", cex = 0.85, inset = c(0, 0.98), xpd = TRUE)
}
