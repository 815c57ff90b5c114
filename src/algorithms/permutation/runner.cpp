#include "algorithms/permutation/runner.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace fairdraw::permutation {
namespace {

// Where each of at most `pieces` runs of whole steps ends, in `count` items.
std::vector<std::uint64_t> piece_ends(std::uint64_t count, std::uint64_t step, std::size_t pieces) {
  const std::uint64_t steps = (count + step - 1) / step;
  const std::uint64_t made = std::clamp<std::uint64_t>(steps, 1, pieces);
  std::vector<std::uint64_t> ends(made);
  for (std::size_t i = 0; i < made; ++i) ends[i] = std::min(steps * (i + 1) / made * step, count);
  return ends;
}

}  // namespace

Runner Runner::here() const {
  Runner local({workers_.threads, nullptr}, monitor_);
  local.done_ = done_;
  return local;
}

std::vector<Share> Runner::by_replicates(std::uint64_t first, std::uint64_t last) const {
  std::vector<Share> shares;
  for (const std::uint64_t end : piece_ends(last + 1 - first, kChunkSize, workers_.pieces)) {
    shares.push_back({shares.empty() ? first : shares.back().last + 1, first - 1 + end, {}});
  }
  return shares;
}

std::vector<Share> Runner::by_outcomes(const Plan& plan, const Outcomes& outcomes) const {
  std::vector<Share> shares;
  const std::size_t* next = outcomes.data();
  for (const std::uint64_t end : piece_ends(outcomes.size(), 1, workers_.pieces)) {
    shares.push_back({1, plan.replicates().count, {next, outcomes.data() + end}});
    next = outcomes.data() + end;
  }
  return shares;
}

Message Runner::receive(const Plan& plan, const Parcel& parcel) {
  return run_packed(parcel.kind, parcel.task, part_of(plan, parcel.share),
                    start(plan, parcel.share));
}

Plan Runner::part_of(const Plan& plan, const Share& share) {
  return share.outcomes.empty() ? plan : plan.select(share.outcomes);
}

// The first run shows how much of it is done. Nobody knows how many will follow, so those show a
// count of replicates.
Run Runner::start(const Plan& plan, const Share& share) {
  ensure(share.first >= 1 && share.first <= share.last + 1);
  ensure(share.last <= plan.replicates().count);
  const std::uint64_t before = done_;
  const std::uint64_t count = share.last + 1 - share.first;
  done_ += count;
  const Progress progress = [&monitor = monitor_, before, count](double part) {
    monitor.tick(before + static_cast<std::uint64_t>(part * static_cast<double>(count)),
                 before == 0 ? count : 0);
  };
  if (before > 0) progress(0);
  return {share.first, share.last, plan.statistic().is_serial() ? Threads{} : workers_.threads,
          progress};
}

}  // namespace fairdraw::permutation
