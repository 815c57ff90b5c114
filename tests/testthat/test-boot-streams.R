# Value-stability tests: if one of these fails, recorded seeds no longer give their resamples.

designs <- list(
  `two rows` = list(n = 2),
  `a power of two` = list(n = 64),
  `just over one` = list(n = 65),
  `across buffers` = list(n = 700),
  groups = list(n = 50, group = rep_len(c("b", "a", "c", "c"), 50)),
  `strata, some of two` = list(n = 45, stratum = c(3, 1, 3, 1, rep(2, 41))),
  `groups in strata` = list(n = 24, group = rep_len(3:1, 24), stratum = rep(c(2, 1, 2), each = 8)),
  clusters = list(n = 9, cluster = c(7, 2, 7, 5, 1, 2, 7, 9, 9)),
  `clusters in groups` = list(n = 12, group = rep(c(3, 1, 2), 4), cluster = rep(6:1, 2)),
  `clusters across groups` = list(n = 12, group = rep(1:3, 4), cluster = rep(4:1, each = 3)),
  `clusters in strata` = list(n = 14, stratum = rep(1:2, 7), cluster = c(1:10, 1:4))
)

test_each("value stability", cases(design = designs), {
  first <- do.call(oracle_resamples, c(list("42", 0, 4), design))
  second <- do.call(oracle_resamples, c(list("42", 1, 2), design))
  rows <- seq_len(design$n)
  for_each_kernel({
    seen <- list()
    note <- function(y, group = NULL) length(seen[[length(seen) + 1]] <<- y)
    quiet_boot(rows, if (!is.null(design$group)) factor(design$group), statistic = note,
               strata = design$stratum, cluster = design$cluster, reps = 258, rng = "42")
    # The data themselves come first, and the jackknife last.
    seen <- seen[-(1:2)]
    expect_equal(seen[1:4], first)
    expect_equal(seen[257:258], second)
  })
})

test_that("value stability: these are the first means of seed 42", {
  expected <- vapply(oracle_resamples("42", 0, 5, 141), function(rows) mean(rivers[rows]), 0)
  result <- quiet_boot(rivers, reps = 5, rng = "42")
  expect_equal(result$replicates[, 1], expected)
})

test_that("value stability: the jackknife deals a shuffle of each cell into blocks", {
  y <- (1:30)^2
  group <- factor(rep(1:2, c(13, 17)))
  order <- oracle_sample(oracle(key = oracle_bytes(oracle("42"), 32), stream = 2^50), 30)
  block <- replace(y, c(order[order <= 13], order[order > 13]), rep_len(1:7, 30))
  left <- vapply(1:7, function(b) -unname(diff(tapply(y[block != b], group[block != b], mean))), 0)
  result <- quiet_boot(y, group, reps = 7, rng = "42")
  expect_equal(result$influence[, 1], (mean(left) - left) * 6 / 7)
})

test_that("a function's own draws come from its replicate's stream", {
  key <- oracle_bytes(oracle("42"), 32)
  expected <- vapply(1:3, function(r) {
    sparing_r_generator({
      set_random_seed(private_seed(key, 2^52 + r))
      stats::runif(1)
    })
  }, 0)
  for (f in list(function(x) stats::runif(1), by_columns(function(x) stats::runif(ncol(x))))) {
    expect_identical(quiet_boot(1:9, f, reps = 3, rng = "42")$replicates[, 1], expected)
  }
})

test_that("all resamples are equally likely, and a biased method would be caught", {
  code <- by_columns(function(x) colSums((x - 1) * 3^(seq_len(nrow(x)) - 1)))
  chances <- stats::setNames(rep(1 / 27, 27), 0:26)
  expect_gt(fit_p_value(quiet_boot(1:3, code, reps = 27000, rng = 1)$replicates, chances), 0.001)
  folded <- matrix(as.integer(rng_bytes(81000, rng(1))) %% 16 %% 3 + 1, 3)
  expect_lt(fit_p_value(code(folded), chances), 1e-6)
})

test_that("in strata, the replicates have the unbiased variance of a stratified mean", {
  y <- c(1, 4, 2, 3, 9, 0, 7, 7, 1, 12)
  stratum <- rep(1:3, c(2, 3, 5))
  expected <- sqrt(sum(tapply(y, stratum, function(y) length(y) * stats::var(y)))) / 10
  result <- quiet_boot(y, strata = stratum, reps = 1e5, rng = 1)
  expect_equal(result$table$std.error, expected, tolerance = 0.01)
  expect_equal(mean(result$replicates), mean(y), tolerance = 0.005)
})

test_that("a bootstrap takes one key, and its seed repeats it", {
  generator <- rng("42")
  result <- boot_interval(rivers, rng = generator, reps = 999)
  expect_identical(rng_bytes(4, generator), oracle_bytes(oracle("42"), 36)[33:36])
  expect_identical(boot_interval(rivers, rng = result$seed, reps = 999), result)
})
