#' Allocate units to groups at random
#'
#' Allocates units at random to named groups, or *arms*, as in a trial. It can do so all at once or
#' in permuted blocks, within *strata* (sets of units that are each allocated separately), and by
#' whole *clusters* (sets of units that share an arm). In every design, a unit's chance of each arm
#' is exactly that arm's share.
#'
#' With `strata`, `cluster` or `n`, `sizes` are ratios. Where a stratum does not
#' divide evenly, each arm gets its share rounded up or down at random. Strata are
#' rounded independently, so an arm's total can be off by up to one unit for each
#' stratum. With `fix_totals = TRUE` they are rounded together, and each arm's total
#' is also its share rounded up or down: exactly its share, if that is whole.
#'
#' [frame_streams] and [fairdraw_streams] define the draws.
#'
#' @section Ratios that differ by stratum:
#' Give `sizes` as a matrix with a row for each stratum and a column for each arm.
#' Rows are matched to the strata by name, never by position. With several columns of
#' strata, join their labels with `:` or `.`. Each stratum needs one row, and each row a
#' stratum. The arms then differ in their mix of strata, so compare them within strata.
#'
#' @section Blocks:
#' Permuted blocks keep the arms level while a trial recruits. Each stratum's units,
#' in the order given, are cut into runs called blocks. Each block holds the arms in
#' their ratios, in random order. With several lengths, each block has any of them
#' with equal chance, which makes the next allocation harder to guess.
#'
#' If too few units are left for a stratum's last block, they form a shorter one,
#' in which the arms' shares are rounded as above. So the whole list is as level as
#' it can be. If you do not know how many will enrol, make the list too long.
#'
#' Copy the blocks' numbers into a column of your data at once, as in
#' `trial$block <- attr(arm, "block")`, and give that column to [perm_test()] as `strata`.
#' R drops the attribute when rows are left out or sorted, but a column stays with its rows.
#'
#' @section Clusters:
#' All the units of a cluster get one arm. Ratios, blocks and totals then count
#' clusters, in the order of their first units, and take no account of how large
#' they are. Each cluster must lie in one stratum.
#'
#' @param sizes A numeric vector with a value for each arm, and the arms' names.
#'   They are whole numbers of units, unless `strata`, `cluster` or `n` is given.
#'   A single value makes a single arm, with a warning. With `strata`, it may instead be
#'   a numeric matrix with a named row of ratios for each stratum.
#' @param strata,cluster `NULL`, or a vector with each unit's stratum or cluster. Or
#'   a data frame, a list or a one-sided formula of such vectors, which stand for
#'   their combinations. No value may be missing. A single value is one unit, and
#'   not a count or a column's name, so it gets a warning unless `n = 1`.
#' @inheritParams runif2
#' @param n `NULL`, or a whole number below 2^31: how many units there are.
#' @param blocks `NULL`, or a numeric vector of different block lengths. Each must
#'   divide evenly among the arms in every stratum: for ratios of 1 to 2, a multiple of 3.
#' @param fix_totals `TRUE` or `FALSE`: should the arms' totals be held across
#'   strata? The number of strata times the number of arms can be up to 1e8.
#' @return A factor with each unit's arm. With `blocks`, its attribute `"block"`
#'   numbers each unit's block. Keep that in a column of its own, and hide it from
#'   those who recruit.
#' @family sampling
#' @examples
#' assign_groups(c(control = 4, treated = 4), rng = "42")
#' table(assign_groups(c(placebo = 1, drug = 2), n = 30))
#'
#' # Six strata of uneven sizes, and 16 cars in each arm
#' arm <- assign_groups(c(A = 1, B = 1), strata = mtcars[c("cyl", "am")], fix_totals = TRUE)
#' addmargins(table(arm, paste(mtcars$cyl, mtcars$am)))
#'
#' # A list for each of two sites, in blocks of 2 or 4
#' site <- rep(c("Leeds", "York"), each = 6)
#' arm <- assign_groups(c(placebo = 1, drug = 1), site, blocks = c(2, 4), rng = "42")
#' trial <- data.frame(site, block = attr(arm, "block"), arm)
#' trial[-1, ] # the blocks stay with their rows
#'
#' # One to one in Leeds, and one to two in York
#' ratios <- rbind(Leeds = c(placebo = 1, drug = 1), York = c(placebo = 1, drug = 2))
#' table(site, assign_groups(ratios, site))
#'
#' # Whole trees
#' table(assign_groups(c(pruned = 2, left = 3), cluster = Orange$Tree), Orange$Tree)
#' @export
assign_groups <- function(sizes, strata = NULL, rng = NULL, n = NULL, blocks = NULL, cluster = NULL,
                          fix_totals = FALSE) {
  if (missing(sizes)) abort_missing("sizes")
  are_ratios <- !is.null(strata) || !is.null(cluster) || !is.null(n)
  ratios <- read_ratio_rows(sizes, strata)
  for (row in ratios) check_sizes(row, are_ratios)
  arms <- arm_names(ratios[[1L]])
  if (!is.null(n)) n <- read_count(n, max = .Machine$integer.max)
  if (!is.null(blocks)) blocks <- read_blocks(blocks, ratios, are_ratios)
  units <- allocation_units(strata, cluster, if (are_ratios) n else sum(ratios[[1L]]))
  if (is.matrix(sizes)) ratios <- match_ratio_rows(ratios, units$strata)
  counts <- stratum_counts(units)
  if (check_flag(fix_totals)) check_rounding_limit(length(counts), length(arms))
  if (length(arms) == 1L) warn_of_one_arm()
  if (is.null(n)) warn_of_one_unit(strata, cluster)

  drawn <- cpp_allocate(ratios, counts, as.integer(blocks), fix_totals, rng)
  block <- if (!is.null(blocks)) rep(seq_along(drawn$blocks), drawn$blocks)
  structure(
    spread_to_rows(drawn$arms, units),
    levels = arms, class = "factor", block = if (!is.null(blocks)) spread_to_rows(block, units)
  )
}

