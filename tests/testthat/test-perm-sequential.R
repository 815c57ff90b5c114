# The rule, one replicate at a time.
plain_sequential <- function(extreme, alpha) {
  p <- apply(extreme, 2, function(hit) {
    t <- pmin(seq_along(hit), match(10, cumsum(hit), length(hit)))
    10 / (t + 10 - cumsum(hit)[t])
  })
  p <- pmin(ncol(extreme) * apply(p, 1, min), 1)
  frozen <- apply(apply(extreme, 2, cumsum) >= 10, 1, all)
  stop <- c(which(p <= alpha | frozen), length(p))[[1]]
  list(p.value = p[[stop]], reps = stop)
}

plain_rules <- cases(mu = c(-3, -1, -0.3, 0, 1.5), alpha = c(0.05, 0.004), reps = c(150, 6000))

test_each("a sequential test stops just where its rule says", plain_rules, {
  x <- sleep$extra[11:20]
  y <- sleep$extra[1:10]
  test <- function(...) perm_test(x, y, mu = mu, reps = reps, rng = 9, ...)
  full <- test(keep = TRUE)
  above <- full$null >= full$statistic - 1e-9
  below <- full$null <= full$statistic + 1e-9
  stopped <- function(...) {
    suppressWarnings(test(sequential = TRUE, alpha = alpha, ...))[c("p.value", "reps")]
  }
  expect_equal(stopped(alternative = "greater"), plain_sequential(cbind(above), alpha))
  expect_equal(stopped(two_sided = "double"), plain_sequential(cbind(above, below), alpha))
})

test_that("a sequential test rejects as early as it can, and enumerates a small orbit", {
  early <- perm_test(1:15, 101:115, sequential = TRUE, keep = TRUE, rng = 1)
  expect_identical(early[c("p.value", "reps")], list(p.value = 0.05, reps = 190))
  expect_length(early$null, 190)
  expect_true(perm_test(1:4, 5:8, sequential = TRUE)$exact)
})

test_that("a sequential test holds its level", {
  withr::local_seed(10)
  rate <- function(shift) {
    p <- replicate(600, perm_test(stats::rnorm(20, shift), sequential = TRUE, alpha = 0.2)$p.value)
    mean(p <= 0.2)
  }
  expect_lt(abs(rate(0) - 0.2), 0.05)
  expect_gt(rate(0.25), 0.25)
})

test_that("a sequential test is printed as a decision, with no P-value", {
  printed <- function(...) paste(utils::capture.output(perm_test(..., rng = 1)), collapse = " ")
  expect_match(printed(101:120, 1:20, sequential = TRUE), "level 0.05: reject the null")
  expect_match(printed(2:21, 1:20, sequential = TRUE), "level 0.05: do not reject")
  expect_false(grepl("p-value =", printed(101:120, 1:20, sequential = TRUE)))
})

plain_bounded <- function(extreme, alpha, risk) {
  sides <- ncol(extreme)
  for (t in seq_len(nrow(extreme))) {
    b <- colSums(extreme[seq_len(t), , drop = FALSE])
    clear <- (t + 1) * stats::dbinom(b, t, alpha / sides) <= risk / sides
    below <- b / t < alpha / sides
    decided <- any(clear & below) || all(clear & !below)
    if (decided) break
  }
  list(p.value = min(sides * (min(b) + 1) / (t + 1), 1), reps = t, decided = decided)
}

bounded_rules <- cases(mu = c(-3, -0.6, -0.2, 0.3, 1.5), risk = c(0.001, 0.1))

test_each("a bounded test stops just where its rule says, or says that it ran out", bounded_rules, {
  x <- sleep$extra[11:20]
  y <- sleep$extra[1:10]
  test <- function(...) perm_test(x, y, mu = mu, reps = 1500, rng = 9, ...)
  full <- test(keep = TRUE)
  above <- full$null >= full$statistic - 1e-9
  below <- full$null <= full$statistic + 1e-9
  agree <- function(extreme, ...) {
    expected <- plain_bounded(extreme, 0.05, risk)
    expect_warning(result <- test(sequential = "bounded", risk = risk, ...),
                   if (expected$decided) NA else "ran out at 1,500")
    expect_equal(result[names(expected)], expected)
  }
  agree(cbind(above), alternative = "greater")
  agree(cbind(above, below), two_sided = "double")
})

test_that("a bounded test rejects as early as it can, and says whether it decided", {
  expect_identical(perm_test(101:120, 1:20, sequential = "bounded", rng = 1)$reps, 242)
  expect_true(perm_test(1:4, 5:8, sequential = "bounded")$decided)
  expect_null(perm_test(1:4, 5:8)$decided)
  expect_rejects(perm_test(1:30, sequential = "bounded", risk = 1), "risk")
})

test_that("a bounded test keeps to its risk where the plain one errs often", {
  x <- c(5, 7, 8, 12) # against y, the exact P-value is 4/70
  y <- c(1, 2, 4, 6)
  generator <- rng(3)
  tests <- function(...) {
    lapply(1:150, function(i) perm_test(x, y, exact = FALSE, alpha = 0.045, rng = generator, ...))
  }
  wrong <- function(results) mean(vapply(results, function(r) r$p.value <= 0.045, NA))
  bounded <- tests(sequential = "bounded", risk = 0.02, reps = 1e6, conf.level = 0.9)
  expect_lte(wrong(bounded), 0.02)
  expect_gt(wrong(tests(sequential = TRUE)), 0.1)
  covers <- vapply(bounded, function(r) findInterval(4 / 70, r$p.conf.int) == 1, NA)
  expect_gte(mean(covers), 0.9)
})
