#include "algorithms/permutation/statistics/dense.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace fairdraw::permutation {
namespace {

// The widest vector that every processor has.
using Pair = double __attribute__((vector_size(2 * sizeof(double))));

constexpr std::size_t kStep = 4;

Pair load(const double* from) {
  Pair pair;
  std::memcpy(&pair, from, sizeof pair);
  return pair;
}

// Several columns at once share each load of the vector.
template <std::size_t kColumns>
void project_on(const double* columns, std::size_t stride, const double* vector, double* products) {
  std::array<Pair, 2 * kColumns> sums{};
  for (std::size_t i = 0; i < stride; i += kStep) {
    const Pair low = load(vector + i);
    const Pair high = load(vector + i + 2);
#pragma GCC unroll 4
    for (std::size_t c = 0; c < kColumns; ++c) {
      sums[2 * c] += low * load(columns + c * stride + i);
      sums[2 * c + 1] += high * load(columns + c * stride + i + 2);
    }
  }
#pragma GCC unroll 4
  for (std::size_t c = 0; c < kColumns; ++c) {
    const Pair sum = sums[2 * c] + sums[2 * c + 1];
    products[c] = sum[0] + sum[1];
  }
}

template <std::size_t kColumns>
void subtract_from(const double* columns, std::size_t stride, const double* weights,
                   double* vector) {
  std::array<double, kColumns> held{};
  std::copy_n(weights, kColumns, held.begin());
  for (std::size_t i = 0; i < stride; i += 2) {
    Pair rest = load(vector + i);
#pragma GCC unroll 4
    for (std::size_t c = 0; c < kColumns; ++c) rest -= load(columns + c * stride + i) * held[c];
    std::memcpy(vector + i, &rest, sizeof rest);
  }
}

}  // namespace

Dense::Dense(std::size_t rows, std::size_t columns)
    : rows_(rows),
      columns_(columns),
      stride_((rows + kStep - 1) / kStep * kStep),
      values_(stride_ * columns) {}

Dense::Dense(std::size_t rows, Span values) : Dense(rows, rows == 0 ? 0 : values.size / rows) {
  ensure(rows_ * columns_ == values.size);
  for (std::size_t c = 0; c < columns_; ++c) std::copy_n(values.data + c * rows, rows, (*this)[c]);
}

double Dense::dot(std::size_t column, const double* vector) const {
  double product = 0;
  project_on<1>((*this)[column], stride_, vector, &product);
  return product;
}

void Dense::project(const double* vector, double* products, std::size_t first,
                    std::size_t last) const {
  static constexpr std::array kLoops{project_on<1>, project_on<2>, project_on<3>, project_on<4>};
  for (std::size_t c = first; c < last; c += kLoops.size()) {
    kLoops[std::min(last - c, kLoops.size()) - 1]((*this)[c], stride_, vector, products + c);
  }
}

void Dense::subtract(const double* weights, double* vector, std::size_t first,
                     std::size_t last) const {
  static constexpr std::array kLoops{subtract_from<1>, subtract_from<2>, subtract_from<3>,
                                     subtract_from<4>};
  for (std::size_t c = first; c < last; c += kLoops.size()) {
    kLoops[std::min(last - c, kLoops.size()) - 1]((*this)[c], stride_, weights + c, vector);
  }
}

void Dense::multiply(std::size_t column, const double* vector, double* out) const {
  const double* values = (*this)[column];
  for (std::size_t i = 0, end = stride_; i < end; i += 2) {
    const Pair product = load(values + i) * load(vector + i);
    std::memcpy(out + i, &product, sizeof product);
  }
}

double gathered_dot(const double* weights, const double* values, const std::uint32_t* places,
                    std::size_t count) {
  std::array<Pair, 4> sums{};
  std::size_t i = 0;
  for (; i + 8 <= count; i += 8) {
#pragma GCC unroll 4
    for (std::size_t s = 0; s < 4; ++s) {
      const std::size_t at = i + 2 * s;
      sums[s] += load(weights + at) * Pair{values[places[at]], values[places[at + 1]]};
    }
  }
  const Pair pair = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  double sum = pair[0] + pair[1];
  for (; i < count; ++i) sum += weights[i] * values[places[i]];
  return sum;
}

}  // namespace fairdraw::permutation
