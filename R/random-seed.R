# R's own generator, as .Random.seed. Its first number is a code for the kinds: the generator, and
# the methods for normals, for samples and, in later versions of R, for binomials.

kind_places <- c(uniform = 1L, normal = 100L, sample = 10000L)
kind_numbers <- list(
  uniform = c("Wichmann-Hill" = 0L, "Mersenne-Twister" = 3L, "user-supplied" = 5L),
  normal = c("Box-Muller" = 2L, "user-supplied" = 3L, "Inversion" = 4L),
  sample = c("Rounding" = 0L, "Rejection" = 1L)
)

kind_number <- function(kinds, part) {
  kinds %/% kind_places[[part]] %% if (part == "sample") 10L else 100L
}

has_kind <- function(kinds, part, name) {
  kind_number(kinds, part) == kind_numbers[[part]][[name]]
}

with_kind <- function(kinds, part, name) {
  kinds + kind_places[[part]] * (kind_numbers[[part]][[name]] - kind_number(kinds, part))
}

# The Mersenne-Twister, with inversion and rejection. Where R offers a choice of binomials, a 0 in
# that place would select the old, faulty one.
default_kinds <- function(choices = names(formals(RNGkind))) {
  if ("binom.kind" %in% choices) 110403L else 10403L
}

# R treats a seed that it cannot read as one of its default kinds.
kinds_in <- function(seed) {
  kinds <- if (is.integer(seed)) .subset(seed, 1L) else NA
  is_valid <- !is.na(kinds) && kinds >= 0L && kinds %/% 100000L <= default_kinds() %/% 100000L &&
    kind_number(kinds, "normal") <= 5L && kind_number(kinds, "sample") <= 1L
  if (is_valid) unname(kinds) else default_kinds()
}

is_user_supplied <- function(seed) {
  has_kind(kinds_in(seed), "uniform", "user-supplied")
}

random_seed <- function() {
  get0(".Random.seed", globalenv(), inherits = FALSE)
}

set_random_seed <- function(value) {
  if (!is.null(value)) {
    assign(".Random.seed", value, globalenv())
  } else if (!is.null(random_seed())) {
    rm(".Random.seed", envir = globalenv())
  }
}

# Has R write .Random.seed out in full, seeding itself from the clock if need be. Nothing is drawn.
fill_in_seed <- function() {
  sample.int(1L, 0L)
  random_seed()
}

# The seed that the next draw would start from.
effective_seed <- function() {
  seed <- random_seed()
  if (!is.null(seed)) return(seed)
  on.exit(set_random_seed(NULL))
  fill_in_seed()
}

# R is not shown a seed here, because it discards one that it cannot use.
r_generator <- function() {
  seed <- random_seed()
  list(kinds = if (is.null(seed)) RNGkind(), seed = seed)
}

set_r_generator <- function(saved) {
  set_random_seed(saved$seed)
  # With a seed, R takes its kinds from it now, in case it is removed later. Whatever R has to say
  # of outdated kinds or of a damaged seed concerns the user's earlier choice.
  if (is.null(saved$seed)) {
    suppressWarnings(do.call(RNGkind, as.list(saved$kinds)))
  } else {
    tryCatch(RNGkind(), warning = identity, error = identity)
  }
  set_random_seed(saved$seed)
}

# Evaluates code that may move R's generator, and puts that back.
sparing_r_generator <- function(code) {
  before <- r_generator()
  on.exit(set_r_generator(before))
  code
}

# The generators that a user's function sees during a permutation test. See ?perm_streams.

key_generator <- function(key, stream) {
  new_generator(new_state("aes", key, stream))
}

# A whole Mersenne-Twister state, which needs no hook and so works whatever else is loaded.
private_seed <- function(key, stream) {
  bytes <- rng_bytes(4L * 624L, key_generator(key, stream))
  c(default_kinds(), 624L, readBin(bytes, "integer", 624L, endian = "little"))
}
