#include "algorithms/models/references.h"

#include <algorithm>

#include "algorithms/models/robust.h"

namespace fairdraw::models {
namespace {

// With this many effective units, the references are too near each other to matter.
constexpr double kPlentyOfUnits = 20;

// The share of F's degrees of freedom that unequal correlations within the clusters leave to it.
// Greenhouse and Geisser's estimate is too low, and Huynh and Feldt's too high, so they are
// averaged.
double sphericity(const Term& term, const Fit& fit, const Support& support, const Matrix& residuals,
                  Pacer& pacer) {
  const Matrix effects = cluster_scores(product(fit.basis, term.contrast, pacer), residuals[0],
                                        fit.level.clusters, pacer);
  const Matrix centred = Partition::whole(effects.rows()).centred(effects, pacer);
  const double trace = sum_of_squares(centred);
  const double rank = trace * trace / sum_of_squares(cross(centred, centred, pacer));
  // With two clusters, or with no differences between them, nothing can be estimated.
  if (support.units < 3 || !(rank > 0)) return 1;
  const auto df = static_cast<double>(term.df());
  const double high = (support.units * rank - 2) / std::max(support.units - 1 - rank, 0.0);
  return (rank + std::min(high, df)) / (2 * df);
}

}  // namespace

References references_of(const Term& term, const Fit& fit, const Choice& choice,
                         const Support& support, const Matrix& residuals, Pacer& pacer) {
  References references;
  if (residuals.columns() != 1 || support.effective >= kPlentyOfUnits) return references;
  const auto df = static_cast<double>(term.df());
  const bool shuffles = choice.method == Method::kFreedmanLane;
  const bool is_pooled = choice.statistic == TermStatistic::kF;
  // Among independent units with equal shares, the test is F already. A few blocks have so few
  // orderings that even F loses power.
  const bool is_like_f =
      fit.level.clusters.empty() && (is_pooled || support.effective == support.units);
  const bool has_alternative = choice.method == Method::kFlip || (shuffles && !is_like_f);
  if (has_alternative && !choice.is_named) references.hopeful = {df, fit.residual_df};
  if (!shuffles) return references;
  if (fit.level.flips_blocks() && df > 1 && choice.statistic != TermStatistic::kRobust) {
    const double share = sphericity(term, fit, support, residuals, pacer);
    if (share < 1) references.wary = {share * df, share * fit.residual_df};
  } else if (choice.is_slope && !is_pooled && fit.level.clusters.empty()) {
    // The rows that carry a slope may also vary most, and then about half as many are effective.
    references.wary = {df, support.effective / 2};
  }
  return references;
}

}  // namespace fairdraw::models
