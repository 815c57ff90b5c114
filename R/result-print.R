#' Print, plot or tabulate a permutation test
#'
#' `print()` shows what [t.test()] shows, with the hypotheses in words, and then how the P-value was
#' reached. An *exact* P-value counts all arrangements. A *Monte Carlo* one counts random ones, and
#' comes with the range in which unlimited replicates would probably put it: the result's
#' `p.conf.int`, at `conf.level`. A sequential test shows its decision in place of a P-value.
#'
#' `plot()` draws the null distribution of the statistic, with the observed value marked and the
#' part that is at least as extreme shaded. For a doubled P-value, that is the smaller tail.
#' If the test did not keep its null distribution, `plot()` draws the first 20,000 replicates again
#' from the result's own seed (2,000 for a statistic written in R). It never moves your generator.
#'
#' `as.data.frame()`, `broom::tidy()` and `broom::glance()` give one row, with the estimates, the
#' statistic, the P-value and any interval. For a sequential test the P-value is `NA`, and there is
#' a `decision`. `tidy(x, conf.int = TRUE)` finds an interval, whose ends are `NA` if the test has
#' none.
#'
#' @param x A result of [perm_test()] or [perm_custom()].
#' @param row.names,optional As for [as.data.frame()].
#' @param digits A whole number: the significant digits to print.
#' @param breaks A whole number: roughly how many bars to draw. A statistic that has no more values
#'   than this gets a spike for each.
#' @param main,xlab,ylab Strings: the title and the axis labels.
#' @param ... For `plot()`, passed to [plot.default()].
#' @return `x`, invisibly, or for `as.data.frame()` a data frame.
#' @family permutation tests
#' @examples
#' result <- perm_test(len ~ supp | dose, ToothGrowth, rng = 1)
#' print(result)
#' plot(result)
#' @export
print.fairdraw_test <- function(x, digits = getOption("digits"), ...) {
  print_result(x, digits, groups = split_name(names(x$null.value))[-1L], function(result, digits) {
    figures <- paste(names(result$statistic), "=", format_each(result$statistic, digits + 1L))
    relation <- if (isTRUE(result$p.value <= 1e-280)) "<" else "=" # none is stored as less
    p_value <- if (is.null(result$stopping)) format_each(result$p.value, digits)
    writeLines(wrap(c(toString(c(figures, sprintf("p-value %s %s", relation, p_value))),
                      hypothesis_lines(result), decision_line(result))))
    if (!is.null(result$conf.int)) {
      cat(format(100 * attr(result$conf.int, "conf.level")), " percent confidence interval:\n ",
          paste(format(result$conf.int[1:2], digits = digits), collapse = " "), "\n", sep = "")
    }
    is_mantel <- inherits(result, "fairdraw_mantel")
    if (!is.null(result$estimate) && !is_mantel) {
      cat("sample estimates:\n")
      print(result$estimate, digits = digits)
    }
    c(accuracy_notes(result, digits), interval_notes(result, digits), result$notes,
      if (is_mantel) mantel_notes(result) else design_notes(result))
  })
}

#' @rdname perm_model_results
#' @export
print.fairdraw_mantel <- print.fairdraw_test

#' Print, plot or tabulate tests of many outcomes
#'
#' `print()` shows the global test and the outcomes with the smallest adjusted P-values. `plot()`
#' shows the raw and adjusted P-values of the strongest outcomes, on a log scale. `as.data.frame()`
#' and `broom::tidy()` give every outcome, in its original order, and `broom::glance()` gives the
#' global test.
#'
#' @param x A result of [perm_multi()].
#' @param n A whole number, or `Inf`: the most outcomes to show. Up to 30 are plotted by name, and
#'   more by rank.
#' @param digits A whole number: the significant digits to print.
#' @param alpha A number between 0 and 1: the level to mark. `NULL` is the test's own.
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
  print_result(x, digits, groups = c(x$groups[1L], " - ", x$groups[2L]), function(result, digits) {
    shown <- top_outcomes(result$table, n)
    global <- switch(result$combine %||% "none",
      none = "the smallest adjusted p-value", fisher = "Fisher's combination",
      liptak = "Liptak's combination", tippett = "Tippett's combination", "your combination"
    )
    writeLines(c(
      sprintf("global p-value = %s (%s)", format_each(result$p.value, digits), global),
      wrap(c(accuracy_notes(result, digits), hypothesis_lines(result), result$notes,
             dropped_note(result))), "",
      paste0(count_rejections(result$table, result), ":")
    ))
    if (!is.null(result$clusters)) {
      return(print_clusters(result$clusters, result$table$outcome, n, digits))
    }
    print(shown, digits = max(1L, digits - 3L), row.names = FALSE)
    hidden_note(result$table, shown)
  })
}

# Prints the heading, then has body() print the figures, and then prints the notes that it returns.
# `groups` are two labels with a sign between them.
print_result <- function(x, digits, body, name = NULL, groups = NULL) {
  result <- upgrade_result(x)
  digits <- check_count(digits, min = 1, max = 22)
  signs <- c(` - ` = " minus ", ` / ` = " divided by ", ` > ` = " above ", `, ` = " with ")
  writeLines(c("", strwrap(result$method, prefix = "\t"), "",
               paste0("data:  ", name %||% result$data.name)))
  if (length(groups) == 3L) {
    say("comparison: group ", groups[[1L]], signs[groups[[2L]]], "group ", groups[[3L]])
  }
  notes <- body(result, digits)
  writeLines(c(wrap(notes), ""))
  invisible(x)
}

