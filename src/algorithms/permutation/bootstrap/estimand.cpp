#include "algorithms/permutation/bootstrap/estimand.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "algorithms/permutation/bootstrap/estimators.h"
#include "algorithms/permutation/schemes/resamples.h"
#include "algorithms/permutation/statistics/sorted.h"
#include "kernels/bits.h"
#include "kernels/vectors.h"

namespace fairdraw::permutation::bootstrap {
namespace {

using Kind = Estimand::Kind;
// Writes all the outcomes of one replicate after another. Each thread has a copy.
using Fill = std::function<void(Batch& batch, double* values)>;

class Estimates final : public Statistic {
 public:
  Estimates(const Estimand& estimand, Fill fill) : estimand_(estimand), fill_(std::move(fill)) {}

  std::size_t outcomes() const override { return estimand_.terms * (estimand_.has_errors ? 2 : 1); }
  std::unique_ptr<Statistic> clone() const override { return std::make_unique<Estimates>(*this); }
  std::unique_ptr<Statistic> select(const std::vector<std::size_t>& /*outcomes*/) const override {
    throw internal_error("a bootstrap's terms are never split");
  }
  bool is_serial() const override { return estimand_.kind == Kind::kFunction; }
  Tolerance tolerance(std::size_t /*outcome*/) const override { return {0}; }

  void prepare(Batch& batch) override {
    values_.resize(batch.size() * outcomes());
    fill_(batch, values_.data());
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    for (std::size_t r = 0; r < batch.size(); ++r) out[r] = values_[r * outcomes() + tile];
  }

 private:
  const Estimand& estimand_;
  Fill fill_;
  Doubles values_;
};

// A sum, and a sum of squares.
using Sums = Vectors128::Doubles;

// Four running totals, so that no addition waits for the one before.
template <typename Value>
Sums sum_listed(const std::uint32_t* units, std::size_t size, Value sums_of) {
  std::array<Sums, 4> totals{};
  std::size_t i = 0;
  for (; i + 4 <= size; i += 4) {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) totals[k] += sums_of(units[i + k]);
  }
  for (; i < size; ++i) totals[0] += sums_of(units[i]);
  return (totals[0] + totals[1]) + (totals[2] + totals[3]);
}

// A cell's part in a squared standard error, from the sums of its drawn units' influence. A
// resample that sets one unit aside has one degree of freedom fewer.
double cell_variance(Sums sums, double size, const Resamples& scheme, const Batch& batch) {
  constexpr double kRounding = 1e-13;
  const double squares = sums[1] - sums[0] * sums[0] / size;
  const double lost = scheme.omits_one() && batch.first() > 0 ? 2 : 1;
  return squares <= kRounding * sums[1] ? 0 : squares * size / (size - lost);
}

double standard_error(const double* influence, const Resamples& scheme, Batch& batch,
                      std::size_t r) {
  const auto sums_of = [=](std::uint32_t unit) {
    return Sums{influence[unit], influence[unit] * influence[unit]};
  };
  double variance = 0;
  std::uint32_t first = 0;
  for (const std::uint32_t end : scheme.cell_ends()) {
    const Sums sums = sum_listed(batch.list(r) + first, end - first, sums_of);
    variance += cell_variance(sums, end - first, scheme, batch);
    first = end;
  }
  return std::sqrt(variance);
}

Fill by_counts(const Scheme& scheme, const Estimand& estimand) {
  const bool is_model = estimand.kind == Kind::kCoefficients;
  return [&scheme, &estimand, estimate = is_model ? of_model(estimand) : of_samples(estimand),
          influence = Doubles()](Batch& batch, double* values) mutable {
    const std::size_t units = scheme.rows();
    for (std::size_t r = 0; r < batch.size(); ++r) {
      if (estimand.has_errors) influence.assign(estimand.terms * units, 0);
      estimate(batch.counts(r), values, estimand.has_errors ? influence.data() : nullptr);
      values += estimand.terms;
      for (std::size_t j = 0; estimand.has_errors && j < estimand.terms; ++j)
        *values++ = standard_error(&influence[j * units], scheme_as<Resamples>(scheme), batch, r);
    }
  };
}

// Without clusters each group keeps its size, so a mean is a sum over the list, and needs no
// counts. Values are centred on their median, which an outlier does not move.
Fill by_sums(const Resamples& scheme, const Estimand& estimand) {
  auto parts = std::make_shared<std::vector<std::array<double, 2>>>(scheme.rows());
  double centre = 0;
  for (const Estimand::Rows* rows : {&estimand.first, &estimand.second}) {
    if (rows->unit.empty()) continue;
    const double sign = rows == &estimand.first ? 1 : -1;
    const double median = median_of({rows->values.begin(), rows->values.end()});
    centre += sign * median;
    for (std::size_t i = 0; i < rows->unit.size(); ++i) {
      const double part =
          sign * (rows->values[i] - median) / static_cast<double>(rows->unit.size());
      parts->at(rows->unit[i]) = {part, part * part};
    }
  }
  return [&scheme, parts, centre](Batch& batch, double* values) {
    const auto sums_of = [of_units = parts->data()](std::uint32_t unit) {
      return bit_cast<Sums>(of_units[unit]);
    };
    for (std::size_t r = 0; r < batch.size(); ++r) {
      double sum = 0;
      double variance = 0;
      std::uint32_t first = 0;
      for (const std::uint32_t end : scheme.cell_ends()) {
        const Sums sums = sum_listed(batch.list(r) + first, end - first, sums_of);
        sum += sums[0];
        variance += cell_variance(sums, end - first, scheme, batch);
        first = end;
      }
      *values++ = centre + sum;
      *values++ = std::sqrt(variance);
    }
  };
}

Fill by_function(const Scheme& scheme, const Estimand& estimand) {
  return [&scheme, &estimand](Batch& batch, double* values) {
    const Doubles found = estimand.function(call_for(scheme, batch, 0, 0, 0));
    ensure(found.size() == batch.size() * estimand.terms);
    std::copy(found.begin(), found.end(), values);
  };
}

Fill fill_for(const Scheme& scheme, const Estimand& estimand) {
  if (estimand.kind == Kind::kFunction) return by_function(scheme, estimand);
  const bool has_clusters =
      estimand.first.unit.size() + estimand.second.unit.size() > scheme.rows();
  if (estimand.kind == Kind::kMean && estimand.has_errors && !has_clusters)
    return by_sums(scheme_as<Resamples>(scheme), estimand);
  return by_counts(scheme, estimand);
}

}  // namespace

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const Estimand& estimand) {
  for (const Estimand::Rows* rows : {&estimand.first, &estimand.second}) {
    for (const std::uint32_t unit : rows->unit) ensure(unit < scheme.rows());
  }
  return std::make_unique<Estimates>(estimand, fill_for(scheme, estimand));
}

}  // namespace fairdraw::permutation::bootstrap
