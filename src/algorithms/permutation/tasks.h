// What a run of replicates can be asked for. A task and its result are plain numbers, listed by
// fields(), so that they can go to another process.
#pragma once

#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

#include "algorithms/permutation/driver.h"
#include "algorithms/permutation/span.h"
#include "algorithms/permutation/tallies/signal.h"

namespace fairdraw::permutation {

enum class TaskKind : std::uint8_t {
  kCount,
  kFindHits,
  kMaxima,
  kMinima,
  kCombine,
  kRankRows,
  kSupported,
  kKeep
};

// What was found on the first and second side of the tails. `values` are those of the replicates up
// to number `keep`, for one outcome after another.
struct BySide {
  Doubles first, second, values;
  auto fields() { return std::tie(first, second, values); }
};

struct OfRows {
  Doubles values;
  auto fields() { return std::tie(values); }
};

// For each outcome, how many replicates are extreme.
struct Count {
  static constexpr TaskKind kKind = TaskKind::kCount;
  using Result = BySide;

  double keep = 0;
  auto fields() { return std::tie(keep); }
  Result operator()(const Plan& plan, const Run& run) const;
};

// For a single outcome, which replicates are extreme.
struct FindHits {
  static constexpr TaskKind kKind = TaskKind::kFindHits;
  using Result = BySide;

  double keep = 0;
  auto fields() { return std::tie(keep); }
  Result operator()(const Plan& plan, const Run& run) const;
};

// See ExtremeCounts.
struct Maxima {
  static constexpr TaskKind kKind = TaskKind::kMaxima;
  struct Result {
    Doubles own, of_maximum;
    auto fields() { return std::tie(own, of_maximum); }
  };

  static auto fields() { return std::tie(); }
  Result operator()(const Plan& plan, const Run& run) const;
};

// See LargestScores.
struct Supported {
  static constexpr TaskKind kKind = TaskKind::kSupported;
  using Result = Maxima::Result;

  Neighbourhood neighbourhood;
  auto fields() {
    return std::tie(neighbourhood.from, neighbourhood.to, neighbourhood.threshold,
                    neighbourhood.is_squared);
  }
  Result operator()(const Plan& plan, const Run& run) const;
};

// See StepDownMinimum.
struct Minima {
  static constexpr TaskKind kKind = TaskKind::kMinima;
  struct Result {
    Doubles reaching, minima;
    auto fields() { return std::tie(reaching, minima); }
  };

  Doubles observed, minima;
  auto fields() { return std::tie(observed, minima); }
  Result operator()(const Plan& plan, const Run& run) const;
};

// See CombinedScores.
struct Combine {
  static constexpr TaskKind kKind = TaskKind::kCombine;
  using Result = OfRows;

  Doubles scores, weights;
  double takes_maximum = 0;
  auto fields() { return std::tie(scores, weights, takes_maximum); }
  Result operator()(const Plan& plan, const Run& run) const;
};

// See RowCounts.
struct RankRows {
  static constexpr TaskKind kKind = TaskKind::kRankRows;
  using Result = OfRows;

  double from = 0, rows = 0;
  auto fields() { return std::tie(from, rows); }
  Result operator()(const Plan& plan, const Run& run) const;
};

// All the values, for one outcome after another.
struct Keep {
  static constexpr TaskKind kKind = TaskKind::kKeep;
  using Result = OfRows;

  static auto fields() { return std::tie(); }
  Result operator()(const Plan& plan, const Run& run) const;
};

template <typename Record>
Message pack(Record record) {
  return std::apply([](auto&... field) { return Message{Doubles{std::move(field)}...}; },
                    record.fields());
}

inline void unpack_field(const Doubles& from, Doubles& to) { to = from; }
inline void unpack_field(const Doubles& from, double& to) { to = from.at(0); }

template <typename Record>
Record unpack(const Message& message) {
  Record record;
  [[maybe_unused]] std::size_t next = 0;
  std::apply([&](auto&... field) { (unpack_field(message.at(next++), field), ...); },
             record.fields());
  return record;
}

// Runs a task that was packed, and packs its result.
Message run_packed(TaskKind kind, const Message& task, const Plan& plan, const Run& run);

}  // namespace fairdraw::permutation
