#include "algorithms/sampling/stratified.h"

#include <algorithm>
#include <memory>
#include <numeric>

#include "algorithms/draws/integers.h"
#include "algorithms/pacer.h"
#include "algorithms/sampling/compensated_sum.h"
#include "algorithms/sampling/weighted.h"
#include "algorithms/sampling/without_replacement.h"
#include "kernels/memory.h"

namespace fairdraw {
namespace {

// Where one stratum's sample goes. Its units are counted from 1 within the stratum.
struct Sample {
  std::uint32_t* units;
  double* chances;
  std::size_t size;
};

void draw_evenly(BitReader& reader, std::uint32_t count, bool replace, Sample sample,
                 Monitor& monitor) {
  if (replace) {
    in_slices(sample.size, monitor, [&](std::size_t first, std::size_t part) {
      fill_below(reader, count, 1, sample.units + first, part);
    });
  } else {
    sample_without_replacement(reader, count, sample.units, sample.size, monitor);
  }
  std::fill_n(sample.chances, sample.size, static_cast<double>(sample.size) / count);
}

std::vector<double> expected_draws(const Weights& weights, std::size_t size) {
  CompensatedSum total;
  for (std::size_t i = 0; i < weights.count; ++i) total.add(weights.values[i] / weights.largest);
  std::vector<double> draws(weights.count);
  for (std::size_t i = 0; i < weights.count; ++i) {
    draws[i] = weights.values[i] / weights.largest * static_cast<double>(size) / total.value();
  }
  return draws;
}

void draw_by_weight(BitReader& reader, const double* values, std::uint32_t count, bool replace,
                    Sample sample, Monitor& monitor) {
  const Weights weights = {values, count, *std::max_element(values, values + count)};
  const std::vector<double> chances =
      (replace ? expected_draws : inclusion_probabilities)(weights, sample.size);
  if (replace) {
    sample_by_alias(reader, weights, sample.units, sample.size, monitor);
  } else {
    sample_by_pivoting(reader, chances, sample.units, sample.size, monitor);
  }
  for (std::size_t i = 0; i < sample.size; ++i) sample.chances[i] = chances[sample.units[i] - 1];
}

// The units of the first stratum in order, counted from 0, then those of the second, and so on.
Scratch<std::uint32_t> list_members(const StratifiedDesign& design, std::size_t total,
                                    Monitor& monitor) {
  auto members = make_scratch<std::uint32_t>(total);
  std::vector<std::uint32_t> next(design.counts.size() + 1);
  std::partial_sum(design.counts.begin(), design.counts.end(), next.begin() + 1);
  for_each_step(total, monitor, [&](std::size_t unit) {
    members[next[design.strata[unit] - 1]++] = static_cast<std::uint32_t>(unit);
  });
  return members;
}

}  // namespace

void sample_strata(BitReader& reader, const StratifiedDesign& design, std::uint32_t* units,
                   double* chances, Monitor& monitor) {
  const auto total = std::accumulate(design.counts.begin(), design.counts.end(), std::size_t{0});
  const auto all_members = design.strata ? list_members(design, total, monitor) : nullptr;
  Pacer pacer(monitor, total);
  std::vector<double> weights;
  std::size_t first = 0;
  for (std::size_t stratum = 0; stratum < design.counts.size(); ++stratum) {
    const std::uint32_t count = design.counts[stratum];
    const Sample sample = {units, chances, design.sizes[stratum]};
    const auto member = [&](std::uint32_t i) { return all_members ? all_members[first + i] : i; };
    if (sample.size > 0 && design.weights == nullptr) {
      draw_evenly(reader, count, design.replace, sample, monitor);
    } else if (sample.size > 0) {
      weights.resize(count);
      for (std::uint32_t i = 0; i < count; ++i) weights[i] = design.weights[member(i)];
      draw_by_weight(reader, weights.data(), count, design.replace, sample, monitor);
    }
    for (std::size_t i = 0; i < sample.size; ++i) units[i] = member(units[i] - 1) + 1;
    units += sample.size;
    chances += sample.size;
    first += count;
    pacer.advance(count);
  }
}

}  // namespace fairdraw
