#include "algorithms/permutation/column.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

namespace fairdraw::permutation {
namespace {

// Data often come from a subtraction that we did not see, such as weights after less before. Its
// error goes with the size of the operands, so allow for operands 2^16 times the data's spread.
constexpr double kUnseenError = 0x1p16 * kEpsilon;

bool is_whole(double x) {
  return std::abs(x) <= 0x1p53 && x == static_cast<double>(static_cast<std::int64_t>(x));
}

// Roughly the distance between the quartiles, which no outlier can inflate. A few values are
// enough, sorted without branches, since this runs for each of many outcomes.
double spread(const Column& column) {
  std::array<double, 16> sample{};
  const std::size_t stride = std::max<std::size_t>(column.size / sample.size(), 1);
  std::size_t size = 0;
  for (std::size_t row = 0; row < column.size && size < sample.size();) {
    double value = column.values[row];
    row += std::isinf(value) ? 1 : stride;
    if (std::isinf(value)) continue;
    for (std::size_t j = 0; j < size; ++j) {
      const double larger = std::max(sample[j], value);
      sample[j] = std::min(sample[j], value);
      value = larger;
    }
    sample[size++] = value;
  }
  if (size == 0) return 0;
  std::size_t trim = size / 4;  // less, if most of the values are the same
  while (trim > 0 && sample[size - 1 - trim] == sample[trim]) --trim;
  return sample[size - 1 - trim] - sample[trim];
}

}  // namespace

std::vector<Column> split_columns(Span values, Span magnitudes, std::size_t rows) {
  ensure(rows > 0 && values.size % rows == 0);
  ensure(magnitudes.size == 0 || magnitudes.size == values.size);
  std::vector<Column> columns;
  for (std::size_t start = 0; start < values.size; start += rows) {
    columns.push_back(
        {values.data + start, magnitudes.size == 0 ? nullptr : magnitudes.data + start, rows});
  }
  return columns;
}

double rounding_error(const Column& column, std::size_t row) {
  const double value = column.values[row];
  const double magnitude = column.magnitudes == nullptr ? std::abs(value) : column.magnitudes[row];
  if (std::isinf(value) || (is_whole(value) && is_whole(magnitude))) return 0;
  return kEpsilon * std::min(magnitude, std::numeric_limits<double>::max());
}

NoisyValues with_noise(const Column& column) {
  NoisyValues data{{column.values, column.values + column.size}, std::vector<double>(column.size)};
  if (column.size == 0) return data;
  const double typical = spread(column);
  for (std::size_t i = 0; i < column.size; ++i) {
    const double error = rounding_error(column, i);
    if (error == 0) continue;
    data.noise[i] = error + kUnseenError * std::min(std::abs(data.values[i]), typical);
  }
  return data;
}

std::vector<double> midranks(const NoisyValues& data) {
  const std::size_t n = data.values.size();
  std::vector<std::pair<double, std::size_t>> sorted(n);
  for (std::size_t i = 0; i < n; ++i) sorted[i] = {data.values[i], i};
  std::sort(sorted.begin(), sorted.end());

  // Measuring from the first of a tie stops a chain of near values from growing without end.
  const auto tied = [&](std::size_t first, std::size_t i) {
    return sorted[i].first == sorted[i - 1].first ||
           sorted[i].first - sorted[first].first <=
               data.noise[sorted[i].second] + data.noise[sorted[first].second];
  };
  std::vector<double> ranks(n);
  for (std::size_t first = 0; first < n;) {
    std::size_t end = first + 1;
    while (end < n && tied(first, end)) ++end;
    const double rank = static_cast<double>(first + 1 + end) / 2;
    for (; first < end; ++first) ranks[sorted[first].second] = rank;
  }
  return ranks;
}

std::vector<double> signed_ranks(NoisyValues data, bool drops_zeros_first) {
  std::vector<double> signs(data.values.size());
  for (std::size_t i = 0; i < signs.size(); ++i) {
    double& value = data.values[i];
    signs[i] = std::abs(value) <= data.noise[i] ? 0 : std::copysign(1.0, value);
    value *= signs[i];
  }
  std::vector<double> ranks = midranks(data);
  const auto zeros =
      static_cast<double>(drops_zeros_first ? std::count(signs.begin(), signs.end(), 0.0) : 0);
  for (std::size_t i = 0; i < signs.size(); ++i)
    ranks[i] = signs[i] == 0 ? 0 : (ranks[i] - zeros) * signs[i];
  return ranks;
}

}  // namespace fairdraw::permutation
