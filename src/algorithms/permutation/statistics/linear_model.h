// Fits one linear model to one vector after another, and measures a term of it.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "algorithms/permutation/schemes/units.h"
#include "algorithms/permutation/statistics/dense.h"
#include "algorithms/permutation/statistics/models.h"
#include "algorithms/permutation/statistics/tolerance.h"

namespace fairdraw::permutation {

struct ModelTerm {
  // Orthonormal combinations of the basis: the directions that the term adds. The products of a
  // vector with them are the term's effects.
  Dense contrast;
  // For a robust statistic, what each residual adds to each effect's error. For F it is empty.
  Dense weights;
  bool is_trace;  // whether the variances are only summed, in which case any weights will do
  double largest_weight = 0;
  // If clusters are flipped by their sums: for each column of weights, its products with the basis.
  std::vector<Dense> loadings;

  std::size_t df() const { return contrast.columns(); }
  bool is_robust() const { return weights.columns() > 0; }
};

// Each block has a mean of its own, which the basis leaves out.
struct LinearModel {
  LinearModel(const ModelData& data, std::size_t rows, bool flips);

  // Whether a replicate is faster found from ClusterSums than from the rows.
  bool sums_clusters(const ModelTerm& term) const;
  // Each column times the vector, summed in each cluster.
  Dense sum_in_clusters(const Dense& columns, const double* vector) const;

  Dense basis;  // orthonormal
  double residual_df;
  Numbers block;    // of each row, or empty
  Numbers cluster;  // of each row, or empty
  std::vector<double> block_sizes;
  std::size_t clusters;
  bool flips_clusters;
  std::vector<ModelTerm> terms;
};

// What each cluster of a vector adds to its coefficients and its scores. Both are linear in the
// clusters' signs, so a replicate that flips them need not touch the rows.
struct ClusterSums {
  Dense coefficients;
  Dense scores;
};

// Below this share of the total, a sum of squares that was found by subtraction has too few digits.
inline constexpr double kLeastSubtracted = 0x1p-8;

// A vector should be about 1 long, and `error` is how far it may be from its value on paper.
class ModelFitter {
 public:
  // `centres` says that a vector's blocks may have means other than 0.
  ModelFitter(std::shared_ptr<const LinearModel> model, bool centres);

  // Write the vector here, and then call fit(), with its squared length.
  double* vector() { return vector_[0]; }
  void fit(const ModelTerm& term, double squares);
  // The same, for a vector whose clusters have these signs. False if its rows are needed after all.
  bool fit_signs(const ModelTerm& term, const ClusterSums& sums, const double* signs,
                 double squares);

  // These three describe the latest fit. The statistic is F, the trace statistic, or Wald's over
  // its degrees of freedom.
  double statistic(const ModelTerm& term, double error);
  double effect() const { return effects_[0]; }
  double variance() const { return variances_[0]; }

  // For values near the one that statistic() gave last.
  Tolerance tolerance(const ModelTerm& term, double error) const;

 private:
  void centre_blocks();
  void find_residuals();
  void find_scores(const ModelTerm& term);
  void find_robust_variances(const ModelTerm& term);
  double wald(const ModelTerm& term, double error);

  std::shared_ptr<const LinearModel> model_;
  bool centres_;
  Dense vector_;
  Dense coefficients_;
  Dense scores_;
  std::vector<double> means_;
  std::vector<double> effects_;
  std::vector<double> variances_;  // a lower triangle, by rows; for F and the trace, one number
  double least_variance_ = 0;
};

}  // namespace fairdraw::permutation
