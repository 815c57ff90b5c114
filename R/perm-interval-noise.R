# How finely the search for an interval tells shifts apart. Shifts that are equal on paper should be
# one, which saves tests and gives ends with few digits. But merging two real breaks would move an
# end. So no offset, outlier or distant stratum may bring the noise near the data's finest detail.

# The `centre` is a shift that brings the samples together, and all breaks are less than `far` from
# it. The `spread` is the usual distance within a sample, and the `detail` is the least between
# untied rows. Beyond the `horizon`, which only outliers reach, the test may tie rows that differ.
plan_scales <- function(plan) {
  data <- null_data(vary_plan(plan, mu = 0))
  finite <- is.finite(data$y[, 1L])
  y <- data$y[finite]
  moves <- plan$study$design$shifted(plan$study)[finite]
  first <- moves == 1 | !all(moves %in% 0:1) # a slope has one sample
  magnitudes <- data$magnitudes[finite] %||% abs(y)
  middle <- function(x) if (length(x) > 0L) stats::median(x) else 0
  middles <- c(middle(y[first]), middle(y[!first]))
  distances <- abs(y - middles[2L - first])
  spreads <- c(middle(distances), middle(distances[distances > 0]), max(abs(y), 0), 1)
  spread <- spreads[spreads > 0][[1L]]
  rising <- order(y)
  is_untied <- diff(cpp_ranks(y, magnitudes, FALSE, FALSE)[rising]) > 0
  list(
    centre = middles[[1L]] - middles[[2L]], far = 8 * max(distances, 0) + spread,
    horizon = 2^20 * spread, spread = spread, detail = min(diff(y[rising])[is_untied], spread),
    magnitude = upper_quartile(magnitudes), least_magnitude = min(magnitudes, Inf),
    magnitudes = replace(numeric(length(finite)), finite, magnitudes)
  )
}

# The rounding error of a break near `shift`.
break_error <- function(path, shift) {
  usual <- 2^-44 * path$spread + 4 * .Machine$double.eps * (path$magnitude + abs(shift))
  min(usual, most_noise(path, shift) / 8)
}

# Shifts this close give the same ties: see src/algorithms/permutation/column.cpp.
break_noise <- function(path, shift) {
  min(2^-32 * path$spread + 8 * break_error(path, shift), most_noise(path, shift))
}

most_noise <- function(path, shift) {
  rounding <- 32 * .Machine$double.eps * (path$least_magnitude + abs(shift))
  2^-20 * path$detail + min(rounding, path$detail / 16) + 2 * .Machine$double.eps * abs(shift)
}

# The rounding error of a median at `shift`, which only rows of a middling size can decide.
median_error <- function(path, shift) {
  size <- stats::median(path$magnitudes) + abs(shift)
  max(break_error(path, shift), 4 * .Machine$double.eps * size)
}
