// Reflections make the matrix tridiagonal, and shifted QR steps then make it diagonal. See section
// 8.3 of Golub and Van Loan's Matrix Computations.
#include "algorithms/models/eigen.h"

#include <cmath>
#include <utility>

#include "algorithms/models/reflection.h"

namespace fairdraw::models {
namespace {

// The whole matrix is always `axes` times this times their transpose.
struct Tridiagonal {
  std::vector<double> diagonal;
  std::vector<double> beside;  // entry k joins k and k + 1, and the last is 0
  Matrix axes;

  bool splits_after(std::size_t k) const { return std::abs(beside[k]) <= kEpsilon; }
};

Matrix reflected(Matrix matrix, const Reflection& reflection) {
  for (std::size_t j = 0; j < matrix.columns(); ++j) reflection.apply(matrix[j]);
  return matrix;
}

Tridiagonal make_tridiagonal(Matrix matrix, Pacer& pacer) {
  const std::size_t size = matrix.rows();
  Tridiagonal out{std::vector<double>(size), std::vector<double>(size), identity(size)};
  for (std::size_t k = 0; k + 1 < size; ++k) {
    const Reflection reflection(matrix, k, k + 1);
    out.beside[k] = reflection.folded();
    if (out.splits_after(k)) continue;
    matrix = reflected(transposed(reflected(std::move(matrix), reflection)), reflection);
    out.axes = reflected(std::move(out.axes), reflection);
    pacer.advance(size * size);
  }
  for (std::size_t k = 0; k < size; ++k) out.diagonal[k] = matrix[k][k];
  out.axes = transposed(out.axes);
  return out;
}

void rotate(double* a, double* b, std::size_t rows, double cosine, double sine) {
  for (std::size_t i = 0; i < rows; ++i) {
    const double turned = cosine * a[i] + sine * b[i];
    b[i] = cosine * b[i] - sine * a[i];
    a[i] = turned;
  }
}

// The eigenvalue of the last two rows that is nearer to their last entry.
double wilkinson_shift(const Tridiagonal& matrix, std::size_t last) {
  const double half_gap = (matrix.diagonal[last - 1] - matrix.diagonal[last]) / 2;
  const double square = matrix.beside[last - 1] * matrix.beside[last - 1];
  const double root = std::copysign(std::sqrt(half_gap * half_gap + square), half_gap);
  return matrix.diagonal[last] - square / (half_gap + root);
}

// The first rotation makes a bulge beside the band, and the others chase it off the end.
void take_qr_step(Tridiagonal& matrix, std::size_t first, std::size_t last) {
  auto& [diagonal, beside, axes] = matrix;
  double pivot = diagonal[first] - wilkinson_shift(matrix, last);
  double bulge = beside[first];
  for (std::size_t k = first; k < last; ++k) {
    const double radius = std::sqrt(pivot * pivot + bulge * bulge);
    const double cosine = pivot / radius;
    const double sine = bulge / radius;
    if (k > first) beside[k - 1] = radius;
    const double gap = diagonal[k + 1] - diagonal[k];
    const double moved = sine * (sine * gap + 2 * cosine * beside[k]);
    diagonal[k] += moved;
    diagonal[k + 1] -= moved;
    beside[k] = cosine * sine * gap + (cosine * cosine - sine * sine) * beside[k];
    pivot = beside[k];
    bulge = sine * beside[k + 1];
    beside[k + 1] *= cosine;
    rotate(axes[k], axes[k + 1], axes.rows(), cosine, sine);
  }
}

}  // namespace

Eigen symmetric_eigen(Matrix matrix, Pacer& pacer) {
  constexpr int kMostSteps = 60;  // for one eigenvalue, which takes two or three
  Tridiagonal band = make_tridiagonal(std::move(matrix), pacer);
  for (std::size_t last = band.diagonal.size() - 1; last > 0; --last) {
    for (int step = 0; step < kMostSteps && !band.splits_after(last - 1); ++step) {
      std::size_t first = last - 1;
      while (first > 0 && !band.splits_after(first - 1)) --first;
      take_qr_step(band, first, last);
      pacer.advance((last - first) * band.axes.rows());
    }
  }
  return {std::move(band.diagonal), std::move(band.axes)};
}

}  // namespace fairdraw::models
