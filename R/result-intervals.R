#' Confidence interval from a permutation test
#'
#' `conf.int = TRUE` in [perm_test()] gives an interval for the *shift*, which is the amount by
#' which the first group lies above the second, or the centre of one sample. With `statistic = "t"`
#' it also gives one for a slope. `confint()` returns it. If the result has none at that level, it
#' is found now, from the result's own data and replicates, and your generator does not move.
#'
#' # Shifts
#'
#' The interval is the shortest that holds every value of `mu` which this same test, on these same
#' replicates, does not reject. It covers the true shift at least as often as its level says,
#' provided that the groups differ by a shift and in no other way. If their spreads may differ, use
#' `statistic = "t"`, which gives an approximate interval for the difference in means.
#'
#' * An end that the data cannot bound is infinite.
#' * With tied data, the test may reject an end itself but accept all that is just inside it. That
#'   end is *open*: the interval stops just short of it, and the output says so.
#' * With heavy ties the test can reject some shifts between two that it accepts. The interval spans
#'   such gaps. If the test rejects every shift, the interval is `NA`, with a warning.
#'
#' [perm_details] says how the ends are found, and how precise they are.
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
#'   sample which would be as precise, according to a robust variance. That is *HC2*, which
#'   estimates each row's variance from its own residual, or *CR2*, which does so for whole
#'   clusters. Strata are weighted as by Mantel and Haenszel.
#'
#' Only the first is guaranteed to cover, and only if no other value is possible. [perm_validity]
#' has the simulated coverage of the others.
#'
#' @param object A result of [perm_test()].
#' @param parm Unused. Leave it out: a test has one parameter.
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
  interval_ends(upgrade_result(object), check_level(level))
}

#' @export
confint.fairdraw_multi <- confint.fairdraw_test

#' @export
confint.fairdraw_mantel <- confint.fairdraw_test

#' @rdname perm_model_results
#' @export
confint.fairdraw_model <- function(object, parm = NULL, level = object$replay$conf.level, ...) {
  check_no_dots(...)
  ends <- interval_ends(upgrade_result(object), check_level(level))
  table <- object$table
  is_shown <- !is.na(table$coefficient)
  if (!is.null(parm)) {
    labels <- unique(table$term[is_shown])
    by_coefficient <- match(parm, table$coefficient)
    parm <- ifelse(is.na(by_coefficient), parm, table$term[by_coefficient])
    is_shown <- is_shown & table$term %in% labels[choose_terms(parm, labels, "parm")]
  }
  ends[is_shown, , drop = FALSE]
}

lacking_intervals <- list(
  fairdraw_multi = c("tests many outcomes, and has no intervals",
                     "Use `perm_test()` with `conf.int = TRUE` on the outcomes that matter."),
  fairdraw_mantel = c("tests distances, and has no interval",
                      "For a slope with an interval, use `perm_lm()` on the variables themselves."),
  fairdraw_distances = c("tests distances, which have no coefficients and no intervals",
                         "For one outcome, use `perm_lm()`.")
)

# A matrix of the two ends for each test in the result: its own, if they are at that level.
interval_ends <- function(x, level, ...) {
  for (why in lacking_intervals[intersect(class(x), names(lacking_intervals))]) {
    abort("argument", sprintf("`object` %s.", why[[1L]]), why[[2L]], "object")
  }
  ends_of <- switch(kind_of(x),
    fairdraw_model = model_ends, fairdraw_boot = boot_ends, fairdraw_pairs = pairs_ends, test_ends
  )
  ends <- ends_of(x, level, ...)
  below <- (1 - level) * switch(x[["alternative"]] %||% "two.sided", greater = 1, less = 0, 1 / 2)
  shares <- 100 * (below + c(0, level))
  colnames(ends) <- paste(format(shares, trim = TRUE, scientific = FALSE, digits = 3L), "%")
  ends
}

model_ends <- function(x, level) {
  table <- x$table
  if (is.null(table$conf.low) || level != confidence_of(x)) {
    table <- rerun(x, x$replay$reps, x$replay$exact, level, conf.int = TRUE)$table
  }
  matrix(c(table$conf.low, table$conf.high), ncol = 2L,
         dimnames = list(coefficient_names(x$table), NULL))
}

test_ends <- function(x, level) {
  if (!identical(attr(x$conf.int, "conf.level"), level)) {
    if (!is.null(x$stopping) || !is.null(x$replay$format)) {
      abort("argument", "`object` is a sequential test, or comes from an earlier fairdraw.",
            "Run the test again with `conf.int = TRUE`.", "object")
    }
    found <- rerun(x, if (x$exact) min(x$reps, 99999) else x$reps, x$exact, level, conf.int = TRUE)
    x[c("conf.int", "estimate")] <- list(found$interval$ends, found$estimate)
  }
  matrix(x$conf.int, 1L, dimnames = list(names(x$estimate), NULL))
}
