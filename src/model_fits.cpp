// Exports the algebra of models. R/read-model.R describes `model`, and R/model-terms.R words the
// facts that come back. A model may be from a stored result, so nothing in it is trusted.
#include <Rcpp.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "algorithms/models/distance_sums.h"
#include "algorithms/models/levels.h"
#include "algorithms/models/linear_tests.h"
#include "glue/arguments.h"
#include "glue/conditions.h"
#include "glue/console_monitor.h"
#include "glue/perm_study.h"

using namespace fairdraw;
using namespace fairdraw::models;
using permutation::Doubles;
using permutation::Fields;
using permutation::read_distances;
using permutation::Span;
using permutation::span_of;
using Rcpp::Named;

namespace {

// R's name for each choice and each fact.
template <typename Enum>
using Codes = std::map<Enum, std::string>;

const Codes<Adjustment> kAdjustments{{Adjustment::kMarginal, "margin"},
                                     {Adjustment::kSequential, "terms"}};
const Codes<Method> kMethods{{Method::kFreedmanLane, "freedman-lane"},
                             {Method::kFlip, "flip"},
                             {Method::kPalmrt, "palmrt"},
                             {Method::kMixed, "mixed"}};
const Codes<TermStatistic> kStatistics{
    {TermStatistic::kRobust, "robust"}, {TermStatistic::kF, "F"}, {TermStatistic::kTrace, "trace"}};
const Codes<Doubt> kDoubts{{Doubt::kNone, "none"},
                           {Doubt::kFewUnits, "few_units"},
                           {Doubt::kFewClusters, "few_clusters"},
                           {Doubt::kNeedsTrace, "needs_trace"},
                           {Doubt::kNeedsSigns, "needs_signs"},
                           {Doubt::kOutliers, "outliers"},
                           {Doubt::kSkewedSigns, "skewed_signs"},
                           {Doubt::kNeedsMixed, "needs_mixed"},
                           {Doubt::kReplicates, "replicates"},
                           {Doubt::kLeakingErrors, "leaking_errors"},
                           {Doubt::kUnlikeOutcomes, "unlike_outcomes"},
                           {Doubt::kUnequalCentroids, "unequal_centroids"}};
const Codes<Validity> kValidities{{Validity::kExact, "exact"},
                                  {Validity::kApproximate, "approximate"},
                                  {Validity::kBounded, "bounded"}};
const Codes<Obstacle> kObstacles{{Obstacle::kNone, "none"},
                                 {Obstacle::kConstant, "constant"},
                                 {Obstacle::kConstantInBlocks, "constant_in_blocks"},
                                 {Obstacle::kAliased, "aliased"},
                                 {Obstacle::kNoResiduals, "no_residuals"},
                                 {Obstacle::kNoIntercept, "no_intercept"},
                                 {Obstacle::kCrossed, "crossed"},
                                 {Obstacle::kNegativeResiduals, "negative_residuals"},
                                 {Obstacle::kUnitsAlike, "units_alike"}};
const Codes<RobustFault> kRobustFaults{{RobustFault::kNone, "none"},
                                       {RobustFault::kRestsOnOneUnit, "one_unit"},
                                       {RobustFault::kTooFewUnits, "too_few_units"}};
const Codes<OutcomeState> kOutcomeStates{{OutcomeState::kSound, "sound"},
                                         {OutcomeState::kBlurred, "blurred"},
                                         {OutcomeState::kConstant, "constant"},
                                         {OutcomeState::kMissing, "missing"}};

// The algebra cannot say how much work is left, so it shows no progress.
class InterruptMonitor final : public Monitor {
 public:
  void tick(std::uint64_t /*done*/, std::uint64_t /*total*/) override { check_for_interrupt(); }
};

// From R ------------------------------------------------------------------------------------------

template <typename Enum>
Enum read_choice(const std::string& name, const Codes<Enum>& codes) {
  const auto found = std::find_if(codes.begin(), codes.end(),
                                  [&](const auto& code) { return code.second == name; });
  ensure(found != codes.end());
  return found->first;
}

Span finite(Span values) {
  for (const double value : values) ensure(std::isfinite(value));
  return values;
}

Matrix read_matrix(SEXP values) {
  ensure(Rf_isMatrix(values) && Rf_nrows(values) > 0);
  return {static_cast<std::size_t>(Rf_nrows(values)), finite(span_of(Rcpp::as<Doubles>(values)))};
}

Numbers below(std::size_t limit, Numbers numbers) {
  for (const std::uint32_t number : numbers) ensure(number < limit);
  return numbers;
}

Partition read_partition(Numbers labels, std::size_t rows) {
  if (labels.empty()) return {};
  ensure(labels.size() == rows);
  return Partition(below(rows, std::move(labels)));
}

// The clusters, if any has several rows, and then the smaller units within them.
std::vector<Partition> read_groupings(const Fields& model, std::size_t rows) {
  Partition clusters = read_partition(model.numbers_or_none("cluster"), rows);
  if (clusters.empty() || clusters.count() == rows) return {};
  std::vector<Partition> groupings{std::move(clusters)};
  if (!model.has("inner")) return groupings;
  for (SEXP labels : Rcpp::List(model.get("inner", VECSXP))) {
    groupings.push_back(read_partition(permutation::from_zero(labels), rows));
    ensure(!groupings.back().empty());
  }
  return groupings;
}

Design read_design(const Fields& model, const Doubles& rounded, Pacer& pacer) {
  const bool has_intercept = model.flag("intercept");
  Columns x(read_matrix(model.get("x", REALSXP)), rounded, has_intercept, pacer);
  Matrix containment = read_matrix(model.get("contains", LGLSXP));
  Numbers term_of_column = below(containment.rows(), model.numbers("assign"));
  ensure(containment.rows() == containment.columns() &&
         term_of_column.size() == x.values.columns());
  const std::size_t rows = x.values.rows();
  Partition strata = read_partition(model.numbers_or_none("stratum"), rows);
  if (strata.empty() && has_intercept) strata = Partition::whole(rows);
  const std::vector<Partition> groupings = read_groupings(model, rows);
  return {std::move(x),
          std::move(term_of_column),
          std::move(containment),
          strata,
          groupings.empty() ? Partition() : groupings[0],
          make_levels(strata, groupings, pacer),
          model.has("inner"),
          model.has("has_slopes") && model.flag("has_slopes")};
}

// A choice is missing, or has one string for all the terms, or has one for each.
template <typename Enum>
std::optional<Enum> read_request(const Fields& choices, const char* name, std::size_t place,
                                 const Codes<Enum>& codes) {
  if (!choices.has(name)) return std::nullopt;
  const auto names = Rcpp::as<std::vector<std::string>>(choices.get(name, STRSXP));
  return read_choice(names.at(names.size() == 1 ? 0 : place), codes);
}

Requests read_requests(const Fields& choices, const Design& design) {
  const Numbers terms = below(design.containment.rows(), choices.numbers("terms"));
  Requests requests;
  for (std::size_t t = 0; t < terms.size(); ++t) {
    requests[terms[t]] = {read_request(choices, "statistic", t, kStatistics),
                          read_request(choices, "method", t, kMethods)};
    ensure(requests[terms[t]].method != Method::kMixed || !design.clusters.empty());
  }
  return requests;
}

Outcomes read_outcomes(const Fields& model, const Design& design, Pacer& pacer) {
  const Span rounded = finite(model.span("rounded"));
  Columns y(read_matrix(model.get("y", REALSXP)), {rounded.begin(), rounded.end()},
            model.flag("intercept"), pacer);
  auto is_missing = Rcpp::as<std::vector<bool>>(model.get("missing", LGLSXP));
  ensure(y.values.rows() == design.rows() && is_missing.size() == y.values.columns());
  return {std::move(y), std::move(is_missing)};
}

// To R --------------------------------------------------------------------------------------------

Rcpp::NumericMatrix to_r(const Matrix& matrix) {
  auto out = allocate<Rcpp::NumericVector>(matrix.rows() * matrix.columns(), "formula");
  for (std::size_t j = 0; j < matrix.columns(); ++j) {
    std::copy_n(matrix[j], matrix.rows(), out.begin() + j * matrix.rows());
  }
  out.attr("dim") = Rcpp::Dimension(matrix.rows(), matrix.columns());
  return static_cast<SEXP>(out);
}

// From 1, or NULL if there are none.
Rcpp::RObject to_r(const Numbers& numbers) {
  if (numbers.empty()) return R_NilValue;
  Rcpp::IntegerVector out(numbers.begin(), numbers.end());
  for (int& number : out) ++number;
  return static_cast<SEXP>(out);
}

Rcpp::NumericVector to_r(const FDistribution& law) {
  return {law.numerator_df, law.denominator_df};
}

Rcpp::List to_r(const Term& term, const Choice& choice, Validity validity, const Support& support) {
  return Rcpp::List::create(
      Named("number") = static_cast<int>(term.number) + 1,
      Named("df") = static_cast<int>(term.df()), Named("contrast") = to_r(term.contrast),
      Named("obstacle") = kObstacles.at(term.obstacle),
      Named("validity") = kValidities.at(validity),
      Named("statistic") = kStatistics.at(choice.statistic),
      Named("method") = kMethods.at(choice.method), Named("doubt") = kDoubts.at(choice.doubt),
      Named("independent") = support.units);
}

Rcpp::List to_r(const Fit& fit, const std::vector<Rcpp::List>& terms) {
  return Rcpp::List::create(
      Named("unit_grouping") = static_cast<double>(fit.level.unit_grouping),
      Named("cluster_grouping") = static_cast<double>(fit.level.cluster_grouping),
      Named("block") = to_r(fit.blocks.set_of_row()),
      Named("cluster") = to_r(fit.level.clusters.set_of_row()), Named("alike") = to_r(fit.alike),
      Named("basis") = to_r(fit.basis), Named("residual_df") = fit.residual_df,
      Named("terms") = terms);
}

Rcpp::List to_r(const Term& term, const TermTest& test) {
  const NullResiduals& null = test.null;
  std::vector<std::string> states;
  for (const OutcomeState state : null.states) states.push_back(kOutcomeStates.at(state));
  Rcpp::List out = to_r(term, test.choice, test.validity, test.support);
  out.push_back(test.choice.pools_levels, "pools_levels");
  out.push_back(states, "states");
  out.push_back(to_r(null.tested), "outcomes");
  out.push_back(to_r(null.y), "y");
  out.push_back(null.error, "error");
  out.push_back(kRobustFaults.at(test.robust.fault), "robust_fault");
  if (term.unit) {
    out.push_back(null.estimates, "estimates");
    out.push_back(null.units, "units");
  }
  if (test.robust.weights.columns() > 0) out.push_back(to_r(test.robust.weights), "weights");
  if (test.references.hopeful) out.push_back(to_r(*test.references.hopeful), "hopeful");
  if (test.references.wary) out.push_back(to_r(*test.references.wary), "wary");
  if (test.tested.columns() > 0) {
    out.push_back(to_r(test.covariates), "covariates");
    out.push_back(to_r(test.tested), "tested");
  }
  return out;
}

Rcpp::List to_r(const LinearFit& linear) {
  std::vector<Rcpp::List> terms;
  for (std::size_t t = 0; t < linear.tests.size(); ++t) {
    terms.push_back(to_r(linear.fit.terms[t], linear.tests[t]));
  }
  Rcpp::List out = to_r(linear.fit, terms);
  out.push_back(to_r(linear.adjusted_for), "adjusted_for");
  return out;
}

Rcpp::List to_r(const DistanceFit& sums, const Rcpp::List& distances, Pacer& pacer) {
  std::vector<Rcpp::List> terms;
  for (std::size_t t = 0; t < sums.squares.size(); ++t) {
    const Term& term = sums.fit.terms[t];
    terms.push_back(to_r(term, sums.choice, sums.validities[t], support_of(term, sums.fit, pacer)));
    terms.back().push_back(sums.squares[t], "squares");
  }
  Rcpp::List out = to_r(sums.fit, terms);
  out.push_back(distances, "distances");
  out.push_back(to_r(sums.product), "product");
  out.push_back(to_r(sums.fitted), "fitted");
  out.push_back(sums.residual_squares, "residual_squares");
  out.push_back(sums.error, "error");
  out.push_back(sums.sums_by_groups, "sums_by_groups");
  return out;
}

// As a list like the model's own. R holds the triangle, which may be too large to copy.
Rcpp::List centroid_distances(const Distances& distances, const Partition& clusters,
                              Monitor& monitor) {
  const std::size_t size = clusters.count();
  auto squares = allocate<Rcpp::NumericVector>(size * (size - 1) / 2, "cluster");
  centroid_squares(distances, clusters.set_of_row(), monitor, squares.begin());
  std::vector<double> rows(size);
  std::iota(rows.begin(), rows.end(), 1);
  return Rcpp::List::create(Named("values") = squares, Named("size") = static_cast<double>(size),
                            Named("rows") = rows, Named("scale") = 1.0, Named("squared") = 1.0);
}

}  // namespace

