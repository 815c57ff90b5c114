#include "algorithms/models/fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/models/alike.h"
#include "algorithms/models/qr.h"

namespace fairdraw::models {
namespace {

// What is left of a column is known no better than the whole column was.
double error_of_basis(const Qr& qr, const Matrix& x, const Columns& columns, const Level& level) {
  const double root_rows = std::sqrt(x.rows());
  const double arithmetic = 8 * (root_rows + static_cast<double>(qr.rank()));
  double roundings = arithmetic;
  for (std::size_t k = 0; k < qr.rank(); ++k) {
    const std::size_t j = qr.used()[k];
    const double of_whole = arithmetic * columns.working_size(x, j, level) + 4 * columns.rounded[j];
    roundings = std::max(roundings, of_whole * root_rows / std::abs(qr.diagonal(k)));
  }
  return kEpsilon * roundings;
}

// `coordinates` are the model's columns on the fit's basis. Decomposing the term's own after those
// that it is adjusted for leaves its directions last.
Term find_directions(std::uint32_t number, const Design& design, const Matrix& coordinates,
                     Adjustment adjustment, Pacer& pacer) {
  Numbers order;
  Numbers own;
  for (std::uint32_t j = 0; j < design.columns(); ++j) {
    const std::uint32_t owner = design.term_of_column[j];
    const bool comes_first =
        adjustment == Adjustment::kSequential ? owner < number : !design.contains(owner, number);
    if (comes_first) order.push_back(j);
    if (owner == number) own.push_back(j);
  }
  Term term;
  term.number = number;
  term.columns = own.size();
  if (coordinates.rows() == 0) return term;

  const std::size_t others = order.size();
  order.insert(order.end(), own.begin(), own.end());
  const Qr qr(select_columns(coordinates, order), pacer);
  std::size_t first = qr.rank();
  while (first > 0 && qr.used()[first - 1] >= others) --first;
  term.contrast = qr.directions(first, qr.rank(), pacer);
  for (std::size_t k = first; k < qr.rank(); ++k) term.lengths.push_back(std::abs(qr.diagonal(k)));
  if (term.columns == 1 && term.df() == 1) {
    // An effect then has the sign of the coefficient.
    scale_column(term.contrast, 0, std::copysign(1.0, qr.diagonal(first)));
    term.unit = 1 / (term.lengths[0] * design.x.scale[own.front()]);
  }
  return term;
}

Obstacle find_obstacle(const Term& term, const Fit& fit, const Numbers& varying_terms) {
  if (term.df() > 0) return fit.residual_df < 1 ? Obstacle::kNoResiduals : Obstacle::kNone;
  if (holds(varying_terms, term.number)) return Obstacle::kAliased;
  return fit.blocks.count() > 1 ? Obstacle::kConstantInBlocks : Obstacle::kConstant;
}

}  // namespace

Fit fit_level(const Design& design, const Level& level, const Numbers& tested,
              const Numbers& left_out, Adjustment adjustment, Pacer& pacer) {
  Matrix x = level.see(design.x.values, pacer);
  Numbers varying_terms;
  for (std::size_t j = 0; j < x.columns(); ++j) {
    if (holds(left_out, design.term_of_column[j]) || design.x.is_nil(x, j)) {
      scale_column(x, j, 0);
    } else {
      varying_terms.push_back(design.term_of_column[j]);
    }
  }

  Fit fit;
  fit.level = level;
  fit.blocks = level.blocks;
  fit.alike = number_alike_rows(x, fit.blocks, pacer);
  const Qr qr(x, pacer);
  fit.basis = qr.basis(pacer);
  fit.residual_df =
      static_cast<double>(x.rows() - level.lost_df()) - static_cast<double>(qr.rank());
  fit.error = error_of_basis(qr, x, design.x, level);

  const Matrix coordinates = cross(fit.basis, x, pacer);
  for (const std::uint32_t number : tested) {
    Term term = find_directions(number, design, coordinates, adjustment, pacer);
    term.obstacle = find_obstacle(term, fit, varying_terms);
    fit.terms.push_back(std::move(term));
  }
  return fit;
}

Fit with_means_in_basis(Fit fit) {
  const std::size_t rank = fit.basis.columns();
  Matrix basis(fit.rows(), rank + fit.blocks.count());
  for (std::size_t j = 0; j < rank; ++j) std::copy_n(fit.basis[j], fit.rows(), basis[j]);
  for (std::size_t b = 0; b < fit.blocks.count(); ++b) {
    const Numbers& rows = fit.blocks.members()[b];
    for (std::size_t i = 0; i < rows.size(); ++i) {
      basis[rank + b][rows[i]] =
          fit.level.lost.empty() ? 1 / std::sqrt(rows.size()) : fit.level.lost[b][0][i];
    }
  }
  for (Term& term : fit.terms) {
    Matrix contrast(basis.columns(), term.df());
    for (std::size_t k = 0; k < term.df(); ++k) std::copy_n(term.contrast[k], rank, contrast[k]);
    term.contrast = std::move(contrast);
  }
  fit.basis = std::move(basis);
  fit.blocks = {};
  return fit;
}

void check_orderings(Term& term, const Fit& fit, Pacer& pacer) {
  if (!term.is_testable()) return;
  if (fit.level.kind == Level::Kind::kCrossed) term.obstacle = Obstacle::kCrossed;
  if (!fit.blocks.empty()) return;
  // No ordering changes the sum of the residuals, so none can test a term that would explain it.
  Matrix constant = transposed(Partition::whole(fit.rows()).sums(fit.basis, pacer));
  scale_column(constant, 0, 1 / std::sqrt(fit.rows()));
  const double in_term = sum_of_squares(cross(constant, term.contrast, pacer));
  if (sum_of_squares(constant) - in_term < kFullLeverage) term.obstacle = Obstacle::kNoIntercept;
}

// With nothing to estimate under the null hypothesis, the residuals are as exchangeable as the
// errors. A flip changes the mean of a block, unless the block flips as one.
Validity validity_of(const Term& term, const Fit& fit, Method method) {
  if (method == Method::kPalmrt) return Validity::kBounded;
  if (method == Method::kMixed) return Validity::kApproximate;
  const bool keeps_means =
      method != Method::kFlip || fit.blocks.empty() || fit.level.flips_blocks();
  const bool is_whole_model = term.df() == fit.basis.columns();
  return keeps_means && is_whole_model ? Validity::kExact : Validity::kApproximate;
}

}  // namespace fairdraw::models
