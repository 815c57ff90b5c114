#include "glue/text_input.h"

#include <limits>
#include <memory>
#include <optional>
#include <string>

#include "algorithms/text/encoding.h"
#include "files/decompressor.h"
#include "files/file_source.h"
#include "glue/arguments.h"
#include "glue/console_monitor.h"
#include "glue/decoder.h"

namespace fairdraw {
namespace {

// How far to look for damage that would explain a fault in the text: about a second's work.
constexpr std::uint64_t kBytesToCheckAhead = std::uint64_t{1} << 27;

// Calls an R function for each piece.
class ConnectionSource final : public Source {
 public:
  explicit ConnectionSource(SEXP read) : read_(read) {}

  std::string_view next() override {
    piece_ = read_();
    return {reinterpret_cast<const char*>(piece_.begin()), length_of(piece_)};
  }

 private:
  Rcpp::Function read_;
  Rcpp::RawVector piece_;
};

std::unique_ptr<Source> open_source(SEXP read, const std::string& path) {
  if (read == R_NilValue) return std::make_unique<FileSource>(path);
  return std::make_unique<ConnectionSource>(read);
}

}  // namespace

void read_text(const Rcpp::List& input, TextSink& sink) {
  const auto path = Rcpp::as<std::string>(input["path"]);
  const auto bytes = static_cast<std::uint64_t>(Rcpp::as<double>(input["bytes"]));
  const std::unique_ptr<Source> source = open_source(input["read"], path);
  ConsoleMonitor monitor("Reading bytes");
  Decompressor contents(*source, path, monitor, bytes);

  std::string start;
  std::string_view piece;
  do {
    piece = contents.next();
    start += piece;
  } while (!piece.empty() && start.size() < kBytesToTellEncoding);
  const bool has_ended = piece.empty();
  check_is_unpacked(start);

  const Encoding encoding = tell_encoding(start, Rcpp::as<std::string>(input["encoding"]));
  std::optional<Decoder> decoder;
  TextSink& text = encoding.name == "UTF-8" ? sink : decoder.emplace(encoding.name, sink);
  piece = start.erase(0, encoding.mark_bytes);
  do {
    try {
      text.feed(piece);
    } catch (const Error&) {
      // Damage spoils the text before a checksum shows it, and is the better thing to report.
      if (!has_ended) contents.check_ahead(kBytesToCheckAhead);
      throw;
    }
    piece = has_ended ? std::string_view() : contents.next();
  } while (!piece.empty());
  text.finish();
}

SEXP string_to_r(std::string_view text) {
  if (text.size() > std::numeric_limits<std::int32_t>::max()) {
    throw Error("limit", "A line of `file` is too long for an R string.\nSplit it first.");
  }
  return Rf_mkCharLenCE(text.data(), static_cast<std::int32_t>(text.size()), CE_UTF8);
}

}  // namespace fairdraw
