// The exact Kolmogorov-Smirnov test of two plain samples. An arrangement is a path through the
// sorted rows, which steps one way for the first sample and the other way for the second.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "algorithms/permutation/exact/exact.h"
#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {
namespace {

// A gap is the distance times both samples' sizes, and so a whole number.
using Gaps = std::vector<std::int64_t>;

class Paths {
 public:
  Paths(const SortedEntries& entries, std::int64_t first, double side)
      : rows_(static_cast<std::int64_t>(entries.size())), first_(first), side_(side) {
    for (std::size_t i = 1; i <= entries.size(); ++i) {
      ends_tie_.push_back(i == entries.size() || entries[i].value != entries[i - 1].value);
    }
  }

  // The largest gap on the path that has taken(seen) of the first sample among its first rows.
  template <typename Taken>
  std::int64_t largest_gap(Taken taken) const {
    std::int64_t largest = 0;
    for (std::int64_t seen = 1; seen <= rows_; ++seen) {
      if (ends_tie(seen)) largest = std::max(largest, gap(seen, taken(seen)));
    }
    return largest;
  }

  std::int64_t widest_gap() const {
    return std::max(largest_gap([&](std::int64_t seen) { return fewest(seen); }),
                    largest_gap([&](std::int64_t seen) { return most(seen); }));
  }

  // Every gap that some path passes through, in rising order.
  Gaps possible_gaps() const {
    Gaps gaps;
    for (std::int64_t seen = 1; seen <= rows_; ++seen) {
      for (std::int64_t taken = fewest(seen); ends_tie(seen) && taken <= most(seen); ++taken) {
        gaps.push_back(std::max<std::int64_t>(gap(seen, taken), 0));
      }
    }
    std::sort(gaps.begin(), gaps.end());
    gaps.erase(std::unique(gaps.begin(), gaps.end()), gaps.end());
    return gaps;
  }

  // Follows the chance of each number taken, and sets aside the paths that reach the gap.
  double chance_of_reaching(std::int64_t goal, Monitor& monitor) const {
    Doubles chances(static_cast<std::size_t>(first_) + 1);
    chances[0] = 1;
    double reached = 0;
    for (std::int64_t seen = 1; seen <= rows_; ++seen) {
      if (seen % 1024 == 0) monitor.tick(static_cast<std::uint64_t>(seen), ends_tie_.size());
      const auto left = static_cast<double>(rows_ - seen + 1);
      for (std::int64_t taken = most(seen); taken >= fewest(seen); --taken) {
        const auto at = static_cast<std::size_t>(taken);
        const auto wanted = static_cast<double>(first_ - taken);
        const double arriving = taken > 0 ? chances[at - 1] * (wanted + 1) : 0;
        chances[at] = (chances[at] * (left - wanted) + arriving) / left;
        if (ends_tie(seen) && gap(seen, taken) >= goal) reached += std::exchange(chances[at], 0);
      }
    }
    return reached;
  }

 private:
  bool ends_tie(std::int64_t seen) const { return ends_tie_[static_cast<std::size_t>(seen - 1)]; }
  std::int64_t fewest(std::int64_t seen) const {
    return std::max<std::int64_t>(seen - (rows_ - first_), 0);
  }
  std::int64_t most(std::int64_t seen) const { return std::min(seen, first_); }

  std::int64_t gap(std::int64_t seen, std::int64_t taken) const {
    const std::int64_t rise = seen * first_ - taken * rows_;
    if (side_ == 0) return std::max(rise, -rise);
    return side_ > 0 ? rise : -rise;
  }

  std::int64_t rows_;
  std::int64_t first_;  // the first sample's size
  double side_;
  std::vector<bool> ends_tie_;
};

}  // namespace

std::optional<NullDistribution> count_paths(const Scheme& scheme, const SampleData& data, double mu,
                                            Tail tail, bool keep, Monitor& monitor) {
  const auto& groups = scheme_as<Groups>(scheme);
  if (groups.strata() > 1 || groups.units() < groups.rows()) return std::nullopt;
  const NullData shifted(data.measurements, {mu});
  const SortedEntries entries = sort_rows(groups, midranks(with_noise(shifted.first())),
                                          first_sample(groups, {{}, data.values, {}}));
  Gaps taken{0};
  for (const SortedEntry& entry : entries) {
    taken.push_back(taken.back() +
                    static_cast<std::int64_t>(entry.is_first(groups.observed_groups())));
  }
  const auto rows = static_cast<double>(entries.size());
  const auto first = static_cast<double>(taken.back());
  const double sizes = first * (rows - first);
  const double most_gaps =
      keep ? sizes / static_cast<double>(std::gcd(taken.back(), entries.size())) : 0;
  // A step of a path costs about ten of a convolution.
  if (10 * rows * (first + 100) * (most_gaps + 2) > kMostOperations) return std::nullopt;

  const double side = data.sides.at(0);
  const Paths paths(entries, taken.back(), side);
  const std::int64_t observed =
      paths.largest_gap([&](std::int64_t seen) { return taken[static_cast<std::size_t>(seen)]; });
  const Gaps gaps = keep ? paths.possible_gaps() : Gaps{0, observed, paths.widest_gap()};
  const auto value_of = [&](std::int64_t gap) {
    return static_cast<double>(side < 0 ? -gap : gap) / sizes;
  };

  Doubles values;
  Doubles probabilities;
  double beyond = 0;
  for (std::size_t i = gaps.size(); i-- > 0;) {
    if (keep) monitor.tick(gaps.size() - i, gaps.size());
    const double reaching = gaps[i] == 0 ? 1 : paths.chance_of_reaching(gaps[i], monitor);
    // A gap that is never a path's largest adds nothing but rounding.
    if (i + 1 < gaps.size() && reaching - beyond <= 1e-12 * reaching) continue;
    values.push_back(value_of(gaps[i]));
    probabilities.push_back(reaching - beyond);
    beyond = reaching;
  }
  if (side >= 0) {
    std::reverse(values.begin(), values.end());
    std::reverse(probabilities.begin(), probabilities.end());
  }
  return null_of_values(std::move(values), std::move(probabilities), value_of(observed), tail, {});
}

}  // namespace fairdraw::permutation
