// Statistics that are functions of the groups' sums and sums of squares, on the tile kernels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/schemes/units.h"
#include "algorithms/permutation/statistics/samples.h"
#include "algorithms/permutation/statistics/score_tiles.h"
#include "algorithms/permutation/statistics/scores.h"
#include "kernels/tiles.h"

namespace fairdraw::permutation {

// All that tells one such statistic from another. Its class is Moments<YourFormula>.
class Formula {
 public:
  // What is made of the terms that Coefficients defines.
  enum class Shape : std::uint8_t {
    kEffect,         // the effect itself
    kStudentised,    // effect * |effect| / variance, reported as its signed root
    kBetweenGroups,  // effect^2 / variance, where effect^2 is the sum of squares between groups
  };

  virtual ~Formula() = default;

  virtual Shape shape() const = 0;
  virtual Scores scores(const Column& column) const = 0;
  // The coefficients when each unit is in the given group.
  virtual Coefficients coefficients(const Assignment& groups) const = 0;
  // What an effect is multiplied by, given the sum of the scores' squares.
  virtual double scale(const Scores& scores, double /*squares*/) const { return scores.scale; }
  // See Statistic::spread(). Only a bare sum of ranks needs it.
  virtual double spread(const Scores& /*scores*/) const { return 1; }

  // With more than two groups, an effect sums the scores times these weights of their groups.
  virtual std::vector<double> weights() const { return {}; }
  virtual double weight_error() const { return 0; }
};

class MomentStatistic : public StatisticOf<MomentStatistic, ScoreTiles> {
 public:
  MomentStatistic(std::shared_ptr<const Formula> formula, const UnitScheme& scheme,
                  const Samples& samples);

  std::size_t width() const final { return data().width(); }
  Tolerance tolerance(std::size_t outcome) const final { return data().lane(outcome).tolerance; }
  double spread(std::size_t outcome) const final { return data().lane(outcome).spread; }
  double reported(double value) const final;

  void prepare(Batch& batch) final;
  void evaluate(Batch& batch, std::size_t tile, double* out) final;

 private:
  struct Summary;

  void add_outcome(const Scores& scores, ScoreTiles& tiles) const;
  double effect_error(const Summary& scores) const;
  Tolerance tolerance_of(const Summary& scores, const Lane& lane) const;
  void count_rows(const Assignment& groups, std::size_t r);
  void sum_between_groups(Batch& batch, std::size_t tile, double* out);

  std::shared_ptr<const Formula> formula_;
  Formula::Shape shape_;
  const UnitScheme& scheme_;
  Coefficients observed_;
  std::vector<Coefficients> coefficients_;  // for each replicate of the batch
  std::vector<double> inverse_rows_;        // for each group, then each replicate
  std::vector<double> weights_;             // of each position in an arrangement
  AlignedDoubles sums_{0};
  AlignedDoubles rest_{0};
};

template <typename Class>
struct Moments final : MomentStatistic {
  template <typename Needed>
  Moments(const Needed& scheme, const Samples& samples)
      : MomentStatistic(std::make_shared<const Class>(scheme, samples), scheme, samples) {}
};

// What a group's sum of squared deviations is multiplied by to give its mean's variance.
inline double variance_weight(double rows) { return rows > 1 ? 1 / (rows * (rows - 1)) : 0; }

// The signed root of t * |t|, which is cheaper to compute than t and has the same order.
double signed_root(double square);

}  // namespace fairdraw::permutation
