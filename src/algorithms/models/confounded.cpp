#include "algorithms/models/confounded.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "algorithms/models/levels.h"
#include "algorithms/models/qr.h"
#include "algorithms/models/robust.h"

namespace fairdraw::models {
namespace {

// The test ignores the error of the estimates. Up to this share of the variance, that raises a
// level of 0.05 to less than 0.075.
constexpr double kMostIgnored = 0.2;
// A test that keeps this share of its residual degrees of freedom has lost little power.
constexpr double kEnoughResiduals = 0.85;

// The regression of the outcomes on some columns, within units.
struct WithinEstimates {
  WithinEstimates(const Qr& qr, const Design& design, const Partition& units,
                  const Outcomes& outcomes, Pacer& pacer)
      : columns(select_columns(design.x.values, qr.used())) {
    const Matrix y = units.centred(outcomes.y.values, pacer);
    const Matrix basis = qr.basis(pacer);
    const Matrix inverse = qr.inverse_of_triangle(pacer);
    const Matrix effects = cross(basis, y, pacer);
    influence = product(basis, transposed(inverse), pacer);
    coefficients = product(inverse, effects, pacer);
    residuals = less_product(y, basis, effects, pacer);
  }

  Matrix columns;
  Matrix influence;  // of each row on each coefficient
  Matrix coefficients;
  Matrix residuals;
};

// Decomposes the columns that vary within the units, and do not contain the term.
Qr decompose_others(const Term& term, const Design& design, const Partition& units, Pacer& pacer) {
  Matrix x = units.centred(design.x.values, pacer);
  for (std::size_t j = 0; j < x.columns(); ++j) {
    if (design.contains(design.term_of_column[j], term.number) || design.x.is_nil(x, j)) {
      scale_column(x, j, 0);
    }
  }
  return {x, pacer};
}

Fit refit_without(const Numbers& columns, const Term& term, Design design, Pacer& pacer) {
  for (const std::uint32_t column : columns) scale_column(design.x.values, column, 0);
  return std::move(fit_terms(design, {term.number}, Adjustment::kMarginal, pacer).front());
}

// Whether the estimates add little to the variance of the term's effects, for every outcome.
bool is_safe(const Rescue& rescue, const WithinEstimates& within, const Design& design,
             Pacer& pacer) {
  const Fit& fit = rescue.fit;
  const Matrix directions = product(fit.basis, fit.terms.front().contrast, pacer);
  const Matrix means = fit.level.see(within.columns, pacer);
  const Matrix weights = product(within.influence, cross(means, directions, pacer), pacer);
  std::vector<double> ignored(within.residuals.columns());
  for (std::size_t k = 0; k < weights.columns(); ++k) {
    const Matrix scores = cluster_scores(within.residuals, weights[k], design.clusters, pacer);
    for (std::size_t j = 0; j < ignored.size(); ++j) ignored[j] += scores.dot(j, scores[j]);
  }

  const FittedOutcomes fitted(rescue.outcomes, fit, pacer);
  for (std::size_t j = 0; j < ignored.size(); ++j) {
    // An outcome that is fitted exactly would compare one rounding error with another.
    const double left = std::max(length(fitted.residuals, j), fitted.noise[j]);
    const double variance = left * left / fit.residual_df;
    if (ignored[j] > kMostIgnored * variance * static_cast<double>(weights.columns())) return false;
  }
  return true;
}

}  // namespace

std::optional<Rescue> rescue_confounded(const Term& term, const Fit& fit, const Design& design,
                                        const Outcomes& outcomes, Pacer& pacer) {
  const Partition& units = fit.level.units;
  const bool is_aliased = fit.level.unit_grouping == 1 && term.df() < term.columns;
  // Balanced data keep the analysis of aov().
  const bool has_gaps = design.names_errors && !units.has_equal_sizes();
  if (!is_aliased && !has_gaps) return std::nullopt;
  const Qr others = decompose_others(term, design, units, pacer);
  if (others.rank() == 0) return std::nullopt;
  Fit refit = refit_without(others.used(), term, design, pacer);
  const Term& refitted = refit.terms.front();
  const bool gains = refitted.df() > term.df() ||
                     (has_gaps && fit.residual_df < kEnoughResiduals * refit.residual_df);
  if (!gains || refit.level.unit_grouping != fit.level.unit_grouping || !refitted.is_testable()) {
    return std::nullopt;
  }

  const WithinEstimates within(others, design, units, outcomes, pacer);
  Rescue rescue{std::move(refit), outcomes, {}};
  rescue.outcomes.y.values =
      less_product(outcomes.y.values, within.columns, within.coefficients, pacer);
  for (const std::uint32_t column : others.used()) {
    const std::uint32_t owner = design.term_of_column[column];
    if (!holds(rescue.adjusted_for, owner)) rescue.adjusted_for.push_back(owner);
  }
  if (!is_safe(rescue, within, design, pacer)) return std::nullopt;
  return rescue;
}

}  // namespace fairdraw::models
