# R has one slot for a user-supplied generator. At each RNGkind() and set.seed() it looks the hooks
# up by name, and finds those of the library that was loaded last. On Windows it then keeps that
# answer, so nothing here looks a hook up by name while a rival might be the one found.

hook_names <- c(
  "user_unif_rand", "user_unif_init", "user_unif_nseed", "user_unif_seedloc", "user_norm_rand"
)

hook_address <- function(name, library) {
  tryCatch(getNativeSymbolInfo(name, library)$address, error = function(error) NULL)
}

# The other libraries that provide `hook`, in the order of loading.
rivals <- function(hook = "user_unif_rand") {
  libraries <- unclass(getLoadedDLLs())
  libraries <- libraries[!names(libraries) %in% c("base", "(embedding)", "fairdraw")]
  paths <- vapply(libraries, `[[`, "", "path")
  if (!identical(paths, session$searched[[hook]]$paths)) {
    provides <- vapply(libraries, function(library) !is.null(hook_address(hook, library)), NA)
    session$searched[[hook]] <- list(paths = paths, provides = provides)
  }
  libraries[session$searched[[hook]]$provides]
}

latest_rival <- function(hook = "user_unif_rand") {
  utils::tail(names(rivals(hook)), 1L)
}

# The rival that was loaded last, if that was after us.
later_rival <- function(hook = "user_unif_rand") {
  rival <- latest_rival(hook)
  order <- rev(names(getLoadedDLLs()))
  if (length(rival) > 0L && match(rival, order) < match("fairdraw", order)) rival
}

# Returns whether R will now find our hooks. If need be, it lists our library with R once more,
# under another spelling of its path, which makes it the latest provider. The system sees the same
# file, so no second copy of the code or the state is made.
claim_slot <- function(with_normal) {
  if (session$is_known_to_r && cpp_r_finds_hooks(with_normal)) return(TRUE)
  if (length(c(later_rival(), later_rival("user_norm_rand"))) > 0L) {
    path <- getLoadedDLLs()[["fairdraw"]][["path"]]
    session$claim <- file.path(dirname(path), ".", basename(path))
    dyn.load(session$claim)
    session$warned_of <- NULL
  }
  cpp_r_finds_hooks(with_normal)
}

drop_claim <- function() {
  if (!is.null(session$claim)) dyn.unload(session$claim)
  session$claim <- NULL
}

release_slot <- function() {
  session$was_on <- cpp_is_our_seed(random_seed())
  if (!session$was_on) drop_claim()
}

# Makes R take our hooks, once they are claimed. R keeps them whatever kind is chosen later. The
# caller must then set .Random.seed.
take_slot <- function(with_normal) {
  # R seeds the new generator from the old one, which may be damaged or a rival's.
  set_random_seed(with_kind(default_kinds(), "uniform", "Wichmann-Hill"))
  session$is_taking_slot <- TRUE
  on.exit(session$is_taking_slot <- FALSE)
  RNGkind("user-supplied", if (with_normal) "user-supplied")
  session$is_known_to_r <- TRUE
  session$saw_rival <- FALSE
}

# R ignores a seed of ours until it has taken our hooks, and crashes on a seed for the ziggurat if
# it has taken only some. This has it take them all, and leaves its generator as it was. Returns
# whether that could be done without disturbing a rival.
honour_saved_seeds <- function() {
  session$guest <- latest_rival() # it keeps the slot, if it is on and has no seed
  seed <- effective_seed()
  is_ours <- cpp_is_our_seed(seed)
  if (!is_ours && is_user_supplied(seed)) return(FALSE)
  session$guest <- NULL
  with_normal <- is_ours || !rival_normal_is_on(seed)
  had_claim <- !is.null(session$claim)
  on.exit(if (!had_claim) drop_claim())
  if (!claim_slot(with_normal)) return(FALSE)
  before <- r_generator()
  on.exit(set_r_generator(before), add = TRUE, after = FALSE)
  spare <- if (!is_ours) take_spare_normal()
  take_slot(with_normal)
  if (!is.null(spare)) put_back_spare_normal(spare)
  TRUE
}

# The Box-Muller method makes normals in pairs, and R keeps the spare one outside .Random.seed.
# Taking the slot clears it, but loading the package must not change anyone's next draw.

# The spare, if there is one. This may move R's generator.
take_spare_normal <- function() {
  seed <- random_seed()
  if (!has_kind(kinds_in(seed), "normal", "Box-Muller")) return(NULL)
  value <- tryCatch(stats::rnorm(1L), warning = function(...) NULL, error = function(...) NULL)
  if (identical(random_seed(), seed)) value
}

# From uniforms u and v, R keeps sqrt(-2 log v) sin(2 pi u). So we find two that give `spare` to the
# last bit, as about one pair in twenty does here, and have our generator supply them.
put_back_spare_normal <- function(spare) {
  nearest_uniform <- function(x) (floor(x * 2^52) + 0.5) / 2^52
  v <- nearest_uniform(exp(-(spare * seq(1.01, 1.5, length.out = 4096L))^2 / 2))
  radius <- sqrt(-2 * log(v))
  u <- nearest_uniform(asin(spare / radius) / (2 * pi) + (spare < 0))
  best <- which.min(abs(radius * sin(2 * pi * u) - spare))

  as_word <- function(uniform) packBits(c(logical(12L), (uniform * 2^52) %/% 2^(0:51) %% 2 == 1))
  supply <- new_state("bytes", c(as_word(u[[best]]), as_word(v[[best]]), raw(64L)))
  set_random_seed(hook_seed(supply, with_kind(default_kinds(), "normal", "Box-Muller")))
  stats::rnorm(1L)
}
