# Beside a huge offset or outlier, the data's spread is in the last digits of the arithmetic. Ends
# that were computed can then be off, and the test counts more values as ties. So the test itself is
# tried just outside each end, and the end moves out past whatever it accepts.

with_blur <- function(interval, inversion) {
  plan <- inversion$plan
  scales <- plan_scales(plan)
  moves <- as.double(plan$study$design$shifted(plan$study))
  accepts <- function(shift) p_value_at(inversion, shift) > inversion$alpha
  for (side in which(is.finite(interval$ends))) {
    end <- interval$ends[[side]]
    if (max(scales$magnitudes + abs(end * moves)) <= scales$horizon) next
    # Less than this is nothing beside the width of an interval.
    step <- 2^-10 * scales$spread / sqrt(length(moves)) / varying_size(moves, plan$study)
    if (all(moves %in% 0:1)) step <- step + 2^-10 * abs(end - scales$centre)
    moved <- past_accepted(accepts, end, c(-step, step)[[side]])
    interval$ends[[side]] <- moved
    interval$open[[side]] <- interval$open[[side]] || moved != end
  }
  interval
}

# `end`, if the test rejects a `step` beyond it, and otherwise the first shift that it does reject.
past_accepted <- function(accepts, end, step, most_doublings = 80L) {
  while (end + step == end) step <- 2 * step
  inside <- end
  for (outside in end + step * 2^(0:most_doublings)) {
    if (!is.finite(8 * outside)) break
    if (!accepts(outside)) {
      return(if (inside == end) end else bisect(accepts, inside, outside, abs(step))[[2L]])
    }
    inside <- outside
  }
  sign(step) * Inf
}
