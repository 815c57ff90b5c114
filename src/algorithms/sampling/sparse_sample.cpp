// Here slots count from 1, so each starts with its own number as its item, and step i (from 0)
// moves the item of slot n - i.
//
// A slot that is drawn once gives its own item, so a first pass writes the slots as the sample, and
// notes those that repeat. A second pass runs backwards, and mends the few steps that drew a slot
// again.
#include "algorithms/sampling/sparse_sample.h"

#include <algorithm>
#include <array>
#include <type_traits>
#include <utility>
#include <vector>

#include "algorithms/draws/integers.h"
#include "algorithms/sampling/slot_table.h"
#include "kernels/memory.h"

namespace fairdraw {
namespace {

template <typename Item>
using SlotOf = std::conditional_t<std::is_same_v<Item, double>, std::uint64_t, Item>;

// Calls take(i), in order, for each i below `count` whose test(i) is 1. The tests of a block come
// first, with no branch or store that depends on them, so that their cache misses overlap.
template <typename Test, typename Take>
void for_each_hit(std::size_t count, Test test, Take take) {
  for (std::size_t first = 0; first < count; first += 64) {
    std::uint64_t hits = 0;
#pragma GCC unroll 4
    for (std::size_t end = std::min(count, first + 64); end != first; --end) {
      hits = 2 * hits + test(end - 1);
    }
    for (; hits != 0; hits &= hits - 1) take(first + count_trailing_zeros(hits));
  }
}

// A set of slots, at one bit each. Where the population is far larger than the sample, slots share
// bits, so the set may seem to hold a few that it does not. That costs only time.
class SlotSet {
 public:
  SlotSet(std::uint64_t n, std::size_t size)
      : mask_(low_bits(bit_width(std::min(n, bits_for(size))))),
        length_(static_cast<std::size_t>(std::min(n, mask_) / 64 + 1)),
        words_(make_scratch<std::uint64_t>(length_)) {
    clear();
  }

  void clear() { std::fill_n(words_.get(), length_, 0); }

  void add(std::uint64_t slot) { words_[(slot & mask_) / 64] |= std::uint64_t{1} << slot % 64; }

  // Adds the slots, and lists those that were there already. Returns how many.
  template <typename Item>
  std::size_t add_all(const Item* slots, std::size_t count, SlotOf<Item>* repeats) {
    // Copies stay in registers.
    const auto was_there = [slots, words = words_.get(), mask = mask_](std::size_t i) {
      const auto slot = static_cast<SlotOf<Item>>(slots[i]);
      std::uint64_t& word = words[(slot & mask) / 64];
      const std::uint64_t with_slot = word | std::uint64_t{1} << slot % 64;
      return static_cast<std::uint64_t>(std::exchange(word, with_slot) == with_slot);
    };
    std::size_t found = 0;
    for_each_hit(count, was_there,
                 [&](std::size_t i) { repeats[found++] = static_cast<SlotOf<Item>>(slots[i]); });
    return found;
  }

  // Lists the places of the slots that are in the set, or above `highest`. Returns how many.
  template <typename Item>
  std::size_t find_all(const Item* slots, std::size_t count, std::uint64_t highest,
                       std::uint32_t* places) const {
    const auto is_wanted = [&](std::size_t i) -> std::uint64_t {
      const auto slot = static_cast<SlotOf<Item>>(slots[i]);
      if (__builtin_expect(slot > highest, 0)) return 1;
      return words_[(slot & mask_) / 64] >> slot % 64 & 1;
    };
    std::size_t found = 0;
    for_each_hit(count, is_wanted,
                 [&](std::size_t i) { places[found++] = static_cast<std::uint32_t>(i); });
    return found;
  }

 private:
  // A set that outgrows the cache is better off smaller, with more false alarms.
  static std::uint64_t bits_for(std::uint64_t size) { return (size < 1 << 18 ? 32 : 16) * size; }

  std::uint64_t mask_;
  std::size_t length_;
  Scratch<std::uint64_t> words_;
};

// Returns every slot that was drawn again, and perhaps a few more.
template <typename Item>
std::vector<SlotOf<Item>> draw_slots(BitReader& reader, std::uint64_t n, Item* out,
                                     std::size_t size, SlotSet& seen, Monitor& monitor) {
  constexpr std::size_t kBatch = 2048;
  std::vector<SlotOf<Item>> repeats;
  std::array<SlotOf<Item>, kBatch> found;
  in_slices(size, monitor, [&](std::size_t first, std::size_t count) {
    for (const std::size_t end = first + count; first < end; first += kBatch) {
      const std::size_t batch = std::min(kBatch, end - first);
      fill_below_falling(reader, n - first, out + first, batch, 1);
      const std::size_t again = seen.add_all(out + first, batch, found.data());
      repeats.insert(repeats.end(), found.data(), found.data() + again);
    }
  });
  return repeats;
}

// Goes back through the steps. A step *waits* on the slot whose item it has been given, since an
// earlier step that drew that slot would have put another item there.
template <typename Item>
class Mender {
 public:
  using Slot = SlotOf<Item>;

  Mender(std::uint64_t n, Item* out, const std::vector<Slot>& repeats, SlotSet& watched)
      : n_(n), out_(out), watched_(watched), waiting_(2 * repeats.size()) {
    watched_.clear();
    for (const Slot slot : repeats) watched_.add(slot);
  }

  void mend(std::size_t size, Monitor& monitor) {
    in_slices(size, monitor,
              [&](std::size_t done, std::size_t count) { go_back(size - done, count); });
  }

 private:
  void go_back(std::size_t end, std::size_t count) {
    constexpr std::size_t kBatch = 256;
    std::array<std::uint32_t, kBatch> places;
    for (const std::size_t stop = end - count; end > stop;) {
      const std::size_t first = end - std::min(kBatch, end - stop);
      // The slots that this batch moves items from may come to be watched within it.
      std::size_t found = watched_.find_all(out_ + first, end - first, n_ - end, places.data());
      for (std::size_t i = 0; i < found; ++i) {
        waiting_.prefetch(drawn_at(first + places[i]));
        waiting_.prefetch(last_at(first + places[i]));
      }
      while (found > 0) visit(first + places[--found]);
      end = first;
    }
  }

  Slot drawn_at(std::size_t step) const { return static_cast<Slot>(out_[step]); }
  Slot last_at(std::size_t step) const { return static_cast<Slot>(n_ - step); }

  void visit(std::size_t step) {
    const Slot later = std::exchange(waiting_[drawn_at(step)], static_cast<Slot>(step + 1));
    if (later == 0) return;
    const Slot last = last_at(step);
    out_[later - 1] = static_cast<Item>(last);
    waiting_[last] = later;
    watched_.add(last);
  }

  std::uint64_t n_;
  Item* out_;
  SlotSet& watched_;
  SlotTable<Slot> waiting_;  // for each slot, 1 + the step that waits on it
};

}  // namespace

template <typename Item>
void sample_sparse(BitReader& reader, std::uint64_t n, Item* out, std::size_t size,
                   Monitor& monitor) {
  SlotSet slots(n, size);
  const auto repeats = draw_slots(reader, n, out, size, slots, monitor);
  if (repeats.empty()) return;
  Mender<Item>(n, out, repeats, slots).mend(size, monitor);
}

template void sample_sparse(BitReader&, std::uint64_t, std::uint32_t*, std::size_t, Monitor&);
template void sample_sparse(BitReader&, std::uint64_t, double*, std::size_t, Monitor&);

}  // namespace fairdraw
