# The result of perm_multi().

new_multi_result <- function(plan, run, status, settings) {
  study <- plan$study
  rows <- plan$replicates + 1
  exact <- plan$enumerate
  usable <- status == "usable"
  set_aside <- replace(rep(NA_real_, length(status)), status == "constant", 1)
  p_values <- function(counts) replace(set_aside, usable, counts / rows)
  table <- data.frame(
    outcome = outcome_names(study$y),
    statistic = replace(rep(NA_real_, length(status)), usable, as.double(run$observed)),
    p.value = p_values(run$raw),
    p.adjusted = p_values(run$adjusted)
  )
  null <- NULL
  if (settings$keep) {
    null <- matrix(NA_real_, plan$replicates + exact, length(status),
                   dimnames = list(NULL, table$outcome))
    null[, usable] <- run$null
  }
  p_value <- run$count / rows
  ends <- if (!exact) clopper_pearson(run$count - 1, rows - 1, settings$conf.level)
  result <- list(
    table = table,
    p.value = p_value,
    p.conf.int = p_interval(p_value, ends, settings$conf.level),
    adjust = settings$adjust,
    combine = if (is.function(settings$combine)) "function" else settings$combine,
    combined = run$statistic,
    alternative = if (length(unique(settings$alternative)) == 1L) {
      settings$alternative[[1L]]
    } else {
      settings$alternative
    },
    method = test_title(plan, exact, "permutation tests"),
    data.name = study$name,
    groups = if (nlevels(study$predictor) == 2L) levels(study$predictor),
    exact = exact,
    reps = plan$replicates + exact,
    orbit = orbit_count(plan$scheme),
    dropped = study$dropped,
    null = null,
    seed = seed_of(plan),
    format = result_format,
    hypotheses = outcome_hypotheses(plan),
    notes = if (!plan$statistic$uses_key) plan$statistic$note
  )
  structure(result, class = "fairdraw_multi")
}

outcome_hypotheses <- function(plan) {
  plan$study$words$subject <- if (is.null(plan$study$partner)) "the outcome" else "the difference"
  sentences <- hypothesis_sentences(plan, plan$mu)
  directions <- unique(plan$alternative)
  alternative <- sentences[directions]
  if (length(directions) > 1L) {
    names <- split(outcome_names(plan$study$y), plan$alternative)[directions]
    alternative <- paste0("for ", vapply(names, list_some, ""), ", ", alternative, collapse = "; ")
  }
  c(null = paste("for each outcome,", sentences[["null"]]), alternative = unname(alternative))
}

strongest_first <- function(table) {
  table[order(table$p.adjusted, table$p.value, -abs(table$statistic)), , drop = FALSE]
}

