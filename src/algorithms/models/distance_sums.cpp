#include "algorithms/models/distance_sums.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fairdraw::models {
namespace {

// The share of a sum over all pairs that its rounding can reach.
constexpr double kSummingError = 0x1p-42;
constexpr std::size_t kLeastDfForGroups = 3;

Matrix gower_times(const Distances& distances, const Matrix& basis, Monitor& monitor) {
  if (basis.columns() == 0) return basis;
  std::vector<double> by_rows;
  for (std::size_t i = 0; i < basis.rows(); ++i) {
    for (std::size_t j = 0; j < basis.columns(); ++j) by_rows.push_back(basis[j][i] / -2);
  }
  by_rows = squares_times(distances, {by_rows.data(), by_rows.size()}, monitor);
  return transposed(Matrix(basis.columns(), {by_rows.data(), by_rows.size()}));
}

double trace(const Matrix& matrix) {
  double sum = 0;
  for (std::size_t k = 0; k < matrix.columns(); ++k) sum += matrix[k][k];
  return sum;
}

// The sum of squares before the basis is fitted. G has zeros on its diagonal, so this is minus what
// the blocks take of it.
double squares_in_blocks(const Distances& distances, const Fit& fit, Monitor& monitor) {
  if (fit.blocks.empty()) return 0;
  if (fit.level.lost.empty()) return squares_about_centroids(distances, fit.blocks, monitor);
  double sum = 0;
  for (std::size_t b = 0; b < fit.blocks.count(); ++b) {
    const Numbers& rows = fit.blocks.members()[b];
    const Matrix lost = transposed(fit.level.lost[b]);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        sum += lost.dot(i, lost[j]) * distances.squared(rows[i], rows[j]);
      }
    }
    monitor.tick(b, fit.blocks.count());
  }
  return sum;
}

Obstacle find_obstacle(double squares, const DistanceFit& sums) {
  if (sums.residual_squares < -sums.error) return Obstacle::kNegativeResiduals;
  const bool units_differ = std::abs(squares) + sums.residual_squares > 2 * sums.error;
  return units_differ ? Obstacle::kNone : Obstacle::kUnitsAlike;
}

bool is_one_factor(const Fit& fit) {
  const std::size_t df = fit.basis.columns();
  std::vector<std::size_t> tested_dfs;
  for (const Term& term : fit.terms) {
    if (term.is_testable()) tested_dfs.push_back(term.df());
  }
  const std::size_t groups = *std::max_element(fit.alike.begin(), fit.alike.end()) + std::size_t{1};
  return tested_dfs == std::vector{df} && fit.blocks.count() == 1 && groups == df + 1;
}

}  // namespace

double squares_about_centroids(const Distances& distances, const Partition& blocks,
                               Monitor& monitor) {
  const std::vector<double> of_units = squares_within(distances, blocks.set_of_row(), monitor);
  double sum = 0;
  for (std::size_t i = 0; i < of_units.size(); ++i) sum += of_units[i] / blocks.size_around(i);
  return sum / 2;
}

Matrix gower_matrix(const Distances& distances, Pacer& pacer) {
  const std::size_t units = distances.units();
  Matrix gower(units, units);
  for (std::size_t j = 0; j < units; ++j) {
    for (std::size_t i = 0; i < units; ++i) gower[j][i] = distances.squared(i, j) / -2;
  }
  const Partition all = Partition::whole(units);
  return all.centred(transposed(all.centred(std::move(gower), pacer)), pacer);
}

DistanceFit fit_distances(Fit fit, Choice choice, const Distances& distances, double mean_square,
                          Monitor& monitor) {
  ensure(distances.units() == fit.rows());
  const std::size_t rank = fit.basis.columns();
  Pacer pacer(monitor, (fit.rows() + 2 * rank) * rank * rank);
  DistanceFit sums;
  sums.choice = choice;
  const bool flips = choice.method == Method::kFlip;
  for (Term& term : fit.terms) {
    if (!flips) check_orderings(term, fit, pacer);
    sums.validities.push_back(validity_of(term, fit, choice.method));
  }
  // Flips move the blocks' centroids, which must then be fitted in every replicate.
  if (flips && !fit.level.flips_blocks()) fit = with_means_in_basis(std::move(fit));
  sums.product = gower_times(distances, fit.basis, monitor);
  sums.fitted = cross(fit.basis, sums.product, pacer);
  sums.residual_squares = squares_in_blocks(distances, fit, monitor) - trace(sums.fitted);
  sums.error = (kSummingError + 4 * fit.error) * mean_square * static_cast<double>(fit.rows());
  for (Term& term : fit.terms) {
    const Matrix fitted = product(sums.fitted, term.contrast, pacer);
    sums.squares.push_back(trace(cross(term.contrast, fitted, pacer)));
    if (term.is_testable()) term.obstacle = find_obstacle(sums.squares.back(), sums);
  }
  sums.sums_by_groups = !flips && rank >= kLeastDfForGroups && is_one_factor(fit);
  sums.fit = std::move(fit);
  return sums;
}

}  // namespace fairdraw::models
