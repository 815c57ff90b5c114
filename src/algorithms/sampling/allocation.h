// Random allocation of units to arms, within strata.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algorithms/monitor.h"
#include "algorithms/sampling/joint_rounding.h"
#include "stream/bit_reader.h"

namespace fairdraw {

struct Allocation {
  RatioTable<double> ratios;  // none negative, and each row with a sum that is positive and finite
  std::vector<std::uint32_t> stratum_sizes;
  std::vector<std::uint32_t>
      block_lengths;  // multiples of a row's sum in whole_ratios(); may be empty
  bool fix_totals = false;
};

// The least whole numbers in the given ratios whose rows have one sum. If that would be more than
// 2^20, the nearest that add to 2^52.
RatioTable<std::uint64_t> whole_ratios(const RatioTable<double>& ratios);

// Writes an arm, counted from 1, for each unit of the first stratum, then of the second, and so
// on. With block lengths, it returns how many units each block has.
std::vector<std::uint32_t> allocate_arms(BitReader& reader, const Allocation& allocation,
                                         std::uint32_t* out, Monitor& monitor);

}  // namespace fairdraw
