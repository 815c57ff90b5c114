#include "algorithms/permutation/tallies/ranks.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "algorithms/permutation/tallies/values.h"

namespace fairdraw::permutation {
namespace {

// The most values to hold at once, unless one outcome alone has more.
constexpr std::size_t kMostValues = std::size_t{1} << 23;

}  // namespace

void drive_ranks(const Plan& plan, const Run& run, RankTally& tally) {
  ensure(run.first == 1 && run.last < std::uint64_t{1} << 31);
  const auto rows = static_cast<std::uint32_t>(run.last + 1);
  const std::size_t outcomes = plan.outcomes();
  const std::size_t at_once =
      std::min(std::clamp<std::size_t>(kMostValues / rows, 1, kTileWidth), outcomes);
  std::vector<double> values(at_once * rows);
  std::vector<std::vector<RowCount>> counts(at_once);
  std::vector<ColumnRanker> rankers(std::min(run.threads.count, at_once));

  for (std::size_t first = 0; first < outcomes; first += at_once) {
    const std::size_t size = std::min(at_once, outcomes - first);
    const Progress part = [&](double done) {
      run.progress((static_cast<double>(first) + done * static_cast<double>(size)) /
                   static_cast<double>(outcomes));
    };
    std::vector<std::size_t> chosen(size);
    std::iota(chosen.begin(), chosen.end(), first);
    const Plan few = plan.select(chosen);
    for (std::size_t j = 0; j < size; ++j) values[j * rows] = few.observed()[j];
    KeptValues keep(values.data(), rows, size, 0);
    drive(few, {run.first, run.last, run.threads, part}, {&keep});

    std::atomic<std::size_t> next{0};
    const auto rank_next = [&](std::size_t worker) {
      const std::size_t j = next++;
      if (j >= size) return false;
      rankers[worker].rank(&values[j * rows], rows, few.tails()[j], few.statistic().tolerance(j),
                           tally.limit(first + j), counts[j]);
      return true;
    };
    work_in_slices(run.threads, rankers.size(), rank_next, [&] { part(1); });
    for (std::size_t j = 0; j < size; ++j) tally.add(first + j, counts[j]);
    part(1);
  }
}

StepDownMinimum::StepDownMinimum(std::vector<std::uint32_t> observed,
                                 std::vector<std::uint32_t> minima)
    : observed_(std::move(observed)),
      minima_(std::move(minima)),
      rows_at_(minima_.size() + 1),
      largest_(static_cast<std::uint32_t>(minima_.size())),
      level_(largest_),
      within_(largest_) {
  for (const std::uint32_t minimum : minima_) ++rows_at_.at(minimum);
}

// A count matters only if it lowers some row's minimum, and reaches some outcome still to come.
std::uint32_t StepDownMinimum::limit(std::size_t outcome) const {
  return std::min(observed_[outcome], largest_ - 1);
}

void StepDownMinimum::add(std::size_t outcome, const std::vector<RowCount>& counts) {
  for (; level_ > observed_[outcome]; --level_) within_ -= rows_at_[level_];
  for (const RowCount& found : counts) {
    std::uint32_t& minimum = minima_[found.row];
    if (found.count >= minimum) continue;
    if (minimum > level_ && found.count <= level_) ++within_;
    --rows_at_[minimum];
    ++rows_at_[found.count];
    minimum = found.count;
  }
  while (rows_at_[largest_] == 0) --largest_;
  reaching_.push_back(within_);
}

CombinedScores::CombinedScores(std::vector<double> scores, std::vector<double> weights,
                               bool maximum)
    : scores_(std::move(scores)),
      weights_(std::move(weights)),
      maximum_(maximum),
      combined_(scores_.size(), maximum ? std::numeric_limits<double>::lowest() : 0.0) {}

void CombinedScores::add(std::size_t outcome, const std::vector<RowCount>& counts) {
  const double weight = weights_[outcome];
  for (const RowCount& found : counts) {
    const double term = weight * scores_[found.count - 1];
    double& combined = combined_[found.row];
    combined = maximum_ ? std::max(combined, term) : combined + std::rint(term);
  }
}

void RowCounts::add(std::size_t outcome, const std::vector<RowCount>& counts) {
  for (const RowCount& found : counts) {
    if (found.row >= first_ && found.row - first_ < rows_) {
      matrix_[(found.row - first_) * outcomes_ + outcome] = found.count;
    }
  }
}

}  // namespace fairdraw::permutation
