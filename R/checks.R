# Argument checks. Each returns its value, or signals an error that names the argument.

# Doubles hold every whole number up to here.
max_count <- 2^53

# The bit64 package keeps integers in the bytes of doubles, and units do not compare with numbers.
is_numbers <- function(x) {
  is.numeric(x) && !(is.object(x) && inherits(x, c("integer64", "units")))
}

is_number <- function(x) {
  length(x) == 1L && is_numbers(x) && !is.na(x)
}

is_count <- function(x) {
  is_number(x) && x >= 0 && x == floor(x)
}

is_string <- function(x) {
  is.character(x) && length(x) == 1L && !is.na(x)
}

is_among <- function(x, names) {
  !is.null(x) && is_string(x) && x %in% names
}

has_infinite <- function(x) {
  !is.finite(sum(x, na.rm = TRUE)) && any(is.infinite(x))
}

no_value <- function(...) {
  NULL
}

check_count <- function(x, min = 0, max = max_count, argument = deparse(substitute(x))) {
  if (missing(x)) abort_missing(argument)
  if (!is_number(x) || x < min || x > max || x != floor(x)) {
    largest <- if (max == max_count) "2^53" else format_count(max)
    abort_argument(argument, sprintf("a whole number from %s to %s", format_count(min), largest), x)
  }
  invisible(as.double(x))
}

check_number <- function(x, min = -Inf, max = Inf, argument = deparse(substitute(x))) {
  if (missing(x)) abort_missing(argument)
  if (!is_number(x) || !is.finite(x) || x < min || x > max) {
    range <- if (is.finite(min) || is.finite(max)) sprintf(" from %s to %s", min, max)
    abort_argument(argument, paste0("one finite number", range), x)
  }
  invisible(as.double(x))
}

# One number or more, each finite and such that `holds`.
check_numbers <- function(x, expected, holds, argument = deparse(substitute(x))) {
  if (!is_numbers(x)) abort_argument(argument, "a numeric vector", x)
  if (length(x) == 0L) abort_argument(argument, "at least one number", x)
  good <- is.finite(x) & holds
  if (!all(good)) abort_argument(argument, expected, x[[which.min(good)]])
}

check_level <- function(x, argument = deparse(substitute(x))) {
  if (!is_number(x) || x <= 0 || x >= 1) abort_argument(argument, "a number between 0 and 1", x)
  as.double(x)
}

check_function <- function(x, argument = deparse(substitute(x))) {
  if (missing(x)) abort_missing(argument)
  if (!is.function(x)) abort_argument(argument, "a function", x)
}

check_flag <- function(x, argument = deparse(substitute(x))) {
  if (!is.logical(x) || length(x) != 1L || is.na(x)) abort_argument(argument, "TRUE or FALSE", x)
  invisible(x[[1L]])
}

# Like match.arg(): `choices` itself means the first choice, and a unique prefix will do.
check_choice <- function(x, choices, argument = deparse(substitute(x))) {
  if (identical(x, choices)) return(choices[[1L]])
  found <- if (is_string(x)) pmatch(x, choices) else NA
  if (is.na(found)) abort_argument(argument, paste("one of", toString(dQuote(choices, FALSE))), x)
  choices[[found]]
}

# Why there is no argument of a name that other packages, or our other functions, have.
reasons_by_guess <- c(
  stats::setNames(rep("The number of replicates is `reps`.", 7L),
                  c("permutations", "nperm", "np", "B", "nresample", "R", "times")),
  type = "In `boot_interval()`, the kind of interval is chosen by `interval`.",
  seed = "Give a seed as `rng`.",
  method = "What is computed from the data is chosen by `statistic`.",
  weights = paste("Rows with unequal weights cannot change places, so leave the weights out.",
                  "`perm_lm()`, and `statistic = \"t\"`, allow for unequal variances."),
  conf.int = "This test has no estimate that an interval could be found for.",
  sequential = "Only `perm_test()` and `perm_custom()` can stop early.",
  var.equal = "To allow for unequal variances, use `statistic = \"t\"`, or `perm_lm()`.",
  data = "Columns of `data` can be used only with a formula."
)

check_no_dots <- function(...) {
  if (...length() == 0L) return(invisible())
  names <- names(substitute(list(...)))[-1L]
  named <- names[nzchar(names)]
  abort(
    "argument",
    if (length(named) > 0L) {
      sprintf("There is no argument %s here.", toString(paste0("`", named, "`")))
    } else {
      "`...` has a value that matches no argument."
    },
    c(stats::na.omit(reasons_by_guess[named]), "Check the spelling against the help page.")[[1L]],
    if (length(named) > 0L) named[[1L]] else "..."
  )
}

abort_missing <- function(argument) {
  abort("argument", sprintf("`%s` is missing.", argument), "Give it a value.", argument)
}
