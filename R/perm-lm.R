#' Permutation tests of a linear model's terms
#'
#' Tests each term of a linear model, given the others, without assuming normal errors. The default
#' also allows for unequal variances. With `cluster`, it tests repeated measures.
#'
#' # What is tested
#'
#' The null hypothesis of a term is that it adds nothing to the mean of the outcome, given the terms
#' that do not contain it. So in `y ~ a * b`, `a` is adjusted for `b` but not for `a:b`. These are
#' the "type II" tests, which depend neither on the order of the terms nor on the contrasts. The
#' residuals in each statistic are those of the whole model.
#'
#' A term with one column has an `estimate`: its coefficient in the model of itself and the terms
#' that it is adjusted for. It has the sign that [lm()] gives. Every test is two-sided.
#'
#' A bar gives strata: `y ~ a + b | site` gives each site its own mean, and rearranges rows only
#' within sites. Rows with a missing value are dropped, and counted. A term that is constant or
#' aliased, or that leaves no residuals, gets no P-value, and its `note` says why.
#'
#' # Methods
#'
#' | `method` | what is rearranged | what it assumes of the errors |
#' |---|---|---|
#' | `"freedman-lane"` | the residuals of the model without the term | they are exchangeable |
#' | `"flip"` | the signs of those residuals | they are independent and symmetric |
#' | `"palmrt"` | the rows of the term and of the other terms | they are exchangeable |
#'
#' Errors are *exchangeable* if every order of them is equally likely. Each term's `validity` says
#' what the method then guarantees.
#'
#' * `"exact"`: a true null hypothesis is rejected at level `alpha` with chance at most `alpha`.
#'   This holds when there are no other terms to estimate, and for `"flip"` no intercept either.
#' * `"approximate"`: that chance tends to `alpha` as the sample grows.
#' * `"bounded"`: that chance is at most `2 * alpha`, for any sample. This is Guan's PALMRT, which
#'   compares the residual sum of squares of `y` on `x`, `Z` and a rearranged `Z` with that when `x`
#'   is rearranged too. Its P-value is `(1 + wins + ties / 2) / (reps + 1)`. It needs more than
#'   twice as many rows as columns, and its table shows F only as a summary.
#'
#' # Statistics
#'
#' `"robust"` is Wald's statistic with the HC2 variance, which estimates each row's variance from
#' its own residual. It is shown as t for a term with one column, and otherwise as "Wald F", after
#' division by its degrees of freedom. It keeps the test near its level when variances differ, which
#' `"F"`, the usual ratio of mean squares, does not. Both can reject too often if a group of a few
#' rows has much the largest variance; `"flip"` then does better.
#'
#' A robust variance cannot be found if part of a term rests on one row or cluster, or if the term
#' has about as many degrees of freedom as there are clusters. Such a term is tested by F, and its
#' `note` says so.
#'
#' # Repeated measures
#'
#' With `cluster = subject`, each term is tested at its own level, and the output names it.
#'
#' * A term that is constant within subjects is tested **between** them. The model is fitted to the
#'   subjects' means, and those are rearranged. Each subject counts once, however many rows it has.
#'   A term that adds nothing within subjects, such as an interaction confounded with blocks, is
#'   also tested between them.
#' * Any other term is tested **within** subjects. Each subject gets its own mean, and rows are
#'   rearranged within subjects. The robust statistic then uses the CR2 variance, which allows for
#'   any correlation within a subject. `"flip"` changes the signs of a whole subject at once.
#'
#' A term between subjects is adjusted for the subjects' means of the other terms. If it is aliased
#' with those, as when one group is followed for longer, their effects within subjects are taken off
#' instead. That is approximate, and is done only if it adds at most a fifth to the variance.
#'
#' For balanced data, the F statistics are those of `aov(y ~ ... + Error(subject))`. They assume, as
#' it does, that all of a subject's rows are equally correlated. The robust statistic does not, and
#' so has less power when a term has many columns and there are few subjects.
#'
#' # Intervals and many outcomes
#'
#' `conf.int = TRUE` gives each estimate the least interval that holds every value which this same
#' test, on these same replicates, does not reject.
#'
#' The response may be a matrix, a data frame or `cbind(y1, y2)`. Each term's P-values are then
#' adjusted over the outcomes by step-down maxT, as in [perm_multi()], or for PALMRT by Holm's
#' method. They are not adjusted over the terms. Memory does not grow with `reps`, except with
#' `keep` or `conf.int`.
#'
#' @param formula A formula, or an unweighted fit from [lm()] or [aov()].
#' @param data A data frame or list that holds the variables.
#' @param terms Strings or a one-sided formula: the terms to test. `NULL` tests them all.
#' @param statistic A string; see Statistics.
#' @param method A string; see Methods.
#' @param cluster A vector, a column's name or a one-sided formula, evaluated in `data`: rows with
#'   the same value are measures of one subject.
#' @param conf.int `TRUE` or `FALSE`: find a confidence interval for each estimate?
#' @param conf.level A number between 0 and 1: the level of the intervals.
#' @param alpha A number between 0 and 1: the level at which outcomes are counted. A test that could
#'   not reject at it gives a warning.
#' @param reps A whole number, up to 1e15: how many random replicates to draw. `NULL` is 99,999 for
#'   one outcome, and 9,999 for many.
#' @param exact `NULL` to enumerate when a term has at most `reps` distinct arrangements, `TRUE` to
#'   insist on that, up to a billion, or `FALSE` to draw at random in any case.
#' @param keep `TRUE` or `FALSE`: keep each statistic's null distribution?
#' @param strata Like `cluster`: the same as writing them after a bar.
#' @param subset A logical or index vector, evaluated in `data`: the rows to use.
#' @param ... Unused.
#' @inheritParams perm_test
#' @return A list that can be [printed, plotted and tidied][perm_model_results]. Its `table` has a
#'   row for each term, or for each term and `outcome`, with these columns:
#'
#'   * `term`, `df`, `statistic` and `p.value`, and for many outcomes `p.adjusted`.
#'   * `estimate`, the name of its `coefficient`, and with `conf.int`, `conf.low` and `conf.high`.
#'   * `df.residual`, and `test`, which names the statistic.
#'   * `validity`, what the test guarantees (see Methods), and `rearranged`, what it shuffled.
#'   * `exact`, whether every arrangement was counted, and `reps`, how many were counted or drawn.
#'   * `note`: why the term was not tested, or anything else to know of it.
#'
#'   The list also has `n` and `dropped`, the rows used and lost; `seed`, which as `rng` repeats the
#'   test; with `keep`, `null`, a list of each row's null values (for t their sizes, and for
#'   PALMRT the gains in fit, as shares of what the model without the term leaves); and `replay`
#'   and `format`, the data and choices that `plot()` needs and the version of this layout.
#' @references Freedman, D. and Lane, D. (1983). A nonstochastic interpretation of reported
#'   significance levels. *Journal of Business and Economic Statistics*.
#'
#'   Guan, L. (2024). A conformal test of linear models via permutation-augmented regressions.
#'   *Annals of Statistics*.
#' @seealso `vignette("models-and-distances")`
#' @family permutation tests
#' @examples
#' perm_lm(mpg ~ wt + factor(cyl), mtcars, reps = 9999, conf.int = TRUE, rng = 1)
#' perm_lm(aov(breaks ~ wool * tension, warpbreaks), statistic = "F", reps = 9999, rng = 1)
#'
#' # Type and Treatment are tested between plants, and the concentration within them.
#' perm_lm(uptake ~ Type + Treatment + log(conc), CO2, cluster = Plant, reps = 9999, rng = 1)
#'
#' perm_lm(cbind(mpg, qsec, hp) ~ am + wt, mtcars, terms = "am", rng = 1)
#' @export
perm_lm <- function(formula, data = NULL, terms = NULL, statistic = NULL, method = NULL,
                    cluster = NULL, conf.int = FALSE, conf.level = 0.95, reps = NULL, exact = NULL,
                    keep = FALSE, strata = NULL, subset = NULL, na.action = NULL, rng = NULL,
                    threads = NULL, future = FALSE, ..., alpha = 1 - conf.level,
                    alternative = c("two.sided", "less", "greater"),
                    two_sided = c("absolute", "double")) {
  check_no_dots(...)
  if (missing(formula)) abort_missing("formula")
  alternative <- check_choice(alternative, alternatives)
  two_sided <- check_choice(two_sided, two_sided_rules)
  model <- read_lm(formula, data, as_written(design_arguments), na.action)
  tail <- if (alternative == "two.sided") two_sided else alternative
  choices <- c(lm_choices(statistic, method, tail, model),
               list(terms = choose_terms(terms, model$labels)))
  is_many <- ncol(model$y) > 1L
  settings <- new_settings(reps %||% if (is_many) 9999 else 99999, exact, conf.level, alpha, keep,
                           threads, future, conf.int)
  columns <- c(if (is_many) "outcome", "term", "df", "estimate", "statistic", "p.value",
               if (is_many) "p.adjusted", if (conf.int) c("conf.low", "conf.high"), "coefficient")
  outcome <- if (is_many) "the outcome" else model$words$response
  hypotheses <- c(
    null = paste0("the term adds nothing to the mean of ", outcome, adjusted_for(model, "margin")),
    alternative = if (alternative != "two.sided") sprintf("its coefficient is %s than 0", alternative)
  )
  with_test_key(rng, function(key) {
    run <- run_lm(model, choices, settings, key)
    new_model_result(
      "fairdraw_lm", run, columns, model, choices, settings, key,
      method = lm_title(run$table$chosen), hypotheses = hypotheses, alternative = alternative,
      adjust = if (is_many) if (identical(choices$method, "palmrt")) "holm" else "maxT"
    )
  })
}

