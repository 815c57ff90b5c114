test_each("the default covers where the percentile interval does not", list(
  `small groups` = list(name = "4 against 4, normal", kind = "expanded"),
  `a small sample` = list(name = "mean of 10, normal", kind = "studentised")
), {
  coverage <- simulate_coverage(name, 800, c(kind, "percentile"))
  expect_gt(coverage[[kind]], 92.5)
  expect_lt(coverage[["percentile"]], 92.5)
})

test_each("?boot_coverage has the simulated figures", cases(name = names(coverage_settings)), {
  skip_unless_long()
  page <- paste(as.character(tools::Rd_db("fairdraw")[["boot_coverage.Rd"]]), collapse = "")
  row <- grep(paste0("^ *", name, " *\\\\tab"), strsplit(page, "\n")[[1]], value = TRUE)
  stated <- as.numeric(gsub("[^0-9.]", "", strsplit(row, "\\tab", fixed = TRUE)[[1]][-1]))
  found <- unname(simulate_coverage(name, 2000))
  expect_identical(is.na(stated), is.na(found))
  expect_lt(max(abs(stated - found), na.rm = TRUE), 0.051)
})
