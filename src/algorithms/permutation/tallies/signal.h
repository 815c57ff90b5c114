// Scores each outcome with the support of its neighbours, as along a signal or over an image.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "algorithms/permutation/plan.h"
#include "algorithms/permutation/tallies/tally.h"

namespace fairdraw::permutation {

// An infinite statistic counts as this, whose cube is finite.
inline constexpr double kHighest = 1e90;

struct Neighbourhood {
  Doubles from, to;  // the two outcomes of each edge
  // Cluster mass sums the statistic over connected outcomes that are beyond this. If it is NaN, the
  // score is TFCE: the integral of sqrt(extent) * height^2, from 0 up to the outcome's own height.
  double threshold;
  double is_squared;  // 1 if the statistic is given as its square, with its sign
};

// Outcomes of opposite signs are never connected. A score is never negative.
class Support {
 public:
  Support(const Plan& plan, const Neighbourhood& neighbourhood);

  // Scores a value of the statistic for each outcome, and returns the largest score.
  double score(const double* values);
  const Doubles& scores() const { return scores_; }
  // After cluster mass, an outcome of the same cluster that stands for it.
  std::uint32_t root(std::uint32_t outcome);

  // What a replicate's largest score must reach to be as extreme as each of the data's.
  Doubles least_as_extreme();

 private:
  void read_heights(const double* values);
  void sort_falling();
  template <typename Absorb>
  void connect(Absorb absorb);
  void sum_masses();
  void integrate();

  const Plan& plan_;
  double threshold_;
  bool is_mass_;
  bool is_squared_;
  Numbers first_edge_;  // of each outcome, and then the end
  Numbers neighbours_;

  Doubles heights_;  // signed, on the reported scale
  Numbers order_;    // of the outcomes that are beyond the threshold
  std::vector<std::pair<std::uint32_t, std::uint32_t>> keyed_, spare_;
  std::vector<std::int8_t> signs_;  // 0 until an outcome is connected
  Numbers roots_;
  Numbers parents_;  // the outcome that absorbed each one's component
  Doubles extents_;
  Doubles scores_;
};

// For each outcome, counts the replicates whose largest score reaches the data's own there.
class LargestScores final : public Tally {
 public:
  LargestScores(const Plan& plan, const Neighbourhood& neighbourhood, std::size_t workers);

  void add(std::size_t worker, const Block& block) override;
  Doubles reaching() const;

 private:
  struct State {
    Support support;
    Doubles values;  // a row for each replicate of the batch
    Doubles counts;  // by how many of the sorted scores were reached
  };

  Doubles observed_;
  Doubles sorted_;
  std::vector<State> states_;
};

}  // namespace fairdraw::permutation
