#include "algorithms/permutation/tallies/signal.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>

#include "algorithms/permutation/statistics/moments.h"

namespace fairdraw::permutation {
namespace {

// Rises with the size of a height, and is the same for two within about a part in 500.
std::uint32_t coarse_key(double height) {
  const auto size = static_cast<float>(std::min(std::abs(height), 1e38));
  std::uint32_t bits = 0;
  std::memcpy(&bits, &size, sizeof bits);
  return bits >> 15;
}

}  // namespace

Support::Support(const Plan& plan, const Neighbourhood& neighbourhood)
    : plan_(plan),
      // A value that equals the threshold on paper is not beyond it.
      threshold_(std::isnan(neighbourhood.threshold) ? 0 : neighbourhood.threshold * (1 + 1e-9)),
      is_mass_(!std::isnan(neighbourhood.threshold)),
      is_squared_(neighbourhood.is_squared != 0),
      first_edge_(plan.outcomes() + 1),
      heights_(plan.outcomes()),
      signs_(plan.outcomes()),
      roots_(plan.outcomes()),
      parents_(plan.outcomes()),
      extents_(plan.outcomes()),
      scores_(plan.outcomes()) {
  ensure(neighbourhood.from.size() == neighbourhood.to.size());
  std::vector<Numbers> lists(plan.outcomes());
  for (std::size_t edge = 0; edge < neighbourhood.from.size(); ++edge) {
    const auto from = static_cast<std::uint32_t>(neighbourhood.from[edge]);
    const auto to = static_cast<std::uint32_t>(neighbourhood.to[edge]);
    lists.at(from).push_back(to);
    lists.at(to).push_back(from);
  }
  for (std::size_t j = 0; j < lists.size(); ++j) {
    neighbours_.insert(neighbours_.end(), lists[j].begin(), lists[j].end());
    first_edge_[j + 1] = static_cast<std::uint32_t>(neighbours_.size());
  }
}

double Support::score(const double* values) {
  read_heights(values);
  std::fill(scores_.begin(), scores_.end(), 0);
  is_mass_ ? sum_masses() : integrate();
  double largest = 0;
  for (const std::uint32_t j : order_) largest = std::max(largest, scores_[j]);
  return largest;
}

// A score can only rise with the heights, so it is lowered by lowering each by its tolerance.
Doubles Support::least_as_extreme() {
  Doubles lowered = plan_.observed();
  for (std::size_t j = 0; j < lowered.size(); ++j) {
    const double size = plan_.statistic().tolerance(j).floor(std::abs(lowered[j]));
    lowered[j] = std::copysign(std::max(size, 0.0), lowered[j]);
  }
  score(lowered.data());
  const double rounding =
      16 * static_cast<double>(lowered.size()) * std::numeric_limits<double>::epsilon();
  Doubles least = scores_;
  for (double& value : least) value *= 1 - rounding;
  return least;
}

void Support::read_heights(const double* values) {
  order_.resize(heights_.size());
  std::size_t count = 0;
  for (std::size_t j = 0; j < heights_.size(); ++j) {
    const double value = plan_.statistic().reported(values[j]);
    heights_[j] = std::clamp(is_squared_ ? signed_root(value) : value, -kHighest, kHighest);
    order_[count] = static_cast<std::uint32_t>(j);
    count += oriented(heights_[j], plan_.tails()[j]) > threshold_ ? 1U : 0U;
  }
  order_.resize(count);
}

// Two passes of a radix sort leave only near ties to compare, which halves the time of TFCE.
void Support::sort_falling() {
  keyed_.resize(order_.size());
  spare_.resize(order_.size());
  for (std::size_t i = 0; i < order_.size(); ++i)
    keyed_[i] = {~coarse_key(heights_[order_[i]]), order_[i]};
  for (const std::uint32_t shift : {0U, 8U}) {
    std::array<std::uint32_t, 256> starts{};
    for (const auto& item : keyed_) ++starts[item.first >> shift & 255];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    for (const auto& item : keyed_) spare_[starts[item.first >> shift & 255]++] = item;
    keyed_.swap(spare_);
  }
  const auto is_higher = [&](std::uint32_t a, std::uint32_t b) {
    return std::abs(heights_[a]) > std::abs(heights_[b]);
  };
  for (std::size_t i = 0, start = 0; i < order_.size(); ++i) {
    order_[i] = keyed_[i].second;
    if (i + 1 < order_.size() && keyed_[i + 1].first == keyed_[i].first) continue;
    if (i > start) std::sort(&order_[start], &order_[i] + 1, is_higher);
    start = i + 1;
  }
}

std::uint32_t Support::root(std::uint32_t outcome) {
  while (roots_[outcome] != outcome) outcome = roots_[outcome] = roots_[roots_[outcome]];
  return outcome;
}

// Adds the outcomes in their order. Each becomes the root of all the components that it touches.
template <typename Absorb>
void Support::connect(Absorb absorb) {
  std::fill(signs_.begin(), signs_.end(), 0);
  for (const std::uint32_t j : order_) {
    signs_[j] = heights_[j] > 0 ? 1 : -1;
    roots_[j] = parents_[j] = j;
    for (std::uint32_t edge = first_edge_[j]; edge < first_edge_[j + 1]; ++edge) {
      if (signs_[neighbours_[edge]] != signs_[j]) continue;
      const std::uint32_t other = root(neighbours_[edge]);
      if (other == j) continue;
      roots_[other] = parents_[other] = j;
      absorb(j, other);
    }
  }
}

void Support::sum_masses() {
  for (const std::uint32_t j : order_) scores_[j] = std::abs(heights_[j]);
  connect([&](std::uint32_t j, std::uint32_t other) { scores_[j] += scores_[other]; });
  for (const std::uint32_t j : order_) scores_[j] = scores_[root(j)];
}

// Going down, a component keeps its extent from its last outcome's height to its parent's. So the
// integral is a sum of such steps, with no error but rounding.
void Support::integrate() {
  sort_falling();
  std::fill(extents_.begin(), extents_.end(), 1);
  connect([&](std::uint32_t j, std::uint32_t other) { extents_[j] += extents_[other]; });
  const auto cube = [&](std::uint32_t j) {
    return std::abs(heights_[j] * heights_[j] * heights_[j]);
  };
  for (auto j = order_.rbegin(); j != order_.rend(); ++j) {
    const std::uint32_t parent = parents_[*j];
    const double step = cube(*j) - (parent == *j ? 0 : cube(parent));
    scores_[*j] = scores_[parent] + std::sqrt(extents_[*j]) * step / 3;
  }
}

LargestScores::LargestScores(const Plan& plan, const Neighbourhood& neighbourhood,
                             std::size_t workers)
    : states_(workers, {{plan, neighbourhood}, {}, Doubles(plan.outcomes() + 1)}) {
  sorted_ = observed_ = states_[0].support.least_as_extreme();
  std::sort(sorted_.begin(), sorted_.end());
}

void LargestScores::add(std::size_t worker, const Block& block) {
  auto& [support, values, counts] = states_[worker];
  const std::size_t outcomes = observed_.size();
  const std::size_t first = block.tile * block.width;
  const std::size_t lanes = std::min(block.width, outcomes - first);
  values.resize(block.count * outcomes);
  for (std::size_t r = 0; r < block.count; ++r) {
    std::copy_n(block.values + r * block.width, lanes, &values[r * outcomes + first]);
  }
  if (first + lanes < outcomes) return;
  for (std::size_t r = 0; r < block.count; ++r) {
    const double largest = support.score(&values[r * outcomes]);
    const auto reached =
        std::upper_bound(sorted_.begin(), sorted_.end(), largest) - sorted_.begin();
    ++counts[static_cast<std::size_t>(reached)];
  }
}

Doubles LargestScores::reaching() const {
  Doubles at_least(sorted_.size() + 1);
  for (std::size_t place = sorted_.size(); place-- > 0;) {
    at_least[place] = at_least[place + 1];
    for (const State& state : states_) at_least[place] += state.counts[place + 1];
  }
  Doubles reaching = observed_;
  for (double& value : reaching) {
    const auto place = std::lower_bound(sorted_.begin(), sorted_.end(), value) - sorted_.begin();
    value = at_least[static_cast<std::size_t>(place)];
  }
  return reaching;
}

}  // namespace fairdraw::permutation
