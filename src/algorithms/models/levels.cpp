#include "algorithms/models/levels.h"

#include <algorithm>
#include <map>
#include <utility>

namespace fairdraw::models {
namespace {

template <typename Item, typename Predicate>
void drop_if(std::vector<Item>& items, Predicate is_dropped) {
  items.erase(std::remove_if(items.begin(), items.end(), is_dropped), items.end());
}

Numbers terms_varying_within(const Design& design, Pacer& pacer) {
  const Matrix x = design.seen_at(Level::kWithin, design.x.values, pacer);
  Numbers varying;
  for (std::size_t j = 0; j < x.columns(); ++j) {
    const std::uint32_t term = design.term_of_column[j];
    if (!holds(varying, term) && !design.x.is_nil(x, j)) varying.push_back(term);
  }
  return varying;
}

// An interaction's means would take a share of its own main effect, if some rows are missing.
Numbers left_out_between(const Design& design, std::uint32_t term, Numbers varying) {
  drop_if(varying,
          [&](std::uint32_t other) { return other == term || !design.contains(other, term); });
  return varying;
}

bool adds_something(const Fit& fit, std::uint32_t number) {
  return std::any_of(fit.terms.begin(), fit.terms.end(),
                     [&](const Term& term) { return term.number == number && term.df() > 0; });
}

std::vector<Fit> fit_clustered(const Design& design, const Numbers& tested, Adjustment adjustment,
                               Pacer& pacer) {
  const Numbers varying = terms_varying_within(design, pacer);
  Numbers tried = tested;
  drop_if(tried, [&](std::uint32_t term) { return !holds(varying, term); });
  Fit within;
  if (!tried.empty()) within = fit_level(design, Level::kWithin, tried, {}, adjustment, pacer);

  // Terms share a fit between clusters if they leave out the same others.
  std::map<Numbers, Numbers> terms_leaving_out;
  for (const std::uint32_t term : tested) {
    if (adds_something(within, term)) continue;
    terms_leaving_out[left_out_between(design, term, varying)].push_back(term);
  }

  std::vector<Fit> fits;
  for (const auto& [left_out, terms] : terms_leaving_out) {
    Fit between = fit_level(design, Level::kBetween, terms, left_out, adjustment, pacer);
    // A term that adds nothing at either level is reported within clusters, if it varies there.
    drop_if(within.terms, [&](const Term& term) { return adds_something(between, term.number); });
    drop_if(between.terms,
            [&](const Term& term) { return term.df() == 0 && holds(varying, term.number); });
    fits.push_back(std::move(between));
  }
  fits.insert(fits.begin(), std::move(within));
  drop_if(fits, [](const Fit& fit) { return fit.terms.empty(); });
  return fits;
}

}  // namespace

std::vector<Fit> fit_terms(const Design& design, const Numbers& tested, Adjustment adjustment,
                           Pacer& pacer) {
  if (!design.clusters.empty()) return fit_clustered(design, tested, adjustment, pacer);
  std::vector<Fit> fits;
  fits.push_back(fit_level(design, Level::kRows, tested, {}, adjustment, pacer));
  return fits;
}

}  // namespace fairdraw::models
