// One way to look at a model's rows: the part of the data against which some terms are tested.
#pragma once

#include <cstddef>
#include <vector>

#include "algorithms/models/partition.h"

namespace fairdraw::models {

// Rows are averaged in units, and each block of units then loses its own mean.
struct Level {
  enum class Kind {
    kBetween,  // the units are independent: rows, or the means of the largest clusters
    kWithin,   // the blocks are clusters
    kCrossed,  // so too, and a block also loses the means of several ways to part it
    kMixed,    // every row loses a share of its cluster's mean, and the blocks are strata
  };

  // Columns with a value for each row of the model, as this level sees them.
  Matrix see(Matrix matrix, Pacer& pacer) const;
  // Takes out of columns, with a value for each unit, all that their blocks lose.
  Matrix centred(Matrix matrix, Pacer& pacer) const;
  std::size_t lost_df() const;
  // Whether what is seen may be far smaller than the numbers that it was summed from.
  bool cancels() const { return !units.empty() || !lost.empty(); }
  // Whether a change of sign takes a whole block with it.
  bool flips_blocks() const { return kind == Kind::kWithin || kind == Kind::kCrossed; }

  Kind kind = Kind::kBetween;
  Partition strata;            // of the rows
  Partition units;             // of the rows, or empty if each row is a unit
  Partition blocks;            // of the units
  Partition clusters;          // of the units, or empty if the units are independent
  std::vector<Matrix> lost;    // for each block, orthonormal columns; empty if they are just means
  std::vector<double> shares;  // for kMixed, of each cluster's mean
  // Which of the design's groupings the units and the clusters are, from 1. For none, 0.
  std::size_t unit_grouping = 0;
  std::size_t cluster_grouping = 0;
};

// A level for each grouping of the rows, in their order, and then one for the rows themselves.
// Every grouping must lie within the first, and none may come before one that it lies within.
std::vector<Level> make_levels(const Partition& strata, const std::vector<Partition>& groupings,
                               Pacer& pacer);

// The level at which errors are uncorrelated, if the clusters' own effects have `ratio` times the
// variance of the rest.
Level mixed_level(const Partition& strata, const Partition& clusters, double ratio);

}  // namespace fairdraw::models
