// What kind of value a field spells. No number is recognised that would lose digits which may
// matter in an identifier: a leading zero or plus sign, or a sixteenth digit before the point.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "algorithms/csv/rows.h"
#include "kernels/bits.h"

namespace fairdraw::csv {

// A set of these bits. An empty field has none.
using Traits = std::uint32_t;

constexpr Traits kInteger = 1;        // of up to nine digits, so that R's integers hold it
constexpr Traits kReal = 2;           // any other number that has no decimal mark
constexpr Traits kPoint = 4;          // 1.5
constexpr Traits kComma = 8;          // 1,5
constexpr Traits kPointOrGroup = 16;  // 1.500, which may be fifteen hundred
constexpr Traits kCommaOrGroup = 32;  // 1,500
constexpr Traits kLogical = 64;       // TRUE or FALSE
constexpr Traits kText = 128;         // anything else
constexpr Traits kMissing = 256;      // one of the user's spellings of a missing value
constexpr Traits kNumber = kInteger | kReal | kPoint | kComma | kPointOrGroup | kCommaOrGroup;

// Sets the top bit of the first of eight bytes that is no digit, and of none before it.
[[gnu::always_inline]] inline std::uint64_t find_nondigits(const char* text) {
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  const std::uint64_t values =
      load_le64(reinterpret_cast<const std::uint8_t*>(text)) ^ ('0' * kEachByte);
  return ((values + 0x76 * kEachByte) | values) & (0x80 * kEachByte);
}

// It reads up to 8 bytes past the last digit.
[[gnu::always_inline]] inline std::size_t count_digits(const char* text) {
  for (std::size_t count = 0;; count += 8) {
    const std::uint64_t others = find_nondigits(text + count);
    if (others != 0) return count + count_trailing_zeros(others) / 8;
  }
}

// The commonest number, which has the traits kInteger, by the shortest test.
[[gnu::always_inline]] inline bool is_small_count(const Field& field) {
  const std::uint32_t size = field.size;
  if (size - 1 >= 8) return false;
  const std::uint64_t faults = find_nondigits(field.data) << (64 - 8 * size);
  // Only 0 itself may start with 0. This takes no branch, since a column may have many zeros.
  return (faults | (field.data[0] == '0' ? size - 1 : 0)) == 0;
}

// Quotes do not make spaces a value, and text from web pages has no-break spaces.
bool is_blank(const Field& field);

Traits traits_of_word(std::string_view text);
bool is_exponent(std::string_view text, bool needs_sign);

// `field` must come from a Splitter, so that what follows it is readable and is no digit.
[[gnu::always_inline]] inline Traits traits_of(const Field& field) {
  if (field.size == 0) return 0;
  const char* const end = field.data + field.size;
  const char* const first = field.data + (field.data[0] == '-' ? 1 : 0);
  if (first == end) return kText;
  const std::size_t whole = count_digits(first);
  if (whole > 15 || (first[0] == '0' && whole > 1)) return kText;
  const char* at = first + whole;
  if (at == end) return whole <= 9 ? kInteger : kReal;

  Traits traits = kReal;
  if (*at == '.' || *at == ',') {
    const std::size_t fraction = count_digits(at + 1);
    if (fraction == 0 || at + 1 == end) return kText;
    traits = *at == '.' ? kPoint : kComma;
    const bool may_group = fraction == 3 && whole - 1 < 3 && first[0] != '0';
    at += 1 + fraction;
    if (at == end) return may_group ? traits << 2 : traits;
  } else if (whole == 0) {
    return traits_of_word(field.text());
  }
  // Codes such as 12E3 are commoner than numbers that are written so.
  return is_exponent({at, static_cast<std::size_t>(end - at)}, traits == kReal) ? traits : kText;
}

}  // namespace fairdraw::csv
