# What R and data.table write comes back as it was, or the message names the argument that reads it.

tables <- list(
  mixed = data.frame(
    name = c("Ann Lee", "Ng, Bo", "5\" nail", "say \"a\", \"b\"", "C:\\dir\\file", "a;b"),
    count = c(3L, NA, 12L, 0L, -4L, 7L), amount = c(1.5, 2.25, NA, 830, -0.5, 1e-3),
    paid = c(TRUE, FALSE, NA, TRUE, TRUE, FALSE)
  ),
  text = data.frame(name = c("Ann", "Bo", "Cy", "Di"), town = c("York", "Hull", "Bath", "Ely")),
  numbers = data.frame(x = c(1.5, 2.25, 7.75), y = c(0.5, 10.5, 3.25)),
  "one number" = data.frame(x = c(1.5, 2.25, 3, 4.75)),
  "one word" = data.frame(name = c("Ann", "Bo", "Cy"))
)

expect_round_trip <- function(path, table, has_row_names, ...) {
  if (has_row_names) {
    table <- cbind(V1 = utils::type.convert(rownames(table), as.is = TRUE), table)
    rownames(table) <- NULL
  }
  testthat::expect_identical(testthat::expect_silent(whole_csv(path, ...)), table)
}

separators <- c(spaces = " ", tabs = "\t", commas = ",", semicolons = ";", bars = "|")

test_each("write.table() with quotes", cases(
  table = tables, sep = separators, row_names = c(TRUE, FALSE), qmethod = c("escape", "double")
), {
  path <- withr::local_tempfile()
  dec <- if (sep == ";") "," else "."
  utils::write.table(table, path, sep = sep, dec = dec, row.names = row_names, qmethod = qmethod)
  expect_round_trip(path, table, row_names)
})

test_each("write.table() with other options", cases(
  sep = separators[1:2],
  options = list(
    "a name for the row names" = list(col.names = NA), CRLF = list(eol = "\r\n"),
    "decimal commas" = list(dec = ","), "nothing for NA" = list(na = "")
  )
), {
  path <- withr::local_tempfile()
  do.call(utils::write.table, c(list(tables$mixed, path, sep = sep), options))
  expect_round_trip(path, tables$mixed, TRUE)
})

test_each("write.table() with words for row names", cases(
  table = list(mtcars = mtcars[c("mpg", "wt")], text = `rownames<-`(tables$text, LETTERS[1:4])),
  sep = separators
), {
  path <- withr::local_tempfile()
  utils::write.table(table, path, sep = sep)
  expect_round_trip(path, table, TRUE)
})

test_each("write.table() without quotes", cases(
  table = tables[-1], sep = separators, row_names = c(TRUE, FALSE)
), {
  path <- withr::local_tempfile()
  utils::write.table(table, path, sep = sep, quote = FALSE, row.names = row_names)
  expect_round_trip(path, table, row_names, sep = sep, skip = 0)
})

test_each("without those arguments it is read, or one is named", cases(
  table = tables[-1], sep = separators, row_names = c(TRUE, FALSE)
), {
  path <- withr::local_tempfile()
  utils::write.table(table, path, sep = sep, quote = FALSE, row.names = row_names)
  said <- tryCatch(capture_messages(sample_csv(path, 1)), condition = conditionMessage)
  is_named <- grepl(if (sep == " ") "`sep = \" \"`" else "`skip = 0`", said, fixed = TRUE)
  if (is_named) succeed() else expect_round_trip(path, table, row_names)
})

test_each("write.csv() and write.csv2()", cases(
  table = tables, write = list(csv = utils::write.csv, csv2 = utils::write.csv2),
  row_names = c(TRUE, FALSE), na = c("NA", "")
), {
  path <- withr::local_tempfile()
  write(table, path, row.names = row_names, na = na)
  expect_round_trip(path, table, row_names)
})

test_each("fwrite()", cases(table = tables, options = list(
  defaults = list(), "all quoted" = list(quote = TRUE), tabs = list(sep = "\t"),
  escapes = list(qmethod = "escape"), semicolons = list(sep = ";", dec = ","),
  "row names" = list(row.names = TRUE), "for Excel" = list(bom = TRUE, eol = "\r\n"),
  gzip = list(compress = "gzip")
)), {
  skip_if_not_installed("data.table")
  path <- withr::local_tempfile()
  do.call(data.table::fwrite, c(list(table, path), options))
  expect_round_trip(path, table, isTRUE(options$row.names))
})

test_that("a table that was appended with its header has each record once", {
  path <- withr::local_tempfile()
  utils::write.table(tables$numbers, path)
  suppressWarnings(utils::write.table(tables$numbers, path, append = TRUE))
  expect_identical(whole_csv(path)$x, rep(tables$numbers$x, 2))
})

test_that("an escape far below the top is an error that names the argument", {
  table <- data.frame(n = 1:301, name = c(rep("x", 300), "say \"a\""))
  path <- withr::local_tempfile()
  utils::write.table(table, path)
  expect_error(sample_csv(path, 1), "Line 302 .*`escape = ", class = "fairdraw_error_csv")
  expect_round_trip(path, table, TRUE, escape = "\\")
})

test_that("escapes are read wherever the pieces are cut, on every kernel", {
  skip_if_not_installed("data.table")
  g <- rng("escapes")
  scraps <- c("a", "\\", "\"", ",", "\n", strrep("z", 70))
  values <- replicate(500, paste(sample2(scraps, 4, TRUE, rng = g), collapse = ""))
  table <- data.frame(n = 1:2e4, value = sample2(values, 2e4, TRUE, rng = g))
  path <- withr::local_tempfile()
  data.table::fwrite(table, path, quote = TRUE, qmethod = "escape", eol = "\n")
  for_each_kernel(expect_true(identical(whole_csv(path, escape = "\\"), table)))
})

test_that("backslashes are escapes only if they must be, or are said to be", {
  expect_identical(whole_csv(local_lines("a,b", "\"C:\\dir\\\",1"))$a, "C:\\dir\\")
  bare <- local_lines("a,b", "Ng\\, Bo,1", "5\\\" nail,2")
  expect_error(sample_csv(bare, 1), "`escape = ", class = "fairdraw_error_csv")
  expect_identical(whole_csv(bare, escape = "\\")$a, c("Ng, Bo", "5\" nail"))
  expect_identical(nrow(quiet_csv(local_lines("g", "a\\\"", "a\""), 1, ~g, escape = "\\")), 1L)
  expect_rejects(sample_csv(local_lines("a", "\"x\\\"y\""), 1, escape = ""), "file", "csv")
})

test_that("aligned columns are read", {
  path <- local_lines(utils::capture.output(print(tables$numbers)))
  expect_warning(quiet_csv(path, 1), "`sep = \" \"`", class = "fairdraw_warning_csv")
  expect_round_trip(path, tables$numbers, TRUE, sep = " ")
})

test_that("one column of numbers with commas is read if it shows that, and otherwise refused", {
  path <- local_lines("amount", "1,5", "2,25")
  expect_error(sample_csv(path, 1), "`sep = \";\"`", class = "fairdraw_error_csv")
  expect_identical(whole_csv(path, sep = ";")$amount, c(1.5, 2.25))
  expect_identical(whole_csv(path, dec = ",")$amount, c(1.5, 2.25))
  expect_identical(whole_csv(local_lines("amount", "1,200", "950"))$amount, c("1,200", "950"))
})
