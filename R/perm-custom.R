#' Permutation test for any group of transformations
#'
#' The general form of the permutation test: if the null hypothesis says that some group of
#' transformations leaves the distribution of the data unchanged, then the data should not stand out
#' among their own transforms.
#'
#' For a valid test, `action` must apply a member of a *group*, chosen *uniformly*: any two members
#' in succession must make a third, and each must have an inverse. All rotations of a series are a
#' group; rotations by one to five places are not. `action` always gets the original data.
#'
#' Draw from the generator that `action` is given, as in `sample_from(x, rng = rng)`. R's own
#' functions, such as [sample()], also give reproducible results there, on a private
#' Mersenne-Twister that is seeded from the test's *key*, a seed of its own. The test draws that key
#' from your generator, and does not otherwise move it.
#'
#' Both functions run on the main thread, so use `future` to run in parallel. An error in either, or
#' a missing value from `statistic`, stops the test and names the replicate.
#'
#' @param data Any R object.
#' @param statistic A function of the data that returns one number.
#' @param action A function of the data and a generator that returns a random transform.
#' @param ... Unused.
#' @param alternative A string: `"greater"` if large values of the statistic are the evidence,
#'   `"less"` if small ones are, or `"two.sided"`.
#' @param two_sided A string. `"double"` doubles the smaller tail, and `"absolute"` counts distance
#'   from 0.
#' @param exact `NULL` or `FALSE`. A random action cannot be enumerated.
#' @param conf.level A number between 0 and 1: the level of `p.conf.int`.
#' @param threads A whole number or `NULL`. It has no effect here.
#' @inheritParams perm_test
#' @return An `"htest"`, as from [perm_test()].
#' @family permutation tests
#' @examples
#' # Do deaths of men and women from lung disease move together, beyond the seasons? Rotating one
#' # series by whole years keeps its seasons, and almost all of its autocorrelation.
#' deaths <- cbind(men = as.vector(mdeaths), women = as.vector(fdeaths))
#' rotate <- function(data, rng) {
#'   months <- 12 * sample2_int(6, 1, rng = rng)
#'   data[, "women"] <- data[(0:71 + months) %% 72 + 1, "women"]
#'   data
#' }
#' # With six rotations no P-value can be much under 1/6, so the level must be above that.
#' perm_custom(deaths, function(data) cor(data)[1, 2], rotate,
#'             alternative = "greater", alpha = 0.2, reps = 999, rng = 1)
#' @export
perm_custom <- function(data, statistic, action,
                        alternative = c("two.sided", "less", "greater"),
                        two_sided = c("double", "absolute"), reps = 99999, exact = NULL,
                        conf.level = 0.95, sequential = FALSE, alpha = 1 - conf.level, keep = FALSE,
                        rng = NULL, threads = NULL, future = FALSE, risk = 0.001, ...) {
  check_no_dots(...)
  if (missing(data)) abort_missing("data")
  name <- short_name(substitute(data))
  check_function(statistic)
  check_function(action)
  if (isTRUE(exact)) {
    abort("argument", "`exact` cannot be TRUE: a random `action` cannot be enumerated.",
          "Leave it out.", "exact")
  }
  settings <- new_settings(reps, exact, conf.level, alpha, keep, threads, future,
                           stopping = stopping_rule(sequential, alpha, risk))
  study <- as_study(list(design = "custom", data = data, action = action, name = name))
  test_study(study, users_record(statistic, study), 0, check_choice(alternative, alternatives),
             check_choice(two_sided, rev(two_sided_rules)), settings, rng)
}
