#include "algorithms/permutation/intervals/bounds.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace fairdraw::permutation {
namespace {

// `Sizes` gives the least size that an arrangement can have, or else the greatest.
template <typename Sizes>
class Bound final : public StatisticOf<Bound<Sizes>, Each<double>> {
 public:
  Bound(const RowRanges& ranges, Sizes sizes)
      : first_size_(ranges.scheme, first_sample(ranges.scheme, ranges.samples)),
        sizes_(std::move(sizes)) {
    this->keep({{ranges.side}});
  }

  // The caller widens each range by more than any tolerance.
  Tolerance tolerance(std::size_t /*outcome*/) const override { return {}; }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const Assignment& groups = batch.groups(r);
      out[r] = sizes_(groups, first_size_(groups), this->data()[tile], batch.first() == 0);
    }
  }

 private:
  GroupSize first_size_;
  Sizes sizes_;
};

SortedEntries sort_by(const RowRanges& ranges, double Range::*end) {
  Doubles values;
  for (const Range& row : ranges.rows) values.push_back(row.*end);
  return sort_rows(ranges.scheme, values, first_sample(ranges.scheme, ranges.samples));
}

class MedianSizes {
 public:
  explicit MedianSizes(const RowRanges& ranges)
      : low_(sort_by(ranges, &Range::low)), high_(sort_by(ranges, &Range::high)) {}

  double operator()(const Assignment& groups, std::size_t first, double side, bool is_least) const {
    const auto difference = [&](const SortedEntries& of_first, const SortedEntries& of_second) {
      return sample_median(of_first, groups, 1, first) -
             sample_median(of_second, groups, 0, low_.size() - first);
    };
    // The least size takes the samples at their closest, and the greatest at their furthest.
    const SortedEntries& up = is_least ? low_ : high_;
    const SortedEntries& down = is_least ? high_ : low_;
    if (side != 0) return side > 0 ? difference(up, down) : -difference(down, up);
    return std::max({difference(up, down), -difference(down, up), 0.0});
  }

 private:
  SortedEntries low_;
  SortedEntries high_;
};

// The extremes of the gap of ks.cpp.
struct Gaps {
  std::int64_t lowest = 0;
  std::int64_t highest = 0;

  void widen(const Gaps& other) {
    lowest = std::min(lowest, other.lowest);
    highest = std::max(highest, other.highest);
  }

  double size(std::int64_t first, std::int64_t rows, double side) const {
    const std::int64_t gap = std::max(side < 0 ? 0 : highest, side > 0 ? 0 : -lowest);
    return static_cast<double>(gap) / static_cast<double>(first * (rows - first));
  }
};

// The gap is highest with the second sample low and the first high, and lowest the other way. One
// walk through both ends of every row follows the two.
class DistanceSizes {
 public:
  explicit DistanceSizes(const RowRanges& ranges) {
    for (const SortedEntry& entry : sort_by(ranges, &Range::low)) ends_.push_back({entry, 0});
    for (const SortedEntry& entry : sort_by(ranges, &Range::high)) ends_.push_back({entry, 1});
    std::inplace_merge(
        ends_.begin(), ends_.begin() + static_cast<std::ptrdiff_t>(ranges.rows.size()), ends_.end(),
        [](const RowEnd& a, const RowEnd& b) { return a.entry.value < b.entry.value; });
  }

  double operator()(const Assignment& groups, std::size_t first, double side, bool is_least) const {
    const auto size = static_cast<std::int64_t>(first);
    const auto rows = static_cast<std::int64_t>(ends_.size() / 2);
    return (is_least ? walk<true>(groups, size, rows) : walk<false>(groups, size, rows))
        .size(size, rows, side);
  }

 private:
  struct RowEnd {
    SortedEntry entry;
    std::int64_t is_high;
  };

  // The gaps that are certain, or else all that are possible.
  template <bool kIsCertain>
  Gaps walk(const Assignment& groups, std::int64_t first, std::int64_t rows) const {
    Gaps now;
    Gaps all;
    double previous = 0;
    for (const RowEnd& end : ends_) {
      if (end.entry.value != previous) all.widen(kIsCertain ? Gaps{now.highest, now.lowest} : now);
      const auto is_first = static_cast<std::int64_t>(end.entry.is_first(groups));
      const std::int64_t step = first - (rows & -is_first);
      const std::int64_t fall = step & -(is_first ^ end.is_high);
      now.highest += step - fall;
      now.lowest += fall;
      previous = end.entry.value;
    }
    return all;
  }

  std::vector<RowEnd> ends_;
};

