#include "algorithms/csv/header.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "algorithms/csv/values.h"

namespace fairdraw::csv {
namespace {

constexpr std::size_t kRowsSearched = 12;
constexpr std::size_t kBytesShown = 40;

// In order, from what is most like a name to what is least.
enum class Kind : std::uint8_t { kNothing, kWord, kCode, kNumeral };

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
bool is_letter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }

// Records have such words among their numbers, so they are no sign of a header.
bool means_missing(std::string_view text, const Options& options) {
  constexpr std::array<std::string_view, 12> kWords = {
      "na", "n/a", "n.a.", "#n/a", "null", "none", "missing", "unknown", "-", "--", "?", "."};
  std::string lower(text.substr(0, 8));
  for (char& byte : lower) byte = is_letter(byte) ? static_cast<char>(byte | 0x20) : byte;
  return std::find(kWords.begin(), kWords.end(), lower) != kWords.end() || options.is_missing(text);
}

Kind kind_of(const Field& field, const Options& options) {
  const std::string_view text = field.text();
  if (is_blank(field) || means_missing(text, options)) return Kind::kNothing;
  if ((traits_of(field) & (kNumber | kLogical)) != 0) return Kind::kNumeral;
  if (std::none_of(text.begin(), text.end(), is_digit)) return Kind::kWord;
  if (std::none_of(text.begin(), text.end(), is_letter)) return Kind::kNumeral;
  return text.find(' ') == std::string_view::npos ? Kind::kCode : Kind::kWord;
}

// The columns in which row i has a name above `fewest` values or more, all less like names than it.
std::vector<std::size_t> headed_columns(const Survey& survey, std::size_t i, std::size_t header,
                                        std::size_t fewest, const Options& options) {
  const std::vector<Field>& names = survey.rows[i].fields;
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const Kind name = kind_of(names[column], options);
    if (name == Kind::kNothing || is_digit(names[column].data[0])) continue;
    std::size_t values = 0;
    bool is_headed = true;
    for (std::size_t below = i + 1; below < survey.rows.size() && is_headed; ++below) {
      const Shape& row = survey.rows[below];
      if (row.width != survey.width || column >= row.fields.size()) continue;
      const Kind value = kind_of(row.fields[column], options);
      if (value == Kind::kNothing || repeats(survey, below, header)) continue;
      is_headed = value > name;
      ++values;
    }
    if (is_headed && values >= fewest) columns.push_back(column);
  }
  return columns;
}

bool is_year(std::string_view text) {
  return text.size() == 4 && count_digits(text.data()) == 4 && text >= "1800" && text < "2200";
}

}  // namespace

std::optional<std::string> find_datum(const Survey& survey, std::size_t i) {
  if (i >= survey.rows.size()) return std::nullopt;
  const std::vector<Field>& row = survey.rows[i].fields;
  for (std::size_t j = 0; j < row.size(); ++j) {
    const std::string_view text = row[j].text();
    const bool is_numeral =
        std::any_of(text.begin(), text.end(), is_digit) &&
        (text.find_first_not_of("0123456789+-.,/: ") == std::string_view::npos ||
         (traits_of(row[j]) & kNumber) != 0);
    if (!is_numeral) continue;
    const bool has_next = i + 1 < survey.rows.size() && j < survey.rows[i + 1].fields.size();
    if (!is_year(text) || !has_next || is_year(survey.rows[i + 1].fields[j].text()))
      return std::string(start_of(text, kBytesShown));
  }
  return std::nullopt;
}

bool repeats(const Survey& survey, std::size_t i, std::size_t header) {
  const std::vector<Field>& row = survey.rows[i].fields;
  const std::vector<Field>& names = survey.rows[header].fields;
  // The first field may be behind a byte-order mark.
  const std::ptrdiff_t first =
      names.size() > 1 && row[0].text().rfind("\xef\xbb\xbf", 0) == 0 ? 1 : 0;
  return std::equal(row.begin() + first, row.end(), names.begin() + first, names.end(),
                    [](const Field& a, const Field& b) { return a.text() == b.text(); });
}

bool is_prose(const Shape& row, Dialect dialect) {
  if (dialect.separator != ',' && dialect.separator != ';') return false;
  return std::any_of(row.fields.begin() + 1, row.fields.end(), [&](const Field& field) {
    return field.size > 0 && field.data[dialect.is_quoted(field) ? -2 : -1] == ' ';
  });
}

bool stands_out(const Survey& survey, std::size_t i, const Options& options) {
  return !find_datum(survey, i) && !headed_columns(survey, i, i, 1, options).empty();
}

std::optional<Heading> find_heading(const Survey& survey, std::size_t first,
                                    const Options& options) {
  const std::vector<Shape>& rows = survey.rows;
  const std::size_t header = first > 0 ? first - 1 : 0;
  const auto is_numeral = [&](const Field& x) { return kind_of(x, options) == Kind::kNumeral; };
  for (std::size_t i = first; i < std::min(rows.size(), first + kRowsSearched); ++i) {
    const std::vector<Field>& fields = rows[i].fields;
    if (std::any_of(fields.begin(), fields.end(), is_numeral)) continue;
    // A row of units may have gaps, but a header below further titles has none.
    if ((i > first && rows[i].filled + 1 < survey.extent) || rows[i].may_be_comment ||
        (i > header && repeats(survey, i, header)))
      continue;
    const std::vector<std::size_t> columns = headed_columns(survey, i, header, 2, options);
    if (columns.empty()) continue;
    // One word amid a column's numbers is more likely a missing value than a name.
    const auto has_datum = [&](const Shape& row) {
      return columns[0] < row.fields.size() &&
             kind_of(row.fields[columns[0]], options) > Kind::kWord;
    };
    if (columns.size() > 1 || std::none_of(&rows[first], &rows[i], has_datum))
      return Heading{i, std::string(start_of(fields[columns[0]].text(), kBytesShown))};
  }
  return std::nullopt;
}

}  // namespace fairdraw::csv
