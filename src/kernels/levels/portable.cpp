// Plain C++ for any CPU, with AES from OpenSSL. Every other level must equal this one.
#define FAIRDRAW_TARGET

#include "kernels/levels/levels.h"
#include "kernels/loops/tiles.h"
#include "kernels/vectors.h"

namespace fairdraw {
namespace {

// Where the CPU has no vectors of two doubles, the compiler writes them out as scalars.
struct Portable : Vectors128 {};

using Tiles = TileLoops<Portable>;

template <std::uint64_t kFall>
std::size_t integers(BitWindow& window, std::uint32_t bound, std::uint32_t origin,
                     std::uint32_t* out, std::size_t room) {
  return mask_loop<kFall>(window, bound, origin, out, room);
}

constexpr LoopKernels kLoops = {{integers<0>, integers<1>, uniform_loop, ziggurat_loop},
                                Tiles::kernels(),
                                Tiles::sum_masked,
                                Tiles::count_bits,
                                find_marks_portable,
                                draw_picks_portable<2>,
                                draw_picks_portable<4>};
constexpr AesKernel kAes = {"openssl", make_openssl_aes};

}  // namespace

const LevelKernels kPortableKernels = {&kLoops, &kAes};

}  // namespace fairdraw
