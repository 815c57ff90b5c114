// Random assignments of units to groups.
#include <algorithm>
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
      : scheme_(scheme), picks_(key, bounds_of(scheme)) {}

  void start(std::uint64_t chunk) override {
    picks_.start(chunk);
    pool_ = scheme_.units_by_cell();
  }

  Batch::Form form() const override { return Batch::Form::kLists; }

  void fill(Batch& batch) override {
    for (std::size_t r = 0; r < batch.size(); ++r) {
      std::uint32_t* list = batch.list(r);
      const std::uint32_t* picks = picks_.next();
      for (const Cell cell : scheme_.cells()) {
        std::uint32_t* pool = pool_.data() + cell.slot;
        std::uint32_t* out = list + cell.position;
#pragma GCC unroll 4
        for (std::size_t i = 0; i < cell.size; ++i) {
          std::uint32_t* picked = pool + i + picks[i];
          const std::uint32_t unit = *picked;
          *picked = pool[i];
          out[i] = pool[i] = unit;
        }
        picks += cell.size;
      }
    }
  }

 private:
  static Numbers bounds_of(const Groups& scheme) {
    Numbers bounds;
    for (const Cell& cell : scheme.cells()) {
      for (std::uint32_t i = 0; i < cell.size; ++i) bounds.push_back(cell.available - i);
    }
    return bounds;
  }

  const Groups& scheme_;
  Picks picks_;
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
      for (const Cell& stratum : strata_) {
        shuffle(picks, stratum.slot, stratum.available);
        picks += stratum.available - 1;
      }
      std::uint32_t* list = batch.list(r);
      if (scheme_.strata() == 1) {
        std::copy_n(shuffled_.data(), slots_.size(), list);
      } else {
        for (const std::uint32_t slot : slots_) *list++ = shuffled_[slot];
      }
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

  void shuffle(const std::uint32_t* picks, std::uint32_t start, std::size_t size) {
    const std::uint32_t* units = scheme_.units_by_cell().data() + start;
    std::uint32_t* out = shuffled_.data() + start;
    out[0] = units[0];
#pragma GCC unroll 4
    for (std::size_t i = 1; i < size; ++i) {
      const std::uint32_t pick = picks[i - 1];
      out[i] = out[pick];
      out[pick] = units[i];
    }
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
