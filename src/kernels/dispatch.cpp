#include "kernels/dispatch.h"

#include <array>
#include <atomic>
#include <cstddef>

#include "kernels/levels/levels.h"

namespace fairdraw {
namespace {

struct Level {
  const char* name;
  const LevelKernels* kernels;
  Capabilities loops_need;
  Capabilities aes_also_needs;
};

constexpr std::array kLevels = {
    Level{"portable", &kPortableKernels, 0, 0},
    Level{"simd128", &kSimd128Kernels, cpu::kSimd128, cpu::kAes},
    Level{"avx2", &kAvx2Kernels, cpu::kAvx2, cpu::kAes | cpu::kVaes},
    Level{"avx512", &kAvx512Kernels, cpu::kAvx2 | cpu::kAvx512, cpu::kAes | cpu::kVaes},
};

struct Choice {
  const Level* level;
  const LoopKernels* loops;
  const AesKernel* aes;
};

// Under each cap, the best loops and the best AES that the CPU can run.
std::array<Choice, kLevels.size()> choose(Capabilities present) {
  std::array<Choice, kLevels.size()> choices{};
  Choice best{};
  for (std::size_t cap = 0; cap < kLevels.size(); ++cap) {
    const Level& level = kLevels[cap];
    const auto [loops, aes] = *level.kernels;
    if (loops != nullptr && has_all(present, level.loops_need)) {
      const bool has_aes = aes != nullptr && has_all(present, level.aes_also_needs);
      best = {&level, loops, has_aes ? aes : best.aes};
    }
    choices[cap] = best;
  }
  return choices;
}

const Choice& choice_under(std::size_t cap) {
  static const auto kChoices = choose(detect_capabilities());
  return kChoices[cap];
}

std::atomic<std::size_t> current_cap{kLevels.size() - 1};

const Choice& active() { return choice_under(current_cap.load(std::memory_order_relaxed)); }

}  // namespace

std::vector<const char*> available_kernel_levels() {
  std::vector<const char*> names;
  for (std::size_t cap = 0; cap < kLevels.size(); ++cap) {
    if (choice_under(cap).level == &kLevels[cap]) names.push_back(kLevels[cap].name);
  }
  return names;
}

const char* kernel_level_name() { return active().level->name; }

const char* aes_kernel_name() { return active().aes->name; }

bool cap_kernel_level(std::string_view name) {
  for (std::size_t cap = 0; cap < kLevels.size(); ++cap) {
    if (name != kLevels[cap].name) continue;
    current_cap.store(cap, std::memory_order_relaxed);
    return true;
  }
  return false;
}

std::unique_ptr<AesCounter> make_aes_counter(const Key& key) { return active().aes->make(key); }

const DrawKernels& draw_kernels() { return active().loops->draws; }

const TileKernels& tile_kernels(bool wide) {
  return wide ? active().loops->tiles : tiles::one_lane();
}

void sum_masked(const double* values, const RowMasks& masks, double* out) {
  active().loops->sum_masked(values, masks, out);
}

CountBits* bit_counter() { return active().loops->count_bits; }

DrawPicks* pick_kernel(std::size_t word_bytes) {
  return word_bytes == 2 ? active().loops->short_picks : active().loops->long_picks;
}

FindMarks* mark_kernel() { return active().loops->find_marks; }

}  // namespace fairdraw
