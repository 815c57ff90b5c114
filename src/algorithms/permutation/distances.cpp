#include "algorithms/permutation/distances.h"

#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "algorithms/permutation/statistics/dense.h"

namespace fairdraw::permutation {
namespace {

// Each unit's squared distance to a weighted average of the units, from their triangle of squares.
std::vector<double> squares_to_average(const std::vector<double>& triangle,
                                       const std::vector<double>& weights) {
  std::vector<double> squares(weights.size());
  const double* next = triangle.data();
  for (std::size_t i = 0; i < weights.size(); ++i) {
    double sum = 0;
    for (std::size_t j = i + 1; j < weights.size(); ++j, ++next) {
      sum += *next * weights[j];
      squares[j] += *next * weights[i];
    }
    squares[i] += sum;
  }
  const double spread = std::inner_product(weights.begin(), weights.end(), squares.begin(), 0.0);
  for (double& square : squares) square -= spread / 2;
  return squares;
}

// Weiszfeld's method: average the units again and again, each weighed by its nearness to the last
// average. It is slow only when the median is at a unit, and then the last steps change little.
std::vector<double> squares_to_median(const std::vector<double>& triangle, std::size_t units,
                                      Monitor& monitor) {
  constexpr double kPrecision = 1e-9;
  const std::size_t most_steps = units > 1000 ? 50 : 1000;
  std::vector<double> weights(units, 1 / static_cast<double>(units));
  std::vector<double> squares = squares_to_average(triangle, weights);
  const double largest = *std::max_element(squares.begin(), squares.end());
  for (std::size_t step = 0; step < most_steps && largest > 0; ++step) {
    if (triangle.size() > kStepsBetweenTicks) monitor.tick(step, most_steps);
    for (std::size_t i = 0; i < units; ++i) {
      weights[i] = 1 / std::sqrt(std::max(squares[i], 1e-14 * largest));
    }
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= total;
    const std::vector<double> before =
        std::exchange(squares, squares_to_average(triangle, weights));
    const auto is_near = [&](double a, double b) {
      return std::abs(a - b) <= kPrecision * largest;
    };
    if (std::equal(squares.begin(), squares.end(), before.begin(), is_near)) break;
  }
  return squares;
}

}  // namespace

Distances::Distances(DistanceInput input)
    : values_(input.values),
      size_(input.size),
      rows_(std::move(input.rows)),
      scale_(input.scale),
      is_square_(values_.size == size_ * size_),
      holds_squares_(input.holds_squares) {
  ensure((is_square_ || values_.size == size_ * (size_ - 1) / 2) && scale_ > 0);
  for (const std::uint32_t row : rows_) ensure(row < size_);
}

bool Distances::is_symmetric(double error, Monitor& monitor) const {
  if (!is_square_) return true;
  const auto at = [&](std::size_t i, std::size_t j) {
    return values_.data[rows_[i] * size_ + rows_[j]];
  };
  bool holds = true;
  for (std::size_t i = 0; i < units(); ++i) holds = holds && !(std::abs(at(i, i)) > error);
  for_each_pair(monitor, [&](std::size_t i, std::size_t j) {
    const double lower = at(i, j);
    const double upper = at(j, i);
    if (std::abs(lower - upper) > error || std::isnan(lower) != std::isnan(upper)) holds = false;
  });
  return holds;
}

DistanceSummary summarise(const Distances& distances, Monitor& monitor) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  DistanceSummary summary{kInfinity, -kInfinity, std::vector<double>(distances.units())};
  distances.for_each_pair(monitor, [&](std::size_t i, std::size_t j) {
    const double value = distances(i, j);
    if (std::isnan(value)) {
      ++summary.missing[i];
      ++summary.missing[j];
    } else {
      summary.least = std::min(summary.least, value);
      summary.greatest = std::max(summary.greatest, value);
    }
  });
  return summary;
}

std::vector<double> squares_within(const Distances& distances, const Numbers& group,
                                   Monitor& monitor) {
  ensure(group.size() == distances.units());
  std::vector<double> sums(group.size());
  distances.for_each_pair(monitor, [&](std::size_t i, std::size_t j) {
    if (group[i] != group[j]) return;
    const double square = distances.squared(i, j);
    sums[i] += square;
    sums[j] += square;
  });
  return sums;
}

std::vector<double> squares_to_medians(const Distances& distances, const Numbers& group,
                                       Monitor& monitor) {
  ensure(group.size() == distances.units());
  std::vector<std::vector<std::size_t>> members(count_each(group, group.size()).size());
  for (std::size_t unit = 0; unit < group.size(); ++unit) members[group[unit]].push_back(unit);
  std::vector<double> squares(group.size());
  for (const std::vector<std::size_t>& units : members) {
    ensure(!units.empty());
    std::vector<double> triangle;
    triangle.reserve(units.size() * (units.size() - 1) / 2);
    for (auto i = units.begin(); i != units.end(); ++i) {
      for (auto j = i + 1; j != units.end(); ++j) triangle.push_back(distances.squared(*i, *j));
    }
    const std::vector<double> own = squares_to_median(triangle, units.size(), monitor);
    for (std::size_t i = 0; i < units.size(); ++i) squares[units[i]] = own[i];
  }
  return squares;
}

// The mean squared distance between two groups is that of their centroids, plus both their spreads.
void centroid_squares(const Distances& distances, const Numbers& group, Monitor& monitor,
                      double* out) {
  ensure(group.size() == distances.units());
  const std::vector<double> sizes = count_each(group, group.size());
  const std::size_t groups = sizes.size();
  const auto place = [&](std::size_t g, std::size_t h) {
    return g * groups + h - (g + 1) * (g + 2) / 2;
  };
  std::fill_n(out, groups * (groups - 1) / 2, 0);
  std::vector<double> spreads(groups);
  distances.for_each_pair(monitor, [&](std::size_t i, std::size_t j) {
    const auto [g, h] = std::minmax(group[i], group[j]);
    (g == h ? spreads[g] : out[place(g, h)]) += distances.squared(i, j) / (sizes[g] * sizes[h]);
  });
  for (std::size_t g = 0; g < groups; ++g) {
    for (std::size_t h = g + 1; h < groups; ++h) out[place(g, h)] -= spreads[g] + spreads[h];
  }
}

std::vector<double> squares_times(const Distances& distances, Span matrix, Monitor& monitor) {
  ensure(distances.units() > 0 && matrix.size % distances.units() == 0);
  const std::size_t width = matrix.size / distances.units();
  std::vector<double> product(matrix.size);
  distances.for_each_pair(monitor, [&](std::size_t i, std::size_t j) {
    const double square = distances.squared(i, j);
    for (std::size_t c = 0; c < width; ++c) {
      product[i * width + c] += square * matrix.data[j * width + c];
      product[j * width + c] += square * matrix.data[i * width + c];
    }
  });
  return product;
}

}  // namespace fairdraw::permutation
