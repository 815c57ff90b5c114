// The median of signed values, and the first sample's median less the second's.
#include <algorithm>
#include <limits>
#include <utility>

#include "algorithms/permutation/schemes/signs.h"
#include "algorithms/permutation/statistics/samples.h"
#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {
namespace {

struct SortedOutcome {
  SortedEntries entries;
  double noise;
};

// A median averages two values, and a difference has two medians.
Tolerance median_tolerance(const SortedOutcome& sorted) {
  Tolerance tolerance = absolute_error(4 * sorted.noise);
  tolerance.widen_to(relative_error(2 * std::numeric_limits<double>::epsilon()));
  return tolerance;
}

// Each row has two entries, one with each sign, of which one is in the sample.
class SignedMedian final : public StatisticOf<SignedMedian, Each<SortedOutcome>> {
 public:
  SignedMedian(const Signs& signs, const Samples& samples) {
    Each<SortedOutcome> outcomes;
    for (const Column& column : samples.columns) {
      NoisyValues values = with_noise(column);
      SortedEntries entries = sort_rows(signs, values.values, 0);
      for (std::size_t i = signs.rows(); i-- > 0;) {
        entries.push_back({-entries[i].value, entries[i].unit, 1});
      }
      std::inplace_merge(entries.begin(),
                         entries.begin() + static_cast<std::ptrdiff_t>(signs.rows()), entries.end(),
                         [](const auto& a, const auto& b) { return a.value < b.value; });
      outcomes.push_back({std::move(entries), usual_noise(std::move(values.noise))});
    }
    keep(std::move(outcomes));
  }

  Tolerance tolerance(std::size_t outcome) const override {
    return median_tolerance(data()[outcome]);
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const SortedEntries& entries = data()[tile].entries;
    for (std::size_t r = 0; r < batch.size(); ++r) {
      out[r] = sample_median(entries, batch.groups(r), 1, entries.size() / 2);
    }
  }
};

class MedianDifference final : public StatisticOf<MedianDifference, Each<SortedOutcome>> {
 public:
  MedianDifference(const Groups& scheme, const Samples& samples)
      : first_size_(scheme, first_sample(scheme, samples)) {
    Each<SortedOutcome> outcomes;
    for (const Column& column : samples.columns) {
      NoisyValues values = aligned(scheme, column);
      outcomes.push_back({sort_rows(scheme, values.values, first_sample(scheme, samples)),
                          usual_noise(std::move(values.noise))});
    }
    keep(std::move(outcomes));
  }

  Tolerance tolerance(std::size_t outcome) const override {
    return median_tolerance(data()[outcome]);
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const SortedEntries& entries = data()[tile].entries;
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const Assignment& groups = batch.groups(r);
      const std::size_t size = first_size_(groups);
      out[r] = sample_median(entries, groups, 1, size) -
               sample_median(entries, groups, 0, entries.size() - size);
    }
  }

 private:
  GroupSize first_size_;
};

}  // namespace

const SampleMaker kSignedMedian = make<SignedMedian, Signs>;
const SampleMaker kMedianDifference = make<MedianDifference, Groups>;

}  // namespace fairdraw::permutation
