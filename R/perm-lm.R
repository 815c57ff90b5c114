#' Permutation tests of a linear model's terms
#'
#' @description
#' Tests each term of a linear model, given the others, without assuming normal errors or equal
#' variances.
#'
#' * `y ~ a + x` is for independent rows.
#' * `y ~ a + x | site` gives *strata*: blocks that have their own means, and that rows never leave.
#' * `y ~ a * time` with `cluster = id` is for several rows from each subject, or *cluster*.
#' * `y ~ a * time + (1 | id)` tests them by a *mixed model*, in which each has a random baseline.
#' * `y ~ a * b + Error(id / b)` is for factors that were given to units of different sizes.
#'
#' Name no `statistic` and no `method`, and each term gets those that suit its design, by the rule
#' in [perm_model_defaults]. The output says which, and on how many independent units the test
#' rests. A warning says when the test is in doubt. [perm_pairs()] then compares a factor's levels.
#'
#' # What is tested
#'
#' A term's null hypothesis is that it adds nothing to the mean of the outcome, given the terms that
#' do not contain it. So in `y ~ a * b`, `a` is adjusted for `b` but not for `a:b`. These "type II"
#' tests depend neither on the order of the terms nor on the contrasts.
#'
#' A term with one column in the model matrix has an `estimate`: its coefficient in the model of
#' itself and the terms that it is adjusted for. Only such a term can have a one-sided test, or an
#' interval. The interval is the shortest that holds every value which the test does not reject.
#'
#' Incomplete rows are dropped, and counted. A term that cannot be tested has a `note`.
#'
#' For many outcomes, make the response a matrix, a data frame or `cbind(y1, y2)`. Each term's
#' P-values are then adjusted over the outcomes, as in [perm_multi()].
#'
#' # Repeated measures
#'
#' With `cluster`, a term that is constant within subjects is tested **between** them, on their
#' means. Any other is tested **within** them, where each subject has its own mean. By default, a
#' term that would lose much information either way is tested by a mixed model.
#'
#' `Error()` names the units of each size, as in [aov()]. Each term is tested against the error of
#' the largest units in which it is constant.
#'
#' # Statistics
#'
#' * `"robust"` is Wald's statistic: the estimates over their standard errors. Those are *HC2*,
#'   which estimates each row's variance from its own residual. Within clusters they are *CR2*,
#'   which does so for whole clusters, and allows for any correlation in them. It is shown as t for
#'   one column, and otherwise as "Wald F". It loses power if a term has many columns and few units.
#' * `"trace"` divides the term's sum of squares by the sum of those same variances, and so keeps
#'   that power. It is t for one column, and is close to F in a balanced design.
#' * `"F"` is the usual ratio of mean squares, which assumes equal variances.
#'
#' # Methods
#'
#' A method makes *replicates*, which are random rearrangements of the data.
#'
#' * `"freedman-lane"` shuffles the residuals of the model without the term. It assumes that the
#'   errors are *exchangeable*: every order of them is equally likely.
#' * `"flip"` changes those residuals' signs, a whole cluster at a time. It assumes symmetric
#'   errors, and needs six clusters to reach P = 0.05.
#' * `"mixed"` flips signs in a mixed model, which uses information both between and within
#'   clusters. It allows for any correlation in a cluster. It assumes symmetric errors, and that
#'   a term has the same effect between clusters as within them. With under 8 clusters, signs have
#'   little power.
#' * `"palmrt"` is Guan's method, which shuffles the predictors' rows. It assumes exchangeable
#'   errors, needs more than twice as many rows as columns, and shows F only as a summary.
#'
#' With a robust statistic, symmetry and exchangeability matter less as the sample grows. Each
#' term's `validity` gives the chance of rejecting a true null hypothesis at level `alpha`.
#'
#' * `"exact"`: at most `alpha`, so the test is valid at any sample size. This holds when nothing
#'   else must be estimated. Whether all arrangements were counted is a separate matter, which the
#'   column `exact` records.
#' * `"approximate"`: it tends to `alpha` as the sample grows.
#' * `"bounded"`: at most `2 * alpha` at any sample size, for `"palmrt"`.
#'
#' @param formula A formula, or an unweighted fit from [lm()] or [aov()].
#' @param data A data frame or list that holds the variables.
#' @param terms Strings or a one-sided formula: the terms to test. `NULL` tests them all.
#' @param statistic,method Strings, or `NULL`; see Statistics and Methods. If you name just one, the
#'   other is `"robust"` or `"freedman-lane"`. But `"mixed"` goes with `"trace"`, and factors that
#'   are crossed in `Error()` need `"flip"`.
#' @param alternative A string: the side of 0 on which a coefficient lies, if the null is false.
#' @param two_sided A string: `"absolute"` compares the statistics' sizes, and `"double"` doubles
#'   the smaller one-sided P-value, which has more power if the null distribution is lopsided.
#' @param cluster A vector, a column's name or a one-sided formula, evaluated in `data`: rows with
#'   the same value are measures of one subject.
#' @param conf.int `TRUE` or `FALSE`: find a confidence interval for each estimate?
#' @param conf.level A number between 0 and 1: the level of the intervals.
#' @param alpha A number between 0 and 1: the level for counting significant outcomes. A test that
#'   could not reject at it gives a warning.
#' @param adjust A string, as in [perm_multi()]: how to adjust many outcomes. `NULL` is usually
#'   `"maxT"`.
#' @param neighbours `NULL`, a grid's dimensions, a matrix or a list: see [perm_neighbours].
#' @param threshold `NULL` or a positive number, as in [perm_multi()].
#' @param reps A whole number, up to 1e15: how many random replicates to draw. `NULL` is 99,999 for
#'   one outcome, and 9,999 for many.
#' @param exact `NULL` to count all of a term's distinct arrangements when there are at most `reps`,
#'   `TRUE` to insist on that, up to a billion, or `FALSE` to draw at random in any case.
#' @param keep `TRUE` or `FALSE`: keep each statistic's null distribution?
#' @param strata A vector or columns, as for `cluster`: the strata.
#' @param subset A logical or index vector, evaluated in `data`: the rows to use.
#' @param ... Unused.
#' @inheritParams perm_test
#' @return A list whose `table` has a row for each term. [perm_model_results] describes its fields,
#'   and how to print, plot and tidy it.
#' @references Freedman, D. and Lane, D. (1983). A nonstochastic interpretation of reported
#'   significance levels. *Journal of Business and Economic Statistics*.
#'
#'   Guan, L. (2024). A conformal test of linear models via permutation-augmented regressions.
#'   *Annals of Statistics*.
#' @seealso `vignette("models-and-distances")`, and [perm_details] for the finer points.
#' @family permutation tests
#' @examples
#' perm_lm(mpg ~ wt + factor(cyl), mtcars, conf.int = TRUE, rng = 1)
#' perm_lm(uptake ~ Type + log(conc), CO2, cluster = Plant, rng = 1)
#' perm_lm(weight ~ Diet + Time + (1 | Chick), ChickWeight, rng = 1)
#' perm_lm(uptake ~ Type * factor(conc) + Error(Plant), CO2, rng = 1)
#' perm_lm(cbind(mpg, qsec, hp) ~ am + wt, mtcars, terms = "am", rng = 1)
#' @export
perm_lm <- function(formula, data = NULL, terms = NULL, statistic = NULL, method = NULL,
                    cluster = NULL, conf.int = FALSE, conf.level = 0.95, reps = NULL, exact = NULL,
                    keep = FALSE, strata = NULL, subset = NULL, na.action = NULL, rng = NULL,
                    threads = NULL, future = FALSE, ..., alpha = 1 - conf.level,
                    alternative = c("two.sided", "less", "greater"),
                    two_sided = c("absolute", "double"), adjust = NULL, neighbours = NULL,
                    threshold = NULL) {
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
                           threads, future, conf.int, adjust = adjust,
                           signal = read_signal(adjust %||% "maxT", neighbours, threshold,
                                                colnames(model$y)))
  adjust <- lm_adjustment(model, choices, adjust)
  columns <- c(if (is_many) "outcome", "term", "df", "estimate", "statistic", "p.value",
               if (is_many) "p.adjusted", if (conf.int) c("conf.low", "conf.high"), "coefficient")
  outcome <- if (is_many) "the outcome" else model$words$response
  null <- paste0("the term adds nothing to the mean of ", outcome, adjusted_for(model, "margin"))
  with_test_key(rng, function(key) {
    run <- run_lm(model, choices, settings, key)
    hypotheses <- c(null = null, alternative = direction_words(alternative, run$table))
    result <- new_model_result(
      "fairdraw_lm", run, columns, model, choices, settings, key,
      method = lm_title(run$table$chosen), hypotheses = hypotheses, alternative = alternative,
      adjust = adjust
    )
    warn_if_levels_differ(model, run$table, choices, settings, key)
    with_signal(result, settings$signal, run$signals)
  })
}

direction_words <- function(alternative, table) {
  if (alternative == "two.sided") return(NULL)
  if (!all(is.na(table$coefficient))) return(paste("its coefficient is", alternative, "than 0"))
  warn("direction", "`alternative` was ignored: no term that was tested has one coefficient.",
       "Give the term as numbers, or as a factor of two levels.", "alternative")
  NULL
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
    abort("argument", "The `method` \"mixed\" needs clusters of several rows, of just one kind.",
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
