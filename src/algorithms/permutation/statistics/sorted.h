// What statistics that walk through the sorted data share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/samples.h"

namespace fairdraw::permutation {

struct SortedEntry {
  double value;
  std::uint32_t unit;
  std::uint32_t group;  // the entry belongs to the first sample when its unit is in this group

  std::size_t is_first(const Assignment& groups) const {
    return static_cast<std::size_t>(groups[unit] == group);
  }
};

using SortedEntries = std::vector<SortedEntry>;

// An entry for each row, in rising order of `values`.
SortedEntries sort_rows(const UnitScheme& scheme, const std::vector<double>& values,
                        std::uint32_t first_group);

// Which of two groups is the first sample: the one with the larger value.
std::uint32_t first_sample(const Groups& scheme, const Samples& samples);

// The number of rows in a group, which is counted afresh only if it can change.
class GroupSize {
 public:
  GroupSize(const UnitScheme& scheme, std::uint32_t group)
      : scheme_(scheme), group_(group), observed_(count(scheme.observed_groups())) {}

  std::size_t operator()(const Assignment& groups) const {
    return scheme_.sizes_vary() ? count(groups) : observed_;
  }

 private:
  std::size_t count(const Assignment& groups) const {
    return static_cast<std::size_t>(scheme_.rows_in_groups(groups)[group_]);
  }

  const UnitScheme& scheme_;
  std::uint32_t group_;
  std::size_t observed_;
};

// The column, with each stratum's median taken off its rows if there are several strata.
NoisyValues aligned(const Groups& scheme, const Column& column);

// The largest noise could be an outlier's, which a median never sees. Whole numbers have none.
double usual_noise(std::vector<double> noise);

// 0 if there are none.
double median_of(std::vector<double> values);

inline double midpoint(double a, double b) { return a / 2 + b / 2; }

// The median of the `size` entries for which is_first() gives `side`.
inline double sample_median(const SortedEntries& entries, const Assignment& groups,
                            std::size_t side, std::size_t size) {
  std::size_t seen = 0;
  auto entry = entries.begin();
  const auto value_at = [&](std::size_t rank) {
    while (seen < rank) seen += 1 ^ side ^ (entry++)->is_first(groups);
    return (entry - 1)->value;
  };
  const double lower = value_at((size + 1) / 2);
  return midpoint(lower, value_at(size / 2 + 1));
}

}  // namespace fairdraw::permutation
