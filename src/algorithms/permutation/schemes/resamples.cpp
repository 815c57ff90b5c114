#include "algorithms/permutation/schemes/resamples.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "algorithms/draws/integers.h"

namespace fairdraw::permutation {
namespace {

class Resampler final : public Arranger {
 public:
  Resampler(const Resamples& scheme, const Key& key) : scheme_(scheme), key_(key) {}

  Batch::Form form() const override { return Batch::Form::kLists; }
  void start(std::uint64_t chunk) override { reader_.emplace(aes_state(key_, chunk)); }

  void fill(Batch& batch) override {
    ensure(reader_.has_value());
    if (reader_) fill_from(*reader_, batch);
  }

 private:
  void fill_from(BitReader& reader, Batch& batch) const {
    const std::size_t units = scheme_.rows();
    // The same draws in one call, which keeps the vector loop busy when the sample is small.
    if (scheme_.cell_ends().size() == 1 && !scheme_.omits_one()) {
      fill_below(reader, units, 0, batch.list(0), units * batch.size());
      return;
    }
    for (std::size_t r = 0; r < batch.size(); ++r) {
      std::uint32_t first = 0;
      for (const std::uint32_t end : scheme_.cell_ends()) {
        draw_cell(reader, first, end - first, batch.list(r) + first);
        first = end;
      }
    }
  }

  void draw_cell(BitReader& reader, std::uint32_t first, std::uint32_t size,
                 std::uint32_t* out) const {
    if (!scheme_.omits_one()) {
      fill_below(reader, size, first, out, size);
      return;
    }
    const std::uint64_t omitted = first + below(reader, size);
    fill_below(reader, size - 1, first, out, size);
    for (std::size_t i = 0; i < size; ++i) out[i] += out[i] >= omitted ? 1 : 0;
  }

  const Resamples& scheme_;
  Key key_;
  std::optional<BitReader> reader_;
};

class Omitter final : public Arranger {
 public:
  Omitter(const std::vector<Numbers>& blocks, std::size_t units) : blocks_(blocks), units_(units) {}

  Batch::Form form() const override { return Batch::Form::kMasks; }
  void start(std::uint64_t /*chunk*/) override {}

  void fill(Batch& batch) override {
    for (std::size_t r = 0; r < batch.size(); ++r) {
      std::uint8_t* kept = batch.mask(r);
      for (std::size_t unit = 0; unit < units_; unit += 64) {
        const auto left = static_cast<std::uint32_t>(units_ - unit);
        store_le64(kept + unit / 8, left < 64 ? low_bits(left) : ~std::uint64_t{0});
      }
      for (const std::uint32_t unit : blocks_.at(batch.first() + r - 1))
        kept[unit / 8] ^= static_cast<std::uint8_t>(1U << unit % 8);
    }
  }

 private:
  const std::vector<Numbers>& blocks_;
  std::size_t units_;
};

}  // namespace

Batch UnitLists::observed() const {
  Numbers all(rows());
  std::iota(all.begin(), all.end(), 0U);
  return {shape_, std::move(all)};
}

void UnitLists::label_rows(Batch& batch, std::size_t r, std::int32_t* out) const {
  const RowLists lists = batch.members(0, 1);
  const std::uint32_t* units = lists.list(r);
  const std::size_t length = lists.length(r);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < length; ++i) out[i] = static_cast<std::int32_t>(units[i] + 1);
  std::fill(out + length, out + rows(), 0);
}

Resamples::Resamples(Numbers cell_ends, bool omits_one)
    : UnitLists(cell_ends.at(cell_ends.size() - 1)),
      cell_ends_(std::move(cell_ends)),
      omits_one_(omits_one) {
  std::uint32_t first = 0;
  for (const std::uint32_t end : cell_ends_) ensure(end >= std::exchange(first, end) + 2);
}

Orbit Resamples::orbit() const {
  return {std::numeric_limits<double>::infinity(), std::numeric_limits<double>::quiet_NaN()};
}

std::unique_ptr<Arranger> Resamples::random(const Key& key) const {
  return std::make_unique<Resampler>(*this, key);
}

std::unique_ptr<Arranger> Resamples::exhaustive() const {
  throw internal_error("resamples are never enumerated");
}

Jackknife::Jackknife(const Numbers& block_of_unit) : UnitLists(block_of_unit.size()) {
  for (std::uint32_t unit = 0; unit < rows(); ++unit) {
    const std::size_t block = block_of_unit[unit];
    if (block >= blocks_.size()) blocks_.resize(block + 1);
    blocks_[block].push_back(unit);
  }
}

Orbit Jackknife::orbit() const {
  const auto size = static_cast<double>(blocks_.size() + 1);
  return {size, std::log10(size)};
}

std::unique_ptr<Arranger> Jackknife::random(const Key& /*key*/) const {
  throw internal_error("the jackknife is never drawn");
}

std::unique_ptr<Arranger> Jackknife::exhaustive() const {
  return std::make_unique<Omitter>(blocks_, rows());
}

}  // namespace fairdraw::permutation
