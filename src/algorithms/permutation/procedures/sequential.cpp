// Tests that stop drawing once they have decided.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "algorithms/permutation/intervals/rounding.h"
#include "algorithms/permutation/procedures/procedures.h"

namespace fairdraw::permutation {
namespace {

// Draws the replicates in rounds that double, and hands them out one at a time.
class Sequence {
 public:
  Sequence(const Plan& plan, Runner& runner, std::uint64_t last)
      : plan_(plan), runner_(runner), last_(last), values_(plan.observed()) {}

  // Moves to the next replicate, if there is one.
  bool advance() {
    if (trials_ == last_) return false;
    if (trials_ == drawn_) draw_round();
    ++trials_;
    for (std::size_t side = 0; side < 2; ++side) {
      const Doubles& hits = hits_[side];
      if (counts_[side] < hits.size() && hits[counts_[side]] == trials()) ++counts_[side];
    }
    return true;
  }

  double trials() const { return static_cast<double>(trials_); }
  // The extreme replicates so far. A tail that has one side gives the same count for both.
  double count(std::size_t side) const { return static_cast<double>(counts_[side]); }
  double fewer() const { return std::min(count(0), count(1)); }
  // The data's value and the first few replicates'.
  const Doubles& values() const { return values_; }

 private:
  void draw_round() {
    constexpr std::uint64_t kLongestRound = 1 << 20;
    const std::uint64_t first_round = plan_.statistic().is_serial() ? kPilotReplicates : kChunkSize;
    const std::uint64_t end =
        std::min({std::max(2 * drawn_, first_round), drawn_ + kLongestRound, last_});
    const FindHits find{kJudgedSample};
    for (const BySide& part : runner_.run(plan_, find, runner_.by_replicates(drawn_ + 1, end))) {
      hits_[0].insert(hits_[0].end(), part.first.begin(), part.first.end());
      hits_[1].insert(hits_[1].end(), part.second.begin(), part.second.end());
      values_.insert(values_.end(), part.values.begin(), part.values.end());
    }
    drawn_ = end;
  }

  const Plan& plan_;
  Runner& runner_;
  std::uint64_t last_;
  std::uint64_t drawn_ = 0;
  std::uint64_t trials_ = 0;
  std::array<Doubles, 2> hits_;
  std::array<std::size_t, 2> counts_{};
  Doubles values_;
};

// Besag and Clifford's P-value, in the anytime-valid form of Fischer and Ramdas. A side's no longer
// changes after this many extreme replicates.
constexpr double kHits = 10;

void stop_at_hits(Sequence& sequence, Tail tail, const Settings& settings, Findings& findings) {
  struct Side {
    double count = 0;
    double trials = 0;
    double total() const { return trials + kHits - count; }
  };
  std::array<Side, 2> sides{};
  const Side* best = sides.data();
  while (!findings.is_decided && sequence.advance()) {
    for (std::size_t i = 0; i < 2; ++i) {
      if (sides[i].count < kHits) sides[i] = {sequence.count(i), sequence.trials()};
    }
    best = &sides[sides[1].total() > sides[0].total() ? 1 : 0];
    findings.p_value = p_value_of(kHits, best->total(), tail);
    findings.is_decided = rejects(findings.p_value, settings.alpha) || sequence.fewer() >= kHits;
  }
  findings.p_interval =
      clopper_pearson(settings.laws, best->count, best->trials, (1 - settings.level) / 2);
}

// Robbins and Lai: with b extreme replicates of t, the chance that (t + 1) dbinom(b, t, p) ever
// falls to `risk` is at most `risk`, when p is the exact P-value. Two sides share the level and the
// risk, and the one with fewer extreme replicates is the first to fall below and the last to rise
// above.
void stop_at_bound(Sequence& sequence, Tail tail, const Settings& settings, Findings& findings) {
  const auto is_ruled_out = [&](double p, double risk) {
    const double trials = sequence.trials();
    return (trials + 1) * settings.laws.binomial_probability(sequence.fewer(), trials, p) <=
           risk / doubling(tail);
  };
  while (!findings.is_decided && sequence.advance()) {
    findings.is_decided = is_ruled_out(settings.alpha / doubling(tail), settings.risk);
  }
  findings.p_value = p_value_of(sequence.fewer() + 1, sequence.trials() + 1, tail);

  // Unlike Clopper and Pearson's interval, what the same bound keeps is valid whenever it stops.
  const auto is_kept = [&](double p) { return !is_ruled_out(p, 1 - settings.level); };
  const auto towards = [&](double end) {
    const double estimate = sequence.fewer() / sequence.trials();
    return is_kept(end) ? end : bisect(is_kept, {estimate, end}, 0).outside;
  };
  findings.p_interval = {towards(0), towards(1)};
}

}  // namespace

void decide_sequentially(const Plan& plan, const Settings& settings, Runner& runner,
                         Findings& findings) {
  const Tail tail = plan.tails().at(0);
  const bool counts_hits = settings.stopping == Stopping::kBesagClifford;
  // After this many replicates, Besag and Clifford's test has either rejected or had its hits.
  const double most = std::ceil(kHits * doubling(tail) / critical_p_value(settings.alpha)) - 1;
  const auto count = static_cast<double>(plan.replicates().count);
  Sequence sequence(plan, runner,
                    static_cast<std::uint64_t>(counts_hits ? std::min(most, count) : count));

  findings.is_decided = false;
  (counts_hits ? stop_at_hits : stop_at_bound)(sequence, tail, settings, findings);
  for (double& end : findings.p_interval) end = std::min(doubling(tail) * end, 1.0);
  findings.p_values = {findings.p_value};
  findings.arrangements = sequence.trials();
  findings.nulls = {null_of_values(sequence.values(), {}, plan.observed()[0], tail,
                                   plan.statistic().tolerance(0))};
}

}  // namespace fairdraw::permutation
