// The right side of a model, and how its rows look from each level.
#pragma once

#include <cstddef>
#include <vector>

#include "algorithms/models/matrix.h"
#include "algorithms/models/partition.h"

namespace fairdraw::models {

enum class Level {
  kRows,     // every row, when there are no clusters
  kWithin,   // every row, with a mean for each cluster
  kBetween,  // the clusters' means
};

// Columns of data, each over a power of two, so that no square can overflow.
struct Columns {
  Columns(Matrix data, std::vector<double> rounded_sizes, bool has_intercept, Pacer& pacer);

  // Whether a column, as some level has `seen` it, is no more than rounding.
  bool is_nil(const Matrix& seen, std::size_t column) const;
  // The size to which the errors of arithmetic on that column are in proportion.
  double working_size(const Matrix& seen, std::size_t column, Level level) const;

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

  // The sets of a level's rows that each have their own mean, and are rearranged separately.
  Partition blocks_at(Level level) const;
  // Columns with a value for each row of the model, as that level sees them.
  Matrix seen_at(Level level, Matrix matrix, Pacer& pacer) const;

  Columns x;  // the model matrix, without its intercept
  Numbers term_of_column;
  Matrix containment;
  Partition strata;    // an intercept alone makes one stratum
  Partition clusters;  // empty unless some cluster has several rows
};

}  // namespace fairdraw::models
