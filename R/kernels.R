#' The code path that this CPU runs
#'
#' A kernel is an inner loop, written for one level of a CPU's instructions.
#' fairdraw picks the highest level that your CPU has. Every level gives exactly
#' the same results, so only speed depends on the choice.
#'
#' | level | needs |
#' |---|---|
#' | `portable` | nothing |
#' | `simd128` | 64-bit ARM, or x86-64 with SSE4.1 |
#' | `avx2` | x86-64 with AVX2 |
#' | `avx512` | x86-64 with AVX-512 VBMI2 |
#'
#' VBMI2 came with Intel's Ice Lake and AMD's Zen 4.
#'
#' To allow nothing above a level, set the environment variable
#' `FAIRDRAW_KERNELS` to its name before loading the package.
#'
#' On Windows, `avx2` and `avx512` need a build with binutils 2.38 or later. With
#' older tools the highest level is `simd128`.
#'
#' AES uses the widest AES instructions that the level and the CPU allow:
#' `"vaes-avx512"`, `"vaes-avx2"`, `"aes-ni"` or `"arm-aes"`. On `portable`, or
#' with none of those, it is `"openssl"`.
#'
#' @return A list of character vectors: the `active` kernels, the code that runs
#'   `aes`, and the kernels `available` on this CPU.
#' @family generators
#' @examples
#' rng_kernels()
#' @export
rng_kernels <- function() {
  cpp_kernels()
}

cap_kernels_from_environment <- function() {
  cap <- Sys.getenv("FAIRDRAW_KERNELS")
  if (nzchar(cap) && !cpp_cap_kernels(cap)) {
    warn(
      "kernels",
      sprintf("FAIRDRAW_KERNELS is \"%s\", which is ignored.", cap),
      "Set it to portable, simd128, avx2 or avx512."
    )
  }
}
