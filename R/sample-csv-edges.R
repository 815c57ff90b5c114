# Judges the first and last records of a table. Finds a record that was taken for the header, and a
# total or a note that was taken for a record.

# The first and last records, as a matrix of `values` with each row's `line` and `number`.
edge_records <- function(file, na) {
  count <- length(file$edge_lines)
  values <- matrix(file$edge_values, count, byrow = TRUE)
  values[values %in% na] <- ""
  is_first <- seq_len(count) <= edge_length
  number <- seq_len(count) + ifelse(is_first, 0, file$records[["count"]] - count)
  list(values = values, line = file$edge_lines, number = number)
}

edge_length <- 12L # Edges::kRecords in C++

calendar_words <- paste0(
  "(?i)(?<!\\pL)(",
  paste(collapse = "|", c(
    month.name, month.abb, "sept", "(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?"
  )),
  ")(?!\\pL)|(?<=[0-9 ])[ap]m\\b|(?<=[0-9])(st|nd|rd|th)\\b"
)

# What is left of a value without its particular number or date: INV9 for both INV7 and INV1001.
value_shape <- function(text) {
  text <- sub("^(?=.*[0-9])[0-9a-fA-F-]{16,}$", "0x0", text, perl = TRUE)
  text <- gsub(calendar_words, "M", text, perl = TRUE)
  gsub("(^[-+])?[0-9]+([.,'][0-9]+)*", "9", text, perl = TRUE)
}

# AA9999 for both XY1234 and PQ5678.
code_shape <- function(text) {
  gsub("[0-9]", "9", gsub("\\p{Lu}", "A", text, perl = TRUE), perl = TRUE)
}

# Whether `value` has digits, and is written like most of the `others` in its column.
is_like <- function(value, others) {
  others <- others[nzchar(others)]
  if (length(others) == 0L || !grepl("[0-9]", value)) return(FALSE)
  is_amount <- grepl("\\p{Sc}|^[(].*[.,]", value, perl = TRUE) && is_dressed_number(value)
  matches <- value_shape(others) == value_shape(value) |
    (grepl("([0-9].*){3}", value) & code_shape(others) == code_shape(value)) |
    (is_amount & is_dressed_number(others))
  mean(matches) >= 0.5
}

# The reader has already judged plain numbers and years.
check_header_is_no_record <- function(file, edges) {
  if (length(edges$line) == 0L) return(invisible())
  names <- sub("^[0-9]+$", "", file$names)
  below <- utils::head(edges$values, edge_length)
  datum <- Position(function(j) is_like(names[[j]], below[, j]), seq_len(ncol(below)))
  if (is.na(datum)) return(invisible())
  abort(
    "csv",
    sprintf(
      "Line %.0f of `file` may be a header or a record: it has the value %s, like those below it.",
      file$top_line, excerpt(names[[datum]])
    ),
    paste(
      "Give `header = TRUE` if it names the columns, `header = FALSE` if it is a record,",
      "or `skip` if it is a title."
    ),
    "header"
  )
}

total_words <- paste(collapse = "|", c(
  "(grand |sub-? ?|net |gross |overall )?totals?", "totale", "totaal", "totalt", "totaux",
  "totales", "(gesamt|end|zwischen)summe", "summe", "gesamt(ergebnis)?", "insgesamt", "eindtotaal",
  "razem", "celkem", "(genel )?toplam", "yhteens\u00e4", "i alt", "\u00f6sszesen",
  "\u0438\u0442\u043e\u0433\u043e", "\u0432\u0441\u0435\u0433\u043e", # Russian
  "[\u5408\u7dcf\u603b\u7e3d\u5c0f][\u8a08\u8ba1]", "[\ud569\ucd1d]\uacc4", # East Asian
  "(\u0627\u0644)?\u0645\u062c\u0645\u0648\u0639" # Arabic
))
total_qualifiers <- "g[e\u00e9]n[e\u00e9]ral|generale|geral|complessivo|amount|due|ttc|ht"

# These are also names and categories, so they count only in a row that is unlike the others.
summary_words <- "sum|summa|suma|somme|average|mean|count"

has_words <- function(text, ...) {
  grepl(paste0("(*UCP)^[\\s*=-]*", ...), text, ignore.case = TRUE, perl = TRUE)
}

