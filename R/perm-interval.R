# A confidence interval for a shift: the least interval that holds every shift which the test itself
# does not reject. One set of replicates serves every shift (Glazer and Stark).
#
# A record's `interval` has a function `find` of an inversion, which gives the `ends`, whether each
# is `open`, and the `method` in words. An inversion is a list of the `plan`, its `p.value`, an
# `estimate` of the shift, `alpha` and the `workers`.

confidence_interval <- function(plan, p_value, estimate, level, workers) {
  # A P-value that equals 1 - conf.level on paper rejects.
  inversion <- list(plan = plan, p.value = p_value, estimate = estimate[[1L]], level = level,
                    alpha = (1 - level) * (1 + 1e-9), workers = workers)
  interval <- if (plan$scheme$size == 1) {
    inverted(c(-Inf, Inf))
  } else if (!is.null(two_values(plan$study))) {
    proportion_interval(inversion)
  } else {
    warn_if_two_values(plan$study)
    with_null_value(with_blur(plan$statistic$interval$find(inversion), inversion), inversion)
  }
  ends <- interval$ends
  if (anyNA(ends)) {
    warn("interval", "The test rejects every shift, so there is no interval.",
         "The samples differ by more than a shift. To compare means, use `statistic = \"t\"`.",
         "conf.int")
  } else {
    ends[c(plan$alternative == "less", plan$alternative == "greater")] <-
      if (plan$alternative == "less") -Inf else Inf
  }
  interval$open <- interval$open & is.finite(ends)
  interval$ends <- structure(ends, conf.level = level)
  interval
}

inverted <- function(ends, open = c(FALSE, FALSE), how = NULL) {
  list(ends = ends, open = open,
       method = paste(c("the values that this test does not reject", how), collapse = ", "))
}

# Rounding must not leave out a `mu` that lies on an end.
with_null_value <- function(interval, inversion) {
  if (inversion$p.value <= inversion$alpha) return(interval)
  mu <- inversion$plan$mu
  interval$ends <- range(interval$ends, mu, na.rm = TRUE)
  interval$open <- interval$open & interval$ends != mu
  interval
}

# How many replicates must be at least as extreme as the data for the test to accept.
extremes_needed <- function(inversion) {
  plan <- inversion$plan
  min(floor(inversion$alpha * (plan$replicates + 1) / count_sides(plan)), plan$replicates)
}

# The P-value of a shift, by the same means as the test. See count_extremes() for `slack`.
p_value_at <- function(inversion, shift, slack = 0) {
  plan <- vary_plan(inversion$plan, shift)
  if (!plan$convolved) return(p_values_of(plan$statistic$calibrate(plan), inversion$workers, slack))
  result <- plan$statistic$distribution(plan, slack = slack)
  if (is.null(result)) {
    abort("limit", "`conf.int` is out of reach for this exact test.", "Leave `exact` out.",
          "conf.int")
  }
  result$p.value
}

p_values_of <- function(plan, workers, slack = 0) {
  rows <- with_built(plan, function(plan) count_extremes(plan, workers, slack = slack)$rows)
  rows / (plan$replicates + 1)
}

# An end loses the digits that are only rounding `error`, but none that matter beside `scale`.
tidy_end <- function(end, error, scale) {
  shortest_near(end, min(error, 2^-24 * scale))
}

# The number with the fewest digits that is within `error` of `x`.
shortest_near <- function(x, error) {
  if (!is.finite(x) || !(error > 0)) return(x)
  if (abs(x) <= error) return(0)
  candidates <- signif(x, 1:15)
  c(candidates[abs(candidates - x) <= error], x)[[1L]]
}

# The last point at which `holds` is true, and the first at which it is not.
bisect <- function(holds, inside, outside, precision) {
  repeat {
    middle <- inside / 2 + outside / 2
    if (abs(outside - inside) <= precision || middle %in% c(inside, outside)) {
      return(c(inside, outside))
    }
    if (holds(middle)) inside <- middle else outside <- middle
  }
}
