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
