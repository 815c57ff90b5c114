#include "glue/random_seed.h"

#include <algorithm>
#include <cstring>

#include "glue/variables.h"
#include "stream/error.h"

namespace fairdraw {
namespace {

constexpr R_xlen_t kSeedLength = 1 + PackedState::kWords;
constexpr std::size_t kWordBytes = PackedState::kWords * sizeof(std::uint32_t);
constexpr std::int32_t kUniformsForKey = sizeof(Key) / 2;

// The kind of uniform generator, or -1 if this is no seed.
std::int32_t kind_of(SEXP seed) {
  return TYPEOF(seed) == INTSXP && XLENGTH(seed) >= 2 ? INTEGER(seed)[0] % 100 : -1;
}

// The Mersenne Twister's seed is its kind, a position, and a block of 624 words (?RNG). Within a
// block, a uniform moves only the position. R mends a position of 0, and a block of zeros.
bool key_stays_in_twister_block(SEXP seed) {
  constexpr std::int32_t kBlock = 624;
  if (kind_of(seed) != MERSENNE_TWISTER || XLENGTH(seed) != 2 + kBlock) return false;
  const std::int32_t* const values = INTEGER(seed);
  return values[1] > 0 && values[1] <= kBlock - kUniformsForKey && values[2] != 0;
}

}  // namespace

SEXP random_seed() { return value_in(R_GlobalEnv, R_SeedsSymbol); }

void set_random_seed(SEXP seed) {
  if (seed == R_NilValue) {
    R_removeVarFromFrame(R_SeedsSymbol, R_GlobalEnv);
  } else {
    assign_in(R_GlobalEnv, R_SeedsSymbol, seed);
  }
}

bool is_our_seed(SEXP seed) {
  return kind_of(seed) == USER_UNIF &&
         PackedState::is_tag(static_cast<std::uint32_t>(INTEGER(seed)[1]));
}

bool is_built_in_seed(SEXP seed) {
  const std::int32_t kind = kind_of(seed);
  return kind >= 0 && kind != USER_UNIF;
}

std::optional<PackedState> words_in(SEXP seed) {
  if (!is_our_seed(seed)) return std::nullopt;
  if (Rf_xlength(seed) < kSeedLength) {
    throw Error("state",
                "`.Random.seed` is damaged: it has the wrong length.\n"
                "Restore a saved copy, or start again with `use_rng()` or `set.seed()`.");
  }
  PackedState words;
  std::memcpy(words.data(), INTEGER(seed) + 1, kWordBytes);
  return words;
}

SEXP seed_from_words(std::int32_t kinds, const PackedState& words) {
  SEXP seed = Rf_allocVector(INTSXP, kSeedLength);
  INTEGER(seed)[0] = kinds;
  put_words(seed, words);
  return seed;
}

void put_words(SEXP seed, const PackedState& words) {
  std::memcpy(INTEGER(seed) + 1, words.data(), kWordBytes);
}

bool holds_words(SEXP seed, const PackedState& words) {
  return is_our_seed(seed) && Rf_xlength(seed) >= kSeedLength &&
         std::memcmp(INTEGER(seed) + 1, words.data(), kWordBytes) == 0;
}

bool same_seed(SEXP one, SEXP other) {
  if (one == other) return true;
  return TYPEOF(one) == INTSXP && TYPEOF(other) == INTSXP && Rf_xlength(one) == Rf_xlength(other) &&
         std::equal(INTEGER(one), INTEGER(one) + Rf_xlength(one), INTEGER(other));
}

// Every generator of R's has at least 16 good bits in each uniform.
Key take_key() {
  Key key{};
  GetRNGstate();
  for (std::size_t i = 0; i < key.size(); i += 2) {
    const auto word = static_cast<std::uint32_t>(65536 * unif_rand());
    key[i] = static_cast<std::uint8_t>(word);
    key[i + 1] = static_cast<std::uint8_t>(word >> 8);
  }
  return key;
}

void save_seed_after_key() {
  SEXP seed = random_seed();
  if (!key_stays_in_twister_block(seed)) {
    PutRNGstate();
    return;
  }
  const Rcpp::Shield<SEXP> kept(seed);
  SEXP moved = Rf_allocVector(INTSXP, XLENGTH(seed));
  std::copy_n(INTEGER(seed), XLENGTH(seed), INTEGER(moved));
  INTEGER(moved)[1] += kUniformsForKey;
  set_random_seed(moved);
}

}  // namespace fairdraw
