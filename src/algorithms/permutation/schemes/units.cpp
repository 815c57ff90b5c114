#include "algorithms/permutation/schemes/units.h"

#include <algorithm>
#include <utility>

namespace fairdraw::permutation {

std::vector<double> count_each(const Numbers& numbers, std::size_t bound) {
  ensure(!numbers.empty());
  const std::size_t largest = *std::max_element(numbers.begin(), numbers.end());
  ensure(largest < bound);
  std::vector<double> counts(largest + 1);
  for (const std::uint32_t number : numbers) ++counts[number];
  return counts;
}

UnitScheme::UnitScheme(Numbers unit_of_row)
    : unit_of_row_(std::move(unit_of_row)),
      rows_in_unit_(count_each(unit_of_row_, unit_of_row_.size())),
      rows_are_units_(units() == unit_of_row_.size() &&
                      std::is_sorted(unit_of_row_.begin(), unit_of_row_.end())) {
  ensure(std::count(rows_in_unit_.begin(), rows_in_unit_.end(), 0.0) == 0);
}

std::vector<double> UnitScheme::rows_in_groups(const Assignment& groups) const {
  std::vector<double> rows(shape().groups());
  for (std::size_t unit = 0; unit < units(); ++unit) rows[groups[unit]] += rows_in_unit_[unit];
  return rows;
}

std::vector<double> UnitScheme::unit_sums(std::vector<double> of_rows) const {
  if (rows_are_units_) return of_rows;
  std::vector<double> sums(units());
  for (std::size_t row = 0; row < rows(); ++row) sums[unit_of_row_[row]] += of_rows[row];
  return sums;
}

void UnitScheme::label_rows(Batch& batch, std::size_t r, std::int32_t* out) const {
  const Assignment& groups = batch.groups(r);
  for (const std::uint32_t unit : unit_of_row_)
    *out++ = static_cast<std::int32_t>(groups[unit] + 1);
}

}  // namespace fairdraw::permutation
