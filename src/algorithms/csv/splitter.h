// Splits text into rows and fields, as RFC 4180 describes, with two allowances: spaces around a
// field are no part of it, and a quote is plain text unless a field starts with one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "algorithms/csv/dialect.h"
#include "algorithms/text/marks.h"

namespace fairdraw::csv {

// This many bytes must be readable after any text that is split, and the first must be LF.
constexpr std::size_t kPadding = 8;
constexpr std::size_t kMostFields = std::size_t{1} << 20;

enum class Outcome : std::uint8_t {
  kRow,
  kEnd,  // no whole row is left
  kOpenQuote,
  kTextAfterQuote,
  kTooWide,
};

struct Split {
  Outcome outcome = Outcome::kEnd;
  Row row;
  std::uint32_t breaks = 0;               // the line breaks within quotes, as far as it got
  std::uint32_t breaks_before_quote = 0;  // those before the last quoted field
};

// All of it is inlined, so that a loop over rows keeps its state in registers.
class Splitter {
 public:
  // Unless the text `is_whole`, its last row may go on in text that is still to come.
  Splitter(std::string_view text, Dialect dialect, bool is_whole, MarkFinder& finder)
      : text_(text.data()), dialect_(dialect), is_whole_(is_whole) {
    // A last CR may be the first half of a CRLF.
    if (!is_whole && !text.empty() && text.back() == '\r') text.remove_suffix(1);
    size_ = text.size();
    std::uint32_t* const marks =
        finder.find(text, dialect.separator, dialect.quote == 0 ? '\n' : dialect.quote);
    if (dialect.has_escapes || dialect.is_aligned) drop_idle_marks(text, dialect, marks);
    mark_ = marks;
  }

  // Puts the next row's fields in `store` from `first` on, and grows it if need be. The splitter
  // moves only if the outcome is a row. Without `heeds_quotes`, the row is the next line.
  [[gnu::always_inline]] Split next(std::vector<Field>& store, std::size_t first,
                                    bool heeds_quotes = true) {
    Split split;
    if (position_ == size_) return split;
    // The last mark is the end of the text, where there is a line end, so no loop can pass it.
    const std::uint32_t* mark = mark_;
    Field* field = store.data() + first;
    const Field* limit = store.data() + store.size();
    std::size_t end = 0;
    for (std::size_t start = position_;; start = end + 1) {
      if (is_rare(field == limit)) {
        const std::size_t used = store.size();
        split.outcome = Outcome::kTooWide;
        if (used - first > kMostFields) return split;
        store.resize(2 * used + 8);
        field = store.data() + used;
        limit = store.data() + store.size();
      }
      end = *mark++;
      if (text_[end] == dialect_.quote && heeds_quotes && are_spaces(start, end)) {
        split.outcome = take_quoted(mark, end, *field++, split);
        if (split.outcome != Outcome::kRow) return split;
      } else {
        while (text_[end] == dialect_.quote) end = *mark++;
        take_plain(start, end, *field++);
      }
      if (is_rare(dialect_.has_escapes)) field[-1].is_escaped |= has_backslash(field[-1]);
      if (text_[end] != dialect_.separator) break;
    }

    split.row = {store.data() + first, static_cast<std::size_t>(field - store.data()) - first};
    split.outcome = split.row.width > kMostFields ? Outcome::kTooWide
                    : end == size_ && !is_whole_  ? Outcome::kEnd
                                                  : Outcome::kRow;
    if (split.outcome != Outcome::kRow) return split;
    if (text_[end] == '\r' && end + 1 < size_ && text_[end + 1] == '\n') end = *mark++;
    position_ = std::min(end + 1, size_);
    mark_ = mark;
    return split;
  }

  // A faster next() for the usual run of rows: those that are whole, have `width` fields and no
  // quote, and are accepted. It takes up to `most`, and says how many. `out` must have the room,
  // and the dialect no escapes.
  template <typename Accept>
  [[gnu::always_inline]] std::size_t take_bare_rows(Field* out, std::size_t width, std::size_t most,
                                                    Accept accept) {
    std::size_t count = 0;
    for (; count < most && position_ < size_; ++count, out += width) {
      const std::uint32_t* mark = mark_;
      std::size_t start = position_;
      std::size_t end = *mark++;
      Field* const last = out + width - 1;
      for (Field* field = out; field != last; ++field, start = end + 1, end = *mark++) {
        if (is_rare(text_[end] != dialect_.separator)) return count;
        take_plain(start, end, *field);
      }
      take_plain(start, end, *last);
      if (is_rare(end == size_ || !accept(Row{out, width}))) return count;
      if (text_[end] != '\n') {
        if (text_[end] != '\r') return count;
        if (end + 1 < size_ && text_[end + 1] == '\n') end = *mark++;
      }
      position_ = end + 1;
      mark_ = mark;
    }
    return count;
  }

  // Where the next row starts.
  std::size_t position() const { return position_; }

 private:
  static constexpr bool is_rare(bool condition) {
    return __builtin_expect(static_cast<std::int32_t>(condition), 0) != 0;
  }

  static bool has_backslash(const Field& field) {
    return field.text().find('\\') != std::string_view::npos;
  }

  // Old DOS programs end a file with 0x1a. Almost any byte of a value fails the first comparison.
  static bool is_space(char byte) {
    return is_rare(static_cast<std::uint8_t>(byte) <= ' ') &&
           (byte == ' ' || byte == '\t' || byte == '\x1a');
  }

  [[gnu::always_inline]] bool are_spaces(std::size_t start, std::size_t end) const {
    while (start < end && is_space(text_[start])) ++start;
    return start == end;
  }

  // The members are set one by one, since GCC builds a whole Field in memory and then stalls on it.
  [[gnu::always_inline]] void set(Field& field, std::size_t start, std::size_t end,
                                  bool is_escaped) const {
    field.data = text_ + start;
    field.size = static_cast<std::uint32_t>(end - start);
    field.is_escaped = is_escaped;
  }

  [[gnu::always_inline]] void take_plain(std::size_t start, std::size_t end, Field& field) const {
    while (is_space(text_[start]) && start < end) ++start;
    while (start < end && is_space(text_[end - 1])) --end;
    set(field, start, end, false);
  }

  // Moves `end` from the opening quote to the mark that ends the field.
  [[gnu::always_inline]] Outcome take_quoted(const std::uint32_t*& mark, std::size_t& end,
                                             Field& field, Split& split) const {
    const char quote = dialect_.quote;
    const std::size_t start = end + 1;
    split.breaks_before_quote = split.breaks;
    bool is_escaped = false;
    for (end = *mark++; text_[end] != quote || text_[end + 1] == quote; end = *mark++) {
      if (end == size_) return Outcome::kOpenQuote;
      if (text_[end] == dialect_.separator) continue;
      is_escaped |= text_[end] != '\n';
      if (text_[end] == quote) {
        ++mark;
      } else if (text_[end] == '\n' || text_[end + 1] != '\n') {
        ++split.breaks;
      }
    }
    set(field, start, end, is_escaped);
    const std::size_t after = end + 1;
    end = *mark++;
    return text_[end] != quote && are_spaces(after, end) ? Outcome::kRow : Outcome::kTextAfterQuote;
  }

  const char* text_;
  std::size_t size_ = 0;
  Dialect dialect_;
  bool is_whole_;
  const std::uint32_t* mark_ = nullptr;
  std::size_t position_ = 0;
};

}  // namespace fairdraw::csv
