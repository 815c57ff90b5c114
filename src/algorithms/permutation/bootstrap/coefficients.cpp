// Least squares on resampled rows. With X = QR and the counts as weights W, the coefficients are
// the data's own plus inverse(R) s, where the step s solves Q'WQ s = Q'We for the residuals e. That
// matrix is near the identity, so Cholesky's method loses nothing however X is conditioned.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numeric>

#include "algorithms/models/qr.h"
#include "algorithms/permutation/bootstrap/estimators.h"

namespace fairdraw::permutation::bootstrap {
namespace {

// A resample has lost a direction of Q if the earlier ones leave less of its squared length than
// this. A coefficient is lost with it if more than this share of the coefficient's square is there.
constexpr double kLost = 1e-11;

double dot(const double* a, const double* b, std::size_t size) {
  return std::inner_product(a, a + size, b, 0.0);
}

struct Fit {
  explicit Fit(const Estimand& estimand) : size(estimand.terms) {
    const std::size_t rows = estimand.first.values.size;
    Monitor silent;
    Pacer pacer(silent, 0);
    const models::Qr qr(Dense(rows, estimand.second.values), pacer);
    if (qr.rank() < size) {
      throw Error("argument", "`x` has aliased coefficients.\nFit it again without them.", "x");
    }
    const Dense basis = qr.basis(pacer);
    columns = Dense(rows, size + 1);
    for (std::size_t j = 0; j < size; ++j) std::copy_n(basis[j], rows, columns[j]);
    std::copy_n(estimand.first.values.data, rows, columns[size]);
    effects.resize(size);
    basis.project(columns[size], effects.data());
    basis.subtract(effects.data(), columns[size]);
    loadings = models::transposed(qr.inverse_of_triangle(pacer));
  }

  std::size_t size;
  Dense columns;    // those of Q, and then the residuals
  Doubles effects;  // Q'y
  Dense loadings;   // each coefficient's row of inverse(R)
};

class OfModel {
 public:
  explicit OfModel(const Estimand& estimand)
      : unit_(estimand.first.unit),
        fit_(std::make_shared<const Fit>(estimand)),
        size_(estimand.terms),
        weights_(unit_.size(), 1),
        work_(unit_.size(), 2),
        lower_(size_, size_),
        products_(size_ + 1),
        step_(size_),
        direction_(size_) {}

  void operator()(const Numbers& counts, double* terms, double* influence) {
    const Fit& fit = *fit_;
    double* weights = weights_[0];
#pragma GCC unroll 4
    for (std::size_t row = 0; row < unit_.size(); ++row) weights[row] = counts[unit_[row]];
    for (std::size_t j = 0; j < size_; ++j) {
      fit.columns.multiply(j, weights, work_[0]);
      fit.columns.project(work_[0], products_.data(), j, size_ + 1);
      for (std::size_t k = j; k < size_; ++k) lower_[k][j] = products_[k];
      step_[j] = products_[size_];
    }
    for (std::size_t j = 0; j < size_; ++j) factor_row(j);
    solve(step_);
    for (std::size_t j = 0; j < size_; ++j) direction_[j] = fit.effects[j] + step_[j];
    for (std::size_t j = 0; j < size_; ++j)
      terms[j] = dot(fit.loadings[j], direction_.data(), size_);
    for (std::size_t k = 0; k < size_; ++k) {
      if (lower_[k][k] == 0) drop_terms_along(k, terms);
    }
    if (influence != nullptr) add_influence(counts.size(), influence);
  }

 private:
  // Row j of Q'WQ becomes that of its factor L, whose diagonal holds reciprocals, or 0 if lost.
  void factor_row(std::size_t j) {
    double* row = lower_[j];
    for (std::size_t k = 0; k < j; ++k) row[k] = (row[k] - dot(row, lower_[k], k)) * lower_[k][k];
    const double left = row[j] - dot(row, row, j);
    row[j] = left > kLost ? 1 / std::sqrt(left) : 0;
  }

  void solve_transposed(Doubles& x) const {
    for (std::size_t j = size_; j-- > 0;) {
      x[j] *= lower_[j][j];
      for (std::size_t k = 0; k < j; ++k) x[k] -= x[j] * lower_[j][k];
    }
  }

  void solve(Doubles& x) const {
    for (std::size_t j = 0; j < size_; ++j)
      x[j] = (x[j] - dot(lower_[j], x.data(), j)) * lower_[j][j];
    solve_transposed(x);
  }

  // The resample cannot tell how far to step along column k, less its fit by the earlier ones.
  void drop_terms_along(std::size_t k, double* terms) {
    std::fill(std::copy_n(lower_[k], k, direction_.begin()), direction_.end(), 0.0);
    solve_transposed(direction_);
    direction_[k] = -1;
    const double length = dot(direction_.data(), direction_.data(), size_);
    for (std::size_t j = 0; j < size_; ++j) {
      const double* loading = fit_->loadings[j];
      const double along = dot(loading, direction_.data(), size_);
      if (along * along > kLost * length * dot(loading, loading, size_)) terms[j] = kUndefined;
    }
  }

  void add_influence(std::size_t units, double* influence) {
    const Fit& fit = *fit_;
    double* residuals = work_[0];
    double* pulls = work_[1];
    std::copy_n(fit.columns[size_], unit_.size(), residuals);
    fit.columns.subtract(step_.data(), residuals, 0, size_);
    for (std::size_t j = 0; j < size_; ++j, influence += units) {
      std::copy_n(fit.loadings[j], size_, direction_.begin());
      solve(direction_);
      std::fill_n(pulls, unit_.size(), 0.0);
      fit.columns.subtract(direction_.data(), pulls, 0, size_);
      for (std::size_t row = 0; row < unit_.size(); ++row)
        influence[unit_[row]] -= pulls[row] * residuals[row];
    }
  }

  const Numbers& unit_;
  std::shared_ptr<const Fit> fit_;
  std::size_t size_;
  Dense weights_, work_;
  Dense lower_;  // by rows
  Doubles products_, step_, direction_;
};

}  // namespace

Estimator of_model(const Estimand& estimand) { return OfModel(estimand); }

}  // namespace fairdraw::permutation::bootstrap
