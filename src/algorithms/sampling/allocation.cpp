#include "algorithms/sampling/allocation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <set>

#include "algorithms/draws/integers.h"
#include "algorithms/draws/uniforms.h"
#include "algorithms/pacer.h"
#include "algorithms/sampling/without_replacement.h"

namespace fairdraw {
namespace {

// Where each arm ends, when they are laid end to end from 0 to 1.
RatioTable<double> arm_ends(RatioTable<double> table) {
  for (std::vector<double>& ends : table.rows) {
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    const double total = ends.back();
    for (double& end : ends) end /= total;
  }
  return table;
}

bool is_whole_on_paper(double value) {
  const double fraction = value - static_cast<std::uint32_t>(value);
  return std::min(fraction, 1 - fraction) <= value * 0x1p-48;
}

double common_denominator(const RatioTable<double>& table) {
  std::set<double> ends;  // many strata share few ratios
  for (const std::vector<double>& row : table.rows) ends.insert(row.begin(), row.end());
  constexpr std::uint32_t kLargestTried = 1U << 20;
  for (std::uint32_t tried = 1; tried <= kLargestTried; ++tried) {
    const auto fits = [=](double end) { return is_whole_on_paper(tried * end); };
    if (std::all_of(ends.begin(), ends.end(), fits)) return tried;
  }
  return 0x1p52;
}

// Lays the arms end to end along the units. One random offset rounds every boundary up or down,
// so each arm is within one unit of its share, and right on average.
void lay_out_arms(BitReader& reader, const std::vector<double>& ends, std::uint32_t* units,
                  std::uint32_t size) {
  std::optional<double> offset;
  std::uint32_t first = 0;
  for (std::uint32_t arm = 0; arm < ends.size(); ++arm) {
    const double boundary = size * ends[arm];
    double end = std::round(boundary);
    if (!is_whole_on_paper(boundary)) {
      if (!offset) offset = uniform(reader);
      end = std::floor(boundary) + (*offset < boundary - std::floor(boundary) ? 1 : 0);
    }
    for (; first < end; ++first) units[first] = arm + 1;
  }
}

// Fills the blocks of one stratum after another. A stratum without blocks is one block.
class BlockFiller {
 public:
  BlockFiller(BitReader& reader, const Allocation& allocation, Monitor& monitor)
      : reader_(reader), monitor_(monitor), ends_(arm_ends(allocation.ratios)) {
    if (!allocation.fix_totals) return;
    rounding_.emplace(reader, whole_ratios(allocation.ratios), allocation.stratum_sizes, monitor);
  }

  void fill(std::size_t stratum, std::uint32_t* units, std::uint32_t size) {
    if (rounding_) {
      std::uint32_t* next = units;
      for (std::uint32_t arm = 0; arm < ends_.arms(); ++arm) {
        next = std::fill_n(next, rounding_->count(stratum, arm, size), arm + 1);
      }
    } else {
      lay_out_arms(reader_, ends_.of(stratum), units, size);
    }
    in_slices(size, monitor_, [&](std::size_t first, std::size_t count) {
      shuffle_steps(reader_, units, size, first, count);
    });
  }

 private:
  BitReader& reader_;
  Monitor& monitor_;
  RatioTable<double> ends_;
  std::optional<JointRounding> rounding_;
};

}  // namespace

RatioTable<std::uint64_t> whole_ratios(const RatioTable<double>& ratios) {
  const RatioTable<double> table = arm_ends(ratios);
  const double denominator = common_denominator(table);
  RatioTable<std::uint64_t> wholes;
  for (const std::vector<double>& ends : table.rows) {
    std::vector<std::uint64_t>& whole = wholes.rows.emplace_back(ends.size());
    std::transform(ends.begin(), ends.end(), whole.begin(), [=](double end) {
      return static_cast<std::uint64_t>(std::round(denominator * end));
    });
    std::adjacent_difference(whole.begin(), whole.end(), whole.begin());
  }
  return wholes;
}

std::vector<std::uint32_t> allocate_arms(BitReader& reader, const Allocation& allocation,
                                         std::uint32_t* out, Monitor& monitor) {
  const std::vector<std::uint32_t>& sizes = allocation.stratum_sizes;
  const std::vector<std::uint32_t>& lengths = allocation.block_lengths;
  BlockFiller filler(reader, allocation, monitor);
  Pacer pacer(monitor, std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0}));
  std::vector<std::uint32_t> blocks;
  for (std::size_t stratum = 0; stratum < sizes.size(); ++stratum) {
    for (std::uint32_t left = sizes[stratum]; left > 0;) {
      std::uint32_t size = left;
      if (!lengths.empty()) {
        size = std::min(left, lengths[below(reader, lengths.size())]);
        blocks.push_back(size);
      }
      filler.fill(stratum, out, size);
      out += size;
      left -= size;
      pacer.advance(size);
    }
  }
  return blocks;
}

}  // namespace fairdraw
