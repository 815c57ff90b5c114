#include "algorithms/text/marks.h"

#include "kernels/marks.h"

namespace fairdraw {

std::uint32_t* MarkFinder::find(std::string_view text, char first, char second) {
  if (const std::size_t needed = text.size() + kMarkBlock + 1; capacity_ < needed) {
    capacity_ = needed + needed / 8;
    positions_.reset(new std::uint32_t[capacity_]);  // NOLINT(modernize-make-unique): it clears
  }
  std::uint32_t* out = positions_.get();
  out += mark_kernel()(text.data(), text.size() / kMarkBlock, first, second, out);
  for (std::size_t at = text.size() / kMarkBlock * kMarkBlock; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte == '\n' || byte == '\r' || byte == first || byte == second) {
      *out++ = static_cast<std::uint32_t>(at);
    }
  }
  *out = static_cast<std::uint32_t>(text.size());
  return positions_.get();
}

}  // namespace fairdraw
