#include "algorithms/permutation/statistics/tolerance.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

namespace fairdraw::permutation {

double Tolerance::floor(double value) const {
  if (std::isinf(value)) return value;
  const double size = std::abs(value);
  if (of_effect == 0 && growth == 0) return value - absolute - size * (of_deviation + of_variance);
  const double shrinkage = 1 + growth * size;
  const double root = std::sqrt(shrinkage);
  // A bound of the first order means nothing once it is as large as the value.
  const double relative = std::min(of_deviation * root + of_variance * shrinkage, 0.5);
  return value - absolute - std::min(of_effect * std::sqrt(size) * root, size / 2) -
         size * relative;
}

void Tolerance::widen_to(const Tolerance& other) {
  absolute = std::max(absolute, other.absolute);
  of_effect = std::max(of_effect, other.of_effect);
  of_deviation = std::max(of_deviation, other.of_deviation);
  of_variance = std::max(of_variance, other.of_variance);
  growth = std::max(growth, other.growth);
}

Tolerance Tolerance::times(double factor) const {
  if (factor == 1) return *this;
  Tolerance scaled = *this;
  scaled.absolute *= factor;
  scaled.of_variance += 8 * std::numeric_limits<double>::epsilon();
  return scaled;
}

Tolerance absolute_error(double error) {
  Tolerance tolerance;
  tolerance.absolute = 2 * error;
  return tolerance;
}

Tolerance relative_error(double error) {
  Tolerance tolerance;
  tolerance.of_variance = 2 * error;
  return tolerance;
}

double upper_quartile_size(std::vector<double> values) {
  const auto is_unbounded = [](double value) { return !std::isfinite(value); };
  values.erase(std::remove_if(values.begin(), values.end(), is_unbounded), values.end());
  if (values.empty()) return 0;
  for (double& value : values) value = std::abs(value);
  const auto place = values.begin() + static_cast<std::ptrdiff_t>((3 * values.size() - 1) / 4);
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

Tolerance ratio_error(const RatioErrors& errors) {
  if (!(errors.least_total > 0)) return {};  // every value is exactly 0
  Tolerance tolerance = relative_error(errors.relative_variance);
  tolerance.of_effect = 4 * errors.effect / std::sqrt(errors.least_total);
  tolerance.absolute = 4 * tolerance.of_effect * tolerance.of_effect;
  tolerance.of_deviation = 4 * errors.deviation / std::sqrt(errors.least_total);
  tolerance.growth = errors.growth;
  return tolerance;
}

}  // namespace fairdraw::permutation
