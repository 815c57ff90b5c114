// What each file in this folder gives to the dispatch.
//
// A function's instruction set cannot be a template argument. So each file defines FAIRDRAW_TARGET
// and FAIRDRAW_AES_TARGET as its attributes, includes kernels/loops for a private copy of the
// loops, and supplies the few operations that the compiler's vector types lack.
#pragma once

#include <memory>

#include "kernels/aes.h"
#include "kernels/cpu.h"
#include "kernels/draws.h"
#include "kernels/marks.h"
#include "kernels/picks.h"
#include "kernels/tiles.h"

namespace fairdraw {

struct LoopKernels {
  DrawKernels draws;
  TileKernels tiles;
  void (*sum_masked)(const double* values, const RowMasks& masks, double* out);
  CountBits* count_bits;
  FindMarks* find_marks;
  DrawPicks* short_picks;
  DrawPicks* long_picks;
};

struct AesKernel {
  const char* name;
  std::unique_ptr<AesCounter> (*make)(const Key& key);
};

// Either part is null where the compiler cannot build it.
struct LevelKernels {
  const LoopKernels* loops;
  const AesKernel* aes;
};

extern const LevelKernels kPortableKernels;
extern const LevelKernels kSimd128Kernels;
extern const LevelKernels kAvx2Kernels;
extern const LevelKernels kAvx512Kernels;

}  // namespace fairdraw
