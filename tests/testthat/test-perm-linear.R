perm_test <- on_tiny_data(perm_test)
quick <- function(...) perm_test(..., reps = 999, rng = 1)
value_of <- function(...) unname(quick(...)$statistic)

test_that("the log-rank test agrees with survival and with coin", {
  skip_if_not_installed("survival")
  veteran <- survival::veteran
  veteran$t <- survival::Surv(veteran$time, veteran$status)
  aml <- with(survival::aml, data.frame(t = survival::Surv(time, status), x))
  expect_equal(perm_test(t ~ x, aml, exact = TRUE)$p.value, 0.06469301327)
  expect_lt(quick(t ~ x, aml, alternative = "greater")$p.value, 0.05)
  strata <- survival::strata
  peer <- survival::survdiff(t ~ celltype + strata(prior), veteran)
  result <- quick(t ~ celltype | prior, veteran)
  expect_equal(unname(result$estimate), rowSums(peer$obs) / rowSums(peer$exp))
  expect_identical(quick(t ~ celltype + strata(prior), veteran)$p.value, result$p.value)
  expect_identical(quick(veteran$t, veteran$celltype, strata = veteran$prior)$p.value,
                   result$p.value)
  expect_identical(quick(aml$t[1:11], aml$t[12:23])$p.value, quick(t ~ x, aml)$p.value)
  expect_equal(sum(plotted_bars(result)$extreme$height), result$p.value)

  expect_rejects(perm_test(t ~ 1, aml), "t")
  expect_rejects(perm_test(t ~ x, aml, statistic = "t"), "statistic")
  expect_rejects(perm_test(t ~ x, aml, statistic = stats::median), "statistic")
  expect_rejects(perm_test(t ~ x, aml, conf.int = TRUE), "conf.int")
  expect_rejects(perm_test(survival::Surv(1:4, 2:5, rep(1, 4)), gl(2, 2)), "x")
  skip_if_not_installed("coin")
  expect_equal(value_of(t ~ celltype, veteran),
               unname(coin::statistic(coin::logrank_test(t ~ celltype, veteran))))
})

test_that("Friedman's test agrees with base R, with ties, and with enumeration", {
  blocks <- matrix(c(23, 58, 11, 24, 34, 23, 53, 10, 20, 40, 23, 54, 22, 21, 22), 3, byrow = TRUE)
  expect_equal(value_of(blocks, statistic = "friedman"),
               unname(stats::friedman.test(blocks)$statistic))
  expect_equal(perm_test(blocks, statistic = "friedman", exact = TRUE)$p.value, 0.0268,
               tolerance = 0.002)
  expect_identical(quick(c(blocks) ~ c(col(blocks)) | c(row(blocks)), statistic = "fr")$p.value,
                   quick(blocks, statistic = "friedman")$p.value)
  expect_equal(perm_test(extra ~ group | ID, sleep, statistic = "friedman")$p.value,
               stats::binom.test(0, 9)$p.value)
  expect_rejects(perm_test(weight ~ group, PlantGrowth, statistic = "friedman"), "statistic")
})

test_that("linear tests equal plain enumeration, in unbalanced strata and with clusters", {
  withr::local_seed(4)
  for (clustered in c(FALSE, TRUE)) for (groups in 2:3) {
    cluster <- rep(1:8, if (clustered) sample(3, 8, TRUE) else rep(1, 8))
    s <- (cluster > 5) + 1
    g <- c(1, 2, groups, 1, 2, 1, groups, groups)[cluster]
    y <- sample(0:5, length(s), TRUE)
    orbit <- all_assignments(g, s, cluster)
    agree <- function(name, plain, ...) {
      expect_equal(perm_test(y ~ ordered(g) | s, cluster = if (clustered) cluster, ...)$p.value,
                   tail_share(apply(orbit, 2, plain), plain(g), "absolute"),
                   info = paste0(name, ", ", groups, " groups", if (clustered) ", clusters"))
    }
    # The covariance of the groups' sums is taken from the orbit itself.
    quadratic <- function(scores) {
      sums <- function(g) rowsum(centred(scores, s), g)[-1]
      all <- matrix(apply(orbit, 2, sums), groups - 1)
      function(g) sum(sums(g) * solve(tcrossprod(all) / ncol(all), sums(g)))
    }
    agree("Friedman", quadratic(stats::ave(y, s, FUN = rank)), statistic = "friedman")
    agree("scores", quadratic(sqrt(rank(y))), scores = sqrt)
    agree("trend", function(g) sum(g * centred(y, s)), statistic = "trend")
    signs <- function(x) sign(outer(x, x, `-`)) * outer(s, s, `==`)
    tau <- function(g) sum(signs(g) * signs(y)) / sqrt(sum(signs(g)^2))
    agree("Kendall", tau, statistic = "kendall")
  }
})

