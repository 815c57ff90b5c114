#' Make a generator
#'
#' A generator is an object to pass as `rng` to any function that draws. Drawing
#' advances it in place, and leaves R's own generator alone. It survives
#' `saveRDS()` and travels to other processes. To copy one, call `rng()` on it.
#'
#' @section The rng argument:
#' A function that draws takes one of these as `rng`.
#'
#' * A generator, which moves on as it is used. So two calls give different draws.
#' * A seed or a state, which means `rng(seed)`. So two calls give the same draws.
#' * `NULL`, the default. The draws then follow from R's generator, and `set.seed()` repeats them.
#'   Unless [use_rng()] is on, R's generator only seeds an `"aes"` generator, which makes the draws.
#'
#' @section Engines:
#' * `"aes"`: the cipher AES-256 encrypts a counter, and its key is the SHA-256 hash of the seed. It
#'   is by far the fastest. For parallel work use `stream` or [rng_streams()].
#' * `"sha256"`: the hash of the seed and a counter, as Stark and Ottoboni (2018) describe it.
#'   Anyone with a SHA-256 program can check its bits.
#' * `"cryptorandom"`: the same integers as the Python package of that name.
#'   Each call takes time in proportion to the bits already used, so it stops at
#'   2^38 bits.
#' * `"bytes"`: the seed itself, read once. Supply true randomness as a raw
#'   vector, and every outcome is within reach. Running out is an error.
#'
#' [rng_engines()] also lists the [classic_engines], which are for teaching. What
#' a seed gives never changes: see [fairdraw_streams].
#'
#' @param seed One string, one whole number below 2^53 in size, or a raw vector.
#'   `42` and `"42"` are the same seed. Put a long number in quotes. Or a
#'   generator, a state from [rng_state()] or a `.Random.seed` of ours, to go on
#'   from where that stands.
#' @param engine A string: the name of the engine, which is the rule that makes the bits.
#' @param stream A whole number up to 2^53. With the `"aes"` engine, each stream
#'   of a seed is a separate sequence.
#' @param ... The parameters of a classic engine, by name.
#' @return A generator: an environment of class `fairdraw_rng`.
#' @references Stark, P. B. and Ottoboni, K. (2018). Random sampling: practice makes imperfect.
#' @family generators
#' @examples
#' g <- rng("rolled 3 1 4 1 5 9 2 6 5 3 5 8 9 7 9 3 2 3 8 4")
#' sample2(100, 5, rng = g)
#' sample2(100, 5, rng = g)
#' g
#'
#' copy <- rng(g)
#' runif2(1, rng = g) == runif2(1, rng = copy)
#' @export
rng <- function(seed = new_seed(), engine = "aes", stream = 0, ...) {
  if (is_resumable(seed)) {
    check_no_dots(...)
    state <- cpp_check_state(if (is_generator(seed)) seed$state else seed)
    if (!missing(engine)) check_kept(engine, state$engine, "engine")
    if (!missing(stream)) check_kept(stream, state$stream, "stream")
    return(new_generator(state))
  }
  known <- engines()
  engine <- check_choice(engine, names(known))
  if (check_count(stream) != 0 && !engine %in% c("aes", "pcg32")) {
    abort_argument("stream", "0 with this engine", stream, "Use `rng_streams()`.")
  }
  state <- new_state(engine, known[[engine]]$key(seed, stream, ...), stream)
  new_generator(cpp_check_state(state), seed = if (!is.raw(seed)) seed)
}

new_state <- function(engine, key, stream = 0) {
  list(format = 1L, engine = engine, key = key, stream = as.double(stream), bits = 0)
}

# `seed` is kept only to be printed.
new_generator <- function(state, seed = NULL) {
  generator <- new.env(hash = FALSE, parent = emptyenv()) # R would rehash it at every draw
  generator$state <- state
  generator$seed <- seed
  class(generator) <- "fairdraw_rng"
  generator
}

is_generator <- function(x) {
  is.environment(x) && inherits(x, "fairdraw_rng")
}

is_resumable <- function(x) {
  is_generator(x) || cpp_is_our_seed(x) || (is.list(x) && !is.null(names(x)) && !is.data.frame(x))
}

check_kept <- function(given, kept, argument) {
  if (!isTRUE(given == kept)) {
    abort_argument(argument, paste(describe(kept), "as in the state"), given, "Leave it out.")
  }
}

# What an `rng` argument means: NULL and generators stand as they are, and the rest goes to rng().
as_generator <- function(x) {
  if (is.null(x) || is_generator(x)) return(x)
  rng(if (is_resumable(x)) x else seed_bytes(x, "rng"))
}

saved_state <- function(generator) {
  if (is.null(generator)) random_seed() else generator$state
}

put_back <- function(generator, state) {
  if (is.null(generator)) set_random_seed(state) else generator$state <- state
}

