// Statistics of tables of counts.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/schemes/factorials.h"
#include "algorithms/permutation/schemes/tables.h"
#include "algorithms/permutation/statistics/quadratic_form.h"
#include "algorithms/permutation/statistics/tables.h"

namespace fairdraw::permutation {
namespace {

// A table is one outcome, so each of these has one item of data.
template <typename Derived, typename Item>
class TableStatistic : public StatisticOf<Derived, Each<Item>> {
 public:
  Tolerance tolerance(std::size_t /*outcome*/) const final { return tolerance_; }

 protected:
  explicit TableStatistic(const Tables& scheme) : scheme_(scheme) {}

  void set(Item item, const Tolerance& tolerance) {
    Each<Item> items;
    items.push_back(std::move(item));
    this->keep(std::move(items));
    tolerance_ = tolerance;
  }
  const Item& item() const { return this->data().front(); }
  const Tables& scheme() const { return scheme_; }

 private:
  const Tables& scheme_;
  Tolerance tolerance_;
};

// Each cell's expected count, summed over the strata.
std::vector<double> expected_counts(const Tables& scheme) {
  std::vector<double> expected(scheme.cells());
  for (const Tables::Margins& margins : scheme.margins()) {
    for (std::size_t cell = 0; cell < expected.size() && margins.total > 0; ++cell) {
      expected[cell] += static_cast<double>(margins.rows[cell % scheme.height()]) *
                        margins.columns[cell / scheme.height()] / margins.total;
    }
  }
  return expected;
}

// A chi-square is a squared norm, whose root is off by at most `error`.
Tolerance chi_square_tolerance(double error, double relative) {
  return ratio_error({error, 0, relative, 1, 0});
}

struct Expected {
  std::vector<double> counts;
  std::vector<double> inverses;
};

// Pearson's, for one stratum.
class ChiSquare final : public TableStatistic<ChiSquare, Expected> {
 public:
  explicit ChiSquare(const Tables& scheme) : TableStatistic(scheme) {
    Expected expected{expected_counts(scheme), {}};
    for (const double count : expected.counts)
      expected.inverses.push_back(count > 0 ? 1 / count : 0);
    const double error = 2 * kEpsilon * std::sqrt(static_cast<double>(scheme.margins()[0].total));
    set(std::move(expected),
        chi_square_tolerance(error, static_cast<double>(scheme.cells() + 4) * kEpsilon));
  }

  void evaluate(Batch& batch, std::size_t /*tile*/, double* out) override {
    const Expected& expected = item();
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const std::uint32_t* table = batch.list(r);
      double sum = 0;
      for (std::size_t cell = 0; cell < expected.counts.size(); ++cell) {
        const double excess = table[cell] - expected.counts[cell];
        sum += excess * excess * expected.inverses[cell];
      }
      out[r] = sum;
    }
  }
};

struct Association {
  std::vector<std::size_t> cells;  // all but those of the last row and the last column
  std::vector<double> expected;
  QuadraticForm form;
};

// The generalised Cochran-Mantel-Haenszel statistic: the counts, summed over strata, less their
// means, in the metric of their covariance.
class MantelHaenszel final : public TableStatistic<MantelHaenszel, Association> {
 public:
  explicit MantelHaenszel(const Tables& scheme) : TableStatistic(scheme) {
    std::vector<std::size_t> cells;
    for (std::size_t cell = 0; cell + scheme.height() < scheme.cells(); ++cell) {
      if ((cell + 1) % scheme.height() != 0) cells.push_back(cell);
    }
    QuadraticForm form = covariance_form(cells);
    const auto terms = static_cast<double>(scheme.margins().size() + cells.size() + 4);
    double total = 0;
    for (const Tables::Margins& margins : scheme.margins()) total += margins.total;
    const double rounding = terms * kEpsilon * form.conditioning();
    const Tolerance tolerance = chi_square_tolerance(
        terms * kEpsilon * total * std::sqrt(form.largest_weight()), 4 * rounding);
    set({std::move(cells), expected_counts(scheme), std::move(form)}, tolerance);
  }

  void evaluate(Batch& batch, std::size_t /*tile*/, double* out) override {
    const Association& association = item();
    excess_.resize(association.cells.size() * batch.size());
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const std::uint32_t* tables = batch.list(r);
      for (std::size_t i = 0; i < association.cells.size(); ++i) {
        const std::size_t cell = association.cells[i];
        std::int64_t count = 0;
        for (std::size_t at = cell; at < scheme().rows(); at += scheme().cells())
          count += tables[at];
        excess_[i * batch.size() + r] = static_cast<double>(count) - association.expected[cell];
      }
    }
    association.form.evaluate(excess_.data(), batch.size(), batch.size(), out);
  }

 private:
  QuadraticForm covariance_form(const std::vector<std::size_t>& cells) const {
    const std::size_t size = cells.size();
    const std::size_t height = scheme().height();
    std::vector<double> lower(size * size);
    for (const Tables::Margins& margins : scheme().margins()) {
      const double total = margins.total;
      const auto product = [total](const Tables::Counts& counts, std::size_t i, std::size_t j) {
        return counts[i] * ((i == j ? total : 0) - counts[j]) / total;
      };
      for (std::size_t i = 0; i < size && total > 1; ++i) {
        if (margins.rows[cells[i] % height] == 0 || margins.columns[cells[i] / height] == 0)
          continue;
        for (std::size_t j = 0; j <= i; ++j) {
          lower[i * size + j] += product(margins.rows, cells[i] % height, cells[j] % height) *
                                 product(margins.columns, cells[i] / height, cells[j] / height) /
                                 (total - 1);
        }
      }
    }
    std::vector<double> variances(size);
    for (std::size_t i = 0; i < size; ++i) variances[i] = lower[i * size + i];
    return {std::move(lower), variances};
  }

