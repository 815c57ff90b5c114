// Reads the records of a delimited file that arrives in pieces, cut anywhere. It holds one piece
// and one record at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/csv/columns.h"
#include "algorithms/csv/edges.h"
#include "algorithms/csv/layout.h"
#include "algorithms/csv/options.h"
#include "algorithms/csv/splitter.h"
#include "algorithms/text/text_sink.h"
#include "algorithms/text/utf8.h"

namespace fairdraw::csv {

constexpr std::size_t kLongestRecord = std::size_t{16} << 20;

class RecordSink {
 public:
  virtual ~RecordSink() = default;
  // Called once, before any record. A column without a name has an empty one.
  virtual void start(const std::vector<std::string>& names, Dialect dialect) = 0;
  virtual void take(Records records) = 0;
};

// How many rows there are of some kind, and where the first is.
struct Occurrences {
  std::uint64_t count = 0;
  std::uint64_t first_line = 0;

  void add(std::uint64_t line) {
    if (count++ == 0) first_line = line;
  }
};

struct Findings {
  Layout layout;
  std::vector<std::string> names;
  Occurrences records;
  Occurrences blank_rows;
  Occurrences comments;
  Occurrences repeated_headers;
  Occurrences multiline_records;
  Occurrences joined_records;  // of several lines, each of which splits as a record does
  Occurrences filled_records;
  Occurrences lone_records;        // with one field filled, of three or more
  Occurrences unlabelled_records;  // with the first field empty
  Occurrences marked_records;      // that start as comments often do
  Occurrences rows_after;          // those past the most records that were asked for
  Edges edges;
  std::vector<Doubt> doubts;
};

// Every record is checked, so that whether a file is accepted does not depend on the draw.
class Reader final : public TextSink {
 public:
  Reader(Options options, RecordSink& sink);

  void feed(std::string_view piece) override;
  void finish() override;
  std::uint64_t line_number() const override;

  // These two are for after finish().
  const Findings& findings() const { return findings_; }
  const Columns& columns() const { return *columns_; }

 private:
  enum class Stage : std::uint8_t { kSkipping, kSurveying, kReading, kPastTable };

  // A column whose name shows at a glance that a row is no repeat of the header.
  struct Telltale {
    std::size_t column = 0;  // 0 for none
    std::size_t size = 0;
    char first = 0;
    char comment = 0;  // the first byte of its mark

    // Whether a row of the right width is a record with nothing to remark on.
    bool clears(Row row) const {
      const Field& field = row[column];
      const bool may_be_lone = row.width > 2 && (row[1].size | row[row.width - 1].size) == 0;
      const auto start = static_cast<std::uint8_t>(row[0].data[0]);
      const bool may_be_blank = row[0].size == 0 || start <= ' ' || start == 0xc2;
      return !may_be_blank && !may_be_lone && row[0].data[0] != comment &&
             (field.data[0] != first || (field.size != size && !field.is_escaped));
    }
  };

  std::string_view text() const { return {buffer_.data(), buffer_.size() - kPadding}; }
  void advance(bool is_whole);
  void skip_lines(bool is_whole);
  void survey(bool is_whole);
  void read_rows(bool is_whole);
  void count_lines_after(bool is_whole);

  std::size_t take_bare_rows(Splitter& splitter, std::uint64_t line);
  bool admit(Row row, std::uint64_t line);
  void start_table(std::vector<std::string> names);
  bool repeats_header(Row row) const;
  void fit_width(Row row, std::uint64_t line);
  void pass_on_batch();
  void list_doubts();
  std::string remedies_for_width(Row row, bool overflows) const;
  [[noreturn]] void refuse(Outcome outcome, std::uint64_t opened, std::uint64_t closed) const;

  Options options_;
  RecordSink& sink_;
  Utf8Checker utf8_;
  MarkFinder finder_;

  Stage stage_ = Stage::kSkipping;
  std::string buffer_;       // the text that is not yet read, and then padding
  std::uint64_t line_ = 1;   // where it starts
  std::size_t awaited_ = 0;  // the size that it must reach to be worth another look

  // The records that are read but not yet passed on.
  std::vector<Field> batch_fields_;
  std::vector<std::uint64_t> batch_lines_;
  std::size_t batch_size_ = 0;
  std::size_t batch_room_ = 1;  // 0 once there are as many records as were asked for

  std::size_t column_count_ = 0;
  std::size_t width_ = 0;  // how many fields each record must have in the file; 0 before the first

  std::vector<std::string> header_;  // as it is written
  Telltale telltale_;
  std::optional<Columns> columns_;
  Findings findings_;
};

}  // namespace fairdraw::csv