// In both, `rounded` is rounded_size() of the model matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_linear_fits(SEXP of_model, const std::vector<double>& rounded, SEXP of_choices) {
  return translate_errors([&] {
    const Fields model(of_model);
    const Fields choices(of_choices);
    InterruptMonitor monitor;
    Pacer pacer(monitor, 0);
    const Design design = read_design(model, rounded, pacer);
    const Outcomes outcomes = read_outcomes(model, design, pacer);
    const Requests requests = read_requests(choices, design);
    Rcpp::List fits;
    for (const LinearFit& fit : prepare_linear_tests(design, outcomes, requests, pacer)) {
      fits.push_back(to_r(fit));
    }
    return fits;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distance_fits(SEXP of_model, const std::vector<double>& rounded, SEXP of_choices) {
  return translate_errors([&] {
    const Fields model(of_model);
    const Fields choices(of_choices);
    InterruptMonitor quiet;
    Pacer pacer(quiet, 0);
    const Design design = read_design(model, rounded, pacer);
    const Adjustment adjustment = read_choice(choices.text("by"), kAdjustments);

    ConsoleMonitor monitor("Reading distances");
    SEXP of_rows = model.get("distances", VECSXP);
    const Distances distances = read_distances(Fields(of_rows));
    const double total =
        squares_about_centroids(distances, Partition::whole(design.rows()), monitor);
    const double mean_square = total / static_cast<double>(design.rows());
    const Requests requests = read_requests(choices, design);

    Rcpp::List fits;
    for (Fit& fit : fit_terms(design, terms_of(requests), adjustment, pacer)) {
      const Partition& units = fit.level.units;
      const Rcpp::List own =
          units.empty() ? Rcpp::List(of_rows) : centroid_distances(distances, units, monitor);
      const Choice choice =
          choose_distance_test(design, fit, requests.at(fit.terms[0].number), pacer);
      const DistanceFit sums =
          fit_distances(std::move(fit), choice, read_distances(Fields(own)), mean_square, monitor);
      fits.push_back(to_r(sums, own, pacer));
    }
    return Rcpp::List::create(Named("fits") = fits, Named("total") = total);
  });
}

// For the test of spread.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_distances_to_medians(SEXP distances, SEXP group) {
  return translate_errors([&] {
    ConsoleMonitor monitor("Reading distances");
    const Distances read = read_distances(Fields(distances));
    return squares_to_medians(read, below(read.units(), permutation::from_zero(group)), monitor);
  });
}

// Gower's matrix, whose eigenvectors are the principal coordinates.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_distances_gower(SEXP distances) {
  return translate_errors([&] {
    InterruptMonitor monitor;
    Pacer pacer(monitor, 0);
    return to_r(gower_matrix(read_distances(Fields(distances)), pacer));
  });
}
