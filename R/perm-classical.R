#' The classical tests, as permutation tests
#'
#' [perm_test()] runs most of the tests that have names. This page leads from each name to its call,
#' and describes the tests of tables, censored times, blocks and scores.
#'
#' # From a name to a call
#'
#' In each call, `...` stands for the data.
#'
#' | test | data | `perm_test(...)`, with |
#' |---|---|---|
#' | Fisher and Pitman's test of means | `y ~ group` | nothing more |
#' | Welch's t; paired t | `y ~ group`; `Pair(x, y) ~ 1` | `statistic = "t"` |
#' | one-way analysis of variance | `y ~ group`, or a list of groups | nothing more |
#' | Wilcoxon-Mann-Whitney; Kruskal-Wallis | `y ~ group` | `statistic = "rank"` |
#' | Wilcoxon's signed ranks | `Pair(x, y) ~ 1` | `statistic = "rank", zeros = "drop"` |
#' | Pratt's signed ranks | `Pair(x, y) ~ 1` | `statistic = "rank"` |
#' | sign test | `sign(x - y) ~ 1` | nothing more |
#' | van der Waerden; Savage | `y ~ group` | `scores = "normal"`; `scores = "savage"` |
#' | Ansari-Bradley | `y ~ group` | `scores = "ansari"` |
#' | Mood's test of spread | `y ~ group` | `scores = function(r) (r - mean(r))^2` |
#' | Brown and Mood's median test | `y ~ group` | `scores = function(r) r > median(r)` |
#' | Kolmogorov-Smirnov | `y ~ group` | `statistic = "ks"` |
#' | Friedman; Cochran's Q | `y ~ group` with blocks as strata | `statistic = "friedman"` |
#' | Jonckheere-Terpstra | `y ~ ordered(group)` | `statistic = "kendall"` |
#' | linear trend | `y ~ ordered(group)` | `statistic = "trend"` |
#' | Pearson, Spearman, Kendall | `y ~ x` | `statistic = "pearson"`, `"spearman"`, `"kendall"` |
#' | Pearson's chi-square | a table, or `factor ~ factor` | nothing more |
#' | Fisher's exact test | the same | `statistic = "fisher"` |
#' | Cochran-Mantel-Haenszel | the same, with strata | nothing more |
#' | Cochran-Armitage; linear-by-linear | the same | `statistic = "trend"` |
#' | McNemar | `Pair(x, y) ~ 1`, as `TRUE` and `FALSE` | nothing more |
#' | log-rank | `Surv(time, status) ~ group` | nothing more |
#'
#' # Tables
#'
#' Give a [table()] or [xtabs()], whose third and later dimensions are strata, or a factor as the
#' outcome of a formula. Two factors as `x` and `y` are two facts about each row; give two samples
#' of categories as `list(x, y)`. A plain matrix is a table if you name one of the three statistics
#' below. Counts must be whole and not negative. Empty rows, columns and strata are ignored.
#'
#' The null hypothesis is that rows and columns are independent within strata. An arrangement is a
#' table with the same margins, and each has its own probability. The test is exact if there are at
#' most `reps` tables; `exact = TRUE` goes up to ten million, or fewer for large tables. Otherwise
#' tables are drawn at random, in a time that has a bound however many cases there are. `orbit` is
#' then `NA`.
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
#' strata), or Cramer's V, or for a trend the correlation of the scores. A function as `statistic`
#' gets the table.
#'
#' # Censored times
#'
#' `Surv(time, status) ~ group` is the log-rank test, for times that are censored on the right. A
#' row's score is the cumulative hazard at its time, within its stratum, less 1 if it ended in an
#' event. Two groups give a Z, for which `"greater"` means that the first group survives longer.
#' More groups give a chi-square, and a numeric predictor gives a test for trend. So does
#' `statistic = "trend"`, over the groups in their order.
#'
#' **Censoring must work alike in all groups.** If one group is followed for less long, or loses
#' more subjects, the arrangements are not equally likely, and the test can reject too often. Use
#' `survival::survdiff()` then.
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
