# The recipes of vignette("reproducible"), as they are printed. `make test-pipelines` installs the
# packages that they need.

seed <- "9b1f0c6e52d7a8433e0aa1c47f65b2d98c03e7714d5a6f20b8c9e1d3a7f45062"

recipe <- function(name) {
  testthat::skip_if_not_installed(name)
  path <- testthat::test_path("..", "..", "vignettes", "reproducible.Rmd")
  testthat::skip_if_not(file.exists(path), "the vignette's source is not here")
  lines <- readLines(path)
  lines <- lines[-seq_len(grep(paste0("^```[{]r ", name, ","), lines))]
  lines[seq_len(match("```", lines) - 1L)]
}

# Runs lines of code in a new session, and gives what they leave in `results`.
results_of <- function(lines, folder = withr::local_tempdir()) {
  in_new_session(lines = lines, folder = folder, seed = seed, function(lines, folder, seed) {
    Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep)) # for the workers
    setwd(folder)
    assign("seed", seed, globalenv())
    eval(parse(text = lines), globalenv())
    get("results", globalenv())
  })
}

ziggurat_on <- "fairdraw::use_rng('k', normal = 'ziggurat')"

test_each("each task draws from its own seed", cases(
  tool = c("mirai", "crew"), start = list("plain session" = "", "ziggurat on" = ziggurat_on)
), {
  results <- results_of(c(start, recipe(tool)))
  expected <- vapply(rng_streams(4, seed), function(g) {
    with_rng(g, round(median(rnorm(100)), 3))
  }, 0)
  expect_identical(results, expected)
})

test_each("a worker that loads fairdraw as the help says survives the ziggurat", list(
  mirai = list(tool = "mirai", lines = c(
    "mirai::daemons(1)", "mirai::everywhere(library(fairdraw))",
    "results <- mirai::mirai(rnorm(2), .timeout = 6e4)[]", "mirai::daemons(0)"
  )),
  crew = list(tool = "crew", lines = c(
    "controller <- crew::crew_controller_local()", "controller$start()",
    "controller$push(rnorm(2), packages = 'fairdraw')",
    "while (is.null(done <- controller$pop())) controller$wait()",
    "results <- done$result[[1]]", "controller$terminate()"
  ))
), {
  skip_if_not_installed(tool)
  expect_identical(is.finite(results_of(c(ziggurat_on, lines))), c(TRUE, TRUE))
})

test_each("each target and branch draws from the seed and its name", cases(
  make = c("new process" = "targets::tar_make()",
           "same process" = "targets::tar_make(callr_function = NULL)"),
  setup = c("no workers" = "",
            crew = "targets::tar_option_set(controller = crew::crew_controller_local(workers = 2))")
), {
  skip_if_not_installed("crew")
  folder <- withr::local_tempdir()
  writeLines(c(setup, recipe("targets")), file.path(folder, "_targets.R"))
  read <- "results <- list(noise = targets::tar_read(noise), means = targets::tar_read(means))"
  results <- results_of(c(make, read), folder)
  expect_identical(results$noise, runif2(3, rng = paste(seed, "noise")))
  branch_mean <- function(name, size) with_rng(paste(seed, name), mean(rnorm(size)))
  expect_identical(results$means, mapply(branch_mean, names(results$means), c(10, 20)))
})

test_that("another seed makes the seeded targets out of date", {
  folder <- withr::local_tempdir()
  writeLines(recipe("targets"), file.path(folder, "_targets.R"))
  outdated <- results_of(folder = folder, c(
    "targets::tar_make()",
    "writeLines(sub(seed, 'another', readLines('_targets.R')), '_targets.R')",
    "results <- targets::tar_outdated()"
  ))
  expect_setequal(outdated, c("noise", "means"))
})

test_that("use_rng() warns in the script of a pipeline, but not in a target", {
  skip_if_not_installed("targets")
  folder <- withr::local_tempdir()
  writeLines(con = file.path(folder, "_targets.R"), c(
    "caught <- tryCatch(fairdraw::use_rng('any'), fairdraw_warning_pipeline = conditionMessage)",
    "list(",
    "  targets::tar_target(outside, caught),",
    "  targets::tar_target(inside, tryCatch(fairdraw::use_rng('any'), warning = conditionMessage))",
    ")"
  ))
  read <- "results <- c(targets::tar_read(outside), targets::tar_read(inside))"
  results <- results_of(c("targets::tar_make()", read), folder)
  expect_match(results[[1]], "with_rng(paste(seed, targets::tar_name())", fixed = TRUE)
  expect_identical(results[[2]], "any")
})

test_that("use_rng() does not warn in a process that a target started", {
  local_r_generator()
  withr::local_envvar(TAR_ACTIVE = "true")
  expect_silent(use_rng("report"))
})

test_that("whoever turns the ziggurat on is told what workers must load", {
  local_r_generator()
  expect_silent(use_rng("k"))
  expect_message(
    use_rng("k", normal = "ziggurat"), "library(fairdraw)", fixed = TRUE,
    class = "fairdraw_message_workers"
  )
  expect_message(use_rng(random_seed()), class = "fairdraw_message_workers")
  assign("told_of_workers", FALSE, session)
  expect_message(with_rng("k", 1, normal = "ziggurat"), class = "fairdraw_message_workers")
  expect_silent(with_rng("k", 1, normal = "ziggurat"))
})
