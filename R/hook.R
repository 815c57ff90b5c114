#' Make fairdraw R's own generator
#'
#' Once fairdraw is R's generator, `runif()`, `rnorm()`, `sample()`, and the C
#' code of other packages that use R's generator all run on it. Its whole state is
#' in `.Random.seed`. `set.seed(n)` restarts from seed `n` the engine that
#' `.Random.seed` holds, or `"aes"` if that has been removed.
#'
#' * `use_rng()` switches it on, or else signals an error and changes nothing. A
#'   plain `RNGkind("user-supplied")` switches on the `"aes"` engine, but that and
#'   `set.seed()` take only 32 bits of seed.
#' * `restore_rng()` puts back the generator, the methods and the state that
#'   `use_rng()` replaced, or else R's default generator.
#' * `with_rng()` switches it on for one expression, and `local_rng()` until the
#'   calling function returns. Both then put everything back, even the absence
#'   of a seed. After `local_rng()`, any `on.exit()` needs `add = TRUE`.
#'
#' Switching on keeps R's method for `sample()`. If that is the biased "Rounding"
#' sampler, as after `RNGversion("3.5.0")`, you get a warning.
#'
#' @section Saved seeds and workers:
#' Once fairdraw is loaded, a saved `.Random.seed` of ours goes on where it
#' stopped, whether it comes from a workspace or a result of `boot::boot()`. So
#' call `library(fairdraw)` before anything draws. Without it, R warns that it has
#' "no user-supplied generator", and seeds itself from the clock. The cache of a
#' knitr chunk that called `use_rng()` loads fairdraw by itself.
#'
#' Code that borrows a saved seed, as `boot::boot.ci()` does, puts the session's own
#' back afterwards. If the session has none yet, R stays on the borrowed kind of
#' generator. So call `set.seed()` first, or `restore_rng()` afterwards.
#'
#' `future.seed = TRUE`, furrr's `seed = TRUE` and the doRNG package switch the
#' workers to R's L'Ecuyer generator. So do mirai and crew. To keep ours, use
#' [rng_seeds()]. The targets package starts each target on the Mersenne-Twister, so
#' `use_rng()` in `_targets.R` seeds no target, and gives a warning. The recipes are in
#' `vignette("reproducible", "fairdraw")`.
#'
#' @section Faster normals:
#' By default `rnorm()` turns our uniforms into normals by R's own method. With
#' `normal = "ziggurat"` it gives the draws of [rnorm2()] instead, and is faster.
#' Functions that are built on normals, such as `rt()` and `rgamma()`, change too.
#' The choice is saved in `.Random.seed`, and `set.seed()` keeps it.
#'
#' R also keeps that choice when something switches to another generator, as
#' `future.seed = TRUE`, `parallel::clusterSetRNGStream()`, mirai and crew do. fairdraw
#' then supplies normals by R's default method, but **a process that has not loaded
#' fairdraw crashes in `rnorm()`** if it is given such a seed. So give workers
#' [rng_seeds()], or have them load fairdraw before they draw:
#'
#' | With | Use |
#' |---|---|
#' | future | `future.packages = "fairdraw"` |
#' | parallel | `clusterEvalQ(cluster, library(fairdraw))` |
#' | mirai | `everywhere(library(fairdraw))`, after `daemons()` |
#' | crew | `packages = "fairdraw"`, in `push()` |
#'
#' `use_rng()` says this whenever it turns the ziggurat on, and `with_rng()` and
#' `local_rng()` say it once in a session. Switch off with `restore_rng()`, not with
#' `RNGkind("default")`.
#'
#' @section Other packages' generators:
#' R has one slot for a user-supplied generator, which packages such as dqrng and
#' randtoolbox also use. Generators from [rng()] are never affected.
#'
#' * If another package's generator is on, loading fairdraw leaves it on, and
#'   `use_rng()` refuses to replace it. Switch that one off with `RNGkind("default")`.
#' * At each `set.seed()`, R gives the slot to the package that was loaded last.
#'   If one is loaded while fairdraw is on, you get a warning that names it, at
#'   the latest when the top-level command ends. `use_rng()` takes the slot back.
#' * After another package's generator has been on, a saved seed of ours is
#'   honoured only from the next top-level command. `use_rng(.Random.seed)` does
#'   it at once, as is needed inside a function or a knitr document.
#' * On Windows, R may refuse fairdraw the slot if another package's generator was
#'   on before fairdraw was loaded. Load fairdraw first.
#'
#' @section Limits:
#' `.Random.seed` has room for a `"sha256"` or `"cryptorandom"` seed of 256
#' bytes. An `"aes"` seed may have any length. The `"bytes"` engine runs out, so
#' it cannot be R's generator.
#'
#' @param seed A seed as for [rng()]; or a generator, a state or a `.Random.seed`
#'   of ours, which is copied and does not itself move. Without one, `use_rng()`
#'   takes 256 bits from the system and says what to write down.
#' @inheritParams rng
#' @param ... Passed to [rng()]: `stream`, or a classic engine's parameters. For
#'   `with_rng()` and `local_rng()`, also `engine`.
#' @param normal A string: how `rnorm()` makes normals, `"ziggurat"` or R's
#'   default, `"inversion"`. `NULL` keeps the method of a `.Random.seed` or a
#'   state that is given as `seed`, or else the one chosen with [RNGkind()]. It does
#'   not keep the ziggurat of an earlier call.
#' @param code An expression to evaluate.
#' @param envir An environment: the frame whose exit restores the generator. At
#'   the top level there is no such exit, and `restore_rng()` does it.
#' @return `use_rng()` and `local_rng()` return the seed, invisibly, and
#'   `with_rng()` the value of `code`. `restore_rng()` returns nothing.
#' @family generators
#' @examples
#' use_rng("a long seed, from twenty rolls of a ten-sided die")
#' rnorm(3)
#' set.seed(1)
#' sample(10)
#' restore_rng()
#'
#' with_rng("42", runif(2))
#'
#' with_rng("42", rnorm(2), normal = "ziggurat")
#' rnorm2(2, rng = "42")
#'
#' noisy <- function(x) {
#'   local_rng("42", engine = "sha256")
#'   jitter(x)
#' }
#' noisy(1:3)
#' @export
use_rng <- function(seed = new_seed(), engine = "aes", ..., normal = NULL) {
  generator <- if (missing(engine)) rng(seed, ...) else rng(seed, engine, ...)
  # After a takeover, what we replaced is still the generator to go back to.
  goes_on <- !is.null(session$replaced) && is_user_supplied(effective_seed())
  before <- switch_hook_on(generator, seed, normal, must_restore = !goes_on)
  if (!goes_on) session$replaced <- before
  travel_with_knitr_cache()
  warn_if_pipeline_overrides()
  tell_what_workers_need()
  if (missing(seed)) {
    inform("seed", c("Write down this seed. To repeat these draws, give it to `use_rng()`:", seed))
  }
  invisible(seed)
}

