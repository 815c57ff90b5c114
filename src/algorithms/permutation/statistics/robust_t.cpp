// A least-squares slope over its robust standard error: HC2, or for clusters CR2.
//
// A unit has m rows, which share one value x of the predictor, centred in the stratum, and whose
// centred outcomes add to Y. With S = sum(m x^2), the slope is b = sum(x Y) / S. Its variance is
// sum(w (Y - m x b)^2) / S^2, where w = x^2 / (1 - h), and h is the leverage of the unit's rows.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/schemes/signs.h"
#include "algorithms/permutation/statistics/contrast.h"
#include "algorithms/permutation/statistics/moments.h"
#include "algorithms/permutation/statistics/score_tiles.h"
#include "algorithms/permutation/statistics/scores.h"

namespace fairdraw::permutation {
namespace {

// What one arrangement makes of each unit.
struct Weights {
  explicit Weights(std::size_t units = 0) : effect(units), cross(units), square(units) {}

  // `x` is the unit's centred predictor, and `mean_leverage` is what fitting means gives each row.
  void set(std::size_t unit, double x, double rows, double mean_leverage) {
    const double room = 1 - rows * (mean_leverage + x * x / divisor);
    // A unit that the fit must pass through has no residual, and says nothing of the variance.
    const double weight = room > 1e-9 ? x * x / room : 0;
    effect[unit] = x;
    square[unit] = weight;
    cross[unit] = weight * rows * x;
    curvature += cross[unit] * rows * x;
  }

  std::vector<double> effect;  // x
  std::vector<double> cross;   // w m x
  std::vector<double> square;  // w
  double divisor = 1;          // S
  double curvature = 0;        // the sum of w m^2 x^2
};

// The predictor is each group's value, and each stratum has a mean of its own.
class GroupModel {
 public:
  using Needed = Groups;

  GroupModel(const Groups& scheme, const Samples& samples)
      : scheme_(scheme), contrast_(scheme, samples) {}

  double scale() const { return contrast_.scale() > 0 ? contrast_.scale() : 1; }
  double error() const { return contrast_.error(); }
  std::size_t strata() const { return scheme_.strata(); }
  std::size_t stratum(std::size_t unit) const { return scheme_.stratum_of_unit(unit); }
  // Whether a unit's weights depend only on its group and its stratum.
  bool has_fixed_cells() const { return !scheme_.sizes_vary(); }

  void weigh(const Assignment& groups, Weights& out) const {
    const std::vector<double> means = contrast_.stratum_means(groups);
    const std::vector<double>& rows = scheme_.rows_in_unit();
    const auto units = static_cast<double>(groups.size());
    double squares = 0;
    for (std::size_t unit = 0; unit < groups.size(); ++unit) {
      const double x = contrast_.weights()[groups[unit]] - means[stratum(unit)];
      // A stratum with one value of the predictor must count for nothing, despite rounding.
      out.effect[unit] = std::abs(x) > units * kEpsilon * std::abs(means[stratum(unit)]) ? x : 0;
      squares += rows[unit] * out.effect[unit] * out.effect[unit];
    }
    out.divisor = squares > 0 ? squares : 1;
    out.curvature = 0;
    for (std::size_t unit = 0; unit < groups.size(); ++unit) {
      out.set(unit, out.effect[unit], rows[unit], 1 / scheme_.rows_in_stratum()[stratum(unit)]);
    }
  }

 private:
  const Groups& scheme_;
  Contrast contrast_;
};

// The predictor is each unit's sign, and the slope is the mean.
class SignModel {
 public:
  using Needed = Signs;

  SignModel(const Signs& scheme, const Samples& /*samples*/) : scheme_(scheme) {}

  static double scale() { return 1; }
  static double error() { return 0; }
  static std::size_t strata() { return 1; }
  static std::size_t stratum(std::size_t /*unit*/) { return 0; }
  static bool has_fixed_cells() { return false; }

  void weigh(const Assignment& groups, Weights& out) const {
    out.divisor = static_cast<double>(scheme_.rows());
    out.curvature = 0;
    for (std::size_t unit = 0; unit < groups.size(); ++unit) {
      out.set(unit, groups[unit] == 0 ? 1 : -1, scheme_.rows_in_unit()[unit], 0);
    }
  }

