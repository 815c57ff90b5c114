perm_test <- on_tiny_data(perm_test)

test_that("ties on paper are ties", {
  expect_equal(perm_test(c(0.1, 0.2), c(0.3, 0), alternative = "greater")$p.value, 4 / 6)
})

tying <- cases(statistic = list(mean = "mean", t = "t", rank = "rank", median = "median",
                                `a function` = \(x, y) mean(x) - mean(y)))

test_each("ties survive a change of scale or offset", tying, {
  p_value <- function(f) {
    perm_test(f(c(1, 2, 7, 4, 4)), f(c(3, 0, 5, 1, 6, 2)), statistic = statistic,
              alternative = "g")$p.value
  }
  expected <- p_value(identity)
  expect_equal(p_value(\(x) x / 10), expected)
  expect_equal(p_value(\(x) x * 1e-10), expected)
  expect_equal(p_value(\(x) x + 1e9), expected)
  expect_equal(p_value(\(x) x / 10 + 1e9), expected)
  expect_equal(p_value(\(x) x * 1e300), expected)
  expect_equal(p_value(\(x) x * 1e-300), expected)
  expect_equal(p_value(\(x) (x / 10 + 130.7) - 130.7), expected)
})

test_that("a change of scale or offset makes no new ties", {
  p_value <- function(f) perm_test(f(5:8), f(1:4), alternative = "greater")$p.value
  expect_equal(p_value(identity), 1 / 70)
  expect_equal(p_value(\(x) x * 1e-10), 1 / 70)
  expect_equal(p_value(\(x) x + 1e9), 1 / 70)
  expect_equal(p_value(\(x) x + 1e15), 1 / 70)
})

test_each("computed differences tie, and cancel, as they do on paper",
          cases(statistic = c("mean", "t", "rank", "median")), {
  x <- c(13, 7, 24, 39, 5, 18, 11)
  y <- c(11, 9, 21, 36, 4, 17, 15)
  expect_equal(
    perm_test(x / 10 + 1e6, y / 10 + 1e6, TRUE, mu = 0.1, statistic = statistic)$p.value,
    perm_test(x - y - 1, statistic = statistic)$p.value
  )
})

test_that("values that differ are not merged by an outlier or by their small size", {
  tiny <- 10^-(20:13)
  expect_equal(perm_test(c(tiny[5:8], 1), tiny[1:4], statistic = "rank")$p.value, 2 / 126)
  expect_equal(perm_test(c(tiny[5:8], 1), tiny[1:4], statistic = "ks")$p.value, 2 / 126)
  p <- function(top) perm_test(c(1.5, 3.25, top), c(0.5, 1.25, 2.5), statistic = "median")$p.value
  expect_equal(p(1e20), p(10))
})

test_that("constant data give P = 1", {
  expect_identical(perm_test(1:6, 1:6, paired = TRUE)$p.value, 1)
  expect_identical(perm_test(1:5 ~ rep(2, 5))$p.value, 1)
  expect_identical(perm_test(1:5 ~ rep(2, 5), statistic = "t")$p.value, 1)
})

without_blocks <- setdiff(statistic_names("two-sample"), "friedman")

test_each("two constant samples give P = 1", cases(statistic = without_blocks), {
  samples <- list(rep(0.3, 20), rep(0.1 + 0.2, 15))
  expect_identical(perm_test(samples, statistic = statistic, reps = 99, rng = 1)$p.value, 1)
})

test_each("one constant sample gives P = 1", cases(statistic = statistic_names("paired")), {
  expect_identical(perm_test(rep(0.3, 4), mu = 0.1 + 0.2, statistic = statistic)$p.value, 1)
})

test_that("perfect separation gives an infinite t, which ties with its mirror", {
  result <- perm_test(rep(0.7, 4), rep(0.1, 4), statistic = "t")
  expect_identical(unname(result$statistic), Inf)
  expect_equal(result$p.value, 2 / 70)
})

test_that("known small cases", {
  expect_equal(p_by_rule("absolute", c(0, 1), c(2, 3, 4, 5, 20)), 7 / 21)
  expect_equal(p_by_rule("double", c(0, 1), c(2, 3, 4, 5, 20)), 2 / 21)
  expect_equal(perm_test(c(0, 1, 2, -3, 4, 5), statistic = "rank")$p.value, 0.25)
  data <- data.frame(y = c(5, 1, 2, 14, 13, 11, 12, 30), group = factor(c(1, 2, 2, 1, 1, 2, 2, 1)),
                     stratum = rep(1:3, c(3, 4, 1)))
  expect_equal(perm_test(y ~ group | stratum, data, alternative = "greater")$p.value, 1 / 18)
})

