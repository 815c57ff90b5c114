// The positions of the line ends in a text, and of two other bytes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

namespace fairdraw {

class MarkFinder {
 public:
  // The positions in order, and then the text's size, which must be below 2^32. They last until
  // the next call.
  std::uint32_t* find(std::string_view text, char first = '\n', char second = '\n');

 private:
  std::unique_ptr<std::uint32_t[]> positions_;  // not a vector, which would touch all its memory
  std::size_t capacity_ = 0;
};

}  // namespace fairdraw