test_that("Kendall's test and the trend agree with base R", {
  expect_equal(value_of(mpg ~ carb, mtcars, statistic = "kendall"),
               stats::cor(mtcars$mpg, mtcars$carb, method = "kendall"))
  y <- c(2, 9, 4, 1, 8, 6, 30)
  for (alternative in alternatives) {
    expect_equal(perm_test(y, 1:7, statistic = "kendall", alternative = alternative)$p.value,
                 stats::cor.test(y, 1:7, method = "kendall", alternative = alternative)$p.value,
                 info = alternative)
  }
  rising <- quick(len ~ factor(dose), ToothGrowth, statistic = "trend", alternative = "greater")
  expect_equal(unname(rising$statistic),
               stats::cor(ToothGrowth$len, as.integer(factor(ToothGrowth$dose))) * sqrt(59))
  expect_identical(rising$hypotheses[["alternative"]], "len tends to rise over 0.5 < 1 < 2")
})

test_that("Ansari and Bradley's scores agree with base R", {
  x <- c(1.2, 9.5, -4, 3.3, 7.1, -2.2, 11)
  y <- c(2.5, 3.1, 4.4, 1.9, 5.2, 2.8)
  expect_equal(perm_test(x, y, scores = "ansari", alternative = "greater")$p.value,
               stats::ansari.test(x, y, alternative = "greater")$p.value)
})

scored <- cases(scores = c("normal", "savage", "ansari"),
                formula = c(mpg ~ am, mpg ~ gear, mpg ~ am | gear))

test_each("named scores agree with coin", scored, {
  skip_if_not_installed("coin")
  data <- transform(mtcars, am = factor(am), gear = factor(gear))
  peer <- switch(scores, normal = coin::normal_test, savage = coin::savage_test, coin::ansari_test)
  expect_equal(abs(value_of(formula, data, scores = scores)),
               abs(unname(coin::statistic(peer(formula, data)))))
})

test_that("a function of the ranks is called once, and not again for the plot", {
  calls <- 0
  counted <- function(ranks) {
    calls <<- calls + 1
    ranks
  }
  result <- quick(mpg ~ am, mtcars, scores = counted)
  expect_identical(result$p.value, quick(mpg ~ am, mtcars, statistic = "rank")$p.value)
  expect_equal(sum(plotted_bars(result)$extreme$height), result$p.value)
  expect_identical(calls, 1)
  for (zeros in zero_rules) {
    d <- c(0, 0, 0, 1, -1, 2, 3, -4, 5, 6)
    expect_equal(perm_test(d, scores = identity, zeros = zeros)$p.value,
                 perm_test(d, statistic = "rank", zeros = zeros)$p.value, info = zeros)
  }
  both <- perm_multi(mtcars[c("qsec", "hp")], mtcars$am, scores = "normal", reps = 999, rng = 1)
  expect_identical(both$table$p.value[[2]], quick(hp ~ am, mtcars, scores = "normal")$p.value)
})

test_that("bad scores are refused", {
  expect_rejects(perm_test(mpg ~ am, mtcars, scores = "median"), "scores")
  expect_rejects(perm_test(mpg ~ am, mtcars, scores = sum), "scores")
  expect_rejects(perm_test(mpg ~ am, mtcars, scores = function(r) r / 0), "scores")
  expect_rejects(perm_test(mpg ~ am, mtcars, scores = function(r) stop("no")), "scores")
  expect_rejects(perm_test(mpg ~ am, mtcars, scores = "normal", statistic = "t"), "scores")
  expect_rejects(perm_test(1:9, scores = "ansari"), "scores")
})

