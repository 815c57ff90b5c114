// The exports that run a plan, and the one by which a future worker runs a part of it.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/permutation/procedures/procedures.h"
#include "glue/arguments.h"
#include "glue/conditions.h"
#include "glue/console_monitor.h"
#include "glue/perm_settings.h"
#include "glue/perm_study.h"
#include "glue/perm_threads.h"

using namespace fairdraw;
using namespace fairdraw::permutation;

namespace {

Rcpp::List parcel_to_r(const Parcel& parcel) {
  using Rcpp::Named;
  const Share& share = parcel.share;
  return Rcpp::List::create(
      Named("kind") = static_cast<double>(parcel.kind), Named("task") = parcel.task,
      Named("first") = static_cast<double>(share.first),
      Named("last") = static_cast<double>(share.last),
      Named("outcomes") = Doubles(share.outcomes.begin(), share.outcomes.end()),
      Named("is_drawn") = parcel.replicates.key.has_value(),
      Named("count") = static_cast<double>(parcel.replicates.count),
      Named("context") = parcel.context);
}

Parcel read_parcel(const Fields& parcel, SEXP key) {
  const auto count = [&](const char* name) {
    return static_cast<std::uint64_t>(parcel.number(name));
  };
  const Span outcomes = parcel.span("outcomes");
  return {static_cast<TaskKind>(count("kind")),
          Rcpp::as<Message>(parcel.get("task", VECSXP)),
          {count("first"), count("last"), {outcomes.begin(), outcomes.end()}},
          {parcel.flag("is_drawn") ? std::optional(read_key(key)) : std::nullopt, count("count")},
          Rcpp::as<Message>(parcel.get("context", VECSXP))};
}

// See R/perm-settings.R.
Workers read_workers(const Fields& workers) {
  Workers read{lend_threads(workers.number("threads")), nullptr};
  if (!workers.has("send")) return read;
  read.pieces = static_cast<std::size_t>(workers.number("pieces"));
  read.send =
      [send = Rcpp::Function(workers.get("send", CLOSXP))](const std::vector<Parcel>& parcels) {
        Rcpp::List list;
        for (const Parcel& parcel : parcels) list.push_back(parcel_to_r(parcel));
        return Rcpp::as<std::vector<Message>>(send(list));
      };
  return read;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_perm_test(SEXP plan, SEXP settings, SEXP key, SEXP workers) {
  return translate_errors([&] {
    const Study study = read_study(Fields(plan));
    ConsoleMonitor monitor("Permuting");
    Runner runner(read_workers(Fields(workers)), monitor);
    return findings_to_r(run_test(study, read_settings(Fields(settings), key), runner),
                         study.scheme->orbit());
  });
}

// The `observed` value of each outcome, and its `replicates` as a column. The columns come in
// matrices of `width`. With no key, the replicates are the scheme's enumeration.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_replicates(SEXP plan, double reps, std::uint32_t width, SEXP key, SEXP workers) {
  return translate_errors([&] {
    const Study study = read_study(Fields(plan));
    const auto count = static_cast<std::size_t>(reps);
    const Plan planned =
        study.plan({Rf_isNull(key) ? std::nullopt : std::optional(read_key(key)), count});
    ConsoleMonitor monitor("Resampling");
    Runner runner(read_workers(Fields(workers)), monitor);
    const std::vector<OfRows> parts = runner.run(planned, Keep{}, runner.by_replicates(1, count));
    ensure(width > 0 && planned.outcomes() % width == 0);
    Rcpp::List matrices;
    for (std::size_t first = 0; first < planned.outcomes(); first += width) {
      auto values = allocate<Rcpp::NumericVector>(count * width, "reps");
      double* out = values.begin();
      for (std::size_t j = first; j < first + width; ++j) {
        for (const OfRows& part : parts) {
          const std::size_t rows = part.values.size() / planned.outcomes();
          out = std::copy_n(part.values.data() + j * rows, rows, out);
        }
      }
      values.attr("dim") = Rcpp::Dimension(count, width);
      matrices.push_back(values);
    }
    return Rcpp::List::create(Rcpp::Named("observed") = planned.observed(),
                              Rcpp::Named("replicates") = matrices);
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<std::vector<double>> cpp_perm_parcel(SEXP plan, SEXP parcel, SEXP key, double threads) {
  return translate_errors([&] {
    const Study study = read_study(Fields(plan));
    const Parcel read = read_parcel(Fields(parcel), key);
    ConsoleMonitor monitor("Permuting");
    return Runner({lend_threads(threads), nullptr}, monitor)
        .receive(study.plan(read.replicates, read.context), read);
  });
}

// [[Rcpp::export(rng = false)]]
double cpp_perm_chunk_size() { return kChunkSize; }
