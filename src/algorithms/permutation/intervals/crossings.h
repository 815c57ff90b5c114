// Inverts a test exactly, when each replicate's statistic is a known function of the shift.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "algorithms/permutation/tallies/tail.h"

namespace fairdraw::permutation {

// At the shift d, the statistic is (effect - d * slope) / sqrt(v[0] + v[1] * d + v[2] * d^2).
struct Curve {
  double effect;
  double slope;
  std::array<double, 3> variance{1, 0, 0};
};

struct Shifts {
  double lower;
  double upper;
};

// A replicate is at least as extreme as the data on a few closed stretches of shifts, which end
// where the two curves cross. The test accepts a shift that enough of those stretches hold.
class Crossings {
 public:
  // The observed variance must not depend on the shift. Effects that are closer than `noise` are
  // equal on paper, and so are shifts. Only shifts within `window` count. The caller chooses units
  // in which the effects are about 1.
  Crossings(const Curve& observed, Tail tail, double noise, Shifts window);

  void add(const Curve& replicate);
  // For a replicate that is known to be extreme at just these shifts.
  void add(const Shifts& extreme) {
    for (Side& side : sides_) side.stretches.push_back(extreme);
  }
  // The least and the greatest shift at which `needed` replicates are extreme, on every side.
  std::optional<Shifts> accepted(std::size_t needed) const;

 private:
  struct Side {
    Tail tail;
    std::vector<Shifts> stretches;
    std::size_t throughout = 0;  // replicates that are extreme in all of the window
  };
  struct Meetings;

  Meetings meet_line(const Curve& line) const;
  Meetings meet_curve(const Curve& curve) const;
  void add_stretches(const Curve& curve, const Meetings& meetings, Side& side) const;
  std::optional<double> outermost(double direction, std::size_t needed) const;

  Curve observed_;
  double noise_;
  Shifts window_;
  std::vector<Side> sides_;
};

}  // namespace fairdraw::permutation
