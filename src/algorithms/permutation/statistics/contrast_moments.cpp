// Sums with a direction: two samples compared, or an outcome with a predictor.
#include <cmath>

#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/contrast.h"
#include "algorithms/permutation/statistics/moments.h"

namespace fairdraw::permutation {
namespace {

class ContrastFormula : public Formula {
 public:
  ContrastFormula(const Groups& scheme, const Samples& samples)
      : scheme_(scheme), contrast_(scheme, samples) {}

  Shape shape() const override { return Shape::kEffect; }
  Scores scores(const Column& column) const override {
    return make_scores(scheme_, column, Scoring::kValues);
  }
  std::vector<double> weights() const override { return contrast_.weights(); }
  double weight_error() const override { return contrast_.error(); }

 protected:
  const Groups& scheme() const { return scheme_; }
  const Contrast& contrast() const { return contrast_; }
  double rows() const { return static_cast<double>(scheme_.rows()); }

  // The weighted sum of the scores, over `divisor`. Of two groups, the first is summed unweighted.
  Coefficients sum_over(double divisor, const Assignment& groups) const {
    const bool two_groups = scheme_.groups() == 2;
    const double sign = two_groups ? contrast_.weights()[0] : 1;
    return {two_groups ? scheme_.rows_in_groups(groups)[0] / rows() : 0,
            divisor > 0 ? sign / divisor : 0};
  }

 private:
  const Groups& scheme_;
  Contrast contrast_;
};

// The difference in means, adjusted for strata.
struct MeanDifference final : ContrastFormula {
  using ContrastFormula::ContrastFormula;

  Coefficients coefficients(const Assignment& groups) const override {
    return sum_over(contrast().squares(groups), groups);
  }
};

// The first sample's sum of ranks, less its null mean.
struct RankSum final : ContrastFormula {
  using ContrastFormula::ContrastFormula;

  Scores scores(const Column& column) const override {
    return make_scores(scheme(), column, Scoring::kRanks);
  }
  Coefficients coefficients(const Assignment& groups) const override { return sum_over(1, groups); }
  double spread(const Scores& scores) const override { return scores.tie_spread; }
};

// The correlation with the groups' values, within strata.
template <Scoring kScoring>
struct Correlation final : ContrastFormula {
  using ContrastFormula::ContrastFormula;

  Scores scores(const Column& column) const override {
    return make_scores(scheme(), column, kScoring);
  }
  Coefficients coefficients(const Assignment& groups) const override {
    return sum_over(std::sqrt(contrast().squares(groups)), groups);
  }
  double scale(const Scores& /*scores*/, double squares) const override {
    return squares > 0 ? 1 / std::sqrt(squares) : 0;
  }
};

// The sum of the scores times the groups' values, over its null standard deviation.
struct LinearZ final : ContrastFormula {
  using ContrastFormula::ContrastFormula;

  Coefficients coefficients(const Assignment& groups) const override { return sum_over(1, groups); }
  double scale(const Scores& scores, double /*squares*/) const override {
    // The variance is in terms of units, whose numbers in each group and stratum never change.
    const std::vector<double> variances = stratum_variances(scheme(), scores);
    std::vector<double> units(variances.size());
    std::vector<double> means(variances.size());
    double variance = 0;
    for (std::size_t unit = 0; unit < scheme().units(); ++unit) {  // by Welford's updates
      const std::uint32_t stratum = scheme().stratum_of_unit(unit);
      const double weight = contrast().weights()[scheme().observed_groups()[unit]];
      const double step = weight - means[stratum];
      means[stratum] += step / ++units[stratum];
      variance += variances[stratum] * step * (weight - means[stratum]);
    }
    return variance > 0 ? 1 / std::sqrt(variance) : 0;
  }
};

struct WelchT final : ContrastFormula {
  WelchT(const Groups& scheme, const Samples& samples) : ContrastFormula(scheme, samples) {
    ensure(scheme.groups() == 2);
  }

  Shape shape() const override { return Shape::kStudentised; }
  Coefficients coefficients(const Assignment& groups) const override {
    const double own = scheme().rows_in_groups(groups)[0];
    const double other = rows() - own;
    Coefficients c;
    c.share = own / rows();
    c.gain = contrast().weights()[0] * rows() / (own * other);
    c.all_squares = variance_weight(other);
    c.own_squares = variance_weight(own) - variance_weight(other);
    c.explained = (variance_weight(own) / own + variance_weight(other) / other) / (c.gain * c.gain);
    return c;
  }
};

}  // namespace

const SampleMaker kMeanDifference = make<Moments<MeanDifference>, Groups>;
const SampleMaker kRankSum = make<Moments<RankSum>, Groups>;
const SampleMaker kPearson = make<Moments<Correlation<Scoring::kValues>>, Groups>;
const SampleMaker kSpearman = make<Moments<Correlation<Scoring::kRanks>>, Groups>;
const SampleMaker kLinearZ = make<Moments<LinearZ>, Groups>;
const SampleMaker kWelchT = make<Moments<WelchT>, Groups>;

}  // namespace fairdraw::permutation
