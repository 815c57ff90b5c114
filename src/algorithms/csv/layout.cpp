#include "algorithms/csv/layout.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "algorithms/csv/values.h"

namespace fairdraw::csv {
namespace {

constexpr std::size_t kMostWideTitles = 10;

// A row that is not blank.
struct Shape {
  std::size_t start = 0;
  std::uint64_t line = 0;
  std::size_t width = 0;
  std::size_t extent = 0;
  std::size_t filled = 0;
  bool is_comment = false;
  bool is_before_blank = false;
};

// How the head looks when it is split at one separator.
struct Survey {
  Dialect dialect;
  std::vector<Shape> rows;
  std::size_t width = 1;   // the commonest of those above 1
  std::size_t extent = 1;  // the greatest among the rows of that width
  std::int64_t score = 0;  // how many rows have that width, less the later ones that do not
};

class Head {
 public:
  Head(std::string_view text, std::uint64_t first_line) : text_(text), first_line_(first_line) {}

  bool has(char byte) const { return text_.find(byte) != std::string_view::npos; }

  std::vector<Shape> shapes(Dialect dialect) {
    Splitter splitter(text_, dialect, true, finder_);
    std::vector<Shape> shapes;
    std::uint64_t line = first_line_;
    for (std::size_t start = 0; start < text_.size(); start = splitter.position()) {
      const auto [outcome, row, breaks, unused] = next_leniently(splitter);
      if (outcome == Outcome::kTooWide) break;
      const std::size_t filled = row.filled();
      if (filled > 0) {
        shapes.push_back({start, line, row.width, row.extent(), filled, text_[start] == '#'});
      } else if (!shapes.empty()) {
        shapes.back().is_before_blank = true;
      }
      if (outcome == Outcome::kOpenQuote) break;
      line += 1 + breaks;
    }
    return shapes;
  }

  // The fields of row i, or none if there is no such row.
  std::vector<Field> fields(const Survey& survey, std::size_t i) {
    if (i >= survey.rows.size()) return {};
    const std::size_t start = survey.rows[i].start;
    // The line end before the next row stands in for the one that padding starts with.
    const std::size_t end =
        i + 1 < survey.rows.size() ? survey.rows[i + 1].start - 1 : text_.size();
    Splitter splitter(text_.substr(start, end - start), survey.dialect, true, finder_);
    const Row row = next_leniently(splitter).row;
    return {row.begin(), row.end()};
  }

 private:
  // A title need not pair its quotes. If the row is part of the table, the reader reports it.
  Split next_leniently(Splitter& splitter) {
    const Split strict = splitter.next(store_, 0);
    if (strict.outcome == Outcome::kRow) return strict;
    Split line = splitter.next(store_, 0, false);
    if (line.outcome == Outcome::kRow) line.outcome = strict.outcome;
    return line;
  }

  std::string_view text_;
  std::uint64_t first_line_;
  MarkFinder finder_;
  std::vector<Field> store_;
};

Survey survey_at(Head& head, Dialect dialect) {
  Survey survey = {dialect, head.shapes(dialect)};
  std::map<std::size_t, std::size_t> counts;
  for (const Shape& row : survey.rows) counts[row.width] += row.width > 1 ? 1 : 0;
  std::size_t most = 1;
  for (const auto& [width, count] : counts) {
    if (count < most) continue;
    most = count;
    survey.width = width;
  }
  if (survey.width == 1) return survey;

  bool has_begun = false;
  for (const Shape& row : survey.rows) {
    const bool fits = row.width == survey.width;
    has_begun |= fits;
    // A row of another width still speaks for a separator that it has.
    if (has_begun) survey.score += fits ? 2 : row.width > 1 ? 1 : -2;
    if (fits) survey.extent = std::max(survey.extent, row.extent);
  }
  // A separator that is missing from the first row, and from most, is part of some values.
  if (survey.rows[0].width == 1 && survey.score <= 2) return {dialect, std::move(survey.rows)};
  survey.score = std::max<std::int64_t>(survey.score, 1);
  return survey;
}

std::string spelt(char separator) {
  return separator == '\t' ? R"("\t")" : std::string{'"', separator, '"'};
}

Survey best_survey(Head& head, const Options& options) {
  if (options.separator) return survey_at(head, {*options.separator, options.quote});
  Survey best = survey_at(head, {',', options.quote});
  char rival = 0;
  for (const char separator : {';', '\t', '|'}) {
    if (!head.has(separator)) continue;
    Survey survey = survey_at(head, {separator, options.quote});
    if (survey.score > best.score) {
      best = std::move(survey);
      rival = 0;
    } else if (survey.score == best.score && best.score > 0) {
      rival = separator;
    }
  }
  if (rival != 0) {
    const std::string first = spelt(best.dialect.separator);
    throw fault(best.rows[0].line, "and those after it split as evenly at " + first + " as at " +
                                       spelt(rival) + ".\nGive `sep = " + first +
                                       "` or `sep = " + spelt(rival) + "`.");
  }
  return best;
}

// Whether a row has too little in it to be a header.
bool is_title(const Shape& row, const Survey& survey) {
  if (row.is_comment && (row.width != survey.width || survey.width == 1)) return true;
  if (row.extent >= survey.extent) return false;
  return row.is_comment || row.is_before_blank || 2 * row.filled <= survey.extent ||
         row.filled == 1;
}

// The first row that is no title. A blank row closes a block of titles, so any row above it that
// is narrower than the table is one too.
std::size_t find_top(const Survey& survey) {
  std::size_t top = 0;
  for (std::size_t i = 0; i < survey.rows.size(); ++i) {
    const Shape& row = survey.rows[i];
    if (is_title(row, survey) && (top == i || row.is_before_blank)) {
      top = i + 1;
    } else if (row.extent >= survey.extent) {
      break;
    }
  }
  return top < survey.rows.size() ? top : 0;
}

bool is_year(std::string_view text) {
  return text.size() == 4 && count_digits(text.data()) == 4 && text >= "1800" && text < "2200";
}

// A field that reads as a number, a date or a numbered identifier, and so not as a name. A year
// may be a name, unless it is over another.
std::optional<std::string> find_datum(const std::vector<Field>& row,
                                      const std::vector<Field>& next) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    const std::string_view text = row[i].text();
    const bool is_numeral =
        text.find_first_of("0123456789") != std::string_view::npos &&
        (text.find_first_not_of("0123456789+-.,/: ") == std::string_view::npos ||
         (traits_of(row[i]) & kNumber) != 0);
    if (!is_numeral) continue;
    if (!is_year(text) || i >= next.size() || is_year(next[i].text())) {
      return std::string(text.substr(0, 40));
    }
  }
  return std::nullopt;
}

