#include "algorithms/permutation/driver.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <memory>

namespace fairdraw::permutation {
namespace {

// As many replicates as stay in the cache. Masks are small, and are best summed eight at a time.
// The size has no effect on any result.
std::size_t batch_size(const Scheme& scheme, Batch::Form form) {
  const std::size_t eights = (std::size_t{1} << 14) / std::max<std::size_t>(scheme.rows(), 1);
  return std::clamp<std::size_t>(8 * eights, form == Batch::Form::kMasks ? 8 : 1, kMaxBatch);
}

// Takes chunks from a common counter. It does one tile of one batch at a step, and so can be
// paused soon however large the data are.
class Worker {
 public:
  Worker(const Plan& plan, const Run& run, std::size_t tiles,
         std::atomic<std::uint64_t>& next_chunk)
      : run_(run),
        next_chunk_(next_chunk),
        arranger_(arranger_of(plan.scheme(), plan.replicates())),
        statistic_(plan.statistic().clone()),
        batch_(plan.scheme().observed()),
        capacity_(batch_size(plan.scheme(), arranger_->form())),
        tiles_(tiles),
        tile_(tiles) {}

  bool step(std::size_t number, const std::vector<Tally*>& tallies) {
    if (tile_ == tiles_) {
      if (next_ == end_ && !take_chunk()) return false;
      if (next_ < run_.first) {  // a chunk can only be read from its start
        fill_up_to(run_.first);
        return true;
      }
      fill_up_to(end_);
      statistic_->prepare(batch_);
      tile_ = 0;
    }
    statistic_->evaluate(batch_, tile_, values_.data());
    const Block block{values_.data(), batch_.first(), batch_.size(), tile_, statistic_->width()};
    for (Tally* tally : tallies) tally->add(number, block);
    ++tile_;
    done_ += batch_.size();
    return true;
  }

  // Replicates times tiles.
  std::uint64_t done() const { return done_; }

 private:
  bool take_chunk() {
    const std::uint64_t chunk = next_chunk_.fetch_add(1, std::memory_order_relaxed);
    if (chunk * kChunkSize >= run_.last) return false;
    arranger_->start(chunk);
    next_ = chunk * kChunkSize + 1;
    end_ = std::min(next_ + kChunkSize, run_.last + 1);
    return true;
  }

  void fill_up_to(std::uint64_t end) {
    const auto count = static_cast<std::size_t>(std::min<std::uint64_t>(end - next_, capacity_));
    batch_.reset(arranger_->form(), next_, count);
    arranger_->fill(batch_);
    next_ += count;
  }

  alignas(64) std::array<double, kMaxBatch * kTileWidth> values_{};
  const Run& run_;
  std::atomic<std::uint64_t>& next_chunk_;
  std::unique_ptr<Arranger> arranger_;
  std::unique_ptr<Statistic> statistic_;
  Batch batch_;
  std::size_t capacity_;
  std::size_t tiles_;
  std::size_t tile_;
  std::uint64_t next_ = 0;
  std::uint64_t end_ = 0;
  std::uint64_t done_ = 0;
};

}  // namespace

void drive(const Plan& plan, const Run& run, const std::vector<Tally*>& tallies) {
  const Statistic& statistic = plan.statistic();
  const std::size_t outcomes = plan.outcomes();
  if (run.last < run.first || outcomes == 0) return;
  const std::size_t tiles = (outcomes + statistic.width() - 1) / statistic.width();
  const std::uint64_t first_chunk = (run.first - 1) / kChunkSize;
  const std::uint64_t chunks = (run.last - 1) / kChunkSize + 1 - first_chunk;
  std::atomic<std::uint64_t> next_chunk{first_chunk};

  // Each worker is built by the thread that first runs it, which keeps their memory apart.
  std::vector<std::unique_ptr<Worker>> workers(std::min<std::uint64_t>(run.threads.count, chunks));
  const auto step = [&](std::size_t w) {
    if (!workers[w] && next_chunk.load(std::memory_order_relaxed) * kChunkSize >= run.last)
      return false;
    if (!workers[w]) workers[w] = std::make_unique<Worker>(plan, run, tiles, next_chunk);
    return workers[w]->step(w, tallies);
  };
  work_in_slices(run.threads, workers.size(), step, [&] {
    double done = 0;
    for (const auto& worker : workers) done += worker ? static_cast<double>(worker->done()) : 0;
    run.progress(done / static_cast<double>(tiles) / static_cast<double>(run.count()));
  });
}

}  // namespace fairdraw::permutation
