#include "algorithms/csv/reader.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace fairdraw::csv {
namespace {

// The layout is judged from this many lines that are not empty, or from fewer if they are long.
constexpr std::size_t kHeadLines = 100;
constexpr std::size_t kFewestHeadLines = 10;
constexpr std::size_t kHeadBytes = std::size_t{1} << 18;

// Few enough to stay in the fastest cache.
constexpr std::size_t kBatchFields = 1024;
constexpr std::size_t kFewestInBatch = 4;
// After a row that is not bare, such as one with quotes, more are likely.
constexpr std::uint64_t kLinesBetweenTries = 8;

constexpr const char* kEscapeRemedy =
    R"(If a backslash escapes quotes or separators, give `escape = "\\"`. )";

struct Line {
  std::string_view text;
  std::size_t next = 0;  // where the following one starts
};

// The line that starts at `start`, if its end is certain.
std::optional<Line> line_at(std::string_view text, std::size_t start, bool is_whole) {
  if (start == text.size()) return std::nullopt;
  std::size_t end = start;
  while (end < text.size() && text[end] != '\n' && text[end] != '\r') ++end;
  const std::string_view ending = text.substr(end, 2);
  if (!is_whole && (ending.empty() || ending == "\r")) return std::nullopt;
  const std::size_t next = std::min(end + (ending == "\r\n" ? 2 : 1), text.size());
  return Line{text.substr(start, end - start), next};
}

bool each_line_has(std::string_view text, char separator, std::size_t count) {
  std::size_t start = 0;
  while (const auto line = line_at(text, start, true)) {
    const auto found = std::count(line->text.begin(), line->text.end(), separator);
    if (static_cast<std::size_t>(found) != count) return false;
    start = line->next;
  }
  return true;
}

std::string counted(std::uint64_t count, const char* noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

Error too_long(std::uint64_t line) {
  return {"limit", "The row at line " + std::to_string(line) +
                       " of `file` is longer than 16 MiB.\nCheck that the file is a table."};
}

}  // namespace

Reader::Reader(Options options, RecordSink& sink)
    : options_(std::move(options)), sink_(sink), buffer_(kPadding, '\n') {}

void Reader::feed(std::string_view piece) {
  const std::size_t valid = utf8_.count_valid(piece);
  buffer_.insert(text().size(), piece.data(), valid);
  if (valid < piece.size()) throw not_text(line_number(), piece[valid]);
  if (text().size() >= awaited_) advance(false);
}

void Reader::finish() {
  if (utf8_.is_inside_character()) throw not_text(line_number());
  advance(true);
  if (!columns_) start_table(options_.names);
  list_doubts();
}

std::uint64_t Reader::line_number() const {
  const std::string_view held = text();
  std::uint64_t line = line_;
  for (std::size_t i = 0; i < held.size(); ++i) {
    line += held[i] == '\r' || (held[i] == '\n' && (i == 0 || held[i - 1] != '\r')) ? 1 : 0;
  }
  return line;
}

void Reader::advance(bool is_whole) {
  if (stage_ == Stage::kSkipping) skip_lines(is_whole);
  if (stage_ == Stage::kSurveying) survey(is_whole);
  if (stage_ == Stage::kReading) read_rows(is_whole);
  if (stage_ == Stage::kPastTable) count_lines_after(is_whole);
  if (text().size() > kLongestRecord) throw too_long(line_);
  // Doubling keeps the time for a long record in proportion to its length.
  awaited_ = std::min(2 * text().size(), kLongestRecord + 1);
}

// Passes the lines that the user named, and any "sep=" line or empty lines that follow.
void Reader::skip_lines(bool is_whole) {
  std::size_t start = 0;
  while (const auto line = line_at(text(), start, is_whole)) {
    const std::optional<char> declared = declared_separator(line->text);
    if (!options_.separator) options_.separator = declared;
    if (line_ > options_.skip.value_or(0) && !declared && !line->text.empty()) {
      stage_ = Stage::kSurveying;
      break;
    }
    start = line->next;
    ++line_;
  }
  buffer_.erase(0, start);
}

void Reader::survey(bool is_whole) {
  std::size_t end = 0;
  for (std::size_t lines = 0; lines < (end < kHeadBytes ? kHeadLines : kFewestHeadLines);) {
    const auto line = line_at(text(), end, is_whole);
    if (!line && !is_whole && text().size() <= kLongestRecord) return;
    if (!line || line->next > kLongestRecord) break;
    end = line->next;
    const bool is_comment = options_.comment && options_.has_comment_mark(line->text);
    lines += line->text.empty() || is_comment ? 0 : 1;
  }
  const std::string head = buffer_.substr(0, end).append(kPadding, '\n');
  findings_.layout = find_layout({{head.data(), end}, line_, options_});
  buffer_.erase(0, findings_.layout.start);
  line_ = findings_.layout.line;
  stage_ = Stage::kReading;
}

// Adds to the batch as many rows as need no closer look, and says how many.
[[gnu::noinline]] std::size_t Reader::take_bare_rows(Splitter& splitter, std::uint64_t line) {
  Splitter local = splitter;  // a copy stays in registers
  const std::size_t count =
      local.take_bare_rows(&batch_fields_[batch_size_ * width_], width_, batch_room_ - batch_size_,
                           [telltale = telltale_](Row row) { return telltale.clears(row); });
  splitter = local;
  std::uint64_t* const lines = &batch_lines_[batch_size_];
  std::iota(lines, lines + count, line);
  batch_size_ += count;
  if (batch_size_ == batch_room_) pass_on_batch();
  return count;
}

void Reader::read_rows(bool is_whole) {
  Splitter splitter(text(), findings_.layout.dialect, is_whole, finder_);
  std::uint64_t line = line_;
  std::size_t start = 0;
  // The bare rows are not measured, so the text must be too short to hold one that is too long.
  const bool may_be_bare = text().size() <= kLongestRecord && !findings_.layout.dialect.has_escapes;
  std::uint64_t next_try = may_be_bare ? line : UINT64_MAX;
  for (; batch_room_ > 0; start = splitter.position()) {
    const bool is_regular = width_ == column_count_ && width_ > 0;
    if (is_regular && line >= next_try) {
      const std::size_t count = take_bare_rows(splitter, line);
      line += count;
      if (count > 0) continue;
      next_try = line + kLinesBetweenTries;
    }
    const bool is_marked = options_.has_comment_mark(text().substr(start));
    const bool is_comment = is_marked && options_.comment;
    const Split split = splitter.next(batch_fields_, batch_size_ * column_count_, !is_comment);
    if (split.outcome != Outcome::kRow) {
      const bool may_close = !is_whole && text().size() - start <= kLongestRecord;
      if (split.outcome == Outcome::kEnd || (split.outcome == Outcome::kOpenQuote && may_close))
        break;
      refuse(split.outcome, line + split.breaks_before_quote, line + split.breaks);
    }
    if (splitter.position() - start > kLongestRecord) throw too_long(line);
    if (is_comment) {
      findings_.comments.add(line);
    } else if ((is_regular && split.row.width == width_ && telltale_.clears(split.row)) ||
               admit(split.row, line)) {
      if (split.breaks > 0) findings_.multiline_records.add(line);
      if (split.breaks > 1 && width_ > 2 &&
          each_line_has(text().substr(start, splitter.position() - start),
                        findings_.layout.dialect.separator, width_ - 1))
        findings_.joined_records.add(line);
      if (is_marked) findings_.marked_records.add(line);
      batch_lines_[batch_size_] = line;
      if (++batch_size_ == batch_room_) pass_on_batch();
    }
    line += 1 + split.breaks;
  }
  if (batch_size_ > 0) pass_on_batch();
  findings_.edges.keep();
  if (batch_room_ == 0) stage_ = Stage::kPastTable;
  buffer_.erase(0, start);
  line_ = line;
}

// What follows the table need not be a table, so it is only counted.
void Reader::count_lines_after(bool is_whole) {
  const Dialect dialect = findings_.layout.dialect;
  const std::string nothing = {dialect.separator, dialect.quote, ' ', '\t', '\x1a'};
  std::size_t start = 0;
  while (const auto line = line_at(text(), start, is_whole)) {
    const bool has_nothing = line->text.find_first_not_of(nothing) == std::string_view::npos;
    (has_nothing ? findings_.blank_rows : findings_.rows_after).add(line_++);
    start = line->next;
  }
  buffer_.erase(0, start);
}

void Reader::pass_on_batch() {
  const Records records = {batch_fields_.data(), batch_lines_.data(), column_count_,
                           std::exchange(batch_size_, 0)};
  columns_->observe(records);
  sink_.take(records);

  if (findings_.records.count == 0) findings_.records.first_line = records.lines[0];
  findings_.records.count += records.count;
  findings_.edges.observe(records);
  batch_room_ = static_cast<std::size_t>(
      std::min<std::uint64_t>(batch_room_, options_.most_records - findings_.records.count));
}

// Whether a row is a record. If so, it now has a field for each column.
bool Reader::admit(Row row, std::uint64_t line) {
  if (std::all_of(row.begin(), row.end(), is_blank)) {
    findings_.blank_rows.add(line);
    return false;
  }
  if (!columns_) {
    std::vector<std::string> names(row.width);
    const bool is_header = findings_.layout.has_header;
    for (std::size_t i = 0; is_header && i < row.width; ++i)
      append_value(row[i], findings_.layout.dialect, names[i]);
    if (is_header) header_ = names;
    if (findings_.layout.has_row_names) names.emplace(names.begin());
    start_table(options_.names.empty() ? std::move(names) : options_.names);
    if (is_header || batch_room_ == 0) return false;
  }
  if (repeats_header(row)) {
    findings_.repeated_headers.add(line);
    return false;
  }
  if (row.filled() == 1 && column_count_ > 2) findings_.lone_records.add(line);
  if (row[0].size == 0) findings_.unlabelled_records.add(line);
  fit_width(row, line);
  return true;
}

void Reader::start_table(std::vector<std::string> names) {
  for (std::size_t i = header_.size(); i-- > 1;) {
    if (!header_[i].empty()) telltale_ = {i, header_[i].size(), header_[i][0]};
  }
  if (!options_.comment_mark().empty()) telltale_.comment = options_.comment_mark()[0];
  findings_.names = std::move(names);
  column_count_ = findings_.names.size();
  columns_.emplace(column_count_, options_.missing);
  batch_lines_.resize(std::max(kBatchFields / (column_count_ + 1), kFewestInBatch));
  batch_room_ =
      static_cast<std::size_t>(std::min<std::uint64_t>(batch_lines_.size(), options_.most_records));
  sink_.start(findings_.names, findings_.layout.dialect);
}

// Joining files leaves a header in the middle, perhaps behind a byte-order mark. With one column,
// that cannot be told from a value.
bool Reader::repeats_header(Row row) const {
  const std::vector<std::string>& names = header_;
  if (telltale_.column == 0 || row.width <= telltale_.column ||
      row[telltale_.column].data[0] != telltale_.first)
    return false;
  for (std::size_t i = 0; i < std::max(row.width, names.size()); ++i) {
    std::string value;
    if (i < row.width) append_value(row[i], findings_.layout.dialect, value);
    if (i == 0 && value.rfind("\xef\xbb\xbf", 0) == 0) {
      value.erase(0, 3);
      if (value == options_.quote + names[0] + options_.quote) continue;
    }
    if (value != (i < names.size() ? names[i] : "")) return false;
  }
  return true;
}

// Either the header or the records may end in separators that the other lacks. But the records
// must agree, since a separator inside a value would otherwise shift fields unseen.
void Reader::fit_width(Row row, std::uint64_t line) {
  const std::vector<std::string>& names = findings_.names;
  if (width_ == 0) {
    const auto unnamed = [](const std::string& name) { return name.empty(); };
    const bool has_all = row.width >= names.size() ||
                         std::all_of(&names[row.width], names.data() + names.size(), unnamed);
    width_ = has_all && row.extent() <= names.size() ? row.width : names.size();
  }
  const bool overflows = row.extent() > names.size();
  if (overflows || (row.width != width_ && !options_.fills)) {
    throw fault(line, "has " + counted(row.width, "field") +
                          ", but the table that starts at line " +
                          std::to_string(findings_.layout.line) + " has " +
                          counted(overflows ? names.size() : width_, "column") + ".\n" +
                          remedies_for_width(row, overflows));
  }
  if (row.width < std::min(width_, names.size())) findings_.filled_records.add(line);
  // Last, since it may move the row's fields.
  batch_fields_.resize(std::max(batch_fields_.size(), batch_room_ * column_count_));
  const std::size_t first = batch_size_ * column_count_;
  for (std::size_t i = row.width; i < column_count_; ++i) batch_fields_[first + i] = {};
}

std::string Reader::remedies_for_width(Row row, bool overflows) const {
  const std::uint64_t records = findings_.records.count + batch_size_;
  const auto has_backslash = [](const Field& field) {
    return field.text().find('\\') != std::string_view::npos;
  };
  std::string remedies;
  if (!options_.comment &&
      (options_.has_comment_mark(row[0].text()) || options_.has_comment_mark(findings_.names[0])))
    remedies += "If lines that start with # are comments, give `comment = \"#\"`. ";
  if (!options_.has_escapes && std::any_of(row.begin(), row.end(), has_backslash))
    remedies += kEscapeRemedy;
  if (column_count_ == 1) remedies += one_column_remedy(findings_.layout.dialect.separator) + " ";
  if (records == 0 && !header_.empty() && row.width == header_.size() + 1 && !options_.skip) {
    remedies += "If each row starts with its own name, give `skip = " +
                std::to_string(findings_.layout.line - 1) + "`. ";
  }
  if (records == 0) {
    remedies +=
        "If line " + std::to_string(findings_.layout.line) +
        " is a title, give `skip`; if it lacks a name, give `skip` and the names as `header`. ";
  } else {
    remedies +=
        "If the table ends before this line, give `nrows = " + std::to_string(records) + "`. ";
  }
  return remedies + (overflows
                         ? "Otherwise check `sep`, and put quotes round any value that has one."
                         : "If rows may leave out empty fields at their end, give `fill = TRUE`. "
                           "Otherwise check `sep` and `comment`, and that the file is whole.");
}

void Reader::list_doubts() {
  const Occurrences& marked = findings_.marked_records;
  if (findings_.layout.doubt) {
    findings_.doubts.push_back(*findings_.layout.doubt);
  } else if (marked.count > 0 && marked.count < findings_.records.count) {
    findings_.doubts.push_back(
        {"comment",
         about_line(marked.first_line,
                    "starts with #, but was taken for a record.\nIf such lines are comments, give "
                    "`comment = \"#\"`. If they are records, give `comment = \"\"`.")});
  }
  if (findings_.joined_records.count > 0) {
    findings_.doubts.push_back(
        {"quote",
         about_line(findings_.joined_records.first_line,
                    "opens a quote that joins several lines into one record, though each could be "
                    "a record.\nIf quotes are plain text, give `quote = \"\"`.")});
  }
  // With one column, a missing value that is written as nothing leaves a blank line.
  Occurrences blank = findings_.blank_rows;
  const std::uint64_t first = options_.skip.value_or(0) + 1;
  if (!findings_.layout.has_header && findings_.layout.line > first) blank = {1, first};
  if (column_count_ == 1 && blank.count > 0 && findings_.records.count > 0 &&
      blank.first_line < findings_.edges.lines().back()) {
    findings_.doubts.push_back(
        {"file",
         about_line(blank.first_line,
                    "is blank and was skipped, but may be a record whose one value is missing.\nIf "
                    "it is, write the file with NA for missing values, or with a second column.")});
  }
}

void Reader::refuse(Outcome outcome, std::uint64_t opened, std::uint64_t closed) const {
  if (outcome == Outcome::kTooWide) {
    throw Error("limit", "The row at line " + std::to_string(opened) +
                             " of `file` has over 2^20 fields.\nCheck that the file is a table.");
  }
  std::string problem = "opens a quote that is never closed, or not within 16 MiB.";
  if (outcome == Outcome::kTextAfterQuote) {
    problem = opened == closed ? "has text after a closing quote."
                               : "opens a quote that is not closed: the next, on line " +
                                     std::to_string(closed) + ", does not end a field.";
  }
  const char* const escapes = findings_.layout.dialect.has_escapes
                                  ? "If backslashes are plain text, give `escape = \"\"`. "
                                  : kEscapeRemedy;
  throw fault(opened, problem + "\n" + escapes + "If spaces separate the fields, give " +
                          giving_sep(' ') +
                          ". If quotes are plain text, give `quote = \"\"`. Otherwise close the "
                          "quote, and double any that is inside a quoted value.");
}

}  // namespace fairdraw::csv
