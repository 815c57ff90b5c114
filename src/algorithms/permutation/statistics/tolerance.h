// The one rule for ties: when a computed value counts as at least as large as another.
//
// Two arrangements can give the same value on paper and different doubles. Counting one as smaller
// would make a P-value too small, so each statistic bounds its own error, and values within the
// bound tie. A bound that is too wide can only raise a P-value.
//
// To find a new statistic's bound, start from the error e of each datum (see column.h).
//
// 1. If the statistic is a sum of data times coefficients, it is off by at most e times the sum of
//    the coefficients' sizes, plus the rounding of its own arithmetic. Use absolute_error(). A
//    statistic that is a count, or is computed from exact ranks, needs only relative_error().
//
// 2. Otherwise it may be a ratio T = a^2 / v, of an effect a to its variance v. With s = sqrt(v),
//
//        dT <= 2 sqrt(T) da / s  +  2 T ds / s  +  T dv / v,
//
//    where da is the effect's error, ds is what the data's errors do to s, and dv is the rounding
//    of v's arithmetic. Only T is known when values are compared, so s must be bounded through it.
//    The variance is what is left of a total v0 once the effect is taken out, v = v0 - growth *
//    a^2, and so 1 / v = (1 + growth * T) / v0. Putting that in gives the three terms of floor().
//    Where T is 0 on paper they all vanish, and the second-order term (da / s)^2 is left. Use
//    ratio_error().
//
// Each of those functions doubles its bound, since both of the values compared may be off.
#pragma once

#include <vector>

namespace fairdraw::permutation {

struct Tolerance {
  double absolute = 0;
  double of_effect = 0;     // 2 da / sqrt(v0)
  double of_deviation = 0;  // 2 ds / sqrt(v0)
  double of_variance = 0;   // dv / v0, or with no growth, any relative error
  double growth = 0;

  // The least computed value that counts as at least `value`.
  double floor(double value) const;
  void widen_to(const Tolerance& other);
  // The tolerance of a sum, once it has been multiplied by `factor`.
  Tolerance times(double factor) const;
};

Tolerance absolute_error(double error);
Tolerance relative_error(double error);

// A size that no few outliers can inflate, for values of whose rounding nothing is known. Those
// that are not finite are left out.
double upper_quartile_size(std::vector<double> values);

struct RatioErrors {
  double effect;             // da
  double deviation;          // ds
  double relative_variance;  // dv / v0
  double least_total;        // a lower bound on v0
  double growth;
};

Tolerance ratio_error(const RatioErrors& errors);

}  // namespace fairdraw::permutation
