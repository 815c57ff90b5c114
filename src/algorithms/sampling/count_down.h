#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "kernels/vectors.h"

namespace fairdraw {

// Writes n, n - 1, and so on: the items of the last `count` slots, backwards.
template <typename Item>
void count_down(std::uint64_t n, Item* items, std::size_t count) {
  std::size_t i = 0;
  if constexpr (std::is_same_v<Item, std::uint32_t>) {
    // At -O2, GCC would write one at a time.
    auto four = static_cast<Item>(n) - Vectors128::Words{0, 1, 2, 3};
#pragma GCC unroll 4
    for (; i + 4 <= count; i += 4, four -= 4) std::memcpy(items + i, &four, sizeof four);
  }
  for (; i < count; ++i) items[i] = static_cast<Item>(n - i);
}

}  // namespace fairdraw