random_design <- function(groups, strata, clustered) {
  units <- if (groups > 2) 6 else 8
  stratum <- sort(rep_len(seq_len(strata), units))
  cluster <- rep(seq_len(units), if (clustered) sample(3, units, TRUE) else rep(1, units))
  group <- sample(c(rep(seq_len(groups), 2), sample(groups, units - 2 * groups, TRUE)))
  data <- data.frame(group = group[cluster], stratum = stratum[cluster], cluster)
  data$y <- sample(0:6, nrow(data), TRUE) + 3 * data$stratum
  data[sample(nrow(data)), ]
}

test_that("every assignment design and statistic equals plain enumeration", {
  withr::local_seed(11)
  grid <- expand.grid(groups = 2:3, strata = 1:2, clustered = c(FALSE, TRUE), again = 1:2)
  for (i in seq_len(nrow(grid))) {
    data <- random_design(grid$groups[i], grid$strata[i], grid$clustered[i])
    orbit <- all_assignments(data$group, data$stratum, data$cluster)
    for (name in if (grid$groups[i] == 2) names(plain_statistics) else c("F", "pearson")) {
      statistic <- function(g) plain_statistics[[name]](data$y, g, data$stratum, data$cluster)
      null <- apply(orbit, 2, statistic)
      formula <- if (name == "pearson") y ~ group | stratum else y ~ factor(group) | stratum
      for (rule in if (name == "F") "absolute" else tail_rules) {
        expect_equal(
          p_by_rule(rule, formula, data, cluster = "cluster", statistic = name),
          tail_share(null, statistic(data$group), rule),
          info = paste(toString(paste(names(grid), "=", grid[i, ])), name, rule)
        )
      }
    }
  }
})

test_that("a slope's t equals plain enumeration", {
  withr::local_seed(15)
  for (strata in 1:2) for (clustered in c(FALSE, TRUE)) {
    data <- transform(random_design(3, strata, clustered), x = c(0, 1, 5)[group])
    statistic <- function(x) slope_t(data$y, x, data$stratum, data$cluster)
    null <- apply(all_assignments(data$x, data$stratum, data$cluster), 2, statistic)
    for (rule in tail_rules) {
      expect_equal(p_by_rule(rule, y ~ x | stratum, data, cluster = "cluster", statistic = "t"),
                   tail_share(null, statistic(data$x), rule),
                   info = paste(strata, "strata,", if (clustered) "clusters,", rule))
    }
  }
})

test_that("every sign-flip statistic equals plain enumeration, with or without clusters", {
  withr::local_seed(12)
  statistics <- list(
    mean = mean, median = stats::median, rank = function(d) sum(sign(d) * rank(abs(d))),
    t = function(d) robust_t(d, matrix(1, length(d)), cluster)
  )
  for (cluster in list(1:6, 1:7, c(1, 2, 2, 3, 4, 4, 4, 5))) {
    d <- sample(-3:5, length(cluster), TRUE)
    for (name in names(statistics)) {
      null <- apply(all_signs(max(cluster)), 2, function(s) statistics[[name]](s[cluster] * d))
      for (rule in tail_rules) {
        expect_equal(p_by_rule(rule, d ~ 1, cluster = cluster, statistic = name),
                     tail_share(null, null[[1]], rule),
                     info = paste(length(cluster), "rows,", name, rule))
      }
    }
  }
})

test_each("the Kolmogorov-Smirnov distance equals plain enumeration, with ties",
          cases(stratified = c(FALSE, TRUE)), {
  y <- c(1, 4, 4, 6, 17, 0, 1, 12, 14, 19, 12)
  group <- c(1, 1, 1, 2, 1, 2, 2, 2, 2, 1, 1)
  stratum <- 1 + stratified * (y > 10)
  aligned <- centred(y, stratum, stats::median)
  gap <- function(g) stats::ecdf(aligned[g == 2])(aligned) - stats::ecdf(aligned[g == 1])(aligned)
  null <- apply(all_assignments(group, stratum), 2, gap)
  for (rule in tail_rules) {
    distance <- function(gaps) max(switch(rule, greater = gaps, less = -gaps, abs(gaps)))
    expect_equal(p_by_rule(rule, y ~ group | stratum, statistic = "ks"),
                 tail_share(apply(null, 2, distance), distance(gap(group)), "greater"), info = rule)
  }
})

eight_rows <- cases(stratum = list(`one stratum` = rep(1, 8), `two strata` = rep(1:2, c(5, 3))))

