// Turns every replicate, and the data, into a P-value for each outcome, and combines those.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/procedures/procedures.h"

namespace fairdraw::permutation {
namespace {

using Kind = Combination::Kind;

// The most P-values to hand to a function at once.
constexpr std::size_t kBlockValues = std::size_t{1} << 23;

// `combined` has a value for the data, and then one for each replicate.
NullDistribution among_rows(Doubles combined, Tail tail, double tolerance) {
  const double observed = combined[0];
  return null_of_values(std::move(combined), {}, observed, tail, {tolerance});
}

double rows_reaching(const NullDistribution& null) {
  return std::round(null.extreme() * static_cast<double>(null.values.size()));
}

// What each P-value, from the least that is possible, adds to the combination.
Doubles scores_of(const Settings& settings, std::size_t rows) {
  Doubles scores(rows);
  for (std::size_t i = 0; i < rows; ++i) {
    const double p = static_cast<double>(i + 1) / static_cast<double>(rows);
    if (settings.combination.kind == Kind::kLiptak) {
      scores[i] = -settings.laws.normal_quantile((static_cast<double>(i) + 0.5) /
                                                 static_cast<double>(rows));
    } else {
      scores[i] = settings.combination.kind == Kind::kFisher ? -2 * std::log(p) : -p;
    }
  }
  return scores;
}

GlobalTest combine_by_scores(const Plan& plan, const Settings& settings, Runner& runner,
                             Findings& findings) {
  const Doubles& weights = settings.combination.weights;
  const bool takes_maximum = settings.combination.kind == Kind::kTippett;
  const Doubles scores = scores_of(settings, plan.replicates().count + 1);
  Outcomes weighted;
  for (std::size_t j = 0; j < plan.outcomes(); ++j) {
    if (weights.at(j) > 0) weighted.push_back(j);
  }
  // Sums are kept in whole units, as small as exact addition allows.
  const double unit =
      std::accumulate(weights.begin(), weights.end(), 0.0) * std::max(scores[0], 1.0) / 0x1p51;

  std::vector<Job<Combine>> jobs;
  for (const Share& share : runner.by_outcomes(plan, weighted)) {
    Combine task{scores, {}, takes_maximum ? 1.0 : 0.0};
    for (const std::size_t j : share.outcomes) {
      task.weights.push_back(takes_maximum ? 1 / weights[j] : weights[j] / unit);
    }
    jobs.push_back({std::move(task), share});
  }
  Doubles combined(scores.size());
  if (takes_maximum) {
    std::fill(combined.begin(), combined.end(), -kInfinity);
  }
  for (const OfRows& part : runner.run(plan, jobs)) {
    std::transform(combined.begin(), combined.end(), part.values.begin(), combined.begin(),
                   [&](double a, double b) { return takes_maximum ? std::max(a, b) : a + b; });
  }

  const double observed = combined[0];
  if (!takes_maximum) {
    // Each term was rounded to a whole unit.
    const double tolerance = static_cast<double>(weighted.size()) + 16;
    return {rows_reaching(among_rows(std::move(combined), Tail::kUpper, tolerance)),
            observed * unit};
  }
  const NullDistribution null =
      among_rows(std::move(combined), Tail::kUpper, 8 * kEpsilon * std::abs(observed));
  findings.floor = std::max(findings.floor, null.least_p_value());
  return {rows_reaching(null), -observed};
}

// The function needs whole rows of P-values, so the ranks are found again for each block of rows.
Doubles function_of_rows(const Plan& plan, const Combination& combination, Runner& runner) {
  const std::size_t rows = plan.replicates().count + 1;
  const std::size_t block = std::max<std::size_t>(kBlockValues / plan.outcomes(), 1);
  Outcomes all(plan.outcomes());
  std::iota(all.begin(), all.end(), 0);
  Doubles combined;
  for (std::size_t first = 0; first < rows; first += block) {
    const std::size_t size = std::min(block, rows - first);
    const RankRows task{static_cast<double>(first), static_cast<double>(size)};
    const std::vector<OfRows> parts = runner.run(plan, task, runner.by_outcomes(plan, all));
    Doubles p_values;
    for (std::size_t row = 0; row < size; ++row) {
      for (const OfRows& part : parts) {
        const std::size_t width = part.values.size() / size;
        for (const double count : Span{&part.values[row * width], width}) {
          p_values.push_back(p_value_of(count, static_cast<double>(rows)));
        }
      }
    }
    const Doubles values = combination.function(p_values);
    combined.insert(combined.end(), values.begin(), values.end());
  }
  return combined;
}

GlobalTest combine_by_function(const Plan& plan, const Combination& combination, Runner& runner) {
  // Either direction will do: see which way it moves as the P-values fall.
  const auto when_all_are = [&](double p) {
    return combination.function(Doubles(plan.outcomes(), p)).at(0);
  };
  const double at_least = when_all_are(1 / static_cast<double>(plan.replicates().count + 1));
  const Tail tail = at_least < when_all_are(1) ? Tail::kLower : Tail::kUpper;

  Doubles combined = function_of_rows(plan, combination, runner);
  const double observed = combined.at(0);
  // A product of P-values spans many orders of size, so only its own size can set the tolerance.
  const bool is_positive = *std::min_element(combined.begin(), combined.end()) > 0;
  const double size = std::max(std::abs(observed), is_positive ? 0 : upper_quartile_size(combined));
  const double terms = static_cast<double>(plan.outcomes()) + 16;
  const double tolerance = std::isfinite(size) ? 8 * terms * kEpsilon * size : 0;
  return {rows_reaching(among_rows(std::move(combined), tail, tolerance)), observed};
}

}  // namespace

GlobalTest combine_outcomes(const Plan& plan, const Settings& settings, Runner& runner,
                            Findings& findings) {
  return settings.combination.kind == Kind::kFunction
             ? combine_by_function(plan, settings.combination, runner)
             : combine_by_scores(plan, settings, runner, findings);
}

}  // namespace fairdraw::permutation
