// Inverts a test with a user's statistic, of which nothing is known, by trying shifts.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>

#include "algorithms/permutation/intervals/intervals.h"
#include "algorithms/permutation/intervals/path.h"
#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {
namespace {

// An end is found to this share of the data's spread.
constexpr double kPrecision = 1e-7;
// With tied data, this many breaks beyond an end are tried.
constexpr std::size_t kBreaksTried = 12;

class Bisection {
 public:
  Bisection(const Inversion& inversion, Runner& runner)
      : inversion_(inversion),
        runner_(runner),
        path_(*inversion.study.scheme, inversion.measurements(), false),
        scale_(path_.scale()) {}

  Interval find() {
    const Doubles starts = accepted_starts();
    if (starts.empty()) return {};
    const auto [lowest, highest] = std::minmax_element(starts.begin(), starts.end());
    return {end_beyond(*lowest, -1), end_beyond(*highest, 1)};
  }

 private:
  bool accepts(double shift) {
    const auto [known, is_new] = accepted_.emplace(shift, false);
    if (is_new) known->second = inversion_.accepts(shift, runner_);
    return known->second;
  }

  // A function may tell shifts apart that are far beyond the last break.
  double far() const { return 32 * scale_.reach; }

  Doubles accepted_starts() {
    Doubles guesses{scale_.centre, inversion_.request.estimate};
    for (const double direction : kDirections) {
      if (inversion_.is_unbounded(direction)) guesses.push_back(scale_.centre + direction * far());
    }
    Doubles starts;
    if (!rejects(inversion_.p_values.at(0), inversion_.alpha))
      starts = inversion_.measurements().mu;
    const auto found = std::find_if(guesses.begin(), guesses.end(), [&](double shift) {
      return std::isfinite(shift) && accepts(shift);
    });
    if (found != guesses.end()) starts.push_back(*found);
    return starts;
  }

  End end_beyond(double start, double direction) {
    if (inversion_.is_unbounded(direction)) return {direction * kInfinity};
    // As far out as an outlier, the test would lose the other rows' digits, so that is tried last.
    const double behind = 2 * direction * (start - scale_.centre);
    for (const double distance : {std::min(far(), kMostSpreads * scale_.spread), far()}) {
      const double limit = scale_.centre + direction * std::max(distance, behind);
      if (accepts(limit)) continue;
      const End end = end_between(start, limit);
      const std::optional<double> beyond = accepted_among_ties(end.at, direction);
      return beyond && direction * (limit - *beyond) > 0 ? end_between(*beyond, limit) : end;
    }
    return {direction * kInfinity};
  }

  // Walks from `start` towards `limit`, which is rejected, in steps that double, and then bisects.
  End end_between(double start, double limit) {
    const double direction = limit > start ? 1 : -1;
    Bracket bracket{start, limit};
    for (double step = scale_.spread; step < std::abs(bracket.outside - bracket.inside);
         step *= 2) {
      const double next = bracket.inside + direction * step;
      (accepts(next) ? bracket.inside : bracket.outside) = next;
    }
    // Outliers can make the spread far larger than the interval, whose own size is then taken.
    const Holds holds = [&](double shift) { return accepts(shift); };
    double precision = kPrecision * scale_.spread;
    bracket = bisect(holds, bracket, precision);
    const double size = std::abs(bracket.outside - start);
    if (size < scale_.spread / 64) {
      precision = kPrecision * size;
      bracket = bisect(holds, bracket, precision);
    }
    return settle(bracket, direction, precision);
  }

  // The true end is often a break, or a short decimal. Either is kept only if it is seen to be one.
  End settle(const Bracket& bracket, double direction, double precision) {
    const double middle = midpoint(bracket.inside, bracket.outside);
    // This is more than the noise within which the test ties two rows.
    const double nudge =
        direction * (std::min(0x1p-32 * scale_.spread, precision / 8) + 8 * scale_.error(middle));
    for (const double at : {path_.next_break(bracket.inside - 4 * nudge, direction),
                            shortest_near(middle, precision)}) {
      if (std::abs(at - middle) > precision + 4 * std::abs(nudge) || accepts(at + nudge)) continue;
      if (accepts(at) || accepts(at - nudge)) return {at, !accepts(at)};
    }
    return {shortest_near(bracket.outside + direction * precision, precision)};
  }

  // Heavy ties are what leaves gaps. So with tied data, the nearest breaks beyond an end are tried,
  // and the stretches between them, from the outside in.
  std::optional<double> accepted_among_ties(double end, double direction) {
    if (!path_.has_ties()) return std::nullopt;
    Doubles shifts;
    for (std::size_t i = 0; i < kBreaksTried; ++i) {
      const double beyond = path_.next_break(end, direction);
      if (std::isinf(beyond)) break;
      shifts.insert(shifts.begin(), {beyond, midpoint(end, beyond)});
      end = beyond;
    }
    const auto found =
        std::find_if(shifts.begin(), shifts.end(), [&](double shift) { return accepts(shift); });
    if (found == shifts.end()) return std::nullopt;
    return *found;
  }

  const Inversion& inversion_;
  Runner& runner_;
  Path path_;
  const Scale& scale_;
  std::map<double, bool> accepted_;
};

}  // namespace

Interval invert_function(const Inversion& inversion, Runner& runner) {
  return Bisection(inversion, runner).find();
}

}  // namespace fairdraw::permutation
