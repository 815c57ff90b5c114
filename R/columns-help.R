#' How columns are read
#'
#' Tests and samplers read a classed column through its own methods, never by how it is stored. A
#' class that is not listed here is refused, with an error that names the column.
#'
#' | column | as a measurement | as groups, strata or clusters |
#' |---|---|---|
#' | numbers, logical values, one-dimensional arrays, time series | as they are | by value |
#' | strings and factors | as categories, in [perm_test()] | by value; unused levels are ignored |
#' | ordered factors | as categories, or for rank statistics by their order | by value |
#' | labelled data from haven | their values, with declared missing codes as `NA` | the same |
#' | `integer64` | their values, up to 2^53 | by value, of any size |
#' | `difftime` | in the unit of the first sample | by value |
#' | dates; date-times | in days; in seconds | by value |
#' | `yearmon`, `yearqtr`; `ITime` | in years; in seconds | by value |
#' | case weights from hardhat | their values | by value |
#' | `units` | in their own unit | by value |
#'
#' Two samples must be on one scale. Differences of time are converted, and any other mixture is an
#' error: dates with date-times, a unit with none, or ordered factors with different levels.
#'
#' A predictor holds groups if it is a factor, a string or a logical value, or if it has just two
#' values. Other numbers are measurements. Labelled numbers could be either, so say which, with
#' `haven::as_factor()` or by naming a statistic.
#'
#' `cbind()` and `Pair()` strip their arguments' classes. In a formula that does no harm, because
#' each argument is read on its own. Elsewhere, give a data frame instead.
#'
#' # Where variables are found
#'
#' In every test, `subset`, `strata` and `cluster` look for a variable first in `data`, then where
#' you wrote the call, and last where the formula was made.
#'
#' # Labels
#'
#' Inputs are matched by position. If two of them name their units, the names are checked, and
#' another order is an error. That goes for named vectors, row names, the labels of distances, and
#' columns taken from a data frame with `$`. Names that are in one order but shifted, as for a lag,
#' get a warning. To match by position in any case, remove the names. The row numbers that a data
#' frame keeps when it is sorted are not names, except beside distances.
#'
#' # Missing values
#'
#' Incomplete rows are dropped and counted. Before that, any `na.action` is given the rows as a data
#' frame, and the test goes on with what it returns. So it can stop the test, drop rows or fill in
#' values. A single outcome is called `y` there, and a single predictor `predictor`; several have
#' their own names. There may also be `partner`, `status`, `offset`, `stratum` and `cluster`. For
#' distances, `y` only identifies the units, and cannot be filled in.
#'
#' @name fairdraw_columns
#' @examples
#' hours <- as.difftime(c(1, 2, 2.5, 4, 6, 7), units = "hours")
#' minutes <- as.difftime(c(50, 100, 140, 200, 330, 400), units = "mins")
#' perm_test(hours, minutes, paired = TRUE)
NULL
