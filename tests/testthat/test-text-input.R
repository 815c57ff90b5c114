numbers <- as.character(sample2(6e4, rng = "numbers"))
plain <- encode(paste0(c("n", numbers), "\n", collapse = ""))
packers <- list(
  gzip = function(bytes) compress(bytes, gzfile), bzip2 = function(bytes) compress(bytes, bzfile),
  xz = function(bytes) compress(bytes, xzfile), zstd = function(bytes) compress_by(bytes, "zstd")
)

all_lines <- function(file, ...) {
  lines <- sample_lines(file, Inf, rng = 1, ...)
  unname(lines[order(as.numeric(names(lines)))])
}

is_refused <- function(code) inherits(tryCatch(code, error = identity), "fairdraw_error")

for (format in names(packers)) {
  pack <- packers[[format]]

  test_that(paste("sound", format, "files are read in silence, joined or padded"), {
    parts <- list(pack(plain[1:999]), pack(raw()), pack(plain[-(1:999)]))
    expected <- sample_lines(local_bytes(plain), 9, rng = 1)
    for (padding in list(raw(), raw(3), raw(2 * piece_bytes), charToRaw("\r\n"))) {
      for (bytes in list(c(unlist(parts), padding), unlist(lapply(parts, c, padding)))) {
        expect_identical(expect_silent(sample_lines(local_bytes(bytes), 9, rng = 1)), expected)
      }
    }
    connection <- withr::local_connection(rawConnection(unlist(parts)))
    expect_identical(sample_lines(connection, 9, rng = 1), expected)
  })

  test_that(paste("no cut and no changed byte in a", format, "file gives other lines"), {
    packed <- pack(encode("alpha\nbeta\ngamma\n"))
    suffix <- c(gzip = ".gz", bzip2 = ".bz2", xz = ".xz", zstd = ".zst")[[format]]
    cut_at <- function(n, bytes) {
      is_refused(all_lines(local_bytes(bytes[seq_len(n)], suffix = suffix)))
    }
    expect_true(all(vapply(seq_along(packed) - 1, cut_at, NA, packed)))
    expect_true(all(vapply(length(packed) + seq_along(packed[-1]), cut_at, NA, rep(packed, 2))))
    is_harmless <- function(at) {
      path <- local_bytes(replace(rep(packed, 2), at, xor(rep(packed, 2)[at], as.raw(4))))
      is_refused(lines <- all_lines(path)) || identical(lines, rep(c("alpha", "beta", "gamma"), 2))
    }
    expect_true(all(vapply(seq_len(2 * length(packed)), is_harmless, NA)))
  })

  test_that(paste("a damaged", format, "file is an error that says so, and moves nothing"), {
    withr::local_seed(1)
    packed <- pack(plain)
    half <- length(packed) %/% 2
    damaged <- list(
      packed[1:half], replace(packed, half + 1:512, as.raw(0)), c(packed, charToRaw("more text")),
      replace(packed, half:length(packed), as.raw(0)), c(packed, replace(packed, 1:512, as.raw(0)))
    )
    for (bytes in damaged) {
      path <- local_bytes(bytes)
      expect_rejects(sample_lines(path, 3), "file", "file")
      expect_rejects(sample_csv(path, 3), "file", "file")
      expect_rejects(sample_csv(path, 3, nrows = 5), "file", "file")
      expect_rejects(sample_lines(file(path), 3), "file", "file")
      for (mode in c("rb", "rt")) {
        expect_rejects(sample_lines(withr::local_connection(gzfile(path, mode)), 3), "file", "file")
      }
    }
  })
}

test_that("a bgzip file must end with its empty member", {
  block <- function(text) {
    member <- compress(charToRaw(text), gzfile)
    extra <- as.raw(c(6, 0, 0x42, 0x43, 2, 0, length(member) + 7, 0))
    c(replace(member[1:10], 4, as.raw(4)), extra, member[-(1:10)])
  }
  expect_identical(all_lines(local_bytes(c(block("a\n"), block("b\n"), block("")))), c("a", "b"))
  expect_rejects(all_lines(local_bytes(c(block("a\n"), block("b\n")))), "file", "file")
})

test_each("zstd may start with any skippable frame", cases(first = c(0x50, 0x51, 0x5f)), {
  frame <- as.raw(c(first, 0x2a, 0x4d, 0x18, 3, 0, 0, 0, 1, 2, 3))
  expect_identical(all_lines(local_bytes(c(frame, packers$zstd(encode("a\nb\n"))))), c("a", "b"))
})