# NULL if the user left it to the rule. A wrapper may pass on the first few choices to mean that.
named_choice <- function(x, choices, argument = deparse(substitute(x))) {
  is_open <- is.null(x) || (length(x) > 1L && identical(x, choices[seq_along(x)]))
  if (!is_open) check_choice(x, choices, argument)
}

lm_choices <- function(statistic, method, tail, model) {
  statistic <- named_choice(statistic, c("robust", "F", "trace"))
  method <- named_choice(method, c("freedman-lane", "flip", "palmrt", "mixed"))
  if (!is.null(model$is_mixed)) {
    method <- method %||% "mixed"
    if (method != "mixed") {
      abort("argument", "`method` must be \"mixed\" for a formula with a random intercept.",
            "Leave it out, or give the subjects as `cluster`.", "method")
    }
  }
  if (identical(method, "mixed") && (!has_clusters(model) || length(model$inner) > 0L)) {
    abort("argument", "`method` is \"mixed\", which needs clusters of rows, of just one kind.",
          "Give the largest units, as `cluster = subject` or `(1 | subject)`.", "method")
  }
  if (identical(method, "palmrt")) statistic <- check_palmrt(statistic %||% "F", tail)
  list(statistic = statistic, method = method, tail = tail)
}

check_palmrt <- function(statistic, tail) {
  if (statistic != "F") {
    abort("argument",
          sprintf("`statistic` cannot be \"%s\": PALMRT compares sums of squares.", statistic),
          "Leave it out, or for unequal variances use another `method`.", "statistic")
  }
  if (tail != "absolute") {
    argument <- if (tail == "double") "two_sided" else "alternative"
    abort("argument", sprintf("`%s` cannot be used: PALMRT has no direction.", argument),
          "Leave it out, or use another `method`.", argument)
  }
  statistic
}

lm_title <- function(chosen) {
  methods <- c(`freedman-lane` = "Freedman-Lane", flip = "sign flips", palmrt = "PALMRT",
               mixed = "mixed")
  how <- c(methods[names(methods) %in% chosen$method],
           if (!"palmrt" %in% chosen$method) intersect(c("robust", "trace", "F"), chosen$statistic))
  sprintf("Permutation tests of a linear model (%s)", toString(how))
}
