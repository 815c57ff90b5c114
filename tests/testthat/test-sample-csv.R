regions <- sample2(c("north", "south", "west"), 1500, TRUE, rng = "regions")
years <- sample2(2023:2024, 1500, TRUE, rng = "years")
frame <- data.frame(id = seq_along(regions), region = regions, year = years)
frame_path <- local_lines(csv_lines(frame), envir = testthat::teardown_env())

test_that("the draws are those of the help page, on every kernel", {
  sizes <- c(west = 0, north = 7, south = 300)
  plain <- oracle("csv")
  plain_rows <- oracle_csv(plain, rep("all", 1500), c(all = 40))
  stratified <- oracle("csv")
  stratified_rows <- oracle_csv(stratified, regions, sizes)
  for_each_kernel({
    g <- rng("csv")
    expect_identical(quiet_csv(frame_path, 40, rng = g)$.row, plain_rows)
    expect_identical(rng_state(g)$bits, plain$used())
    g <- rng("csv")
    expect_identical(quiet_csv(frame_path, sizes, ~region, rng = g)$.row, stratified_rows)
    expect_identical(rng_state(g)$bits, stratified$used())
  })
})

test_that("a seed's draws are pinned", {
  path <- local_lines("id,g", paste0(1:20, c(",a", ",b")))
  expect_identical(quiet_csv(path, 4, rng = "42")$.row, c(19L, 18L, 5L, 11L))
  expect_identical(quiet_csv(path, 2, ~g, rng = "42")$.row, c(17L, 11L, 4L, 18L))
})

test_that("without strata it is a reservoir's sample, across many pieces", {
  path <- local_lines("id,text", paste0(1:1e5, ",x"))
  expected <- reservoir_items(reservoir_add(reservoir(500, "long"), 1:1e5))
  expect_identical(quiet_csv(path, 500, rng = "long")$id, expected)
})

test_that("by exhaustion, every sample is as likely, and .prob is each record's chance", {
  path <- local_lines("id,g", "1,a", "2,b", "3,a", "4,a", "5,b")
  for (design in list(list(2, NULL, 20), list(c(a = 2, b = 1), ~g, 12))) {
    draw <- function(g) quiet_csv(path, design[[1]], design[[2]], rng = g)
    counts <- count_over_all_bits(function(g) draw(g)$.row, bits = 8L)
    expect_length(counts, design[[3]])
    expect_length(unique(counts), 1)
    rows <- lapply(strsplit(names(counts), " "), as.integer)
    sample <- draw("any")
    expect_equal(sample$.prob, tabulate(unlist(rows))[sample$.row] / length(rows))
  }
})

test_that("the result has the records, their numbers and chances, and the count", {
  expect_message(
    sample <- sample_csv(frame_path, 2, ~region), "Drew 6 of 1,500 records in 3 strata",
    class = "fairdraw_message_csv"
  )
  expected <- cbind(frame[sample$.row, ], .row = sample$.row)
  expected$.prob <- 2 / as.vector(table(regions)[expected$region])
  expect_identical(sample, structure(expected, row.names = 1:6, records = 1500))
  expect_identical(unique(sample$region), unique(regions))
  expect_identical(lapply(quiet_csv(frame_path, 0), class), lapply(sample, class))
})

test_that("strata and sizes may be given in any of the ways that sample_rows() takes", {
  sizes <- table(region = regions, year = years) %/% 100 + 0:5
  cells <- as.data.frame(sizes, stringsAsFactors = FALSE)
  named <- function(joint) stats::setNames(cells$Freq, paste(cells$region, cells$year, sep = joint))
  expected <- oracle_csv(oracle("ways"), paste(regions, years), named(" "))
  all_sizes <- list(
    sizes, t(sizes), transform(cells, year = as.numeric(year))[3:1], rev(named(":")),
    as.list(c(named("."), east.2023 = 0))
  )
  for (size in all_sizes) {
    expect_identical(quiet_csv(frame_path, size, ~ region + year, rng = "ways")$.row, expected)
  }
  labels <- paste0(regions, ":", years)
  for (strata in list(~ region / year, c("region", "year"), frame[-1], labels)) {
    expect_identical(quiet_csv(frame_path, named(":"), strata, rng = "ways")$.row, expected)
  }
  census <- quiet_csv(frame_path, c(north = Inf, south = 1, west = 0), "region")
  expect_identical(sum(census$.prob == 1), sum(regions == "north"))
})