test_each("a tar archive is named as one", cases(compression = c("none", "gzip", "xz")), {
  withr::local_dir(withr::local_tempdir())
  writeLines(c("a,b", "1,2"), "table.csv")
  utils::tar("archive", "table.csv", compression, tar = "internal")
  expect_rejects(sample_csv("archive", 1), "file", "file")
  expect_error(sample_lines("archive", 1), "tar archive.*`untar", class = "fairdraw_error_file")
})

test_that("a file that was compressed twice is named as one", {
  twice <- local_bytes(packers$gzip(packers$xz(plain)))
  expect_error(sample_lines(twice, 1), "xz data inside", class = "fairdraw_error_file")
})

test_that("old lzma files are read", {
  packed <- compress_by(plain, "xz", "--format=lzma")
  expect_identical(all_lines(local_bytes(packed))[-1], numbers)
  expect_rejects(all_lines(local_bytes(utils::head(packed, -9))), "file", "file")
})

test_that("text that only looks compressed is text, and an archive is named as one", {
  expect_identical(all_lines(local_lines("BZh is Breton")), "BZh is Breton")
  expect_identical(all_lines(local_bytes(encode("a\n"), suffix = ".gz")), "a")
  expect_identical(all_lines(local_bytes(encode("]\n", "UTF-32LE")), encoding = "UTF-32LE"), "]")
  expect_error(all_lines(local_lines("PK\003\004")), "zip", class = "fairdraw_error_file")
})

test_that("an open connection that would stop between members is refused", {
  member <- packers$gzip(encode("a\n"))
  joined <- local_bytes(rep(member, 2))
  expect_identical(all_lines(withr::local_connection(gzfile(joined, "rb"))), c("a", "a"))
  expect_rejects(all_lines(withr::local_connection(gzcon(file(joined, "rb")))), "file", "file")
  spaced <- withr::local_connection(gzfile(local_bytes(c(member, raw(4), member)), "rb"))
  expect_rejects(all_lines(spaced), "file", "file")
  hidden <- withr::local_connection(gzcon(rawConnection(member)))
  expect_warning(all_lines(hidden), class = "fairdraw_warning_file")
})

test_that("a member of a zip archive is checked", {
  skip_if(!nzchar(Sys.which("zip")), "zip is not installed")
  files <- c(local_lines("other"), local_lines("alpha", "beta"))
  archive <- withr::local_tempfile(fileext = ".zip")
  utils::zip(archive, files, flags = "-0jq", zip = "zip")
  expect_identical(expect_silent(all_lines(unz(archive, basename(files[2])))), c("alpha", "beta"))
  bytes <- readBin(archive, raw(), 1e4)
  changed <- local_bytes(replace(bytes, grepRaw("beta", bytes), charToRaw("z")))
  expect_rejects(all_lines(unz(changed, basename(files[2]))), "file", "file")
})

test_that("a decoder gives up its last letter", {
  for (encoding in intersect(c("WINDOWS-1258", "WINDOWS-1255", "TCVN"), toupper(iconvlist()))) {
    last <- if (encoding == "WINDOWS-1255") "\u05d0" else "c"
    path <- local_bytes(encode(paste0("a\nb\n", last, "\n"), encoding))
    writeBin(utils::head(readBin(path, raw(), 9), -1), path)
    expect_identical(all_lines(path, encoding = encoding), c("a", "b", last))
    connection <- withr::local_connection(file(path, "rt"))
    expect_identical(all_lines(connection, encoding = encoding), c("a", "b", last))
  }
})

test_that("text is decoded once, whether or not its connection has done so", {
  skip_if_not(l10n_info()[["UTF-8"]])
  read <- function(connection, encoding) {
    on.exit(close(connection))
    all_lines(connection, encoding = encoding)
  }
  # The second is valid UTF-8 even before it is decoded.
  for (word in c("caf\u00e9", "\u00c3\u00a9")) {
    lines <- c(rep("plain", 10001), word)
    for (encoding in c("latin1", "UTF-16LE")) {
      path <- local_bytes(encode(paste(lines, collapse = "\n"), encoding))
      expect_true(identical(read(file(path, "rt", encoding = encoding), encoding), lines))
      expect_true(identical(read(file(path, "rt", encoding = encoding), NULL), lines))
      expect_true(identical(all_lines(file(path, encoding = encoding), encoding = encoding), lines))
    }
    expect_identical(read(file(local_bytes(encode(word, "latin1")), "rt"), "latin1"), word)
    expect_identical(read(textConnection(word), "latin1"), word)
  }
  latin <- local_bytes(encode("a\ncaf\u00e9\nb\n", "latin1"))
  expect_rejects(read(file(latin, "rt", encoding = "UTF-8"), NULL), "file", "file")
  expect_rejects(read(file(local_bytes(as.raw(c(97, 0, 98, 10))), "rt"), NULL), "file", "file")
})

