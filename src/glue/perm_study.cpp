#include "glue/perm_study.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

#include "algorithms/permutation/schemes/action.h"
#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/schemes/resamples.h"
#include "algorithms/permutation/schemes/signs.h"
#include "algorithms/permutation/schemes/tables.h"

namespace fairdraw::permutation {
namespace {

using Data = Study::Data;

Data read_samples(const Fields& data) {
  return SampleData{&sample_statistic(data.text("class")),
                    read_measurements(data.list("measurements")), data.doubles_or_none("values"),
                    data.doubles_or_none("sides")};
}

Data read_table(const Fields& data) {
  using Kind = TableData::Kind;
  const auto kind = named<Kind>(data.text("class"), {{"chi_square", Kind::kChiSquare},
                                                     {"mantel_haenszel", Kind::kMantelHaenszel},
                                                     {"fisher", Kind::kFisher},
                                                     {"table_trend", Kind::kTrend}});
  return TableData{kind, data.span("row_scores"), data.span("column_scores")};
}

Data read_mantel(const Fields& data) {
  using Kind = MantelData::Kind;
  const auto kind = named<Kind>(data.text("class"), {{"pearson", Kind::kByPearson},
                                                     {"spearman", Kind::kBySpearman},
                                                     {"dcor", Kind::kDistanceCorrelation}});
  return MantelData{kind, read_distances(data.list("x")), read_distances(data.list("y"))};
}

// See new_callback() in R.
decltype(FunctionData::evaluate) read_callback(const Fields& data) {
  return [callback = Rcpp::Function(data.get("callback", CLOSXP))](const FunctionData::Call& call) {
    const Rcpp::IntegerMatrix labels(static_cast<std::int32_t>(call.labels.size() / call.count),
                                     static_cast<std::int32_t>(call.count), call.labels.begin());
    return Rcpp::as<Doubles>(callback(labels, static_cast<double>(call.first),
                                      static_cast<double>(call.outcome + 1), call.mu));
  };
}

Data read_function(const Fields& data) {
  FunctionData function;
  function.evaluate = read_callback(data);
  if (data.has("measurements"))
    function.measurements = read_measurements(data.list("measurements"));
  function.numbers = data.span_or_none("numbers");
  return function;
}

Data read_estimand(const Fields& data) {
  using Kind = bootstrap::Estimand::Kind;
  const auto kind = named<Kind>(data.text("class"), {{"mean", Kind::kMean},
                                                     {"quantile", Kind::kQuantile},
                                                     {"trimmed", Kind::kTrimmed},
                                                     {"sd", Kind::kSd},
                                                     {"ratio", Kind::kRatio},
                                                     {"d", Kind::kStandardised},
                                                     {"auc", Kind::kAuc},
                                                     {"pearson", Kind::kPearson},
                                                     {"spearman", Kind::kSpearman},
                                                     {"coefficients", Kind::kCoefficients},
                                                     {"function", Kind::kFunction}});
  return bootstrap::Estimand{kind,
                             static_cast<std::size_t>(data.number("terms")),
                             data.flag("has_errors"),
                             {data.span_or_none("first"), data.numbers_or_none("first_unit")},
                             {data.span_or_none("second"), data.numbers_or_none("second_unit")},
                             data.doubles_or_none("shares"),
                             kind == Kind::kFunction ? read_callback(data) : nullptr};
}

}  // namespace

Study read_study(const Fields& plan) {
  const auto read =
      named<Data (*)(const Fields&)>(plan.text("family"), {{"samples", read_samples},
                                                           {"table", read_table},
                                                           {"model", read_model},
                                                           {"distances", read_model_of_distances},
                                                           {"mantel", read_mantel},
                                                           {"function", read_function},
                                                           {"estimand", read_estimand}});
  Study study{read_scheme(plan.list("scheme")), {}, read(plan.list("data"))};
  SEXP tails = plan.get("tails", STRSXP);
  for (R_xlen_t j = 0; j < XLENGTH(tails); ++j)
    study.tails.push_back(tail_named(CHAR(STRING_ELT(tails, j))));
  return study;
}

std::shared_ptr<const Scheme> read_scheme(const Fields& scheme) {
  const std::string name = scheme.text("name");
  if (name == "signs") return std::make_shared<Signs>(scheme.numbers("unit"));
  if (name == "groups") {
    return std::make_shared<Groups>(scheme.numbers("unit"), scheme.numbers("group"),
                                    scheme.numbers("stratum"));
  }
  if (name == "tables") {
    const Span counts = scheme.span("counts");
    return std::make_shared<Tables>(Tables::Counts(counts.begin(), counts.end()),
                                    static_cast<std::size_t>(scheme.number("height")),
                                    static_cast<std::size_t>(scheme.number("width")),
                                    scheme.number("most"));
  }
  if (name == "resamples") {
    const Span ends = scheme.span("cell_ends");
    return std::make_shared<Resamples>(Numbers(ends.begin(), ends.end()), scheme.flag("omits_one"));
  }
  if (name == "jackknife") return std::make_shared<Jackknife>(scheme.numbers("block"));
  ensure(name == "action");
  return std::make_shared<Action>();
}

Measurements read_measurements(const Fields& data) {
  const Span y = data.span("y");
  const Span mu = data.span("mu");
  ensure(mu.size > 0);
  return {y.size / mu.size,
          y,
          data.span_or_none("partner"),
          data.span_or_none("magnitudes"),
          data.span_or_none("moves"),
          {mu.begin(), mu.end()},
          data.text("name")};
}

Distances read_distances(const Fields& distances) {
  const std::size_t size = std::size_t{1} + distances.numbers("size").at(0);
  return Distances({distances.span("values"), size, distances.numbers("rows"),
                    distances.number("scale"), distances.has("squared")});
}

Tail tail_named(const std::string& name) {
  return named<Tail>(name, {{"greater", Tail::kUpper},
                            {"less", Tail::kLower},
                            {"absolute", Tail::kAbsolute},
                            {"double", Tail::kBoth},
                            {"half_ties", Tail::kHalfTies}});
}

Key read_key(SEXP bytes) {
  Key key{};
  ensure(TYPEOF(bytes) == RAWSXP && static_cast<std::size_t>(XLENGTH(bytes)) == key.size());
  std::copy_n(RAW(bytes), key.size(), key.begin());
  return key;
}

}  // namespace fairdraw::permutation
