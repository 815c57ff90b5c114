# Prepares a path or a connection for read_text() in C++, so that nothing short of a sound end of
# the data passes for one.

# Connections that decompress a file, and end quietly at damage.
decompressing_classes <- c("gzfile", "bzfile", "xzfile", "zstdfile", "gzcon")

# Returns work(input). `input` has a `path`, or else a function to `read` the next piece.
with_text_input <- function(file, encoding, work) {
  if (!is.null(encoding)) check_encoding(encoding)
  if (!inherits(file, "connection")) return(work(path_input(file, encoding)))
  about <- or_file_error(summary(file))
  if (about$opened == "opened") return(work(open_input(file, about, encoding)))

  is_closed <- FALSE
  on.exit(if (!is_closed) close(file))
  path <- path_behind(about)
  if (!is.null(path)) return(work(path_input(path, encoding)))
  or_file_error(open(file, "rb"))
  checksum <- 0
  work(connection_input(file, encoding, function(piece) {
    if (about$class == "unz") checksum <<- cpp_crc32(piece, checksum)
    if (length(piece) > 0L) return()
    is_closed <<- TRUE
    check_status(or_file_error(close(file)), "file")
    if (about$class == "unz") check_zip_member(about$description, checksum)
    if (about$class == "gzcon") warn_unchecked()
  }))
}

path_input <- function(path, encoding) {
  if (!is_string(path) || !file.exists(path) || dir.exists(path)) {
    abort_argument("file", "the path of a file that exists, or a connection", path)
  }
  list(
    path = system_path(path), bytes = file.size(path), read = NULL, encoding = toString(encoding)
  )
}

system_path <- function(path) enc2native(path.expand(path))

check_encoding <- function(encoding) {
  known <- is_string(encoding) && nzchar(encoding) &&
    !inherits(try(iconv("", encoding, "UTF-8"), silent = TRUE), "try-error")
  if (!known) abort_argument("encoding", "one of `iconvlist()`", encoding)
}

# The file that a connection reads, or NULL.
path_behind <- function(about) {
  if (!about$class %in% c("file", "fifo", decompressing_classes)) return(NULL)
  path <- about$description
  if (about$class == "gzcon") path <- sub("^gzcon[(](.*)[)]$", "\\1", path)
  is_standard_input <- path == "stdin" && about$class %in% c("file", "gzcon")
  if (!is_standard_input && file.exists(path) && !dir.exists(path)) path
}

# A connection that is already open is read from where it stands, so only R can read it.
open_input <- function(connection, about, encoding) {
  is_sound <- about$class %in% decompressing_classes && check_compressed(about)
  is_checked <- is_sound || !about$class %in% c("unz", decompressing_classes)
  has_begun <- FALSE
  input <- connection_input(connection, encoding, function(piece) {
    has_begun <<- has_begun || length(piece) > 0L
    if (length(piece) > 0L) return()
    check_writer_is_done(about, has_begun)
    if (!is_checked) warn_unchecked()
    if (startsWith(about$class, "pipe")) {
      warn(
        "file", "`file` is a pipe that is already open, so a failure of its command goes unseen.",
        "Give the pipe unopened, or check that `close()` gives 0 before you use the sample.", "file"
      )
    }
  })
  if (is_sound) input$read <- blaming_connection(input$read)
  input
}

# For a file that has passed its checks. R's decompressors stumble over padding.
blaming_connection <- function(read) {
  force(read)
  function() {
    tryCatch(read(), fairdraw_error_file = function(error) {
      problem <- sub("\n.*", "", conditionMessage(error))
      remedy <- "Give its path instead, since a connection may fail on a file that is padded."
      abort("file", problem, remedy, "file")
    })
  }
}

# Reads the connection's file a second time, if there is one, and says whether there is.
check_compressed <- function(about) {
  path <- path_behind(about)
  if (is.null(path) || file.size(path) == 0) return(FALSE)
  found <- cpp_check_compressed(system_path(path), file.size(path))
  # bzfile() takes anything else for an empty file.
  if (about$class == "bzfile" && !starts_as_bzip2(path)) {
    abort(
      "file", "`file` is a bzfile() connection, but its file is damaged or is not bzip2.",
      "Give its path instead, or get a whole copy of it.", "file"
    )
  }
  if (found$has_gaps || (about$class == "gzcon" && found$members > 1)) {
    abort(
      "file", "`file` has several compressed parts, and this connection may stop after the first.",
      "Give its path instead.", "file"
    )
  }
  TRUE
}

starts_as_bzip2 <- function(path) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  grepl("^425a683[1-9]$", paste(readBin(connection, raw(), 4L), collapse = ""))
}

check_zip_member <- function(description, checksum) {
  agrees <- or_file_error(stated_zip_checksum(description)) == checksum
  if (isFALSE(agrees)) abort_file("its zip data are damaged")
  if (is.na(agrees)) warn_unchecked()
}

warn_unchecked <- function() {
  warn(
    "file", "R decompresses `file` without checking it, so damage goes unseen.",
    "Give a path, or a connection that is not yet open, or one to the compressed bytes.", "file"
  )
}

# A connection that does not block takes a pause for the end.
check_writer_is_done <- function(about, has_begun) {
  if (!about$class %in% c("file", "fifo")) return(invisible())
  if ((about$class == "fifo" && !has_begun) || cpp_pipe_has_more(system_path(about$description))) {
    abort(
      "file", "`file` came to a stop before its writer had finished.",
      "Give its path, or open it with `blocking = TRUE`.", "file"
    )
  }
}

# `status` is what close() gave, which for a pipe tells how its command ended.
check_status <- function(status, argument) {
  if (is.null(status) || status %in% c(0L, NA)) return(invisible())
  code <- if (.Platform$OS.type == "unix" && status %% 256L == 0L) status %/% 256L else status
  abort(
    "file", sprintf("`%s` cannot be used: its command failed, with status %d.", argument, code),
    "Check the command, and what it printed.", argument
  )
}

