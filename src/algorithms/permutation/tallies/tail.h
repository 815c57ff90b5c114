// Which values of a statistic are extreme.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "algorithms/permutation/statistics/tolerance.h"

namespace fairdraw::permutation {

enum class Tail : std::uint8_t {
  kUpper,
  kLower,
  kAbsolute,
  kBoth,      // the smaller of the upper and the lower tail, doubled
  kHalfTies,  // the upper tail, in which a tie counts half
};

// The sides on which values must be counted.
inline std::vector<Tail> sides_of(Tail tail) {
  if (tail == Tail::kBoth || tail == Tail::kHalfTies) return {Tail::kUpper, Tail::kLower};
  return {tail};
}

// What the weight of the deciding side is multiplied by.
inline double doubling(Tail tail) { return tail == Tail::kBoth ? 2 : 1; }

// The value turned so that larger is more extreme. A tail with two sides counts as its upper one.
inline double oriented(double value, Tail tail) {
  if (tail == Tail::kAbsolute) return std::abs(value);
  return tail == Tail::kLower ? -value : value;
}

// Tells whether a value is extreme on one side.
struct Threshold {
  Tail side;
  double least;  // of the oriented values

  bool is_reached_by(double value) const { return oriented(value, side) >= least; }
};

// For the values that are at least as extreme as the observed one.
inline Threshold as_extreme_as(double observed, Tail side, const Tolerance& tolerance) {
  return {side, tolerance.floor(oriented(observed, side))};
}

}  // namespace fairdraw::permutation
