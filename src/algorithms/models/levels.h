// Chooses the level at which each term is tested.
#pragma once

#include <vector>

#include "algorithms/models/fit.h"

namespace fairdraw::models {

// Each tested term is in exactly one of the fits, and each fit has a term. With clusters, a term is
// tested within them if it adds anything there, and otherwise between them.
std::vector<Fit> fit_terms(const Design& design, const Numbers& tested, Adjustment adjustment,
                           Pacer& pacer);

}  // namespace fairdraw::models
