#include "algorithms/permutation/plan.h"

#include <utility>

#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {
namespace {

std::vector<double> observe(const Scheme& scheme, Statistic& statistic) {
  Batch batch = scheme.observed();
  statistic.prepare(batch);
  const std::size_t width = statistic.width();
  std::vector<double> values(statistic.outcomes() + width);
  for (std::size_t tile = 0; tile * width < statistic.outcomes(); ++tile) {
    statistic.evaluate(batch, tile, &values[tile * width]);
  }
  values.resize(statistic.outcomes());
  return values;
}

}  // namespace

Plan::Plan(std::shared_ptr<const Scheme> scheme, std::unique_ptr<Statistic> statistic,
           std::vector<Tail> tails, const Replicates& replicates)
    : scheme_(std::move(scheme)), tails_(std::move(tails)), replicates_(replicates) {
  ensure(tails_.empty() || tails_.size() == statistic->outcomes());
  ensure(replicates.key || static_cast<double>(replicates.count) < scheme_->orbit().size);
  observed_ = observe(*scheme_, *statistic);
  statistic_ = std::move(statistic);
}

Plan Plan::select(const std::vector<std::size_t>& outcomes) const {
  std::vector<Tail> tails;
  for (const std::size_t outcome : outcomes) {
    ensure(outcome < tails_.size());
    tails.push_back(tails_[outcome]);
  }
  return {scheme_, statistic_->select(outcomes), std::move(tails), replicates_};
}

}  // namespace fairdraw::permutation
