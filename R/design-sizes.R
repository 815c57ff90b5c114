# Reads counts and shares, matches them to strata by name, and checks that the strata can give them.

# A name joins the parts of a stratum's label with ":", or with "." as split() and interaction() do.
label_joints <- c(":", ".")

# A database gives its counts as integer64.
read_count <- function(x, max = max_count, argument = deparse(substitute(x))) {
  if (missing(x)) abort_missing(argument)
  check_count(read_amounts(x, argument), max = max, argument = argument)
}

# The values of a classed vector of counts or shares, with their names.
read_amounts <- function(x, argument) {
  if (!is.object(x) || !is.atomic(x) || is.factor(x)) return(x)
  column <- read_column(x, argument)
  if (!is.numeric(column) || !is.null(unit_of(column))) return(x)
  stats::setNames(as.double(column), names(x))
}

# One number for each stratum, from `size` or `prop` in any form that ?sample_rows lists.
match_to_strata <- function(given, strata, argument, expected, is_valid) {
  table <- read_keyed_values(given, strata, argument, expected, is_valid)
  if (is.null(strata) || is.null(table$keys)) {
    if (length(table$values) > 1L) abort_unmatched_values(strata, argument)
    return(rep(table$values, if (is.null(strata)) 1L else length(strata$first)))
  }
  stratum <- find_strata(table$keys, strata, argument)
  check_matches(stratum, table, strata, argument, "rows in `data`")
  table$values[match(seq_along(strata$first), stratum)]
}

# The `values`, and as `keys` either their names or a column of labels for each column of strata.
read_keyed_values <- function(given, strata, argument, expected, is_valid) {
  table <- split_keys(given, strata, argument)
  values <- read_amounts(table$values, argument)
  if (!is.numeric(values) || is.object(values) || length(values) == 0L) {
    abort_argument(argument, expected, table$values)
  }
  values <- as.double(values)
  good <- !is.na(values) & is_valid(values)
  if (!all(good)) abort_argument(argument, expected, values[[which.min(good)]])
  list(keys = table$keys, values = values)
}

split_keys <- function(given, strata, argument) {
  if (is.array(given) && length(dim(given)) > 1L && !is.null(dimnames(given))) {
    keys <- expand.grid(dimnames(given), stringsAsFactors = FALSE)
    return(list(keys = order_keys(as.list(keys), strata, argument), values = c(given)))
  }
  if (is.data.frame(given) && !is.null(strata)) {
    columns <- as.list(given)
    others <- which(!names(columns) %in% names(strata$columns))
    value <- if (length(others) == 1L) others else length(columns)
    return(list(keys = order_keys(columns[-value], strata, argument), values = columns[[value]]))
  }
  if (is.vector(given, "list") && all(lengths(given) == 1L)) {
    values <- lapply(given, function(value) unname(read_amounts(value, argument)))
    if (all(vapply(values, is.vector, NA, "numeric"))) given <- unlist(values)
  }
  list(keys = if (!is.null(names(given))) list(names(given)), values = given)
}

# Columns are matched by name or, if no name is shared, by position.
order_keys <- function(keys, strata, argument) {
  if (is.null(strata)) return(keys)
  wanted <- names(strata$columns)
  shared <- sum(wanted %in% names(keys))
  if (length(keys) != length(strata$columns) || !shared %in% c(0L, length(keys))) {
    abort(
      "argument", sprintf("`%s` is not laid out by the columns of `strata`.", argument),
      "Give a data frame with those columns and one more, or a table by those columns.", argument
    )
  }
  if (shared > 0L) keys[wanted] else keys
}

# The stratum that each key names, or NA.
find_strata <- function(keys, strata, argument) {
  if (length(keys) < length(strata$columns)) return(find_joined(keys[[1L]], strata, argument))
  parts <- Map(keys, strata$columns, f = function(key, column) {
    labels <- column[strata$first]
    list(key = find_label(key, labels, argument), stratum = number_labels(labels, "strata"))
  })
  match(join_labels(lapply(parts, `[[`, "key")), join_labels(lapply(parts, `[[`, "stratum")))
}

# A key is a label in words, or its value: the code of a labelled value, or "100000" for 1e+05.
find_label <- function(keys, labels, argument) {
  load_methods(keys, argument)
  words <- mark_utf8(label_words(keys))
  found <- match(words, mark_utf8(label_words(labels)))
  values <- read_column(labels, "strata")
  if (is.character(values)) found[is.na(found)] <- match(words[is.na(found)], mark_utf8(values))
  if (is.numeric(values)) {
    numbers <- if (is.vector(keys, "numeric")) keys else suppressWarnings(as.numeric(words))
    # Words keep only 15 digits, so for plain numbers the value comes first.
    by_value <- match(numbers, values)
    preferred <- if (is.object(labels)) is.na(found) else !is.na(by_value)
    if (inherits(labels, "haven_labelled") && !inherits(keys, "haven_labelled")) {
      check_label_or_code(words[which(found != by_value)], argument)
    }
    found[preferred] <- by_value[preferred]
  }
  number_labels(labels, "strata")[found]
}

check_label_or_code <- function(doubtful, argument) {
  if (length(doubtful) == 0L) return(invisible())
  abort(
    "argument",
    sprintf("`%s` has \"%s\", the label of one stratum and the code of another.", argument,
            doubtful[[1L]]),
    "Convert the strata with `haven::as_factor()` or `haven::zap_labels()`.", argument
  )
}

