#include "algorithms/models/outcomes.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace fairdraw::models {
namespace {

// The data's own errors could all pull one way, but not in more rows than this.
constexpr std::size_t kMostRowsInStep = 256;
// An error of this share of one residual may show in a P-value.
constexpr double kBlurring = 1e-3;

OutcomeState state_of(std::uint32_t outcome, double size, const Fit& fit, const Outcomes& outcomes,
                      const FittedOutcomes& fitted) {
  if (outcomes.is_missing[outcome]) return OutcomeState::kMissing;
  if (size <= fitted.noise[outcome]) return OutcomeState::kConstant;
  const bool is_blurred = fitted.error[outcome] * std::sqrt(fit.residual_df) > kBlurring * size;
  return is_blurred ? OutcomeState::kBlurred : OutcomeState::kSound;
}

}  // namespace

FittedOutcomes::FittedOutcomes(const Outcomes& outcomes, const Fit& fit, Pacer& pacer) {
  Matrix y = fit.level.see(outcomes.y.values, pacer);
  const double root_rows = std::sqrt(y.rows());
  for (std::size_t j = 0; j < y.columns(); ++j) {
    const double arithmetic = fit.error * root_rows * outcomes.y.working_size(y, j, fit.level);
    const double stored = 2 * kEpsilon * outcomes.y.rounded[j];
    error.push_back(arithmetic + stored * std::sqrt(std::min(y.rows(), kMostRowsInStep)));
    noise.push_back(2 * std::max(error[j], stored * root_rows));
  }
  coefficients = cross(fit.basis, y, pacer);
  residuals = less_product(std::move(y), fit.basis, coefficients, pacer);
}

NullResiduals null_residuals(const Term& term, const Fit& fit, const Outcomes& outcomes,
                             const FittedOutcomes& fitted, Pacer& pacer) {
  const Matrix effects = cross(term.contrast, fitted.coefficients, pacer);
  const double unit = term.unit.value_or(std::numeric_limits<double>::quiet_NaN());
  Matrix y = product(fit.basis, product(term.contrast, effects, pacer), pacer);
  NullResiduals out;
  for (std::uint32_t j = 0; j < y.columns(); ++j) {
    for (std::size_t i = 0; i < y.rows(); ++i) y[j][i] += fitted.residuals[j][i];
    const double size = length(y, j);
    const OutcomeState state = state_of(j, size, fit, outcomes, fitted);
    out.states.push_back(state);
    out.estimates.push_back(effects[j][0] * unit * outcomes.y.scale[j]);
    if (state == OutcomeState::kMissing || state == OutcomeState::kConstant) continue;

    scale_column(y, j, 1 / size);
    out.tested.push_back(j);
    out.error.push_back(fitted.error[j] / size);
    out.units.push_back(size * unit * outcomes.y.scale[j]);
  }
  out.y = out.tested.size() == y.columns() ? std::move(y) : select_columns(y, out.tested);
  return out;
}

}  // namespace fairdraw::models
