#' Do neighbouring seeds give independent results?
#'
#' Simulations often call `set.seed(i)` before run number `i`, and then treat the runs as
#' independent. This tests that assumption, for your own simulation and for whichever generator R
#' is running. It calls `set.seed()` with each seed in turn, calls `draw`, and compares each result
#' with the next. Afterwards it puts R's generator back as it was, even if `draw` fails.
#'
#' R's default generator fails with a single toss of a coin: the toss from one seed agrees with the
#' toss from the next 37.5% of the time. After [use_rng()] they agree half of the time.
#' `vignette("mersenne-twister", "fairdraw")` explains why.
#'
#' @section The tests:
#' The results are first sorted into at most ten *classes*. Each distinct result has its own
#' class if it is common enough. Rarer ones are grouped with their neighbours in sorted order.
#' Text is sorted by its
#' characters, and missing values come last. If some runs give a number and others give text, all
#' are taken as text. Every pair of classes must be expected about ten times or more
#' among the neighbours. If that does not allow three classes, the results are split into two,
#' as evenly as possible.
#'
#' * With two classes, the test counts how often neighbours are in the same class. This is the runs
#'   test of Wald and Wolfowitz, and its P-value is exact, however rare one class may be.
#' * With more, Pearson's chi-square test is applied to the table of each result's class against
#'   the next one's. For numbers, the correlation between neighbours' classes is tested too.
#'
#' If `draw` returns several values, each is compared with the value in the same position from the
#' next seed. The smallest P-value is multiplied by the number of tests, which is Bonferroni's
#' correction. So independent results fail with a probability of about `alpha`, or less.
#'
#' @section What passing does not show:
#' Values are compared only in the same position, though you get a warning if runs share exactly the
#' same numbers in other positions. Return a summary too, such as their sum.
#'
#' Only neighbours in `seeds` are compared. To compare seeds that are six apart, give
#' `seeds = seq(1, 60000, by = 6)`. The test does not know what distribution the results should
#' have, so it cannot notice if all the seeds together favour some result.
#'
#' The results depend on `seeds` and on the kind of generator, and not on the seed that was given to
#' [use_rng()]. So to repeat the test on fresh data, change `seeds`.
#'
#' @param draw A function that runs your simulation once, and returns its result: a number, a
#'   logical value, a string or a factor; or a vector, list or data frame of those, of the same size
#'   for every seed. It is called with no arguments, unless it has one named `seed`. That argument
#'   receives the seed, so that you can test your own way of seeding.
#' @param seeds A numeric vector of at least 20 different whole numbers that `set.seed()` accepts,
#'   in the order in which you would use them. All the results together may hold up to 1e8 values.
#' @param alpha A number between 0 and 1: the level at which the verdict is given.
#' @return An `htest` of class `fairdraw_seed_test`, which prints its verdict in words. `p.value` is
#'   the corrected P-value, and `passed` says whether it is above `alpha`. These fields describe the
#'   test with the smallest P-value:
#' * `statistic`, and `value`, the name of the value that was tested.
#' * `estimate`: the share of neighbours that are in the same class. `null.value` is the share that
#'   independence would give.
#' * `observed` and `expected`: tables of counts, with a row for the class of one seed's result and
#'   a column for the class of the next.
#'
#' `tests` is a data frame of all the tests, with their `value`, `test`, `statistic`, `p.value` and
#' `p.adjusted`. A value that is the same for every seed is not tested. `results` is a data frame of
#' what `draw` returned, with a row for each of the `seeds`.
#' @family tests of randomness
#' @examples
#' coin <- test_seeds(seeds = 1:2000)
#' coin
#' plot(coin)
#'
#' # The same coin on fairdraw's generator
#' with_rng("any seed", test_seeds(seeds = 1:2000))
#'
#' # A simulation of your own, with two results
#' trial <- function() {
#'   arm <- sample(c("drug", "placebo"), 20, replace = TRUE)
#'   list(first_patient = arm[1], on_drug = sum(arm == "drug"))
#' }
#' test_seeds(trial, 1:2000)$tests
#' @export
test_seeds <- function(draw = function() sample(2, 1), seeds = 1:10000, alpha = 0.01) {
  label <- describe_draw(substitute(draw))
  if (!is.function(draw)) {
    abort_argument("draw", "a function", draw, if (is_generator(draw)) {
      "To test a generator, give it to `test_battery()`, or switch it on with `use_rng()`."
    } else {
      "Put `function()` in front of your simulation."
    })
  }
  seeds <- check_seeds(seeds)
  alpha <- check_level(alpha)
  run <- run_seeds(draw, seeds)
  findings <- lapply(run$results, test_neighbours)
  findings <- findings[lengths(findings) > 0L]
  if (length(findings) == 0L) {
    abort(
      "argument", "`draw` gave the same result for every seed, so there is nothing to test.",
      "If it calls `set.seed()` itself, remove that call, or give it an argument named `seed`.",
      "draw"
    )
  }
  if (is.null(run$source)) {
    warn(
      "unseeded", "`draw` never moved R's generator, so the seeds may not have reached it.",
      "If it has a generator of its own, give it an argument named `seed`, and seed it with that.",
      "draw"
    )
  }
  warn_of_shared_values(run$results)

  tests <- tabulate_findings(findings)
  strongest <- order(tests$p.value, -abs(tests$statistic))[[1L]]
  finding <- findings[[tests$value[[strongest]]]]
  test <- finding$tests[[tests$test[[strongest]]]]
  structure(class = c("fairdraw_seed_test", "htest"), c(
    list(
      statistic = test$statistic, parameter = test$parameter,
      p.value = tests$p.adjusted[[strongest]], alternative = "two.sided",
      method = "Test of independence between neighbouring seeds",
      data.name = paste0(
        label, ", from ", counted(length(seeds), "seed"), " of ", run$source %||% own_generator
      ),
      passed = tests$p.adjusted[[strongest]] > alpha, alpha = alpha,
      value = tests$value[[strongest]], test = tests$test[[strongest]]
    ),
    finding[c("estimate", "null.value", "observed", "expected")],
    list(tests = tests, results = run$results, seeds = seeds, source = run$source, format = 1L)
  ))
}

