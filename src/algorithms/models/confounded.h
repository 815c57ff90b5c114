// Rescues a term between clusters that is aliased with the clusters' means of terms within them, as
// when one group is followed for longer than another. Those terms' effects are then estimated
// within clusters, and taken off the outcomes before their means are tested.
#pragma once

#include <optional>

#include "algorithms/models/outcomes.h"

namespace fairdraw::models {

struct Rescue {
  Fit fit;               // between clusters, with the one term
  Outcomes outcomes;     // less the estimated effects
  Numbers adjusted_for;  // the terms whose effects those are
};

// For a term of a fit between clusters. Empty if it needs no rescue, or none is safe.
std::optional<Rescue> rescue_confounded(const Term& term, const Design& design,
                                        const Outcomes& outcomes, Pacer& pacer);

}  // namespace fairdraw::models
