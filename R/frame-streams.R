#' What a seed gives in `sample_rows()` and `assign_groups()`
#'
#' This page is part of stream format 1. It builds on the draws that
#' [fairdraw_streams] defines, and the same promise covers it.
#'
#' @section Units and strata:
#' A *unit* is a row or, if there are clusters, a cluster. Units are in the order
#' of their first rows, and so are strata. A stratum's units keep their order. So
#' no draw depends on the strata's names, on how they sort, or on a factor's levels.
#'
#' To *shuffle* a list is to sample all of it without replacement.
#'
#' @section Samples of rows:
#' [sample_rows()] takes the strata in turn, all from the one generator. With `prop`, a stratum of m
#' units has a size of `m * prop` rounded up, but a product within a relative 2^-48 of a whole
#' number is that number. A stratum whose size is 0 takes no bits. Any other draws its units as
#' follows.
#'
#' * Without `pps`, they are the sample without replacement, or the sample with replacement.
#' * With `pps` and no replacement, they are drawn as by `sample_pps()`.
#' * With `pps` and replacement, they are drawn by weights, with replacement.
#'
#' A cluster's weight is the compensated sum of its rows' values, in order. Each
#' cluster that is drawn gives all its rows, in order.
#'
#' @section Chances in proportion to size:
#' The last coin of `sample_pps()` turns on the last bits of the chances, so they
#' must be computed in just this way. For a sample of k, let t(1) to t(k) be the
#' largest weights, in falling order.
#'
#' 1. T(k) is the compensated sum of 1 - k and then, for each weight w in turn,
#'    min(w, t(k)) / t(k). For j below k, T(j) = 1 + T(j + 1) (t(j + 1) / t(j)).
#' 2. Find the first j for which T(j) > (k - j + 1) (1 + 2^-40) and t(j) differs from
#'    the one before. Weights above t(j) have chance 1, and any other has
#'    (w / t(j)) ((k - j + 1) / T(j)).
#' 3. If there is no such j, weights of t(k) or more have chance 1, and the rest 0.
#'
#' A *compensated sum* adds its terms in order. It also adds up the exact rounding
#' errors of those additions, and adds that total at the end.
#'
#' @section Ratios by stratum:
#' If `sizes` is a matrix, [assign_groups()] allocates each stratum by its own row,
#' and nothing else changes. With fixed totals, e(k) and w(k) below are each stratum's
#' own, and W is the least that serves all the strata.
#'
#' @section Blocks:
#' With `blocks`, [assign_groups()] takes the strata in turn. While a stratum has
#' units left, an integer below the number of lengths picks one, counting from 0
#' in the order given. The block is that many of the next units, or all that are
#' left if they are fewer. It is allocated as a whole stratum is without `blocks`,
#' before the next length is drawn.
#'
#' @section Fixed totals:
#' With `fix_totals = TRUE`, all the rounding is drawn first, in whole numbers.
#'
#' 1. Let e(k) be the first k ratios' share of their total. W is the least whole
#'    number up to 2^20 that puts every W e(k) within a relative 2^-48 of a whole
#'    number, or 2^52 if there is none. Arm k has the ratio
#'    w(k) = round(W e(k)) - round(W e(k - 1)), with halves rounded up.
#' 2. Make a table with a column for each arm, and a row for each stratum. In a
#'    stratum of m units, the cell of arm k is m w(k) modulo W. Add a last row,
#'    of numbers from 0 to W - 1 that bring each column's sum to a multiple of W.
#' 3. A cell is *open* while it is neither 0 nor W. Leave out the rows that have
#'    no open cell. For each other row in turn, shuffle its open cells: that is
#'    their order in the row. Then shuffle the rows: that is the cells' order in
#'    each column.
#' 4. Take the first row that has an open cell, and step along it to the first such
#'    cell. Then step along that cell's column to its first other open cell, then
#'    along the new cell's row likewise, and so on. Stop before a second step along
#'    any row or column. The *cycle* starts with the cell that the first step along
#'    that one reached, and has every cell reached since.
#' 5. Let a be the most that can be added to the cycle's first, third, ... cells
#'    and taken from the others, with all of them staying from 0 to W. Let b be the
#'    most that can be moved the other way. If an integer below a + b is less than
#'    b, move a. If not, move b the other way.
#' 6. Repeat from step 4 until no cell is open.
#'
#' Strata and blocks are then allocated as before, but with no uniform. In one of
#' m units, arm k has m w(k) / W of them. If that is not whole, it is rounded up
#' if the stratum's cell ended at W, and otherwise down.
#'
#' Step 5 changes no row's or column's sum, and no cell's mean. That is why the
#' totals hold while each unit keeps its chance.
#'
#' @name frame_streams
#' @examples
#' # Known answers, each from the start of seed "42"
#' sample_rows(iris, 2, strata = ~Species, rng = "42")$.row # 45 44 80 98 138 131
#' as.integer(assign_groups(c(1, 1), n = 10, blocks = c(2, 4), rng = "42")) # 2 1 2 1 1 2 1 2 2 1
#' as.integer(assign_groups(c(1, 1, 1), c(1, 1, 2, 2, 3, 3), "42", fix_totals = TRUE)) # 1 3 3 2 1 2
NULL
