#include "glue/conditions.h"

namespace fairdraw {

// The R functions called here never return; the throws only tell the compiler so.

void raise(const Error& error) {
  Rcpp::RObject argument;
  if (*error.argument() != 0) argument = Rcpp::wrap(error.argument());
  call_r("abort", error.kind(), error.what(), R_NilValue, argument);
  throw error;
}

void raise_out_of_memory() {
  raise({"limit",
         "This needs more memory than R could get.\nAsk for less, or work in several parts."});
}

void reject(const char* argument, const std::string& expected, SEXP value) {
  call_r("abort_argument", argument, expected, quoted(value));
  throw Error("argument", argument);
}

}  // namespace fairdraw
