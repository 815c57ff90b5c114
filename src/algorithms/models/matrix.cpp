#include "algorithms/models/matrix.h"

#include <algorithm>
#include <cmath>

namespace fairdraw::models {

bool holds(const Numbers& numbers, std::uint32_t number) {
  return std::find(numbers.begin(), numbers.end(), number) != numbers.end();
}

Matrix identity(std::size_t size) {
  Matrix out(size, size);
  for (std::size_t i = 0; i < size; ++i) out[i][i] = 1;
  return out;
}

Matrix transposed(const Matrix& matrix) {
  Matrix out(matrix.columns(), matrix.rows());
  for (std::size_t j = 0; j < matrix.columns(); ++j) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) out[i][j] = matrix[j][i];
  }
  return out;
}

Matrix select_columns(const Matrix& matrix, const Numbers& columns) {
  Matrix out(matrix.rows(), columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    std::copy_n(matrix[columns[j]], matrix.rows(), out[j]);
  }
  return out;
}

Matrix select_rows(const Matrix& matrix, const Numbers& rows) {
  Matrix out(rows.size(), matrix.columns());
  for (std::size_t j = 0; j < matrix.columns(); ++j) {
    for (std::size_t i = 0; i < rows.size(); ++i) out[j][i] = matrix[j][rows[i]];
  }
  return out;
}

void place_rows(const Matrix& part, const Numbers& rows, Matrix& matrix) {
  for (std::size_t j = 0; j < matrix.columns(); ++j) {
    for (std::size_t i = 0; i < rows.size(); ++i) matrix[j][rows[i]] = part[j][i];
  }
}

Matrix squares_of_rows(const Matrix& matrix) {
  Matrix squares(matrix.rows(), 1);
  for (std::size_t j = 0; j < matrix.columns(); ++j) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) squares[0][i] += matrix[j][i] * matrix[j][i];
  }
  return squares;
}

void scale_column(Matrix& matrix, std::size_t column, double factor) {
  for (std::size_t i = 0; i < matrix.rows(); ++i) matrix[column][i] *= factor;
}

double length(const Matrix& matrix, std::size_t column) {
  return std::sqrt(matrix.dot(column, matrix[column]));
}

double root_mean_square(const Matrix& matrix, std::size_t column) {
  return length(matrix, column) / std::sqrt(matrix.rows());
}

double sum_of_squares(const Matrix& matrix) {
  double sum = 0;
  for (std::size_t j = 0; j < matrix.columns(); ++j) sum += matrix.dot(j, matrix[j]);
  return sum;
}

double largest_magnitude(const Matrix& matrix, std::size_t column) {
  const auto [least, most] = std::minmax_element(matrix[column], matrix[column] + matrix.rows());
  return std::max(-*least, *most);
}

Matrix cross(const Matrix& a, const Matrix& b, Pacer& pacer) {
  Matrix out(a.columns(), b.columns());
  if (a.columns() == 0) return out;
  for (std::size_t j = 0; j < b.columns(); ++j) {
    a.project(b[j], out[j]);
    pacer.advance(a.rows() * a.columns());
  }
  return out;
}

Matrix product(const Matrix& a, const Matrix& b, Pacer& pacer) {
  Matrix out = less_product(Matrix(a.rows(), b.columns()), a, b, pacer);
  for (std::size_t j = 0; j < out.columns(); ++j) scale_column(out, j, -1);
  return out;
}

Matrix less_product(Matrix from, const Matrix& a, const Matrix& b, Pacer& pacer) {
  if (a.columns() == 0) return from;
  for (std::size_t j = 0; j < b.columns(); ++j) {
    a.subtract(b[j], from[j]);
    pacer.advance(a.rows() * a.columns());
  }
  return from;
}

}  // namespace fairdraw::models
