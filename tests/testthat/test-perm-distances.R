quiet_distances <- function(...) without_spread_warnings(perm_distances(..., rng = 1))

test_that("the dune meadows give the reference values, and vegan's", {
  dune <- vegan_data("dune", "dune.env")
  d <- vegan::vegdist(dune$dune)
  fields <- dune$dune.env
  result <- perm_distances(d ~ Management, fields, reps = 499, rng = 1)
  expect_equal(result$table[c("statistic", "r2")],
               data.frame(statistic = 2.767243498, r2 = 0.3416106724), tolerance = 1e-9)
  # vegan's own search for a median stops sooner.
  spread <- vegan::betadisper(d, fields$Management, bias.adjust = TRUE)
  expect_equal(result$dispersion$statistic, anova(spread)$F[[1]], tolerance = 1e-4)
  peer <- vegan::adonis2(d ~ Management, fields, permutations = perm_matrix(20, 499, rng = 1))
  expect_equal(result$table$p.value, peer$`Pr(>F)`[[1]])
  expect_equal(quiet_distances(d ~ Management, fields, subset = 1:8)$table$p.value, 4032 / 40320)
})

test_each("sums of squares are vegan's", cases(by = c("margin", "terms")), {
  dune <- vegan_data("dune", "dune.env")
  d <- vegan::vegdist(dune$dune)
  table <- quiet_distances(d ~ A1 + Management + Use, dune$dune.env, by, reps = 99)$table
  peer <- vegan::adonis2(d ~ A1 + Management + Use, dune$dune.env, by = by,
                         permutations = perm_matrix(20, 3, rng = 1))[1:3, ]
  expect_equal(unname(as.list(table[c("df", "ss", "r2", "statistic")])),
               unname(as.list(peer)[1:4]), ignore_attr = TRUE)
})

test_that("replicates equal plain R's, across strips and tiles, on any kernel", {
  n <- 203
  data <- seeded(1,
                 data.frame(g = sample(letters[1:4], n, TRUE), x = rnorm(n), s = rep_len(1:3, n)))
  d <- dist(seeded(2, matrix(rexp(3 * n), n)) + data$x, "manhattan")
  orders <- t(perm_matrix(n, 20, strata = data$s, rng = 1))
  g <- dummies(data$g)
  expected <- list(g = plain_permanova(d, g, cbind(dummies(data$s), data$x), orders),
                   x = plain_permanova(d, data$x, cbind(dummies(data$s), g), orders))
  first <- quiet_distances(d ~ g + x | s, data, reps = 20, keep = TRUE)
  expect_equal(first$null, expected)
  for_each_kernel({
    expect_identical(quiet_distances(d ~ g + x | s, data, reps = 20, keep = TRUE)$null, first$null)
  })
  expect_equal(quiet_distances(d ~ g + x | s, data, terms = "x", reps = 20, keep = TRUE)$null,
               expected["x"])

  # One factor alone is summed group by group.
  orders <- t(perm_matrix(n, 20, rng = 1))
  for (group in list(data$g, c(0, rep_len(1:30, n - 1)), data$s)) {
    expect_equal(quiet_distances(d ~ factor(group), reps = 20, keep = TRUE)$null[[1]],
                 plain_permanova(d, dummies(group), rep(1, n), orders),
                 info = paste(length(unique(group)), "groups"))
  }
})

test_that("an exact test equals plain R's, with ties, at any scale", {
  points <- cbind(c(0, 1, 1, 2, 3, 3, 2), c(1, 1, 0, 2, 2, 3, 1))
  g <- c(1, 1, 1, 2, 2, 2, 2)
  x <- c(1, 2, 3, 1, 2, 3, 3)
  null <- plain_permanova(dist(points, "manhattan"), g, cbind(1, x), orderings_of(7))
  for (scale in c(1, 0.1, 1e-200, 1e200)) {
    d <- dist((points + 10) * scale, "manhattan")
    expect_equal(quiet_distances(d ~ g + x)$table$p.value[[1]], share_reaching(null, null[[1]]),
                 info = paste("scale", scale))
  }
})

one_outcome <- cases(cluster = list(rows = NULL, subjects = "subject"),
                     right = c("group", "group * time", "group + time | site"),
                     method = c("freedman-lane", "flip"))

test_each("Euclidean distances of one outcome give perm_lm()'s F test", one_outcome, {
  data <- seeded(3, repeated_measures(rep(2:4, 4)))
  data$site <- data$subject > 6
  d <- dist(data$y)
  of_distances <- quiet_distances(as.formula(paste("d ~", right)), data, cluster = cluster,
                                  reps = 299, method = method)
  of_outcome <- without_design_warnings(perm_lm(as.formula(paste("y ~", right)), data, NULL, "F",
                                                method, cluster, reps = 299, rng = 1))
  columns <- c("term", "df", "statistic", "p.value", "validity", "rearranged")
  expect_equal(of_distances$table[columns], of_outcome$table[columns])
})

test_that("unequal spread gives a warning", {
  g <- gl(2, 20)
  points <- seeded(4, matrix(rnorm(120), 40))
  expect_no_warning(perm_distances(dist(points) ~ g, reps = 199, rng = 1))
  expect_warning(perm_distances(dist(points * c(1, 3)[g]) ~ g, reps = 199, rng = 1), "spread",
                 class = "fairdraw_warning_dispersion")
  corners <- rbind(diag(4), diag(4) + 5) / 10
  expect_no_warning(perm_distances(dist(corners) ~ gl(2, 4)))
  expect_identical(nrow(quiet_distances(dist(points) ~ points[, 1], reps = 99)$dispersion), 0L)
})

