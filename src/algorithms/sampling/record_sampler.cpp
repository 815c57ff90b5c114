#include "algorithms/sampling/record_sampler.h"

#include <utility>

#include "algorithms/sampling/reservoir.h"
#include "algorithms/sampling/reservoir_run.h"

namespace fairdraw {

RecordSampler::RecordSampler(BitReader& reader, Planner plan)
    : reader_(reader), plan_(std::move(plan)) {}

void RecordSampler::start(const std::vector<std::string>& names, csv::Dialect dialect) {
  dialect_ = dialect;
  design_ = plan_(names);
  if (key_width() == 0) only_stratum_ = &find_stratum("", 0);
}

void RecordSampler::take(csv::Records records) {
  const std::uint64_t first = records_ + 1;
  records_ += records.count;
  if (Stratum* const all = only_stratum_) {
    draw_places(
        reader_, all->seen, records.count, all->size,
        [&](std::size_t i, std::size_t place) { keep(*all, place, records[i], first + i); });
    all->seen = records_;
    return;
  }
  for (std::size_t i = 0; i < records.count; ++i) {
    Stratum& stratum = find_stratum(key_of(records[i], first + i), records.lines[i]);
    const auto place = draw_place(reader_, stratum.seen++, stratum.size);
    if (place) keep(stratum, *place, records[i], first + i);
  }
}

void RecordSampler::keep(Stratum& stratum, std::size_t place, csv::Row record,
                         std::uint64_t number) const {
  Record& kept = make_way(stratum.sample, place, stratum.size);
  kept.number = number;
  std::size_t bytes = 0;
  for (const csv::Field& field : record) bytes += field.size + std::size_t{1};
  kept.values.resize(bytes);
  char* out = kept.values.data();
  for (const csv::Field& field : record) {
    out = csv::copy_value(field, dialect_, out);
    *out++ = kBetweenValues;
  }
}

std::string_view RecordSampler::key_of(csv::Row record, std::uint64_t number) {
  const std::vector<std::size_t>& columns = design_.columns;
  if (columns.empty()) return design_.key_of_record(number);
  if (columns.size() == 1 && !record[columns[0]].is_escaped) return record[columns[0]].text();
  key_.clear();
  for (const std::size_t column : columns) {
    csv::append_value(record[column], dialect_, key_);
    key_ += kBetweenValues;
  }
  return {key_.data(), key_.size() - 1};
}

RecordSampler::Stratum& RecordSampler::find_stratum(std::string_view key, std::uint64_t line) {
  if (const auto found = by_key_.find(key); found != by_key_.end()) return *found->second;
  Stratum& stratum =
      strata_.emplace_back(Stratum{std::string(key), line, design_.size_of(key), 0, {}});
  by_key_.emplace(stratum.key, &stratum);
  return stratum;
}

}  // namespace fairdraw
