// The compiler's own vector types, on which arithmetic is spelt as it is on numbers.
#pragma once

#include <cstdint>

namespace fairdraw {

struct Vectors128 {
  using Bytes = std::int8_t __attribute__((vector_size(16)));
  using Shorts = std::uint16_t __attribute__((vector_size(8)));  // as many as Words
  using Words = std::uint32_t __attribute__((vector_size(16)));
  using Longs = std::uint64_t __attribute__((vector_size(16)));
  using Doubles = double __attribute__((vector_size(16)));
};

struct Vectors256 {
  using Bytes = std::int8_t __attribute__((vector_size(32)));
  using Shorts = std::uint16_t __attribute__((vector_size(16)));
  using Words = std::uint32_t __attribute__((vector_size(32)));
  using Longs = std::uint64_t __attribute__((vector_size(32)));
  using Doubles = double __attribute__((vector_size(32)));
};

struct Vectors512 {
  using Bytes = std::int8_t __attribute__((vector_size(64)));
  using Shorts = std::uint16_t __attribute__((vector_size(32)));
  using Words = std::uint32_t __attribute__((vector_size(64)));
  using Longs = std::uint64_t __attribute__((vector_size(64)));
  using Doubles = double __attribute__((vector_size(64)));
};

}  // namespace fairdraw
