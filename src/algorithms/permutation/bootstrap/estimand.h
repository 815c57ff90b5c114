// What a bootstrap estimates. Its statistic has an outcome for each term, and then, if they are
// wanted, one for each term's standard error. A value is NaN where it is undefined.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "algorithms/permutation/function.h"

namespace fairdraw::permutation::bootstrap {

struct Estimand {
  enum class Kind : std::uint8_t {
    kMean,
    kQuantile,
    kTrimmed,
    kSd,
    kRatio,
    kStandardised,
    kAuc,
    kPearson,
    kSpearman,
    kCoefficients,
    kFunction
  };

  // Values, each with the unit that it is drawn with.
  struct Rows {
    Span values;
    Numbers unit;
  };

  Kind kind;
  std::size_t terms;
  bool has_errors;
  // The second is another group, another measure of the same rows, a model matrix, or empty.
  Rows first, second;
  Doubles shares;  // the quantiles' probabilities, or the share to trim
  // A user's function gives all the terms of one replicate after another.
  decltype(FunctionData::evaluate) function;
};

// The scheme and the estimand must outlive it.
std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const Estimand& estimand);

}  // namespace fairdraw::permutation::bootstrap
