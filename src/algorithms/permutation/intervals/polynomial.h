// The real roots of a polynomial of low degree.
#pragma once

#include <array>
#include <cstddef>

namespace fairdraw::permutation {

// The coefficients of x^0 to x^4.
using Quartic = std::array<double, 5>;

struct Roots {
  std::array<double, 8> values{};
  std::size_t size = 0;

  void add(double value) { values[size++] = value; }
  const double* begin() const { return values.data(); }
  const double* end() const { return values.data() + size; }
};

// In rising order. Where the polynomial only touches 0, to within rounding, that is a root too.
// The search is fastest for roots near 1 in size.
Roots real_roots(const Quartic& polynomial);

}  // namespace fairdraw::permutation
