// The export that hands a scheme's random orderings to R.
#include <Rcpp.h>

#include <algorithm>
#include <memory>

#include "algorithms/permutation/schemes/orderings.h"
#include "glue/arguments.h"
#include "glue/conditions.h"
#include "glue/console_monitor.h"
#include "glue/perm_study.h"

using namespace fairdraw;
using namespace fairdraw::permutation;

// The source of each unit's place, from 1, as a matrix with a row for each replicate.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_perm_orderings(SEXP scheme, SEXP key, double reps) {
  return translate_errors([&] {
    const std::shared_ptr<const Scheme> read = read_scheme(Fields(scheme));
    const auto& groups = scheme_as<Groups>(*read);
    const auto rows = static_cast<std::size_t>(reps);
    const std::size_t units = groups.units();
    auto matrix = allocate<Rcpp::IntegerVector>(rows * units, "reps");

    // A batch fills a cache line of each column, and divides a chunk.
    constexpr std::size_t kBatch = 16;
    const std::unique_ptr<Arranger> arranger = groups.random(read_key(key));
    Batch batch = groups.observed();
    Orderings orderings(groups);
    ConsoleMonitor monitor("Permuting");
    for (std::size_t done = 0; done < rows; done += kBatch) {
      if (done % kChunkSize == 0) arranger->start(done / kChunkSize);
      batch.reset(arranger->form(), done + 1, std::min(kBatch, rows - done));
      arranger->fill(batch);
      orderings.read(batch);
      for (std::size_t unit = 0; unit < units; ++unit) {
        std::int32_t* out = matrix.begin() + unit * rows + done;
        for (std::size_t r = 0; r < batch.size(); ++r) {
          out[r] = static_cast<std::int32_t>(orderings.sources(r)[unit] + 1);
        }
      }
      if (done * units % kStepsBetweenTicks + kBatch * units >= kStepsBetweenTicks) {
        monitor.tick(done, rows);
      }
    }
    return matrix;
  });
}
