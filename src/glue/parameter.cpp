#include "glue/parameter.h"

#include <cmath>

#include "glue/conditions.h"

namespace fairdraw {
namespace {

SEXP as_doubles(SEXP value, const char* argument) {
  const auto type = TYPEOF(value);
  // Only R knows whether a class, such as that of dates, counts as numbers.
  const bool is_numeric =
      (type == REALSXP || type == INTSXP) &&
      (Rf_isObject(value) == FALSE || Rcpp::as<bool>(call_r("is_numbers", value)));
  if (!is_numeric) reject(argument, "a numeric vector", value);
  return type == REALSXP ? value : Rf_coerceVector(value, REALSXP);
}

}  // namespace

Parameter::Parameter(SEXP value, const char* argument, const Domain& domain, std::uint64_t draws)
    : doubles_(as_doubles(value, argument)),
      values_(REAL_RO(doubles_)),
      size_(static_cast<std::size_t>(XLENGTH(doubles_))) {
  if (size_ == 0 && draws > 0) reject(argument, "at least one number", value);
  for (std::size_t i = 0; i < size_; ++i) {
    if (!std::isfinite(values_[i]) || values_[i] < domain.least) {
      reject(argument, domain.words, Rcpp::NumericVector{values_[i]});
    }
  }
}

}  // namespace fairdraw
