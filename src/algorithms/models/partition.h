#pragma once

#include <cstddef>
#include <vector>

#include "algorithms/models/matrix.h"

namespace fairdraw::models {

// Rows in sets, such as strata or clusters. An empty partition stands for having none.
class Partition {
 public:
  Partition() = default;
  // Throws Error unless the sets are numbered without gaps.
  explicit Partition(Numbers set_of_row);
  static Partition whole(std::size_t rows) { return Partition(Numbers(rows, 0)); }

  bool empty() const { return members_.empty(); }
  std::size_t count() const { return members_.size(); }
  const Numbers& set_of_row() const { return set_of_row_; }
  const std::vector<Numbers>& members() const { return members_; }
  double size_around(std::size_t row) const {
    return static_cast<double>(members_[set_of_row_[row]].size());
  }
  bool has_equal_sizes() const;
  // Whether each of its sets is part of one of the other's.
  bool lies_within(const Partition& other) const;

  // These have a row for each set.
  Matrix sums(const Matrix& matrix, Pacer& pacer) const;
  Matrix means(const Matrix& matrix, Pacer& pacer) const;
  // Takes from each row the mean of its set, if there are sets.
  Matrix centred(Matrix matrix, Pacer& pacer) const;

 private:
  Numbers set_of_row_;
  std::vector<Numbers> members_;
};

}  // namespace fairdraw::models
