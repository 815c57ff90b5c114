// How a test is to be run, and what it finds.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "algorithms/permutation/intervals/interval.h"
#include "algorithms/permutation/null.h"
#include "algorithms/permutation/procedures/laws.h"

namespace fairdraw::permutation {

// The most values to hold in memory, for `keep`, an interval, or ranks.
inline constexpr double kMostStored = 1e8;

enum class Stopping : std::uint8_t { kNone, kBesagClifford, kBounded };
enum class Adjustment : std::uint8_t { kNone, kMaxT, kMinP, kByNeighbours };

// How the outcomes' P-values are combined into one test.
struct Combination {
  enum class Kind : std::uint8_t { kNone, kFisher, kLiptak, kTippett, kFunction };

  Kind kind = Kind::kNone;
  Doubles weights;  // for each outcome
  // Given the P-values of all the outcomes for one row after another, gives a number for each row.
  std::function<Doubles(const Doubles&)> function;
};

struct Settings {
  Key key;
  std::uint64_t reps;
  std::optional<bool> exact;  // if it is not given, an orbit of at most `reps` is enumerated
  bool keep;
  double alpha;  // the level at which the test decides
  double level;  // of confidence
  Stopping stopping;
  double risk;
  Adjustment adjustment;
  Neighbourhood neighbourhood;
  Combination combination;
  std::optional<IntervalRequest> interval;
  Laws laws;
};

// One test of all the outcomes together.
struct GlobalTest {
  double extreme;  // how many arrangements, with the data
  std::optional<double> statistic;
};

struct Findings {
  bool is_exact = false;
  double arrangements = 0;  // that were counted, or replicates that were drawn
  // For each outcome. A null distribution has values only if they were to be kept.
  Doubles observed;
  Doubles p_values;
  Doubles adjusted;
  Doubles scores;    // with neighbours, its signed TFCE or the mass of its cluster
  Doubles clusters;  // a number that the outcomes of a cluster share, or 0
  Doubles least;    // a lower bound on the P-value of any arrangement, or 0 if that does not matter
  Doubles doubled;  // where `least` is not 0, about what doubled tails would give for absolute ones
  std::vector<NullDistribution> nulls;
  std::vector<Interval> intervals;
  // The P-value of the first outcome, or of the global test, with an interval for the exact one.
  double p_value = 1;
  std::array<double, 2> p_interval{1, 1};
  std::optional<double> combined;
  double floor = 0;  // of a P-value that is adjusted by the smallest of many
  bool is_decided = true;
};

}  // namespace fairdraw::permutation
