// A scheme says which arrangements of the data are equally likely under the null hypothesis.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "algorithms/permutation/schemes/batch.h"
#include "stream/error.h"
#include "stream/state.h"

namespace fairdraw::permutation {

// Chunk c holds replicates kChunkSize * c + 1 to kChunkSize * (c + 1). Part of the stream format.
inline constexpr std::uint64_t kChunkSize = 256;

class Arranger {
 public:
  virtual ~Arranger() = default;

  virtual Batch::Form form() const = 0;
  // Goes to the first replicate of a chunk. What follows does not depend on what came before.
  virtual void start(std::uint64_t chunk) = 0;
  // Fills a batch, which has been reset to form(), with the chunk's next replicates.
  virtual void fill(Batch& batch) = 0;
};

// The number of distinct arrangements.
struct Orbit {
  double size;        // exact below 2^53, and infinite from there
  double log10_size;  // NaN if it is not known

  // The size, or as near to it as a double can be.
  double count() const { return std::isfinite(size) ? size : std::pow(10, log10_size); }
};

// A scheme must outlive the batches and the arrangers that it makes.
class Scheme {
 public:
  virtual ~Scheme() = default;

  virtual Orbit orbit() const = 0;
  // How many rows of data an arrangement moves. Batches are sized by it.
  virtual std::size_t rows() const = 0;
  virtual Batch observed() const = 0;

  // Independent, exactly uniform arrangements. Chunk c reads stream c of the key, as ?perm_streams
  // lays down.
  virtual std::unique_ptr<Arranger> random(const Key& key) const = 0;
  // Replicates 1 to orbit - 1 are every arrangement but the observed one, once each. So a full
  // enumeration is tallied exactly as random replicates are. The orbit must be below 2^53.
  virtual std::unique_ptr<Arranger> exhaustive() const = 0;

  // Writes the group of each row, from 1, in the batch's r-th replicate: what a user's statistic is
  // told of an arrangement.
  virtual void label_rows(Batch& batch, std::size_t r, std::int32_t* out) const = 0;
};

// The scheme as the kind that a statistic needs.
template <typename Kind>
const Kind& scheme_as(const Scheme& scheme) {
  const auto* kind = dynamic_cast<const Kind*>(&scheme);
  ensure(kind != nullptr);
  return *kind;
}

}  // namespace fairdraw::permutation
