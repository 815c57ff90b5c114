#' Bootstrap confidence interval
#'
#' Finds an approximate confidence interval for almost any statistic. A *resample* is a new data
#' set of the same size, drawn from yours with replacement, and a *replicate* is the statistic's
#' value in one resample. The spread of the replicates shows how far the estimate may be from the
#' truth.
#'
#' With few observations, rare events or very skewed data, the interval misses more often than its
#' level says. [boot_coverage] shows by how much, and when [perm_test()] is the better tool.
#'
#' # Designs
#'
#' | design | formula | a function is called as |
#' |---|---|---|
#' | one sample | `y ~ 1` | `f(y)` |
#' | pairs | `Pair(x, y) ~ 1` | `f(x - y)` or `f(x, y)` |
#' | two groups | `y ~ group` | `f(x, y)` or `f(x) - f(y)` |
#' | several groups | `y ~ group` | `f(y, group)` |
#' | association | `y ~ x` | `f(y, x)` |
#'
#' The form is `f(x, y)` only if `f` cannot do without its second argument, so write
#' `function(x, y) cor(x, y)` for `cor`.
#'
#' In place of a formula, give one or two samples as `x` and `y`. For a model's coefficients, give a
#' fit from `lm()`. To resample the rows of a table, call `boot_interval(data, f)`, which computes
#' `f(data)`.
#'
#' Each group is resampled separately, and so keeps its size. A difference is the **first group less
#' the second**, as in [perm_test()]. For a fit, whole rows are resampled, which allows for unequal
#' variances. Rows with a missing value are dropped and counted, except that a function of a table
#' is given them. [fairdraw_columns] says how each class of column is read.
#'
#' # Statistics
#'
#' These describe one sample, or the differences of pairs. For two groups they give the difference
#' between the groups.
#'
#' * `"mean"`, which is the default, `"median"` and `"sd"`.
#' * `"quantile"` is [quantile()] at each `prob`.
#' * `"trimmed"` is the mean without the share `trim` at each end.
#'
#' `"d"` is the mean over the SD, or for two groups the difference in means over the pooled SD.
#' `"ratio"` is `mean(x) / mean(y)`, for pairs or two groups. `"auc"` is the chance that a value of
#' the first group exceeds one of the second, with ties counting half.
#'
#' An association takes `"pearson"`, its default, or `"spearman"`. So do pairs.
#'
#' Your own function may return several named numbers, each of which is a *term* with its own
#' interval. It sees the same resamples as the built-in statistics. If `x` is a lone vector or a
#' table, a function with two required arguments is given `x` and the drawn rows' numbers, as in the
#' boot package. [by_columns()] makes a simple function several times as fast.
#'
#' # Intervals
#'
#' * `"percentile"` takes quantiles of the replicates, such as 2.5% and 97.5%.
#' * `"expanded"` takes quantiles further out, as t is further out than the normal.
#' * `"basic"` reflects the percentile ends about the estimate.
#' * `"bca"`, bias-corrected and accelerated, shifts the quantiles for bias and skewness.
#' * `"studentised"` is a t interval, with the replicates' own t in place of Student's.
#'
#' The default is `"studentised"` for the mean of one sample or of pairs, without strata. Otherwise
#' it is `"expanded"`. Only means, ratios and coefficients can be studentised, and only if each
#' stratum has at least three rows, pairs or clusters. [confint()][boot_results] gives another kind
#' or level from the same replicates, but a ratio or a coefficient must be studentised in the call
#' itself. [boot_coverage] has the formulas.
#'
#' Another seed gives slightly different ends. The output states that *Monte Carlo error*, and four
#' times the `reps` halves it.
#'
#' # Clusters and strata
#'
#' `cluster` names rows that belong together, such as the visits of one patient. Whole clusters are
#' then drawn, as many as the data have. If any cluster has rows in two groups, the groups are
#' resampled together. A function of a data frame gets an extra column, `.cluster`, that numbers the
#' draws. Group by that, because a cluster that is drawn twice has the same label both times.
#'
#' `strata`, or a bar as in `y ~ group | stratum`, names parts of the data that were sampled
#' separately. Each keeps its number of *units*, which are rows, pairs or clusters. The statistic
#' still pools all the rows: to adjust for a factor, put it in a model. Each resample first sets
#' aside one unit of each stratum at random, or small strata would make the interval too narrow.
#'
#' # Warnings
#'
#' You get a warning if the data are too few, or the replicates too irregular, for a sound interval.
#' [boot_coverage] lists the cases. A group or a stratum with only one unit is an error, and so is
#' an error in your function.
#'
#' @param x A numeric or logical vector, a list of samples, a data frame or matrix, or an unweighted
#'   fit from [lm()].
#' @param y A numeric vector: the second sample. Or a factor or strings: each value's group. With
#'   one sample or a table, the statistic may stand in this place.
#' @param statistic A string or a function; see Statistics. `NULL` is the design's default.
#' @param interval A string: the kind of interval. `NULL` chooses one; see Intervals.
#' @param conf.level A number between 0 and 1: the confidence level.
#' @param prob Numbers between 0 and 1, for `"quantile"`.
#' @param trim A number from 0 to under 0.5, for `"trimmed"`. `NULL` is 0.2.
#' @param strata,cluster Vectors with a value for each row, or for each of `c(x, y)`. With a
#'   formula, a table or a fit, they may be columns: bare, in quotes or in a one-sided formula.
#' @param reps A whole number: how many resamples to draw. The result can hold 1e8 replicates.
#' @param threads A whole number, or `NULL` as in [perm_test()]. It never changes the result. A
#'   function runs on one thread, so use `future` to share its work.
#' @param formula A formula; see Designs.
#' @param data A data frame or list that holds the variables. For a fit, it is needed only if
#'   `strata` or `cluster` cannot be found in the fit's own data.
#' @param ... For a formula or a fit, the other arguments of the default method, from `interval` on.
#' @inheritParams perm_test
#' @return A list that can be [printed, plotted and tidied][boot_results], or given to [as_boot()].
#'
#'   * `table`: a data frame of `term`, `estimate`, `std.error`, `conf.low` and `conf.high`. The
#'     standard error is the SD of the replicates.
#'   * `replicates`: a matrix with a row for each resample and a column for each term.
#'   * `mc.error`: a matrix with the Monte Carlo standard errors of each term's two ends.
#'   * `undefined`: for each term, how many replicates were left out.
#'   * `interval`, `conf.level`, `reps`, `notes`: the choices that were used, and any cautions.
#'   * `n`, `units`, `dropped`: the rows used, the units drawn, and the rows lost.
#'   * `seed`: give this as `rng` to repeat the result. [boot_streams] defines the draws.
#'   * `influence`, `errors`, `expansion`, `format`: what `confint()` needs, and the version of this
#'     layout.
#' @seealso `vignette("bootstrap")`
#' @family bootstrap
#' @examples
#' boot_interval(rivers, rng = 1)
#' boot_interval(len ~ supp | dose, ToothGrowth, statistic = "ratio", rng = 1)
#' boot_interval(lm(weight ~ Time, ChickWeight), cluster = Chick, rng = 1)
#'
#' shape <- function(x) c(cv = sd(x) / mean(x), iqr = IQR(x))
#' result <- boot_interval(precip, statistic = shape, reps = 1999, rng = 1)
#' confint(result, interval = "bca")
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
  study <- if (is.null(y) && isFALSE(paired) && is_drawn_by_rows(x, statistic)) {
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
