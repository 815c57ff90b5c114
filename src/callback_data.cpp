// The exports that lay out replicates' data for a statistic written in R. See R/perm-callback.R.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "glue/conditions.h"
#include "stream/error.h"

using namespace fairdraw;

namespace {

// gather(labels, out) writes at most one value for each label of a column, and returns their end.
// The result has a matrix for each `width` columns, or if that is 0 a vector for each column.
template <typename Gather>
Rcpp::List in_pieces(const Rcpp::IntegerMatrix& labels, std::int32_t width, Gather gather) {
  const std::ptrdiff_t rows = labels.nrow();
  const std::int32_t columns = std::max(width, 1);
  ensure(labels.ncol() % columns == 0);
  Rcpp::List pieces(labels.ncol() / columns);
  std::vector<double> column(static_cast<std::size_t>(rows) + 1);
  const std::int32_t* next = labels.begin();
  for (R_xlen_t i = 0; i < pieces.size(); ++i) {
    const auto size = static_cast<std::int32_t>(gather(next, column.data()) - column.data());
    SEXP piece = width > 0 ? Rf_allocMatrix(REALSXP, size, width) : Rf_allocVector(REALSXP, size);
    SET_VECTOR_ELT(pieces, i, piece);
    double* out = std::copy_n(column.data(), size, REAL(piece));
    next += rows;
    for (std::int32_t j = 1; j < columns; ++j, next += rows) {
      ensure(gather(next, column.data()) == column.data() + size);
      out = std::copy_n(column.data(), size, out);
    }
  }
  return pieces;
}

}  // namespace

// values[places[, j]] for each column j, where as in R a place of 0 gives nothing.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_values_at(const Rcpp::NumericVector& values, const Rcpp::IntegerMatrix& places,
                         std::int32_t width) {
  return translate_errors([&] {
    const double* const from = values.begin();
    const auto size = static_cast<std::uint64_t>(values.size());
    return in_pieces(places, width, [=, rows = places.nrow()](const std::int32_t* at, double* out) {
#pragma GCC unroll 4
      for (const std::int32_t* const end = at + rows; at != end; ++at) {
        const std::uint64_t place = static_cast<std::uint64_t>(*at) - 1;
        if (place < size) *out++ = from[place];
      }
      return out;
    });
  });
}

// values[labels[, j] == label] for each column j.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_values_labelled(const Rcpp::NumericVector& values, const Rcpp::IntegerMatrix& labels,
                               std::int32_t label, std::int32_t width) {
  return translate_errors([&] {
    const double* const from = values.begin();
    const std::ptrdiff_t rows = labels.nrow();
    ensure(values.size() == rows);
    // It stores every value and keeps only some, since a branch would be mispredicted.
    return in_pieces(labels, width, [=](const std::int32_t* of_rows, double* out) {
      for (std::ptrdiff_t row = 0; row < rows; ++row) {
        *out = from[row];
        out += of_rows[row] == label ? 1 : 0;
      }
      return out;
    });
  });
}
