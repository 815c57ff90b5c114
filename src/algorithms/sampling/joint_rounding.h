// Rounds each arm's share of each stratum up or down, so that the strata keep their sizes, the
// arms' totals are their shares rounded too, and every count is right on average. This is unbiased
// controlled rounding, done in whole numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algorithms/monitor.h"
#include "stream/bit_reader.h"

namespace fairdraw {

// The arms' ratios: one row for all the strata, or a row for each.
template <typename Number>
struct RatioTable {
  std::vector<std::vector<Number>> rows;

  std::size_t arms() const { return rows[0].size(); }
  const std::vector<Number>& of(std::size_t stratum) const {
    return rows[rows.size() == 1 ? 0 : stratum];
  }
};

class JointRounding {
 public:
  // The rows have one sum, of 2^52 at most. The table of strata by arms has under 2^31 cells.
  JointRounding(BitReader& reader, RatioTable<std::uint64_t> ratios,
                const std::vector<std::uint32_t>& stratum_sizes, Monitor& monitor);

  // The arm's count among `size` units of the stratum. Either they divide evenly among the arms, or
  // the stratum's other units do.
  std::uint32_t count(std::size_t stratum, std::size_t arm, std::uint32_t size) const;

 private:
  struct Share {
    std::uint32_t whole;
    std::uint64_t fraction;  // in parts, of which `unit_` make one
  };

  Share share(std::uint32_t size, std::uint64_t ratio) const;
  void add_row(std::size_t stratum, std::uint32_t size);
  void add_balancing_row();

  RatioTable<std::uint64_t> ratios_;
  std::uint64_t unit_;
  std::vector<std::uint64_t> fractions_;  // by stratum and then arm; each ends as 0 or `unit_`
};

}  // namespace fairdraw
