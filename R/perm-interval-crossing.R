# Inverts a test of a mean or a slope directly. At a shift d from the estimate, a replicate's effect
# is a - d * b, where `a` is its effect in the data and `b` its effect in the shift that each row
# gets. Its variance is a quadratic in d. See src/algorithms/permutation/tallies/crossings.h.

# `effect` and `variance` are classes in C++.
by_crossing <- function(effect, variance = NULL) {
  list(needs_replicates = TRUE, find = function(inversion) {
    inverted(crossing_ends(inversion, effect, variance))
  })
}

crossing_ends <- function(inversion, effect, variance) {
  plan <- inversion$plan
  needed <- extremes_needed(inversion)
  if (needed == 0) return(c(-Inf, Inf))
  values_of <- function(y, class) all_values(with_outcomes(plan, y, class), inversion$workers)

  # In these units the data and the shift are both about 1 in size.
  data <- null_data(vary_plan(plan, inversion$estimate))
  shifted <- as.double(plan$study$design$shifted(plan$study))
  sizes <- c(varying_size(data$y, plan$study), varying_size(shifted, plan$study))
  noise <- 16 * .Machine$double.eps * mean(data$magnitudes %||% abs(data$y))
  is_flat <- sizes[[1L]] <= noise
  y <- if (is_flat) 0 * data$y else data$y / 2^ceiling(log2(sizes[[1L]]))
  shifted <- shifted / 2^ceiling(log2(sizes[[2L]]))
  unit <- 2^(ceiling(log2(if (is_flat) 1 else sizes[[1L]])) - ceiling(log2(sizes[[2L]])))

  curves <- values_of(cbind(y, shifted), effect)
  if (!is.null(variance)) {
    v <- values_of(cbind(y, shifted, y - shifted), variance)
    curves <- cbind(curves, v[, 1L], v[, 3L] - v[, 1L] - v[, 2L], v[, 2L])
    curves[1L, 4:5] <- 0 # a shift leaves the data's own residuals as they are
  }
  error <- if (is_flat) 0 else 2^-42 + noise / sizes[[1L]]
  ends <- cpp_perm_crossings(curves, plan$tails, needed, error, c(-Inf, Inf))
  if (length(ends) == 0L) return(c(NA_real_, NA_real_))
  vapply(inversion$estimate + unit * ends, tidy_end, 0, error * unit + noise / sizes[[2L]],
         plan_scales(plan)$spread / sizes[[2L]])
}

# How large the part of `x` is that an arrangement can move.
varying_size <- function(x, study) {
  if (is.null(study$predictor)) return(max(abs(x)))
  stratum <- study$stratum %||% rep(1L, length(x))
  max(abs(x - x[match(stratum, stratum)]))
}
