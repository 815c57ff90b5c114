// A bootstrap's interval, from the replicates of one term. ?boot_interval defines the kinds.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "algorithms/permutation/procedures/laws.h"
#include "algorithms/permutation/span.h"

namespace fairdraw::permutation::bootstrap {

struct Request {
  enum class Kind : std::uint8_t { kExpanded, kPercentile, kBasic, kBca, kStudentised };

  Kind kind;
  double level;
  double narrowness, df;  // for kExpanded: the ratio of variances to make up, and t's degrees
  Laws laws;
};

// Replicates that are not finite are left out.
struct Term {
  double estimate;
  Span replicates;
  double error;  // for kStudentised: the estimate's standard error, and each replicate's
  Span errors;
  Span influence;  // for kBca
};

struct Ends {
  std::array<double, 2> at;
  std::array<double, 2> noise;  // their Monte Carlo standard errors
  double sd;                    // of the replicates
  double undefined;
  double share_below;  // of the replicates, with those that tie with the estimate counting half
  bool is_extreme;     // whether an end lies beyond the last replicate, and was put there
};

Ends find_ends(const Term& term, const Request& request);

// How near to the estimate a replicate must be to tie with it.
double tie_width(double estimate, double sd);

}  // namespace fairdraw::permutation::bootstrap
