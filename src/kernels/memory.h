// Large arrays, whose page faults would otherwise cost more than the draws that fill them.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <new>
#include <type_traits>

namespace fairdraw {

// Tells the system that an array is about to be filled. It is only a hint, and wastes no memory.
void expect_to_fill(void* data, std::size_t bytes);

// Memory that is not cleared. One block of up to 16 MB is kept when it is given back, so that a
// loop of draws finds its pages mapped and in the cache.
void* take_scratch(std::size_t bytes);

struct GiveBackScratch {
  void operator()(void* data) const noexcept;
};

template <typename Item>
using Scratch = std::unique_ptr<Item[], GiveBackScratch>;

template <typename Item>
Scratch<Item> make_scratch(std::size_t count) {
  static_assert(std::is_trivial_v<Item> && alignof(Item) <= alignof(std::max_align_t));
  if (count > std::numeric_limits<std::ptrdiff_t>::max() / sizeof(Item)) throw std::bad_alloc();
  return Scratch<Item>(new (take_scratch(count * sizeof(Item))) Item[count]);
}

}  // namespace fairdraw
