// Inverts a test of a mean, a slope or a coefficient directly. To test a value at a distance d from
// the estimate is to rearrange r - d * b, where r is the residuals and b is what a shift does to
// each row. So a replicate's effect is a line in d, and its variance a quadratic: see crossings.h.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <numeric>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "algorithms/permutation/intervals/crossings.h"
#include "algorithms/permutation/intervals/intervals.h"
#include "algorithms/permutation/intervals/rounding.h"

namespace fairdraw::permutation {
namespace {

// What a curve's own arithmetic can lose, when its data are about 1 in size.
constexpr double kCurveError = 0x1p-42;

// The columns r, b and r - b, end to end.
Doubles three_columns(Doubles residuals, const Doubles& moves) {
  residuals.insert(residuals.end(), moves.begin(), moves.end());
  for (std::size_t row = 0; row < moves.size(); ++row)
    residuals.push_back(residuals[row] - moves[row]);
  return residuals;
}

// For each outcome, the values of the data and of every replicate.
Message values_of(std::unique_ptr<Statistic> statistic, const Inversion& inversion,
                  Runner& runner) {
  std::vector<Tail> tails(statistic->outcomes(), Tail::kUpper);
  const Plan plan(inversion.study.scheme, std::move(statistic), std::move(tails),
                  inversion.replicates);
  Message values;
  for (NullDistribution& null : null_of_replicates(plan, runner, inversion.replicates.count)) {
    values.push_back(std::move(null.values));
  }
  return values;
}

// The coefficients of 1, d and d^2, from a quadratic form's values at r, b and r - b.
std::array<double, 3> quadratic(const Message& forms, std::size_t row) {
  return {forms[0][row], forms[2][row] - forms[0][row] - forms[1][row], forms[1][row]};
}

// `effects` are of r and b. `variances` are of all three columns, or there are none.
std::optional<Shifts> cross(const Message& effects, const Message& variances, Tail tail,
                            double error, const Inversion& inversion, Runner& runner) {
  Curve observed{effects[0][0], effects[1][0]};
  // A shift leaves the data's own residuals as they are.
  if (!variances.empty()) observed.variance = {variances[0][0], 0, 0};
  Crossings crossings(observed, tail, error, {-kInfinity, kInfinity});
  for_each_step(inversion.replicates.count, runner.monitor(), [&](std::uint64_t r) {
    Curve curve{effects[0][r + 1], effects[1][r + 1]};
    if (!variances.empty()) curve.variance = quadratic(variances, r + 1);
    crossings.add(curve);
  });
  return crossings.accepted(inversion.needed());
}

// In PALMRT, a replicate's value is constant in d, or else it wins between two roots.
std::optional<Shifts> cross_palmrt(const Message& forms, double alpha) {
  const std::size_t rows = forms[0].size();
  double most_that_reject = critical_p_value(alpha) * static_cast<double>(rows) - 1;
  std::vector<Shifts> wins;
  for (std::size_t row = 1; row < rows; ++row) {
    const auto [constant, linear, square] = quadratic(forms, row);
    if (square == 0) {
      if (constant >= 0) most_that_reject -= constant > 0 ? 1 : 0.5;
      continue;
    }
    const double middle = -linear / (2 * square);
    const double reach = std::sqrt(std::max(middle * middle - constant / square, 0.0));
    wins.push_back({middle - reach, middle + reach});
  }
  if (most_that_reject < 0) return Shifts{-kInfinity, kInfinity};
  Crossings crossings(Curve{0, 0}, Tail::kUpper, 0, {-kInfinity, kInfinity});
  for (const Shifts& shifts : wins) crossings.add(shifts);
  return crossings.accepted(static_cast<std::size_t>(most_that_reject) + 1);
}

double power_of_two_above(double size) { return std::exp2(std::ceil(std::log2(size))); }

}  // namespace

Interval invert_linear(const Inversion& inversion, Runner& runner) {
  const Scheme& scheme = *inversion.study.scheme;
  const auto& data = std::get<SampleData>(inversion.study.data);
  const double estimate = inversion.request.estimate;
  const NullData shifted(data.measurements, {estimate});
  const Column column = shifted.first();
  const Scale scale(scheme, data.measurements);

  double magnitude = 0;
  for (const double size :
       Span{column.magnitudes == nullptr ? column.values : column.magnitudes, column.size}) {
    magnitude += std::abs(size) / static_cast<double>(column.size);
  }
  const double noise = 16 * std::numeric_limits<double>::epsilon() * magnitude;
  const double size = varying_size(scheme, {column.values, column.size});
  const bool is_flat = size <= noise;
  const double error = is_flat ? 0 : kCurveError + noise / size;

  // In these units r and b are both about 1 in size.
  const double unit_of_data = is_flat ? 1 : power_of_two_above(size);
  const double unit_of_moves = power_of_two_above(scale.move);
  Doubles residuals(column.size);
  Doubles moves(column.size);
  for (std::size_t row = 0; row < column.size; ++row) {
    residuals[row] = is_flat ? 0 : column.values[row] / unit_of_data;
    moves[row] = data.measurements.moves[row] / unit_of_moves;
  }
  const Doubles columns = three_columns(std::move(residuals), moves);
  const auto values_by = [&](SampleMaker make, std::size_t count) {
    if (make == nullptr) return Message{};
    const Samples samples{
        split_columns({columns.data(), count * column.size}, {}, column.size), data.values, {}};
    return values_of(make(scheme, samples), inversion, runner);
  };

  const std::optional<Shifts> found =
      cross(values_by(data.statistic->effect, 2), values_by(data.statistic->variance, 3),
            inversion.tail(), error, inversion, runner);
  if (!found) return {};
  const double unit = unit_of_data / unit_of_moves;
  const auto end_at = [&](double distance) {
    return End{tidy(estimate + unit * distance, error * unit + noise / scale.move,
                    scale.spread / scale.move)};
  };
  return {end_at(found->lower), end_at(found->upper)};
}

Interval invert_coefficient(const Inversion& inversion, std::size_t outcome, Runner& runner) {
  using Kind = ModelData::Kind;
  const Scheme& scheme = *inversion.study.scheme;
  const auto& model = std::get<ModelData>(inversion.study.data);
  const ModelData::Outcome& tested = model.outcomes.at(outcome);
  const ModelData::Term& term = model.terms.at(tested.term);
  if (std::isnan(tested.unit)) return {};
  if (model.kind != Kind::kPalmrt && inversion.needed() == 0) return kEveryShift;

  // Here b is the term's own direction, and both it and r have length 1.
  const std::size_t rows = scheme.rows();
  Doubles direction(rows);
  for (std::size_t i = 0; i < model.basis.size; ++i) {
    direction[i % rows] += model.basis[i] * term.contrast[i / rows];
  }
  Doubles residuals(tested.residuals.begin(), tested.residuals.end());
  const double effect =
      std::inner_product(direction.begin(), direction.end(), residuals.begin(), 0.0);
  for (std::size_t row = 0; row < rows; ++row) residuals[row] -= effect * direction[row];
  double length =
      std::sqrt(std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0));
  const bool is_flat = length <= std::min(tested.error, 1 / kMostSpreads);
  if (is_flat) length = 1;
  for (double& residual : residuals) residual = is_flat ? 0 : residual / length;
  // Past this, the curves would be taken for noise. The table has a note on such data.
  const double error = std::min(tested.error / length, 0x1p-10);

