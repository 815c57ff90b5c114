#include "algorithms/csv/columns.h"

#include <algorithm>
#include <utility>

namespace fairdraw::csv {

Columns::Columns(std::size_t count, std::vector<std::string> missing)
    : columns_(count), missing_(std::move(missing)) {}

bool Columns::is_missing(std::string_view value) const {
  return std::find(missing_.begin(), missing_.end(), value) != missing_.end();
}

void Columns::observe(Records records) {
  if (!std::exchange(has_first_, true)) {
    observe_first(records[0]);
    records = {records[0].end(), records.lines + 1, records.width, records.count - 1};
  }
  for (std::size_t column = 0; column < records.width; ++column) {
    if ((columns_[column].later & kText) == 0) observe_column(column, records);
  }
}

void Columns::observe_first(Row record) {
  for (std::size_t i = 0; i < record.width; ++i) {
    const Traits traits = traits_of(record[i]);
    columns_[i].first = traits == kText && is_missing(record[i].text()) ? kMissing : traits;
    columns_[i].first_value = record[i].text();
  }
}

inline void Columns::observe_column(std::size_t column, Records records) {
  const Field* field = records.fields + column;
  std::size_t i = 0;
  while (i < records.count && is_small_count(field[i * records.width])) ++i;
  Traits seen = i > 0 ? kInteger : 0;
  for (; i < records.count; ++i) {
    const Field& value = field[i * records.width];
    const Traits traits = traits_of(value);
    if (traits != kText) {
      seen |= traits;
    } else if (is_missing(value.text())) {
      seen |= kMissing;
    } else {
      seen |= kText;
      columns_[column].text_line = records.lines[i];
      columns_[column].text = value.text();
      break;
    }
  }
  columns_[column].later |= seen;
}

Traits Columns::marks_shown() const {
  Traits shown = 0;
  for (const Column& column : columns_) {
    if ((column.traits() & ~kNumber) == 0) shown |= column.traits();
  }
  return shown & (kPoint | kComma);
}

bool Columns::may_be_grouped(const Column& column, char separator) const {
  const Traits traits = column.traits();
  if (traits == (kInteger | (separator == ';' ? kPointOrGroup : kCommaOrGroup))) return true;
  return (traits & kPointOrGroup) != 0 && marks_shown() != kPoint;
}

char Columns::decimal_mark(char separator) const {
  const Traits shown = marks_shown();
  if ((shown & kPoint) != 0) return '.';
  // Where commas separate the fields, "1,2" is as likely to be a list as a number.
  if (separator == ',') return shown == kComma ? kUnknownMark : '.';
  if (shown == kComma) return ',';
  // Semicolons are usual where 1.200 means twelve hundred, and so is 950 beside it.
  const auto is_grouped = [](const Column& column) {
    return column.traits() == (kInteger | kPointOrGroup);
  };
  return separator == ';' || std::any_of(columns_.begin(), columns_.end(), is_grouped)
             ? kUnknownMark
             : '.';
}

Type type_of(const Column& column, char decimal_mark) {
  const Traits traits = column.traits();
  Traits fractions = 0;
  if (decimal_mark == '.') fractions = kPoint | kPointOrGroup;
  if (decimal_mark == ',') fractions = kComma | kCommaOrGroup;
  if ((traits & ~kLogical) == 0) return Type::kLogicals;
  if (traits == kInteger) return Type::kIntegers;
  return (traits & ~(kInteger | kReal | fractions)) == 0 ? Type::kDoubles : Type::kStrings;
}

}  // namespace fairdraw::csv
