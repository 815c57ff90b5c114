// The robust statistic's weights. An effect's error is estimated from the sum, in each cluster, of
// the weights times the residuals: Bell and McCaffrey's CR2, which for single rows is HC2.
#pragma once

#include <vector>

#include "algorithms/models/fit.h"

namespace fairdraw::models {

// Why a term has no robust variance. A unit is a cluster, or a row of a fit that has none.
enum class RobustFault { kNone, kRestsOnOneUnit, kTooFewUnits };

struct RobustWeights {
  Matrix weights;  // it has no columns if there is a fault
  RobustFault fault = RobustFault::kNone;
};

// What the terms of one fit share. The fit must outlive it.
class RobustBasis {
 public:
  RobustBasis(const Fit& fit, Pacer& pacer);

  // Wald's statistic inverts the variance of the term's effects, and the trace only sums it.
  RobustWeights for_wald(const Term& term, Pacer& pacer) const;
  RobustWeights for_trace(const Term& term, Pacer& pacer) const;
  // Whether the trace's weights give F for every outcome, as they do in a balanced design.
  bool gives_f(const Term& term, const Matrix& weights, Pacer& pacer) const;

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
