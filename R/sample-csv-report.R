# What sample_csv() says about the file that it has read.

describe_csv <- function(read, settings) {
  file <- read$file
  strata <- if (length(read$strata$values) > 0L) {
    paste(" in", counted(length(read$strata$count), "stratum", "strata"))
  }
  skipped <- c(
    if (file$top_line > 1) paste(counted(file$top_line - 1, "line"), "above the table"),
    occurrences(file$comments, "comment"),
    occurrences(file$blank, "blank row"), occurrences(file$headers, "repeated header"),
    occurrences(file$after, "line", " below the table")
  )
  drawn <- format_count(length(read$sample$row))
  paste(collapse = "\n", c(
    paste0("Drew ", drawn, " of ", counted(file$records[["count"]], "record"), strata, "."),
    remark("Skipped %s.", skipped),
    describe_names(file, settings),
    if (file$has_escapes && is.null(settings$escape)) "Read backslashes as escapes.",
    remark("Read %s.", occurrences(file$multiline, "record", " with a line break in quotes")),
    if (sum(!read$columns$is_empty) > 2L) {
      remark("Counted %s.", occurrences(file$lone, "record", " with only one value"))
    },
    remark("Filled out %s.", occurrences(file$filled, "short record")),
    if (settings$convert) describe_types(read, settings),
    unlist(lapply(read$strata$values, describe_lookalikes))
  ))
}

# A wrong guess at the header or the separator shows in the names.
describe_names <- function(file, settings) {
  names <- csv_names(file$names)
  source <- if (file$has_header) sprintf("Line %.0f", file$top_line) else "No line"
  shown <- encodeString(strtrim(if (file$has_row_names) names[-1L] else names, 40L), quote = "`")
  c(
    sprintf("%s gave the column names: %s.", source, list_some(shown, most = 12L)),
    if (file$has_row_names) "The rows have names too, which are in `V1`.",
    if (is.null(settings$sep) && length(names) == 1L && grepl(" ", file$edge_values[1L])) {
      "Read one column. If spaces separate the fields, give `sep = \" \"`."
    }
  )
}

remark <- function(template, parts) {
  if (length(parts) > 0L) sprintf(template, list_some(parts))
}

excerpt <- function(text) {
  encodeString(substr(text, 1L, 60L), quote = "\"")
}

occurrences <- function(found, noun, qualifier = "") {
  if (found[["count"]] == 0) return(NULL)
  where <- if (found[["count"]] == 1) "line" else "from line"
  sprintf("%s%s (%s %.0f)", counted(found[["count"]], noun), qualifier, where, found[["line"]])
}

# Tells of numbers that were read in a way that may surprise, or were not read as numbers.
describe_types <- function(read, settings) {
  columns <- read$columns
  names <- paste0("`", csv_names(read$file$names), "`")
  is_text <- vapply(read$sample$columns, is.character, NA)

  # The first value that is text, in each column that may have been meant for numbers.
  culprit <- ifelse(columns$starts_with_text, columns$first_value, columns$text)
  line <- ifelse(columns$starts_with_text, read$file$records[["line"]], columns$text_line)
  is_spoilt <- is_text & nzchar(culprit) & !grepl("^[+]?[0-9]+$", culprit, perl = TRUE) &
    (columns$has_number | is_dressed_number(culprit))
  spoilt <- if (any(is_spoilt)) sprintf("%s (%s on line %.0f)", names, excerpt(culprit), line)
  c(
    if (is.null(settings$dec) && read$dec == ",") {
      remark("Read commas as decimal marks in %s.", names[!is_text & columns$has_comma])
    },
    if (is.null(settings$dec)) {
      remark(
        paste("Read as decimals, though a", if (read$dec == ",") "comma" else "point",
              "may mark thousands: %s. Give `dec` to settle it."),
        names[!is_text & columns$may_be_grouped]
      )
    },
    remark(
      paste(
        "Kept as text, since a point or comma may mark thousands: %s.",
        if (is.null(settings$dec)) "If it is the decimal mark, give it as `dec`."
      ),
      names[is_text & !columns$has_word]
    ),
    remark("Kept as text, since a value is no plain number: %s.", spoilt[is_spoilt])
  )
}

# Such as $1,200, 1.234,50 or (5.75).
is_dressed_number <- function(text) {
  grepl("^[(\\p{Sc}\\p{Pd}\\p{Sm} ]*\\p{Nd}[\\p{Nd}.,'\\p{Zs}]*[-)%\\p{Sc}]?$", text, perl = TRUE) &
    !grepl("^[0-9]{1,2}[.][0-9]{1,2}[.][0-9]+$|^[+]", text)
}

# Strata that may be one stratum, typed in two ways.
describe_lookalikes <- function(values) {
  values <- unique(values)
  if (length(values) > 1000L) return(NULL) # so many are not typed by hand
  plain <- tolower(gsub("^[\\s\\p{Zs}]+|[\\s\\p{Zs}.]+$", "", values, perl = TRUE))
  twin <- match(plain, plain)
  # An accented letter may be one character, or a letter and then its accent.
  has_accent <- grepl("\\p{Latin}\\p{Mn}", values, perl = TRUE)
  if (any(has_accent)) {
    outline <- gsub("\\p{Latin}\\p{Mn}+|[^ -~]", "?", plain, perl = TRUE)
    other <- which(!has_accent)[match(outline, outline[!has_accent])]
    twin <- ifelse(has_accent & !is.na(other), other, twin)
  }
  pairs <- which(twin != seq_along(values))
  remark("These are separate strata, though they differ only in case, spacing or accents: %s.",
           sprintf("%s and %s", excerpt(values[twin[pairs]]), excerpt(values[pairs])))
}
