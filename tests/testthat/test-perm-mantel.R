plain_dcor <- function(x, y) {
  centre <- function(d) d - outer(rowMeans(d), colMeans(d), `+`) + mean(d)
  sqrt(sum(centre(x) * centre(y)) / sqrt(sum(centre(x)^2) * sum(centre(y)^2)))
}

plain_mantel <- list(
  pearson = function(x, y) cor(x[lower.tri(x)], y[lower.tri(y)]),
  spearman = function(x, y) cor(x[lower.tri(x)], y[lower.tri(y)], method = "spearman"),
  dcor = plain_dcor
)

six_units <- cases(statistic = names(plain_mantel),
                   strata = list(`one stratum` = rep(1, 6), `two strata` = c(1, 2, 1, 1, 2, 1)))

test_each("exact tests equal plain R, and ties on paper are ties", six_units, {
  a <- c(1, 2, 3, 5, 6, 9)
  b <- c(2, 1, 4, 4, 7, 5)
  x <- as.matrix(dist(a))
  y <- as.matrix(dist(b))
  null <- apply(all_orderings(strata), 2, function(p) plain_mantel[[statistic]](x[p, p], y))
  for (alternative in c("greater", if (statistic != "dcor") c("less", "two.sided"))) {
    result <- without_power_warnings(
      perm_mantel(dist(a / 10 + 7), dist(b / 10), statistic, alternative, strata)
    )
    turn <- switch(alternative, greater = identity, less = `-`, two.sided = abs)
    expect_equal(result$p.value, mean(turn(null) >= turn(null[[1]]) - 1e-9), info = alternative)
    expect_equal(unname(result$statistic), null[[1]], info = alternative)
  }
})

test_that("the lichen pastures give the reference value, and vegan's P-values", {
  pastures <- vegan_data("varespec", "varechem")
  x <- vegan::vegdist(pastures$varespec)
  y <- dist(scale(pastures$varechem))
  expect_equal(perm_mantel(x, y, reps = 99)$statistic, c(r = 0.3047454127), tolerance = 1e-9)
  for (statistic in c("pearson", "spearman")) {
    peer <- vegan::mantel(x, y, statistic, permutations = perm_matrix(24, 300, rng = 1))
    result <- perm_mantel(as.matrix(x), y, statistic, reps = 300, keep = TRUE, rng = 1)
    expect_equal(result$null, peer$perm, info = statistic)
    expect_equal(result$p.value, peer$signif, info = statistic)
  }
})

test_that("distance correlation is energy's", {
  skip_if_not_installed("energy")
  expect_equal(perm_mantel(dist(iris[1:50, 1:2]), dist(iris[1:50, 3:4]), "dcor",
                           reps = 99)$statistic,
               c(dCor = energy::dcor(iris[1:50, 1:2], iris[1:50, 3:4])))
})

test_that("incomplete units are dropped, and bad input is refused", {
  x <- dist(mtcars["mpg"])
  y <- dist(mtcars["drat"])
  result <- perm_mantel(dist(replace(mtcars$mpg, 1, NA)), y, strata = replace(mtcars$am, 2, NA),
                        reps = 99, rng = 1)
  kept <- mtcars[-(1:2), ]
  expect_identical(result$dropped, 2L)
  expect_equal(result[1:2],
               perm_mantel(dist(kept$mpg), dist(kept$drat), strata = kept$am, reps = 99,
                                        rng = 1)[1:2])
  expect_rejects(perm_mantel(x), "y")
  expect_rejects(perm_mantel(mtcars$mpg, y), "x")
  expect_rejects(perm_mantel(x, dist(1:5)), "y")
  expect_rejects(perm_mantel(x, dist(mtcars[32:1, ])), "x")
  expect_rejects(perm_mantel(x, dist(diag(32))), "y")
  expect_rejects(perm_mantel(x, y, "dcor", "less"), "alternative")
  expect_rejects(perm_mantel(x, y, strata = 1:2), "strata")
  expect_warning(perm_mantel(x, y, strata = 1:32), class = "fairdraw_warning_power")
})
