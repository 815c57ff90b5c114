#include "algorithms/sampling/without_replacement.h"

#include "algorithms/sampling/binned_sample.h"
#include "algorithms/sampling/count_down.h"
#include "algorithms/sampling/sparse_sample.h"
#include "kernels/memory.h"

namespace fairdraw {
namespace {

// The four methods give the same sample. These thresholds come from timing them.

// Whether an array of all the slots is faster than tracking those that are drawn. It pays for
// smaller shares while it fits in the cache, and where there can be no bins.
bool is_dense(std::uint64_t n, std::uint64_t size) {
  constexpr std::uint64_t kAlwaysDense = 128;
  if (n <= 1 << 19) return n <= kAlwaysDense + 12 * size;
  if (n <= 1 << 21) return n <= 8 * size;
  return n <= (n <= kLargestBinned ? size * 5 / 2 : 5 * size);
}

// Whether such an array, though not worth filling, is small enough to stay in the cache. These
// samples are too short to need a monitor.
bool is_lazy(std::uint64_t n, std::uint64_t size) {
  return n <= 1 << 20 && n <= 512 * size && !is_dense(n, size);
}

// Whether so many slots will repeat that it pays to sort the steps into bins.
bool is_binned(std::uint64_t n, std::uint64_t size) {
  return size >= 1 << 13 && n <= 128 * size && n <= kLargestBinned && !is_dense(n, size);
}

template <typename Index, typename Item>
void sample_dense(BitReader& reader, std::size_t n, Item* items, std::size_t size,
                  Monitor& monitor) {
  in_slices(n, monitor, [&](std::size_t first, std::size_t count) {
    count_down(n - first, items + first, count);
  });
  in_slices(size, monitor, [&](std::size_t first, std::size_t count) {
    shuffle_steps<Index>(reader, items, n, first, count);
  });
}

// As sample_dense(), but it fills only the slots that a step will read: the last `size`, and those
// that are drawn. Slots count from 1 here, so each starts with its own number as its item.
void sample_lazily(BitReader& reader, std::uint32_t n, std::uint32_t* out, std::size_t size) {
  const auto scratch = make_scratch<std::uint32_t>(n);
  std::uint32_t* const items = scratch.get();
  fill_below_falling(reader, n, out, size, 1);
  count_down(n, items, size);
#pragma GCC unroll 4
  for (std::size_t step = 0; step < size; ++step) items[n - out[step]] = out[step];
#pragma GCC unroll 4
  for (std::size_t step = 0; step < size; ++step) {
    const std::uint32_t last = items[step];
    out[step] = std::exchange(items[n - out[step]], last);
  }
}

template <typename Index, typename Item>
void sample(BitReader& reader, std::uint64_t n, Item* out, std::size_t size, Monitor& monitor) {
  if (n == size) {
    sample_dense<Index>(reader, size, out, size, monitor);
  } else if (is_dense(n, size)) {
    const auto items = make_scratch<Item>(static_cast<std::size_t>(n));
    sample_dense<Index>(reader, static_cast<std::size_t>(n), items.get(), size, monitor);
    std::copy_n(items.get(), size, out);
  } else {
    sample_sparse(reader, n, out, size, monitor);
  }
}

}  // namespace

void sample_without_replacement(BitReader& reader, std::uint64_t n, std::uint32_t* out,
                                std::size_t size, Monitor& monitor) {
  if (is_lazy(n, size)) {
    sample_lazily(reader, static_cast<std::uint32_t>(n), out, size);
  } else if (is_binned(n, size)) {
    sample_binned(reader, static_cast<std::uint32_t>(n), out, size, monitor);
  } else {
    sample<std::uint32_t>(reader, n, out, size, monitor);
  }
}

void sample_without_replacement(BitReader& reader, std::uint64_t n, double* out, std::size_t size,
                                Monitor& monitor) {
  sample<std::uint64_t>(reader, n, out, size, monitor);
}

}  // namespace fairdraw
