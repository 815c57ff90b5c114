// The sample of without_replacement.h, for a fair share of a population too large for the cache.
#pragma once

#include <cstddef>
#include <cstdint>

#include "algorithms/monitor.h"
#include "stream/bit_reader.h"

namespace fairdraw {

// Beyond this, each run of steps leaves too few in each bin to be worth the visit.
constexpr std::uint64_t kLargestBinned = std::uint64_t{1} << 27;

// `n` is at most kLargestBinned.
void sample_binned(BitReader& reader, std::uint32_t n, std::uint32_t* out, std::size_t size,
                   Monitor& monitor);

}  // namespace fairdraw
