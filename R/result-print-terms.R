#' @rdname perm_model_results
#' @section The fields of a model's result:
#' The `table` has a row for each term, or for each term and `outcome`, with these columns.
#'
#' * `term`, `df`, `statistic` and `p.value`, and for many outcomes `p.adjusted`.
#' * `estimate`, the name of its `coefficient`, and with `conf.int`, `conf.low` and `conf.high`.
#' * `df.residual`, and `test`, which names the statistic.
#' * `method` and `validity`, as in [perm_lm()].
#' * `units`, the number of independent rows or clusters on which the test rests.
#' * `how`, what was done, in words, and `rearranged`, the same in short.
#' * `exact`, whether every arrangement was counted, and `reps`, how many were counted or drawn.
#' * `note`: why the term was not tested, or anything else to know of it.
#'
#' The list also has `n` and `dropped`, the rows used and lost, and `seed`, which as `rng` repeats
#' the test. With `keep`, `null` is a list of each row's null values. They have signs only if the
#' test is one-sided or doubled, and for `"palmrt"` they are the gains in fit, as shares of what the
#' model without the term leaves. `replay` holds the data and choices that `plot()` needs, and
#' `format` is the version of this layout.
#' @export
print.fairdraw_model <- function(x, n = 10, digits = getOption("digits"), ...) {
  print_result(x, digits, function(result, digits) {
    table <- result$table
    if (all(table$units == result$n, na.rm = TRUE)) table$units <- NULL
    cat("\n")
    if (is.null(table$outcome)) print_figures(table, table$term, digits)
    for (term in if (!is.null(table$outcome)) unique(table$term)) {
      outcomes <- table[table$term == term, ]
      shown <- top_outcomes(outcomes, n)
      writeLines(wrap(paste0(term, ": ", count_rejections(outcomes, result))))
      if (is.null(result$clusters)) {
        print_figures(shown, shown$outcome, digits, hidden_note(outcomes, shown))
      } else {
        clusters <- result$clusters[result$clusters$term == term, ]
        writeLines(c(print_clusters(clusters, outcomes$outcome, n, digits), ""))
      }
    }
    tested <- table[!is.na(table$p.value), ]
    c(hypothesis_lines(result),
      term_lines(tested, how_tested(tested, result$replay$choices$method)),
      if (!is.null(table$units)) "Units: the independent rows or clusters on which a test rests",
      statistic_notes(tested$test), result$notes,
      term_lines(table, table$note), coefficient_notes(result),
      dispersion_lines(result$dispersion, digits), dropped_note(result))
  })
}

print_figures <- function(table, labels, digits, footer = NULL) {
  tests <- unique(stats::na.omit(table$test))
  named <- replace(paste(table$test, "=", format_each(table$statistic, digits)),
                   is.na(table$statistic), NA)
  statistic <- if (length(tests) == 1L) `names<-`(list(table$statistic), tests)
  columns <- c(list(Df = table$df, Units = table$units, `Sum Sq` = table$ss, R2 = table$r2,
                    Estimate = table$estimate, Lower = table$conf.low, Upper = table$conf.high),
               statistic %||% list(Statistic = named))
  columns <- c(Filter(function(values) !all(is.na(values)), columns),
               list(`P-value` = table$p.value, Adjusted = table$p.adjusted))
  shown <- function(values) {
    replace(if (is.double(values)) format_each(values, digits) else values, is.na(values), "")
  }
  figures <- do.call(cbind, lapply(Filter(length, columns), shown))
  rownames(figures) <- labels
  print(figures, quote = FALSE, right = TRUE)
  writeLines(c(footer, ""))
}

# A result of 0.2.0 has one `method` for all its terms, and no `how`.
how_tested <- function(table, method) {
  if (nrow(table) == 0L) return(character())
  method <- table$method %||% rep(method %||% "", nrow(table))
  flips <- uses_signs(method)
  errors <- ifelse(flips, "symmetric", "exchangeable")
  validity <- sprintf(c(
    exact = "is valid at any sample size if the errors are %s",
    approximate = "is approximate, and assumes that the errors are %s",
    bounded = "rejects falsely at most twice as often as its level if the errors are %s"
  )[table$validity], errors)
  # Flips, and the robust statistics, allow for unequal variances in a large sample.
  validity[table$validity == "approximate" & (flips | table$test != "F")] <- "is approximate"
  validity[method == "mixed"] <-
    "is approximate, and assumes that each term has the same effect between clusters as within them"
  source <- sprintf(ifelse(table$exact, "all %s arrangements", "%s random replicates"),
                    format_count(table$reps))
  how <- paste("rearranged the", sub("means,? between", "mean of each", table$rearranged))
  sprintf("%s, in %s; the test %s", table$how %||% how, source, validity)
}

statistic_notes <- function(tests) {
  robust <- intersect(c("t", "Wald F", "trace"), tests)
  if (length(robust) > 0L) paste("statistics that allow for unequal variances:", toString(robust))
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

coefficient_notes <- function(result) {
  table <- result$table
  model <- result$replay$model
  has_estimate <- !is.na(table$coefficient %||% NA)
  renamed <- unique(table$coefficient[has_estimate & table$coefficient != table$term])
  contained <- intersect(model$labels[colSums(model$contains) > 1L], table$term[has_estimate])
  wide <- unique(table$term[!has_estimate & !is.na(table$p.value)])
  c(
    if (length(renamed) > 0L) {
      paste("for factors, Estimate is the coefficient named", list_some(renamed, most = 10L))
    },
    if (length(contained) > 0L) {
      paste0(list_some(contained, most = 10L), ": estimated without the interactions that contain ",
             "the term, so it can differ from lm() of the whole model")
    },
    if (!all(is.na(table$conf.low))) {
      sprintf("Lower, Upper: %s percent confidence interval, the values not rejected%s",
              format(100 * confidence_of(result)),
              if (is.null(table$outcome)) "" else " before adjustment")
    },
    if (!is.null(table$conf.low) && length(wide) > 0L) {
      paste0(list_some(wide), ": no single estimate, so no interval here; for a factor, ",
             "perm_pairs() gives one for each pair of levels")
    }
  )
}

dispersion_lines <- function(dispersion, digits) {
  dispersion <- dispersion[!is.na(dispersion$p.value), ]
  sprintf("test of equal spread among the groups of %s: F = %s, p-value = %s", dispersion$term,
          format_each(dispersion$statistic, digits), format_each(dispersion$p.value, digits))
}
