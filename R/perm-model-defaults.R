#' How each term's test is chosen
#'
#' If you name neither `statistic` nor `method`, [perm_lm()] chooses both for each term. It looks at
#' the design alone, and never at the outcome, so the choice cannot bias the P-value.
#'
#' # The rule
#'
#' The *units* of a test are its independent rows or clusters. Some may carry more of a term than
#' others, as those of a small group do. The *effective* units are the number of equal ones that
#' would be worth as much. A term's *columns* are its coefficients: one for a number, and one less
#' than the levels for a factor.
#'
#' Most terms get `statistic = "robust"` and `method = "freedman-lane"`. These are the exceptions.
#'
#' * **Many columns for the units.** A term of several columns gets `"trace"` if it has under 7
#'   effective units for each column. It also does if its least precise comparison, such as that of
#'   its smallest group with the rest, has under 4 for each column. A trace that equals F is shown
#'   as F.
#' * **The same, within clusters.** Such a term also gets `"flip"` if there are 8 clusters or more.
#'   For a term of over 3 columns, 6 clusters are enough.
#' * **`Error()`.** A balanced factor gets the F of [aov()], and any other term gets `"trace"`. Each
#'   gets `"flip"` by the rule just above, and F needs only 6 clusters for it if they hold
#'   replicates of a treatment. If two factors vary within the same units, as in
#'   `Error(id / (a * b))`, their interaction always gets `"flip"`.
#' * **`(1 | id)`.** Every term gets `"trace"` and `"mixed"`.
#' * **Outlying values.** A covariate gets `"flip"` if its outlying values leave under a fifth of
#'   the units effective, and under 20.
#' * **Very unequal clusters.** A term between 8 clusters or more gets `"trace"` and `"mixed"` if to
#'   count small and large clusters alike would lose over a quarter of the information.
#' * **Information at two levels.** A term is tested within clusters if it varies within them, and
#'   otherwise between them. It gets `"trace"` and `"mixed"` instead if that would keep under the
#'   share below of what a mixed model knows of it. The share is judged as if clusters and rows
#'   varied equally.
#'
#' | design | between clusters | within them |
#' |---|--:|--:|
#' | 8 clusters or more | 3/4 | 1/2 |
#' | 6 or 7 clusters | 1/4 | 1/4 |
#' | `Error()` with one kind of unit, 6 or more | 1/4 | 1/4 |
#'
#' # Warnings
#'
#' There is a warning if a term rests on a few units, such as a tiny group or one treated cluster,
#' or if there are too few clusters to allow for correlation within them. A statistic or method that
#' you name is always used, with a warning if the design makes it unsound.
#'
#' `"mixed"` assumes that each term has the same effect between clusters as within them. That is
#' tested by adding the terms' means in the clusters to the model. There is a warning if they are
#' significant, and change a verdict or move an estimate by more than its standard error.
#'
#' With one outcome and under 20 effective units, there is also a warning if the verdict is close
#' and turns on how the errors vary. To judge that, the statistic is compared with an F
#' distribution. No P-value changes.
#'
#' * The default has not rejected, but F with the residual degrees of freedom would. If the errors
#'   are *exchangeable*, which means alike in variance and in correlation, F has more power.
#' * A slope is significant, but would not be with half of its effective units as the degrees of
#'   freedom. About that many are left if the rows that carry it also vary most.
#' * Shuffling within clusters has rejected, but would not with fewer degrees of freedom, as
#'   unequal correlations call for. The cut is the mean of Greenhouse and Geisser's, and Huynh and
#'   Feldt's.
#'
#' Choose the test by what you knew before you saw the outcome. Trying another because the first did
#' not reject makes false findings more likely.
#'
#' # Size and power
#'
#' The *size* is the chance of rejecting a true null hypothesis at level 0.05, and "silent" is the
#' chance of doing so with no warning. The *power* is the chance of finding one given effect, and
#' "warned" is how often there was then a warning. The last two columns are the size and power of
#' the usual test: F, or for clusters `nlme::lme()` with random intercepts, or for balanced data
#' with `Error()`, [aov()]. Its power means little where its size is too large.
#'
#' | design | size | silent | power | warned | usual size | its power |
#' |---|--:|--:|--:|--:|--:|--:|
#' | groups of 20, 20, 20, 2 | 0.055 | 0.000 | 0.83 | 100% | 0.06 | 0.92 |
#' | 10 varieties in 3 blocks | 0.048 | 0.048 | 0.87 | 0% | 0.05 | 0.88 |
#' | 6 groups of 8 | 0.047 | 0.047 | 0.80 | 0% | 0.04 | 0.79 |
#' | groups of 10, 10, 40, 40; SD 4, 4, 1, 1 | 0.073 | 0.073 | 0.79 | 0% | 0.36 | 0.99 |
#' | groups of 10, 40; SD 4, 1 | 0.054 | 0.054 | 0.82 | 8% | 0.29 | 0.98 |
#' | groups of 3, 20, 20; SD 4, 1, 1 | 0.166 | 0.000 | 0.94 | 100% | 0.43 | 1.00 |
#' | groups of 5, 15; SD 4, 1 | 0.082 | 0.000 | 0.86 | 100% | 0.25 | 0.98 |
#' | groups of 6, 60; skewed errors | 0.046 | 0.000 | 0.71 | 100% | 0.04 | 0.85 |
#' | groups of 20, 200; rare events | 0.016 | 0.016 | 0.04 | 86% | 0.06 | 0.94 |
#' | a normal x in 20 rows | 0.054 | 0.033 | 0.74 | 11% | 0.07 | 0.81 |
#' | the same, with SD abs(x) | 0.109 | 0.054 | 0.81 | 10% | 0.22 | 0.92 |
#' | the same, with SD abs(x) and 40 rows | 0.087 | 0.060 | 0.80 | 4% | 0.24 | 0.93 |
#' | a lognormal x in 40 rows | 0.041 | 0.032 | 0.62 | 41% | 0.06 | 0.82 |
#' | the same, with SD x | 0.085 | 0.046 | 0.75 | 40% | 0.53 | 0.97 |
#' | 8 subjects at 8 visits | 0.051 | 0.051 | 0.79 | 3% | 0.05 | 0.83 |
#' | 6 subjects at 6 visits | 0.035 | 0.035 | 0.67 | 17% | 0.06 | 0.86 |
#' | 16 subjects at 3 visits | 0.051 | 0.051 | 0.76 | 3% | 0.04 | 0.80 |
#' | 10 subjects at 12 visits; serial errors | 0.044 | 0.044 | 0.76 | 13% | 0.11 | 0.91 |
#' | 8 subjects; x varies within them | 0.046 | 0.046 | 0.72 | 9% | 0.04 | 0.88 |
#' | 5 subjects at 6 visits, by `Error()` | 0.049 | 0.033 | 0.82 | 8% | 0.05 | 0.82 |
#' | the same at 12 visits; serial errors | 0.132 | 0.067 | 0.91 | 17% | 0.14 | 0.91 |
#' | 7 subjects; two factors within them | 0.047 | 0.042 | 0.84 | 1% | 0.05 | 0.85 |
#' | 30 subjects; one row in the other group | 0.047 | 0.047 | 0.93 | 0% | 0.06 | 0.95 |
#' | 30 subjects; x drifts a little | 0.049 | 0.046 | 0.85 | 7% | 0.07 | 0.92 |
#' | 22 subjects at 1, 2 or 8 visits | 0.046 | 0.046 | 0.78 | 0% | 0.05 | 0.81 |
#' | 10 clusters; 5 covariates of rows | 0.050 | 0.044 | 0.92 | 13% | 0.05 | 0.94 |
#' | 20 subjects; random slopes | 0.050 | 0.050 | 0.84 | 0% | 0.27 | 0.96 |
#' | 30 subjects; random slopes, x drifts | 0.065 | 0.062 | 0.80 | 7% | 0.15 | 0.94 |
#' | 30 subjects; x follows their effects | 0.045 | 0.045 | 0.76 | 1% | 0.81 | 1.00 |
#' | 6 subjects; 2 treatments, 4 replicates | 0.051 | 0.051 | 0.78 | 9% | 0.18 | 0.97 |
#' | the same, by `Error(id)` | 0.034 | 0.034 | 0.58 | 39% | 0.21 | 0.97 |
#' | 1 treated cluster of 20; serial errors | 0.344 | 0.000 | 0.96 | 100% | 0.31 | 0.98 |
#' | 20 clusters of 5 to 100 rows | 0.058 | 0.058 | 0.76 | 0% | 0.06 | 0.79 |
#' | the same, by `Error()` | 0.057 | 0.057 | 0.77 | 0% | 0.07 | 0.79 |
#' | 12 schools of unequal classes | 0.051 | 0.051 | 0.69 | 0% | 0.04 | 0.72 |
#' | 12 subjects at 8 visits; 15 missing | 0.050 | 0.050 | 0.82 | 1% | 0.06 | 0.83 |
#' | a split plot in 4 blocks | 0.051 | 0.041 | 0.71 | 9% | 0.05 | 0.79 |
#' | the same, with 4 rows missing | 0.051 | 0.040 | 0.70 | 10% | 0.04 | 0.80 |
#'
#' Errors are normal and of equal variance unless the table says otherwise. Serial errors have a
#' correlation of 0.8 from one visit to the next. An x that *drifts* differs much between
#' subjects, and little within them. The last four rows use `Error()`.
#'
#' The default's size rests on 2,000 data sets, and is within about 0.01 of the truth. The other
#' figures rest on 500, and are within 0.04. The simulation is seeded, and is in the package's
#' sources as `test-perm-model-defaults.R`, which the command `make test-long` runs.
#'
#' # Limits
#'
#' The default has three limits of which it may not warn.
#'
#' * If a small group is skewed and also varies most, no test of its mean keeps its size. With 15
#'   rows against 60, lognormal errors and three times the spread, the size is about 0.14, whether
#'   the test has one side or two.
#' * Like `lme()`, `"mixed"` is biased if a term is related to the clusters' own effects, and its
#'   check can miss a modest bias. In one such study, where 16 of 100 subjects changed treatment, a
#'   quarter of the data sets gave a false finding with no warning. To keep a term within clusters,
#'   name `method = "flip"`.
#' * With under 10 clusters, allowing for any correlation within them costs power that `lme()`
#'   keeps by assuming a random intercept alone. The rows for 6 and 8 subjects show how much.
#'
#' @name perm_model_defaults
#' @family permutation tests
NULL
