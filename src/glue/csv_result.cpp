#include "glue/csv_result.h"

#include <algorithm>
#include <string_view>

#include "glue/arguments.h"
#include "glue/console_monitor.h"
#include "glue/text_input.h"

namespace fairdraw {
namespace {

using csv::Type;
using Rcpp::Named;

// A vector of get(item) for each item.
template <typename Vector, typename Items, typename Get>
Vector collect(const Items& items, Get get) {
  Vector out(items.size());
  R_xlen_t i = 0;
  for (const auto& item : items) out[i++] = get(item);
  return out;
}

SEXPTYPE r_type(Type type) {
  if (type == Type::kLogicals) return LGLSXP;
  return type == Type::kIntegers ? INTSXP : type == Type::kDoubles ? REALSXP : STRSXP;
}

std::int32_t read_integer(std::string_view value) {
  const bool is_negative = value[0] == '-';
  std::int32_t magnitude = 0;
  for (const char digit : value.substr(is_negative ? 1 : 0))
    magnitude = 10 * magnitude + (digit - '0');
  return is_negative ? -magnitude : magnitude;
}

// By R's own routine, so that the value is the one that as.numeric() gives. NUL follows `value`.
double read_double(std::string_view value, char decimal_mark) {
  if (decimal_mark == '.') return R_strtod(value.data(), nullptr);
  std::string with_point(value);
  std::replace(with_point.begin(), with_point.end(), decimal_mark, '.');
  return R_strtod(with_point.c_str(), nullptr);
}

// One column of the result, whose vector is protected elsewhere.
class ColumnWriter {
 public:
  ColumnWriter(SEXP vector, Type type)
      : vector_(vector),
        type_(type),
        integers_(type == Type::kLogicals   ? LOGICAL(vector)
                  : type == Type::kIntegers ? INTEGER(vector)
                                            : nullptr),
        doubles_(type == Type::kDoubles ? REAL(vector) : nullptr) {}

  void set(R_xlen_t row, std::string_view value, bool is_missing, char decimal_mark) const {
    if (type_ == Type::kStrings) {
      SET_STRING_ELT(vector_, row, is_missing ? NA_STRING : string_to_r(value));
    } else if (type_ == Type::kDoubles) {
      doubles_[row] = is_missing || value.empty() ? NA_REAL : read_double(value, decimal_mark);
    } else if (is_missing || value.empty()) {
      integers_[row] = NA_INTEGER;
    } else if (type_ == Type::kIntegers) {
      integers_[row] = read_integer(value);
    } else {
      integers_[row] = value[0] == 'T' || value[0] == 't' ? 1 : 0;
    }
  }

