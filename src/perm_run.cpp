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

// The `observed` value of each outcome, and a column of its `replicates`. With no key, those are
// the scheme's enumeration.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_replicates(SEXP plan, double reps, SEXP key, SEXP workers) {
  return translate_errors([&] {
    const Study study = read_study(Fields(plan));
    const auto count = static_cast<std::size_t>(reps);
    const Plan planned =
        study.plan({Rf_isNull(key) ? std::nullopt : std::optional(read_key(key)), count});
    auto values = allocate<Rcpp::NumericVector>(count * planned.outcomes(), "reps");
    ConsoleMonitor monitor("Resampling");
    Runner runner(read_workers(Fields(workers)), monitor);
    double* out = values.begin();
    for (const OfRows& part : runner.run(planned, Keep{}, runner.by_replicates(1, count))) {
      const std::size_t rows = part.values.size() / planned.outcomes();
      for (std::size_t j = 0; j < planned.outcomes(); ++j)
        std::copy_n(part.values.data() + j * rows, rows, out + j * count);
      out += rows;
    }
    values.attr("dim") = Rcpp::Dimension(count, planned.outcomes());
    return Rcpp::List::create(Rcpp::Named("observed") = planned.observed(),
                              Rcpp::Named("replicates") = values);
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

// The two samples that each column of `labels` makes of `y`, as two matrices. `first` is the label
// of the first sample, which must have the same size in every column.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_samples(const Rcpp::NumericVector& y, const Rcpp::IntegerMatrix& labels,
                             std::int32_t first) {
  return translate_errors([&] {
    const std::int32_t rows = labels.nrow();
    ensure(y.size() == rows && labels.ncol() > 0);
    const std::int32_t* label = labels.begin();
    const auto size = static_cast<std::int32_t>(std::count(label, label + rows, first));
    Rcpp::NumericMatrix of_first(Rcpp::no_init(size, labels.ncol()));
    Rcpp::NumericMatrix of_second(Rcpp::no_init(rows - size, labels.ncol()));
    // Each value goes to both lists, and only one of them moves on, since a branch would be
    // mispredicted.
    Doubles firsts(length_of(y) + 1);
    Doubles seconds(firsts.size());
    for (std::ptrdiff_t column = 0; column < labels.ncol(); ++column) {
      double* next_first = firsts.data();
      double* next_second = seconds.data();
      for (const double value : y) {
        const std::ptrdiff_t is_first = *label++ == first ? 1 : 0;
        *next_first = *next_second = value;
        next_first += is_first;
        next_second += 1 - is_first;
      }
      ensure(next_first == firsts.data() + size);
      std::copy(firsts.data(), next_first, of_first.begin() + column * size);
      std::copy(seconds.data(), next_second, of_second.begin() + column * (rows - size));
    }
    return Rcpp::List::create(of_first, of_second);
  });
}
