# No line that could be a record is left out in silence.

people <- c("name,town", "Ann,York", "Bo,Hull")
firms <- c("Baker, Smith", "Delta, Inc", "Echo, Inc", "Fox, Inc")

test_each("a skipped line that may be the header is warned of", list(
  "a header with one name" = list(
    lines = c("name,,,", "Ann,York,red,x", "Bo,Hull,blue,y", "Cy,Ely,tan,z"), cure = list()
  ),
  "and a blank row" = list(
    lines = c("name,,", ",,", "Ann,York,red", "Bo,Hull,blue", "Cy,Ely,tan"), cure = list()
  ),
  "and a missing number" = list(
    lines = c("name,,", "Ann,York,n/a", "Bo,Hull,3", "Cy,Ely,4"), cure = list()
  ),
  "one column with commas" = list(lines = c("name", "Acme Ltd", firms), cure = list(sep = "\t")),
  "commas in every value" = list(lines = c("firm name", firms), cure = list(sep = "\t")),
  "commas without spaces" = list(lines = c("name", sub(" ", "", firms)), cure = list(sep = "\t")),
  "numbers after the commas" = list(
    lines = c("item", "Bolt, large", "Nut, 5", "Screw, 10"), cure = list(sep = "\t")
  ),
  addresses = list(
    lines = c("home address", "The Mill, York", "12 High St, Ely", "3 Low Rd, Hull"),
    cure = list(sep = "\t")
  ),
  "one column, and names of rows" = list(lines = c("town", "a\tYork", "b\tHull"), cure = list()),
  "values that start with #" = list(
    lines = c("#tag", "#red", "blue", "tan"), cure = list(comment = "")
  )
), {
  path <- local_lines(lines)
  expect_warning(quiet_csv(path, 1), "may be a record.*`skip = 0`", class = "fairdraw_warning_csv")
  records <- sum(grepl("[a-z]", lines)) - 1L
  expect_identical(nrow(expect_silent(do.call(whole_csv, c(path, skip = 0, cure)))), records)
})

test_that("short rows above a blank line are not plain titles", {
  path <- local_lines(people[1:2], "", "Bo,Hull,red", "Cy,Ely,tan", "Di,Bath,blue")
  expect_warning(quiet_csv(path, 1), "Line 4 .*may be a record", class = "fairdraw_warning_csv")
})

test_each("a title that cannot start the table is skipped", list(
  "a line of words" = list(lines = c("Staff list", people)),
  "set apart" = list(lines = c("Staff", "March", "", people)),
  comments = list(lines = c("# staff", "# March", people)),
  "padded, above numbers" = list(lines = c("Staff,", "name,age", "Ann,31", "Bo,45")),
  "one word, above codes" = list(lines = c("Staff", "name,id", "Ann,A1", "Bo,B2")),
  "quoted, above numbers" = list(lines = c(
    "\"Staff\"", "\"name\",\"age\"", "\"Ann\",\"31\"", "\"Bo\",\"45\""
  ))
), {
  expect_identical(expect_silent(whole_csv(local_lines(lines)))$name, c("Ann", "Bo"))
})

test_that("the message says which line gave the names, and shows them", {
  path <- local_lines("Staff list", "", people)
  expect_message(sample_csv(path, 1), "Line 3 gave the column names: `name`, `town`.", fixed = TRUE)
  expect_message(sample_csv(path, 1, skip = 3, header = FALSE), "No line gave .*`V1`, `V2`")
})

test_each("a line that may be a comment is named, and `comment` skips it", list(
  "as wide as the header" = list(lines = c("# staff list, March", people)),
  "two of them" = list(lines = c("# staff, March", "#by,Jo", people)),
  "among the records" = list(lines = append(people, "# left, in May", 2)),
  "of another width" = list(lines = append(people, "  # left", 2)),
  "at the end" = list(lines = c(people, "# end, of, list")),
  "more than the head" = list(lines = c(rep("# a note", 150), people)),
  "in one column" = list(lines = c("name", "Ann", "# left", "Bo"))
), {
  path <- local_lines(lines)
  said <- tryCatch(quiet_csv(path, 1), condition = conditionMessage)
  expect_match(said, "`comment = \"#\"`", fixed = TRUE)
  expect_identical(expect_silent(whole_csv(path, comment = "#"))$name, c("Ann", "Bo"))
})

