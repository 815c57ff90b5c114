data <- boot_data()

# Each is a formula, an ordinary function, and the same by columns.
forms <- list(
  one = list(y ~ 1, function(x) mean(x^3), function(x) colMeans(x^3)),
  differences = list(Pair(y, x) ~ 1, mean, colMeans),
  pairs = list(Pair(y, x) ~ 1, function(x, y) sum(x^2 - y), function(x, y) colSums(x^2 - y)),
  `one of two` = list(y ~ g, mean, colMeans),
  two = list(y ~ g, function(x, y) sum(x) / sum(y), function(x, y) colSums(x) / colSums(y)),
  several = list(y ~ s, function(y, g) sum(y * (g == "q")), function(y, g) colSums(y * (g == "q"))),
  association = list(y ~ id, function(y, x) sum(y * x), function(y, x) colSums(y * x))
)
settings <- cases(form = forms, cluster = list(rows = NULL, clusters = ~id))

test_each("a test by columns equals the ordinary one", settings, {
  run <- function(f) {
    perm_test(form[[1]], data, statistic = f, cluster = cluster, reps = 300, keep = TRUE, rng = 1)
  }
  fields <- c("statistic", "p.value", "null")
  expect_equal(run(by_columns(form[[3]]))[fields], run(form[[2]])[fields])
})

test_each("a bootstrap by columns equals the ordinary one", settings, {
  run <- function(f) quiet_boot(form[[1]], data, f, cluster = cluster, reps = 300, rng = 1)
  expect_equal(run(by_columns(form[[3]])), run(form[[2]]))
})

test_that("columns give the built-in test's exact P-value and interval", {
  run <- function(...) {
    perm_test(c(5, 7, 8, 12, 9), c(1, 2, 4, 6.5), two_sided = "double", conf.int = TRUE, ...)
  }
  fields <- c("p.value", "conf.int", "exact")
  expect_equal(run(statistic = by_columns(colMeans))[fields], run()[fields], tolerance = 1e-6)
})

test_that("columns work for many outcomes, in strata", {
  run <- function(f) perm_multi(cbind(y, x) ~ g | s, data, statistic = f, reps = 500, rng = 1)$table
  expect_equal(run(by_columns(colMeans)), run(mean))
})

test_that("a data frame's variables come as matrices, and rows of the value are terms", {
  widths <- integer()
  columns <- by_columns(function(d) {
    widths <<- c(widths, ncol(d$y))
    rbind(y = colMeans(d$y), a = colMeans(d$g == "a"))
  })
  plain <- function(d) c(y = mean(d$y), a = mean(d$g == "a"))
  expect_equal(quiet_boot(data, columns, reps = 300, rng = 1),
               quiet_boot(data, plain, reps = 300, rng = 1))
  expect_identical(max(widths), 128L)
})

test_each("a value that is not one for each column is an error", cases(
  f = list(one = function(x) mean(x), rows = rowMeans, text = function(x) paste(x[1, ]),
           across = function(x) cbind(colMeans(x), colSums(x))),
  call = list(test = perm_test, bootstrap = boot_interval)
), {
  expect_rejects(call(data$y, statistic = by_columns(f), reps = 99), "statistic", "statistic")
})

test_that("columns are refused where there are none", {
  columns <- by_columns(colSums)
  expect_rejects(perm_test(table(data$g, data$s), statistic = columns), "statistic")
  expect_rejects(perm_custom(1:9, columns, function(x) sample(x)), "statistic")
  expect_rejects(by_columns("mean"), "f")
  expect_rejects(by_columns(sum), "f")
})

test_that("a function that mixes columns, or would lose some, is refused", {
  mixing <- by_columns(function(x) colMeans(x) / stats::sd(x))
  expect_rejects(boot_interval(rivers, mixing, rng = 1), "statistic", "statistic")
  expect_rejects(perm_test(rivers, statistic = mixing, rng = 1), "statistic", "statistic")
  wide <- data.frame(m = I(matrix(1:20, 10)))
  expect_rejects(boot_interval(wide, by_columns(function(d) colMeans(d$m))), "statistic")
})

test_that("minP calls a function once for each replicate, though it passes over them twice", {
  y <- cbind(a = sin(1:30), b = cos(1:30) + rep(0:1, each = 15))
  evaluated <- 0
  difference <- by_columns(function(x, y) {
    evaluated <<- evaluated + ncol(x)
    colMeans(x) - colMeans(y)
  })
  run <- function(statistic) {
    perm_multi(y, gl(2, 15), statistic = statistic, adjust = "minP", two_sided = "double",
               reps = 999, rng = 1)
  }
  expect_identical(as.data.frame(run(difference))$p.adjusted, as.data.frame(run("mean"))$p.adjusted)
  expect_lt(evaluated, 2 * 1010)
})
