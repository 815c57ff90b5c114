# Runs a user's statistic, and perm_custom()'s action, for the driver.

# Streams of the test's key that seed R's own generator. See ?perm_streams.
action_streams <- 2^51
statistic_streams <- 2^52

# C++ calls it for consecutive replicates of one outcome, with a column of `labels` for each.
#   accept   checks what the statistic gave for some replicates, which is `size` numbers for each
#   is_even  whether each sample has as many units in every replicate
new_callback <- function(test, accept = check_statistic_value, size = 1L, is_even = TRUE) {
  force(accept)
  prepare <- test$study$design$caller(test$statistic$name, test)
  is_columns <- is_by_columns(test$statistic$name)
  stacks <- all(is_even, is_columns, is.null(test$study$cluster))
  is_single <- !is_columns && identical(size, 1L)
  untouched <- private_seed(test$key, statistic_streams)
  draws <- FALSE
  is_unchecked <- stacks
  run <- function(labels, first, outcome, mu) {
    count <- if (stacks && !draws) ncol(labels) else 1L
    batch <- list(labels = labels, first = first, outcome = outcome, mu = mu, count = count,
                  width = count * is_columns)
    value_of <- prepare(batch)
    if (draws) value_of <- with_own_seeds(value_of, test$key, first)
    batch_values(value_of, batch, test$study, accept, is_single)
  }
  # Each replicate's statistic sees a generator of its own. Seeding one costs more than most
  # statistics, so that starts, with a second try, only when the statistic is seen to use it.
  call <- function(labels, first, ...) {
    before <- random_seed()
    on.exit(set_random_seed(before))
    set_random_seed(untouched)
    values <- run(labels, first, ...)
    is_news <- !draws && !identical(random_seed(), untouched)
    if (is_news) draws <<- TRUE
    if (is_unchecked && !draws && ncol(labels) > 1L) {
      is_unchecked <<- FALSE
      check_unmixed(values, run(labels[, 1L, drop = FALSE], first, ...))
    }
    if (is_news && first > 0) run(labels, first, ...) else values
  }
  # To put back the kinds of R's generator is slow, so a run of replicates does that only once.
  function(labels, first, ...) {
    if (first > 0) call(labels, first, ...) else sparing_r_generator(call(labels, first, ...))
  }
}

with_own_seeds <- function(value_of, key, first) {
  force(value_of)
  function(i) {
    set_random_seed(private_seed(key, statistic_streams + first + i - 1))
    value_of(i)
  }
}

# Each piece has `count` replicates. If the statistic `is_single`, a plain number needs no check.
batch_values <- function(value_of, batch, study, accept, is_single) {
  count <- batch$count
  values <- vector("list", ncol(batch$labels) / count)
  withCallingHandlers(
    for (i in seq_along(values)) {
      value <- value_of(i)
      if (!is_single || !is.double(value) || is.object(value) || length(value) != 1L ||
            is.na(value)) {
        if (batch$width > 0L) check_columns(value, count)
        value <- accept(value, count)
      }
      values[[i]] <- value
    },
    error = function(error) {
      abort_function("statistic", error, study, batch$first + i - 2 + seq_len(count), batch$outcome)
    }
  )
  unlist(values, use.names = FALSE)
}

# For `code` that runs a plan's replicates.
sparing_for_callback <- function(plan, code) {
  if (is.null(plan$data[["callback"]])) code else sparing_r_generator(code)
}

check_statistic_value <- function(value, count = 1L) {
  if (length(value) != count || !is_numbers_or_flags(value) || anyNA(value)) {
    stop(sprintf("it returned %s, not one number%s", describe(value),
                 if (count > 1L) " for each column, with none missing" else ""), call. = FALSE)
  }
  as.double(value)
}

is_numbers_or_flags <- function(value) {
  is.logical(value) || is_numbers(value)
}

abort_function <- function(argument, error, study, replicates, outcome = 1L) {
  if (inherits(error, "fairdraw_error_action")) return() # it has been explained already
  numbers <- sprintf("%.0f", unique(range(replicates)))
  where <- paste(if (length(numbers) > 1L) "replicates" else "replicate",
                 paste(numbers, collapse = " to "))
  if (replicates[[1L]] == 0) where <- "the observed data"
  if (!is.null(study$outcomes)) where <- paste(where, "of", study$outcomes[[outcome]])
  returns <- study$design$returns %||% "always return one number"
  usage <- c(
    action = "take the data and a generator, and return transformed data",
    statistic = paste0(study$design$usage, ", and ", returns)
  )
  abort(argument, sprintf("`%s` failed on %s: %s", argument, where, conditionMessage(error)),
        sprintf("It must %s.", usage[[argument]]), argument)
}

numbers_in <- function(data) {
  if (is.list(data)) return(as.double(unlist(lapply(unclass(data), numbers_in), use.names = FALSE)))
  if (is.numeric(data)) as.double(data[is.finite(data)]) else numeric()
}