test_that("a small group is not taken to have a small spread", {
  g <- factor(rep(1:2, c(4, 26)))
  runs <- if (is_long_run()) 2000 else 100
  rates <- seeded(1, rowMeans(replicate(runs, {
    points <- matrix(rnorm(1500), 30)
    unadjusted <- sqrt(rowSums((points - apply(points, 2, ave, g))^2))
    c(quiet_distances(dist(points) ~ g, reps = 99)$dispersion$p.value,
      anova(lm(unadjusted ~ g))$`Pr(>F)`[[1]]) <= 0.05
  })))
  expect_lte(rates[[1]], if (is_long_run()) 0.075 else 0.11)
  expect_gt(rates[[2]], 0.3)
})

test_that("flipped replicates equal plain R's, for distances that are not Euclidean", {
  data <- seeded(1, data.frame(x = rnorm(8), z = rnorm(8), s = gl(2, 4)))
  d <- dist(seeded(2, matrix(rexp(24), 8)), "manhattan")
  reduced <- diag(8) - hat_of(cbind(dummies(data$s), data$z))
  rest <- diag(8) - hat_of(cbind(dummies(data$s), data$z, data$x))
  residuals <- reduced %*% (as.matrix(d)^2 / -2) %*% reduced
  null <- apply(all_signs(8), 2, function(signs) {
    flipped <- residuals * outer(signs, signs)
    4 * sum((reduced - rest) * flipped) / sum(rest * flipped)
  })
  result <- quiet_distances(d ~ x + z | s, data, terms = "x", method = "flip", keep = TRUE)
  expect_equal(sort(result$null$x), sort(null))
  expect_rejects(perm_distances(d ~ x, data, method = "mixed"), "method")
})

test_each("the test of spread is Anderson's", cases(method = c("euclidean", "bray")), {
  skip_if_not_installed("vegan")
  g <- gl(3, 70)
  d <- vegan::vegdist(seeded(5, matrix(rpois(210 * 8, 4 + as.integer(g)), 210)), method)
  expect_equal(quiet_distances(d ~ g, reps = 19)$dispersion$statistic,
               anova(vegan::betadisper(d, g))$F[[1]],
               tolerance = if (method == "bray") 0.02 else 1e-4)
})

test_that("labels are checked against the rows of the data", {
  d <- dist(mtcars[c("mpg", "qsec")])
  p_value <- function(d, data) quiet_distances(d ~ drat, data, reps = 99)$table$p.value
  expected <- p_value(d, mtcars)
  named <- data.frame(car = rownames(mtcars), drat = mtcars$drat)
  expect_identical(p_value(d, named), expected)
  expect_identical(p_value(d, named["drat"]), expected)
  expect_identical(p_value(unname(as.matrix(d)), mtcars), expected)
  expect_identical(p_value(as.data.frame(as.matrix(d)), mtcars), expected)
  expect_rejects(p_value(d, mtcars[32:1, ]), "d")
  expect_rejects(p_value(d, data.frame(named[32:1, ], row.names = NULL)), "d")
  expect_rejects(p_value(d, `rownames<-`(mtcars, tolower(rownames(mtcars)))), "d")
  numbered <- as.dist(as.matrix(dist(mtcars$mpg)))
  expect_rejects(p_value(numbered, named[32:1, ]), "d")
})

test_that("incomplete units are dropped and counted, and bad distances are refused", {
  full <- as.matrix(dist(mtcars[c("mpg", "qsec")]))
  gaps <- full
  gaps[3, ] <- gaps[, 3] <- NA
  data <- mtcars
  data$drat[[7]] <- NA
  result <- quiet_distances(as.dist(gaps) ~ drat, data, reps = 99)
  expect_identical(result$dropped, 2L)
  expect_equal(result$table,
               quiet_distances(full[-c(3, 7), -c(3, 7)] ~ drat, data[-c(3, 7), ], reps = 99)$table)

  spoil <- function(value, places = c(2, 33)) replace(full, places, value)
  test <- function(d) perm_distances(d ~ drat, mtcars)
  expect_rejects(test(spoil(NA)), "d")
  expect_rejects(test(spoil(Inf)), "d")
  expect_rejects(test(spoil(-1)), "d")
  expect_rejects(test(spoil(99, 2)), "d")
  expect_rejects(test(spoil(1, 1)), "d")
  expect_rejects(test(mtcars), "d")
  expect_rejects(test(mtcars$mpg), "d")
  expect_rejects(perm_distances(full ~ drat, mtcars[-1, ]), "formula")
  expect_rejects(perm_distances(full ~ drat + offset(wt), mtcars), "formula")
  expect_match(perm_distances(0 * full ~ drat, mtcars)$table$note, "do not differ")
})

test_that("a column that holds the labels in another order never passes in silence", {
  data <- data.frame(g = gl(2, 1, 12), site = c(7:12, 1:6))
  y <- stats::setNames(sqrt(1:12), 1:12)
  test <- function() perm_distances(stats::dist(y) ~ g, data, reps = 99, rng = 1)
  expect_warning(test(), class = "fairdraw_warning_labels")
  names(y) <- paste0("s", 1:12)
  data$site <- c("typo", paste0("s", data$site[-1]))
  expect_error(test(), "do not match", class = "fairdraw_error_argument")
  data$site <- c("typo", names(y)[-1])
  expect_s3_class(test(), "fairdraw_model")
})
