// Here slots count from 1, so each starts with its own number as its item, and step i (from 0)
// moves the item of slot n - i.
//
// A step gives the number of its slot, unless an earlier step drew that slot too. Then it gives the
// item that the latest such step moved. To find those pairs of steps without leaving the cache, the
// steps are sorted into bins of neighbouring slots, and the bins are searched one at a time.
#include "algorithms/sampling/binned_sample.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>
#include <vector>

#include "algorithms/draws/integers.h"
#include "algorithms/sampling/count_down.h"
#include "kernels/memory.h"

namespace fairdraw {
namespace {

// One word holds a slot's place in its bin, and a step's place in its run.
constexpr std::uint32_t kBinSlots = 1 << 14;
constexpr std::uint32_t kRunSteps = 1 << 18;
static_assert(kRunSteps == kStepsBetweenTicks, "each slice of the work is one run");

struct Repeat {
  std::uint32_t step;
  std::uint32_t earlier;
};

// The steps of each run, sorted by bin, and in order within a bin.
class Bins {
 public:
  // `room` has a word for each step.
  Bins(std::uint32_t n, std::uint32_t* room) : count_(n / kBinSlots + 1), entries_(room) {}

  void add_run(const std::uint32_t* slots, std::size_t steps) {
    std::uint32_t start = ends_.back();
    std::uint32_t* const entries = entries_;  // a copy stays in a register
    ends_.resize(ends_.size() + count_);
    // These hold the bins' sizes, then their starts, and at last their ends.
    std::uint32_t* const ends = &ends_[ends_.size() - count_];
    constexpr std::size_t kCacheLine = 16;
    std::size_t step = 0;
    for (; step + kCacheLine <= steps; step += kCacheLine) {
      __builtin_prefetch(entries + start + step, 1, 2);
#pragma GCC unroll 16
      for (std::size_t i = 0; i < kCacheLine; ++i) ++ends[slots[step + i] / kBinSlots];
    }
    for (; step < steps; ++step) ++ends[slots[step] / kBinSlots];
    for (std::size_t bin = 0; bin < count_; ++bin) start += std::exchange(ends[bin], start);
#pragma GCC unroll 4
    for (step = 0; step < steps; ++step) {
      const std::uint32_t slot = slots[step];
      entries[ends[slot / kBinSlots]++] = slot * kRunSteps + static_cast<std::uint32_t>(step);
    }
  }

  void find_repeats(std::vector<Repeat>& repeats, Monitor& monitor) const {
    constexpr std::size_t kBinsBetweenTicks = 64;
    const std::uint32_t steps = ends_.back();
    // For each slot of a bin, `zero` plus the last step that drew it. As `zero` grows from bin to
    // bin, what the others left falls below it, and need not be cleared.
    std::vector<std::uint32_t> latest(kBinSlots);
    std::uint32_t zero = 1;
    for (std::size_t bin = 0; bin < count_; ++bin, zero += steps) {
      if (zero > std::numeric_limits<std::uint32_t>::max() - steps) {
        std::fill(latest.begin(), latest.end(), 0);
        zero = 1;
      }
      std::uint32_t run_start = 0;
      for (std::size_t at = bin; at + 1 < ends_.size(); at += count_, run_start += kRunSteps) {
        search(at, run_start, zero, latest.data(), repeats);
      }
      if ((bin + 1) % kBinsBetweenTicks == 0) monitor.tick(bin, count_);
    }
  }

 private:
  // Goes through the steps that one run put in one bin.
  void search(std::size_t at, std::uint32_t run_start, std::uint32_t zero, std::uint32_t* latest,
              std::vector<Repeat>& repeats) const {
    constexpr std::ptrdiff_t kBatch = 1024;
    std::array<std::uint32_t, kBatch> steps;
    std::array<std::uint32_t, kBatch> earlier;
    const std::uint32_t* entry = entries_ + ends_[at];
    for (const std::uint32_t* const end = entries_ + ends_[at + 1]; entry != end;) {
      std::size_t found = 0;
      const std::uint32_t* const stop = entry + std::min(kBatch, end - entry);
      // It notes every step and counts only the repeats, since a branch would be mispredicted.
#pragma GCC unroll 4
      for (; entry != stop; ++entry) {
        const std::uint32_t word = *entry;
        const std::uint32_t step = zero + run_start + word % kRunSteps;
        const std::uint32_t before = std::exchange(latest[word / kRunSteps], step);
        steps[found] = step;
        earlier[found] = before;
        found += static_cast<std::size_t>(before >= zero);
      }
      for (std::size_t i = 0; i < found; ++i)
        repeats.push_back({steps[i] - zero, earlier[i] - zero});
    }
  }

  std::size_t count_;
  std::uint32_t* entries_;
  std::vector<std::uint32_t> ends_ = {0};  // after this 0, the end of each bin of each run
};

// Step i moves the item of slot n - i, which is its own number unless an earlier step drew it.
// `moved` has one spare place, which takes the items that go to lower slots.
void find_moved_items(std::uint32_t n, const std::uint32_t* slots, std::size_t size,
                      std::uint32_t* moved, Monitor& monitor) {
  count_down(n, moved, size);
  in_slices(size, monitor, [=](std::size_t first, std::size_t count) {
#pragma GCC unroll 4
    for (std::size_t step = first; step < first + count; ++step) {
      moved[std::min<std::size_t>(n - slots[step], size)] = moved[step];
    }
  });
}

}  // namespace

void sample_binned(BitReader& reader, std::uint32_t n, std::uint32_t* out, std::size_t size,
                   Monitor& monitor) {
  const auto scratch = make_scratch<std::uint32_t>(size + 1);
  Bins bins(n, scratch.get());
  in_slices(size, monitor, [&](std::size_t first, std::size_t count) {
    fill_below_falling(reader, n - first, out + first, count, 1);
    bins.add_run(out + first, count);
  });

  // About size^2 / 2n steps repeat a slot.
  std::vector<Repeat> repeats;
  repeats.reserve(static_cast<std::size_t>(std::uint64_t{size} * size / n * 5 / 8));
  expect_to_fill(repeats.data(), repeats.capacity() * sizeof(Repeat));
  bins.find_repeats(repeats, monitor);

  std::uint32_t* const moved = scratch.get();  // the bins are done with it
  find_moved_items(n, out, size, moved, monitor);
  for_each_step(repeats.size(), monitor,
                [&](std::size_t i) { out[repeats[i].step] = moved[repeats[i].earlier]; });
}

}  // namespace fairdraw
