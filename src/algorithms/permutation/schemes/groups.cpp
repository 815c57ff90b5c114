#include "algorithms/permutation/schemes/groups.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace fairdraw::permutation {
namespace {

// Where each of `kinds` keys starts once the keys are sorted, and where the last one ends.
Numbers starts(const Numbers& keys, std::size_t kinds) {
  Numbers start(kinds + 1);
  for (const std::uint32_t key : keys) ++start[key + 1];
  std::partial_sum(start.begin(), start.end(), start.begin());
  return start;
}

Numbers stable_sort_by(const Numbers& units, const Numbers& keys, Numbers next) {
  Numbers sorted(units.size());
  for (const std::uint32_t unit : units) sorted[next[keys[unit]]++] = unit;
  return sorted;
}

}  // namespace

Groups::Groups(Numbers unit_of_row, Numbers group_of_unit, Numbers stratum_of_unit)
    : UnitScheme(std::move(unit_of_row)),
      group_of_unit_(std::move(group_of_unit)),
      stratum_of_unit_(std::move(stratum_of_unit)) {
  ensure(group_of_unit_.size() == units() && stratum_of_unit_.size() == units());
  const std::size_t groups = std::max<std::size_t>(count_each(group_of_unit_, units()).size(), 2);
  shape_ = {units(), starts(group_of_unit_, groups)};
  shape_.group_start.pop_back();

  const std::vector<double>& sizes = rows_in_unit();
  rows_in_stratum_.resize(count_each(stratum_of_unit_, units()).size());
  for (std::size_t unit = 0; unit < units(); ++unit) {
    rows_in_stratum_[stratum_of_unit_[unit]] += sizes[unit];
  }
  sizes_vary_ = std::any_of(sizes.begin(), sizes.end(), [&](double n) { return n != sizes[0]; });
  find_cells();
}

void Groups::find_cells() {
  const Numbers& group = group_of_unit_;
  const Numbers& stratum = stratum_of_unit_;
  const Numbers stratum_start = starts(stratum, strata());

  Numbers all(units());
  std::iota(all.begin(), all.end(), 0U);
  units_by_cell_ =
      stable_sort_by(stable_sort_by(all, group, shape_.group_start), stratum, stratum_start);

  Numbers position = shape_.group_start;
  for (std::size_t s = 0; s < strata(); ++s) {
    const std::uint32_t end = stratum_start[s + 1];
    for (std::uint32_t slot = stratum_start[s]; slot < end;) {
      const std::uint32_t g = group[units_by_cell_[slot]];
      if (g + 1 == groups()) break;
      std::uint32_t size = 1;
      while (slot + size < end && group[units_by_cell_[slot + size]] == g) ++size;
      cells_.push_back({size, position[g], slot, end - slot, slot == stratum_start[s]});
      position[g] += size;
      slot += size;
    }
  }
}

Orbit Groups::orbit() const {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  constexpr double kLimit = 0x1p53;
  double size = 1;
  double log_size = 0;
  for (const Cell& cell : cells_) {
    const double log_ways = std::lgamma(cell.available + 1.0) - std::lgamma(cell.size + 1.0) -
                            std::lgamma(cell.available - cell.size + 1.0);
    log_size += log_ways;
    // choose() would overflow from about e^44.
    size *= log_ways < 40 ? static_cast<double>(choose(cell.available, cell.size)) : kLimit;
  }
  if (size >= kLimit) size = kInfinity;
  return {size, log_size / std::log(10.0)};
}

Numbers Groups::observed_list() const {
  Numbers list(listed());
  for (const Cell& cell : cells_) {
    std::copy_n(units_by_cell_.data() + cell.slot, cell.size, list.data() + cell.position);
  }
  return list;
}

Batch Groups::observed() const { return {shape_, observed_list()}; }

bool Groups::leaves_unchanged(const Column& column) const {
  std::vector<std::size_t> first_row(strata(), column.size);
  for (std::size_t row = 0; row < column.size; ++row) {
    std::size_t& first = first_row[stratum_of_row(row)];
    first = std::min(first, row);
    const double error = rounding_error(column, row) + rounding_error(column, first);
    if (std::abs(column.values[row] - column.values[first]) > error) return false;
  }
  return true;
}

std::uint64_t choose(std::uint64_t n, std::uint64_t k) {
  if (k > n) return 0;
  k = std::min(k, n - k);
  std::uint64_t ways = 1;
  for (std::uint64_t i = 1; i <= k; ++i) {
    // ways * factor / i is whole, but the product could overflow.
    const std::uint64_t factor = n - k + i;
    ways = ways / i * factor + ways % i * factor / i;
  }
  return ways;
}

}  // namespace fairdraw::permutation
