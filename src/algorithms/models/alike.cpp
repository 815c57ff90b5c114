#include "algorithms/models/alike.h"

#include <functional>
#include <optional>
#include <vector>

namespace fairdraw::models {
namespace {

std::vector<std::size_t> hash_rows(const Matrix& x, const Numbers& block, Pacer& pacer) {
  constexpr std::size_t kOddMultiplier = 0x9E3779B1;
  std::vector<std::size_t> hashes(block.begin(), block.end());
  for (std::size_t j = 0; j < x.columns(); ++j) {
    for (std::size_t i = 0; i < x.rows(); ++i) {
      hashes[i] = hashes[i] * kOddMultiplier + std::hash<double>()(x[j][i]);
    }
    pacer.advance(x.rows());
  }
  return hashes;
}

bool rows_are_equal(const Matrix& x, std::size_t a, std::size_t b) {
  for (std::size_t j = 0; j < x.columns(); ++j) {
    if (x[j][a] != x[j][b]) return false;
  }
  return true;
}

}  // namespace

// Often every row differs, and then a standard map would take longer than the whole fit.
Numbers number_alike_rows(const Matrix& x, const Partition& blocks, Pacer& pacer) {
  const Numbers block = blocks.empty() ? Numbers(x.rows()) : blocks.set_of_row();
  const std::vector<std::size_t> hashes = hash_rows(x, block, pacer);
  const auto are_alike = [&](std::size_t a, std::size_t b) {
    return hashes[a] == hashes[b] && block[a] == block[b] && rows_are_equal(x, a, b);
  };
  std::vector<std::optional<std::uint32_t>> first_rows(2 * x.rows() + 1);
  Numbers numbers(x.rows());
  std::uint32_t distinct = 0;
  for (std::uint32_t row = 0; row < x.rows(); ++row) {
    std::size_t slot = hashes[row] % first_rows.size();
    while (first_rows[slot] && !are_alike(*first_rows[slot], row)) {
      slot = (slot + 1) % first_rows.size();
    }
    std::optional<std::uint32_t>& first = first_rows[slot];
    numbers[row] = first ? numbers[*first] : distinct++;
    if (!first) first = row;
    pacer.advance(x.columns());
  }
  return numbers;
}

}  // namespace fairdraw::models
