#include "algorithms/permutation/tasks.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "algorithms/permutation/tallies/counts.h"
#include "algorithms/permutation/tallies/hits.h"
#include "algorithms/permutation/tallies/ranks.h"
#include "algorithms/permutation/tallies/values.h"

namespace fairdraw::permutation {
namespace {

// Drives the plan into the tallies, and returns the values that were to be kept.
Doubles drive_keeping(const Plan& plan, const Run& run, double keep, std::vector<Tally*> tallies) {
  const std::uint64_t last = std::min(static_cast<std::uint64_t>(keep), run.last);
  const std::size_t kept = last < run.first ? 0 : last + 1 - run.first;
  Doubles values(kept * plan.outcomes());
  KeptValues keeper(values.data(), kept, plan.outcomes(), run.first);
  if (kept > 0) tallies.push_back(&keeper);
  drive(plan, run, tallies);
  return values;
}

template <typename Task>
Message run_as(const Message& task, const Plan& plan, const Run& run) {
  return pack(unpack<Task>(task)(plan, run));
}

}  // namespace

BySide Count::operator()(const Plan& plan, const Run& run) const {
  const bool has_second = std::any_of(plan.tails().begin(), plan.tails().end(),
                                      [](Tail tail) { return sides_of(tail).size() > 1; });
  ExtremeCounts first(plan, 0, run.threads.count);
  ExtremeCounts second(plan, 1, run.threads.count);
  std::vector<Tally*> tallies{&first};
  if (has_second) tallies.push_back(&second);
  Doubles values = drive_keeping(plan, run, keep, tallies);
  return {first.own(), has_second ? second.own() : first.own(), std::move(values)};
}

BySide FindHits::operator()(const Plan& plan, const Run& run) const {
  const std::vector<Tail> sides = sides_of(plan.tails().at(0));
  const auto hits_on = [&](Tail side) {
    return Hits(as_extreme_as(plan.observed()[0], side, plan.statistic().tolerance(0)),
                run.threads.count);
  };
  Hits first = hits_on(sides.front());
  Hits second = hits_on(sides.back());
  Doubles values = drive_keeping(plan, run, keep, {&first, &second});
  return {first.replicates(), second.replicates(), std::move(values)};
}

Maxima::Result Maxima::operator()(const Plan& plan, const Run& run) const {
  ExtremeCounts counts(plan, 0, run.threads.count);
  drive(plan, run, {&counts});
  return {counts.own(), counts.of_maximum()};
}

Supported::Result Supported::operator()(const Plan& plan, const Run& run) const {
  ExtremeCounts counts(plan, 0, run.threads.count);
  LargestScores largest(plan, neighbourhood, run.threads.count);
  drive(plan, run, {&counts, &largest});
  return {counts.own(), largest.reaching()};
}

Minima::Result Minima::operator()(const Plan& plan, const Run& run) const {
  ensure(observed.size() == plan.outcomes() && minima.size() == run.last + 1);
  StepDownMinimum least({observed.begin(), observed.end()}, {minima.begin(), minima.end()});
  drive_ranks(plan, run, least);
  return {least.reaching(), {least.minima().begin(), least.minima().end()}};
}

OfRows Combine::operator()(const Plan& plan, const Run& run) const {
  ensure(weights.size() == plan.outcomes() && scores.size() == run.last + 1);
  CombinedScores sums(scores, weights, takes_maximum != 0);
  drive_ranks(plan, run, sums);
  return {sums.combined()};
}

OfRows RankRows::operator()(const Plan& plan, const Run& run) const {
  const auto count = static_cast<std::uint32_t>(rows);
  Doubles values(plan.outcomes() * count);
  RowCounts ranks(values.data(), plan.outcomes(), static_cast<std::uint32_t>(from), count);
  drive_ranks(plan, run, ranks);
  return {std::move(values)};
}

OfRows Keep::operator()(const Plan& plan, const Run& run) const {
  return {drive_keeping(plan, run, static_cast<double>(run.last), {})};
}

Message run_packed(TaskKind kind, const Message& task, const Plan& plan, const Run& run) {
  switch (kind) {
    case TaskKind::kCount:
      return run_as<Count>(task, plan, run);
    case TaskKind::kFindHits:
      return run_as<FindHits>(task, plan, run);
    case TaskKind::kMaxima:
      return run_as<Maxima>(task, plan, run);
    case TaskKind::kSupported:
      return run_as<Supported>(task, plan, run);
    case TaskKind::kMinima:
      return run_as<Minima>(task, plan, run);
    case TaskKind::kCombine:
      return run_as<Combine>(task, plan, run);
    case TaskKind::kRankRows:
      return run_as<RankRows>(task, plan, run);
    case TaskKind::kKeep:
      return run_as<Keep>(task, plan, run);
  }
  throw internal_error("a worker was given an unknown task");
}

}  // namespace fairdraw::permutation
