# Inverts a test with a user's statistic, of which nothing is known, by trying shifts.

by_bisection <- function() {
  list(needs_replicates = FALSE, find = bisected_interval)
}

bisected_interval <- function(inversion) {
  plan <- inversion$plan
  inversion$path <- shift_path(plan)
  p_at <- remembered(function(shift) p_value_at(inversion, shift))
  inversion$accepts <- function(shift) p_at(shift) > inversion$alpha
  far <- 256 * inversion$path$far
  centre <- inversion$path$centre
  open_side <- side_of(plan$alternative)
  guesses <- c(centre, inversion$estimate, observed_value(vary_plan(plan, 0, "median")),
               if (open_side != 0) centre + open_side * far)
  starts <- c(if (inversion$p.value > inversion$alpha) plan$mu, Find(inversion$accepts, guesses))
  if (is.null(starts)) return(inverted(c(NA_real_, NA_real_)))
  ends <- lapply(c(-1, 1), function(direction) {
    if (direction == open_side) return(new_end(direction * Inf))
    start <- direction * max(direction * starts)
    limit <- outer_limit(inversion, start, direction, max(far, 2 * direction * (start - centre)))
    if (inversion$accepts(limit)) return(new_end(direction * Inf))
    end <- bisected_end(inversion, start, limit)
    beyond <- Find(inversion$accepts, shifts_with_ties(inversion$path, end$at, direction))
    is_inside <- !is.null(beyond) && direction * (limit - beyond) > 0
    if (is_inside) bisected_end(inversion, beyond, limit) else end
  })
  inverted(vapply(ends, `[[`, 0, "at"), vapply(ends, `[[`, NA, "open"),
           "as far as a search can tell")
}

# Walks from `inside` towards `limit`, which is rejected, and then bisects.
bisected_end <- function(inversion, inside, limit) {
  accepts <- inversion$accepts
  path <- inversion$path
  direction <- sign(limit - inside)
  start <- inside
  step <- direction * path$spread
  while (abs(step) < abs(limit - inside) && accepts(inside + step)) {
    inside <- inside + step
    step <- 2 * step
  }
  outside <- if (abs(step) < abs(limit - inside)) inside + step else limit
  bracket <- c(inside, outside)
  # Outliers can make the spread far larger than the interval.
  scale <- path$spread
  repeat {
    precision <- 1e-7 * scale
    bracket <- bisect(accepts, bracket[[1L]], bracket[[2L]], precision)
    reach <- max(abs(bracket[[2L]] - start), path$detail)
    if (reach > scale / 64) break
    scale <- reach
  }
  # The true end is often a break, or a short decimal. Either is kept only if it is seen to be one.
  nudge <- direction * break_noise(path, bracket[[2L]])
  candidates <- c(next_break(path, bracket[[1L]] - 4 * nudge, direction),
                  shortest_near(mean(bracket), precision))
  for (at in candidates[abs(candidates - mean(bracket)) <= precision + 4 * abs(nudge)]) {
    if (!accepts(at + nudge) && (accepts(at) || accepts(at - nudge))) {
      return(new_end(at, open = !accepts(at)))
    }
  }
  new_end(shortest_near(bracket[[2L]] + direction * precision, precision))
}

# Heavy ties are what leaves gaps. So with tied data, the nearest breaks beyond an end are tried,
# and the stretches between them, from the outside in.
shifts_with_ties <- function(path, end, direction, most = 12L) {
  if (!anyDuplicated(path$y)) return(NULL)
  shifts <- NULL
  for (i in seq_len(most)) {
    beyond <- next_break(path, end, direction)
    if (is.infinite(beyond)) break
    shifts <- c(beyond, end / 2 + beyond / 2, shifts)
    end <- beyond
  }
  shifts
}
