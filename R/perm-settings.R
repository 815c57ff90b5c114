# The arguments that all the permutation tests share, for src/glue/perm_settings.cpp.

alternatives <- c("two.sided", "less", "greater")
two_sided_rules <- c("absolute", "double")

# `...` are further settings, which have been checked.
new_settings <- function(reps, exact, conf.level, alpha, keep, threads, future, conf.int = FALSE,
                         ...) {
  if (!is.null(exact)) check_flag(exact)
  list(reps = check_count(reps, min = 1, max = 1e15), exact = exact,
       conf.level = check_level(conf.level), alpha = check_level(alpha), keep = check_flag(keep),
       workers = new_workers(threads, future), conf.int = check_flag(conf.int), ...)
}

# NULL if the user left it to the statistic.
chosen_rule <- function(two_sided) {
  if (!identical(two_sided, two_sided_rules)) check_choice(two_sided, two_sided_rules)
}

# NULL, or how a sequential test stops.
stopping_rule <- function(sequential, alpha, risk, conf.int = FALSE) {
  risk <- check_level(risk)
  if (isFALSE(sequential)) return(NULL)
  if (!isTRUE(sequential) && !(is_string(sequential) && !is.na(pmatch(sequential, "bounded")))) {
    abort_argument("sequential", "TRUE, FALSE or \"bounded\"", sequential)
  }
  if (conf.int) {
    abort("argument", "`conf.int` needs a fixed set of replicates, and `sequential` has none.",
          "Choose one of them.", "conf.int")
  }
  if (isTRUE(sequential)) return(list(rule = "besag-clifford", alpha = as.double(alpha)))
  list(rule = "bounded", alpha = as.double(alpha), risk = risk)
}

rejects <- function(p_value, level) {
  p_value <= cpp_critical_p_value(level)
}

# Returns work(key), for the one child key that a test takes.
with_test_key <- function(rng, work) {
  with_bytes(32, rng, work)
}

# Workers ------------------------------------------------------------------------------------------

new_workers <- function(threads, future) {
  if (check_flag(future) && !requireNamespace("future", quietly = TRUE)) {
    abort("argument", "`future` is TRUE, but the future package is not installed.",
          "Install it, or use `threads`.", "future")
  }
  if (is.null(threads)) threads <- if (future) 1 else default_threads()
  list(threads = check_count(threads, min = 1), future = future)
}

default_threads <- function() {
  getOption("fairdraw.threads") %||% {
    chosen <- strtoi(Sys.getenv("RCPP_PARALLEL_NUM_THREADS"), 10L)
    if (isTRUE(chosen >= 1L)) chosen else 2
  }
}

# Asking costs more than a small test should.
available_threads <- local({
  most <- NULL
  function(threads) {
    if (is.null(most)) most <<- RcppParallel::defaultNumThreads()
    min(threads, most)
  }
})

# With futures, C++ splits its work into a few parcels for each worker, and has R send them.
workers_for <- function(plan, workers, key) {
  here <- list(threads = available_threads(workers$threads))
  if (!workers$future) return(here)
  c(here, list(pieces = min(4 * future::nbrOfWorkers(), 200),
               send = function(parcels) send_parcels(parcels, plan, key, workers$threads)))
}

run_parcel <- function(parcel, plan, key, threads, progress) {
  threads <- available_threads(threads)
  result <- sparing_for_callback(plan, cpp_perm_parcel(plan, parcel, key, threads))
  if (!is.null(progress)) progress()
  result
}

send_parcels <- function(parcels, plan, key, threads) {
  progress <- if (requireNamespace("progressr", quietly = TRUE)) {
    progressr::progressor(length(parcels))
  }
  # future finds the globals of a function only if the expression names it.
  functions <- plan$data$functions
  named <- list2env(list(.statistic = functions[[1L]], .action = functions[[2L]]))
  needs <- future::getGlobalsAndPackages(quote(list(.statistic, .action)), named)
  start <- function(parcel) {
    globals <- list(.run = run_parcel, .arguments = list(parcel, plan, key, threads, progress))
    future::future(quote(do.call(.run, .arguments)), substitute = FALSE, seed = NULL,
                   globals = c(as.list(needs$globals), globals), packages = needs$packages)
  }
  # Starting a future may move R's generator, and the test has taken its key already.
  sparing_r_generator(
    tryCatch(lapply(lapply(parcels, start), future::value), FutureError = function(error) {
      abort("worker",
            paste("A `future` worker failed, so there is no result:", conditionMessage(error)),
            "Start the workers again with `future::plan()`, and repeat the test.", "future")
    })
  )
}
