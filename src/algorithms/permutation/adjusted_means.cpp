#include "algorithms/permutation/adjusted_means.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "algorithms/permutation/schemes/units.h"
#include "algorithms/sampling/compensated_sum.h"

namespace fairdraw::permutation {
namespace {

double dot(const Doubles& a, const Doubles& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// The normal equations of the groups' effects. They are never formed, since a matrix would take
// memory for groups times strata.
class Equations {
 public:
  Equations(const Numbers& group, const Numbers& stratum)
      : group_(group),
        stratum_(stratum),
        sizes_(count_each(group, group.size())),
        stratum_sizes_(count_each(stratum, stratum.size())) {}

  const Doubles& sizes() const { return sizes_; }

  Doubles centred(Doubles y) const {
    Doubles sums(stratum_sizes_.size());
    for (std::size_t row = 0; row < y.size(); ++row) sums[stratum_[row]] += y[row];
    for (std::size_t row = 0; row < y.size(); ++row)
      y[row] -= sums[stratum_[row]] / stratum_sizes_[stratum_[row]];
    return y;
  }

  // By conjugate gradients, for centred values of at most 1 in size.
  Doubles solve(const Doubles& y) const {
    Doubles effects(sizes_.size());
    Doubles direction(sizes_.size());
    Doubles rest = group_sums(y);
    double previous = 1;
    for (std::size_t step = 0; step < 4 * sizes_.size(); ++step) {
      Doubles means = rest;
      for (std::size_t g = 0; g < means.size(); ++g) means[g] /= sizes_[g];
      const double size = dot(rest, means);
      if (size <= 1e-27 * static_cast<double>(y.size())) break;
      for (std::size_t g = 0; g < means.size(); ++g)
        direction[g] = means[g] + size / previous * direction[g];
      Doubles by_row(y.size());
      for (std::size_t row = 0; row < y.size(); ++row) by_row[row] = direction[group_[row]];
      const Doubles image = group_sums(std::move(by_row));
      const double distance = size / dot(direction, image);
      for (std::size_t g = 0; g < means.size(); ++g) {
        effects[g] += distance * direction[g];
        rest[g] -= distance * image[g];
      }
      previous = size;
    }
    return effects;
  }

  // Whether a chain of shared strata leads from each group to every other.
  bool are_linked() const {
    Numbers leader(sizes_.size() + stratum_sizes_.size());
    std::iota(leader.begin(), leader.end(), 0U);
    const auto find = [&](std::size_t item) {
      while (leader[item] != item) item = leader[item] = leader[leader[item]];
      return static_cast<std::uint32_t>(item);
    };
    for (std::size_t row = 0; row < group_.size(); ++row)
      leader[find(sizes_.size() + stratum_[row])] = find(group_[row]);
    return std::all_of(group_.begin(), group_.end(),
                       [&](std::uint32_t g) { return find(g) == find(0); });
  }

 private:
  Doubles group_sums(Doubles y) const {
    y = centred(std::move(y));
    Doubles sums(sizes_.size());
    for (std::size_t row = 0; row < y.size(); ++row) sums[group_[row]] += y[row];
    return sums;
  }

  const Numbers& group_;
  const Numbers& stratum_;
  Doubles sizes_;
  Doubles stratum_sizes_;
};

}  // namespace

std::optional<Doubles> adjusted_means(Span y, const Numbers& group, const Numbers& stratum) {
  ensure(group.size() == y.size && stratum.size() == y.size);
  const Equations equations(group, stratum);
  if (!equations.are_linked()) return std::nullopt;
  Doubles centred = equations.centred({y.begin(), y.end()});
  double scale = std::numeric_limits<double>::min();
  for (const double value : centred) scale = std::max(scale, std::abs(value));
  for (double& value : centred) value /= scale;

  Doubles means = equations.solve(centred);
  const auto rows = static_cast<double>(y.size);
  const double usual = dot(means, equations.sizes()) / rows;
  CompensatedSum mean;
  for (const double value : y) mean.add(value / rows);
  for (double& effect : means) effect = mean.value() + scale * (effect - usual);
  return means;
}

}  // namespace fairdraw::permutation
