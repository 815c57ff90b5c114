// A short way to a generator, for the draws that users call in loops.
#pragma once

#include <Rcpp.h>

#include <cstdint>
#include <functional>

#include "algorithms/monitor.h"
#include "stream/bit_reader.h"

namespace fairdraw {

// Only the monitor may call R.
using Draw = std::function<void(BitReader&, Monitor&)>;

// As with_generator(), for a draw of `count` items. It is several times cheaper if they are few.
void draw_items(SEXP rng, std::uint64_t count, const Draw& draw);

// The next draw will set up its engine afresh.
void forget_last_reader();

}  // namespace fairdraw
