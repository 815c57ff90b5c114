// The distances among some units, read in place from the caller's triangle or square matrix.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "algorithms/monitor.h"
#include "algorithms/permutation/schemes/units.h"
#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {

struct DistanceInput {
  Span values;       // a triangle as in R's `dist`, or a square matrix
  std::size_t size;  // how many units those have
  Numbers rows;      // the units to use
  double scale;      // a power of two that the values are divided by, so that no square overflows
  bool holds_squares;
};

class Distances {
 public:
  // The values must outlive this.
  explicit Distances(DistanceInput input);

  std::size_t units() const { return rows_.size(); }

  // Fastest when `j` is the greater, and rises from call to call.
  double operator()(std::size_t i, std::size_t j) const {
    const std::size_t column = std::min(rows_[i], rows_[j]);
    const std::size_t row = std::max(rows_[i], rows_[j]);
    if (row == column) return 0;
    const std::size_t skipped = is_square_ ? 0 : (column + 1) * (column + 2) / 2;
    return values_.data[column * size_ + row - skipped] / scale_;
  }

  double squared(std::size_t i, std::size_t j) const {
    const double value = (*this)(i, j);
    return holds_squares_ ? value : value * value;
  }

  // Whether a square matrix is symmetric, with zeros on its diagonal, to within `error`.
  bool is_symmetric(double error, Monitor& monitor) const;

  // Calls visit(i, j) for each i < j.
  template <typename Visit>
  void for_each_pair(Monitor& monitor, Visit visit) const {
    for (std::size_t i = 0; i < units(); ++i) {
      if (i % 64 == 63) monitor.tick(i, units());
      for (std::size_t j = i + 1; j < units(); ++j) visit(i, j);
    }
  }

 private:
  Span values_;
  std::size_t size_;
  Numbers rows_;
  double scale_;
  bool is_square_;
  bool holds_squares_;
};

struct DistanceSummary {
  double least;
  double greatest;
  std::vector<double> missing;  // how many of each unit's distances are
};

DistanceSummary summarise(const Distances& distances, Monitor& monitor);

// For each unit, the sum of its squared distances to the others of its group.
std::vector<double> squares_within(const Distances& distances, const Numbers& group,
                                   Monitor& monitor);

// For each unit, its squared distance to its group's spatial median: the point, among the averages
// of the group's units, whose distances to them have the least sum.
std::vector<double> squares_to_medians(const Distances& distances, const Numbers& group,
                                       Monitor& monitor);

// Writes the squared distances among the groups' centroids, as a triangle.
void centroid_squares(const Distances& distances, const Numbers& group, Monitor& monitor,
                      double* out);

// The matrix of squared distances times a matrix with a row for each unit. Both it and the result
// are stored by rows.
std::vector<double> squares_times(const Distances& distances, Span matrix, Monitor& monitor);

}  // namespace fairdraw::permutation