#' @rdname use_rng
#' @export
restore_rng <- function() {
  if (!is.null(session$replaced)) {
    set_r_generator(session$replaced)
    session$replaced <- NULL
  } else if (hook_is_on()) {
    set_random_seed(with_kind(kinds_without_ziggurat(), "uniform", "Mersenne-Twister"))
    fill_in_seed()
  }
  release_slot()
  invisible()
}

#' @rdname use_rng
#' @export
with_rng <- function(seed, code, ..., normal = NULL) {
  if ("c" %in% names(sys.call()) && !"code" %in% names(sys.call())) {
    remedy <- "Write `code =` in full, or give a generator from `rng()` as the seed."
    abort("argument", "R takes `c` here to be short for `code`.", remedy, "c")
  }
  if (missing(code)) abort_missing("code")
  local_rng(seed, ..., normal = normal)
  if (!is_applied(sys.call()) || !is.call(substitute(code))) return(code)
  before <- random_seed()
  force(code)
  if (identical(random_seed(), before)) {
    warn("code",
         "`code` drew nothing. As an argument of lapply() or the like, it is run only once.",
         "Write `lapply(seeds, function(seed) with_rng(seed, code))`.", "code")
  }
  code
}

# Whether lapply(), purrr's map() or one of their kind made the call, and passed on its dots.
is_applied <- function(call) {
  is_call_to(call, c("FUN", ".f")) && any(vapply(as.list(call), identical, NA, quote(...)))
}

#' @rdname use_rng
#' @export
local_rng <- function(seed, ..., envir = parent.frame(), normal = NULL) {
  if (missing(seed)) abort_missing("seed")
  if (!is.environment(envir)) abort_argument("envir", "an environment", envir)
  if (identical(envir, globalenv())) return(use_rng(seed, ..., normal = normal))
  generator <- rng(seed, ...)
  kept <- mget(c("replaced", "kept_rival_normal"), session)
  before <- switch_hook_on(generator, seed, normal, must_restore = TRUE)
  restore <- function() {
    set_r_generator(before)
    list2env(kept, session)
    release_slot()
  }
  do.call(on.exit, list(as.call(list(restore)), add = TRUE, after = FALSE), envir = envir)
  # Only once, since this may be called for each task of a simulation.
  if (!is.null(normal) && !session$told_of_workers) tell_what_workers_need()
  invisible(seed)
}

