#pragma once

#include <Rcpp.h>

#include "stream/failure.h"

namespace fairdraw {

// Runs work(), and turns an error of R's, which would jump over the callers' destructors, into an
// exception. Objects that work() itself has made are still jumped over.
template <typename Work>
void without_jumps(Work work) {
  struct Task {
    Work& work;
    Failure<Rcpp::LongjumpException, Rcpp::internal::InterruptedException> failure;
  } task{work, {}};
  Rcpp::unwindProtect(
      [](void* data) {
        auto* const running = static_cast<Task*>(data);
        running->failure.catch_from(running->work);  // it must not pass through R's frames
        return R_NilValue;
      },
      &task);
  task.failure.rethrow_if_any();
}

}  // namespace fairdraw
