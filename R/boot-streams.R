#' How a bootstrap uses its key
#'
#' A recorded seed gives the same resamples on every processor, with any number of threads or
#' workers, and in every later release. This page fixes those resamples, in enough detail to compute
#' them without this package. It is part of stream format 1.
#'
#' # The key and the chunks
#'
#' [boot_interval()] takes one child key from `rng`: the next 32 bytes. Resamples are numbered from
#' 1 and come in chunks of 256. Chunk `c`, from 0, reads the bits of stream `c` of the `"aes"`
#' engine under that key, from the start, with no gaps. The resamples depend on the key and the
#' design alone. So fewer are a prefix of more, and every statistic and interval sees the same ones.
#'
#' # Units and cells
#'
#' Rows with missing values are dropped first. With two vectors, the rows of `x` come before those
#' of `y`. A *unit* is a row, a pair or a cluster. A *cell* holds the units of one group in one
#' stratum. If there are no groups, or if any cluster has rows in two groups, a cell is a whole
#' stratum. Cells, and the units within each, are in order of first appearance.
#'
#' # Drawing a resample
#'
#' `below(k)` is an exactly uniform integer from 0 to `k - 1`, by the bit mask of
#' [fairdraw_streams]. It reads the fewest bits that can hold `k - 1`, lowest first, and starts
#' again if they spell `k` or more. It reads nothing if `k` is 1.
#'
#' Each cell is drawn in turn. Let it have `m` units, numbered from 0.
#'
#' * With no strata, or only one, draw `m` units, each by `below(m)`.
#' * With two strata or more, first set aside unit `below(m)`, and number the rest from 0 in their
#'   order. Then draw `m` units, each by `below(m - 1)`.
#'
#' The resample is the drawn units in that order, and each cluster brings its rows in their own
#' order. Setting one unit aside gives a mean the same variance as drawing only `m - 1` units would,
#' but lets each stratum keep its size.
#'
#' # The jackknife
#'
#' BCa needs the statistic with each *block* of units left out in turn. Let `b` be the lesser of
#' 1,000 and `reps`. With at most `b` units, each is a block. Otherwise number the `n` units cell by
#' cell, and shuffle them by `sample2_int(n)` from stream `2^50`. Sort that list by cell, keeping
#' its order within each, and deal it into blocks 1 to `b` in rotation.
#'
#' # Functions written in R
#'
#' If a statistic draws from R's own generator, that is set for resample `r`, and for block `r`,
#' from stream `2^52 + r`, as [perm_streams] describes. The data themselves are number 0.
#'
#' The last digits of a statistic are not fixed.
#'
#' @name boot_streams
#' @family bootstrap
#' @examples
#' # The first replicate of a mean, by hand.
#' chunk <- rng_streams(1, rng("42"))[[1]]
#' mean(rivers[sample2_int(141, replace = TRUE, rng = chunk)])
#' boot_interval(rivers, rng = "42")$replicates[[1]]
NULL
