#' fairdraw: sound random draws that are also the fast ones
#'
#' A cryptographic generator as R's own, exactly uniform samples, and valid
#' permutation tests. A recorded seed gives the same draws on every processor, with
#' any number of threads, and in every later release. `vignette("fairdraw")` is a
#' five-minute introduction, with a table that leads from each task to its function.
#'
#' @section Where to start:
#' * **Generators:** [use_rng()] makes fairdraw R's generator, [rng()] makes one to
#'   pass around, and [rng_seeds()] seeds parallel tasks. [fairdraw_streams] defines
#'   what a seed gives, and [fairdraw_cpp] is for other packages' C++ code.
#' * **Sampling:** [sample2()] replaces `sample()`, [sample_rows()] samples a data
#'   frame, and [assign_groups()] allocates treatments. See also [sample_csv()],
#'   [sample_lines()], [reservoir()], [sample_pps()], [sample_audit()] and [rnorm2()].
#' * **Permutation tests:** [perm_test()], [perm_multi()] for many outcomes,
#'   [perm_lm()] for covariates, [perm_distances()], [perm_mantel()] and [perm_custom()].
#'   [perm_pairs()] says which groups differ, and [perm_neighbours] covers signals and images.
#' * **The bootstrap:** [boot_interval()].
#' * **Teaching:** [test_seeds()], [parity_bias()], [rng_adequacy()], [classic_engines]
#'   and [test_battery()]. `browseVignettes("fairdraw")` lists the lessons.
#'
#' @section Options:
#' * `fairdraw.progress`: `FALSE` to hide progress bars, or the number of seconds
#'   before one appears. The default is 2.
#' * `fairdraw.threads`: the default number of threads for permutation tests.
#'   Without it, RcppParallel's setting counts, and without that, at most 2.
#' * The environment variable `FAIRDRAW_KERNELS`: see [rng_kernels()].
#'
#' @section Errors:
#' Errors have the class `fairdraw_error` and a more specific one, such as
#' `fairdraw_error_argument`, `fairdraw_error_limit` or `fairdraw_error_state`.
#' Warnings and messages are classed in the same way. A draw or a test that fails,
#' or is interrupted, leaves its generator where it was.
#'
#' @references
#' Stark, P. B. and Ottoboni, K. (2018). Random sampling: practice makes imperfect.
#' @keywords internal
#' @useDynLib fairdraw, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
"_PACKAGE"
