#' Sample lines from a file of any size
#'
#' Draws a simple random sample of lines in one pass, with memory for the sample
#' alone. It gives the lines that a [reservoir()] on the same generator would.
#'
#' Every line counts, even a blank one. So for a table use [sample_csv()], which
#' knows a record from a title, a blank row or one line of a quoted value.
#'
#' @section Files:
#' Lines may end in LF, CRLF or CR, and the last needs no ending. UTF-8 and UTF-16
#' are recognised with or without a byte-order mark, and UTF-32 with one. Anything
#' else is an error until you name its `encoding`.
#'
#' A file may be compressed with gzip, bzip2, xz or zstd, whatever its name. It may
#' be several such files joined together, and may be padded with zeros or line ends.
#' A format whose library was missing when fairdraw was installed is refused. For a
#' file in a zip archive, give `unz(archive, name)`. Unpack a tar archive first.
#'
#' @section Damage:
#' A sample of part of a file must not pass for a sample of the whole. So each of
#' these is an error, and leaves the generator where it was:
#'
#' * compressed data that end early, or that fail their checksum;
#' * a zero byte in the text, or a failed read from a path;
#' * a [pipe()] whose command ends with a status other than 0. In a chain of commands
#'   the shell reports only the last, unless it is told to `set -o pipefail`;
#' * a [fifo()] that was opened without blocking and stops while its writer is still
#'   there, or a socket that is silent for `getOption("timeout")` seconds.
#'
#' A path or an unopened connection is safest. There is a warning for what cannot be
#' checked: a pipe or `unz()` that is already open, and `gzcon()` over anything but a
#' file. Damage cannot show where the format keeps no trace of it: in plain text
#' that is cut or altered, in a cut that falls exactly between two joined files, or in
#' altered data that were compressed without a checksum.
#'
#' @param file A string with the path of a file, or a connection. One that is open is
#'   read from where it stands and left open, and any other is opened and closed.
#' @param size A whole number, or `Inf` to shuffle every line. If there are fewer
#'   lines, you get them all with a warning.
#' @param header `TRUE` or `FALSE`: is the first line a header? It is then left
#'   out of the draw and returned ahead of the sample.
#' @inheritParams runif2
#' @param encoding `NULL`, or a string such as `"windows-1252"`: see
#'   [iconvlist()]. A byte-order mark overrides it.
#' @return A character vector in UTF-8 and in random order, whose names are the
#'   line numbers in the file.
#' @family sampling
#' @examples
#' path <- tempfile(fileext = ".txt.gz")
#' connection <- gzfile(path, "w")
#' writeLines(state.name, connection)
#' close(connection)
#'
#' sample_lines(path, 3, rng = "42")
#' unlink(path)
#' @export
sample_lines <- function(file, size, header = FALSE, rng = NULL, encoding = NULL) {
  if (missing(file)) abort_missing("file")
  size <- check_size_or_all(size)
  check_flag(header)
  generator <- as_generator(rng)
  lines <- with_text_input(file, encoding, function(input) {
    cpp_sample_lines(input, min(size, max_count), header, generator)
  })

  found <- max(length(lines$text) - header, 0L)
  if (is.finite(size) && found < size) {
    warn(
      "short", sprintf("`size` is %s, but `file` has only %s lines to draw from.",
        format_count(size), format_count(found)
      ),
      "All of them are returned.", "size"
    )
  }
  stats::setNames(lines$text, sprintf("%.0f", lines$number))
}
