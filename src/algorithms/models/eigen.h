#pragma once

#include <vector>

#include "algorithms/models/matrix.h"

namespace fairdraw::models {

struct Eigen {
  std::vector<double> values;  // in no order
  Matrix vectors;              // an orthonormal column for each
};

// For a matrix of leverages: its eigenvalues must be at most about 1, and each is found to within
// the rounding of 1.
Eigen symmetric_eigen(Matrix matrix, Pacer& pacer);

}  // namespace fairdraw::models
