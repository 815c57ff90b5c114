// The groups' means if each had the whole study's mix of strata.
#pragma once

#include <optional>

#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {

// Their differences are those of least squares on groups and strata. There are none unless the
// strata link every group to every other.
std::optional<Doubles> adjusted_means(Span y, const Numbers& group, const Numbers& stratum);

}  // namespace fairdraw::permutation
