column_of <- function(values, ..., sep = ",") {
  whole_csv(local_lines(csv_lines(data.frame(key = "k", x = values), sep)), ...)$x
}

test_that("identifiers stay as written, whichever records are drawn", {
  codes <- c(
    "00123", "-01", "00.5", "12345678901234567890", "1234567890123456", "+4412345", "12E3", "0x1F",
    "1e+999", "T", "1d2", "5.", "-", "1.2.3", "1 2"
  )
  for (code in codes) {
    expect_identical(column_of(c(code, "7")), c(code, "7"))
    expect_identical(column_of(c("7", "8", code)), c("7", "8", code))
  }
  path <- local_lines("id", 1:5000, "00123")
  expect_type(quiet_csv(path, 1, rng = 1)$id, "character")
  expect_identical(column_of(c("1.10", "NA"), convert = FALSE), c("1.10", NA))
})

test_that("plain numbers and logicals are read as read.csv() reads them", {
  columns <- list(
    c("0", "-12", "999999999", "", "NA", "12345678"), c("1", "999999999999999"), c("", "NA"),
    c("1.5", ".5", "-0.25", "1e+05", "1.2E3", "3e-300", "Inf", "-Inf", "NaN", "NA", "1.500"),
    sprintf("%.16e", rnorm2(200, rng = "reals") * 10^(-100:99)), c("TRUE", "", "FALSE"),
    c("1", "", "NA", "a")
  )
  for (values in columns) {
    path <- local_lines(csv_lines(data.frame(key = "k", x = values)))
    expect_identical(whole_csv(path), utils::read.csv(path))
  }
  expect_identical(column_of(c("1", "n/a", "-99"), na = c("n/a", "-99")), c(1L, NA, NA))
})

test_that("a decimal comma is read only where the file shows it", {
  expect_identical(column_of(c("1,500", "2,5"), sep = ";"), c(1.5, 2.5))
  expect_identical(column_of(c("1,500", "2"), sep = ";"), c("1,500", "2"))
  expect_identical(column_of(c("1,500", "2"), sep = ";", dec = ","), c(1.5, 2))
  expect_identical(column_of(c("1,5", "2")), c("1,5", "2"))
  path <- local_lines("a;b", "1.500;2,5")
  expect_identical(whole_csv(path), data.frame(a = "1.500", b = 2.5))
  expect_message(sample_csv(path, 1), "decimal marks in `b`.*thousands: `a`")
  path <- local_lines("id;amt", "1;1.200", "2;3.500", "3;950")
  expect_identical(whole_csv(path), data.frame(id = 1:3, amt = c("1.200", "3.500", "950")))
  expect_message(sample_csv(path, 1), "thousands: `amt`.*`dec`")
  expect_identical(whole_csv(path, dec = ".")$amt, c(1.2, 3.5, 950))
  expect_identical(column_of(c("1.200", "2.5"), sep = ";"), c(1.2, 2.5))
})

test_each("a point that may mark thousands keeps its column as text", list(
  tabs = list(lines = c("id\tamt", "a\t1.200", "b\t3.400", "c\t950")),
  bars = list(lines = c("id|amt", "a|1.200", "b|3.400", "c|950")),
  "commas, beside a decimal comma" =
    list(lines = c("rate,amt", "\"1,5\",1.200", "2,3.400", "3,950"))
), {
  path <- local_lines(lines)
  expect_identical(whole_csv(path)$amt, c("1.200", "3.400", "950"))
  expect_message(sample_csv(path, 1), "thousands: .*`amt`.*`dec`")
  expect_identical(whole_csv(path, dec = ".")$amt, c(1.2, 3.4, 950))
})

test_each("such a number is flagged even where it is read", cases(sep = c(",", "\t", "|")), {
  path <- local_lines(paste(c("id", "a", "b"), c("amt", "1.234", "3.456"), sep = sep))
  expect_identical(whole_csv(path)$amt, c(1.234, 3.456))
  expect_message(sample_csv(path, 1), "thousands: `amt`.*`dec`")
  expect_no_match(capture_messages(sample_csv(path, 1, dec = ".")), "thousands")
  shown <- local_lines(paste(c("rate", "0.5", "2"), c("amt", "1.234", "950"), sep = sep))
  expect_no_match(capture_messages(sample_csv(shown, 1)), "thousands")
})

test_that("the message names the value that keeps a column from being numeric", {
  path <- local_lines("id,a,b,day", "007,1,$5,2024-01-31", "008,n/a,$6,2024-02-01")
  culprits <- "number: `a` (\"n/a\" on line 3), `b` (\"$5\" on line 2)."
  expect_message(sample_csv(path, 1), culprits, fixed = TRUE)
})