# The tests compare values in one position. These two faults of seeding would pass them.
warn_of_shared_values <- function(results) {
  is_fine_grained <- function(x) is.double(x) && any(x != round(x, 6L), na.rm = TRUE)
  numbers <- as.matrix(Filter(is_fine_grained, results))
  if (ncol(numbers) == 0L) return()
  is_constant <- apply(numbers, 2L, function(x) length(unique(x)) == 1L)
  if (any(is_constant)) {
    warn("seeds", sprintf("These values are the same for every seed: %s.",
                          list_some(colnames(numbers)[is_constant])),
         "If they should be random, look for a `set.seed()` inside `draw`.", "draw")
  }
  numbers <- numbers[, apply(numbers, 2L, anyDuplicated) == 0L, drop = FALSE]
  seed <- c(row(numbers))
  if (length(seed) > 0L && mean(seed[match(numbers, numbers)] != seed) > 0.01) {
    warn("seeds",
         "Runs from different seeds returned exactly the same numbers, in other positions.",
         "They are not independent. Look for seeds such as `seed + j` inside `draw`.", "draw")
  }
}

check_seeds <- function(seeds) {
  largest <- .Machine$integer.max
  expected <- sprintf("whole numbers from -%1$s to %1$s", format_count(largest))
  if (length(seeds) < 20L || length(seeds) > most_seed_values) {
    abort_argument("seeds", "from 20 to 1e8 numbers", seeds, "Give them all, as in `1:1000`.")
  }
  check_numbers(seeds, expected, abs(seeds) <= largest & seeds == floor(seeds))
  seeds <- as.integer(seeds)
  if (anyDuplicated(seeds) > 0L) {
    abort(
      "argument",
      sprintf("`seeds` has %d more than once, and so would repeat a result.",
              seeds[[anyDuplicated(seeds)]]),
      "Use `unique()`.", "seeds"
    )
  }
  seeds
}

describe_draw <- function(code) {
  if (is.call(code) && identical(code[[1L]], quote(`function`))) code <- code[[3L]]
  text <- if (is.language(code)) deparse(code, width.cutoff = 500L, nlines = 2L)
  if (length(text) == 1L && nchar(text) <= 50L) text else "draw()"
}

tabulate_findings <- function(findings) {
  by_value <- lapply(findings, `[[`, "tests")
  tests <- unlist(unname(by_value), recursive = FALSE)
  p_values <- vapply(tests, `[[`, 0, "p.value", USE.NAMES = FALSE)
  data.frame(
    value = rep(names(findings), lengths(by_value)), test = names(tests),
    statistic = vapply(tests, `[[`, 0, "statistic", USE.NAMES = FALSE),
    p.value = p_values, p.adjusted = stats::p.adjust(p_values, "bonferroni")
  )
}

# Runs a user's simulation from each seed, and reads what it returns.

most_seed_values <- 1e8
own_generator <- "its own generator"

