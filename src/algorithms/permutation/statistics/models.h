// The statistics of a linear model's terms. Each outcome is the residuals of one response, in the
// model without one term.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "algorithms/permutation/statistics/statistic.h"

namespace fairdraw::permutation {

struct ModelData {
  // An interval needs the effect and the variance of a term that has one degree of freedom.
  enum class Kind : std::uint8_t { kTerm, kEffect, kVariance, kPalmrt };

  // See ModelTerm.
  struct Term {
    Span contrast;
    Span weights;
    bool is_trace;
  };

  struct Outcome {
    Span residuals;  // of length 1
    std::size_t term;
    double error;  // how far the residuals may be from their value on paper
    double unit;   // what turns an effect into a coefficient. If NaN, the statistic has no sign
  };

  Kind kind;
  Span basis;  // orthonormal, with the blocks' means left out
  double residual_df;
  Numbers block;    // of each row, or empty
  Numbers cluster;  // of each row, or empty
  std::vector<Term> terms;
  std::vector<Outcome> outcomes;
  // For PALMRT, the basis parted into the other terms' columns and the term's own.
  Span covariates;
  Span tested;
};

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const ModelData& data);
std::unique_ptr<Statistic> make_palmrt(const Scheme& scheme, const ModelData& data);

}  // namespace fairdraw::permutation
