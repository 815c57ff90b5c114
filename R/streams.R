#' What a seed gives: stream format 1
#'
#' This page defines the draws, in enough detail to write them again in another language.
#' [frame_streams] does the same for samples of rows, blocks and fixed totals, [sample_csv()] for
#' records, [perm_streams] for permutation tests, [boot_streams] for the bootstrap, and
#' [classic_engines] for the teaching engines.
#'
#' @section The promise:
#' A recorded seed gives the same draws on every CPU, kernel, thread count and
#' operating system, and in every later release. A better algorithm gets a new
#' name. Stored states, generators, reservoirs and results open in every later
#' release. One from a later format, or a damaged one, is refused with an error of
#' class `fairdraw_error_state`.
#'
#' When fairdraw is R's generator, the promise covers the uniforms that R is given,
#' and the standard normals of `normal = "ziggurat"`. What base R's `sample()`,
#' `rnorm()`, `rbinom()` and other distributions make of them is R's to change, so
#' record R's version too.
#'
#' @section What may be claimed:
#' * Given fair bits, samples with equal weights are exactly uniform. Telling the
#'   bits of `"aes"` or `"sha256"` from fair ones means breaking that primitive,
#'   or guessing the seed.
#' * No engine escapes the pigeonhole bound. A 256-bit key cannot reach every
#'   permutation of 58 items, and `set.seed()` cannot reach every permutation of
#'   13. SHA-256 also squeezes a long seed into a fixed state. Only `"bytes"`
#'   reaches all. See [rng_adequacy()].
#' * This is for statistics, not for making secrets: the key lies in plain view.
#'
#' @section Limits:
#' Populations, stream numbers and the count of bits used go up to 2^53, but
#' `"cryptorandom"` stops at 2^38 bits. There can be 2^31 - 1 weights. A draw that
#' is rejected over 4096 times in a row, which takes a stuck engine, is an error.
#' The promise needs IEEE double arithmetic. So installation stops, and says why,
#' under compiler flags that change it, such as `-ffast-math`, and on 32-bit x87.
#'
#' @section Seeds:
#' A string is its UTF-8 bytes, with nothing trimmed or normalised. A whole number
#' is its decimal digits, with a minus sign if need be and never an exponent. A raw
#' vector is itself. When fairdraw is R's generator, `set.seed(n)` is seed `n`.
#'
#' @section Engines:
#' An engine turns a seed into blocks i = 0, 1, 2, ..., and so into bits.
#'
#' * `aes`: block i is AES-256 of `stream` and i, each as 8 big-endian bytes. It is read byte by
#'   byte, lowest bit first.
#' * `sha256`: block i is SHA-256 of the seed, a comma, and i in decimal. It is read last byte
#'   first, lowest bit first.
#' * `cryptorandom`: block i is SHA-256 of the seed, a comma, and i zero bytes. It is read as for
#'   `sha256`.
#' * `bytes`: the only block is the seed itself. It is read as for `aes`.
#'
#' The `aes` key is the SHA-256 hash of the seed.
#'
#' @section Basic draws:
#' Several bits are read as an integer with the first bit lowest. To *align* is to
#' skip to the next multiple of 8 bits. Drawing nothing moves nothing.
#'
#' * **Integer below m.** Take the fewest bits b with 2^b >= m. While their value
#'   is m or more, take b new bits. m = 1 takes no bits.
#' * **Bytes.** Align, and take 8 bits for each.
#' * **Uniform.** Align, and take 64 bits w. The value is (floor(w / 2^12) + 1/2) / 2^52. When
#'   fairdraw is R's generator, `unif_rand()` is this too.
#' * **Child.** The next 32 bytes are the key of an `aes` generator, stream 0.
#' * **Coin with chance p.** If p is 0 or 1, take no bits. Otherwise take 16 bits
#'   c, and let d = floor(2^16 p). If c differs from d, the result is c < d. If
#'   not, go on with 2^16 p - d as p.
#' * **A call without `rng`** reads R's generator. If that is ours, it reads those
#'   bits. Otherwise it takes 16 values `floor(65536 * unif_rand())` as the
#'   little-endian 16-bit words of an `aes` key.
#' * **Detour.** R code can run in the middle of a draw, as a finalizer or a
#'   condition handler does. If it draws from the same generator, it reads another
#'   sequence, and the unfinished draw is not affected. The key of that sequence is
#'   the SHA-256 hash of five things with commas between: `detour`, and then the
#'   engine's name, the stream and the bits used, in decimal, and the key, all as
#'   at the start of the draw. Its engine is `aes`, except that `sha256` and
#'   `cryptorandom` stay themselves. A draw whose detour was used, and which fails
#'   or takes no bits, moves its generator by 8 bits.
#'
#' @section Samples:
#' * **With replacement:** `size` integers below n, plus 1.
#' * **Without replacement:** slots hold 1 to n. Draw a slot below the number
#'   left, output its item, and move the last remaining item into it.
#' * **A reservoir, and `sample_lines()`:** item t = 1, 2, ... draws a place j
#'   below t. While the reservoir is not full, the item in place j moves to place
#'   t - 1. Then, if j is below `size`, item t takes place j.
#' * **`assign_groups()`** takes the strata in order of first appearance. In one
#'   of m units, arm k ends at m times the first k ratios' share of the total. An
#'   end within a relative 2^-48 of a whole number is that number. Other ends are
#'   rounded up if their fraction exceeds one uniform, drawn once for the stratum,
#'   and else down. The arms' labels, listed from the last arm to the first, are
#'   then sampled without replacement.
#' * **`sample_audit()`:** see its own page.
#'
#' @section Published algorithms:
#' For [sample_srs()], with k the size, and items counted from 1:
#'
#' * `index` is the sample without replacement above.
#' * `fisher-yates`: for i = 1 to n - 1, swap item i with item i + (an integer
#'   below n - i + 1). Keep the first k.
#' * `pikk`: give each item a uniform, and sort stably. Shuffle, as `fisher-yates`
#'   does, each run of ties that starts among the first k. Keep the first k.
#' * `cormen`: for j = n - k + 1 to n, let i be 1 + (an integer below j). Append j
#'   if i is in the sample, and otherwise i.
#' * `floyd`: the same, but j goes right after i, and a new i goes to the front.
#' * `fan`: for t = 1 to n, take t if an integer below n - t + 1 is less than the
#'   number still wanted.
#' * `waterman`: start with 1 to k. For t = k + 1 to n, draw a place below t, and
#'   put t there if that is below k.
#' * `vitter`: start with 1 to k, and t = k. While t < n, add a skip plus 1 to t
#'   and, if t <= n, put t in a place drawn below k. Let G(s) be
#'   `choose(t, k) / choose(t + s, k)`. If t <= 22k, the skip is the number of
#'   s >= 1 for which G(s) exceeds one uniform. Otherwise draw uniforms v and u, and
#'   let x = t (v^(-1/k) - 1) and s = floor(x), until
#'   u v k (t + 1) / ((t - k + 1) (t + x)) <= G(s) - G(s + 1).
#'
#' @section Normals and exponentials:
#' Let f(x) be exp(-x^2 / 2) or exp(-x). The ziggurat has 1024 layers of area v:
#'
#' | | r | v |
#' |---|---|---|
#' | normal | 4.038849846109504522 | 0.001226324646353088072885 |
#' | exponential | 9.256164544265543686 | 0.000979678990662020916836 |
#'
#' Its edges and heights are `x[1] = r`, `y[1] = f(r)`, `x[0] = v / y[1]`, and then
#' `y[i + 1] = y[i] + v / x[i]` with `f(x[i + 1]) = y[i + 1]`, except that
#' `x[1024] = 0` and `y[1024] = 1`.
#'
#' Align, and take 64 bits. The lowest 10 are the layer i, the next is 1 for a
#' negative normal, and all 64 give a uniform u as above. Let z = `u * x[i]`.
#'
#' 1. If z < `x[i + 1]`, the value is z.
#' 2. Otherwise, if i = 0, it comes from the tail. An exponential is r - log(u1),
#'    with a new uniform. A normal is r + a, where a = -log(u1) / r, and pairs of
#'    uniforms are drawn until -2 log(u2) > a^2.
#' 3. Otherwise the value is z if `y[i] + u1 * (y[i + 1] - y[i])` < f(z), with a new
#'    uniform. If not, start again.
#'
#' The results are `min + (max - min) * u`, `mean + sd * z` and `z / rate`. With
#' `use_rng(normal = "ziggurat")`, R's `norm_rand()` is one such standard normal.
#'
#' @section Weights:
#' * **Without replacement:** draw an exponential for every item, in order, even if
#'   its weight is 0. Divide by the weights, rounding to 53 bits with no limit on
#'   the exponent. Sort stably, and keep the first `size`.
#' * **With replacement:** pad the weights with zeros to 2^b columns, and scale them
#'   to shares with a mean of 1. Columns with a share below 1 are light, and the
#'   rest heavy. Each light column in turn takes the first heavy one as its alias,
#'   whose share falls by what the light one lacks. While that leaves it below 1,
#'   and it is not the last, it takes the next heavy one as its alias in the same
#'   way. Heavy columns that remain have share 1. To draw, take b bits for the
#'   column and then 16 bits c. A coin with chance 2^16 share - c, clipped to the
#'   range 0 to 1, gives the column's own item, and otherwise its alias.
#' * **`sample_pps()`:** units whose chance is 1 are taken. Those between 0 and 1,
#'   listed backwards, are sampled without replacement. Start with h = 0 and no
#'   holder. For each in turn, until the sample is full, add its chance p to h. If
#'   h < 1, it becomes the holder on a coin with chance p / h. Otherwise a coin with
#'   chance (1 - p) / (2 - h) takes the holder and puts it in the holder's place, or
#'   else takes it; and h falls by 1. If the sample ends one short, take the holder.
#'   [frame_streams] defines the chances to the last bit.
#'
#' @section Rounding:
#' No multiply-add is fused, and sums of weights are compensated. `exp` and `log`
#' are the package's own, in `src/kernels/elementary.h`, and use only IEEE
#' arithmetic. A version that uses others agrees to about 12 digits, and can pick
#' another item only where a comparison is that close.
#'
#' @section Stored state:
#' [rng_state()] gives a list of `format`, `engine`, `key`, `stream` and `bits`. The
#' key is the AES key for `aes`, and the seed's bytes for the other engines here. A
#' generator is an environment with that list as `state`. A reservoir has its own
#' `format`.
#'
#' `.Random.seed` is R's code for the kinds, and then 72 words of 32 bits. A 64-bit
#' number is a pair of words, low word first.
#'
#' | words | hold |
#' |---|---|
#' | 0 | `0x46445200` plus the format |
#' | 1 | the engine's number, plus 256 times the key's length |
#' | 2, 3 | the bits used |
#' | 4, 5 | the checksum |
#' | 6, 7 | the stream |
#' | 8 to 71 | the key, in little-endian words, padded with zeros |
#'
#' The engines' numbers are 1 for `aes`, 2 for `sha256` and 3 for `cryptorandom`.
#'
#' Modulo 2^64, with P(j) the pair at word j and K = `0x9e3779b97f4a7c15`, the
#' checksum is S(P(0)) + K P(2), plus S(P(j) + j K) for j = 6, 8, ..., 70. S(x) is
#' T(T(x) * `0xd6e8feb86659fd93`), where T(x) is x xor floor(x / 2^32). In a long
#' run of R's own draws, damage to the padding alone, which changes no draw, may
#' take 512 uniforms to be noticed. In the middle of a draw, 128 is added to the
#' engine, and the words then stand for the start of their detour.
#'
#' @name fairdraw_streams
#' @examples
#' # Known answers, each from the start of seed "42"
#' rng_bytes(4, "42") # ec da bd a5
#' runif2(1, rng = "42") # 0.7793499100132445
#' sample2(10, rng = "42") # 6 8 5 4 7 10 1 9 2 3
NULL
