# Runs a user's statistic, and perm_custom()'s action, for the driver.

# Streams of the test's key that seed R's own generator. See ?perm_streams.
action_streams <- 2^51
statistic_streams <- 2^52

pilot_reps <- 16

# The record of a user's function: see R/perm-statistics.R. Its centre is unknown, so a two-sided
# P-value is doubled unless the user says otherwise.
user_statistic <- function(f, study) {
  design <- study$design
  is_difference <- identical(design$caller, call_on_samples) && takes_one_sample(f)
  is_estimate <- is_difference && !has_strata(study)
  record <- statistic_record(
    f, design$name, NULL, if (is_difference) "difference" else "statistic",
    paste0(if (is_difference) "difference in ", "user's statistic"),
    if (is_estimate) estimate_own_difference else design$estimate,
    interval = if (design$takes_mu) by_bisection(),
    inputs = function(plan) list(tolerances = plan$tolerances),
    note = if (!is_estimate && !identical(design$estimate, no_value)) {
      "the estimate describes the data, not your statistic"
    }
  )
  utils::modifyList(record, list(
    source = new_callback, calibrate = with_pilot, default_rule = "double", uses_key = TRUE,
    names_parameter = FALSE, most_enumerated = 1e6, most_plotted = 2000, first_round = pilot_reps
  ))
}

# The function's value for the data.
function_value <- function(plan) {
  plan[c("pilot", "tolerances")] <- list(NULL, 0)
  observed_value(plan)
}

estimate_own_difference <- function(plan) {
  c(difference = function_value(plan))
}

# A function's first few values set its tolerance. They are kept, and never computed again.
with_pilot <- function(plan) {
  columns <- plan$columns
  plan$pilot <- NULL
  plan$tolerances <- numeric(length(columns))
  pilot <- matrix(NA_real_, min(plan$replicates, pilot_reps) + 1, ncol(plan$study$y))
  pilot[, columns] <- all_values(plan, one_worker, nrow(pilot) - 1)
  data <- null_data(plan)
  plan$pilot <- pilot
  plan$tolerances <- vapply(columns, function(j) {
    numbers <- c(data$y[, j], numbers_in(plan$study$data))
    magnitudes <- if (is.null(data$magnitudes)) abs(numbers) else data$magnitudes[, j]
    if (plan$study$design$name %in% signed_designs) numbers <- c(numbers, -numbers)
    function_tolerance(pilot[, j], relative_noise(numbers, magnitudes))
  }, 0)
  plan
}

numbers_in <- function(data) {
  if (is.list(data)) return(as.double(unlist(lapply(unclass(data), numbers_in), use.names = FALSE)))
  if (is.numeric(data)) as.double(data[is.finite(data)]) else numeric()
}

new_callback <- function(plan) {
  prepare <- plan$study$design$caller(plan$statistic$name, plan)
  privately <- private_caller(plan$key)
  pilot <- plan$pilot
  function(groups, first, column) {
    before <- r_generator()
    on.exit(set_r_generator(before))
    replicates <- first + seq_len(ncol(groups)) - 1
    values <- numeric(length(replicates))
    call_for <- prepare(column)
    withCallingHandlers(
      for (i in seq_along(values)) {
        values[[i]] <- if (replicates[[i]] < NROW(pilot)) {
          pilot[[replicates[[i]] + 1, column]]
        } else {
          culprit <- "action"
          call <- call_for(groups[, i], replicates[[i]])
          culprit <- "statistic"
          check_statistic_value(privately(call, replicates[[i]]))
        }
      },
      error = function(error) abort_function(culprit, error, plan, replicates[[i]], column)
    )
    values
  }
}

check_statistic_value <- function(value) {
  if (!(is_number(value) || isTRUE(value) || isFALSE(value))) {
    stop(sprintf("it returned %s, not one number", describe(value)), call. = FALSE)
  }
  value
}

abort_function <- function(argument, error, plan, replicate, column) {
  study <- plan$study
  where <- if (replicate == 0) "the observed data" else sprintf("replicate %.0f", replicate)
  if (ncol(study$y) > 1L) where <- paste(where, "of", outcome_names(study$y)[[column]])
  usage <- c(
    action = "take the data and a generator, and return transformed data",
    statistic = paste0(study$design$usage, ", and always return one number")
  )
  abort(argument, sprintf("`%s` failed on %s: %s", argument, where, conditionMessage(error)),
        sprintf("It must %s.", usage[[argument]]), argument)
}

# Each replicate's statistic sees a generator of its own. Seeding one costs more than most
# statistics, so that starts, with a second try, only when the statistic is seen to use it.
private_caller <- function(key) {
  untouched <- private_seed(key, statistic_streams)
  draws <- FALSE
  function(call, replicate) {
    if (!draws) {
      set_random_seed(untouched)
      value <- call()
      draws <<- !identical(random_seed(), untouched)
      if (!draws || replicate == 0) return(value)
    }
    set_random_seed(private_seed(key, statistic_streams + replicate))
    call()
  }
}
