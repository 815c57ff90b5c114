#include "algorithms/sampling/joint_rounding.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "algorithms/draws/integers.h"
#include "algorithms/pacer.h"
#include "algorithms/sampling/without_replacement.h"

namespace fairdraw {
namespace {

using Cell = std::uint32_t;

// Puts items in the order that sample2() would, with the first of them last.
void shuffle_into_stack(BitReader& reader, std::vector<std::uint32_t>& items) {
  std::reverse(items.begin(), items.end());
  shuffle_steps(reader, items.data(), items.size(), 0, items.size());
  std::reverse(items.begin(), items.end());
}

// A table whose rows and columns each add to a multiple of `unit`. A cell is open while it lies
// between 0 and `unit`. No row or column can have just one open cell, so a walk from cell to cell
// must close a cycle. Moving an amount around the cycle keeps every sum, and closes a cell.
class CycleRounder {
 public:
  CycleRounder(std::vector<std::uint64_t>& cells, std::uint32_t columns, std::uint64_t unit)
      : cells_(cells),
        columns_(columns),
        unit_(unit),
        lines_(columns + cells.size() / columns),
        left_at_(lines_.size(), kNever) {}

  void round(BitReader& reader, Monitor& monitor) {
    const std::vector<std::uint32_t> rows = list_open_cells(reader, monitor);
    Pacer pacer(monitor, 0);
    for (const std::uint32_t row : rows) {
      while (has_open_cell(lines_[row])) {
        walk_from(row);
        pacer.advance(walk_.size());
        move_around_cycle(reader);
      }
    }
  }

 private:
  // The cells of a column or a row, with the first last. Closed ones are dropped when they are met.
  using Line = std::vector<Cell>;
  static constexpr std::uint32_t kNever = ~std::uint32_t{0};

  bool is_open(Cell cell) const { return cells_[cell] != 0 && cells_[cell] != unit_; }
  std::uint32_t column_of(Cell cell) const { return cell % columns_; }
  std::uint32_t row_of(Cell cell) const { return columns_ + cell / columns_; }

  // Random orders, so that no two strata and no two arms are tied together by their places.
  std::vector<std::uint32_t> list_open_cells(BitReader& reader, Monitor& monitor) {
    std::vector<std::uint32_t> rows;
    for_each_step(cells_.size(), monitor, [&](std::size_t index) {
      const auto cell = static_cast<Cell>(index);
      if (!is_open(cell)) return;
      if (lines_[row_of(cell)].empty()) rows.push_back(row_of(cell));
      lines_[row_of(cell)].push_back(cell);
    });
    for_each_step(rows.size(), monitor,
                  [&](std::size_t i) { shuffle_into_stack(reader, lines_[rows[i]]); });
    shuffle_into_stack(reader, rows);
    for (const std::uint32_t row : rows) {
      for (const Cell cell : lines_[row]) lines_[column_of(cell)].push_back(cell);
    }
    std::reverse(rows.begin(), rows.end());
    return rows;
  }

  bool has_open_cell(Line& line) const {
    while (!line.empty() && !is_open(line.back())) line.pop_back();
    return !line.empty();
  }

  Cell first_open_cell(Line& line, Cell except) const {
    has_open_cell(line);
    if (line.back() != except) return line.back();
    line.pop_back();
    const Cell second = first_open_cell(line, except);
    line.push_back(except);
    return second;
  }

  // Leaves a cycle in `walk_`.
  void walk_from(std::uint32_t line) {
    walk_.clear();
    for (Cell cell = kNever; left_at_[line] == kNever;) {
      left_at_[line] = static_cast<std::uint32_t>(walk_.size());
      cell = first_open_cell(lines_[line], cell);
      walk_.push_back(cell);
      line = line < columns_ ? row_of(cell) : column_of(cell);
    }
    const std::uint32_t lead_in = left_at_[line];
    for (const Cell cell : walk_) left_at_[row_of(cell)] = left_at_[column_of(cell)] = kNever;
    walk_.erase(walk_.begin(), walk_.begin() + lead_in);
  }

  // Every second cell gains what the others lose: as much as can be, in a direction whose odds
  // leave each cell's mean as it was.
  void move_around_cycle(BitReader& reader) {
    std::uint64_t rise = unit_;
    std::uint64_t fall = unit_;
    for (std::size_t i = 0; i < walk_.size(); i += 2) {
      rise = std::min({rise, unit_ - cells_[walk_[i]], cells_[walk_[i + 1]]});
      fall = std::min({fall, cells_[walk_[i]], unit_ - cells_[walk_[i + 1]]});
    }
    const bool rises = below(reader, rise + fall) < fall;
    for (std::size_t i = 0; i < walk_.size(); i += 2) {
      cells_[walk_[rises ? i : i + 1]] += rises ? rise : fall;
      cells_[walk_[rises ? i + 1 : i]] -= rises ? rise : fall;
    }
  }

  std::vector<std::uint64_t>& cells_;
  std::uint32_t columns_;
  std::uint64_t unit_;
  std::vector<Line> lines_;             // the columns, and then the rows
  std::vector<std::uint32_t> left_at_;  // the step at which the walk left each line
  std::vector<Cell> walk_;
};

}  // namespace

JointRounding::JointRounding(BitReader& reader, RatioTable<std::uint64_t> ratios,
                             const std::vector<std::uint32_t>& stratum_sizes, Monitor& monitor)
    : ratios_(std::move(ratios)),
      unit_(std::accumulate(ratios_.of(0).begin(), ratios_.of(0).end(), std::uint64_t{0})) {
  fractions_.reserve((stratum_sizes.size() + 1) * ratios_.arms());
  for_each_step(stratum_sizes.size(), monitor,
                [&](std::size_t i) { add_row(i, stratum_sizes[i]); });
  add_balancing_row();
  CycleRounder(fractions_, static_cast<std::uint32_t>(ratios_.arms()), unit_)
      .round(reader, monitor);
}

std::uint32_t JointRounding::count(std::size_t stratum, std::size_t arm, std::uint32_t size) const {
  const Share exact = share(size, ratios_.of(stratum)[arm]);
  const bool rounds_up = exact.fraction != 0 && fractions_[stratum * ratios_.arms() + arm] != 0;
  return exact.whole + (rounds_up ? 1 : 0);
}

// The product can overflow, but the remainder cannot. So a quotient that is at most 2 too small,
// from floating point, is put right in wrapping arithmetic.
JointRounding::Share JointRounding::share(std::uint32_t size, std::uint64_t ratio) const {
  const double estimate = size * (static_cast<double>(ratio) / static_cast<double>(unit_));
  auto whole = static_cast<std::uint32_t>(std::max(estimate - 1, 0.0));
  std::uint64_t fraction = size * ratio - whole * unit_;
  for (; fraction >= unit_; fraction -= unit_) ++whole;
  return {whole, fraction};
}

void JointRounding::add_row(std::size_t stratum, std::uint32_t size) {
  for (const std::uint64_t ratio : ratios_.of(stratum)) {
    fractions_.push_back(share(size, ratio).fraction);
  }
}

// What each arm's total lacks of a whole number.
void JointRounding::add_balancing_row() {
  const std::size_t end = fractions_.size();
  for (std::size_t arm = 0; arm < ratios_.arms(); ++arm) {
    std::uint64_t excess = 0;
    for (std::size_t cell = arm; cell < end; cell += ratios_.arms()) {
      excess = (excess + fractions_[cell]) % unit_;
    }
    fractions_.push_back((unit_ - excess) % unit_);
  }
}

}  // namespace fairdraw
