// Chooses the level at which each term is tested.
#pragma once

#include <vector>

#include "algorithms/models/fit.h"

namespace fairdraw::models {

// Each tested term is in exactly one of the fits, and each fit has a term. A term is tested among
// the largest units in which it is constant. If it adds nothing there, it moves to larger ones.
std::vector<Fit> fit_terms(const Design& design, const Numbers& tested, Adjustment adjustment,
                           Pacer& pacer);

}  // namespace fairdraw::models
