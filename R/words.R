# How numbers and lists are put into words.

# The number 10^exponent as text, however large or small.
format_power <- function(exponent, digits = 3) {
  vapply(exponent, function(x) {
    if (is.na(x) || abs(x) >= 1e11) {
      return(if (is.finite(x)) sprintf("10^(%.*g)", digits, x) else format(10^x))
    }
    if (x > -4 && x < 12) {
      return(format(10^x, digits = digits, big.mark = ",", scientific = FALSE))
    }
    mantissa <- signif(10^(x %% 1), digits)
    carry <- mantissa >= 10
    sprintf("%.*fe%.0f", digits - 1, mantissa / 10^carry, floor(x) + carry)
  }, "")
}

# In full while a double is exact.
format_whole <- function(x) {
  vapply(x, function(one) if (one <= max_count) format_count(one) else format(one, digits = 4), "")
}

counted <- function(count, one, many = paste0(one, "s")) {
  paste(format_whole(count), if (count == 1) one else many)
}

# `count` is how many there are in all, where `words` has only the first few.
list_some <- function(words, count = length(words), most = 5L) {
  shown <- toString(utils::head(words, most))
  if (count > most) sprintf("%s and %s more", shown, format_count(count - most)) else shown
}

format_percent <- function(share) sprintf("%.1f%%", 100 * share)

# Prints one wrapped paragraph.
say <- function(...) writeLines(strwrap(paste0(...)))
