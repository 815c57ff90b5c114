#include "algorithms/permutation/intervals/search.h"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {
namespace {

// Bisection takes a few dozen ranges. Only a bound that is too loose to rule out gaps takes more.
constexpr std::size_t kMostRanges = 2000;

class Search {
 public:
  Search(const Path& path, Question& question, double direction)
      : path_(path), question_(question), direction_(direction) {}

  std::optional<End> last_in(double inner, double outer) {
    if (!question_.may_hold(inner, outer)) return std::nullopt;
    if (++ranges_ > kMostRanges) return End{outer, false, true};
    const std::optional<double> cut = path_.break_between(inner, outer, target(inner, outer));
    if (!cut) return question_.last_on_stretch(inner, outer);
    const std::optional<End> end = last_in(*cut, outer);
    return end ? end : last_in(inner, *cut);
  }

 private:
  // An end is usually a few standard errors from the centre, and far nearer than the farthest
  // break. So a wide range is cut at one or two of those, or at three times its nearer end's
  // distance.
  double target(double inner, double outer) const {
    const std::optional<double> guess = question_.guess();
    if (guess && direction_ * (*guess - inner) > 0 && direction_ * (outer - *guess) > 0)
      return *guess;
    const Scale& scale = path_.scale();
    for (const double way : {direction_, -direction_}) {
      const double near = std::min(way * (inner - scale.centre), way * (outer - scale.centre));
      const double far = std::max(way * (inner - scale.centre), way * (outer - scale.centre));
      const double step = std::max(3 * near, 4 * scale.precision);
      if (far > 2 * step) return scale.centre + way * step;
    }
    return midpoint(inner, outer);
  }

  const Path& path_;
  Question& question_;
  double direction_;
  std::size_t ranges_ = 0;
};

}  // namespace

std::optional<End> outermost(const Path& path, Question& question, double direction, double reach) {
  const Scale& scale = path.scale();
  const double far = scale.centre + direction * reach;
  std::optional<End> end =
      Search(path, question, direction).last_in(scale.centre - direction * scale.reach, far);
  if (end && end->at == far) end->at = direction * kInfinity;
  return end;
}

std::optional<End> last_on_flat_stretch(const Holds& holds, double inner, double outer) {
  if (holds(outer)) return End{outer};
  if (holds(midpoint(inner, outer))) return End{outer, true};
  return std::nullopt;
}

}  // namespace fairdraw::permutation
