// The mixed fit, which weighs what is known between clusters with what is known within them.
#pragma once

#include "algorithms/models/outcomes.h"

namespace fairdraw::models {

struct VarianceRatio {
  double value = 0;
  bool suits_all = true;  // whether each outcome alone would weigh the clusters' means much alike
};

// The variance of the clusters' effects over that of the other errors, by Henderson's third method
// of moments. It comes from the whole model's residuals, so a term's coefficient cannot change it,
// and an interval inverts one test. Many outcomes share the mean of their correlations.
VarianceRatio variance_ratio(const Design& design, const Outcomes& outcomes, Pacer& pacer);

Fit fit_mixed(const Design& design, double ratio, const Numbers& tested, Pacer& pacer);

}  // namespace fairdraw::models