 private:
  const Signs& scheme_;
};

enum class Part : std::uint8_t { kT, kSlope, kVariance };

template <typename Model, Part kPart>
class Robust final : public StatisticOf<Robust<Model, kPart>, ScoreTiles> {
 public:
  Robust(const typename Model::Needed& scheme, const Samples& samples)
      : scheme_(scheme), model_(scheme, samples), observed_(scheme.units()) {
    model_.weigh(scheme.observed_groups(), observed_);
    std::vector<double> baseline(model_.strata());
    if (model_.has_fixed_cells()) {
      baseline = list_cells();
    } else {
      everyone_.resize(scheme.units());
      std::iota(everyone_.begin(), everyone_.end(), 0U);
    }
    const std::vector<Column>& columns = samples.columns;
    ScoreTiles tiles(scheme.units(), columns.size(), true);
    for (const Column& column : columns) {
      add_outcome(make_scores(scheme, column, Scoring::kValues), baseline, tiles);
    }
    crosses_ = squares_ = AlignedDoubles(kMaxBatch * tiles.width());
    this->keep(std::move(tiles));
  }

  std::size_t width() const override { return this->data().width(); }
  Tolerance tolerance(std::size_t outcome) const override {
    return this->data().lane(outcome).tolerance;
  }
  double reported(double value) const override {
    return kPart == Part::kT ? signed_root(value) : value;
  }

  void prepare(Batch& batch) override {
    if (model_.has_fixed_cells()) return;
    if (varying_.size() < batch.size()) varying_.resize(batch.size(), observed_);
    for (std::size_t r = 0; r < batch.size(); ++r) model_.weigh(batch.groups(r), varying_[r]);
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const std::size_t lanes = width();
    if (model_.has_fixed_cells()) {
      sum(tile, batch.members(0, scheme_.shape().groups() - 1), listed_, 0, out);
    } else {
      const RowLists all{everyone_.data(), 1, 0, everyone_.size(), nullptr};
      for (std::size_t r = 0; r < batch.size(); ++r) sum(tile, all, varying_[r], r * lanes, out);
    }
    const LaneConstants constants = this->data().constants(tile);
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const Weights& weights = model_.has_fixed_cells() ? observed_ : varying_[r];
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        out[r * lanes + lane] =
            finish(out[r * lanes + lane], r * lanes + lane, weights, constants, lane);
      }
    }
  }

 private:
  // Only the listed units need be summed, with their weights less those of the last group in their
  // stratum. What that leaves out is 0 for scores, which are centred. For squares it is constant,
  // and this returns each stratum's weight in it.
  std::vector<double> list_cells() {
    const std::size_t last = scheme_.shape().groups() - 1;
    const std::size_t none = scheme_.units();
    std::vector<std::size_t> of_last(model_.strata(), none);
    for (std::size_t unit = 0; unit < scheme_.units(); ++unit) {
      if (scheme_.observed_groups()[unit] == last) of_last[model_.stratum(unit)] = unit;
    }
    const auto base = [&](const std::vector<double>& weights, std::size_t stratum) {
      return of_last[stratum] == none ? 0 : weights[of_last[stratum]];
    };
    Batch observed = scheme_.observed();
    for (std::size_t place = 0; place < scheme_.shape().listed(); ++place) {
      const std::size_t unit = observed.list(0)[place];
      for (const auto part : {&Weights::effect, &Weights::cross, &Weights::square}) {
        (listed_.*part)
            .push_back((observed_.*part)[unit] - base(observed_.*part, model_.stratum(unit)));
      }
    }
    std::vector<double> baseline(model_.strata());
    for (std::size_t s = 0; s < baseline.size(); ++s) baseline[s] = base(observed_.square, s);
    return baseline;
  }

  void add_outcome(const Scores& scores, const std::vector<double>& baseline,
                   ScoreTiles& tiles) const {
    const std::vector<double> sums = scheme_.unit_sums(scores.values);
    std::vector<double> squares(sums.size());
    Lane lane;
    for (std::size_t unit = 0; unit < sums.size(); ++unit) {
      squares[unit] = sums[unit] * sums[unit];
      lane.squares += baseline[model_.stratum(unit)] * squares[unit];
    }
    lane.scale = scores.scale / model_.scale();
    bound_errors(sums, scores.error, lane);
    tiles.add(lane, sums, squares);
  }

