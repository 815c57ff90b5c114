#include "algorithms/permutation/rank_scores.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>

#include "algorithms/permutation/schemes/units.h"
#include "algorithms/sampling/compensated_sum.h"

namespace fairdraw::permutation {
namespace {

// The rows of a stratum that have one rank, with how many of its rows are below and not below them.
struct Tie {
  Numbers rows;
  double below;
  double at_risk;
};

// By stratum, and then in rising order.
template <typename Visit>
void for_each_tie(const Doubles& ranks, const Numbers& stratum, Visit visit) {
  ensure(ranks.size() == stratum.size());
  const Doubles sizes = count_each(stratum, stratum.size());
  const auto key = [&](std::uint32_t row) { return std::pair(stratum[row], ranks[row]); };
  Numbers order(ranks.size());
  std::iota(order.begin(), order.end(), 0U);
  std::sort(order.begin(), order.end(),
            [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); });
  Doubles seen(sizes.size());
  for (auto first = order.begin(); first != order.end();) {
    const auto end = std::find_if(first, order.end(),
                                  [&](std::uint32_t row) { return key(row) != key(*first); });
    double& below = seen[stratum[*first]];
    visit(Tie{{first, end}, below, sizes[stratum[*first]] - below});
    below += static_cast<double>(end - first);
    first = end;
  }
}

}  // namespace

Doubles ranks_within(const Doubles& ranks, const Numbers& stratum) {
  Doubles within(ranks.size());
  for_each_tie(ranks, stratum, [&](const Tie& tie) {
    for (const std::uint32_t row : tie.rows)
      within[row] = tie.below + static_cast<double>(tie.rows.size() + 1) / 2;
  });
  return within;
}

Doubles cumulative_hazards(const Doubles& ranks, const Numbers& stratum, Span status) {
  ensure(status.size == ranks.size());
  Doubles hazards(ranks.size());
  CompensatedSum hazard;
  for_each_tie(ranks, stratum, [&](const Tie& tie) {
    if (tie.below == 0) hazard = CompensatedSum();
    double events = 0;
    for (const std::uint32_t row : tie.rows) events += status[row];
    hazard.add(events / tie.at_risk);
    for (const std::uint32_t row : tie.rows) hazards[row] = hazard.value();
  });
  return hazards;
}

}  // namespace fairdraw::permutation
