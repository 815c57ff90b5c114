# Rescues a term between clusters that is aliased with the clusters' means of terms within them, as
# when one group is followed for longer than another. Those terms' effects are then estimated within
# clusters, and taken off the outcomes before their means are tested.

# The test ignores the error of those estimates. Up to this share of the variance, that raises a
# level of 0.05 to less than 0.075.
most_ignored <- 0.2

# The fits, with each such term moved to a fit that has `outcomes` of its own.
rescue_confounded <- function(fits, model, outcomes) {
  unlist(recursive = FALSE, lapply(fits, function(fit) {
    if (fit$level != "between") return(list(fit))
    rescued <- Filter(Negate(is.null), lapply(fit$terms, refit_adjusted, model, outcomes))
    moved <- vapply(rescued, function(own) term_numbers(own$terms), 0L)
    c(list(keep_terms(fit, function(term) !term$number %in% moved)), rescued)
  }))
}

# NULL if the term needs no rescue, or none is safe.
refit_adjusted <- function(term, model, outcomes) {
  if (term$df == sum(model$assign == term$number)) return(NULL)
  columns <- scaled_columns(model$x, rounded_size(model$x), model$intercept)
  x <- at_level(columns$values, model, "within")
  x[, is_nil(x, columns) | model$contains[model$assign, term$number]] <- 0
  within <- qr(x, tol = aliasing)
  used <- within$pivot[seq_len(within$rank)]
  if (length(used) == 0L) return(NULL)
  model$x[, used] <- 0
  fit <- model_fits(model, term$number)[[1L]]
  if (fit$level != "between" || fit$terms[[1L]]$df <= term$df) return(NULL)

  y <- at_level(outcomes$values, model, "within")
  taken <- columns$values[, used, drop = FALSE]
  fit$outcomes <- outcomes
  fit$outcomes$values <- outcomes$values - taken %*% qr.coef(within, y)[used, , drop = FALSE]
  if (!is_testable(fit$terms[[1L]]) ||
        !is_negligible(fit, model, within, taken, qr.resid(within, y))) {
    return(NULL)
  }
  fit$has_estimates <- TRUE
  fit$terms[[1L]]$note <- c(fit$terms[[1L]]$note, sprintf(
    "adjusted for %s as estimated within clusters, since between them the two are aliased",
    list_some(model$labels[unique(model$assign[used])])
  ))
  fit
}

# Whether the estimates add little to the variance of the term's effects, for every outcome.
is_negligible <- function(fit, model, within, taken, residuals) {
  rank <- seq_len(within$rank)
  shifts <- crossprod(at_level(taken, model, "between"), fit$basis %*% fit$terms[[1L]]$contrast)
  weights <- qr.Q(within)[, rank, drop = FALSE] %*%
    backsolve(qr.R(within)[rank, rank, drop = FALSE], shifts, transpose = TRUE)
  ignored <- Reduce(`+`, lapply(split_columns(weights), function(weight) {
    colSums(rowsum(weight * residuals, model$cluster)^2)
  }))
  variance <- colSums(fit_outcomes(fit$outcomes, model, fit)$residuals^2) / fit$residual_df
  all(ignored <= most_ignored * variance * ncol(weights))
}
