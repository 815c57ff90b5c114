#include "algorithms/permutation/statistics/contrast.h"

#include <algorithm>
#include <cmath>

#include "algorithms/permutation/column.h"

namespace fairdraw::permutation {

Contrast::Contrast(const Groups& scheme, const Samples& samples) : scheme_(scheme) {
  const Doubles& values = samples.values;
  ensure(values.size() == scheme.groups());
  double largest = 0;
  for (const double value : values) {
    weights_.push_back(value / 2 - values.back() / 2);
    largest = std::max(largest, std::abs(weights_.back()));
  }
  if (!(largest > 0)) return;
  for (double& weight : weights_) weight /= largest;
  scale_ = 2 * largest;
  const std::vector<double> noise = with_noise({values.data(), nullptr, values.size()}).noise;
  error_ = *std::max_element(noise.begin(), noise.end()) / largest;
}

std::vector<double> Contrast::stratum_means(const Assignment& groups) const {
  std::vector<double> means(scheme_.strata());
  for (std::size_t unit = 0; unit < groups.size(); ++unit) {
    means[scheme_.stratum_of_unit(unit)] += scheme_.rows_in_unit()[unit] * weights_[groups[unit]];
  }
  for (std::size_t s = 0; s < means.size(); ++s) means[s] /= scheme_.rows_in_stratum()[s];
  return means;
}

double Contrast::squares(const Assignment& groups) const {
  const std::vector<double> means = stratum_means(groups);
  double squares = 0;
  for (std::size_t unit = 0; unit < groups.size(); ++unit) {
    const double deviation = weights_[groups[unit]] - means[scheme_.stratum_of_unit(unit)];
    squares += scheme_.rows_in_unit()[unit] * deviation * deviation;
  }
  return squares;
}

}  // namespace fairdraw::permutation
