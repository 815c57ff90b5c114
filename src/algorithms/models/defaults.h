// The one rule that chooses each term's statistic and method, and says when a choice is in doubt.
// It sees the design, and never the outcomes. ?perm_model_defaults gives it in words, with the
// simulations from which its limits come.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "algorithms/models/support.h"

namespace fairdraw::models {

enum class TermStatistic { kRobust, kF, kTrace };

// What the user named. A stored result names both.
struct Request {
  std::optional<TermStatistic> statistic;
  std::optional<Method> method;
};

enum class Doubt {
  kNone,
  kFewUnits,          // a few units carry the term, and no method is safe
  kFewClusters,       // too few for their signs to make a test
  kNeedsTrace,        // Wald's statistic has too many columns for its units
  kNeedsSigns,        // the rows of a cluster need not be exchangeable
  kOutliers,          // outlying values carry the term, which only signs allow for
  kSkewedSigns,       // a small share of the units is one group, where signs need symmetry
  kNeedsMixed,        // its level holds little of what is known of the term
  kReplicates,        // Error() does not name the units that hold a cluster's replicates
  kLeakingErrors,     // missing rows let the errors of crossed units into the term's own
  kUnlikeOutcomes,    // the one mixed fit suits some outcomes badly
  kUnequalCentroids,  // the term compares centroids of few rows with centroids of many
};

struct Choice {
  TermStatistic statistic = TermStatistic::kF;
  Method method = Method::kFreedmanLane;
  bool is_named = false;      // if not, a trace that equals F may be called F
  bool is_slope = false;      // whether the term is one column of many values, and not groups
  bool pools_levels = false;  // whether it matters how a mixed fit weighs its two levels
  Doubt doubt = Doubt::kNone;
};

// By the term's number.
using Requests = std::map<std::uint32_t, Request>;
using Choices = std::map<std::uint32_t, Choice>;

Numbers terms_of(const Requests& requests);

// For the terms of a fit at their own level.
Choices choose_linear_tests(const Design& design, const Fit& fit, const Requests& requests,
                            Pacer& pacer);

// Distances have only F, and one method serves all the terms of a fit.
Choice choose_distance_test(const Design& design, const Fit& fit, const Request& request,
                            Pacer& pacer);

}  // namespace fairdraw::models
