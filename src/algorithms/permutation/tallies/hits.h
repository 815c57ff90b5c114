// Which replicates were extreme.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "algorithms/permutation/span.h"
#include "algorithms/permutation/tallies/tail.h"
#include "algorithms/permutation/tallies/tally.h"

namespace fairdraw::permutation {

// The numbers of the replicates in which a single outcome reaches a threshold.
class Hits final : public Tally {
 public:
  Hits(Threshold threshold, std::size_t workers) : threshold_(threshold), found_(workers) {}

  void add(std::size_t worker, const Block& block) override {
    for (std::size_t r = 0; r < block.count; ++r) {
      if (!threshold_.is_reached_by(block.values[r * block.width])) continue;
      found_[worker].push_back(static_cast<double>(block.first + r));
    }
  }

  // In rising order.
  Doubles replicates() const {
    Doubles all;
    for (const Doubles& found : found_) {
      const auto added = all.insert(all.end(), found.begin(), found.end());
      std::inplace_merge(all.begin(), added, all.end());
    }
    return all;
  }

 private:
  Threshold threshold_;
  std::vector<Doubles> found_;
};

}  // namespace fairdraw::permutation
