// The export behind sample_csv().
#include <Rcpp.h>

#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "algorithms/csv/reader.h"
#include "algorithms/sampling/record_sampler.h"
#include "glue/csv_result.h"
#include "glue/generator.h"
#include "glue/text_input.h"

using namespace fairdraw;

namespace {

// Infinity gives 2^53, which no file reaches.
std::uint64_t as_count(double value) { return static_cast<std::uint64_t>(std::min(value, 0x1p53)); }
std::uint64_t as_count(SEXP value) { return as_count(Rcpp::as<double>(value)); }

// An empty string gives 0.
char as_byte(SEXP value) { return Rcpp::as<std::string>(value)[0]; }

// R has checked these, and put their strings in UTF-8.
csv::Options read_options(const Rcpp::List& settings) {
  csv::Options options;
  if (SEXP sep = settings["sep"]; sep != R_NilValue) options.separator = as_byte(sep);
  if (SEXP skip = settings["skip"]; skip != R_NilValue) options.skip = as_count(skip);
  if (SEXP most = settings["nrows"]; most != R_NilValue) options.most_records = as_count(most);
  if (SEXP header = settings["header"]; TYPEOF(header) == STRSXP) {
    options.has_header = false;
    options.names = Rcpp::as<std::vector<std::string>>(header);
  } else if (header != R_NilValue) {
    options.has_header = Rcpp::as<bool>(header);
  }
  if (SEXP dec = settings["dec"]; dec != R_NilValue) options.decimal_mark = as_byte(dec);
  if (SEXP comment = settings["comment"]; comment != R_NilValue)
    options.comment = Rcpp::as<std::string>(comment);
  if (SEXP escape = settings["escape"]; escape != R_NilValue)
    options.has_escapes = as_byte(escape) == '\\';
  options.quote = as_byte(settings["quote"]);
  options.fills = Rcpp::as<bool>(settings["fill"]);
  options.missing = Rcpp::as<std::vector<std::string>>(settings["na"]);
  return options;
}

// One size for every stratum, or one for each that is named. R refuses any other stratum later.
class Sizes {
 public:
  Sizes(const Rcpp::NumericVector& sizes, std::vector<std::string> joints)
      : joints_(std::move(joints)) {
    if (!sizes.hasAttribute("names")) {
      otherwise_ = as_count(sizes[0]);
      return;
    }
    const double* size = sizes.begin();
    for (const std::string& label : Rcpp::as<std::vector<std::string>>(sizes.attr("names")))
      by_label_[label] = as_count(*size++);
  }

  std::uint64_t operator()(std::string_view key) const {
    if (by_label_.empty()) return otherwise_;
    for (const std::string& joint : joints_) {
      std::string label(key);
      std::replace(label.begin(), label.end(), kBetweenValues, joint[0]);
      if (const auto found = by_label_.find(label); found != by_label_.end()) return found->second;
    }
    return 0;
  }

 private:
  std::vector<std::string> joints_;
  std::unordered_map<std::string, std::uint64_t> by_label_;
  std::uint64_t otherwise_ = 0;
};

RecordSampler::Design read_design(const Rcpp::List& plan) {
  RecordSampler::Design design;
  for (const auto number : Rcpp::as<Rcpp::IntegerVector>(plan["columns"])) {
    design.columns.push_back(static_cast<std::size_t>(number - 1));
  }
  design.size_of = Sizes(plan["sizes"], plan["joints"]);
  if (SEXP given = plan["keys"]; given != R_NilValue) {
    // There may be too few keys. R refuses that once it knows how many records there are.
    design.key_of_record = [keys = Rcpp::CharacterVector(given)](std::uint64_t record) {
      const auto i = static_cast<R_xlen_t>(record - 1);
      return std::string_view(i < keys.size() ? CHAR(STRING_ELT(keys, i)) : "");
    };
  }
  return design;
}

}  // namespace

// `planner` is what csv_planner() makes in R.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_sample_csv(const Rcpp::List& input, const Rcpp::List& settings,
                          const Rcpp::Function& planner, SEXP rng) {
  const csv::Options options = read_options(settings);
  Rcpp::List plan;
  const auto design_for = [&](const std::vector<std::string>& names) {
    plan = planner(strings_to_r(names));
    return read_design(plan);
  };

  return with_generator(rng, [&](BitReader& bits) {
    RecordSampler sampler(bits, design_for);
    csv::Reader reader(options, sampler);
    read_text(input, reader);

    const csv::Columns& columns = reader.columns();
    const char separator = reader.findings().layout.dialect.separator;
    const char shown = columns.decimal_mark(separator);
    const char mark = options.decimal_mark.value_or(shown);
    const bool converts = Rcpp::as<bool>(settings["convert"]);
    using Rcpp::Named;
    return Rcpp::List::create(
        Named("sample") =
            sample_to_r(sampler, columns, converts ? std::optional(mark) : std::nullopt),
        Named("strata") = strata_to_r(sampler), Named("columns") = columns_to_r(columns, separator),
        Named("file") = findings_to_r(reader.findings()), Named("plan") = plan,
        Named("dec") = mark == ',' ? "," : ".");
  });
}