# A list of the one vector in `sizes`, or of its rows under their strata's names.
read_ratio_rows <- function(sizes, strata) {
  if (length(dim(sizes)) < 2L) return(list(read_amounts(sizes, "sizes")))
  if (!is.matrix(sizes) || is.null(rownames(sizes)) || is.null(strata)) {
    abort(
      "argument", "`sizes` must be a vector, or a matrix whose row names are the `strata`.",
      "For ratios by stratum, write `rbind(north = c(A = 1, B = 1), south = c(A = 1, B = 3))`.",
      "sizes"
    )
  }
  values <- read_numbers(sizes, "sizes")
  rows <- stats::setNames(seq_len(nrow(sizes)), rownames(sizes))
  lapply(rows, function(row) stats::setNames(values[row, ], colnames(sizes)))
}

match_ratio_rows <- function(ratios, strata) {
  table <- list(keys = list(names(ratios)), values = vapply(ratios, sum, 0))
  stratum <- find_strata(table$keys, strata, "sizes")
  remedy <- "Give one row for each stratum, under its name, and a column for each arm."
  check_matches(stratum, table, strata, "sizes", "units", remedy)
  ratios[match(seq_along(strata$first), stratum)]
}

warn_of_one_arm <- function() {
  warn(
    "design", "`sizes` has one value, so all units are in one arm.",
    "Give a value for each arm, such as `c(a = 1, b = 1)`, and the number of units as `n`.", "sizes"
  )
}

# A count of units, or a column's name, is easily given where each unit's label belongs.
warn_of_one_unit <- function(strata, cluster) {
  argument <- if (is.null(strata)) "cluster" else "strata"
  labels <- strata %||% cluster
  if (!is.atomic(labels) || length(labels) != 1L) return(invisible())
  remedy <- if (is.numeric(labels)) {
    sprintf("For that many units, give `n = %s` by name instead.", format(labels))
  } else {
    sprintf("Give each unit's label, as in `%s = data$column`, and not a column's name.", argument)
  }
  warn(
    "design", sprintf("`%s` has one value, so only one unit is allocated.", argument),
    c(remedy, "If there is just one unit, add `n = 1`."), argument
  )
}

allocation_units <- function(strata, cluster, n) {
  if (is.null(strata) && is.null(cluster)) return(list(count = n))
  units <- design_units(strata, cluster)
  if (!is.null(n) && n != length((units$clusters %||% units$strata)$number)) {
    given <- if (is.null(cluster)) "strata" else "cluster"
    abort_argument("n", sprintf("the length of `%s`", given), n)
  }
  units
}

# `values` has one for each unit of the first stratum, then of the second, and so on.
spread_to_rows <- function(values, units) {
  if (!is.null(units$strata)) values[order(units$strata$number, method = "radix")] <- values
  if (is.null(units$clusters)) values else values[units$clusters$number]
}

read_blocks <- function(blocks, ratios, are_ratios) {
  blocks <- read_amounts(blocks, "blocks")
  if (!is.numeric(blocks) || anyDuplicated(blocks) > 0L) {
    abort(
      "argument", "`blocks` must be lengths of blocks, each given once.",
      "If it says which group each unit is in, give it as `strata`.", "blocks"
    )
  }
  is_length <- blocks >= 1 & blocks <= .Machine$integer.max & blocks == floor(blocks)
  check_numbers(blocks, "whole numbers from 1 to 2^31 - 1", is_length)
  shortest <- cpp_shortest_block(ratios)
  uneven <- blocks[blocks %% shortest != 0]
  if (length(uneven) > 0L) {
    abort(
      "argument",
      sprintf("`blocks` has %s, which does not divide evenly among the arms.", uneven[[1L]]),
      if (shortest > 2^20) {
        "Give `sizes` as ratios of small whole numbers."
      } else {
        sprintf("For these `sizes`, use multiples of %s.", format_count(shortest))
      },
      "blocks"
    )
  }
  total <- sum(ratios[[1L]])
  if (!are_ratios && max(blocks) > total) {
    abort(
      "argument", sprintf("`blocks` is longer than the %s units in `sizes`.", total),
      "If `sizes` are ratios, give `n` or `strata` too.", "blocks"
    )
  }
  blocks
}

check_rounding_limit <- function(strata, arms) {
  if (as.double(strata) * arms <= 1e8) return(invisible())
  abort(
    "limit", "`fix_totals` takes at most 1e8 pairs of a stratum and an arm.",
    "Merge strata, or allocate them in several parts.", "fix_totals"
  )
}

check_sizes <- function(sizes, are_ratios) {
  check_numbers(sizes, "finite and not negative", sizes >= 0)
  total <- sum(as.double(sizes))
  if (total == 0 || !is.finite(total)) abort_argument("sizes", "positive and finite in sum", total)
  if (!are_ratios && (any(sizes != floor(sizes)) || total > .Machine$integer.max)) {
    abort(
      "argument", "`sizes` must be whole numbers that add to less than 2^31.",
      "If they are ratios, give `n` or `strata` too.", "sizes"
    )
  }
}

arm_names <- function(sizes) {
  arms <- names(sizes)
  if (is.null(arms)) return(as.character(seq_along(sizes)))
  if (anyNA(arms) || !all(nzchar(arms)) || anyDuplicated(mark_utf8(arms)) > 0L) {
    abort("argument", "`sizes` has a blank or repeated name.", "Name each arm once.", "sizes")
  }
  arms
}
