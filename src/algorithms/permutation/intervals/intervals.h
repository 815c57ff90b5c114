// A confidence interval is the least interval that holds every shift which the test itself does not
// reject. One set of replicates serves every shift (Glazer and Stark).
//
// How its ends are found depends on what is known of the statistic:
//
//   linear.cpp       A mean, a slope or a t is a known curve in the shift, and curves cross.
//   ordered.cpp      Ranks, medians and distances change only where two rows pass each other.
//   bisection.cpp    Nothing is known of a user's function, so shifts are tried.
//   proportions.cpp  No shift turns zeros and ones into others, so there is a formula instead.
//
// rounding.h has the rule by which all of them treat rounding error.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/permutation/intervals/interval.h"
#include "algorithms/permutation/null.h"
#include "algorithms/permutation/procedures/laws.h"
#include "algorithms/permutation/study.h"

namespace fairdraw::permutation {

struct Inversion {
  const Study& study;
  Replicates replicates;
  bool is_convolved;  // then there are no replicates
  double alpha;
  IntervalRequest request;
  Doubles p_values;  // at the null hypothesis
  Laws laws;

  // The rest are for a test of one outcome.
  Tail tail() const { return study.tails.at(0); }
  const Measurements& measurements() const;
  std::uint64_t needed() const { return extremes_needed(replicates.count, tail(), alpha); }
  // Whether a one-sided test leaves the end in that direction infinite.
  bool is_unbounded(double direction) const;
  // The test itself, at any shift.
  NullDistribution null_at(double shift, Runner& runner) const;
  bool accepts(double shift, Runner& runner) const {
    return !rejects(null_at(shift, runner).p_value(), alpha);
  }
};

// One for each outcome.
std::vector<Interval> find_intervals(const Inversion& inversion, Runner& runner);

// Whether that takes memory for each replicate.
bool holds_replicates(const Study& study, const IntervalRequest& request);

// The shift at which a rank sum or a difference in medians is 0, or the middle of such shifts. It
// is infinite if the statistic never changes sign.
double estimate_shift(const Study& study, Monitor& monitor);

// Throws Error if a convolution was past its limits.
NullDistribution within_reach(std::optional<NullDistribution> convolved);

Interval invert_linear(const Inversion& inversion, Runner& runner);
Interval invert_coefficient(const Inversion& inversion, std::size_t outcome, Runner& runner);
Interval invert_ordered(const Inversion& inversion, Runner& runner);
Interval invert_function(const Inversion& inversion, Runner& runner);
Interval interval_for_proportions(const Inversion& inversion, Runner& runner);

}  // namespace fairdraw::permutation
