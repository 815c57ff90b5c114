// One buffered reader of bits, over any engine.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "kernels/bits.h"
#include "stream/engine.h"
#include "stream/state.h"

namespace fairdraw {

// Reading past the end of an engine's sequence throws an Error of kind "exhausted".
class BitReader {
 public:
  explicit BitReader(State state);
  BitReader(const BitReader&) = delete;
  BitReader& operator=(const BitReader&) = delete;

  // The next `width` bits, at most BitWindow::kMaxPeek, with the first bit lowest.
  std::uint64_t take(std::uint32_t width) {
    const std::uint64_t value = window(width).peek() & low_bits(width);
    cursor_ += width;
    return value;
  }

  std::uint64_t take64() {
    const std::uint64_t low = take(32);
    return take(32) << 32 | low;
  }

  // Skips to the next multiple of 8 bits.
  void align() { cursor_ = (cursor_ + 7) / 8 * 8; }

  // Aligns, and copies bytes.
  void read_bytes(std::uint8_t* out, std::size_t count);
  Key read_key();

  // For bulk loops: borrow at least `bits` (up to 512) unread bits, then hand back the cursor.
  BitWindow window(std::size_t bits) {
    if (cursor_ + bits > limit_) refill(bits);
    return {buffer_.data(), cursor_, limit_};
  }
  void consume(const BitWindow& window) { cursor_ = window.cursor; }

  // The number of bits used.
  std::uint64_t position() const { return 8 * fill_offset_ + cursor_ - kCarryBits; }
  // Moves in constant time. A classic engine can go no earlier than where the reader began.
  void seek(std::uint64_t bits);

  // Whether `state` differs from this reader's in its position alone.
  bool has_sequence_of(const State& state) const {
    return state.engine == state_.engine && state.stream == state_.stream &&
           state.key == state_.key;
  }

  // The state from which another reader would go on.
  const State& state();

  // Null unless the engine is a classic one.
  WordEngine* word_engine() const { return word_engine_; }
  // For a classic engine: moves past its next `count` whole outputs, and returns the first's
  // number.
  std::uint64_t pass_words(std::uint64_t count);

 private:
  // The buffer holds the unread end of the last fill, then the latest fill, then slack.
  static constexpr std::size_t kCarryBytes = 64;
  static constexpr std::size_t kCarryBits = 8 * kCarryBytes;
  static constexpr std::size_t kFirstFill = 64;
  static constexpr std::size_t kFullFill = 4096;

  void refill(std::size_t bits);
  void empty_at(std::uint64_t bits);
  [[noreturn]] void throw_exhausted() const;

  alignas(64) std::array<std::uint8_t, kCarryBytes + kFullFill + BitWindow::kSlack> buffer_;
  std::size_t cursor_ = 0;
  std::size_t limit_ = 0;
  std::uint64_t fill_offset_ = 0;  // where the latest fill lies in the engine's sequence
  std::size_t fill_size_ = 0;
  State state_;
  std::unique_ptr<Engine> engine_;
  WordEngine* word_engine_;
};

}  // namespace fairdraw
