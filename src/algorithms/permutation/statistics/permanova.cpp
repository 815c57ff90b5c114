// PERMANOVA's F for each term of a model, by rearranging residuals or flipping their signs.
//
// G is minus half the squared distances, and Q is the model's basis. Moving the units is the same
// as moving the rows of Q the other way, which gives U. Without a term, whose contrast is C, the
// model projects by Q P Q' with P = I - C C', and R = I - Q P Q' leaves its residuals. The sum of
// squares along U c is then (R U c)' G (R U c), which is
//
//     c' (U'GU) c  -  2 k' (Q'GU) c  +  k' (Q'GQ) k,      where k = P (Q'U) c.
//
// So one pass over the distances serves every term, and no matrix of residuals is ever formed.
// To flip the signs of some units is to flip those rows of Q, and the same formula holds.
#include <algorithm>
#include <array>
#include <memory>
#include <numeric>
#include <optional>
#include <vector>

#include "algorithms/permutation/distances.h"
#include "algorithms/permutation/schemes/orderings.h"
#include "algorithms/permutation/statistics/dense.h"
#include "algorithms/permutation/statistics/of_distances.h"
#include "algorithms/permutation/statistics/pseudo_f.h"
#include "algorithms/permutation/statistics/score_tiles.h"

namespace fairdraw::permutation {
namespace {

// This many rows of a tile stay in the fastest cache.
constexpr std::size_t kStripRows = 96;

// The upper triangle of G, cut into strips of columns, in the order in which it is read.
class Triangle {
 public:
  explicit Triangle(const Distances& distances) : all_rows_(distances.units()) {
    std::iota(all_rows_.begin(), all_rows_.end(), 0U);
    values_.reserve(units() * (units() - 1) / 2);
    for_each_run([&](std::size_t row, std::size_t from, std::size_t to) {
      for (std::size_t j = from; j < to; ++j) values_.push_back(-distances.squared(row, j) / 2);
    });
  }

  std::size_t units() const { return all_rows_.size(); }
  RowLists rows(std::size_t from, std::size_t to) const {
    return {all_rows_.data() + from, 1, 0, to - from, nullptr};
  }

  void multiply(const double* tile, double* product) const {
    const TileKernels& kernels = tile_kernels(true);
    std::fill_n(product, units() * kTileWidth, 0);
    const double* next = values_.data();
    for_each_run([&](std::size_t row, std::size_t from, std::size_t to) {
      alignas(64) std::array<double, kTileWidth> sums;
      kernels.weigh_rows(tile, rows(from, to), next, sums.data());
      next += to - from;
      double* out = product + row * kTileWidth;
      for (std::size_t lane = 0; lane < kTileWidth; ++lane) out[lane] += sums[lane];
    });
  }

 private:
  template <typename Visit>
  void for_each_run(Visit visit) const {
    for (std::size_t start = 0; start < units(); start += kStripRows) {
      const std::size_t end = std::min(start + kStripRows, units());
      for (std::size_t row = 0; row + 1 < end; ++row) visit(row, std::max(start, row + 1), end);
    }
  }

  Numbers all_rows_;
  std::vector<double> values_;
};

struct Shared {
  Triangle triangle;
  Dense basis;    // Q
  Dense product;  // GQ
  Dense fitted;   // Q'GQ
};

struct Term {
  Dense contrast;
  PseudoF f;
};

// One replicate's small matrices. With T the triangle, c' (U'GU) c is twice c' (U'TU) c.
struct Products {
  explicit Products(std::size_t size) : utu(size, size), qu(size, size), qgu(size, size) {}
  Dense utu;
  Dense qu;
  Dense qgu;
};

class Permanova final : public StatisticOf<Permanova, Each<Term>> {
 public:
  Permanova(const UnitScheme& scheme, const DistanceData& model)
      : scheme_(&scheme),
        shared_(read_shared(scheme.rows(), model)),
        size_(shared_->basis.columns()),
        products_(size_),
        vectors_(size_, 4),
        scratch_(size_) {
    if (const auto* groups = dynamic_cast<const Groups*>(&scheme)) orderings_.emplace(*groups);
    Each<Term> terms;
    for (const DistanceData::Term& term : model.terms) {
      const Dense contrast(size_, term.contrast);
      terms.push_back({contrast, {model, contrast.columns(), term.squares}});
    }
    keep(std::move(terms));
  }

  Tolerance tolerance(std::size_t outcome) const override { return data()[outcome].f.tolerance(); }

  // A lane of a tile holds one column of one replicate's U.
  void prepare(Batch& batch) override {
    if (orderings_) orderings_->read(batch);
    values_.resize(batch.size() * outcomes());
    const std::size_t columns = batch.size() * size_;
    for (std::size_t first = 0; first < columns; first += kTileWidth) {
      const std::size_t lanes = std::min(kTileWidth, columns - first);
      multiply_lanes(batch, first, lanes);
      for (std::size_t lane = 0; lane < lanes; ++lane) take_lane(first + lane, lane);
    }
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    for (std::size_t r = 0; r < batch.size(); ++r) out[r] = values_[r * outcomes() + tile];
  }

 private:
  static std::shared_ptr<const Shared> read_shared(std::size_t units, const DistanceData& model) {
    const Dense basis(units, model.basis);
    const std::size_t size = basis.columns();
    ensure(model.distances.units() == units && size > 0);
    ensure(model.product.size == units * size && model.fitted.size == size * size);
    return std::make_shared<const Shared>(Shared{
        Triangle(model.distances), basis, Dense(units, model.product), Dense(size, model.fitted)});
  }

