// A reservoir for each stratum of a file's records.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "algorithms/csv/reader.h"
#include "stream/bit_reader.h"

namespace fairdraw {

// Values are joined by NUL, which no text has.
constexpr char kBetweenValues = '\0';

class RecordSampler final : public csv::RecordSink {
 public:
  struct Record {
    std::uint64_t number = 0;
    std::string values;  // each is followed by kBetweenValues, and the last perhaps by spare bytes
  };

  struct Stratum {
    std::string key;  // its values, with kBetweenValues between them
    std::uint64_t first_line = 0;
    std::uint64_t size = 0;
    std::uint64_t seen = 0;
    std::vector<Record> sample;
  };

  struct Design {
    std::vector<std::size_t> columns;  // those that make the strata
    // If set, this gives a record's key from its number instead.
    std::function<std::string_view(std::uint64_t)> key_of_record;
    // How many to draw from the stratum that has a key.
    std::function<std::uint64_t(std::string_view)> size_of;
  };

  // Gives the design, once the columns' names are known.
  using Planner = std::function<Design(const std::vector<std::string>&)>;

  RecordSampler(BitReader& reader, Planner plan);

  void start(const std::vector<std::string>& names, csv::Dialect dialect) override;
  void take(csv::Records records) override;

  // How many values each stratum's key has.
  std::size_t key_width() const { return design_.key_of_record ? 1 : design_.columns.size(); }
  // In order of first appearance.
  const std::deque<Stratum>& strata() const { return strata_; }

 private:
  void keep(Stratum& stratum, std::size_t place, csv::Row record, std::uint64_t number) const;
  std::string_view key_of(csv::Row record, std::uint64_t number);
  Stratum& find_stratum(std::string_view key, std::uint64_t line);

  BitReader& reader_;
  Planner plan_;

  csv::Dialect dialect_;
  Design design_;
  std::deque<Stratum> strata_;  // a deque, so that the views and pointers below stay good
  std::unordered_map<std::string_view, Stratum*> by_key_;
  Stratum* only_stratum_ = nullptr;
  std::string key_;
  std::uint64_t records_ = 0;
};

}  // namespace fairdraw
