# How a result of test_seeds() is put into words and pictures.

#' @export
print.fairdraw_seed_test <- function(x, ...) {
  shown <- c("statistic", "parameter", "p.value", "method", "data.name")
  print(structure(x[shown], class = "htest"), ...)
  if (ncol(x$results) > 1L) {
    say(describe_values(x))
  } else if (nrow(x$tests) > 1L) {
    say("This is the stronger of two tests, and the P-value allows for that.")
  }
  say(describe_neighbours(x))
  if (x$passed) {
    say(
      "Passed: no dependence between neighbouring seeds was found at level ", x$alpha, ".",
      if (min(x$expected) < 5) " With so few seeds, or so rare a result, that is weak evidence."
    )
  } else {
    say("FAILED at level ", x$alpha, ": neighbouring seeds do not give independent results.")
    say(advise_on_seeds(x$source))
  }
  invisible(x)
}

describe_values <- function(x) {
  constant <- setdiff(names(x$results), x$tests$value)
  paste0(
    "Each result has ", counted(ncol(x$results), "value"), ", and the P-value allows for that. ",
    if (length(constant) > 0L) {
      paste0("These never varied, and could not be tested: ", list_some(dQuote(constant, FALSE)),
             ". ")
    },
    "The smallest P-value is that of \"", x$value, "\"."
  )
}

has_joined_values <- function(x) {
  length(unique(x$results[[x$value]])) > nrow(x$observed)
}

describe_neighbours <- function(x) {
  classes <- dQuote(rownames(x$observed), FALSE)
  is_grouped <- has_joined_values(x)
  grouping <- if (is_grouped) sprintf("The results were sorted into %d classes. ", length(classes))
  paste0(grouping, if (x$passed || x$test == "runs") {
    shares <- format_shares(c(x$estimate, x$null.value))
    sprintf(
      "Neighbouring seeds gave %s in %s of cases, where independence would give about %s.",
      if (is_grouped) "results in the same class" else "the same result", shares[[1L]], shares[[2L]]
    )
  } else if (x$test == "correlation") {
    if (x$statistic > 0) {
      "High results tend to follow high ones, and low results to follow low ones."
    } else {
      "High results tend to follow low ones, and low results to follow high ones."
    }
  } else {
    cell <- arrayInd(which.max(abs(neighbour_residuals(x))), dim(x$observed))
    shares <- format_shares(c(
      proportions(x$observed, 1L)[cell], proportions(x$expected, 1L)[cell]
    ))
    sprintf(
      paste("The largest departure from independence is that %s was followed by %s in %s of cases,",
            "instead of about %s."),
      classes[[cell[[1L]]]], classes[[cell[[2L]]]], shares[[1L]], shares[[2L]]
    )
  })
}

# The observed share, and then the expected one.
format_shares <- function(shares) {
  if (abs(shares[[2L]] - 0.5) < 0.49) format_percent(shares) else sprintf("%.3f%%", 100 * shares)
}

advise_on_seeds <- function(source) {
  if (is.null(source) || source == own_generator) {
    paste("Check how `draw` seeds its generator, and whether it carries something over from one",
          "call to the next.")
  } else if (source %in% paste0("fairdraw's ", names(sound_engines()))) {
    paste("This generator is sound, so try other seeds: a fluke will go away. If the failure",
          "stays, check whether `draw` carries something over from one call to the next.")
  } else {
    paste("To avoid this, call `set.seed()` only once, before the first run. If each run needs its",
          "own seed, switch to fairdraw's default generator with `use_rng()`.")
  }
}

# How far each count is from its mean under independence, in standard deviations.
neighbour_residuals <- function(x) {
  others <- 1 - proportions(rowSums(x$expected))
  residuals <- unclass((x$observed - x$expected) / sqrt(x$expected * outer(others, others)))
  replace(residuals, x$expected == 0, 0)
}

#' @rdname test_seeds
#' @param x A result of `test_seeds()`. The plot has a cell for each pair of classes. A cell is
#'   orange if that pair is more common among neighbours than independence would make it, and blue
#'   if it is less common. Only a difference of more than two standard deviations is coloured, and
#'   the colour is deepest from six. With up to six classes, each cell also gives its count and, in
#'   brackets, the count expected.
#' @param ... Graphical parameters for [image()].
#' @export
plot.fairdraw_seed_test <- function(x, ...) {
  at <- seq_len(nrow(x$observed))
  tints <- grDevices::colorRampPalette(c(lab_colours[[2L]], "grey96", lab_colours[[1L]]))(9L)[2:8]
  residuals <- neighbour_residuals(x)
  residuals[x$expected < 5] <- 0 # standard deviations mean little for such counts
  verdict <- if (x$passed) "No dependence found" else "Neighbours are not independent"
  subject <- if (ncol(x$results) > 1L) dQuote(x$value, FALSE) else "Result"
  plot_with(graphics::image, list(
    at, at, residuals,
    breaks = c(-1e9, -6, -4, -2, 2, 4, 6, 1e9), col = tints, axes = FALSE,
    xlab = paste(subject, "from one seed"), ylab = paste(subject, "from the next seed"),
    main = verdict
  ), ...)
  graphics::abline(h = at[-1L] - 0.5, v = at[-1L] - 0.5, col = "white", lwd = 2)
  label_class_axes(x)
  graphics::mtext("Orange: too common. Blue: too rare.", line = 0.3, cex = 0.8)
  if (length(at) <= 6L) {
    counts <- paste0(format_count(c(x$observed)), "\n(", format_count(round(c(x$expected))), ")")
    graphics::text(row(residuals), col(residuals), counts, cex = if (length(at) > 3L) 0.7 else 1)
  }
  invisible(x)
}

# Long ranges of numbers would crowd an axis, so they are marked where each begins.
label_class_axes <- function(x) {
  labels <- rownames(x$observed)
  at <- seq_along(labels)
  size <- if (length(at) > 4L) 0.7 else 1
  marks_edges <- length(at) > 2L && is.numeric(x$results[[x$value]]) && max(nchar(labels)) > 8L
  for (side in 1:2) {
    if (marks_edges) {
      graphics::axis(side, at - 0.5, sub(" to .*", "", labels), las = 2, cex.axis = 0.7, hadj = 0.8)
    } else {
      graphics::axis(side, at, labels, tick = FALSE, line = -0.5, gap.axis = 0.25, cex.axis = size)
    }
  }
}
