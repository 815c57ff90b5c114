// A user's own transformation. It reads each chunk's stream itself, so here replicates are only
// numbered.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>

#include "algorithms/permutation/schemes/scheme.h"
#include "algorithms/permutation/span.h"

namespace fairdraw::permutation {

class Action final : public Scheme {
 public:
  Orbit orbit() const override {
    return {std::numeric_limits<double>::infinity(), std::numeric_limits<double>::quiet_NaN()};
  }
  std::size_t rows() const override { return 0; }
  Batch observed() const override { return {shape_, {}}; }
  std::unique_ptr<Arranger> random(const Key& /*key*/) const override {
    return std::make_unique<Counter>();
  }
  std::unique_ptr<Arranger> exhaustive() const override {
    throw Error("argument", "A random `action` cannot be enumerated.\nLeave `exact` out.");
  }
  void label_rows(Batch& /*batch*/, std::size_t /*r*/, std::int32_t* /*out*/) const override {}

 private:
  struct Counter final : Arranger {
    Batch::Form form() const override { return Batch::Form::kLists; }
    void start(std::uint64_t /*chunk*/) override {}
    void fill(Batch& /*batch*/) override {}
  };

  BatchShape shape_;
};

}  // namespace fairdraw::permutation
