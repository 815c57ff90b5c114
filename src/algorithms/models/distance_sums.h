// The sums of squares of a model of distances. permutation/statistics/permanova.cpp has the
// algebra.
#pragma once

#include <vector>

#include "algorithms/models/defaults.h"
#include "algorithms/permutation/distances.h"

namespace fairdraw::models {

using permutation::Distances;

// G is minus half the matrix of squared distances.
struct DistanceFit {
  Fit fit;
  Choice choice;  // of all its terms
  std::vector<Validity> validities;
  Matrix product;               // G times the basis
  Matrix fitted;                // the transposed basis times that
  std::vector<double> squares;  // of each of the fit's terms
  double residual_squares = 0;
  double error = 0;             // a bound on the error of any of these sums
  bool sums_by_groups = false;  // whether it is one factor, with enough groups to be faster so
};

// The sum of squares about the centroids of the blocks.
double squares_about_centroids(const Distances& distances, const Partition& blocks,
                               Monitor& monitor);

// G, centred by rows and by columns: the products of the units' coordinates about their centroid.
Matrix gower_matrix(const Distances& distances, Pacer& pacer);

// `distances` are among the fit's own rows. `mean_square` is the whole model's total for each of
// its rows, which sets the error. Terms that the sums show to be untestable get their obstacle.
DistanceFit fit_distances(Fit fit, Choice choice, const Distances& distances, double mean_square,
                          Monitor& monitor);

}  // namespace fairdraw::models
