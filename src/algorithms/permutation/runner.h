// The one runner: it shares a plan's work among threads, or among other processes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "algorithms/monitor.h"
#include "algorithms/permutation/tasks.h"

namespace fairdraw::permutation {

using Outcomes = std::vector<std::size_t>;

// The replicates `first` to `last`, for some outcomes in some order. None means all, as they are.
struct Share {
  std::uint64_t first;
  std::uint64_t last;
  Outcomes outcomes;
};

template <typename Task>
struct Job {
  Task task;
  Share share;
};

// A job on its way to a process that has the same study.
struct Parcel {
  TaskKind kind;
  Message task;
  Share share;
  Replicates replicates;
  Message context;  // the statistic's
};

struct Workers {
  Threads threads;
  // If there are other processes, this has them run parcels, and `pieces` is how many to make.
  std::function<std::vector<Message>(const std::vector<Parcel>&)> send;
  std::size_t pieces = 1;
};

class Runner {
 public:
  Runner(Workers workers, Monitor& monitor) : workers_(std::move(workers)), monitor_(monitor) {}

  // Another process can make only the study's own statistic. This runner is for any other.
  Runner here() const;
  Monitor& monitor() const { return monitor_; }

  // Shares of whole chunks, or of all the replicates for a run of the outcomes.
  std::vector<Share> by_replicates(std::uint64_t first, std::uint64_t last) const;
  std::vector<Share> by_outcomes(const Plan& plan, const Outcomes& outcomes) const;

  template <typename Task>
  std::vector<typename Task::Result> run(const Plan& plan, const std::vector<Job<Task>>& jobs) {
    std::vector<typename Task::Result> results;
    std::vector<Parcel> parcels;
    for (const auto& [task, share] : jobs) {
      if (workers_.send) {
        parcels.push_back(
            {Task::kKind, pack(task), share, plan.replicates(), plan.statistic().context()});
      } else {
        results.push_back(task(part_of(plan, share), start(plan, share)));
      }
    }
    if (parcels.empty()) return results;
    for (const Message& result : workers_.send(parcels)) {
      results.push_back(unpack<typename Task::Result>(result));
    }
    return results;
  }

  template <typename Task>
  auto run(const Plan& plan, const Task& task, const std::vector<Share>& shares) {
    std::vector<Job<Task>> jobs(shares.size());
    for (std::size_t i = 0; i < jobs.size(); ++i) jobs[i] = {task, shares[i]};
    return run(plan, jobs);
  }

  // What the other process does.
  Message receive(const Plan& plan, const Parcel& parcel);

  // The means to drive a share in this process.
  Run start(const Plan& plan, const Share& share);

 private:
  static Plan part_of(const Plan& plan, const Share& share);

  Workers workers_;
  Monitor& monitor_;
  std::uint64_t done_ = 0;  // replicates in all earlier runs
};

}  // namespace fairdraw::permutation
