#include "algorithms/permutation/intervals/path.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {

Path::Path(const Scheme& scheme, const Measurements& data, bool aligns)
    : data_(data), scale_(scheme, data) {
  const auto* groups = dynamic_cast<const Groups*>(&scheme);
  has_signs_ = groups == nullptr;
  if (aligns && !has_signs_ && groups->strata() > 1) aligned_ = groups;

  const NullData unshifted(data, {0});
  const Column column = unshifted.first();
  for (std::size_t row = 0; row < column.size; ++row) {
    lines_.push_back({column.values[row], data.moves[row], rounding_error(column, row), 0,
                      aligned_ == nullptr ? 0 : aligned_->stratum_of_row(row)});
  }
  // Under signs, a row also passes the others' mirror images.
  for (std::size_t row = 0; has_signs_ && row < column.size; ++row) {
    lines_.push_back({-lines_[row].level, -lines_[row].slope, lines_[row].error, 0, 0});
  }
}

bool Path::has_ties() const {
  Doubles levels;
  for (const Line& line : lines_) levels.push_back(line.level);
  std::sort(levels.begin(), levels.end());
  return std::adjacent_find(levels.begin(), levels.end()) != levels.end();
}

NoisyValues Path::rows_at(double shift) const {
  const NullData shifted(data_, {shift});
  return aligned_ == nullptr ? with_noise(shifted.first()) : aligned(*aligned_, shifted.first());
}

// In rising order just beyond the shift, where rows that tie at it have drawn apart.
std::vector<Path::Line> Path::lines_beyond(double shift, double direction) const {
  NoisyValues rows = rows_at(shift);
  for (std::size_t row = 0; has_signs_ && row < data_.rows; ++row) {
    rows.values.push_back(-rows.values[row]);
    rows.noise.push_back(rows.noise[row]);
  }
  const Doubles ranks = midranks(rows);
  std::vector<Line> lines = lines_;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    lines[i].rank = ranks[i];
    // A small part of what the test allows for, so that it still sees a tie at a tidied break.
    lines[i].error += rows.noise[i] / 256;
  }
  const auto is_lower = [&](const Line& a, const Line& b) {
    return a.rank != b.rank ? a.rank < b.rank : direction * a.slope > direction * b.slope;
  };
  std::sort(lines.begin(), lines.end(), is_lower);
  if (aligned_ == nullptr) return lines;
  align(lines);
  std::sort(lines.begin(), lines.end(), is_lower);
  return lines;
}

// Takes the line of each stratum's median off its rows' lines.
void Path::align(std::vector<Line>& rising) const {
  std::vector<Line> medians(aligned_->strata());
  Doubles seen(aligned_->strata());
  for (const Line& line : rising) {
    const double middle = (aligned_->rows_in_stratum()[line.stratum] + 1) / 2;
    const double weight = 1 - std::abs(++seen[line.stratum] - middle);
    if (weight <= 0) continue;
    Line& median = medians[line.stratum];
    median.level += weight * line.level;
    median.slope += weight * line.slope;
    median.error += weight * line.error;
  }
  for (Line& line : rising) {
    line.level -= medians[line.stratum].level;
    line.slope -= medians[line.stratum].slope;
    line.error += medians[line.stratum].error;
  }
}

// The first rows to meet are always neighbours.
double Path::next_break(double shift, double direction) const {
  const std::vector<Line> lines = lines_beyond(shift, direction);
  double nearest = direction * kInfinity;
  double error = 0;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const double closing = lines[i].slope - lines[i - 1].slope;
    const double meeting = (lines[i].level - lines[i - 1].level) / closing;
    if (direction * closing <= 0 || !std::isfinite(meeting)) continue;
    if (direction * meeting >= direction * nearest) continue;
    nearest = meeting;
    error = (lines[i].error + lines[i - 1].error) / std::abs(closing);
  }
  for (const double found : {shortest_near(nearest, error), nearest}) {
    if (direction * found > direction * shift) return found;
  }
  return std::nextafter(shift, direction * kInfinity);
}

std::optional<double> Path::break_between(double inner, double outer, double target) const {
  const double direction = outer > inner ? 1 : -1;
  // The last of these finds a break that lies on the target itself.
  for (const auto& [from, way] :
       {std::pair(target, direction), std::pair(target, -direction), std::pair(inner, direction)}) {
    const double found = next_break(from, way);
    if (found > std::min(inner, outer) && found < std::max(inner, outer)) return found;
  }
  return std::nullopt;
}

}  // namespace fairdraw::permutation
