#include "files/formats.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <new>
#include <string>

#include "files/source.h"

// `configure` defines these for the libraries that it cannot find.
#ifndef FAIRDRAW_WITHOUT_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif
#ifndef FAIRDRAW_WITHOUT_BZIP2
#include <bzlib.h>
#endif
#ifndef FAIRDRAW_WITHOUT_LZMA
#include <lzma.h>
#endif
#ifndef FAIRDRAW_WITHOUT_ZSTD
#include <zstd.h>
#include <zstd_errors.h>
#endif

namespace fairdraw {
namespace {

using namespace std::string_view_literals;
using CodecPointer = std::unique_ptr<Codec>;

[[maybe_unused]] Error built_without(const std::string& library) {
  return unusable_file("it is compressed, and fairdraw was built without " + library,
                       "Decompress it first, or install " + library +
                           " with its headers and then install fairdraw again.");
}

// Given sound arguments, the libraries can only fail to start for want of memory.
[[maybe_unused]] void require_memory(bool has_enough) {
  if (!has_enough) throw std::bad_alloc();
}

// zlib, bzip2 and liblzma name these fields alike, but give them different types.
template <typename Stream>
void aim(Stream& stream, std::string_view in, char* out, std::size_t room) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = static_cast<decltype(stream.avail_in)>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out);
  stream.avail_out = static_cast<decltype(stream.avail_out)>(room);
}

#ifndef FAIRDRAW_WITHOUT_ZLIB
class Gzip final : public Codec {
 public:
  Gzip() { require_memory(inflateInit2(&stream_, 16 + MAX_WBITS) == Z_OK); }
  ~Gzip() override { inflateEnd(&stream_); }

  Step run(std::string_view in, char* out, std::size_t room) override {
    aim(stream_, in, out, room);
    const auto status = inflate(&stream_, Z_NO_FLUSH);
    require_memory(status != Z_MEM_ERROR);
    return {in.size() - stream_.avail_in, room - stream_.avail_out, status == Z_STREAM_END,
            status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR};
  }

 private:
  z_stream stream_ = {};
};
CodecPointer open_gzip() { return std::make_unique<Gzip>(); }
#else
CodecPointer open_gzip() { throw built_without("zlib"); }
#endif

#ifndef FAIRDRAW_WITHOUT_BZIP2
class Bzip2 final : public Codec {
 public:
  Bzip2() { require_memory(BZ2_bzDecompressInit(&stream_, 0, 0) == BZ_OK); }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  Step run(std::string_view in, char* out, std::size_t room) override {
    aim(stream_, in, out, room);
    const auto status = BZ2_bzDecompress(&stream_);
    require_memory(status != BZ_MEM_ERROR);
    return {in.size() - stream_.avail_in, room - stream_.avail_out, status == BZ_STREAM_END,
            status != BZ_OK && status != BZ_STREAM_END};
  }

 private:
  bz_stream stream_ = {};
};
CodecPointer open_bzip2() { return std::make_unique<Bzip2>(); }
#else
CodecPointer open_bzip2() { throw built_without("libbz2"); }
#endif

#ifndef FAIRDRAW_WITHOUT_LZMA
// For xz, and for its forerunner, lzma.
class Xz final : public Codec {
 public:
  Xz() {
    require_memory(lzma_auto_decoder(&stream_, kMemory, LZMA_TELL_UNSUPPORTED_CHECK) == LZMA_OK);
  }
  ~Xz() override { lzma_end(&stream_); }

  Step run(std::string_view in, char* out, std::size_t room) override {
    aim(stream_, in, out, room);
    const lzma_ret status = lzma_code(&stream_, LZMA_RUN);
    require_memory(status != LZMA_MEM_ERROR && status != LZMA_MEMLIMIT_ERROR);
    return {in.size() - stream_.avail_in, room - stream_.avail_out, status == LZMA_STREAM_END,
            status != LZMA_OK && status != LZMA_STREAM_END && status != LZMA_BUF_ERROR};
  }

 private:
  // More than the largest dictionary that xz can write with.
  static constexpr std::uint64_t kMemory = std::uint64_t{1} << 31;
  lzma_stream stream_ = {};
};
CodecPointer open_xz() { return std::make_unique<Xz>(); }
#else
CodecPointer open_xz() { throw built_without("liblzma"); }
#endif

