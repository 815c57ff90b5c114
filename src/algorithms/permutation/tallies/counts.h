// How many replicates are at least as extreme as the data.
#pragma once

#include <cstddef>
#include <vector>

#include "algorithms/permutation/plan.h"
#include "algorithms/permutation/tallies/tally.h"
#include "kernels/tiles.h"

namespace fairdraw::permutation {

// Counts the replicates that are at least as extreme as each observed value. It also counts those
// whose maximum over that outcome and all before it is so. With the outcomes in the order of
// weakest_first(), that is Westfall and Young's step-down maxT.
class ExtremeCounts final : public Tally {
 public:
  // A doubled P-value has two sides, and `side` picks one. Other tails ignore it.
  ExtremeCounts(const Plan& plan, std::size_t side, std::size_t workers);

  void add(std::size_t worker, const Block& block) override;

  std::vector<double> own() const { return total(0); }
  std::vector<double> of_maximum() const { return total(lanes_); }

 private:
  std::vector<double> total(std::size_t offset) const;

  const TileKernels& kernels_;
  std::size_t outcomes_;
  std::size_t lanes_;
  std::vector<double> up_;
  std::vector<double> down_;
  std::vector<double> own_threshold_;
  std::vector<double> maximum_threshold_;
  // For each worker: its own counts, its counts of the maximum, and its batch's running maxima.
  std::vector<std::vector<double>> state_;
};

// The plan's outcomes, in rising order of the evidence that each gives.
std::vector<std::size_t> weakest_first(const Plan& plan);

}  // namespace fairdraw::permutation
