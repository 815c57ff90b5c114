// Puts a statistic that is a sum on a lattice of whole numbers, whose sums can be convolved.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "algorithms/permutation/exact/convolution.h"
#include "algorithms/permutation/exact/exact.h"

namespace fairdraw::permutation {
namespace {

// Each unit's value is a whole number of steps.
struct Lattice {
  Doubles wholes;
  double step;
};

// Data with up to six decimal places are whole numbers of a smaller unit.
std::optional<Lattice> as_decimals(const Column& column) {
  for (const double scale : {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}) {
    Doubles wholes;
    for (std::size_t row = 0; row < column.size; ++row) {
      const double value = column.values[row] * scale;
      const double whole = std::nearbyint(value);
      const double noise = std::min(4 * rounding_error(column, row) * scale, 0.01);
      if (!(std::abs(whole) < 0x1p52 && std::abs(value - whole) <= noise)) break;
      wholes.push_back(whole);
    }
    if (wholes.size() == column.size) return Lattice{std::move(wholes), 1 / scale};
  }
  return std::nullopt;
}

Lattice as_halves(Doubles ranks) {
  for (double& rank : ranks) rank *= 2;
  return {std::move(ranks), 0.5};
}

// The statistic is `step` times a sum of scores, less that sum's null mean.
struct Sum {
  Doubles scores;  // whole, and none negative
  double step;
  double observed = 0;
  double mean = 0;
};

// The sum is of the sizes that have a positive sign.
Sum signed_sum(const Lattice& lattice, bool is_mean) {
  Sum sum{{}, lattice.step * (is_mean ? 2 / static_cast<double>(lattice.wholes.size()) : 1)};
  for (const double whole : lattice.wholes) {
    sum.scores.push_back(std::abs(whole));
    sum.observed += std::max(whole, 0.0);
    sum.mean += std::abs(whole) / 2;
  }
  return sum;
}

// The sum is of the scheme's first group, with each stratum's least value taken as 0.
Sum group_sum(const Groups& scheme, const Lattice& lattice, bool is_mean, bool sums_first_sample) {
  Doubles least(scheme.strata(), std::numeric_limits<double>::infinity());
  Doubles summed(scheme.strata());
  Doubles totals(scheme.strata());
  for (std::size_t unit = 0; unit < scheme.units(); ++unit) {
    double& of_stratum = least[scheme.stratum_of_unit(unit)];
    of_stratum = std::min(of_stratum, lattice.wholes[unit]);
  }
  Sum sum{{}, sums_first_sample ? lattice.step : -lattice.step};
  for (std::size_t unit = 0; unit < scheme.units(); ++unit) {
    const std::uint32_t stratum = scheme.stratum_of_unit(unit);
    sum.scores.push_back(lattice.wholes[unit] - least[stratum]);
    totals[stratum] += sum.scores.back();
    if (scheme.observed_groups()[unit] != 0) continue;
    sum.observed += sum.scores.back();
    ++summed[stratum];
  }
  double squares = 0;
  for (std::size_t s = 0; s < scheme.strata(); ++s) {
    const double share = summed[s] / scheme.rows_in_stratum()[s];
    sum.mean += share * totals[s];
    squares += summed[s] * (1 - share);
  }
  if (is_mean) sum.step /= squares;
  return sum;
}

template <typename Kind>
std::optional<NullDistribution> null_of_sum(const Kind& scheme, const Sum& sum, Tail tail,
                                            Monitor& monitor) {
  std::vector<std::uint64_t> scores(sum.scores.begin(), sum.scores.end());
  std::uint64_t divisor = 0;
  for (const std::uint64_t score : scores) divisor = std::gcd(divisor, score);
  divisor = std::max<std::uint64_t>(divisor, 1);
  for (std::uint64_t& score : scores) score /= divisor;
  if (std::accumulate(scores.begin(), scores.end(), 0.0) >= 0x1p53) return std::nullopt;

  const SumDistribution sums(scheme, scores);
  if (sums.operations() > kMostOperations || sums.doubles() > kMostDoubles) return std::nullopt;
  const Doubles all = sums.probabilities(
      [&](double done) { monitor.tick(static_cast<std::uint64_t>(1000 * done), 1000); });
  Doubles values;
  Doubles probabilities;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::size_t rising = sum.step > 0 ? i : all.size() - 1 - i;
    if (all[rising] == 0) continue;
    values.push_back(sum.step * (static_cast<double>(rising * divisor) - sum.mean));
    probabilities.push_back(all[rising]);
  }
  // The sums are whole steps apart. Only their mean is rounded.
  const Tolerance tolerance{1e-6 * std::abs(sum.step) * static_cast<double>(divisor)};
  return null_of_values(std::move(values), std::move(probabilities),
                        sum.step * (sum.observed - sum.mean), tail, tolerance);
}

}  // namespace

std::optional<NullDistribution> convolve_sum(const Scheme& scheme, const SampleData& data,
                                             const SampleStatistic& statistic, double mu, Tail tail,
                                             Monitor& monitor) {
  if (scheme_as<UnitScheme>(scheme).units() < scheme.rows()) return std::nullopt;
  const NullData shifted(data.measurements, {mu});
  const auto* signs = dynamic_cast<const Signs*>(&scheme);
  const bool is_mean = statistic.exact == SampleStatistic::Exact::kSumOfValues;
  const auto ranks = [&] {
    const NoisyValues values = with_noise(shifted.first());
    if (signs == nullptr) return midranks(values);
    return signed_ranks(values, statistic.make == kNonzeroRankSum);
  };
  const std::optional<Lattice> lattice =
      is_mean ? as_decimals(shifted.first()) : as_halves(ranks());
  if (!lattice) return std::nullopt;
  if (signs != nullptr) return null_of_sum(*signs, signed_sum(*lattice, is_mean), tail, monitor);
  const auto& groups = scheme_as<Groups>(scheme);
  const Sum sum = group_sum(groups, *lattice, is_mean, data.values.at(0) == 1);
  return null_of_sum(groups, sum, tail, monitor);
}

}  // namespace fairdraw::permutation
