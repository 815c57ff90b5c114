#include "glue/perm_settings.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "glue/arguments.h"
#include "glue/perm_study.h"

namespace fairdraw::permutation {
namespace {

using Rcpp::Named;

constexpr Laws kLawsOfR{
    [](double count, double trials, double chance) { return R::dbinom(count, trials, chance, 0); },
    [](double probability, double a, double b) { return R::qbeta(probability, a, b, 1, 0); },
    [](double probability) { return R::qnorm(probability, 0, 1, 1, 0); },
    [](double probability, double df) { return R::qt(probability, df, 1, 0); }};

Combination read_combination(const Fields& combination) {
  using Kind = Combination::Kind;
  Combination read{named<Kind>(combination.text("name"), {{"fisher", Kind::kFisher},
                                                          {"liptak", Kind::kLiptak},
                                                          {"tippett", Kind::kTippett},
                                                          {"function", Kind::kFunction}}),
                   combination.doubles_or_none("weights"), nullptr};
  if (read.kind != Kind::kFunction) return read;
  read.function = [callback = Rcpp::Function(combination.get("callback", CLOSXP))](
                      const Doubles& p_values) { return Rcpp::as<Doubles>(callback(p_values)); };
  return read;
}

IntervalRequest read_request(const Fields& request) {
  IntervalRequest read;
  if (request.has("estimate")) read.estimate = request.number("estimate");
  const Doubles codes = request.doubles_or_none("codes");
  if (!codes.empty()) read.codes = {codes.at(0), codes.at(1)};
  return read;
}

Rcpp::RObject or_null(const Doubles& values) {
  return values.empty() ? R_NilValue : Rcpp::wrap(values);
}

// With a column for each outcome.
Rcpp::RObject values_to_r(const std::vector<NullDistribution>& nulls) {
  if (nulls.empty()) return R_NilValue;
  const std::size_t rows = nulls[0].values.size();
  auto values = allocate<Rcpp::NumericVector>(rows * nulls.size(), "reps");
  double* out = values.begin();
  for (const NullDistribution& null : nulls)
    out = std::copy(null.values.begin(), null.values.end(), out);
  values.attr("dim") = Rcpp::Dimension(rows, nulls.size());
  return static_cast<SEXP>(values);
}

Rcpp::RObject intervals_to_r(const std::vector<Interval>& intervals) {
  if (intervals.empty()) return R_NilValue;
  Doubles lower;
  Doubles upper;
  for (const Interval& interval : intervals) {
    lower.push_back(or_missing(interval.lower.at));
    upper.push_back(or_missing(interval.upper.at));
  }
  const Interval& first = intervals[0];
  return static_cast<SEXP>(Rcpp::List::create(
      Named("lower") = lower, Named("upper") = upper,
      Named("open") = std::vector<bool>{first.lower.is_open, first.upper.is_open},
      Named("is_rough") = first.lower.is_rough || first.upper.is_rough,
      Named("is_widened") = first.is_widened));
}

}  // namespace

const Laws& laws_of_r() { return kLawsOfR; }

double or_missing(double value) { return std::isnan(value) ? NA_REAL : value; }

Settings read_settings(const Fields& settings, SEXP key) {
  Settings read{};
  read.key = read_key(key);
  read.reps = static_cast<std::uint64_t>(settings.number("reps"));
  if (settings.has("exact")) read.exact = settings.flag("exact");
  read.keep = settings.flag("keep");
  read.alpha = settings.number("alpha");
  read.level = settings.number("conf.level");
  read.laws = kLawsOfR;
  if (settings.has("stopping")) {
    const Fields stopping = settings.list("stopping");
    read.stopping = named<Stopping>(
        stopping.text("rule"),
        {{"besag-clifford", Stopping::kBesagClifford}, {"bounded", Stopping::kBounded}});
    if (read.stopping == Stopping::kBounded) read.risk = stopping.number("risk");
  }
  if (settings.has("adjust")) {
    read.adjustment =
        named<Adjustment>(settings.text("adjust"), {{"maxT", Adjustment::kMaxT},
                                                    {"minP", Adjustment::kMinP},
                                                    {"mass", Adjustment::kByNeighbours},
                                                    {"tfce", Adjustment::kByNeighbours}});
  }
  if (read.adjustment == Adjustment::kByNeighbours) {
    const Fields graph = settings.list("neighbourhood");
    const Numbers from = graph.numbers("from");
    const Numbers to = graph.numbers("to");
    read.neighbourhood = {{from.begin(), from.end()},
                          {to.begin(), to.end()},
                          graph.number("threshold"),
                          graph.number("is_squared")};
  }
  if (settings.has("combination"))
    read.combination = read_combination(settings.list("combination"));
  if (settings.has("interval")) read.interval = read_request(settings.list("interval"));
  return read;
}

Rcpp::List findings_to_r(const Findings& findings, const Orbit& orbit) {
  const auto [low, high] = findings.p_interval;
  return Rcpp::List::create(
      Named("exact") = findings.is_exact, Named("reps") = findings.arrangements,
      Named("orbit") = or_missing(orbit.count()), Named("statistic") = findings.observed,
      Named("p.value") = findings.p_values, Named("p.adjusted") = or_null(findings.adjusted),
      Named("scores") = or_null(findings.scores), Named("clusters") = findings.clusters,
      Named("least") = findings.least, Named("doubled") = findings.doubled,
      Named("floor") = findings.floor, Named("global") = findings.p_value,
      Named("p.ends") = Doubles{low, high},
      Named("combined") = or_null(findings.combined ? Doubles{*findings.combined} : Doubles{}),
      Named("decided") = findings.is_decided, Named("null") = values_to_r(findings.nulls),
      Named("probabilities") =
          or_null(findings.nulls.empty() ? Doubles{} : findings.nulls[0].probabilities),
      Named("intervals") = intervals_to_r(findings.intervals));
}

}  // namespace fairdraw::permutation
