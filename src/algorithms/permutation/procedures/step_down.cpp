// Step-down adjustment. Its counts include the data, so a P-value is a count over all the rows.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "algorithms/permutation/procedures/procedures.h"
#include "algorithms/permutation/tallies/counts.h"

namespace fairdraw::permutation {
namespace {

// `reaching` has a count for each outcome in `order`, which starts with the weakest.
GlobalTest step_down(const Outcomes& order, const Doubles& reaching, double rows,
                     Findings& findings) {
  findings.adjusted.resize(order.size());
  double count = 0;
  for (std::size_t place = order.size(); place-- > 0;) {
    count = std::max(count, reaching[place]);
    findings.adjusted[order[place]] = p_value_of(count, rows);
  }
  return {reaching.back(), std::nullopt};
}

}  // namespace

GlobalTest adjust_by_maxima(const Plan& plan, Runner& runner, Findings& findings) {
  const Outcomes order = weakest_first(plan);
  std::vector<Share> shares = runner.by_replicates(1, plan.replicates().count);
  for (Share& share : shares) share.outcomes = order;
  Doubles own(order.size(), 1);
  Doubles reaching(order.size(), 1);
  for (const Maxima::Result& part : runner.run(plan, Maxima{}, shares)) {
    for (std::size_t place = 0; place < order.size(); ++place) {
      own[order[place]] += part.own[place];
      reaching[place] += part.of_maximum[place];
    }
  }
  const auto rows = static_cast<double>(plan.replicates().count + 1);
  for (const double count : own) findings.p_values.push_back(p_value_of(count, rows));
  return step_down(order, reaching, rows, findings);
}

GlobalTest adjust_by_minima(const Plan& plan, Runner& runner, Findings& findings) {
  const auto rows = static_cast<double>(plan.replicates().count + 1);
  Doubles& p_values = findings.p_values;
  for (const NullDistribution& null : null_of_replicates(plan, runner)) {
    p_values.push_back(null.p_value());
  }
  Outcomes order(plan.outcomes());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return p_values[a] > p_values[b]; });

  std::vector<Job<Minima>> jobs;
  for (const Share& share : runner.by_outcomes(plan, order)) {
    Minima task{{}, Doubles(plan.replicates().count + 1, rows)};
    for (const std::size_t j : share.outcomes)
      task.observed.push_back(std::round(p_values[j] * rows));
    jobs.push_back({std::move(task), share});
  }
  // Each run of outcomes starts from the minima of those before it, which takes a first pass.
  const auto before = runner.run(plan, std::vector<Job<Minima>>(jobs.begin(), jobs.end() - 1));
  for (std::size_t i = 0; i < before.size(); ++i) {
    const Doubles& earlier = jobs[i].task.minima;
    std::transform(earlier.begin(), earlier.end(), before[i].minima.begin(),
                   jobs[i + 1].task.minima.begin(),
                   [](double a, double b) { return std::min(a, b); });
  }

  const std::vector<Minima::Result> parts = runner.run(plan, jobs);
  Doubles reaching;
  for (const Minima::Result& part : parts) {
    reaching.insert(reaching.end(), part.reaching.begin(), part.reaching.end());
  }
  findings.floor = null_of_values(parts.back().minima, {}, 0, Tail::kLower, {}).least_p_value();
  return step_down(order, reaching, rows, findings);
}

}  // namespace fairdraw::permutation
