// The statistics of one or more samples, or of an outcome and a predictor.
#pragma once

#include <memory>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/schemes/units.h"
#include "algorithms/permutation/statistics/statistic.h"

namespace fairdraw::permutation {

// What such a statistic is built from. It copies what it keeps.
struct Samples {
  std::vector<Column> columns;  // the outcomes
  // For a statistic with a direction, a number for each group of the scheme: a predictor's value,
  // or 1 for the first sample and 0 for the second.
  Doubles values;
  // For each outcome, 1 if the first sample is said to be larger, -1 if smaller, and 0 if either.
  Doubles sides;
};

// The scheme must outlive the statistic.
using SampleMaker = std::unique_ptr<Statistic> (*)(const Scheme&, const Samples&);

template <typename Class, typename Needed>
std::unique_ptr<Statistic> make(const Scheme& scheme, const Samples& samples) {
  return std::make_unique<Class>(scheme_as<Needed>(scheme), samples);
}

// Each is defined beside its class.
extern const SampleMaker kSignedMean, kSignedT, kSignedZ, kSignedRankSum, kNonzeroRankSum;
extern const SampleMaker kMeanDifference, kWelchT, kLinearZ, kRankSum, kPearson, kSpearman;
extern const SampleMaker kSlopeT, kSlope, kSlopeVariance, kClusteredSignedT, kSignedVariance;
extern const SampleMaker kOneWayF, kKruskalWallis, kStratifiedF, kScoreChiSquare;
extern const SampleMaker kSignedMedian, kMedianDifference, kKolmogorovSmirnov, kKendall;

}  // namespace fairdraw::permutation
