#include "algorithms/models/linear_tests.h"

#include <cmath>
#include <optional>
#include <utility>

#include "algorithms/models/confounded.h"
#include "algorithms/models/levels.h"
#include "algorithms/models/qr.h"

namespace fairdraw::models {
namespace {

// No ordering changes the sum of the residuals, so none can test a term that would explain it.
void require_intercept(Fit& fit, Pacer& pacer) {
  if (!fit.blocks.empty() || fit.basis.columns() == 0) return;
  Matrix constant = transposed(Partition::whole(fit.rows()).sums(fit.basis, pacer));
  scale_column(constant, 0, 1 / std::sqrt(fit.rows()));
  for (Term& term : fit.terms) {
    const double in_term = sum_of_squares(cross(constant, term.contrast, pacer));
    const bool others_hold_it = sum_of_squares(constant) - in_term >= kFullLeverage;
    if (term.is_testable() && !others_hold_it) term.obstacle = Obstacle::kNoIntercept;
  }
}

Matrix rest_of_model(const Term& term, const Fit& fit, Pacer& pacer) {
  const Qr qr(term.contrast, pacer);
  return product(fit.basis, qr.directions(term.df(), fit.basis.columns(), pacer), pacer);
}

LinearFit prepare_fit(Fit fit, Numbers adjusted_for, const Design& design, const Outcomes& outcomes,
                      const LinearChoices& choices, Pacer& pacer) {
  if (choices.method != Method::kFlip) require_intercept(fit, pacer);
  const FittedOutcomes fitted(outcomes, design, fit, pacer);
  std::optional<RobustBasis> robust;
  std::vector<TermTest> tests;
  for (const Term& term : fit.terms) {
    TermTest& test = tests.emplace_back();
    if (!term.is_testable()) continue;
    test.validity =
        adjusted_for.empty() ? validity_of(term, fit, choices.method) : Validity::kApproximate;
    test.null = null_residuals(term, fit, outcomes, fitted, pacer);
    if (choices.statistic == TermStatistic::kRobust) {
      if (!robust) robust.emplace(fit, pacer);
      test.robust = robust->weigh(term, pacer);
    }
    if (choices.method == Method::kPalmrt) {
      test.tested = product(fit.basis, term.contrast, pacer);
      test.covariates = rest_of_model(term, fit, pacer);
    }
  }
  return {std::move(fit), std::move(adjusted_for), std::move(tests)};
}

}  // namespace

std::vector<LinearFit> prepare_linear_tests(const Design& design, const Outcomes& outcomes,
                                            const LinearChoices& choices, Pacer& pacer) {
  std::vector<LinearFit> prepared;
  for (Fit& fit : fit_terms(design, choices.terms, Adjustment::kMarginal, pacer)) {
    // A rescued term moves to a fit of its own.
    for (Term& term : std::exchange(fit.terms, {})) {
      std::optional<Rescue> rescue;
      if (fit.level == Level::kBetween) rescue = rescue_confounded(term, design, outcomes, pacer);
      if (rescue) {
        prepared.push_back(prepare_fit(std::move(rescue->fit), rescue->adjusted_for, design,
                                       rescue->outcomes, choices, pacer));
      } else {
        fit.terms.push_back(std::move(term));
      }
    }
    if (fit.terms.empty()) continue;
    prepared.push_back(prepare_fit(std::move(fit), {}, design, outcomes, choices, pacer));
  }
  return prepared;
}

}  // namespace fairdraw::models
