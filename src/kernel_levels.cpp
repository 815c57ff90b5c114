// Exports that report and cap the kernels in use.
#include <Rcpp.h>

#include <string>

#include "glue/brief_draws.h"
#include "kernels/dispatch.h"

using namespace fairdraw;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_kernels() {
  Rcpp::CharacterVector available;
  for (const char* level : available_kernel_levels()) available.push_back(level);
  return Rcpp::List::create(Rcpp::Named("active") = kernel_level_name(),
                            Rcpp::Named("aes") = aes_kernel_name(),
                            Rcpp::Named("available") = available);
}

// Returns whether there is a level of that name.
// [[Rcpp::export(rng = false)]]
bool cpp_cap_kernels(const std::string& name) {
  forget_last_reader();
  return cap_kernel_level(name);
}
