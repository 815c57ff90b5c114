// What the user has said about a file, and how to ask for more. Whatever is not set is worked out.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stream/error.h"

namespace fairdraw::csv {

struct Options {
  std::optional<char> separator;
  char quote = '"';  // 0 for none
  std::optional<bool> has_escapes;
  std::optional<std::string> comment;  // how a line of comment starts; empty if none does
  std::optional<char> decimal_mark;
  std::optional<std::uint64_t> skip;
  std::optional<bool> has_header;
  std::vector<std::string> names;  // for a file that has no header
  std::uint64_t most_records = UINT64_MAX;
  bool fills = false;
  std::vector<std::string> missing;  // how missing values are spelt, besides as nothing

  bool is_missing(std::string_view value) const {
    return std::find(missing.begin(), missing.end(), value) != missing.end();
  }

  // Unless `comment` is set, a line with this mark only may be a comment.
  std::string_view comment_mark() const {
    if (comment) return *comment;
    return "#";
  }

  bool has_comment_mark(std::string_view line) const {
    const std::string_view mark = comment_mark();
    std::size_t start = 0;
    while (start < line.size() && line[start] == ' ') ++start;
    return !mark.empty() && start < line.size() && line[start] == mark[0] &&
           line.substr(start, mark.size()) == mark;
  }
};

// A reading that may be wrong. It reaches R as a warning.
struct Doubt {
  const char* argument;  // the one that settles it
  std::string message;
};

// `rest` goes on from "Line 3 of `file` ".
inline std::string about_line(std::uint64_t line, const std::string& rest) {
  return "Line " + std::to_string(line) + " of `file` " + rest;
}

inline Error fault(std::uint64_t line, const std::string& rest) {
  return {"csv", about_line(line, rest)};
}

inline std::string spelt(char separator) {
  return separator == '\t' ? R"("\t")" : std::string{'"', separator, '"'};
}

inline std::string giving_sep(char separator) { return "`sep = " + spelt(separator) + "`"; }

// A separator that the file lacks leaves each line whole.
inline std::string one_column_remedy(char separator) {
  return "If the table has one column, give " + giving_sep(separator == '\t' ? '|' : '\t') + ".";
}

}  // namespace fairdraw::csv