# Reads an open connection in pieces.

piece_bytes <- 2^18

# The input for read_text() in C++. watch() is shown each piece, and an empty one at the end.
connection_input <- function(connection, encoding, watch) {
  if (summary(connection)$text == "binary") {
    read_piece <- function() or_file_error(readBin(connection, raw(), piece_bytes))
  } else {
    read_piece <- line_reader(connection, encoding)
    encoding <- "UTF-8"
  }
  read <- function() {
    piece <- read_patiently(connection, read_piece)
    watch(piece)
    piece
  }
  list(path = "", bytes = 0, read = read, encoding = toString(encoding))
}

# A socket or a download gives nothing while its writer pauses, just as it does at the end.
read_patiently <- function(connection, read_piece) {
  patience <- getOption("timeout", 60)
  deadline <- Sys.time() + patience
  is_socket <- inherits(connection, "sockconn")
  repeat {
    # A socket that is ready to be read, and yet gives nothing, has been closed.
    is_ready <- !is_socket || socketSelect(list(connection), timeout = 0)
    piece <- read_piece()
    if (length(piece) > 0L || (is_ready && !isIncomplete(connection))) return(piece)
    if (Sys.time() > deadline) {
      abort(
        "file", sprintf("`file` has not ended, but has given no more for %g seconds.", patience),
        "Open it in binary mode with `blocking = TRUE`, or raise `options(timeout)`.", "file"
      )
    }
    Sys.sleep(0.01)
  }
}

# A connection in text mode gives only lines, which R has already split, and has decoded if the
# connection was given an encoding. R does not say whether it was. But a file that was cannot seek,
# and text in another encoding is almost never valid UTF-8.
line_reader <- function(connection, encoding) {
  is_decoded <- if (is.null(encoding)) TRUE else if (can_seek_file(connection)) FALSE else NA
  lines_read <- 0
  function() {
    lines <- read_lines(connection)
    if (length(lines) == 0L) return(raw())
    if (lines_read == 0 && grepl("^\ufeff", lines[[1L]], useBytes = TRUE)) is_decoded <<- TRUE
    is_marked <- Encoding(lines) %in% c("latin1", "UTF-8")
    lines[is_marked] <- enc2utf8(lines[is_marked])
    if (is.na(is_decoded)) is_decoded <<- seems_decoded(lines[!is_marked], encoding)
    Encoding(lines) <- "bytes"
    lines <- paste0(lines, "\n") # first, since a decoder may hold back the last letter that it sees
    if (!isTRUE(is_decoded)) {
      lines[!is_marked] <- iconv(lines[!is_marked], encoding, "UTF-8")
      if (anyNA(lines)) abort_undecodable(lines_read + which(is.na(lines))[[1L]], encoding)
    }
    lines_read <<- lines_read + length(lines)
    Encoding(lines) <- "bytes"
    charToRaw(paste(lines, collapse = ""))
  }
}

can_seek_file <- function(connection) {
  inherits(connection, c("file", "gzfile")) && isSeekable(connection)
}

# NA while it makes no difference.
seems_decoded <- function(lines, encoding) {
  if (any(grepl("[^\001-\177]", lines, useBytes = TRUE))) return(all(validUTF8(lines)))
  if (identical(iconv("a\n", encoding, "UTF-8"), "a\n")) NA else TRUE
}

# R cuts a line short at a zero byte, and the text at a byte that it cannot decode, with only a
# warning. Its one harmless warning is of a last line that has no line end.
read_lines <- function(connection) {
  harmless <- gettextf(
    "incomplete final line found on '%s'", summary(connection)$description, domain = "R"
  )
  or_file_error(withCallingHandlers(
    readLines(connection, 10000L),
    warning = function(w) if (conditionMessage(w) == harmless) invokeRestart("muffleWarning")
  ))
}

abort_undecodable <- function(line, encoding) {
  abort(
    "encoding", sprintf("Line %.0f of `file` is not valid %s.", line, encoding),
    "Check that the file is whole, or name another `encoding`.", "file"
  )
}

# R's unz() connections never compare what they read with the checksum in the archive.

# The CRC-32 that the archive's directory gives for the member, or NA if it cannot be found.
# `description` is the archive's path, a colon, and the member's name.
stated_zip_checksum <- function(description) {
  directory <- zip_directory(sub(":[^:]*$", "", description))
  member <- charToRaw(sub(".*:", "", description))
  at <- 0
  while (at + 46 <= length(directory)) {
    lengths <- vapply(at + c(28, 30, 32), little_endian, 0, bytes = directory, count = 2L)
    if (identical(directory[at + 46 + seq_len(lengths[[1L]])], member)) {
      return(little_endian(directory, at + 16, 4L))
    }
    at <- at + 46 + sum(lengths)
  }
  NA_real_
}

# An archive ends with 22 bytes that say where its directory is, and a comment of under 2^16.
zip_directory <- function(path) {
  size <- file.size(path)
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  read_from <- function(offset) {
    seek(connection, offset)
    readBin(connection, raw(), size - offset)
  }
  ending <- read_from(max(size - 22 - 2^16, 0))
  at <- utils::tail(grepRaw("PK\005\006", ending, fixed = TRUE, all = TRUE), 1L) - 1
  offset <- if (length(at) == 1L) little_endian(ending, at + 16, 4L) else Inf
  if (offset < min(size, 2^32 - 1)) read_from(offset) else raw()
}

little_endian <- function(bytes, offset, count) {
  sum(as.integer(bytes[offset + seq_len(count)]) * 256^(seq_len(count) - 1L))
}
