# Clusters and scores in plain R, from their definitions.
components <- function(is_in, adjacent) {
  label <- ifelse(is_in, seq_along(is_in), NA)
  repeat {
    least <- vapply(seq_along(label),
                    function(j) min(label[c(j, which(adjacent[j, ]))], Inf, na.rm = TRUE), 0)
    least[!is_in] <- NA
    if (identical(least, as.double(label))) return(least)
    label <- least
  }
}

each_sign <- function(score) function(t, ...) score(pmax(t, 0), ...) - score(pmax(-t, 0), ...)

plain_mass <- each_sign(function(t, adjacent, threshold) {
  label <- components(t > threshold, adjacent)
  ifelse(is.na(label), 0, stats::ave(t, addNA(label), FUN = sum))
})

plain_tfce <- each_sign(function(t, adjacent, threshold) {
  heights <- sort(unique(c(0, t)))
  Reduce(`+`, init = 0 * t, lapply(seq_along(heights)[-1L], function(k) {
    label <- components(t >= heights[[k]], adjacent)
    extent <- ifelse(is.na(label), 0, stats::ave(t, addNA(label), FUN = length))
    sqrt(extent) * diff(heights[k - 1:0]^3) / 3
  }))
})

chain <- function(n) abs(outer(1:n, 1:n, `-`)) == 1
crossed <- function(a, b) (diag(nrow(b)) %x% a + b %x% diag(nrow(a))) > 0
star <- outer(1:3, 1:3, function(i, j) xor(i == 1, j == 1))
graphs <- list(
  `a chain` = list(NULL, chain(12)),
  `a grid` = list(c(3, 4), crossed(chain(3), chain(4))),
  `three dimensions` = list(c(2, 3, 2), crossed(crossed(chain(2), chain(3)), chain(2))),
  `a matrix` = list(crossed(star, chain(4)) + 0, crossed(star, chain(4))),
  `channels by time` = list(list(star, 4), crossed(star, chain(4))),
  `time by channels` = list(list(4, star), crossed(chain(4), star))
)
methods <- list(mass = list("mass", plain_mass, 0.7), tfce = list("tfce", plain_tfce, NULL))
group <- gl(2, 4)
# Whole numbers, so that many arrangements tie.
counts <- withr::with_seed(5, matrix(sample(0:3, 96, TRUE), 8)) +
  outer(group == 1, c(2, 2, 2, 0, -2, -2, 0, 0, 1, 0, 2, 2))

enumerate <- function(y, method, adjacent, orient = abs) {
  scores <- apply(utils::combn(8, 4), 2L, function(first) {
    method[[2L]](colMeans(y[first, ]) - colMeans(y[-first, ]), adjacent, method[[3L]])
  })
  largest <- apply(pmax(orient(scores), 0), 2L, max)
  list(scores = scores[, 1L],
       p = vapply(pmax(orient(scores[, 1L]), 0), function(own) mean(largest >= own - 1e-9), 0))
}
by_neighbours <- function(y, method, ...) {
  perm_multi(y, group, statistic = "mean", adjust = method[[1L]], threshold = method[[3L]], ...)
}
scores_of <- function(result) {
  result$table$tfce %||% replace(result$clusters$mass[result$table$cluster],
                                 is.na(result$table$cluster), 0)
}

test_each("scores and P-values equal plain enumeration", cases(method = methods, graph = graphs), {
  expected <- enumerate(counts, method, graph[[2L]])
  result <- by_neighbours(counts + 0.1, method, neighbours = graph[[1L]])
  expect_equal(scores_of(result), expected$scores)
  expect_equal(result$table$p.adjusted, expected$p)
  expect_equal(result$p.value, min(expected$p))
  expect_identical(result$table$p.value,
                   perm_multi(counts, group, statistic = "mean")$table$p.value)
})

test_each("a one-sided test has clusters of one sign", cases(method = methods), {
  expect_equal(by_neighbours(counts, method, alternative = "less")$table$p.adjusted,
               enumerate(counts, method, chain(12), orient = `-`)$p)
})

test_each("a constant or missing outcome is a gap in its place", cases(method = methods), {
  gaps <- counts
  gaps[, c(2, 7)] <- 1
  expected <- enumerate(gaps, method, crossed(chain(3), chain(4)))$p
  gaps[, 7] <- NA
  result <- suppressWarnings(by_neighbours(gaps, method, neighbours = 3:4),
                             "fairdraw_warning_outcome")
  expect_equal(result$table$p.adjusted, replace(expected, 7, NA))
})

