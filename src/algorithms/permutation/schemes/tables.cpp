#include "algorithms/permutation/schemes/tables.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "algorithms/permutation/schemes/chunk_bytes.h"
#include "algorithms/permutation/schemes/factorials.h"
#include "algorithms/permutation/schemes/hypergeometric.h"
#include "algorithms/permutation/span.h"
#include "kernels/elementary.h"

namespace fairdraw::permutation {
namespace {

// Fills each column from the top, with what its rows have left. The last column takes the rest.
class RandomTables final : public Arranger {
 public:
  RandomTables(const Tables& scheme, const Key& key)
      : scheme_(scheme), bytes_(key), draw_(bytes_) {}

  Batch::Form form() const override { return Batch::Form::kLists; }
  void start(std::uint64_t chunk) override { cursor_ = bytes_.open(chunk); }

  void fill(Batch& batch) override {
    ChunkBytes::Cursor at = cursor_;
    for (std::size_t r = 0; r < batch.size(); ++r) {
      std::uint32_t* table = batch.list(r);
      for (const Tables::Margins& margins : scheme_.margins()) {
        fill_table(at, margins, table);
        table += scheme_.cells();
      }
    }
    cursor_ = at;
  }

 private:
  void fill_table(ChunkBytes::Cursor& at, const Tables::Margins& margins, std::uint32_t* cell) {
    std::uint32_t* left = cell + scheme_.cells() - scheme_.height();
    std::copy(margins.rows.begin(), margins.rows.end(), left);
    std::int64_t total = margins.total;
    for (std::size_t column = 0; column + 1 < scheme_.width(); ++column) {
      Urn urn{total, 0, margins.columns[column]};
      total -= urn.drawn;
      for (std::size_t row = 0; row < scheme_.height(); ++row) {
        urn.marked = left[row];
        const std::int64_t count = draw_(at, urn);
        *cell++ = static_cast<std::uint32_t>(count);
        left[row] -= static_cast<std::uint32_t>(count);
        urn.total -= urn.marked;
        urn.drawn -= count;
      }
    }
  }

  const Tables& scheme_;
  ChunkBytes bytes_;
  Hypergeometric draw_;
  ChunkBytes::Cursor cursor_ = nullptr;
};

}  // namespace

Tables::Tables(Counts counts, std::size_t height, std::size_t width, double most)
    : counts_(std::move(counts)),
      height_(height),
      width_(width),
      shape_{0, {0, static_cast<std::uint32_t>(counts_.size())}} {
  ensure(height > 0 && width > 0 && !counts_.empty() && counts_.size() % cells() == 0);
  for (std::size_t start = 0; start < counts_.size(); start += cells()) {
    Margins margins{Counts(height), Counts(width)};
    for (std::size_t cell = 0; cell < cells(); ++cell) {
      const std::uint32_t count = counts_[start + cell];
      ensure(std::uint64_t{margins.total} + count < std::uint64_t{1} << 31);
      margins.rows[cell % height] += count;
      margins.columns[cell / height] += count;
      margins.total += count;
    }
    margins_.push_back(std::move(margins));
  }
  for (const std::uint32_t count : counts_) log_counts_.push_back(portable_log(count + 1.0));
  list_tables(most);
}

std::unique_ptr<Arranger> Tables::random(const Key& key) const {
  return std::make_unique<RandomTables>(*this, key);
}

void Tables::label_rows(Batch& batch, std::size_t r, std::int32_t* out) const {
  std::copy_n(batch.list(r), counts_.size(), out);
}

double Tables::log_odds(std::size_t stratum, const std::uint32_t* table) const {
  double sum = 0;
  for (std::size_t at = stratum * cells(); at < (stratum + 1) * cells(); ++at, ++table) {
    if (*table == counts_[at]) continue;
    const double observed = counts_[at];
    sum -= (*table - observed) * log_counts_[at] + log_factorial_excess(*table, observed);
  }
  return sum;
}

double Tables::log_margins(const Margins& margins) {
  double sum = -log_factorial(margins.total);
  for (const std::uint32_t count : margins.rows) sum += log_factorial(count);
  for (const std::uint32_t count : margins.columns) sum += log_factorial(count);
  return sum;
}

}  // namespace fairdraw::permutation
