local_plan <- function(..., envir = parent.frame()) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("future")
  old <- future::plan(...)
  withr::defer(future::plan(old), envir)
}

# One call for each way that work is shared out.
shared_calls <- list(
  `kept, with an interval` = function(...) {
    perm_test(len ~ supp | dose, ToothGrowth, reps = 3000, keep = TRUE, conf.int = TRUE, ...)
  },
  enumerated = \(...) perm_test(extra ~ group, sleep, reps = 2e5, two_sided = "double", ...),
  sequential = \(...) perm_test(mpg ~ am, mtcars, sequential = TRUE, alpha = 0.005, ...),
  bounded = \(...) perm_test(extra ~ group, sleep, sequential = "bounded", ...),
  `t's interval` = function(...) {
    perm_test(mpg ~ am | cyl, mtcars, statistic = "t", reps = 600, conf.int = TRUE, ...)
  },
  maxT = \(...) perm_multi(mtcars[-9], mtcars$am, reps = 700, combine = "fisher", ...),
  minP = \(...) perm_multi(mtcars[-9], mtcars$am, reps = 700, adjust = "minP", combine = sum, ...),
  mass = \(...) perm_multi(t(volcano), sin(1:61), reps = 700, adjust = "mass", threshold = 0.02,
                           ...),
  tfce = \(...) perm_multi(t(volcano), gl(2, 1, 61), reps = 700, adjust = "tfce",
                           neighbours = c(3, 29), ...),
  pairs = \(...) perm_pairs(perm_test(weight ~ feed, chickwts, reps = 700, rng = 1),
                            control = "soybean", ...),
  `by columns` = function(...) {
    perm_test(len ~ supp, ToothGrowth, statistic = by_columns(colMeans), reps = 600, ...)
  },
  `bootstrap of a fit` = function(...) {
    fit <- stats::lm(uptake ~ conc, CO2)
    boot_interval(fit, cluster = Plant, interval = "stud", reps = 999, ...)
  },
  `bootstrap of a function` = function(...) {
    boot_interval(quakes, function(d) c(mean(d$mag), stats::runif(1)), reps = 600, ...)
  },
  custom = function(...) {
    perm_custom(1:9, function(x) x[[1]] + stats::runif(1), function(x) sample(x), reps = 600,
                keep = TRUE, ...)
  }
)

# One set of workers serves all the calls, since they are slow to start.
expect_shared_alike <- function(calls) {
  for (name in names(calls)) {
    environment(calls[[name]]) <- globalenv() # or the workers would be sent this file's objects
    run <- function(...) {
      result <- calls[[name]](rng = 1, ...)
      unclass(result)[names(result) != "replay"]
    }
    testthat::expect_identical(run(future = TRUE), run(threads = 1), info = name)
  }
}

test_that("multisession workers give one thread's results", {
  local_plan(future::multisession, workers = 2)
  expect_shared_alike(shared_calls)

  # A user's function brings its globals, and the caller's generator gives up just the key.
  local_r_generator()
  assign("perm_trim", 0.2, globalenv())
  withr::defer(rm("perm_trim", envir = globalenv()))
  trimmed <- eval(quote(function(x) mean(x, trim = perm_trim)), globalenv())
  run <- function(...) {
    set.seed(1)
    result <- perm_test(sleep$extra, mu = 1, statistic = trimmed, reps = 600, ...)
    c(result$p.value, stats::runif(1))
  }
  expect_identical(run(future = TRUE), run())
})

test_that("a PSOCK cluster gives them too, and a worker's death is an error", {
  skip_on_cran()
  cluster <- parallel::makePSOCKcluster(2)
  withr::defer(for (i in 1:2) try(parallel::stopCluster(cluster[i]), silent = TRUE))
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  local_plan(future::cluster, workers = cluster)
  expect_shared_alike(shared_calls[c("kept, with an interval", "maxT")])

  parent <- Sys.getpid()
  on_worker <- function(act) function(x) if (Sys.getpid() == parent) 1 else act()
  test <- function(act) perm_test(1:20, statistic = on_worker(act), reps = 300, future = TRUE)
  expect_error(test(function() stop("no luck")), "replicate 17: no luck",
               class = "fairdraw_error_statistic")
  expect_rejects(test(function() quit("no")), "future", "worker")
})

test_that("progress goes through progressr", {
  skip_if_not_installed("progressr")
  local_plan(future::sequential)
  updates <- 0
  withCallingHandlers(
    progressr::with_progress(perm_test(1:30, future = TRUE, rng = 1),
                             handlers = progressr::handler_void(), enable = TRUE),
    progression = function(condition) updates <<- updates + (condition$type == "update")
  )
  expect_gte(updates, 4)
})

test_that("a forked child gives the same result after threads have run", {
  skip_on_os("windows")
  test <- function(...) perm_test(len ~ supp, ToothGrowth, threads = 2, rng = 1)
  expected <- test()
  expect_identical(parallel::mclapply(1:2, test, mc.cores = 2), list(expected, expected))
})

test_that("threads default to two, until the user asks for more", {
  withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = NA)
  withr::local_options(fairdraw.threads = NULL)
  threads <- function(given = NULL) new_workers(given, future = FALSE)$threads
  expect_identical(threads(), 2)
  withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = 5)
  expect_identical(threads(), 5)
  withr::local_options(fairdraw.threads = 7)
  expect_identical(c(threads(), threads(3)), c(7, 3))
})