test_that("a pipe whose command fails is an error", {
  skip_on_os("windows")
  withr::local_seed(1)
  expect_identical(all_lines(pipe("echo a; sleep 0.1; echo b")), c("a", "b"))
  for (command in c("echo a; echo b; exit 3", "echo a; kill -9 $$")) {
    expect_rejects(sample_lines(pipe(command), 1), "file", "file")
    expect_rejects(sample_csv(pipe(command), 1), "file", "file")
  }
  opened <- withr::local_connection(pipe("echo a", "r"))
  expect_warning(all_lines(opened), "`close\\(\\)`", class = "fairdraw_warning_file")
})

test_that("a named pipe whose writer pauses is read whole, or refused", {
  skip_on_cran()
  skip_on_os("windows")
  paused <- function(pause, envir = parent.frame()) {
    path <- withr::local_tempfile(.local_envir = envir)
    close(fifo(path, "w+"))
    writer <- sprintf("(echo a; sleep %s; echo b) > %s 2>/dev/null", pause, shQuote(path))
    system(writer, wait = FALSE)
    path
  }
  expect_identical(all_lines(paused(0.1)), c("a", "b"))
  expect_identical(all_lines(fifo(paused(0.1))), c("a", "b"))
  for (mode in c("r", "rb")) {
    blocking <- withr::local_connection(fifo(paused(0.1), mode, blocking = TRUE))
    expect_identical(all_lines(blocking), c("a", "b"))
    hasty <- withr::local_connection(fifo(paused(5), mode))
    Sys.sleep(0.1)
    expect_rejects(all_lines(hasty), "file", "file")
  }
})

test_that("a socket whose writer pauses is not taken to have ended", {
  skip_on_cran()
  withr::local_options(timeout = 1)
  port <- 20000L + Sys.getpid() %% 10000L
  server <- tryCatch(serverSocket(port), error = function(error) skip("the port is taken"))
  withr::defer(close(server))
  for (ends in c(TRUE, FALSE)) {
    writer <- socketConnection("localhost", port, open = "wb")
    reader <- withr::local_connection(socketAccept(server, open = "rb"))
    writeLines(c("a", "b"), writer)
    if (!ends) expect_rejects(all_lines(reader), "file", "file")
    close(writer)
    if (ends) expect_identical(all_lines(reader), c("a", "b"))
  }
})

test_that("a read that fails is not taken for the end", {
  skip_if_not(file.exists("/proc/self/mem")) # whose first page cannot be read
  expect_rejects(sample_lines("/proc/self/mem", Inf), "file", "file")
})

test_that("an open bzfile() on anything but bzip2 is no empty file", {
  packed <- compress(plain, bzfile)
  damaged <- lapply(1:4, function(i) replace(packed, i, as.raw(0)))
  for (bytes in c(damaged, list(plain, compress(plain, gzfile)))) {
    for (mode in c("r", "rb")) {
      connection <- withr::local_connection(bzfile(local_bytes(bytes), mode))
      expect_rejects(sample_lines(connection, Inf), "file", "file")
    }
  }
})

test_that("an open connection to a padded file gives its lines, or asks for its path", {
  expected <- sample_lines(local_bytes(plain), 9, rng = 1)
  for (connect in c(gzfile, bzfile, xzfile)) {
    for (padding in list(raw(3), raw(512), charToRaw("\r\n"))) {
      for (mode in c("r", "rb")) {
        path <- local_bytes(c(compress(plain, connect), padding))
        connection <- withr::local_connection(connect(path, mode))
        tryCatch(
          expect_identical(sample_lines(connection, 9, rng = 1), expected),
          fairdraw_error = function(error) expect_match(conditionMessage(error), "Give its path")
        )
      }
    }
  }
})
