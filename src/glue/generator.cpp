// A state is borrowed from its home, and then either moved on or given back. In between, any R code
// may run: finalizers, handlers, connections. None of it may see bits that the borrower uses.
#include "glue/generator.h"

#include <cstdint>

#include "glue/generator_object.h"
#include "glue/hook.h"
#include "glue/jumps.h"
#include "glue/random_seed.h"
#include "glue/state_list.h"
#include "glue/variables.h"
#include "stream/detour.h"

namespace fairdraw {
namespace {

// A generator from rng(). A draw that starts inside another of the same generator takes a detour.
class GeneratorHome {
 public:
  explicit GeneratorHome(SEXP generator) : generator_(generator), outer_(innermost) {
    innermost = this;
  }
  GeneratorHome(const GeneratorHome&) = delete;
  GeneratorHome& operator=(const GeneratorHome&) = delete;
  ~GeneratorHome() { innermost = outer_; }

  static bool is_lent(SEXP generator) { return home_of(generator, innermost) != nullptr; }

  State borrow() {
    lender_ = home_of(generator_, outer_);
    if (lender_ == nullptr) {
      list_.set(value_in(generator_, state_symbol()));
    } else if (!lender_->detour_) {
      lender_->detour_ = detour_from(lender_->start());
    }
    return start();
  }

  State start() const {
    return lender_ != nullptr ? *lender_->detour_ : state_from_list(list_.get());
  }
  bool detour_was_taken() const { return detour_ && detour_->bits > 0; }

  void store(const State& state) {
    if (lender_ != nullptr) {
      lender_->detour_ = state;
    } else {
      assign_in(generator_, state_symbol(), moved_list(list_.get(), state));
    }
  }

  void give_back() {}

 private:
  static GeneratorHome* home_of(SEXP generator, GeneratorHome* home) {
    while (home != nullptr && home->generator_ != generator) home = home->outer_;
    return home;
  }

  static inline GeneratorHome* innermost = nullptr;

  SEXP generator_;
  GeneratorHome* outer_;
  GeneratorHome* lender_ = nullptr;
  Protected list_;
  std::optional<State> detour_;
};

// R's generator. R reads .Random.seed afresh for every draw, so borrow() leaves a stand-in there.
// If the generator is ours, that is a detour. If not, it is R's state after giving us a key.
class RandomSeedHome {
 public:
  State borrow() {
    SEXP seed = before_.set(keep_unchanged(random_seed()));
    if (seed == R_NilValue) {
      GetRNGstate();  // R seeds itself from the clock
      PutRNGstate();
      seed = random_seed();
    }
    words_ = words_in(seed);
    if (!words_) {
      const Key key = take_key();
      PutRNGstate();
      stand_in_.set(keep_unchanged(random_seed()));
      return aes_state(key);
    }
    start_ = words_->unpack();
    if (words_->is_detour()) words_.emplace(start_);
    kinds_ = INTEGER(seed)[0];
    stand_in_.set(write(words_->detour()));
    return std::move(start_);
  }

  State start() const { return words_->unpack(); }

  bool detour_was_taken() const {
    return words_ && stand_in_.get() != R_NilValue && !holds_words(random_seed(), words_->detour());
  }

  void store(const State& state) {
    if (!words_) return;
    const PackedState words = words_->moved_to(state);
    SEXP stand_in = stand_in_.get();
    if (random_seed() == stand_in && !MAYBE_SHARED(stand_in)) {
      put_words(stand_in, words);  // a second vector would cost more than a small draw
      set_hook_words(words);
    } else {
      write(words);
    }
  }

  // If other code has drawn since, its uniforms must not come round again.
  void give_back() {
    if (stand_in_.get() == R_NilValue) return;
    if (words_) set_hook_words(*words_);
    if (words_ || same_seed(stand_in_.get(), random_seed())) set_random_seed(before_.get());
  }

 private:
  // Later versions of R write over a seed that nothing else refers to.
  static SEXP keep_unchanged(SEXP seed) {
    if (seed != R_NilValue) MARK_NOT_MUTABLE(seed);
    return seed;
  }

  // Compiled code that called us may be about to save the hook's copy, so that changes too.
  SEXP write(const PackedState& words) const {
    const Rcpp::Shield<SEXP> seed(seed_from_words(kinds_, words));
    set_random_seed(seed);
    set_hook_words(words);
    return seed;
  }

  Protected before_;
  Protected stand_in_;
  std::optional<PackedState> words_;  // empty unless the generator is ours
  State start_;                       // a member, because write() can jump over a local
  std::int32_t kinds_ = 0;
};

template <typename Home>
void lend_from(Home& home, const std::function<void(BitReader&)>& borrow) {
  std::optional<BitReader> reader;
  try {
    without_jumps([&] {
      const std::uint64_t start = reader.emplace(home.borrow()).position();
      if (WordEngine* classic = reader->word_engine()) classic->poll_with(check_for_interrupt);
      borrow(*reader);
      if (reader->position() == start && home.detour_was_taken()) {
        home.store(past_detour(home.start()));
      } else {
        home.store(reader->state());
      }
    });
  } catch (...) {
    without_jumps([&] {
      home.detour_was_taken() ? home.store(past_detour(home.start())) : home.give_back();
    });
    throw;
  }
}

}  // namespace

bool is_lent(SEXP generator) { return GeneratorHome::is_lent(generator); }

void lend_reader(SEXP rng, const std::function<void(BitReader&)>& borrow) {
  translate_errors([&] {
    if (rng == R_NilValue) {
      RandomSeedHome home;
      lend_from(home, borrow);
    } else if (is_generator(rng)) {
      GeneratorHome home(rng);
      lend_from(home, borrow);
    } else {
      const Rcpp::RObject generator = call_r("as_generator", quoted(rng));
      GeneratorHome home(generator);
      lend_from(home, borrow);
    }
  });
}

}  // namespace fairdraw
