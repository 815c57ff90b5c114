#include "glue/fields.h"

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string>
#include <vector>

namespace fairdraw::permutation {

Fields::Fields(SEXP list) : list_(list) { ensure(TYPEOF(list) == VECSXP); }

SEXP Fields::find(const char* name) const {
  SEXP names = Rf_getAttrib(list_, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    if (std::strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return VECTOR_ELT(list_, i);
  }
  return R_NilValue;
}

SEXP Fields::get(const char* name, SEXPTYPE type) const {
  SEXP value = find(name);
  if (static_cast<SEXPTYPE>(TYPEOF(value)) == type) return value;
  throw internal_error(std::string("the field ") + name + " is missing, or of the wrong type");
}

std::vector<Fields> Fields::lists(const char* name) const {
  SEXP items = get(name, VECSXP);
  std::vector<Fields> lists;
  for (R_xlen_t i = 0; i < XLENGTH(items); ++i) lists.emplace_back(VECTOR_ELT(items, i));
  return lists;
}

Span Fields::span(const char* name) const {
  SEXP values = get(name, REALSXP);
  return {REAL_RO(values), static_cast<std::size_t>(XLENGTH(values))};
}

double Fields::number(const char* name) const {
  SEXP value = get(name, TYPEOF(find(name)) == INTSXP ? INTSXP : REALSXP);
  ensure(XLENGTH(value) == 1);
  return Rf_asReal(value);
}

bool Fields::flag(const char* name) const { return Rf_asLogical(get(name, LGLSXP)) == TRUE; }

std::string Fields::text(const char* name) const {
  SEXP value = get(name, STRSXP);
  ensure(XLENGTH(value) == 1);
  return Rf_translateChar(STRING_ELT(value, 0));
}

Numbers Fields::numbers(const char* name) const {
  return from_zero(get(name, TYPEOF(find(name)) == REALSXP ? REALSXP : INTSXP));
}

Numbers from_zero(SEXP numbers) {
  Numbers out(static_cast<std::size_t>(Rf_xlength(numbers)));
  const auto convert = [&](const auto* from_one) {
    for (std::size_t i = 0; i < out.size(); ++i) {
      ensure(from_one[i] >= 1 && from_one[i] <= std::numeric_limits<std::int32_t>::max());
      out[i] = static_cast<std::uint32_t>(from_one[i]) - 1;
    }
  };
  ensure(TYPEOF(numbers) == INTSXP || TYPEOF(numbers) == REALSXP);
  TYPEOF(numbers) == INTSXP ? convert(INTEGER_RO(numbers)) : convert(REAL_RO(numbers));
  return out;
}

}  // namespace fairdraw::permutation
