# The one reader of users' columns. A classed vector is read through its own methods, and a class
# that is not listed here is refused, because its storage may not be its value.

# These classes change how a vector prints or is indexed, but not what its elements are.
transparent_classes <- c(
  "AsIs", "labelled", "noquote", "glue", "ts", "mts", "table", "xtabs", "by", "array", "matrix",
  "numeric", "double", "integer", "logical", "character"
)

# The packages whose methods a class needs. Data read from a file can arrive before them.
class_owners <- c(integer64 = "bit64", haven_labelled = "haven", units = "units")

load_methods <- function(x, argument) {
  for (package in class_owners[intersect(oldClass(x), names(class_owners))]) {
    if (!requireNamespace(package, quietly = TRUE)) {
      abort("argument", sprintf("`%s` cannot be read without the %s package.", argument, package),
            "Install it.", argument)
    }
  }
}

# `x` as a factor, or as a bare vector or matrix. Its attribute `unit` says what the numbers count,
# and `labels` names some of its values.
read_column <- function(x, argument) {
  merge_encodings(read_stored(x, argument))
}

# The same, but one text may still be in several encodings.
read_stored <- function(x, argument) {
  if (length(dim(x)) == 1L) dim(x) <- NULL
  if (!is.object(x)) {
    if (is.null(x) || !is.atomic(x)) abort_argument(argument, "a vector", x)
    attr(x, "unit") <- attr(x, "labels") <- NULL
    return(x)
  }
  load_methods(x, argument)
  read <- if (!isS4(x)) Find(function(class) inherits(x, class), names(column_readers))
  if (!is.null(read)) return(column_readers[[read]](x, argument))
  if (!is.atomic(x) || !all(class(x) %in% transparent_classes)) {
    abort(
      "argument",
      sprintf("`%s` has the class <%s>, which fairdraw cannot read.", argument, class(x)[[1L]]),
      "Convert it first, with `as.numeric()` or `factor()`, and check the result.", argument
    )
  }
  bare(x)
}

bare <- function(values, like = values, ...) {
  force(like)
  attributes(values) <- if (is.array(like)) list(dim = dim(like), dimnames = dimnames(like))
  structure(values, ...)
}

column_readers <- list(
  factor = function(x, argument) x,
  haven_labelled = function(x, argument) {
    bare(replace(unclass(x), is.na(x), NA), labels = attr(x, "labels", exact = TRUE))
  },
  integer64 = function(x, argument) {
    if (any(abs(x) > max_count, na.rm = TRUE)) {
      return(bare(as.character(x), x, unit = "too large"))
    }
    bare(suppressWarnings(as.double(x)), x) # bit64 warns of 2^53 itself, which is exact
  },
  difftime = function(x, argument) bare(as.double(x), x, unit = units(x)),
  yearmon = function(x, argument) bare(as.double(x), x, unit = "years"),
  yearqtr = function(x, argument) bare(as.double(x), x, unit = "years"),
  ITime = function(x, argument) bare(as.double(unclass(x)), x, unit = "secs"),
  hardhat_case_weights = function(x, argument) bare(as.double(unclass(x)), x),
  Date = function(x, argument) bare(as.double(x), x, unit = "dates"),
  POSIXt = function(x, argument) bare(as.double(as.POSIXct(x)), x, unit = "date-times"),
  units = function(x, argument) bare(as.double(x), x, unit = format(units(x)))
)

unit_of <- function(column) {
  attr(column, "unit", exact = TRUE)
}

# Measurements, as doubles in the column's own unit. A matrix stays one.
read_numbers <- function(x, argument) {
  as_numbers(read_column(x, argument), argument, x)
}

as_numbers <- function(column, argument, given = column) {
  if (identical(unit_of(column), "too large")) {
    abort("argument", sprintf("`%s` has integers beyond 2^53, which would be rounded.", argument),
          "Subtract a constant first, or if they are identifiers, use `as.character()`.", argument)
  }
  if (!is.numeric(column) && !is.logical(column)) abort_argument(argument, "numeric", given)
  if (is.matrix(column) && is.double(column) && is.null(unit_of(column))) return(column)
  bare(as.double(column), column)
}

seconds_in <- c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)

# Converts numbers between `units`, from the first to the second. `arguments` have those units.
convert_unit <- function(numbers, units, arguments) {
  if (units[[1L]] == units[[2L]]) return(numbers)
  if (!all(units %in% names(seconds_in))) {
    units[!nzchar(units)] <- "no unit"
    abort(
      "argument",
      sprintf("`%s` (%s) and `%s` (%s) are not on one scale.", arguments[[1L]], units[[1L]],
              arguments[[2L]], units[[2L]]),
      "Give both the same class, and the same unit or levels.", arguments[[1L]]
    )
  }
  numbers * seconds_in[[units[[1L]]]] / seconds_in[[units[[2L]]]]
}

`%||%` <- function(x, otherwise) {
  if (is.null(x)) otherwise else x
}
