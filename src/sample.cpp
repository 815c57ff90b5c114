// The export behind sample2() and its relatives.
#include <Rcpp.h>

#include <functional>
#include <limits>
#include <string>

#include "algorithms/draws/integers.h"
#include "algorithms/sampling/weighted.h"
#include "algorithms/sampling/without_replacement.h"
#include "glue/arguments.h"
#include "glue/brief_draws.h"
#include "glue/console_monitor.h"
#include "glue/generator.h"
#include "glue/indices.h"
#include "glue/weights.h"

using namespace fairdraw;

namespace {

Rcpp::IntegerVector sample_weighted(std::uint64_t n, std::uint64_t size, bool replace, SEXP prob,
                                    SEXP rng) {
  const CheckedWeights weights(prob, "prob");
  if (weights.view().count != n) {
    reject("prob", std::to_string(n) + " weights, one for each item", prob);
  }
  weights.need_positive(replace ? 1 : size);
  auto out = allocate<Rcpp::IntegerVector>(size, "size");
  const auto sample = replace ? sample_by_alias : sample_successively;
  return with_generator(rng, [&](BitReader& reader) {
    ConsoleMonitor monitor;
    sample(reader, weights.view(), unsigned_begin(out), length_of(out), monitor);
    return out;
  });
}

template <typename Item>
void sample_evenly(std::uint64_t n, std::size_t size, bool replace, Item* out, SEXP rng) {
  const auto draw = [=](BitReader& reader, Monitor& monitor) {
    if (!replace) return sample_without_replacement(reader, n, out, size, monitor);
    in_slices(size, monitor, [&](std::size_t first, std::size_t count) {
      fill_below(reader, n, 1, out + first, count);
    });
  };
  draw_items(rng, size, std::cref(draw));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_sample(SEXP population, SEXP size, SEXP replace, SEXP prob, SEXP rng,
                const char* population_name) {
  const std::uint64_t n = read_count(population, population_name);
  const std::uint64_t count = read_count(size, "size");
  const bool replaces = read_flag(replace, "replace");
  if (count > n && (!replaces || n == 0)) call_r("abort_too_many", size, population);
  if (prob != R_NilValue) return sample_weighted(n, count, replaces, prob, rng);

  // Rcpp's vectors, and so make_indices(), would slow a small call.
  const bool fits = n <= std::numeric_limits<std::int32_t>::max();
  const Rcpp::Shield<SEXP> indices(allocate_vector(fits ? INTSXP : REALSXP, count, "size"));
  if (fits) {
    sample_evenly(n, count, replaces, unsigned_begin(indices), rng);
  } else {
    sample_evenly(n, count, replaces, REAL(indices), rng);
  }
  return indices;
}
