#' fairdraw: sound random draws that are also the fast ones
#'
#' A cryptographic generator as R's own, exactly uniform samples, valid permutation tests, and
#' bootstrap intervals. A recorded seed gives the same draws on every processor, with any number of
#' threads, and in every later release. `vignette("fairdraw")` is a five-minute introduction, with a
#' table that leads from each task to its function.
#'
#' @section Where to start:
#' * **Generators:** [use_rng()] makes fairdraw R's generator, [rng()] makes one to pass around, and
#'   [rng_seeds()] seeds parallel tasks. [fairdraw_streams] defines what a seed gives, and
#'   [fairdraw_cpp] is for other packages' C++ code.
#' * **Sampling:** [sample2()] replaces `sample()`, [sample_rows()] samples a data frame, and
#'   [assign_groups()] allocates treatments. See also [sample_csv()], [sample_lines()],
#'   [reservoir()], [sample_pps()], [sample_audit()] and [rnorm2()].
#' * **Permutation tests:** [perm_test()] compares groups or tests an association, and
#'   [perm_classical] gives its call for each classical test. [perm_lm()] is for covariates and
#'   repeated measures, [perm_distances()] and [perm_mantel()] are for distances, and
#'   [perm_custom()] is for designs of your own.
#' * **Which groups differ:** [perm_pairs()] follows a test of several groups by comparing each
#'   pair.
#' * **Many outcomes:** [perm_multi()] tests them all, and adjusts for their number. Along a signal
#'   or in an image, it finds clusters of neighbouring outcomes: see [perm_neighbours].
#' * **The bootstrap:** [boot_interval()] gives a confidence interval for almost any statistic, and
#'   [boot_coverage] says when to trust it.
#' * **Teaching:** [test_seeds()], [parity_bias()], [rng_adequacy()], [classic_engines] and
#'   [test_battery()]. `browseVignettes("fairdraw")` lists the lessons.
#'
#' @section Options:
#' * `fairdraw.progress`: `FALSE` to hide progress bars, or the number of seconds before one
#'   appears. The default is 2.
#' * `fairdraw.threads`: the default number of threads for permutation tests and the bootstrap.
#'   Without it, the number given to [RcppParallel::setThreadOptions()] is used, or else 2.
#' * The environment variable `FAIRDRAW_KERNELS`: see [rng_kernels()].
#'
#' A forked child process runs on one thread. With `future = TRUE`, so does each worker unless you
#' give `threads`, and progress is reported through the progressr package.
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
