// Keeps the first and last records of a table, which is where titles and totals hide.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/csv/rows.h"

namespace fairdraw::csv {

class Edges {
 public:
  static constexpr std::size_t kRecords = 12;  // at each end
  static constexpr std::size_t kColumns = 64;
  static constexpr std::size_t kValueBytes = 80;

  // Only points into the text, since most batches are soon followed by another.
  void observe(Records records) {
    width_ = std::min(records.width, kColumns);
    std::size_t i = 0;
    for (; i < records.count && lines_.size() < kRecords; ++i) {
      for (std::size_t j = 0; j < width_; ++j)
        values_.emplace_back(start_of(records[i][j].text(), kValueBytes));
      lines_.push_back(records.lines[i]);
    }
    if (records.count - i >= kRecords) {
      i = records.count - kRecords;
      held_fields_.clear();
      held_lines_.clear();
    }
    for (; i < records.count; ++i) {
      held_fields_.insert(held_fields_.end(), records[i].begin(), records[i].begin() + width_);
      held_lines_.push_back(records.lines[i]);
    }
  }

  // Copies what observe() points to. Call it before that text changes.
  void keep() {
    const std::size_t count = held_lines_.size();
    for (std::size_t i = count - std::min(count, kRecords); i < count; ++i) {
      for (std::size_t j = 0; j < width_; ++j)
        values_.emplace_back(start_of(held_fields_[i * width_ + j].text(), kValueBytes));
      lines_.push_back(held_lines_[i]);
    }
    held_fields_.clear();
    held_lines_.clear();
    if (lines_.size() <= 2 * kRecords) return;
    drop_middle(values_, kRecords * width_);
    drop_middle(lines_, kRecords);
  }

  // Record by record, in the file's order. No record comes twice.
  const std::vector<std::string>& values() const { return values_; }
  const std::vector<std::uint64_t>& lines() const { return lines_; }

 private:
  template <typename Item>
  static void drop_middle(std::vector<Item>& items, std::size_t each_end) {
    const auto kept = static_cast<std::ptrdiff_t>(each_end);
    items.erase(items.begin() + kept, items.end() - kept);
  }

  std::size_t width_ = 0;
  std::vector<std::string> values_;
  std::vector<std::uint64_t> lines_;
  std::vector<Field> held_fields_;
  std::vector<std::uint64_t> held_lines_;
};

}  // namespace fairdraw::csv
