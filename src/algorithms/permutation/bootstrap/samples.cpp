// Statistics of one or two samples. A sample whose order matters is sorted once, and a resample is
// then its counts.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "algorithms/permutation/bootstrap/estimators.h"

namespace fairdraw::permutation::bootstrap {
namespace {

using Kind = Estimand::Kind;

struct Entry {
  double value;
  std::uint32_t unit;
  std::uint32_t row;
};

using Entries = std::vector<Entry>;

Entries entries_of(const Estimand::Rows& rows, Kind kind) {
  ensure(rows.values.size == rows.unit.size());
  Entries entries(rows.unit.size());
  for (std::uint32_t row = 0; row < entries.size(); ++row)
    entries[row] = {rows.values[row], rows.unit[row], row};
  if (kind != Kind::kQuantile && kind != Kind::kTrimmed && kind != Kind::kAuc &&
      kind != Kind::kSpearman)
    return entries;
  std::stable_sort(entries.begin(), entries.end(),
                   [](const Entry& a, const Entry& b) { return a.value < b.value; });
  return entries;
}

// A sample in one resample.
class Drawn {
 public:
  Drawn(const Entries& entries, const Numbers& counts) : entries_(entries), counts_(counts.data()) {
    std::uint64_t size = 0;
#pragma GCC unroll 4
    for (const Entry& entry : entries_) size += counts_[entry.unit];
    size_ = static_cast<double>(size);
  }

  const Entries& entries() const { return entries_; }
  double size() const { return size_; }
  double count(const Entry& entry) const { return counts_[entry.unit]; }

  // Summed from the first value that was drawn, so that it is exact if they are all equal.
  double mean() const {
    const double origin = quantile(0);
    double sum = 0;
    for (const Entry& entry : entries_) sum += count(entry) * (entry.value - origin);
    return origin + sum / size_;
  }

  double squares_about(double centre) const {
    double sum = 0;
    for (const Entry& entry : entries_)
      sum += count(entry) * (entry.value - centre) * (entry.value - centre);
    return sum;
  }

  double sd() const { return std::sqrt(squares_about(mean()) / (size_ - 1)); }

  // R's default, type 7.
  double quantile(double probability) const {
    const double place = 1 + (size_ - 1) * probability;
    const auto rank = static_cast<std::uint64_t>(place);
    const double past = place - std::floor(place);
    const Entry* entry = entries_.data();
    std::uint64_t seen = counts_[entry->unit];
    while (seen < rank) seen += counts_[(++entry)->unit];
    const double low = entry->value;
    while (past > 0 && seen == rank) seen += counts_[(++entry)->unit];
    return entry->value == low ? low : (1 - past) * low + past * entry->value;
  }

  double trimmed_mean(double trim) const {
    const double cut = std::floor(size_ * trim);
    const double centre = quantile(0.5);
    double seen = 0;
    double sum = 0;
    for (const Entry& entry : entries_) {
      const double from = std::max(seen, cut);
      seen += count(entry);
      sum += std::max(std::min(seen, size_ - cut) - from, 0.0) * (entry.value - centre);
    }
    return centre + sum / (size_ - 2 * cut);
  }

  // Writes each row's value, or its mean rank, less the mean of those.
  void centre(bool as_ranks, Doubles& of_rows) const {
    of_rows.resize(entries_.size());
    if (!as_ranks) {
      const double centre = mean();
      for (const Entry& entry : entries_) of_rows[entry.row] = entry.value - centre;
      return;
    }
    double below = 0;
    for (auto tie = entries_.begin(); tie != entries_.end();) {
      double tied = 0;
      auto end = tie;
      for (; end != entries_.end() && end->value == tie->value; ++end) tied += count(*end);
      for (; tie != end; ++tie) of_rows[tie->row] = below + (tied - size_) / 2;
      below += tied;
    }
  }

  void add_influence_of_mean(double gain, double* of_units) const {
    const double centre = mean();
    for (const Entry& entry : entries_)
      of_units[entry.unit] += gain / size_ * (entry.value - centre);
  }

