# The value-stability tests follow ?perm_model_streams. If one fails, recorded seeds no longer give
# their replicates.

oracle_orderings <- function(chunk, reps, stratum) {
  apply(oracle_replicates("42", chunk, reps, seq_along(stratum), stratum), 2, order)
}

strata <- cases(stratum = list(`2 rows` = c(1, 1), `3 rows` = rep(1, 3), `21 rows` = rep(1, 21),
                               `4 strata` = c(2, 1, 2, 3, 1, 2, 2, 1, 4)))

test_each("value stability: orderings, within strata and across chunks", strata, {
  for_each_kernel({
    drawn <- t(perm_matrix(length(stratum), 259, strata = stratum, rng = "42"))
    expect_equal(drawn[, 1:20], oracle_orderings(0, 20, stratum))
    expect_equal(drawn[, 257:259], oracle_orderings(1, 3, stratum))
  })
})

test_that("value stability: clusters move whole, and keep their order", {
  cluster <- c("z", "b", "z", "k", "b", "k", "a", "c")
  members <- list(c(1, 3), c(2, 5), c(4, 6), 7, 8)
  expected <- apply(oracle_orderings(0, 10, c(1, 1, 1, 2, 2)), 2, function(p) {
    unlist(members[p])[order(unlist(members))]
  })
  expect_equal(t(perm_matrix(8, 10, rep(1:2, c(6, 2)), cluster, rng = "42")), expected)
})

test_that("value stability: models use those orderings, and the signs of ?perm_streams", {
  data <- mtcars[1:12, ]
  z <- cbind(dummies(data$vs), data$hp)
  orders <- oracle_orderings(0, 20, data$vs)
  null <- function(...) {
    without_power_warnings(
      perm_lm(mpg ~ wt + hp | vs, data, reps = 20, keep = TRUE, rng = "42", ...)
    )$null$wt
  }
  expect_equal(null(statistic = "F"), plain_freedman_lane(data$mpg, data$wt, z, orders))
  expect_equal(null()^2, plain_freedman_lane(data$mpg, data$wt, z, orders, plain_wald))
  expect_equal(null(method = "palmrt") * sum(qr.resid(qr(z), data$mpg)^2),
               plain_palmrt(data$mpg, data$wt, z, orders))
  signs <- ifelse(oracle_replicates("42", 0, 20, rep(NA, 12)) == 1, 1, -1)
  expect_equal(null(statistic = "F", method = "flip"),
               plain_f(qr.resid(qr(z), data$mpg) * signs, data$wt, z))
})

test_that("every ordering is equally likely", {
  drawn <- apply(perm_matrix(4, 12000, rng = 1), 1, paste, collapse = "")
  all <- apply(orderings_of(4), 2, paste, collapse = "")
  expect_gt(fit_p_value(drawn, setNames(rep(1 / 24, 24), all)), 0.001)
  # Swapping each place with any other is a common mistake.
  naive <- seeded(1, replicate(3000, {
    x <- 1:4
    other <- sample(4, replace = TRUE)
    for (i in 1:4) x[c(i, other[[i]])] <- x[c(other[[i]], i)]
    paste(x, collapse = "")
  }))
  expect_lt(fit_p_value(naive, setNames(rep(1 / 24, 24), all)), 0.001)
})

test_that("permuco, given our orderings, finds our P-values", {
  # From permuco 1.1.3: lmperm(mpg ~ drat + qsec + gear, mtcars, P = orders)$table[-1, 7].
  ours <- perm_lm(mpg ~ drat + qsec + gear, mtcars, statistic = "F", reps = 1999, rng = 1)
  expect_equal(ours$table$p.value * 2000, c(23, 8, 416))
  skip_if_not_installed("permuco") # Debian lacks it: tools/install-peers.R gets it from CRAN
  permuco <- asNamespace("permuco")
  orders <- permuco$as.Pmat(cbind(1:32, t(perm_matrix(32, 1999, rng = 1))))
  attr(orders, "type") <- "permutation"
  peer <- permuco$lmperm(mpg ~ drat + qsec + gear, mtcars, P = orders)
  expect_equal(ours$table$p.value, peer$table[-1, 7])
})

test_that("perm_matrix() refuses bad input, and warns if nothing can move", {
  expect_identical(perm_matrix(1, 2), matrix(1L, 2, 1))
  expect_rejects(perm_matrix(mtcars), "n")
  expect_rejects(perm_matrix(5, 0), "reps")
  expect_rejects(perm_matrix(1e6, 1e6), "reps", "limit")
  expect_rejects(perm_matrix(3, strata = 1:2), "strata")
  expect_rejects(perm_matrix(3, strata = c(1, NA, 1)), "strata")
  expect_rejects(perm_matrix(3, cluster = c(1, 1, 2)), "cluster")
  expect_rejects(perm_matrix(4, strata = c(1, 2, 1, 2), cluster = c(1, 1, 2, 2)), "cluster")
  expect_warning(perm_matrix(3, 2, strata = 1:3), class = "fairdraw_warning_power")
})
