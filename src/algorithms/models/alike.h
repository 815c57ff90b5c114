#pragma once

#include "algorithms/models/partition.h"

namespace fairdraw::models {

// Gives one number to rows that are equal and in the same block, in order of first appearance.
Numbers number_alike_rows(const Matrix& x, const Partition& blocks, Pacer& pacer);

}  // namespace fairdraw::models