test_that("a stratum that is too small, unnamed or missing is an error that names it", {
  withr::local_seed(1)
  refused <- function(argument, pattern, ...) {
    expect_rejects(sample_csv(...), argument)
    expect_error(sample_csv(...), pattern, fixed = TRUE)
  }
  path <- local_lines("id,g", "1,a", "2,b", "3,a")
  refused("size", "stratum \"b\" has 1, where 2", path, 2, ~g)
  refused("size", "`file` has 3, where 4", path, 4)
  refused("size", "these strata: \"b\"", path, c(a = 1), ~g)
  refused("size", "no records: \"c\"", path, c(a = 1, b = 1, c = 1), ~g)
  refused("size", "`file` has 0", local_lines("id,g"), 1, ~g)
  refused("size", "tell apart", local_lines("g,h", "a:b,c", "a,b:c"), c("a:b:c" = 1), ~ g + h)
  refused("strata", "`id`, `g`", path, 1, ~G)
  refused("strata", "several such", local_lines("g,g", "a,b"), 1, ~g)
  refused("strata", "2 values, but `file` has 3", path, 1, 1:2)
  refused("strata", "4 values, but `file` has 3", path, 1, 1:4)
  refused("strata", "line 4", local_lines("id,g", "1,a", "", "2,"), 1, ~g)
  namibia <- local_lines("id,g", "1,ZA", "2,NA")
  refused("strata", "`na = NULL`", namibia, 1, ~g)
  expect_identical(quiet_csv(namibia, 1, ~g, na = NULL)$g, c("ZA", "NA"))
})

test_that("strata are compared as written, and near twins are pointed out", {
  expect_identical(quiet_csv(local_lines("g", "1.1", "1.10"), 1, ~g)$g, c("1.1", "1.10"))
  expect_identical(quiet_csv(local_lines("g", "1.1", "1.2"), 1, ~g)$g, c(1.1, 1.2))
  expect_identical(nrow(quiet_csv(local_lines("g", "a\"b", "\"a\"\"b\"", " a\"b "), 1, ~g)), 1L)
  for (twins in list(c("North", "north"), c("West", "\"West \""), c("caf\u00e9", "cafe\u0301"))) {
    expect_message(sample_csv(local_lines("g", twins), 1, ~g), "differ only in")
  }
})

test_that("a refusal leaves a generator where it was", {
  g <- rng("still")
  expect_error(sample_csv(frame_path, 600, ~region, rng = g), class = "fairdraw_error_argument")
  expect_error(sample_csv(local_lines("a,b", "1,2", "3,4", "5"), 1, rng = g), "Line 4")
  expect_identical(rng_state(g)$bits, 0)
})

test_that("short names of older arguments still work", {
  sample <- quiet_csv(frame_path, 1, co = FALSE, e = "latin1")
  expect_type(sample$id, "character")
})

test_that("bad arguments are named", {
  expect_rejects(sample_csv(frame_path, 1, comment.char = "#"), "comment.char")
  expect_rejects(sample_csv(size = 1), "file")
  expect_rejects(sample_csv(frame_path), "size")
  expect_rejects(sample_csv(tempfile(), 1), "file")
  expect_rejects(sample_csv(local_lines("a,.prob", "x,1"), 1), "file")
  expect_rejects(sample_csv(frame_path, 1, no_such_object), "strata")
  bad <- list(
    size = list(-1, 0.5, NA, "1", 1:2), strata = list(y ~ x, ~ log(id), sum, c(NA, 1)),
    sep = list("", ",,", "1", "\"", NA), skip = list(-1, NA, "a"), header = list(NA, 1),
    encoding = list("no such"), nrows = list(-1, NA), quote = list(TRUE, "ab"), dec = list(";"),
    na = list(1, NA), fill = list(NA), convert = list("no"),
    comment = list(TRUE, NA, c("#", "%"), " #", "#\n"), escape = list(TRUE, "/", NA)
  )
  for (name in names(bad)) {
    for (value in bad[[name]]) {
      arguments <- replace(list(file = frame_path, size = 1), name, list(value))
      expect_rejects(do.call(sample_csv, arguments), name)
    }
  }
  for (size in list(1:3, c(north = 1, north = 2), c(north = -1), c(north = NA), "1", NULL)) {
    expect_rejects(sample_csv(frame_path, size, ~region), "size")
  }
})
