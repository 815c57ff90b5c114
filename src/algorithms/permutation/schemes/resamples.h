// The bootstrap's schemes. An arrangement is a list of units, which may repeat or be left out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "algorithms/permutation/schemes/scheme.h"
#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {

class UnitLists : public Scheme {
 public:
  std::size_t rows() const final { return shape_.units; }
  Batch observed() const final;
  // Writes the listed units, from 1, and then a 0 for each that the list is short.
  void label_rows(Batch& batch, std::size_t r, std::int32_t* out) const final;

 protected:
  explicit UnitLists(std::size_t units) : shape_{units, {0, static_cast<std::uint32_t>(units)}} {}

 private:
  BatchShape shape_;
};

// Each cell's units are drawn with replacement, as ?boot_streams lays down. Units are numbered cell
// by cell, and so is a list.
class Resamples final : public UnitLists {
 public:
  // With `omits_one`, each replicate first sets aside one unit of each cell.
  Resamples(Numbers cell_ends, bool omits_one);

  Orbit orbit() const override;
  std::unique_ptr<Arranger> random(const Key& key) const override;
  std::unique_ptr<Arranger> exhaustive() const override;

  const Numbers& cell_ends() const { return cell_ends_; }
  bool omits_one() const { return omits_one_; }

 private:
  Numbers cell_ends_;
  bool omits_one_;
};

// Replicate r of the enumeration leaves out the units of block r - 1.
class Jackknife final : public UnitLists {
 public:
  explicit Jackknife(const Numbers& block_of_unit);

  Orbit orbit() const override;
  std::unique_ptr<Arranger> random(const Key& key) const override;
  std::unique_ptr<Arranger> exhaustive() const override;

 private:
  std::vector<Numbers> blocks_;
};

}  // namespace fairdraw::permutation
