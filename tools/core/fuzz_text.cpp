// A libFuzzer target for the readers of lines and of delimited records.
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/csv/reader.h"
#include "algorithms/sampling/line_sampler.h"
#include "algorithms/sampling/record_sampler.h"
#include "stream/engines.h"

namespace fairdraw {
namespace {

using Values = std::vector<std::string>;
using Table = std::vector<Values>;

void require(bool holds) {
  if (!holds) std::abort();
}

// Whether the sink accepts the text.
bool feed(TextSink& sink, std::string_view text, std::size_t piece) {
  try {
    for (std::size_t at = 0; at < text.size(); at += piece) sink.feed(text.substr(at, piece));
    sink.finish();
    return true;
  } catch (const Error&) {
    return false;
  }
}

std::optional<std::string> sample_lines(std::string_view text, std::size_t piece) {
  BitReader bits(aes_state({}));
  LineSampler sampler(bits, 3, text.size() % 2 == 0);
  if (!feed(sampler, text, piece)) return std::nullopt;
  std::string joined;
  for (const auto& line : sampler.lines()) joined += std::to_string(line.number) + line.text;
  require(joined.find_first_of({'\0', '\r', '\n'}) == std::string::npos);
  return joined;
}

csv::Options options_from(std::uint8_t choices) {
  csv::Options options;
  options.missing = {"NA"};
  if ((choices & 1) != 0) options.separator = '\t';
  if ((choices & 2) != 0) options.quote = 0;
  if (choices % 3 == 1) options.comment = "#";
  if (choices % 5 == 1) options.has_escapes = true;
  if (choices % 7 == 1) options.separator = ' ';
  if ((choices & 4) != 0) options.skip = 1;
  if ((choices & 8) != 0) options.has_header = (choices & 16) != 0;
  if ((choices & 32) != 0) options.most_records = 2;
  options.fills = (choices & 64) != 0;
  return options;
}

// All that a sample shows, as text.
std::optional<std::string> sample_records(std::string_view text, std::size_t piece,
                                          std::uint8_t choices) {
  const csv::Options options = options_from(choices);
  const auto plan = [choices](const Values& names) {
    RecordSampler::Design design;
    if (choices >= 128 && !names.empty()) design.columns = {0, names.size() - 1};
    design.size_of = [](std::string_view /*key*/) { return 2; };
    return design;
  };
  BitReader bits(aes_state({}));
  RecordSampler sampler(bits, plan);
  csv::Reader reader(options, sampler);
  if (!feed(reader, text, piece)) return std::nullopt;

  const csv::Findings& found = reader.findings();
  std::string shown;
  for (const std::string& value : found.edges.values()) shown += value + " ";
  for (const std::uint64_t line : found.edges.lines()) shown += std::to_string(line) + " ";
  for (const std::uint64_t count :
       {found.records.count, found.blank_rows.count, found.repeated_headers.count,
        found.lone_records.count, found.rows_after.count}) {
    shown += std::to_string(count) + " ";
  }
  for (const csv::Doubt& doubt : found.doubts) shown += doubt.message;
  for (const csv::Column& column : reader.columns().all())
    shown += std::to_string(column.traits()) + column.text;
  for (const auto& stratum : sampler.strata()) {
    for (const auto& record : stratum.sample) {
      shown += std::to_string(record.number);
      const char* value = record.values.data();
      for (std::size_t i = 0; i < found.names.size();
           ++i, value += std::string_view(value).size() + 1)
        shown += value;
    }
  }
  return shown;
}

// A second parser of comma-separated text, which takes a byte at a time. `text` ends in LF.
std::optional<Table> parse_slowly(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\x1a";
  Table table;
  Values row;
  bool is_blank = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    std::string value;
    at = text.find_first_not_of(kSpaces, at);
    if (text[at] == '"') {
      for (++at; text.substr(at, 1) != "\"" || text.substr(++at, 1) == "\""; ++at) {
        if (at == text.size()) return std::nullopt;
        if (text.substr(at, 2) != "\r\n") value += text[at] == '\r' ? '\n' : text[at];
      }
      at = text.find_first_not_of(kSpaces, at);
      if (text.find_first_of(",\r\n", at) != at) return std::nullopt;
    } else {
      while (text[at] != ',' && text[at] != '\r' && text[at] != '\n') value += text[at++];
      value.erase(value.find_last_not_of(kSpaces) + 1);
    }
    std::string seen = value;
    for (std::size_t i = 0; (i = seen.find("\xc2\xa0", i)) != std::string::npos;) seen.erase(i, 2);
    is_blank &= seen.find_first_not_of(" \t") == std::string::npos;
    row.push_back(value);
    if (text[at] == ',') continue;
    if (!is_blank) table.push_back(row);
    row.clear();
    is_blank = true;
  }
  return table;
}

class Collector final : public csv::RecordSink {
 public:
  void start(const Values& /*names*/, csv::Dialect /*dialect*/) override {}
  void take(csv::Records records) override {
    for (std::size_t i = 0; i < records.count; ++i) {
      Values& row = table.emplace_back();
      for (const csv::Field& field : records[i]) append_value(field, {}, row.emplace_back());
    }
  }

  Table table;
};

void compare_parsers(std::string_view input) {
  const std::string text = "a,b,c\n" + std::string(input) + "\n";
  Utf8Checker utf8;
  if (utf8.count_valid(text) < text.size()) return;
  std::optional<Table> expected = parse_slowly(text);
  for (std::size_t i = 0; expected && i < expected->size(); ++i) {
    if ((*expected)[i].size() != 3) expected.reset();
  }

  csv::Options options;
  options.separator = ',';
  options.skip = 0;
  options.has_escapes = false;
  options.has_header = false;
  Collector collector;
  csv::Reader reader(options, collector);
  require(feed(reader, text, 200) == expected.has_value());
  require(!expected || collector.table == *expected);
}

}  // namespace
}  // namespace fairdraw

// Where the text is cut must not matter, and the two parsers must agree.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fairdraw;
  if (size == 0) return 0;
  const std::string_view text(reinterpret_cast<const char*>(data + 1), size - 1);
  require(sample_lines(text, 1) == sample_lines(text, 137));
  require(sample_records(text, 1, data[0]) == sample_records(text, 137, data[0]));
  // The layout is judged from the first hundred lines, and only those after them stream.
  if (data[0] % 4 == 0) {
    std::string longer = "a,b\n";
    for (std::size_t i = 0; i < 100; ++i) longer += "1,2\n";
    longer += text;
    require(sample_records(longer, 3, data[0] & 0xc0) ==
            sample_records(longer, 1000, data[0] & 0xc0));
  }
  compare_parsers(text);
  return 0;
}
