#include "glue/perm_threads.h"

#include <RcppParallel.h>
#include <unistd.h>

namespace fairdraw::permutation {
namespace {

const pid_t kLoadingProcess = getpid();

class Jobs final : public RcppParallel::Worker {
 public:
  explicit Jobs(const Threads::Job& job) : job_(job) {}

  void operator()(std::size_t begin, std::size_t end) override {
    for (std::size_t i = begin; i < end; ++i) job_(i);
  }

 private:
  const Threads::Job& job_;
};

void for_each(std::size_t count, const Threads::Job& job) {
  Jobs jobs(job);
  RcppParallel::parallelFor(0, count, jobs, 1, static_cast<int>(count));
}

}  // namespace

Threads lend_threads(double count) {
  return {getpid() == kLoadingProcess ? static_cast<std::size_t>(count) : 1, for_each};
}

}  // namespace fairdraw::permutation
