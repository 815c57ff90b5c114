// Opens an `rng` argument for drawing.
#pragma once

#include <Rcpp.h>

#include <functional>
#include <optional>
#include <type_traits>
#include <utility>

#include "glue/conditions.h"
#include "glue/console_monitor.h"
#include "glue/protected.h"
#include "stream/bit_reader.h"
#include "stream/state.h"

namespace fairdraw {

void lend_reader(SEXP rng, const std::function<void(BitReader&)>& borrow);
// Whether a draw from this generator is under way.
bool is_lent(SEXP generator);

// Returns draw(reader). `rng` is NULL for R's generator, a generator, or anything that rng() takes.
// The generator moves only if `draw` succeeds. `draw` may run R code, even code that draws.
template <typename Draw>
auto with_generator(SEXP rng, Draw draw) {
  using Result = std::decay_t<std::invoke_result_t<Draw&, BitReader&>>;
  if constexpr (std::is_convertible_v<Result, SEXP>) {
    Protected result;
    lend_reader(rng, [&](BitReader& reader) { result.set(draw(reader)); });
    return Result(result.get());
  } else {
    std::optional<Result> result;
    lend_reader(rng, [&](BitReader& reader) { result.emplace(draw(reader)); });
    return static_cast<Result>(std::move(*result));
  }
}

}  // namespace fairdraw
