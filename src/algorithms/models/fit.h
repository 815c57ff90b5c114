// A design at one level, and the directions that each term adds there. Outcomes play no part.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/models/design.h"

namespace fairdraw::models {

// A leverage this near to 1 is 1.
constexpr double kFullLeverage = 1 - 1e-8;

// What a term is adjusted for.
enum class Adjustment {
  kMarginal,    // the terms that do not contain it
  kSequential,  // the terms before it
};

enum class Method { kFreedmanLane, kFlip, kPalmrt, kMixed };

enum class Validity { kExact, kApproximate, kBounded };

// Why a term cannot be tested.
enum class Obstacle {
  kNone,
  kConstant,
  kConstantInBlocks,
  kAliased,
  kNoResiduals,
  kNoIntercept,        // it explains the sum of the residuals, which no ordering changes
  kCrossed,            // no ordering keeps the residuals within a crossed level
  kNegativeResiduals,  // of distances that are far from Euclidean
  kUnitsAlike,         // no distances are left, once the rest of the model is taken out
};

struct Term {
  std::size_t df() const { return contrast.columns(); }
  bool is_testable() const { return obstacle == Obstacle::kNone; }

  std::uint32_t number = 0;
  std::size_t columns = 0;      // in the model matrix, so more than df() if some are aliased
  Matrix contrast;              // its directions, as orthonormal combinations of the fit's basis
  std::optional<double> unit;   // for a term of one column, its coefficient for an effect of 1
  std::vector<double> lengths;  // of what each direction's own column adds to those before it
  Obstacle obstacle = Obstacle::kNone;
};

struct Fit {
  std::size_t rows() const { return basis.rows(); }

  Level level;
  Partition blocks;  // the level's, unless the basis has their means
  Numbers alike;     // the same for rows of one block that the model cannot tell apart
  Matrix basis;      // orthonormal, and spans the model once the blocks' means are taken out
  double residual_df = 0;
  double error = 0;  // how far a vector of length 1 may be moved by the rounding of the basis
  std::vector<Term> terms;
};

// Fits the model without the terms that are `left_out`, and describes those that are `tested`.
Fit fit_level(const Design& design, const Level& level, const Numbers& tested,
              const Numbers& left_out, Adjustment adjustment, Pacer& pacer);

// The same fit, with the blocks' means as columns of its basis.
Fit with_means_in_basis(Fit fit);

// Gives a term the obstacle, if any, that stops Freedman and Lane's method or PALMRT.
void check_orderings(Term& term, const Fit& fit, Pacer& pacer);

Validity validity_of(const Term& term, const Fit& fit, Method method);

}  // namespace fairdraw::models
