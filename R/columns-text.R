# Text that is the same, though R does not think so. In the C locale, R takes text that was read
# from a UTF-8 file to differ from the same text typed.

mark_utf8 <- function(x) {
  if (!is.character(x) || l10n_info()[["UTF-8"]]) return(x)
  unmarked <- Encoding(x) == "unknown" & validUTF8(x) & is.na(iconv(x, "", "UTF-8"))
  if (any(unmarked)) Encoding(x[unmarked]) <- "UTF-8"
  x
}

# Gives each text the encoding that it first has. Marking them all would change how they sort, and
# so which group is subtracted from which.
merge_encodings <- function(x) {
  if (!is.character(x) || l10n_info()[["UTF-8"]]) return(x)
  stored <- cpp_number_stored(x)
  distinct <- x[stored$first]
  marked <- mark_utf8(distinct)
  if (anyDuplicated(marked) > 0L) x[] <- distinct[match(marked, marked)][stored$number]
  x
}
