// All that the tests of a linear model's terms need, before anything is rearranged.
#pragma once

#include <vector>

#include "algorithms/models/outcomes.h"
#include "algorithms/models/robust.h"

namespace fairdraw::models {

enum class TermStatistic { kRobust, kF };

struct LinearChoices {
  Numbers terms;
  TermStatistic statistic;
  Method method;
};

struct TermTest {
  Validity validity = Validity::kApproximate;
  NullResiduals null;
  RobustWeights robust;
  // For PALMRT: orthonormal columns that span the term, and the rest of the model.
  Matrix tested;
  Matrix covariates;
};

struct LinearFit {
  Fit fit;
  Numbers adjusted_for;         // see confounded.h
  std::vector<TermTest> tests;  // one for each of the fit's terms; blank if it cannot be tested
};

std::vector<LinearFit> prepare_linear_tests(const Design& design, const Outcomes& outcomes,
                                            const LinearChoices& choices, Pacer& pacer);

}  // namespace fairdraw::models
