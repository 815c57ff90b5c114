// A chunk's stream, read as bytes and as bounded integers.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>

#include "kernels/aes.h"
#include "kernels/bits.h"
#include "kernels/picks.h"

namespace fairdraw::permutation {

// The caller holds the cursor, so that it can stay in a register.
class ChunkBytes {
 public:
  using Cursor = const std::uint8_t*;
  using Four = std::array<std::uint32_t, 4>;

  explicit ChunkBytes(const Key& key) : aes_(make_aes_counter(key)) {}

  Cursor open(std::uint64_t chunk) {
    chunk_ = chunk;
    next_block_ = 0;
    return refill(end());
  }

  void copy(Cursor& at, std::uint8_t* out, std::size_t size) {
    while (size > 0) {
      if (at == end()) at = refill(at);
      const std::size_t part = std::min(size, static_cast<std::size_t>(end() - at));
      std::memcpy(out, at, part);
      at += part;
      out += part;
      size -= part;
    }
  }

  // A uniform strictly between 0 and 1, from the high 52 bits of eight bytes.
  double uniform(Cursor& at) {
    if (__builtin_expect(at > end() - 8, 0)) at = refill(at);
    const auto bits = static_cast<std::int64_t>(load_le64(at) >> 12);
    at += 8;
    return (static_cast<double>(bits) + 0.5) * 0x1p-52;
  }

  static std::size_t word_bytes(std::uint32_t bound) { return is_short(bound) ? 2 : 4; }

  // An exactly uniform integer below `bound`, by Lemire's multiplication with rejection. It almost
  // never rejects, where the bit mask would cost a mispredicted branch on one draw in three.
  std::uint32_t below(Cursor& at, std::uint32_t bound) {
    return is_short(bound) ? multiply<2>(at, bound) : multiply<4>(at, bound);
  }

  // The same as a call of below() for each of the bounds, whose words must be of one size.
  void below_each(Cursor& at, PickBounds bounds, std::uint32_t* out) {
    DrawPicks* const draw = pick_kernel(word_bytes(bounds.bounds[0]));
    for (std::size_t done = 0;; at = refill(at)) {
      done += draw(at, end(), {bounds.bounds + done, bounds.cutoffs + done, bounds.count - done},
                   out + done);
      if (done == bounds.count) return;
    }
  }

  // The same as four calls of below(). Reading all four words first keeps their loads from waiting
  // on the caller's scattered stores.
  Four four_below(Cursor& at, std::uint32_t bound) {
    Four picks{};
    if (is_short(bound) ? try_four<2>(at, bound, picks) : try_four<4>(at, bound, picks))
      return picks;
    for (std::uint32_t& pick : picks) pick = below(at, bound);
    return picks;
  }

 private:
  static constexpr std::uint32_t kShortBound = 2048;  // part of the stream format
  static constexpr std::size_t kSize = 2048;

  static bool is_short(std::uint32_t bound) { return bound <= kShortBound; }

  template <std::size_t kBytes>
  static constexpr std::uint64_t kRange = std::uint64_t{1} << (8 * kBytes);

  template <std::size_t kBytes>
  std::uint32_t multiply(Cursor& at, std::uint64_t bound) {
    while (true) {
      if (__builtin_expect(at > end() - kBytes, 0)) at = refill(at);
      const std::uint64_t product = load_le64(at) % kRange<kBytes> * bound;
      at += kBytes;
      const std::uint64_t low = product % kRange<kBytes>;
      if (__builtin_expect(low >= bound, 1) || low >= kRange<kBytes> % bound) {
        return static_cast<std::uint32_t>(product / kRange<kBytes>);
      }
    }
  }

  // Gives up, having read nothing, if a word might be rejected or the buffer is nearly spent.
  template <std::size_t kBytes>
  bool try_four(Cursor& at, std::uint64_t bound, Four& picks) const {
    if (__builtin_expect(at > end() - 4 * kBytes, 0)) return false;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      const std::uint64_t product = load_le64(at + i * kBytes) % kRange<kBytes> * bound;
      if (__builtin_expect(product % kRange<kBytes> < bound, 0)) return false;
      picks[i] = static_cast<std::uint32_t>(product / kRange<kBytes>);
    }
    at += 4 * kBytes;
    return true;
  }

  Cursor end() const { return buffer_.data() + buffer_.size() - kPickSlack; }

  // At most kPickSlack bytes may be left.
  __attribute__((noinline)) Cursor refill(Cursor at) {
    std::memcpy(buffer_.data(), end() - kPickSlack, kPickSlack);
    aes_->generate(chunk_, next_block_, buffer_.data() + kPickSlack, kSize);
    next_block_ += kSize / AesCounter::kBlockBytes;
    return at - kSize;
  }

  // The end of the last fill, then the latest fill, and then room to load a vector whole.
  alignas(64) std::array<std::uint8_t, kPickSlack + kSize + kPickSlack> buffer_{};
  std::unique_ptr<AesCounter> aes_;
  std::uint64_t chunk_ = 0;
  std::uint64_t next_block_ = 0;
};

}  // namespace fairdraw::permutation