# "y by g (a - b)" as its name, a label, the sign and a label. NULL if that is ambiguous.
split_name <- function(name) {
  pattern <- sprintf("^(.*) \\(%1$s( [-/>] |, )%1$s\\)$", "((?:(?! [-/>] |, )[^()])+)")
  parts <- unlist(regmatches(name, regexec(pattern, name, perl = TRUE)))
  if (length(parts) > 0L) parts[-1L]
}

wrap <- function(text) {
  strwrap(text, getOption("width"), exdent = 2L)
}

# With the digits that R gives a P-value.
format_each <- function(values, digits) {
  vapply(values, format, "", digits = max(1L, digits - 3L))
}

# Format 1 of perm_multi() did not keep enough to word them.
hypothesis_lines <- function(x) {
  hypotheses <- x$hypotheses %||%
    c(alternative = if (length(x$alternative) > 1L) "by outcome" else x$alternative)
  paste0(names(hypotheses), " hypothesis: ", hypotheses)
}

decision_line <- function(x) {
  decision <- decision_of(x)
  if (is.null(decision)) return(NULL)
  ending <- switch(decision, undecided = ", because the replicates ran out", " the null hypothesis")
  sprintf("decision at level %s: %s%s", format(level_of(x)), decision, ending)
}

# How the P-value or the decision was reached.
accuracy_notes <- function(x, digits) {
  if (x$exact) {
    count <- if (x$reps < 1e15) format_count(x$reps) else format(x$reps, digits = 3L)
    if (!is.finite(x$reps)) count <- "the"
    is_table <- !is.null(x$replay$counts)
    noun <- if (is_table) "tables with these totals, each by its chance" else "arrangements"
    return(paste("exact p-value, over all", count, if (x$reps > 1) noun else "arrangement"))
  }
  # Near 1, the ends differ only in their last digits.
  needed <- ceiling(log10(x$p.conf.int[[2L]] / diff(x$p.conf.int))) + 3L
  ends <- format_each(x$p.conf.int, max(digits - 1L, min(needed, 18L)))
  limit <- paste("unlimited replicates would probably give a p-value of",
                 paste(ends, collapse = " to "))
  replicates <- counted(x$reps, "random replicate")
  if (is.null(x$stopping)) return(c(paste("Monte Carlo p-value, from", replicates), limit))
  stopped <- paste("sequential test, stopped after", replicates)
  if (is.null(x$stopping$risk)) {
    return(c(stopped, "more replicates could change the decision if the p-value is near the level"))
  }
  risk <- "the chance that unlimited replicates would change the decision is at most"
  c(stopped, if (x$decided) paste(risk, format(x$stopping$risk)), limit)
}

interval_notes <- function(x, digits) {
  open <- paste(format_each(x$conf.int[x$interval$open], digits + 3L), collapse = " and ")
  c(sprintf("confidence interval: %s", x$interval$method),
    if (nzchar(open)) sprintf("it stops just short of %s, which the test rejects", open))
}

mantel_notes <- function(x) {
  c("this test rejects too often if units near in space or time are alike in both",
    dropped_note(x, "unit"))
}

# What was done with the data, where a user may have expected something else.
design_notes <- function(x) {
  recipe <- x$replay
  is_friedman <- identical(recipe$statistic, "friedman")
  c(if (is.double(recipe$predictor) && is_string(recipe$statistic)) trend_note(x),
    if (is_friedman) gaps_note(recipe),
    shift_note(x),
    dropped_note(x, if (is_friedman) "cell" else design_named(recipe$design)$unit))
}

shift_note <- function(x) {
  mu <- unname(x$null.value %||% 0)
  if (mu != 0) return(paste("the statistic is found after taking off mu =", format(mu)))
  if (x$replay$design == "one-sample" && all(x$replay$y %in% 0:1)) {
    "this p-value does not test a proportion: for that, use binom.test()"
  }
}

# A few whole numbers may have been meant as groups.
trend_note <- function(x) {
  values <- unique(x$replay$predictor)
  are_codes <- length(values) %in% 3:9 && all(values == round(values))
  is_censored <- x$replay$design == "censored"
  if (!are_codes && !is_censored) return(NULL)
  outcome <- if (is_censored) "survival time" else "outcome"
  way <- if (x$statistic > 0) "rises" else "falls"
  paste0("the predictor was taken as numbers, so this tests a trend",
         if (x$statistic != 0) sprintf(": here the %s %s with it", outcome, way),
         if (are_codes) "; to compare groups, wrap it in factor()")
}

gaps_note <- function(recipe) {
  gaps <- sum(rowSums(table(recipe$stratum, recipe$predictor) == 0L) > 0L)
  if (gaps > 0L) {
    paste("kept", counted(gaps, "block"), "with gaps: each is ranked among the values that it has")
  }
}

dropped_note <- function(x, unit = "row") {
  if (x$dropped > 0) paste(counted(x$dropped, unit), "with missing values dropped")
}

count_rejections <- function(table, x, noun = "outcome") {
  method <- switch(x$adjust,
    maxT = "step-down maxT", minP = "step-down minP", mass = "cluster mass", tfce = "TFCE",
    holm = "Holm's method", none = "no adjustment", sprintf("method \"%s\"", x$adjust)
  )
  if (x$adjust == "mass") table <- table[!is.na(table$cluster) & !duplicated(table$cluster), ]
  sprintf("adjusted p-value at most %s for %s of %s (%s)", format(level_of(x)),
          format_count(sum(rejects(table$p.adjusted, level_of(x)), na.rm = TRUE)),
          counted(nrow(table), if (x$adjust == "mass") "cluster" else noun), method)
}

hidden_note <- function(table, shown) {
  hidden <- nrow(table) - nrow(shown)
  if (hidden > 0L) paste("... and", format_count(hidden), "more: see as.data.frame()")
}
