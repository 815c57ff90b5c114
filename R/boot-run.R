# Runs a bootstrap: the resamples, and then the jackknife that BCa needs.

boot_intervals <- c("expanded", "percentile", "basic", "bca", "studentised")
with_standard_errors <- c("mean", "ratio", "coefficients")

# The most values that a result may hold, the most blocks that the jackknife leaves out in turn, and
# the stream of the key that deals units into those. See ?boot_streams.
most_replicates <- 1e8
most_blocks <- 1000
block_stream <- 2^50

run_boot <- function(study, statistic = NULL, interval = NULL, conf.level = 0.95, prob = NULL,
                     trim = NULL, reps = 9999, rng = NULL, threads = NULL, future = FALSE, ...) {
  check_no_dots(...)
  reps <- check_count(reps, min = 2, max = most_replicates)
  conf.level <- check_level(conf.level)
  workers <- new_workers(threads, future)
  force(study)
  with_test_key(rng, function(key) {
    estimand <- choose_estimand(statistic, study, prob, trim, key)
    terms <- estimand$terms
    if (reps * length(terms) > most_replicates) {
      abort("limit", sprintf("`reps` times the %s is over 1e8.", counted(length(terms), "term")),
            "Use fewer replicates, or fewer terms.", "reps")
    }
    interval <- choose_interval(interval %||% default_interval(estimand, study))
    has_errors <- has_standard_errors(estimand, study, interval)
    scheme <- list(name = "resamples", cell_ends = as.double(cumsum(tabulate(study$cell))),
                   omits_one = has_strata(study))
    found <- keep_replicates(boot_plan(estimand, scheme, has_errors), reps, key, workers)
    check_estimates(found$observed[seq_along(terms)], terms)
    influence <- jackknife_influence(estimand, study, min(reps, most_blocks), key, workers)
    new_boot_result(study, estimand, found, influence, interval, conf.level, key)
  })
}

default_interval <- function(estimand, study) {
  is_one_mean <- estimand$class == "mean" && is.null(study$predictor) && !has_strata(study)
  if (is_one_mean) "studentised" else "expanded"
}

choose_interval <- function(interval) {
  if (is_among(interval, c("BCa", "studentized"))) interval <- tolower(substr(interval, 1L, 3L))
  check_choice(interval, boot_intervals)
}

# They cost a mean little, and anything else more than the estimate does.
has_standard_errors <- function(estimand, study, interval) {
  can <- estimand$class %in% with_standard_errors &&
    (!has_strata(study) || min(tabulate(study$cell)) > 2L)
  if (interval == "studentised" && !can) abort_no_errors()
  can && (interval == "studentised" || estimand$class == "mean")
}

abort_no_errors <- function() {
  abort("argument", "`interval` cannot be \"studentised\": the resamples have no standard errors.",
        c("Means have them, unless a stratum has only two units. Ratios and coefficients get them",
          "when `boot_interval()` is asked for this interval. Otherwise use \"expanded\"."),
        "interval")
}

check_estimates <- function(estimates, terms) {
  if (all(is.finite(estimates))) return()
  abort("statistic", sprintf("`statistic` is undefined or infinite for the data themselves: %s.",
                             list_some(terms[!is.finite(estimates)])),
        "Check for missing or constant data, and for a divisor of 0.", "statistic")
}

# Each block's influence on each term, which is NA if the statistic fails without some block. A
# block is one unit, unless there are too many.
jackknife_influence <- function(estimand, study, most, key, workers) {
  cell <- study$cell
  block <- seq_along(cell)
  if (length(cell) > most) {
    shuffled <- sample2_int(length(cell), rng = key_generator(key, block_stream))
    block[shuffled[order(cell[shuffled])]] <- rep_len(seq_len(most), length(cell))
    cell <- rep(1L, most)
  }
  is_even <- length(block) == length(cell) && !is.factor(study$predictor)
  plan <- boot_plan(estimand, list(name = "jackknife", block = block), is_even = is_even)
  values <- tryCatch(keep_replicates(plan, length(cell), NULL, workers)$replicates[[1L]],
                     fairdraw_error_statistic = no_value)
  if (is.null(values)) return(matrix(NA_real_, length(cell), length(estimand$terms)))
  values <- values - values[match(cell, cell), , drop = FALSE] # so that equal values give exactly 0
  size <- tabulate(cell)[cell]
  unname(rowsum(values, cell)[cell, , drop = FALSE] / size - values) * (size - 1) / size
}
