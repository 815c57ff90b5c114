# Inverts the test of a coefficient. To test a value at a shift d from the estimate is to rearrange
# r - d * b, where r is the full model's residuals and b is the term's own direction. Both have
# length 1 here. See R/perm-interval-crossing.R.

# `conf.low` and `conf.high`, for each outcome of a test. Its plan is not built.
lm_intervals <- function(test, plan, p_values, settings) {
  ends <- vapply(seq_along(test$cells), function(j) {
    if (is.na(test$units[[j]])) return(c(NA_real_, NA_real_))
    ends <- coefficient_interval(test, j, plan, settings)
    # Rounding must not leave out a 0 that lies on an end.
    if (p_values[[j]] > settings$alpha * (1 + 1e-9)) range(ends, 0, na.rm = TRUE) else ends
  }, numeric(2L))
  list(conf.low = ends[1L, ], conf.high = ends[2L, ])
}

coefficient_interval <- function(test, j, plan, settings) {
  inputs <- test$inputs
  term <- test$terms[[inputs$term[[j]]]]
  direction <- as.vector(inputs$basis %*% term$contrast)
  effect <- sum(direction * test$y[, j])
  residuals <- test$y[, j] - effect * direction
  length <- sqrt(sum(residuals^2))
  error <- inputs$error[[j]]
  is_flat <- length <= min(error, 2^-20)
  if (is_flat) length <- 1
  residuals <- if (is_flat) 0 * residuals else residuals / length
  # Past this, the curves would be taken for noise. The table has a note on such data.
  blur <- min(error / length, 2^-10)

  inputs[grep("^(contrast|weights)", names(inputs))] <- NULL
  inputs <- c(inputs, numbered(list(term), "contrast"), numbered(list(term), "weights"))
  values_of <- function(class, y) {
    inputs[c("term", "error")] <- list(rep(1, ncol(y)), rep(blur, ncol(y)))
    plan <- with_outcomes(plan, y, class)
    plan$study$inputs <- inputs
    all_values(plan, settings$workers)
  }
  y <- cbind(residuals, direction, residuals - direction)
  needed <- extremes_needed(list(plan = plan, alpha = settings$alpha * (1 + 1e-9)))
  shifts <- if (test$class == "palmrt") {
    palmrt_shifts(quadratics(values_of("palmrt", y)), settings$alpha)
  } else if (needed == 0) {
    c(-Inf, Inf)
  } else {
    curves <- cbind(values_of("model_effect", y[, 1:2]), quadratics(values_of("model_variance", y)))
    curves[1L, c(1L, 4L, 5L)] <- 0 # a shift leaves the data's own residuals as they are
    cpp_perm_crossings(curves, "absolute", needed, 2^-42 + blur, c(-Inf, Inf))
  }
  if (length(shifts) == 0L) return(c(NA_real_, NA_real_))
  unit <- test$units[[j]]
  vapply(sort(unit * (effect + length * shifts)), tidy_end, 0, abs(unit) * error,
         abs(unit) * length)
}

# The coefficients of 1, d and d^2, from a quadratic form's values at r, b and r - b.
quadratics <- function(values) {
  cbind(values[, 1L], values[, 3L] - values[, 1L] - values[, 2L], values[, 2L])
}
