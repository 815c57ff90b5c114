// Checks the layers below the glue against the file of known answers, with no R.
// Usage: known_answers FILE
#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "algorithms/draws/integers.h"
#include "algorithms/draws/uniforms.h"
#include "algorithms/draws/ziggurat.h"
#include "algorithms/permutation/driver.h"
#include "algorithms/permutation/schemes/groups.h"
#include "algorithms/permutation/statistics/samples.h"
#include "algorithms/permutation/tallies/counts.h"
#include "algorithms/sampling/published.h"
#include "algorithms/sampling/weighted.h"
#include "algorithms/sampling/without_replacement.h"
#include "kernels/dispatch.h"
#include "stream/engines.h"
#include "stream/packed_state.h"

namespace fairdraw {
namespace {

using Values = std::vector<double>;

struct Call {
  BitReader& reader;
  std::uint64_t n;
  std::size_t size;
};

Monitor silent;

template <typename Value, typename Fill>
Values collect(std::size_t size, Fill fill) {
  std::vector<Value> values(size);
  fill(values.data());
  return {values.begin(), values.end()};
}

template <void (*kFill)(BitReader&, double*, std::size_t)>
Values variates(Call call) {
  return collect<double>(call.size, [&](auto* out) { kFill(call.reader, out, call.size); });
}

template <bool kReplace>
Values sample(Call call) {
  const auto fill = [&](auto* out) {
    kReplace ? fill_below(call.reader, call.n, 1, out, call.size)
             : sample_without_replacement(call.reader, call.n, out, call.size, silent);
  };
  return call.n >> 31 == 0 ? collect<std::uint32_t>(call.size, fill)
                           : collect<double>(call.size, fill);
}

template <auto kSample>
Values weighted(Call call) {
  const Values values = variates<fill_exponentials>({call.reader, 0, call.n});
  const Weights weights = {values.data(), call.n, *std::max_element(values.begin(), values.end())};
  return collect<std::uint32_t>(
      call.size, [&](auto* out) { kSample(call.reader, weights, out, call.size, silent); });
}

void sample_pps(BitReader& reader, const Weights& weights, std::uint32_t* out, std::size_t size,
                Monitor& monitor) {
  sample_by_pivoting(reader, inclusion_probabilities(weights, size), out, size, monitor);
}

Values vitter(Call call) {
  return collect<std::uint64_t>(call.size, [&](auto* out) {
    sample_srs(call.reader, SrsMethod::kVitter, IntegerMethod::kMask, call.n, out, call.size,
               silent);
  });
}

Values packed_words(Call call) {
  call.reader.seek(call.n);
  PackedState packed(call.reader.state());
  return {packed.data(), packed.data() + call.size};
}

// Of 9999 replicates, those as great as the mean of the first `size` of n normals.
Values two_sample_count(Call call) {
  namespace perm = permutation;
  const Values y = variates<fill_normals>({call.reader, 0, call.n});
  perm::Numbers units(call.n);
  std::iota(units.begin(), units.end(), 0);
  perm::Numbers groups(call.size, 0);
  groups.resize(call.n, 1);
  const auto scheme = std::make_shared<const perm::Groups>(units, groups, perm::Numbers(call.n));
  const perm::Samples samples{perm::split_columns({y.data(), y.size()}, {}, call.n), {1, 0}, {}};
  const perm::Plan plan(scheme, perm::kMeanDifference(*scheme, samples), {perm::Tail::kUpper},
                        {call.reader.read_key(), 9999});
  perm::ExtremeCounts counts(plan, 0, 1);
  perm::drive(plan, {1, 9999, {}, [](double /*done*/) {}}, {&counts});
  return counts.own();
}

const std::map<std::string, Values (*)(Call)> kDraws = {
    {"uniform", variates<fill_uniforms>},
    {"normal", variates<fill_normals>},
    {"exponential", variates<fill_exponentials>},
    {"with", sample<true>},
    {"without", sample<false>},
    {"alias", weighted<sample_by_alias>},
    {"successive", weighted<sample_successively>},
    {"pps", weighted<sample_pps>},
    {"vitter", vitter},
    {"packed", packed_words},
    {"test", two_sample_count},
};

bool check(const std::string& line) {
  std::istringstream fields(line);
  std::string draw, engine, key, first, last;
  std::uint64_t n = 0, bits = 0;
  std::size_t size = 0;
  State state;
  fields >> draw >> n >> size >> first >> last >> bits >> engine >> state.stream >> key;
  state.engine = find_engine(engine);
  for (std::size_t i = 0; i < key.size(); i += 2) {
    state.key.push_back(static_cast<std::uint8_t>(std::stoul(key.substr(i, 2), nullptr, 16)));
  }
  BitReader reader(state);
  const Values values = kDraws.at(draw)({reader, n, size});
  return values.front() == std::stod(first) && values.back() == std::stod(last) &&
         reader.position() == bits;
}

}  // namespace
}  // namespace fairdraw

int main(int count, char** arguments) {
  std::size_t passed = 0, failed = 0;
  for (const char* level : fairdraw::available_kernel_levels()) {
    fairdraw::cap_kernel_level(level);
    std::cout << level << " (AES: " << fairdraw::aes_kernel_name() << ")\n";
    std::ifstream file(arguments[count - 1]);
    for (std::string line; std::getline(file, line);) {
      if (line.rfind('#', 0) == 0) continue;
      const bool agrees = fairdraw::check(line);
      ++(agrees ? passed : failed);
      if (!agrees) std::cout << "Wrong on " << level << ": " << line << "\n";
    }
  }
  std::cout << passed << " passed, " << failed << " failed\n";
  return passed > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