#' Print, plot or tabulate tests of many outcomes
#'
#' `print()` shows the global test and the outcomes with the smallest adjusted P-values. `plot()`
#' shows the raw and adjusted P-values of the strongest outcomes, on a log scale. `as.data.frame()`
#' gives every outcome, in its original order.
#'
#' @param x A result of [perm_multi()].
#' @param n A whole number, or `Inf`: the most outcomes to show. Up to 30 are plotted by name, and
#'   more by rank.
#' @param digits A whole number: the significant digits to print.
#' @param alpha A number between 0 and 1: the level to mark.
#' @param main A string: the title.
#' @param row.names,optional As for [as.data.frame()].
#' @param ... For `plot()`, passed to [plot.default()].
#' @return `x`, invisibly, or for `as.data.frame()` its table.
#' @family permutation tests
#' @examples
#' result <- perm_multi(iris[1:4], iris$Species, rng = 1)
#' print(result, n = 2)
#' as.data.frame(result)
#' plot(result)
#' @export
print.fairdraw_multi <- function(x, n = 10, digits = getOption("digits"), ...) {
  upgrade_result(x)
  shown <- top_outcomes(x$table, n)
  outcomes <- nrow(x$table)
  # Format 1 did not keep enough to word them.
  hypotheses <- x$hypotheses %||%
    c(alternative = if (length(x$alternative) > 1L) "by outcome" else x$alternative)
  global <- switch(c(x$combine, "none")[[1L]],
    none = "smallest adjusted", fisher = "Fisher's combination", liptak = "Liptak's combination",
    tippett = "Tippett's combination", "user's combination"
  )
  writeLines(c(
    "", strwrap(x$method, prefix = "\t"), "",
    paste0("data:  ", x$data.name, if (!is.null(x$groups)) {
      sprintf(" (%s)", paste(x$groups, collapse = " - "))
    }),
    sprintf("global p-value = %s (%s)", format(x$p.value, digits = max(1L, digits - 3L)), global),
    wrap(c(hypothesis_lines(hypotheses), accuracy_note(x, digits), x$notes,
           dropped_note(x$dropped, "row"))), "",
    sprintf("%s of %s outcome%s at or below 0.05 after step-down %s:",
            format_count(sum(x$table$p.adjusted <= 0.05, na.rm = TRUE)), format_count(outcomes),
            if (outcomes > 1L) "s" else "", x$adjust)
  ))
  print(shown, digits = max(1L, digits - 3L), row.names = FALSE)
  hidden <- outcomes - nrow(shown)
  if (hidden > 0L) cat("... and", format_count(hidden), "more: see as.data.frame()\n")
  cat("\n")
  invisible(x)
}

top_outcomes <- function(table, n) {
  if (!identical(n, Inf)) check_count(n, min = 1)
  utils::head(strongest_first(table), min(n, nrow(table)))
}

#' @rdname print.fairdraw_multi
#' @export
as.data.frame.fairdraw_multi <- function(x, row.names = NULL, optional = FALSE, ...) {
  upgrade_result(x)
  as.data.frame(x$table, row.names = row.names, optional = optional, ...)
}

#' @rdname print.fairdraw_multi
#' @export
plot.fairdraw_multi <- function(x, n = Inf, alpha = 0.05, main = paste("Step-down", x$adjust),
                                ...) {
  upgrade_result(x)
  alpha <- check_level(alpha)
  table <- top_outcomes(x$table[!is.na(x$table$p.value), ], n)
  by_name <- nrow(table) <= 30L
  place <- seq_len(nrow(table))
  colours <- c(raw = "grey45", adjusted = "#D55E00")
  if (by_name) {
    labels <- strtrim(table$outcome, 20L)
    width <- max(graphics::strwidth(labels, "inches")) + 0.35
    old <- graphics::par(mai = replace(graphics::par("mai"), 2L, width))
    on.exit(graphics::par(old))
  }
  frame <- list(
    x = c(min(table$p.value, alpha), 1), y = c(nrow(table) + 0.5, 0.5), type = "n", log = "x",
    ylim = c(nrow(table) + 0.5, 0.5), yaxt = if (by_name) "n" else "s", bty = "l", main = main,
    xlab = "P-value", ylab = if (by_name) "" else "Outcomes, strongest first"
  )
  do.call(graphics::plot, utils::modifyList(frame, list(...)))
  graphics::abline(v = alpha, lty = 2L)
  if (by_name) {
    graphics::axis(2L, place, labels, las = 1L)
    graphics::segments(table$p.value, place, table$p.adjusted, place, col = "grey70")
  }
  size <- if (by_name) 1.1 else 0.3
  graphics::points(table$p.value, place, pch = 1L, cex = size, col = colours[["raw"]])
  graphics::points(table$p.adjusted, place, pch = 16L, cex = size, col = colours[["adjusted"]])
  graphics::legend("bottom", c(names(colours), paste("level", alpha)), col = c(colours, "black"),
                   pch = c(1L, 16L, NA), lty = c(NA, NA, 2L), horiz = TRUE, bty = "n", cex = 0.85,
                   inset = c(0, 0.98), xpd = TRUE)
  invisible(x)
}
