#include "algorithms/permutation/intervals/crossings.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

#include "algorithms/permutation/intervals/interval.h"
#include "algorithms/permutation/intervals/polynomial.h"

namespace fairdraw::permutation {
namespace {

// Slopes and coefficients that agree this closely are equal on paper.
constexpr double kSameShape = 1e-9;

bool is_line(const Curve& curve) { return curve.variance == std::array<double, 3>{1, 0, 0}; }

double effect_at(const Curve& curve, double shift) { return curve.effect - shift * curve.slope; }

// The statistic times its own size, which has the same order.
double value_at(const Curve& curve, double shift) {
  const double effect = effect_at(curve, shift);
  const std::array<double, 3>& v = curve.variance;
  const double variance = std::max(v[0] + shift * (v[1] + shift * v[2]), 0.0);
  return effect == 0 ? 0 : effect * std::abs(effect) / variance;
}

}  // namespace

// The shifts at which a replicate's statistic is as large in size as the observed one, rising.
struct Crossings::Meetings {
  Roots shifts;
  // If the replicate is the observed curve times 1 or -1, that factor.
  double copy = 0;
};

Crossings::Crossings(const Curve& observed, Tail tail, double noise, Shifts window)
    : observed_(observed), noise_(noise), window_(window) {
  for (const Tail side : sides_of(tail)) sides_.push_back({side, {}});
}

Crossings::Meetings Crossings::meet_line(const Curve& line) const {
  Meetings meetings;
  for (const double sign : {1.0, -1.0}) {
    const double gap = observed_.effect - sign * line.effect;
    const double closing = observed_.slope - sign * line.slope;
    if (std::abs(closing) > kSameShape) {
      meetings.shifts.add(gap / closing);
    } else if (std::abs(gap) <= noise_) {
      meetings.copy = sign;
    }
  }
  std::array<double, 8>& shifts = meetings.shifts.values;
  if (meetings.shifts.size == 2 && shifts[0] > shifts[1]) std::swap(shifts[0], shifts[1]);
  return meetings;
}

// Squaring both statistics, and clearing the fractions, leaves a quartic.
Crossings::Meetings Crossings::meet_curve(const Curve& curve) const {
  const auto square = [](const Curve& c) {
    return std::array<double, 3>{c.effect * c.effect, -2 * c.effect * c.slope, c.slope * c.slope};
  };
  const std::array<double, 3> own = square(curve);
  const std::array<double, 3> observed = square(observed_);
  Quartic difference{};
  double size = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    difference[i] += own[i] * observed_.variance[0];
    size += std::abs(own[i] * observed_.variance[0]);
    for (std::size_t j = 0; j < 3; ++j) difference[i + j] -= observed[i] * curve.variance[j];
  }
  Meetings meetings;
  if (std::all_of(difference.begin(), difference.end(),
                  [&](double term) { return std::abs(term) <= kSameShape * size; })) {
    if (curve.slope != 0) meetings.copy = curve.slope * observed_.slope > 0 ? 1 : -1;
  } else {
    meetings.shifts = real_roots(difference);
  }
  return meetings;
}

void Crossings::add(const Curve& replicate) {
  const bool lines = is_line(replicate) && is_line(observed_);
  Meetings meetings = lines ? meet_line(replicate) : meet_curve(replicate);
  Curve curve = replicate;
  if (meetings.copy != 0) {
    curve = {meetings.copy * observed_.effect, meetings.copy * observed_.slope, observed_.variance};
    meetings.shifts = {};
  }
  // Where the observed statistic is 0, a replicate can pass it with no change of sign in a square.
  if (meetings.shifts.size < 2 && std::abs(observed_.slope) > kSameShape) {
    Roots& shifts = meetings.shifts;
    shifts.add(observed_.effect / observed_.slope);
    if (shifts.size == 2 && shifts.values[0] > shifts.values[1]) {
      std::swap(shifts.values[0], shifts.values[1]);
    }
  }
  const double middle = window_.lower / 2 + window_.upper / 2;
  const auto is_in_window = [&](double shift) {
    return shift >= window_.lower - noise_ && shift <= window_.upper + noise_;
  };
  if (!std::isfinite(middle) ||
      std::any_of(meetings.shifts.begin(), meetings.shifts.end(), is_in_window)) {
    for (Side& side : sides_) add_stretches(curve, meetings, side);
    return;
  }
  const double own = value_at(curve, middle);
  const double observed = value_at(observed_, middle);
  for (Side& side : sides_) {
    side.throughout +=
        static_cast<std::size_t>(oriented(own, side.tail) >= oriented(observed, side.tail));
  }
}

