#include "algorithms/models/support.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

#include "algorithms/models/alike.h"

namespace fairdraw::models {
namespace {

double effective_units(const Matrix& directions, const Partition& clusters, Pacer& pacer) {
  Matrix shares = squares_of_rows(directions);
  if (!clusters.empty()) shares = clusters.sums(shares, pacer);
  const double sum = std::accumulate(shares[0], shares[0] + shares.rows(), 0.0);
  // A balanced design must not fall short of a limit by rounding.
  return std::round(0x1p20 * sum * sum / sum_of_squares(shares)) / 0x1p20;
}

std::size_t count_distinct(const Numbers& alike) {
  return *std::max_element(alike.begin(), alike.end()) + std::size_t{1};
}

// Large units usually have small effects of their own. So to judge what their sizes do, those are
// taken to vary as much as the rest of an average unit's mean.
std::vector<double> variances_of_means(const Partition& units) {
  const double of_effects =
      static_cast<double>(units.count()) / static_cast<double>(units.set_of_row().size());
  std::vector<double> variances;
  for (const Numbers& rows : units.members()) {
    variances.push_back(of_effects + 1 / static_cast<double>(rows.size()));
  }
  return variances;
}

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

}  // namespace

// Nothing is known within a cluster of one unit.
double independent_units(const Fit& fit) {
  if (fit.level.clusters.empty()) return static_cast<double>(fit.rows());
  double count = 0;
  for (const Numbers& rows : fit.level.clusters.members()) {
    if (rows.size() > 1 || !fit.level.flips_blocks()) ++count;
  }
  return count;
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
  return {independent_units(fit), effective_units(directions, clusters, pacer),
          effective_units(leaning, clusters, pacer)};
}

bool has_pairs(const Fit& fit) {
  const std::vector<Numbers>& blocks = fit.blocks.members();
  return std::all_of(blocks.begin(), blocks.end(),
                     [](const auto& rows) { return rows.size() <= 2; });
}

bool has_replicates(const Fit& fit) { return count_distinct(fit.alike) < fit.rows(); }

std::size_t distinct_values(const Term& term, const Design& design, Pacer& pacer) {
  Numbers own;
  for (std::uint32_t j = 0; j < design.columns(); ++j) {
    if (design.term_of_column[j] == term.number) own.push_back(j);
  }
  return count_distinct(number_alike_rows(select_columns(design.x.values, own), {}, pacer));
}

bool has_leaks(const Partition& units, const Design& design) {
  return !units.has_equal_sizes() &&
         std::any_of(design.levels.begin(), design.levels.end(), [&](const Level& other) {
           return !other.units.empty() && !units.lies_within(other.units) &&
                  !other.units.lies_within(units);
         });
}

double share_without_weights(const Partition& clusters) {
  const std::vector<double> variances = variances_of_means(clusters);
  std::vector<double> precisions;
  precisions.reserve(variances.size());
  for (const double variance : variances) precisions.push_back(1 / variance);
  return 1 / (mean_of(variances) * mean_of(precisions));
}

double relative_variance(const Term& term, const Fit& fit, Pacer& pacer) {
  if (!term.is_testable() || fit.level.units.has_equal_sizes()) return 1;
  const std::vector<double> variances = variances_of_means(fit.level.units);
  const Matrix shares = squares_of_rows(product(fit.basis, term.contrast, pacer));
  return shares.dot(0, variances.data()) / (mean_of(variances) * static_cast<double>(term.df()));
}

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

}  // namespace fairdraw::models
