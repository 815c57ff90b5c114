#' Print, plot or tabulate tests of a model
#'
#' `print()` shows a table of the terms, and then says for each what was rearranged, and how well
#' its test keeps its level. `as.data.frame()` and `broom::tidy()` give the whole
#' table, and `broom::glance()` gives one row about the model. `coef()` gives the estimates of
#' [perm_lm()]. `confint()` gives their intervals, and finds them from the result's own replicates
#' if it has none at that level.
#'
#' `plot()` draws each term's null distribution, with the part that is at least as extreme as the
#' data shaded. For many outcomes it draws their raw and adjusted P-values instead. Unless the test
#' kept its null values, the first 20,000 replicates are drawn again (2,000 for distances). None of
#' these functions moves your generator.
#'
#' @param x,object A result of [perm_lm()] or [perm_distances()], or of [perm_mantel()],
#'   which has no estimates to give intervals for.
#' @param n A whole number, or `Inf`: for many outcomes, the most to show for each term.
#' @param digits A whole number: the significant digits to print.
#' @param terms,parm Strings: the terms to show. By default `plot()` shows the first nine that were
#'   tested, and `confint()` all that have a coefficient.
#' @param breaks A whole number: roughly how many bars to draw.
#' @param level A number between 0 and 1: the confidence level. The default is the test's own.
#' @param row.names,optional As for [as.data.frame()].
#' @param ... For `plot()`, passed to [plot.default()]. Otherwise unused.
#' @return `print()` and `plot()` return `x` invisibly, and `summary()` returns it to be printed.
#'   `coef()` gives a vector, `confint()` a matrix, and the others a data frame.
#' @family permutation tests
#' @examples
#' result <- perm_lm(mpg ~ wt + factor(cyl), mtcars, reps = 9999, rng = 1)
#' print(result)
#' as.data.frame(result)
#' confint(result, level = 0.9)
#' plot(result)
#' @name perm_model_results
NULL

# A result as a list of columns, with a row for each test. They have the names that broom uses.
result_columns <- function(x) {
  if (!is.null(x[["table"]])) return(x$table)
  estimates <- as.list(unname(x$estimate))
  names(estimates) <- sprintf("estimate%s",
                              if (length(estimates) == 1L) "" else seq_along(estimates))
  decision <- decision_of(x)
  columns <- c(estimates, list(
    statistic = unname(x$statistic), p.value = if (is.null(decision)) x$p.value else NA_real_,
    conf.low = x$conf.int[[1L]], conf.high = x$conf.int[[2L]], method = x$method,
    alternative = x$alternative, decision = decision
  ))
  list2DF(Filter(length, columns))
}

# broom loads tibble, and its methods give tibbles.
as_tidy <- function(frame) {
  if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(frame) else frame
}

#' @rdname print.fairdraw_test
#' @export
as.data.frame.fairdraw_test <- function(x, row.names = NULL, optional = FALSE, ...) {
  table <- result_columns(upgrade_result(x))
  if (inherits(x, "fairdraw_mantel")) table$estimate <- NULL # it is the statistic
  if (inherits(x, "htest")) table[c("exact", "reps")] <- x[c("exact", "reps")]
  as.data.frame(table, row.names = row.names, optional = optional, ...)
}

#' @rdname print.fairdraw_multi
#' @export
as.data.frame.fairdraw_multi <- as.data.frame.fairdraw_test

#' @rdname perm_model_results
#' @export
as.data.frame.fairdraw_model <- as.data.frame.fairdraw_test

#' @rdname perm_model_results
#' @export
as.data.frame.fairdraw_mantel <- as.data.frame.fairdraw_test

#' @rdname boot_results
#' @export
as.data.frame.fairdraw_boot <- as.data.frame.fairdraw_test

#' @rawNamespace S3method(generics::tidy, fairdraw_boot, tidy_result)
#' @rawNamespace S3method(generics::tidy, fairdraw_test, tidy_result)
#' @rawNamespace S3method(generics::tidy, fairdraw_multi, tidy_result)
#' @rawNamespace S3method(generics::tidy, fairdraw_mantel, tidy_result)
#' @rawNamespace S3method(generics::tidy, fairdraw_model, tidy_result)
tidy_result <- function(x, conf.int = FALSE, conf.level = confidence_of(x), ...) {
  result <- upgrade_result(x)
  table <- result_columns(result)
  if (check_flag(conf.int) || (!missing(conf.level) && !is.null(table$conf.low))) {
    level <- check_level(conf.level)
    ends <- tryCatch(interval_ends(result, level), fairdraw_error_argument = no_value)
    table[c("conf.low", "conf.high")] <- split_columns(unname(ends %||% matrix(NA_real_, 1L, 2L)))
  }
  as_tidy(table)
}

#' @rawNamespace S3method(generics::glance, fairdraw_boot, glance_result)
#' @rawNamespace S3method(generics::glance, fairdraw_test, glance_result)
#' @rawNamespace S3method(generics::glance, fairdraw_multi, glance_result)
#' @rawNamespace S3method(generics::glance, fairdraw_mantel, glance_result)
#' @rawNamespace S3method(generics::glance, fairdraw_model, glance_result)
glance_result <- function(x, ...) {
  result <- upgrade_result(x)
  whole <- if (inherits(x, "htest")) result_columns(result) else result[c("p.value", "method")]
  columns <- c(whole, list(nobs = result[["n"]]), result[c("dropped", "exact", "reps")])
  as_tidy(list2DF(Filter(length, columns)))
}

#' @rdname perm_model_results
#' @export
summary.fairdraw_model <- function(object, ...) {
  object
}

#' @rdname perm_model_results
#' @importFrom stats coef
#' @export
coef.fairdraw_lm <- function(object, ...) {
  table <- upgrade_result(object)$table
  stats::setNames(table$estimate, coefficient_names(table))[!is.na(table$coefficient)]
}

coefficient_names <- function(table) {
  if (is.null(table$outcome)) return(table$coefficient)
  paste(table$outcome, table$coefficient, sep = ":")
}
