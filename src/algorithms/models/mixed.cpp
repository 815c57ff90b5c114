#include "algorithms/models/mixed.h"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace fairdraw::models {
namespace {

// Beyond this, the clusters' means would be lost in rounding.
constexpr double kMostCorrelation = 1 - 1e-6;
// An outcome loses much power if the weight of its clusters' means is off by this factor.
constexpr double kMostTimes = 5;

double to_ratio(double correlation) {
  correlation = std::min(correlation, kMostCorrelation);
  return correlation / (1 - correlation);
}

Fit fit_rows(const Design& design, const Partition& blocks, Pacer& pacer) {
  Level level;
  level.blocks = blocks;
  return fit_level(design, level, {}, {}, Adjustment::kMarginal, pacer);
}

// What a variance of 1 among the clusters adds to the residual sum of squares of a fit to the rows.
double weight_of_clusters(const Fit& fit, const Design& design, Pacer& pacer) {
  auto weight = static_cast<double>(fit.rows());
  for (const Numbers& rows : design.clusters.members()) {
    const auto size = static_cast<double>(rows.size());
    if (!design.strata.empty()) weight -= size * size / design.strata.size_around(rows[0]);
  }
  return weight - sum_of_squares(design.clusters.sums(fit.basis, pacer));
}

}  // namespace

VarianceRatio variance_ratio(const Design& design, const Outcomes& outcomes, Pacer& pacer) {
  const Fit within = fit_rows(design, design.clusters, pacer);
  const Fit pooled = fit_rows(design, design.strata, pacer);
  if (within.residual_df < 1 || pooled.residual_df <= within.residual_df) return {};
  const double weight = weight_of_clusters(pooled, design, pacer);
  const FittedOutcomes of_within(outcomes, within, pacer);
  const FittedOutcomes of_pooled(outcomes, pooled, pacer);

  std::vector<double> correlations;
  for (std::size_t j = 0; j < of_pooled.noise.size(); ++j) {
    const double all = length(of_pooled.residuals, j);
    if (all <= of_pooled.noise[j]) continue;
    const double inner = of_within.residuals.dot(j, of_within.residuals[j]) / within.residual_df;
    const double outer = std::max((all * all - inner * pooled.residual_df) / weight, 0.0);
    correlations.push_back(outer / (outer + inner));
  }
  if (correlations.empty()) return {};
  const double ratio = to_ratio(std::accumulate(correlations.begin(), correlations.end(), 0.0) /
                                static_cast<double>(correlations.size()));
  const double size =
      static_cast<double>(design.rows()) / static_cast<double>(design.clusters.count());
  return {ratio, std::all_of(correlations.begin(), correlations.end(), [&](double own) {
            const double times = (1 + size * to_ratio(own)) / (1 + size * ratio);
            return std::max(times, 1 / times) <= kMostTimes;
          })};
}

Fit fit_mixed(const Design& design, double ratio, const Numbers& tested, Pacer& pacer) {
  const Level level = mixed_level(design.strata, design.clusters, ratio);
  return fit_level(design, level, tested, {}, Adjustment::kMarginal, pacer);
}

}  // namespace fairdraw::models