  std::vector<double> excess_;
};

struct Logarithms {
  std::vector<double> factorials;  // empty if the counts are too large
  double constant;
};

// Minus the logarithm of the tables' probability.
class Fisher final : public TableStatistic<Fisher, Logarithms> {
 public:
  explicit Fisher(const Tables& scheme) : TableStatistic(scheme) {
    Logarithms logs{{}, 0};
    std::uint32_t largest = 0;
    double size = 0;
    for (const Tables::Margins& margins : scheme.margins()) {
      logs.constant -= Tables::log_margins(margins);
      largest = std::max(largest, *std::max_element(margins.rows.begin(), margins.rows.end()));
      size += log_factorial(margins.total);
    }
    if (largest <= kLargestTabledFactorial) {
      for (std::uint32_t n = 0; n <= largest; ++n) logs.factorials.push_back(log_factorial(n));
    } else {
      // Large counts are taken relative to the data's, which loses far less.
      for (const std::uint32_t count : scheme.counts()) logs.constant += log_factorial(count);
      size = 64 * std::sqrt(size * static_cast<double>(scheme.rows()));
    }
    Tolerance tolerance =
        absolute_error((8 + std::sqrt(static_cast<double>(scheme.rows()))) * kEpsilon * size);
    tolerance.widen_to(relative_error(0x1p-40));
    set(std::move(logs), tolerance);
  }

  void evaluate(Batch& batch, std::size_t /*tile*/, double* out) override {
    const Logarithms& logs = item();
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const std::uint32_t* tables = batch.list(r);
      double sum = 0;
      if (logs.factorials.empty()) {
        for (std::size_t s = 0; s < scheme().margins().size(); ++s) {
          sum -= scheme().log_odds(s, tables + s * scheme().cells());
        }
      } else {
        for (std::size_t at = 0; at < scheme().rows(); ++at) sum += logs.factorials[tables[at]];
      }
      out[r] = logs.constant + sum;
    }
  }
};

// The linear-by-linear Z. With both sets of scores centred in each stratum, it is a weighted sum
// of the counts.
class TableTrend final : public TableStatistic<TableTrend, std::vector<double>> {
 public:
  TableTrend(const Tables& scheme, const TableData& data) : TableStatistic(scheme) {
    ensure(data.row_scores.size == scheme.height() && data.column_scores.size == scheme.width());
    std::vector<double> weights;
    double variance = 0;
    double sizes = 0;
    for (const Tables::Margins& margins : scheme.margins()) {
      const Centred rows = centre(data.row_scores, margins.rows);
      const Centred columns = centre(data.column_scores, margins.columns);
      for (const double column : columns.scores) {
        for (const double row : rows.scores) weights.push_back(row * column);
      }
      if (margins.total > 1) variance += rows.squares * columns.squares / (margins.total - 1);
      sizes += margins.total * (rows.size * columns.range + columns.size * rows.range);
    }
    const double scale = variance > 0 ? 1 / std::sqrt(variance) : 0;
    for (double& weight : weights) weight *= scale;
    const double terms = 8 + std::sqrt(static_cast<double>(scheme.rows()));
    set(std::move(weights), absolute_error(terms * kEpsilon * sizes * scale));
  }

  void evaluate(Batch& batch, std::size_t /*tile*/, double* out) override {
    const std::vector<double>& weights = item();
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const std::uint32_t* tables = batch.list(r);
      double sum = 0;
      for (std::size_t at = 0; at < weights.size(); ++at) sum += weights[at] * tables[at];
      out[r] = sum;
    }
  }

 private:
  struct Centred {
    std::vector<double> scores;
    double squares = 0;
    double size = 0;   // the largest of the scores as they were given, which sets their rounding
    double range = 0;  // and the largest once they are centred
  };

  // The mean is found from a score that occurs, so that it is exact if no other does.
  static Centred centre(Span scores, const Tables::Counts& counts) {
    const double origin =
        scores.data[std::max_element(counts.begin(), counts.end()) - counts.begin()];
    double total = 0;
    double sum = 0;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      total += counts[i];
      sum += counts[i] * (scores.data[i] - origin);
    }
    Centred centred;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const double score = counts[i] > 0 ? scores.data[i] - origin - sum / total : 0;
      centred.scores.push_back(score);
      centred.squares += counts[i] * score * score;
      centred.size = std::max(centred.size, std::abs(scores.data[i]));
      centred.range = std::max(centred.range, std::abs(score));
    }
    return centred;
  }
};

}  // namespace

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const TableData& data) {
  const auto& tables = scheme_as<Tables>(scheme);
  if (data.kind == TableData::Kind::kChiSquare) return std::make_unique<ChiSquare>(tables);
  if (data.kind == TableData::Kind::kFisher) return std::make_unique<Fisher>(tables);
  if (data.kind == TableData::Kind::kTrend) return std::make_unique<TableTrend>(tables, data);
  return std::make_unique<MantelHaenszel>(tables);
}

}  // namespace fairdraw::permutation
