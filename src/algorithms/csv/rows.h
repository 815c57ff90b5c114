// Fields, rows and batches of records. All are views of text that is held elsewhere.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace fairdraw::csv {

// What lies between a field's quotes, or else between its separators and any spaces.
struct Field {
  const char* data = "";
  std::uint32_t size = 0;
  bool is_escaped = false;  // it has a doubled quote, an escape or a CR, so it is not yet its value

  std::string_view text() const { return {data, size}; }
};

// About `bytes` of the text, up to the end of a UTF-8 character.
inline std::string_view start_of(std::string_view text, std::size_t bytes) {
  std::size_t size = std::min(text.size(), bytes);
  while (size < text.size() && (static_cast<std::uint8_t>(text[size]) & 0xc0) == 0x80) ++size;
  return text.substr(0, size);
}

struct Row {
  const Field* fields = nullptr;
  std::size_t width = 0;

  const Field* begin() const { return fields; }
  const Field* end() const { return fields + width; }
  const Field& operator[](std::size_t i) const { return fields[i]; }

  std::size_t filled() const {
    return static_cast<std::size_t>(
        std::count_if(begin(), end(), [](const Field& field) { return field.size > 0; }));
  }

  // The width without the empty fields at the end. It is 0 for a blank row.
  std::size_t extent() const {
    std::size_t extent = width;
    while (extent > 0 && fields[extent - 1].size == 0) --extent;
    return extent;
  }
};

// Records of one width. They are passed on many at a time, so that each job is a tight loop.
struct Records {
  const Field* fields = nullptr;
  const std::uint64_t* lines = nullptr;  // where each starts
  std::size_t width = 0;
  std::size_t count = 0;

  Row operator[](std::size_t i) const { return {fields + i * width, width}; }
};

}  // namespace fairdraw::csv
