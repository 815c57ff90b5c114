#include "algorithms/models/defaults.h"

#include <algorithm>
#include <cstddef>
#include <numeric>

#include "algorithms/models/mixed.h"

namespace fairdraw::models {
namespace {

using Kind = Level::Kind;

// Wald's statistic inverts a variance. It needs this many effective units for each column, and is
// in doubt with half as many.
constexpr double kUnitsForWald = 7;
// Signs cannot reach 0.05 with fewer than 6 clusters, and lose power with fewer than 8.
constexpr double kLeastForSigns = 6;
constexpr double kPlentyForSigns = 8;
// Unequal correlations do little harm to a term with no more columns than this.
constexpr std::size_t kFewColumns = 3;
// A term is uneven if less than this share of its units is effective.
constexpr double kEven = 0.2;
// An uneven term needs this many effective units for orderings, and this many for any method.
constexpr double kUnitsForOrderings = 8;
constexpr double kUnitsForAny = 4;
// The share of a term's information that its level should hold, and the least that it must.
constexpr double kEnoughInformation = 0.75;
constexpr double kLeastInformation = 0.25;
// Information is judged as if the clusters' effects varied as much as the other errors.
constexpr double kWorkingRatio = 1;

double effective_units(const Matrix& directions, const Partition& clusters, Pacer& pacer) {
  Matrix shares = squares_of_rows(directions);
  if (!clusters.empty()) shares = clusters.sums(shares, pacer);
  const double sum = std::accumulate(shares[0], shares[0] + shares.rows(), 0.0);
  return sum * sum / sum_of_squares(shares);
}

// What the rule knows of a term.
struct Facts {
  Kind kind;
  std::size_t df;
  Support support;
  bool names_errors;
  bool has_enough_information = true;
  bool has_least_information = true;

