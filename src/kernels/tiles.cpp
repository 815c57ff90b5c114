// The tile kernels that no instruction set changes.
#include "kernels/tiles.h"

#include <array>

#define FAIRDRAW_TARGET
#include "kernels/loops/tiles.h"
#include "kernels/vectors.h"

namespace fairdraw::tiles {
namespace {

struct Scalars {
  using Doubles = double;
};

// With one lane, a single running sum would wait on each addition, so four take turns. Loads take
// the time, so weights are read in pairs.
template <bool kWeighted>
void add_rows_of_one_lane(const double* tile, const RowLists& lists, const double* weights,
                          double* out) {
  using Pair = Vectors128::Doubles;
  for (std::size_t r = 0; r < lists.count; ++r) {
    const std::uint32_t* rows = lists.list(r);
    const std::size_t length = lists.length(r);
    const auto terms = [=](std::size_t i) {
      const Pair pair{tile[rows[i]], tile[rows[i + 1]]};
      return kWeighted ? pair * load_vector<Pair>(weights + i) : pair;
    };
    Pair low{};
    Pair high{};
    std::size_t i = 0;
    for (; i + 4 <= length; i += 4) {
      low += terms(i);
      high += terms(i + 2);
    }
    double first = low[0];
    for (; i < length; ++i) first += kWeighted ? tile[rows[i]] * weights[i] : tile[rows[i]];
    out[r] = (first + low[1]) + (high[0] + high[1]);
  }
}

void sum_one_lane(const double* tile, const RowLists& lists, double* out) {
  add_rows_of_one_lane<false>(tile, lists, nullptr, out);
}

constexpr TileKernels make_one_lane() {
  TileKernels kernels = TileLoops<Scalars, 1>::kernels();
  kernels.sum_rows = sum_one_lane;
  kernels.weigh_rows = add_rows_of_one_lane<true>;
  return kernels;
}

using BitTable = std::array<double, std::size_t{256} * 8>;

constexpr BitTable make_bit_table() {
  BitTable table{};
  for (std::size_t i = 0; i < table.size(); ++i) {
    table[i] = static_cast<double>(((i / 8) >> (i % 8)) & 1U);
  }
  return table;
}

}  // namespace

const double* bit_table() {
  alignas(64) static constexpr BitTable kTable = make_bit_table();
  return kTable.data();
}

const TileKernels& one_lane() {
  static constexpr TileKernels kKernels = make_one_lane();
  return kKernels;
}

}  // namespace fairdraw::tiles
