// All that the tests of a linear model's terms need, before anything is rearranged.
#pragma once

#include <vector>

#include "algorithms/models/defaults.h"
#include "algorithms/models/outcomes.h"
#include "algorithms/models/references.h"
#include "algorithms/models/robust.h"

namespace fairdraw::models {

struct TermTest {
  Choice choice;
  Support support;
  Validity validity = Validity::kApproximate;
  NullResiduals null;
  RobustWeights robust;
  References references;
  // For PALMRT: orthonormal columns that span the term, and the rest of the model.
  Matrix tested;
  Matrix covariates;
};

struct LinearFit {
  Fit fit;
  Numbers adjusted_for;         // see confounded.h
  std::vector<TermTest> tests;  // one for each of the fit's terms
};

std::vector<LinearFit> prepare_linear_tests(const Design& design, const Outcomes& outcomes,
                                            const Requests& requests, Pacer& pacer);

}  // namespace fairdraw::models
