// How the order of the data changes with the shift. A *break* is a shift at which two rows pass
// each other. Between two breaks lies a *stretch*, on which ranks are constant and medians are
// linear.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/permutation/intervals/rounding.h"
#include "algorithms/permutation/schemes/groups.h"

namespace fairdraw::permutation {

class Path {
 public:
  // With `aligns`, each stratum's median is first taken off its rows. The arguments must outlive
  // it.
  Path(const Scheme& scheme, const Measurements& data, bool aligns);

  const Scale& scale() const { return scale_; }

  // Whether two rows are equal before any shift.
  bool has_ties() const;

  // The rows as the test sees them at a shift. Its own rule says which of them tie there.
  NoisyValues rows_at(double shift) const;

  // The nearest break beyond a shift, upwards if `direction` is 1 and downwards if it is -1. It is
  // infinite if there is none.
  double next_break(double shift, double direction) const;

  // A break that is strictly between two shifts, and next to `target`.
  std::optional<double> break_between(double inner, double outer, double target) const;

 private:
  // Near some shift, a row's value is `level - shift * slope`.
  struct Line {
    double level;
    double slope;
    double error;  // of the level
    double rank;   // at that shift
    std::uint32_t stratum;
  };

  std::vector<Line> lines_beyond(double shift, double direction) const;
  void align(std::vector<Line>& rising) const;

  const Measurements& data_;
  Scale scale_;
  bool has_signs_;
  const Groups* aligned_ = nullptr;
  std::vector<Line> lines_;
};

}  // namespace fairdraw::permutation
