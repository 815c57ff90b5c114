#' @rdname perm_model_results
#' @export
print.fairdraw_model <- function(x, n = 10, digits = getOption("digits"), ...) {
  check_model_result(x)
  digits <- max(check_count(digits, min = 1, max = 22) - 3L, 1L)
  table <- x$table
  tested <- table[!is.na(table$p.value), ]
  writeLines(c("", strwrap(x$method, prefix = "\t"), "", wrap(paste("data:", x$data.name)), ""))
  if (is.null(table$outcome)) {
    print_figures(table, table$term, digits)
  } else {
    for (term in unique(table$term)) {
      print_outcomes(table[table$term == term, ], x$adjust, n, digits)
    }
  }
  writeLines(c(
    if (is.null(table$outcome)) "",
    wrap(c(
      hypothesis_lines(x$hypotheses), term_lines(tested, how_tested(tested)),
      term_lines(table, table$note), coefficient_note(table, x$replay$conf.level),
      dispersion_lines(x$dispersion, digits), dropped_note(x$dropped, "row")
    )), ""
  ))
  invisible(x)
}

print_figures <- function(table, labels, digits) {
  shown <- function(values) {
    words <- vapply(values, format, "", digits = digits)
    replace(words, is.na(values), "")
  }
  columns <- list(Df = table$df, `Res.Df` = table$df.residual, `Sum Sq` = table$ss, R2 = table$r2,
                  Estimate = table$estimate, Lower = table$conf.low, Upper = table$conf.high)
  for (test in c("t", "Wald F", "F")) {
    columns[[test]] <- replace(table$statistic, !table$test %in% test, NA)
  }
  columns <- Filter(function(values) !all(is.na(values)), columns)
  columns <- c(columns, list(`P-value` = table$p.value), Adjusted = list(table$p.adjusted))
  figures <- do.call(cbind, lapply(Filter(length, columns), shown))
  rownames(figures) <- labels
  print(figures, quote = FALSE, right = TRUE)
}

print_outcomes <- function(table, adjust, n, digits) {
  writeLines(wrap(sprintf(
    "%s: %s of %s outcomes at or below 0.05 after %s", table$term[[1L]],
    format_count(sum(table$p.adjusted <= 0.05, na.rm = TRUE)), format_count(nrow(table)),
    if (adjust == "maxT") "step-down maxT" else "Holm's adjustment"
  )))
  shown <- top_outcomes(table, n)
  print_figures(shown, shown$outcome, digits)
  hidden <- nrow(table) - nrow(shown)
  if (hidden > 0L) cat("... and", format_count(hidden), "more: see as.data.frame()\n")
  cat("\n")
}

validity_words <- c(
  exact = "exact test, if the errors are %s",
  approximate = "approximate test, if the errors are %s",
  bounded = "bounded test: with %s errors, it rejects falsely at most twice as often as its level"
)

how_tested <- function(table) {
  flips <- grepl("^signs", table$rearranged)
  # Flips, and the robust statistic, allow for unequal variances in a large sample.
  is_robust <- table$validity == "approximate" & (flips | table$test != "F")
  validity <- ifelse(is_robust, "approximate test", validity_words[table$validity])
  validity <- ifelse(flips, sub("%s", "symmetric", validity), sub("%s", "exchangeable", validity))
  counts <- format_count(table$reps)
  source <- ifelse(table$exact, sprintf("all %s arrangements", counts),
                   sprintf("%s random replicates", counts))
  moved <- ifelse(table$validity == "bounded", "rearranged", "rearranged the residuals of")
  sprintf("%s; %s %s, in %s", validity, ifelse(flips, "flipped the residual", moved),
          table$rearranged, source)
}

# A line for each distinct text, after the terms that it is true of, and their outcomes if not all.
term_lines <- function(table, texts) {
  vapply(unique(texts[!is.na(texts)]), USE.NAMES = FALSE, FUN.VALUE = "", function(text) {
    applies <- texts %in% text
    terms <- unique(table$term[applies])
    outcomes <- if (!all(applies[table$term %in% terms])) {
      sprintf(" (for %s)", list_some(unique(table$outcome[applies])))
    }
    paste0(list_some(terms, most = 10L), outcomes, ": ", text)
  })
}

coefficient_note <- function(table, level) {
  renamed <- unique(table[which(table$coefficient != table$term), ]$coefficient)
  c(
    if (length(renamed) > 0L) {
      paste("a factor's estimate is the coefficient that lm() calls",
            list_some(renamed, most = 10L))
    },
    if (!all(is.na(table$conf.low))) {
      sprintf("%s percent intervals: the values that each test does not reject%s",
              format(100 * level), if (is.null(table$outcome)) "" else ", before adjustment")
    }
  )
}

dispersion_lines <- function(dispersion, digits) {
  if (is.null(dispersion)) return(NULL)
  dispersion <- dispersion[!is.na(dispersion$p.value), ]
  figures <- function(values) vapply(values, format, "", digits = digits)
  sprintf("test of equal spread among the groups of %s: F = %s, p-value = %s", dispersion$term,
          figures(dispersion$statistic), figures(dispersion$p.value))
}
