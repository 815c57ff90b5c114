// Works out from the first lines of a file where its table starts. What cannot be told is an Error
// or a Doubt that names the argument to give.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "algorithms/csv/options.h"
#include "algorithms/csv/survey.h"

namespace fairdraw::csv {

struct Layout {
  Dialect dialect;
  bool has_header = true;
  std::size_t start = 0;       // the byte at which the header, or else the first record, starts
  std::uint64_t line = 0;      // and its line
  bool has_row_names = false;  // the header has no field for the first column
  std::optional<Doubt> doubt = std::nullopt;
};

Layout find_layout(const Head& head);

// The separator, if `line` is one such as "sep=;", which spreadsheets read as an instruction.
std::optional<char> declared_separator(std::string_view line);

}  // namespace fairdraw::csv
