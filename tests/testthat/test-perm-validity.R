# The simulations behind the help's claims of size and coverage. Each is at level 0.05.
skip_unless_long()

test <- function(...) suppressWarnings(perm_test(..., reps = 199, threads = 1))

# The share of `runs` in which each of the trial's answers is TRUE.
rate <- function(label, runs, trial) {
  answers <- withr::with_seed(sum(utf8ToInt(label)), lapply(seq_len(runs), function(i) trial()))
  rates <- colMeans(do.call(rbind, answers))
  message(label, ": ", toString(paste(names(rates), round(rates, 3))))
  rates
}

# Raw P-values of many outcomes are perm_test()'s, and come far sooner.
size <- function(label, right, data, outcome, statistic, cluster = NULL, assign = identity) {
  rate(paste(label, statistic), 200, function() {
    data <- assign(data)
    data$y <- replicate(40, outcome(data))
    result <- suppressWarnings(perm_multi(
      stats::as.formula(paste("y ~", right)), data, cluster = cluster, statistic = statistic,
      reps = 199, threads = 1
    ))
    c(size = mean(result$table$p.value <= 0.05))
  })
}

unbalanced <- data.frame(g = rep(1:2, c(10, 40)), s = 1)
crossed <- data.frame(g = rep(c(1, 2, 1, 2), c(20, 80, 80, 20)), s = rep(1:2, each = 100))
clustered <- data.frame(g = rep(1:2, c(200, 600)), id = rep(1:40, each = 20), s = 1)
uneven <- data.frame(id = rep(1:24, rep(c(2, 5, 12), 8)))
uneven <- transform(uneven, g = 1 + (id %% 4 == 0 | id > 18), s = id > 12)
normal <- function(data) stats::rnorm(nrow(data))
by_cluster <- function(data, draw = stats::rnorm) draw(max(data$id))[data$id]

draws <- list(
  skewed = stats::rlnorm, tied = function(n) sample(0:3, n, TRUE, c(6, 2, 1, 1)),
  binary = function(n) stats::rbinom(n, 1, 0.15)
)
exchangeable <- cases(name = names(draws), statistic = c("mean", "t", "rank", "median", "ks"))

test_each("every statistic holds its level when the groups are exchangeable", exchangeable, {
  randomise <- function(data) {
    arm <- data$g[!duplicated(data$id)]
    transform(data, g = c(sample(arm[1:12]), sample(arm[13:24]))[id])
  }
  draw <- function(data) draws[[name]](nrow(data)) * (1 + data$s)
  alike <- function(data) draw(data) + by_cluster(data, draws[[name]])
  sizes <- c(
    size(paste(name, "unbalanced"), "g", unbalanced, draw, statistic),
    size(paste(name, "strata"), "g | s", crossed, draw, statistic),
    size(paste(name, "clusters"), "g | s", uneven, alike, statistic, "id", randomise)
  )
  expect_lt(max(sizes), 0.06)
  # Clusters of unequal sizes are not exchangeable unless they were assigned at random.
  expect_lt(size(paste(name, "fixed clusters"), "g | s", uneven, alike, statistic, "id"), 0.08)
})

test_that("the level is not held when clusters are ignored", {
  expect_gt(size("clusters ignored", "g | s", uneven, by_cluster, "mean"), 0.3)
})

test_that("k samples, association and signs hold their level", {
  data <- transform(crossed, k = factor(g + (1:200 %% 7 == 0) * 2), x = sqrt(1:200) %/% 1)
  tied <- function(data) stats::rpois(nrow(data), data$s / 2)
  symmetric <- function(data) round(stats::rt(nrow(data), 2) + by_cluster(data))
  sizes <- c(
    sapply(c("F", "rank"), size, label = "k", right = "k | s", data = data, outcome = tied),
    sapply(statistic_names("association"), size, label = "x", right = "x | s", data = data,
           outcome = tied),
    sapply(statistic_names("paired"), size, label = "signs", right = "1", data = uneven,
           outcome = symmetric, cluster = "id")
  )
  expect_lt(max(sizes), 0.06)
})