test_each("Spearman's P-value equals plain enumeration", eight_rows, {
  y <- c(3, 40, 7, 7, 12, 1, 25, 7)
  x <- c(1, 90, 4, 2, 4, 2, 30, 9)
  rho <- function(x) plain_statistics$pearson(rank(y), rank(x), stratum)
  null <- apply(all_assignments(x, stratum), 2, rho)
  for (rule in tail_rules) {
    expect_equal(p_by_rule(rule, y ~ x | stratum, statistic = "spearman"),
                 tail_share(null, rho(x), rule), info = rule)
  }
})

test_each("Kruskal and Wallis's P-value equals plain enumeration", eight_rows, {
  y <- c(3, 40, 7, 7, 12, 1, 25, 7)
  group <- c(1, 2, 3, 1, 2, 1, 2, 3)
  between <- function(g) sum(stats::ave(centred(rank(y), stratum), g)^2)
  null <- apply(all_assignments(group, stratum), 2, between)
  expect_equal(perm_test(y ~ factor(group) | stratum, statistic = "rank")$p.value,
               tail_share(null, between(group), "greater"))
})

test_that("Spearman's P-value without ties is that of cor.test()", {
  untied <- c(2, 9, 4, 1, 8, 6, 30)
  expect_equal(perm_test(untied, c(1, 5, 6, 3, 7, 2, 4), statistic = "spearman")$p.value,
               stats::cor.test(untied, c(1, 5, 6, 3, 7, 2, 4), method = "spearman")$p.value)
})

test_that("an enumeration visits each arrangement once, however it is split", {
  data <- data.frame(y = 5^(0:10), x = c(0, 1, 2, 0, 1, 3, 3, 0, 1, 2, 2), s = rep(1:2, c(7, 4)))
  expected <- apply(all_assignments(data$x, data$s), 2, plain_statistics$pearson, y = data$y,
                    stratum = data$s)
  result <- on_tiny_data(perm_test)(y ~ x | s, data, keep = TRUE, threads = 2)
  expect_equal(sort(result$null), sort(expected), tolerance = 1e-12)
  middle <- replicates_of(result, 3000, 3600)
  expect_identical(middle, result$null[3001:3601])
})

test_that("statistics and estimates are the familiar ones", {
  x <- mtcars$mpg[mtcars$am == 0]
  y <- mtcars$mpg[mtcars$am == 1]
  same <- function(ours, theirs) {
    expect_equal(unname(ours$statistic), unname(suppressWarnings(theirs)))
  }
  test <- function(...) perm_test(..., reps = 9, rng = 1)
  same(test(x, y, mu = 1, statistic = "t"), stats::t.test(x, y, mu = 1)$statistic)
  same(test(x, mu = 15, statistic = "t"), stats::t.test(x, mu = 15)$statistic)
  same(test(x, y, statistic = "rank"), stats::wilcox.test(x, y)$statistic)
  same(test(x, mu = 16, statistic = "rank"), stats::wilcox.test(x, mu = 16)$statistic)
  same(test(x, y, statistic = "ks"), stats::ks.test(x, y)$statistic)
  same(test(weight ~ feed, chickwts), stats::anova(stats::lm(weight ~ feed, chickwts))$F[[1]])
  same(test(weight ~ feed, chickwts, statistic = "rank"),
       stats::kruskal.test(weight ~ feed, chickwts)$statistic)
  same(test(breaks ~ tension | wool, warpbreaks),
       stats::anova(stats::lm(breaks ~ tension + wool, warpbreaks))$F[[1]])
  same(test(mpg ~ wt, mtcars), stats::cor(mtcars$mpg, mtcars$wt))
  same(test(mtcars$mpg, mtcars$hp, statistic = "spearman"),
       stats::cor(mtcars$mpg, mtcars$hp, method = "spearman"))

  estimate <- function(...) unname(test(...)$estimate)
  expect_equal(estimate(mpg ~ am | cyl, mtcars, mu = 3),
               -stats::coef(stats::lm(mpg ~ am + factor(cyl), mtcars))[["am"]])
  for (n in 1:9) {
    means <- outer(x[1:n], x[1:n], `+`) / 2
    expect_equal(estimate(x[1:n], statistic = "rank"), stats::median(means[!upper.tri(means)]),
                 info = paste("n =", n))
    expect_equal(estimate(x[1:n], y, statistic = "rank"), stats::median(outer(x[1:n], y, `-`)),
                 info = paste("n =", n))
  }
})

