#' Run a battery of tests on a generator
#'
#' Runs a fixed list of tests, one after another on the same generator. Each P-value counts both
#' tails, and is then multiplied by the number of tests, which is Bonferroni's correction. So a
#' sound generator fails the battery with a probability of about `alpha`, or less.
#'
#' Passing shows only that these tests, at this size, found nothing. A real flaw gets plainer as
#' `scale` grows, and a fluke does not.
#'
#' @section The deep tests:
#' The ordinary tests count how often simple patterns occur, and several bad generators pass them.
#' `deep = TRUE` adds seven tests that look for the algebra behind a generator:
#' [test_linear_complexity()] and [test_matrix_rank()] on the high and the low bits, and
#' [test_birthday_spacings()] on pairs, on triples, and on a thin slice of the triples. At
#' `scale = 1` they take some seconds, 150 MB of memory and 440 million outputs. They fail the
#' Mersenne Twister, and every engine that [rng_engines()] calls bad. That includes an `"lcg"` with
#' a modulus near \eqn{2^{64}}{2^64}, which can slip through at a smaller `scale`.
#'
#' @inheritParams test_samples
#' @param scale A number from 0.1 to 1000, which multiplies the work of every test. At 1 the
#'   ordinary tests use some ten million outputs.
#' @param alpha A number between 0 and 1: the level of the whole battery.
#' @param method,integers Strings: how the tests of samples and permutations draw them, as in
#'   [sample_srs()]. A method that gives no random order is not tested on permutations.
#' @param deep `TRUE` or `FALSE`: should the deep tests be run too, after the ordinary ones?
#' @return A data frame of class `fairdraw_battery`, with a row for each `test`: its `statistic`,
#'   `p.lower`, `p.upper`, `p.value`, `p.adjusted`, and whether it `passed`. The attribute `tests`
#'   holds the `htest` objects.
#' @family tests of randomness
#' @examples
#' test_battery("42", scale = 0.2)
#' test_battery(rng(11, "randu"), scale = 0.2)
#'
#' # The Mersenne Twister fails only the deep tests
#' test_battery(rng(11, "mt19937"), scale = 0.1, deep = TRUE)
#' @export
test_battery <- function(rng = NULL, scale = 1, alpha = 0.01, method = "index", integers = "mask",
                         deep = FALSE) {
  check_number(scale, 0.1, 1000)
  check_level(alpha)
  check_flag(deep)
  plan <- sampling_plan(1, 1, 1, method, integers, ordered = FALSE)
  examine(rng, function(generator) {
    tests <- c(
      output_battery(generator, scale), sample_battery(generator, scale, plan),
      if (deep) deep_battery(generator, scale)
    )
    fields <- c("statistic", "p.lower", "p.upper", "p.value")
    rows <- lapply(tests, function(test) data.frame(test[fields]))
    table <- data.frame(test = names(tests), do.call(rbind, rows), row.names = NULL)
    table$p.adjusted <- stats::p.adjust(table$p.value, "bonferroni")
    table$passed <- table$p.adjusted > alpha
    structure(
      table,
      class = c("fairdraw_battery", "data.frame"),
      alpha = alpha, source = describe_source(generator), tests = tests
    )
  })
}

output_battery <- function(generator, scale) {
  n <- ceiling(3e5 * scale)
  list(
    "1000 cells, high bits" = test_cells(generator, n, 1000),
    "256 cells, low bits" = test_cells(generator, n, 256, from = "low"),
    "pairs, high bits" = test_cells(generator, n, 32, dim = 2),
    "pairs, low bits" = test_cells(generator, n, 32, dim = 2, from = "low"),
    "triples, high bits" = test_cells(generator, n, 16, dim = 3),
    "triples, low bits" = test_cells(generator, n, 16, dim = 3, from = "low"),
    "variance of means" = test_means(generator, ceiling(5e3 * scale), 200),
    "integral" = test_integral(generator, 3 * n, dim = 3)
  )
}

sample_battery <- function(generator, scale, plan) {
  reps <- ceiling(3e4 * scale)
  run <- function(test, ...) {
    test(generator, ..., reps = reps, method = plan$method, integers = plan$integers)
  }
  c(
    list("samples of 3 from 13" = run(test_samples, 13, 3)),
    if (plan$method %in% ordering_methods) {
      list(
        "derangements" = run(test_derangements, 10), "fixed points" = run(test_fixed_points, 10),
        "Spearman" = run(test_spearman, 10), "duplicates" = run(test_duplicates, 12)
      )
    }
  )
}

deep_battery <- function(generator, scale) {
  # The work grows with the square of the bits. Even at the least scale there are more than twice
  # as many as in the Twister's state, which is what it takes to find a recurrence.
  complexity <- function(from) test_linear_complexity(generator, ceiling(1.5e5 * sqrt(scale)), from)
  rank <- function(from) test_matrix_rank(generator, 128, ceiling(500 * scale), from)
  # Past scale 1 there are more years, not fuller ones, so that the memory is bounded.
  spacings <- function(n, ...) {
    reps <- ceiling(scale)
    test_birthday_spacings(generator, ceiling(n * scale / reps), ..., reps = reps)
  }
  list(
    "complexity, high bits" = complexity("high"), "complexity, low bits" = complexity("low"),
    "matrix rank, high bits" = rank("high"), "matrix rank, low bits" = rank("low"),
    "spacings of pairs" = spacings(2^21, dim = 2), "spacings of triples" = spacings(2^21, dim = 3),
    "spacings in a slice" = spacings(1.2e7, dim = 3, zoom = 5)
  )
}

# A part of the table is no longer the battery, so it prints as a plain data frame.
#' @export
`[.fairdraw_battery` <- function(x, ...) {
  as.data.frame(x)[...]
}

#' @export
print.fairdraw_battery <- function(x, ...) {
  p <- function(values) vapply(values, format.pval, "", digits = 2, eps = 1e-15)
  say("Tests of ", attr(x, "source"), ", with Bonferroni's correction:")
  print(row.names = FALSE, data.frame(
    test = format(x$test), statistic = vapply(x$statistic, format, "", digits = 4),
    lower = p(x$p.lower), upper = p(x$p.upper), adjusted = p(x$p.adjusted),
    verdict = ifelse(x$passed, "pass", "FAIL")
  ))
  say(
    if (all(x$passed)) "Passed all " else paste("FAILED", sum(!x$passed), "of "), nrow(x),
    " tests at overall level ", attr(x, "alpha"), "."
  )
  if (startsWith(attr(x, "source"), "aes (keyed")) {
    say("R's own generator supplied only the key, and was not tested. To test the Mersenne ",
        "Twister, give `rng = rng(1, \"mt19937\")`.")
  }
  invisible(x)
}
