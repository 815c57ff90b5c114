#' How the layout of a CSV file is worked out
#'
#' [sample_csv()] judges a file's layout from about its first hundred lines. This page gives the
#' rules, for when a file is not read as you expect. A *record* is a row of the table, and a *field*
#' is one of its values.
#'
#' # Separators and quotes
#'
#' * The separator may be a comma, a semicolon, a tab or `|`. A first line such as `sep=;` can also
#'   name it.
#' * A space is recognised as the separator only between quoted values, as [write.table()] writes
#'   them. Otherwise give `sep = " "`, which also reads aligned columns.
#' * A value in double quotes may hold separators, line breaks, and quotes that are doubled or
#'   escaped. Its line breaks are returned as `"\n"`.
#' * Spaces around a value are dropped, unless they are inside its quotes.
#' * A quote in the middle of a value, as in `5" nail`, is text.
#' * A stray quote can swallow records. So there is a warning if quotes join three lines or more
#'   that could each be a record.
#' * Where backslashes are escapes, two of them stand for one. But a value in which some backslash
#'   escapes nothing, such as a Windows path, keeps its double ones too.
#'
#' # Fields
#'
#' Every record must have the same number of fields, unless `fill` is `TRUE`. A record can have up
#' to 16 MiB and 2^20 fields.
#'
#' If the header has one field fewer than the records, their first field holds the names of the
#' rows, and is returned as `V1`. If the separator is a comma or a semicolon, that is accepted only
#' when the names are quoted or you give `skip`.
#'
#' # The header
#'
#' With `header = NULL`, the table's first row names its columns. It is an error if that row looks
#' like data. That is so if it has a number, or if it has a date, an amount or a code such as
#' `INV1001` that is written like the values below it. Years, as in `region,2020,2021`, are accepted
#' as names unless they stand above other years.
#'
#' # Titles
#'
#' Rows above the header are skipped as titles if they have too little in them to be a header. You
#' get a warning that names `skip`, unless one of two things makes the reading clear.
#'
#' * The header has a word above a column of numbers, dates or codes.
#' * The titles are plain. They are one line of words, lines of text above a blank line, or lines
#'   that start with `#`, and none of them splits into fields as the table does.
#'
#' Two cases need more care.
#'
#' * A header with spaces after its commas might be one value, such as `Baker, Smith`. To avoid the
#'   warning, it needs both a column of numbers, dates or codes below it and a blank line above it.
#' * Two titles that have a number among several fields, or that have another separator, always get
#'   the warning.
#'
#' # Blank rows, totals and notes
#'
#' Blank rows, rows of bare separators and repeats of the header are skipped. In a table of one
#' column, a blank line may be a missing value, so it gets a warning.
#'
#' There is a warning if one of the first or last 12 records looks like a total or a second header,
#' or if the table seems to end in notes. This is judged from words and gaps, and nothing is added
#' up. Subtotals elsewhere are taken for records. Give `nrows` to leave out what follows the table.
#'
#' # The decimal mark
#'
#' With `dec = NULL`, a comma is chosen as the decimal mark only if commas do not separate the
#' fields, and a value such as `1,5` shows it.
#'
#' A value such as `1.200` does not show the mark, since its point could set off thousands. If no
#' value shows the mark, the message names each column of such numbers. They stay text in three
#' cases:
#'
#' * when semicolons separate the fields;
#' * beside a value such as `"1,5"`;
#' * among whole numbers, in a file that commas do not separate.
#'
#' @name csv_layout
#' @family sampling
NULL
