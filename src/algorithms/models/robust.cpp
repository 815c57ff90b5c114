#include "algorithms/models/robust.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "algorithms/draws/uniforms.h"
#include "algorithms/models/eigen.h"
#include "algorithms/models/qr.h"
#include "kernels/sha256.h"

namespace fairdraw::models {
namespace {

// A term may lie this much, in squares, along directions that leave no residual.
constexpr double kMostUnseen = 1e-8;
// Scores are singular if some combination of them is below this share of the largest weight.
constexpr double kLeastScore = 1e-9;

Matrix probe_residuals(const Fit& fit, Pacer& pacer) {
  constexpr std::string_view kSeed = "probe";
  Matrix probe(fit.rows(), 1);
  BitReader reader(aes_state(sha256(kSeed.data(), kSeed.size())));
  fill_uniforms(reader, probe[0], probe.rows());
  probe = fit.level.centred(std::move(probe), pacer);
  return less_product(probe, fit.basis, cross(fit.basis, probe, pacer), pacer);
}

// The principal axes of the columns, each with its leverage for its squared length. They come from
// the smaller of the two Gram matrices.
Eigen principal_axes(const Matrix& points, Pacer& pacer) {
  if (points.columns() <= points.rows()) {
    Eigen axes = symmetric_eigen(cross(points, points, pacer), pacer);
    axes.vectors = product(points, axes.vectors, pacer);
    return axes;
  }
  const Matrix by_rows = transposed(points);
  Eigen axes = symmetric_eigen(cross(by_rows, by_rows, pacer), pacer);
  for (std::size_t k = 0; k < axes.values.size(); ++k) {
    scale_column(axes.vectors, k, std::sqrt(std::max(axes.values[k], 0.0)));
  }
  return axes;
}

double inflation(double leverage) {
  return leverage > kFullLeverage ? 0 : 1 / std::sqrt(1 - leverage);
}

// (1 - inflation) / leverage, in a form that holds as the leverage nears 0.
double loss_per_leverage(double leverage) {
  if (leverage > kFullLeverage) return 1 / leverage;
  const double root = std::sqrt(1 - leverage);
  return -1 / (root * (1 + root));
}

}  // namespace

RobustBasis::RobustBasis(const Fit& fit, Pacer& pacer)
    : fit_(fit), inflated_(fit.basis), probe_(probe_residuals(fit, pacer)) {
  if (fit.level.clusters.empty()) inflate_rows(pacer);
  for (const Numbers& rows : fit.level.clusters.members()) inflate_cluster(rows, pacer);
}

void RobustBasis::inflate_rows(Pacer& pacer) {
  for (std::uint32_t i = 0; i < fit_.rows(); ++i) {
    const Matrix row = transposed(select_rows(fit_.basis, {i}));
    const double of_mean = fit_.blocks.empty() ? 0 : 1 / fit_.blocks.size_around(i);
    const double leverage = sum_of_squares(row) + of_mean;
    if (leverage > kFullLeverage) unseen_.push_back(row);
    const double factor = inflation(leverage);
    for (std::size_t j = 0; j < inflated_.columns(); ++j) inflated_[j][i] *= factor;
    pacer.advance(row.rows());
  }
}

// Stretches the cluster's rows along each of their principal axes, by that axis's inflation.
void RobustBasis::inflate_cluster(const Numbers& rows, Pacer& pacer) {
  const Matrix points = transposed(select_rows(fit_.basis, rows));
  const auto [leverages, axes] = principal_axes(points, pacer);
  Matrix losses = axes;
  for (std::uint32_t k = 0; k < leverages.size(); ++k) {
    scale_column(losses, k, loss_per_leverage(leverages[k]));
    if (leverages[k] > kFullLeverage) unseen_.push_back(select_columns(axes, {k}));
  }
  const Matrix stretched = less_product(points, losses, cross(axes, points, pacer), pacer);
  place_rows(transposed(stretched), rows, inflated_);
}

RobustWeights RobustBasis::for_wald(const Term& term, Pacer& pacer) const {
  if (rests_on_one_unit(term, pacer)) return {{}, RobustFault::kRestsOnOneUnit};
  Matrix weights = product(inflated_, term.contrast, pacer);
  if (!has_variance(weights, pacer)) return {{}, RobustFault::kTooFewUnits};
  return {std::move(weights), RobustFault::kNone};
}

RobustWeights RobustBasis::for_trace(const Term& term, Pacer& pacer) const {
  if (term.df() == 1) return for_wald(term, pacer);
  if (rests_on_one_unit(term, pacer)) return {{}, RobustFault::kRestsOnOneUnit};
  Matrix weights = product(inflated_, term.contrast, pacer);
  if (!fit_.level.clusters.empty()) return {std::move(weights), RobustFault::kNone};
  // A single row's scores are all multiples of its residual, so one weight stands for them all.
  weights = squares_of_rows(weights);
  for (std::size_t i = 0; i < weights.rows(); ++i) weights[0][i] = std::sqrt(weights[0][i]);
  return {std::move(weights), RobustFault::kNone};
}

bool RobustBasis::gives_f(const Term& term, const Matrix& weights, Pacer& pacer) const {
  const double trace =
      sum_of_squares(cluster_scores(weights, probe_[0], fit_.level.clusters, pacer));
  const double pooled = sum_of_squares(probe_) * static_cast<double>(term.df()) / fit_.residual_df;
  return std::abs(trace - pooled) <= kLeastScore * pooled;
}

bool RobustBasis::rests_on_one_unit(const Term& term, Pacer& pacer) const {
  double squares = 0;
  for (const Matrix& axis : unseen_) squares += sum_of_squares(cross(term.contrast, axis, pacer));
  return squares > kMostUnseen;
}

// If even the probe has a singular variance, every outcome has.
bool RobustBasis::has_variance(const Matrix& weights, Pacer& pacer) const {
  const Matrix scores = cluster_scores(weights, probe_[0], fit_.level.clusters, pacer);
  if (scores.rows() <= scores.columns()) return false;
  const Qr qr(scores, pacer, 0);
  if (qr.rank() < scores.columns()) return false;
  // Near singularity, this is the least singular value.
  const double least = 1 / std::sqrt(sum_of_squares(qr.inverse_of_triangle(pacer)));
  for (std::size_t k = 0; k < weights.columns(); ++k) {
    if (!(least > kLeastScore * largest_magnitude(weights, k))) return false;
  }
  return true;
}

Matrix cluster_scores(Matrix values, const double* weights, const Partition& clusters,
                      Pacer& pacer) {
  for (std::size_t j = 0; j < values.columns(); ++j) values.multiply(j, weights, values[j]);
  if (clusters.empty()) return values;
  return clusters.sums(values, pacer);
}

}  // namespace fairdraw::models
