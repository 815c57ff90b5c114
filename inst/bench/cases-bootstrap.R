# The bootstrap, and statistics written in R, in time for each replicate. Our time is for the whole
# interval, and the peers' for their replicates alone.

normal_values <- function(n) {
  fairdraw::with_rng("benchmark", stats::rnorm(n))
}

boot_case <- function(name, n, statistic, peer, target = NA, portable = NULL) {
  theirs <- if (n > 1000) 199 else 9999
  bench_case(sprintf("bootstrap of %s, N = %d", name, n), function() {
    x <- normal_values(n)
    list(
      fairdraw = function() fairdraw::boot_interval(x, statistic = statistic, threads = 1),
      boot = function() boot::boot(x, function(x, i) peer(x[i]), theirs),
      dqrng = function() colMeans(matrix(x[dqrng::dqsample.int(n, n * theirs, TRUE)], n))
    )[c("fairdraw", "boot", names(portable))]
  }, c(fairdraw = 9999, boot = theirs, dqrng = theirs), "boot", target, portable, rounds = 11L)
}

boot_case("the mean", 100, "mean", mean, 50, c(dqrng = 3))
boot_case("the mean", 10000, "mean", mean, 40, c(dqrng = 3))
boot_case("the median", 100, "median", stats::median, 40)
boot_case("the median", 10000, "median", stats::median, 40)
boot_case("a user's mean", 100, function(x) mean(x), mean, 1.5)
boot_case("a mean by columns", 100, fairdraw::by_columns(colMeans), mean, 12)

bench_case("bootstrap of five coefficients, N = 100", function() {
  data <- matrix(normal_values(500), 100)
  fit <- stats::lm(V1 ~ ., as.data.frame(data))
  x <- stats::model.matrix(fit)
  refit <- function(y, i) stats::.lm.fit(x[i, ], y[i])$coefficients
  list(fairdraw = function() fairdraw::boot_interval(fit, threads = 1),
       boot = function() boot::boot(data[, 1L], refit, 9999))
}, 9999, "boot", 20, rounds = 11L)

loop_case <- function(name, test, target) {
  bench_case(sprintf("test by %s, 25 against 25", name), function() {
    z <- normal_values(50)
    list(
      fairdraw = function() test(z),
      loop = function() {
        values <- numeric(9999)
        for (i in seq_along(values)) {
          shuffled <- sample(z)
          values[[i]] <- mean(shuffled[1:25]) - mean(shuffled[26:50])
        }
        values
      }
    )
  }, 9999, "loop", target, rounds = 11L)
}

test_by <- function(statistic) {
  function(z) fairdraw::perm_test(z[1:25], z[26:50], statistic = statistic, reps = 9999)
}

column_difference <- fairdraw::by_columns(function(x, y) colMeans(x) - colMeans(y))

loop_case("a user's function", test_by(function(x, y) mean(x) - mean(y)), 1.5)
loop_case("columns", test_by(column_difference), 15)
loop_case("columns in perm_multi()", function(z) {
  fairdraw::perm_multi(cbind(z), gl(2, 25), statistic = column_difference, reps = 9999)
}, 15)
