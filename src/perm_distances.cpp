// Exports that look at a matrix of distances without copying it. See R/read-distances.R.
#include <Rcpp.h>

#include "algorithms/permutation/distances.h"
#include "glue/conditions.h"
#include "glue/console_monitor.h"
#include "glue/perm_study.h"

using namespace fairdraw;
using namespace fairdraw::permutation;

namespace {

template <typename Work>
auto with_distances(const Rcpp::List& distances, Work work) {
  return translate_errors([&] {
    ConsoleMonitor monitor("Reading distances");
    return work(read_distances(Fields(distances)), monitor);
  });
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distances_summary(const Rcpp::List& distances) {
  return with_distances(distances, [](const Distances& read, Monitor& monitor) {
    const DistanceSummary summary = summarise(read, monitor);
    return Rcpp::List::create(Rcpp::Named("least") = summary.least,
                              Rcpp::Named("greatest") = summary.greatest,
                              Rcpp::Named("missing") = summary.missing);
  });
}

// [[Rcpp::export(rng = false)]]
bool cpp_distances_symmetric(const Rcpp::List& distances, double error) {
  return with_distances(distances, [&](const Distances& read, Monitor& monitor) {
    return read.is_symmetric(error, monitor);
  });
}
