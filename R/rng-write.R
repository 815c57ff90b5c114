#' Send a generator's bytes to a file or a test battery
#'
#' Writes the bytes of any engine, for batteries such as dieharder and PractRand
#' that read standard input. Given several generators, it takes four bytes from
#' each in turn, which tests whether they are related to one another.
#'
#' A write that fails is an error, and leaves the generators where they were. That
#' includes the last flush, and a pipe's command that ends with a status other than 0.
#' A connection that is left open may still fail when you close it.
#'
#' @param to A string with a file's path, or a connection, such as a [pipe()].
#'   One that is open must be binary, and is left open.
#' @param n A whole number of bytes. For a connection it may be `Inf`, which
#'   writes until the reader stops.
#' @param rng As in [runif2()], or an unnamed list of generators or seeds.
#' @return The number of bytes written, invisibly; with `n = Inf`, to within a
#'   mebibyte or so.
#' @family generators
#' @examples
#' path <- tempfile()
#' rng_write(path, 1000, rng = list("1", "2"))
#' file.size(path)
#' unlink(path)
#'
#' \dontrun{
#' # These need dieharder, and the first takes an hour or so.
#' rng_write(pipe("dieharder -a -g 200"), rng = "42")
#' rng_write(pipe("dieharder -d 12 -g 200"), rng = rng(11, "randu"))
#' }
#' @export
rng_write <- function(to, n = Inf, rng = NULL) {
  if (missing(to)) abort_missing("to")
  if (!identical(n, Inf) || !inherits(to, "connection")) check_count(n)
  generators <- as_generators(rng)
  if (!inherits(to, "connection")) {
    if (!is_string(to) || !nzchar(to)) abort_argument("to", "a path or a connection", to)
    to <- file(to, raw = TRUE)
  }
  is_pipe <- inherits(to, c("pipe", "pipeWin32"))
  must_close <- !or_unwritable(isOpen(to), "It has been closed, so make a new connection.")
  on.exit(if (must_close) watch_write(close(to)))
  if (must_close) {
    or_unwritable(open(to, "wb"), "Check that its folder exists, and that you may write there.")
  }
  or_unwritable(writeBin(raw(), to), paste(
    "Give a path, or a connection that is not yet open or was opened with \"wb\".",
    "To send bytes to a program, give `pipe(\"program\")`; to standard output, `pipe(\"cat\")`."
  ))

  written <- all_atomically(generators, function() {
    written <- write_pieces(to, n, generators)
    check_write(watch_write(flush(to)), to, n)
    if (must_close) {
      must_close <<- FALSE
      closing <- watch_write(close(to))
      check_write(closing, to, n)
      if (is_pipe) check_status(closing$value, "to")
    }
    written
  })
  invisible(written)
}

or_unwritable <- function(code, remedy) {
  result <- tryCatch(code, warning = identity, error = identity)
  if (!inherits(result, "condition")) return(result)
  abort("file", sprintf("`to` cannot be written to: %s.", conditionMessage(result)), remedy, "to")
}

write_pieces <- function(to, n, generators) {
  piece <- 4 * length(generators) * ceiling(2^18 / length(generators))
  written <- 0
  cpp_write_pieces(total = if (is.finite(n)) n else 0, function() {
    if (written == n) return(NULL)
    bytes <- interleaved_bytes(min(n - written, piece), generators)
    if (check_write(watch_write(writeBin(bytes, to)), to, n)) written <<- written + length(bytes)
  })
  written
}

# Warnings are noted and not caught, since catching one would leave close() half done.
watch_write <- function(code) {
  complaint <- NULL
  note <- function(warning) {
    complaint <<- conditionMessage(warning)
    tryInvokeRestart("muffleWarning")
  }
  # The handlers stay outside, since any R code after a failure can lose the system's word of it.
  outcome <- tryCatch(
    withCallingHandlers(cpp_watch_write(function() code), warning = note),
    error = function(error) list(cause = "none", complaint = conditionMessage(error))
  )
  c(outcome, complaint = complaint)
}

# Whether all went well. An endless write may end because its reader has, but for no other cause.
check_write <- function(outcome, to, n) {
  has_failed <- !is.null(outcome$complaint) || outcome$cause %in% c("device", "reader")
  has_reader <- inherits(to, c("pipe", "pipeWin32", "fifo", "sockconn"))
  reader_has_ended <- outcome$cause == "reader" || (outcome$cause == "none" && has_reader)
  if (has_failed && (is.finite(n) || !reader_has_ended)) {
    reason <- if (outcome$cause == "none") outcome$complaint else outcome$reason
    abort(
      "file", sprintf("`to` did not take all the bytes: %s.", reason),
      "Check that it has room for them, or that its reader waits for them all.", "to"
    )
  }
  !has_failed
}

as_generators <- function(rng) {
  several <- is.list(rng) && is.null(names(rng)) && length(rng) > 0L
  lapply(if (several) rng else list(rng), as_generator)
}

interleaved_bytes <- function(n, generators) {
  if (length(generators) == 1L) return(cpp_bytes(n, generators[[1L]]))
  turns <- ceiling(n / 4 / length(generators))
  words <- lapply(generators, function(generator) matrix(cpp_bytes(4 * turns, generator), 4L))
  bytes <- do.call(rbind, words)
  length(bytes) <- n
  as.vector(bytes)
}
