#' Use the generator from C++
#'
#' Add `LinkingTo: fairdraw` and `Imports: fairdraw` to your package's
#' `DESCRIPTION`, and `#include <fairdraw.h>`. You need C++11 or later, but no
#' OpenSSL set-up and no linker flags. Rcpp is optional; if you use it, include
#' it first.
#'
#' The header has one class, `fairdraw::Generator`:
#'
#' * `Generator(SEXP rng = R_NilValue)` makes the child that `rng_streams(1, rng)` would give.
#' * `operator()()` gives the next 64 bits, so the class is a UniformRandomBitGenerator.
#' * `below(bound)` gives an exactly uniform integer from 0 to `bound - 1`, for a bound up to 2^53.
#' * `uniform()` gives the value of `runif2(1)`.
#' * `shuffle(first, last)` puts the range in the order of [sample_from()].
#' * `child()` makes a new generator from the next 32 bytes.
#' * `stream(index)` gives stream `index` of the same key, without moving this generator.
#'
#' Only the constructor calls R, so make the first generator on the main thread.
#' It reads and writes `.Random.seed` itself, so make it before any call of
#' `unif_rand()`. Then give each task its own `stream()` or `child()`. A new
#' generator is stream 0 of its key. Bad arguments throw `std::invalid_argument`.
#'
#' The members' draws never change. The distributions of `<random>` and
#' `std::shuffle()` work too, but differ between standard libraries.
#'
#' ```cpp
#' #include <Rcpp.h>
#' #include <fairdraw.h>
#'
#' // [[Rcpp::export(rng = false)]]
#' std::vector<double> bootstrap_means(std::vector<double> x, int reps, SEXP rng) {
#'   const fairdraw::Generator parent(rng);
#'   std::vector<double> means(reps);
#'   for (int rep = 0; rep < reps; ++rep) {  // safe to run in parallel
#'     fairdraw::Generator draws = parent.stream(rep);
#'     for (std::size_t i = 0; i < x.size(); ++i) {
#'       means[rep] += x[draws.below(x.size())] / x.size();
#'     }
#'   }
#'   return means;
#' }
#' ```
#'
#' @name fairdraw_cpp
#' @examples
#' system.file("include", "fairdraw.h", package = "fairdraw")
NULL
