// Random assignments of units to groups.
#include <numeric>
#include <vector>

#include "algorithms/permutation/schemes/coins.h"
#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/schemes/picks.h"

namespace fairdraw::permutation {
namespace {

// A Fisher-Yates shuffle of each stratum, stopped when only the last group is left. A shuffle is
// uniform from any start, so each replicate starts where the one before left off.
class PartialShuffler final : public Arranger {
 public:
  PartialShuffler(const Groups& scheme, const Key& key)
      : scheme_(scheme), picks_(key, bounds_of(scheme)) {
    for (const Cell& cell : scheme.cells()) {
      for (std::uint32_t i = 0; i < cell.size; ++i)
        steps_.push_back({cell.slot + i, cell.position + i});
    }
  }

  void start(std::uint64_t chunk) override {
    picks_.start(chunk);
    pool_ = scheme_.units_by_cell();
  }

  Batch::Form form() const override { return Batch::Form::kLists; }

  void fill(Batch& batch) override {
    for (std::size_t r = 0; r < batch.size(); ++r) {
      std::uint32_t* list = batch.list(r);
      const std::uint32_t* picks = picks_.next();
      std::uint32_t* const pool = pool_.data();
#pragma GCC unroll 4
      for (const Step step : steps_) {
        std::uint32_t* place = pool + step.slot;
        std::uint32_t* picked = place + *picks++;
        const std::uint32_t unit = *picked;
        *picked = *place;
        list[step.position] = *place = unit;
      }
    }
  }

 private:
  // One loop takes the steps of all the cells, which may be tiny.
  struct Step {
    std::uint32_t slot;
    std::uint32_t position;
  };

  static Numbers bounds_of(const Groups& scheme) {
    Numbers bounds;
    for (const Cell& cell : scheme.cells()) {
      for (std::uint32_t i = 0; i < cell.size; ++i) bounds.push_back(cell.available - i);
    }
    return bounds;
  }

  const Groups& scheme_;
  Picks picks_;
  std::vector<Step> steps_;
  std::vector<std::uint32_t> pool_;
};

// The inside-out shuffle of each stratum. It cannot stop early, but a step costs about half as
// much, because the next step never has to wait and see what this one stored.
class FullShuffler final : public Arranger {
 public:
  FullShuffler(const Groups& scheme, const Key& key)
      : scheme_(scheme),
        picks_(key, bounds_of(scheme)),
        shuffled_(scheme.units()),
        slots_(scheme.listed()) {
    for (const Cell& cell : scheme.cells()) {
      if (cell.opens_stratum) strata_.push_back(cell);
      std::uint32_t* slots = slots_.data() + cell.position;
      std::iota(slots, slots + cell.size, cell.slot);
    }
  }

  void start(std::uint64_t chunk) override { picks_.start(chunk); }

  Batch::Form form() const override { return Batch::Form::kLists; }

  void fill(Batch& batch) override {
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const std::uint32_t* picks = picks_.next();
      std::uint32_t* list = batch.list(r);
      // One stratum is already in the order of a list.
      const bool is_in_place = scheme_.strata() == 1;
      for (const Cell& stratum : strata_) {
        shuffle(picks, stratum, is_in_place ? list : shuffled_.data() + stratum.slot);
        picks += stratum.available - 1;
      }
      if (is_in_place) continue;
      for (const std::uint32_t slot : slots_) *list++ = shuffled_[slot];
    }
  }

 private:
  static Numbers bounds_of(const Groups& scheme) {
    Numbers bounds;
    for (const Cell& cell : scheme.cells()) {
      for (std::uint32_t i = 1; cell.opens_stratum && i < cell.available; ++i)
        bounds.push_back(i + 1);
    }
    return bounds;
  }

  void shuffle(const std::uint32_t* picks, const Cell& stratum, std::uint32_t* out) const {
    const std::uint32_t* units = scheme_.units_by_cell().data() + stratum.slot;
    const std::size_t size = stratum.available;
    out[0] = units[0];
    const auto step = [out](std::size_t i, std::uint32_t pick, std::uint32_t unit) {
      out[i] = out[pick];
      out[pick] = unit;
    };
    std::size_t i = 1;
    // Four steps read their picks and units first, so that those need not wait on any store.
    for (; i + 4 <= size; i += 4) {
      const ChunkBytes::Four to{picks[i - 1], picks[i], picks[i + 1], picks[i + 2]};
      const ChunkBytes::Four next{units[i], units[i + 1], units[i + 2], units[i + 3]};
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) step(i + k, to[k], next[k]);
    }
    for (; i < size; ++i) step(i, picks[i - 1], units[i]);
  }

  const Groups& scheme_;
  Picks picks_;
  std::vector<Cell> strata_;  // the cell that opens each
  std::vector<std::uint32_t> shuffled_;
  std::vector<std::uint32_t> slots_;  // where in shuffled_ each position of a list is found
};

}  // namespace

// The choice is part of the stream format.
std::unique_ptr<Arranger> Groups::random(const Key& key) const {
  const std::uint64_t all = units();
  const std::uint64_t drawn = listed();
  if (groups() == 2 && strata() == 1 && all >= 64 && 5 * drawn >= 2 * all) {
    return coin_arranger(key, units(), listed());
  }
  if (5 * drawn >= 3 * all) return std::make_unique<FullShuffler>(*this, key);
  return std::make_unique<PartialShuffler>(*this, key);
}

}  // namespace fairdraw::permutation
