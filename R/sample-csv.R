#' Sample records from a CSV file of any size
#'
#' @description
#' Draws a simple random sample of a table's records, or one from each stratum. It reads the file
#' once, and needs memory only for the sample. `sample_csv(path, 100)` is usually enough, since the
#' separator, the header and the decimal mark are worked out.
#'
#' A *record* is a row of the table, which may span several lines. Titles, the header and blank rows
#' are not records. A *stratum* is a group of records that share a value, such as a region.
#'
#' A message says how many records there were, what was skipped, and which line gave the column
#' names. **Compare the count and the names with those that you expect.** If the layout is in doubt,
#' a warning or an error names the line, and the argument that settles it.
#'
#' @section Files:
#' The separator may be a comma, a semicolon, a tab or `|`. Titles above the table, blank rows and
#' repeats of the header are skipped. A total near either end gets a warning, but **subtotals
#' elsewhere are taken for records**. [csv_layout] has the rules.
#'
#' A file may be compressed with gzip, bzip2, xz or zstd. Compressed data that end early, or a read
#' that fails, are an error. [sample_lines()] describes the encodings and formats, and says which
#' damage can be detected.
#'
#' @section Types:
#' A column's type is judged from all its values, so it does not depend on the draw.
#' It is numeric if each is a plain number, and logical if each is `TRUE` or `FALSE`.
#' A *plain number* is one such as `-12`, `1.5`, `1.5e3`, `1e+03` or `Inf`.
#' Any other column is text, exactly as written. That includes dates, amounts such as
#' `$1,200`, and any column with a value that may be an identifier: one that starts
#' with a needless 0 or a `+`, looks like `12E3`, or has over 15 digits before its decimal mark.
#' To keep codes such as `1.10` too, give `convert = FALSE`.
#'
#' @section What a seed gives:
#' The same table gives the same records for a seed, however it was saved.
#'
#' The rule below is part of [fairdraw_streams], which defines the integers. Each stratum has a
#' *reservoir*, which holds its sample so far, with places 0 to its `size` - 1, and all of them read
#' one generator. Take the records in the file's order. Record t = 1, 2, ... of its stratum draws a
#' place j below t, even if `size` is 0. If t is at most `size`, the record in place j moves to
#' place t - 1. Then, if j is below `size`, the new record takes place j. The result lists the
#' strata in order of first appearance, and each in order of place. Without strata, this is the
#' sample that a [reservoir()] takes of the records.
#'
#' @inheritParams sample_lines
#' @param size A whole number of records, or `Inf` for all of them in random order.
#'   With `strata` it is the number from each stratum. Or give one for each, matched by
#'   name as in [sample_rows()], such as `c(North = 10, South = 5)`. A file or a stratum
#'   with too few records is an error.
#' @param strata `NULL`; a one-sided formula such as `~ region + year`; a character
#'   vector of column names; or a vector with a value for each record. Values are
#'   compared as they are written, and none may be missing.
#' @param sep `NULL` to work it out, or a string with the character between fields.
#' @param skip `NULL` to work it out, or a whole number of lines above the table.
#' @param header `TRUE` or `FALSE`: does the table's first row name its columns? `NULL` means that
#'   it does, but is an error if that row looks like data. Or a character vector of names, for a
#'   table that starts with its first record.
#' @param nrows A whole number: the table ends after this many records. Use it to leave
#'   out totals or notes below the table.
#' @param quote A string with the quote character, or `""` if there is none.
#' @param dec `NULL` to work it out, or a string with the decimal mark, `"."` or `","`. Marks for
#'   thousands are never read.
#' @param na `NULL`, or a character vector of the values that mean "missing". An empty
#'   field is missing too, except in a column of text.
#' @param fill `TRUE` or `FALSE`: may records leave out the empty fields at their end?
#' @param convert `TRUE`, or `FALSE` to return every column as text.
#' @param ... Must be empty. Write the names `comment` and `escape` in full.
#' @param comment A string such as `"#"`: lines that start with it are skipped, wherever
#'   they are. `""` means that there are no comments. With `NULL`, a line that starts with
#'   `#` may be a title, and gets a warning if it is read where it may be a comment.
#' @param escape `NULL` to work it out; the string `"\\"` if a backslash makes plain text of a
#'   quote, a separator or another backslash; or `""` if none does.
#' @return A data frame of the records, in random order within each stratum. Two columns
#'   are added: `.row`, the record's number, counted from 1; and `.prob`, its exact
#'   chance of being drawn. The attribute `records` is the number in the table. A column
#'   without a name is called `V` and its number, or is left out if it is empty.
#' @family sampling
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(con = path, c(
#'   "Ledger for March", "",
#'   "id;region;amount;note",
#'   "00123;North;12,50;",
#'   "00124;South;7,25;\"late;", "paid in April\"",
#'   ";;;",
#'   "00125;North;830,00;",
#'   "00126;South;41,10;refund"
#' ))
#' sample_csv(path, 3, rng = "42")
#' sample_csv(path, c(North = 1, South = 2), strata = ~ region, rng = "42")
#' unlink(path)
#' @export
sample_csv <- function(file, size, strata = NULL, sep = NULL, skip = NULL, header = NULL,
                       encoding = NULL, rng = NULL, nrows = Inf, quote = "\"", dec = NULL,
                       na = "NA", fill = FALSE, convert = TRUE, ..., comment = NULL,
                       escape = NULL) {
  check_no_dots(...) # they keep `co` short for `convert`, and `e` for `encoding`
  if (missing(file)) abort_missing("file")
  if (missing(size)) abort_missing("size")
  plan <- csv_planner(size, strata)
  settings <- csv_settings(sep, skip, header, nrows, quote, dec, na, fill, convert, comment, escape)
  atomically(rng, function(generator) {
    read <- with_text_input(file, encoding, function(input) {
      cpp_sample_csv(input, settings, plan, generator)
    })
    edges <- edge_records(read$file, settings$na)
    if (is.null(header)) check_header_is_no_record(read$file, edges)
    doubts <- read$file$doubts
    for (argument in names(doubts)) warn("csv", doubts[[argument]], argument = argument)
    warn_of_totals(read$file, edges, settings$nrows)
    check_csv_strata(read, settings)
    sample <- csv_frame(read)
    inform("csv", describe_csv(read, settings))
    sample
  })
}

# Letters, digits, signs and points are left out, since numbers have them.
csv_separators <- strsplit(",;\t| :!#$%&*/=?@\\^_~\001\037", "")[[1L]]

csv_settings <- function(sep, skip, header, nrows, quote, dec, na, fill, convert, comment, escape) {
  if (!is.null(sep)) check_sign(sep, csv_separators, "one character, like \",\", \"\\t\" or \" \"")
  if (!is.null(dec)) check_sign(dec, c(".", ","), "\".\" or \",\"")
  check_sign(quote, c("\"", "'", "`", ""), "one quote character, or \"\"")
  if (!is.null(escape)) check_sign(escape, c("\\", ""), "\"\\\\\", or \"\" if quotes are doubled")
  if (!is.null(comment) && (!is_string(comment) || grepl("^[ \t\"]|[\r\n]", comment))) {
    abort_argument("comment", "the mark that starts a comment, such as \"#\"", comment)
  }
  if (!is.null(na) && (!is.character(na) || anyNA(na))) abort_argument("na", "strings", na)
  list(
    sep = sep, skip = if (!is.null(skip)) check_count(skip), header = check_csv_header(header),
    nrows = if (!identical(nrows, Inf)) check_count(nrows), quote = quote, dec = dec,
    na = as_utf8(na), fill = check_flag(fill), convert = check_flag(convert),
    comment = if (!is.null(comment)) as_utf8(comment), escape = escape
  )
}

check_sign <- function(x, choices, expected, argument = deparse(substitute(x))) {
  if (!is_string(x) || !x %in% choices) abort_argument(argument, expected, x)
}

check_csv_header <- function(header) {
  if (is.null(header) || isTRUE(header) || isFALSE(header)) return(header)
  if (!is.character(header) || length(header) == 0L || anyNA(header)) {
    abort_argument("header", "NULL, TRUE, FALSE, or the columns' names", header)
  }
  as_utf8(header)
}

csv_names <- function(written) {
  unnamed <- which(!nzchar(written))
  make.unique(replace(written, unnamed, paste0("V", unnamed)))
}

csv_frame <- function(read) {
  columns <- stats::setNames(read$sample$columns, csv_names(read$file$names))
  strata <- read$strata
  drawn <- pmin(strata$size, strata$count)
  # Strata such as 1.1 and 1.10 must not become one number.
  for (i in seq_along(read$plan$columns)) {
    column <- read$plan$columns[[i]]
    if (is.character(columns[[column]])) next
    values <- utils::type.convert(unique(strata$values[[i]]), as.is = TRUE, dec = read$dec)
    if (anyDuplicated(values) > 0L) columns[[column]] <- rep(strata$values[[i]], drawn)
  }

  is_spare <- read$columns$is_empty & !nzchar(read$file$names)
  # Without a header, only the empty columns at the end can be told from real ones.
  if (!read$file$has_header) is_spare <- from_here_on(is_spare)
  columns <- columns[!is_spare]
  records <- read$file$records[["count"]]
  columns$.row <- read$sample$row
  if (records <= .Machine$integer.max) columns$.row <- as.integer(columns$.row)
  columns$.prob <- rep(drawn / strata$count, drawn)
  rows <- .set_row_names(length(columns$.row))
  structure(columns, class = "data.frame", row.names = rows, records = records)
}
