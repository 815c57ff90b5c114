// The mean, the rank sum and t of one sample, or of the differences within pairs.
#include <cmath>

#include "algorithms/permutation/schemes/signs.h"
#include "algorithms/permutation/statistics/moments.h"

namespace fairdraw::permutation {
namespace {

// Half of the scores' total is taken off the sum of those that keep their sign.
class SignedFormula : public Formula {
 public:
  SignedFormula(const Signs& signs, const Samples& /*samples*/) : signs_(signs) {}

  Shape shape() const override { return Shape::kEffect; }
  Scores scores(const Column& column) const override {
    return make_scores(signs_, column, Scoring::kValues);
  }

 protected:
  const Signs& signs() const { return signs_; }
  double rows() const { return static_cast<double>(signs_.rows()); }

 private:
  const Signs& signs_;
};

struct SignedMean final : SignedFormula {
  using SignedFormula::SignedFormula;

  Coefficients coefficients(const Assignment& /*groups*/) const override {
    return {0.5, 2 / rows()};
  }
};

// The sum of the positive ranks, less its null mean.
template <Scoring kScoring>
struct SignedRankSum final : SignedFormula {
  using SignedFormula::SignedFormula;

  Scores scores(const Column& column) const override {
    return make_scores(signs(), column, kScoring);
  }
  Coefficients coefficients(const Assignment& /*groups*/) const override { return {0.5, 1}; }
  double spread(const Scores& scores) const override { return scores.tie_spread; }
};

// The sum over its null standard deviation.
struct SignedZ final : SignedFormula {
  using SignedFormula::SignedFormula;

  Coefficients coefficients(const Assignment& /*groups*/) const override { return {0.5, 2}; }
  double scale(const Scores& scores, double /*squares*/) const override {
    double variance = 0;
    for (const double sum : signs().unit_sums(scores.values)) variance += sum * sum;
    return variance > 0 ? 1 / std::sqrt(variance) : 0;
  }
};

struct SignedT final : SignedFormula {
  using SignedFormula::SignedFormula;

  Shape shape() const override { return Shape::kStudentised; }
  Coefficients coefficients(const Assignment& /*groups*/) const override {
    const double weight = variance_weight(rows());
    return {0.5, 2 / rows(), weight, 0, rows() * weight};
  }
};

}  // namespace

const SampleMaker kSignedMean = make<Moments<SignedMean>, Signs>;
const SampleMaker kSignedRankSum = make<Moments<SignedRankSum<Scoring::kRanks>>, Signs>;
const SampleMaker kNonzeroRankSum = make<Moments<SignedRankSum<Scoring::kNonzeroRanks>>, Signs>;
const SampleMaker kSignedZ = make<Moments<SignedZ>, Signs>;
const SampleMaker kSignedT = make<Moments<SignedT>, Signs>;

}  // namespace fairdraw::permutation
