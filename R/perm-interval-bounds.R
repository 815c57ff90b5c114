# Bounds on the P-values of all shifts from `inner` to `outer`, for tests whose accepted shifts can
# have gaps. Each is NULL for a study in which they cannot. See R/perm-interval-breaks.R.

# When two rows pass each other, the data's rank sum moves outwards at least as far as any
# replicate's. But if strata differ in their shares of the first sample, its mirror image can gain,
# and if clusters can change those shares, any replicate can.
rank_bound <- function(inversion) {
  plan <- inversion$plan
  study <- plan$study
  if (!has_strata(study)) return(NULL)
  first <- first_sample(study)
  gain <- if (has_uneven_clusters(study)) {
    2
  } else {
    2 * diff(range(tapply(first, study$stratum, mean))) * (plan$alternative == "two.sided")
  }
  if (gain == 0) return(NULL)
  rank_sum <- function(shift) sum(null_ranks(vary_plan(plan, shift), with_signs = FALSE)[first])
  function(inner, outer) {
    p_value_at(inversion, inner, slack = gain * abs(rank_sum(inner) - rank_sum(outer)))
  }
}

# At a shift that makes z zeros, dropping them moves each sum by at most z / 2 for every row. At
# other shifts the test is Pratt's, whose P-value only falls.
zeros_bound <- function(inversion) {
  y <- sort(outcome_of(vary_plan(inversion$plan, 0)))
  pratt <- inversion
  pratt$plan$study["zeros"] <- list(NULL)
  pratt$plan <- vary_plan(pratt$plan, statistic = "rank")
  function(inner, outer) {
    noise <- break_noise(inversion$path, outer)
    between <- y[y >= min(inner, outer) - noise & y <= max(inner, outer) + noise]
    zeros <- max(findInterval(between + 2 * noise, between) - seq_along(between) + 1, 0)
    p_value_at(pratt, inner, slack = zeros * length(y))
  }
}

# Without strata, no replicate's median moves faster than the data's.
median_bound <- function(inversion) {
  if (has_strata(inversion$plan$study)) range_bound(inversion, "median_bound")
}

ks_bound <- function(inversion) {
  range_bound(inversion, "kolmogorov_smirnov_bound")
}

# Each row moves one way only, so its values at the two shifts are its range. The classes are in
# shift_bounds.cpp, among the statistics.
range_bound <- function(inversion, class) {
  plan <- inversion$plan
  path <- inversion$path
  sides <- if (count_sides(plan) == 2) c(1, -1) else side_of(plan$alternative)
  bounds <- with_outcomes(plan, matrix(0, nrow(plan$study$y), length(sides)), class)
  bounds$tails[] <- "greater"
  function(inner, outer) {
    ends <- list(row_values(path, inner), row_values(path, outer))
    noise <- break_noise(path, max(abs(c(inner, outer)))) / 8 +
      2 * .Machine$double.eps * path$magnitudes
    ranges <- list(low = do.call(pmin, ends) - noise, high = do.call(pmax, ends) + noise)
    bounds$statistic$inputs <- constant_inputs(c(sample_values(plan), ranges, list(sides = sides)))
    length(sides) * min(p_values_of(bounds, inversion$workers))
  }
}

constant_inputs <- function(inputs) {
  force(inputs)
  function(plan) inputs
}
