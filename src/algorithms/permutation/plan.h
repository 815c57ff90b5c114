// A plan is a scheme and a statistic, with all that tallies need to judge the statistic's values.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "algorithms/permutation/schemes/scheme.h"
#include "algorithms/permutation/statistics/statistic.h"
#include "algorithms/permutation/tallies/tail.h"
#include "stream/state.h"

namespace fairdraw::permutation {

// The arrangements that a test looks at, besides the data's own.
struct Replicates {
  std::optional<Key> key;  // with none, they are the scheme's enumeration
  std::uint64_t count = 0;
};

inline std::unique_ptr<Arranger> arranger_of(const Scheme& scheme, const Replicates& replicates) {
  return replicates.key ? scheme.random(*replicates.key) : scheme.exhaustive();
}

// It never changes, so threads share it, and so do the runs of one test.
class Plan {
 public:
  // There is a tail for each outcome, or none if no value is to be judged.
  Plan(std::shared_ptr<const Scheme> scheme, std::unique_ptr<Statistic> statistic,
       std::vector<Tail> tails, const Replicates& replicates);

  // The plan for some of the outcomes, in the given order.
  Plan select(const std::vector<std::size_t>& outcomes) const;

  const Scheme& scheme() const { return *scheme_; }
  const Statistic& statistic() const { return *statistic_; }
  const Replicates& replicates() const { return replicates_; }

  std::size_t outcomes() const { return observed_.size(); }
  const std::vector<Tail>& tails() const { return tails_; }
  // The statistic of each outcome in the observed arrangement.
  const std::vector<double>& observed() const { return observed_; }

 private:
  std::shared_ptr<const Scheme> scheme_;
  std::shared_ptr<const Statistic> statistic_;
  std::vector<Tail> tails_;
  Replicates replicates_;
  std::vector<double> observed_;
};

}  // namespace fairdraw::permutation
