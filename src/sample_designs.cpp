// Exports for the named sampling designs. R has checked their arguments, except the weights.
#include <Rcpp.h>

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "algorithms/sampling/allocation.h"
#include "algorithms/sampling/audit.h"
#include "algorithms/sampling/published.h"
#include "algorithms/sampling/weighted.h"
#include "glue/console_monitor.h"
#include "glue/generator.h"
#include "glue/indices.h"
#include "glue/weights.h"
#include "kernels/memory.h"

using namespace fairdraw;

namespace {

// For samplers that write 64-bit numbers: sample(n, out, size, monitor).
template <typename Sample>
Rcpp::RObject wide_indices(double population, double wanted, Sample sample) {
  const auto n = static_cast<std::uint64_t>(population);
  const auto size = static_cast<std::size_t>(wanted);
  return make_indices(n, size, [&](auto* out) {
    const auto wide = make_scratch<std::uint64_t>(size);
    ConsoleMonitor monitor;
    sample(n, wide.get(), size, monitor);
    std::copy_n(wide.get(), size, out);
  });
}

RatioTable<double> read_ratios(const Rcpp::List& rows) {
  return {Rcpp::as<std::vector<std::vector<double>>>(rows)};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_sample_srs(double population, double wanted, const std::string& method,
                    const std::string& integers, SEXP rng) {
  return with_generator(rng, [&](BitReader& reader) {
    return wide_indices(population, wanted, [&](auto n, auto* out, auto size, Monitor& monitor) {
      sample_srs(reader, find_srs_method(method), find_integer_method(integers), n, out, size,
                 monitor);
    });
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_sample_audit(double population, double wanted, const Rcpp::RawVector& seed, bool replace) {
  return translate_errors([&] {
    return wide_indices(population, wanted, [&](auto n, auto* out, auto size, Monitor& monitor) {
      sample_audit({seed.begin(), seed.end()}, n, replace, out, size, monitor);
    });
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_inclusion(SEXP weights, double size) {
  const CheckedWeights checked(weights, "weights");
  checked.need_positive(static_cast<std::uint64_t>(size));
  return translate_errors(
      [&] { return inclusion_probabilities(checked.view(), static_cast<std::size_t>(size)); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_sample_pps(const std::vector<double>& inclusion, double size, SEXP rng) {
  auto out = allocate<Rcpp::IntegerVector>(static_cast<std::uint64_t>(size), "size");
  return with_generator(rng, [&](BitReader& reader) {
    ConsoleMonitor monitor;
    sample_by_pivoting(reader, inclusion, unsigned_begin(out), length_of(out), monitor);
    return out;
  });
}

// Returns the units' `arms`, stratum by stratum, and how many units each of the `blocks` has.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_allocate(const Rcpp::List& ratios, const Rcpp::IntegerVector& stratum_sizes,
                        const Rcpp::IntegerVector& block_lengths, bool fix_totals, SEXP rng) {
  const auto n = std::accumulate(stratum_sizes.begin(), stratum_sizes.end(), std::uint64_t{0});
  auto arms = allocate<Rcpp::IntegerVector>(n, "n");
  return with_generator(rng, [&](BitReader& reader) {
    const Allocation allocation = {read_ratios(ratios),
                                   {stratum_sizes.begin(), stratum_sizes.end()},
                                   {block_lengths.begin(), block_lengths.end()},
                                   fix_totals};
    ConsoleMonitor monitor;
    const auto blocks = allocate_arms(reader, allocation, unsigned_begin(arms), monitor);
    return Rcpp::List::create(
        Rcpp::Named("arms") = arms,
        Rcpp::Named("blocks") = Rcpp::IntegerVector(blocks.begin(), blocks.end()));
  });
}

// The fewest units that divide evenly in each row of ratios, or 2^52 if that is over 2^20.
// [[Rcpp::export(rng = false)]]
double cpp_shortest_block(const Rcpp::List& ratios) {
  const std::vector<std::uint64_t> whole = whole_ratios(read_ratios(ratios)).of(0);
  return std::accumulate(whole.begin(), whole.end(), 0.0);
}
