// R's variable .Random.seed. Like most of R's interface, these can jump: see without_jumps().
#pragma once

#include <Rcpp.h>

#include <cstdint>
#include <optional>

#include "stream/packed_state.h"

namespace fairdraw {

// NULL stands for no seed.
SEXP random_seed();
void set_random_seed(SEXP seed);

// Whether `seed` selects a user-supplied generator, and goes on with our tag.
bool is_our_seed(SEXP seed);
// Whether `seed` selects a generator that is not user-supplied.
bool is_built_in_seed(SEXP seed);
// The words of a seed of ours, and nothing for any other. Throws if it has been cut short.
std::optional<PackedState> words_in(SEXP seed);
// `kinds` is R's code for the generator and its methods.
SEXP seed_from_words(std::int32_t kinds, const PackedState& words);
// `seed` must be ours, and whole.
void put_words(SEXP seed, const PackedState& words);

bool holds_words(SEXP seed, const PackedState& words);
bool same_seed(SEXP one, SEXP other);

// A key from R's generator. .Random.seed does not move until the caller saves it.
Key take_key();
// Does what PutRNGstate() would straight after take_key(). For R's default generator it can most
// often copy the old seed in one move, where R copies its 626 numbers one by one.
void save_seed_after_key();

}  // namespace fairdraw
