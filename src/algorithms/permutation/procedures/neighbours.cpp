// Compares each cluster's mass, or each outcome's TFCE, with the largest in each replicate.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "algorithms/permutation/procedures/procedures.h"

namespace fairdraw::permutation {

GlobalTest adjust_by_neighbours(const Plan& plan, const Neighbourhood& neighbourhood,
                                Runner& runner, Findings& findings) {
  const std::uint64_t count = plan.replicates().count;
  const auto parts = runner.run(plan, Supported{neighbourhood}, runner.by_replicates(1, count));
  Support support(plan, neighbourhood);
  support.score(plan.observed().data());
  const auto rows = static_cast<double>(count + 1);
  double fewest = rows;
  for (std::uint32_t j = 0; j < plan.outcomes(); ++j) {
    double own = 1;
    double reaching = 1;
    for (const Supported::Result& part : parts) {
      own += part.own[j];
      reaching += part.of_maximum[j];
    }
    fewest = std::min(fewest, reaching);
    findings.p_values.push_back(p_value_of(own, rows));
    findings.adjusted.push_back(p_value_of(reaching, rows));
    double score = support.scores()[j];
    if (score >= kHighest) score = kInfinity;
    findings.scores.push_back(score > 0 ? std::copysign(score, plan.observed()[j]) : 0);
    findings.clusters.push_back(score > 0 ? support.root(j) + 1 : 0);
  }
  return {fewest, std::nullopt};
}

}  // namespace fairdraw::permutation