test_that("dropping zeros gives Wilcoxon's own test, and its interval holds what it accepts", {
  d <- c(0, 0, 1.5, -2.25, 3, 4.5, -0.5, 6, 7.5, 0, 9)
  peer <- stats::wilcox.test(d[d != 0])
  for (reps in c(9, 99999)) {
    result <- perm_test(d, statistic = "rank", zeros = "drop", exact = TRUE, reps = reps)
    expect_equal(result[c("statistic", "p.value")], peer[c("statistic", "p.value")],
                 info = paste("reps =", reps))
  }
  withr::local_seed(5)
  for (i in 1:3) {
    d <- sample(0:4, 11, TRUE)
    test <- function(...) perm_test(d, statistic = "rank", zeros = "drop", ...)
    shifts <- -4:20 / 4
    accepted <- shifts[vapply(shifts, function(mu) test(mu = mu)$p.value > 0.05, NA)]
    expect_lte(max(abs(test(conf.int = TRUE)$conf.int - range(accepted))), 0.25,
               label = paste("the error for", toString(d)))
  }
  expect_rejects(perm_test(1:9, zeros = "drop"), "zeros")
})

test_that("the Kolmogorov-Smirnov test is exact at 50 against 50, with ties", {
  x <- round(rnorm2(50, rng = 1), 1)
  y <- round(rnorm2(50, 0.5, rng = 2), 1)
  test <- function(...) perm_test(..., statistic = "ks", exact = TRUE)
  for (alternative in alternatives) {
    expect_equal(test(x[1:9], y[1:7], alternative = alternative, reps = 1)$p.value,
                 test(x[1:9], y[1:7], alternative = alternative)$p.value, info = alternative)
  }
  kept <- test(x, y, keep = TRUE)
  expect_equal(c(sum(kept$null.prob), sum(kept$null.prob[kept$null >= kept$statistic - 1e-9])),
               c(1, kept$p.value))
  expect_equal(test(1:50, 51:100)$p.value * choose(100, 50), 2)
  skip_if(getRversion() < "4.2", "ks.test() is not yet exact with ties")
  expect_equal(kept$p.value, stats::ks.test(x, y, exact = TRUE)$p.value)
})

test_that("lists, factors and strata mean what they seem to", {
  p_value <- function(...) quick(...)$p.value
  expect_identical(p_value(split(PlantGrowth$weight, PlantGrowth$group)),
                   p_value(weight ~ group, PlantGrowth))
  expect_identical(p_value(list(1:6, 4:11)), p_value(1:6, 4:11))
  expect_rejects(perm_test(list(1:5)), "x")
  expected <- p_value(len ~ supp | dose, ToothGrowth, mu = 2)
  expect_identical(
    c(with(ToothGrowth, p_value(len, supp, strata = dose, mu = 2)),
      with(ToothGrowth, p_value(len, as.character(supp), strata = ~dose, mu = 2)),
      p_value(len ~ supp, ToothGrowth, strata = dose, mu = 2),
      p_value(len ~ supp, ToothGrowth, strata = "dose", mu = 2)),
    rep(expected, 4)
  )
  expect_identical(p_value(mpg ~ am | vs, mtcars, strata = ~cyl),
                   p_value(mpg ~ am | vs + cyl, mtcars))
  expect_identical(p_value(CO2$uptake, CO2$Type, cluster = CO2$Plant),
                   p_value(uptake ~ Type, CO2, cluster = Plant))
  expect_rejects(perm_test(1:8, strata = gl(2, 4)), "strata")
})

of_one_sample <- cases(f = list(median = stats::median, var = stats::var, max = function(x) max(x)))

test_each("a function of one sample means its difference", of_one_sample, {
  expect_identical(quick(qsec ~ am, mtcars, statistic = f)$p.value,
                   quick(qsec ~ am, mtcars, statistic = function(x, y) f(x) - f(y))$p.value)
})

test_that("abbreviations and optional second samples keep their meanings", {
  expect_match(quick(1:6, 4:9, st = "k")$method, "Kolmogorov")
  expect_match(quick(mpg ~ am, mtcars, st = "s")$method, "Spearman")
  expect_identical(value_of(1:6, 4:9, statistic = function(x, y = NULL) sum(y)), 39)
})
