// When few units carry a term, its verdict can turn on how the errors vary. Two F distributions
// show how far, so that R can warn. They never decide a choice or a P-value.
#pragma once

#include <optional>

#include "algorithms/models/defaults.h"

namespace fairdraw::models {

struct FDistribution {
  double numerator_df;
  double denominator_df;
};

struct References {
  // If the errors are exchangeable, which the default has not assumed.
  std::optional<FDistribution> hopeful;
  // If they are far from it, in a way that the test does not allow for.
  std::optional<FDistribution> wary;
};

// `residuals` are those of the model without the term. Only one outcome has references.
References references_of(const Term& term, const Fit& fit, const Choice& choice,
                         const Support& support, const Matrix& residuals, Pacer& pacer);

}  // namespace fairdraw::models
