// What the schemes of signs and of groups share: rows that move together, in units.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/schemes/scheme.h"

namespace fairdraw::permutation {

class UnitScheme : public Scheme {
 public:
  std::size_t rows() const final { return unit_of_row_.size(); }
  void label_rows(Batch& batch, std::size_t r, std::int32_t* out) const final;

  std::size_t units() const { return rows_in_unit_.size(); }
  std::uint32_t unit_of_row(std::size_t row) const { return unit_of_row_[row]; }
  const std::vector<double>& rows_in_unit() const { return rows_in_unit_; }
  std::vector<double> rows_in_groups(const Assignment& groups) const;
  std::vector<double> unit_sums(std::vector<double> of_rows) const;

  virtual const BatchShape& shape() const = 0;
  virtual const Assignment& observed_groups() const = 0;
  // Whether a group's number of rows can change, as it can when clusters differ in size.
  virtual bool sizes_vary() const = 0;
  // Whether every arrangement gives the same data.
  virtual bool leaves_unchanged(const Column& column) const = 0;

 protected:
  // Throws Error unless the units are numbered without gaps.
  explicit UnitScheme(Numbers unit_of_row);

 private:
  Numbers unit_of_row_;
  std::vector<double> rows_in_unit_;
  bool rows_are_units_;
};

// How many times each number occurs, from 0 to the largest. Throws Error if that is `bound` or
// more.
std::vector<double> count_each(const Numbers& numbers, std::size_t bound);

}  // namespace fairdraw::permutation
