test_that("value stability: sample2()", {
  expect_identical(sample2(10, rng = "42"), c(6L, 8L, 5L, 4L, 7L, 10L, 1L, 9L, 2L, 3L))
  expect_identical(sample2(6, 8, TRUE, rng = 42), c(5L, 6L, 4L, 6L, 6L, 4L, 6L, 6L))
  expect_equal(withr::with_seed(42, sample2(10)), c(4, 3, 9, 10, 6, 5, 1, 2, 7, 8))
})

test_that("set.seed() rules under every kind of generator", {
  local_r_generator()
  kinds <- c(
    "Mersenne-Twister", "Wichmann-Hill", "Marsaglia-Multicarry", "Super-Duper", "Knuth-TAOCP",
    "Knuth-TAOCP-2002", "L'Ecuyer-CMRG"
  )
  for (kind in kinds) {
    suppressWarnings(set.seed(7, kind))
    expected <- c(replicate(2, oracle_sample(oracle_from_r(), 20)), runif(1))
    set.seed(7)
    expect_identical(c(sample2(20), sample2(20), runif(1)), expected)
  }
})

test_that("types, names and classes are those of base R", {
  populations <- list(
    c(a = 1.5, b = 2, c = 3), letters, factor(c("x", "y", "x")), list(a = 1, b = "two"),
    as.Date("2020-01-01") + 0:3, as.Date("2020-01-01"), matrix(1:6, 2), iris, as.raw(1:3),
    expression(a, b), NULL, character(), 0, -3, 0.5, NA, Inf, TRUE, "7"
  )
  for (x in populations) {
    expect_identical(sample2(x, rng = 1), x[oracle_sample(oracle("1"), length(x))])
    expect_identical(class(sample2(x)), class(sample(x)))
  }
  expect_identical(sort(sample2(9)), 1:9)
  expect_identical(sort(sample2(2.5)), 1:2)
  expect_length(sample2(5, 2.7), 2)
  expect_length(sample2(2, 5, replace = 1), 5)
  expect_identical(sample2_int(0), integer())
  expect_type(sample2_int(2^31 - 1, 1), "integer")
  expect_type(sample2_int(2^31, 1), "double")
})

test_that("sample_from() takes elements or rows, whatever the length", {
  expect_identical(sample_from(9), 9)
  expect_identical(sample_from(9, 3, replace = TRUE), c(9, 9, 9))
  rows <- oracle_sample(oracle("1"), 32, 3)
  expect_identical(sample_from(mtcars["mpg"], 3, rng = 1), mtcars[rows, "mpg", drop = FALSE])
})

test_that("a smaller sample is the start of a larger one, dense or sparse", {
  whole <- sample2(5e4, rng = "prefix")
  for (size in c(0, 1, 100, 1500, 3124, 3125, 3126, 49999)) {
    expect_identical(sample2(5e4, size, rng = "prefix"), whole[seq_len(size)])
  }
})

test_that("a huge population costs what the sample costs", {
  expect_length(unique(sample2(2^53, 1000)), 1000)
  expect_length(sample2(seq_len(1e15), 5), 5)
})

test_that("bad arguments are named, and nothing is drawn", {
  withr::local_seed(1)
  for (size in list(NA, -1, 5, Inf, "2", 1:2, NULL, TRUE, factor(2), quote(stop()))) {
    expect_rejects(sample2(4, size), "size")
  }
  expect_rejects(sample2(4, 2, NA), "replace")
  expect_rejects(sample2(4, 2, c(TRUE, TRUE)), "replace")
  expect_rejects(sample2(NULL, 1, TRUE), "size")
  expect_rejects(sample2(2^53 + 2, 1), "x")
  expect_rejects(sample2(mean), "x")
  expect_rejects(sample2(), "x")
  expect_rejects(sample_from(globalenv()), "x")
  expect_rejects(sample2_int(-1), "n")
  expect_rejects(sample2_int(2^53), "size", "limit")
  expect_rejects(sample2_int(2^50), "size", "limit")
})

test_that("long work shows progress, and an interrupt leaves the generator where it was", {
  withr::local_options(fairdraw.progress = 0)
  shown <- utils::capture.output(invisible(runif2(1e6, rng = 1)), type = "message")
  expect_match(shown, "Drawing .*%", all = FALSE)

  withr::local_options(fairdraw.progress = FALSE)
  g <- rng("interrupt")
  withr::defer(setTimeLimit())
  expect_error(regexp = "time limit", {
    setTimeLimit(elapsed = 0.1, transient = TRUE)
    sample_srs(1e11, 1, "waterman", rng = g)
  })
  expect_identical(rng_state(g)$bits, 0)
})

test_that("a number with units is no count, seed or level", {
  skip_if_not_installed("units")
  metres <- units::set_units(3, "m")
  expect_rejects(sample2(metres), "x")
  expect_rejects(runif2(1, rng = metres), "rng")
  expect_rejects(sample_srs(9, metres), "size")
  expect_rejects(perm_test(1:9, mu = metres), "mu")
  expect_rejects(perm_test(1:9, conf.level = metres / 4), "conf.level")
})
