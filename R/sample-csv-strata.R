# The strata of sample_csv() and their sizes: planned from the header, and checked at the end.

# Returns plan(), which C++ calls with the names in the header. That gives the `columns` that make
# the strata, or else a key for each record as `keys`; and the `sizes`.
csv_planner <- function(size, strata) {
  withCallingHandlers(strata, error = function(error) abort_unreadable("strata", error))
  if (is.null(strata)) size <- check_size_or_all(read_amounts(size, "size"))
  wanted <- if (is_string(strata)) strata
  if (inherits(strata, "formula")) wanted <- columns_in_formula(strata)
  function(written) {
    if (length(written) == 0L) {
      abort("csv", "`file` has no table in it.", "Check the file, and `skip`.", "file")
    }
    check_free_names(written, c(".row", ".prob"), "file", renaming_remedy)
    if (is.null(strata)) {
      return(list(columns = integer(), keys = NULL, sizes = unname(size), joints = label_joints))
    }
    is_names <- is.character(strata) && !anyDuplicated(strata) && any(as_utf8(strata) %in% written)
    if (is.null(wanted) && !is_names) {
      groups <- read_complete_groups(strata, "strata")
      columns <- integer()
      keys <- make.unique(as_utf8(join_labels(groups$columns, groups$first)))[groups$number]
    } else {
      columns <- find_strata_columns(as_utf8(wanted %||% strata), written)
      groups <- list(columns = columns)
      keys <- NULL
    }
    list(columns = columns, keys = keys, sizes = csv_sizes(size, groups), joints = label_joints)
  }
}

as_utf8 <- function(text) {
  enc2utf8(mark_utf8(as.character(text)))
}

# Records are sorted into strata as they are read, so nothing can be computed from their values.
columns_in_formula <- function(formula) {
  if (length(formula) != 2L) abort_argument("strata", "a formula with no left side", formula)
  variables <- term_variables(formula[[2L]], NULL, "strata")
  computed <- Find(Negate(is.name), variables)
  if (!is.null(computed)) {
    abort(
      "argument", sprintf("`strata` can only name columns, so not `%s`.", short_name(computed)),
      "Write it as in `~ region + year`, or give a vector with a value for each record.", "strata"
    )
  }
  vapply(variables, as.character, "")
}

renaming_remedy <- "Give other names as `header`, with `skip` to pass the file's own."

# The columns' numbers, with their names.
find_strata_columns <- function(wanted, written) {
  names <- csv_names(written)
  unknown <- setdiff(wanted, names)
  if (length(unknown) > 0L) {
    abort(
      "argument", sprintf("`strata` names `%s`, which is no column of `file`.", unknown[[1L]]),
      sprintf("Its columns are %s.", list_some(paste0("`", names, "`"), most = 20L)), "strata"
    )
  }
  repeated <- intersect(wanted, written[duplicated(written)])
  if (length(repeated) > 0L) {
    problem <- sprintf("`strata` names `%s`, but `file` has several such columns.", repeated[[1L]])
    abort("argument", problem, renaming_remedy, "strata")
  }
  stats::setNames(match(wanted, names), wanted)
}

# One number, or numbers named by their strata.
csv_sizes <- function(size, groups) {
  is_valid <- function(x) x == Inf | (is_nearly_whole(x) & x <= max_count)
  given <- read_keyed_values(size, groups, "size", "whole numbers", is_valid)
  sizes <- round(given$values)
  if (is.null(given$keys) && length(sizes) == 1L) return(sizes)
  as_written <- function(key) if (is.vector(key, "double")) sprintf("%.15g", key) else key
  labels <- as_utf8(join_labels(lapply(given$keys, as_written)))
  if (length(labels) == 0L || !all(nzchar(labels)) || anyDuplicated(labels) > 0L) {
    abort(
      "argument", "`size` has several values, but does not name a different stratum with each.",
      "Name them, as in `c(north = 10, south = 25)`.", "size"
    )
  }
  stats::setNames(sizes, labels)
}

check_csv_strata <- function(read, settings) {
  plan <- read$plan
  strata <- read$strata
  records <- read$file$records[["count"]]
  if (!is.null(plan$keys) && length(plan$keys) != records) {
    abort(
      "argument",
      sprintf(
        "`strata` has %s, but `file` has %s.",
        counted(length(plan$keys), "value"), counted(records, "record")
      ),
      "Give a value for each record, or name columns as in `~ region + year`.", "strata"
    )
  }
  for (i in seq_along(plan$columns)) {
    check_stratum_values(strata$values[[i]], strata$line, names(plan$columns)[[i]], settings$na)
  }
  groups <- list(columns = strata$values, first = seq_along(strata$count))
  if (!is.null(names(plan$sizes))) check_size_names(plan$sizes, groups)

  # With no records there are no strata, so none would be too small.
  if (records == 0) strata <- list(size = max(0, plan$sizes[plan$sizes < Inf]), count = 0)
  short <- which(strata$count < strata$size & strata$size < max_count)
  if (length(short) == 0L) return(invisible())
  if (length(strata$values) == 0L) groups <- NULL
  abort_short_strata(short, strata$size, strata$count, groups, "size", "records", "file")
}

check_stratum_values <- function(values, lines, column, na) {
  first <- match(TRUE, values %in% c("", na))
  if (is.na(first)) return(invisible())
  abort(
    "argument",
    sprintf("`strata` is missing on line %.0f of `file`: it has no `%s`.", lines[[first]], column),
    if (nzchar(values[[first]])) {
      sprintf("Fill it in, or if %s is a stratum, give `na = NULL`.", excerpt(values[[first]]))
    } else {
      "Fill it in, or if the table ends before this line, give `nrows`."
    },
    "strata"
  )
}

# C++ had to size each stratum on meeting it, and took the first of its spellings that is a name.
check_size_names <- function(sizes, strata) {
  spellings <- lapply(label_joints, join_labels, columns = strata$columns, rows = strata$first)
  takes_second <- !spellings[[1L]] %in% names(sizes) & spellings[[2L]] %in% names(sizes)
  labels <- ifelse(takes_second, spellings[[2L]], spellings[[1L]])
  stratum <- match(names(sizes), check_distinct_labels(labels, "size"))
  table <- list(keys = list(names(sizes)), values = sizes)
  check_matches(stratum, table, strata, "size", "records")
}