#ifndef FAIRDRAW_WITHOUT_ZSTD
class Zstd final : public Codec {
 public:
  Zstd() : context_(ZSTD_createDCtx()) {
    require_memory(context_ != nullptr);
    // The default is too low for what `zstd --long` writes.
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~Zstd() override { ZSTD_freeDCtx(context_); }

  Step run(std::string_view in, char* out, std::size_t room) override {
    ZSTD_inBuffer input = {in.data(), in.size(), 0};
    ZSTD_outBuffer output = {out, room, 0};
    const std::size_t status = ZSTD_decompressStream(context_, &output, &input);
    require_memory(ZSTD_getErrorCode(status) != ZSTD_error_memory_allocation);
    return {input.pos, output.pos, status == 0, ZSTD_isError(status) != 0};
  }

 private:
  ZSTD_DCtx* context_;
};
CodecPointer open_zstd() { return std::make_unique<Zstd>(); }
#else
CodecPointer open_zstd() { throw built_without("libzstd"); }
#endif

CodecPointer refuse_archive() {
  throw unusable_file("it is a zip archive or a spreadsheet's own file, not text",
                      "Unpack it, or save the sheet as CSV.");
}

// The low four bits of its first byte may be anything.
constexpr std::string_view kSkippableFrame = "\x50\x2a\x4d\x18";

constexpr std::array<Format, 8> kFormats = {{
    {"gzip", ".gz", "\x1f\x8b", open_gzip},
    {"bzip2", ".bz2", "BZh", open_bzip2},
    {"xz", ".xz", "\xfd\x37zXZ", open_xz},
    {"lzma", ".lzma", "]\0\0"sv, open_xz},
    {"zstd", ".zst", "\x28\xb5\x2f\xfd", open_zstd},
    {"zstd", ".zst", kSkippableFrame, open_zstd},
    {"zip", ".zip", "PK\x03\x04", refuse_archive},
    {"xls", ".xls", "\xd0\xcf\x11\xe0\xa1\xb1", refuse_archive},
}};

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

// Text too can start with "BZh", or in UTF-16 and UTF-32 with a bracket and zeros.
bool is_lookalike(const Format& format, std::string_view start) {
  if (format.suffix == ".bz2") return start.size() < 4 || start[3] < '1' || start[3] > '9';
  return format.suffix == ".lzma" && (start.size() < 7 || start[5] == '\0') &&
         !starts_with(start, "]\0\0\x80\0"sv);
}

}  // namespace

const Format* find_format(std::string_view start, std::string_view path) {
  if (!start.empty() && (start[0] & 0xf0) == kSkippableFrame[0] &&
      starts_with(start.substr(1), kSkippableFrame.substr(1)))
    start = kSkippableFrame;
  for (const Format& format : kFormats) {
    if (starts_with(start, format.magic) && !is_lookalike(format, start)) return &format;
    if (ends_with(path, format.suffix) && starts_with(format.magic, start)) return &format;
  }
  return nullptr;
}

void check_is_unpacked(std::string_view contents) {
  constexpr std::size_t kTarMagicAt = 257;
  const std::string_view magic = contents.substr(std::min(kTarMagicAt, contents.size()));
  if (starts_with(magic, "ustar\0"sv) || starts_with(magic, "ustar  \0"sv)) {
    throw unusable_file("it is a tar archive, not text",
                        "Unpack it with `untar()`, and give one of its files.");
  }
  if (const Format* inner = find_format(contents, "")) {
    throw unusable_file(
        std::string("it has ") + inner->name + " data inside its compression, not text",
        "Unpack it first.");
  }
}

bool is_bgzip(std::string_view start) {
  return start.size() >= 16 && starts_with(start, "\x1f\x8b\x08\x04") &&
         start.substr(12, 4) == "BC\x02\0"sv;
}

std::optional<std::uint32_t> extend_crc32([[maybe_unused]] std::uint32_t before,
                                          [[maybe_unused]] const std::uint8_t* bytes,
                                          [[maybe_unused]] std::size_t count) {
#ifndef FAIRDRAW_WITHOUT_ZLIB
  return count == 0 ? before
                    : static_cast<std::uint32_t>(crc32(before, bytes, static_cast<uInt>(count)));
#else
  return std::nullopt;
#endif
}

}  // namespace fairdraw
