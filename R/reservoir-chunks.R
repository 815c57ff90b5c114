# Joining the chunks that a reservoir is given. rbind() would not do: it forgets the levels of a
# chunk from which no row was kept, and so depends on how the input was cut.

# The items of all the chunks, in the classes of the first, which is a shape. NULL if they do not
# fit it.
bind_items <- function(chunks) {
  shape <- as_plain_vector(chunks[[1L]])
  chunks <- lapply(chunks, cast_items, shape)
  if (any(vapply(chunks, is.null, NA))) return(NULL)
  if (is.data.frame(shape)) {
    bind_frames(chunks)
  } else if (is.matrix(shape)) {
    do.call(rbind, chunks)
  } else if (is.factor(shape)) {
    bind_factors(chunks)
  } else {
    bind_vectors(chunks)
  }
}

bind_frames <- function(chunks) {
  columns <- lapply(seq_along(chunks[[1L]]), function(j) bind_items(lapply(chunks, .subset2, j)))
  if (any(vapply(columns, is.null, NA))) return(NULL)
  row_names <- unlist(lapply(chunks, attr, "row.names"))
  row_names <- if (is.character(row_names)) make.unique(row_names) else seq_along(row_names)
  new_frame(columns, chunks[[1L]], row_names)
}

new_frame <- function(columns, like, row_names = integer()) {
  attributes(columns) <- utils::modifyList(attributes(like), list(row.names = row_names))
  forget_row_order(columns)
}

# c() would read every chunk's levels, though a run of chunks often shares them.
bind_factors <- function(chunks) {
  sets <- lapply(chunks, levels)
  starts_run <- c(TRUE, !as.logical(Map(identical, sets[-1L], sets[-length(sets)])))
  pooled <- as.character(unlist(sets[starts_run]))
  offsets <- cumsum(c(0, lengths(sets[starts_run])))[cumsum(starts_run)]
  codes <- unlist(lapply(chunks, unclass))
  levels <- unique(pooled)
  structure(
    match(pooled, levels)[codes + rep(offsets, lengths(chunks))],
    names = names(codes), levels = levels, class = class(chunks[[1L]])
  )
}

# A class with no method for c(), such as I()'s, is put back if every chunk describes it alike.
bind_vectors <- function(chunks) {
  items <- do.call(c, chunks)
  if (identical(oldClass(items), oldClass(chunks[[1L]]))) return(items)
  descriptions <- unique(lapply(chunks, function(x) attributes(unname(x))))
  if (length(descriptions) > 1L) return(NULL)
  attributes(items) <- c(descriptions[[1L]], list(names = names(items)))
  items
}

cast_items <- function(x, shape) {
  x <- as_plain_vector(x)
  if (same_kind(x, shape)) return(x)
  widen(x, shape) %||% if (is_blank(x)) missing_items(shape, x)
}

missing_items <- function(shape, blank) {
  nowhere <- rep(NA_integer_, length(blank))
  if (is.matrix(shape)) return(shape[nowhere, , drop = FALSE])
  if (is.data.frame(shape)) {
    return(new_frame(lapply(shape, missing_items, blank), shape, seq_along(blank)))
  }
  if (is.list(shape) && !is.object(shape)) return(as.list(blank))
  stats::setNames(shape[nowhere], names(blank))
}

# `x` in the class of `shape`, if that can hold all its values, and otherwise NULL.
widen <- function(x, shape) {
  if (!is.null(dim(x)) || !is.null(dim(shape))) return(NULL)
  if (inherits(x, "AsIs") && !inherits(shape, "AsIs")) {
    oldClass(x) <- setdiff(oldClass(x), "AsIs")
    return(if (same_kind(x, shape)) x else widen(x, shape))
  }
  wider <- switch(paste(class(x)[[1L]], "to", class(shape)[[1L]]),
    "ordered to factor" = structure(x, class = "factor"),
    "ordered to character" = ,
    "factor to character" = as.character(x),
    "IDate to Date" = as.Date(x),
    "logical to integer64" = ,
    "integer to integer64" = bit64::as.integer64(x)
  )
  if (!is.null(wider)) stats::setNames(wider, names(x))
}

# A table or an array with one dimension is its values, with their names.
as_plain_vector <- function(x) {
  if (length(attr(x, "dim")) != 1L) return(x)
  names <- names(x)
  if (is.table(x)) attributes(x) <- NULL else dim(x) <- NULL
  stats::setNames(x, names)
}

# Which chunks a reservoir can hold together. A shape is a chunk with no items, whose classes suit
# every chunk so far. A column is blank while it has held nothing but plain `NA`: readers of files
# cannot tell its class, so it gives way to any.

is_chunk <- function(x) {
  is.null(x) || is.data.frame(x) || ((is.atomic(x) || is.list(x)) && length(dim(x)) < 2L)
}

