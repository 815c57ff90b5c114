// How a file marks its fields, and how a field's text becomes its value.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "algorithms/csv/rows.h"

namespace fairdraw::csv {

struct Dialect {
  char separator = ',';
  char quote = '"';          // 0 for none
  bool has_escapes = false;  // a backslash makes plain text of the quote or separator after it
  bool is_aligned = false;   // a run of spaces is one separator, and none at either end of a line

  // `field` must come from a Splitter.
  bool is_quoted(const Field& field) const { return quote != 0 && field.data[field.size] == quote; }
};

// Drops the marks of the quotes and separators that `dialect` does not heed. The last mark is the
// size of the text.
void drop_idle_marks(std::string_view text, Dialect dialect, std::uint32_t* marks);

char* unescape(const Field& field, Dialect dialect, char* out);

// Writes at most field.size bytes, and returns their end. Each line break becomes LF, so that a
// value does not depend on the system that saved it.
inline char* copy_value(const Field& field, Dialect dialect, char* out) {
  return field.is_escaped ? unescape(field, dialect, out)
                          : std::copy_n(field.data, field.size, out);
}

void append_value(const Field& field, Dialect dialect, std::string& out);

}  // namespace fairdraw::csv
