// The kernel of kernels/picks.h, written once for the `Level` of kernels/loops/integers.h.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "kernels/bits.h"
#include "kernels/loops/unaligned.h"
#include "kernels/picks.h"

namespace fairdraw {

// Stores the high half of each word's product with its bound, and gives the low half, or as much of
// it as lanes_above() can compare.
template <typename Level, std::size_t kBytes, typename Words = typename Level::Words>
FAIRDRAW_TARGET Words multiply_words(const std::uint8_t* bytes, Words bounds, std::uint32_t* out) {
  if constexpr (kBytes == 2) {
    // Not by the Unpacker: on AVX-512, clang 14 compiles its shift wrongly if that is constant.
    const Words words = __builtin_convertvector(load_vector<typename Level::Shorts>(bytes), Words);
    const Words products = words * bounds;
    store_vector(out, products >> 16);
    return products & 0xffff;
  } else {
    using Longs = typename Level::Longs;
    constexpr std::uint64_t kLow = 0xffffffff;
    const auto words = load_vector<Longs>(bytes);
    const Longs even = (words & kLow) * (reinterpret_cast<Longs>(bounds) & kLow);
    const Longs odd = (words >> 32) * (reinterpret_cast<Longs>(bounds) >> 32);
    store_vector(out, even >> 32 | (odd & ~kLow));
    const auto low = reinterpret_cast<Words>((even & kLow) | odd << 32);
    return low > 0x7fffffff ? Words{} + 0x7fffffff : low;
  }
}

template <typename Level, std::size_t kBytes>
FAIRDRAW_TARGET std::size_t draw_picks(const std::uint8_t*& at, const std::uint8_t* end,
                                       PickBounds bounds, std::uint32_t* out) {
  using Words = typename Level::Words;
  constexpr std::size_t kLanes = sizeof(Words) / sizeof(std::uint32_t);
  const std::uint8_t* next = at;
  std::size_t done = 0;
  while (done < bounds.count && end - next >= std::ptrdiff_t{kBytes * kLanes}) {
    const Words low =
        multiply_words<Level, kBytes>(next, load_vector<Words>(bounds.bounds + done), out + done);
    const std::uint32_t rejected =
        Level::lanes_above(load_vector<Words>(bounds.cutoffs + done), low);
    const std::size_t wanted = bounds.count - done;
    if (__builtin_expect(rejected == 0 && wanted >= kLanes, 1)) {
      done += kLanes;
      next += kBytes * kLanes;
      continue;
    }
    // A rejected word is skipped, and those after it are read again for other bounds.
    const std::size_t sound =
        std::min<std::size_t>(count_trailing_zeros(rejected | 1U << kLanes), wanted);
    done += sound;
    next += kBytes * (sound < wanted ? sound + 1 : sound);
  }
  at = next;
  return done;
}

}  // namespace fairdraw
