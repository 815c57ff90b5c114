// Integers below many bounds, by Lemire's multiplication of words of 2 or 4 bytes.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/bits.h"

namespace fairdraw {

// A kernel may read this many bytes past the stream's end, and touch this many entries past
// `count`.
inline constexpr std::size_t kPickSlack = 64;

// A word has `range` values.
struct PickBounds {
  const std::uint32_t* bounds;   // each from 1 to range / 2
  const std::uint32_t* cutoffs;  // range % bound: a product whose low half is less is rejected
  std::size_t count;
};

// Draws below each bound in turn, and moves `at`. It may stop early, with fewer than kPickSlack
// bytes left, and returns how many it drew.
using DrawPicks = std::size_t(const std::uint8_t*& at, const std::uint8_t* end, PickBounds bounds,
                              std::uint32_t* out);
DrawPicks* pick_kernel(std::size_t word_bytes);

template <std::ptrdiff_t kBytes>
std::size_t draw_picks_portable(const std::uint8_t*& at, const std::uint8_t* end, PickBounds bounds,
                                std::uint32_t* out) {
  constexpr std::uint64_t kRange = std::uint64_t{1} << (8 * kBytes);
  const std::uint8_t* next = at;
  std::size_t done = 0;
  for (; done < bounds.count && end - next >= kBytes; next += kBytes) {
    const std::uint64_t product = load_le64(next) % kRange * bounds.bounds[done];
    out[done] = static_cast<std::uint32_t>(product / kRange);
    if (__builtin_expect(product % kRange < bounds.cutoffs[done], 0)) continue;
    ++done;
  }
  at = next;
  return done;
}

}  // namespace fairdraw
