#' Sample from a stream of unknown length
#'
#' A reservoir holds a simple random sample, in random order, of all the items
#' that have been added to it. Add vectors or data frames chunk by chunk: the
#' sample is the same however the input is cut. It needs memory for about twice
#' `size` items, and can be stored with `saveRDS()` at any point and taken up
#' again.
#'
#' The method is the streaming Fisher-Yates shuffle, cut off at `size` places. Given fair bits,
#' every sample is exactly equally likely. With `size = Inf` it shuffles everything.
#'
#' @section Chunks that differ:
#' Data frames must have the same columns in the same order, and the sample has
#' the class of the first. A column's class may change between chunks in the ways
#' below, and so may a vector's. Any other change is an error, after which the
#' reservoir is as it was.
#'
#' * Logical, integer, double and character chunks give the widest of those types, as `c()` does.
#' * A chunk with no items, or with nothing but plain `NA`, takes the class of the others.
#' * Factors give a factor with every level. It is ordered only if all have the same order.
#' * Factor and character give character.
#' * Integer and `integer64` give `integer64`.
#' * `IDate` and `Date` give `Date`.
#' * A table or an array with one dimension gives its values, with their names.
#'
#' @param size A whole number, or `Inf`: how many items to keep.
#' @param rng The source of randomness. A generator is advanced as items are
#'   added. A seed means `rng(seed)`. With `NULL`, the reservoir takes a child of
#'   R's generator now, as [rng_streams()] does.
#' @param r A reservoir.
#' @param x A vector, a list or a data frame, like the earlier chunks.
#' @return `reservoir()` returns a reservoir. `reservoir_add()` changes `r` in
#'   place, and returns it invisibly. `reservoir_items()` returns the sample so
#'   far: all the items while there are fewer than `size`, and `NULL` before the
#'   first chunk. Rows without names are named by their position in the stream.
#' @family sampling
#' @examples
#' r <- reservoir(4, rng = "42")
#' for (month in split(airquality, airquality$Month)) reservoir_add(r, month)
#' r
#' reservoir_items(r)
#' @export
reservoir <- function(size, rng = NULL) {
  r <- new.env(parent = emptyenv())
  r$format <- 1L
  r$size <- check_size_or_all(size)
  r$generator <- if (is.null(rng)) rng_streams(1L)[[1L]] else as_generator(rng)
  r$seen <- 0
  # Kept items wait in batches, with the places that they drew, so that adding a chunk does not
  # copy the sample. New levels of factors wait there too, and `waiting` counts both.
  r$batches <- list()
  r$waiting <- 0
  r$shape <- NULL
  r$blank <- NULL
  structure(r, class = "fairdraw_reservoir")
}

#' @rdname reservoir
#' @export
reservoir_add <- function(r, x) {
  check_reservoir(r)
  if (missing(x)) abort_missing("x")
  if (is.null(x)) return(invisible(r))
  if (!is_chunk(x)) {
    abort_argument("x", "a vector, a list or a data frame", x, "Use `as.data.frame()` for rows.")
  }
  load_item_methods(r$shape, "r")
  load_item_methods(x, "x")
  # Settling first changes nothing that can be seen, so a failure here loses nothing.
  if (is_crowded(r)) compact(r)
  chunk <- list(shape = take_items(x, integer()), blank = blank_columns(x), count = count_items(x))
  joined <- join_chunk_shapes(list(shape = r$shape, blank = still_blank(r), count = r$seen), chunk)
  levels <- if (identical(joined$shape, chunk$shape)) 0 else count_levels(chunk$shape)
  atomically(r$generator, function(generator) {
    offer <- cpp_reservoir_offer(r$seen, chunk$count, min(r$size, max_count), generator)
    waiting <- length(offer$kept) + if (same_columns(joined$shape, x)) levels else 0
    batch <- if (waiting > 0) {
      positions <- r$seen + offer$kept
      list(items = take_items(x, offer$kept), places = offer$places, positions = positions)
    }
    suspendInterrupts({
      if (waiting > 0) append_batch(r, batch)
      r$waiting <- r$waiting + waiting
      r$seen <- r$seen + chunk$count
      r$shape <- joined$shape
      r$blank <- joined$blank
    })
  })
  invisible(r)
}

