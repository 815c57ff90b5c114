# The result of perm_pairs().

# `rows` are from compare(), and `levels` has a column for each pair.
new_pairs_result <- function(rows, levels, term, recipe, settings, key) {
  column <- function(name, absent = NA_real_) {
    vapply(rows, function(row) row[[name]] %||% absent, absent)
  }
  words <- function(name) toString(setdiff(column(name, NA_character_), NA))
  table <- data.frame(first = levels[1L, ], second = levels[2L, ], estimate = column("estimate"),
                      statistic = column("statistic"), p.value = column("p.value"))
  table$p.adjusted <- stats::p.adjust(table$p.value, recipe$adjust, nrow(table))
  if (settings$conf.int) {
    table[c("conf.low", "conf.high")] <- list(column("conf.low"), column("conf.high"))
  }
  table[c("exact", "reps")] <- list(column("exact", NA), column("reps"))
  result <- list(
    table = table, adjust = recipe$adjust, estimand = words("estimand"),
    method = sprintf("Permutation tests of pairs of %s (%s)", term %||% "groups", words("symbol")),
    data.name = recipe$result$data.name, exact = all(table$exact, na.rm = TRUE),
    reps = max(table$reps, 0, na.rm = TRUE), dropped = recipe$result$dropped,
    alpha = settings$alpha,
    notes = setdiff(column("note", NA_character_), NA), seed = seed_of(key),
    replay = c(recipe, settings[stored_settings]), format = result_formats[["fairdraw_pairs"]]
  )
  structure(result, class = "fairdraw_pairs")
}

pair_names <- function(table) {
  paste(table$first, "-", table$second)
}

#' @export
print.fairdraw_pairs <- function(x, digits = getOption("digits"), ...) {
  print_result(x, digits, function(result, digits) {
    table <- result$table
    writeLines(c("", paste0(count_rejections(table, result, "pair"), ":")))
    is_shown <- !names(table) %in% c("exact", "reps") & colSums(!is.na(table)) > 0
    print(table[is_shown], digits = max(1L, digits - 3L), row.names = FALSE)
    c("", pairs_notes(result), result$notes, dropped_note(result))
  })
}

pairs_notes <- function(x) {
  drawn <- x$table$reps[x$table$exact %in% FALSE]
  sources <- c(if (any(x$table$exact, x$exact, na.rm = TRUE)) "all its arrangements",
               if (length(drawn) > 0L) counted(drawn[[1L]], "random replicate"))
  order <- "a difference is the first group minus the second, and a ratio the first over the second"
  c(if (nzchar(x$estimand)) c(paste("estimate:", x$estimand), order),
    if (!is.null(x$table$conf.low)) {
      paste(100 * confidence_of(x), "percent confidence intervals, for all the pairs together")
    },
    sprintf("each pair was tested separately, in %s", paste(sources, collapse = " or ")))
}

#' @export
plot.fairdraw_pairs <- function(x, main = "Pairs of groups", ...) {
  table <- upgrade_result(x)$table
  table$outcome <- pair_names(table)
  if (is.null(table$conf.low)) {
    draw_outcomes(table, Inf, level_of(x), main = main, ...)
  } else {
    draw_intervals(table, x, main = main, ...)
  }
  invisible(x)
}

draw_intervals <- function(table, x, ...) {
  place <- seq_len(nrow(table))
  old <- make_room_for(table$outcome)
  on.exit(graphics::par(old))
  limits <- range(0, table[c("estimate", "conf.low", "conf.high")], finite = TRUE)
  open_plot(list(x = limits, y = range(place), ylim = c(nrow(table) + 0.5, 0.5), yaxt = "n",
                 xlab = x$estimand, ylab = ""), ...)
  graphics::axis(2L, place, strtrim(table$outcome, 24L), las = 1L)
  graphics::abline(v = 0, lty = 2L)
  colours <- ifelse(rejects(table$p.adjusted, level_of(x)), accent, "grey45")
  edges <- graphics::par("usr")
  graphics::segments(pmax(table$conf.low, edges[[1L]]), place, pmin(table$conf.high, edges[[2L]]),
                     place, col = colours, lwd = 2)
  graphics::points(table$estimate, place, pch = 16L, col = colours)
}

#' @export
as.data.frame.fairdraw_pairs <- function(x, row.names = NULL, optional = FALSE, ...) {
  as.data.frame.fairdraw_test(x, row.names, optional, ...)
}

#' @rawNamespace S3method(generics::tidy, fairdraw_pairs, tidy_result)
#' @rawNamespace S3method(generics::glance, fairdraw_pairs, glance_result)
#' @export
confint.fairdraw_pairs <- function(object, parm, level = object$replay$conf.level, ...) {
  check_no_dots(...)
  ends <- interval_ends(upgrade_result(object), check_level(level))
  if (missing(parm)) return(ends)
  tryCatch(ends[parm, , drop = FALSE], error = function(error) {
    abort_argument("parm", "the numbers or the names of pairs", parm,
                   "For another level, write `level =`.")
  })
}

pairs_ends <- function(x, level) {
  recipe <- x$replay
  if (is.null(x$table$conf.low) || level != confidence_of(x)) {
    x <- perm_pairs(recipe$result, recipe$term, recipe$control, recipe$adjust, conf.int = TRUE,
                    conf.level = level, reps = recipe$reps, exact = recipe$exact, rng = x$seed)
  }
  matrix(c(x$table$conf.low, x$table$conf.high), ncol = 2L,
         dimnames = list(pair_names(x$table), NULL))
}