test_that("convolution equals enumeration", {
  withr::local_seed(13)
  for (i in 1:4) {
    data <- data.frame(y = sample(-4:9, 13, TRUE) * c(1, 0.1, 6, 0.25)[i], s = sample(i, 13, TRUE),
                       group = sample(rep(c("a", "b"), c(3 + 2 * i, 10 - 2 * i))))
    for (formula in c(y ~ 1, y ~ group | s)) for (statistic in c("mean", "rank")) {
      case <- paste("data set", i, deparse(formula), statistic)
      for (rule in tail_rules) {
        p_value <- function(...) {
          p_by_rule(rule, formula, data, mu = 0.5, statistic = statistic, ...)
        }
        expect_equal(p_value(exact = TRUE, reps = 1), p_value(), info = paste(case, rule))
      }
      kept <- function(...) {
        perm_test(formula, data, mu = 0.5, statistic = statistic, keep = TRUE, ...)
      }
      convolved <- kept(exact = TRUE, reps = 1)
      null <- kept()$null
      share <- function(value) mean(abs(null - value) < 1e-9)
      expect_equal(convolved$null.prob, vapply(convolved$null, share, 0), info = case)
    }
  }
})

test_that("convolution reaches large samples, and their far tails", {
  withr::local_seed(14)
  x <- stats::rnorm(50, 0.5)
  y <- stats::rnorm(50)
  expect_equal(perm_test(x, y, statistic = "rank", exact = TRUE)$p.value,
               stats::wilcox.test(x, y, exact = TRUE)$p.value)
  expect_equal(perm_test(x, statistic = "rank", exact = TRUE)$p.value,
               stats::wilcox.test(x, exact = TRUE)$p.value)
  expect_equal(perm_test(1:50, 51:100, exact = TRUE)$p.value * choose(100, 50), 2)
  wins <- perm_test(rep(1:0, c(420, 580)), rep(1:0, c(380, 720)), exact = TRUE,
                    alternative = "greater")
  expect_equal(wins$p.value, stats::phyper(419, 800, 1300, 1000, lower.tail = FALSE))
  expect_gt(perm_test(rep(1, 2000), exact = TRUE)$p.value, 0)
})

test_each("exact results agree with coin and exactRankTests", cases(alternative = alternatives), {
  skip_if_not_installed("coin")
  skip_if_not_installed("exactRankTests")
  data <- transform(ToothGrowth, len = round(len), dose = factor(dose))
  ours <- function(...) perm_test(..., alternative = alternative, exact = TRUE)$p.value
  coins <- function(test, formula) {
    peer <- test(formula, data, alternative = alternative, distribution = "exact")
    as.numeric(coin::pvalue(peer))
  }
  expect_equal(ours(len ~ supp, data), coins(coin::oneway_test, len ~ supp))
  expect_equal(ours(len ~ supp | dose, data), coins(coin::oneway_test, len ~ supp | dose))
  expect_equal(ours(len ~ supp | dose, data, statistic = "rank"),
               coins(coin::wilcox_test, len ~ supp | dose))
  x <- data$len[1:25]
  y <- data$len[31:60]
  expect_equal(ours(x, y, statistic = "rank"),
               exactRankTests::wilcox.exact(x, y, alternative, exact = TRUE)$p.value)
  signed_ranks <- function(formula, data, ...) coin::wilcoxsign_test(formula, ...)
  expect_equal(ours(x, y[1:25], TRUE, statistic = "rank"), coins(signed_ranks, x ~ y[1:25]))
})

test_that("the orbit decides between exact and Monte Carlo, and never overflows", {
  expect_identical(perm_test(1:4, 5:8)[c("exact", "reps")], list(exact = TRUE, reps = 70))
  expect_true(perm_test(1:4, 5:8, reps = 70)$exact)
  expect_false(perm_test(1:4, 5:8, reps = 69, rng = 1)$exact)
  expect_false(perm_test(1:4, 5:8, exact = FALSE, rng = 1)$exact)
  pairs <- perm_test(sqrt(1:70), 70:1, paired = TRUE, rng = 1)
  expect_false(pairs$exact)
  expect_equal(pairs$orbit, 2^70)
  expect_identical(perm_test(sqrt(1:11), sqrt(12:22), exact = TRUE)$p.value, 2 / choose(22, 11))
  expect_identical(perm_test(5e4 + 1, 1:5e4, alternative = "greater")$p.value, 1 / 50001)
})

test_that("an exact request out of reach is refused, with the orbit's size", {
  expect_rejects(perm_test(sqrt(1:50), 1:50, exact = TRUE), "exact", "limit")
  expect_error(perm_test(sqrt(1:50), 1:50, exact = TRUE), "1.01e+29", fixed = TRUE)
  expect_error(perm_test(1:5000, 1:5000, exact = TRUE), "1.59e+3008", fixed = TRUE)
  expect_error(perm_test(1:25, statistic = mean, exact = TRUE), "33,554,432")
})
