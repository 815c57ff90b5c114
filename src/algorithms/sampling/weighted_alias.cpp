#include <algorithm>

#include "algorithms/draws/bernoulli.h"
#include "algorithms/sampling/compensated_sum.h"
#include "algorithms/sampling/weighted.h"
#include "kernels/memory.h"

namespace fairdraw {
namespace {

// Column i gives item i with chance shares_[i], and otherwise its alias. Empty columns pad the
// table to a power of two, so that picking one never needs a second try.
class AliasTable {
 public:
  explicit AliasTable(const Weights& weights)
      : width_(bit_width(weights.count - 1)),
        shares_(make_scratch<double>(size())),
        columns_(make_scratch<Column>(size())) {
    pair_up(share_out(weights));
  }

  void fill(BitReader& reader, std::uint32_t* out, std::size_t count) const {
    const std::uint32_t width = width_;
    const std::uint32_t step = width + kCoinBits;
    const Column* const columns = columns_.get();
    for (std::size_t done = 0; done < count;) {
      BitWindow window = reader.window(step);
      const std::size_t end = std::min(count, done + (window.limit - window.cursor) / step);
      std::uint32_t own = 0;
      bool tied = false;
      while (done < end && !tied) {
        const std::uint64_t bits = window.peek();
        window.cursor += step;
        own = static_cast<std::uint32_t>(bits & low_bits(width));
        const std::uint64_t coin = bits >> width & low_bits(kCoinBits);
        const Column column = columns[own];
        // A mask, where a branch would be mispredicted.
        const std::uint32_t keeps = 0U - static_cast<std::uint32_t>(coin < column.share_digits);
        out[done++] = 1 + (column.alias ^ ((own ^ column.alias) & keeps));
        tied = coin == column.share_digits;
      }
      reader.consume(window);
      if (tied && bernoulli(reader, shares_[own] * kCoinValues - columns[own].share_digits)) {
        out[done - 1] = 1 + own;
      }
    }
  }

 private:
  struct Column {
    std::uint32_t share_digits;  // the share's first binary digits, which nearly always decide
    std::uint32_t alias;
  };

  std::size_t size() const { return std::size_t{1} << width_; }

  // Scales the weights to a mean of 1, and returns the largest share. Dividing by the largest
  // weight first keeps the sum finite.
  double share_out(const Weights& weights) {
    CompensatedSum total;
    for (std::size_t i = 0; i < weights.count; ++i) {
      shares_[i] = weights.values[i] / weights.largest;
      total.add(shares_[i]);
    }
    const double scale = static_cast<double>(size()) / total.value();
    for (std::size_t i = 0; i < weights.count; ++i) shares_[i] *= scale;
    std::fill(shares_.get() + weights.count, shares_.get() + size(), 0);
    return scale;
  }

  void set_column(std::uint32_t column, double share, std::uint32_t alias) {
    shares_[column] = share;
    columns_[column] = {static_cast<std::uint32_t>(share * kCoinValues), alias};
  }

  // Heavy items, in order, top up the light columns, in order. A heavy item that this leaves
  // light is topped up by the next heavy one.
  void pair_up(double largest_share) {
    // Rounding can leave every share just below 1, but some item must be heavy.
    const double least_heavy = std::min(1.0, largest_share);
    // The light items from the front, and the heavy ones from the back.
    const auto order = make_scratch<std::uint32_t>(size());
    std::size_t lights = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      order[lights] = order[size() - 1 - (i - lights)] = static_cast<std::uint32_t>(i);
      lights += static_cast<std::size_t>(shares_[i] < least_heavy);
    }
    std::size_t heavy = size() - 1;
    CompensatedSum left(shares_[order[heavy]]);
    for (std::size_t light = 0; light < lights; ++light) {
      const double share = shares_[order[light]];
      set_column(order[light], share, order[heavy]);
      left.add(share - 1);
      for (; left.value() < 1 && heavy > lights; --heavy) {
        set_column(order[heavy], std::max(0.0, left.value()), order[heavy - 1]);
        left.add(shares_[order[heavy - 1]] - 1);
      }
    }
    for (std::size_t i = lights; i <= heavy; ++i) set_column(order[i], 1, order[i]);
  }

  std::uint32_t width_;
  Scratch<double> shares_;
  Scratch<Column> columns_;
};

}  // namespace

void sample_by_alias(BitReader& reader, const Weights& weights, std::uint32_t* out,
                     std::size_t size, Monitor& monitor) {
  const AliasTable table(weights);
  in_slices(size, monitor,
            [&](std::size_t first, std::size_t count) { table.fill(reader, out + first, count); });
}

}  // namespace fairdraw
