#' Sample the rows of a data frame
#'
#' Draws rows, or whole clusters of rows, within strata and with equal chances or
#' chances in proportion to size. Each row comes with its number and its chance
#' of being in the sample, which is what `survey::svydesign()` needs.
#'
#' *Strata* are groups of rows that are each sampled separately. *Clusters* are
#' groups of rows that are taken or left together, and each must lie in one
#' stratum. A *unit* is what is drawn: a cluster if there are clusters, and
#' otherwise a row.
#'
#' The draw depends on the seed and on the order of the rows, but not on the locale
#' or on a factor's levels: see [frame_streams]. With no strata, clusters or `pps`,
#' it is that of [sample_from()], so a smaller sample is the start of a larger one.
#'
#' @section Bare column names:
#' `strata`, `cluster` and `pps` are read among the columns of `data` only if they
#' have no value outside it. So your own variable `region` comes before a column of
#' that name, and `region + year` is a sum if both are numeric variables of yours. If
#' such a variable differs from the column, there is a warning of class
#' `fairdraw_warning_masked`. A formula always means the columns first, so use one
#' in a function or a package.
#'
#' @section Sizes that differ by stratum:
#' `size` and `prop` are matched to the strata by name, never by position. Give:
#'
#' * a named vector or list, such as `c(north = 10, south = 25)`. With several
#'   columns of strata, join their labels with `:` or `.`;
#' * a table, with a dimension for each column of strata; or
#' * a data frame, with the columns of strata and one more for the numbers.
#'
#' Each stratum needs a value. With 0 it is left out, and estimates then cover only
#' the others. A stratum that has too few units is an error that names it. So is a
#' name that no row has, unless its value is 0. A level or a group that has no rows
#' is not a stratum.
#'
#' @section Probability proportional to size:
#' With `pps`, a unit's chance is in proportion to its value among those of its
#' stratum, as in [sample_pps()]. A unit whose share would reach 1 is taken with
#' certainty, and a message says so. A unit with a value of 0 is never drawn, so
#' estimates do not cover it. A cluster's value is the sum over its rows: give 1
#' in every row to draw clusters in proportion to their numbers of rows.
#'
#' A unit that is taken with certainty adds no sampling error, but `svydesign()` does
#' not know that from `probs`, and its standard errors can be many times too large. So
#' put the units whose `.prob` is 1 in a stratum of their own, and give `fpc = ~.prob`
#' and `pps = "brewer"`, as in the last example. Every other stratum needs two units.
#'
#' @section With replacement:
#' A unit comes once for each time that it is drawn. `.prob` is then the number of
#' times that it is drawn *on average*, which can exceed 1. That is what an estimate
#' must divide by when repeats are kept. In a stratum with n draws, the chance of
#' being drawn at least once is `1 - (1 - .prob / n)^n`.
#'
#' With clusters, a further column `.draw` numbers the draws. Give that to
#' `svydesign()` as `ids`, so that a cluster drawn twice counts as two.
#'
#' @param data A data frame, such as a tibble or a data.table. The groups of a
#'   grouped tibble are its strata.
#' @param size A whole number, or one for each stratum: how many units to draw from
#'   each stratum. `Inf` takes all that can be drawn.
#' @param prop In place of `size`, a number from 0 to 1, or one for each stratum: the
#'   share of each stratum's units to draw. It is rounded **up** to whole units, so
#'   that small strata are not left out. With replacement it may exceed 1.
#' @param strata,cluster `NULL`, bare columns such as `region` or `region + sex`, a
#'   one-sided formula such as `~ region + sex`, a character vector of column names,
#'   or a vector with a value for each row.
#'   Several columns stand for their combinations. No value may be missing.
#' @param pps `NULL`, or one numeric column, given in any of those ways: each row's
#'   measure of size, which must be finite and not negative. Here a formula or an
#'   expression in columns is plain arithmetic, such as `~ abs(price * count)`, in
#'   which integers, 64-bit ones too, are first made doubles.
#' @param replace `TRUE` or `FALSE`: may a unit be drawn again?
#' @inheritParams runif2
#' @return The rows that were drawn, in the class of `data`, with two more columns.
#'   `.row` is the row's position in `data`. `.prob` is its *inclusion probability*:
#'   the exact chance that this design puts it in the sample.
#'
#'   Strata come in the order of their first rows. Within one, the units are in
#'   the order drawn, which is random. But with `pps` and no replacement they are in
#'   the order of `data`, so the first few are not a sample.
#' @family sampling
#' @seealso `vignette("audit")`
#' @examples
#' sample_rows(iris, 2, strata = Species, rng = "42")
#' sample_rows(mtcars[1:3], c("4" = 1, "6" = 1, "8" = 3), strata = "cyl")
#'
#' # All the weighings of one chick in twenty on each diet
#' chicks <- sample_rows(ChickWeight, prop = 0.05, strata = ~Diet, cluster = ~Chick)
#' unique(chicks[c("Diet", "Chick", ".prob")])
#'
#' # An unbiased estimate of a total divides each value by its chance
#' states <- sample_rows(data.frame(state.x77), 8, pps = ~Population)
#' sum(states$Population * states$Illiteracy / 100 / states$.prob)
#' @examplesIf requireNamespace("survey", quietly = TRUE)
#' flowers <- sample_rows(iris, 10, strata = ~Species)
#' design <- survey::svydesign(~1, probs = ~.prob, strata = ~Species, fpc = ~.prob, data = flowers)
#' survey::svymean(~Petal.Length, design)
#'
#' # The largest states are certain, so they form a stratum of their own
#' states <- data.frame(state.x77, region = state.region)
#' drawn <- sample_rows(states, 6, strata = ~region, pps = ~Population, rng = "42")
#' drawn$part <- ifelse(drawn$.prob == 1, "certain", paste(drawn$region))
#' design <- survey::svydesign(
#'   ~1, probs = ~.prob, strata = ~part, fpc = ~.prob, pps = "brewer", data = drawn
#' )
#' survey::svytotal(~ I(Population * Illiteracy / 100), design)
#' @export
sample_rows <- function(data, size = NULL, prop = NULL, strata = NULL, cluster = NULL, pps = NULL,
                        replace = FALSE, rng = NULL) {
  if (missing(data)) abort_missing("data")
  check_flag(replace)
  check_frame(data)
  envir <- parent.frame()
  strata <- frame_strata(data, frame_columns(strata, substitute(strata), data, envir, "strata"))
  cluster <- frame_columns(cluster, substitute(cluster), data, envir, "cluster")
  numbers_draws <- replace && !is.null(cluster)
  check_free_names(
    names(data), c(".row", ".prob", if (numbers_draws) ".draw"), "data",
    "Rename first. In a sample of a sample, a row's chance is the product of its two `.prob`."
  )

  units <- design_units(strata, cluster, nrow(data))
  pps <- frame_columns(pps, substitute(pps), data, envir, "pps")
  weights <- unit_weights(pps, units, nrow(data))
  counts <- stratum_counts(units)
  sizes <- stratum_sizes(size, prop, units, counts, weights, replace)
  atomically(rng, function(generator) {
    drawn <- cpp_sample_strata(counts, sizes, units$strata$number, weights, replace, generator)
    added <- rows_of_units(drawn, units$clusters)
    sample <- take_items(data, added$.row)
    sample$.row <- added$.row
    sample$.prob <- added$.prob
    if (numbers_draws) sample$.draw <- added$.draw
    if (!is.null(weights) && !replace) announce_certain_units(drawn, units$clusters)
    sample
  })
}

