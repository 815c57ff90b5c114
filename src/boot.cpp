// The export that turns a bootstrap's replicates into intervals. See R/boot-result.R.
#include <cstddef>
#include <vector>

#include "algorithms/permutation/bootstrap/ends.h"
#include "glue/conditions.h"
#include "glue/perm_settings.h"

using namespace fairdraw;
using namespace fairdraw::permutation;
using namespace fairdraw::permutation::bootstrap;

namespace {

Request read_request(const Fields& request) {
  using Kind = Request::Kind;
  const auto kind = named<Kind>(request.text("interval"), {{"expanded", Kind::kExpanded},
                                                           {"percentile", Kind::kPercentile},
                                                           {"basic", Kind::kBasic},
                                                           {"bca", Kind::kBca},
                                                           {"studentised", Kind::kStudentised}});
  return {kind, request.number("level"), request.number("narrowness"), request.number("df"),
          laws_of_r()};
}

}  // namespace

// Each field of `terms` has a value or a column for each term, and so has each field of the result.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_boot_ends(SEXP of_terms, SEXP of_request) {
  return translate_errors([&] {
    using Rcpp::Named;
    const Fields terms(of_terms);
    const Request request = read_request(Fields(of_request));
    const Span estimates = terms.span("estimate");
    std::vector<Ends> found;
    for (std::size_t j = 0; j < estimates.size; ++j) {
      const auto column = [&](const char* name) {
        const Span all = terms.span_or_none(name);
        const std::size_t rows = all.size / estimates.size;
        return Span{all.data + j * rows, rows};
      };
      const double error = terms.has("error") ? column("error")[0] : 0;
      found.push_back(find_ends(
          {estimates[j], column("replicates"), error, column("errors"), column("influence")},
          request));
    }
    const auto each = [&](auto field) {
      Doubles values(found.size());
      for (std::size_t j = 0; j < found.size(); ++j) values[j] = or_missing(found[j].*field);
      return values;
    };
    return Rcpp::List::create(
        Named("low") = each(&Ends::low), Named("high") = each(&Ends::high),
        Named("low_noise") = each(&Ends::low_noise), Named("high_noise") = each(&Ends::high_noise),
        Named("sd") = each(&Ends::sd), Named("tie") = each(&Ends::tie),
        Named("undefined") = each(&Ends::undefined), Named("below") = each(&Ends::below),
        Named("above") = each(&Ends::above), Named("extremes") = each(&Ends::extremes));
  });
}