  // Each of these two fills `u` with lanes of U, and `placed` with those of TU, moved back again.
  void rearrange_lanes(std::size_t first, std::size_t lanes, double* u, double* placed) {
    const std::size_t units = shared_->triangle.units();
    double* tu = tiles_[2].data();
    std::array<const std::uint32_t*, kTileWidth> sources{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      sources[lane] = orderings_->sources((first + lane) / size_);
      const double* column = shared_->basis[(first + lane) % size_];
      for (std::size_t i = 0; i < units; ++i) u[sources[lane][i] * kTileWidth + lane] = column[i];
    }
    shared_->triangle.multiply(u, tu);
    for (std::size_t i = 0; i < units; ++i) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        placed[i * kTileWidth + lane] = tu[sources[lane][i] * kTileWidth + lane];
      }
    }
  }

  void flip_lanes(Batch& batch, std::size_t first, std::size_t lanes, double* u, double* placed) {
    const std::size_t units = shared_->triangle.units();
    double* signs = tiles_[2].data();
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const Assignment& is_flipped = batch.groups((first + lane) / size_);
      const double* column = shared_->basis[(first + lane) % size_];
      for (std::size_t i = 0; i < units; ++i) {
        const std::size_t place = i * kTileWidth + lane;
        signs[place] = is_flipped[scheme_->unit_of_row(i)] == 0 ? 1 : -1;
        u[place] = signs[place] * column[i];
      }
    }
    shared_->triangle.multiply(u, placed);
    for (std::size_t place = 0; place < units * kTileWidth; ++place) placed[place] *= signs[place];
  }

  // Leaves in sums_, for each column of Q, a row of lanes from each of the three Products.
  void multiply_lanes(Batch& batch, std::size_t first, std::size_t lanes) {
    const Triangle& triangle = shared_->triangle;
    const std::size_t units = triangle.units();
    if (tiles_.empty()) tiles_.assign(3, AlignedDoubles(units * kTileWidth));
    double* u = tiles_[0].data();
    double* placed = tiles_[1].data();
    if (orderings_) {
      rearrange_lanes(first, lanes, u, placed);
    } else {
      flip_lanes(batch, first, lanes, u, placed);
    }
    const TileKernels& kernels = tile_kernels(true);
    const RowLists all = triangle.rows(0, units);
    sums_.resize(3 * size_);
    for (std::size_t c = 0; c < size_; ++c) {
      kernels.weigh_rows(placed, all, shared_->basis[c], sums_[3 * c].data());
      if (!has_covariates()) continue;
      kernels.weigh_rows(u, all, shared_->basis[c], sums_[3 * c + 1].data());
      kernels.weigh_rows(u, all, shared_->product[c], sums_[3 * c + 2].data());
    }
  }

  bool has_covariates() const { return outcomes() > 1 || data()[0].contrast.columns() < size_; }

  void take_lane(std::size_t number, std::size_t lane) {
    const std::size_t column = number % size_;
    for (std::size_t c = 0; c < size_; ++c) {
      products_.utu[column][c] = sums_[3 * c][lane];
      products_.qu[column][c] = sums_[3 * c + 1][lane];
      products_.qgu[column][c] = sums_[3 * c + 2][lane];
    }
    if (column + 1 < size_) return;
    for (std::size_t t = 0; t < outcomes(); ++t) {
      values_[number / size_ * outcomes() + t] = f_of(data()[t]);
    }
  }

  double f_of(const Term& term) {
    double fitted = 0;
    for (std::size_t c = 0; c < size_; ++c) {
      fitted += 2 * products_.utu[c][c] + adjustment(term, products_.qu[c], products_.qgu[c]);
    }
    return term.f.of(has_covariates() ? explained_by(term) : fitted, term.f.total() - fitted);
  }

  double explained_by(const Term& term) {
    double explained = 0;
    for (std::size_t k = 0; k < term.contrast.columns(); ++k) {
      const double* c = term.contrast[k];
      products_.utu.project(c, vectors_[0]);
      explained += 2 * vectors_.dot(0, c);
      // subtract() negates both products, which leaves their adjustment as it is.
      std::fill_n(vectors_[0], size_, 0);
      std::fill_n(vectors_[1], size_, 0);
      products_.qu.subtract(c, vectors_[0]);
      products_.qgu.subtract(c, vectors_[1]);
      explained += adjustment(term, vectors_[0], vectors_[1]);
    }
    return explained;
  }

  // The last two parts of the formula at the top, from (Q'U) c and (Q'GU) c.
  double adjustment(const Term& term, const double* qu, const double* qgu) {
    if (!has_covariates()) return 0;
    double* k = vectors_[2];
    std::copy_n(qu, size_, k);
    term.contrast.project(k, scratch_.data());
    term.contrast.subtract(scratch_.data(), k);
    shared_->fitted.project(k, vectors_[3]);
    return vectors_.dot(3, k) - 2 * vectors_.dot(2, qgu);
  }

  const UnitScheme* scheme_;
  std::optional<Orderings> orderings_;
  std::shared_ptr<const Shared> shared_;
  std::size_t size_;  // columns in the basis
  Products products_;
  Dense vectors_;
  std::vector<double> scratch_;
  std::vector<AlignedDoubles> tiles_;
  std::vector<std::array<double, kTileWidth>> sums_;
  std::vector<double> values_;
};

}  // namespace

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const DistanceData& data) {
  if (!data.group.empty()) return make_permanova_of_groups(scheme, data);
  return std::make_unique<Permanova>(scheme_as<UnitScheme>(scheme), data);
}

}  // namespace fairdraw::permutation
