// Learns each column's type from every record, so that no type depends on the draw.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/csv/rows.h"
#include "algorithms/csv/values.h"

namespace fairdraw::csv {

struct Column {
  Traits first = 0;  // of the first record, which may be a second row of headings
  Traits later = 0;  // of the others, as far as the first that has text
  std::string first_value;
  // The first value after the first record that is text.
  std::uint64_t text_line = 0;
  std::string text;

  Traits traits() const { return (first | later) & ~kMissing; }
  bool is_empty() const { return (first | later) == 0; }
};

enum class Type : std::uint8_t { kLogicals, kIntegers, kDoubles, kStrings };

class Columns {
 public:
  Columns(std::size_t count, std::vector<std::string> missing);

  void observe(Records records);

  const std::vector<Column>& all() const { return columns_; }
  bool is_missing(std::string_view value) const;

  // kPoint, kComma, both or neither: the marks of numbers that can be read in only one way.
  Traits marks_shown() const;
  // Whether a number such as 1.200 is in doubt. If it is beside whole numbers, and its mark is the
  // usual one for thousands, no other column can settle that.
  bool may_be_grouped(const Column& column, char separator) const;
  // The decimal mark that the values show, or else the likely one, or else kUnknownMark.
  char decimal_mark(char separator) const;

 private:
  void observe_first(Row record);
  void observe_column(std::size_t column, Records records);

  std::vector<Column> columns_;
  std::vector<std::string> missing_;
  bool has_first_ = false;
};

// With this for a decimal mark, only whole numbers are numbers.
constexpr char kUnknownMark = '?';

Type type_of(const Column& column, char decimal_mark);

}  // namespace fairdraw::csv
