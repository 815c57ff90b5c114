// Inverts a test that uses the order of the data, by the search of search.h.
//
// As the shift moves outwards, the data's statistic moves out at least as fast as any replicate's.
// So a replicate that is extreme anywhere in a range is extreme at its inner end. Where that is not
// quite so, there is some slack to allow for, or one of bounds.h. Either way few replicates are
// left in the running, and the parts of the range need only those.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "algorithms/permutation/exact/exact.h"
#include "algorithms/permutation/intervals/bounds.h"
#include "algorithms/permutation/intervals/crossings.h"
#include "algorithms/permutation/intervals/intervals.h"
#include "algorithms/permutation/intervals/search.h"
#include "algorithms/permutation/intervals/shortlist.h"
#include "algorithms/permutation/tallies/hits.h"

namespace fairdraw::permutation {
namespace {

using Shape = SampleStatistic::Shape;

// What is known of the test as the shift moves in one direction.
class Outward : public Question {
 public:
  Outward(const Inversion& inversion, const Path& path, double direction, Runner& runner)
      : inversion_(inversion),
        data_(std::get<SampleData>(inversion.study.data)),
        scheme_(scheme_as<UnitScheme>(*inversion.study.scheme)),
        groups_(dynamic_cast<const Groups*>(&scheme_)),
        path_(path),
        direction_(direction),
        runner_(runner) {}

  // How far out to look. On paper, a plain median that has rejected never accepts again further
  // out, but past kMostSpreads rounding alone can make it.
  double reach() const {
    const Scale& scale = path_.scale();
    const double horizon = kMostSpreads * scale.spread;
    if (data_.statistic->shape != Shape::kMedian || has_strata() || scale.reach <= horizon)
      return scale.reach;
    return inversion_.accepts(scale.centre + direction_ * horizon, runner_) ? scale.reach : horizon;
  }

 protected:
  bool has_strata() const { return groups_ != nullptr && groups_->strata() > 1; }
  bool drops_zeros() const { return data_.statistic->make == kNonzeroRankSum; }

  // Of a doubled P-value's two sides, the one that comes to reject.
  Tail side() const {
    if (inversion_.tail() != Tail::kBoth) return inversion_.tail();
    return direction_ > 0 ? Tail::kLower : Tail::kUpper;
  }

  // The statistic whose value at a range's inner end bounds the test's.
  const SampleStatistic& steady_statistic() const {
    return drops_zeros() ? sample_statistic("signed_rank_sum") : *data_.statistic;
  }

  // What a replicate must reach at the inner end, to be extreme anywhere in the range.
  Threshold threshold(double observed, const Tolerance& tolerance, double inner,
                      double outer) const {
    const double slack =
        drops_zeros() ? slack_of_zeros(inner, outer) : slack_of_strata(inner, outer);
    return {side(), tolerance.floor(-direction_ * observed) - slack};
  }

  const Inversion& inversion_;
  const SampleData& data_;
  const UnitScheme& scheme_;
  const Groups* groups_;  // null under signs
  const Path& path_;
  double direction_;
  Runner& runner_;

 private:
  // At a shift that makes z zeros, dropping them moves each sum by at most z / 2 for every row. At
  // other shifts the test is Pratt's.
  double slack_of_zeros(double inner, double outer) const {
    const NoisyValues near = path_.rows_at(inner);
    const Doubles at_inner = signed_ranks(near, false);
    const Doubles at_outer = signed_ranks(path_.rows_at(outer), false);
    const Doubles ranks = midranks(near);
    std::map<double, double> tied;
    double most = 0;
    for (std::size_t row = 0; row < ranks.size(); ++row) {
      if (at_inner[row] * at_outer[row] <= 0) most = std::max(most, ++tied[ranks[row]]);
    }
    return most * static_cast<double>(ranks.size());
  }

  // A rank sum is centred by each stratum's share of the first sample. If those differ, a
  // replicate's mirror image gains twice their difference when two rows pass. If clusters can
  // change the shares, any replicate can gain up to 2.
  double slack_of_strata(double inner, double outer) const {
    if (!has_strata() || (side() != Tail::kAbsolute && !scheme_.sizes_vary())) return 0;
    const Span moves = data_.measurements.moves;
    Doubles shares(groups_->strata());
    for (std::size_t row = 0; row < moves.size; ++row)
      shares[groups_->stratum_of_row(row)] += moves[row];
    const double usual =
        std::accumulate(shares.begin(), shares.end(), 0.0) / static_cast<double>(moves.size);
    for (std::size_t s = 0; s < shares.size(); ++s) shares[s] /= groups_->rows_in_stratum()[s];

    const Doubles near = midranks(path_.rows_at(inner));
    const Doubles far = midranks(path_.rows_at(outer));
    double slack = 0;
    for (std::size_t row = 0; row < moves.size; ++row) {
      const double fall = direction_ * (near[row] - far[row]);
      const double excess = shares[groups_->stratum_of_row(row)] - usual;
      slack += scheme_.sizes_vary() ? std::abs(fall) : std::max(2 * fall * excess, 0.0);
    }
    return slack;
  }
};

// For an exact test of ranks, which has a whole convolution at each shift.
class Convolved final : public Outward {
 public:
  using Outward::Outward;

