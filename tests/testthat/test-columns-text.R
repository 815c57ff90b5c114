typed <- "\u00d6l"
from_file <- rawToChar(charToRaw(typed))
in_latin1 <- iconv(typed, "UTF-8", "latin1")
not_utf8 <- rawToChar(charToRaw(in_latin1))

tests_of_labels <- list(
  strata = \(data, ...) perm_test(y ~ arm | site, data, ...),
  groups = \(data, ...) perm_test(y ~ site, data, ...),
  clusters = \(data, ...) perm_test(y ~ half, data, cluster = ~ward, ...),
  categories = \(data, ...) perm_test(answer ~ half, data, ...),
  `categories by groups` = \(data, ...) perm_test(answer ~ site, data, ...),
  `two vectors` = \(data, ...) perm_test(data$answer[1:6], data$answer[7:12], ...),
  `a list` = function(data, ...) {
    answer <- as.character(data$answer)
    perm_test(list(answer[c(1, 1, 1, 4)], answer[c(2, 4, 4, 8)]), ...)
  },
  `many outcomes` = \(data, ...) perm_multi(cbind(y, x) ~ site, data, ...),
  `a model's term` = \(data, ...) perm_lm(y ~ site + x, data, ...),
  `a model's strata` = \(data, ...) perm_lm(y ~ x, data, strata = ~site, ...),
  distances = \(data, ...) perm_distances(dist(y) ~ site, data, ...),
  `Mantel's strata` = \(data, ...) perm_mantel(dist(data$y), dist(data$x), strata = data$site, ...)
)

# The P-values of a study in which `a` and `b` are one label.
p_values_with <- function(test, a, b, factors = FALSE) {
  data <- data.frame(
    y = c(1, 5, 2, 7, 13, 11, 19, 15, 3, 4, 9, 8), x = c(3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8),
    arm = c("t", "c"), half = rep(c("t", "c"), each = 6), site = rep(c(a, b, "Bern"), each = 4),
    answer = c(a, b, a, "No", b, a, "No", "Maybe", "No", a, "Maybe", "No"),
    ward = c(a, b, rep(letters[1:5], each = 2)), stringsAsFactors = factors
  )
  result <- suppressWarnings(test(data, reps = 199, rng = 1), classes = "fairdraw_warning")
  c(result[["p.value"]], result[["table"]]$p.value)
}

test_each("a label is one label in any encoding and locale", cases(test = tests_of_labels), {
  expected <- p_values_with(test, "Oel", "Oel")
  expect_gt(length(expected), 0L)
  expect_identical(p_values_with(test, typed, in_latin1), expected)
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  expect_identical(p_values_with(test, from_file, from_file), expected)
  expect_identical(p_values_with(test, from_file, typed), expected)
  expect_identical(p_values_with(test, typed, from_file), expected)
})

test_each("levels that differ only in encoding are one level", cases(test = tests_of_labels), {
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  # In this locale the typed text sorts before every letter.
  expect_identical(p_values_with(test, typed, from_file, TRUE), p_values_with(test, "!", "!", TRUE))
})

test_that("the samplers take levels that differ only in encoding as one level", {
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  site <- addNA(factor(c(typed, NA, from_file, typed, NA, from_file)))
  expect_length(levels(site), 3L)
  drawn <- sample_rows(data.frame(site), 1, strata = ~site, rng = 1)
  expect_setequal(drawn$.prob, c(1 / 4, 1 / 2))
  expect_rejects(assign_groups(stats::setNames(c(2, 2), c(typed, from_file))), "sizes")
})

test_that("the labels of distances are checked in any encoding", {
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  y <- stats::setNames(c(1:4, 11:14), paste0(typed, 1:8))
  data <- data.frame(id = paste0(from_file, 1:8), g = rep(c("a", "b"), each = 4))
  expect_equal(perm_distances(dist(y) ~ g, data)$table$p.value, 2 / choose(8, 4))
  expect_error(perm_distances(dist(rev(y)) ~ g, data), "do not match", class = "fairdraw_error")
  data <- data.frame(data, row.names = "id")
  expect_equal(perm_distances(dist(y) ~ g, data)$table$p.value, 2 / choose(8, 4))
  expect_error(perm_distances(dist(rev(y)) ~ g, data), "do not match", class = "fairdraw_error")
  same <- dist(stats::setNames(y, rownames(data)))
  expect_equal(unname(perm_mantel(dist(y), same, reps = 99, rng = 1)$statistic), 1)
})

test_that("Latin-1 can name columns and strata", {
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  data <- stats::setNames(data.frame(c(in_latin1, in_latin1, "B"), "a"), c(in_latin1, "g"))
  size <- stats::setNames(c(2, 0), paste0(c(typed, "B"), ":a"))
  drawn <- sample_rows(data, size, strata = c(typed, "g"), rng = 1)
  expect_identical(drawn[[1L]], data[1:2, 1L])
})

test_that("a category in an unknown encoding is not taken as missing", {
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  answer <- rep(c("Maybe", "No", not_utf8), c(6, 7, 8))
  arm <- rep(c("c", "t", "c", "t", "c", "t"), c(1, 5, 4, 3, 7, 1))
  expect_equal(perm_test(answer ~ arm, reps = 999, rng = 1)$statistic,
               suppressWarnings(chisq.test(answer, arm))$statistic, ignore_attr = TRUE)
})

test_that("groups from a file are subtracted in the order of t.test()", {
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  y <- c(1, 5, 2, 7, 4, 13, 11, 19, 15, 12)
  group <- rep(c(from_file, "Wasser"), each = 5)
  expect_equal(perm_test(y ~ group, statistic = "t")$statistic, t.test(y ~ group)$statistic,
               ignore_attr = TRUE)
})

test_that("outcomes are found by their names in any encoding", {
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  names <- c(typed, "\u00c4ther")
  y <- matrix(1:20, 10, dimnames = list(NULL, vapply(lapply(names, charToRaw), rawToChar, "")))
  p_values <- function(alternative) perm_multi(y, alternative = alternative)$table$p.value
  expect_identical(p_values(stats::setNames(c("less", "greater"), rev(names))), c(2^-10, 1))
  expect_rejects(perm_multi(y, `colnames<-`(y, rev(names))), "y")
})
