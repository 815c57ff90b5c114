// Bounds on a statistic of two samples over a whole range of shifts. Each row moves one way only,
// so its values at the two ends of the range are the least and the greatest that it has.
//
// Each is a statistic that gives a replicate the greatest size that it can have in the range. A
// size is the value itself on side 1, its negative on side -1, and its absolute value on side 0.
#pragma once

#include <memory>
#include <vector>

#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {

// The least and the greatest that something can be.
struct Range {
  double low;
  double high;
};

struct RowRanges {
  const Groups& scheme;
  Samples samples;  // its columns are not used
  std::vector<Range> rows;
  double side;
};

// These two give the data the least size that it can have.
std::unique_ptr<Statistic> bound_medians(const RowRanges& ranges);
std::unique_ptr<Statistic> bound_distances(const RowRanges& ranges);

// Without strata, the rows that move do so together, which gives a far closer bound.
std::unique_ptr<Statistic> bound_sliding_distances(const RowRanges& ranges, Span moves);

}  // namespace fairdraw::permutation
