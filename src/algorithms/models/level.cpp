#include "algorithms/models/level.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>

#include "algorithms/models/qr.h"

namespace fairdraw::models {
namespace {

// The same sets, of units in place of rows.
Partition of_units(const Partition& sets, const Partition& units) {
  if (sets.empty() || units.empty()) return sets;
  Numbers set_of_unit;
  for (const Numbers& rows : units.members()) set_of_unit.push_back(sets.set_of_row()[rows[0]]);
  return Partition(std::move(set_of_unit));
}

// Spans the means of every margin's sets, in one block.
Matrix span_margins(const Numbers& block, const std::vector<Partition>& margins, Pacer& pacer) {
  std::map<std::pair<std::size_t, std::uint32_t>, Numbers> places_of_set;
  for (std::size_t m = 0; m < margins.size(); ++m) {
    for (std::uint32_t i = 0; i < block.size(); ++i) {
      places_of_set[{m, margins[m].set_of_row()[block[i]]}].push_back(i);
    }
  }
  Matrix indicators(block.size(), places_of_set.size());
  std::size_t column = 0;
  for (const auto& [set, places] : places_of_set) {
    for (const std::uint32_t place : places) indicators[column][place] = 1;
    ++column;
  }
  return Qr(indicators, pacer).basis(pacer);
}

// The margins of a grouping are the earlier ones that it lies within. Its blocks are the smallest
// margin that can be compared with all the others, and any smaller ones cross each other.
void add_blocks(Level& level, const std::vector<Partition>& groupings, std::size_t number,
                Pacer& pacer) {
  Numbers margins;
  for (std::uint32_t k = 0; k < number; ++k) {
    if (level.units.empty() || level.units.lies_within(groupings[k])) margins.push_back(k);
  }
  ensure(holds(margins, 0));
  std::vector<Partition> crossed;
  for (const std::uint32_t k : margins) {
    const bool is_comparable = std::all_of(margins.begin(), margins.end(), [&](std::uint32_t m) {
      return groupings[k].lies_within(groupings[m]) || groupings[m].lies_within(groupings[k]);
    });
    if (is_comparable) {
      level.cluster_grouping = k + 1;
      crossed.clear();
    } else {
      crossed.push_back(of_units(groupings[k], level.units));
    }
  }
  ensure(level.cluster_grouping > 0);
  level.blocks = of_units(groupings[level.cluster_grouping - 1], level.units);
  level.clusters = level.blocks;
  level.kind = crossed.empty() ? Level::Kind::kWithin : Level::Kind::kCrossed;
  if (crossed.empty()) return;
  for (const Numbers& block : level.blocks.members()) {
    level.lost.push_back(span_margins(block, crossed, pacer));
  }
}

}  // namespace

Matrix Level::see(Matrix matrix, Pacer& pacer) const {
  if (cancels()) matrix = strata.centred(std::move(matrix), pacer);
  if (!units.empty()) matrix = units.means(matrix, pacer);
  if (kind == Kind::kMixed) {
    const Matrix means = clusters.means(matrix, pacer);
    for (std::size_t j = 0; j < matrix.columns(); ++j) {
      for (std::size_t i = 0; i < matrix.rows(); ++i) {
        const std::uint32_t cluster = clusters.set_of_row()[i];
        matrix[j][i] -= shares[cluster] * means[j][cluster];
      }
    }
  }
  return centred(std::move(matrix), pacer);
}

Matrix Level::centred(Matrix matrix, Pacer& pacer) const {
  if (lost.empty()) return blocks.centred(std::move(matrix), pacer);
  for (std::size_t b = 0; b < lost.size(); ++b) {
    const Numbers& rows = blocks.members()[b];
    const Matrix part = select_rows(matrix, rows);
    place_rows(less_product(part, lost[b], cross(lost[b], part, pacer), pacer), rows, matrix);
  }
  return matrix;
}

std::size_t Level::lost_df() const {
  if (lost.empty()) return blocks.count();
  return std::accumulate(lost.begin(), lost.end(), std::size_t{0},
                         [](std::size_t df, const Matrix& basis) { return df + basis.columns(); });
}

std::vector<Level> make_levels(const Partition& strata, const std::vector<Partition>& groupings,
                               Pacer& pacer) {
  std::vector<Level> levels;
  for (std::size_t k = 0; k <= groupings.size(); ++k) {
    Level& level = levels.emplace_back();
    level.strata = strata;
    if (k < groupings.size()) {
      level.units = groupings[k];
      level.unit_grouping = k + 1;
    }
    if (k == 0) {
      level.blocks = of_units(strata, level.units);
    } else {
      add_blocks(level, groupings, k, pacer);
    }
  }
  return levels;
}

Level mixed_level(const Partition& strata, const Partition& clusters, double ratio) {
  Level level;
  level.kind = Level::Kind::kMixed;
  level.strata = strata;
  level.blocks = strata;
  level.clusters = clusters;
  level.cluster_grouping = 1;
  for (const Numbers& rows : clusters.members()) {
    level.shares.push_back(1 - 1 / std::sqrt(1 + ratio * static_cast<double>(rows.size())));
  }
  for (const Numbers& rows : strata.members()) {
    Matrix& mean = level.lost.emplace_back(rows.size(), 1);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      mean[0][i] = 1 - level.shares[clusters.set_of_row()[rows[i]]];
    }
    scale_column(mean, 0, 1 / length(mean, 0));
  }
  return level;
}

}  // namespace fairdraw::models
