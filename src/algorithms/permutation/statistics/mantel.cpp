// The correlation of two matrices of distances, when the units of the first are rearranged.
#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "algorithms/permutation/distances.h"
#include "algorithms/permutation/schemes/orderings.h"
#include "algorithms/permutation/statistics/dense.h"
#include "algorithms/permutation/statistics/of_distances.h"

namespace fairdraw::permutation {
namespace {

using Measure = MantelData::Kind;

// A distance was itself computed, from numbers that may be a thousand times as large.
constexpr double kDistanceError = 0x1p-42;

// The upper triangle of a symmetric matrix, by rows, each starting on the diagonal. It is centred
// and scaled so that the products of two add up to their correlation.
class ScoredPairs {
 public:
  ScoredPairs(const Distances& distances, Measure kind) : units_(distances.units()) {
    values_.reserve(start(units_));
    for (std::size_t i = 0; i < units_; ++i) {
      for (std::size_t j = i; j < units_; ++j) values_.push_back(distances(i, j));
    }
    if (kind == Measure::kBySpearman) rank();
    const double before = length();
    kind == Measure::kDistanceCorrelation ? centre_twice() : centre();
    const double after = length();
    ensure(after > 0 && std::isfinite(after));
    for (double& value : values_) value /= after;
    error_ = kind == Measure::kBySpearman ? 0 : kDistanceError * before / after;
  }

  double error() const { return error_; }
  const double* row(std::size_t i) const { return &values_[start(i)]; }

  void write_whole_row(std::size_t i, double* out) const {
    for (std::size_t j = 0; j < i; ++j) out[j] = row(j)[i - j];
    std::copy_n(row(i), units_ - i, out + i);
  }

 private:
  std::size_t start(std::size_t i) const { return i * (2 * units_ + 1 - i) / 2; }

  // Row by row, which keeps the rounding of a long sum small.
  template <typename Of>
  double sum(Of of) const {
    double total = 0;
    for (std::size_t i = 0; i < units_; ++i) {
      total += std::accumulate(row(i), row(i) + (units_ - i), 0.0,
                               [&](double part, double value) { return part + of(value); });
    }
    return total;
  }

  double length() const {
    return std::sqrt(sum([](double value) { return value * value; }));
  }

  void rank() {
    std::vector<std::pair<double, std::size_t>> sorted;
    sorted.reserve(values_.size() - units_);
    for (std::size_t i = 0; i < units_; ++i) {
      for (std::size_t at = start(i) + 1; at < start(i + 1); ++at) {
        ensure(!std::isnan(values_[at]));
        sorted.emplace_back(values_[at], at);
      }
    }
    std::sort(sorted.begin(), sorted.end(),
              [](const auto& a, const auto& b) { return a.first < b.first; });
    for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
      const double tied = sorted[first].first + kDistanceError * std::abs(sorted[first].first);
      for (++end; end < sorted.size() && sorted[end].first <= tied;) ++end;
      const double midrank = static_cast<double>(first + end + 1) / 2;
      for (std::size_t i = first; i < end; ++i) values_[sorted[i].second] = midrank;
    }
  }

  // The diagonal takes no part.
  void centre() {
    const auto pairs = static_cast<double>(values_.size() - units_);
    const double mean = sum([](double value) { return value; }) / pairs;
    for (double& value : values_) value -= mean;
    for (std::size_t i = 0; i < units_; ++i) values_[start(i)] = 0;
  }

  // Takes off the means of rows and of columns. Any other entry stands for two of the whole
  // matrix's, so a product on the diagonal counts half.
  void centre_twice() {
    const auto units = static_cast<double>(units_);
    std::vector<double> means(units_);
    for (std::size_t i = 0; i < units_; ++i) {
      for (std::size_t j = i + 1; j < units_; ++j) {
        const double share = row(i)[j - i] / units;
        means[i] += share;
        means[j] += share;
      }
    }
    const double mean = std::accumulate(means.begin(), means.end(), 0.0) / units;
    for (std::size_t i = 0; i < units_; ++i) {
      double* values = &values_[start(i)];
      for (std::size_t j = i; j < units_; ++j) values[j - i] += mean - means[i] - means[j];
      values[0] *= std::sqrt(0.5);
    }
  }

  std::size_t units_;
  std::vector<double> values_;
  double error_ = 0;
};

struct Matrices {
  std::shared_ptr<const ScoredPairs> moved;
  std::shared_ptr<const ScoredPairs> fixed;
};

class Mantel final : public StatisticOf<Mantel, Each<Matrices>> {
 public:
  Mantel(const Groups& scheme, const MantelData& pair)
      : kind_(pair.kind), orderings_(scheme), units_(scheme.units()), row_(units_) {
    const auto scores = [&](const Distances& distances) {
      ensure(distances.units() == units_);
      return std::make_shared<const ScoredPairs>(distances, kind_);
    };
    Each<Matrices> one;
    one.push_back({scores(pair.moved), scores(pair.fixed)});
    keep(std::move(one));
  }

  // Both have length 1, so their products' sizes add up to at most 1, in sums of sums of `units_`.
  Tolerance tolerance(std::size_t outcome) const override {
    const Matrices& pair = data()[outcome];
    const double rounding =
        static_cast<double>(2 * units_ + 16) * std::numeric_limits<double>::epsilon();
    return absolute_error(pair.moved->error() + pair.fixed->error() + rounding);
  }

  double reported(double value) const override {
    if (kind_ != Measure::kDistanceCorrelation) return value;
    return std::copysign(std::sqrt(std::abs(value)), value);
  }

  void prepare(Batch& batch) override {
    orderings_.read(batch);
    places_.resize(batch.size() * units_);
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const std::uint32_t* sources = orderings_.sources(r);
      for (std::uint32_t i = 0; i < units_; ++i) places_[sources[i] * batch.size() + r] = i;
    }
  }

  // The row that is read out of order stays in the cache for the whole batch.
  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const Matrices& pair = data()[tile];
    std::fill_n(out, batch.size(), 0);
    for (std::size_t unit = 0; unit < units_; ++unit) {
      pair.moved->write_whole_row(unit, row_.data());
      for (std::size_t r = 0; r < batch.size(); ++r) {
        const std::size_t place = places_[unit * batch.size() + r];
        out[r] += gathered_dot(pair.fixed->row(place), row_.data(), orderings_.sources(r) + place,
                               units_ - place);
      }
    }
  }

 private:
  Measure kind_;
  Orderings orderings_;
  std::size_t units_;
  std::vector<double> row_;
  Numbers places_;  // where each unit goes, in each replicate
};

}  // namespace

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const MantelData& data) {
  return std::make_unique<Mantel>(scheme_as<Groups>(scheme), data);
}

}  // namespace fairdraw::permutation
