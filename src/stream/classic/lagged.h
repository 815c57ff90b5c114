// The classic generators whose state is a window of their own latest terms.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "stream/classic/recurrence.h"

namespace fairdraw {

// The last kLength terms of a sequence, in a ring.
template <std::size_t kLength>
class Window {
 public:
  using Terms = std::array<std::uint32_t, kLength>;

  Window() = default;
  explicit Window(const Terms& oldest_first) : terms_(oldest_first) {}

  // The term `lag` places before the next one, for lags from 1 to kLength.
  std::uint32_t back(std::size_t lag) const {
    return terms_[oldest_ >= lag ? oldest_ - lag : oldest_ + kLength - lag];
  }

  std::uint32_t push(std::uint32_t term) {
    terms_[oldest_] = term;
    oldest_ = oldest_ + 1 >= kLength ? 0 : oldest_ + 1;
    return term;
  }

  // Stored oldest first, so that where the ring stands is no part of the state.
  template <typename Visit>
  void fields(Visit& visit) {
    std::rotate(terms_.data(), terms_.data() + oldest_, terms_.data() + kLength);
    oldest_ = 0;
    for (std::uint32_t& term : terms_) visit(term);
  }

 private:
  Terms terms_{};
  std::size_t oldest_ = 0;
};

// The additive generator with lags 3 and 31: random() of BSD, and rand() of the GNU C library.
struct LaggedFibonacci : Recurrence<31> {
  Window<31> terms;

  template <typename Visit>
  void fields(Visit& visit) {
    terms.fields(visit);
  }
  void seed(const Words& values);
  std::uint32_t next() { return terms.push(terms.back(3) + terms.back(31)) >> 1; }
};

// Matsumoto and Nishimura's Mersenne Twister, a term at a time instead of in batches of 624.
struct Mt19937 : Recurrence<32> {
  static constexpr std::size_t kLength = 624;

  Window<kLength> terms;

  template <typename Visit>
  void fields(Visit& visit) {
    terms.fields(visit);
  }
  void seed(const Words& values);
  std::uint32_t next() {
    const std::uint32_t joined = (terms.back(624) & 0x80000000U) | (terms.back(623) & 0x7fffffffU);
    return temper(terms.push(terms.back(227) ^ (joined >> 1) ^ ((joined & 1) * 0x9908b0dfU)));
  }

  static std::uint32_t temper(std::uint32_t term) {
    term ^= term >> 11;
    term ^= (term << 7) & 0x9d2c5680U;
    term ^= (term << 15) & 0xefc60000U;
    return term ^ (term >> 18);
  }
  static std::uint32_t untemper(std::uint32_t output);
};

}  // namespace fairdraw
