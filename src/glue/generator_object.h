// A generator from rng(), which is an environment that holds a state list.
#pragma once

#include <Rcpp.h>

namespace fairdraw {

inline bool is_generator(SEXP value) {
  return TYPEOF(value) == ENVSXP && Rf_inherits(value, "fairdraw_rng") == TRUE;
}

inline SEXP state_symbol() {
  static SEXP symbol = Rf_install("state");
  return symbol;
}

}  // namespace fairdraw
