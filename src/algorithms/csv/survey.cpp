#include "algorithms/csv/survey.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "algorithms/csv/splitter.h"

namespace fairdraw::csv {
namespace {

constexpr std::size_t kMostFieldsKept = 1000;

std::vector<Shape> shapes_of(const Head& head, Dialect dialect) {
  MarkFinder finder;
  std::vector<Field> store;
  Splitter splitter(head.text, dialect, true, finder);
  std::vector<Shape> shapes;
  std::uint64_t line = head.first_line;
  for (std::size_t start = 0; start < head.text.size(); start = splitter.position(), ++line) {
    const bool is_marked = head.options.has_comment_mark(head.text.substr(start));
    const bool is_comment = is_marked && head.options.comment;
    const Split strict = splitter.next(store, 0, !is_comment);
    // A title need not pair its quotes. If the row is part of the table, the reader reports it.
    const bool is_broken = strict.outcome != Outcome::kRow;
    const Split split = is_broken ? splitter.next(store, 0, false) : strict;
    if (split.outcome != Outcome::kRow) break;
    if (is_comment) continue;

    const Row row = split.row;
    if (row.filled() > 0) {
      std::vector<Field> fields(row.begin(), row.begin() + std::min(row.width, kMostFieldsKept));
      shapes.push_back({start, line, row.width, row.extent(), row.filled(), std::move(fields),
                        is_marked, false, is_broken});
    } else if (!shapes.empty()) {
      shapes.back().is_before_blank = true;
    }
    if (strict.outcome == Outcome::kOpenQuote) break;
    line += split.breaks;
  }
  return shapes;
}

Survey survey_in(const Head& head, Dialect dialect) {
  Survey survey = {dialect, shapes_of(head, dialect)};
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
    if (has_begun && !row.is_broken) survey.score += fits ? 2 : row.width > 1 ? 1 : -2;
    if (fits) survey.extent = std::max(survey.extent, row.extent);
  }
  // A separator that is missing from the first row, and from most, is part of some values.
  if (survey.rows[0].width == 1 && survey.score <= 2) return {dialect, std::move(survey.rows)};
  survey.score = std::max<std::int64_t>(survey.score, 1);
  return survey;
}

}  // namespace

std::size_t Survey::first_plain() const {
  std::size_t first = 0;
  while (first < rows.size() && rows[first].may_be_comment) ++first;
  return first;
}

std::size_t Survey::broken_rows() const {
  const auto is_broken = [](const Shape& row) { return row.is_broken; };
  return static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), is_broken));
}

bool Survey::is_even() const {
  const std::size_t first = first_plain();
  for (std::size_t i = first; i < rows.size(); ++i) {
    const Shape& row = rows[i];
    // The head may end within a quoted value.
    if (row.may_be_comment || (row.is_broken && i > first && i + 1 == rows.size())) continue;
    const bool is_header = row.fields[0].text() == rows[first].fields[0].text();  // or its repeat
    if (row.is_broken || (row.width != width && (!is_header || row.width + 1 != width)))
      return false;
  }
  return width > 1;
}

// Escapes and aligned columns are assumed only where they mend what is wrong without them.
Survey Head::survey_at(char separator) const {
  Survey survey = survey_in(*this, {separator, options.quote, options.has_escapes.value_or(false)});
  if (!options.has_escapes && survey.broken_rows() > 0) {
    Survey escaped = survey_in(*this, {separator, options.quote, true});
    if (escaped.broken_rows() == 0) survey = std::move(escaped);
  }
  if (separator == ' ' && !survey.is_even() && !options.fills) {
    Survey aligned = survey_in(*this, {separator, options.quote, survey.dialect.has_escapes, true});
    if (aligned.is_even()) survey = std::move(aligned);
  }
  return survey;
}

Survey Head::best_survey() const {
  if (options.separator) return survey_at(*options.separator);
  Survey best = survey_at(',');
  char rival = 0;
  for (const char separator : {';', '\t', '|'}) {
    if (text.find(separator) == std::string_view::npos) continue;
    Survey survey = survey_at(separator);
    if (survey.score > best.score) {
      best = std::move(survey);
      rival = 0;
    } else if (survey.score == best.score && best.score > 0) {
      rival = separator;
    }
  }
  // Any text has spaces, so they count only where quotes show that they stand between fields.
  if (best.broken_rows() > 0 && !best.is_even()) {
    Survey spaced = survey_at(' ');
    if (spaced.is_even() && spaced.broken_rows() < best.broken_rows()) return spaced;
  }
  if (rival != 0) {
    throw fault(best.rows[0].line, "and those after it split as evenly at " +
                                       spelt(best.dialect.separator) + " as at " + spelt(rival) +
                                       ".\nGive " + giving_sep(best.dialect.separator) + " or " +
                                       giving_sep(rival) + ".");
  }
  return best;
}

}  // namespace fairdraw::csv
