// Some of a test's replicates, of signs or of two groups, kept so that they can be run again alone.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>

#include "algorithms/permutation/plan.h"
#include "algorithms/permutation/runner.h"
#include "algorithms/permutation/schemes/units.h"

namespace fairdraw::permutation {

class Shortlist {
 public:
  // All of them, which takes no memory.
  Shortlist(std::shared_ptr<const Scheme> scheme, const Replicates& replicates)
      : scheme_(std::move(scheme)), replicates_(replicates) {}

  std::uint64_t size() const { return replicates_.count; }

  // For one outcome of a statistic that was made for the test's own scheme.
  Plan plan(std::unique_ptr<Statistic> statistic) const {
    return {scheme_, std::move(statistic), {Tail::kUpper}, replicates_};
  }

  // Those with the given rising numbers, or else this same list, if they would take too much
  // memory.
  Shortlist only(const Doubles& numbers, const UnitScheme& of_test, Monitor& monitor) const;

 private:
  std::shared_ptr<const Scheme> scheme_;
  Replicates replicates_;
};

}  // namespace fairdraw::permutation
