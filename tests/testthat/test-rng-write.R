written_bytes <- function(n, rng) {
  path <- withr::local_tempfile()
  testthat::expect_identical(rng_write(path, n, rng), n)
  readBin(path, raw(), n + 1)
}

test_that("a file gets the generator's bytes, and the generator moves", {
  g <- rng("file", "sha256")
  expect_identical(written_bytes(101, g), oracle_bytes(oracle("file", "sha256"), 101))
  expect_identical(rng_state(g)$bits, 808)
  expect_true(identical(written_bytes(2^21 + 5, "file"), rng_bytes(2^21 + 5, "file")))
})

test_that("several generators take turns of four bytes", {
  n <- 2^20 + 101
  bytes <- written_bytes(n, list(1, 2, 3))
  turn <- (seq_len(n) - 1) %/% 4 %% 3 + 1
  for (seed in 1:3) expect_true(identical(bytes[turn == seed], rng_bytes(sum(turn == seed), seed)))
})

test_that("an endless write stops when its reader does", {
  skip_on_cran()
  skip_on_os("windows")
  path <- withr::local_tempfile()
  rng_write(pipe(paste("head -c 50 >", shQuote(path))), rng = "pipe")
  expect_identical(readBin(path, raw(), 99), oracle_bytes(oracle("pipe"), 50))
})

test_that("a write that fails is an error, even in the last flush, and moves nothing", {
  skip_if_not(file.exists("/dev/full"))
  withr::local_seed(1)
  g <- rng("full")
  for (n in c(10, 1e5)) {
    expect_rejects(rng_write("/dev/full", n), "to", "file")
    expect_rejects(rng_write("/dev/full", n, list(g, 2)), "to", "file")
    expect_rejects(rng_write(bzfile("/dev/full"), n), "to", "file")
    opened <- file("/dev/full", "wb", raw = TRUE)
    expect_rejects(rng_write(opened, n), "to", "file")
    suppressWarnings(close(opened))
  }
  expect_rejects(rng_write(file("/dev/full", raw = TRUE)), "to", "file")
  expect_identical(rng_state(g)$bits, 0)
})

test_that("an endless write to a file is an error even if the cause of its failure is lost", {
  to <- withr::local_connection(file(withr::local_tempfile(), "wb"))
  for (signal in c(warning, stop)) {
    outcome <- watch_write(signal("problem writing to connection"))
    expect_rejects(check_write(outcome, to, Inf), "to", "file")
  }
})

test_that("a reader that fails or stops early is an error", {
  skip_on_cran()
  skip_on_os("windows")
  before <- nrow(showConnections(all = TRUE))
  expect_rejects(rng_write(pipe("cat > /dev/null; exit 2"), 10), "to", "file")
  expect_rejects(rng_write(pipe("exit 2")), "to", "file")
  expect_rejects(rng_write(pipe("head -c 5 > /dev/null"), 1e6), "to", "file")
  expect_lte(nrow(showConnections(all = TRUE)), before)
})

test_that("bad arguments are named", {
  expect_rejects(rng_write(tempfile()), "n")
  expect_rejects(rng_write(3, 1), "to")
  expect_rejects(rng_write(file.path(tempfile(), "none"), 1), "to", "file")
  expect_rejects(rng_write(stdout(), 1), "to", "file")
})

test_that("the remedy fits what cannot be written to", {
  expect_error(rng_write(stdout(), 4), "pipe(\"cat\")", fixed = TRUE)
  expect_error(rng_write(file.path(tempfile(), "o.bin"), 4), "folder exists")
})