  bool may_hold(double inner, double outer) override {
    if (nulls_.count(inner) == 0) convolve_at(inner);
    const NullDistribution& null = nulls_.at(inner);
    const double share =
        null.share_reaching(threshold(null.observed, null.tolerance, inner, outer));
    const bool may = !rejects(p_value_of(share, 1, null.tail), inversion_.alpha);
    if (!may) nulls_.erase(inner);
    return may;
  }

  std::optional<End> last_on_stretch(double inner, double outer) override {
    const Holds accepts = [&](double shift) { return inversion_.accepts(shift, runner_); };
    return last_on_flat_stretch(accepts, inner, outer);
  }

  // As a normal deviate, a P-value is nearly linear in the shift.
  std::optional<double> guess() const override {
    constexpr std::size_t kMostGuesses = 10;
    if (deviates_.size() < 2 || deviates_.size() > kMostGuesses) return std::nullopt;
    const auto [before, at_before] = deviates_[deviates_.size() - 2];
    const auto [last, at_last] = deviates_.back();
    return last + (deviate(inversion_.alpha) - at_last) * (last - before) / (at_last - at_before);
  }

 private:
  double deviate(double p_value) const {
    const bool is_two_sided =
        inversion_.tail() == Tail::kAbsolute || inversion_.tail() == Tail::kBoth;
    return inversion_.laws.normal_quantile(is_two_sided ? p_value / 2 : p_value);
  }

  void convolve_at(double shift) {
    NullDistribution null = within_reach(convolve_sum(scheme_, data_, steady_statistic(), shift,
                                                      inversion_.tail(), runner_.monitor()));
    if (direction_ * null.observed <= 0) deviates_.emplace_back(shift, deviate(null.p_value()));
    nulls_.emplace(shift, std::move(null));
  }

  std::map<double, NullDistribution> nulls_;  // at the inner ends of ranges that are still open
  std::vector<std::pair<double, double>> deviates_;
};

// For a test on replicates, whether drawn or enumerated.
class Replicated final : public Outward {
 public:
  using Outward::Outward;

  bool may_hold(double inner, double outer) override {
    const Shortlist list = shortlist_for(inner, outer);
    const auto [plan, threshold] = bound(list, inner, outer);
    if (would_keep_most(plan, threshold)) return true;
    const Doubles left = reaching(plan, threshold, list.size());
    if (left.size() < inversion_.needed()) return false;
    if (static_cast<double>(left.size()) <= kMost * static_cast<double>(list.size())) {
      narrowed_.push_back({inner, outer, list.only(left, scheme_, runner_.monitor())});
    }
    return true;
  }

  std::optional<End> last_on_stretch(double inner, double outer) override {
    const std::optional<End> end = solve(shortlist_for(inner, outer), side(), inner, outer);
    // A shortlist knows nothing of a doubled P-value's other side.
    if (!end || side() == inversion_.tail()) return end;
    return solve(all(), inversion_.tail(), inner, outer);
  }

 private:
  struct Narrowed {
    double inner;
    double outer;
    Shortlist list;
  };

  // It is not worth listing more than this share of the replicates.
  static constexpr double kMost = 0.7;

  Shortlist all() const { return {inversion_.study.scheme, inversion_.replicates}; }

  // The replicates that are left in the smallest range that holds this one.
  Shortlist shortlist_for(double inner, double outer) {
    for (; !narrowed_.empty(); narrowed_.pop_back()) {
      const Narrowed& last = narrowed_.back();
      if (direction_ * (inner - last.inner) >= 0 && direction_ * (last.outer - outer) >= 0) {
        return last.list;
      }
    }
    return all();
  }

  Plan plan_at(const Shortlist& list, SampleMaker make, double shift) const {
    return list.plan(make_statistic(scheme_, data_, make, {shift}));
  }

  Doubles reaching(const Plan& plan, const Threshold& threshold, std::uint64_t last) {
    const Run run = runner_.start(plan, {1, last, {}});
    Hits hits(threshold, run.threads.count);
    drive(plan, run, {&hits});
    return hits.replicates();
  }

  // A few random replicates show whether a bound could neither rule the range out nor shorten the
  // list.
  bool would_keep_most(const Plan& plan, const Threshold& threshold) {
    const std::uint64_t count = plan.replicates().count;
    if (!inversion_.replicates.key || count < std::max(4 * kChunkSize, 2 * inversion_.needed()))
      return false;
    return static_cast<double>(reaching(plan, threshold, kChunkSize).size()) > kMost * kChunkSize;
  }