test_that("t keeps near its level under unequal spreads, and the plain statistics do not", {
  slope <- data.frame(x = stats::qnorm(stats::ppoints(100)))
  expect_t_holds <- function(label, ..., plain = "mean") {
    expect_lte(size(label, ..., statistic = "t"), 0.075, label = paste(label, "by t"))
    expect_gt(size(label, ..., statistic = plain), 0.15, label = paste(label, "by", plain))
  }
  expect_t_holds("10 against 40", "g", unbalanced, function(d) normal(d) * ifelse(d$g == 1, 4, 1))
  expect_t_holds("20:80 and 80:20", "g | s", crossed,
                 function(d) normal(d) * ifelse(d$g == d$s, 4, 1))
  expect_t_holds("10 against 30 clusters", "g", clustered,
                 function(d) normal(d) + 0.5 * by_cluster(d) * (d$g == 1), cluster = "id")
  expect_t_holds("slope", "x", slope, function(d) normal(d) * abs(d$x), plain = "pearson")
  random_x <- rate("slope, random x", 3000, function() {
    x <- stats::rnorm(100)
    c(size = test(stats::rnorm(100) * abs(x) ~ x, statistic = "t")$p.value <= 0.05)
  })
  expect_lte(random_x, 0.075)
})

test_that("t fails where the help says so: small, skewed samples that differ in spread", {
  skewed <- function(d) stats::rexp(nrow(d)) - 1
  expect_gt(size("skewed, one sample of 10", "1", unbalanced[1:10, ], skewed, "t"), 0.08)
  expect_gt(size("skewed, 10 against 40", "g", unbalanced,
                 function(d) skewed(d) * ifelse(d$g == 1, 4, 1), "t"), 0.08)
  expect_gt(size("ranks, 10 against 40", "g", unbalanced,
                 function(d) normal(d) * ifelse(d$g == 1, 4, 1), "rank"), 0.1)
})

covers <- function(result, truth) {
  isTRUE(result$conf.int[[1]] <= truth && truth <= result$conf.int[[2]])
}

shifted <- cases(data = list(unbalanced = unbalanced, strata = crossed[seq(1, 200, by = 5), ],
                             clusters = uneven))

test_each("intervals cover a true shift, with heavy ties", shifted, {
  statistics <- stats::setNames(nm = c("mean", "t", "rank", "median", "ks"))
  coverage <- rate(paste("shift,", nrow(data), "rows"), 300, function() {
    data$y <- sample(0:3, nrow(data), TRUE) + 2 * data$s + (data$g == 1) +
      if (is.null(data$id)) 0 else round(by_cluster(data))
    vapply(statistics, function(statistic) {
      covers(test(y ~ g | s, data, cluster = data$id, statistic = statistic, conf.int = TRUE), 1)
    }, NA)
  })
  expect_gt(min(coverage), 0.92)
})

test_that("only t's interval covers a difference in means when the spreads differ", {
  coverage <- rate("means, 20:80 and 80:20", 1000, function() {
    crossed$y <- normal(crossed) * ifelse(crossed$g == crossed$s, 4, 1) + (crossed$g == 1)
    vapply(c(t = "t", mean = "mean"), function(statistic) {
      covers(test(y ~ g | s, crossed, statistic = statistic, conf.int = TRUE), 1)
    }, NA)
  })
  expect_gt(coverage[["t"]], 0.925)
  expect_lt(coverage[["mean"]], 0.8)
})

chances <- cases(p = list(c(0.1, 0.02), c(0.5, 0.3), c(0.05, 0.05)))

test_each("zero-one intervals cover the difference in proportions", chances, {
  coin <- function(p) stats::rbinom(length(p), 1, p)
  pairs <- data.frame(g = 1:2, s = rep(1:30, each = 2))
  coverage <- rate(paste("proportions", toString(p)), 600, function() {
    cover <- function(data, chance, ...) {
      data$y <- coin(chance(p[data$g], data))
      covers(test(y ~ g | s, data, conf.int = TRUE, ...), p[[1]] - p[[2]])
    }
    shared <- function(p, id) {
      stats::rbeta(max(id), 5 * tapply(p, id, mean), 5 - 5 * tapply(p, id, mean))[id]
    }
    alike <- stats::rnorm(30)
    outcome <- function(p) as.double(0.8 * alike + 0.6 * stats::rnorm(30) < stats::qnorm(p))
    both <- cbind(outcome(p[[1]]), outcome(p[[2]]))
    c(
      even = cover(data.frame(g = rep(1:2, 20), s = 1), function(p, d) p),
      unbalanced = cover(unbalanced, function(p, d) p),
      strata = cover(crossed, function(p, d) p + 0.3 * (d$s == 2)),
      matched = cover(pairs, function(p, d) as.vector(t(both))),
      paired = covers(test(both[, 1], both[, 2], TRUE, conf.int = TRUE), p[[1]] - p[[2]]),
      clusters = cover(clustered, function(p, d) shared(p, d$id), cluster = "id"),
      uneven = cover(uneven, function(p, d) shared(p, d$id), cluster = "id")
    )
  })
  expect_gt(min(coverage), 0.92)
})

