// The one rule for rounding: an end may lose digits that are only rounding error, but it may not
// lose a shift that the test accepts.
//
// So an end becomes the shortest decimal within its error, which gives 0.3 for 0.5 - 0.2. That is
// all, unless an offset or an outlier is so large that the data's spread lies in the last digits of
// the arithmetic. No bound on the error is then of use, so the test itself is tried just outside
// the end, which moves out past whatever it accepts.
#pragma once

#include <algorithm>
#include <functional>

#include "algorithms/permutation/intervals/interval.h"
#include "algorithms/permutation/sample_data.h"

namespace fairdraw::permutation {

using Holds = std::function<bool(double)>;

// The sizes in one outcome's data, by which shifts are measured. Infinite values play no part.
struct Scale {
  Scale(const Scheme& scheme, const Measurements& data);

  // The most that rounding can move a shift that was computed from a few usual rows.
  double error(double shift) const;

  bool is_slope;     // or else each row gets the whole shift or none of it
  double centre;     // a shift that brings the samples together
  double spread;     // the usual distance of a row from its sample's median; never 0
  double precision;  // the spread over the root of the number of rows: roughly a standard error
  double reach;      // nothing changes further than this from the centre
  double usual;      // magnitudes: see Column
  double largest;
  double move;  // how far a shift of 1 moves rows apart
  double largest_move;
};

// How large the part of the values is that an arrangement can move.
double varying_size(const Scheme& scheme, Span values);

// The number with the fewest digits that is within `error` of `x`.
double shortest_near(double x, double error);

// The same, for a computed end whose `error` may be far too cautious.
inline double tidy(double end, double error, double spread) {
  return shortest_near(end, std::min(error, 0x1p-24 * spread));
}

// Beyond this many spreads, fewer than 33 bits are left for the spread itself.
inline constexpr double kMostSpreads = 0x1p20;

void hold_accepted(End& end, double direction, const Scale& scale, const Holds& accepts);

// For a null hypothesis that the test accepts, and that may lie on an end.
void hold_null_value(Interval& interval, double mu);

// Something holds `inside`, and does not `outside`.
struct Bracket {
  double inside;
  double outside;
};

// Halves the bracket until it is no wider than `precision`, or has no double within it.
Bracket bisect(const Holds& holds, Bracket bracket, double precision);

}  // namespace fairdraw::permutation
