#' Use the result of a bootstrap
#'
#' `print()` shows the intervals, their Monte Carlo error and any cautions. `confint()` finds an
#' interval of another kind or level from the same replicates. `plot()` draws each term's
#' replicates, with those outside the interval shaded. `coef()` gives the estimates,
#' `as.data.frame()` and `broom::tidy()` give the table, and `broom::glance()` gives one row about
#' the data. None of these draws a random number.
#'
#' @param x,object A result of [boot_interval()].
#' @param digits A whole number: the significant digits to print.
#' @param parm,terms Strings or whole numbers: the terms to use. By default `confint()` uses all,
#'   and `plot()` the first nine.
#' @param level A number between 0 and 1: the confidence level. The default is the result's own.
#' @param interval A string: the kind of interval, as in [boot_interval()]. The default is the
#'   result's own.
#' @param breaks A whole number: roughly how many bars to draw.
#' @param row.names,optional As for [as.data.frame()].
#' @param ... For `plot()`, passed to [plot.default()]. Otherwise unused.
#' @return `print()` and `plot()` return `x` invisibly, and `summary()` returns it to be printed.
#'   `confint()` gives a matrix with a row for each term, `coef()` a vector, and the others a data
#'   frame.
#' @family bootstrap
#' @examples
#' result <- boot_interval(lm(mpg ~ wt + hp, mtcars), rng = 1)
#' confint(result, "wt", level = 0.9, interval = "bca")
#' plot(result, "wt")
#' @name boot_results
NULL

#' @rdname boot_results
#' @export
print.fairdraw_boot <- function(x, digits = getOption("digits"), ...) {
  parts <- if (identical(x$method, "Bootstrap of two groups")) split_name(x$data.name)
  print_result(x, digits, parts[[1L]], parts[-1L], body = function(result, digits) {
    kind <- switch(result$interval, expanded = "expanded percentile", bca = "BCa", result$interval)
    say("approximate ", 100 * result$conf.level, " percent confidence interval (", kind, "):")
    print(result$table, digits = max(1L, digits - 3L), row.names = FALSE)
    width <- result$table$conf.high - result$table$conf.low
    noise <- Filter(is.finite, result$mc.error / replace(width, is.infinite(width), NA))
    c(sprintf("%s resamples of %s", format_count(result$reps), counted(result$units, result$unit)),
      if (length(noise) > 0L) {
        sprintf("Monte Carlo standard error of each end: at most %s of the interval's width",
                format_percent(max(noise)))
      },
      result$notes, dropped_note(result, if (result$unit == "pair") "pair" else "row"))
  })
}

#' @rdname boot_results
#' @export
summary.fairdraw_boot <- function(object, ...) {
  object
}

#' @rdname boot_results
#' @export
confint.fairdraw_boot <- function(object, parm = NULL, level = object$conf.level,
                                  interval = object$interval, ...) {
  check_no_dots(...)
  rows <- boot_terms(upgrade_result(object), parm, "parm")
  interval_ends(object, check_level(level), choose_interval(interval))[rows, , drop = FALSE]
}

#' @rdname boot_results
#' @export
coef.fairdraw_boot <- function(object, ...) {
  stats::setNames(upgrade_result(object)$table$estimate, object$table$term)
}

#' @rdname boot_results
#' @export
plot.fairdraw_boot <- function(x, terms = NULL, breaks = 60, ...) {
  shown <- boot_terms(upgrade_result(x), terms, "terms")
  if (is.null(terms)) shown <- utils::head(shown, 9L)
  in_panels(shown, function(j, main = "Bootstrap distribution", xlab = x$table$term[[j]], ...) {
    values <- x$replicates[, j]
    ends <- c(x$table$conf.low[[j]], x$table$conf.high[[j]])
    replicates <- list(values = values, weights = rep(1 / x$reps, x$reps),
                       observed = x$table$estimate[[j]],
                       extreme = (values < ends[[1L]] | values > ends[[2L]]) %in% TRUE)
    verdict <- paste("interval", paste(format_each(ends, 6L), collapse = " to "))
    draw_null(replicates, verdict, breaks, main = main, xlab = xlab, ...)
  }, ...)
  invisible(x)
}

# The numbers of the terms that the user chose.
boot_terms <- function(x, chosen, argument) {
  terms <- x$table$term
  if (is.null(chosen)) return(seq_along(terms))
  found <- if (is.character(chosen)) match(chosen, terms) else if (is_numbers(chosen)) chosen
  if (length(found) == 0L || !all(found %in% seq_along(terms))) {
    abort_argument(argument, "names or numbers of terms", chosen,
                   sprintf("They are %s.", list_some(terms, most = 10L)))
  }
  found
}

#' Pass a bootstrap to the boot package
#'
#' Makes an object of class `"boot"`, on which [boot::boot.ci()] finds the same percentile, basic,
#' BCa and studentised intervals as [confint()][boot_results] does.
#'
#' `boot.ci()` keeps the influence values of only one term, and takes a second column to be the
#' variance of the first. So for a result with several terms, choose one with `term`. Without that,
#' all the terms are columns, and you can ask for `type = "perc"` or `"basic"` with any `index`.
#'
#' For BCa, `boot.ci()` counts a replicate that ties with the estimate as above it, where fairdraw
#' counts half. So half of those are lowered in their last digits. If their number is odd, the ends
#' can differ by the effect of half a replicate.
#'
#' The object has no data, and its resamples did not come from R's generator. Functions that draw
#' them again, such as `boot.array()` and `jack.after.boot()`, therefore cannot use it.
#'
#' @param x A result of [boot_interval()].
#' @param term A string or a whole number: the term to keep. `NULL` keeps all.
#' @return A list of class `"boot"`. For one term that has standard errors, the second column of its
#'   `t` holds their squares.
#' @family bootstrap
#' @examples
#' result <- boot_interval(rivers, rng = 1)
#' confint(result, interval = "bca")
#' if (requireNamespace("boot")) boot::boot.ci(as_boot(result), type = c("bca", "stud"))
#' @export
as_boot <- function(x, term = NULL) {
  if (missing(x)) abort_missing("x")
  if (!inherits(x, "fairdraw_boot")) abort_argument("x", "a result of `boot_interval()`", x)
  j <- boot_terms(upgrade_result(x), term, "term")
  estimate <- coef(x)[j]
  values <- unname(x$replicates[, j, drop = FALSE])
  influence <- NA_real_
  if (length(j) == 1L) {
    tie <- find_boot_ends(x, x$conf.level, "percentile")$tie[[j]]
    tied <- which(abs(values - estimate) <= tie)
    values[tied] <- estimate - tie * (seq_along(tied) %% 2L == 0L)
    # These have no skewness either, and boot.ci() can divide by them.
    influence <- if (isTRUE(all(x$influence[, j] == 0))) c(-1, 1) else x$influence[, j]
    estimate <- c(estimate, x$errors$observed[j]^2)
    values <- cbind(values, x$errors$replicates[, j]^2)
  }
  structure(list(t0 = estimate, t = values, R = x$reps, sim = "ordinary", stype = "i",
                 call = sys.call(), L = influence), class = "boot", boot_type = "boot")
}
