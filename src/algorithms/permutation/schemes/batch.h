// A few consecutive replicates' arrangements, in whichever form a statistic reads best.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/tiles.h"

namespace fairdraw::permutation {

inline constexpr std::size_t kMaxBatch = 128;

// The group of each unit.
using Assignment = std::vector<std::uint32_t>;

// An arrangement is a list of the units of every group but the last, which has the rest.
struct BatchShape {
  std::size_t units = 0;
  // Where each group starts in the list. The last group "starts" at the list's end.
  std::vector<std::uint32_t> group_start{0};

  std::size_t groups() const { return group_start.size(); }
  std::size_t listed() const { return group_start.back(); }
};

// Replicates are numbered from 1, and the observed arrangement is number 0.
class Batch {
 public:
  // Holds the `observed` list, until it is refilled. The shape must outlive it.
  Batch(const BatchShape& shape, std::vector<std::uint32_t> observed);

  std::uint64_t first() const { return first_; }
  std::size_t size() const { return size_; }

  // To fill the batch, write either a mask of group 0 or a list for each replicate.
  // A mask has room to be read and written in whole 64-bit words; its spare bits must be 0.
  // Lists are written in order, and each may spill into the next, up to a length of all the units.
  enum class Form : std::uint8_t { kMasks, kLists };
  void reset(Form form, std::uint64_t first, std::size_t size);
  std::uint8_t* mask(std::size_t r) { return masks_.data() + r * mask_stride_; }
  std::uint32_t* list(std::size_t r) { return lists_.data() + r * shape_.listed(); }

  bool has_masks() const { return form_ == Form::kMasks; }
  RowMasks masks() const;
  // The units of groups `from` up to but not including `to`, which is at most the last group.
  RowLists members(std::size_t from, std::size_t to);
  // The group of each unit in the batch's r-th replicate. Valid until the next call.
  const Assignment& groups(std::size_t r);
  // How often each unit is in group 0 of the r-th replicate. Valid until the next call of either.
  const std::vector<std::uint32_t>& counts(std::size_t r);

 private:
  void list_masks();

  const BatchShape& shape_;
  std::size_t mask_stride_;
  Form form_ = Form::kLists;
  std::uint64_t first_ = 0;
  std::size_t size_ = 1;
  bool has_lists_ = true;
  std::vector<std::uint8_t> masks_;
  std::vector<std::uint32_t> lists_;
  std::vector<std::uint32_t> list_sizes_;
  Assignment groups_;
};

}  // namespace fairdraw::permutation
