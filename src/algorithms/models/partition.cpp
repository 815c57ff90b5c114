#include "algorithms/models/partition.h"

#include <algorithm>
#include <utility>

namespace fairdraw::models {

Partition::Partition(Numbers set_of_row) : set_of_row_(std::move(set_of_row)) {
  members_.resize(permutation::count_each(set_of_row_, set_of_row_.size()).size());
  for (std::uint32_t row = 0; row < set_of_row_.size(); ++row) {
    members_[set_of_row_[row]].push_back(row);
  }
  for (const Numbers& rows : members_) ensure(!rows.empty());
}

bool Partition::has_equal_sizes() const {
  return std::all_of(members_.begin(), members_.end(),
                     [&](const Numbers& rows) { return rows.size() == members_[0].size(); });
}

bool Partition::lies_within(const Partition& other) const {
  for (std::size_t row = 0; row < set_of_row_.size(); ++row) {
    const std::uint32_t first = members_[set_of_row_[row]].front();
    if (other.set_of_row_[row] != other.set_of_row_[first]) return false;
  }
  return true;
}

Matrix Partition::sums(const Matrix& matrix, Pacer& pacer) const {
  Matrix out(count(), matrix.columns());
  for (std::size_t j = 0; j < matrix.columns(); ++j) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) out[j][set_of_row_[i]] += matrix[j][i];
    pacer.advance(matrix.rows());
  }
  return out;
}

Matrix Partition::means(const Matrix& matrix, Pacer& pacer) const {
  Matrix out = sums(matrix, pacer);
  for (std::size_t j = 0; j < out.columns(); ++j) {
    for (std::size_t s = 0; s < count(); ++s) out[j][s] /= static_cast<double>(members_[s].size());
  }
  return out;
}

Matrix Partition::centred(Matrix matrix, Pacer& pacer) const {
  if (empty()) return matrix;
  // The second pass takes off the rounding of a large mean.
  for (int pass = 0; pass < 2; ++pass) {
    const Matrix centres = means(matrix, pacer);
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      for (std::size_t i = 0; i < matrix.rows(); ++i) matrix[j][i] -= centres[j][set_of_row_[i]];
    }
  }
  return matrix;
}

}  // namespace fairdraw::models
