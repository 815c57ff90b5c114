#include "algorithms/csv/dialect.h"

#include <cstddef>

namespace fairdraw::csv {
namespace {

bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

bool follows_escape(std::string_view text, std::size_t at) {
  std::size_t count = 0;
  while (count < at && text[at - count - 1] == '\\') ++count;
  return count % 2 == 1;
}

// Of the spaces between two fields, only the first separates them.
bool is_padding(std::string_view text, std::size_t at) {
  if (text[at] != ' ') return false;
  if (at == 0 || text[at - 1] == ' ' || is_line_end(text[at - 1])) return true;
  const std::size_t next = text.find_first_not_of(' ', at);
  return next == std::string_view::npos || is_line_end(text[next]);
}

// write.table() escapes quotes but not backslashes. One that escapes nothing shows such a writer.
bool doubles_backslashes(std::string_view text, std::string_view escapable) {
  for (auto at = text.find('\\'); at != std::string_view::npos; at = text.find('\\', at + 2)) {
    if (text.find_first_of(escapable, at + 1) != at + 1) return false;
  }
  return true;
}

}  // namespace

void drop_idle_marks(std::string_view text, Dialect dialect, std::uint32_t* marks) {
  std::uint32_t* kept = marks;
  for (; *marks < text.size(); ++marks) {
    const std::uint32_t at = *marks;
    const bool is_idle = (dialect.has_escapes && follows_escape(text, at)) ||
                         (dialect.is_aligned && is_padding(text, at));
    if (!is_idle || is_line_end(text[at])) *kept++ = at;
  }
  *kept = *marks;
}

char* unescape(const Field& field, Dialect dialect, char* out) {
  const std::string_view text = field.text();
  const bool is_quoted = dialect.is_quoted(field);
  std::string escapable;
  if (dialect.has_escapes) {
    escapable = {dialect.quote, is_quoted ? dialect.quote : dialect.separator, '\\'};
    if (!doubles_backslashes(text, escapable)) escapable.pop_back();
  }
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char byte = text[i];
    const char next = i + 1 < text.size() ? text[i + 1] : ' ';
    const bool is_escape =
        byte == '\\' && i + 1 < text.size() && escapable.find(next) != std::string::npos;
    if (is_escape || (is_quoted && byte == dialect.quote && next == byte) ||
        (byte == '\r' && next == '\n')) {
      ++i;
    }
    *out++ = text[i] == '\r' ? '\n' : text[i];
  }
  return out;
}

void append_value(const Field& field, Dialect dialect, std::string& out) {
  const std::size_t before = out.size();
  out.resize(before + field.size);
  out.resize(static_cast<std::size_t>(copy_value(field, dialect, &out[before]) - out.data()));
}

}  // namespace fairdraw::csv
