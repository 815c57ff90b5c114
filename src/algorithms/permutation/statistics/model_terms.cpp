// The terms of a linear model, by rearranging residuals or by flipping their signs.
#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "algorithms/permutation/schemes/orderings.h"
#include "algorithms/permutation/statistics/linear_model.h"
#include "algorithms/permutation/statistics/models.h"
#include "algorithms/permutation/statistics/score_tiles.h"

namespace fairdraw::permutation {
namespace {

using Kind = ModelData::Kind;

struct Residuals {
  std::vector<double> values;
  const ModelTerm* term;
  double squares;
  double error;
  bool has_sign;
  Tolerance tolerance;
  ClusterSums sums;  // empty unless the model flips clusters by them

  double sign_of(double effect) const { return has_sign ? std::copysign(1.0, effect) : 1; }
};

// With fewer outcomes, too much of a tile would be empty.
constexpr std::size_t kFewestForTiles = 16;

// Many outcomes of one term's F are also laid side by side, for the kernels.
class Outcomes {
 public:
  Outcomes(Each<Residuals> each, bool may_tile) : each_(std::move(each)), may_tile_(may_tile) {
    if (!is_tiled()) return;
    const std::size_t rows = each_[0].values.size();
    tiles_.assign((size() + kTileWidth - 1) / kTileWidth, AlignedDoubles(rows * kTileWidth));
    for (std::size_t j = 0; j < size(); ++j) {
      double* lane = tiles_[j / kTileWidth].data() + j % kTileWidth;
      for (std::size_t row = 0; row < rows; ++row) lane[row * kTileWidth] = each_[j].values[row];
    }
  }

  std::size_t size() const { return each_.size(); }
  Outcomes select(const std::vector<std::size_t>& outcomes) const {
    return {each_.select(outcomes), may_tile_};
  }
  const Residuals& operator[](std::size_t outcome) const { return each_[outcome]; }
  bool is_tiled() const { return may_tile_ && size() >= kFewestForTiles; }
  const double* tile(std::size_t number) const { return tiles_[number].data(); }

 private:
  Each<Residuals> each_;
  bool may_tile_;
  std::vector<AlignedDoubles> tiles_;
};

template <Kind kKind>
class ModelTerms final : public StatisticOf<ModelTerms<kKind>, Outcomes> {
 public:
  ModelTerms(const UnitScheme& scheme, const ModelData& data)
      : scheme_(&scheme),
        rows_(scheme.rows()),
        model_(std::make_shared<const LinearModel>(
            data, rows_, dynamic_cast<const Groups*>(&scheme) == nullptr)),
        fitter_(model_, dynamic_cast<const Groups*>(&scheme) == nullptr) {
    if (const auto* groups = dynamic_cast<const Groups*>(&scheme)) {
      ensure(scheme.units() == rows_);
      orderings_.emplace(*groups);
    }
    Each<Residuals> each;
    for (const ModelData::Outcome& outcome : data.outcomes) {
      ensure(outcome.residuals.size == rows_ && outcome.term < model_->terms.size());
      each.push_back(read_residuals(outcome, model_->terms[outcome.term]));
    }
    const bool is_one_f = model_->terms.size() == 1 && !model_->terms[0].is_robust();
    this->keep({std::move(each), kKind == Kind::kTerm && orderings_ && is_one_f});
  }

  std::size_t width() const override { return this->data().is_tiled() ? kTileWidth : 1; }
  Tolerance tolerance(std::size_t outcome) const override {
    return this->data()[outcome].tolerance;
  }

  void prepare(Batch& batch) override {
    if (orderings_) return orderings_->read(batch);
    if (signs_.columns() < batch.size()) signs_ = Dense(scheme_->units(), batch.size());
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const Assignment& is_flipped = batch.groups(r);
      for (std::size_t unit = 0; unit < is_flipped.size(); ++unit) {
        signs_[r][unit] = 1 - 2 * static_cast<double>(is_flipped[unit]);
      }
    }
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    for (std::size_t r = 0; r < batch.size(); ++r) {
      if (!orderings_) {
        out[r] = value_by_signs(this->data()[tile], signs_[r]);
      } else if (this->data().is_tiled()) {
        evaluate_tile(tile, orderings_->sources(r), out + r * kTileWidth);
      } else {
        out[r] = value_by_order(this->data()[tile], orderings_->sources(r));
      }
    }
  }

 private:
  using Lanes = std::array<double, kTileWidth>;

