# Permutation tests, in time for each replicate. Peers run fewer replicates than we do, but enough
# that their set-up is a small part of their time.

# `groups` are the sizes in each of `strata` strata.
test_data <- function(groups, strata = 1) {
  n <- sum(groups) * strata
  fairdraw::with_rng("benchmark", data.frame(
    y = stats::rnorm(n), x = stats::rnorm(n),
    group = factor(rep(rep(seq_along(groups), groups), strata)),
    stratum = factor(rep(seq_len(strata), each = sum(groups)))
  ))
}

coin_case <- function(name, formula, data, target = NA, portable = NULL, ours = 99999,
                      theirs = 99999, teststat = "scalar", rounds = 7L) {
  bench_case(name, function() {
    frame <- data()
    null <- coin::approximate(nresample = theirs)
    list(
      fairdraw = function() fairdraw::perm_test(formula, frame, reps = ours, threads = 1),
      coin = function() {
        test <- coin::independence_test(formula, frame, teststat = teststat, distribution = null)
        coin::pvalue(test)
      }
    )
  }, c(fairdraw = ours, coin = theirs), "coin", target, portable, rounds)
}

coin_case("two-sample test, N = 200", y ~ group, function() test_data(c(100, 100)), 10, c(coin = 5))
coin_case("two-sample test, N = 2000", y ~ group, function() test_data(c(1000, 1000)), 25,
          c(coin = 5), theirs = 29999)
coin_case("two-sample test, N = 1e5", y ~ group, function() test_data(c(5e4, 5e4)),
          ours = 9999, theirs = 999, rounds = 3L)
coin_case("lopsided test (1 to 9), N = 200", y ~ group, function() test_data(c(20, 180)), 3)
coin_case("lopsided test (1 to 2), N = 1e5", y ~ group, function() test_data(c(33333, 66667)),
          ours = 999, theirs = 999, rounds = 3L)
for (size in c(200, 600, 2000, 10000)) local({
  n <- size
  case <- function(name, ...) {
    coin_case(sprintf("%s, N = %d", name, n), ..., ours = 99999, theirs = 2e7 %/% n, rounds = 3L)
  }
  case("stratified test (10 strata)", y ~ group | stratum, function() test_data(c(n, n) / 20, 10),
       9)
  case("k-sample test (4 groups)", y ~ group, function() test_data(rep(n / 4, 4)), 11,
       teststat = "quadratic")
  case("correlation test", y ~ x, function() test_data(n), 6)
})
coin_case("correlation test, N = 1e5", y ~ x, function() test_data(1e5),
          ours = 999, theirs = 999, rounds = 3L)

bench_case("paired test, N = 200", function() {
  data <- test_data(c(1, 1), strata = 100)
  pairs <- split(data$y, data$group)
  null <- coin::approximate(nresample = 99999)
  list(
    fairdraw = function() fairdraw::perm_test(pairs[[1L]], pairs[[2L]], paired = TRUE, threads = 1),
    coin = function() {
      coin::pvalue(coin::symmetry_test(y ~ group | stratum, data, distribution = null))
    }
  )
}, 99999, "coin", 3, rounds = 7L)

golub_case <- function(adjust, target, portable = NULL) {
  bench_case(paste(adjust, "test on Golub's data"), function() {
    data <- new.env()
    utils::data("golub", package = "multtest", envir = data)
    genes <- t(data$golub)
    class <- data$golub.cl
    peer <- getExportedValue("multtest", paste0("mt.", adjust))
    list(
      fairdraw = function() fairdraw::perm_multi(genes, class, adjust = adjust, threads = 1),
      multtest = function() utils::capture.output(peer(data$golub, class, B = 2000))
    )
  }, c(fairdraw = 9999, multtest = 2000), "multtest", target, portable, rounds = 3L)
}

golub_case("maxT", 120, c(multtest = 20))
golub_case("minP", 20)

