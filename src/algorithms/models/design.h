// The right side of a model, and how its rows are grouped.
#pragma once

#include <cstddef>
#include <vector>

#include "algorithms/models/level.h"

namespace fairdraw::models {

// Columns of data, each over a power of two, so that no square can overflow.
struct Columns {
  Columns(Matrix data, std::vector<double> rounded_sizes, bool has_intercept, Pacer& pacer);

  // Whether a column, as some level has `seen` it, is no more than rounding.
  bool is_nil(const Matrix& seen, std::size_t column) const;
  // The size to which the errors of arithmetic on that column are in proportion.
  double working_size(const Matrix& seen, std::size_t column, const Level& level) const;

  Matrix values;
  std::vector<double> scale;    // what each was divided by
  std::vector<double> spread;   // the root mean square, about the mean if there is an intercept
  std::vector<double> rounded;  // the size that set the data's own rounding, or 0 if they are exact
};

struct Design {
  std::size_t rows() const { return x.values.rows(); }
  std::size_t columns() const { return x.values.columns(); }
  // Whether one term has every variable of the other.
  bool contains(std::size_t term, std::size_t other) const { return containment[other][term] != 0; }

  Columns x;  // the model matrix, without its intercept
  Numbers term_of_column;
  Matrix containment;
  Partition strata;    // an intercept alone makes one stratum
  Partition clusters;  // empty unless some cluster has several rows
  std::vector<Level> levels;
  bool names_errors = false;  // whether the user gave the levels, with Error()
  bool names_slopes = false;  // whether that names a covariate, which then has a slope in each
};

}  // namespace fairdraw::models
