// All the loops of one vector level.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/levels/levels.h"
#include "kernels/loops/integers.h"
#include "kernels/loops/marks.h"
#include "kernels/loops/picks.h"
#include "kernels/loops/tiles.h"
#include "kernels/loops/variates.h"

namespace fairdraw {

// The ziggurat may borrow narrower vectors.
template <typename Level, typename ZigguratLevel = Level>
constexpr LoopKernels make_loops() {
  return {{IntegerLoops<Level>::fixed_bound, IntegerLoops<Level>::falling_bound,
           VariateLoops<Level>::uniforms, VariateLoops<ZigguratLevel>::ziggurat},
          TileLoops<Level>::kernels(),
          TileLoops<Level>::sum_masked,
          TileLoops<Level>::count_bits,
          find_marks<Level>,
          draw_picks<Level, 2>,
          draw_picks<Level, 4>};
}

// For levels that have no instruction to drop lanes. Row m lists the lanes whose bit in m is
// clear, with lane j written as first + j * step.
template <typename Entry, std::size_t kLanes>
constexpr auto other_lanes(Entry first, Entry step) {
  std::array<std::array<Entry, kLanes>, std::size_t{1} << kLanes> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::size_t lane = 0, place = 0; lane < kLanes; ++lane) {
      if ((mask >> lane & 1) == 0) table[mask][place++] = static_cast<Entry>(first + lane * step);
    }
  }
  return table;
}

// To unpack by bytes. A lane picks four bytes in a row, and so holds this many bits of its
// candidate, wherever in the first byte that starts. The rest need a second load, a byte later.
constexpr std::uint32_t kBitsInFourBytes = 25;
constexpr std::uint32_t kFirstFourBytes = 0x03020100;
constexpr std::uint32_t kInEachByte = 0x01010101;

}  // namespace fairdraw
