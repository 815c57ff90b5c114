#include "algorithms/csv/layout.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "algorithms/csv/header.h"
#include "algorithms/csv/values.h"

namespace fairdraw::csv {
namespace {

constexpr std::size_t kMostWideTitles = 10;

std::string skipping(std::uint64_t lines) { return "`skip = " + std::to_string(lines) + "`"; }
std::string skipping_to(const Shape& row) { return skipping(row.line - 1); }

bool is_number(const Field& field) { return (traits_of(field) & kNumber) != 0; }

// One column ------------------------------------------------------------------------------------

// A name above numbers such as 1,5 is one column, if the commas cannot be separators.
std::optional<Survey> as_decimal_column(const Head& head, const Survey& split) {
  const Options& options = head.options;
  const std::size_t top = split.first_plain();
  if (options.separator || options.fills || split.dialect.separator != ',' ||
      top + 1 >= split.rows.size())
    return std::nullopt;
  const bool is_said = options.decimal_mark == ',' && !options.has_header.value_or(true);
  if (split.rows[top].width > 1 && !is_said) return std::nullopt;
  // Two years may be names.
  if (split.rows[top + 1].width > 1 && !find_datum(split, top + 1)) return std::nullopt;
  Survey whole = head.survey_at(';');
  if (whole.width > 1 || whole.rows.size() != split.rows.size()) return std::nullopt;
  std::size_t with_comma = 0;
  for (std::size_t i = top + 1; i < whole.rows.size(); ++i) {
    const Field& value = whole.rows[i].fields[0];
    if (!is_number(value) && !options.is_missing(value.text())) return std::nullopt;
    with_comma += split.rows[i].width - 1;
  }
  if (with_comma == 0) return std::nullopt;
  // R would have quoted the names of rows too.
  if (top + 1 + with_comma < whole.rows.size() || options.decimal_mark == ',' ||
      whole.dialect.is_quoted(whole.rows[top].fields[0]))
    return whole;
  throw fault(whole.rows[top].line,
              "has one name, above what may be one number or two.\nIf the commas are decimal "
              "marks, give " +
                  giving_sep(';') + ". If they separate two columns, give " + giving_sep(',') +
                  " and " + skipping_to(whole.rows[top]) + ".");
}

// Without quotes, "1 Ann" may be one value or two. Under one name it is more like "12 kg".
std::optional<Doubt> doubt_one_column(const Head& head, const Survey& survey) {
  if (head.options.separator || survey.width > 1) return std::nullopt;
  const Survey spaced = head.survey_at(' ');
  if (!spaced.is_even() || find_datum(spaced, 0)) return std::nullopt;
  const std::vector<Field>& last = spaced.rows.back().fields;
  if (std::count_if(last.begin(), last.end(), is_number) < (spaced.rows[0].width > 1 ? 1 : 2))
    return std::nullopt;
  return Doubt{"sep", about_line(survey.rows[0].line,
                                 "and those after it split evenly at spaces, but were read as one "
                                 "column.\nIf spaces separate the fields, give " +
                                     giving_sep(' ') + ". " + one_column_remedy(' '))};
}

// Names of rows ---------------------------------------------------------------------------------

// write.table() quotes each name of a column or a row.
bool has_quoted_names(const Survey& survey, std::size_t top) {
  const auto is_quoted = [&](const Field& field) { return survey.dialect.is_quoted(field); };
  const std::vector<Field>& names = survey.rows[top].fields;
  return std::all_of(names.begin(), names.end(), is_quoted) &&
         is_quoted(survey.rows[top + 1].fields[0]);
}

// write.table() gives the names of rows a column, but no field in the header.
std::optional<Layout> with_row_names(const Survey& survey, const Options& options) {
  const std::size_t top = survey.first_plain();
  if (!survey.is_even() || top + 1 >= survey.rows.size() || survey.extent < survey.width)
    return std::nullopt;
  const Shape& header = survey.rows[top];
  const Shape& next = survey.rows[top + 1];
  if (header.width == survey.width || header.is_before_blank || is_prose(next, survey.dialect) ||
      (options.skip && top > 0))
    return std::nullopt;
  Layout layout = {survey.dialect, true, header.start, header.line, true};
  if (stands_out(survey, top + 1, options)) return std::nullopt;
  if (options.skip) return layout;

  const bool is_quoted = has_quoted_names(survey, top);
  const char separator = survey.dialect.separator;
  // An extra comma may as well be part of a value.
  if (!is_quoted && separator != '\t' && separator != ' ') return std::nullopt;
  if (find_datum(survey, top + 1) || (is_quoted && (header.width > 1 || separator == ' ')))
    return layout;
  if (header.width == 1) return std::nullopt;  // it may be a plain title
  layout.doubt = {
      "skip", about_line(header.line,
                         "has one field fewer than the rows below, so their first was taken for "
                         "the name of the row.\nIf it is, give " +
                             skipping_to(header) + ". If line " + std::to_string(header.line) +
                             " is a title, give " + skipping_to(next) +
                             ". Otherwise give that, and the names as `header`.")};
  return layout;
}

// Titles ----------------------------------------------------------------------------------------

// Whether a row has too little in it to be a header.
bool is_title(const Shape& row, const Survey& survey) {
  if (row.may_be_comment && (row.width != survey.width || survey.width == 1)) return true;
  if (row.extent >= survey.extent) return false;
  return row.may_be_comment || row.is_before_blank || 2 * row.filled <= survey.extent ||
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

// Goes on from "Line 3 of `file` ".
std::string may_be_title(const Survey& survey, std::size_t title, std::size_t next) {
  const Shape& row = survey.rows[title];
  std::string text = "may be a title, or the start of the table.\nGive " +
                     skipping_to(survey.rows[next]) + " to start at line " +
                     std::to_string(survey.rows[next].line) + ", or " + skipping_to(row) +
                     " to start here.";
  if (row.may_be_comment) return text + " If it is a comment, give `comment = \"#\"`.";
  if (row.width > 1 || survey.width == 1) return text;
  return text + " " + one_column_remedy(survey.dialect.separator) +
         " If it has another separator, such as a space, give that as `sep`.";
}

// Titles can be as wide as the table. So look for a row below `top` that makes a better header.
void check_for_later_header(const Survey& survey, std::size_t top, const Options& options) {
  const std::vector<Shape>& rows = survey.rows;
  // The first column often has no name, when it holds the rows' names.
  bool lacks_names = rows[top].filled + (rows[top].fields[0].size == 0 ? 1 : 0) < survey.extent;
  const auto is_missing = [&](const Field& field) { return options.is_missing(field.text()); };
  for (std::size_t i = top + 1; i + 1 < rows.size() && i <= top + kMostWideTitles; ++i) {
    if (rows[i].filled < survey.extent) continue;
    const bool is_set_apart = rows[i - 1].is_before_blank && !rows[i].is_before_blank;
    if (!std::exchange(lacks_names, false) && !is_set_apart) continue;
    if (find_datum(survey, i) || repeats(survey, i, top) ||
        std::any_of(rows[i].fields.begin(), rows[i].fields.end(), is_missing))
      continue;
    // A blank row among records of text is no sign, except right below the top of a lone column.
    if (!is_set_apart || rows[top].filled < survey.extent || find_datum(survey, i + 1) ||
        (survey.extent == 1 && i == top + 1)) {
      throw fault(rows[top].line, may_be_title(survey, top, i));
    }
  }
}

// Whether a row that is narrower than the table could be a record of another: it has a value among
// several fields, or it splits at another separator.
bool is_like_record(const Survey& survey, std::size_t i) {
  const Shape& row = survey.rows[i];
  if (row.may_be_comment) return false;
  if (row.filled > 1) return !is_prose(row, survey.dialect) && find_datum(survey, i);
  const std::string_view text = row.fields[0].text();
  const std::size_t mark = text.find_first_of(",;\t|");
  return !survey.dialect.is_quoted(row.fields[0]) && mark != std::string_view::npos &&
         text.substr(mark + 1, 1) != " ";
}

// Whether the row at `top` must be the header. If a row above it could be one instead, then it
// could be a record.
bool is_sure_header(const Survey& survey, std::size_t top, const Options& options) {
  const std::vector<Shape>& rows = survey.rows;
  // One such row may be a title with a date.
  for (std::size_t i = 0, count = 0; i < top; ++i) {
    if (is_like_record(survey, i) && ++count > 1) return false;
  }
  const bool is_set_apart = rows[top - 1].is_before_blank && !rows[top].is_before_blank;
  // "Baker, Smith" may be one value, in a column that starts higher up.
  if (is_prose(rows[top], survey.dialect)) return is_set_apart && stands_out(survey, top, options);
  if (stands_out(survey, top, options)) return true;

  // Above a table of words, the titles must be plain.
  const auto may_be_row = [&](const Shape& row) {
    return row.width == survey.width ||
           (row.width > 1 && !row.may_be_comment && !is_prose(row, survey.dialect));
  };
  if (std::any_of(rows.data(), &rows[top], may_be_row)) return false;
  const std::size_t first = survey.first_plain();
  if (is_set_apart || first >= top) return true;
  const Field& title = rows[first].fields[0];
  return first + 1 == top && rows[first].width == 1 && !survey.dialect.is_quoted(title) &&
         title.text().find(' ') != std::string_view::npos;
}

std::optional<Doubt> doubt_titles(const Survey& survey, std::size_t top, const Options& options) {
  if (top == 0 || is_sure_header(survey, top, options)) return std::nullopt;
  const std::size_t first = survey.first_plain() < top ? survey.first_plain() : 0;
  return Doubt{"skip", about_line(survey.rows[top].line,
                                  "was taken for the header, but may be a record. Line " +
                                      std::to_string(survey.rows[first].line) + " " +
                                      may_be_title(survey, first, top))};
}

// A header that was taken for a record ----------------------------------------------------------

Doubt taken_for_record(const Survey& survey, std::size_t top, std::size_t i,
                       const std::string& sign) {
  const Shape& row = survey.rows[i];
  std::string text = sign + ", but was taken for a record.\n";
  if (survey.rows[top].may_be_comment) text += "If # starts comments, give `comment = \"#\"`.\n";
  text += "If the line is the header, give " + skipping_to(row) + " and `header = TRUE`.\n";
  text += "If it adds to the header, give " + skipping(row.line) + " and the names as `header`.\n";
  text += "If it is a record, give " + skipping_to(survey.rows[top]) + ".";
  return {survey.rows[top].may_be_comment ? "comment" : "skip", about_line(row.line, text)};
}

// R quotes a name, and writes values such as NA and TRUE bare.
std::optional<Doubt> doubt_header(const Survey& survey, std::size_t top, const Options& options) {
  if (options.has_header) return std::nullopt;
  for (const Field& field : survey.rows[top].fields) {
    if (field.size == 0 || survey.dialect.is_quoted(field)) continue;
    const bool is_word = count_digits(field.data) == 0;
    if (!options.is_missing(field.text()) && !(is_word && (traits_of(field) & kText) == 0))
      continue;
    return Doubt{"header", about_line(survey.rows[top].line,
                                      "was taken for the header, but has the value " +
                                          std::string(field.text()) +
                                          ".\nGive `header = TRUE` if it names the columns, or "
                                          "`header = FALSE` if it is a record.")};
  }
  return std::nullopt;
}

// A row of units, or the true header below titles or comments that are as wide as the table.
std::optional<Doubt> doubt_first_records(const Survey& survey, std::size_t top, bool has_header,
                                         const Options& options) {
  const std::vector<Shape>& rows = survey.rows;
  std::size_t next = top + 1;
  while (next < rows.size() && rows[next].may_be_comment) ++next;
  if (has_header && next < rows.size() && !find_datum(survey, next)) {
    if (rows[top].may_be_comment)
      return taken_for_record(survey, top, next, "is below a line that starts with #");
    const auto has_prose = [&](const Shape& row) { return is_prose(row, survey.dialect); };
    if (has_prose(rows[top]) && std::none_of(&rows[next], rows.data() + rows.size(), has_prose))
      return taken_for_record(survey, top, next, "is below a line that is spaced like a title");
  }
  const auto heading = find_heading(survey, top + (has_header ? 1 : 0), options);
  if (!heading) return std::nullopt;
  return taken_for_record(survey, top, heading->row,
                          "has \"" + heading->word + "\" above a column of numbers");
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

Layout find_layout(const Head& head) {
  const Options& options = head.options;
  Survey survey = head.best_survey();
  if (auto column = as_decimal_column(head, survey)) survey = std::move(*column);
  const std::vector<Shape>& rows = survey.rows;
  const bool has_header = options.has_header.value_or(true);
  if (rows.empty()) return {survey.dialect, has_header, 0, head.first_line};
  if (has_header) {
    if (auto layout = with_row_names(survey, options)) return std::move(*layout);
  }

  const std::size_t top = options.skip ? 0 : find_top(survey);
  if (!options.skip && has_header) check_for_later_header(survey, top, options);
  const auto datum = find_datum(survey, top);
  if (top > 0 && (datum || !has_header)) throw fault(rows[0].line, may_be_title(survey, 0, top));
  if (datum && !options.has_header) {
    throw fault(rows[0].line, "may be a header or a record: it has the value \"" + *datum +
                                  "\".\nGive `header = TRUE` if it names the columns, `header = "
                                  "FALSE` if it is a record, or `skip` if it is a title.");
  }
  std::optional<Doubt> doubt = doubt_one_column(head, survey);
  if (!doubt && !options.skip) doubt = doubt_first_records(survey, top, has_header, options);
  if (!doubt) doubt = doubt_titles(survey, top, options);
  if (!doubt) doubt = doubt_header(survey, top, options);
  return {survey.dialect, has_header, rows[top].start, rows[top].line, false, std::move(doubt)};
}

}  // namespace fairdraw::csv
