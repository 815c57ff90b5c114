// Reads a list that the package's own R code made. A field that is missing, or of the wrong type,
// is an internal error.
#pragma once

#include <Rcpp.h>

#include <string>
#include <utility>
#include <vector>

#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {

class Fields {
 public:
  // The list must outlive this, and any span that it gives.
  explicit Fields(SEXP list);

  bool has(const char* name) const { return find(name) != R_NilValue; }
  SEXP get(const char* name, SEXPTYPE type) const;

  Fields list(const char* name) const { return Fields(get(name, VECSXP)); }
  std::vector<Fields> lists(const char* name) const;
  Span span(const char* name) const;
  double number(const char* name) const;
  bool flag(const char* name) const;
  std::string text(const char* name) const;
  // Whole numbers from 1, less 1.
  Numbers numbers(const char* name) const;

  // For fields that may be left out.
  Span span_or_none(const char* name) const { return has(name) ? span(name) : Span{}; }
  Numbers numbers_or_none(const char* name) const { return has(name) ? numbers(name) : Numbers{}; }
  Doubles doubles_or_none(const char* name) const {
    const Span values = span_or_none(name);
    return {values.begin(), values.end()};
  }

 private:
  SEXP find(const char* name) const;

  SEXP list_;
};

// Whole numbers from 1, as integers or doubles, less 1.
Numbers from_zero(SEXP numbers);

template <typename Value>
using Names = std::initializer_list<std::pair<const char*, Value>>;

template <typename Value>
Value named(const std::string& name, Names<Value> values) {
  for (const auto& [known, value] : values) {
    if (name == known) return value;
  }
  throw internal_error("nothing here is called " + name);
}

}  // namespace fairdraw::permutation
