#include "algorithms/permutation/schemes/coins.h"

#include <algorithm>

#include "algorithms/permutation/schemes/chunk_bytes.h"
#include "kernels/bits.h"
#include "kernels/tiles.h"

namespace fairdraw::permutation {
namespace {

class CoinArranger final : public Arranger {
 public:
  CoinArranger(const Key& key, std::size_t units, std::optional<std::size_t> heads)
      : units_(static_cast<std::uint32_t>(units)),
        balances_(heads.has_value()),
        wanted_(heads.value_or(0)),
        bytes_(key) {}

  void start(std::uint64_t chunk) override { cursor_ = bytes_.open(chunk); }

  Batch::Form form() const override { return Batch::Form::kMasks; }

  void fill(Batch& batch) override {
    const std::uint32_t units = units_;
    const std::size_t size = (units + std::size_t{7}) / 8;
    const auto last_bits = static_cast<std::uint8_t>(low_bits((units - 1) % 8 + 1));
    ChunkBytes::Cursor at = cursor_;
    for (std::size_t r = 0; r < batch.size(); ++r) {
      std::uint8_t* mask = batch.mask(r);
      bytes_.copy(at, mask, size);
      mask[size - 1] &= last_bits;
      if (balances_) at = balance(at, mask, size, units);
    }
    cursor_ = at;
  }

 private:
  ChunkBytes::Cursor balance(ChunkBytes::Cursor at, std::uint8_t* mask, std::size_t size,
                             std::uint32_t units) {
    const std::size_t heads = count_bits_(mask, size);
    const std::size_t wanted = wanted_;
    const std::uint32_t scarce = heads < wanted ? 1 : 0;
    std::size_t excess = std::max(heads, wanted) - std::min(heads, wanted);
    // Flips the unit if it is on the crowded side, and there is still an excess.
    const auto move = [&](std::uint32_t unit) {
      const std::uint32_t byte = mask[unit / 8];
      const std::uint32_t moves = ((byte >> (unit % 8)) ^ scarce) & (excess > 0 ? 1U : 0U);
      mask[unit / 8] = static_cast<std::uint8_t>(byte ^ (moves << (unit % 8)));
      excess -= moves;
    };
    while (excess > 0) {
      const ChunkBytes::Four picks = bytes_.four_below(at, units);
#pragma GCC unroll 4
      for (const std::uint32_t unit : picks) move(unit);
    }
    return at;
  }

  std::uint32_t units_;
  bool balances_;
  std::size_t wanted_;
  ChunkBytes bytes_;
  ChunkBytes::Cursor cursor_ = nullptr;
  CountBits* count_bits_ = bit_counter();
};

}  // namespace

std::unique_ptr<Arranger> coin_arranger(const Key& key, std::size_t units,
                                        std::optional<std::size_t> heads) {
  return std::make_unique<CoinArranger>(key, units, heads);
}

}  // namespace fairdraw::permutation