  // A replicate that is extreme anywhere in the range reaches the threshold in the plan.
  std::pair<Plan, Threshold> bound(const Shortlist& list, double inner, double outer) const {
    const Shape shape = data_.statistic->shape;
    if (shape == Shape::kRanks || (shape == Shape::kMedian && !has_strata())) {
      const Plan plan = plan_at(list, steady_statistic().make, inner);
      return {plan, threshold(plan.observed()[0], plan.statistic().tolerance(0), inner, outer)};
    }
    const RowRanges ranges = row_ranges(inner, outer);
    if (shape == Shape::kMedian) {
      const Plan plan = list.plan(bound_medians(ranges));
      const Tolerance tolerance = plan_at(list, kMedianDifference, inner).statistic().tolerance(0);
      return {plan, as_extreme_as(plan.observed()[0], Tail::kUpper, tolerance)};
    }
    if (has_strata()) {
      const Plan plan = list.plan(bound_distances(ranges));
      return {plan, {Tail::kUpper, plan.observed()[0]}};
    }
    // The data's distance on the outward side can only grow.
    const NullData shifted(data_.measurements, {inner});
    const Plan outward =
        list.plan(kKolmogorovSmirnov(scheme_, {shifted.columns(), data_.values, {-direction_}}));
    return {list.plan(bound_sliding_distances(ranges, data_.measurements.moves)),
            {Tail::kUpper, std::abs(outward.observed()[0])}};
  }

  RowRanges row_ranges(double inner, double outer) const {
    RowRanges ranges{
        *groups_, {{}, data_.values, {}}, {}, side() == Tail::kAbsolute ? 0 : -direction_};
    const NoisyValues near = path_.rows_at(inner);
    const NoisyValues far = path_.rows_at(outer);
    for (std::size_t row = 0; row < near.values.size(); ++row) {
      ranges.rows.push_back(
          {std::min(near.values[row] - near.noise[row], far.values[row] - far.noise[row]),
           std::max(near.values[row] + near.noise[row], far.values[row] + far.noise[row])});
    }
    return ranges;
  }

  std::optional<End> solve(const Shortlist& list, Tail tail, double inner, double outer) {
    if (data_.statistic->shape == Shape::kMedian) return cross_lines(list, tail, inner, outer);
    const Holds accepts = [&](double shift) {
      if (tail == Tail::kBoth) return inversion_.accepts(shift, runner_);
      const Plan plan = plan_at(list, data_.statistic->make, shift);
      const Threshold own = as_extreme_as(plan.observed()[0], tail, plan.statistic().tolerance(0));
      return reaching(plan, own, list.size()).size() >= inversion_.needed();
    };
    return last_on_flat_stretch(accepts, inner, outer);
  }

  // On a stretch each replicate's median is a line, which two shifts give. It starts from the one
  // that is nearer the centre, since that has the less error.
  std::optional<End> cross_lines(const Shortlist& list, Tail tail, double inner, double outer) {
    const Scale& scale = path_.scale();
    double origin = inner;
    double other = outer;
    if (std::abs(outer - scale.centre) < std::abs(inner - scale.centre)) std::swap(origin, other);
    const auto null_at = [&](double shift) {
      return null_of_replicates(plan_at(list, data_.statistic->make, shift), runner_,
                                list.size())[0];
    };
    const NullDistribution near = null_at(origin);
    const NullDistribution far = null_at(other);
    const double unit = std::exp2(std::ilogb(std::abs(near.observed) + scale.spread));
    const auto line = [&](std::size_t row) {
      // A median is the mean of two rows, whose slopes are halves.
      const double slope =
          std::round(4 * (near.values[row] - far.values[row]) / (other - origin)) / 4;
      return Curve{near.values[row] / unit, slope};
    };

    const double width = (other - origin) / unit;
    Crossings crossings(line(0), tail, near.tolerance.absolute / unit,
                        {std::min(width, 0.0), std::max(width, 0.0)});
    for_each_step(list.size(), runner_.monitor(),
                  [&](std::uint64_t r) { crossings.add(line(r + 1)); });
    const std::optional<Shifts> accepted = crossings.accepted(inversion_.needed());
    if (!accepted) return std::nullopt;
    const double end = direction_ > 0 ? accepted->upper : accepted->lower;
    return End{end == width ? other
                            : tidy(origin + unit * end, 4 * scale.error(origin), scale.spread)};
  }

  std::vector<Narrowed> narrowed_;  // each range holds the next
};

}  // namespace

Interval invert_ordered(const Inversion& inversion, Runner& runner) {
  const Shape shape = std::get<SampleData>(inversion.study.data).statistic->shape;
  const Path path(*inversion.study.scheme, inversion.measurements(), shape != Shape::kRanks);
  Interval interval = kEveryShift;
  for (const double direction : kDirections) {
    if (inversion.is_unbounded(direction)) continue;
    Convolved convolved(inversion, path, direction, runner);
    Replicated replicated(inversion, path, direction, runner);
    Outward& question = inversion.is_convolved ? static_cast<Outward&>(convolved) : replicated;
    const std::optional<End> end = outermost(path, question, direction, question.reach());
    if (!end) return {};
    interval.end(direction) = *end;
  }
  return interval;
}

}  // namespace fairdraw::permutation
