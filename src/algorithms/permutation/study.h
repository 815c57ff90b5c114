// A study is all that a test is run on. It is read once, and never changes.
#pragma once

#include <memory>
#include <type_traits>
#include <variant>
#include <vector>

#include "algorithms/permutation/bootstrap/estimand.h"
#include "algorithms/permutation/function.h"
#include "algorithms/permutation/statistics/models.h"
#include "algorithms/permutation/statistics/of_distances.h"
#include "algorithms/permutation/statistics/tables.h"

namespace fairdraw::permutation {

struct Study {
  using Data = std::variant<SampleData, TableData, ModelData, DistanceData, MantelData,
                            FunctionData, bootstrap::Estimand>;

  std::shared_ptr<const Scheme> scheme;
  std::vector<Tail> tails;  // for each outcome; a bootstrap judges none, and has none
  Data data;

  bool has_function() const { return std::holds_alternative<FunctionData>(data); }

  // The study must outlive its plans. `context` is from the same plan in another process.
  Plan plan(const Replicates& replicates, const Message& context = {}) const {
    const auto make = [&](const auto& of_family) {
      if constexpr (std::is_same_v<decltype(of_family), const FunctionData&>) {
        return context.empty() ? make_function(scheme, of_family, replicates, {})
                               : restore_function(*scheme, of_family, context);
      } else {
        return make_statistic(*scheme, of_family);
      }
    };
    return {scheme, std::visit(make, data), tails, replicates};
  }
};

}  // namespace fairdraw::permutation
