// The analysis of variance's F for groups after strata, when the strata differ in their mix of
// groups.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/quadratic_form.h"
#include "algorithms/permutation/statistics/samples.h"
#include "algorithms/permutation/statistics/score_tiles.h"
#include "algorithms/permutation/statistics/scores.h"

namespace fairdraw::permutation {
namespace {

QuadraticForm form_of(const Groups& scheme, const Assignment& groups) {
  return group_form(scheme, groups, scheme.rows_in_unit(), std::vector<double>(scheme.strata(), 1));
}

class StratifiedF final : public StatisticOf<StratifiedF, ScoreTiles> {
 public:
  StratifiedF(const Groups& scheme, const Samples& samples)
      : scheme_(scheme),
        observed_(
            std::make_shared<const QuadraticForm>(form_of(scheme, scheme.observed_groups()))) {
    const double rank = observed_->rank();
    const double residual = static_cast<double>(scheme.rows() - scheme.strata()) - rank;
    Coefficients ratio;
    ratio.all_squares = ratio.explained = rank / std::max(residual, 1.0);
    ratios_.assign(kMaxBatch, ratio);

    const std::vector<Column>& columns = samples.columns;
    ScoreTiles tiles(scheme.units(), columns.size(), false);
    for (const Column& column : columns) {
      const Scores scores = make_scores(scheme, column, Scoring::kValues);
      tiles.add(lane_of(scores), scheme.unit_sums(scores.values), {});
    }
    keep(std::move(tiles));
  }

  std::size_t width() const override { return data().width(); }
  Tolerance tolerance(std::size_t outcome) const override { return data().lane(outcome).tolerance; }

  void prepare(Batch& batch) override {
    varying_.clear();
    if (!scheme_.sizes_vary()) return;
    for (std::size_t r = 0; r < batch.size(); ++r)
      varying_.push_back(form_of(scheme_, batch.groups(r)));
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const std::size_t stride = batch.size() * width();
    sums_.resize((scheme_.groups() - 1) * stride);
    for (std::size_t group = 0; group + 1 < scheme_.groups(); ++group) {
      data().sum_group(batch, group, data().scores(tile), &sums_[group * stride]);
    }
    if (varying_.empty()) observed_->evaluate(sums_.data(), stride, stride, out);
    for (std::size_t r = 0; r < varying_.size(); ++r) {
      varying_[r].evaluate(&sums_[r * width()], stride, width(), out + r * width());
    }
    data().kernels().to_ratios(ratios_.data(), data().constants(tile), nullptr, true, batch.size(),
                               out);
  }

 private:
  // The effect is the norm of a projection of the scores, and so is the standard deviation.
  Lane lane_of(const Scores& scores) const {
    const auto rows = static_cast<double>(scheme_.rows());
    const double ratio = ratios_[0].all_squares;
    const double norm_error = std::sqrt(rows) * scores.error;
    const double rounding =
        8 * kEpsilon * (rows + static_cast<double>(scheme_.groups()) * observed_->conditioning());
    Lane lane;
    for (const double value : scores.values) lane.squares += value * value;
    lane.least_variance = ratio * (rounding * lane.squares + 4 * norm_error * norm_error);
    RatioErrors errors{};
    errors.effect = 2 * norm_error + rounding * std::sqrt(lane.squares);
    errors.deviation = norm_error * std::sqrt(ratio);
    errors.least_total = ratio * lane.squares;
    errors.relative_variance = 2 * lane.least_variance / errors.least_total;
    errors.growth = ratio;
    lane.tolerance = ratio_error(errors);
    return lane;
  }

  const Groups& scheme_;
  std::shared_ptr<const QuadraticForm> observed_;
  std::vector<QuadraticForm>
      varying_;  // for each replicate of the batch, if clusters differ in size
  std::vector<Coefficients> ratios_;
  std::vector<double> sums_;
};

}  // namespace

const SampleMaker kStratifiedF = make<StratifiedF, Groups>;

}  // namespace fairdraw::permutation
