#include "algorithms/models/qr.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fairdraw::models {

Qr::Qr(const Matrix& matrix, Pacer& pacer, double least_share) : rows_(matrix.rows()) {
  for (std::uint32_t j = 0; j < matrix.columns() && rank() < rows_; ++j) {
    const double whole = length(matrix, j);
    if (whole == 0) continue;
    Matrix column = select_columns(matrix, {j});
    for (const Reflection& earlier : reflections_) earlier.apply(column[0]);
    pacer.advance(rows_ * rank());

    Reflection reflection(column, 0, rank());
    if (std::abs(reflection.folded()) <= least_share * whole) continue;
    column[0][rank()] = reflection.folded();
    triangle_.emplace_back(column[0], column[0] + rank() + 1);
    reflections_.push_back(std::move(reflection));
    used_.push_back(j);
  }
}

Matrix Qr::directions(std::size_t first, std::size_t last, Pacer& pacer) const {
  Matrix out(rows_, last - first);
  for (std::size_t j = first; j < last; ++j) {
    double* direction = out[j - first];
    direction[j] = 1;
    // The later reflections do not touch row j.
    for (std::size_t k = std::min(j + 1, rank()); k-- > 0;) reflections_[k].apply(direction);
    pacer.advance(rows_ * j);
  }
  return out;
}

Matrix Qr::inverse_of_triangle(Pacer& pacer) const {
  Matrix inverse = identity(rank());
  for (std::size_t j = 0; j < rank(); ++j) {
    double* solution = inverse[j];
    for (std::size_t k = j + 1; k-- > 0;) {
      solution[k] /= diagonal(k);
      for (std::size_t i = 0; i < k; ++i) solution[i] -= solution[k] * triangle_[k][i];
    }
    pacer.advance(j * j);
  }
  return inverse;
}

}  // namespace fairdraw::models
