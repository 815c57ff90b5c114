#include "algorithms/permutation/slices.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <vector>

#include "stream/failure.h"

namespace fairdraw::permutation {

void work_in_slices(const Threads& threads, std::size_t workers,
                    const std::function<bool(std::size_t)>& step,
                    const std::function<void()>& pause) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kSlice{100};
  std::vector<std::uint8_t> busy(workers, 1);
  std::vector<Failure<>> failures(workers);
  // Waking the threads takes longer than a small test, so this one starts alone.
  constexpr std::chrono::microseconds kStartAlone{200};
  for (bool is_first = true;; is_first = false) {
    const Clock::time_point deadline = Clock::now() + (is_first ? kStartAlone : kSlice);
    const auto slice = [&](std::size_t worker) {
      bool more = busy[worker] != 0;
      while (more && Clock::now() < deadline) more = step(worker);
      busy[worker] = more ? 1 : 0;
    };
    if (workers == 1 || is_first) {
      for (std::size_t worker = 0; worker < workers; ++worker) slice(worker);
    } else {
      threads.for_each(workers, [&](std::size_t worker) {
        const auto work = [&] { slice(worker); };
        failures[worker].catch_from(work);
      });
      for (const Failure<>& failure : failures) failure.rethrow_if_any();
    }
    if (std::count(busy.begin(), busy.end(), 1) == 0) return;
    if (!is_first) pause();
  }
}

}  // namespace fairdraw::permutation
