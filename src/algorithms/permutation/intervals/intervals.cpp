#include "algorithms/permutation/intervals/intervals.h"

#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "algorithms/permutation/exact/exact.h"
#include "algorithms/permutation/intervals/rounding.h"

namespace fairdraw::permutation {
namespace {

Interval invert(const Inversion& inversion, Runner& runner) {
  if (inversion.study.has_function()) return invert_function(inversion, runner);
  if (!inversion.is_convolved && inversion.needed() == 0) return kEveryShift;
  const SampleStatistic& statistic = *std::get<SampleData>(inversion.study.data).statistic;
  ensure(statistic.shape != SampleStatistic::Shape::kUnknown);
  return statistic.shape == SampleStatistic::Shape::kLinear ? invert_linear(inversion, runner)
                                                            : invert_ordered(inversion, runner);
}

Interval interval_for_shift(const Inversion& inversion, Runner& runner) {
  Interval interval = invert(inversion, runner);
  const Scale scale(*inversion.study.scheme, inversion.measurements());
  const Holds accepts = [&](double shift) { return inversion.accepts(shift, runner); };
  for (const double direction : kDirections) {
    hold_accepted(interval.end(direction), direction, scale, accepts);
  }
  if (!rejects(inversion.p_values.at(0), inversion.alpha)) {
    hold_null_value(interval, inversion.measurements().mu.at(0));
  }
  return interval;
}

}  // namespace

const Measurements& Inversion::measurements() const {
  if (const auto* data = std::get_if<SampleData>(&study.data)) return data->measurements;
  const auto* function = std::get_if<FunctionData>(&study.data);
  if (function == nullptr || !function->measurements) throw internal_error("there is no shift");
  return *function->measurements;
}

bool Inversion::is_unbounded(double direction) const {
  return tail() == (direction > 0 ? Tail::kUpper : Tail::kLower);
}

NullDistribution Inversion::null_at(double shift, Runner& runner) const {
  const auto* data = std::get_if<SampleData>(&study.data);
  if (is_convolved) {
    return within_reach(convolve(*study.scheme, *data, shift, tail(), false, runner.monitor()));
  }
  std::unique_ptr<Statistic> statistic =
      data != nullptr
          ? make_statistic(*study.scheme, *data, data->statistic->make, {shift})
          : make_function(study.scheme, std::get<FunctionData>(study.data), replicates, {shift});
  const Plan plan(study.scheme, std::move(statistic), study.tails, replicates);
  return std::move(null_of_replicates(plan, runner).at(0));
}

NullDistribution within_reach(std::optional<NullDistribution> convolved) {
  if (convolved) return std::move(*convolved);
  throw Error("limit", "`conf.int` is out of reach for this exact test.\nLeave `exact` out.",
              "conf.int");
}

bool holds_replicates(const Study& study, const IntervalRequest& request) {
  const auto* data = std::get_if<SampleData>(&study.data);
  const bool ranks = data != nullptr && data->statistic->shape == SampleStatistic::Shape::kRanks;
  return !request.codes && !study.has_function() && !ranks;
}

std::vector<Interval> find_intervals(const Inversion& inversion, Runner& runner) {
  Runner local = runner.here();
  if (std::holds_alternative<ModelData>(inversion.study.data)) {
    std::vector<Interval> intervals(inversion.p_values.size());
    for (std::size_t j = 0; j < intervals.size(); ++j) {
      intervals[j] = invert_coefficient(inversion, j, local);
    }
    return intervals;
  }
  if (inversion.study.scheme->orbit().size == 1) return {kEveryShift};
  Runner& chosen = inversion.study.has_function() ? runner : local;
  Interval interval = inversion.request.codes ? interval_for_proportions(inversion, chosen)
                                              : interval_for_shift(inversion, chosen);
  for (const double direction : kDirections) {
    if (std::isnan(interval.end(direction).at)) return {Interval{}};
  }
  for (const double direction : kDirections) {
    End& end = interval.end(direction);
    if (inversion.is_unbounded(direction) || std::isinf(end.at)) end = {direction * kInfinity};
  }
  return {interval};
}

}  // namespace fairdraw::permutation