check_frame <- function(data) {
  if (!is.data.frame(data)) {
    abort_argument(
      "data", "a data frame", data,
      "Use `as.data.frame()`, or `sample_from()` for a vector, or `sample_csv()` for a file."
    )
  }
  load_item_methods(data, "data")
}

# To overwrite .prob in a sample of a sample would lose the first stage's chances.
check_free_names <- function(names, added, argument, remedy) {
  taken <- intersect(added, names)
  if (length(taken) == 0L) return(invisible())
  taken <- toString(paste0("`", taken, "`"))
  problem <- sprintf("`%s` already has %s, which would be lost.", argument, taken)
  abort("argument", problem, remedy, argument)
}

unit_weights <- function(columns, units, rows) {
  if (is.null(columns)) return(NULL)
  if (length(columns) != 1L || NCOL(columns[[1L]]) != 1L) {
    abort("argument", "`pps` must be one column.", "Combine them, as in `~ price * count`.", "pps")
  }
  weights <- read_numbers(columns[[1L]], "pps")
  check_rows(columns, rows, "pps")
  if (anyNA(weights) || min(weights, 0) < 0 || max(weights, 0) == Inf) {
    row <- match(FALSE, is.finite(weights) & weights >= 0)
    abort(
      "argument", sprintf("`pps` has %s in row %s.", describe(weights[[row]]), format_count(row)),
      "Sizes must be finite and not negative. For credits use `abs()`; 0 leaves a row out.", "pps"
    )
  }
  if (is.null(units$clusters)) return(weights)
  sums <- cpp_group_sums(weights, units$clusters$number, units$count)
  if (!all(is.finite(sums))) {
    abort("argument", "`pps` overflows when it is added up by cluster.", "Scale it down.", "pps")
  }
  note_repeated_size(weights, units$clusters)
  sums
}

# A cluster's own size, copied into each of its rows, is easily given by mistake.
note_repeated_size <- function(weights, clusters) {
  first <- weights[clusters$first]
  if (any(first[clusters$number] != weights) || length(unique(first[first > 0])) < 2L) return()
  if (length(unique(tabulate(clusters$number))) == 1L) return()
  inform("pps", paste(
    "`pps` is the same in every row of each cluster, and is added up over those rows.",
    "If it is already the cluster's size, divide it by the cluster's number of rows."
  ))
}

# The columns to add, for the rows of the units that were drawn.
rows_of_units <- function(drawn, clusters) {
  if (is.null(clusters)) return(list(.row = drawn$unit, .prob = drawn$prob))
  rows <- which((tabulate(drawn$unit, length(clusters$first)) > 0L)[clusters$number])
  cluster <- clusters$number[rows]
  counts <- tabulate(cluster, length(clusters$first))
  lengths <- counts[drawn$unit]
  check_row_limit(sum(as.double(lengths)), "size")
  starts <- (cumsum(counts) - counts + 1L)[drawn$unit]
  list(
    .row = rows[order(cluster, method = "radix")][sequence(lengths, starts)],
    .prob = rep(drawn$prob, lengths), .draw = rep(seq_along(lengths), lengths)
  )
}

announce_certain_units <- function(drawn, clusters) {
  certain <- drawn$unit[drawn$prob == 1]
  if (is.null(clusters)) return(announce_certain(certain, "rows"))
  announce_certain(join_labels(clusters$columns, clusters$first[certain]), "clusters")
}
