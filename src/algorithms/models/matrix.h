// Whole-matrix arithmetic on the loops of dense.h, which give the same bits on every machine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "algorithms/pacer.h"
#include "algorithms/permutation/schemes/units.h"
#include "algorithms/permutation/statistics/dense.h"

namespace fairdraw::models {

using Matrix = permutation::Dense;  // indexed as [column][row]
using permutation::Numbers;

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

bool holds(const Numbers& numbers, std::uint32_t number);

Matrix identity(std::size_t size);
Matrix transposed(const Matrix& matrix);
Matrix select_columns(const Matrix& matrix, const Numbers& columns);
Matrix select_rows(const Matrix& matrix, const Numbers& rows);
void place_rows(const Matrix& part, const Numbers& rows, Matrix& matrix);
// One column, with the sum of the squares in each row.
Matrix squares_of_rows(const Matrix& matrix);
void scale_column(Matrix& matrix, std::size_t column, double factor);

double length(const Matrix& matrix, std::size_t column);
double root_mean_square(const Matrix& matrix, std::size_t column);
double sum_of_squares(const Matrix& matrix);
double largest_magnitude(const Matrix& matrix, std::size_t column);

// a'b, ab, and from - ab.
Matrix cross(const Matrix& a, const Matrix& b, Pacer& pacer);
Matrix product(const Matrix& a, const Matrix& b, Pacer& pacer);
Matrix less_product(Matrix from, const Matrix& a, const Matrix& b, Pacer& pacer);

}  // namespace fairdraw::models
