// The Kolmogorov-Smirnov distance between two samples.
#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>

#include "algorithms/permutation/statistics/samples.h"
#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {
namespace {

struct RankedOutcome {
  SortedEntries entries;
  double side;
};

// On side 1 it is the largest gap that shows the first sample to be larger, on side -1 the largest
// the other way, which is negative, and on side 0 the larger of the two.
class KolmogorovSmirnov final : public StatisticOf<KolmogorovSmirnov, Each<RankedOutcome>> {
 public:
  KolmogorovSmirnov(const Groups& scheme, const Samples& samples)
      : first_size_(scheme, first_sample(scheme, samples)) {
    const std::vector<Column>& columns = samples.columns;
    ensure(samples.sides.size() == columns.size());
    auto side = samples.sides.begin();
    Each<RankedOutcome> outcomes;
    for (const Column& column : columns) {
      const std::vector<double> ranks = midranks(aligned(scheme, column));
      outcomes.push_back({sort_rows(scheme, ranks, first_sample(scheme, samples)), *side++});
    }
    keep(std::move(outcomes));
  }

  Tolerance tolerance(std::size_t /*outcome*/) const override {
    return relative_error(2 * std::numeric_limits<double>::epsilon());
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    for (std::size_t r = 0; r < batch.size(); ++r) out[r] = distance(data()[tile], batch.groups(r));
  }

 private:
  double distance(const RankedOutcome& sorted, const Assignment& groups) const {
    // The gap is the second sample's distribution function less the first's, times both sizes.
    const auto rows = static_cast<std::int64_t>(sorted.entries.size());
    const auto first = static_cast<std::int64_t>(first_size_(groups));
    std::int64_t gap = 0;
    std::int64_t highest = 0;
    std::int64_t lowest = 0;
    double previous = 0;
    for (const SortedEntry& entry : sorted.entries) {
      const std::int64_t between_ties = gap * static_cast<std::int64_t>(entry.value != previous);
      highest = std::max(highest, between_ties);
      lowest = std::min(lowest, between_ties);
      gap += first - rows * static_cast<std::int64_t>(entry.is_first(groups));
      previous = entry.value;
    }
    if (sorted.side < 0) highest = lowest;
    if (sorted.side == 0) highest = std::max(highest, -lowest);
    return static_cast<double>(highest) / static_cast<double>(first * (rows - first));
  }

  GroupSize first_size_;
};

}  // namespace

const SampleMaker kKolmogorovSmirnov = make<KolmogorovSmirnov, Groups>;

}  // namespace fairdraw::permutation
