# Text that is the same, though R does not think so. In the C locale, R takes text that was read
# from a UTF-8 file to differ from the same text typed, and paste() garbles Latin-1.

mark_utf8 <- function(x) {
  if (!is.character(x) || l10n_info()[["UTF-8"]]) return(x)
  encoding <- Encoding(x)
  unmarked <- encoding == "unknown" & validUTF8(x) & is.na(iconv(x, "", "UTF-8"))
  if (any(unmarked)) Encoding(x[unmarked]) <- "UTF-8"
  x[encoding == "latin1"] <- enc2utf8(x[encoding == "latin1"])
  x
}

match_text <- function(x, table) {
  match(mark_utf8(x), mark_utf8(table))
}

# Gives each text the encoding that it first has. Marking them all would change how they sort, and
# so which group is subtracted from which.
merge_encodings <- function(x) {
  if (is.factor(x)) return(merge_levels(x))
  if (!is.character(x) || l10n_info()[["UTF-8"]]) return(x)
  stored <- cpp_number_stored(x)
  distinct <- x[stored$first]
  x[] <- distinct[match_text(distinct, distinct)][stored$number]
  x
}

merge_levels <- function(x) {
  if (l10n_info()[["UTF-8"]]) return(x)
  first <- match_text(levels(x), levels(x))
  if (anyDuplicated(first) == 0L) return(x)
  structure(number_distinct(first)[x], levels = levels(x)[unique(first)], class = class(x))
}
