# Whole results that release 0.2.0 made, each beside what that release's methods gave for it. A
# method that it lacked, or that refused, has no entry.

stored <- readRDS(test_path("fixtures", "results-0.2.0.rds"))
having <- function(entry) Filter(function(case) !is.null(case[[entry]]), stored)

test_each("a result of 0.2.0 prints", cases(old = stored), {
  expect_output(expect_identical(print(old$result), old$result),
                old$result$data.name, fixed = TRUE)
})

test_each("a result of 0.2.0 plots the same bars", cases(old = having("bars")), {
  expect_equal(plotted_bars(old$result), old$bars, tolerance = 1e-9)
})

test_each("a result of 0.2.0 plots the same points", cases(old = having("points")), {
  expect_equal(plotted_points(old$result), old$points, tolerance = 1e-9)
})

test_each("a result of 0.2.0 gives the same interval", cases(old = having("confint")), {
  expect_equal(confint(old$result, level = 0.9), old$confint,
               tolerance = if (old$has_function) 1e-6 else 1e-9)
})

test_each("a result of 0.2.0 keeps its data frame", cases(old = having("frame")), {
  expect_unchanged(as.data.frame(old$result), old$frame, "as.data.frame()")
})

# A sequential test gives a decision, so its P-value need not be in a table.
kept_columns <- function(table, result) {
  if (is.null(result[["stopping"]])) table else table[names(table) != "p.value"]
}

test_each("a result of 0.2.0 keeps the columns of tidy()", cases(old = having("tidy")), {
  skip_if_not_installed("broom")
  expect_unchanged(lapply(broom::tidy(old$result), unname),
                   lapply(kept_columns(old$tidy, old$result), unname), "tidy()")
})

test_each("a result of 0.2.0 keeps the columns of glance()", cases(old = having("glance")), {
  skip_if_not_installed("broom")
  expect_unchanged(lapply(broom::glance(old$result), unname),
                   lapply(kept_columns(old$glance, old$result), unname), "glance()")
})
