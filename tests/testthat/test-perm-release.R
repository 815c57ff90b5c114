# Value-stability tests: every field that release 0.2.0 gave, over the calls of
# helper-release-grid.R. To see a case's call: release_cases()[[family]][[case]].

recorded <- readRDS(test_path("fixtures", "release-0.2.0.rds"))
calls <- release_cases()
inputs <- release_inputs()

# What has since been corrected, as NEWS.md lists it.
corrected <- function(fields, family, case) {
  if (family == "censored times" && startsWith(case, "numeric")) {
    fields$method <- sub("log-rank", "log-rank trend", fields$method, fixed = TRUE)
  }
  # The test of spread allows for small groups.
  if (family == "perm_distances" && grepl("^(clusters|seven)", case)) {
    fields$dispersion[c("statistic", "p.value")] <- NULL
  }
  # Distances within clusters are tested by signs.
  if (family == "perm_distances" && startsWith(case, "clusters")) {
    fields$table[c("p.value", "rearranged")] <- NULL
    fields$null$x <- NULL
  }
  # To shuffle rows within clusters gives a warning, unless the statistic is robust.
  if (family == "perm_lm" && grepl("^uneven clusters, (F|palmrt),", case)) {
    fields$warnings <- "fairdraw_warning_design"
  }
  fields
}

for (family in names(recorded)) {
  test_that(paste("the results of 0.2.0 are kept:", family), {
    expect_named(calls[[family]], names(recorded[[family]]))
    for (case in names(recorded[[family]])) {
      expected <- corrected(recorded[[family]][[case]], family, case)
      actual <- tryCatch(release_record(calls[[family]][[case]], case, inputs), error = identity)
      if (inherits(actual, "error")) {
        fail(sprintf("\"%s\": %s", case, conditionMessage(actual)))
        next
      }
      actual$classes <- intersect(actual$classes, expected$classes)
      expect_unchanged(actual, expected, case, allowed_moves(
        summed = grepl("convolved", case) || (family == "tables" && expected$exact),
        searched = grepl("function", case)
      ))
    }
  })
}

test_that("a change is found and named, and a new field is no change", {
  old <- list(p.value = 0.25, conf.int = c(-Inf, 2), notes = NULL, table = data.frame(df = 1:2))
  changes <- function(...) changed_fields(utils::modifyList(old, list(...)), old, allowed_moves())
  expect_length(changes(conf.int = c(-Inf, 2 + 1e-12), new = 1), 0L)
  expect_match(changes(p.value = 0.25 + 1e-16), "`p.value` is")
  expect_match(changes(conf.int = c(-Inf, 2 + 1e-8)), "`conf.int` is")
  expect_match(changes(conf.int = c(-1e300, 2)), "`conf.int` is")
  expect_match(changes(conf.int = c(-Inf, NA)), "`conf.int` is")
  expect_match(changes(table = list(df = 2:1)), "`table$df` is", fixed = TRUE)
  expect_match(changes(notes = NULL), "`notes` is gone")
  expect_false(identical(null_digest(1:20), null_digest(c(1:18, 20L, 19L))))
})
