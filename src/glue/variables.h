// The variables of an R environment. Like most of R's interface, these can jump: see
// without_jumps().
#pragma once

#include <Rcpp.h>

namespace fairdraw {

// The value of a variable of `frame` itself, or NULL if there is none.
inline SEXP value_in(SEXP frame, SEXP symbol) {
#if R_VERSION >= R_Version(4, 5, 0)
  return R_getVarEx(symbol, frame, FALSE, R_NilValue);
#else
  SEXP value = Rf_findVarInFrame(frame, symbol);
  if (value == R_UnboundValue) return R_NilValue;
  return TYPEOF(value) == PROMSXP ? Rf_eval(symbol, frame) : value;
#endif
}

inline void assign_in(SEXP frame, SEXP symbol, SEXP value) {
  Rf_defineVar(symbol, Rcpp::Shield<SEXP>(value), frame);
}

}  // namespace fairdraw
