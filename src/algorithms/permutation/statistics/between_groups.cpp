// Statistics for any difference among the groups.
#include <algorithm>

#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/moments.h"

namespace fairdraw::permutation {
namespace {

class BetweenGroups : public Formula {
 public:
  BetweenGroups(const Groups& scheme, const Samples& /*samples*/) : scheme_(scheme) {}

  Shape shape() const final { return Shape::kBetweenGroups; }

 protected:
  const Groups& scheme() const { return scheme_; }
  double degrees_within_strata() const {
    return static_cast<double>(scheme_.rows() - scheme_.strata());
  }

 private:
  const Groups& scheme_;
};

// The F of a one-way analysis of variance.
struct OneWayF final : BetweenGroups {
  using BetweenGroups::BetweenGroups;

  Scores scores(const Column& column) const override {
    return make_scores(scheme(), column, Scoring::kValues);
  }
  Coefficients coefficients(const Assignment& /*groups*/) const override {
    const auto between = static_cast<double>(scheme().groups() - 1);
    Coefficients c;
    c.all_squares = c.explained = between / std::max(degrees_within_strata() - between, 1.0);
    return c;
  }
};

// The ranks' sum of squares between groups, over their total variance.
struct KruskalWallis final : BetweenGroups {
  using BetweenGroups::BetweenGroups;

  Scores scores(const Column& column) const override {
    return make_scores(scheme(), column, Scoring::kRanks);
  }
  Coefficients coefficients(const Assignment& /*groups*/) const override {
    Coefficients c;
    c.all_squares = 1 / std::max(degrees_within_strata(), 1.0);
    return c;
  }
};

}  // namespace

const SampleMaker kOneWayF = make<Moments<OneWayF>, Groups>;
const SampleMaker kKruskalWallis = make<Moments<KruskalWallis>, Groups>;

}  // namespace fairdraw::permutation
