// One outcome's data, and how far each value may be from its value on paper.
#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

// One outcome's values, which only ranks allow to be infinite. If they were computed, `magnitudes`
// gives for each the summed sizes of the numbers that it came from, which set its rounding error.
// Otherwise it is null.
struct Column {
  const double* values;
  const double* magnitudes;
  std::size_t size;
};

// The columns of a matrix, and of its `magnitudes` unless those are empty.
std::vector<Column> split_columns(Span values, Span magnitudes, std::size_t rows);

// The most that storing or computing a value can have changed it. Whole numbers are exact.
double rounding_error(const Column& column, std::size_t row);

// Each value is within its noise of what it stands for: 0.1 + 0.2 of 0.3, say.
struct NoisyValues {
  std::vector<double> values;
  std::vector<double> noise;
};

NoisyValues with_noise(const Column& column);

// Ranks from 1. Values within noise of each other share their mean rank.
std::vector<double> midranks(const NoisyValues& data);
// Ranks of the absolute values, with the values' signs. Zeros are ranked and then dropped (Pratt),
// or else dropped first (Wilcoxon).
std::vector<double> signed_ranks(NoisyValues data, bool drops_zeros_first);

}  // namespace fairdraw::permutation
