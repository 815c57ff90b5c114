#' How columns are read
#'
#' Tests and samplers read a classed column through its own methods, never by how it is stored. A
#' class that is not listed here is refused, with an error that names the column.
#'
#' As a measurement, each class is read as follows.
#'
#' * Numbers, logical values, one-dimensional arrays and time series are read as they are.
#' * Strings and factors are categories, in [perm_test()]. So are ordered factors, except that rank
#'   statistics use their order.
#' * Labelled data from haven give their values, with declared missing codes as `NA`.
#' * `integer64` columns give their values, up to 2^53. Case weights from hardhat give theirs.
#' * A `difftime` is in the unit of the first sample, and a `units` column is in its own unit.
#' * Dates are in days, date-times and `ITime` in seconds, and `yearmon` and `yearqtr` in years.
#'
#' As groups, strata or clusters, all these classes are compared by value, and an `integer64` may be
#' of any size. Unused levels of a factor are ignored, and haven's missing codes are again `NA`.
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
#' # The order of groups
#'
#' A factor's groups are in the order of its levels. Groups given as text are sorted as your locale
#' sorts them, or by character code when the data make a table of categories. Give a factor to fix
#' the order yourself.
#'
#' # Strata and clusters
#'
#' *Strata* are blocks that rows never leave. In [perm_test()], write them as `y ~ group | stratum`,
#' as `y ~ group + strata(stratum)`, or in the argument `strata`. *Clusters* are sets of rows that
#' move together, and are named by `cluster`.
#'
#' Both read operators as formulas do. So `a + b`, `a:b`, `a/b` and `b %in% a` all mean the
#' combinations of `a` and `b`. There is no two-way clustering, so `cluster = a + b` warns if the
#' two are crossed.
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
