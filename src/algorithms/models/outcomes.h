// Fits outcomes, and finds the residuals that the test of a term rearranges.
#pragma once

#include <vector>

#include "algorithms/models/fit.h"

namespace fairdraw::models {

struct Outcomes {
  Columns y;
  std::vector<bool> is_missing;  // whether each has no values at all
};

struct FittedOutcomes {
  FittedOutcomes(const Outcomes& outcomes, const Fit& fit, Pacer& pacer);

  Matrix coefficients;  // on the fit's basis
  Matrix residuals;
  std::vector<double> error;  // a bound on the length of the error in each column of residuals
  std::vector<double> noise;  // residuals no longer than this may be nothing but rounding
};

enum class OutcomeState {
  kSound,
  kBlurred,  // it is tested, but its residuals are in the last digits of the data
  kConstant,
  kMissing,
};

// The outcomes under one term's null hypothesis. Estimates and units are NaN if the term has no
// coefficient.
struct NullResiduals {
  // For every outcome.
  std::vector<OutcomeState> states;
  std::vector<double> estimates;

  // For those that can be tested.
  Numbers tested;
  Matrix y;                   // the residuals of the model without the term, scaled to length 1
  std::vector<double> error;  // a bound on the length of the error in each column of `y`
  std::vector<double> units;  // what turns an effect in each column of `y` into a coefficient
};

NullResiduals null_residuals(const Term& term, const Fit& fit, const Outcomes& outcomes,
                             const FittedOutcomes& fitted, Pacer& pacer);

}  // namespace fairdraw::models
