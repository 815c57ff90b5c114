# Compares results with those that a release recorded.

# A line for each field of `recorded` that `actual` lacks, or has otherwise. New fields are allowed.
# `allowed(field, values)` gives how far each of a field's numbers may have moved.
changed_fields <- function(actual, recorded, allowed, path = NULL) {
  if (!is.list(recorded) || !is.list(actual)) {
    if (is_unchanged(actual, recorded, function(values) allowed(path, values))) return(character())
    shown <- function(x) toString(deparse1(x, control = c("all", "digits17")), width = 200L)
    return(sprintf("`%s` is %s, and was %s", paste(path, collapse = "$"), shown(actual),
                   shown(recorded)))
  }
  if (is.null(names(recorded)) || anyDuplicated(names(recorded)) > 0L) {
    names(recorded) <- make.unique(paste0(names(recorded), rep("", length(recorded))))
    names(actual) <- make.unique(paste0(names(actual), rep("", length(actual))))
  }
  as.character(unlist(lapply(seq_along(recorded), function(i) {
    field <- names(recorded)[[i]]
    place <- match(field, names(actual))
    if (is.na(place)) return(sprintf("`%s` is gone", paste(c(path, field), collapse = "$")))
    changed_fields(actual[[place]], recorded[[i]], allowed, c(path, field))
  })))
}

is_unchanged <- function(actual, recorded, allowed) {
  if (identical(actual, recorded)) return(TRUE)
  if (!is.double(actual) || !is.double(recorded) || length(actual) != length(recorded)) {
    return(FALSE)
  }
  finite <- is.finite(recorded)
  identical(replace(actual, finite, 0), replace(recorded, finite, 0)) &&
    isTRUE(all(abs(actual - recorded)[finite] <= allowed(abs(recorded[finite]))))
}

# P-values that were counted may not move at all, and those that were `summed` from probabilities
# only by rounding. Ends that were `searched` for a user's function have seven digits. The data have
# a spread of about 1, which is the scale of any smaller value.
allowed_moves <- function(summed = FALSE, searched = FALSE) {
  function(path, sizes) {
    switch(path[[length(path)]],
      p.value = , p.adjusted = if (summed) 1e-12 * sizes else 0,
      reps = , orbit = 1e-12 * sizes * (sizes > 2^53),
      dropped = , n = , nobs = , df = , df.residual = , odd = 0,
      p.conf.int = 1e-9 * sizes,
      conf.int = , conf.low = , conf.high = pmax(sizes, 1) * if (searched) 1e-6 else 1e-9,
      1e-9 * pmax(sizes, 1)
    )
  }
}

expect_unchanged <- function(actual, recorded, case, allowed = allowed_moves()) {
  changes <- changed_fields(actual, recorded, allowed)
  testthat::expect(length(changes) == 0L, paste0("\"", case, "\": ", changes, collapse = "\n"))
}
