// The shift that balances a statistic of the order of the data.
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <variant>

#include "algorithms/permutation/intervals/intervals.h"
#include "algorithms/permutation/intervals/search.h"
#include "algorithms/permutation/statistics/pair_medians.h"
#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {
namespace {

// Whether the data's statistic, which falls as the shift rises, has not yet passed 0.
class NotPast final : public Question {
 public:
  NotPast(const Study& study, double direction, Monitor& monitor)
      : study_(study),
        data_(std::get<SampleData>(study.data)),
        direction_(direction),
        monitor_(monitor) {}

  bool may_hold(double inner, double /*outer*/) override { return height(inner) >= 0; }

  std::optional<End> last_on_stretch(double inner, double outer) override {
    const Holds holds = [&](double shift) { return height(shift) >= 0; };
    if (data_.statistic->shape != SampleStatistic::Shape::kMedian || holds(outer)) {
      return last_on_flat_stretch(holds, inner, outer);
    }
    return End{inner + (outer - inner) * (height(inner) / (height(inner) - height(outer)))};
  }

 private:
  double height(double shift) {
    const auto [known, is_new] = heights_.emplace(shift, 0);
    if (!is_new) return known->second;
    monitor_.tick(heights_.size(), 0);
    const Plan plan(study_.scheme,
                    make_statistic(*study_.scheme, data_, data_.statistic->make, {shift}),
                    study_.tails, {});
    const double value = plan.observed()[0];
    const bool is_zero = plan.statistic().tolerance(0).floor(std::abs(value)) <= 0;
    return known->second = is_zero ? 0 : direction_ * value;
  }

  const Study& study_;
  const SampleData& data_;
  double direction_;
  Monitor& monitor_;
  std::map<double, double> heights_;
};

// For ranks of finite values without strata, it is Hodges and Lehmann's estimate.
std::optional<double> median_of_pairs(const Scheme& scheme, const Measurements& data) {
  const NullData unshifted(data, {0});
  const Column column = unshifted.first();
  std::array<Doubles, 2> samples;
  for (std::size_t row = 0; row < column.size; ++row) {
    if (!std::isfinite(column.values[row])) return std::nullopt;
    samples[data.moves[row] == 1 ? 0 : 1].push_back(column.values[row]);
  }
  const auto* groups = dynamic_cast<const Groups*>(&scheme);
  if (groups == nullptr) return median_of_averages(samples[0]);
  if (groups->strata() > 1) return std::nullopt;
  return median_of_differences(samples[0], samples[1]);
}

}  // namespace

double estimate_shift(const Study& study, Monitor& monitor) {
  const auto& data = std::get<SampleData>(study.data);
  const bool is_median = data.statistic->shape == SampleStatistic::Shape::kMedian;
  if (!is_median) {
    const std::optional<double> direct = median_of_pairs(*study.scheme, data.measurements);
    if (direct) return *direct;
  }
  const Path path(*study.scheme, data.measurements, is_median);
  const auto last_zero = [&](double direction) {
    NotPast question(study, direction, monitor);
    return outermost(path, question, direction, path.scale().reach)
        .value_or(End{-direction * kInfinity})
        .at;
  };
  const double middle = midpoint(last_zero(-1), last_zero(1));
  return shortest_near(middle, path.scale().error(middle));
}

}  // namespace fairdraw::permutation
