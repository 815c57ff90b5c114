#include "algorithms/models/design.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/models/qr.h"

namespace fairdraw::models {

Columns::Columns(Matrix data, std::vector<double> rounded_sizes, bool has_intercept, Pacer& pacer)
    : values(std::move(data)), rounded(std::move(rounded_sizes)) {
  ensure(rounded.size() == values.columns());
  const Partition intercept = has_intercept ? Partition::whole(values.rows()) : Partition();
  for (std::uint32_t j = 0; j < values.columns(); ++j) {
    const double largest = largest_magnitude(values, j);
    scale.push_back(largest > 0 ? std::ldexp(1.0, std::ilogb(largest)) : 1);
    for (std::size_t i = 0; i < values.rows(); ++i) values[j][i] /= scale[j];
    rounded[j] /= scale[j];
    spread.push_back(root_mean_square(intercept.centred(select_columns(values, {j}), pacer), 0));
  }
}

bool Columns::is_nil(const Matrix& seen, std::size_t column) const {
  return root_mean_square(seen, column) <=
         std::max(kAliasing * spread[column], 4 * kEpsilon * rounded[column]);
}

double Columns::working_size(const Matrix& seen, std::size_t column, const Level& level) const {
  return level.cancels() ? spread[column] : root_mean_square(seen, column);
}

}  // namespace fairdraw::models
