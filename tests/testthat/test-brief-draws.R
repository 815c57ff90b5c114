# Small draws keep a reader between calls, and store their states by a way of their own.

# Each of these needs a whole number of bytes, so many calls must equal one.
test_that("many small draws equal one large draw, on a generator and on the hook", {
  many <- function(...) vapply(1:20000, function(i) runif2(1, ...), 0)
  expected <- runif2(20000, rng = "brief")
  expect_identical(many(rng = rng("brief")), expected)
  expect_identical(with_rng("brief", many()), expected)
})

test_that("generators that take turns each follow their own stream", {
  sources <- list(rng("a"), rng("b"), rng("a", stream = 1), rng("a"), rng("a", "sha256"))
  expected <- lapply(sources, function(g) runif2(30, rng = rng(g)))
  runif2(7, rng = sources[[4L]])
  expected[[4L]] <- runif2(37, rng = "a")[-(1:7)]
  drawn <- replicate(30, vapply(sources, function(g) runif2(1, rng = g), 0))
  expect_identical(asplit(drawn, 1L), lapply(expected, as.array), ignore_attr = TRUE)
})

test_that("a state that was put back gives its draws again, from any distance", {
  g <- rng("back")
  for (gap in c(1, 7, 8, 9, 600, 5000)) {
    saved <- g$state
    first <- replicate(gap, runif2(1, rng = g))
    g$state <- saved
    expect_identical(runif2(gap, rng = g), first)
  }
})

test_that("no copy of a state moves with the generator", {
  g <- rng("copies")
  for (i in 1:3) runif2(1, rng = g)
  copies <- list(g$state, g$state$bits, rng_state(g), rng(g)$state, mget("state", g))
  frozen <- serialize(copies, NULL)
  for (i in 1:3) runif2(1, rng = g)
  expect_identical(serialize(copies, NULL), frozen)
  expect_identical(rng_state(g)$bits, 6 * 64)
})

test_that("no copy of .Random.seed moves with the generator", {
  copies_differ <- function() {
    seeds <- lapply(1:4, function(i) {
      for (j in 1:2) sample2_int(6, 1)
      .Random.seed
    })
    in_one_call <- list(.Random.seed, runif2(1), runif2(1), .Random.seed, runif2(1), .Random.seed)
    anyDuplicated(c(seeds, in_one_call[c(4, 6)])) == 0L && identical(in_one_call[[1L]], seeds[[4L]])
  }
  for (run in list(copies_differ, compiler::cmpfun(copies_differ))) {
    expect_true(withr::with_seed(1, run()))
    expect_true(with_rng(1, run()))
  }
})

test_that("a state that is waiting to be used does not move with the generator", {
  g <- rng("waiting")
  waiting <- function() {
    right <- NULL
    for (i in 1:4) {
      seed <- .Random.seed + 0L
      right <- c(right, identical(c(.Random.seed, runif2(1)[0]), as.double(seed)))
      bits <- g$state$bits
      right <- c(right, c(g$state, runif2(1, rng = g))$bits == bits)
    }
    right
  }
  for (run in list(waiting, compiler::cmpfun(waiting))) {
    expect_identical(withr::with_seed(1, run()), rep(TRUE, 8))
    expect_identical(with_rng(1, run()), rep(TRUE, 8))
  }
})

test_that("each small draw moves R's own generators as 16 uniforms do", {
  kinds <- c("Mersenne-Twister", "L'Ecuyer-CMRG", "Knuth-TAOCP-2002", "Wichmann-Hill")
  local_r_generator()
  seeds <- function(kind, draw) {
    set.seed(1, kind)
    lapply(1:700, function(i) {
      draw()
      runif(as.integer(i %% 3 == 0))
      .Random.seed + 0L
    })
  }
  for (kind in kinds) {
    expect_true(identical(seeds(kind, function() runif2(1)), seeds(kind, function() runif(16))))
  }
})

test_that("a Twister's seed that R would mend is saved as mended", {
  withr::local_seed(1)
  start <- .Random.seed
  for (position in c(-5L, 0L, 1L, 608L, 609L, 624L)) {
    after <- lapply(list(function() runif2(1), function() runif(16)), function(draw) {
      assign(".Random.seed", replace(start, 2L, position) + 0L, globalenv())
      draw()
      .Random.seed + 0L
    })
    expect_identical(after[[1L]], after[[2L]])
  }
})

test_that("a locked state is refused and an active one is assigned to", {
  g <- rng("locked")
  runif2(1, rng = g)
  lockBinding("state", g)
  expect_error(runif2(1, rng = g), "locked")
  expect_identical(g$state$bits, 64)

  stored <- serialize(rng_state(rng("active")), NULL)
  active <- structure(new.env(), class = "fairdraw_rng")
  makeActiveBinding("state", env = active, function(value) {
    if (missing(value)) unserialize(stored) else stored <<- serialize(value, NULL)
  })
  expect_identical(replicate(3, runif2(1, rng = active)), runif2(3, rng = "active"))
})

test_that("a small draw that runs out moves nothing, and spoils no later draw", {
  near_the_end <- rng_state(rng("end"))
  near_the_end$bits <- 2^53 - 3 * 64
  g <- rng(near_the_end)
  runif2(1, rng = g)
  expect_error(runif2(3, rng = g), class = "fairdraw_error_exhausted")
  expect_identical(rng_state(g)$bits, 2^53 - 2 * 64)
  expect_identical(runif2(2, rng = g), runif2(3, rng = near_the_end)[-1L])
  expect_identical(runif2(2, rng = rng("end")), runif2(2e4, rng = "end")[1:2])
})

test_that("parameters are evaluated before `n`, since any of them may draw", {
  order <- character()
  note <- function(name, value) {
    order <<- c(order, name)
    value
  }
  runif2(note("n", 1), note("min", 0), note("max", 1), note("rng", "a"))
  rnorm2(note("n", 1), note("mean", 0), note("sd", 1), note("rng", "a"))
  rexp2(note("n", 1), note("rate", 1), note("rng", "a"))
  expected <- c("min", "max", "n", "rng", "mean", "sd", "n", "rng", "rate", "n", "rng")
  expect_identical(order, expected)
})

test_that("limits are compared in every pair that is used, and in no other", {
  g <- rng("limits")
  expect_length(runif2(5, c(0, 2), c(3, 3, 1), rng = g), 5L)
  before <- rng_state(g)
  expect_error(runif2(6, c(0, 2), c(3, 3, 1), rng = g), "`max`", class = "fairdraw_error_argument")
  expect_identical(rng_state(g), before)
})
