// Exact null distributions that are found without visiting the orbit.
#pragma once

#include <optional>

#include "algorithms/permutation/null.h"
#include "algorithms/permutation/sample_data.h"

namespace fairdraw::permutation {

// A convolution may take some tens of seconds, and this many doubles.
inline constexpr double kMostOperations = 2e10;
inline constexpr double kMostDoubles = 1e8;

// Each is for one outcome at the shift `mu`, and gives nothing if it does not apply or is past the
// limits.

// For a mean of short decimals, or for a sum of ranks.
std::optional<NullDistribution> convolve_sum(const Scheme& scheme, const SampleData& data,
                                             const SampleStatistic& statistic, double mu, Tail tail,
                                             Monitor& monitor);

// For the Kolmogorov-Smirnov distance. Unless it is to `keep` them all, its values are only those
// that the P-value and the least P-value need, each with the weight of those up to the next.
std::optional<NullDistribution> count_paths(const Scheme& scheme, const SampleData& data, double mu,
                                            Tail tail, bool keep, Monitor& monitor);

// Whichever of those suits the data's statistic.
inline std::optional<NullDistribution> convolve(const Scheme& scheme, const SampleData& data,
                                                double mu, Tail tail, bool keep, Monitor& monitor) {
  using Exact = SampleStatistic::Exact;
  if (data.statistic->exact == Exact::kNone) return std::nullopt;
  if (data.statistic->exact == Exact::kPaths)
    return count_paths(scheme, data, mu, tail, keep, monitor);
  return convolve_sum(scheme, data, *data.statistic, mu, tail, monitor);
}

}  // namespace fairdraw::permutation
