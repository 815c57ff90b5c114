// A parameter of a distribution, such as `mean` or `rate`.
#pragma once

#include <Rcpp.h>

#include <cstddef>
#include <cstdint>
#include <limits>

namespace fairdraw {

struct Domain {
  const char* words;
  double least;
};

constexpr Domain kFinite = {"finite", std::numeric_limits<double>::lowest()};
constexpr Domain kNotNegative = {"finite and not negative", 0};
constexpr Domain kPositive = {"finite and positive", std::numeric_limits<double>::denorm_min()};

// Reads numbers round and round, as base R recycles them.
class Recycled {
 public:
  Recycled(const double* values, std::size_t size) : values_(values), size_(size) {}

  bool is_at_start() const { return at_ == 0; }

  double next() {
    const double value = values_[at_];
    at_ = at_ + 1 == size_ ? 0 : at_ + 1;
    return value;
  }

 private:
  const double* values_;
  std::size_t size_;
  std::size_t at_ = 0;
};

class Parameter {
 public:
  // Rejects all but numbers in `domain`. There may be none only if there are no `draws`.
  Parameter(SEXP value, const char* argument, const Domain& domain, std::uint64_t draws);

  bool is_always(double value) const { return size_ == 1 && values_[0] == value; }
  Recycled recycled() const { return {values_, size_}; }

 private:
  Rcpp::Shield<SEXP> doubles_;
  const double* values_;
  std::size_t size_;
};

}  // namespace fairdraw
