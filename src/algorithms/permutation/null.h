// The one null distribution. P-values are formed here, and judged here.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "algorithms/permutation/runner.h"

namespace fairdraw::permutation {

// The largest P-value that rejects at a level. One that equals the level on paper does.
inline double critical_p_value(double level) { return level * (1 + 1e-9); }
inline bool rejects(double p_value, double level) { return p_value <= critical_p_value(level); }

// The P-value when `extreme` of a `total` weight is on the deciding side. Both include the data.
double p_value_of(double extreme, double total, Tail tail = Tail::kUpper);

// How many of the replicates must be extreme, on every side, for a test not to reject.
std::uint64_t extremes_needed(std::uint64_t replicates, Tail tail, double level);

// One outcome's statistic over the arrangements, whether drawn, enumerated or convolved.
struct NullDistribution {
  Tail tail;
  Tolerance tolerance;
  double observed;
  // The weight that is at least as extreme as the data on each side, and the whole weight. For
  // arrangements that are equally likely these are counts, which include the data.
  std::array<double, 2> reaching;
  double total;
  // As many values as were kept. If they are of arrangements, the data's comes first. They have
  // `probabilities` unless they are equally likely.
  Doubles values;
  Doubles probabilities;

  double extreme() const;
  double p_value() const;
  // The share of the kept values that reaches the threshold.
  double share_reaching(const Threshold& threshold) const;
  // The P-value that the most extreme of the kept values would get among them.
  double least_p_value() const;
  // Which of the kept values are on the side that decides the P-value.
  std::vector<bool> deciding_values() const;
};

// From every value that the statistic can take.
NullDistribution null_of_values(Doubles values, Doubles probabilities, double observed, Tail tail,
                                const Tolerance& tolerance);

// For each outcome, from the plan's replicates up to number `last`, keeping `keep` of their values.
std::vector<NullDistribution> null_of_replicates(const Plan& plan, Runner& runner,
                                                 std::uint64_t keep, std::uint64_t last);

inline std::vector<NullDistribution> null_of_replicates(const Plan& plan, Runner& runner,
                                                        std::uint64_t keep = 0) {
  return null_of_replicates(plan, runner, keep, plan.replicates().count);
}

// From an enumeration whose arrangements have `probabilities`, with the data's first.
NullDistribution null_of_weighted(const Plan& plan, Runner& runner, Doubles probabilities,
                                  bool keep);

}  // namespace fairdraw::permutation
