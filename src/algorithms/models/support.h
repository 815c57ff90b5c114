// Measures what a design can tell of a term. The rule of defaults.h chooses by these.
#pragma once

#include <cstddef>

#include "algorithms/models/fit.h"

namespace fairdraw::models {

// Information is judged as if the clusters' effects varied as much as the other errors.
constexpr double kWorkingRatio = 1;

// How a term is shared among the independent units of its fit. Unequal shares count as the number
// of equal ones that would give a variance as precisely.
struct Support {
  double units = 0;
  double effective = 0;  // for the whole term
  double fewest = 0;     // for the contrast that leans most on one row
};

double independent_units(const Fit& fit);
Support support_of(const Term& term, const Fit& fit, Pacer& pacer);

// Whether no block has over two rows. Then to shuffle a block is to flip its sign.
bool has_pairs(const Fit& fit);
// Whether the model cannot tell some rows of a block apart.
bool has_replicates(const Fit& fit);
std::size_t distinct_values(const Term& term, const Design& design, Pacer& pacer);
// Whether some units' means hold unequal parts of other units, which cross them.
bool has_leaks(const Partition& units, const Design& design);

// The share of the information that is left when each cluster's mean counts once.
double share_without_weights(const Partition& clusters);
// The variance of the means that carry a term, over that of all. Those of small units vary most.
double relative_variance(const Term& term, const Fit& fit, Pacer& pacer);
// Whether a term's level holds this share of the information in the mixed fit, column for column.
bool holds_share(double share, const Term& term, const Fit& fit, const Term& mixed);

}  // namespace fairdraw::models
