#' The structure of a linear congruential generator
#'
#' A linear congruential generator (LCG) keeps one whole number `x`, its *state*. At each step it
#' replaces `x` by `(a x + c) mod m`, the remainder after division by `m`. Sooner or later it enters
#' a cycle of states, whose length is its *period*. These functions answer questions about an LCG
#' exactly, by number theory, for any `m` up to \eqn{2^{64}}{2^64}. Nothing is drawn, and a
#' generator given to them does not move. `vignette("randu", "fairdraw")` shows them at work.
#'
#' * `lcg_hull_dobell()` checks the three conditions of Hull and Dobell's theorem, which together
#'   give period `m` from every seed.
#' * `lcg_period()` finds the period from one seed.
#' * `lcg_cycles()` counts the cycles of each length, among all `m` states.
#' * `lcg_planes()` takes each *tuple* of `dim` successive uniforms `x / m` as a point in a cube.
#'   Those points always lie on parallel planes, and it finds the most widely spaced family of
#'   planes that holds them all. This is known as the spectral test. It allows for any part of the
#'   state that never changes, such as the lowest bit of the engine `"randu"`.
#'
#' @param a,c,m Whole numbers, or strings as described in [classic_engines]: the multiplier, the
#'   increment and the modulus. Or `a` alone is an `"lcg"` or `"randu"` generator.
#' @param seed A whole number: the starting state. The default is where the generator stands, or 1.
#' @param dim A whole number from 2 to 8: the length of a tuple.
#' @return Counts past 2^53 are rounded to doubles.
#' * `lcg_hull_dobell()`: a list of `full_period` and the logical vector `conditions`.
#' * `lcg_period()`: a list of the `period`, its exact `digits`, and the length of the `tail` of
#'   states that come before the cycle and never return.
#' * `lcg_cycles()`: a data frame of each `period`, the number of `cycles` that have it, and the
#'   `states` on them. States on tails are not counted.
#' * `lcg_planes()`: a list of the `coefficients`, whose product with any tuple is a whole number
#'   plus `offset`; the number of `planes` that cross the unit cube; and their `spacing`.
#' @references Hull, T. and Dobell, A. (1962). Random number generators. *SIAM Review* 4, 230--254.
#'
#'   Marsaglia, G. (1968). Random numbers fall mainly in the planes. *Proceedings of the National
#'   Academy of Sciences* 61, 25--28.
#' @family classic generators
#' @examples
#' lcg_hull_dobell(a = 32310901, c = 626627237, m = 2^32)
#' lcg_period(a = 16807, m = 2^31 - 1)
#' lcg_cycles(a = 3, m = 64)
#'
#' lcg_period(rng(12, "randu"))
#' lcg_planes(rng(11, "randu"))
#' @name lcg_structure
NULL

#' @rdname lcg_structure
#' @export
lcg_hull_dobell <- function(a, c = 0, m) {
  lcg <- as_lcg(a, c, m)
  conditions <- stats::setNames(cpp_hull_dobell(lcg), hull_dobell_conditions)
  structure(
    list(full_period = all(conditions), conditions = conditions, lcg = lcg),
    class = "fairdraw_hull_dobell"
  )
}

hull_dobell_conditions <- c(
  "c and m share no factor", "every prime factor of m divides a - 1",
  "if 4 divides m, it divides a - 1"
)

#' @rdname lcg_structure
#' @export
lcg_period <- function(a, c = 0, m, seed = NULL) {
  lcg <- as_lcg(a, c, m, seed)
  structure(append(cpp_lcg_period(lcg), list(lcg = lcg)), class = "fairdraw_lcg_period")
}

#' @rdname lcg_structure
#' @export
lcg_cycles <- function(a, c = 0, m) {
  cycles <- data.frame(cpp_lcg_cycles(as_lcg(a, c, m)))
  cycles$states <- cycles$period * cycles$cycles
  cycles
}

#' @rdname lcg_structure
#' @export
lcg_planes <- function(a, c = 0, m, seed = NULL, dim = 3) {
  lcg <- as_lcg(a, c, m, seed)
  planes <- cpp_lcg_planes(lcg, check_count(dim, 2, 8))
  planes$spacing <- 1 / sqrt(sum(planes$coefficients^2))
  structure(append(planes, list(lcg = lcg)), class = "fairdraw_lcg_planes")
}

# The digits of a, c, m and the register x.
as_lcg <- function(a, c, m, seed = NULL) {
  if (missing(a)) abort_missing("a")
  if (!is_generator(a)) {
    if (missing(m)) {
      abort("argument", "`m` is missing.", "Give it, or a generator like `rng(1, \"randu\")`.", "m")
    }
    generator <- rng(if (is.null(seed)) 1 else seed, "lcg", a = a, c = c, m = m)
    return(cpp_lcg_parameters(generator$state))
  }
  lcg <- cpp_lcg_parameters(a$state)
  if (is.null(lcg)) abort_argument("a", "a number, or an lcg or randu generator", a$state$engine)
  if (!missing(m) || !identical(c, 0)) {
    abort(
      "argument", "`c` and `m` cannot be given beside a generator, which has its own.",
      "Leave them out, and give `seed` and `dim` by name.", "c"
    )
  }
  if (is.null(seed)) lcg else as_lcg(lcg$a, lcg$c, lcg$m, seed)
}

format_lcg <- function(lcg) {
  product <- if (lcg$c == "0") "%s x" else paste0("(%s x + ", lcg$c, ")")
  sprintf(paste("x ->", product, "mod %s"), lcg$a, lcg$m)
}

#' @export
print.fairdraw_hull_dobell <- function(x, ...) {
  writeLines(c(
    format_lcg(x$lcg),
    paste(ifelse(x$conditions, "  yes:", "  no: "), names(x$conditions)),
    if (x$full_period) "The period is m from every seed." else "No seed has period m."
  ))
  invisible(x)
}

#' @export
print.fairdraw_lcg_period <- function(x, ...) {
  writeLines(format_lcg(x$lcg))
  power <- log2(x$period)
  is_power <- power > 8 && identical(x$digits, sprintf("%.0f", 2^round(power)))
  say(
    "From x = ", x$lcg$x, " the period is ", prettyNum(x$digits, big.mark = ","),
    if (is_power) sprintf(" = 2^%.0f", power),
    if (x$tail > 0) paste(", after a tail of", counted(x$tail, "step")), "."
  )
  invisible(x)
}

#' @export
print.fairdraw_lcg_planes <- function(x, ...) {
  writeLines(format_lcg(x$lcg))
  dim <- length(x$coefficients)
  say(
    "Tuples of ", dim, " uniforms lie on ", counted(x$planes, if (dim == 2L) "line" else "plane"),
    ", spaced ", signif(x$spacing, 3), " apart:"
  )
  sizes <- ifelse(abs(x$coefficients) == 1, "", sprintf("%.0f ", abs(x$coefficients)))
  terms <- paste0(ifelse(x$coefficients < 0, "- ", "+ "), sizes, "u", seq_len(dim))
  left <- sub("^[+] ", "", paste(terms[x$coefficients != 0], collapse = " "))
  right <- c("a whole number", if (x$offset != 0) signif(x$offset, 7))
  cat("  ", left, " = ", paste(right, collapse = " + "), "\n", sep = "")
  invisible(x)
}
