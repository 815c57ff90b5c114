// The linear algebra of models. Every processor runs these same loops, and so gets the same bits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {

// A matrix stored by columns, each padded with zeros so that its loops have no remainder.
class Dense {
 public:
  Dense() = default;
  Dense(std::size_t rows, std::size_t columns);
  // Throws Error unless the values fill whole columns.
  Dense(std::size_t rows, Span values);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  double* operator[](std::size_t column) { return &values_[column * stride_]; }
  const double* operator[](std::size_t column) const { return &values_[column * stride_]; }

  // In these, `vector` is a column of a matrix with as many rows, and `first` to `last` is a range
  // of columns that leaves out `last`.
  double dot(std::size_t column, const double* vector) const;
  // Writes the vector's product with each column.
  void project(const double* vector, double* products, std::size_t first, std::size_t last) const;
  void project(const double* vector, double* products) const {
    project(vector, products, 0, columns_);
  }
  // Takes each column, times its weight, from the vector.
  void subtract(const double* weights, double* vector, std::size_t first, std::size_t last) const;
  void subtract(const double* weights, double* vector) const {
    subtract(weights, vector, 0, columns_);
  }
  // Writes a column times the vector, row by row, as a column of another matrix.
  void multiply(std::size_t column, const double* vector, double* out) const;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t stride_ = 0;
  std::vector<double> values_;
};

// The sum of weights[i] * values[places[i]].
double gathered_dot(const double* weights, const double* values, const std::uint32_t* places,
                    std::size_t count);

}  // namespace fairdraw::permutation