# A vector is its own one column.
columns_of <- function(x) {
  if (is.data.frame(x)) unclass(x) else list(x)
}

is_blank <- function(x) {
  if (is.data.frame(x) || length(dim(x)) > 1L) return(FALSE)
  length(x) == 0L || (!is.object(x) && is.atomic(x) && is.na(x[[1L]]) && all(is.na(x)))
}

blank_columns <- function(x) {
  vapply(columns_of(x), is_blank, NA, USE.NAMES = FALSE)
}

count_levels <- function(x) {
  if (is.data.frame(x)) sum(vapply(unclass(x), count_levels, 0)) else length(attr(x, "levels"))
}

# What is known of the chunks so far and of a new one, together. Each is a list of a `shape`,
# which of its columns are `blank`, and a `count` of items.
join_chunk_shapes <- function(old, new) {
  if (is.null(old$shape)) return(new)
  if (identical(old$shape, new$shape)) {
    return(list(shape = old$shape, blank = old$blank & new$blank))
  }
  if (!same_columns(old$shape, new$shape)) {
    # Such as `data.frame()` or `list()`, from a query that found nothing.
    says_nothing <- function(chunk) chunk$count == 0 && length(chunk$shape) == 0L
    if (says_nothing(new)) return(old)
    if (says_nothing(old)) return(new)
    abort_other_columns(old$shape, new$shape)
  }
  before <- columns_of(old$shape)
  after <- columns_of(new$shape)
  columns <- Map(join_shapes, before, after, old$blank, new$blank)
  clash <- Position(is.null, columns)
  if (!is.na(clash)) abort_other_class(names(before)[clash], before[[clash]], after[[clash]])
  list(
    shape = if (is.data.frame(old$shape)) new_frame(columns, old$shape) else columns[[1L]],
    blank = old$blank & new$blank
  )
}

same_columns <- function(a, b) {
  is.data.frame(a) == is.data.frame(b) && (!is.data.frame(a) || identical(names(a), names(b)))
}

# NULL if there is no shape for both. Factors keep the levels of `a`: the others are joined when
# the reservoir settles, so that adding a chunk does not copy them all.
join_shapes <- function(a, b, a_is_blank = FALSE, b_is_blank = FALSE) {
  if (identical(a, b)) return(a)
  a <- as_plain_vector(a)
  b <- as_plain_vector(b)
  if (same_kind(a, b)) return(join_like_shapes(a, b))
  if (b_is_blank) return(a)
  if (a_is_blank) return(b)
  if (!is.null(widen(b, a))) a else widen(a, b)
}

join_like_shapes <- function(a, b) {
  if (is.data.frame(a)) {
    columns <- Map(join_shapes, unclass(a), unclass(b))
    if (!any(vapply(columns, is.null, NA))) new_frame(columns, a)
  } else if (is.ordered(a) && !identical(levels(a), levels(b))) {
    structure(a, class = "factor") # nothing says how the two orders merge
  } else if (is.factor(a)) {
    a
  } else {
    tryCatch(bind_items(list(a, b)), error = function(error) NULL)
  }
}

same_kind <- function(a, b) {
  if (is.data.frame(a) || is.data.frame(b)) return(same_columns(a, b))
  identical(oldClass(a), oldClass(b)) && is.list(a) == is.list(b) && identical(ncol(a), ncol(b))
}

abort_other_columns <- function(shape, x) {
  quoted <- function(names) toString(paste0("`", names, "`"), width = 60L)
  lacking <- setdiff(names(shape), names(x))
  added <- setdiff(names(x), names(shape))
  difference <- if (!is.data.frame(shape)) {
    "it is a data frame"
  } else if (!is.data.frame(x)) {
    "it is not a data frame"
  } else if (length(lacking) > 0L) {
    paste("it lacks", quoted(lacking))
  } else if (length(added) > 0L) {
    paste("it adds", quoted(added))
  } else {
    "its columns are in another order"
  }
  abort_unlike_chunk(difference, "Give every chunk the same columns in the same order.")
}

abort_other_class <- function(column, before, after) {
  subject <- if (is.null(column)) "it" else sprintf("its column `%s`", column)
  classes <- c(class(after)[[1L]], class(before)[[1L]])
  abort_unlike_chunk(
    if (classes[[1L]] == classes[[2L]]) {
      sprintf("%s is <%s> too, but with other units, codes or columns", subject, classes[[1L]])
    } else {
      sprintf("%s is <%s>, which cannot join their <%s>", subject, classes[[1L]], classes[[2L]])
    },
    "Convert it. When you read a file in chunks, give each column's class."
  )
}

abort_unlike_chunk <- function(difference, remedy) {
  abort("argument", sprintf("`x` does not match the earlier chunks: %s.", difference), remedy, "x")
}
