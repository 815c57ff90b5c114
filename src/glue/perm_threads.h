// RcppParallel's threads, for the permutation driver.
#pragma once

#include <cstddef>

#include "algorithms/permutation/slices.h"

namespace fairdraw::permutation {

// Only one in a forked child, where the parent's thread pool no longer exists.
Threads lend_threads(double count);

}  // namespace fairdraw::permutation
