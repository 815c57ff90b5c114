// A brief draw needs no progress bar, so no R code runs during it. It can then do without most of
// what with_generator() pays for: the stand-in and the guard against jumps. R is called only before
// and after the draw, while no object here owns any memory.
//
// The new state is always a new object. Compiled R code can hold the old one, as in
// `c(.Random.seed, runif2(1))`, without R counting the reference.
#include "glue/brief_draws.h"

#include <optional>
#include <utility>

#include "glue/conditions.h"
#include "glue/console_monitor.h"
#include "glue/generator.h"
#include "glue/generator_object.h"
#include "glue/hook.h"
#include "glue/random_seed.h"
#include "glue/state_list.h"
#include "glue/variables.h"

namespace fairdraw {
namespace {

constexpr std::uint64_t kMostBriefItems = 1 << 14;

// Kept for its key schedule and its buffer. The position always comes from the state.
std::optional<BitReader> last_reader;

// Returns the state after the draw, or null for an engine other than aes, which may be slow to
// reach its position.
const State* draw_from(State start, const Draw& draw) {
  if (start.engine != EngineId::kAes) return nullptr;
  if (last_reader && last_reader->has_sequence_of(start)) {
    last_reader->seek(start.bits);
  } else {
    last_reader.emplace(std::move(start));
  }
  Monitor silent;
  draw(*last_reader, silent);
  return &last_reader->state();
}

// Each of these returns false, with nothing moved, if it must leave the draw to with_generator().

bool draw_from_generator(SEXP generator, const Draw& draw) {
  if (is_lent(generator)) return false;
  const Rcpp::Shield<SEXP> list(value_in(generator, state_symbol()));
  if (list == R_NilValue) return false;
  const State* const end = draw_from(state_from_list(list), draw);
  if (end != nullptr) assign_in(generator, state_symbol(), moved_list(list, *end));
  return end != nullptr;
}

bool draw_from_our_seed(SEXP seed, const PackedState& words, const Draw& draw) {
  if (words.is_detour()) return false;
  const State* const end = draw_from(words.unpack(), draw);
  if (end == nullptr) return false;
  const PackedState moved = words.moved_to(*end);
  set_random_seed(seed_from_words(INTEGER(seed)[0], moved));
  set_hook_words(moved);
  return true;
}

bool draw_from_random_seed(const Draw& draw) {
  SEXP seed = random_seed();
  if (const auto words = words_in(seed)) return draw_from_our_seed(seed, *words, draw);
  if (!is_built_in_seed(seed)) return false;
  const Key key = take_key();
  draw_from(aes_state(key), draw);
  save_seed_after_key();
  return true;
}

}  // namespace

void draw_items(SEXP rng, std::uint64_t count, const Draw& draw) {
  const auto draw_briefly = [&] {
    if (rng == R_NilValue) return draw_from_random_seed(draw);
    return is_generator(rng) && draw_from_generator(rng, draw);
  };
  if (count <= kMostBriefItems && translate_errors(draw_briefly)) return;
  lend_reader(rng, [&](BitReader& reader) {
    ConsoleMonitor monitor;
    draw(reader, monitor);
  });
}

void forget_last_reader() { last_reader.reset(); }

}  // namespace fairdraw
