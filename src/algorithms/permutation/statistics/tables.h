// The statistics of tables of counts. The counts themselves are the scheme's.
#pragma once

#include <cstdint>
#include <memory>

#include "algorithms/permutation/statistics/statistic.h"

namespace fairdraw::permutation {

struct TableData {
  enum class Kind : std::uint8_t { kChiSquare, kMantelHaenszel, kFisher, kTrend };

  Kind kind;
  Span row_scores;  // for the trend
  Span column_scores;
};

std::unique_ptr<Statistic> make_statistic(const Scheme& scheme, const TableData& data);

}  // namespace fairdraw::permutation