  const Doubles columns = three_columns(std::move(residuals), direction);
  const auto values_by = [&](Kind kind, std::size_t count) {
    ModelData part{kind,   model.basis, model.residual_df, model.block, model.cluster,
                   {term}, {},          model.covariates,  model.tested};
    for (std::size_t j = 0; j < count; ++j)
      part.outcomes.push_back({{&columns[j * rows], rows}, 0, error, 0});
    return values_of(make_statistic(scheme, part), inversion, runner);
  };
  std::optional<Shifts> found;
  if (model.kind == Kind::kPalmrt) {
    found = cross_palmrt(values_by(Kind::kPalmrt, 3), inversion.alpha);
  } else {
    Message effects = values_by(Kind::kEffect, 2);
    effects[0][0] = 0;  // as it is on paper
    found = cross(effects, values_by(Kind::kVariance, 3), inversion.tail(), kCurveError + error,
                  inversion, runner);
  }

  Interval interval;
  const double unit = tested.unit;
  const auto end_at = [&](double distance) {
    return End{tidy(unit * (effect + length * distance), unit * tested.error, unit * length)};
  };
  if (found) interval = {end_at(found->lower), end_at(found->upper)};
  if (!rejects(inversion.p_values.at(outcome), inversion.alpha)) hold_null_value(interval, 0);
  return interval;
}

}  // namespace fairdraw::permutation
