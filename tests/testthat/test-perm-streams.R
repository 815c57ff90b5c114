# Value-stability tests: if one of these fails, recorded seeds no longer give their replicates.

perm_test <- on_tiny_data(perm_test)

designs <- list(
  signs = list(rep(NA, 21)),
  "coins, with too many heads" = list(rep(c(2, 1), c(42, 28))),
  "coins, at the smallest size" = list(rep(1:2, 32)),
  "coins, with 32-bit indices" = list(rep(1:2, 1030)),
  "just too few for coins" = list(rep(1:2, length.out = 63)),
  "just too lopsided for coins" = list(rep(1:2, c(27, 43))),
  "partial shuffle of strata" = list(c(1, 2, 2, 2, 1, 2, 2, 3, 2, 2, 1),
                                     c(3, 3, 1, 3, 1, 1, 2, 3, 3, 1, 4)),
  "partial shuffle, across the word sizes" = list(rep(c(1, 2, 3), c(9, 2040, 5))),
  "full shuffle, at the threshold" = list(rep(c(3, 1, 2), c(4, 3, 3))),
  "full shuffle of strata" = list(c(5, 1, 4, 2, 9, 9, 3, 6, 7, 8, 1),
                                  c(1, 2, 1, 1, 3, 3, 2, 1, 1, 1, 2))
)

test_each("value stability", cases(design = designs), {
  group <- design[[1]]
  stratum <- if (length(design) > 1) design[[2]] else rep(1, length(group))
  first <- oracle_replicates("42", chunk = 0, reps = 12, group, stratum)
  second <- oracle_replicates("42", chunk = 1, reps = 3, group, stratum)
  for_each_kernel({
    drawn <- drawn_replicates("42", 259, group, stratum)
    expect_equal(drawn[, 1:12], first)
    expect_equal(drawn[, 257:259], second)
  })
})

test_that("value stability: a full shuffle across buffers, rejections and word sizes", {
  x <- as.double(2060:1)
  expect_equal(drawn_replicates("7", 3, x), oracle_replicates("7", 0, 3, x))
})

splits <- cases(group = list(even = rep(1:2, 35), lopsided = rep(1:2, c(60, 10))))

test_each("value stability: built-in statistics see the same arrangements, on any kernel", splits, {
  y <- (1:70)^2 %% 97
  expected <- apply(oracle_replicates("42", 0, 40, group), 2, function(g) {
    mean(y[g == 1]) - mean(y[g == 2])
  })
  for_each_kernel({
    expect_equal(perm_test(y ~ group, reps = 40, keep = TRUE, rng = 42)$null, expected)
  })
})

test_that("value stability: clusters are numbered as they first appear", {
  cluster <- c("z", "b", "z", "k", "a", "b", "c")
  group <- c(2, 1, 2, 1, 2, 1, 2)
  y <- 2^(0:6)
  expected <- apply(oracle_replicates("3", 0, 20, c(2, 1, 1, 2, 2)), 2, function(g) {
    sum(y[g[c(1, 2, 1, 3, 4, 2, 5)] == 1])
  })
  result <- perm_test(y ~ group, cluster = cluster, statistic = function(x, y) sum(x), reps = 20,
                      exact = FALSE, keep = TRUE, rng = 3)
  expect_identical(result$null, expected)
})

test_that("value stability: the generators that R functions see", {
  local_r_generator()
  key <- oracle_bytes(oracle("42"), 32)
  twister <- function(stream, n) {
    words <- readBin(oracle_bytes(oracle(key = key, stream = stream), 2496), "integer", 624,
                     endian = "little")
    set_random_seed(c(default_kinds(), 624L, words))
    stats::runif(n)
  }
  null <- function(statistic, action) {
    perm_custom(0, statistic, action, reps = 258, keep = TRUE, rng = 42)$null[c(1, 2, 257, 258)]
  }
  expect_identical(
    null(identity, function(data, rng) runif2(1, rng = rng)),
    c(oracle_runif(oracle(key = key), 2), oracle_runif(oracle(key = key, stream = 1), 2))
  )
  expect_identical(
    null(identity, function(data, rng) stats::runif(1)), c(twister(2^51, 2), twister(2^51 + 1, 2))
  )
  expect_identical(
    null(function(data) stats::runif(1), function(data, rng) data),
    vapply(2^52 + c(1, 2, 257, 258), twister, 0, n = 1)
  )
})

test_that("a test takes 32 bytes, exact or not, and two in a row differ", {
  generator <- rng(1)
  perm_test(1:3, 4:6, rng = generator)
  perm_multi(iris[1:2], iris$Species, reps = 9, rng = generator)
  expect_identical(rng_state(generator)$bits, 512)

  local_r_generator()
  twice <- function() replicate(2, perm_test(1:20, reps = 50, keep = TRUE)$null)
  set.seed(1)
  first <- twice()
  set.seed(1)
  expect_identical(twice(), first)
  expect_false(identical(first[, 1], first[, 2]))
})

test_that("the order of levels, and of names in the locale, does not change the draws", {
  reversed <- transform(ToothGrowth, supp = factor(supp, c("VC", "OJ")), dose = -dose)
  null <- function(data) perm_test(len ~ supp | dose, data, reps = 99, keep = TRUE, rng = 1)$null
  expect_equal(null(reversed), -null(ToothGrowth))
})

small <- cases(formula = c(y ~ 1, y ~ two, y ~ two | stratum, y ~ three, y ~ x, y ~ x | stratum))

test_each("each design's draws are uniform over its orbit", small, {
  # Powers of two give each arrangement a mean of its own.
  fit <- function(null, orbit) {
    cells <- unique(round(orbit, 6))
    expect_length(cells, length(orbit))
    stats::chisq.test(tabulate(match(round(null, 6), cells), length(cells)))$p.value
  }
  data <- data.frame(y = 7^(0:5), two = c(1, 2, 2, 1, 2, 2), three = c(1, 2, 3, 1, 1, 1),
                     x = c(0, 1, 2, 3, 4, 5), stratum = c(1, 1, 1, 2, 2, 2))
  data$y <- if (identical(formula[[3]], 1)) 2^(0:5) else 7^(0:5)
  orbit <- perm_test(formula, data, keep = TRUE)$null
  null <- perm_test(formula, data, exact = FALSE, keep = TRUE, rng = 5)$null
  expect_gt(fit(null, orbit), 0.001)
  expect_lt(fit(c(null, rep(orbit[[1]], length(null) / 50)), orbit), 0.001)
})

test_that("splits by coins are uniform, in any six units", {
  pattern <- function(units) {
    y <- replace(numeric(70), units, 2^(0:5))
    null <- perm_test(y[1:29], y[30:70], reps = 2e5, keep = TRUE, rng = 6)$null
    round((null + 63 / 41) / (1 / 29 + 1 / 41))
  }
  ones <- colSums(matrix(as.integer(intToBits(0:63)), 32))
  law <- function(size) stats::setNames(stats::dhyper(ones, 6, 64, size) / choose(6, ones), 0:63)
  for (units in list(1:6, 65:70, c(1, 8, 9, 30, 64, 65))) {
    drawn <- as.integer(pattern(units))
    expect_gt(fit_p_value(drawn, law(29)), 0.001, label = paste("P for units", toString(units)))
  }
  expect_lt(fit_p_value(drawn, law(30)), 1e-6)
})
