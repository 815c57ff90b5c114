# Reads counts and shares, and matches them to strata by name.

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
  table <- as_keyed_values(given, strata, argument)
  values <- read_amounts(table$values, argument)
  if (!is.numeric(values) || is.object(values) || length(values) == 0L) {
    abort_argument(argument, expected, table$values)
  }
  values <- as.double(values)
  good <- !is.na(values) & is_valid(values)
  if (!all(good)) abort_argument(argument, expected, values[[which.min(good)]])
  if (is.null(strata) || is.null(table$keys)) {
    if (length(values) > 1L) abort_unmatched_values(strata, argument)
    return(rep(values, if (is.null(strata)) 1L else length(strata$first)))
  }
  stratum <- find_strata(table$keys, strata, argument)
  check_matches(stratum, values, table$keys, strata, argument)
  values[match(seq_along(strata$first), stratum)]
}

# The `values`, and as `keys` either their names or a column of labels for each column of strata.
as_keyed_values <- function(given, strata, argument) {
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
  match(join_words(lapply(parts, `[[`, "key")), join_words(lapply(parts, `[[`, "stratum")))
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

# Names join the parts with ":", or with "." as split() and interaction() do.
find_joined <- function(names, strata, argument) {
  words <- group_words(strata)
  spellings <- lapply(c(":", "."), join_words, parts = words)
  names <- mark_utf8(names)
  joined <- spellings[[which.max(vapply(spellings, function(x) sum(x %in% names), 0L))]]
  if (anyDuplicated(joined) > 0L) {
    abort(
      "argument",
      sprintf("`%s` cannot tell apart two strata called \"%s\".", argument,
              joined[[anyDuplicated(joined)]]),
      "Give a data frame with the columns of `strata` and one more.", argument
    )
  }
  match(names, joined)
}

check_matches <- function(stratum, values, keys, strata, argument) {
  name <- function(which) {
    list_some(dQuote(join_words(lapply(keys, function(key) label_words(key[which]))), FALSE))
  }
  # Tables list empty strata too, and nothing is wanted from those.
  unknown <- is.na(stratum) & values > 0
  unsized <- setdiff(seq_along(strata$first), stratum)
  repeated <- duplicated(stratum, incomparables = NA)
  problems <- c(
    if (any(unknown)) sprintf("names strata that have no rows in `data`: %s", name(unknown)),
    if (any(repeated)) sprintf("names strata more than once: %s", name(repeated)),
    if (length(unsized) > 0L) {
      sprintf("has no value for these strata: %s", list_some(quote_groups(strata, unsized)))
    }
  )
  if (is.null(problems)) return(invisible())
  abort(
    "argument", sprintf("`%s` %s.", argument, problems),
    "Name each stratum once, with 0 to leave it out. Or give one number, with no name, for all.",
    argument
  )
}

abort_unmatched_values <- function(strata, argument) {
  if (is.null(strata)) {
    abort("argument", sprintf("`%s` has several values, but there are no strata.", argument),
          "Give one number, or give `strata`.", argument)
  }
  names <- list_some(quote_groups(strata, seq_along(strata$first)))
  abort("argument", sprintf("`%s` has several values, but no names.", argument),
        sprintf("Name them by the strata: %s.", names), argument)
}