test_that("the family-wise error and the global tests hold their level, with ties and clusters", {
  rates <- rate("many outcomes", 1500, function() {
    y <- replicate(8, round(stats::rexp(nrow(uneven)) + by_cluster(uneven))) + round(normal(uneven))
    y[, 1:3] <- y[, 1:3] > 2
    run <- function(y, ...) {
      suppressWarnings(perm_multi(y ~ g | s, uneven, cluster = id, reps = 399, threads = 1, ...))
    }
    moved <- y + outer(uneven$g, c(rep(0, 7), 9))
    false <- function(result) min(result$table$p.adjusted[-8], na.rm = TRUE) <= 0.05
    c(
      maxT = false(run(moved)), ranks = false(run(moved, statistic = "rank")),
      minP = false(run(moved, adjust = "minP")),
      fisher = run(y, combine = "fisher")$p.value <= 0.05,
      liptak = run(y, combine = "liptak")$p.value <= 0.05,
      unadjusted = min(run(y)$table$p.value) <= 0.05
    )
  })
  expect_lt(max(rates[-6]), 0.067)
  expect_gt(rates[["unadjusted"]], 0.2)
})

test_that("sequential and custom tests hold their level, and P-value intervals cover", {
  rates <- rate("sequential", 2000, function() {
    y <- round(stats::rexp(24))
    g <- rep(1:2, c(6, 18))
    stops <- function(rule) {
      suppressWarnings(perm_test(y ~ g, sequential = rule, reps = 5000, threads = 1))$p.value
    }
    exact <- suppressWarnings(perm_test(y ~ g, exact = TRUE, reps = 1))$p.value
    ends <- test(y ~ g)$p.conf.int
    rotate <- function(x, rng) x[(seq_along(x) + sample2_int(24, 1, rng = rng)) %% 24 + 1]
    custom <- suppressWarnings(perm_custom(y + sin((sample(24, 1) + 1:24) * pi / 12),
                                           function(x) sum(x[1:6]),
                                           rotate, "greater", reps = 19))
    c(plain = stops(TRUE) <= 0.05, bounded = stops("bounded") <= 0.05,
      custom = custom$p.value <= 0.05, missed = exact < ends[[1]] || exact > ends[[2]] + 1e-12)
  })
  expect_lt(max(rates), 0.065)
})

test_that("tests of tables, blocks, order and censored times hold their level", {
  skip_if_not_installed("survival")
  rates <- rate("linear tests", 2000, function() {
    d <- data.frame(g = factor(rep(1:3, c(6, 12, 30))), s = rep(1:2, 24))
    d$k <- ordered(pmin(stats::rpois(48, d$s), 3))
    d$y <- round(stats::rexp(48) * d$s, 1)
    censor <- function(limit) survival::Surv(pmin(d$y, limit), d$y <= limit)
    d$t <- censor(stats::rexp(48, 0.4))
    rejects <- function(formula, ...) test(formula, d, ...)$p.value <= 0.05
    c(
      chisq = rejects(k ~ g), cmh = rejects(k ~ g | s),
      fisher = rejects(k ~ g, statistic = "fisher"),
      linear = rejects(k ~ g | s, statistic = "trend"), logrank = rejects(t ~ g | s),
      friedman = rejects(y ~ g | s, statistic = "friedman"),
      trend = rejects(y ~ g | s, statistic = "trend"),
      kendall = rejects(y ~ ordered(g) | s, statistic = "kendall"),
      normal = rejects(y ~ g | s, scores = "normal"), ansari = rejects(y ~ g, scores = "ansari"),
      unequal = rejects(censor(ifelse(d$g == 3, 0.3, Inf)) ~ g)
    )
  })
  expect_lt(max(rates[names(rates) != "unequal"]), 0.065)
  expect_gt(rates[["unequal"]], 0.065) # censoring that differs between the groups
})
