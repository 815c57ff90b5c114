// A hash table from slots to items, for samples that touch few of a population's slots.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "kernels/bits.h"
#include "kernels/memory.h"

namespace fairdraw {

// Open addressing in one allocation, which std::unordered_map is many times too slow to replace.
// Items are never 0.
template <typename Index>
class SlotTable {
 public:
  // It grows only if more slots than `expected` are used.
  explicit SlotTable(std::size_t expected)
      : width_(bit_width(2 * std::uint64_t{expected} + 1)), entries_(make_scratch<Entry>(size())) {
    std::fill_n(entries_.get(), size(), Entry{kNoSlot, 0});
  }

  // The item in `slot`: 0 if there is none yet, and then the caller must store one. The reference
  // lasts until the table grows.
  Index& operator[](Index slot) {
    if (2 * used_ >= size()) grow();
    Entry& entry = entries_[locate(slot)];
    used_ += static_cast<std::size_t>(entry.slot != slot);
    entry.slot = slot;
    return entry.item;
  }

  std::optional<Index> find(Index slot) const {
    const Index item = entries_[locate(slot)].item;
    if (item == 0) return std::nullopt;
    return item;
  }

  void prefetch(Index slot) const { __builtin_prefetch(&entries_[home(slot)], 1); }

 private:
  static constexpr Index kNoSlot = ~Index{0};

  struct Entry {
    Index slot;
    Index item;
  };

  std::size_t size() const { return std::size_t{1} << width_; }

  // Multiplying spreads out the runs and strides that a poor engine gives.
  std::size_t home(Index slot) const {
    return static_cast<std::size_t>(std::uint64_t{slot} * 0x9e3779b97f4a7c15 >> (64 - width_));
  }

  std::size_t locate(Index slot) const {
    std::size_t at = home(slot);
    while (entries_[at].item != 0 && entries_[at].slot != slot) at = (at + 1) & (size() - 1);
    return at;
  }

  __attribute__((noinline)) void grow() {
    SlotTable larger(size() / 2);
    for (std::size_t at = 0; at < size(); ++at) {
      const Entry& entry = entries_[at];
      if (entry.item != 0) larger.entries_[larger.locate(entry.slot)] = entry;
    }
    width_ = larger.width_;
    entries_ = std::move(larger.entries_);
  }

  std::size_t used_ = 0;
  std::uint32_t width_;
  Scratch<Entry> entries_;
};

}  // namespace fairdraw
