# The units of a design, and their strata. A unit is a row or, if there are clusters, a cluster.

# Returns the `count` of units, and two groupings, each of which may be NULL: the rows into
# `clusters`, and the units into `strata`. `rows` is how many rows there must be, if that is known.
design_units <- function(strata, cluster, rows = NULL) {
  if (!is.null(strata)) strata <- read_groups(strata, rows, "strata")
  if (!is.null(strata)) rows <- length(strata$number)
  if (is.null(cluster)) return(list(count = rows, strata = strata))
  clusters <- read_groups(cluster, rows, "cluster")
  if (!is.null(strata)) {
    of_cluster <- strata$number[clusters$first]
    stray <- match(TRUE, of_cluster[clusters$number] != strata$number)
    if (!is.na(stray)) abort_split_cluster(clusters, strata, stray)
    strata$number <- of_cluster
  }
  list(count = length(clusters$first), strata = strata, clusters = clusters)
}

stratum_counts <- function(units) {
  if (is.null(units$strata)) return(units$count)
  tabulate(units$strata$number, length(units$strata$first))
}

# Numbers the combinations of some columns in order of first appearance, since a sorted order would
# depend on the locale. Returns each row's `number`, each group's `first` row, and the `columns`.
read_groups <- function(columns, rows, argument) {
  columns <- label_columns(columns, argument)
  check_row_count(columns[[1L]], rows, argument)
  groupings <- lapply(columns, function(column) {
    groups <- number_column(column, argument)
    if (anyNA(groups$number)) abort_missing_label(which(is.na(groups$number)), argument)
    groups
  })
  groups <- Reduce(function(a, b) cpp_number_pairs(a$number, b$number), groupings)
  c(groups, list(columns = columns))
}

# The labels of some groups in words, as a list with a part from each column.
group_words <- function(groups, which = seq_along(groups$first)) {
  lapply(groups$columns, function(column) mark_utf8(label_words(column[groups$first[which]])))
}

join_words <- function(parts, separator = ":") {
  do.call(paste, c(unname(parts), sep = separator))
}

quote_groups <- function(groups, which) {
  dQuote(join_words(group_words(groups, which)), FALSE)
}

check_row_count <- function(column, rows, argument) {
  if (NROW(column) > .Machine$integer.max) {
    abort("limit", sprintf("`%s` has 2^31 values or more.", argument), "Work in parts.", argument)
  }
  if (is.null(rows) || NROW(column) == rows) return(invisible())
  abort(
    "argument",
    sprintf(
      "`%s` has a length of %s, where %s values are needed.",
      argument, format_count(NROW(column)), format_count(rows)
    ),
    "Give one value for each row.", argument
  )
}

abort_missing_label <- function(rows, argument) {
  abort(
    "argument",
    sprintf(
      "`%s` has missing values (NA), in %s %s.",
      argument, if (length(rows) == 1L) "row" else "rows", list_some(rows)
    ),
    sprintf(
      "Give those rows a %s, such as \"unknown\", or leave them out.",
      if (argument == "strata") "stratum" else "cluster"
    ),
    argument
  )
}

abort_split_cluster <- function(clusters, strata, row) {
  cluster <- clusters$number[[row]]
  both <- quote_groups(strata, strata$number[c(clusters$first[[cluster]], row)])
  abort(
    "argument",
    sprintf(
      "`cluster` %s has rows in two strata, %s and %s.",
      quote_groups(clusters, cluster), both[[1L]], both[[2L]]
    ),
    paste(
      "A cluster must lie in one stratum. If its label is only used again in another,",
      "add the strata's columns to `cluster`."
    ),
    "cluster"
  )
}
