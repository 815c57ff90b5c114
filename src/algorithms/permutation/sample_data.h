// Measurements on rows, and what the shift of a null hypothesis makes of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "algorithms/permutation/statistics/samples.h"

namespace fairdraw::permutation {

struct Measurements {
  std::size_t rows = 0;
  Span y;            // with a column for each outcome
  Span partner;      // for pairs, their second members; else empty
  Span magnitudes;   // see Column; may be empty
  Span moves;        // how much of a shift each row gets; empty if there can be no shift
  Doubles mu;        // the shift under the null hypothesis, for each outcome
  std::string name;  // what a message calls them
};

// The outcomes with a shift taken away, and for pairs their differences.
class NullData {
 public:
  // `mu` has a shift for each outcome. The measurements must outlive this.
  NullData(const Measurements& data, const Doubles& mu);

  std::vector<Column> columns() const;
  Column first() const { return columns().at(0); }

 private:
  void take_off(Span amounts);

  const Measurements& data_;
  Doubles values_;  // both are empty until something is taken off
  Doubles magnitudes_;
};

// All that is known of a statistic of samples. sample_data.cpp has a row for each.
struct SampleStatistic {
  // How an exact test can do without enumerating: see exact/.
  enum class Exact : std::uint8_t { kNone, kSumOfValues, kSumOfRanks, kPaths };
  // How the statistic changes with the shift: see intervals/.
  enum class Shape : std::uint8_t { kUnknown, kLinear, kRanks, kMedian, kDistance };

  const char* name;
  SampleMaker make;
  Exact exact = Exact::kNone;
  Shape shape = Shape::kUnknown;
  // For kLinear: an effect that is linear in the data and, if the statistic is not just a rising
  // function of that, the variance by whose root it is divided.
  SampleMaker effect = nullptr;
  SampleMaker variance = nullptr;
};

const SampleStatistic& sample_statistic(const std::string& name);

struct SampleData {
  const SampleStatistic* statistic;
  Measurements measurements;
  Doubles values;  // see Samples
  Doubles sides;
};

// The data's own statistic or another, at the null hypothesis or at another shift.
std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const SampleData& data,
                                          SampleMaker make, const Doubles& mu);

inline std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const SampleData& data) {
  return make_statistic(scheme, data, data.statistic->make, data.measurements.mu);
}

}  // namespace fairdraw::permutation
