#include "algorithms/permutation/tallies/counts.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace fairdraw::permutation {

ExtremeCounts::ExtremeCounts(const Plan& plan, std::size_t side, std::size_t workers)
    : kernels_(tile_kernels(plan.statistic().width() > 1)),
      outcomes_(plan.outcomes()),
      lanes_((outcomes_ + kernels_.width - 1) / kernels_.width * kernels_.width),
      up_(lanes_),
      down_(lanes_),
      own_threshold_(lanes_),
      maximum_threshold_(lanes_),
      state_(workers) {
  const Statistic& statistic = plan.statistic();
  Tolerance widest;  // a maximum may tie through any of the outcomes that it covers
  for (std::size_t j = 0; j < outcomes_; ++j) {
    const std::vector<Tail> sides = sides_of(plan.tails()[j]);
    const Tail tail = sides[side % sides.size()];
    const double factor = 1 / statistic.spread(j);
    up_[j] = oriented(factor, tail);
    down_[j] = -oriented(-factor, tail);
    const double value = oriented(plan.observed()[j], tail) * factor;
    const Tolerance tolerance = statistic.tolerance(j).times(factor);
    widest.widen_to(tolerance);
    own_threshold_[j] = tolerance.floor(value);
    maximum_threshold_[j] = widest.floor(value);
  }
}

void ExtremeCounts::add(std::size_t worker, const Block& block) {
  std::vector<double>& state = state_[worker];
  state.resize(2 * lanes_ + kMaxBatch);
  double* maxima = &state[2 * lanes_];
  if (block.tile == 0) std::fill_n(maxima, block.count, -std::numeric_limits<double>::infinity());
  const std::size_t lane = block.tile * block.width;
  kernels_.count_reaching(
      block.values, {&up_[lane], &down_[lane], &own_threshold_[lane], &maximum_threshold_[lane]},
      block.count, maxima, &state[lane], &state[lanes_ + lane]);
}

std::vector<double> ExtremeCounts::total(std::size_t offset) const {
  std::vector<double> counts(outcomes_);
  for (const std::vector<double>& state : state_) {
    if (state.empty()) continue;
    for (std::size_t j = 0; j < outcomes_; ++j) counts[j] += state[offset + j];
  }
  return counts;
}

std::vector<std::size_t> weakest_first(const Plan& plan) {
  std::vector<double> evidence(plan.outcomes());
  for (std::size_t j = 0; j < evidence.size(); ++j) {
    evidence[j] = oriented(plan.observed()[j], plan.tails()[j]) / plan.statistic().spread(j);
  }
  std::vector<std::size_t> order(evidence.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return evidence[a] < evidence[b]; });
  return order;
}

}  // namespace fairdraw::permutation
