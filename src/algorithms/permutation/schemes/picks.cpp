#include "algorithms/permutation/schemes/picks.h"

#include <utility>

namespace fairdraw::permutation {
namespace {

// Small replicates are drawn several at a time. What a chunk leaves unused is never seen.
constexpr std::size_t kFewestAtOnce = 1024;

}  // namespace

Picks::Picks(const Key& key, std::vector<std::uint32_t> bounds)
    : bytes_(key), per_replicate_(bounds.size()), bounds_(std::move(bounds)) {
  for (std::size_t i = 0;
       per_replicate_ > 0 && (bounds_.size() < kFewestAtOnce || i % per_replicate_ != 0); ++i) {
    const std::uint32_t bound = bounds_[i];
    bounds_.push_back(bound);
  }
  count_ = bounds_.size();
  bounds_.resize(count_ + kPickSlack);
  cutoffs_.resize(bounds_.size());
  picks_.resize(bounds_.size());
  for (std::size_t i = 0; i < count_; ++i) {
    const std::size_t bytes = ChunkBytes::word_bytes(bounds_[i]);
    cutoffs_[i] = static_cast<std::uint32_t>((std::uint64_t{1} << 8 * bytes) % bounds_[i]);
    if (i + 1 == count_ || bytes != ChunkBytes::word_bytes(bounds_[i + 1]))
      run_ends_.push_back(i + 1);
  }
}

void Picks::start(std::uint64_t chunk) {
  cursor_ = bytes_.open(chunk);
  used_ = count_;
}

void Picks::draw() {
  ChunkBytes::Cursor at = cursor_;
  std::size_t i = 0;
  for (const std::size_t end : run_ends_) {
    bytes_.below_each(at, {&bounds_[i], &cutoffs_[i], end - i}, &picks_[i]);
    i = end;
  }
  cursor_ = at;
  used_ = 0;
}

}  // namespace fairdraw::permutation
