#' Classic engines, for teaching
#'
#' An *engine* is the rule by which a generator makes its numbers. [rng()] can make generators from
#' ten well-known engines, each with its traditional way of seeding, even where some seeds are bad.
#' They work in every function that takes `rng`. [use_rng()] makes any but `"mt19937"` R's own
#' generator, so that your own code shows their flaws. Do not use them for real work.
#'
#' [rng_engines()] gives a verdict on each. The rest of this page defines them exactly, for readers
#' who want to check them or to write them again.
#'
#' @section Recurrences:
#' An engine keeps a few whole numbers, called *registers* or *words*, each with a fixed number of
#' bits, called its *width*. Its *recurrence* is the step that updates them, in the order given, and
#' yields one *output*. They are never negative, and bits that overflow the width are dropped. As in
#' C, `^` is exclusive or, `&` is bitwise and, and `<<` and `>>` shift the bits up and down.
#'
#' `s` is the seed, reduced to the width of the register. The *uniform* is the number between 0 and
#' 1 that is made from an output. Unless another rule is given, it is the output divided by 2 to the
#' power of its width. The *key* lists the registers as [rng_state()] stores them.
#'
#' \describe{
#' \item{`"lcg"`}{A linear congruential generator (LCG). It takes the parameters `a`, `c`
#'   (default 0) and `m` (from 2 to \eqn{2^{64}}{2^64}), and starts at
#'   `x = s mod m`. Step and output: `x = (a x + c) mod m`. The uniform is `x / m`, in
#'   doubles. Key: `a`, `c`, `m - 1`, `x`, 8 bytes each.}
#' \item{`"randu"`}{IBM's RANDU, which is the LCG with `a` = 65539, `c` = 0 and
#'   `m` = \eqn{2^{31}}{2^31}. It is 31 bits wide. Key: `x`, 4 bytes.}
#' \item{`"wichmann-hill"`}{The generator of Wichmann and Hill, which adds three small LCGs. It
#'   takes three seeds, and reduces each by its modulus. Step:
#'   `x = 171 x mod 30269`, `y = 172 y mod 30307`, `z = 170 z mod 30323`. The uniform is the
#'   fractional part of `x / 30269 + y / 30307 + z / 30323`, summed in doubles from the left, and
#'   the output is its first 32 bits. One seed gives `x - 1`, `y - 1` and `z - 1` as its digits,
#'   lowest first, in the bases 30268, 30306 and 30322. Key: `x`, `y`, `z`, 4 bytes each.}
#' \item{`"xorshift32"`}{A xorshift generator, of the kind that George Marsaglia invented, with
#'   the shifts from William Press's lecture (see the references). It starts at `x = s`. Step:
#'   `x ^= x >> 3; x ^= x << 13; x ^= x >> 7`. Output: `x`, 32 bits. Key: `x`, 4 bytes.}
#' \item{`"combined"`}{The sum of a xorshift generator and an LCG, from the same lecture. `x` is
#'   as in `"xorshift32"`. `y` starts at
#'   `747796405 s`, and steps by `y = 32310901 y + 626627237`. Output, 32 bits: `x + y`, or `x ^ y`
#'   with the parameter `xor = TRUE`. Key: `xor` as 0 or 1, `x`, `y`, 4 bytes each.}
#' \item{`"nr3"`}{The generator of the third edition of *Numerical Recipes*, on 64-bit words.
#'   Step: `u = 2862933555777941757 u + 7046029254386353087`;
#'   `v ^= v >> 17; v ^= v << 31; v ^= v >> 8`; `w = 4294957665 (w & 0xffffffff) + (w >> 32)`.
#'   Output: `(t + v) ^ w`, where `t = u ^ (u << 21); t ^= t >> 35; t ^= t << 4`. To seed, set
#'   `v = 4101842887655102017`, `w = 1` and `u = s ^ v`; step; set `v = u`; step; set `w = v`;
#'   step. Key: `u`, `v`, `w`, 8 bytes each.}
#' \item{`"kiss"`}{Marsaglia's KISS ("keep it simple, stupid") of 1999, on 32-bit words. It
#'   takes four seeds: `z`, `w`, `x` and `y`.
#'   Step: `z = 36969 (z & 65535) + (z >> 16)`; `w = 18000 (w & 65535) + (w >> 16)`;
#'   `x ^= x << 17; x ^= x >> 13; x ^= x << 5`; `y = 69069 y + 1234567`. Output:
#'   `(((z << 16) + w) ^ y) + x`. The uniform is that times `2.328306e-10`. One seed gives the four
#'   as the values that `y` takes after starting at `s`. Key: `z`, `w`, `x`, `y`, 4 bytes each.}
#' \item{`"lagged-fibonacci"`}{`rand()` and `random()` of the GNU C library, on 32-bit terms.
#'   Step: `r[i] = r[i - 3] + r[i - 31]`. Output: `r[i] >> 1`, 31 bits. To seed, set `r[0] = s`, or
#'   1 if that is 0; `r[i] = 16807 r[i - 1] mod 2147483647` for `i` from 1 to 30, reading `r[0]` as
#'   signed; `r[i] = r[i - 31]` for `i` from 31 to 33; then discard 310 outputs. Key: the last 31
#'   terms, oldest first, 4 bytes each.}
#' \item{`"mt19937"`}{The Mersenne Twister of Matsumoto and Nishimura, on 32-bit terms. Step:
#'   `y = (r[i - 624] & 0x80000000) + (r[i - 623] & 0x7fffffff)`;
#'   `r[i] = r[i - 227] ^ (y >> 1) ^ (0x9908b0df (y & 1))`. Output: `t = r[i]; t ^= t >> 11;`
#'   `t ^= (t << 7) & 0x9d2c5680; t ^= (t << 15) & 0xefc60000; t ^= t >> 18`. It is seeded as its
#'   authors have recommended since 2002, and not as R seeds it.
#'   With `f(i) = r[i - 1] ^ (r[i - 1] >> 30)`, one seed sets `r[0] = s` and
#'   `r[i] = 1812433253 f(i) + i` up to `i` = 623. Several seeds `s[0]`, ..., `s[k - 1]`, up to 624,
#'   first do that for 19650218. Then `i` runs round and round from 1 to 623, copying `r[623]` to
#'   `r[0]` at the end of each lap, while `j` runs round from 0 to `k - 1`. The first 624 steps set
#'   `r[i] = (r[i] ^ (1664525 f(i))) + s[j] + j`, and the next 623 set
#'   `r[i] = (r[i] ^ (1566083941 f(i))) - i`. Last, `r[0] = 0x80000000`. Key: the last 624 terms,
#'   oldest first, 4 bytes each.}
#' \item{`"pcg32"`}{Melissa O'Neill's permuted congruential generator, in the variant called
#'   XSH RR. It has a 64-bit register and the increment
#'   `c = 2 stream + 1`, from the `stream` of [rng()]. Step: `x = 6364136223846793005 x + c`.
#'   Output, from `x` *before* the step: the low 32 bits of `(x ^ (x >> 18)) >> 27`, rotated right
#'   by `x >> 59`. To seed, set `x = s + c` and step. Key: `x`, 8 bytes.}
#' }
#'
#' @section Seeds and parameters:
#' A whole number below \eqn{2^{64}}{2^64}, or its digits in quotes, is the seed `s` itself. A
#' negative one counts down from \eqn{2^{64}}{2^64}. Any other seed, such as one from [new_seed()],
#' becomes a number first: the first 8 bytes of its SHA-256 hash, lowest first. Give several seeds
#' as a vector.
#'
#' R rounds numbers past \eqn{2^{53}}{2^53}, so that `2^61 - 1` is silently \eqn{2^{61}}{2^61}.
#' Write such a parameter in quotes, as digits or as `"2^61 - 1"`. Powers of two need no quotes.
#'
#' @section Bits and stored state:
#' The samplers read a sequence of bits. Each output supplies as many as it is wide, lowest first.
#' The exception is an `"lcg"` whose `m` is no power of two: with `w = floor(log2(m))`, an output
#' `x` supplies the `w` bits of `floor(x 2^w / m)`. Uniforms and [rng_words()] skip to the next
#' whole output, and use one output each.
#'
#' In [rng_state()], `bits` counts the bits used, and `key` holds the fields listed above, each with
#' its lowest byte first. They are the registers from which the next step yields output number
#' `floor(bits / width)`, counting from 0.
#'
#' @section Limits:
#' * The state of `"mt19937"` does not fit in `.Random.seed` beside fairdraw's own fields, so it
#'   cannot be R's generator. R has its own, `RNGkind("Mersenne-Twister")`, seeded differently.
#' * As R's generator, a uniform of exactly 0 or 1 is moved inwards by \eqn{2^{-33}}{2^-33}, since
#'   R's code would otherwise wait for ever. `set.seed()` keeps the parameters and returns to
#'   stream 0.
#' * From a seed with a very short cycle, a method that rejects draws may never finish. fairdraw's
#'   functions then stop with an error; base R's `sample()` cannot even be interrupted.
#' * [rng_skip()] jumps at once with `"lcg"`, `"randu"`, `"wichmann-hill"` and `"pcg32"`. The others
#'   step, by at most \eqn{2^{32}}{2^32} outputs a call.
#'
#' @references Press, W. H. (2008). *Computational Statistics with Application to Bioinformatics*,
#'   unit 3. University of Texas at Austin.
#'
#'   Matsumoto, M. and Nishimura, T. (1998). Mersenne Twister. *ACM Transactions on Modeling and
#'   Computer Simulation* 8, 3--30.
#' @family classic generators
#' @examples
#' rng(11, "randu")
#' rng_words(5, rng(1, "lcg", a = 16807, m = 2^31 - 1))
#' runif2(2, rng = rng(c(1, 2, 3), "wichmann-hill"))
#'
#' # Every three successive uniforms of RANDU are tied together
#' u <- with_rng(rng(11, "randu"), matrix(runif(30), nrow = 3))
#' 9 * u[1, ] - 6 * u[2, ] + u[3, ]
#' @name classic_engines
NULL