  Residuals read_residuals(const ModelData::Outcome& outcome, const ModelTerm& term) {
    const double* values = outcome.residuals.data;
    const double error = outcome.error;
    Residuals residuals{{values, values + rows_},  &term, 0, error,
                        !std::isnan(outcome.unit), {},    {}};
    for (const double value : residuals.values) residuals.squares += value * value;
    ensure(std::isfinite(residuals.squares) && error > 0);
    if (model_->sums_clusters(term)) {
      ensure(scheme_->units() == model_->clusters);
      residuals.sums = {model_->sum_in_clusters(model_->basis, values),
                        model_->sum_in_clusters(term.weights, values)};
    }
    std::copy_n(values, rows_, fitter_.vector());
    fitter_.fit(term, residuals.squares);
    fitter_.statistic(term, error);
    residuals.tolerance = fitter_.tolerance(term, error);
    return residuals;
  }

  double value_by_order(const Residuals& residuals, const std::uint32_t* sources) {
    const double* values = residuals.values.data();
    double* vector = fitter_.vector();
    const std::size_t rows = rows_;
#pragma GCC unroll 4
    for (std::size_t row = 0; row < rows; ++row) vector[row] = values[sources[row]];
    fitter_.fit(*residuals.term, residuals.squares);
    return fitted_value(residuals);
  }

  double value_by_signs(const Residuals& residuals, const double* signs) {
    const ModelTerm& term = *residuals.term;
    if (!model_->sums_clusters(term) ||
        !fitter_.fit_signs(term, residuals.sums, signs, residuals.squares)) {
      double* vector = fitter_.vector();
      for (std::size_t row = 0; row < rows_; ++row) {
        vector[row] = residuals.values[row] * signs[scheme_->unit_of_row(row)];
      }
      fitter_.fit(term, residuals.squares);
    }
    return fitted_value(residuals);
  }

  double fitted_value(const Residuals& residuals) {
    const double error = residuals.error;
    if (kKind == Kind::kTerm) {
      const double sign = residuals.sign_of(fitter_.effect());
      return sign * fitter_.statistic(*residuals.term, error);
    }
    if (kKind == Kind::kEffect) return std::abs(fitter_.effect()) > error ? fitter_.effect() : 0;
    return fitter_.variance() > error * error ? fitter_.variance() : 0;
  }

  void evaluate_tile(std::size_t tile, const std::uint32_t* sources, double* out) {
    const TileKernels& kernels = tile_kernels(true);
    const Dense& basis = model_->basis;
    const Dense& contrast = model_->terms[0].contrast;
    coefficients_.resize(basis.columns());
    Lanes fitted{};
    for (std::size_t c = 0; c < basis.columns(); ++c) {
      Lanes sums;
      kernels.weigh_rows(this->data().tile(tile), {sources, 1, 0, rows_, nullptr}, basis[c],
                         sums.data());
      for (std::size_t lane = 0; lane < kTileWidth; ++lane) fitted[lane] += sums[lane] * sums[lane];
      coefficients_[c] = sums;
    }
    Lanes explained{};
    Lanes effects{};
    for (std::size_t k = 0; k < contrast.columns(); ++k) {
      effects = {};
      for (std::size_t c = 0; c < basis.columns(); ++c) {
        const double weight = contrast[k][c];
        const Lanes& sums = coefficients_[c];
        for (std::size_t lane = 0; lane < kTileWidth; ++lane) effects[lane] += weight * sums[lane];
      }
      for (std::size_t lane = 0; lane < kTileWidth; ++lane) {
        explained[lane] += effects[lane] * effects[lane];
      }
    }
    const double factor = model_->residual_df / static_cast<double>(contrast.columns());
    const std::size_t lanes = std::min(kTileWidth, this->outcomes() - tile * kTileWidth);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const Residuals& residuals = this->data()[tile * kTileWidth + lane];
      const double rest = residuals.squares - fitted[lane];
      out[lane] = rest < kLeastSubtracted * residuals.squares
                      ? value_by_order(residuals, sources)
                      : residuals.sign_of(effects[lane]) * factor * explained[lane] / rest;
    }
    std::fill(out + lanes, out + kTileWidth, 0);
  }

  const UnitScheme* scheme_;
  std::size_t rows_;
  std::shared_ptr<const LinearModel> model_;
  ModelFitter fitter_;
  std::optional<Orderings> orderings_;
  Dense signs_;  // of the units, with a column for each replicate
  std::vector<Lanes> coefficients_;
};

}  // namespace

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const ModelData& data) {
  if (data.kind == Kind::kPalmrt) return make_palmrt(scheme, data);
  const auto& units = scheme_as<UnitScheme>(scheme);
  if (data.kind == Kind::kTerm) return std::make_unique<ModelTerms<Kind::kTerm>>(units, data);
  if (data.kind == Kind::kEffect) return std::make_unique<ModelTerms<Kind::kEffect>>(units, data);
  return std::make_unique<ModelTerms<Kind::kVariance>>(units, data);
}

}  // namespace fairdraw::permutation