  // The terms of tolerance.h, for a = sum(x Y) and v0 = sum(w Y^2). The triangle inequality gives
  // 1 / v <= 2 (1 + growth T) / v0. Arrangements differ in v0, so a small part of its mean is
  // taken.
  void bound_errors(const std::vector<double>& sums, double error, Lane& lane) const {
    struct Stratum {
      double units = 0, weights = 0, largest_weight = 0, sizes = 0, squares = 0;
    };
    std::vector<Stratum> strata(model_.strata());
    double effect_terms = 0;
    double deviation_terms = 0;
    for (std::size_t unit = 0; unit < sums.size(); ++unit) {
      const double rows = scheme_.rows_in_unit()[unit];
      Stratum& stratum = strata[model_.stratum(unit)];
      ++stratum.units;
      stratum.weights += observed_.square[unit];
      stratum.largest_weight = std::max(stratum.largest_weight, observed_.square[unit]);
      stratum.sizes += std::abs(sums[unit]);
      stratum.squares += sums[unit] * sums[unit];
      effect_terms += rows * std::abs(observed_.effect[unit]);
      deviation_terms += rows * rows * observed_.square[unit];
    }
    double usual = 0;
    double most = 0;
    double sizes = 0;
    for (const Stratum& stratum : strata) {
      if (!(stratum.weights > 0)) continue;
      usual += stratum.weights / stratum.units * stratum.squares;
      most += stratum.largest_weight * stratum.squares;
      sizes += stratum.sizes;
    }
    const double rounding = static_cast<double>(sums.size() + 8) * kEpsilon;
    RatioErrors errors{};
    errors.effect = 2 * effect_terms * error + 2 * (model_.error() + rounding) * sizes;
    errors.deviation = 2 * error * std::sqrt(deviation_terms) + 2 * model_.error() * sizes;
    lane.least_variance = 4 * rounding * most + errors.deviation * errors.deviation;
    errors.least_total = usual / 16;
    errors.relative_variance = lane.least_variance / errors.least_total;
    errors.growth = observed_.curvature / (observed_.divisor * observed_.divisor);
    lane.tolerance = ratio_error(errors);
  }

  void sum(std::size_t tile, const RowLists& lists, const Weights& weights, std::size_t at,
           double* effects) {
    const ScoreTiles& tiles = this->data();
    const auto weigh_rows = tiles.kernels().weigh_rows;
    weigh_rows(tiles.scores(tile), lists, weights.effect.data(), effects + at);
    if (kPart == Part::kSlope) return;
    weigh_rows(tiles.scores(tile), lists, weights.cross.data(), crosses_.data() + at);
    weigh_rows(tiles.squares(tile), lists, weights.square.data(), squares_.data() + at);
  }

  double finish(double effect, std::size_t at, const Weights& weights,
                const LaneConstants& constants, std::size_t lane) const {
    const double slope = effect / weights.divisor;
    if (kPart == Part::kSlope) return slope * constants.scale[lane];
    double variance = constants.squares[lane] + squares_.data()[at] +
                      slope * (slope * weights.curvature - 2 * crosses_.data()[at]);
    const bool vanishes = !(variance > constants.least_variance[lane]);
    if (vanishes) variance = 0;
    if (kPart == Part::kVariance) {
      const double unit = constants.scale[lane] / weights.divisor;
      return variance * unit * unit;
    }
    // With no variance to speak of, an effect is infinite, unless it too is rounding error.
    if (vanishes && effect * effect <= constants.least_variance[lane]) return 0;
    return effect * std::abs(effect) / variance;
  }

  const UnitScheme& scheme_;
  Model model_;
  Weights observed_;
  Weights listed_;                // of each position in an arrangement
  std::vector<Weights> varying_;  // for each replicate of the batch, if cells are not fixed
  Numbers everyone_;
  AlignedDoubles crosses_{0};
  AlignedDoubles squares_{0};
};

}  // namespace

const SampleMaker kSlopeT = make<Robust<GroupModel, Part::kT>, Groups>;
const SampleMaker kSlope = make<Robust<GroupModel, Part::kSlope>, Groups>;
const SampleMaker kSlopeVariance = make<Robust<GroupModel, Part::kVariance>, Groups>;
const SampleMaker kClusteredSignedT = make<Robust<SignModel, Part::kT>, Signs>;
const SampleMaker kSignedVariance = make<Robust<SignModel, Part::kVariance>, Signs>;

}  // namespace fairdraw::permutation
