#include "algorithms/models/fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/models/alike.h"
#include "algorithms/models/qr.h"

namespace fairdraw::models {
namespace {

// What is left of a column is known no better than the whole column was.
double error_of_basis(const Qr& qr, const Matrix& x, const Columns& columns, Level level) {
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
  if (term.columns == 1 && term.df() == 1) {
    term.unit = 1 / (qr.diagonal(first) * design.x.scale[own.front()]);
  }
  return term;
}

Obstacle find_obstacle(const Term& term, const Fit& fit, const Numbers& varying_terms) {
  if (term.df() > 0) return fit.residual_df < 1 ? Obstacle::kNoResiduals : Obstacle::kNone;
  if (holds(varying_terms, term.number)) return Obstacle::kAliased;
  return fit.blocks.count() > 1 ? Obstacle::kConstantInBlocks : Obstacle::kConstant;
}

}  // namespace

Fit fit_level(const Design& design, Level level, const Numbers& tested, const Numbers& left_out,
              Adjustment adjustment, Pacer& pacer) {
  Matrix x = design.seen_at(level, design.x.values, pacer);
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
  fit.blocks = design.blocks_at(level);
  if (level == Level::kWithin) fit.clusters = design.clusters;
  fit.alike = number_alike_rows(x, fit.blocks, pacer);
  const Qr qr(x, pacer);
  fit.basis = qr.basis(pacer);
  fit.residual_df =
      static_cast<double>(x.rows() - fit.blocks.count()) - static_cast<double>(qr.rank());
  fit.error = error_of_basis(qr, x, design.x, level);

  const Matrix coordinates = cross(fit.basis, x, pacer);
  for (const std::uint32_t number : tested) {
    Term term = find_directions(number, design, coordinates, adjustment, pacer);
    term.obstacle = find_obstacle(term, fit, varying_terms);
    fit.terms.push_back(std::move(term));
  }
  return fit;
}

// With nothing to estimate under the null hypothesis, the residuals are as exchangeable as the
// errors. A flip changes the mean of a block, unless the block flips as one.
Validity validity_of(const Term& term, const Fit& fit, Method method) {
  if (method == Method::kPalmrt) return Validity::kBounded;
  const bool keeps_means =
      method != Method::kFlip || fit.blocks.empty() || fit.level == Level::kWithin;
  const bool is_whole_model = term.df() == fit.basis.columns();
  return keeps_means && is_whole_model ? Validity::kExact : Validity::kApproximate;
}

bool holds(const Numbers& numbers, std::uint32_t number) {
  return std::find(numbers.begin(), numbers.end(), number) != numbers.end();
}

}  // namespace fairdraw::models