void Crossings::add_stretches(const Curve& curve, const Meetings& meetings, Side& side) const {
  const std::size_t earlier = side.stretches.size();
  const auto add = [&](double lower, double upper) {
    lower = std::max(lower, window_.lower);
    upper = std::min(upper, window_.upper);
    if (lower > upper + noise_) return;
    if (side.stretches.size() > earlier && lower <= side.stretches.back().upper + noise_) {
      side.stretches.back().upper = upper;
    } else {
      side.stretches.push_back({lower, upper});
    }
  };
  const auto is_extreme = [&](double shift, double slack) {
    const double observed = oriented(value_at(observed_, shift), side.tail);
    return oriented(value_at(curve, shift), side.tail) >=
           (std::isinf(observed) ? observed : observed - slack * std::abs(observed));
  };
  const auto is_tie = [&](double shift) {
    const bool both_zero = std::abs(effect_at(curve, shift)) <= noise_ &&
                           std::abs(effect_at(observed_, shift)) <= noise_;
    return both_zero || is_extreme(shift, 1e-6);
  };

  double from = -kInfinity;
  for (const double shift : meetings.shifts) {
    const double inside = std::isinf(from) ? shift - 1 - std::abs(shift) : from / 2 + shift / 2;
    if (is_extreme(inside, 0)) {
      add(from, shift);
    } else if (is_tie(shift)) {
      add(shift, shift);
    }
    from = shift;
  }
  if (is_extreme(std::isinf(from) ? 0 : from + 1 + std::abs(from), 0)) add(from, kInfinity);
}

// Sweeps in from the far end. Heaps spare the sorting of the many ends that are never reached.
std::optional<double> Crossings::outermost(double direction, std::size_t needed) const {
  struct Sweep {
    std::priority_queue<double> entries;
    std::priority_queue<double> exits;
    std::size_t count = 0;
  };
  const double start = direction > 0 ? window_.upper : -window_.lower;
  std::vector<Sweep> sweeps;
  for (const Side& side : sides_) {
    std::vector<double> entries;
    std::vector<double> exits;
    for (const Shifts& stretch : side.stretches) {
      const double outer = direction > 0 ? stretch.upper : -stretch.lower;
      if (outer < start) entries.push_back(outer);
      exits.push_back(direction > 0 ? stretch.lower : -stretch.upper);
    }
    const std::size_t at_start = side.throughout + exits.size() - entries.size();
    sweeps.push_back({std::priority_queue<double>({}, std::move(entries)),
                      std::priority_queue<double>({}, std::move(exits)), at_start});
  }
  const auto is_short = [&](const Sweep& sweep) { return sweep.count < needed; };
  for (double at = start;;) {
    const auto lacking = std::find_if(sweeps.begin(), sweeps.end(), is_short);
    if (lacking == sweeps.end()) return direction * at;
    if (lacking->entries.empty()) return std::nullopt;
    at = lacking->entries.top();
    for (Sweep& sweep : sweeps) {
      for (; !sweep.entries.empty() && sweep.entries.top() >= at; sweep.entries.pop())
        ++sweep.count;
      for (; !sweep.exits.empty() && sweep.exits.top() > at + noise_; sweep.exits.pop())
        --sweep.count;
    }
  }
}

std::optional<Shifts> Crossings::accepted(std::size_t needed) const {
  const std::optional<double> upper = outermost(1, needed);
  const std::optional<double> lower = upper ? outermost(-1, needed) : std::nullopt;
  if (!upper || !lower) return std::nullopt;
  return Shifts{std::min(*lower, *upper), std::max(*lower, *upper)};
}

}  // namespace fairdraw::permutation
