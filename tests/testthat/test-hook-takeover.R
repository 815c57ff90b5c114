first_of_42 <- oracle_runif(oracle("42"), 1)

test_that("a later provider is named when it takes over, and use_rng() takes the slot back", {
  result <- in_new_session(library = rival_library(all_hooks = FALSE), function(library) {
    fairdraw::use_rng(1)
    dyn.load(library)
    warning <- tryCatch(set.seed(1), fairdraw_warning_takeover = conditionMessage)
    fairdraw::use_rng(1)
    set.seed(42)
    draws <- runif(1)
    fairdraw::restore_rng()
    draws <- c(draws, fairdraw::with_rng(42, runif(1)))
    winner <- getNativeSymbolInfo("user_unif_rand")$dll[["name"]]
    list(warning = warning, draws = draws, after = c(RNGkind()[1], winner))
  })
  expect_match(result$warning, "rival")
  expect_identical(result$draws, rep(first_of_42, 2))
  expect_identical(result$after, c("Mersenne-Twister", "rival"))
})

test_that("a later provider with all four hooks is named too", {
  run <- run_script(rival = rival_library(all_hooks = TRUE), {
    library(fairdraw)
    RNGkind("user-supplied")
    for (once in 1) {
      dyn.load(rival)
      set.seed(1)
    }
    NULL
  })
  expect_match(run$said, "rival was loaded after fairdraw")
})

test_that("a provider that is on is disturbed neither by loading nor by a refused use_rng()", {
  for (all_hooks in c(TRUE, FALSE)) {
    run <- run_script(rival = rival_library(all_hooks), {
      dyn.load(rival)
      set.seed(1, "user-supplied")
      draws <- runif(1)
      library(fairdraw)
      draws <- c(draws, runif(1))
      refusal <- tryCatch(use_rng(1), fairdraw_error_takeover = conditionMessage)
      draws <- c(draws, runif(1))
      set.seed(1)
      draws <- c(draws, runif(2))
      RNGkind("default")
      list(draws = c(draws, with_rng(42, runif(1))), refusal = refusal)
    })
    expect_identical(run$value$draws, c(c(1, 2, 3, 1, 2) / 100, first_of_42))
    expect_match(run$value$refusal, "rival")
    expect_identical(run$said, "")
  }
})

test_that("a provider that is on, with no seed, stays on", {
  draw <- in_new_session(library = rival_library(all_hooks = TRUE), function(library) {
    dyn.load(library)
    RNGkind("user-supplied")
    rm(".Random.seed", envir = globalenv())
    library(fairdraw)
    runif(1)
  })
  expect_identical(draw, 0.01)
})

test_that("dqrng works as it does alone, and in silence, whichever is loaded first", {
  # skip_if_not_installed() would load it here.
  skip_if_not(nzchar(system.file(package = "dqrng")) && utils::packageVersion("dqrng") >= "0.4.0")
  draws_with <- function(packages) {
    run_script(packages = packages, {
      for (package in packages) loadNamespace(package)
      dqrng::register_methods()
      set.seed(1)
      draws <- c(runif(2), rnorm(2))
      set.seed(2)
      list(draws, withr::with_seed(3, runif(1)), .Random.seed)
    })
  }
  alone <- draws_with("dqrng")
  expect_identical(alone$said, "")
  expect_identical(draws_with(c("fairdraw", "dqrng")), alone)
  expect_identical(draws_with(c("dqrng", "fairdraw")), alone)
})

test_that("someone who has switched ours off again gets no warning", {
  run <- run_script(rival = rival_library(all_hooks = FALSE), {
    fairdraw::use_rng(1)
    fairdraw::restore_rng()
    dyn.load(rival)
    RNGkind("user-supplied")
    set.seed(1)
    runif(1)
  })
  expect_identical(run, list(value = 0.01, said = ""))
})

test_that("a saved seed is honoured after a provider has been on", {
  for (all_hooks in c(TRUE, FALSE)) {
    run <- run_script(rival = rival_library(all_hooks), saved = with_rng(42, random_seed()), {
      library(fairdraw)
      dyn.load(rival)
      RNGkind("user-supplied")
      RNGkind("default")
      assign(".Random.seed", saved, globalenv())
      runif(1)
    })
    expect_identical(run$value, first_of_42)
  }
})

test_that("where R keeps the first hook it finds, use_rng() gives ours or changes nothing", {
  env <- caching_like_windows()
  run <- run_script(env = env, rival = rival_library(all_hooks = TRUE), {
    dyn.load(rival)
    RNGkind("user-supplied")
    set.seed(1, "default")
    library(fairdraw)
    is_cached <- !asNamespace("fairdraw")$cpp_r_finds_hooks(FALSE)
    before <- list(.Random.seed, names(getLoadedDLLs()))
    outcome <- tryCatch(use_rng(42), fairdraw_error_takeover = conditionMessage)
    same <- identical(before, list(.Random.seed, names(getLoadedDLLs())))
    list(is_cached = is_cached, outcome = outcome, same = same)
  })
  skip_if_not(run$value$is_cached, "This build of R does not let a look-up be replaced.")
  expect_match(run$value$outcome, "rival")
  expect_true(run$value$same)

  run <- run_script(env = env, rival = rival_library(all_hooks = TRUE), {
    library(fairdraw)
    dyn.load(rival)
    set.seed(1, "user-supplied")
    draws <- runif(1)
    RNGkind("default")
    use_rng(1)
    set.seed(42)
    c(draws, runif(1))
  })
  # Under an emulator, the host's shell says that it cannot load a library for another CPU.
  run$said <- gsub("ERROR: ld.so: [^\n]*LD_PRELOAD[^\n]*\n?", "", run$said)
  expect_identical(run, list(value = c(0.01, first_of_42), said = ""))
})

test_that("a provider's normals are kept, and are not replaced by the ziggurat", {
  library <- compiled_library(
    "normals", "double* user_norm_rand(void) { static double seven = 7; return &seven; }"
  )
  result <- in_new_session(library = library, function(library) {
    dyn.load(library)
    RNGkind(normal.kind = "user-supplied")
    library(fairdraw)
    draws <- c(rnorm(1), with_rng(1, with_rng(2, rnorm(1))))
    refusal <- tryCatch(use_rng(1, normal = "ziggurat"), fairdraw_error_takeover = conditionMessage)
    list(draws = c(draws, rnorm(1)), refusal = refusal)
  })
  expect_identical(result$draws, c(7, 7, 7))
  expect_match(result$refusal, "normals")
})
