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
#' | under 7 effective units for each column, or under 4 in the weakest contrast | `"trace"` |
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
#' TABLE
#'
#' Errors are normal unless the table says otherwise. The default's size rests on 2,000 data sets,
#' and is within about 0.01 of the truth. The other figures rest on 500, and are within 0.04. The
#' simulation is seeded, and is in the package's sources as `test-perm-model-defaults.R`, which the
#' command `make test-long` runs.
#'
#' @name perm_model_defaults
#' @family permutation tests
NULL
