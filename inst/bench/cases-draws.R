# Bulk draws, beside base R and the default engines of dqrng and randompack.

fastest_peers <- c("dqrng", "randompack")
twice_base <- c(base = 2)
on_avx <- function(target) c(avx2 = target, avx512 = target)
level_on_simd128 <- function(avx512) c(simd128 = 1, avx512 = avx512)

# R's cheapest ways to allocate a vector and write to all of it.
integer_floor <- function(n) function() integer(n)
double_floor <- function(n) function() double(n)

variate_case <- function(name, ours, base, dqrng, randompack, target, n = 1e6) {
  bench_case(name, items = n, against = fastest_peers, target = target, portable = twice_base,
    contenders = function() {
      theirs <- randompack::randompack_rng()[[randompack]]
      list(
        fairdraw = function() ours(n), base = function() base(n), dqrng = function() dqrng(n),
        randompack = function() theirs(n), floor = double_floor(n)
      )
    }
  )
}

variate_case("1e6 uniforms", runif2, runif, dqrng::dqrunif, "unif", target = 1)
variate_case("1e6 normals", rnorm2, rnorm, dqrng::dqrnorm, "normal", target = level_on_simd128(1))
variate_case("1e6 exponentials", rexp2, rexp, dqrng::dqrexp, "exp", target = NA)

sample_case <- function(name, n, size, replace, target = NA, rounds = 15L) {
  bench_case(name, items = size, against = fastest_peers, target = target, portable = twice_base,
    rounds = rounds, contenders = function() {
      theirs <- randompack::randompack_rng()
      list(
        fairdraw = function() sample2_int(n, size, replace),
        base = function() sample.int(n, size, replace),
        dqrng = function() dqrng::dqsample.int(n, size, replace),
        randompack = if (replace) {
          function() theirs$int(size, 1, n)
        } else if (size == n) {
          function() theirs$perm(n)
        } else {
          function() theirs$sample(n, size)
        },
        floor = integer_floor(size)
      )
    }
  )
}

sample_case("1e6 integers below 6", 6, 1e6, TRUE, target = level_on_simd128(3))
sample_case("1e6 integers below 1e6", 1e6, 1e6, TRUE, target = level_on_simd128(3))
sample_case("1e6 integers below 1717986918", 1717986918, 1e6, TRUE, target = level_on_simd128(2))
sample_case("shuffle of 1e4", 1e4, 1e4, FALSE, target = 1)
sample_case("shuffle of 1e6", 1e6, 1e6, FALSE, target = level_on_simd128(1.5))
sample_case("shuffle of 1e7", 1e7, 1e7, FALSE, target = level_on_simd128(1.5), rounds = 5L)
sample_case("1e5 of 1e9", 1e9, 1e5, FALSE, target = 1)

# Where a method changes, or the mask rejects most.
sample_case("cliff: 1e6 integers below 2^20 + 1", 2^20 + 1, 1e6, TRUE)
sample_case("cliff: 1e6 integers below 2^30 + 1", 2^30 + 1, 1e6, TRUE)
sample_case("cliff: 1e7 integers below 1e6", 1e6, 1e7, TRUE, rounds = 5L)
sample_case("cliff: 2^18 of 2^21, the last dense", 2^21, 2^18, FALSE)
sample_case("cliff: 2^13 + 1 of 2^20 + 1, the first in bins", 2^20 + 1, 2^13 + 1, FALSE)
sample_case("cliff: 1e7 of 2^27 + 1, the first with no bins", 2^27 + 1, 1e7, FALSE, rounds = 3L)
sample_case("cliff: 1e6 of 1e9", 1e9, 1e6, FALSE, rounds = 5L)

# Runs `work` with R's generator switched to ours. The switch takes under a millisecond.
hooked <- function(work) function() with_rng("bench", work())
repeated <- function(sampler) function() for (i in 1:10000) sampler(1:10, 3)

# Makes a function that runs `call` 10,000 times.
in_a_loop <- function(call, where = parent.frame()) {
  eval(bquote(function() for (i in 1:10000) .(call)), where)
}