#' @rdname reservoir
#' @export
reservoir_items <- function(r) {
  check_reservoir(r)
  if (is.null(r$shape)) return(NULL)
  load_item_methods(r$shape, "r")
  sample <- settle(r)
  items <- sample$items
  if (identical(class(items), "data.frame") && !is.character(attr(items, "row.names"))) {
    positions <- sample$positions
    fits <- all(positions <= .Machine$integer.max)
    row.names(items) <- if (fits) as.integer(positions) else sprintf("%.0f", positions)
  }
  items
}

#' @export
print.fairdraw_reservoir <- function(x, ...) {
  check_reservoir(x)
  held <- format_count(min(x$size, x$seen))
  cat("<fairdraw reservoir: ", held, " of ", format_count(x$seen), " items>\n", sep = "")
  invisible(x)
}

check_size_or_all <- function(size) {
  if (!missing(size) && identical(size, Inf)) Inf else read_count(size)
}

check_reservoir <- function(r) {
  if (missing(r)) abort_missing("r")
  if (!is.environment(r) || !inherits(r, "fairdraw_reservoir")) {
    abort_argument("r", "a reservoir", r, "Make one with `reservoir()`.")
  }
  if (is_number(r$format) && r$format > 1L) {
    abort("state", "`r` was saved by a later fairdraw.", "Update the package to read it.", "r")
  }
  counts <- list(r$format, r$size, r$seen, r$waiting)
  intact <- all(vapply(counts, is_count, NA)) &&
    all(r$seen <= max_count, is.list(r$batches), is_generator(r$generator), is_chunk(r$shape))
  if (!intact) abort_damaged_reservoir()
}

abort_damaged_reservoir <- function() {
  abort("state", "The reservoir `r` is damaged.", "Restore a saved copy.", "r")
}

# Release 0.1.0 stored no `blank`. There, the items that are held must tell.
still_blank <- function(r) {
  if (is.null(r$shape)) return(NULL)
  if (is.null(r$blank)) return(blank_columns(settle(r)$items))
  if (!is.logical(r$blank) || anyNA(r$blank) || length(r$blank) != length(columns_of(r$shape))) {
    abort_damaged_reservoir()
  }
  r$blank
}

# R grows a list in place only while nothing else refers to it.
append_batch <- function(r, batch) {
  batches <- r$batches
  on.exit(r$batches <- batches)
  r$batches <- NULL
  batches[[length(batches) + 1L]] <- batch
}

is_crowded <- function(r) {
  spare <- r$waiting - 2 * r$size - 1000
  spare > 0 && spare > 2 * count_levels(r$shape)
}

compact <- function(r) {
  batch <- settle(r)
  shape <- take_items(batch$items, integer())
  list2env(list(batches = list(batch), waiting = length(batch$places), shape = shape), r)
}

is_batch <- function(batch) {
  if (!is.list(batch) || !is.double(batch$places) || !is.double(batch$positions)) return(FALSE)
  counts <- c(count_items(batch$items), length(batch$positions))
  is_chunk(batch$items) && all(counts == length(batch$places))
}

# The sample as one batch, whose items draw the places that they already have.
settle <- function(r) {
  if (!all(vapply(r$batches, is_batch, NA))) abort_damaged_reservoir()
  column <- function(name) lapply(r$batches, `[[`, name)
  order <- cpp_reservoir_settle(as.double(unlist(column("places"))), min(r$size, max_count))
  items <- bind_items(c(list(r$shape), column("items")))
  if (is.null(items) || length(order) != min(r$size, r$seen)) abort_damaged_reservoir()
  list(
    items = take_items(items, order),
    places = seq_along(order) - 1, positions = as.double(unlist(column("positions")))[order]
  )
}
