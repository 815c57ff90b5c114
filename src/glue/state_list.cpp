#include "glue/state_list.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "glue/arguments.h"
#include "stream/engines.h"
#include "stream/error.h"

namespace fairdraw {
namespace {

// R keeps one copy of each ASCII string, so a name can be found by its address.
struct Names {
  SEXP format = PRINTNAME(Rf_install("format"));
  SEXP engine = PRINTNAME(Rf_install("engine"));
  SEXP key = PRINTNAME(Rf_install("key"));
  SEXP stream = PRINTNAME(Rf_install("stream"));
  SEXP bits = PRINTNAME(Rf_install("bits"));
};

const Names& names() {
  static const Names kNames;
  return kNames;
}

class StateFields {
 public:
  explicit StateFields(SEXP list) : list_(list) {
    SEXP given = Rf_getAttrib(list, R_NamesSymbol);
    if (given == R_NilValue) return;
    begin_ = STRING_PTR_RO(given);
    end_ = begin_ + Rf_xlength(given);
  }

  R_xlen_t place_of(SEXP name) const {
    const SEXP* const found = std::find(begin_, end_, name);
    if (found == end_) throw damaged_state(std::string("it has no `") + CHAR(name) + "`");
    return found - begin_;
  }

  SEXP operator[](SEXP name) const { return VECTOR_ELT(list_, place_of(name)); }

  std::uint64_t count(SEXP name) const {
    const double number = single_number((*this)[name]).value_or(-1);
    if (number < 0 || number > static_cast<double>(kMaxExactCount) ||
        number != std::floor(number)) {
      throw damaged_state(std::string("its `") + CHAR(name) +
                          "` is not a whole number from 0 to 2^53");
    }
    return static_cast<std::uint64_t>(number);
  }

 private:
  SEXP list_;
  const SEXP* begin_ = nullptr;
  const SEXP* end_ = nullptr;
};

}  // namespace

State state_from_list(SEXP list) {
  if (TYPEOF(list) != VECSXP) throw damaged_state("it is not a list");
  const Names& name = names();
  const StateFields fields(list);
  const std::uint64_t format = fields.count(name.format);
  if (format > kStateFormat) throw later_format(std::to_string(format));
  if (format == 0) throw damaged_state("its `format` is 0");
  SEXP engine = fields[name.engine];
  if (TYPEOF(engine) != STRSXP || Rf_xlength(engine) != 1) {
    throw damaged_state("its `engine` is not one string");
  }
  SEXP key = fields[name.key];
  if (TYPEOF(key) != RAWSXP) throw damaged_state("its `key` is not a raw vector");
  return {find_engine(CHAR(STRING_ELT(engine, 0))),
          {RAW(key), RAW(key) + Rf_xlength(key)},
          fields.count(name.stream),
          fields.count(name.bits)};
}

Rcpp::List state_to_list(const State& state) {
  return Rcpp::List::create(
      Rcpp::Named("format") = static_cast<std::int32_t>(kStateFormat),
      Rcpp::Named("engine") = engine_name(state.engine),
      Rcpp::Named("key") = Rcpp::RawVector(state.key.begin(), state.key.end()),
      Rcpp::Named("stream") = static_cast<double>(state.stream),
      Rcpp::Named("bits") = static_cast<double>(state.bits));
}

SEXP moved_list(SEXP list, const State& state) {
  const Names& name = names();
  const StateFields fields(list);
  const Rcpp::Shield<SEXP> moved(Rf_shallow_duplicate(list));
  SET_VECTOR_ELT(moved, fields.place_of(name.bits), Rf_ScalarReal(static_cast<double>(state.bits)));
  SEXP key = fields[name.key];
  if (!std::equal(state.key.begin(), state.key.end(), RAW(key), RAW(key) + Rf_xlength(key))) {
    SET_VECTOR_ELT(moved, fields.place_of(name.key),
                   Rcpp::RawVector(state.key.begin(), state.key.end()));
  }
  return moved;
}

}  // namespace fairdraw