test_each("a model of one factor gives what the test of two groups does", cases(method = methods), {
  y <- counts + sin(seq_along(counts))
  y[, 5] <- 1
  run <- function(f, ...) {
    suppressWarnings(f(y ~ group, ..., adjust = method[[1L]], neighbours = 3:4,
                       threshold = method[[3L]]))
  }
  model <- run(perm_lm, statistic = "robust", method = "freedman-lane")
  samples <- run(perm_multi)
  expect_equal(model$table$p.adjusted[-5], samples$table$p.adjusted[-5])
  expect_equal(scores_of(model)[-5], -scores_of(samples)[-5])
  expect_output(print(model), "nothing about its edges", width = 200)
  expect_gt(length(drawn_by(plot(model))), 3)
})

test_that("each term of a model has its own clusters, beyond its own threshold", {
  y <- t(volcano)[, 1:20]
  result <- perm_lm(y ~ sin(1:61 / 9) + gl(3, 1, 61), statistic = "F", adjust = "mass", reps = 99,
                    rng = 1)
  first <- result$clusters[1L, ]
  expect_equal(first$threshold, stats::qf(0.95, 1, 57))
  expect_equal(first$mass, sum(result$table$statistic[result$table$cluster %in% 1L]))
  expect_rejects(perm_lm(y[, 1] ~ sin(1:61), adjust = "mass"), "adjust")
  expect_rejects(perm_lm(y ~ sin(1:61), neighbours = 4:5), "neighbours")
})

test_that("TFCE has its reference values", {
  y <- rbind(c(1, 3, 2, 0, 4) + 1, c(1, 3, 2, 0, 4) - 1)[rep(1:2, 4), ]
  expect_equal(perm_multi(y, statistic = "mean", adjust = "tfce")$table$tfce,
               c(0.57735, 10.21052, 3.87718, 0, 21.33333), tolerance = 1e-6)
})

test_that("a sparse matrix is the same graph", {
  skip_if_not_installed("Matrix")
  adjacent <- crossed(star, chain(4))
  expect_identical(by_neighbours(counts, methods$mass,
                                 neighbours = Matrix::Matrix(adjacent, sparse = TRUE)),
                   by_neighbours(counts, methods$mass, neighbours = adjacent))
})

bad_graphs <- list(
  `too few places` = c(3, 3), `too small a matrix` = star, `a fraction` = c(1.5, 8),
  words = "chain",
  `one way` = upper.tri(chain(12)), weights = chain(12) / 2, missing = replace(chain(12), 1, NA),
  oblong = matrix(0, 12, 3), empty = list(), huge = 1e15
)

test_each("a bad graph is refused", cases(graph = bad_graphs), {
  expect_rejects(by_neighbours(counts, methods$tfce, neighbours = graph), "neighbours")
})

test_that("arguments that would be ignored, or are needed, are named", {
  expect_rejects(perm_multi(counts, group, neighbours = 3:4), "neighbours")
  expect_rejects(perm_multi(counts, group, adjust = "tfce", threshold = 2), "threshold")
  expect_rejects(perm_multi(counts, group, adjust = "mass", threshold = -2), "threshold")
  expect_rejects(perm_multi(counts, group, adjust = "mass", statistic = "mean"), "threshold")
  expect_rejects(perm_multi(counts, group, adjust = "mass", two_sided = "double"), "adjust")
  expect_identical(perm_multi(counts, group, adjust = "ma")$adjust, "maxT")
  expect_equal(unique(perm_multi(counts, group, adjust = "mass")$clusters$threshold),
               stats::qt(0.975, 6))
})

test_each("the output warns of edges, and the plot draws",
          cases(method = methods, graph = graphs[1:3]), {
  result <- by_neighbours(counts, method, neighbours = graph[[1L]])
  expect_output(print(result), "nothing about its edges", width = 200)
  expect_gt(length(drawn_by(plot(result))), 3)
})

test_each("the family-wise error is held, as it is not by raw P-values",
          cases(adjust = c("mass", "tfce")), {
  runs <- if (is_long_run()) 4000 else 300
  least <- withr::with_seed(1, replicate(runs, {
    y <- t(apply(matrix(stats::rexp(12 * 30), 30), 2L, stats::filter, 0.7, "recursive"))
    result <- perm_multi(y, rep(1:2, c(5, 7)), adjust = adjust, reps = 199, threads = 1)
    c(result$p.value, min(result$table$p.value))
  }))
  expect_lte(sum(least[1L, ] <= 0.05), stats::qbinom(0.999, runs, 0.05))
  expect_gt(mean(least[2L, ] <= 0.05), 0.3)
})
