#include "algorithms/permutation/null.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "algorithms/sampling/compensated_sum.h"

namespace fairdraw::permutation {
namespace {

// An exact P-value that is less than this is lost to underflow.
constexpr double kLeastPValue = 1e-280;

// The weight of the kept values that reaches each side of a value.
std::array<double, 2> shares_beyond(const NullDistribution& null, double value) {
  const std::vector<Tail> sides = sides_of(null.tail);
  const auto share = [&](Tail side) {
    return null.share_reaching(as_extreme_as(value, side, null.tolerance));
  };
  const double first = share(sides.front());
  return {first, sides.size() == 1 ? first : share(sides.back())};
}

NullDistribution of_data_alone(const Plan& plan, std::size_t outcome) {
  const double observed = plan.observed()[outcome];
  const Tolerance tolerance = plan.statistic().tolerance(outcome);
  return {plan.tails()[outcome], tolerance, observed, {1, 1}, 1, {observed}, {}};
}

}  // namespace

double p_value_of(double extreme, double total, Tail tail) {
  return std::clamp(doubling(tail) * extreme / total, kLeastPValue, 1.0);
}

std::uint64_t extremes_needed(std::uint64_t replicates, Tail tail, double level) {
  const double most_that_reject =
      critical_p_value(level) * static_cast<double>(replicates + 1) / doubling(tail);
  return std::min(static_cast<std::uint64_t>(most_that_reject), replicates);
}

double NullDistribution::extreme() const {
  if (tail != Tail::kHalfTies) return std::min(reaching[0], reaching[1]);
  const double ties = reaching[0] + reaching[1] - total - 1;
  return reaching[0] - ties / 2;
}

double NullDistribution::p_value() const { return p_value_of(extreme(), total, tail); }

double NullDistribution::share_reaching(const Threshold& threshold) const {
  const auto reaches = [&](double value) { return threshold.is_reached_by(value); };
  if (probabilities.empty()) {
    return static_cast<double>(std::count_if(values.begin(), values.end(), reaches)) /
           static_cast<double>(values.size());
  }
  CompensatedSum share;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (reaches(values[i])) share.add(probabilities[i]);
  }
  return share.value();
}

double NullDistribution::least_p_value() const {
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  const std::array<double, 2> below = shares_beyond(*this, *least);
  const std::array<double, 2> above = shares_beyond(*this, *greatest);
  return p_value_of(std::min({below[0], below[1], above[0], above[1]}), 1, tail);
}

std::vector<bool> NullDistribution::deciding_values() const {
  const std::vector<Tail> sides = sides_of(tail);
  const Tail side = reaching[0] <= reaching[1] ? sides.front() : sides.back();
  const Threshold threshold = as_extreme_as(observed, side, tolerance);
  std::vector<bool> decides(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) decides[i] = threshold.is_reached_by(values[i]);
  return decides;
}

NullDistribution null_of_values(Doubles values, Doubles probabilities, double observed, Tail tail,
                                const Tolerance& tolerance) {
  ensure(probabilities.empty() || probabilities.size() == values.size());
  NullDistribution null{
      tail, tolerance, observed, {}, 1, std::move(values), std::move(probabilities)};
  null.reaching = shares_beyond(null, observed);
  return null;
}

std::vector<NullDistribution> null_of_replicates(const Plan& plan, Runner& runner,
                                                 std::uint64_t keep, std::uint64_t last) {
  const Count count{static_cast<double>(keep)};
  const std::vector<BySide> parts = runner.run(plan, count, runner.by_replicates(1, last));
  std::vector<NullDistribution> nulls;
  for (std::size_t j = 0; j < plan.outcomes(); ++j) {
    NullDistribution& null = nulls.emplace_back(of_data_alone(plan, j));
    null.total += static_cast<double>(last);
    for (const BySide& part : parts) {
      null.reaching[0] += part.first[j];
      null.reaching[1] += part.second[j];
      const std::size_t kept = part.values.size() / plan.outcomes();
      const double* values = part.values.data() + j * kept;
      null.values.insert(null.values.end(), values, values + kept);
    }
  }
  return nulls;
}

NullDistribution null_of_weighted(const Plan& plan, Runner& runner, Doubles probabilities,
                                  bool keep) {
  const std::uint64_t count = plan.replicates().count;
  const FindHits find{keep ? static_cast<double>(count) : 0};
  NullDistribution null = of_data_alone(plan, 0);
  CompensatedSum first(probabilities.at(0));
  CompensatedSum second = first;
  for (const BySide& part : runner.run(plan, find, runner.by_replicates(1, count))) {
    for (const double hit : part.first) first.add(probabilities.at(static_cast<std::size_t>(hit)));
    for (const double hit : part.second)
      second.add(probabilities.at(static_cast<std::size_t>(hit)));
    null.values.insert(null.values.end(), part.values.begin(), part.values.end());
  }
  null.reaching = {first.value(), second.value()};
  if (keep) null.probabilities = std::move(probabilities);
  return null;
}

}  // namespace fairdraw::permutation
