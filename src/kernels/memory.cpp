#include "kernels/memory.h"

#include <atomic>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace fairdraw {

#if defined(MADV_HUGEPAGE) && defined(MADV_POPULATE_WRITE)
namespace {

// Gives the advice for the whole pages of that size inside the array.
void advise(void* data, std::size_t bytes, std::size_t page, int advice) {
  if (std::align(page, page, data, bytes) != nullptr) madvise(data, bytes - bytes % page, advice);
}

bool is_fresh(void* data, std::size_t bytes, std::size_t page) {
  unsigned char resident = 1;
  if (std::align(page, page, data, bytes) != nullptr) mincore(data, page, &resident);
  return (resident & 1U) == 0;
}

}  // namespace

void expect_to_fill(void* data, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  if (bytes < kHugePage / 8) return;
  advise(data, bytes, kHugePage, MADV_HUGEPAGE);
  // One call maps the small pages at either end faster than a fault for each. It is wasted on
  // memory that has been used before, and on a long array the ends do not matter.
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (bytes <= 8 * kHugePage && is_fresh(static_cast<char*>(data) + bytes / 2, bytes / 2, page)) {
    advise(data, bytes, page, MADV_POPULATE_WRITE);
  }
}
#else
void expect_to_fill(void* /*data*/, std::size_t /*bytes*/) {}
#endif

namespace {

// The allocator serves smaller blocks from memory that it has used before.
constexpr std::size_t kLeastKept = std::size_t{1} << 18;
constexpr std::size_t kMostKept = std::size_t{1} << 24;

struct alignas(std::max_align_t) Header {
  std::size_t bytes;
};

// Whoever takes the block has it alone, be it a thread or a draw inside another.
struct KeptBlock {
  std::atomic<Header*> header{nullptr};
  ~KeptBlock() { ::operator delete(header.exchange(nullptr)); }
} kept;

}  // namespace

void* take_scratch(std::size_t bytes) {
  Header* header = bytes >= kLeastKept ? kept.header.exchange(nullptr) : nullptr;
  if (header != nullptr && header->bytes >= bytes) return header + 1;
  ::operator delete(header);
  header = new (::operator new(sizeof(Header) + bytes)) Header{bytes};
  expect_to_fill(header + 1, bytes);
  return header + 1;
}

void GiveBackScratch::operator()(void* data) const noexcept {
  Header* const header = static_cast<Header*>(data) - 1;
  const bool can_keep = header->bytes >= kLeastKept && header->bytes <= kMostKept;
  ::operator delete(can_keep ? kept.header.exchange(header) : header);
}

}  // namespace fairdraw
