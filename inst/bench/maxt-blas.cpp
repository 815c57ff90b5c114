// A baseline for the benchmark: step-down maxT with Welch's t, as a matrix product on OpenBLAS.
#include <Rcpp.h>
#include <dlfcn.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace {

// A block of this many replicates and outcomes stays in the cache.
constexpr std::int32_t kReplicates = 128;
constexpr std::int32_t kOutcomes = 64;

using Dgemm = void(const char*, const char*, const std::int32_t*, const std::int32_t*,
                   const std::int32_t*, const double*, const double*, const std::int32_t*,
                   const double*, const std::int32_t*, const double*, double*, const std::int32_t*);

// R has a BLAS of its own, so OpenBLAS is opened by its path.
Dgemm* open_dgemm(const std::string& path) {
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) Rcpp::stop(dlerror());
  return reinterpret_cast<Dgemm*>(dlsym(library, "dgemm_"));
}

}  // namespace

// `moments` has two columns for each outcome, its centred values and their squares, from the least
// significant outcome to the most. `observed` are their squared t. Gives each outcome's share of
// the replicates whose running maximum reaches it.
// [[Rcpp::export]]
std::vector<double> maxt_by_blas(const Rcpp::NumericMatrix& moments,
                                 const std::vector<double>& observed, std::vector<double> in_group,
                                 std::int32_t batches, const std::string& path) {
  Dgemm* const dgemm = open_dgemm(path);
  const std::int32_t units = moments.nrow();
  const auto outcomes = static_cast<std::int32_t>(observed.size());
  const auto own = static_cast<double>(std::count(in_group.begin(), in_group.end(), 1.0));
  const double other = units - own;
  const double gain = 1 / own + 1 / other;
  const double own_weight = 1 / (own * (own - 1));
  const double other_weight = 1 / (other * (other - 1));
  const double explained = own_weight / own + other_weight / other;
  const Rcpp::NumericVector totals = Rcpp::Function("colSums")(moments);
  std::minstd_rand generator(std::random_device{}());
  std::vector<double> groups(static_cast<std::size_t>(kReplicates) * units);
  std::vector<double> sums(std::size_t{kReplicates} * 2 * kOutcomes);
  std::vector<double> shares(outcomes);
  for (std::int32_t batch = 0; batch < batches; ++batch) {
    for (std::int32_t r = 0; r < kReplicates; ++r) {
      std::shuffle(in_group.begin(), in_group.end(), generator);
      for (std::int32_t i = 0; i < units; ++i) groups[r + i * kReplicates] = in_group[i];
    }
    std::vector<double> maxima(kReplicates);
    for (std::int32_t first = 0; first < outcomes; first += kOutcomes) {
      const std::int32_t columns = 2 * std::min(kOutcomes, outcomes - first);
      const double one = 1;
      const double zero = 0;
      dgemm("N", "N", &kReplicates, &columns, &units, &one, groups.data(), &kReplicates,
            &moments[std::ptrdiff_t{2} * first * units], &units, &zero, sums.data(), &kReplicates);
      for (std::ptrdiff_t j = 0; j < columns / 2; ++j) {
        const double* sum = &sums[2 * j * kReplicates];
        const double* squares = sum + kReplicates;
        const double base = other_weight * totals[2 * (first + j) + 1];
        const double threshold = observed[first + j];
        std::int64_t reached = 0;
#pragma omp simd reduction(+ : reached)
        for (std::int32_t r = 0; r < kReplicates; ++r) {
          const double square = sum[r] * sum[r];
          const double t = gain * gain * square /
                           (base + (own_weight - other_weight) * squares[r] - explained * square);
          maxima[r] = t > maxima[r] ? t : maxima[r];
          reached += static_cast<std::int64_t>(maxima[r] >= threshold);
        }
        shares[first + j] += static_cast<double>(reached) / kReplicates / batches;
      }
    }
  }
  return shares;
}
