#' How each term's test is chosen
#'
#' If you name neither `statistic` nor `method`, [perm_lm()] chooses both for each term. It looks at
#' the design alone, and never at the outcome, so the choice cannot bias the P-value.
#'
#' # The rule
#'
#' The *units* of a test are its independent rows or clusters. Some may carry more of a term than
#' others, as those of a small group do. The *effective* units are the number of equal ones that
#' would be worth as much.
#'
#' | design | choice |
#' |---|---|
#' | any but those below | `"robust"` and `"freedman-lane"` |
#' | several columns, with under 7 effective units each, or 4 in the weakest contrast | `"trace"` |
#' | the same, within 8 clusters or more (6, for over 3 columns) | `"trace"` and `"flip"` |
#' | `Error()` | as in those two rows, but `"flip"` for all crossed errors |
#' | outlying values leave under a fifth of the units effective, and under 20 | `"flip"` |
#' | 8 clusters or more, and the term's level holds too little of it | `"trace"` and `"mixed"` |
#'
#' Too little is under three quarters of the information in a mixed model for a term between
#' clusters, and under half for one within them. It is judged as if clusters and rows varied
#' equally. With `Error()`, or with 6 or 7 clusters, it is under a quarter. With units of more than
#' one size in `Error()`, `"mixed"` is not used. A trace that equals F is shown as F.
#'
#' There is a warning if a term rests on a few units, such as a tiny group or one treated cluster,
#' or if there are too few clusters for their signs to make a good test. A statistic or method that
#' you name is always used, with a warning if the design makes it unsound.
#'
#' # Size and power
#'
#' The *size* is the chance of rejecting a true null hypothesis at level 0.05, and the *power* is
#' that of finding one given effect. The usual test is F, or for clusters `nlme::lme()` with a
#' random intercept, or for the split plot [aov()]. Its power means little where its size is too
#' large. "Warned" is how often the default gave a warning, when there was an effect.
#'
#' | design | size | power | usual size | usual power | warned |
#' |---|--:|--:|--:|--:|--:|
#' | groups of 20, 20, 20 and 2 | 0.055 | 0.83 | 0.06 | 0.92 | 100% |
#' | 10 varieties in 3 blocks | 0.048 | 0.87 | 0.05 | 0.88 | 0% |
#' | 6 groups of 8 | 0.047 | 0.80 | 0.04 | 0.79 | 0% |
#' | groups of 10, 10, 40 and 40, with SD 4, 4, 1 and 1 | 0.073 | 0.79 | 0.36 | 0.99 | 0% |
#' | groups of 10 and 40, with SD 4 and 1 | 0.054 | 0.82 | 0.29 | 0.98 | 7% |
#' | groups of 3, 20 and 20, with SD 4, 1 and 1 | 0.166 | 0.94 | 0.43 | 1.00 | 100% |
#' | groups of 5 and 15, with SD 4 and 1 | 0.082 | 0.86 | 0.25 | 0.98 | 100% |
#' | groups of 6 and 60, with skewed errors | 0.046 | 0.71 | 0.04 | 0.85 | 100% |
#' | rare events, in groups of 20 and 200 | 0.016 | 0.04 | 0.06 | 0.94 | 86% |
#' | a normal x, in 20 rows | 0.054 | 0.74 | 0.07 | 0.81 | 2% |
#' | a normal x, with an SD of abs(x) | 0.109 | 0.81 | 0.22 | 0.92 | 1% |
#' | a lognormal x, in 40 rows | 0.041 | 0.62 | 0.06 | 0.82 | 35% |
#' | a lognormal x, with an SD of x | 0.085 | 0.75 | 0.53 | 0.97 | 34% |
#' | 8 subjects at 8 visits | 0.051 | 0.79 | 0.05 | 0.83 | 0% |
#' | 6 subjects at 6 visits | 0.035 | 0.67 | 0.06 | 0.86 | 100% |
#' | 16 subjects at 3 visits | 0.051 | 0.76 | 0.04 | 0.80 | 0% |
#' | 10 subjects at 12 visits, with serial correlation | 0.044 | 0.76 | 0.11 | 0.91 | 0% |
#' | 30 subjects, with one row in the other group | 0.047 | 0.93 | 0.06 | 0.95 | 0% |
#' | 30 subjects, with a covariate that drifts a little | 0.049 | 0.85 | 0.07 | 0.92 | 0% |
#' | 22 subjects at 2 or 8 visits, with one row lost | 0.046 | 0.78 | 0.05 | 0.81 | 0% |
#' | 10 clusters, with 5 covariates of individuals | 0.050 | 0.92 | 0.05 | 0.94 | 3% |
#' | 20 subjects, with random slopes | 0.050 | 0.84 | 0.27 | 0.96 | 0% |
#' | 30 subjects, with random slopes on an x that drifts | 0.065 | 0.80 | 0.15 | 0.94 | 0% |
#' | 30 subjects, with x related to their own effects | 0.045 | 0.76 | 0.81 | 1.00 | 0% |
#' | 6 subjects, with 4 replicates of 2 treatments | 0.051 | 0.78 | 0.18 | 0.97 | 0% |
#' | one treated cluster of 20, with serial correlation | 0.344 | 0.96 | 0.31 | 0.98 | 100% |
#' | a split plot in 4 blocks | 0.051 | 0.71 | 0.05 | 0.79 | 0% |
#'
#' The default has these limits, of which it does not always warn.
#'
#' * With a few dozen rows or fewer, and a variance that depends strongly on a covariate, it rejects
#'   too often.
#' * Where the variances are equal after all, it has less power than F for a skewed covariate, or
#'   for a term of one column within a few clusters.
#' * Like `lme()`, `"mixed"` is biased if a term is related to the clusters' own effects. To keep
#'   such a term within clusters, name `method = "flip"`.
#'
#' Errors are normal unless the table says otherwise. The default's size rests on 2,000 data sets,
#' and is within about 0.01 of the truth. The other figures rest on 500, and are within 0.04. The
#' simulation is seeded, and is in the package's sources as `test-perm-model-defaults.R`, which the
#' command `make test-long` runs.
#'
#' @name perm_model_defaults
#' @family permutation tests
NULL
