// The export that turns a bootstrap's replicates into intervals. See R/boot-result.R.
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "algorithms/permutation/bootstrap/ends.h"
#include "glue/conditions.h"
#include "glue/perm_settings.h"

using namespace fairdraw;
using namespace fairdraw::permutation;
using namespace fairdraw::permutation::bootstrap;

// For one term.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_boot_ends(SEXP of_term, SEXP of_request) {
  return translate_errors([&] {
    using Kind = Request::Kind;
    using Rcpp::Named;
    const Fields term(of_term);
    const Fields request(of_request);
    const auto kind = named<Kind>(request.text("interval"), {{"expanded", Kind::kExpanded},
                                                             {"percentile", Kind::kPercentile},
                                                             {"basic", Kind::kBasic},
                                                             {"bca", Kind::kBca},
                                                             {"studentised", Kind::kStudentised}});
    const double estimate = term.number("estimate");
    const Ends ends =
        find_ends({estimate, term.span("replicates"), term.has("error") ? term.number("error") : 0,
                   term.span_or_none("errors"), term.span_or_none("influence")},
                  {kind, request.number("level"), request.number("narrowness"),
                   request.number("df"), laws_of_r()});
    return Rcpp::NumericVector::create(
        Named("low") = or_missing(ends.at[0]), Named("high") = or_missing(ends.at[1]),
        Named("low_noise") = or_missing(ends.noise[0]),
        Named("high_noise") = or_missing(ends.noise[1]), Named("sd") = or_missing(ends.sd),
        Named("undefined") = ends.undefined, Named("below") = ends.share_below,
        Named("is_extreme") = ends.is_extreme, Named("tie") = tie_width(estimate, ends.sd));
  });
}
