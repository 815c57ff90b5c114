// Intervals for an outcome of no and yes: Clopper and Pearson's for one proportion, and Newcombe's
// (1998) for the difference of two.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <vector>

#include "algorithms/permutation/intervals/intervals.h"
#include "algorithms/permutation/schemes/groups.h"

namespace fairdraw::permutation {
namespace {

// A proportion that is a weighted mean.
struct Arm {
  double proportion;
  // The numbers of equal weights that would be as precise, for the rows and for the units.
  double rows;
  double units;
  double size;  // of a simple random sample that would be as precise
};

double sum_of_squares(const Doubles& values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

Arm arm_of(const UnitScheme& scheme, Span outcome, double yes, const Doubles& weights) {
  double total = 0;
  double of_yes = 0;
  for (std::size_t row = 0; row < outcome.size; ++row) {
    total += weights[row];
    if (outcome[row] == yes) of_yes += weights[row];
  }
  const double rows = total * total / sum_of_squares(weights);
  return {of_yes / total, rows, total * total / sum_of_squares(scheme.unit_sums(weights)), rows};
}

// Strata are weighted as in the difference in means.
std::vector<Arm> arms_of(const UnitScheme& scheme, const Measurements& data, double yes) {
  const auto* groups = dynamic_cast<const Groups*>(&scheme);
  if (groups == nullptr) {
    std::vector<Arm> arms;
    for (const Span outcome : {data.y, data.partner}) {
      if (outcome.size > 0) arms.push_back(arm_of(scheme, outcome, yes, Doubles(data.rows, 1)));
    }
    return arms;
  }
  Doubles firsts(groups->strata());
  for (std::size_t row = 0; row < data.rows; ++row)
    firsts[groups->stratum_of_row(row)] += data.moves[row];
  std::array<Doubles, 2> weights;
  for (std::size_t row = 0; row < data.rows; ++row) {
    const std::uint32_t stratum = groups->stratum_of_row(row);
    const double centred = data.moves[row] - firsts[stratum] / groups->rows_in_stratum()[stratum];
    weights[0].push_back(std::max(centred, 0.0));
    weights[1].push_back(std::max(-centred, 0.0));
  }
  return {arm_of(scheme, data.y, yes, weights[0]), arm_of(scheme, data.y, yes, weights[1])};
}

// The HC2 or CR2 variance of the mean, or of the difference in means.
double robust_variance(const Inversion& inversion) {
  const std::shared_ptr<const Scheme>& scheme = inversion.study.scheme;
  const Measurements& data = inversion.measurements();
  const NullData unshifted(data, {0});
  Samples samples{unshifted.columns(), Doubles(2), {}};
  const auto* groups = dynamic_cast<const Groups*>(scheme.get());
  if (groups != nullptr) {
    const std::uint32_t group = groups->observed_groups()[groups->unit_of_row(0)];
    samples.values[data.moves[0] == 1 ? group : 1 - group] = 1;
  }
  const SampleMaker make = groups == nullptr ? kSignedVariance : kSlopeVariance;
  return Plan(scheme, make(*scheme, samples), {Tail::kUpper}, {}).observed()[0];
}

// `robust` is the design's own variance, and `tail` is what the interval leaves on each side.
void allow_for_design(std::vector<Arm>& arms, double robust, bool has_clusters, double tail,
                      const Laws& laws) {
  const double z = laws.normal_quantile(tail);
  double simple = 0;
  double prior = 0;
  double fewest_units = kInfinity;
  for (const Arm& arm : arms) {
    simple += arm.proportion * (1 - arm.proportion) / std::max(arm.rows - 1, 1.0);
    // Sparse data can show no variance at all, so both get that of a few more observations.
    prior += z * z / 2 / (arm.rows * arm.rows);
    fewest_units = std::min(fewest_units, arm.units);
  }
  if (!has_clusters) {
    for (Arm& arm : arms) arm.size = arm.rows * (simple + prior) / (robust + prior);
    return;
  }
  const double inflation = simple > 0 ? std::max(robust / simple, 1.0) : 1;
  const double t = laws.t_quantile(tail, std::max(fewest_units - 1, 1.0));
  for (Arm& arm : arms) {
    // An arm that is all of one value says nothing of how alike a cluster's rows are.
    const bool is_uniform = arm.proportion == 0 || arm.proportion == 1;
    arm.size =
        (is_uniform ? arm.units : std::max(arm.rows / inflation, arm.units)) * (z * z) / (t * t);
  }
}

// How far the end of Wilson's interval is from the proportion, in that direction.
double wilson_distance(const Arm& arm, double z, double direction) {
  const double p = arm.proportion;
  const double n = arm.size;
  const double half = z * std::sqrt(p * (1 - p) / n + z * z / (4 * n * n));
  return (p + z * z / (2 * n) + direction * half) / (1 + z * z / n) - p;
}

}  // namespace

Interval interval_for_proportions(const Inversion& inversion, Runner& runner) {
  const auto& scheme = scheme_as<UnitScheme>(*inversion.study.scheme);
  const Measurements& data = inversion.measurements();
  const auto [no, yes] = inversion.request.codes.value_or(std::array<double, 2>{0, 1});
  const double step = yes - no;
  const bool is_one_sided = inversion.is_unbounded(1) || inversion.is_unbounded(-1);
  const double tail = is_one_sided ? inversion.alpha : inversion.alpha / 2;

  std::vector<Arm> arms = arms_of(scheme, data, yes);
  const auto* groups = dynamic_cast<const Groups*>(&scheme);
  const bool has_clusters = scheme.units() < scheme.rows();
  if (has_clusters || data.partner.size > 0 || (groups != nullptr && groups->strata() > 1)) {
    allow_for_design(arms, robust_variance(inversion) / (step * step), has_clusters, tail,
                     inversion.laws);
  }
  if (arms.size() == 1) {
    const auto [lower, upper] =
        clopper_pearson(inversion.laws, arms[0].proportion * arms[0].size, arms[0].size, tail);
    return {{no + step * lower}, {no + step * upper}};
  }

  Interval interval;
  const double z = -inversion.laws.normal_quantile(tail);
  for (const double direction : kDirections) {
    const double distance =
        std::hypot(wilson_distance(arms[0], z, direction), wilson_distance(arms[1], z, -direction));
    interval.end(direction).at =
        step * (arms[0].proportion - arms[1].proportion + direction * std::copysign(distance, z));
  }
  const auto accepts_zero = [&] {
    return data.mu.at(0) == 0 ? !rejects(inversion.p_values.at(0), inversion.alpha)
                              : inversion.accepts(0, runner);
  };
  interval.is_widened = interval.lower.at * interval.upper.at > 0 && accepts_zero();
  if (interval.is_widened) (interval.lower.at > 0 ? interval.lower : interval.upper).at = 0;
  return interval;
}

}  // namespace fairdraw::permutation
