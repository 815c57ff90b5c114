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

Numbers terms_varying_within(const Partition& units, const Design& design, Pacer& pacer) {
  if (units.empty()) return {};
  const Matrix x = units.centred(design.x.values, pacer);
  Numbers varying;
  for (std::size_t j = 0; j < x.columns(); ++j) {
    const std::uint32_t term = design.term_of_column[j];
    if (!holds(varying, term) && !design.x.is_nil(x, j)) varying.push_back(term);
  }
  return varying;
}

// An interaction's means would take a share of its own main effect, if some rows are missing.
Numbers left_out_of_means(const Design& design, std::uint32_t term, Numbers varying) {
  drop_if(varying,
          [&](std::uint32_t other) { return other == term || !design.contains(other, term); });
  return varying;
}

bool adds_something(const std::vector<Fit>& fits, std::uint32_t number) {
  return std::any_of(fits.begin(), fits.end(), [&](const Fit& fit) {
    return std::any_of(fit.terms.begin(), fit.terms.end(),
                       [&](const Term& term) { return term.number == number && term.df() > 0; });
  });
}

}  // namespace

std::vector<Fit> fit_terms(const Design& design, const Numbers& tested, Adjustment adjustment,
                           Pacer& pacer) {
  std::vector<Numbers> varying;
  for (const Level& level : design.levels) {
    varying.push_back(terms_varying_within(level.units, design, pacer));
  }
  const auto home_of = [&](std::uint32_t term) {
    std::size_t home = 0;
    while (holds(varying[home], term)) ++home;
    return home;
  };

  std::vector<Fit> fits;
  for (std::size_t k = design.levels.size(); k-- > 0;) {
    // Terms share a fit if they leave out the same others.
    std::map<Numbers, Numbers> terms_leaving_out;
    for (const std::uint32_t term : tested) {
      if (home_of(term) < k || adds_something(fits, term)) continue;
      terms_leaving_out[left_out_of_means(design, term, varying[k])].push_back(term);
    }
    for (const auto& [left_out, terms] : terms_leaving_out) {
      Fit fit = fit_level(design, design.levels[k], terms, left_out, adjustment, pacer);
      // A term that adds nothing at any level is reported at its own.
      drop_if(fit.terms, [&](const Term& one) { return one.df() == 0 && home_of(one.number) > k; });
      fits.push_back(std::move(fit));
    }
  }
  for (Fit& fit : fits) {
    Numbers moved;
    for (const Term& term : fit.terms) {
      if (term.df() == 0 && adds_something(fits, term.number)) moved.push_back(term.number);
    }
    drop_if(fit.terms, [&](const Term& term) { return holds(moved, term.number); });
  }
  drop_if(fits, [](const Fit& fit) { return fit.terms.empty(); });
  return fits;
}

}  // namespace fairdraw::models
