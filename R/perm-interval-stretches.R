# How a statistic behaves on a stretch between two breaks (R/perm-interval-path.R):
#   equip  gives an inversion its `p_at`, a function of the shift, and `advise`, which may guess
#          where the end lies between an accepted shift and a rejected one
#   end    the outermost shift that the test accepts, from `outer` in to just short of `inner`
#   root   the last shift at which a score, which is not negative at the first of two ends, is so
#   zero   how near 0 the statistic is when it is 0 on paper

flat_stretch <- function() {
  list(
    equip = function(inversion) {
      p_at <- remembered(function(shift) p_value_at(inversion, shift))
      c(inversion, p_at = p_at, advise = no_value)
    },
    end = function(inversion, inner, outer) {
      if (is.infinite(outer)) return(if (inversion$accepts(inner)) new_end(outer))
      if (inversion$accepts(outer)) return(new_end(outer))
      if (inversion$accepts(inner / 2 + outer / 2)) new_end(outer, open = TRUE)
    },
    root = function(score, ends) ends[[1L + (score(mean(ends)) >= 0)]],
    zero = function(path, shift) 1e-12 * length(path$y)^2
  )
}

sloping_stretch <- function() {
  list(
    equip = with_kept_values,
    end = sloping_end,
    root = function(score, ends) {
      ends[[1L]] + diff(ends) * (score(ends[[1L]]) / (score(ends[[1L]]) - score(ends[[2L]])))
    },
    zero = median_error
  )
}

# Keeps the replicates' values at the last shift that was accepted, and the last that was not.
# Between those two each replicate is nearly a line, and the lines show where the end must be.
with_kept_values <- function(inversion) {
  plan <- inversion$plan
  check_storable(plan$replicates, "`conf.int`")
  kept <- list()
  recall <- function(shift) Find(function(test) test$shift == shift, kept)
  run <- function(shift) {
    test <- with_built(vary_plan(plan, shift), function(plan) {
      counts <- count_extremes(plan, inversion$workers, keep = Inf)
      list(shift = shift, p = counts$rows / (plan$replicates + 1),
           values = c(plan$observed, counts$values))
    })
    kept[[if (test$p > inversion$alpha) "accepted" else "rejected"]] <<- test
    test
  }
  inversion$p_at <- remembered(function(shift) run(shift)$p)
  inversion$values_at <- function(shift) (recall(shift) %||% run(shift))$values
  inversion$advise <- function(inner, outer) {
    if (is.null(recall(inner)) || is.null(recall(outer))) return(NULL)
    guess_end(inversion, inner, outer, recall(inner)$values, recall(outer)$values)
  }
  inversion
}

guess_end <- function(inversion, inner, outer, near, far) {
  if (!all(is.finite(near - far))) return(NULL)
  # A tie with the data, or with their mirror image, can last to any break. Say it ends half way.
  level <- near
  for (sign in c(1, -1)) {
    tied <- which(abs(near - sign * near[[1L]]) <= break_noise(inversion$path, inner))
    level[tied] <- near[tied] - (far[tied] - sign * far[[1L]])
  }
  level[[1L]] <- near[[1L]]
  end_of_lines(inversion, inner, outer, level, (level - far) / (outer - inner))
}

# Each replicate is a line on the stretch, and two shifts give it.
sloping_end <- function(inversion, inner, outer) {
  path <- inversion$path
  second <- if (is.finite(outer)) outer else inner + sign(outer) * path$far
  level <- inversion$values_at(inner)
  # A median is the mean of two rows, whose slopes are halves.
  slope <- round(4 * (level - inversion$values_at(second)) / (second - inner)) / 4
  end <- end_of_lines(inversion, inner, outer, level, slope)
  if (!is.null(end)) new_end(tidy_end(end, 4 * median_error(path, inner), path$spread))
}

# The accepted shift nearest to `outer`, or NULL, if each value is `level` at `inner` and falls by
# `slope` with each unit of shift.
end_of_lines <- function(inversion, inner, outer, level, slope) {
  noise <- 4 * median_error(inversion$path, inner)
  # The crossings expect sizes near 1.
  unit <- 2^floor(log2(abs(level[[1L]]) + inversion$path$spread))
  ends <- cpp_perm_crossings(cbind(level / unit, slope), inversion$plan$tails,
                             extremes_needed(inversion), noise / unit,
                             range(0, outer - inner) / unit)
  if (length(ends) > 0L) inner + unit * ends[[1L + (outer > inner)]]
}