find_joined <- function(names, strata, argument) {
  spellings <- lapply(label_joints, join_labels, columns = strata$columns, rows = strata$first)
  names <- mark_utf8(names)
  fits <- vapply(spellings, function(labels) sum(labels %in% names), 0L)
  match(names, check_distinct_labels(spellings[[which.max(fits)]], argument))
}

check_distinct_labels <- function(labels, argument) {
  twin <- anyDuplicated(labels)
  if (twin == 0L) return(labels)
  abort(
    "argument",
    sprintf("`%s` cannot tell apart two strata called %s.", argument, describe(labels[[twin]])),
    "Relabel one. Or give `sample_rows()` a data frame with the columns of `strata` and one more.",
    argument
  )
}

# `stratum` is the one that each key of `table` names, and `items` is what strata hold, in words.
check_matches <- function(stratum, table, strata, argument, items, remedy = naming_remedy) {
  complain <- function(problem, columns, rows) {
    if (length(rows) > 0L) sprintf("`%s` %s: %s.", argument, problem, list_labels(columns, rows))
  }
  # Tables list empty strata too, and nothing is wanted from those.
  unknown <- which(is.na(stratum) & table$values > 0)
  repeated <- which(duplicated(stratum, incomparables = NA))
  unsized <- setdiff(seq_along(strata$first), stratum)
  problems <- c(
    complain(paste("names strata that have no", items), table$keys, unknown),
    complain("names strata more than once", table$keys, repeated),
    complain("has no value for these strata", strata$columns, strata$first[unsized])
  )
  if (is.null(problems)) return(invisible())
  abort("argument", problems, remedy, argument)
}

naming_remedy <-
  "Name each stratum once, with 0 to leave it out. Or give one number, with no name, for all."

abort_unmatched_values <- function(strata, argument) {
  if (is.null(strata)) {
    abort("argument", sprintf("`%s` has several values, but there are no strata.", argument),
          "Give one number, or give `strata`.", argument)
  }
  abort("argument", sprintf("`%s` has several values, but no names.", argument),
        sprintf("Name them by the strata: %s.", list_labels(strata$columns, strata$first)),
        argument)
}

# 7% of 100 is 7, though in floating point it is just more.
round_up <- function(x) {
  ceiling(x - x * 2^-48)
}

is_nearly_whole <- function(x) {
  x >= 0 & round_up(x) <= x * (1 + 2^-48)
}

# The strata numbered `short` have too few `items`. Without strata, the argument `source` has.
abort_short_strata <- function(short, wanted, available, strata, argument, items, source) {
  shown <- utils::head(short, 5L)
  if (is.null(strata)) {
    places <- sprintf("`%s`", source)
    remedy <- "Draw fewer, or use `size = Inf` to take them all."
  } else {
    places <- paste("stratum", quote_labels(strata$columns, strata$first[shown]))
    remedy <-
      "Merge small strata, or give sizes by name, such as `size = pmin(table(stratum), 10)`."
  }
  shortfalls <- sprintf(
    "%s has %s, where %s are wanted", places, format_count(available[shown]),
    format_count(wanted[shown])
  )
  problem <- sprintf(
    "`%s` asks for more %s than there are: %s.", argument, items,
    list_some(shortfalls, length(short))
  )
  abort("argument", problem, remedy, argument)
}

# How many units sample_rows() draws from each stratum.
stratum_sizes <- function(size, prop, units, counts, weights, replace) {
  if (is.null(size) == is.null(prop)) {
    abort("argument", "Exactly one of `size` and `prop` is needed.", "Give one of them.", "size")
  }
  drawable <- if (is.null(weights)) counts else count_positive(weights, units$strata)
  if (is.null(prop)) {
    is_valid <- function(x) ifelse(x == Inf, !replace, is_nearly_whole(x))
    expected <- "whole numbers of units (for a share, use `prop`)"
    sizes <- round(match_to_strata(size, units$strata, "size", expected, is_valid))
    sizes[sizes == Inf] <- drawable[sizes == Inf]
  } else {
    is_valid <- function(x) x >= 0 & x < Inf & (x <= 1 | replace)
    expected <- if (replace) "finite and not negative" else "from 0 to 1"
    sizes <- round_up(counts * match_to_strata(prop, units$strata, "prop", expected, is_valid))
  }
  argument <- if (is.null(prop)) "size" else "prop"
  # With no rows there are no strata, so none would be too small.
  if (length(counts) == 0L && is.numeric(size) && any(size > 0 & size < Inf)) {
    abort("argument", "`size` asks for units, but `data` has no rows.", "Check `data`.", "size")
  }
  short <- which(if (replace) sizes > 0 & drawable == 0 else sizes > drawable)
  if (length(short) > 0L) {
    items <- if (is.null(units$clusters)) "rows" else "clusters"
    if (!is.null(weights)) items <- paste(items, "with a positive `pps`")
    abort_short_strata(short, sizes, drawable, units$strata, argument, items, "data")
  }
  check_row_limit(sum(sizes), argument)
  as.integer(sizes)
}

count_positive <- function(weights, strata) {
  if (is.null(strata)) return(sum(weights > 0))
  tabulate(strata$number[weights > 0], length(strata$first))
}

check_row_limit <- function(rows, argument) {
  if (isTRUE(rows <= .Machine$integer.max)) return(invisible())
  abort("limit", sprintf("`%s` asks for 2^31 rows or more.", argument), "Draw fewer.", argument)
}
