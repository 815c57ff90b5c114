// A State as the plain list that rng_state() returns.
#pragma once

#include <Rcpp.h>

#include "stream/state.h"

namespace fairdraw {

// Throws an Error if the list is damaged, or from a later format.
State state_from_list(SEXP list);
Rcpp::List state_to_list(const State& state);
// The list for a `state` that was drawn on from `list`. It shares the fields that have not changed.
SEXP moved_list(SEXP list, const State& state);

}  // namespace fairdraw
