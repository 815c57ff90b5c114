#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "algorithms/models/matrix.h"

namespace fairdraw::models {

// Householder's reflection, which folds the rows of a column from `first` on into that one row.
class Reflection {
 public:
  Reflection(const Matrix& matrix, std::size_t column, std::size_t first)
      : normal_(matrix.rows(), 1), folded_(matrix[column][first]) {
    if (first + 1 == matrix.rows()) return;  // the last row has none to take in
    double* normal = normal_[0];
    std::copy(matrix[column] + first, matrix[column] + matrix.rows(), normal + first);
    // With the opposite sign, the subtraction cannot cancel.
    folded_ = -std::copysign(length(normal_, 0), normal[first]);
    normal[first] -= folded_;
    half_square_ = -folded_ * normal[first];
  }

  // What the row `first` becomes. If this is 0, there is no reflection to apply.
  double folded() const { return folded_; }

  void apply(double* column) const {
    const double weight = normal_.dot(0, column) / half_square_;
    normal_.subtract(&weight, column);
  }

 private:
  Matrix normal_;
  double folded_;
  double half_square_ = 1;  // of the normal's length
};

}  // namespace fairdraw::models
