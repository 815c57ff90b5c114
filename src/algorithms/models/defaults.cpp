#include "algorithms/models/defaults.h"

#include <algorithm>
#include <cstddef>

#include "algorithms/models/mixed.h"

namespace fairdraw::models {
namespace {

using Kind = Level::Kind;

// Wald's statistic inverts a variance. For each column it needs this many effective units in the
// whole term, and this many in its weakest contrast. It is in doubt with half as many.
constexpr double kUnitsForWald = 7;
constexpr double kFewestForWald = 4;
// Signs cannot reach 0.05 with fewer than 6 clusters, and lose power with fewer than 8.
constexpr double kLeastForSigns = 6;
constexpr double kPlentyForSigns = 8;
// Unequal correlations do little harm to a term with no more columns than this.
constexpr std::size_t kFewColumns = 3;

// A term with no more values than this for each column compares groups.
constexpr std::size_t kMostValues = 4;

// A term leans on a few units if its effective ones are under a share of all, and under a count.
struct Leaning {
  double share;
  double count;
};
constexpr Leaning kSmallGroup{0.6, 10};
constexpr Leaning kFewCentroids{0.6, 20};
constexpr Leaning kOutlyingValues{0.2, 20};
constexpr Leaning kFarOutlyingValues{0.2, 4};
constexpr double kMinority = 0.2;

// The share of a term's information that its level should hold, and the least that it must. A test
// within clusters is given up later, since it is safe from all that differs between them.
constexpr double kEnoughBetween = 0.75;
constexpr double kEnoughWithin = 0.5;
constexpr double kLeastInformation = 0.25;
// With more than this at one level, it hardly matters how a mixed fit weighs the other.
constexpr double kNearlyAll = 0.95;
// In many dimensions, F loses its size if a term's centroids vary over this many times as much as
// the average one.
constexpr double kMostVariance = 1.1;

// What the rule knows of a term in a fit.
struct Facts {
  Facts(const Term& term, const Fit& fit, const Design& design, Pacer& pacer)
      : kind(fit.level.kind),
        df(term.df()),
        support(support_of(term, fit, pacer)),
        names_errors(design.names_errors),
        names_slopes(design.names_slopes),
        is_grouped(distinct_values(term, design, pacer) <= kMostValues * term.columns),
        are_pairs(has_pairs(fit)),
        are_replicated(has_replicates(fit)),
        are_leaking(has_leaks(fit.level.units, design)) {}

  bool leans(const Leaning& on) const {
    return support.effective < on.share * support.units && support.fewest < on.count;
  }
  // Signs allow for any variances, but are misled by a skewed outcome in a small group.
  bool has_outliers() const { return !is_grouped && leans(kOutlyingValues); }
  bool has_minority() const {
    const bool compares_units = kind == Kind::kBetween || kind == Kind::kMixed;
    return compares_units && is_grouped && support.effective < kMinority * support.units;
  }
  // Then the user has said what the term's error is, and every unit has an equal share in it.
  bool suits_aov() const {
    return names_errors && !names_slopes && is_grouped && support.effective == support.units;
  }
  bool suits_wald(double strictness) const {
    const double columns = strictness * static_cast<double>(df);
    return df == 1 || (support.effective >= kUnitsForWald * columns &&
                       support.fewest >= kFewestForWald * columns);
  }

