// The kernel of kernels/picks.h, written once for the `Level` of kernels/loops/integers.h.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "kernels/bits.h"
#include "kernels/loops/unaligned.h"
#include "kernels/picks.h"

namespace fairdraw {

template <typename Level>
FAIRDRAW_TARGET std::size_t draw_picks(const std::uint8_t*& at, const std::uint8_t* end,
                                       ShortBounds bounds, std::uint32_t* out) {
  using Words = typename Level::Words;
  constexpr std::size_t kLanes = sizeof(Words) / sizeof(std::uint32_t);
  const typename Level::Unpacker unpack(Level::lane_numbers() * 16, 16);
  const std::uint8_t* next = at;
  std::size_t done = 0;
  while (done < bounds.count && end - next >= std::ptrdiff_t{2 * kLanes}) {
    const Words products = (unpack(next) & 0xffff) * load_vector<Words>(bounds.bounds + done);
    store_vector(out + done, products >> 16);
    const std::uint32_t rejected =
        Level::lanes_above(load_vector<Words>(bounds.cutoffs + done), products & 0xffff);
    const std::size_t wanted = bounds.count - done;
    if (__builtin_expect(rejected == 0 && wanted >= kLanes, 1)) {
      done += kLanes;
      next += 2 * kLanes;
      continue;
    }
    // A rejected word is skipped, and those after it are read again for other bounds.
    const std::size_t sound =
        std::min<std::size_t>(count_trailing_zeros(rejected | 1U << kLanes), wanted);
    done += sound;
    next += 2 * (sound < wanted ? sound + 1 : sound);
  }
  at = next;
  return done;
}

}  // namespace fairdraw
