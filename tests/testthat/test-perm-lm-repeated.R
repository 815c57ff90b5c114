test_that("balanced repeated measures give the F of aov() with Error()", {
  data <- transform(as.data.frame(CO2), conc = factor(conc), Plant = as.character(Plant))
  table <- without_design_warnings(perm_lm(uptake ~ Type * Treatment * conc, data, statistic = "F",
                                           cluster = Plant, reps = 99, rng = 1))$table
  strata <- summary(aov(uptake ~ Type * Treatment * conc + Error(Plant), data))
  peer <- do.call(rbind, lapply(unname(strata), function(stratum) as.data.frame(stratum[[1]])))
  expect_equal(table$statistic, peer$`F value`[match(table$term, trimws(rownames(peer)))])
  is_within <- grepl("conc", table$term)
  expect_identical(table$rearranged, ifelse(is_within, "rows within Plant", "means between Plant"))
  expect_identical(table$df.residual, ifelse(is_within, 48L, 8L))
})

test_that("a term that is confounded with the clusters is tested between them", {
  table <- without_design_warnings(
    perm_lm(yield ~ N * P * K, npk, statistic = "F", cluster = block, reps = 999, rng = 1)
  )$table
  strata <- summary(aov(yield ~ N * P * K + Error(block), npk))
  expect_equal(table$statistic, c(strata[[2]][[1]]$`F value`[1:6], strata[[1]][[1]]$`F value`[[1]]))
  expect_identical(table$rearranged[6:7], c("rows within block", "means between block"))

  data <- transform(seeded(1, repeated_measures(rep(3, 10))), age = time + subject)
  table <- without_design_warnings(
    perm_lm(y ~ age + time, data, statistic = "robust", cluster = subject, reps = 99, rng = 1)
  )$table
  expect_identical(table$rearranged, c("means between subject", NA))
  expect_match(table$note[[2]], "aliased")
})

test_that("a group that is followed for longer is adjusted by the trend within subjects", {
  design <- function(...) repeated_measures(rep(c(2, 8), c(14, 8)), rep(1:2, c(14, 8)), ...)
  run <- function(data) {
    without_design_warnings(
      perm_lm(y ~ group + time, data, statistic = "robust", cluster = subject, reps = 199, rng = 1)
    )$table
  }
  data <- transform(seeded(1, design()), y = y + 5 * time)
  slope <- coef(lm(y ~ time + factor(subject), data))[["time"]]
  means <- aggregate(cbind(y = y - slope * time) ~ group + subject, data, mean)
  means <- means[order(means$subject), ]
  columns <- c("estimate", "statistic", "p.value")
  expect_equal(run(data)[1, columns], perm_lm(y ~ group, means, reps = 199, rng = 1)$table[columns])
  expect_identical(run(data)$validity[[1]], "approximate")
  expect_match(run(data)$note[[1]], "adjusted for time")

  data$y <- data$y - ave(data$y - 5 * data$time, data$subject) * 0.99
  expect_match(run(data)$note[[1]], "cannot be tested.*clusters' means")
})

test_each("unequal subjects are tested on their means, and within on their own rows",
          cases(statistic = c("F", "robust")), {
  data <- seeded(1, repeated_measures(c(2, 3, 1, 3, 2, 2, 1)))
  data <- data[seeded(2, sample(nrow(data))), ]
  run <- function(...) {
    without_design_warnings(perm_lm(y ~ group + time, data, cluster = subject, ...))
  }
  means <- aggregate(cbind(y, time, group) ~ subject, data, mean)
  z <- cbind(1, means$time)
  subjects <- dummies(data$subject)
  plain <- if (statistic == "F") plain_f else plain_wald
  within <- if (statistic == "F") plain_f else function(...) plain_wald(..., data$subject)
  null <- plain_freedman_lane(means$y, means$group, z, orderings_of(7), plain)
  observed <- within(data$y, data$time, subjects)
  expect_equal(run(statistic = statistic)$table$p.value, c(
    share_reaching(null, null[[1]]),
    share_reaching(plain_freedman_lane(data$y, data$time, subjects, all_orderings(data$subject),
                                       within), observed)
  ))
  signs <- t(as.matrix(expand.grid(rep(list(c(1, -1)), 7))))[data$subject, ]
  expect_equal(run(statistic = statistic, method = "flip")$table$p.value[[2]],
               share_reaching(within(data$y * signs, data$time, subjects), observed))
})

test_that("the robust statistic within subjects is clubSandwich's CR2", {
  skip_if_not_installed("clubSandwich")
  data <- seeded(3, repeated_measures(rep(2:4, 5)))
  data$x <- seeded(4, rnorm(nrow(data)))
  fit <- lm(y ~ x + factor(time) + factor(subject), data)
  variance <- as.matrix(clubSandwich::vcovCR(fit, data$subject, "CR2"))
  expect_equal(
    without_design_warnings(
      perm_lm(y ~ x + factor(time), data, NULL, "robust", cluster = subject, reps = 99, rng = 1)
    )$table$statistic,
    c(coef(fit)[["x"]] / sqrt(variance["x", "x"]),
      sum(coef(fit)[3:5] * solve(variance[3:5, 3:5], coef(fit)[3:5])) / 3)
  )
})

test_that("a term with too few subjects for a robust variance is tested by F, and says so", {
  data <- seeded(5, repeated_measures(rep(6, 6)))
  run <- function(statistic = "robust") {
    without_design_warnings(perm_lm(y ~ group * factor(time), data, "group:factor(time)", statistic,
                                    cluster = subject, reps = 199, rng = 1))$table
  }
  expect_match(run()$note, "tested by F.*too few clusters")
  expect_identical(run()$p.value, run(statistic = "F")$p.value)
})

subjects_with_gaps <- function() {
  data <- seeded(6, repeated_measures(rep(3, 12)))
  data$y[c(2, 10)] <- NA
  rownames(data) <- rev(rownames(data))
  data
}

test_each("clusters are found however they are given", cases(fitted = c(FALSE, TRUE)), {
  data <- subjects_with_gaps()
  expected <- perm_lm(y ~ group + time, data, cluster = subject, reps = 199, rng = 1)$table$p.value
  model <- if (fitted) lm(y ~ group + time, data) else y ~ group + time
  given <- if (!fitted) data
  p_values <- function(...) perm_lm(model, given, ..., reps = 199, rng = 1)$table$p.value
  subjects <- data$subject
  expect_identical(p_values(cluster = "subject"), expected)
  expect_identical(p_values(cluster = ~ subject), expected)
  expect_identical(p_values(cluster = subject), expected)
  expect_identical(p_values(cluster = subjects), expected)
  expect_identical(p_values(cluster = data$subject), expected)
})

test_that("clusters are matched with the rows of a fit", {
  data <- subjects_with_gaps()
  expected <- perm_lm(y ~ group + time, data, cluster = subject, reps = 199, rng = 1)$table$p.value
  fit <- lm(y ~ group + time, data)
  kept <- data$subject[!is.na(data$y)]
  expect_identical(perm_lm(fit, cluster = kept, reps = 199, rng = 1)$table$p.value, expected)
  data$y <- rev(data$y)
  expect_rejects(perm_lm(fit, cluster = subject), "cluster")
})
