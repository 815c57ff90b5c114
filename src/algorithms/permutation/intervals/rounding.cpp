#include "algorithms/permutation/intervals/rounding.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <optional>
#include <vector>

#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {

Scale::Scale(const Scheme& scheme, const Measurements& data) {
  const NullData unshifted(data, {0});
  const Column column = unshifted.first();
  const auto is_step = [](double amount) { return amount == 0 || amount == 1; };
  is_slope = !std::all_of(data.moves.begin(), data.moves.end(), is_step);
  std::array<Doubles, 2> samples;  // a slope has one
  Doubles magnitudes;
  largest_move = 0;
  for (std::size_t row = 0; row < column.size; ++row) {
    const double value = column.values[row];
    if (!std::isfinite(value)) continue;
    samples[is_slope || data.moves[row] == 1 ? 0 : 1].push_back(value);
    magnitudes.push_back(column.magnitudes == nullptr ? std::abs(value) : column.magnitudes[row]);
    largest_move = std::max(largest_move, std::abs(data.moves[row]));
  }
  const std::array<double, 2> medians{median_of(samples[0]), median_of(samples[1])};
  centre = medians[0] - medians[1];
  usual = median_of(magnitudes);
  largest = magnitudes.empty() ? 0 : *std::max_element(magnitudes.begin(), magnitudes.end());
  move = varying_size(scheme, data.moves);

  Doubles distances;
  for (std::size_t i = 0; i < 2; ++i) {
    for (const double value : samples[i]) distances.push_back(std::abs(value - medians[i]));
  }
  // If most rows tie with their median, the rest give the spread, and if all do, their size does.
  spread = median_of(distances);
  distances.erase(std::remove(distances.begin(), distances.end(), 0.0), distances.end());
  for (const double other :
       {median_of(distances), std::max(std::abs(medians[0]), std::abs(medians[1])), 1.0}) {
    if (spread == 0) spread = other;
  }
  precision = spread / std::sqrt(static_cast<double>(column.size));
  // Two differences of medians are at most 16 times the farthest distance apart at the centre, and
  // if they meet at all, they close by at least a quarter of the shift.
  const double farthest =
      distances.empty() ? 0 : *std::max_element(distances.begin(), distances.end());
  reach =
      std::min(64 * farthest + spread + 64 * error(centre), std::numeric_limits<double>::max() / 8);
}

// The data may come from a subtraction that we did not see, so the spread has an error too.
double Scale::error(double shift) const {
  return 0x1p-44 * spread + 4 * std::numeric_limits<double>::epsilon() * (usual + std::abs(shift));
}

double varying_size(const Scheme& scheme, Span values) {
  const auto* groups = dynamic_cast<const Groups*>(&scheme);
  std::vector<std::optional<double>> firsts(groups == nullptr ? 0 : groups->strata());
  double size = 0;
  for (std::size_t row = 0; row < values.size; ++row) {
    double origin = 0;
    if (groups != nullptr) {
      std::optional<double>& first = firsts[groups->stratum_of_row(row)];
      origin = first.value_or(values[row]);
      first = origin;
    }
    size = std::max(size, std::abs(values[row] - origin));
  }
  return size;
}

double shortest_near(double x, double error) {
  if (!std::isfinite(x) || !(error > 0)) return x;
  if (std::abs(x) <= error) return 0;
  const auto rounded = [x](std::int32_t digits) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.*e", digits - 1, x);
    return std::strtod(text.data(), nullptr);
  };
  // More digits are never further off, so the fewest can be found by halving.
  double shortest = x;
  for (std::int32_t fewest = 1, most = 15; fewest <= most;) {
    const std::int32_t digits = (fewest + most) / 2;
    if (const double candidate = rounded(digits); std::abs(candidate - x) <= error) {
      shortest = candidate;
      most = digits - 1;
    } else {
      fewest = digits + 1;
    }
  }
  return shortest;
}

void hold_accepted(End& end, double direction, const Scale& scale, const Holds& accepts) {
  const double size = scale.largest + std::abs(end.at) * scale.largest_move;
  if (!std::isfinite(end.at) || size <= kMostSpreads * scale.spread) return;
  // A thousandth of the interval's width is as nothing.
  double step = 0x1p-10 * scale.precision / scale.move;
  if (!scale.is_slope) step += 0x1p-10 * std::abs(end.at - scale.centre);
  while (end.at + direction * step == end.at) step = std::max(2 * step, scale.error(end.at) / 8);
  const double precision = step;

  Bracket bracket{end.at, end.at + direction * step};
  while (accepts(bracket.outside)) {
    step *= 2;
    bracket = {bracket.outside, end.at + direction * step};
    if (step <= 0x1p80 * precision && std::isfinite(8 * bracket.outside)) continue;
    end = {direction * kInfinity};
    return;
  }
  if (bracket.inside != end.at) end = {bisect(accepts, bracket, precision).outside, true};
}

void hold_null_value(Interval& interval, double mu) {
  for (const double direction : kDirections) {
    End& end = interval.end(direction);
    if (std::isnan(end.at) || direction * (mu - end.at) >= 0) end = {mu};
  }
}

Bracket bisect(const Holds& holds, Bracket bracket, double precision) {
  while (std::abs(bracket.outside - bracket.inside) > precision) {
    const double middle = midpoint(bracket.inside, bracket.outside);
    if (middle == bracket.inside || middle == bracket.outside) break;
    (holds(middle) ? bracket.inside : bracket.outside) = middle;
  }
  return bracket;
}

}  // namespace fairdraw::permutation