  Kind kind;
  std::size_t df;
  Support support;
  bool names_errors;
  bool names_slopes;
  bool is_grouped;
  bool are_pairs;
  bool are_replicated;
  bool are_leaking;
  bool needs_weights = false;  // whether its clusters' sizes differ too much to count alike
  bool has_enough_information = true;
  bool has_least_information = true;
};

Choice default_choice(const Facts& facts, double clusters) {
  const bool wants_mixed =
      facts.needs_weights || (!facts.has_enough_information && !facts.names_errors);
  if ((wants_mixed && clusters >= kPlentyForSigns) ||
      (!facts.has_least_information && clusters >= kLeastForSigns)) {
    return {TermStatistic::kTrace, Method::kMixed};
  }
  const bool is_wald = facts.suits_wald(1) && !facts.names_errors;
  const bool is_pooled = facts.suits_aov() && facts.kind != Kind::kBetween;
  const bool is_urgent = facts.df > kFewColumns || (is_pooled && facts.are_replicated);
  // Only Wald's statistic allows by itself for any correlation within clusters.
  const bool needs_signs = facts.kind == Kind::kWithin && !is_wald &&
                           facts.support.units >= (is_urgent ? kLeastForSigns : kPlentyForSigns);
  const bool flips = facts.kind == Kind::kCrossed || facts.has_outliers() || needs_signs;
  const TermStatistic unless_pooled = is_wald ? TermStatistic::kRobust : TermStatistic::kTrace;
  return {is_pooled ? TermStatistic::kF : unless_pooled,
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
  const double units = facts.support.units;
  if (units == 0) return Doubt::kNone;
  if (facts.are_leaking) return Doubt::kLeakingErrors;
  const bool is_wald = choice.statistic == TermStatistic::kRobust;
  const bool flips = choice.method == Method::kFlip || choice.method == Method::kMixed;
  const bool assumes_order =
      facts.kind == Kind::kWithin && !flips && !facts.names_errors && !facts.are_pairs;
  const bool is_pooled = choice.statistic == TermStatistic::kF;
  if (assumes_order && ((is_pooled && facts.are_replicated) ||
                        (units >= kPlentyForSigns && (is_pooled || (!is_wald && facts.df > 1))))) {
    return units < kLeastForSigns ? Doubt::kFewClusters : Doubt::kNeedsSigns;
  }
  if (is_pooled && !choice.is_named && !flips && facts.are_replicated && !facts.are_pairs) {
    return Doubt::kReplicates;
  }
  // To name F is to assume equal variances, and then a few units do no harm.
  const bool leans = facts.leans(facts.is_grouped ? kSmallGroup : kFarOutlyingValues);
  if (leans && !is_pooled) return Doubt::kFewUnits;
  if (flips && facts.has_minority()) return Doubt::kSkewedSigns;
  if (is_pooled) return Doubt::kNone;
  if (!flips && facts.has_outliers()) return Doubt::kOutliers;
  if (is_wald && !facts.suits_wald(0.5)) return Doubt::kNeedsTrace;
  return assumes_order && units < kLeastForSigns ? Doubt::kFewClusters : Doubt::kNone;
}

}  // namespace

Numbers terms_of(const Requests& requests) {
  Numbers terms;
  for (const auto& [term, request] : requests) terms.push_back(term);
  return terms;
}

Choices choose_linear_tests(const Design& design, const Fit& fit, const Requests& requests,
                            Pacer& pacer) {
  const bool is_between = fit.level.unit_grouping == 1;
  const bool needs_weights = is_between && share_without_weights(design.clusters) < kEnoughBetween;
  // The mixed fit knows only of the largest units, so it serves smaller ones only as a last resort.
  const bool may_mix = design.levels.size() == 2 || needs_weights;
  Numbers tested;
  for (const Term& term : fit.terms) tested.push_back(term.number);
  const Fit mixed = may_mix ? fit_mixed(design, kWorkingRatio, tested, pacer) : Fit{};
  Choices choices;
  for (std::size_t t = 0; t < tested.size(); ++t) {
    const Term& term = fit.terms[t];
    const auto holds = [&](double share) {
      return !may_mix || holds_share(share, term, fit, mixed.terms[t]);
    };
    Facts facts(term, fit, design, pacer);
    facts.needs_weights = needs_weights;
    facts.has_enough_information = holds(is_between ? kEnoughBetween : kEnoughWithin);
    facts.has_least_information = holds(kLeastInformation);
    const Request& request = requests.at(term.number);
    Choice choice = request.statistic || request.method
                        ? named_choice(request, facts.kind)
                        : default_choice(facts, static_cast<double>(design.clusters.count()));
    if (choice.method == Method::kMixed && may_mix) {
      choice.pools_levels = needs_weights || !holds(kNearlyAll);
      facts = Facts(mixed.terms[t], mixed, design, pacer);
    }
    choice.is_slope = facts.df == 1 && !facts.is_grouped;
    choice.doubt = doubt_of(choice, facts);
    choices[term.number] = choice;
  }
  return choices;
}

Choice choose_distance_test(const Design& design, const Fit& fit, const Request& request,
                            Pacer& pacer) {
  const Kind kind = fit.level.kind;
  const double units = independent_units(fit);
  // F allows for no pattern of correlation, unless Error() has said what that is.
  const bool is_assumed = kind == Kind::kWithin && (!design.names_errors || has_replicates(fit));
  bool is_uneven = false;
  bool defeats_signs = false;
  for (const Term& term : fit.terms) {
    if (relative_variance(term, fit, pacer) <= kMostVariance) continue;
    is_uneven = true;
    defeats_signs = defeats_signs || Facts(term, fit, design, pacer).leans(kFewCentroids);
  }
  const bool has_signs = units >= (is_assumed ? kLeastForSigns : kPlentyForSigns);
  const bool needs_signs = kind == Kind::kBetween ? is_uneven : !has_pairs(fit);
  const bool flips = kind == Kind::kCrossed || (has_signs && needs_signs);
  Choice choice{TermStatistic::kF,
                request.method.value_or(flips ? Method::kFlip : Method::kFreedmanLane)};
  const bool lacks_signs = needs_signs && choice.method != Method::kFlip;
  if (lacks_signs && is_assumed) {
    const Doubt without_signs = design.names_errors ? Doubt::kReplicates : Doubt::kFewClusters;
    choice.doubt = has_signs ? Doubt::kNeedsSigns : without_signs;
  } else if (has_leaks(fit.level.units, design)) {
    choice.doubt = Doubt::kLeakingErrors;
  } else if ((lacks_signs && is_uneven) || defeats_signs) {
    choice.doubt = Doubt::kUnequalCentroids;
  }
  return choice;
}

}  // namespace fairdraw::models