// At any shift, a gap is a sum over the lowest rows that stay plus one over the lowest rows that
// move. For each number of the former, the range allows a window of numbers of the latter.
class SlidingSizes {
 public:
  SlidingSizes(const RowRanges& ranges, Span moves) {
    const std::array<std::vector<Range>, 2> distinct{list_rows(ranges, moves, 0),
                                                     list_rows(ranges, moves, 1)};
    const auto& [staying, moving] = distinct;
    std::size_t from = 0;
    std::size_t to = 0;
    for (std::size_t j = 0; j <= staying.size(); ++j) {
      while (j > 0 && from < moving.size() && moving[from].high < staying[j - 1].low) ++from;
      while (to < moving.size() && (j == staying.size() || moving[to].low <= staying[j].high)) ++to;
      windows_.push_back({from, std::max(from, to)});
    }
    for (std::size_t i = 0; i < 2; ++i) sums_[i].resize(distinct[i].size() + 1);
    rest_.resize(sums_[1].size());
  }

  double operator()(const Assignment& groups, std::size_t first_size, double side, bool is_least) {
    if (is_least) return 0;
    const auto first = static_cast<std::int64_t>(first_size);
    const auto rows = static_cast<std::int64_t>(rows_[0].size() + rows_[1].size());
    for (std::size_t i = 0; i < 2; ++i) {
      std::int64_t* const sums = sums_[i].data();
      std::int64_t sum = 0;
      for (const Row& row : rows_[i]) {
        sum += first - rows * static_cast<std::int64_t>(groups[row.unit] == row.first_group);
        sums[row.place] = sum;
      }
    }
    return slide().size(first, rows, side);
  }

 private:
  struct Row {
    std::uint32_t unit;
    std::uint32_t first_group;
    std::uint32_t place;  // among the distinct values, from 1
  };

  struct Window {
    std::size_t from;
    std::size_t to;  // which it holds
  };

  // Lists the rows that have that move, in rising order, and returns their distinct ranges.
  std::vector<Range> list_rows(const RowRanges& ranges, Span moves, std::size_t move) {
    Numbers order;
    for (std::uint32_t row = 0; row < moves.size; ++row) {
      if (moves[row] == static_cast<double>(move)) order.push_back(row);
    }
    const auto key = [&](std::uint32_t row) {
      return std::pair(ranges.rows[row].low, ranges.rows[row].high);
    };
    std::sort(order.begin(), order.end(),
              [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); });
    std::vector<Range> distinct;
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i == 0 || key(order[i]) != key(order[i - 1])) distinct.push_back(ranges.rows[order[i]]);
      rows_[move].push_back({ranges.scheme.unit_of_row(order[i]),
                             first_sample(ranges.scheme, ranges.samples),
                             static_cast<std::uint32_t>(distinct.size())});
    }
    return distinct;
  }

  // A window is cut at `cut`. What lies before that is read from `rest_`, and what lies after it is
  // gathered as it comes, so each sum is visited at most twice.
  Gaps slide() {
    const std::int64_t* const moving = sums_[1].data();
    const std::int64_t* staying = sums_[0].data();
    Gaps all;
    Gaps later;
    std::size_t cut = 0;
    std::size_t read = 0;
    for (const Window& window : windows_) {
      if (window.from >= cut) {
        cut = read = window.to + 1;
        later = {moving[window.to], moving[window.to]};
        Gaps rest = later;
        for (std::size_t i = cut; i-- > window.from; rest_[i] = rest)
          rest.widen({moving[i], moving[i]});
      }
      for (; read <= window.to; ++read) later.widen({moving[read], moving[read]});
      Gaps of_window = rest_[window.from];
      of_window.widen(later);
      all.widen({of_window.lowest + *staying, of_window.highest + *staying});
      ++staying;
    }
    return all;
  }

  std::array<std::vector<Row>, 2> rows_;  // that stay, and that move
  std::array<std::vector<std::int64_t>, 2> sums_;
  std::vector<Window> windows_;
  std::vector<Gaps> rest_;  // the extremes from each place up to the cut
};

}  // namespace

std::unique_ptr<Statistic> bound_medians(const RowRanges& ranges) {
  return std::make_unique<Bound<MedianSizes>>(ranges, MedianSizes(ranges));
}

std::unique_ptr<Statistic> bound_distances(const RowRanges& ranges) {
  return std::make_unique<Bound<DistanceSizes>>(ranges, DistanceSizes(ranges));
}

std::unique_ptr<Statistic> bound_sliding_distances(const RowRanges& ranges, Span moves) {
  return std::make_unique<Bound<SlidingSizes>>(ranges, SlidingSizes(ranges, moves));
}

}  // namespace fairdraw::permutation
