// The few distributions that tests need. The caller lends them, so that they are R's own.
#pragma once

#include <array>

namespace fairdraw::permutation {

struct Laws {
  double (*binomial_probability)(double count, double trials, double chance);
  // Each takes the probability of the lower tail.
  double (*beta_quantile)(double probability, double a, double b);
  double (*normal_quantile)(double probability);
  double (*t_quantile)(double probability, double df);
};

// The interval for a chance that leaves `tail` on each side.
inline std::array<double, 2> clopper_pearson(const Laws& laws, double count, double trials,
                                             double tail) {
  return {count > 0 ? laws.beta_quantile(tail, count, trials - count + 1) : 0,
          count < trials ? laws.beta_quantile(1 - tail, count + 1, trials - count) : 1};
}

}  // namespace fairdraw::permutation
