# Runs a user's statistic, and perm_custom()'s action, for the driver.

# Streams of the test's key that seed R's own generator. See ?perm_streams.
action_streams <- 2^51
statistic_streams <- 2^52

# C++ calls it for consecutive replicates of one outcome, with a column of `labels` for each.
# accept(value, count) checks what the statistic gave for `count` replicates. `stacks` says whether
# their data have one shape, and so can be the columns of matrices.
new_callback <- function(test, accept = check_statistic_value,
                         stacks = is.null(test$study$cluster)) {
  force(accept)
  force(stacks)
  prepare <- test$study$design$caller(test$statistic$name, test)
  is_columns <- is_by_columns(test$statistic$name)
  untouched <- private_seed(test$key, statistic_streams)
  draws <- FALSE
  run <- function(value_of, labels, first, outcome) {
    count <- if (is_columns && stacks && !draws) ncol(labels) else 1L
    values <- vector("list", ncol(labels) / count)
    withCallingHandlers(
      for (i in seq_along(values)) {
        if (draws) set_random_seed(private_seed(test$key, statistic_streams + first + i - 1))
        value <- value_of(if (count > 1L) labels else labels[, i, drop = !is_columns], first + i - 1)
        values[[i]] <- accept(if (is_columns) check_columns(value, count) else value, count)
      },
      error = function(error) {
        if (inherits(error, "fairdraw_error_action")) return()
        abort_function("statistic", error, test$study, first + i - 1, outcome, count)
      }
    )
    unlist(values)
  }
  # Each replicate's statistic sees a generator of its own. Seeding one costs more than most
  # statistics, so that starts, with a second try, only when the statistic is seen to use it.
  function(labels, first, outcome, mu) {
    value_of <- prepare(outcome, mu)
    sparing_r_generator({
      set_random_seed(untouched)
      values <- run(value_of, labels, first, outcome)
      is_news <- !draws && !identical(random_seed(), untouched)
      if (is_news) draws <<- TRUE
      if (is_news && first > 0) run(value_of, labels, first, outcome) else values
    })
  }
}

check_statistic_value <- function(value, count = 1L) {
  if (length(value) != count || !is_numbers_or_flags(value) || anyNA(value)) {
    stop(sprintf("it returned %s, not one number%s", describe(value),
                 if (count > 1L) " for each column, with none missing" else ""), call. = FALSE)
  }
  as.double(value)
}

is_numbers_or_flags <- function(value) {
  is.logical(value) || if (is.object(value)) is_numbers(value) else is.numeric(value)
}

abort_function <- function(argument, error, study, replicate, outcome = 1L, count = 1L) {
  where <- if (replicate == 0) "the observed data" else sprintf("replicate %.0f", replicate)
  if (count > 1L) where <- sprintf("replicates %.0f to %.0f", replicate, replicate + count - 1)
  if (!is.null(study$outcomes)) where <- paste(where, "of", study$outcomes[[outcome]])
  usage <- c(
    action = "take the data and a generator, and return transformed data",
    statistic = paste0(study$design$usage, ", and ", study$design$returns %||% "always return one number")
  )
  abort(argument, sprintf("`%s` failed on %s: %s", argument, where, conditionMessage(error)),
        sprintf("It must %s.", usage[[argument]]), argument)
}

numbers_in <- function(data) {
  if (is.list(data)) return(as.double(unlist(lapply(unclass(data), numbers_in), use.names = FALSE)))
  if (is.numeric(data)) as.double(data[is.finite(data)]) else numeric()
}

# How each design calls a user's statistic `f` -----------------------------------------------------
# Each gives a function of an outcome and its shift. That gives a function of the rows' labels and
# the replicate, which gives the value. For by_columns(), the labels are a matrix.

shifted_outcome <- function(study, outcome, mu) {
  y <- as.vector(study$y[, outcome])
  if (mu == 0) y else y - study$design$moves(study) * mu
}

call_on_signed <- function(f, test) {
  study <- test$study
  function(outcome, mu) {
    y <- shifted_outcome(study, outcome, mu) - as.vector(study$partner[, outcome] %||% 0)
    function(group, replicate) f(y * (3L - 2L * group))
  }
}

call_on_pairs <- function(f, test) {
  if (sum(is_required(f)) < 2L) return(call_on_signed(f, test))
  study <- test$study
  n <- nrow(study$y)
  rows <- seq_len(n)
  function(outcome, mu) {
    both <- c(shifted_outcome(study, outcome, mu), study$partner[, outcome], use.names = FALSE)
    function(group, replicate) {
      f(pick(both, rows + n * (group - 1L)), pick(both, rows + n * (2L - group)))
    }
  }
}

call_on_samples <- function(f, test) {
  is_first <- first_sample(test$study)[test$scheme$rows]
  compare <- if (takes_one_sample(f)) function(x, y) f(x) - f(y) else f
  function(outcome, mu) {
    y <- shifted_outcome(test$study, outcome, mu)
    function(group, replicate) {
      if (is.matrix(group)) {
        samples <- cpp_split_samples(y, group, which(is_first))
        return(compare(samples[[1L]], samples[[2L]]))
      }
      first <- is_first[group]
      compare(y[first], y[!first])
    }
  }
}

call_on_predictor <- function(f, test) {
  labels <- test$study$predictor[test$scheme$rows]
  function(outcome, mu) {
    y <- shifted_outcome(test$study, outcome, mu)
    function(group, replicate) {
      f(if (is.matrix(group)) array(y, dim(group)) else y, pick(labels, group))
    }
  }
}

call_on_table <- function(f, test) {
  refuse_by_columns(f)
  counts <- test$study$counts
  margins <- seq_len(2L + has_strata(test$study))
  shape <- list(dim = dim(counts)[margins], dimnames = dimnames(counts)[margins], class = "table")
  function(outcome, mu) function(cells, replicate) f(`attributes<-`(cells, shape))
}

call_on_transform <- function(f, test) {
  refuse_by_columns(f)
  transform <- new_transform(test$study, test$key)
  function(outcome, mu) {
    function(labels, replicate) {
      data <- if (replicate == 0) test$study$data else transform(replicate)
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

# For each argument of a function, whether it must be given.
is_required <- function(f) {
  formals <- formals(args(f))
  vapply(formals, deparse1, "") == "" & names(formals) != "..."
}
