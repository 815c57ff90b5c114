// The indices of a shuffle. Their bounds are the same in every replicate, so they can all be drawn
// before any is used, a vector at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algorithms/permutation/schemes/chunk_bytes.h"

namespace fairdraw::permutation {

class Picks {
 public:
  Picks(const Key& key, std::vector<std::uint32_t> bounds);

  void start(std::uint64_t chunk);
  // An integer below each bound, for the next replicate. It is valid until the next call.
  const std::uint32_t* next() {
    if (used_ == count_) draw();
    used_ += per_replicate_;
    return picks_.data() + used_ - per_replicate_;
  }

 private:
  void draw();

  ChunkBytes bytes_;
  ChunkBytes::Cursor cursor_ = nullptr;
  std::size_t per_replicate_;
  std::size_t count_;  // drawn at once
  std::size_t used_ = 0;
  std::vector<std::uint32_t> bounds_, cutoffs_, picks_;
  std::vector<std::size_t> run_ends_;  // of bounds that are all short, or all long
};

}  // namespace fairdraw::permutation
