#' A statistic that is computed for many replicates at once
#'
#' R takes some microseconds to call a function, which is often longer than the arithmetic takes.
#' `by_columns()` marks a function as one that takes matrices, with a column for each *replicate*:
#' one resample or rearrangement of the data. Give it as the `statistic` of [boot_interval()],
#' [perm_test()] or [perm_multi()]. The replicates are the same as for any other statistic.
#'
#' The function takes the same arguments as an ordinary one, but each vector is now a matrix. A
#' factor becomes a matrix of strings. For the rows of a data frame, the argument is a list with a
#' matrix for each variable.
#'
#' It must return one number for each column, which depends on that column alone. In
#' [boot_interval()] it may instead return a matrix with a named row for each term, as [rbind()]
#' makes.
#'
#' It is given up to 128 columns at a time. It is given one at a time, and so gains nothing, if
#' there are clusters or if it draws random numbers. Tables of counts and [perm_custom()] do not
#' take it.
#'
#' @param f A function of one or two matrices.
#' @return `f`, with the class `"fairdraw_by_columns"`.
#' @family bootstrap
#' @examples
#' geometric <- by_columns(function(x) exp(colMeans(log(x))))
#' boot_interval(rivers, statistic = geometric, rng = 1)
#'
#' # A function of one sample means its difference between two.
#' perm_test(len ~ supp, ToothGrowth, statistic = geometric, rng = 1)
#'
#' ratios <- by_columns(function(d) {
#'   rbind(power = colSums(d$hp) / colSums(d$wt), size = colSums(d$disp) / colSums(d$cyl))
#' })
#' boot_interval(mtcars, statistic = ratios, rng = 1)
#' @export
by_columns <- function(f) {
  check_function(f)
  if (is.primitive(f)) abort_argument("f", "a function of matrices, such as `colSums`", f)
  structure(f, class = c("fairdraw_by_columns", "function"))
}

is_by_columns <- function(f) {
  inherits(f, "fairdraw_by_columns")
}

refuse_by_columns <- function(f) {
  if (!is_by_columns(f)) return()
  abort("argument", "`statistic` is from `by_columns()`, and these data do not make columns.",
        "Give an ordinary function.", "statistic")
}

check_columns <- function(value, count) {
  given <- if (is.matrix(value)) dim(value)[[2L]] else length(value)
  if (given != count) {
    stop(sprintf("it was given %s by `by_columns()`, and returned values for %s",
                 counted(count, "column"), format_count(given)), call. = FALSE)
  }
}

# `alone` is the first replicate's value when it has no other columns beside it.
check_unmixed <- function(values, alone) {
  if (isTRUE(all.equal(values[seq_along(alone)], alone, tolerance = 1e-6))) return()
  abort("statistic",
        "`statistic` is from `by_columns()`, but one column's value depends on others.",
        "Use only functions that keep columns apart, such as `colMeans()` or `apply(x, 2, sd)`.",
        "statistic")
}

# The values of `x` at `rows`, as a matrix if those are one.
in_shape <- function(x, rows) {
  if (is.matrix(rows)) array(as.vector(x)[rows], dim(rows)) else x[rows]
}
