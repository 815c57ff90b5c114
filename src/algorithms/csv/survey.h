// Splits the first lines of a file in each way that they may have been written, and picks one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "algorithms/csv/dialect.h"
#include "algorithms/csv/options.h"

namespace fairdraw::csv {

// A row that is not blank, and is not what the user has called a comment.
struct Shape {
  std::size_t start = 0;
  std::uint64_t line = 0;
  std::size_t width = 0;
  std::size_t extent = 0;
  std::size_t filled = 0;
  std::vector<Field> fields;  // the first thousand
  bool may_be_comment = false;
  bool is_before_blank = false;
  bool is_broken = false;  // its quotes do not pair, so it was split as if it had none
};

// How the head looks in one dialect.
struct Survey {
  Dialect dialect;
  std::vector<Shape> rows;
  std::size_t width = 1;   // the commonest of those above 1
  std::size_t extent = 1;  // the greatest among the rows of that width
  std::int64_t score = 0;  // how many rows have that width, less the later ones that do not

  // The index of the first row that cannot be a comment.
  std::size_t first_plain() const;
  std::size_t broken_rows() const;
  // Whether all rows but comments have the width. The first may lack a name for the rows' names.
  bool is_even() const;
};

// The first lines of a file. `text` is whole lines from `first_line` on, and is followed by
// padding.
struct Head {
  std::string_view text;
  std::uint64_t first_line = 0;
  const Options& options;

  Survey survey_at(char separator) const;
  Survey best_survey() const;
};

}  // namespace fairdraw::csv