# How each design calls a user's statistic `f` -----------------------------------------------------
# Each gives a function of a `batch`, which has the `labels` of the rows in the replicates from
# number `first`, an `outcome` and its shift `mu`. That gives a function of i, for the value of the
# batch's i-th piece. A piece is one replicate as vectors, or for by_columns() is `width` replicates
# as matrices.

shifted_outcome <- function(study, batch) {
  y <- as.vector(study$y[, batch$outcome])
  if (batch$mu == 0) y else y - study$design$moves(study) * batch$mu
}

# Each row's value is that of `first` where its label is 1, and otherwise that of `second`.
either_values <- function(first, second, batch) {
  places <- seq_along(first) + length(first) * (batch$labels - 1L)
  cpp_values_at(c(first, second), places, batch$width)
}

call_on_signed <- function(f, test) {
  function(batch) {
    y <- shifted_outcome(test$study, batch) - as.vector(test$study$partner[, batch$outcome] %||% 0)
    signed <- either_values(y, -y, batch)
    function(i) f(signed[[i]])
  }
}

call_on_pairs <- function(f, test) {
  if (!takes_two(f)) return(call_on_signed(f, test))
  function(batch) {
    y <- shifted_outcome(test$study, batch)
    partner <- as.vector(test$study$partner[, batch$outcome])
    first <- either_values(y, partner, batch)
    second <- either_values(partner, y, batch)
    function(i) f(first[[i]], second[[i]])
  }
}

call_on_samples <- function(f, test) {
  label <- which(first_sample(test$study)[test$scheme$rows])
  compare <- as_comparison(f)
  function(batch) {
    y <- shifted_outcome(test$study, batch)
    first <- cpp_values_labelled(y, batch$labels, label, batch$width)
    second <- cpp_values_labelled(y, batch$labels, 3L - label, batch$width)
    function(i) compare(first[[i]], second[[i]])
  }
}

as_comparison <- function(f) {
  if (takes_one_sample(f)) function(x, y) f(x) - f(y) else f
}

call_on_predictor <- function(f, test) {
  predictor <- test$study$predictor
  function(batch) {
    y <- shifted_outcome(test$study, batch)
    if (batch$width > 0L) y <- matrix(y, length(y), batch$width)
    rows <- cpp_values_at(test$scheme$rows, batch$labels, batch$width)
    function(i) f(y, in_shape(predictor, rows[[i]]))
  }
}

call_on_table <- function(f, test) {
  refuse_by_columns(f)
  counts <- test$study$counts
  margins <- seq_len(2L + has_strata(test$study))
  shape <- list(dim = dim(counts)[margins], dimnames = dimnames(counts)[margins], class = "table")
  function(batch) function(i) f(`attributes<-`(batch$labels[, i], shape))
}

call_on_transform <- function(f, test) {
  refuse_by_columns(f)
  transform <- new_transform(test$study, test$key)
  function(batch) {
    function(i) {
      data <- if (batch$first == 0) test$study$data else transform(batch$first + i - 1)
      f(data)
    }
  }
}

# The action reads its chunk's stream in order, so it is run from the start of the chunk.
new_transform <- function(study, key) {
  chunk_size <- cpp_perm_chunk_size()
  takes_rng <- length(formals(args(study$action))) != 1L
  done <- -1
  generator <- NULL
  seed <- NULL
  function(replicate) {
    chunk <- (replicate - 1) %/% chunk_size
    if (done != replicate - 1 || done == chunk * chunk_size) {
      done <<- chunk * chunk_size
      generator <<- key_generator(key, chunk)
      seed <<- private_seed(key, action_streams + chunk)
    }
    of_statistic <- random_seed()
    set_random_seed(seed)
    withCallingHandlers(
      while (done < replicate) {
        data <- if (takes_rng) study$action(study$data, generator) else study$action(study$data)
        done <<- done + 1
      },
      error = function(error) abort_function("action", error, study, replicate)
    )
    seed <<- random_seed()
    set_random_seed(of_statistic)
    data
  }
}

# In a user's own function, a second argument that has a default may be meant for the second sample.
takes_one_sample <- function(f) {
  required <- is_required(f)
  if (!isTRUE(required[1L]) || isTRUE(required[2L])) return(FALSE)
  is_r_own <- is.primitive(f) || environmentName(environment(f)) %in% c("base", "stats")
  length(required) == 1L || is_r_own || names(required)[[2L]] == "na.rm"
}

takes_two <- function(f) {
  sum(is_required(f)) >= 2L && !takes_one_sample(f)
}

# For each argument of a function, whether it must be given.
is_required <- function(f) {
  formals <- formals(args(f))
  vapply(formals, deparse1, "") == "" & names(formals) != "..."
}
