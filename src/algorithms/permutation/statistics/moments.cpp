#include "algorithms/permutation/statistics/moments.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/permutation/column.h"

namespace fairdraw::permutation {
namespace {

// With more units, a tile's scores and squares would push each other out of the L1 cache.
constexpr std::size_t kMostUnitsForOnePass = 72;

using Shape = Formula::Shape;

}  // namespace

double signed_root(double square) { return std::copysign(std::sqrt(std::abs(square)), square); }

// What is known of one outcome's scores, in their own units.
struct MomentStatistic::Summary {
  double error;  // the most that one can be off
  double sizes;  // the sum of their absolute values
};

MomentStatistic::MomentStatistic(std::shared_ptr<const Formula> formula, const UnitScheme& scheme,
                                 const Samples& samples)
    : formula_(std::move(formula)),
      shape_(formula_->shape()),
      scheme_(scheme),
      observed_(formula_->coefficients(scheme.observed_groups())),
      coefficients_(kMaxBatch, observed_) {
  const std::vector<Column>& columns = samples.columns;
  const bool has_squares =
      shape_ == Shape::kStudentised && (scheme.sizes_vary() || observed_.own_squares != 0);
  ScoreTiles tiles(scheme.units(), columns.size(), has_squares);
  for (const Column& column : columns) add_outcome(formula_->scores(column), tiles);
  sums_ = rest_ = AlignedDoubles(kMaxBatch * tiles.width());
  keep(std::move(tiles));

  const BatchShape& shape = scheme.shape();
  if (shape_ == Shape::kBetweenGroups) {
    inverse_rows_.resize(shape.groups() * kMaxBatch);
    count_rows(scheme.observed_groups(), 0);
    for (std::size_t at = 0; at < inverse_rows_.size(); at += kMaxBatch) {
      std::fill_n(&inverse_rows_[at + 1], kMaxBatch - 1, inverse_rows_[at]);
    }
  } else if (shape.groups() > 2) {
    const std::vector<double> weights = formula_->weights();
    ensure(weights.size() == shape.groups());
    for (std::size_t group = 0; group + 1 < shape.groups(); ++group) {
      weights_.resize(shape.group_start[group + 1], weights[group]);
    }
  }
}

void MomentStatistic::add_outcome(const Scores& scores, ScoreTiles& tiles) const {
  std::vector<double> squared = scores.values;
  for (double& value : squared) value *= value;
  const double square_step = round_to_grid(squared);

  Lane lane;
  lane.spread = formula_->spread(scores);
  Summary summary{scores.error, 0};
  for (std::size_t row = 0; row < scheme_.rows(); ++row) {
    lane.total += scores.values[row];
    lane.squares += squared[row];
    summary.sizes += std::abs(scores.values[row]);
  }
  if (shape_ == Shape::kEffect) lane.scale = formula_->scale(scores, lane.squares);
  // Each row's square is off by its grid and by its score's error.
  const double terms = static_cast<double>(scheme_.rows()) *
                       (observed_.all_squares + observed_.share * std::abs(observed_.own_squares));
  lane.least_variance = terms * (8 * square_step + scores.error * scores.error);
  lane.tolerance = tolerance_of(summary, lane);
  tiles.add(lane, scheme_.unit_sums(scores.values), scheme_.unit_sums(std::move(squared)));
}

// The `da` of tolerance.h.
double MomentStatistic::effect_error(const Summary& scores) const {
  const auto rows = static_cast<double>(scheme_.rows());
  // The root of a sum of squares between groups is the norm of a projection of the scores.
  if (shape_ == Shape::kBetweenGroups) return 2 * std::sqrt(rows) * scores.error;
  // Sums of scores are exact, but not sums of their products with weights.
  const bool two_groups = scheme_.shape().groups() == 2;
  const double rounding = two_groups ? 4 * kEpsilon : formula_->weight_error() + rows * kEpsilon;
  // The first group's rows count 1 - share each, and the others share.
  const double share = scheme_.sizes_vary() ? 0.5 : observed_.share;
  const double terms = two_groups ? 2 * rows * share * (1 - share) : rows;
  return std::abs(observed_.gain) * (terms * scores.error + rounding * scores.sizes);
}

Tolerance MomentStatistic::tolerance_of(const Summary& scores, const Lane& lane) const {
  const auto rows = static_cast<double>(scheme_.rows());
  if (shape_ == Shape::kEffect) {
    Tolerance tolerance = absolute_error(effect_error(scores) * lane.scale);
    // A coefficient that changes with the replicate has rounding error of its own.
    if (scheme_.sizes_vary()) tolerance.widen_to(relative_error(2 * rows * kEpsilon));
    return tolerance;
  }
  const Coefficients& c = observed_;
  const double usual = c.all_squares + c.share * c.own_squares;
  RatioErrors errors{};
  errors.effect = effect_error(scores);
  // A standard deviation is a norm, so the data's errors move it by at most their own norm.
  errors.deviation = scores.error * std::sqrt(rows * usual);
  errors.relative_variance = 2 * lane.least_variance / (usual * lane.squares);
  errors.least_total = (c.all_squares + std::min(c.own_squares, 0.0)) * lane.squares;
  errors.growth = c.explained;
  return ratio_error(errors);
}

double MomentStatistic::reported(double value) const {
  return shape_ == Shape::kStudentised ? signed_root(value) : value;
}

void MomentStatistic::prepare(Batch& batch) {
  if (!scheme_.sizes_vary()) return;
  for (std::size_t r = 0; r < batch.size(); ++r) {
    const Assignment& groups = batch.groups(r);
    coefficients_[r] = formula_->coefficients(groups);
    if (shape_ == Shape::kBetweenGroups) count_rows(groups, r);
  }
}

void MomentStatistic::evaluate(Batch& batch, std::size_t tile, double* out) {
  const ScoreTiles& tiles = data();
  const TileKernels& kernels = tiles.kernels();
  const double* scores = tiles.scores(tile);
  const double* squares = tiles.squares(tile);
  const LaneConstants lanes = tiles.constants(tile);
  if (shape_ == Shape::kBetweenGroups) {
    sum_between_groups(batch, tile, out);
    kernels.to_ratios(coefficients_.data(), lanes, nullptr, true, batch.size(), out);
    return;
  }
  if (shape_ == Shape::kStudentised && width() > 1 && scheme_.units() <= kMostUnitsForOnePass) {
    kernels.ratios_of_rows(scores, squares, batch.members(0, 1), coefficients_.data(), lanes, out);
    return;
  }
  const std::size_t groups = scheme_.shape().groups();
  if (groups == 2) {
    tiles.sum_group(batch, 0, scores, out);
  } else {
    kernels.weigh_rows(scores, batch.members(0, groups - 1), weights_.data(), out);
  }
  kernels.to_effects(coefficients_.data(), lanes, batch.size(), out);
  if (shape_ == Shape::kEffect) return;
  if (squares != nullptr) tiles.sum_group(batch, 0, squares, sums_.data());
  kernels.to_ratios(coefficients_.data(), lanes, squares == nullptr ? nullptr : sums_.data(), false,
                    batch.size(), out);
}

// The sum over groups of (the group's sum)^2 / (its rows).
void MomentStatistic::sum_between_groups(Batch& batch, std::size_t tile, double* out) {
  const ScoreTiles& tiles = data();
  const std::size_t lanes = width();
  const std::size_t count = batch.size();
  const std::size_t last = scheme_.shape().groups() - 1;
  const double* total = tiles.constants(tile).total;
  const auto add_squares = [&](const double* sums, std::size_t group) {
    tiles.kernels().add_squares(sums, &inverse_rows_[group * kMaxBatch], count, out, rest_.data());
  };
  std::fill_n(out, count * lanes, 0.0);
  for (std::size_t r = 0; r < count; ++r) std::copy_n(total, lanes, rest_.data() + r * lanes);
  for (std::size_t group = 0; group < last; ++group) {
    tiles.sum_group(batch, group, tiles.scores(tile), sums_.data());
    add_squares(sums_.data(), group);
  }
  add_squares(rest_.data(), last);
}

void MomentStatistic::count_rows(const Assignment& groups, std::size_t r) {
  const std::vector<double> rows = scheme_.rows_in_groups(groups);
  for (std::size_t g = 0; g < rows.size(); ++g) inverse_rows_[g * kMaxBatch + r] = 1 / rows[g];
}

}  // namespace fairdraw::permutation
