#include "algorithms/permutation/exact/convolution.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace fairdraw::permutation {
namespace {

using Probabilities = std::vector<double>;
using Wholes = std::vector<std::uint64_t>;
using Spend = std::function<void(std::size_t operations)>;

// Anything smaller is dropped, since arithmetic on subnormal numbers is very slow on some CPUs.
constexpr double kNegligible = 1e-290;

double flushed(double probability) { return probability < kNegligible ? 0 : probability; }

Probabilities any_subset(const Wholes& scores, std::size_t largest_sum, const Spend& spend) {
  Probabilities p(largest_sum + 1);
  p[0] = 1;
  std::size_t top = 0;
  for (const std::size_t score : scores) {
    top += score;
    for (std::size_t sum = top + 1; sum-- > 0;) {
      p[sum] = flushed((p[sum] + (sum >= score ? p[sum - score] : 0)) / 2);
    }
    spend(top);
  }
  return p;
}

// After i scores, p[k] is the distribution of the sum of k of them. It holds the latest with
// probability k / i. Probabilities cannot overflow, as counts would.
Probabilities subset_of_size(const Wholes& scores, std::size_t chosen, const Spend& spend) {
  std::vector<Probabilities> p(chosen + 1);
  p[0] = {1};
  for (std::size_t i = 1; i <= scores.size(); ++i) {
    const std::size_t score = scores[i - 1];
    const std::size_t to_come = scores.size() - i;
    const std::size_t fewest = chosen > to_come ? chosen - to_come : 1;
    for (std::size_t k = std::min(i, chosen); k >= fewest; --k) {
      const double holds = static_cast<double>(k) / static_cast<double>(i);
      const double lacks = static_cast<double>(i - k) / static_cast<double>(i);
      const Probabilities& fewer = p[k - 1];
      Probabilities& now = p[k];
      now.resize(std::max(now.size(), fewer.size() + score));
      for (double& probability : now) probability = flushed(probability * lacks);
      for (std::size_t sum = 0; sum < fewer.size(); ++sum) now[sum + score] += holds * fewer[sum];
      spend(now.size());
    }
  }
  return std::move(p[chosen]);
}

Probabilities convolve(const Probabilities& a, const Probabilities& b, const Spend& spend) {
  Probabilities p(a.size() + b.size() - 1);
  for (std::size_t j = 0; j < b.size(); ++j) {
    if (b[j] == 0) continue;
    for (std::size_t i = 0; i < a.size(); ++i) p[i + j] += a[i] * b[j];
    spend(a.size());
  }
  for (double& probability : p) probability = flushed(probability);
  return p;
}

}  // namespace

SumDistribution::SumDistribution(const Signs& signs, const std::vector<std::uint64_t>& scores)
    : any_size_(true) {
  ensure(scores.size() == signs.units());
  add(scores, scores.size());
}

SumDistribution::SumDistribution(const Groups& groups, const std::vector<std::uint64_t>& scores)
    : any_size_(false) {
  ensure(scores.size() == groups.units() && groups.groups() == 2);
  for (const Cell& cell : groups.cells()) {
    Wholes of_stratum(cell.available);
    for (std::size_t i = 0; i < cell.available; ++i) {
      of_stratum[i] = scores[groups.units_by_cell()[cell.slot + i]];
    }
    add(std::move(of_stratum), cell.size);
  }
}

void SumDistribution::add(std::vector<std::uint64_t> scores, std::size_t chosen) {
  // Small scores first keep the distributions short for longest.
  std::sort(scores.begin(), scores.end());
  const std::uint64_t largest_sum = std::accumulate(
      scores.end() - static_cast<std::ptrdiff_t>(chosen), scores.end(), std::uint64_t{0});

  const double sums = static_cast<double>(largest_sum) + 1;
  const double table = any_size_ ? sums : sums * static_cast<double>(chosen);
  operations_ += table * static_cast<double>(scores.size()) + sums_so_far_ * sums;
  sums_so_far_ += sums;
  doubles_ = std::max(doubles_, table + 2 * sums_so_far_);
  strata_.push_back({std::move(scores), chosen, largest_sum});
}

std::vector<double> SumDistribution::probabilities(const Progress& progress) const {
  constexpr double kBetweenReports = 1e7;
  double done = 0;
  double reported = 0;
  const Spend spend = [&](std::size_t operations) {
    done += static_cast<double>(operations);
    if (done - reported < kBetweenReports) return;
    reported = done;
    progress(done / operations_);
  };
  Probabilities total{1};
  for (const Stratum& stratum : strata_) {
    total = convolve(total,
                     any_size_ ? any_subset(stratum.scores, stratum.largest_sum, spend)
                               : subset_of_size(stratum.scores, stratum.chosen, spend),
                     spend);
  }
  return total;
}

}  // namespace fairdraw::permutation
