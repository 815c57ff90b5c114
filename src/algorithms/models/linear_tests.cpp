#include "algorithms/models/linear_tests.h"

#include <optional>
#include <utility>

#include "algorithms/models/confounded.h"
#include "algorithms/models/levels.h"
#include "algorithms/models/mixed.h"
#include "algorithms/models/qr.h"

namespace fairdraw::models {
namespace {

Matrix rest_of_model(const Term& term, const Fit& fit, Pacer& pacer) {
  const Qr qr(term.contrast, pacer);
  return product(fit.basis, qr.directions(term.df(), fit.basis.columns(), pacer), pacer);
}

void weigh(const Term& term, const RobustBasis& robust, TermTest& test, Pacer& pacer) {
  if (test.choice.statistic == TermStatistic::kRobust) {
    test.robust = robust.for_wald(term, pacer);
    return;
  }
  test.robust = robust.for_trace(term, pacer);
  if (!test.choice.is_named && robust.gives_f(term, test.robust.weights, pacer)) {
    test.choice.statistic = TermStatistic::kF;
    test.robust = {};
  }
}

LinearFit prepare_fit(Fit fit, Numbers adjusted_for, const Outcomes& outcomes,
                      const Choices& choices, Pacer& pacer) {
  const FittedOutcomes fitted(outcomes, fit, pacer);
  std::optional<RobustBasis> robust;
  std::vector<TermTest> tests;
  for (Term& term : fit.terms) {
    TermTest& test = tests.emplace_back();
    test.choice = choices.at(term.number);
    const Method method = test.choice.method;
    if (method == Method::kFreedmanLane || method == Method::kPalmrt) {
      check_orderings(term, fit, pacer);
    }
    if (!term.is_testable()) continue;
    test.support = support_of(term, fit, pacer);
    test.validity = adjusted_for.empty() ? validity_of(term, fit, method) : Validity::kApproximate;
    test.null = null_residuals(term, fit, outcomes, fitted, pacer);
    if (test.choice.statistic != TermStatistic::kF) {
      if (!robust) robust.emplace(fit, pacer);
      weigh(term, *robust, test, pacer);
    }
    test.references = references_of(term, fit, test.choice, test.support, test.null.y, pacer);
    if (method == Method::kPalmrt) {
      test.tested = product(fit.basis, term.contrast, pacer);
      test.covariates = rest_of_model(term, fit, pacer);
    }
  }
  return {std::move(fit), std::move(adjusted_for), std::move(tests)};
}

}  // namespace

std::vector<LinearFit> prepare_linear_tests(const Design& design, const Outcomes& outcomes,
                                            const Requests& requests, Pacer& pacer) {
  Choices choices;
  std::vector<LinearFit> prepared;
  Numbers mixed;
  for (Fit& fit : fit_terms(design, terms_of(requests), Adjustment::kMarginal, pacer)) {
    choices.merge(choose_linear_tests(design, fit, requests, pacer));
    // A term that is mixed or rescued moves to another fit.
    for (Term& term : std::exchange(fit.terms, {})) {
      Choice& choice = choices.at(term.number);
      if (choice.method == Method::kMixed) {
        mixed.push_back(term.number);
      } else if (auto rescue = rescue_confounded(term, fit, design, outcomes, pacer)) {
        // A rescue looks at the outcomes, so it may change the doubt but never the choice.
        const Requests same{{term.number, {choice.statistic, choice.method}}};
        choice.doubt = choose_linear_tests(design, rescue->fit, same, pacer).at(term.number).doubt;
        prepared.push_back(prepare_fit(std::move(rescue->fit), rescue->adjusted_for,
                                       rescue->outcomes, choices, pacer));
      } else {
        fit.terms.push_back(std::move(term));
      }
    }
    if (fit.terms.empty()) continue;
    prepared.push_back(prepare_fit(std::move(fit), {}, outcomes, choices, pacer));
  }
  if (!mixed.empty()) {
    const VarianceRatio ratio = variance_ratio(design, outcomes, pacer);
    for (const std::uint32_t term : mixed) {
      Choice& choice = choices.at(term);
      if (choice.doubt == Doubt::kNone && choice.pools_levels && !ratio.suits_all) {
        choice.doubt = Doubt::kUnlikeOutcomes;
      }
    }
    Fit fit = fit_mixed(design, ratio.value, mixed, pacer);
    // The replicates can take out plain means only, and these are weighted.
    fit = with_means_in_basis(std::move(fit));
    prepared.push_back(prepare_fit(std::move(fit), {}, outcomes, choices, pacer));
  }
  return prepared;
}

}  // namespace fairdraw::models