 private:
  const Entries& entries_;
  const std::uint32_t* counts_;
  double size_ = 0;
};

// The chance that a value of x is above one of y, with ties counting half.
double auc(const Drawn& x, const Drawn& y) {
  auto next_below = y.entries().begin();
  auto next_tied = next_below;
  const auto end = y.entries().end();
  double below = 0;
  double not_above = 0;
  double wins = 0;
  for (const Entry& entry : x.entries()) {
    while (next_below != end && next_below->value < entry.value) below += y.count(*next_below++);
    while (next_tied != end && next_tied->value <= entry.value) not_above += y.count(*next_tied++);
    wins += x.count(entry) * (below + not_above) / 2;
  }
  return wins / (x.size() * y.size());
}

double standardised_difference(const Drawn& x, const Drawn& y) {
  const double x_mean = x.mean();
  const double y_mean = y.mean();
  const double squares = x.squares_about(x_mean) + y.squares_about(y_mean);
  return (x_mean - y_mean) / std::sqrt(squares / (x.size() + y.size() - 2));
}

class OfSamples {
 public:
  explicit OfSamples(const Estimand& estimand)
      : estimand_(estimand),
        first_(std::make_shared<const Entries>(entries_of(estimand.first, estimand.kind))),
        second_(std::make_shared<const Entries>(entries_of(estimand.second, estimand.kind))) {}

  void operator()(const Numbers& counts, double* terms, double* influence) {
    const Drawn x(*first_, counts);
    const Drawn y(*second_, counts);
    const bool has_two = !second_->empty();
    const bool has_lost_group = x.size() == 0 || (has_two && y.size() == 0);
    for (std::size_t j = 0; j < estimand_.terms; ++j)
      terms[j] = has_lost_group ? kUndefined : has_two ? compare(x, y, j) : describe(x, j);
    if (influence == nullptr || has_lost_group) return;
    const bool is_ratio = estimand_.kind == Kind::kRatio;
    const double gain = is_ratio ? 1 / y.mean() : 1;
    x.add_influence_of_mean(gain, influence);
    if (has_two) y.add_influence_of_mean(is_ratio ? -terms[0] * gain : -1, influence);
  }

 private:
  double describe(const Drawn& x, std::size_t term) const {
    switch (estimand_.kind) {
      case Kind::kQuantile:
        return x.quantile(estimand_.shares.at(term));
      case Kind::kTrimmed:
        return x.trimmed_mean(estimand_.shares.at(term));
      case Kind::kSd:
        return x.sd();
      case Kind::kStandardised:
        return x.mean() / x.sd();
      default:
        ensure(estimand_.kind == Kind::kMean);
        return x.mean();
    }
  }

  double compare(const Drawn& x, const Drawn& y, std::size_t term) {
    switch (estimand_.kind) {
      case Kind::kRatio:
        return x.mean() / y.mean();
      case Kind::kStandardised:
        return standardised_difference(x, y);
      case Kind::kAuc:
        return auc(x, y);
      case Kind::kPearson:
      case Kind::kSpearman:
        return correlation(x, y);
      default:
        return describe(x, term) - describe(y, term);
    }
  }

  double correlation(const Drawn& x, const Drawn& y) {
    ensure(first_->size() == second_->size());
    x.centre(estimand_.kind == Kind::kSpearman, x_);
    y.centre(estimand_.kind == Kind::kSpearman, y_);
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (const Entry& entry : x.entries()) {
      const double count = x.count(entry);
      xx += count * x_[entry.row] * x_[entry.row];
      xy += count * x_[entry.row] * y_[entry.row];
      yy += count * y_[entry.row] * y_[entry.row];
    }
    const double spread = std::sqrt(xx) * std::sqrt(yy);
    return std::isnormal(spread) ? std::clamp(xy / spread, -1.0, 1.0) : kUndefined;
  }

  const Estimand& estimand_;
  std::shared_ptr<const Entries> first_, second_;
  Doubles x_, y_;
};

}  // namespace

Estimator of_samples(const Estimand& estimand) { return OfSamples(estimand); }

}  // namespace fairdraw::permutation::bootstrap
