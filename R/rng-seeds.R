#' A seed for each parallel task
#'
#' Makes values of `.Random.seed` that switch fairdraw on, each with a 256-bit key
#' of its own. Pass the list as `future.seed` to the functions of future.apply, or
#' as `seed` to `furrr::furrr_options()`. Each task then draws from its own
#' stream, so the results are the same on every plan and number of workers.
#'
#' `future.seed = TRUE`, furrr's `seed = TRUE` and the doRNG package do not do
#' this. They switch the workers to R's L'Ecuyer generator, even after [use_rng()].
#'
#' Seed `i` holds the generator `rng_streams(n, rng)[[i]]`, so asking for more seeds
#' leaves the first ones unchanged. It selects R's default methods for `rnorm()` and
#' `sample()`, whatever the session uses. With any other tool, wrap task `i` in
#' `with_rng(seeds[[i]], ...)`, which also repeats that one task on its own.
#'
#' Each worker needs fairdraw installed. It loads the package when a seed arrives,
#' because each seed refers to the package in an attribute. The worker then stays on
#' our generator, as it stays on L'Ecuyer's after `future.seed = TRUE`. A lone
#' `future::future()` takes no such seed, so use `with_rng()` inside it.
#'
#' If the session has no `.Random.seed` yet, R is made to create one, so that
#' future.apply and furrr can put the session's own generator back afterwards.
#'
#' @param n A whole number, up to ten million: how many tasks there are.
#' @inheritParams runif2
#' @param normal A string: how `rnorm()` makes normals in the tasks, `"ziggurat"`
#'   or `"inversion"`. `NULL` is R's default, inversion. See [use_rng()].
#' @return A list of `n` integer vectors.
#' @family generators
#' @examples
#' seeds <- rng_seeds(3, "42")
#' task <- function(i) mean(rnorm(10))
#' sapply(1:3, function(i) with_rng(seeds[[i]], task(i)))
#'
#' if (requireNamespace("future.apply", quietly = TRUE)) {
#'   future.apply::future_sapply(1:3, task, future.seed = seeds)
#' }
#' @export
rng_seeds <- function(n, rng = NULL, normal = NULL) {
  kinds <- with_normal_method(default_kinds(), normal)
  seeds <- map_children(n, rng, function(state) self_loading(hook_seed(state, kinds)))
  # future.apply and furrr try a seed out, and then put the session's back. If it had none, they
  # would leave our generator on.
  if (is.null(random_seed())) fill_in_seed()
  seeds
}

# R loads a namespace whenever it reads a saved reference to one.
self_loading <- function(seed) {
  attr(seed, "package") <- topenv()
  seed
}

# When knitr skips a cached chunk, it restores .Random.seed but loads no package. So the seed that
# it caches after use_rng() is made to load ours, from the hook that runs just before the saving.
travel_with_knitr_cache <- function() {
  is_knitting <- isTRUE(getOption("knitr.in.progress")) && isNamespaceLoaded("knitr")
  if (!is_knitting || !isTRUE(knitr::opts_current$get("cache") > 0)) return(invisible())
  original <- knitr::knit_hooks$get("chunk")
  if (inherits(original, "fairdraw_chunk_hook")) return(invisible())
  hook <- structure(class = "fairdraw_chunk_hook", function(x, options) {
    if (identical(knitr::knit_hooks$get("chunk"), hook)) knitr::knit_hooks$set(chunk = original)
    if (cpp_is_our_seed(random_seed())) set_random_seed(self_loading(random_seed()))
    original(x, options)
  })
  knitr::knit_hooks$set(chunk = hook)
}

# targets runs its script, and then seeds R's default generator for each target. Processes that a
# target starts inherit the variable, but have no call of targets' own under way.
warn_if_pipeline_overrides <- function() {
  if (Sys.getenv("TAR_ACTIVE") != "true") return(invisible())
  callers <- vapply(sys.frames(), function(frame) environmentName(topenv(frame)), "")
  if (!"targets" %in% callers || nzchar(getExportedValue("targets", "tar_name")(""))) return()
  warn(
    "pipeline", "`use_rng()` here seeds no target: targets starts each on the Mersenne-Twister.",
    c(
      "Wrap each target's command in `fairdraw::with_rng(paste(seed, targets::tar_name()), ...)`.",
      "See `vignette(\"reproducible\", \"fairdraw\")`."
    )
  )
}

# Tools that seed their workers keep the session's method for normals, which R then calls unchecked.
tell_what_workers_need <- function(seed = random_seed()) {
  if (kinds_without_ziggurat(seed) == kinds_in(seed)) return(invisible())
  session$told_of_workers <- TRUE
  inform("workers", c(
    "The ziggurat is on. A parallel worker that has not loaded fairdraw can crash in `rnorm()`.",
    "Run `library(fairdraw)` on each one, as with `mirai::everywhere(library(fairdraw))`.",
    "`?use_rng` has the calls for future, parallel and crew."
  ))
}
