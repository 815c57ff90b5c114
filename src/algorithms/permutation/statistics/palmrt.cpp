// Guan's PALMRT. With a term x, covariates Z and an ordering p, the value is what x[p] explains
// beyond Z and Z[p], less what x does. So the data's own value is 0, and a tie is exactly 0.
#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "algorithms/permutation/schemes/orderings.h"
#include "algorithms/permutation/statistics/dense.h"
#include "algorithms/permutation/statistics/models.h"

namespace fairdraw::permutation {
namespace {

struct Response {
  Dense residuals;  // one column, about 1 long, and orthogonal to Z
  double error;
};

// A column of length 1 with less than this left is aliased, as in lm().
constexpr double kAliased = 1e-7;

class Palmrt final : public StatisticOf<Palmrt, Each<Response>> {
 public:
  // The covariates and the term's columns are together orthonormal.
  Palmrt(const Groups& scheme, const ModelData& model)
      : orderings_(scheme),
        rows_(scheme.units()),
        covariates_(std::make_shared<const Dense>(rows_, model.covariates)),
        term_(std::make_shared<const Dense>(rows_, model.tested)),
        basis_(rows_, 2 * covariates_->columns() + term_->columns()),
        products_(basis_.columns()) {
    for (std::size_t c = 0; c < covariates_->columns(); ++c) {
      std::copy_n((*covariates_)[c], rows_, basis_[c]);
    }
    Each<Response> each;
    for (const ModelData::Outcome& outcome : model.outcomes) {
      ensure(outcome.residuals.size == rows_);
      each.push_back({{rows_, outcome.residuals}, outcome.error});
    }
    keep(std::move(each));
  }

  std::size_t width() const override { return outcomes() > 1 ? kTileWidth : 1; }
  Tolerance tolerance(std::size_t /*outcome*/) const override { return {}; }
  void prepare(Batch& batch) override { orderings_.read(batch); }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const std::size_t first = tile * width();
    const std::size_t lanes = std::min(width(), outcomes() - first);
    std::fill_n(out, batch.size() * width(), 0);
    for (std::size_t r = 0; r < batch.size(); ++r, out += width()) {
      const std::uint32_t* sources = orderings_.sources(r);
      shortest_ = 1;
      const std::size_t shared = extend(covariates_->columns(), *covariates_, sources);
      for (const double sign : {1.0, -1.0}) {
        const std::size_t end = extend(shared, *term_, sign > 0 ? sources : nullptr);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          basis_.project(data()[first + lane].residuals[0], products_.data(), shared, end);
          for (std::size_t c = shared; c < end; ++c) {
            out[lane] += sign * products_[c] * products_[c];
          }
        }
      }
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        if (!(std::abs(out[lane]) > 4 * data()[first + lane].error / shortest_)) out[lane] = 0;
      }
    }
  }

 private:
  // Gram-Schmidt: adds the columns, in the order of `sources` if that is not null, after the first
  // `size` of the basis. Returns the new size.
  std::size_t extend(std::size_t size, const Dense& columns, const std::uint32_t* sources) {
    for (std::size_t c = 0; c < columns.columns(); ++c) {
      double* next = basis_[size];
      const double* column = columns[c];
      for (std::size_t row = 0; row < rows_; ++row) {
        next[row] = column[sources == nullptr ? row : sources[row]];
      }
      double length = orthogonalise(size);
      if (length < 0.5) length = orthogonalise(size);  // the first pass lost digits
      if (length <= kAliased) continue;
      shortest_ = std::min(shortest_, length);
      const double factor = 1 / length;
      for (std::size_t row = 0; row < rows_; ++row) next[row] *= factor;
      ++size;
    }
    return size;
  }

  // Returns the length that is left.
  double orthogonalise(std::size_t column) {
    basis_.project(basis_[column], products_.data(), 0, column);
    basis_.subtract(products_.data(), basis_[column], 0, column);
    return std::sqrt(basis_.dot(column, basis_[column]));
  }

  Orderings orderings_;
  std::size_t rows_;
  std::shared_ptr<const Dense> covariates_;
  std::shared_ptr<const Dense> term_;
  Dense basis_;
  std::vector<double> products_;
  double shortest_ = 1;  // dividing by a length magnifies errors
};

}  // namespace

std::unique_ptr<Statistic> make_palmrt(const Scheme& scheme, const ModelData& data) {
  return std::make_unique<Palmrt>(scheme_as<Groups>(scheme), data);
}

}  // namespace fairdraw::permutation
