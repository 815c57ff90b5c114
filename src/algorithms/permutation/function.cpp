#include "algorithms/permutation/function.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "algorithms/permutation/column.h"
#include "algorithms/permutation/null.h"
#include "algorithms/permutation/schemes/signs.h"
#include "algorithms/permutation/statistics/sorted.h"

namespace fairdraw::permutation {
namespace {

// Some procedures pass over the replicates twice, and a function is dear to call again.
constexpr std::size_t kMostRemembered = std::size_t{1} << 22;

struct CalledOutcome {
  std::size_t number;
  double mu;
  double tolerance;
  // The values of the data and of the first replicates. Copies share it, on their one thread.
  std::shared_ptr<Doubles> known = std::make_shared<Doubles>();
};

class Function final : public StatisticOf<Function, Each<CalledOutcome>> {
 public:
  Function(const Scheme& scheme, const FunctionData& function, Each<CalledOutcome> outcomes)
      : scheme_(scheme),
        function_(function),
        room_(kMostRemembered / std::max<std::size_t>(outcomes.size(), 1)) {
    keep(std::move(outcomes));
  }

  bool is_serial() const override { return true; }
  Tolerance tolerance(std::size_t outcome) const override { return {data()[outcome].tolerance}; }

  Message context() const override {
    Message message;
    for (const CalledOutcome& outcome : data()) {
      message.push_back({outcome.mu, outcome.tolerance});
      message.push_back(*outcome.known);
    }
    return message;
  }

  void evaluate(Batch& batch, std::size_t tile, double* out) override {
    const CalledOutcome& outcome = data()[tile];
    Doubles& known = *outcome.known;
    std::size_t done = 0;
    for (; done < batch.size() && batch.first() + done < known.size(); ++done) {
      out[done] = known[batch.first() + done];
    }
    if (done == batch.size()) return;

    const FunctionData::Call call = call_for(scheme_, batch, done, outcome.number, outcome.mu);
    const Doubles values = function_.evaluate(call);
    ensure(values.size() == call.count);
    std::copy(values.begin(), values.end(), out + done);
    if (batch.first() + done == known.size() && known.size() < room_) {
      known.insert(known.end(), values.begin(), values.end());
    }
  }

 private:
  const Scheme& scheme_;
  const FunctionData& function_;
  std::size_t room_;
};

// The data's rounding error, as a fraction of their spread. An offset makes it large.
double relative_noise(const Column& column, bool has_signs) {
  Doubles values(column.values, column.values + column.size);
  const double* sizes = column.magnitudes == nullptr ? column.values : column.magnitudes;
  const double centre = has_signs ? 0 : median_of(values);
  for (double& value : values) value -= centre;
  const double spread = upper_quartile_size(std::move(values));
  const double error = kEpsilon * upper_quartile_size({sizes, sizes + column.size});
  return spread > 0 ? std::min(error / spread, 1e-3) : 0;
}

// Nothing is known of a function's rounding, so the pilot gives a scale. The function may lose 12
// of its 52 bits, and passes on the data's `noise` in proportion.
double tolerance_of(const Doubles& pilot, double noise) {
  if (!std::isfinite(pilot[0])) return 0;
  Doubles distances(pilot.begin() + 1, pilot.end());
  for (double& distance : distances) distance -= pilot[0];
  return (0x1p-40 + 16 * noise) * upper_quartile_size(std::move(distances)) +
         16 * kEpsilon * std::abs(pilot[0]);
}

}  // namespace

FunctionData::Call call_for(const Scheme& scheme, Batch& batch, std::size_t skipped,
                            std::size_t outcome, double mu) {
  FunctionData::Call call{{}, batch.first() + skipped, batch.size() - skipped, outcome, mu};
  call.labels.resize(call.count * scheme.rows());
  for (std::size_t r = 0; r < call.count; ++r) {
    scheme.label_rows(batch, skipped + r, call.labels.data() + r * scheme.rows());
  }
  return call;
}

std::unique_ptr<Statistic> make_function(const std::shared_ptr<const Scheme>& scheme,
                                         const FunctionData& data, const Replicates& replicates,
                                         Doubles mu) {
  if (mu.empty()) mu = data.measurements ? data.measurements->mu : Doubles{0};
  std::optional<NullData> shifted;
  std::vector<Column> columns{{data.numbers.data, nullptr, data.numbers.size}};
  if (data.measurements) columns = shifted.emplace(*data.measurements, mu).columns();

  Each<CalledOutcome> outcomes;
  for (std::size_t j = 0; j < mu.size(); ++j) outcomes.push_back({j, mu[j], 0});
  const Plan pilot(scheme, std::make_unique<Function>(*scheme, data, outcomes),
                   std::vector<Tail>(mu.size(), Tail::kUpper),
                   {replicates.key, std::min(replicates.count, kPilotReplicates)});
  Monitor silent;
  Runner runner({}, silent);
  const std::vector<NullDistribution> nulls = null_of_replicates(pilot, runner, kPilotReplicates);

  const bool has_signs = dynamic_cast<const Signs*>(scheme.get()) != nullptr;
  for (std::size_t j = 0; j < mu.size(); ++j) {
    outcomes[j].tolerance = tolerance_of(nulls[j].values, relative_noise(columns[j], has_signs));
  }
  return std::make_unique<Function>(*scheme, data, std::move(outcomes));
}

std::unique_ptr<Statistic> restore_function(const Scheme& scheme, const FunctionData& data,
                                            const Message& context) {
  Each<CalledOutcome> outcomes;
  for (std::size_t j = 0; 2 * j < context.size(); ++j) {
    outcomes.push_back({j, context[2 * j].at(0), context[2 * j].at(1),
                        std::make_shared<Doubles>(context.at(2 * j + 1))});
  }
  return std::make_unique<Function>(scheme, data, std::move(outcomes));
}

}  // namespace fairdraw::permutation
