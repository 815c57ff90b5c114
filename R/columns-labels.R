# Reads strata, clusters and other labels: one vector, or several whose combinations count.
# Groups are a list of each row's `number`, each number's `first` row, and the labels' `columns`.

# Numbering by first appearance makes the draws independent of level order, and so of the locale.
number_distinct <- function(x) {
  if (is.factor(x)) x <- as.integer(x)
  distinct <- unique(x)
  match(x, distinct[!is.na(distinct)])
}

# A number from 1 for each row's label, or NA if any part of it is missing.
number_labels <- function(columns, argument) {
  read_groups(columns, argument)$number
}

# `rows` is how many rows there must be, if that is known.
read_groups <- function(labels, argument, rows = NULL) {
  columns <- if (is.data.frame(labels) || is.vector(labels, "list")) labels else list(labels)
  if (length(columns) == 0L) {
    abort_argument(argument, "a vector, or a data frame or list of vectors of one length", labels)
  }
  if (NROW(columns[[1L]]) > .Machine$integer.max) {
    abort("limit", sprintf("`%s` has 2^31 values or more.", argument), "Work in parts.", argument)
  }
  columns <- check_rows(as.list(columns), rows %||% NROW(columns[[1L]]), argument)
  groups <- Reduce(cross_groups, lapply(columns, group_column, argument))
  c(groups, list(columns = columns))
}

# For speed, R compares only one row for each way in which a value is stored.
group_column <- function(column, argument) {
  values <- read_stored(column, argument)
  if (is.factor(values)) values <- merge_levels(values)
  if (is.complex(values) || is.raw(values)) values <- number_distinct(as.vector(values))
  stored <- cpp_number_stored(values)
  renumber(stored, number_distinct(mark_utf8(.subset(values, stored$first))))
}

cross_groups <- function(a, b) {
  pairs <- cpp_number_pairs(a$number, b$number)
  is_complete <- !is.na(a$number[pairs$first]) & !is.na(b$number[pairs$first])
  renumber(pairs, replace(cumsum(is_complete), !is_complete, NA))
}

# Gives each group a new number, which merges it with an earlier one if shared, or drops it if NA.
renumber <- function(groups, numbers) {
  if (max(numbers, 0L, na.rm = TRUE) == length(numbers)) return(groups)
  is_kept <- !duplicated(numbers) & !is.na(numbers)
  list(number = numbers[groups$number], first = groups$first[is_kept])
}

# The units of a design that leaves no row out. A unit is a row or, if there are clusters, a
# cluster. Returns their `count`, and two groups, each of which may be NULL: of the rows into
# `clusters`, and of the units into `strata`.
design_units <- function(strata, cluster, rows = NULL) {
  if (!is.null(strata)) {
    strata <- read_complete_groups(design_columns(strata, NULL, "strata"), "strata", rows)
    rows <- length(strata$number)
  }
  if (is.null(cluster)) return(list(count = rows, strata = strata))
  clusters <- read_complete_groups(design_columns(cluster, NULL, "cluster"), "cluster", rows)
  check_nesting(clusters$number, strata$number, clusters, strata)
  if (!is.null(strata)) strata$number <- strata$number[clusters$first]
  list(count = length(clusters$first), strata = strata, clusters = clusters)
}

stratum_counts <- function(units) {
  if (is.null(units$strata)) return(units$count)
  tabulate(units$strata$number, length(units$strata$first))
}

read_complete_groups <- function(labels, argument, rows = NULL) {
  groups <- read_groups(labels, argument, rows)
  if (!anyNA(groups$number)) return(groups)
  absent <- which(is.na(groups$number))
  abort(
    "argument",
    sprintf(
      "`%s` has missing values (NA), in %s %s.",
      argument, if (length(absent) == 1L) "row" else "rows", list_some(absent)
    ),
    sprintf(
      "Give those rows a %s, such as \"unknown\", or leave them out.",
      if (argument == "strata") "stratum" else "cluster"
    ),
    argument
  )
}

# Returns `columns`, if each has one value for each of `rows`.
check_rows <- function(columns, rows, argument, remedy = NULL) {
  fits <- vapply(columns, function(column) NROW(column) == rows && NCOL(column) == 1L, NA)
  if (all(fits)) return(columns)
  misfit <- which.min(fits)
  name <- setdiff(names(columns)[misfit], c("", argument))
  if (NCOL(columns[[misfit]]) != 1L) {
    fault <- c(sprintf("`%s`, which is", name), "a matrix")
    remedy <- "Give its columns by name."
  } else {
    values <- counted(NROW(columns[[misfit]]), "value")
    fault <- c(sprintf("`%s`, with", name), values, "for", counted(rows, "row"))
    remedy <- remedy %||% "Give one for each. In a formula, wrap any arithmetic or `%in%` in `I()`."
  }
  problem <- sprintf("`%s` has %s.", argument, paste(fault, collapse = " "))
  abort("argument", problem, remedy, argument)
}

# `cluster` and `stratum` number the rows, or are NULL. Given their groups, the error names labels.
check_nesting <- function(cluster, stratum, clusters = cpp_number_stored(cluster), strata = NULL) {
  if (is.null(cluster) || is.null(stratum)) return(invisible())
  stray <- match(TRUE, stratum != stratum[clusters$first][clusters$number])
  if (is.na(stray)) return(invisible())
  problem <- if (is.null(strata)) {
    "`cluster` has a cluster with more than one stratum."
  } else {
    first <- clusters$first[[clusters$number[[stray]]]]
    sprintf(
      "`cluster` %s has rows in two strata, %s and %s.", quote_labels(clusters$columns, stray),
      quote_labels(strata$columns, first), quote_labels(strata$columns, stray)
    )
  }
  abort("argument", problem, "If names are reused, write `cluster = ~ stratum/name`.", "cluster")
}

label_words <- function(x) {
  if (inherits(x, "haven_labelled")) x <- haven::as_factor(x)
  as.character(x)
}

# The labels of some rows in words, with `joint` between the parts.
join_labels <- function(columns, rows = seq_along(columns[[1L]]), joint = ":") {
  parts <- lapply(columns, function(column) mark_utf8(label_words(column[rows])))
  do.call(paste, c(unname(parts), sep = joint))
}

quote_labels <- function(columns, rows) {
  vapply(join_labels(columns, rows), describe, "", USE.NAMES = FALSE)
}

list_labels <- function(columns, rows) {
  list_some(quote_labels(columns, utils::head(rows, 5L)), length(rows))
}