# `seeds` are the numbers of seeds that the engine takes, and it keeps `seed_bits` of each.
# `parameters` turns the `...` of rng() into what the recurrence is configured with.
classic_engine <- function(name, state_bits, period, log2_period, verdict, word_bits = 32,
                           seed_bits = 32, seeds = 1, parameters = check_no_dots) {
  engine <- as.list(environment())
  engine$key <- function(seed, stream, ...) {
    cpp_classic_key(name, classic_seed(seed, seeds), stream, parameters(...))
  }
  engine
}

classic_engines <- function() {
  engines <- list(
    classic_engine(
      "lcg", 64, "at most m", 64, "bad: tuples lie on planes",
      word_bits = 64, seed_bits = 64, parameters = lcg_arguments
    ),
    classic_engine("randu", 31, "2^29", 29, "very bad: triples lie on 15 planes", word_bits = 31),
    classic_engine(
      "wichmann-hill", 45, "6.95e12", log2(30268 * 30306 * 30322 / 4), "bad: an LCG in disguise",
      seed_bits = 64, seeds = c(1, 3)
    ),
    classic_engine("xorshift32", 32, "2^32 - 1", log2(2^32 - 1), "bad: short and linear"),
    classic_engine(
      "combined", 64, "about 2^64", 64, "weak: only 2^32 seeds", parameters = combined_arguments
    ),
    classic_engine(
      "nr3", 192, "3.14e57", log2(3.138e57), "fair, but only 2^64 seeds",
      word_bits = 64, seed_bits = 64
    ),
    classic_engine("kiss", 128, "about 2^123", 123, "fair, but predictable", seeds = c(1, 4)),
    classic_engine(
      "lagged-fibonacci", 992, "about 2^62", 62, "bad: outputs are sums of others", word_bits = 31
    ),
    classic_engine("mt19937", 19937, "2^19937 - 1", 19937, "fair, but predictable", seeds = 1:624),
    classic_engine("pcg32", 64, "2^64", 64, "fair, but a small state", seed_bits = 64)
  )
  stats::setNames(engines, vapply(engines, `[[`, "", "name"))
}

