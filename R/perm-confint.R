#' Confidence interval from a permutation test
#'
#' `conf.int = TRUE` in [perm_test()] gives an interval for the shift, or with `statistic = "t"` for
#' a slope. `confint()` returns it. If the result has none at that level, it is found now, from the
#' result's own data and replicates, and your generator does not move.
#'
#' # Shifts
#'
#' The interval is the shortest that holds every value of `mu` which this same test, on these same
#' replicates, does not reject. It covers the true shift at least as often as its level says,
#' provided that the groups differ by a shift and in no other way. If their spreads may differ, use
#' `statistic = "t"`, whose interval is for the difference in means.
#'
#' * An end that the data cannot bound is infinite.
#' * With tied data, the test may reject an end itself but accept all that is just inside it. The
#'   output then says that the end is *open*.
#' * With heavy ties the test can reject some shifts between two that it accepts. The interval spans
#'   such gaps. If the test rejects every shift, the interval is `NA`, with a warning.
#'
#' The built-in statistics' ends are exact, but for rounding. For `"ks"`, and for `"rank"` and
#' `"median"` with strata, ruling out the gaps takes up to 400 tests at each end. If that is not
#' enough, the interval is left a little wide, and the output says so.
#'
#' Offsets or outliers of over 1e10 times the gaps in the data use up the digits of the arithmetic,
#' and the test then counts some values that differ as ties. The interval is widened to hold what
#' the test accepts next to its ends. Subtract a large constant first to get a narrower one.
#'
#' For a function, each end is found by about 30 tests, to seven digits of the data's spread. With
#' tied data, the twelve nearest shifts that make new ties are also tried. An accepted shift beyond
#' those could be missed.
#'
#' # Outcomes with two values
#'
#' No shift turns one set of zeros and ones into another. So when the outcome is logical, or has
#' only the values 0 and 1, the interval is for proportions, whatever the statistic. The estimate is
#' then the mean or the difference in means, and the output names the method. The codes 1 and 2, -1
#' and 1, and 0 and 100 are treated in the same way, on their own scale.
#'
#' * One sample gets Clopper and Pearson's interval, as from [binom.test()].
#' * Two samples get Newcombe's (1998) hybrid score interval. It is widened to hold 0 if the test
#'   does not reject 0.
#' * With strata, pairs or clusters, each sample's size is replaced by that of a simple random
#'   sample which would be as precise, according to the HC2 or CR2 variance. Strata are weighted as
#'   by Mantel and Haenszel.
#'
#' Only the first is guaranteed to cover, and only if no other value is possible. [perm_validity]
#' has the simulated coverage of the others.
#'
#' @param object A result of [perm_test()].
#' @param parm Leave it out: a test has one parameter.
#' @param level A number between 0 and 1: the confidence level. The default is the test's own.
#' @param ... Unused.
#' @return A matrix with one row, which holds the lower and the upper end.
#' @references Newcombe, R. G. (1998). Interval estimation for the difference between independent
#'   proportions. *Statistics in Medicine*.
#' @family permutation tests
#' @examples
#' result <- perm_test(extra ~ group | ID, sleep)
#' confint(result)
#' confint(result, level = 0.9)
#' @importFrom stats confint
#' @export
confint.fairdraw_test <- function(object, parm, level = attr(object$p.conf.int, "conf.level"),
                                  ...) {
  check_no_dots(...)
  if (!missing(parm) && !is_among(paste(parm), c("1", names(object$estimate)))) {
    abort_argument("parm", "left out", parm, "For another level, write `level =`.")
  }
  result <- upgrade_result(object)
  level <- check_level(level)
  ends <- result$conf.int
  name <- names(result$estimate)
  if (!identical(attr(ends, "conf.level"), level)) {
    interval <- replayed_interval(result, level)
    ends <- interval$ends
    name <- names(interval$estimate) %||% name
  }
  below <- (1 - level) * c(two.sided = 1 / 2, greater = 1, less = 0)[[result$alternative]]
  percents <- percent_labels(below + c(0, level))
  matrix(ends, 1L, dimnames = list(name, percents))
}

percent_labels <- function(shares) {
  paste(format(100 * shares, trim = TRUE, scientific = FALSE, digits = 3L), "%")
}

replayed_interval <- function(result, level) {
  if (!is.null(result$stopping) || !is.null(result$replay$format)) {
    abort("argument", "`object` is a sequential test, or comes from an earlier fairdraw.",
          "Run the test again with `conf.int = TRUE`.", "object")
  }
  with_replay(result, function(plan) {
    check_shift(plan$study, plan$statistic, "object")
    check_same_statistic(plan, result)
    settings <- list(exact = result$exact, conf.int = TRUE,
                     reps = if (result$exact) min(result$reps, 99999) else result$reps)
    plan$convolved <- may_convolve(plan, settings) && !is.null(plan$statistic$distribution(plan))
    if (!plan$convolved) plan <- with_replicates(plan, plan$key, settings)
    if (needs_replicates(plan, settings)) check_storable(plan$replicates, "`conf.int`")
    confidence_interval(plan, result$p.value, result$estimate, level, new_workers(NULL, FALSE))
  })
}

#' @export
confint.fairdraw_multi <- function(object, parm, level, ...) {
  abort("argument", "`object` tests many outcomes, and has no intervals.",
        "Use `perm_test()` with `conf.int = TRUE` on the outcomes that matter.", "object")
}

#' @export
confint.fairdraw_mantel <- function(object, parm, level, ...) {
  abort("argument", "`object` tests distances, and has no interval.",
        "For a slope with an interval, use `perm_lm()` on the variables themselves.", "object")
}
