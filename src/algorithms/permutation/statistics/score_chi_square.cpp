// The groups' sums of scores, in the metric of their null covariance: the k-sample form of any
// linear test, such as Friedman's or the log-rank test.
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/quadratic_form.h"
#include "algorithms/permutation/statistics/samples.h"
#include "algorithms/permutation/statistics/score_tiles.h"
#include "algorithms/permutation/statistics/scores.h"

namespace fairdraw::permutation {
namespace {

// Each outcome has a covariance of its own, and so a tile of its own.
struct ScoredOutcome {
  ScoreTiles tile;
  QuadraticForm form;
};

class ScoreChiSquare final : public StatisticOf<ScoreChiSquare, Each<ScoredOutcome>> {
 public:
  ScoreChiSquare(const Groups& scheme, const Samples& samples) : summed_(scheme.groups() - 1) {
    const std::vector<double> ones(scheme.units(), 1);
    Each<ScoredOutcome> outcomes;
    for (const Column& column : samples.columns) {
      const Scores scores = make_scores(scheme, column, Scoring::kValues);
      QuadraticForm form =
          group_form(scheme, scheme.observed_groups(), ones, stratum_variances(scheme, scores));
      // Sums of scores are exact, and between them the groups hold each score's error once.
      const double error = 2 * static_cast<double>(scheme.rows()) * scores.error *
                           std::sqrt(form.largest_weight() * static_cast<double>(summed_));
      const double rounding = 8 * std::numeric_limits<double>::epsilon() * form.conditioning() *
                              static_cast<double>(summed_ + scheme.strata());
      Lane lane;
      lane.tolerance = ratio_error({error, 0, rounding, 1, 0});
      ScoreTiles tile(scheme.units(), 1, false);
      tile.add(lane, scheme.unit_sums(scores.values), {});
      outcomes.push_back({std::move(tile), std::move(form)});
    }
    keep(std::move(outcomes));
  }

  Tolerance tolerance(std::size_t outcome) const override {
    return data()[outcome].tile.lane(0).tolerance;
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const ScoredOutcome& outcome = data()[tile];
    sums_.resize(summed_ * batch.size());
    for (std::size_t group = 0; group < summed_; ++group) {
      outcome.tile.sum_group(batch, group, outcome.tile.scores(0), &sums_[group * batch.size()]);
    }
    outcome.form.evaluate(sums_.data(), batch.size(), batch.size(), out);
  }

 private:
  std::size_t summed_;
  std::vector<double> sums_;
};

}  // namespace

const SampleMaker kScoreChiSquare = make<ScoreChiSquare, Groups>;

}  // namespace fairdraw::permutation