lcg_arguments <- function(a, c = 0, m, ...) {
  check_no_dots(...)
  if (missing(a)) abort_missing("a")
  if (missing(m)) abort_missing("m")
  list(a = a, c = c, m = m)
}

combined_arguments <- function(xor = FALSE, ...) {
  check_no_dots(...)
  as.integer(check_flag(xor))
}

# The seed as whole numbers, or strings of their digits, for an engine that takes `seeds` of them.
classic_seed <- function(seed, seeds = 1) {
  if (length(seed) > 1L && (is.numeric(seed) || is.character(seed))) {
    if (length(seed) %in% seeds) return(seed)
    counts <- if (length(seeds) > 2L) paste("at most", max(seeds)) else seeds
    expected <- paste(paste(counts, collapse = " or "), ngettext(max(seeds), "number", "numbers"))
    abort_argument("seed", paste(expected, "for this engine"), seed)
  }
  bytes <- seed_bytes(seed)
  if (is.numeric(seed) || is_word(seed)) return(seed)
  as.character(openssl::bignum(rev(cpp_sha256(bytes)[1:8])))
}

is_word <- function(seed) {
  is.character(seed) && grepl("^-?[0-9]{1,20}$", seed) &&
    openssl::bignum(sub("-", "", seed, fixed = TRUE)) < openssl::bignum(2L)^64L
}

print_teaching_note <- function(state) {
  engine <- classic_engines()[[state$engine]]
  if (is.null(engine)) return(invisible())
  lcg <- cpp_lcg_parameters(state)
  if (!is.null(lcg)) cat("recurrence:", format_lcg(lcg), fill = TRUE)
  say("This engine is for teaching, not for real work.")
  say("It is ", engine$verdict, ".")
}

#' A classic engine's own outputs
#'
#' Gives the whole numbers that one of the [classic_engines] yields, before they are turned into
#' uniforms or samples. Any other engine gives 32 of its bits at a time.
#'
#' @param n A whole number, up to 1e9: how many outputs.
#' @inheritParams runif2
#' @return A double vector. Where an engine's outputs can pass 2^53, so that doubles would round
#'   them (`"nr3"`, or an `"lcg"` with a larger `m`), a character vector of their digits.
#' @family classic generators
#' @examples
#' rng_words(5, rng(1, "randu"))
#' rng_words(2, rng(17, "nr3"))
#'
#' # The lowest bit of this linear congruential generator just alternates
#' rng_words(10, rng(1, "lcg", a = 32310901, c = 626627237, m = 2^32)) %% 2
#' @export
rng_words <- function(n, rng = NULL) {
  n <- check_count(n, max = 1e9)
  examine(rng, function(generator) cpp_words(n, generator))
}
