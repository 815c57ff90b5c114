// A user's function as the statistic.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "algorithms/permutation/plan.h"
#include "algorithms/permutation/sample_data.h"

namespace fairdraw::permutation {

// The function's first few values set its tolerance. They are kept, and never computed again.
inline constexpr std::uint64_t kPilotReplicates = 16;

struct FunctionData {
  // Consecutive replicates of one outcome, with its shift.
  struct Call {
    std::vector<std::int32_t> labels;  // from Scheme::label_rows(), for each replicate in turn
    std::uint64_t first;
    std::size_t count;
    std::size_t outcome;
    double mu;
  };

  std::function<Doubles(const Call&)> evaluate;
  // Tables and custom data have no measurements. Then there is one outcome, and `numbers` are any
  // that the function will compute with.
  std::optional<Measurements> measurements;
  Span numbers;
};

// The call for the batch's replicates, but for the first `skipped`.
FunctionData::Call call_for(const Scheme& scheme, Batch& batch, std::size_t skipped,
                            std::size_t outcome, double mu);

// At the shifts `mu`, or if there are none at the null hypothesis. The data must outlive it.
std::unique_ptr<Statistic> make_function(const std::shared_ptr<const Scheme>& scheme,
                                         const FunctionData& data, const Replicates& replicates,
                                         Doubles mu);

// The same statistic again, from its context().
std::unique_ptr<Statistic> restore_function(const Scheme& scheme, const FunctionData& data,
                                            const Message& context);

}  // namespace fairdraw::permutation
