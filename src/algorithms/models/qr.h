// The QR decomposition, with lm()'s choice of columns: they are taken in their own order, and one
// is passed over if those before it leave too little of it.
#pragma once

#include <cstddef>
#include <vector>

#include "algorithms/models/matrix.h"
#include "algorithms/models/reflection.h"

namespace fairdraw::models {

// As in lm(): a column is aliased if the others leave less than this share of its length.
constexpr double kAliasing = 1e-7;

class Qr {
 public:
  Qr(const Matrix& matrix, Pacer& pacer, double least_share = kAliasing);

  std::size_t rank() const { return used_.size(); }
  // The columns that were not passed over, in rising order. R is the triangle of these alone.
  const Numbers& used() const { return used_; }
  double diagonal(std::size_t k) const { return triangle_[k][k]; }

  // The columns of Q from `first`, leaving out `last`. Those past the rank complete the space.
  Matrix directions(std::size_t first, std::size_t last, Pacer& pacer) const;
  Matrix basis(Pacer& pacer) const { return directions(0, rank(), pacer); }
  Matrix inverse_of_triangle(Pacer& pacer) const;

 private:
  std::size_t rows_;
  Numbers used_;
  std::vector<Reflection> reflections_;
  std::vector<std::vector<double>> triangle_;  // each column, down to the diagonal
};

}  // namespace fairdraw::models
