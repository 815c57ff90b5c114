// A confidence interval, and what is needed to ask for one.
#pragma once

#include <array>
#include <limits>
#include <optional>

namespace fairdraw::permutation {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct End {
  double at = std::numeric_limits<double>::quiet_NaN();  // NaN if the test rejects every shift
  bool is_open = false;   // the test rejects this shift, but accepts those just inside it
  bool is_rough = false;  // the search stopped short, so the true end may be further in
};

struct Interval {
  End lower;
  End upper;
  bool is_widened = false;  // an interval for proportions was made to hold 0

  // `direction` is 1 for the upper end and -1 for the lower.
  End& end(double direction) { return direction > 0 ? upper : lower; }
};

inline constexpr std::array<double, 2> kDirections{-1, 1};
inline constexpr Interval kEveryShift{{-kInfinity}, {kInfinity}};

struct IntervalRequest {
  double estimate = 0;  // of the shift
  // For an outcome of no and yes, their codes. The interval is then for proportions.
  std::optional<std::array<double, 2>> codes;
};

}  // namespace fairdraw::permutation
