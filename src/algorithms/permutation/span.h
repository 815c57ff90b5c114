// The plain numbers that tests are made of.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "stream/error.h"

namespace fairdraw::permutation {

using Doubles = std::vector<double>;
// Rows, units, groups and strata are all numbered from 0.
using Numbers = std::vector<std::uint32_t>;
// Numbers on their way to another process, or back.
using Message = std::vector<Doubles>;

// Doubles that belong to someone else. A matrix is stored by columns.
struct Span {
  const double* data = nullptr;
  std::size_t size = 0;

  const double* begin() const { return data; }
  const double* end() const { return data + size; }
  double operator[](std::size_t i) const { return data[i]; }
};

inline Span span_of(const Doubles& values) { return {values.data(), values.size()}; }

}  // namespace fairdraw::permutation
