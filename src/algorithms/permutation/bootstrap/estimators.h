// The built-in statistics of a bootstrap, as functions of how often each unit was drawn.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>

#include "algorithms/permutation/bootstrap/estimand.h"

namespace fairdraw::permutation::bootstrap {

inline constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

// Writes each term. Unless `influence` is null, it also adds to that, for one term after another,
// how fast the term changes with each unit's count. Each thread has a copy.
using Estimator = std::function<void(const Numbers& counts, double* terms, double* influence)>;

// Only means, ratios and coefficients give their influence.
Estimator of_samples(const Estimand& estimand);
Estimator of_model(const Estimand& estimand);

}  // namespace fairdraw::permutation::bootstrap
