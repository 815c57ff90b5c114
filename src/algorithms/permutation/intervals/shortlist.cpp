#include "algorithms/permutation/intervals/shortlist.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace fairdraw::permutation {
namespace {

using Masks = std::vector<std::uint8_t>;

constexpr std::size_t kMostBytes = std::size_t{1} << 27;

std::size_t mask_size(const UnitScheme& scheme) { return (scheme.units() + 63) / 64 * 8; }

// A scheme whose enumeration is a list of another's arrangements.
class Listed final : public Scheme {
 public:
  Listed(const UnitScheme& scheme, Masks masks) : scheme_(scheme), masks_(std::move(masks)) {}

  Orbit orbit() const override {
    const std::size_t size = 1 + masks_.size() / mask_size(scheme_);
    return {static_cast<double>(size), std::log10(size)};
  }
  std::size_t rows() const override { return scheme_.rows(); }
  Batch observed() const override { return scheme_.observed(); }
  std::unique_ptr<Arranger> random(const Key& key) const override { return scheme_.random(key); }
  std::unique_ptr<Arranger> exhaustive() const override {
    return std::make_unique<Reader>(masks_, mask_size(scheme_));
  }
  void label_rows(Batch& batch, std::size_t r, std::int32_t* out) const override {
    scheme_.label_rows(batch, r, out);
  }

 private:
  class Reader final : public Arranger {
   public:
    Reader(const Masks& masks, std::size_t size) : masks_(masks), size_(size) {}
    Batch::Form form() const override { return Batch::Form::kMasks; }
    void start(std::uint64_t /*chunk*/) override {}
    void fill(Batch& batch) override {
      std::copy_n(&masks_[(batch.first() - 1) * size_], batch.size() * size_, batch.mask(0));
    }

   private:
    const Masks& masks_;
    std::size_t size_;
  };

  const UnitScheme& scheme_;
  Masks masks_;
};

void copy_mask(Batch& batch, std::size_t r, std::size_t size, std::uint8_t* out) {
  if (batch.has_masks()) {
    std::copy_n(batch.mask(r), size, out);
    return;
  }
  const RowLists members = batch.members(0, 1);
  for (std::size_t i = 0; i < members.length(r); ++i) {
    const std::uint32_t unit = members.list(r)[i];
    out[unit / 8] |= static_cast<std::uint8_t>(1U << unit % 8);
  }
}

}  // namespace

Shortlist Shortlist::only(const Doubles& numbers, const UnitScheme& of_test,
                          Monitor& monitor) const {
  const std::size_t size = mask_size(of_test);
  if (numbers.size() * size > kMostBytes) return *this;
  Masks masks(numbers.size() * size);
  const std::unique_ptr<Arranger> arranger = arranger_of(*scheme_, replicates_);
  Batch batch = scheme_->observed();

  constexpr std::uint64_t kBatch = 16;  // which divides a chunk
  std::uint64_t next = 1;               // the first replicate that has not been read
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const auto number = static_cast<std::uint64_t>(numbers[i]);
    const std::uint64_t chunk = (number - 1) / kChunkSize;
    if (next <= chunk * kChunkSize + 1) {
      arranger->start(chunk);
      next = chunk * kChunkSize + 1;
      if (chunk % 64 == 63 || size > 1024) monitor.tick(i, numbers.size());
    }
    for (; next <= number; next += kBatch) {
      batch.reset(arranger->form(), next, std::min(kBatch, replicates_.count + 1 - next));
      arranger->fill(batch);
    }
    copy_mask(batch, number - batch.first(), size, &masks[i * size]);
  }
  return {std::make_shared<Listed>(of_test, std::move(masks)), {std::nullopt, numbers.size()}};
}

}  // namespace fairdraw::permutation
