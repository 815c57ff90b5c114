#include "algorithms/permutation/statistics/sorted.h"

#include <algorithm>
#include <utility>

namespace fairdraw::permutation {

double median_of(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto upper = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), upper, values.end());
  return values.size() % 2 == 1 ? *upper
                                : midpoint(*std::max_element(values.begin(), upper), *upper);
}

SortedEntries sort_rows(const UnitScheme& scheme, const std::vector<double>& values,
                        std::uint32_t first_group) {
  SortedEntries entries(scheme.rows());
  for (std::size_t row = 0; row < entries.size(); ++row) {
    entries[row] = {values[row], scheme.unit_of_row(row), first_group};
  }
  std::sort(entries.begin(), entries.end(),
            [](const SortedEntry& a, const SortedEntry& b) { return a.value < b.value; });
  return entries;
}

std::uint32_t first_sample(const Groups& scheme, const Samples& samples) {
  ensure(scheme.groups() == 2 && scheme.listed() < scheme.units());
  const Doubles& values = samples.values;
  ensure(values.size() == 2);
  return values[0] > values[1] ? 0 : 1;
}

double usual_noise(std::vector<double> noise) {
  noise.erase(std::remove(noise.begin(), noise.end(), 0.0), noise.end());
  return median_of(std::move(noise));
}

NoisyValues aligned(const Groups& scheme, const Column& column) {
  NoisyValues data = with_noise(column);
  if (scheme.strata() == 1) return data;
  std::vector<std::vector<double>> values(scheme.strata());
  std::vector<std::vector<double>> noise(scheme.strata());
  for (std::size_t row = 0; row < scheme.rows(); ++row) {
    values[scheme.stratum_of_row(row)].push_back(data.values[row]);
    noise[scheme.stratum_of_row(row)].push_back(data.noise[row]);
  }
  std::vector<std::pair<double, double>> medians;
  for (std::size_t s = 0; s < scheme.strata(); ++s) {
    medians.emplace_back(median_of(std::move(values[s])), usual_noise(std::move(noise[s])));
  }
  for (std::size_t row = 0; row < scheme.rows(); ++row) {
    data.values[row] -= medians[scheme.stratum_of_row(row)].first;
    data.noise[row] += 2 * medians[scheme.stratum_of_row(row)].second;
  }
  return data;
}

}  // namespace fairdraw::permutation
