#include "algorithms/permutation/statistics/linear_model.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

namespace fairdraw::permutation {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
// The share of a variance that rounding can leave behind when the rest has been explained.
constexpr double kElimination = 0x1p-40;

ModelTerm read_term(const ModelData::Term& given, const Dense& basis) {
  ModelTerm term{
      {basis.columns(), given.contrast}, {basis.rows(), given.weights}, given.is_trace, 0, {}};
  ensure(term.weights.columns() <= term.df());
  ensure(term.is_trace ? term.is_robust()
                       : !term.is_robust() || term.weights.columns() == term.df());
  for (const double weight : given.weights) {
    term.largest_weight = std::max(term.largest_weight, std::abs(weight));
  }
  return term;
}

std::size_t largest_df(const LinearModel& model) {
  std::size_t df = 1;
  for (const ModelTerm& term : model.terms) df = std::max(df, term.df());
  return df;
}

std::size_t most_weights(const LinearModel& model) {
  std::size_t most = 0;
  for (const ModelTerm& term : model.terms) most = std::max(most, term.weights.columns());
  return most;
}

}  // namespace

LinearModel::LinearModel(const ModelData& data, std::size_t rows, bool flips)
    : basis(rows, data.basis),
      residual_df(data.residual_df),
      block(data.block),
      cluster(data.cluster),
      block_sizes(block.empty() ? std::vector<double>{} : count_each(block, rows)),
      clusters(cluster.empty() ? rows : count_each(cluster, rows).size()),
      flips_clusters(flips && !cluster.empty()) {
  for (const ModelData::Term& term : data.terms) terms.push_back(read_term(term, basis));
  ensure((block.empty() || block.size() == rows) && (cluster.empty() || cluster.size() == rows));
  ensure(residual_df >= 1 && !terms.empty());
  for (ModelTerm& term : terms) {
    for (std::size_t k = 0; sums_clusters(term) && k < term.weights.columns(); ++k) {
      term.loadings.push_back(sum_in_clusters(basis, term.weights[k]));
    }
  }
}

bool LinearModel::sums_clusters(const ModelTerm& term) const {
  return flips_clusters && clusters * (1 + term.weights.columns()) <= 2 * basis.rows();
}

Dense LinearModel::sum_in_clusters(const Dense& columns, const double* vector) const {
  Dense sums(clusters, columns.columns());
  for (std::size_t j = 0; j < columns.columns(); ++j) {
    for (std::size_t row = 0; row < cluster.size(); ++row) {
      sums[j][cluster[row]] += columns[j][row] * vector[row];
    }
  }
  return sums;
}

ModelFitter::ModelFitter(std::shared_ptr<const LinearModel> model, bool centres)
    : model_(std::move(model)),
      centres_(centres && !model_->block.empty()),
      vector_(model_->basis.rows(), 1),
      coefficients_(model_->basis.columns(), 1),
      scores_(model_->clusters, most_weights(*model_)),
      effects_(largest_df(*model_)),
      variances_(effects_.size() * effects_.size()) {}

void ModelFitter::fit(const ModelTerm& term, double squares) {
  model_->basis.project(vector_[0], coefficients_[0]);
  term.contrast.project(coefficients_[0], effects_.data());
  if (term.is_robust()) {
    find_residuals();
    find_scores(term);
    find_robust_variances(term);
    return;
  }
  double rest = squares - coefficients_.dot(0, coefficients_[0]);
  if (centres_ || rest < kLeastSubtracted * squares) {
    find_residuals();
    rest = vector_.dot(0, vector_[0]);
  }
  variances_[0] = rest / model_->residual_df;
}

bool ModelFitter::fit_signs(const ModelTerm& term, const ClusterSums& sums, const double* signs,
                            double squares) {
  sums.coefficients.project(signs, coefficients_[0]);
  const double rest = squares - coefficients_.dot(0, coefficients_[0]);
  if (rest < kLeastSubtracted * squares) return false;
  term.contrast.project(coefficients_[0], effects_.data());
  variances_[0] = rest / model_->residual_df;
  for (std::size_t k = 0; k < term.loadings.size(); ++k) {
    sums.scores.multiply(k, signs, scores_[k]);
    term.loadings[k].subtract(coefficients_[0], scores_[k]);
  }
  if (term.is_robust()) find_robust_variances(term);
  return true;
}

