// Exact null distributions of sums of whole numbers, without visiting the orbit.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/schemes/signs.h"
#include "algorithms/permutation/slices.h"

namespace fairdraw::permutation {

// The distribution of the sum of group 0's scores, under signs or two groups. Scores are whole
// numbers, one for each unit, and none is negative.
class SumDistribution {
 public:
  SumDistribution(const Signs& signs, const std::vector<std::uint64_t>& scores);
  SumDistribution(const Groups& groups, const std::vector<std::uint64_t>& scores);

  // Bounds on what probabilities() needs, so that the caller can refuse first.
  double operations() const { return operations_; }
  double doubles() const { return doubles_; }

  // The probability of each sum from 0 up.
  std::vector<double> probabilities(const Progress& progress) const;

 private:
  // `chosen` of the scores are summed, or with `any_size` any number of them.
  struct Stratum {
    std::vector<std::uint64_t> scores;
    std::size_t chosen;
    std::uint64_t largest_sum;
  };

  void add(std::vector<std::uint64_t> scores, std::size_t chosen);

  bool any_size_;
  double sums_so_far_ = 1;
  std::vector<Stratum> strata_;
  double operations_ = 0;
  double doubles_ = 0;
};

}  // namespace fairdraw::permutation
