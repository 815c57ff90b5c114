// PERMANOVA's ratio of mean squares. With distances that are not Euclidean, it can be negative.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "algorithms/permutation/statistics/of_distances.h"
#include "algorithms/permutation/statistics/tolerance.h"

namespace fairdraw::permutation {

class PseudoF {
 public:
  // `squares` is what the term explains of the data.
  PseudoF(const DistanceData& data, std::size_t df, double squares)
      : ratio_of_df_(data.residual_df / static_cast<double>(df)),
        residual_(data.residual_squares),
        total_(residual_ + squares),
        error_(data.error) {
    ensure(df > 0);
  }

  // The sum of squares that the model without the term leaves, which no arrangement changes.
  double total() const { return total_; }

  double of(double explained, double residual) const {
    if (!(std::abs(explained) > error_)) return 0;
    if (residual > error_) return ratio_of_df_ * explained / residual;
    return std::copysign(std::numeric_limits<double>::infinity(), explained);
  }

  // Both sums of squares may be off. The room is for a tie that has smaller ones.
  Tolerance tolerance() const {
    constexpr double kRoom = 16;
    const double share = std::min(kRoom * error_ / std::max(residual_, error_), 0.25);
    Tolerance tolerance = relative_error(share);
    tolerance.widen_to(absolute_error(share * ratio_of_df_));
    return tolerance;
  }

 private:
  double ratio_of_df_;
  double residual_;
  double total_;
  double error_;  // of any sum of squares
};

}  // namespace fairdraw::permutation