void ModelFitter::centre_blocks() {
  const Numbers& block = model_->block;
  double* values = vector_[0];
  means_.assign(model_->block_sizes.size(), 0);
  for (std::size_t row = 0; row < block.size(); ++row) means_[block[row]] += values[row];
  for (std::size_t b = 0; b < means_.size(); ++b) means_[b] /= model_->block_sizes[b];
  for (std::size_t row = 0; row < block.size(); ++row) values[row] -= means_[block[row]];
}

void ModelFitter::find_residuals() {
  if (centres_) centre_blocks();
  model_->basis.subtract(coefficients_[0], vector_[0]);
}

void ModelFitter::find_scores(const ModelTerm& term) {
  const std::size_t rows = vector_.rows();
  const std::size_t df = term.weights.columns();
  const double* residuals = vector_[0];
  for (std::size_t k = 0; k < df; ++k) {
    const double* weights = term.weights[k];
    double* scores = scores_[k];
    if (model_->cluster.empty()) {
      term.weights.multiply(k, residuals, scores);
    } else {
      const std::uint32_t* cluster = model_->cluster.data();
      std::fill_n(scores, model_->clusters, 0);
      for (std::size_t row = 0; row < rows; ++row) {
        scores[cluster[row]] += weights[row] * residuals[row];
      }
    }
  }
}

void ModelFitter::find_robust_variances(const ModelTerm& term) {
  const std::size_t df = term.weights.columns();
  double trace = 0;
  for (std::size_t k = 0; k < df; ++k) {
    if (term.is_trace) {
      trace += scores_.dot(k, scores_[k]);
    } else {
      scores_.project(scores_[k], &variances_[k * df], 0, k + 1);
    }
  }
  if (term.is_trace) variances_[0] = trace;
}

double ModelFitter::statistic(const ModelTerm& term, double error) {
  const auto df = static_cast<double>(term.df());
  if (term.is_robust() && !term.is_trace) return wald(term, error) / df;
  double explained = 0;
  for (std::size_t k = 0; k < term.df(); ++k) explained += effects_[k] * effects_[k];
  if (explained <= error * error) return 0;
  if (term.is_trace) {
    const double deviation = error * term.largest_weight;
    const bool varies = variances_[0] > df * deviation * deviation;
    least_variance_ = varies ? variances_[0] / df : kInfinity;
    return varies ? explained / variances_[0] : kInfinity;
  }
  const bool fits_exactly = variances_[0] * model_->residual_df <= error * error;
  return fits_exactly ? kInfinity : explained / df / variances_[0];
}

// Cholesky's method, in place: each effect is freed of those before it, and divided by what is left
// of its standard error. If nothing is left, an effect is infinite, and no effect is still 0.
double ModelFitter::wald(const ModelTerm& term, double error) {
  const std::size_t df = term.df();
  const double least_deviation = error * term.largest_weight;
  double sum = 0;
  least_variance_ = kInfinity;
  for (std::size_t k = 0; k < df; ++k) {
    double* row = &variances_[k * df];
    double variance = row[k];
    double effect = effects_[k];
    double effect_error = error;
    for (std::size_t j = 0; j < k; ++j) {
      const double* earlier = &variances_[j * df];
      for (std::size_t i = 0; i < j; ++i) row[j] -= row[i] * earlier[i];
      row[j] *= earlier[j];
      variance -= row[j] * row[j];
      effect -= row[j] * effects_[j];
      effect_error += std::abs(row[j]) * (error * earlier[j] + 0x1p-20 * std::abs(effects_[j]));
    }
    const bool varies = variance > least_deviation * least_deviation + kElimination * row[k];
    if (!varies && std::abs(effect) > effect_error) return kInfinity;
    if (varies) least_variance_ = std::min(least_variance_, variance);
    row[k] = varies ? 1 / std::sqrt(variance) : 0;
    effects_[k] = effect * row[k];
    sum += effects_[k] * effects_[k];
  }
  return sum;
}

// Another arrangement can tie with a smaller effect over a smaller variance, and so carry a larger
// error. This allows for a standard error 16 times as small.
Tolerance ModelFitter::tolerance(const ModelTerm& term, double error) const {
  constexpr double kRoom = 256;
  const auto df = static_cast<double>(term.df());
  if (term.is_robust()) {
    const double deviation = error * term.largest_weight * std::sqrt(term.is_trace ? df : 1);
    return ratio_error({error, deviation, kElimination, least_variance_ * df / kRoom, 0});
  }
  const double growth = df / model_->residual_df;
  return ratio_error({error, error * std::sqrt(growth), 0, growth / kRoom, growth});
}

}  // namespace fairdraw::permutation