 private:
  SEXP vector_;
  Type type_;
  std::int32_t* integers_;
  double* doubles_;
};

Rcpp::NumericVector occurrences_to_r(const csv::Occurrences& found) {
  return Rcpp::NumericVector::create(Named("count") = static_cast<double>(found.count),
                                     Named("line") = static_cast<double>(found.first_line));
}

// The messages, named by the arguments that settle them.
Rcpp::CharacterVector doubts_to_r(const std::vector<csv::Doubt>& doubts) {
  auto messages = collect<Rcpp::CharacterVector>(
      doubts, [](const csv::Doubt& doubt) { return string_to_r(doubt.message); });
  messages.names() = collect<Rcpp::CharacterVector>(
      doubts, [](const csv::Doubt& doubt) { return doubt.argument; });
  return messages;
}

}  // namespace

Rcpp::CharacterVector strings_to_r(const std::vector<std::string>& strings) {
  return collect<Rcpp::CharacterVector>(strings, string_to_r);
}

Rcpp::List sample_to_r(const RecordSampler& sampler, const csv::Columns& columns,
                       std::optional<char> decimal_mark) {
  std::uint64_t count = 0;
  for (const auto& stratum : sampler.strata()) count += stratum.sample.size();
  auto numbers = allocate<Rcpp::NumericVector>(count, "size");
  Rcpp::List vectors(columns.all().size());
  std::vector<ColumnWriter> writers;
  for (const csv::Column& column : columns.all()) {
    const Type type = decimal_mark ? type_of(column, *decimal_mark) : Type::kStrings;
    const auto i = static_cast<R_xlen_t>(writers.size());
    SET_VECTOR_ELT(vectors, i, allocate_vector(r_type(type), count, "size"));
    writers.emplace_back(VECTOR_ELT(vectors, i), type);
  }

  ConsoleMonitor monitor("Converting records");
  const std::size_t between_ticks = kStepsBetweenTicks / (writers.size() + 1) + 1;
  std::size_t row = 0;
  for (const auto& stratum : sampler.strata()) {
    for (std::size_t i = 0; i < stratum.sample.size(); ++i) {
      // The records lie in memory in the file's order, so each would be a cache miss.
      if (i + 8 < stratum.sample.size()) __builtin_prefetch(stratum.sample[i + 8].values.data());
      const auto& record = stratum.sample[i];
      numbers[static_cast<R_xlen_t>(row)] = static_cast<double>(record.number);
      const char* at = record.values.data();
      for (const ColumnWriter& writer : writers) {
        const std::string_view value(at);
        writer.set(static_cast<R_xlen_t>(row), value, columns.is_missing(value),
                   decimal_mark.value_or('.'));
        at += value.size() + 1;
      }
      if (++row % between_ticks == 0) monitor.tick(row, count);
    }
  }
  return Rcpp::List::create(Named("columns") = vectors, Named("row") = numbers);
}

Rcpp::List strata_to_r(const RecordSampler& sampler) {
  const std::size_t width = sampler.key_width();
  using Stratum = RecordSampler::Stratum;
  const auto& strata = sampler.strata();
  Rcpp::List values(width);
  for (std::size_t i = 0; i < width; ++i) {
    values[static_cast<R_xlen_t>(i)] =
        collect<Rcpp::CharacterVector>(strata, [i](const Stratum& stratum) {
          const char* at = stratum.key.c_str();
          for (std::size_t passed = 0; passed < i; ++passed) at += std::string_view(at).size() + 1;
          return string_to_r(at);
        });
  }
  const auto counts = [&](std::uint64_t Stratum::*count) {
    return collect<Rcpp::NumericVector>(
        strata, [count](const Stratum& stratum) { return static_cast<double>(stratum.*count); });
  };
  return Rcpp::List::create(Named("values") = values, Named("line") = counts(&Stratum::first_line),
                            Named("size") = counts(&Stratum::size),
                            Named("count") = counts(&Stratum::seen));
}

Rcpp::List columns_to_r(const csv::Columns& columns, char separator) {
  using csv::Column;
  const auto flags = [&](auto test) { return collect<Rcpp::LogicalVector>(columns.all(), test); };
  const auto having = [&](csv::Traits traits) {
    return flags([traits](const Column& column) { return (column.traits() & traits) != 0; });
  };
  const auto strings = [&](std::string Column::*text) {
    return collect<Rcpp::CharacterVector>(
        columns.all(), [text](const Column& column) { return string_to_r(column.*text); });
  };
  return Rcpp::List::create(
      Named("is_empty") = flags([](const Column& column) { return column.is_empty(); }),
      Named("has_number") = having(csv::kNumber),
      Named("has_word") = having(csv::kText | csv::kLogical),
      Named("has_comma") = having(csv::kComma | csv::kCommaOrGroup),
      Named("may_be_grouped") =
          flags([&](const Column& column) { return columns.may_be_grouped(column, separator); }),
      Named("starts_with_text") =
          flags([](const Column& column) { return column.first == csv::kText; }),
      Named("first_value") = strings(&Column::first_value), Named("text") = strings(&Column::text),
      Named("text_line") = collect<Rcpp::NumericVector>(columns.all(), [](const Column& column) {
        return static_cast<double>(column.text_line);
      }));
}

Rcpp::List findings_to_r(const csv::Findings& findings) {
  const std::vector<std::uint64_t>& lines = findings.edges.lines();
  return Rcpp::List::create(Named("names") = strings_to_r(findings.names),
                            Named("has_row_names") = findings.layout.has_row_names,
                            Named("has_escapes") = findings.layout.dialect.has_escapes,
                            Named("doubts") = doubts_to_r(findings.doubts),
                            Named("comments") = occurrences_to_r(findings.comments),
                            Named("has_header") = findings.layout.has_header,
                            Named("top_line") = static_cast<double>(findings.layout.line),
                            Named("records") = occurrences_to_r(findings.records),
                            Named("blank") = occurrences_to_r(findings.blank_rows),
                            Named("headers") = occurrences_to_r(findings.repeated_headers),
                            Named("multiline") = occurrences_to_r(findings.multiline_records),
                            Named("filled") = occurrences_to_r(findings.filled_records),
                            Named("lone") = occurrences_to_r(findings.lone_records),
                            Named("unlabelled") = occurrences_to_r(findings.unlabelled_records),
                            Named("after") = occurrences_to_r(findings.rows_after),
                            Named("edge_lines") = Rcpp::NumericVector(lines.begin(), lines.end()),
                            Named("edge_values") = strings_to_r(findings.edges.values()));
}

}  // namespace fairdraw
