// The statistics of distances among units.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "algorithms/permutation/distances.h"
#include "algorithms/permutation/statistics/statistic.h"

namespace fairdraw::permutation {

// PERMANOVA, with an outcome for each term. permanova.cpp defines Q and G.
struct DistanceData {
  struct Term {
    Span contrast;
    double squares;  // what it explains of the data
  };

  Distances distances;
  Span basis;    // Q
  Span product;  // GQ
  Span fitted;   // Q'GQ
  double residual_df;
  double residual_squares;
  double error;  // of any sum of squares
  std::vector<Term> terms;
  Numbers group;  // of each unit, if the model is one factor that is faster summed by groups
};

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const DistanceData& data);
std::unique_ptr<Statistic> make_permanova_of_groups(const Scheme& scheme, const DistanceData& data);

struct MantelData {
  enum class Kind : std::uint8_t { kByPearson, kBySpearman, kDistanceCorrelation };

  Kind kind;
  Distances moved;
  Distances fixed;
};

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const MantelData& data);

}  // namespace fairdraw::permutation
