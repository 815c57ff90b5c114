// A number for each group, such as a predictor's value, or 1 for the first sample and 0 for the
// second.
#pragma once

#include <vector>

#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/samples.h"

namespace fairdraw::permutation {

class Contrast {
 public:
  Contrast(const Groups& scheme, const Samples& samples);

  // Each group's value less the last one's, scaled to at most 1 in size.
  const std::vector<double>& weights() const { return weights_; }
  // A weight times this is in the values' own unit.
  double scale() const { return scale_; }
  // The most that a weight can be off.
  double error() const { return error_; }

  // The mean weight of each stratum's rows.
  std::vector<double> stratum_means(const Assignment& groups) const;
  // The sum over rows of the weights' squared deviations from their stratum's mean.
  double squares(const Assignment& groups) const;

 private:
  const Groups& scheme_;
  std::vector<double> weights_;
  double scale_ = 0;
  double error_ = 0;
};

}  // namespace fairdraw::permutation
