// A statistic turns arrangements into numbers, for one outcome or many. It owns its data.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "algorithms/permutation/schemes/scheme.h"
#include "algorithms/permutation/span.h"
#include "algorithms/permutation/statistics/tolerance.h"

namespace fairdraw::permutation {

class Statistic {
 public:
  virtual ~Statistic() = default;

  virtual std::size_t outcomes() const = 0;
  // A copy for another thread.
  virtual std::unique_ptr<Statistic> clone() const = 0;
  // A copy for some of the outcomes, in the given order.
  virtual std::unique_ptr<Statistic> select(const std::vector<std::size_t>& outcomes) const = 0;
  // Whether it must run on the thread that made it.
  virtual bool is_serial() const { return false; }
  // What another process needs, besides the study, to make this same statistic.
  virtual Message context() const { return {}; }

  // Outcomes come in tiles of this many: 1 or kTileWidth. Spare lanes must give 0.
  virtual std::size_t width() const { return 1; }
  virtual Tolerance tolerance(std::size_t outcome) const = 0;
  // Values are divided by this when outcomes are compared with each other.
  virtual double spread(std::size_t /*outcome*/) const { return 1; }
  // The figure to show for a value. A statistic may compute any odd, rising function of it.
  virtual double reported(double value) const { return value; }

  // Called once for each batch, before its tiles.
  virtual void prepare(Batch& /*batch*/) {}
  // Writes width() values, none NaN, for each replicate in the batch.
  virtual void evaluate(Batch& batch, std::size_t tile, double* out) = 0;
};

// Gives a statistic its copies. They share `Data`, which has size() and select(outcomes).
template <typename Derived, typename Data>
class StatisticOf : public Statistic {
 public:
  std::size_t outcomes() const final { return data_->size(); }
  std::unique_ptr<Statistic> clone() const final { return copy(); }
  std::unique_ptr<Statistic> select(const std::vector<std::size_t>& outcomes) const final {
    std::unique_ptr<StatisticOf> part = copy();
    part->keep(data_->select(outcomes));
    return part;
  }

 protected:
  // The constructor must call this.
  void keep(Data data) { data_ = std::make_shared<const Data>(std::move(data)); }
  const Data& data() const { return *data_; }

 private:
  std::unique_ptr<Derived> copy() const {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }

  std::shared_ptr<const Data> data_;
};

// The usual Data: one `Item` for each outcome.
template <typename Item>
struct Each : std::vector<Item> {
  Each select(const std::vector<std::size_t>& outcomes) const {
    Each part;
    part.reserve(outcomes.size());
    for (const std::size_t outcome : outcomes) part.push_back((*this)[outcome]);
    return part;
  }
};

}  // namespace fairdraw::permutation