session <- list2env(parent = emptyenv(), list(
  replaced = NULL, # the generator that use_rng() replaced
  was_on = FALSE, # ours was on at the last look
  is_known_to_r = FALSE, # R has taken our hooks at least once
  is_taking_slot = FALSE,
  claim = NULL, # the path under which our library is listed a second time
  searched = list(), # which libraries provide each hook
  guest = NULL, # the rival that R's calls are passed on to
  saw_rival = FALSE, # one has been on since we took the slot
  kept_rival_normal = FALSE, # a rival's method for normals runs on our uniforms
  told_of_workers = FALSE, # the user knows what they must load for the ziggurat
  warned_of = NULL # the rival that the user has been told of
))

# Returns the generator that was on. Every refusal comes before anything has changed.
switch_hook_on <- function(generator, seed, normal, must_restore) {
  check_can_be_hook(generator$state$engine)
  if (is.list(seed)) normal <- normal %||% seed[["normal"]]
  current <- effective_seed()
  kinds <- if (cpp_is_our_seed(seed)) kinds_in(seed) else kinds_without_ziggurat(current)
  target <- hook_seed(generator$state, with_normal_method(kinds, normal))
  keeps_rival_normal <- rival_normal_is_on(current) && is.null(normal) && !cpp_is_our_seed(seed)
  is_ziggurat <- has_kind(target[[1L]], "normal", "user-supplied") && !keeps_rival_normal
  if (must_restore) check_restorable(current, replaces_normal = is_ziggurat)
  if (keeps_rival_normal && rival_is_on(current)) { # those normals would ignore our seed
    target[[1L]] <- with_kind(target[[1L]], "normal", "Inversion")
    keeps_rival_normal <- FALSE
  }
  warn_if_rounding(target[[1L]])

  before <- r_generator()
  on.exit({
    set_r_generator(before)
    release_slot()
  })
  if (!claim_slot(is_ziggurat)) abort_slot_is_held()
  take_slot(is_ziggurat)
  if (!cpp_holds_slot()) abort_slot_is_held()
  set_random_seed(target)
  fill_in_seed() # so that R has these kinds, even if the seed is removed before any draw
  session$was_on <- TRUE
  session$kept_rival_normal <- keeps_rival_normal
  on.exit()
  before
}

check_restorable <- function(seed, replaces_normal) {
  if (rival_is_on(seed)) {
    abort_unrestorable("generator", "user_unif_rand", "RNGkind(\"default\", \"default\")")
  }
  if (replaces_normal && rival_normal_is_on(seed)) {
    abort_unrestorable("normals", "user_norm_rand", "RNGkind(normal.kind = \"default\")")
  }
}

hook_seed <- function(state, kinds) {
  c(with_kind(kinds, "uniform", "user-supplied"), cpp_pack_state(state))
}

kinds_without_ziggurat <- function(seed = effective_seed()) {
  kinds <- kinds_in(seed)
  is_ziggurat <- has_kind(kinds, "normal", "user-supplied") && !rival_normal_is_on(seed)
  if (is_ziggurat) with_kind(kinds, "normal", "Inversion") else kinds
}

with_normal_method <- function(kinds, normal) {
  if (is.null(normal)) return(kinds)
  methods <- c(ziggurat = "user-supplied", inversion = "Inversion")
  if (is_string(normal)) normal <- tolower(normal) # RNGkind() spells it "Inversion"
  with_kind(kinds, "normal", methods[[check_choice(normal, names(methods))]])
}

check_can_be_hook <- function(engine) {
  if (engine == "bytes") {
    abort(
      "argument", "`engine` cannot be \"bytes\": R's generator must never run out.",
      "Pass the generator as `rng`, or use the bytes as an \"aes\" seed.", "engine"
    )
  }
  if (engine == "mt19937") {
    abort(
      "limit", "`engine` cannot be \"mt19937\": its state does not fit in `.Random.seed`.",
      "Use R's own, with `RNGkind(\"Mersenne-Twister\")`, or pass the generator as `rng`.", "engine"
    )
  }
}

warn_if_rounding <- function(kinds) {
  if (has_kind(kinds, "sample", "Rounding")) {
    warn(
      "sampler",
      "`sample()` is set to R's old \"Rounding\" sampler, which is biased on any generator.",
      "Call `RNGkind(sample.kind = \"Rejection\")` first, or use `sample2()`."
    )
  }
}
