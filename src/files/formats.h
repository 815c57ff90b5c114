// The compressed formats, each read by its own library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

namespace fairdraw {

// Decodes one member: a gzip member, a bzip2 or xz stream, or a zstd frame. A file may have many.
class Codec {
 public:
  struct Step {
    std::size_t used = 0;
    std::size_t made = 0;
    bool has_ended = false;  // the member is whole, and any checksum agrees
    bool is_damaged = false;
  };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  virtual Step run(std::string_view in, char* out, std::size_t room) = 0;
};

struct Format {
  const char* name;
  std::string_view suffix;
  std::string_view magic;
  // Throws an Error that says why, if this build cannot read the format.
  std::unique_ptr<Codec> (*open)();
};

// How much of a file find_format() needs.
constexpr std::size_t kMagicBytes = 16;

// Null for a file that is not compressed. The `path`, which may be empty, only tells what a file
// was that has been cut to less than its magic number.
const Format* find_format(std::string_view start, std::string_view path);

// Throws an Error if the start of a file's `contents` shows that they hold further files.
void check_is_unpacked(std::string_view contents);

// bgzip's files end with an empty member, so that a cut between members shows.
bool is_bgzip(std::string_view start);

// The checksum of gzip and zip, unless this build has no zlib. `count` must be below 2^32.
std::optional<std::uint32_t> extend_crc32(std::uint32_t before, const std::uint8_t* bytes,
                                          std::size_t count);

}  // namespace fairdraw