# The fastest rival that we know of is no package, but maxt-blas.cpp, tuned for this processor.
bench_case("maxT test against a matrix product", function() {
  data <- new.env()
  utils::data("golub", package = "multtest", envir = data)
  genes <- scale(t(data$golub), scale = FALSE)
  class <- data$golub.cl
  ours <- function() fairdraw::perm_multi(genes, class, statistic = "t", threads = 1)
  table <- as.data.frame(ours())
  rising <- order(abs(table$statistic))
  moments <- matrix(rbind(genes, genes^2)[, rising], nrow(genes))
  # An older OpenBLAS would take a newer processor for a very old one.
  core <- c(avx512 = "SkylakeX", avx2 = "Haswell")[fairdraw::rng_kernels()$active]
  if (!is.na(core)) Sys.setenv(OPENBLAS_CORETYPE = core)
  Sys.setenv(PKG_CXXFLAGS = "-march=native -fopenmp-simd -fno-trapping-math")
  compiled <- new.env()
  Rcpp::sourceCpp(file.path(folder, "maxt-blas.cpp"), env = compiled)
  library <- Filter(nzchar, c(Sys.getenv("FAIRDRAW_OPENBLAS"), "libopenblas.so.0"))[[1L]]
  observed <- table$statistic[rising]^2
  theirs <- function() compiled$maxt_by_blas(moments, observed, class, 78, library)
  stopifnot(abs(rev(cummax(rev(theirs()))) - table$p.adjusted[rising]) < 0.03)
  list(fairdraw = ours, OpenBLAS = theirs)
}, c(fairdraw = 9999, OpenBLAS = 78 * 128), "OpenBLAS", rounds = 7L)

bench_case("two threads on a long test", function() {
  data <- test_data(c(1000, 1000))
  on_threads <- function(n) function() fairdraw::perm_test(y ~ group, data, reps = 2e6, threads = n)
  list(fairdraw = on_threads(2), "one thread" = on_threads(1))
}, 2e6, "one thread", 1.7, rounds = 7L)

interval_case <- function(statistic, design, formula) {
  bench_case(sprintf("interval by %s, %s, N = 200", statistic, design), function() {
    data <- test_data(c(100, 100))
    test <- function(...) {
      fairdraw::perm_test(formula, data, statistic = statistic, threads = 1, ...)
    }
    list(fairdraw = function() test(conf.int = TRUE), "25 tests" = test)
  }, c(fairdraw = 1, "25 tests" = 1 / 25), "25 tests", c(avx2 = 1, avx512 = 1), rounds = 7L)
}

for (statistic in c("mean", "t", "rank", "median", "ks")) {
  interval_case(statistic, "two samples", y ~ group)
  interval_case(statistic, "strata", y ~ group | I(seq_along(y) %% 5))
  if (statistic != "ks") interval_case(statistic, "one sample", y ~ 1)
}

bench_case("small test, 20 against 20, 999 replicates", function() {
  x <- sin(1:20)
  y <- cos(1:20)
  list(fairdraw = function() for (i in 1:500) fairdraw::perm_test(x, y, reps = 999),
       "5 t tests" = function() for (i in 1:2500) stats::t.test(x, y))
}, 500, "5 t tests", c(avx2 = 1, avx512 = 1), rounds = 7L)

signal_case <- function(adjust, theirs, target) {
  bench_case(paste(adjust, "test, 40 units by 500 outcomes"), function() {
    y <- matrix(fairdraw::rnorm2(40 * 500, rng = "benchmark"), 40)
    y <- t(apply(y, 1L, stats::filter, 0.8, "recursive"))
    data <- data.frame(group = gl(2, 20))
    data$y <- y
    list(
      fairdraw = function() fairdraw::perm_multi(y, data$group, adjust = adjust, threads = 1),
      permuco = function() {
        suppressWarnings(permuco::clusterlm(y ~ group, data, np = 500, multcomp = theirs))
      }
    )
  }, c(fairdraw = 9999, permuco = 500), "permuco", target, rounds = 3L)
}

signal_case("mass", "clustermass", 300)
signal_case("tfce", "tfce", 80)
