// Rescues a term between units from the units' means of terms within them. Those means can be
// aliased with it, as when one group is followed for longer than another. And where rows are
// missing, each of their columns costs a residual. Such terms' effects are then estimated within
// the units, and taken off the outcomes before their means are tested.
#pragma once

#include <optional>

#include "algorithms/models/outcomes.h"

namespace fairdraw::models {

struct Rescue {
  Fit fit;               // between the same units, with the one term
  Outcomes outcomes;     // less the estimated effects
  Numbers adjusted_for;  // the terms whose effects those are
};

// Empty if the term needs no rescue, or none is safe.
std::optional<Rescue> rescue_confounded(const Term& term, const Fit& fit, const Design& design,
                                        const Outcomes& outcomes, Pacer& pacer);

}  // namespace fairdraw::models