# Returns the `results`, and the generator that was their `source`, or NULL if none is known.
run_seeds <- function(draw, seeds) {
  was_ours <- hook_is_on()
  if (!was_ours && RNGkind()[[1L]] == "user-supplied") {
    abort(
      "takeover", "R is running another package's generator, which could not be put back.",
      "Switch it off first, with `RNGkind(\"default\")`."
    )
  }
  before <- r_generator()
  replaced <- session$replaced
  on.exit({
    set_r_generator(before)
    session$replaced <- replaced
  })
  set.seed(seeds[[1L]])
  if (was_ours && !hook_is_on()) {
    abort("takeover", "`set.seed()` gave R another package's generator.", "Call `use_rng()` again.")
  }

  start <- random_seed()
  takes_seed <- "seed" %in% names(formals(draw))
  has_moved <- FALSE
  width <- NULL
  rows <- cpp_map_seeds(seeds, function(seed) {
    set_random_seed(start) # `draw` may have chosen another kind of generator
    set.seed(seed)
    seeded <- random_seed()
    result <- withCallingHandlers(
      if (takes_seed) draw(seed = seed) else draw(),
      error = function(error) abort_draw(draw, seed, error)
    )
    has_moved <<- has_moved || !identical(random_seed(), seeded)
    values <- read_result(result)
    width <<- check_width(length(values), width, seed, seeds)
    values
  })
  source <- if (has_moved) describe_r_generator() else if (takes_seed) own_generator
  list(results = bind_results(rows, width), source = source)
}

describe_r_generator <- function() {
  if (hook_is_on()) paste0("fairdraw's ", rng_state()$engine) else paste0("R's ", RNGkind()[[1L]])
}

abort_draw <- function(draw, seed, error) {
  has_no_default <- !nzchar(vapply(formals(draw), deparse1, ""))
  needed <- setdiff(names(formals(draw))[has_no_default], c("seed", "..."))
  remedy <- if (length(needed) > 0L) {
    sprintf("Give `%s` a default, or if it is meant for the seed, name it `seed`.", needed[[1L]])
  } else {
    sprintf("To see why, run `set.seed(%d)` and then call it yourself.", seed)
  }
  problem <- sprintf("`draw` failed at seed %d: %s", seed, conditionMessage(error))
  abort("argument", problem, remedy, "draw")
}

check_width <- function(width, first_width, seed, seeds) {
  if (width == 0L || width != (first_width %||% width)) {
    abort(
      "argument",
      paste0(
        sprintf("`draw` returned %s at seed %d", counted(width, "value"), seed),
        if (!is.null(first_width)) sprintf(", but %d at seed %d", first_width, seeds[[1L]]), "."
      ),
      "Make it return one or more values, and always as many. Use NA for any that is missing.",
      "draw"
    )
  }
  if (as.double(width) * length(seeds) > most_seed_values) {
    abort(
      "limit", sprintf("`draw` returns %s for each seed, and the limit is 1e8 in all.",
                       counted(width, "value")),
      "Return only the values that matter, or use fewer `seeds`.", "draw"
    )
  }
  width
}

# One result, as a vector of numbers, logical values or strings, or as a list of single ones.
read_result <- function(x) {
  if (is.null(x)) return(NULL)
  if (is.data.frame(x) || is.vector(x, "list")) {
    return(do.call(c, lapply(x, function(part) as.list(read_result(part)))))
  }
  refuse <- function(...) {
    abort(
      "argument",
      sprintf("`draw` returned an object of class <%s>, which cannot be tested.", class(x)[[1L]]),
      "Return plain values, such as an estimate, a P-value, or NA for a run that failed.", "draw"
    )
  }
  values <- if (is.factor(x)) {
    as.character(x) # its levels may differ from seed to seed
  } else if (inherits(x, "difftime")) {
    as.double(x, units = "secs") # and so may its unit
  } else if (is.raw(x)) {
    as.integer(x)
  } else if (is.object(x)) {
    as.vector(tryCatch(read_column(x, "draw"), fairdraw_error_argument = refuse))
  } else if (is.atomic(x)) {
    as.vector(x)
  }
  if (is.null(values) || is.complex(values)) refuse()
  names(values) <- names(x)
  values
}

# A data frame with a row for each seed. A name is used only if every seed gives the same one.
bind_results <- function(rows, width) {
  values <- unlist(rows, recursive = FALSE, use.names = FALSE)
  columns <- lapply(seq_len(width), function(j) {
    unlist(values[seq.int(j, length(values), by = width)], use.names = FALSE)
  })
  labels <- if (width == 1L) "result" else paste("value", seq_len(width))
  given <- unique(lapply(rows, names))
  if (length(given) == 1L) {
    is_named <- which(!is.na(given[[1L]]) & nzchar(given[[1L]]))
    labels[is_named] <- given[[1L]][is_named]
  }
  list2DF(stats::setNames(columns, make.unique(labels)))
}
