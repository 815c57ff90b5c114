// A design at one level, and the directions that each term adds there. Outcomes play no part.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/models/design.h"

namespace fairdraw::models {

// What a term is adjusted for.
enum class Adjustment {
  kMarginal,    // the terms that do not contain it
  kSequential,  // the terms before it
};

enum class Method { kFreedmanLane, kFlip, kPalmrt };

enum class Validity { kExact, kApproximate, kBounded };

// Why a term cannot be tested.
enum class Obstacle {
  kNone,
  kConstant,
  kConstantInBlocks,
  kAliased,
  kNoResiduals,
  kNoIntercept,        // it explains the sum of the residuals, which no ordering changes
  kNegativeResiduals,  // of distances that are far from Euclidean
  kUnitsAlike,         // no distances are left, once the rest of the model is taken out
};

struct Term {
  std::size_t df() const { return contrast.columns(); }
  bool is_testable() const { return obstacle == Obstacle::kNone; }

  std::uint32_t number = 0;
  std::size_t columns = 0;     // in the model matrix, so more than df() if some are aliased
  Matrix contrast;             // its directions, as orthonormal combinations of the fit's basis
  std::optional<double> unit;  // for a term of one column, its coefficient for an effect of 1
  Obstacle obstacle = Obstacle::kNone;
};

struct Fit {
  std::size_t rows() const { return basis.rows(); }

  Level level = Level::kRows;
  Partition blocks;
  Partition clusters;  // empty unless the level is kWithin
  Numbers alike;       // the same for rows of one block that the model cannot tell apart
  Matrix basis;        // orthonormal, and spans the model once the blocks' means are taken out
  double residual_df = 0;
  double error = 0;  // how far a vector of length 1 may be moved by the rounding of the basis
  std::vector<Term> terms;
};

// Fits the model without the terms that are `left_out`, and describes those that are `tested`.
Fit fit_level(const Design& design, Level level, const Numbers& tested, const Numbers& left_out,
              Adjustment adjustment, Pacer& pacer);

Validity validity_of(const Term& term, const Fit& fit, Method method);

bool holds(const Numbers& numbers, std::uint32_t number);

}  // namespace fairdraw::models
