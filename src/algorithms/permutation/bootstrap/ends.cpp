#include "algorithms/permutation/bootstrap/ends.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <set>
#include <utility>

namespace fairdraw::permutation::bootstrap {
namespace {

using Method = Request::Kind;

double normal_probability(double z) { return std::erfc(-z / std::sqrt(2.0)) / 2; }

// Sorts its values only as far as it is asked to.
class Quantiles {
 public:
  Quantiles(Doubles values, const Laws& laws)
      : values_(std::move(values)), laws_(laws), settled_{0, values_.size() + 1} {}

  bool is_beyond(double p) const { return p * places() < 1 || p * places() > places() - 1; }

  // Parts the tail beyond p from the rest, so that quantiles within it are quick to find.
  void set_apart(double p) {
    const double place = p * places() + (p < 0.5 ? 2 : -1);
    ranked(static_cast<std::size_t>(std::clamp(place, 1.0, places() - 1)));
  }

  // The value at place (B + 1) p, between its neighbours on the scale of normal quantiles.
  double at(double p) {
    if (is_beyond(p)) return ranked(p < 0.5 ? 1 : values_.size());
    const double rank = std::floor(p * places());
    const double low = ranked(static_cast<std::size_t>(rank));
    if (rank == p * places()) return low;
    const double high = ranked(static_cast<std::size_t>(rank) + 1);
    if (!std::isfinite(high - low)) return p < 0.5 ? low : high;
    const double from = laws_.normal_quantile(rank / places());
    const double to = laws_.normal_quantile((rank + 1) / places());
    return low + (high - low) * (laws_.normal_quantile(p) - from) / (to - from);
  }

 private:
  double places() const { return static_cast<double>(values_.size() + 1); }

  double ranked(std::size_t rank) {
    const auto [place, is_new] = settled_.insert(rank);
    double* const value = values_.data() + (rank - 1);
    if (is_new) {
      std::nth_element(values_.data() + *std::prev(place), value,
                       values_.data() + (*std::next(place) - 1));
    }
    return *value;
  }

  Doubles values_;
  const Laws& laws_;
  std::set<std::size_t> settled_;  // ranks, from 1, whose values are in their places
};

double acceleration(Span influence) {
  double largest = 0;
  for (const double value : influence) largest = std::max(largest, std::abs(value));
  if (largest == 0) return 0;
  double squares = 0;
  double cubes = 0;
  for (const double value : influence) {
    const double scaled = value / largest;
    squares += scaled * scaled;
    cubes += scaled * scaled * scaled;
  }
  return cubes / (6 * squares * std::sqrt(squares));
}

// The share of the replicates that lies below an end, and how fast that moves with `share_below`.
struct Level {
  double p;
  double gain = 0;
};

Level level_of(double p, double share_below, const Term& term, const Request& request) {
  const Laws& laws = request.laws;
  if (request.kind == Method::kPercentile) return {p};
  if (request.kind == Method::kExpanded)
    return {normal_probability(std::sqrt(request.narrowness) * laws.t_quantile(p, request.df))};
  if (request.kind != Method::kBca) return {1 - p};
  if (share_below == 0 || share_below == 1) return {share_below};
  const double bias = laws.normal_quantile(share_below);
  const double shifted = bias + laws.normal_quantile(p);
  const double stretch = 1 / (1 - acceleration(term.influence) * shifted);
  if (stretch <= 0) return {shifted > 0 ? 1.0 : 0.0};  // past the formula's pole
  const double z = bias + shifted * stretch;
  return {normal_probability(z), (1 + stretch * stretch) * std::exp((bias * bias - z * z) / 2)};
}

double sd_of(const Doubles& values) {
  const auto count = static_cast<double>(values.size());
  double mean = 0;
  for (const double value : values) mean += value - values[0];
  mean = values[0] + mean / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (count - 1));
}

// Each replicate's t. That is infinite if its standard error is 0, unless it ties with the
// estimate.
Doubles studentised(const Term& term, double tie) {
  ensure(term.errors.size == term.replicates.size);
  Doubles values;
  values.reserve(term.errors.size);
  for (std::size_t r = 0; r < term.errors.size; ++r) {
    const double shift = term.replicates[r] - term.estimate;
    const double t = std::abs(shift) <= tie ? 0 : shift / term.errors[r];
    if (std::isfinite(shift) && !std::isnan(t)) values.push_back(t);
  }
  return values;
}

}  // namespace

Ends find_ends(const Term& term, const Request& request) {
  Doubles values(term.replicates.begin(), term.replicates.end());
  const auto is_undefined = [](double value) { return !std::isfinite(value); };
  values.erase(std::remove_if(values.begin(), values.end(), is_undefined), values.end());
  const auto count = static_cast<double>(values.size());
  const double none = std::numeric_limits<double>::quiet_NaN();
  const double undefined = static_cast<double>(term.replicates.size) - count;
  Ends ends{none, none, none, none, none, none, undefined, none, none, 0};
  if (count < 2) return ends;

  ends.sd = sd_of(values);
  ends.tie = 1e-10 * ends.sd + 8 * std::numeric_limits<double>::epsilon() * std::abs(term.estimate);
  std::uint64_t lower = 0;
  std::uint64_t higher = 0;
  for (const double value : values) {
    lower += value < term.estimate - ends.tie ? 1 : 0;
    higher += value > term.estimate + ends.tie ? 1 : 0;
  }
  ends.below = static_cast<double>(lower) / count;
  ends.above = static_cast<double>(higher) / count;
  const double below = (1 + ends.below - ends.above) / 2;  // with ties counting half
  if (request.kind == Method::kStudentised) values = studentised(term, ends.tie);
  if (values.size() < 2) return ends;

  Quantiles quantiles(std::move(values), request.laws);
  const auto end_at = [&](double p) {
    const double quantile = quantiles.at(p);
    if (request.kind == Method::kStudentised) return term.estimate - term.error * quantile;
    return request.kind == Method::kBasic ? 2 * term.estimate - quantile : quantile;
  };
  const auto find = [&](double tail, double& end, double& noise) {
    const auto [p, gain] = level_of(tail, below, term, request);
    // The shares of the replicates below the end and below the estimate are multinomial.
    const double variance = p * (1 - p) + gain * gain * below * (1 - below) -
                            2 * gain * (std::min(p, below) - p * below);
    const double reach = 2 * std::sqrt(std::max(variance, 0.0) / count);
    quantiles.set_apart(p < 0.5 ? p + reach : p - reach);
    end = end_at(p);
    noise = std::abs(end_at(p + reach) - end_at(p - reach)) / 4;
    ends.extremes += quantiles.is_beyond(p) ? 1 : 0;
  };
  find((1 - request.level) / 2, ends.low, ends.low_noise);
  find((1 + request.level) / 2, ends.high, ends.high_noise);
  return ends;
}

}  // namespace fairdraw::permutation::bootstrap
