#include "algorithms/permutation/sample_data.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace fairdraw::permutation {

NullData::NullData(const Measurements& data, const Doubles& mu) : data_(data) {
  ensure(mu.size() * data.rows == data.y.size);
  if (std::any_of(mu.begin(), mu.end(), [](double shift) { return shift != 0; })) {
    ensure(data.moves.size == data.rows);
    Doubles amounts(data.y.size);
    for (std::size_t i = 0; i < amounts.size(); ++i) {
      amounts[i] = data.moves[i % data.rows] * mu[i / data.rows];
    }
    take_off(span_of(amounts));
  }
  if (data.partner.size > 0) take_off(data.partner);
}

void NullData::take_off(Span amounts) {
  ensure(amounts.size == data_.y.size);
  if (values_.empty()) {
    ensure(data_.magnitudes.size == 0 || data_.magnitudes.size == data_.y.size);
    values_.assign(data_.y.begin(), data_.y.end());
    for (const double size : data_.magnitudes.size > 0 ? data_.magnitudes : data_.y) {
      magnitudes_.push_back(std::abs(size));
    }
  }
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const double before = values_[i];
    values_[i] -= amounts[i];
    magnitudes_[i] += std::abs(amounts[i]);
    if (std::isinf(values_[i]) && std::isfinite(before) && std::isfinite(amounts[i])) {
      throw Error(
          "argument",
          "`" + data_.name + "` is so large that its differences overflow.\nRescale the data.");
    }
    if (std::isinf(before) && before == amounts[i]) {
      throw Error("argument", "`" + data_.name +
                                  "` has a pair of equal infinities, with no difference.\n"
                                  "If they are ties, set both members to 0, and otherwise to NA.");
    }
  }
}

std::vector<Column> NullData::columns() const {
  if (values_.empty()) return split_columns(data_.y, data_.magnitudes, data_.rows);
  return split_columns(span_of(values_), span_of(magnitudes_), data_.rows);
}

const SampleStatistic& sample_statistic(const std::string& name) {
  using Exact = SampleStatistic::Exact;
  using Shape = SampleStatistic::Shape;
  static const std::vector<SampleStatistic> kStatistics{
      {"signed_mean", kSignedMean, Exact::kSumOfValues, Shape::kLinear, kSignedMean},
      {"signed_t", kSignedT, Exact::kNone, Shape::kLinear, kSignedMean},
      {"clustered_signed_t", kClusteredSignedT, Exact::kNone, Shape::kLinear, kSignedMean,
       kSignedVariance},
      {"signed_rank_sum", kSignedRankSum, Exact::kSumOfRanks, Shape::kRanks},
      {"nonzero_rank_sum", kNonzeroRankSum, Exact::kSumOfRanks, Shape::kRanks},
      {"signed_median", kSignedMedian, Exact::kNone, Shape::kMedian},
      {"signed_z", kSignedZ},
      {"mean_difference", kMeanDifference, Exact::kSumOfValues, Shape::kLinear, kMeanDifference},
      {"welch_t", kWelchT, Exact::kNone, Shape::kLinear, kMeanDifference, kSlopeVariance},
      {"robust_t", kSlopeT, Exact::kNone, Shape::kLinear, kMeanDifference, kSlopeVariance},
      {"rank_sum", kRankSum, Exact::kSumOfRanks, Shape::kRanks},
      {"median_difference", kMedianDifference, Exact::kNone, Shape::kMedian},
      {"kolmogorov_smirnov", kKolmogorovSmirnov, Exact::kPaths, Shape::kDistance},
      {"one_way_f", kOneWayF},
      {"stratified_f", kStratifiedF},
      {"kruskal_wallis", kKruskalWallis},
      {"score_chi_square", kScoreChiSquare},
      {"slope", kSlope},
      {"slope_t", kSlopeT, Exact::kNone, Shape::kLinear, kSlope, kSlopeVariance},
      {"linear_z", kLinearZ},
      {"pearson", kPearson},
      {"spearman", kSpearman},
      {"kendall", kKendall}};
  for (const SampleStatistic& statistic : kStatistics) {
    if (name == statistic.name) return statistic;
  }
  throw internal_error("there is no statistic called " + name);
}

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const SampleData& data,
                                          SampleMaker make, const Doubles& mu) {
  ensure(data.measurements.rows == scheme.rows());
  const NullData shifted(data.measurements, mu);
  return make(scheme, {shifted.columns(), data.values, data.sides});
}

}  // namespace fairdraw::permutation
