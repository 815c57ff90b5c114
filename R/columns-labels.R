# Reads strata, clusters and other labels: one vector, or several whose combinations count.

# Numbering by first appearance makes the draws independent of level order, and so of the locale.
number_distinct <- function(x) {
  if (is.factor(x)) x <- as.integer(x)
  distinct <- unique(x)
  match(x, distinct[!is.na(distinct)])
}

label_columns <- function(x, argument) {
  columns <- if (is.data.frame(x) || is.vector(x, "list")) as.list(x) else list(x)
  if (length(unique(vapply(columns, NROW, 0))) != 1L || any(vapply(columns, NCOL, 0) != 1L)) {
    abort_argument(argument, "a vector, or a data frame or list of vectors of one length", x)
  }
  columns
}

# Each row's `number`, which is NA if its label is missing, and each number's `first` row. For
# speed, R compares only one row for each way in which a value is stored.
number_column <- function(column, argument) {
  values <- read_stored(column, argument)
  if (is.factor(values)) values <- merge_levels(values)
  if (is.complex(values) || is.raw(values)) values <- number_distinct(as.vector(values))
  stored <- cpp_number_stored(values)
  merged <- number_distinct(mark_utf8(.subset(values, stored$first)))
  if (max(merged, 0L, na.rm = TRUE) == length(merged)) return(stored)
  list(number = merged[stored$number], first = stored$first[!duplicated(merged) & !is.na(merged)])
}

# A number from 1 for each row's label, or NA if any part of it is missing.
number_labels <- function(x, argument) {
  numbers <- lapply(label_columns(x, argument), function(x) number_column(x, argument)$number)
  cross <- function(a, b) {
    size <- as.double(max(a, 0L, na.rm = TRUE))
    fits <- size * length(b) < max_count
    number_distinct(if (fits) a + (b - 1) * size else complex(real = a, imaginary = b))
  }
  Reduce(cross, numbers)
}

# The same numbers as a factor, whose levels are the labels in words, with ":" between the parts.
read_labels <- function(x, argument) {
  numbers <- number_labels(x, argument)
  first <- match(seq_len(max(numbers, 0L, na.rm = TRUE)), numbers)
  words <- lapply(label_columns(x, argument), function(column) label_words(column[first]))
  levels <- make.unique(do.call(paste, c(unname(words), sep = ":")))
  structure(numbers, levels = levels, class = "factor")
}

label_words <- function(x) {
  if (inherits(x, "haven_labelled")) x <- haven::as_factor(x)
  as.character(x)
}
