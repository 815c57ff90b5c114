#' When a permutation test can be trusted
#'
#' A test's *size* is the chance that it rejects a true null hypothesis. An interval's *coverage* is
#' the chance that it holds the true value. This page says what is guaranteed, and what was found by
#' simulation. Every test here is at level 0.05, and every interval at 95%. For linear models, see
#' [perm_model_defaults].
#'
#' # What is guaranteed
#'
#' Data are *exchangeable* if all the ways in which the test rearranges them are equally likely. If
#' that is so under the null hypothesis, the test is *valid at any sample size*: its size is at most
#' its level, for any statistic and any `reps`. Data are exchangeable in each of these cases.
#'
#' * Treatment was assigned at random, as the strata and clusters say, and has no effect beyond
#'   `mu`.
#' * The rows of each stratum are independent, and have one distribution in all the groups.
#' * For an association, the rows are a random sample, and `y` is independent of `x`.
#' * For one sample or pairs, the values or differences are independent, and symmetric about `mu`.
#'
#' The output states the null hypothesis in words. A test whose size only nears its level as the
#' sample grows is *approximate*. The word *exact* is kept for a P-value that counts all the
#' arrangements, and says nothing about the size. The one exception is the column `validity` of a
#' model's table, where `"exact"` means valid at any sample size.
#'
#' In simulation, with skewed, heavily tied and zero-one outcomes, in unbalanced groups, in strata
#' and in clusters that were assigned at random, no statistic had a size above 0.06. Ties can make a
#' test cautious, above all by `"median"`. Clusters of unequal sizes that were *not* assigned at
#' random fall outside the guarantee, and gave sizes of up to 0.07. Ignoring clusters gave more than
#' 0.3. So every test warns if `cluster` groups nothing, or if it is written as `school / class` and
#' the treatment is the same throughout each school.
#'
#' The tests of tables, trends, blocks, scores and censored times kept their level too. But when
#' only the largest group was censored early, the log-rank test had a size of 0.07.
#'
#' # When spreads differ
#'
#' If groups have the same mean but different spreads, the arrangements are not equally likely.
#' `"t"` then stays near its level, and comes nearer as the samples grow. The other statistics do
#' not.
#'
#' These are the sizes with normal errors, and with equal means or no slope. The last column is for
#' the default statistic, `"mean"` or `"pearson"`.
#'
#' | setting | `"t"` | default |
#' |---|--:|--:|
#' | 1. Unequal groups | 0.06 | 0.29 |
#' | 2. Unbalanced strata | 0.05 | 0.27 |
#' | 3. Unequal numbers of clusters | 0.06 | 0.19 |
#' | 4. A slope | 0.06 | 0.25 |
#'
#' 1. The groups have 10 and 40 rows, with 4 times the SD in the 10.
#' 2. The strata are split 20:80 and 80:20, with 4 times the SD in each 20.
#' 3. The groups have 10 and 30 clusters of 20 rows, with cluster effects only in the 10.
#' 4. There are 100 rows, with an SD of `abs(x)`.
#'
#' `"rank"` had a size of 0.15 in the first setting. **No statistic is safe for the mean of a small,
#' skewed sample.** With exponential errors, `"t"` had a size of 0.11 in the first setting, and of
#' 0.09 for one sample of 10.
#'
#' With rare events in unequal groups, the null distribution of `"t"` is lopsided, and its long tail
#' can hide an effect in the short one. A test warns when `two_sided = "double"` would find it.
#'
#' # Intervals
#'
#' An interval for a shift covers whenever its test keeps its level. On whole numbers from 0 to 3,
#' in unbalanced groups and in strata, every statistic's coverage was 0.95 or more. With unequal
#' clusters that were not assigned at random, it was 0.93 or more. In the second setting above,
#' `"t"` covered the difference in means 94% of the time, and `"mean"` only 69%.
#'
#' Intervals for a difference in proportions are approximate. For 0.5 against 0.3, 0.1 against 0.02
#' and 0.05 against 0.05, in groups of 10 to 600, with strata, pairs and clusters, their coverage
#' was from 0.94 to 1. They are wider than they need be when events are rare.
#'
#' # Many outcomes, and sequential tests
#'
#' With eight tied or zero-one outcomes, in strata and unequal clusters, the chance of any false
#' rejection was from 0.04 to 0.06 for the adjustments and combinations of [perm_multi()]. Without
#' adjustment it was 0.36.
#'
#' On tied data, both [sequential rules][perm_details] and [perm_custom()] had sizes under 0.05, and
#' `p.conf.int` held the exact P-value 97% of the time.
#'
#' # Method
#'
#' The simulations are seeded, and are in the package's sources as `test-perm-validity.R`, which
#' the command `make test-long` runs. Each test has 199 replicates, or for many outcomes 399. A size
#' rests on 1,500 to 8,000 data sets, and is within about 0.01 of the truth. A coverage rests on 300
#' to 1,000, and is within about 0.025.
#'
#' @name perm_validity
#' @family permutation tests
NULL
