// The scores of linear rank tests, from mid-ranks. Each stratum is scored on its own.
#pragma once

#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {

// The ranks within each stratum.
Doubles ranks_within(const Doubles& ranks, const Numbers& stratum);

// Nelson and Aalen's estimate at each row's own time. `status` is 1 at an event.
Doubles cumulative_hazards(const Doubles& ranks, const Numbers& stratum, Span status);

}  // namespace fairdraw::permutation
