// The robust statistic's weights. An effect's error is estimated from the sum, in each cluster, of
// the weights times the residuals: Bell and McCaffrey's CR2, which for single rows is HC2.
#pragma once

#include <vector>

#include "algorithms/models/fit.h"

namespace fairdraw::models {

// A leverage this near to 1 is 1.
constexpr double kFullLeverage = 1 - 1e-8;

// Why a term has no robust variance. A unit is a cluster, or a row of a fit that has none.
enum class RobustFault { kNone, kRestsOnOneUnit, kTooFewUnits };

struct RobustWeights {
  Matrix weights;  // a column for each of the term's directions, or none if there is a fault
  RobustFault fault = RobustFault::kNone;
};

// What the terms of one fit share. The fit must outlive it.
class RobustBasis {
 public:
  RobustBasis(const Fit& fit, Pacer& pacer);

  RobustWeights weigh(const Term& term, Pacer& pacer) const;

 private:
  void inflate_rows(Pacer& pacer);
  void inflate_cluster(const Numbers& rows, Pacer& pacer);
  bool rests_on_one_unit(const Term& term, Pacer& pacer) const;
  bool has_variance(const Matrix& weights, Pacer& pacer) const;

  const Fit& fit_;
  Matrix inflated_;             // the basis, enlarged for what fitting takes from the residuals
  std::vector<Matrix> unseen_;  // directions that are fitted exactly, and so leave no residual
  Matrix probe_;                // the residuals of an outcome with no pattern
};

// Each column of `values` times the column `weights`, summed in each cluster if there are any.
Matrix cluster_scores(Matrix values, const double* weights, const Partition& clusters,
                      Pacer& pacer);

}  // namespace fairdraw::models
