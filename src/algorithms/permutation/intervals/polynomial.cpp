#include "algorithms/permutation/intervals/polynomial.h"

#include <algorithm>
#include <cmath>

#include "algorithms/permutation/column.h"

namespace fairdraw::permutation {
namespace {

struct Value {
  double height = 0;
  double slope = 0;
  double size = 0;  // of the terms, which sets the height's rounding error
};

Value evaluate(const Quartic& p, std::size_t degree, double x) {
  Value value;
  for (std::size_t i = degree + 1; i-- > 0;) {
    value.slope = value.slope * x + value.height;
    value.height = value.height * x + p[i];
    value.size = value.size * std::abs(x) + std::abs(p[i]);
  }
  return value;
}

// Newton's method, with bisection whenever it leaves the bracket.
double root_between(const Quartic& p, std::size_t degree, double negative, double positive) {
  double x = negative / 2 + positive / 2;
  while (true) {
    const Value value = evaluate(p, degree, x);
    if (std::abs(value.height) <= 4 * kEpsilon * value.size) return x;
    (value.height < 0 ? negative : positive) = x;
    x -= value.height / value.slope;
    if (!(x > std::min(negative, positive) && x < std::max(negative, positive))) {
      x = negative / 2 + positive / 2;
      if (x == negative || x == positive || !std::isfinite(x)) return x;
    }
  }
}

// Between two turning points a polynomial is monotone, and so has at most one root.
Roots roots_of(const Quartic& p, std::size_t degree) {
  while (degree > 0 && p[degree] == 0) --degree;
  Roots roots;
  if (degree == 1) roots.add(-p[0] / p[1]);
  if (degree <= 1) return roots;

  Quartic derivative{};
  for (std::size_t i = 1; i <= degree; ++i) derivative[i - 1] = static_cast<double>(i) * p[i];
  Roots turns = roots_of(derivative, degree - 1);
  if (turns.size == 0) turns.add(0);

  const auto height = [&](double x) {
    const Value value = evaluate(p, degree, x);
    return std::abs(value.height) <= 4096 * kEpsilon * value.size ? 0 : value.height;
  };
  const auto add_between = [&](double a, double at_a, double b, double at_b) {
    if (at_a < 0 && at_b > 0) roots.add(root_between(p, degree, a, b));
    if (at_a > 0 && at_b < 0) roots.add(root_between(p, degree, b, a));
  };
  const auto add_beyond = [&](double x, double at_x, double step) {
    const bool ends_positive = (p[degree] > 0) == (step > 0 || degree % 2 == 0);
    if (at_x == 0 || (at_x > 0) == ends_positive) return;
    for (; std::isfinite(step); x += step, step *= 2) {
      const double next = evaluate(p, degree, x + step).height;
      if (next == 0) return roots.add(x + step);
      if ((next > 0) == ends_positive) return add_between(x, at_x, x + step, next);
    }
  };

  double here = height(turns.values[0]);
  add_beyond(turns.values[0], here, -1);
  for (std::size_t i = 0; i < turns.size; ++i) {
    if (here == 0 && roots.size < degree) roots.add(turns.values[i]);
    if (i + 1 == turns.size) break;
    const double next = height(turns.values[i + 1]);
    add_between(turns.values[i], here, turns.values[i + 1], next);
    here = next;
  }
  add_beyond(turns.values[turns.size - 1], here, 1);
  return roots;
}

}  // namespace

Roots real_roots(const Quartic& polynomial) { return roots_of(polynomial, polynomial.size() - 1); }

}  // namespace fairdraw::permutation
