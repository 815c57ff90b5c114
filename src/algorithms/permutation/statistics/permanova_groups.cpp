// PERMANOVA's F for one factor. It needs only the squared distances within groups, so more groups
// take less time.
#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "algorithms/permutation/distances.h"
#include "algorithms/permutation/schemes/orderings.h"
#include "algorithms/permutation/statistics/dense.h"
#include "algorithms/permutation/statistics/of_distances.h"
#include "algorithms/permutation/statistics/pseudo_f.h"

namespace fairdraw::permutation {
namespace {

// Sums take this many terms at a step. A list of units is padded with a unit that adds 0.
constexpr std::size_t kTermsAtOnce = 8;

struct GroupedSquares {
  GroupedSquares(const Distances& distances, Numbers groups)
      : units(distances.units()),
        group_of_place(std::move(groups)),
        sizes(count_each(group_of_place, units)) {
    squares.reserve(1 + units * (units + 1) / 2);
    squares.push_back(0);
    for (std::size_t i = 0; i < units; ++i) {
      for (std::size_t j = i + 1; j < units; ++j) squares.push_back(distances.squared(i, j));
      squares.push_back(0);
    }
    for (const double size : sizes) {
      starts.push_back(static_cast<std::uint32_t>(listed));
      listed += static_cast<std::size_t>(size) + kTermsAtOnce;
    }
  }

  // Its squared distance to each later unit, by that unit's number. Unit number `units` pads.
  const double* row(std::size_t i) const { return &squares[i * (2 * units - 1 - i) / 2]; }

  std::size_t units;
  Numbers group_of_place;
  std::vector<double> sizes;
  std::vector<double> squares;
  Numbers starts;  // of each group, in a replicate's list of units
  std::size_t listed = 0;
};

// The units of a group that come after one of them.
struct Later {
  std::uint32_t first;
  std::uint32_t group;
};

class PermanovaOfGroups final : public StatisticOf<PermanovaOfGroups, Each<PseudoF>> {
 public:
  PermanovaOfGroups(const Groups& scheme, const DistanceData& model)
      : orderings_(scheme),
        shared_(std::make_shared<const GroupedSquares>(model.distances, model.group)) {
    ensure(shared_->units == scheme.units() && model.group.size() == scheme.units());
    Each<PseudoF> one;
    one.emplace_back(model, shared_->sizes.size() - 1, model.terms.at(0).squares);
    keep(std::move(one));
    for (const double size : shared_->sizes) weights_.push_back(1 / size);
  }

  Tolerance tolerance(std::size_t outcome) const override { return data()[outcome].tolerance(); }

  // Lists each group's units in rising order.
  void prepare(Batch& batch) override {
    const GroupedSquares& shared = *shared_;
    const std::size_t units = shared.units;
    orderings_.read(batch);
    lists_.resize(batch.size() * shared.listed, static_cast<std::uint32_t>(units));
    later_.resize(batch.size() * units);
    group_of_unit_.resize(units);
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const std::uint32_t* sources = orderings_.sources(r);
      for (std::size_t i = 0; i < units; ++i) group_of_unit_[sources[i]] = shared.group_of_place[i];
      next_ = shared.starts;
      std::uint32_t* list = &lists_[r * shared.listed];
      for (std::uint32_t unit = 0; unit < units; ++unit) {
        const std::uint32_t group = group_of_unit_[unit];
        const std::uint32_t place = next_[group]++;
        list[place] = unit;
        later_[r * units + unit] = {place + 1, group};
      }
    }
  }

  // A row of distances stays in the cache for several replicates, and so do their lists.
  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    constexpr std::size_t kTogether = 8;
    const GroupedSquares& shared = *shared_;
    std::fill_n(out, batch.size(), 0);
    for (std::size_t first = 0; first < batch.size(); first += kTogether) {
      const std::size_t end = std::min(first + kTogether, batch.size());
      for (std::size_t unit = 0; unit < shared.units; ++unit) {
        const double* row = shared.row(unit);
        for (std::size_t r = first; r < end; ++r) {
          const Later later = later_[r * shared.units + unit];
          out[r] += weights_[later.group] * sum(row, &lists_[r * shared.listed + later.first]);
        }
      }
    }
    const PseudoF& f = data()[tile];
    for (std::size_t r = 0; r < batch.size(); ++r) out[r] = f.of(f.total() - out[r], out[r]);
  }

 private:
  double sum(const double* row, const std::uint32_t* list) const {
    std::array<double, 4> sums{};
    for (const std::size_t pad = shared_->units; *list != pad; list += kTermsAtOnce) {
#pragma GCC unroll 4
      for (std::size_t s = 0; s < 4; ++s) sums[s] += row[list[s]] + row[list[s + 4]];
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  Orderings orderings_;
  std::shared_ptr<const GroupedSquares> shared_;
  std::vector<double> weights_;
  Numbers lists_;
  std::vector<Later> later_;
  Numbers group_of_unit_;
  Numbers next_;
};

}  // namespace

std::unique_ptr<Statistic> make_permanova_of_groups(const Scheme& scheme,
                                                    const DistanceData& data) {
  return std::make_unique<PermanovaOfGroups>(scheme_as<Groups>(scheme), data);
}

}  // namespace fairdraw::permutation
