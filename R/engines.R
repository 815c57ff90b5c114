# The engines. `key` turns a seed, a stream and any parameters into the key of a state.
sound_engine <- function(key, state_bits, period, verdict) {
  list(
    key = function(seed, stream, ...) {
      check_no_dots(...)
      key(seed_bytes(seed))
    },
    state_bits = state_bits, period = period, verdict = verdict
  )
}

engines <- function() {
  c(sound_engines(), classic_engines())
}

sound_engines <- function() {
  list(
    aes = sound_engine(cpp_sha256, 256, "2^64 blocks in each stream", "recommended"),
    sha256 = sound_engine(identity, 256, "none known", "sound, and easy to check by hand"),
    cryptorandom = sound_engine(identity, 256, "none known", "sound; matches the Python package"),
    bytes = sound_engine(identity, Inf, "ends with its bytes", "as good as the bytes supplied")
  )
}

#' The engines that exist
#'
#' An *engine* is the rule by which a generator makes its bits. This lists all those that [rng()]
#' accepts.
#'
#' @return A data frame with a row for each engine: its name `engine`, the size of its state in
#'   `state_bits`, its `period` from the best seeds (the number of outputs before it repeats), and a
#'   `verdict`. The first four are described in [rng()], and the rest, which are for teaching, in
#'   [classic_engines].
#' @family generators
#' @examples
#' rng_engines()
#' @export
rng_engines <- function() {
  columns <- c("state_bits", "period", "verdict")
  rows <- lapply(engines(), function(engine) data.frame(engine[columns]))
  data.frame(engine = names(rows), do.call(rbind, rows), row.names = NULL)
}
