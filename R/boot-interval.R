#' Bootstrap confidence interval
#'
#' @export
boot_interval <- function(x, ...) {
  if (missing(x) && ...length() == 0L) abort_missing("x")
  UseMethod("boot_interval")
}

#' @rdname boot_interval
#' @export
boot_interval.default <- function(x, y = NULL, paired = FALSE, statistic = NULL, interval = NULL,
                                  conf.level = 0.95, prob = NULL, trim = NULL, strata = NULL,
                                  cluster = NULL, reps = 9999, rng = NULL, threads = NULL,
                                  future = FALSE, ...) {
  check_no_dots(...)
  if (missing(x)) abort_missing("x")
  if (is.null(statistic) && (is.function(y) || is_string(y))) {
    statistic <- y
    y <- NULL
  }
  name <- boot_statistic_name(statistic)
  is_table <- is.null(y) && length(dim(x)) == 2L && !is.table(x) && isFALSE(paired)
  study <- if (is_table && (is.function(name) || ncol(x) > 1L)) {
    boot_study_of_rows(x, short_name(substitute(x)), as_written(c("strata", "cluster")))
  } else {
    check_boot_samples(x, y)
    draft <- draft_from_samples(x, y, paired, name, strata, cluster, TRUE, for_test = FALSE)
    boot_study_of_samples(choose_rows(draft), name)
  }
  run_boot(study, statistic, interval, conf.level, prob, trim, reps, rng, threads, future)
}

#' @rdname boot_interval
#' @export
boot_interval.formula <- function(formula, data = NULL, statistic = NULL, ..., subset = NULL,
                                  na.action = NULL, strata = NULL, cluster = NULL, paired = FALSE) {
  draft <- draft_from_formula(formula, data, as_written(design_arguments), paired, one = FALSE,
                              for_test = FALSE)
  draft <- choose_rows(check_one_outcome(draft, draft$argument), na.action)
  run_boot(study = boot_study_of_samples(draft, boot_statistic_name(statistic)),
           statistic = statistic, ...)
}

#' @rdname boot_interval
#' @export
boot_interval.lm <- function(x, data = NULL, ..., strata = NULL, cluster = NULL) {
  given <- as_written(c("strata", "cluster"))
  run_boot(study = boot_study_of_fit(x, data, given), ...)
}
