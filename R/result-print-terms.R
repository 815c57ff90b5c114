#' @rdname perm_model_results
#' @export
print.fairdraw_model <- function(x, n = 10, digits = getOption("digits"), ...) {
  print_result(x, digits, function(result, digits) {
    table <- result$table
    cat("\n")
    if (is.null(table$outcome)) print_figures(table, table$term, digits)
    for (term in if (!is.null(table$outcome)) unique(table$term)) {
      outcomes <- table[table$term == term, ]
      shown <- top_outcomes(outcomes, n)
      writeLines(wrap(paste0(term, ": ", count_rejections(outcomes, result))))
      print_figures(shown, shown$outcome, digits, hidden_note(outcomes, shown))
    }
    tested <- table[!is.na(table$p.value), ]
    c(hypothesis_lines(result),
      term_lines(tested, how_tested(tested, result$replay$choices$method)),
      term_lines(table, table$note), coefficient_notes(table, confidence_of(result)),
      dispersion_lines(result$dispersion, digits), dropped_note(result))
  })
}

print_figures <- function(table, labels, digits, footer = NULL) {
  columns <- list(Df = table$df, `Res.Df` = table$df.residual, `Sum Sq` = table$ss, R2 = table$r2,
                  Estimate = table$estimate, Lower = table$conf.low, Upper = table$conf.high)
  for (test in c("t", "Wald F", "F")) {
    columns[[test]] <- replace(table$statistic, !table$test %in% test, NA)
  }
  columns <- Filter(function(values) !all(is.na(values)), columns)
  columns <- c(columns, list(`P-value` = table$p.value), Adjusted = list(table$p.adjusted))
  shown <- function(values) replace(format_each(values, digits), is.na(values), "")
  figures <- do.call(cbind, lapply(Filter(length, columns), shown))
  rownames(figures) <- labels
  print(figures, quote = FALSE, right = TRUE)
  writeLines(c(footer, ""))
}

how_tested <- function(table, method) {
  if (nrow(table) == 0L) return(character())
  flips <- identical(method, "flip")
  errors <- if (flips) "symmetric" else "exchangeable"
  validity <- c(
    exact = paste("exact test, if the errors are", errors),
    approximate = paste("approximate test, if the errors are", errors),
    bounded = paste("bounded test: with", errors,
                    "errors, it rejects falsely at most twice as often as its level")
  )[table$validity]
  # Flips, and the robust statistic, allow for unequal variances in a large sample.
  validity[table$validity == "approximate" & (flips | table$test != "F")] <- "approximate test"
  source <- sprintf(ifelse(table$exact, "all %s arrangements", "%s random replicates"),
                    format_count(table$reps))
  moved <- switch(method %||% "", flip = "flipped the residual", palmrt = "rearranged",
                  "rearranged the residuals of")
  sprintf("%s; %s %s, in %s", validity, moved, table$rearranged, source)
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

coefficient_notes <- function(table, level) {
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
  dispersion <- dispersion[!is.na(dispersion$p.value), ]
  sprintf("test of equal spread among the groups of %s: F = %s, p-value = %s", dispersion$term,
          format_each(dispersion$statistic, digits), format_each(dispersion$p.value, digits))
}
