// Checks each kernel of each level against the portable one, on the same bytes. It needs no R, so
// it runs under emulators.
#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "kernels/aes.h"
#include "kernels/dispatch.h"
#include "kernels/draws.h"
#include "kernels/marks.h"
#include "kernels/picks.h"
#include "kernels/tiles.h"

namespace fairdraw {
namespace {

// All that a kernel gave, with doubles as their bits.
struct Record {
  template <typename Number>
  void add(const std::vector<Number>& numbers, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) add(numbers[i]);
  }
  template <typename Number>
  void add(Number number) {
    values.push_back(bit_cast<std::uint64_t>(static_cast<double>(number)));
  }

  std::vector<std::uint64_t> values;
};

constexpr std::size_t kBytes = 8192;

const std::uint8_t* noise() {
  static const std::vector<std::uint8_t> kNoise = [] {
    std::vector<std::uint8_t> bytes(kBytes + BitWindow::kSlack);
    make_openssl_aes({1})->generate(0, 0, bytes.data(), bytes.size());
    return bytes;
  }();
  return kNoise.data();
}

std::vector<double> uniforms_from(std::size_t first_byte, std::size_t count) {
  std::vector<double> values(count);
  uniform_loop(noise() + first_byte, values.data(), count);
  return values;
}

void aes(Record& record) {
  for (const std::uint64_t block : {std::uint64_t{0}, low_bits(32) - 2, low_bits(46) - 700}) {
    for (std::size_t bytes = 64; bytes <= 1216; bytes += 64) {
      Key key{};
      std::memcpy(key.data(), noise() + bytes, key.size());
      std::vector<std::uint8_t> out(bytes);
      make_aes_counter(key)->generate(block * 127, block, out.data(), bytes);
      record.add(out, bytes);
    }
  }
}

// Every width from every bit of a byte, until the room or else the window runs out.
template <bool kFalling>
void integers(Record& record) {
  const auto kernel = kFalling ? draw_kernels().falling_bound : draw_kernels().fixed_bound;
  for (std::uint32_t width = kFalling ? 1 : 0; width <= 31; ++width) {
    const std::uint32_t top = 1U << width;
    for (const std::uint32_t bound : {top, top - top / 4, top / 2 + 1}) {
      for (std::size_t first_bit = 0; first_bit < 8; ++first_bit) {
        for (std::size_t room : {15, 16, 47, 600}) {
          if (kFalling) room = std::min<std::size_t>(room, bound - top / 2);
          BitWindow window = {noise() + width, first_bit, 500 * width + 7};
          std::vector<std::uint32_t> out(room + 1, 77);
          record.add(out, kernel(window, bound, 1, out.data(), room));
          record.add(window.cursor);
          record.add(out[room]);
        }
      }
    }
  }
}

// One candidate close to a falling bound, in each place, so that the vector loop is in doubt.
void doubtful_steps(Record& record) {
  constexpr std::uint32_t kWidth = 16;
  for (std::uint32_t place = 0; place < 32; ++place) {
    for (std::uint32_t gap = 0; gap < 34; ++gap) {
      constexpr std::uint32_t kBound = 50000;
      std::vector<std::uint8_t> bytes(128 + BitWindow::kSlack);
      store_le64(&bytes[place * kWidth / 8], kBound - gap);
      BitWindow window = {bytes.data(), 0, std::size_t{64} * kWidth};
      std::vector<std::uint32_t> out(64);
      record.add(out, draw_kernels().falling_bound(window, kBound, 0, out.data(), out.size()));
    }
  }
}

void variates(Record& record) {
  // Edges that fall this fast stop the kernel about once in 30 words.
  std::vector<double> edges(kZigguratLayers + 1, 1);
  for (std::size_t i = 1; i < edges.size(); ++i) edges[i] = edges[i - 1] * 0.97;
  for (std::size_t first = 0; first < 400; ++first) {
    std::vector<double> out(first % 70);
    draw_kernels().uniforms(noise() + first, out.data(), out.size());
    record.add(out, out.size());
    for (const std::uint64_t sign : {std::uint64_t{0}, kZigguratLayers}) {
      record.add(out, draw_kernels().ziggurat(noise() + first, edges.data(), sign, out.data(),
                                              out.size()));
    }
  }
}

void tile_sums(Record& record) {
  constexpr std::size_t kRows = 20, kLists = 9, kListed = 7;
  const TileKernels& kernels = tile_kernels(true);
  const auto tile = uniforms_from(0, kRows * kTileWidth);
  const auto squares = uniforms_from(1, kRows * kTileWidth);
  const auto each = uniforms_from(2, 4 * kTileWidth);
  const LaneConstants lanes = {&each[0], &each[kTileWidth], &each[2 * kTileWidth],
                               &each[3 * kTileWidth]};
  std::vector<std::uint32_t> rows(noise(), noise() + kLists * kListed);
  for (std::uint32_t& row : rows) row %= kRows;
  const RowLists lists = {rows.data(), kLists, kListed, kListed, nullptr};
  const std::vector<Coefficients> coefficients(kLists, {6.5, 0.7, 0.3, 0.2, 0.1});

  std::vector<double> out(kLists * kTileWidth), sums(out), rest(out);
  kernels.sum_rows(tile.data(), lists, sums.data());
  kernels.weigh_rows(tile.data(), lists, each.data(), rest.data());
  kernels.add_squares(sums.data(), each.data(), kLists, out.data(), rest.data());
  kernels.to_effects(coefficients.data(), lanes, kLists, sums.data());
  kernels.to_ratios(coefficients.data(), lanes, rest.data(), false, kLists, sums.data());
  kernels.to_ratios(coefficients.data(), lanes, nullptr, true, kLists, out.data());
  for (const auto* values : {&out, &sums, &rest}) record.add(*values, values->size());
  for (const double* own_squares : {squares.data(), static_cast<const double*>(nullptr)}) {
    kernels.ratios_of_rows(tile.data(), own_squares, lists, coefficients.data(), lanes, out.data());
    record.add(out, out.size());
  }
}

void tile_counts(Record& record) {
  constexpr std::size_t kReplicates = 13;
  std::vector<double> up(kTileWidth, 1), down(kTileWidth, -1), maxima(kReplicates, -1);
  for (std::size_t tile = 0; tile < 8; ++tile) {
    auto values = uniforms_from(tile, kReplicates * kTileWidth);
    for (double& value : values) value = 2 * value - 1.01;
    const auto own = uniforms_from(100 + tile, kTileWidth);
    auto maximum = own;
    for (double& threshold : maximum) threshold = 1 - threshold / static_cast<double>(1 + 4 * tile);
    up[tile] = -1;
    down[tile + 8] = 1;
    std::vector<double> counts(2 * kTileWidth);
    tile_kernels(true).count_reaching(values.data(),
                                      {up.data(), down.data(), own.data(), maximum.data()},
                                      kReplicates, maxima.data(), &counts[0], &counts[kTileWidth]);
    record.add(counts, counts.size());
    record.add(maxima, maxima.size());
  }
}

void masks(Record& record) {
  const std::vector<double> whole_numbers(noise(), noise() + 200);
  std::vector<double> out(11);
  sum_masked(whole_numbers.data(), {noise(), out.size(), 32, 25}, out.data());
  record.add(out, out.size());
  for (std::size_t bytes = 8; bytes < 300; bytes += 8) record.add(bit_counter()(noise(), bytes));
}

// From text that has few marks to text that has little else, with a separator above 127.
void marks(Record& record) {
  for (const std::uint32_t kinds : {256, 40, 8, 5}) {
    const std::string alphabet = "\n\r\xa7\"" + std::string(kinds - 4, 'x');
    std::string text(noise(), noise() + 40 * kMarkBlock);
    for (char& byte : text) {
      if (kinds < 256) byte = alphabet[static_cast<std::uint8_t>(byte) % kinds];
    }
    std::vector<std::uint32_t> out(text.size() + kMarkBlock);
    record.add(out, mark_kernel()(text.data(), 40, '\xa7', '"', out.data()));
  }
}

// Bounds just above a third of the words' range reject one word in three, and small ones hardly
// any.
template <std::size_t kWordBytes>
void picks(Record& record) {
  constexpr std::uint64_t kRange = std::uint64_t{1} << 8 * kWordBytes;
  for (const std::uint32_t first : {1U, 1500U, std::uint32_t{kRange / 3 + 1}}) {
    for (const std::size_t count : {1, 7, 16, 33, 500}) {
      std::vector<std::uint32_t> bounds(count + kPickSlack);
      std::vector<std::uint32_t> cutoffs(bounds.size());
      std::vector<std::uint32_t> out(bounds.size());
      for (std::uint32_t i = 0; i < bounds.size(); ++i) {
        bounds[i] = first + i;
        cutoffs[i] = static_cast<std::uint32_t>(kRange % bounds[i]);
      }
      const std::uint8_t* at = noise() + count;
      record.add(out, pick_kernel(kWordBytes)(at, noise() + kBytes,
                                              {bounds.data(), cutoffs.data(), count}, out.data()));
      record.add(at - noise());
    }
  }
}

const std::map<std::string, void (*)(Record&)> kChecks = {
    {"AES", aes},
    {"fixed bounds", integers<false>},
    {"falling bounds", integers<true>},
    {"doubtful steps", doubtful_steps},
    {"variates", variates},
    {"tile sums", tile_sums},
    {"tile counts", tile_counts},
    {"masks", masks},
    {"marks", marks},
    {"short picks", picks<2>},
    {"long picks", picks<4>},
};

std::vector<std::uint64_t> run_on(const char* level, void (*check)(Record&)) {
  cap_kernel_level(level);
  Record record;
  check(record);
  return record.values;
}

}  // namespace
}  // namespace fairdraw

int main() {
  const std::vector<const char*> levels = fairdraw::available_kernel_levels();
  std::size_t passed = 0, failed = 0;
  for (const auto& [name, check] : fairdraw::kChecks) {
    const auto expected = fairdraw::run_on("portable", check);
    for (std::size_t i = 1; i < levels.size(); ++i) {
      const bool agrees = fairdraw::run_on(levels[i], check) == expected;
      ++(agrees ? passed : failed);
      if (!agrees) std::cout << "Wrong on " << levels[i] << ": " << name << "\n";
    }
  }
  std::cout << "Compared up to " << fairdraw::kernel_level_name()
            << " (AES: " << fairdraw::aes_kernel_name() << ")\n";
  // With only the portable level there is nothing to compare.
  const std::size_t skipped = levels.size() == 1 ? fairdraw::kChecks.size() : 0;
  std::cout << passed << " passed, " << failed << " failed, " << skipped << " skipped\n";
  return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