std::string skipping_to(const Shape& row) {
  return "`skip = " + std::to_string(row.line - 1) + "`";
}

Error may_be_title(const Shape& row, const Shape& next) {
  return fault(row.line, "may be a title, or the start of the table.\nGive " + skipping_to(next) +
                             " to start at line " + std::to_string(next.line) + ", or " +
                             skipping_to(row) + " to start here.");
}

bool have_same_text(const std::vector<Field>& a, const std::vector<Field>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const Field& x, const Field& y) { return x.text() == y.text(); });
}

// Titles can be as wide as the table. So look for a row below `top` that makes a better header.
void check_for_later_header(const Survey& survey, std::size_t top, Head& head,
                            const Options& options) {
  const std::vector<Shape>& rows = survey.rows;
  const std::vector<Field> header = head.fields(survey, top);
  // The first column often has no name, when it holds the rows' names.
  bool lacks_names = rows[top].filled + (header[0].size == 0 ? 1 : 0) < survey.extent;
  const auto is_missing = [&](const Field& field) {
    return std::find(options.missing.begin(), options.missing.end(), field.text()) !=
           options.missing.end();
  };
  for (std::size_t i = top + 1; i + 1 < rows.size() && i <= top + kMostWideTitles; ++i) {
    if (rows[i].filled < survey.extent) continue;
    const bool is_set_apart = rows[i - 1].is_before_blank && !rows[i].is_before_blank;
    if (!std::exchange(lacks_names, false) && !is_set_apart) continue;
    const std::vector<Field> row = head.fields(survey, i);
    const std::vector<Field> next = head.fields(survey, i + 1);
    if (find_datum(row, next) || have_same_text(row, header) ||
        std::any_of(row.begin(), row.end(), is_missing))
      continue;
    // A blank row among records of text is no sign, except right below the top of a lone column.
    if (!is_set_apart || rows[top].filled < survey.extent || find_datum(next, {}) ||
        (survey.extent == 1 && i == top + 1)) {
      throw may_be_title(rows[top], rows[i]);
    }
  }
}

}  // namespace

std::optional<char> declared_separator(std::string_view line) {
  if (!line.empty() && line[0] == '"') line.remove_prefix(1);
  const std::string_view word = line.substr(0, 4);
  if (line.size() < 5 || (word != "sep=" && word != "SEP=" && word != "Sep=")) return std::nullopt;
  // A spreadsheet that saves the line again pads it with separators.
  if (line.find_first_not_of("\",;\t ", 5) != std::string_view::npos) return std::nullopt;
  if (std::string_view(",;\t|:^~ ").find(line[4]) == std::string_view::npos) return std::nullopt;
  return line[4];
}

Layout find_layout(std::string_view text, std::uint64_t first_line, const Options& options) {
  Head head(text, first_line);
  const Survey survey = best_survey(head, options);
  const std::vector<Shape>& rows = survey.rows;
  const bool has_header = options.has_header.value_or(true);
  if (rows.empty()) return {survey.dialect, has_header, 0, first_line};

  const std::size_t top = options.skip ? 0 : find_top(survey);
  if (!options.skip && has_header) check_for_later_header(survey, top, head, options);
  if (has_header && (top > 0 || !options.has_header)) {
    const auto datum = find_datum(head.fields(survey, top), head.fields(survey, top + 1));
    if (datum && top > 0) throw may_be_title(rows[0], rows[top]);
    if (datum) {
      throw fault(rows[0].line, "may be a header or a record: it has the value \"" + *datum +
                                    "\".\nGive `header = TRUE` if it names the columns, `header = "
                                    "FALSE` if it is a record, or `skip` if it is a title.");
    }
  } else if (top > 0) {
    throw may_be_title(rows[0], rows[top]);
  }
  return {survey.dialect, has_header, rows[top].start, rows[top].line};
}

}  // namespace fairdraw::csv
