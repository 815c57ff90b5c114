// Exports for continuous distributions. They do without Rcpp's vectors, which would slow a small
// call. Their `n` comes after the parameters, since R evaluates arguments in that order, and an
// argument may itself draw.
#include <Rcpp.h>

#include <cmath>
#include <functional>

#include "algorithms/draws/uniforms.h"
#include "algorithms/draws/ziggurat.h"
#include "glue/arguments.h"
#include "glue/brief_draws.h"
#include "glue/parameter.h"

using namespace fairdraw;

namespace {

// As in base R, a vector stands for its length.
std::uint64_t read_length(SEXP n) {
  const bool is_template = Rf_isVector(n) == TRUE && Rf_xlength(n) != 1;
  return is_template ? static_cast<std::uint64_t>(Rf_xlength(n)) : read_count(n, "n");
}

// Draws with `fill`, and then, unless `is_standard`, maps each value through `transform`.
template <typename Transform>
SEXP draw_variates(std::uint64_t length, SEXP rng, void (*fill)(BitReader&, double*, std::size_t),
                   bool is_standard, Transform transform) {
  const Rcpp::Shield<SEXP> out(allocate_vector(REALSXP, length, "n"));
  double* const values = REAL(out);
  const auto draw = [&](BitReader& reader, Monitor& monitor) {
    in_slices(length, monitor, [&](std::size_t first, std::size_t count) {
      double* const slice = values + first;
      fill(reader, slice, count);
      if (is_standard) return;
      for (std::size_t i = 0; i < count; ++i) slice[i] = transform(slice[i]);
    });
  };
  draw_items(rng, length, std::cref(draw));
  return out;
}

// Tries each pair of limits that the draws will use.
void check_limits(Recycled lows, Recycled highs, std::uint64_t length) {
  for (std::uint64_t i = 0; i < length; ++i) {
    const double high = highs.next();
    if (high < lows.next()) reject("max", "at least `min`", Rcpp::NumericVector{high});
    if (lows.is_at_start() && highs.is_at_start()) return;
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_runif(SEXP min, SEXP max, SEXP n, SEXP rng) {
  const std::uint64_t length = read_length(n);
  const Parameter mins(min, "min", kFinite, length);
  const Parameter maxs(max, "max", kFinite, length);
  Recycled lows = mins.recycled();
  Recycled highs = maxs.recycled();
  check_limits(lows, highs, length);
  return draw_variates(
      length, rng, fill_uniforms, mins.is_always(0) && maxs.is_always(1), [&](double standard) {
        const double low = lows.next();
        const double high = highs.next();
        // Halving keeps the widest ranges from overflowing.
        return std::isfinite(high - low) ? low + (high - low) * standard
                                         : 2 * (low / 2 + (high / 2 - low / 2) * standard);
      });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_rnorm(SEXP mean, SEXP sd, SEXP n, SEXP rng) {
  const std::uint64_t length = read_length(n);
  const Parameter means(mean, "mean", kFinite, length);
  const Parameter sds(sd, "sd", kNotNegative, length);
  return draw_variates(
      length, rng, fill_normals, means.is_always(0) && sds.is_always(1),
      [centre = means.recycled(), scale = sds.recycled()](double standard) mutable {
        return centre.next() + scale.next() * standard;
      });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_rexp(SEXP rate, SEXP n, SEXP rng) {
  const std::uint64_t length = read_length(n);
  const Parameter rates(rate, "rate", kPositive, length);
  return draw_variates(
      length, rng, fill_exponentials, rates.is_always(1),
      [each = rates.recycled()](double standard) mutable { return standard / each.next(); });
}
