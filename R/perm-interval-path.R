# How the order of the data changes with the shift. A *break* is a shift at which two rows pass each
# other. Between two breaks lies a *stretch*, on which ranks are constant and medians are linear.

# With `aligned`, each stratum's median is first taken off its rows.
shift_path <- function(plan, aligned = FALSE) {
  study <- plan$study
  y <- outcome_of(vary_plan(plan, mu = 0))
  moves <- as.double(study$design$shifted(study))
  if (is.null(study$predictor)) { # under signs, a row also passes the others' mirror images
    y <- c(y, -y)
    moves <- c(moves, -moves)
  }
  stratum <- if (aligned && has_strata(study)) number_distinct(study$stratum)
  c(plan_scales(plan), list(y = y, moves = moves, stratum = stratum))
}

# A shift beyond every break, upwards if `direction` is 1 and downwards if it is -1.
far_end <- function(path, direction) {
  path$centre + direction * path$far
}

# The nearer of the horizon and the far end at which `holds` is true, or NULL.
first_far_end <- function(path, direction, holds) {
  Find(holds, path$centre + direction * unique(c(min(path$horizon, path$far), path$far)))
}

within_reach <- function(path, shift) {
  min(max(shift, far_end(path, -1)), far_end(path, 1))
}

# Near `shift`, each row's value is `level - shift * slope`.
row_lines <- function(path, shift) {
  if (is.null(path$stratum)) return(list(level = path$y, slope = path$moves))
  rising <- order(path$stratum, path$y - shift * path$moves)
  sizes <- tabulate(path$stratum)
  lower <- rising[cumsum(sizes) - sizes %/% 2L]
  upper <- rising[cumsum(sizes) - (sizes - 1L) %/% 2L]
  align <- function(x) x - (x[lower] / 2 + x[upper] / 2)[path$stratum]
  list(level = align(path$y), slope = align(path$moves))
}

row_values <- function(path, shift) {
  lines <- row_lines(path, shift)
  lines$level - shift * lines$slope
}

# The nearest break beyond `shift`, upwards if `direction` is 1 and downwards if it is -1. It is
# infinite if there is none. The first rows to meet are always neighbours.
next_break <- function(path, shift, direction) {
  start <- shift + direction * break_noise(path, shift)
  lines <- row_lines(path, start)
  rising <- order(lines$level - start * lines$slope, -direction * lines$slope)
  rising <- rising[is.finite(lines$level[rising])]
  closing <- diff(lines$slope[rising])
  meetings <- (diff(lines$level[rising]) / closing)[direction * closing > 0]
  found <- direction * max(min(direction * meetings, Inf), direction * start)
  shortest_near(found, break_error(path, found))
}

# A break strictly between two shifts, next to `target`, or NULL.
break_between <- function(path, from, to, target) {
  direction <- sign(to - from)
  is_between <- function(shift) {
    is.finite(shift) &&
      min(direction * c(shift - from, to - shift)) > break_noise(path, shift) / 2
  }
  for (way in c(direction, -direction)) {
    found <- next_break(path, target - way * 2 * break_noise(path, target), way)
    if (is_between(found)) return(found)
    found <- next_break(path, target, way)
    if (is_between(found)) return(found)
  }
  NULL
}

# Narrows the shifts from `inside` to `outside` down to one stretch. `score` must fall on the way,
# and is positive, or 0 if `weakly`, at `inside` but not at `outside`. Secants through its finite
# values guide the search, from a first `guess`, unless advise(inside, outside) has a better one.
narrow_to_stretch <- function(path, score, inside, outside, guess, weakly = FALSE,
                              advise = no_value) {
  last <- list(at = inside, score = score(inside))
  slope <- NA
  for (step in seq_len(.Machine$integer.max)) {
    is_guided <- is.finite(guess) && sign(guess - inside) * sign(outside - guess) >= 0 &&
      (step <= 10L || step %% 2L == 0L)
    target <- if (is_guided) guess else inside / 2 + outside / 2
    pivot <- break_between(path, inside, outside, target)
    if (is.null(pivot)) return(c(inside, outside))
    value <- score(pivot)
    if (value > 0 || (weakly && value == 0)) inside <- pivot else outside <- pivot
    if (is.finite(value)) {
      if (value != last$score) slope <- (value - last$score) / (pivot - last$at)
      last <- list(at = pivot, score = value)
    }
    guess <- advise(inside, outside) %||% (pivot - value / slope)
  }
}

# The shift at which the observed statistic is 0, or the middle of such shifts. It is infinite if
# the statistic never changes sign.
balance_point <- function(plan) {
  stretch <- plan$statistic$interval$stretch
  path <- shift_path(plan, plan$statistic$interval$aligned)
  value_at <- remembered(function(shift) {
    value <- observed_value(vary_plan(plan, shift))
    if (abs(value) <= stretch$zero(path, shift)) 0 else value
  })
  last_zero <- function(direction) {
    score <- function(shift) direction * value_at(shift)
    is_past <- function(shift) score(shift) < 0
    outside <- first_far_end(path, direction, is_past)
    if (is.null(outside)) return(direction * Inf)
    inside <- first_far_end(path, -direction, Negate(is_past))
    if (is.null(inside)) return(-direction * Inf)
    ends <- narrow_to_stretch(path, score, inside, outside, path$centre, weakly = TRUE)
    stretch$root(score, ends)
  }
  middle <- last_zero(1) / 2 + last_zero(-1) / 2
  if (is.nan(middle)) NA_real_ else shortest_near(middle, break_error(path, middle))
}

remembered <- function(f) {
  known <- values <- numeric()
  function(shift) {
    if (!shift %in% known) {
      values <<- c(values, f(shift))
      known <<- c(known, shift)
    }
    values[[match(shift, known)]]
  }
}
