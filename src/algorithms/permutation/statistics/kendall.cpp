// Kendall's tau-b, over the pairs of rows within strata, in n log n steps.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/samples.h"

namespace fairdraw::permutation {
namespace {

// One outcome's units, row by row, by stratum and then in rising order.
struct OrderedRows {
  Numbers units;
  Numbers tie_ends;      // where each run of equal values ends
  Numbers stratum_ends;  // how many of those runs each stratum ends after
  double untied_pairs = 0;
};

double pairs_among(std::size_t count) {
  const auto n = static_cast<double>(count);
  return n * (n - 1) / 2;
}

// A Fenwick tree, which counts the ranks so far that are below a given one.
class RankCounts {
 public:
  explicit RankCounts(std::size_t ranks) : tree_(ranks + 1), equal_(ranks) {}

  std::int64_t equal(std::uint32_t rank) const { return equal_[rank]; }
  std::int64_t below(std::uint32_t rank) const {
    std::int64_t count = 0;
    for (; rank > 0; rank &= rank - 1) count += tree_[rank];
    return count;
  }
  void add(std::uint32_t rank) {
    ++equal_[rank];
    for (std::size_t at = rank + 1; at < tree_.size(); at += at & (~at + 1)) ++tree_[at];
  }
  // Doing this for every rank that was added empties it, in no more time than they took.
  void forget(std::uint32_t rank) {
    equal_[rank] = 0;
    for (std::size_t at = rank + 1; at < tree_.size() && tree_[at] != 0; at += at & (~at + 1))
      tree_[at] = 0;
  }

 private:
  Numbers tree_;
  Numbers equal_;
};

// The groups' values are their ranks, and equal ranks tie.
class Kendall final : public StatisticOf<Kendall, Each<OrderedRows>> {
 public:
  Kendall(const Groups& scheme, const Samples& samples) : counts_(scheme.groups()) {
    const Doubles& values = samples.values;
    ensure(values.size() == scheme.groups());
    std::vector<double> rising(values.begin(), values.end());
    std::sort(rising.begin(), rising.end());
    for (const double value : values) {
      ranks_.push_back(static_cast<std::uint32_t>(
          std::lower_bound(rising.begin(), rising.end(), value) - rising.begin()));
    }
    Each<OrderedRows> outcomes;
    for (const Column& column : samples.columns) {
      outcomes.push_back(order_rows(scheme, midranks(with_noise(column))));
    }
    keep(std::move(outcomes));
  }

  Tolerance tolerance(std::size_t /*outcome*/) const override {
    return relative_error(4 * std::numeric_limits<double>::epsilon());
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const OrderedRows& rows = data()[tile];
    drawn_.resize(rows.units.size());
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const Assignment& groups = batch.groups(r);
      for (std::size_t i = 0; i < drawn_.size(); ++i) drawn_[i] = ranks_[groups[rows.units[i]]];
      out[r] = tau(rows);
    }
  }

 private:
  static OrderedRows order_rows(const Groups& scheme, const std::vector<double>& ranks) {
    const auto key = [&](std::uint32_t row) {
      return std::pair(scheme.stratum_of_row(row), ranks[row]);
    };
    Numbers order(scheme.rows());
    std::iota(order.begin(), order.end(), 0U);
    std::sort(order.begin(), order.end(),
              [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); });
    OrderedRows rows;
    std::uint32_t tie_start = 0;
    std::uint32_t stratum_start = 0;
    for (std::uint32_t end = 1; end <= order.size(); ++end) {
      const std::uint32_t row = order[end - 1];
      rows.units.push_back(scheme.unit_of_row(row));
      const bool is_last = end == order.size();
      if (!is_last && key(order[end]) == key(row)) continue;
      rows.tie_ends.push_back(end);
      rows.untied_pairs -= pairs_among(end - std::exchange(tie_start, end));
      if (!is_last && key(order[end]).first == key(row).first) continue;
      rows.stratum_ends.push_back(static_cast<std::uint32_t>(rows.tie_ends.size()));
      rows.untied_pairs += pairs_among(end - std::exchange(stratum_start, end));
    }
    return rows;
  }

  // Each row is compared with the earlier rows of its stratum, before its own tie is added to them.
  double tau(const OrderedRows& rows) {
    std::int64_t excess = 0;
    std::int64_t untied_in_x = 0;
    std::uint32_t start = 0;
    std::size_t tie = 0;
    for (const std::uint32_t last_tie : rows.stratum_ends) {
      const std::uint32_t first = start;
      for (; tie < last_tie; ++tie) {
        const std::uint32_t end = rows.tie_ends[tie];
        for (std::uint32_t i = start; i < end; ++i) {
          excess += 2 * counts_.below(drawn_[i]) + counts_.equal(drawn_[i]) - (start - first);
        }
        for (; start < end; ++start) {
          untied_in_x += (start - first) - counts_.equal(drawn_[start]);
          counts_.add(drawn_[start]);
        }
      }
      for (std::uint32_t i = first; i < start; ++i) counts_.forget(drawn_[i]);
    }
    if (excess == 0) return 0;
    return static_cast<double>(excess) /
           std::sqrt(rows.untied_pairs * static_cast<double>(untied_in_x));
  }

  Numbers ranks_;  // of each group, from 0
  Numbers drawn_;  // of each row, in the outcome's order
  RankCounts counts_;
};

}  // namespace

const SampleMaker kKendall = make<Kendall, Groups>;

}  // namespace fairdraw::permutation
