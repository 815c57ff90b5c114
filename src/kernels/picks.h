// Integers below many small bounds, by Lemire's multiplication of 16-bit words.
#pragma once

#include <cstddef>
#include <cstdint>

namespace fairdraw {

// A kernel may read this many bytes past the stream's end, and touch this many entries past
// `count`.
inline constexpr std::size_t kPickSlack = 64;

struct ShortBounds {
  const std::uint32_t* bounds;   // each from 1 to 2^15
  const std::uint32_t* cutoffs;  // 2^16 % bound: a product whose low half is less is rejected
  std::size_t count;
};

// Draws below each bound in turn, and moves `at`. It may stop early, with fewer than kPickSlack
// bytes left, and returns how many it drew.
using DrawPicks = std::size_t(const std::uint8_t*& at, const std::uint8_t* end, ShortBounds bounds,
                              std::uint32_t* out);
DrawPicks* pick_kernel();

inline std::size_t draw_picks_portable(const std::uint8_t*& at, const std::uint8_t* end,
                                       ShortBounds bounds, std::uint32_t* out) {
  const std::uint8_t* next = at;
  std::size_t done = 0;
  for (; done < bounds.count && end - next >= 2; next += 2) {
    const std::uint32_t product = (next[0] | std::uint32_t{next[1]} << 8) * bounds.bounds[done];
    out[done] = product >> 16;
    if (__builtin_expect((product & 0xffff) < bounds.cutoffs[done], 0)) continue;
    ++done;
  }
  at = next;
  return done;
}

}  // namespace fairdraw
