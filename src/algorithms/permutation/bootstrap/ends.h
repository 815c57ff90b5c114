// A bootstrap's interval, from the replicates of one term. ?boot_interval defines the kinds.
#pragma once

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

// What the replicates cannot give is NaN.
struct Ends {
  double low, high;
  double low_noise, high_noise;  // their Monte Carlo standard errors
  double sd;                     // of the replicates
  double tie;                    // how near to the estimate one must be to tie with it
  double undefined;              // how many were left out
  double below, above;           // the shares of the rest on each side of the estimate
  double extremes;               // how many ends lie beyond the last replicate, and were put there
};

Ends find_ends(const Term& term, const Request& request);

}  // namespace fairdraw::permutation::bootstrap