# What each of the edge records looks like: a `total`, a `note`, or `odd` in some lesser way.
judge_edges <- function(edges, file) {
  is_filled <- edges$values != ""
  rows <- seq_len(nrow(is_filled))
  first <- cbind(rows, max.col(is_filled, "first"))
  label <- edges$values[first]
  filled <- rowSums(is_filled)
  width <- sum(colSums(is_filled) > 0)
  ending <- "[\\s*=-]*([:(\uff1a].*)?$"
  says_total <- has_words(edges$values, "(", total_words, ")( (", total_qualifiers, "))?", ending)
  dim(says_total) <- dim(is_filled)
  is_total <- says_total[first]
  # A total may have a date or a code ahead of its label.
  says_total_once <- rowSums(says_total[, colSums(says_total) == 1L, drop = FALSE]) > 0L
  is_summary <- has_words(label, "(", summary_words, ")", ending)
  starts_as_total <- has_words(label, "(", total_words, "|sum)\\b")

  # Each row is compared with the plain ones above it, and the first with those below.
  is_plain <- !starts_as_total & !is_summary & filled > 1L
  is_numbered <- grepl("[0-9]", label)
  peers <- lapply(rows, function(row) which(is_plain & if (row == 1L) rows > 1L else rows < row))
  has_gap <- vapply(rows, function(row) {
    is_usual <- colMeans(is_filled[peers[[row]], , drop = FALSE]) > 0.8
    isTRUE(any(is_usual & !is_filled[row, ]))
  }, NA)
  lacks_number <- !is_numbered & vapply(peers, function(p) isTRUE(mean(is_numbered[p]) > 0.8), NA)
  is_odd <- has_gap | lacks_number

  # A label that comes again, in a full row, is a category such as the "Total" of men and women.
  is_category <- label %in% label[duplicated(label)] & !is_odd & rows < length(rows)
  is_last_sum <- rows == length(rows) & has_words(label, "sum", ending)
  is_unlabelled <- edges$line == file$unlabelled[["line"]] & edges$number > 3 & 2 * filled <= width
  list(
    label = label, is_odd = is_odd,
    is_total = (is_total & !is_category) | is_last_sum | (starts_as_total & is_odd),
    is_note = is_unlabelled | says_total_once | (is_summary & is_odd) |
      (has_gap & lacks_number & lengths(peers) > 2L) |
      (filled == 1L & width > 2L & grepl("\\pL[ :]", label, perl = TRUE)),
    is_record = is_numbered & !is_odd & !starts_as_total &
      value_shape(label) %in% value_shape(label[duplicated(value_shape(label))])
  )
}

from_here_on <- function(flags) rev(cumsum(!rev(flags)) == 0L)

warn_of_totals <- function(file, edges, nrows) {
  records <- file$records[["count"]]
  is_end <- file$after[["count"]] == 0
  if (records == 0 || (is_end && isTRUE(nrows == records))) return(invisible())
  looks <- judge_edges(edges, file)
  is_below_table <- (looks$is_total & from_here_on(!looks$is_record)) |
    (looks$is_note & from_here_on(looks$is_note | looks$is_total | looks$is_odd))
  is_near_end <- edges$number > records - edge_length & (edges$number > 1 | records == 1)
  footer <- match(TRUE, is_below_table & is_near_end)
  stray <- match(TRUE, looks$is_total & edges$number < min(edges$number[footer], Inf, na.rm = TRUE))

  keep <- if (is_end) sprintf(", or `nrows = %.0f` to keep it", records)
  tell <- function(row, remedy, argument) {
    problem <- sprintf(
      "Line %.0f of `file` (%s) looks like a total or a note, but was taken for a record.",
      edges$line[[row]], excerpt(looks$label[[row]])
    )
    warn("csv", problem, paste0(remedy, keep, "."), argument)
  }
  if (identical(stray, 1L)) {
    remedy <- "Give `skip = %.0f` and the names as `header` to leave it out"
    tell(stray, sprintf(remedy, edges$line[[1L]]), "skip")
  } else if (!is.na(stray)) {
    tell(stray, "Records follow it, so give a copy of the file without its subtotals", "file")
  }
  if (is.na(footer)) return(invisible())
  number <- edges$number[[footer]]
  rest <- if (number < records) paste(" with the", counted(records - number, "row"), "below it")
  tell(footer, paste0(sprintf("Give `nrows = %.0f` to leave it out", number - 1), rest), "nrows")
}
