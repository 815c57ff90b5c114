// Chooses the means of a test, and runs it.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "algorithms/permutation/exact/exact.h"
#include "algorithms/permutation/intervals/intervals.h"
#include "algorithms/permutation/procedures/procedures.h"
#include "algorithms/permutation/schemes/tables.h"

namespace fairdraw::permutation {
namespace {

std::string in_words(double count) {
  std::string digits = std::to_string(static_cast<std::uint64_t>(count));
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string in_words(const Orbit& orbit) {
  if (std::isnan(orbit.log10_size)) return "too many";
  if (orbit.size < 1e15) return in_words(orbit.size);
  const double exponent = std::floor(orbit.log10_size + 1e-3);
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.2fe+%.0f", std::pow(10, orbit.log10_size - exponent),
                exponent);
  return text.data();
}

void check_storable(double values, const std::string& purpose) {
  if (values <= kMostStored) return;
  throw Error("limit",
              purpose + " would hold " + in_words(values) + " values, and the limit is " +
                  in_words(kMostStored) + ".\nLower `reps`, or leave out `exact = TRUE`.",
              "reps");
}

std::optional<NullDistribution> convolve_if_wanted(const Study& study, const Settings& settings,
                                                   Monitor& monitor) {
  using Exact = SampleStatistic::Exact;
  const auto* data = std::get_if<SampleData>(&study.data);
  const double size = study.scheme->orbit().size;
  const bool is_wanted =
      settings.exact.value_or(false) && size > static_cast<double>(settings.reps);
  if (!is_wanted || data == nullptr || settings.adjustment != Adjustment::kNone)
    return std::nullopt;
  const Exact exact = data->statistic->exact;
  // Of the intervals that invert a test, only those of ranks can do without replicates.
  const bool inverts = settings.interval && !settings.interval->codes;
  if (inverts && exact != Exact::kSumOfRanks) return std::nullopt;
  // An enumeration of distances that can be kept gives a value for each arrangement.
  if (exact == Exact::kPaths && settings.keep && size <= kMostStored) return std::nullopt;
  return convolve(*study.scheme, *data, data->measurements.mu.at(0), study.tails.at(0),
                  settings.keep, monitor);
}

Replicates choose_replicates(const Study& study, const Settings& settings) {
  const Orbit orbit = study.scheme->orbit();
  const bool is_few = orbit.size <= static_cast<double>(settings.reps);
  if (!settings.exact.value_or(is_few)) return {settings.key, settings.reps};
  const double most = study.has_function() ? 1e6 : 1e9;
  if (is_few || orbit.size * static_cast<double>(study.tails.size()) <= most) {
    return {std::nullopt, static_cast<std::uint64_t>(orbit.size) - 1};
  }
  throw Error("limit",
              "`exact` is out of reach: there are " + in_words(orbit) +
                  " arrangements.\nLeave `exact` out for a Monte Carlo test, which is also valid." +
                  (settings.interval ? "\nWithout `conf.int`, a convolution may be in reach." : ""),
              "exact");
}

void check_memory(const Study& study, const Settings& settings, const Replicates& replicates) {
  const auto count = static_cast<double>(replicates.count);
  const bool stops = settings.stopping != Stopping::kNone && replicates.key;
  if (settings.keep && !stops)
    check_storable(count * static_cast<double>(study.tails.size()), "`keep`");
  if (settings.interval && holds_replicates(study, *settings.interval)) {
    check_storable(count, "`conf.int`");
  }
  if (settings.adjustment == Adjustment::kMinP ||
      settings.combination.kind != Combination::Kind::kNone) {
    check_storable(count, "Ranking");
  }
}

// How many values of each outcome show whether the test could reject. The start of an enumeration
// is no fair sample of it.
std::uint64_t values_to_judge(const Plan& plan) {
  const auto& [key, count] = plan.replicates();
  const std::uint64_t room = std::max<std::uint64_t>((1 << 20) / plan.outcomes(), 64);
  if (key) return std::min({count, kJudgedSample, room});
  return count <= std::min(kMostJudged, room) ? count : 0;
}

// A lower bound, from a random sample of the arrangements.
double least_in_sample(const NullDistribution& all, const Laws& laws) {
  const std::size_t count = std::min<std::size_t>(all.values.size(), kJudgedSample + 1);
  const NullDistribution null{
      all.tail, all.tolerance, all.observed, {}, 1, {all.values.data(), all.values.data() + count},
      {}};
  const auto size = static_cast<double>(count);
  // The most extreme value is always in a sample once, which is no evidence.
  const double ties = std::round(null.least_p_value() * size / doubling(null.tail)) - 1;
  return doubling(null.tail) * clopper_pearson(laws, ties, size, 1e-4)[0];
}

// What doubled tails would give in place of absolute ones, as far as the kept values show.
double doubled_p_value(const NullDistribution& null) {
  if (null.tail != Tail::kAbsolute || null.values.empty()) return 1;
  const Tail side = null.observed < 0 ? Tail::kLower : Tail::kUpper;
  const double share = null.share_reaching(as_extreme_as(null.observed, side, null.tolerance));
  return p_value_of(share, 1, Tail::kBoth);
}

void judge_nulls(const Study& study, const Plan& plan, const Settings& settings, Runner& runner,
                 Findings& findings) {
  const std::vector<NullDistribution>& nulls = findings.nulls;
  const std::uint64_t judged = values_to_judge(plan);
  const bool is_whole = !plan.replicates().key && judged == plan.replicates().count;
  std::vector<NullDistribution> again;
  if (!is_whole && !plan.replicates().key) {
    Runner local = runner.here();
    again = null_of_replicates(study.plan({settings.key, kChunkSize}), local, kChunkSize);
  } else if (nulls.empty()) {
    again = null_of_replicates(plan, runner, judged, judged);
  }
  for (std::size_t j = 0; j < plan.outcomes(); ++j) {
    const NullDistribution& null = (again.empty() ? nulls : again).at(j);
    findings.least[j] = is_whole ? null.least_p_value() : least_in_sample(null, settings.laws);
    findings.doubled[j] = doubled_p_value(null);
  }
}

void note_p_value(double extreme, double total, Tail tail, const Settings& settings,
                  Findings& findings) {
  findings.p_value = p_value_of(extreme, total, tail);
  findings.p_interval = {findings.p_value, findings.p_value};
  if (findings.is_exact) return;
  findings.p_interval =
      clopper_pearson(settings.laws, extreme - 1, total - 1, (1 - settings.level) / 2);
  for (double& end : findings.p_interval) end = std::min(doubling(tail) * end, 1.0);
}

void note_nulls(std::vector<NullDistribution> nulls, const Settings& settings, Findings& findings) {
  for (const NullDistribution& null : nulls) findings.p_values.push_back(null.p_value());
  note_p_value(nulls.at(0).extreme(), nulls[0].total, nulls[0].tail, settings, findings);
  findings.nulls = std::move(nulls);
}

void test_each(const Plan& plan, const Settings& settings, Runner& runner, Findings& findings) {
  const std::uint64_t count = plan.replicates().count;
  const std::uint64_t keep = settings.keep ? count : values_to_judge(plan);
  const auto* tables = dynamic_cast<const Tables*>(&plan.scheme());
  if (tables != nullptr && findings.is_exact) {
    note_nulls({null_of_weighted(plan, runner, tables->probabilities(), keep == count)}, settings,
               findings);
  } else {
    note_nulls(null_of_replicates(plan, runner, keep), settings, findings);
  }
}

void test_together(const Plan& plan, const Settings& settings, Runner& runner, Findings& findings) {
  GlobalTest global{};
  if (settings.adjustment == Adjustment::kByNeighbours) {
    global = adjust_by_neighbours(plan, settings.neighbourhood, runner, findings);
  } else {
    const auto adjust =
        settings.adjustment == Adjustment::kMaxT ? adjust_by_maxima : adjust_by_minima;
    global = adjust(plan, runner, findings);
  }
  if (settings.combination.kind != Combination::Kind::kNone) {
    global = combine_outcomes(plan, settings, runner, findings);
  }
  const std::uint64_t count = plan.replicates().count;
  findings.combined = global.statistic;
  note_p_value(global.extreme, static_cast<double>(count + 1), Tail::kUpper, settings, findings);
  if (settings.keep) findings.nulls = null_of_replicates(plan, runner, count);
}

void test_sequentially(const Plan& plan, const Settings& settings, Runner& runner,
                       Findings& findings) {
  decide_sequentially(plan, settings, runner, findings);
  if (!settings.keep) return;
  check_storable(findings.arrangements, "`keep`");
  const auto last = static_cast<std::uint64_t>(findings.arrangements);
  findings.nulls = null_of_replicates(plan, runner, last, last);
}

// Only a test that has not rejected need be asked whether it could have.
void find_least(const Study& study, const Plan& plan, const Settings& settings, Runner& runner,
                Findings& findings) {
  const auto [smallest, largest] =
      std::minmax_element(findings.p_values.begin(), findings.p_values.end());
  findings.least.assign(plan.outcomes(), 0);
  findings.doubled.assign(plan.outcomes(), 1);
  if (rejects(findings.adjusted.empty() ? *largest : *smallest, settings.alpha)) return;
  if (study.tails[0] != Tail::kHalfTies) {
    judge_nulls(study, plan, settings, runner, findings);
    return;
  }
  // No data could break the ties, but they could win every other comparison.
  for (std::size_t j = 0; j < plan.outcomes(); ++j) {
    NullDistribution best = findings.nulls[j];
    best.reaching = {best.reaching[0] + best.reaching[1] - best.total, best.total};
    findings.least[j] = best.p_value();
  }
}

// Puts the values on the scale that is shown. Drawn values leave out the data's own.
void report_values(const Plan& plan, bool keep, Findings& findings) {
  const Statistic& statistic = plan.statistic();
  for (const double value : plan.observed()) findings.observed.push_back(statistic.reported(value));
  if (!keep) findings.nulls.clear();
  for (NullDistribution& null : findings.nulls) {
    if (!findings.is_exact) null.values.erase(null.values.begin());
    for (double& value : null.values) value = statistic.reported(value);
  }
}

}  // namespace

Findings run_test(const Study& study, const Settings& settings, Runner& runner) {
  Findings findings;
  std::optional<NullDistribution> convolved = convolve_if_wanted(study, settings, runner.monitor());
  const Replicates replicates = convolved ? Replicates{} : choose_replicates(study, settings);
  check_memory(study, settings, replicates);
  const Plan plan = study.plan(replicates);
  findings.is_exact = !replicates.key;
  findings.arrangements =
      findings.is_exact ? study.scheme->orbit().count() : static_cast<double>(replicates.count);

  if (convolved) {
    findings.least = {convolved->least_p_value()};
    findings.doubled = {doubled_p_value(*convolved)};
    note_nulls({std::move(*convolved)}, settings, findings);
  } else {
    if (settings.adjustment != Adjustment::kNone) {
      test_together(plan, settings, runner, findings);
    } else if (settings.stopping != Stopping::kNone && !findings.is_exact) {
      test_sequentially(plan, settings, runner, findings);
    } else {
      test_each(plan, settings, runner, findings);
    }
    find_least(study, plan, settings, runner, findings);
  }
  report_values(plan, settings.keep, findings);

  if (settings.interval) {
    const Inversion inversion{study,
                              replicates,
                              convolved.has_value(),
                              1 - settings.level,
                              *settings.interval,
                              findings.p_values,
                              settings.laws};
    findings.intervals = find_intervals(inversion, runner);
  }
  return findings;
}

}  // namespace fairdraw::permutation