  bool is_uneven() const { return support.fewest < kEven * support.units; }
  bool suits_wald(double units_for_each) const {
    return df == 1 || (support.effective >= units_for_each * static_cast<double>(df) &&
                       support.fewest >= units_for_each);
  }
  // For a statistic that is not Wald's, and so allows for no pattern of correlation.
  bool needs_cluster_signs() const {
    return kind == Kind::kWithin &&
           support.units >= (df > kFewColumns ? kLeastForSigns : kPlentyForSigns);
  }
};

// Whether a term's level holds this share of the information in the mixed fit, column for column.
bool holds_share(double share, const Term& term, const Fit& fit, const Term& mixed) {
  if (!mixed.is_testable()) return true;
  if (!term.is_testable() || term.df() < mixed.df()) return false;
  double variance = fit.level.units.empty() ? 1 : kWorkingRatio;
  for (const Numbers& rows : fit.level.units.members()) {
    variance += 1 / static_cast<double>(rows.size() * fit.rows());
  }
  double ratio = 1;
  for (std::size_t k = 0; k < mixed.df(); ++k) {
    const double lengths = term.lengths[k] / mixed.lengths[k];
    ratio *= lengths * lengths / variance / share;
  }
  return ratio >= 1;
}

Choice default_choice(const Facts& facts, double clusters) {
  const bool wants_mixed = !facts.has_enough_information && !facts.names_errors;
  if ((wants_mixed && clusters >= kPlentyForSigns) ||
      (!facts.has_least_information && clusters >= kLeastForSigns)) {
    return {TermStatistic::kTrace, Method::kMixed};
  }
  const bool is_wald = facts.suits_wald(kUnitsForWald) && !facts.names_errors;
  const bool has_leverage = facts.is_uneven() && facts.support.fewest < kUnitsForOrderings;
  const bool flips =
      facts.kind == Kind::kCrossed || has_leverage || (!is_wald && facts.needs_cluster_signs());
  return {is_wald ? TermStatistic::kRobust : TermStatistic::kTrace,
          flips ? Method::kFlip : Method::kFreedmanLane};
}

// What is named does not depend on the design, except where no ordering can serve.
Choice named_choice(const Request& request, Kind kind) {
  const Method method =
      request.method.value_or(kind == Kind::kCrossed ? Method::kFlip : Method::kFreedmanLane);
  const bool is_mixed = method == Method::kMixed;
  return {request.statistic.value_or(is_mixed ? TermStatistic::kTrace : TermStatistic::kRobust),
          method, true};
}

Doubt doubt_of(const Choice& choice, const Facts& facts) {
  if (choice.method != Method::kMixed && !facts.has_least_information) return Doubt::kNeedsMixed;
  if (facts.support.units == 0) return Doubt::kNone;
  const bool is_wald = choice.statistic == TermStatistic::kRobust;
  const bool is_pooled = choice.is_named && choice.statistic == TermStatistic::kF;
  const bool orders_rows =
      facts.kind == Kind::kWithin && choice.method != Method::kFlip && !facts.names_errors;
  if (orders_rows && !is_wald && facts.needs_cluster_signs()) return Doubt::kNeedsSigns;
  // To name F is to assume equal variances, and then a few units do no harm.
  if (is_pooled) return Doubt::kNone;
  if (facts.is_uneven() && facts.support.fewest < kUnitsForAny) return Doubt::kFewUnits;
  if (is_wald && !facts.suits_wald(kUnitsForWald / 2)) return Doubt::kNeedsTrace;
  return orders_rows && facts.support.units < kLeastForSigns ? Doubt::kFewClusters : Doubt::kNone;
}

}  // namespace

Numbers terms_of(const Requests& requests) {
  Numbers terms;
  for (const auto& [term, request] : requests) terms.push_back(term);
  return terms;
}

Support support_of(const Term& term, const Fit& fit, Pacer& pacer) {
  if (!term.is_testable()) return {};
  const Partition& clusters = fit.level.clusters;
  const Matrix directions = product(fit.basis, term.contrast, pacer);
  const Matrix shares = squares_of_rows(directions);
  const auto heaviest =
      static_cast<std::uint32_t>(std::max_element(shares[0], shares[0] + fit.rows()) - shares[0]);
  const Matrix leaning =
      product(directions, transposed(select_rows(directions, {heaviest})), pacer);
  return {static_cast<double>(clusters.empty() ? fit.rows() : clusters.count()),
          effective_units(directions, clusters, pacer), effective_units(leaning, clusters, pacer)};
}

Choices choose_linear_tests(const Design& design, const std::vector<Fit>& fits,
                            const Requests& requests, Pacer& pacer) {
  // The mixed fit knows of one grouping only.
  const bool may_mix = design.levels.size() == 2;
  const Numbers tested = terms_of(requests);
  const Fit mixed = may_mix ? fit_mixed(design, kWorkingRatio, tested, pacer) : Fit{};
  Choices choices;
  for (const Fit& fit : fits) {
    for (const Term& term : fit.terms) {
      Facts facts{fit.level.kind, term.df(), support_of(term, fit, pacer), design.names_errors};
      const auto place = std::find(tested.begin(), tested.end(), term.number) - tested.begin();
      const Term* as_mixed = may_mix ? &mixed.terms[place] : nullptr;
      if (as_mixed != nullptr) {
        facts.has_enough_information = holds_share(kEnoughInformation, term, fit, *as_mixed);
        facts.has_least_information = holds_share(kLeastInformation, term, fit, *as_mixed);
      }
      const Request& request = requests.at(term.number);
      Choice choice = request.statistic || request.method
                          ? named_choice(request, facts.kind)
                          : default_choice(facts, static_cast<double>(design.clusters.count()));
      if (choice.method == Method::kMixed && as_mixed != nullptr) {
        facts = {Kind::kMixed, as_mixed->df(), support_of(*as_mixed, mixed, pacer), false};
      }
      choice.doubt = doubt_of(choice, facts);
      choices[term.number] = choice;
    }
  }
  return choices;
}

Choice choose_distance_test(const Design& design, const Fit& fit, const Request& request) {
  const Kind kind = fit.level.kind;
  const auto clusters = static_cast<double>(fit.level.clusters.count());
  // F allows for no pattern of correlation, unless Error() has said what that is.
  const bool is_assumed = kind == Kind::kWithin && !design.names_errors;
  const bool has_signs = clusters >= (is_assumed ? kLeastForSigns : kPlentyForSigns);
  const bool flips = kind == Kind::kCrossed || has_signs;
  Choice choice{TermStatistic::kF,
                request.method.value_or(flips ? Method::kFlip : Method::kFreedmanLane)};
  if (is_assumed && choice.method == Method::kFreedmanLane) {
    choice.doubt = has_signs ? Doubt::kNeedsSigns : Doubt::kFewClusters;
  }
  return choice;
}

}  // namespace fairdraw::models
