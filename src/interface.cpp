// The functions behind inst/include/fairdraw.h.
#include <Rcpp.h>
#include <fairdraw.h>

#include <algorithm>

#include "algorithms/draws/integers.h"
#include "algorithms/draws/uniforms.h"
#include "stream/bit_reader.h"

namespace fairdraw {
namespace {

BitReader& as_reader(void* reader) { return *static_cast<BitReader*>(reader); }

const Interface* lend_interface() {
  static const Interface kInterface = {
      [](const std::uint8_t* bytes, std::uint64_t number) -> void* {
        Key key{};
        std::copy_n(bytes, key.size(), key.begin());
        return new BitReader(aes_state(key, number));
      },
      [](void* reader) { delete &as_reader(reader); },
      [](void* reader, std::uint8_t* out, std::size_t count) {
        as_reader(reader).read_bytes(out, count);
      },
      [](void* reader) { return as_reader(reader).take64(); },
      [](void* reader, std::uint64_t bound) { return below(as_reader(reader), bound); },
      [](void* reader) { return uniform(as_reader(reader)); },
  };
  return &kInterface;
}

}  // namespace
}  // namespace fairdraw

// [[Rcpp::init]]
void register_interface(DllInfo* /*dll*/) {
  const auto getter = reinterpret_cast<void (*)()>(&fairdraw::lend_interface);
  R_RegisterCCallable("fairdraw", "interface_v1", reinterpret_cast<DL_FUNC>(getter));
}
