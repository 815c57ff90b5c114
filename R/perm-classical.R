#' The classical tests, as permutation tests
#'
#' [perm_test()] runs most of the tests that have names. This page leads from each name to its call,
#' and describes the tests of tables, censored times, blocks and scores.
#'
#' # From a name to a call
#'
#' Give `perm_test()` the data as each table describes, and the argument beside the test's name.
#'
#' **Groups,** as `y ~ group` or a list of samples:
#'
#' | test | argument |
#' |---|---|
#' | Fisher-Pitman test of means | none |
#' | one-way analysis of variance | none |
#' | Welch's t | `statistic = "t"` |
#' | Wilcoxon-Mann-Whitney | `statistic = "rank"` |
#' | Kruskal-Wallis | `statistic = "rank"` |
#' | Kolmogorov-Smirnov | `statistic = "ks"` |
#' | van der Waerden | `scores = "normal"` |
#' | Savage | `scores = "savage"` |
#' | Ansari-Bradley | `scores = "ansari"` |
#' | Mood's test of spread | `scores = function(r) (r - mean(r))^2` |
#' | Brown-Mood median test | `scores = function(r) r > median(r)` |
#'
#' **Pairs,** as `Pair(x, y) ~ 1`:
#'
#' | test | argument |
#' |---|---|
#' | paired t | `statistic = "t"` |
#' | Wilcoxon's signed ranks | `statistic = "rank", zeros = "drop"` |
#' | Pratt's signed ranks | `statistic = "rank"` |
#' | McNemar | none, with logical `x` and `y` |
#'
#' **Categories,** as a table or `factor ~ factor`:
#'
#' | test | argument |
#' |---|---|
#' | Pearson's chi-square | none |
#' | Fisher's exact test | `statistic = "fisher"` |
#' | Cochran-Mantel-Haenszel | none, with strata |
#' | Cochran-Armitage; linear-by-linear | `statistic = "trend"` |
#'
#' **Other designs:**
#'
#' | test | formula | `statistic` |
#' |---|---|---|
#' | sign test | `sign(x - y) ~ 1` | none |
#' | Friedman; Cochran's Q | `y ~ group + strata(block)` | `"friedman"` |
#' | Jonckheere-Terpstra | `y ~ ordered(group)` | `"kendall"` |
#' | linear trend | `y ~ ordered(group)` | `"trend"` |
#' | Pearson's correlation | `y ~ x` | `"pearson"` |
#' | Spearman's correlation | `y ~ x` | `"spearman"` |
#' | Kendall's tau | `y ~ x` | `"kendall"` |
#' | log-rank | `Surv(time, status) ~ group` | none |
#'
#' # Tables
#'
#' Give a [table()] or [xtabs()], whose third and later dimensions are strata, or a factor as the
#' outcome of a formula. Two factors given as `x` and `y` are cross-tabulated. To compare two
#' samples of categories instead, give `list(x, y)`. A plain matrix is a table if you name one of
#' the three statistics below. Counts must be whole and not negative. Empty rows, columns and strata
#' are ignored.
#'
#' The null hypothesis is that rows and columns are independent within strata. An arrangement is a
#' table with the same margins, and each has its own probability. The P-value is exact, counting
#' every table, if there are at most `reps` of them; `exact = TRUE` goes up to ten million, or fewer
#' for large tables. Otherwise tables are drawn at random, in a time that has a bound however many
#' cases there are. The result's `orbit`, the number of arrangements, is then `NA`.
#'
#' * `"chisq"`, the default, is Pearson's chi-square, or with strata the generalised
#'   Cochran-Mantel-Haenszel statistic.
#' * `"fisher"` orders the tables by their probability, as [fisher.test()] does. With strata it uses
#'   their joint probability, and so also finds associations that differ between strata. For a
#'   common odds ratio, keep the default.
#' * `"trend"` is the linear-by-linear Z. It numbers the rows and the columns that are not empty 1,
#'   2, 3 and so on. A numeric predictor keeps its own values, and makes this the default.
#'   `"greater"` means that later rows go with later columns.
#'
#' For a two-by-two table, a one-sided test by any of the three is the same test. `"greater"` then
#' means an odds ratio above 1. The estimate is that odds ratio (Mantel and Haenszel's, with
#' strata). For a larger table it is Cramer's V, if there are no strata, or for a trend the
#' correlation of the scores. A function as `statistic` gets the table.
#'
#' # Censored times
#'
#' `Surv(time, status) ~ group` is the log-rank test, for times that are censored on the right. A
#' row's score is the cumulative hazard at its time, within its stratum, less 1 if it ended in an
#' event. Two groups give a Z, for which `"greater"` means that the first group survives longer.
#' More groups give a chi-square, and a numeric predictor gives a test for trend. So does
#' `statistic = "trend"`, over the groups in their order.
#'
#' **Censoring must work alike in all groups.** If one group is followed for a shorter time, or
#' loses more subjects, the arrangements are not equally likely, and the test can reject too often.
#' Use `survival::survdiff()` then.
#'
#' # Blocks and order
#'
#' `"friedman"` ranks the rows within each stratum. Blocks may differ in size and may lack some
#' groups. A matrix is taken as by [friedman.test()], with a row for each block.
#'
#' For a numeric outcome, `"trend"` numbers the groups in the order of their levels, and `"greater"`
#' means that the outcome rises over them. `"kendall"` is tau-b over the pairs of rows within
#' strata.
#'
#' # Scores
#'
#' `scores` makes a linear rank test. The outcome is ranked over all rows, with ties at their mean
#' rank, and each rank is turned into a score. The test then compares the groups' sums of scores.
#'
#' * `"normal"` is `qnorm(rank / (n + 1))`, and `"savage"` is the log-rank score with no censoring.
#' * `"ansari"` is for spread, in groups with the same centre. `"greater"` means that the first
#'   group is the more spread out.
#' * A function gets the **ranks**, once, and returns a score for each.
#'
#' For one sample or pairs, the sizes of the differences are ranked and scored, and then get their
#' signs back. Tests by scores have no interval.
#'
#' @name perm_classical
#' @family permutation tests
#' @examples
#' perm_test(table(cyl = mtcars$cyl, gear = mtcars$gear), statistic = "fisher")
#' perm_test(UCBAdmissions, rng = 1)
#' perm_test(len ~ ordered(dose) | supp, ToothGrowth, statistic = "trend", alternative = "greater",
#'           rng = 1)
#' perm_test(mpg ~ am, mtcars, scores = "normal", rng = 1)
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' perm_test(survival::Surv(time, status) ~ x, survival::aml, exact = TRUE)
NULL
