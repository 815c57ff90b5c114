#include "algorithms/permutation/schemes/batch.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "kernels/bits.h"
#include "kernels/vectors.h"

namespace fairdraw::permutation {

Batch::Batch(const BatchShape& shape, std::vector<std::uint32_t> observed)
    : shape_(shape), mask_stride_((shape.units + 63) / 64 * 8), lists_(std::move(observed)) {}

void Batch::reset(Form form, std::uint64_t first, std::size_t size) {
  form_ = form;
  first_ = first;
  size_ = size;
  has_lists_ = form == Form::kLists;
  if (has_lists_) {
    lists_.resize(size * shape_.listed() + shape_.units);
  } else {
    masks_.resize(size * mask_stride_);
  }
}

RowMasks Batch::masks() const {
  return {masks_.data(), size_, mask_stride_, (shape_.units + 7) / 8};
}

RowLists Batch::members(std::size_t from, std::size_t to) {
  if (!has_lists_) list_masks();
  const std::size_t start = shape_.group_start[from];
  return {lists_.data() + start, size_, shape_.listed(), shape_.group_start[to] - start,
          has_masks() ? list_sizes_.data() : nullptr};
}

void Batch::list_masks() {
  lists_.resize(size_ * shape_.listed());
  list_sizes_.resize(size_);
  for (std::size_t r = 0; r < size_; ++r) {
    std::uint32_t* out = list(r);
    std::uint32_t size = 0;
    for (std::size_t byte = 0; byte < mask_stride_; byte += 8) {
      for (std::uint64_t word = load_le64(mask(r) + byte); word != 0; word &= word - 1) {
        out[size++] = static_cast<std::uint32_t>(8 * byte + count_trailing_zeros(word));
      }
    }
    list_sizes_[r] = size;
  }
  has_lists_ = true;
}

const Assignment& Batch::groups(std::size_t r) {
  const std::size_t units = shape_.units;
  const auto last = static_cast<std::uint32_t>(shape_.groups() - 1);
  // At -O2, GCC would write one unit at a time.
  using Four = Vectors128::Words;
  const std::size_t in_fours = units - units % 4;
  groups_.resize(units);
  std::uint32_t* const groups = groups_.data();
  if (has_masks()) {
    const std::uint8_t* bits = mask(r);
    const auto from = [=](std::size_t unit) { return std::uint32_t{bits[unit / 8]} >> unit % 8; };
    for (std::size_t unit = 0; unit < in_fours; unit += 4) {
      const auto is_set = reinterpret_cast<Four>((from(unit) & Four{1, 2, 4, 8}) != 0);
      const Four four = last ^ (is_set & 1);
      std::memcpy(groups + unit, &four, sizeof four);
    }
    for (std::size_t unit = in_fours; unit < units; ++unit) groups[unit] = last ^ (from(unit) & 1);
    return groups_;
  }
  const Four four = Four{} + last;
  for (std::size_t unit = 0; unit < in_fours; unit += 4) {
    std::memcpy(groups + unit, &four, sizeof four);
  }
  std::fill(groups + in_fours, groups + units, last);
  const std::uint32_t* listed = list(r);
  for (std::uint32_t group = 0; group < last; ++group) {
    const std::size_t end = shape_.group_start[group + 1];
    for (std::size_t i = shape_.group_start[group]; i < end; ++i) groups[listed[i]] = group;
  }
  return groups_;
}

const std::vector<std::uint32_t>& Batch::counts(std::size_t r) {
  const RowLists lists = members(0, 1);
  groups_.assign(shape_.units, 0);
  std::uint32_t* const counts = groups_.data();
  const std::uint32_t* const units = lists.list(r);
  const std::size_t length = lists.length(r);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < length; ++i) ++counts[units[i]];
  return groups_;
}

}  // namespace fairdraw::permutation
