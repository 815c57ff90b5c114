// Exports that look at the data of a permutation test, or at values, without running replicates.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "algorithms/permutation/adjusted_means.h"
#include "algorithms/permutation/intervals/intervals.h"
#include "algorithms/permutation/rank_scores.h"
#include "glue/conditions.h"
#include "glue/console_monitor.h"
#include "glue/perm_study.h"

using namespace fairdraw;
using namespace fairdraw::permutation;

// The group and the stratum of each unit, and a row of each group; or NULL if a unit's rows differ
// in treatment. Groups are numbered as they first appear. But the last takes the units that are
// left, and costs no draws, so the largest is moved there.
// [[Rcpp::export(rng = false)]]
SEXP cpp_perm_groups(SEXP unit_of_row, const std::vector<double>& treatment,
                     const std::vector<std::int32_t>& stratum_of_row) {
  return translate_errors([&]() -> SEXP {
    const Numbers units = from_zero(unit_of_row);
    ensure(!units.empty() && treatment.size() == units.size() &&
           stratum_of_row.size() == units.size());
    std::unordered_map<double, std::int32_t> numbers;
    std::vector<std::int32_t> group;
    std::vector<std::int32_t> stratum;
    std::vector<std::int32_t> rows;
    std::vector<std::int32_t> sizes;
    for (std::size_t row = 0; row < units.size(); ++row) {
      const auto [known, is_new] = numbers.try_emplace(treatment[row], rows.size() + 1);
      if (is_new) rows.push_back(static_cast<std::int32_t>(row + 1));
      sizes.resize(rows.size());
      if (units[row] == group.size()) {
        group.push_back(known->second);
        stratum.push_back(stratum_of_row[row]);
        ++sizes[known->second - 1];
      }
      if (group.at(units[row]) != known->second) return R_NilValue;
    }
    const auto last = static_cast<std::int32_t>(sizes.size());
    const auto largest =
        static_cast<std::int32_t>(sizes.rend() - std::max_element(sizes.rbegin(), sizes.rend()));
    for (std::int32_t& number : group)
      number = number == largest ? last : number - (number > largest ? 1 : 0);
    std::rotate(rows.begin() + largest - 1, rows.begin() + largest, rows.end());
    if (last == 1) rows.push_back(1);  // beside a lone group there is an empty one
    return Rcpp::List::create(Rcpp::Named("group") = group, Rcpp::Named("stratum") = stratum,
                              Rcpp::Named("rows") = rows);
  });
}

// The statistic of each outcome in the data's own arrangement.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_perm_observed(SEXP plan) {
  return translate_errors([&] {
    const Study study = read_study(Fields(plan));
    const Plan of_data = study.plan({});
    Doubles values = of_data.observed();
    for (double& value : values) value = of_data.statistic().reported(value);
    return values;
  });
}

// See estimate_shift().
// [[Rcpp::export(rng = false)]]
double cpp_perm_shift(SEXP plan) {
  return translate_errors([&] {
    ConsoleMonitor monitor("Estimating");
    const double shift = estimate_shift(read_study(Fields(plan)), monitor);
    return std::isnan(shift) ? NA_REAL : shift;
  });
}

// For each outcome, whether every arrangement gives the same data.
// [[Rcpp::export(rng = false)]]
std::vector<bool> cpp_perm_is_constant(SEXP scheme, SEXP measurements) {
  return translate_errors([&] {
    const std::shared_ptr<const Scheme> units = read_scheme(Fields(scheme));
    const Measurements data = read_measurements(Fields(measurements));
    ensure(data.rows == units->rows());
    const NullData shifted(data, data.mu);
    std::vector<bool> constant;
    for (const Column& column : shifted.columns()) {
      constant.push_back(scheme_as<UnitScheme>(*units).leaves_unchanged(column));
    }
    return constant;
  });
}

// For each outcome, the ranks that a rank statistic gives it under the null hypothesis.
// [[Rcpp::export(rng = false)]]
std::vector<std::vector<double>> cpp_perm_ranks(SEXP measurements, bool with_signs,
                                                bool drops_zeros_first) {
  return translate_errors([&] {
    const Measurements data = read_measurements(Fields(measurements));
    const NullData shifted(data, data.mu);
    std::vector<Doubles> ranks;
    for (const Column& column : shifted.columns()) {
      const NoisyValues values = with_noise(column);
      ranks.push_back(with_signs ? signed_ranks(values, drops_zeros_first) : midranks(values));
    }
    return ranks;
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_ranks_within(const std::vector<double>& ranks, SEXP stratum) {
  return translate_errors([&] { return ranks_within(ranks, from_zero(stratum)); });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_cumulative_hazards(const std::vector<double>& ranks, SEXP stratum,
                                           const std::vector<double>& status) {
  return translate_errors(
      [&] { return cumulative_hazards(ranks, from_zero(stratum), span_of(status)); });
}

// NA if the strata do not link the groups.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_adjusted_means(const std::vector<double>& y, SEXP group, SEXP stratum) {
  return translate_errors([&] {
    return adjusted_means(span_of(y), from_zero(group), from_zero(stratum))
        .value_or(Doubles{NA_REAL});
  });
}

// [[Rcpp::export(rng = false)]]
double cpp_critical_p_value(double level) { return critical_p_value(level); }

// Which of a result's null values decide its P-value. `probabilities` may be empty.
// [[Rcpp::export(rng = false)]]
std::vector<bool> cpp_deciding_values(const std::vector<double>& values,
                                      const std::vector<double>& probabilities, double observed,
                                      const std::string& tail) {
  return translate_errors([&] {
    // A plot need not tell apart what no eye could.
    const Tolerance tolerance{1e-9 * upper_quartile_size(values)};
    return null_of_values(values, probabilities, observed, tail_named(tail), tolerance)
        .deciding_values();
  });
}