test_that("a comment may have any mark and any quotes, and is counted", {
  path <- local_lines(
    "a,b", rep("1,x", 200), "// \"open,\"quote", "/ one,y", "\"// two\",\"z\n// three\"", "//3,w"
  )
  table <- whole_csv(path, comment = "//")
  expect_identical(table$b[-(1:200)], c("y", "z\n// three"))
  expect_message(sample_csv(path, 1, comment = "//"), "2 comments (from line 202)", fixed = TRUE)
})

test_that("records may start with #", {
  expect_identical(expect_silent(whole_csv(local_lines("id,n", "#1,5", "#2,6")))$id, c("#1", "#2"))
  path <- local_lines("id,n", rep("a,5", 200), "#2,6")
  expect_warning(quiet_csv(path, 1), "Line 202 .*`comment = \"\"`", class = "fairdraw_warning_csv")
  expect_identical(nrow(expect_silent(whole_csv(path, comment = ""))), 201L)
})

test_that("a title that is as wide as a table of text is warned of", {
  path <- local_lines("Staff list, March", people)
  expect_warning(quiet_csv(path, 1), "Line 2 .*`skip = 1`", class = "fairdraw_warning_csv")
})

test_that("a header that may be a title keeps every line below it, with a warning", {
  path <- local_lines("name\ttown", "a\tAnn\tYork", "b\tBo\tHull")
  expect_warning(table <- whole_csv(path), "`skip = 0`", class = "fairdraw_warning_csv")
  expect_identical(table$name, c("Ann", "Bo"))
})

test_that("a title that `skip` stops short of does not name the columns", {
  path <- local_lines("Acme", "Ledger", "id,amount", "1,5", "2,6")
  expect_rejects(sample_csv(path, 1, skip = 1), "file", "csv")
})

test_each("a row of units is warned of", cases(unit = c("kg", "$", "%", "\u20ac")), {
  path <- local_lines("id,amount", paste0(",", unit), "a,1", "b,2")
  expect_warning(quiet_csv(path, 1), "Line 2 .*`skip = 2`", class = "fairdraw_warning_csv")
})

test_that("commas within values are not taken for names of rows", {
  expect_rejects(sample_csv(local_lines("id,amount", "1,2,50", "2,3,75"), 1), "file", "csv")
  lines <- c("name,age", "Lee, Bo,31", "Ng, Al,45")
  expect_rejects(sample_csv(local_lines(lines), 1, skip = 0), "file", "csv")
})

test_that("a blank line in one column may be a missing value", {
  path <- local_lines("x", "1", "", "3")
  expect_warning(quiet_csv(path, 1), "Line 3 .*missing", class = "fairdraw_warning_csv")
  expect_silent(quiet_csv(local_lines("x", "1", "3", ""), 1))
})

read_all <- function(lines, ...) {
  suppressMessages(sample_csv(withr::local_tempfile(lines = lines), Inf, rng = 1, ...))
}

test_each("a line that may be a record is not lost in silence", list(
  "an earlier table" = list(lines = c("id,amt", "1,5", "2,6", "", "id,amt,note", "3,5,a", "4,6,b",
                                      "5,7,c")),
  "another separator" = list(lines = c("id;amt", "1;5", "id,amt", "3,5", "4,6", "5,7")),
  "short records" = list(lines = c("name,amt", "Ann,5", "Ed,7", "Bob,,late,x", "Cy,4,5,y",
                                   "Di,3,6,z")),
  "a stray quote" = list(lines = c("id,x,y", "1,\"Big pipe,5", "2,nut,6", "3,pipe 5\",7", "4,d,8")),
  "NA in the first line" = list(lines = c("\"Ann\",NA", "\"Bob\",6", "\"Cy\",7")),
  "TRUE in the first line" = list(lines = c("\"Ann\",TRUE", "\"Bob\",FALSE")),
  "Inf in the first line" = list(lines = c("Ann,Inf", "Bob,6"))
), {
  expect_warning(read_all(lines), class = "fairdraw_warning_csv")
})

test_that("a lone column with no header may start with missing values, or have decimal commas", {
  expect_warning(read_all(c("", "", "1", "2"), header = FALSE), "is blank")
  expect_setequal(read_all(c("1,5", "2,5", "3,25"), header = FALSE, dec = ",")$V1,
                  c(1.5, 2.5, 3.25))
})

test_each("another column does not settle a mark beside whole numbers", list(
  points = list(lines = c("id;amt;version", "1;1.200;1.1", "2;800;2.0")),
  commas = list(lines = c("id\tamt\tlines", "1\t1,200\t1,2", "2\t800\t3"))
), {
  expect_message(sample_csv(withr::local_tempfile(lines = lines), 1, rng = 1), "thousands: `amt`")
})