# A small call has three sources of bits: R's own generator, ours as R's, and a generator as `rng`.
small_cases <- function(ours, peer, theirs, target) {
  case <- function(source, contender) {
    name <- paste0(deparse(ours), " in a loop, ", source)
    bench_case(name, items = 1e4, against = peer, target = on_avx(target), contenders = function() {
      stats::setNames(list(contender(), in_a_loop(theirs)), c("fairdraw", peer))
    })
  }
  case("hook off", function() in_a_loop(ours))
  case("hook on", function() hooked(in_a_loop(ours)))
  case("with rng", function() in_a_loop(as.call(c(as.list(ours), rng = rng("bench")))))
}

dqsample_int <- dqrng::dqsample.int
small_cases(quote(sample2_int(24, 3)), "dqrng", quote(dqsample_int(24, 3)), 0.8)
small_cases(quote(sample2_int(1e4, 100)), "dqrng", quote(dqsample_int(1e4, 100)), 0.8)
small_cases(quote(sample2_int(6, 10, TRUE)), "dqrng", quote(dqsample_int(6, 10, TRUE)), 0.8)
small_cases(quote(runif2(1)), "base", quote(runif(1)), 1)
small_cases(quote(rnorm2(1)), "base", quote(rnorm(1)), 1)
small_cases(quote(rnorm2(1, 5, 2)), "base", quote(rnorm(1, 5, 2)), 1)

bench_case("sample2(1:10, 3) in a loop, hook off",
  function() list(fairdraw = repeated(sample2), base = repeated(sample)),
  items = 1e4, against = "base", target = 1
)
bench_case("sample2(1:10, 3) in a loop, hook on",
  function() list(fairdraw = hooked(repeated(sample2)), base = repeated(sample)),
  items = 1e4, against = "base", target = 1
)

# The floor for any user-supplied generator: a hook that returns a constant.
on_constant_hook <- function(work) {
  source <- tempfile(fileext = ".c")
  writeLines("double* user_unif_rand(void) { static double half = 0.5; return &half; }", source)
  system2(file.path(R.home("bin"), "R"), c("CMD SHLIB", source), stdout = FALSE)
  library <- sub("[.]c$", .Platform$dynlib.ext, source)
  function() {
    dyn.load(library)
    suppressWarnings(RNGkind("user-supplied"))
    work()
    RNGkind("default")
    dyn.unload(library)
  }
}

bench_case("runif(1e6) on the hook",
  items = 5e6, against = "base", target = 1, contenders = function() {
    work <- function() for (i in 1:5) runif(1e6)
    list(fairdraw = hooked(work), base = work, floor = on_constant_hook(work))
  }
)

bench_case("1e6 weighted from 1e5, replacing",
  items = 1e6, against = "base", target = 4, portable = twice_base, contenders = function() {
    weights <- runif2(1e5, rng = "weights")
    list(
      fairdraw = function() sample2_int(1e5, 1e6, TRUE, weights),
      base = function() sample.int(1e5, 1e6, TRUE, weights),
      floor = integer_floor(1e6)
    )
  }
)

wrswor_methods <- c("crank", "ccrank", "cccrank", "expj", "expjs", "rank", "rej")
bench_case("1e4 weighted from 1e5, not replacing",
  items = 1e4, against = paste("wrswoR", wrswor_methods), target = 3, portable = twice_base,
  rounds = 7L, contenders = function() {
    weights <- runif2(1e5, rng = "weights")
    theirs <- lapply(wrswor_methods, function(method) {
      sampler <- getExportedValue("wrswoR", paste0("sample_int_", method))
      function() sampler(1e5, 1e4, weights)
    })
    c(
      fairdraw = function() sample2_int(1e5, 1e4, FALSE, weights),
      base = function() sample.int(1e5, 1e4, FALSE, weights),
      stats::setNames(theirs, paste("wrswoR", wrswor_methods))
    )
  }
)

bench_case("1000 of ten million lines",
  items = 1e7, against = "base", target = 5, rounds = 3L, contenders = function() {
    path <- tempfile()
    writeLines(paste0(seq_len(1e7), ",", sample2(state.name, 1e7, TRUE, rng = "lines")), path)
    list(
      fairdraw = function() sample_lines(path, 1000),
      base = function() sample(readLines(path), 1000)
    )
  }
)