# Returns work(generator). After an error or an interrupt, the generator is back where it was.
atomically <- function(rng, work) {
  generator <- as_generator(rng)
  all_atomically(list(generator), function() work(generator))
}

all_atomically <- function(generators, work) {
  before <- lapply(generators, saved_state)
  on.exit(Map(put_back, generators, before))
  result <- work()
  on.exit()
  result
}

# Returns work(bytes), for work that needs nothing more from `rng`. After an error or an interrupt
# the bytes are given back, unless other code has drawn since: its draws must not come round again.
with_bytes <- function(n, rng, work) {
  generator <- as_generator(rng)
  before <- saved_state(generator)
  bytes <- cpp_bytes(n, generator)
  after <- saved_state(generator)
  on.exit(if (identical(saved_state(generator), after)) put_back(generator, before))
  result <- work(bytes)
  on.exit()
  result
}

#' @export
print.fairdraw_rng <- function(x, ...) {
  state <- rng_state(x)
  cat("<fairdraw generator: ", state$engine, ">\n", sep = "")
  if (!is.null(x$seed)) cat("seed:      ", format(x$seed, scientific = FALSE), fill = TRUE)
  if (state$stream != 0) cat("stream:    ", format_count(state$stream), fill = TRUE)
  cat("bits used: ", format_count(state$bits), fill = TRUE)
  print_teaching_note(state)
  invisible(x)
}

#' Inspect and move a generator
#'
#' `rng_state()` gives the whole state, from which [rng()] and [use_rng()] go on. `rng_skip()` moves
#' ahead without drawing. That takes no time, except in some [classic_engines], which must step
#' through their outputs.
#'
#' @param rng A generator, a seed, or `NULL` for R's generator, which must then
#'   be fairdraw's: see [use_rng()].
#' @param bits A whole number: how many bits to skip. A uniform takes 64, or one
#'   output of a classic engine. A generator can stand at most 2^53 bits from its start.
#' @return `rng_state()` returns a plain list, which every later version of the
#'   package can read: `format` (its version), `engine`, `key` (raw), `stream`,
#'   and `bits`, the number of bits used. If R's generator makes normals by the
#'   ziggurat, there is also `normal`, which [use_rng()] honours. `rng_skip()` returns the
#'   generator, invisibly.
#' @family generators
#' @examples
#' g <- rng("42")
#' sample2(6, 10, replace = TRUE, rng = g)
#' rng_state(g)$bits
#'
#' # The billionth uniform of a seed
#' runif2(1, rng = rng_skip(64 * (1e9 - 1), "42"))
#' @export
rng_state <- function(rng = NULL) {
  state <- cpp_skip(0, with_own_state(rng))
  seed <- if (is.null(rng)) effective_seed()
  if (!is.null(seed) && kinds_without_ziggurat(seed) != kinds_in(seed)) state$normal <- "ziggurat"
  state
}

#' @rdname rng_state
#' @export
rng_skip <- function(bits, rng = NULL) {
  bits <- check_count(bits)
  generator <- with_own_state(rng)
  cpp_skip(bits, generator)
  invisible(generator)
}

with_own_state <- function(rng) {
  if (is.null(rng) && !hook_is_on()) {
    abort(
      "argument", "`rng` is NULL, and R's generator is not fairdraw's.",
      "Give a generator, or call `use_rng()` first.", "rng"
    )
  }
  as_generator(rng)
}

#' Child generators for parallel work
#'
#' Each child is an `"aes"` generator whose key is the parent's next 32 bytes.
#' Give one to each task, not to each worker, and the results do not depend on
#' how the tasks are shared out. [rng_seeds()] gives the same children in the form
#' that future.apply and furrr take.
#'
#' @param n A whole number, up to ten million: how many generators to make.
#' @inheritParams runif2
#' @return A list of `n` generators.
#' @family generators
#' @examples
#' streams <- rng_streams(3, "42")
#' sapply(streams, function(g) mean(runif2(1000, rng = g)))
#'
#' # Code that knows only R's generator
#' sapply(streams, function(g) with_rng(g, mean(runif(1000))))
#' @export
rng_streams <- function(n, rng = NULL) {
  map_children(n, rng, new_generator)
}

# The list of make(state), for the states of `n` children.
map_children <- function(n, rng, make) {
  n <- check_count(n, max = 1e7)
  with_bytes(32 * n, rng, function(bytes) {
    keys <- matrix(bytes, nrow = 32L)
    lapply(seq_len(n), function(i) make(new_state("aes", keys[, i])))
  })
}

#' Random bytes
#'
#' A generator's next bytes, after skipping to a whole byte. They are for
#' statistics and for testing generators, not for making secrets.
#'
#' @param n A whole number: how many bytes.
#' @inheritParams runif2
#' @return A raw vector.
#' @family generators
#' @examples
#' rng_bytes(16, "42")
#' @export
rng_bytes <- function(n, rng = NULL) {
  cpp_bytes(check_count(n), rng)
}
