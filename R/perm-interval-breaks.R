# Inverts a test that uses the order of the data, by a search among the breaks that
# R/perm-interval-path.R defines.
#
# For most such tests the P-value can only fall as the shift moves outwards, and one search finds
# each end. For the others, the accepted shifts can have gaps. Their `bound` gives a function of two
# shifts that no P-value between them exceeds, and so clears all that lies beyond the end.

by_breaks <- function(stretch, bound = no_value, aligned = FALSE, needs_replicates = FALSE) {
  find <- function(inversion) {
    if (!inversion$plan$convolved && extremes_needed(inversion) == 0) return(inverted(c(-Inf, Inf)))
    inversion$path <- shift_path(inversion$plan, aligned)
    inversion$stretch <- stretch()
    inversion <- inversion$stretch$equip(inversion)
    inversion$accepts <- function(shift) inversion$p_at(shift) > inversion$alpha
    inversion$bound <- bound(inversion)
    ends_among_breaks(inversion)
  }
  list(needs_replicates = needs_replicates, stretch = stretch(), aligned = aligned, find = find)
}

# An end is a list of where it is `at`, whether it is `open`, and whether it is `rough`.
new_end <- function(at, open = FALSE, rough = FALSE) {
  list(at = at, open = open, rough = rough)
}

ends_among_breaks <- function(inversion) {
  start <- accepted_start(inversion)
  open_side <- side_of(inversion$plan$alternative)
  ends <- lapply(c(-1, 1), function(direction) {
    if (direction == open_side && !is.null(start)) return(new_end(direction * Inf))
    end <- if (!is.null(start)) first_end(inversion, start, direction)
    if (is.null(inversion$bound) || isTRUE(is.infinite(end$at))) return(end)
    outermost_end(inversion, end, direction)
  })
  if (any(vapply(ends, is.null, NA))) return(inverted(c(NA_real_, NA_real_)))
  part <- function(name) unlist(lapply(ends, `[[`, name))
  inverted(part("at"), part("open"), if (any(part("rough"))) "and perhaps a little more")
}

accepted_start <- function(inversion) {
  path <- inversion$path
  estimate <- if (is.na(inversion$estimate)) path$centre else within_reach(path, inversion$estimate)
  if (inversion$accepts(estimate)) return(estimate)
  beside <- function(direction) {
    estimate / 2 + within_reach(path, next_break(path, estimate, direction)) / 2
  }
  # A one-sided test accepts most readily far out on its open side.
  open_side <- side_of(inversion$plan$alternative)
  mu <- if (inversion$p.value > inversion$alpha) within_reach(path, inversion$plan$mu)
  far_out <- if (open_side != 0) far_end(path, open_side)
  Find(inversion$accepts, c(mu, beside(-1), beside(1), far_out))
}

# An end of the accepted shifts around `start`.
first_end <- function(inversion, start, direction) {
  path <- inversion$path
  far <- outer_limit(inversion, start, direction, path$far)
  guess <- start + direction * 5 * path$spread / sqrt(length(path$y))
  ends <- narrow_to_stretch(path, probit_score(inversion), start, far, guess,
                            advise = inversion$advise)
  if (ends[[2L]] == far && inversion$accepts(far)) {
    # So far out, the test may see ties that the lines do not. What it accepts must be held.
    return(inversion$stretch$end(inversion, far, direction * Inf) %||% new_end(direction * Inf))
  }
  inversion$stretch$end(inversion, ends[[1L]], ends[[2L]]) %||% new_end(ends[[1L]])
}

# The shift that is `far` from the centre, unless the test already rejects at the horizon.
outer_limit <- function(inversion, start, direction, far) {
  path <- inversion$path
  horizon <- path$centre + direction * path$horizon
  is_nearer <- path$horizon < far && direction * (horizon - start) > 0
  if (is_nearer && !inversion$accepts(horizon)) horizon else path$centre + direction * far
}

# A function of the shift that is positive if the test accepts it. On this scale a P-value is nearly
# linear in the shift, until it reaches its floor.
probit_score <- function(inversion) {
  plan <- inversion$plan
  rows <- plan$replicates + 1
  two_sides <- 1 + (plan$alternative == "two.sided")
  alpha <- inversion$alpha
  boundary <- if (plan$convolved) alpha else (floor(alpha * rows) + 1 / 2) / rows
  least <- if (plan$convolved) 0 else min(4 / rows, boundary)
  function(shift) {
    p <- inversion$p_at(shift)
    if (p <= least) -Inf else stats::qnorm(p / two_sides) - stats::qnorm(boundary / two_sides)
  }
}

# After this many tests of a bound, the end is put where the clearing has got to.
most_bounds <- 400

# Clears the shifts from far out in to the end that is `known`, if any, and stops at one that the
# test accepts.
outermost_end <- function(inversion, known, direction) {
  path <- inversion$path
  goal <- known$at %||% far_end(path, -direction)
  outer <- direction * max(direction * c(far_end(path, direction), goal))
  found <- inversion$stretch$end(inversion, outer, direction * Inf)
  share <- 1 / 2
  for (step in seq_len(most_bounds)) {
    if (!is.null(found) || outer == goal) return(found %||% known)
    neighbour <- direction * max(direction * c(next_break(path, outer, -direction), goal))
    target <- outer + share * (goal - outer)
    inner <- if (direction * (neighbour - target) > 0) break_between(path, goal, neighbour, target)
    if (is.null(inner)) {
      found <- inversion$stretch$end(inversion, neighbour, outer)
      outer <- neighbour
      share <- min(2 * share, 0.9)
    } else if (inversion$bound(inner, outer) <= inversion$alpha) {
      outer <- inner
      share <- min(1.5 * share, 0.9)
    } else {
      share <- share / 3
    }
  }
  found %||% new_end(outer, rough = outer != goal)
}
