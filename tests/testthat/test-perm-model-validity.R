# Seeded sizes and coverages. The short run has few data sets, and allows for their chance error.

is_long <- Sys.getenv("FAIRDRAW_LONG_TESTS") == "true"

# The mean, over data sets, of what `trial` returns.
rate_of <- function(trial, runs = 1000) {
  rates <- seeded("validity", rowMeans(rbind(replicate(runs, without_spread_warnings(trial())))))
  if (is_long) message(format(runs), " runs: ", toString(paste(names(rates), round(rates, 4))))
  rates
}

rejects <- function(result) {
  table <- result$table
  stats::setNames(table$p.value <= 0.05, table$term)
}

few_lm <- function(...) perm_lm(..., reps = 199, exact = FALSE, threads = 1)

test_that("subject effects inflate the size unless `cluster` is given", {
  rates <- rate_of(runs = 150, function() {
    data <- repeated_measures(rep(2:6, 4))
    c(rejects(few_lm(y ~ group + time, data, cluster = subject)),
      ignored = rejects(few_lm(y ~ group + time, data, "group"))[[1]])
  })
  expect_lte(max(rates[c("group", "time")]), 0.1)
  expect_gt(rates[["ignored"]], 0.2)
})

test_that("unequal spread inflates the size of F, but not of the robust statistic", {
  rates <- rate_of(runs = if (is_long) 2000 else 150, function() {
    data <- data.frame(x = rnorm(100), z = rnorm(100))
    data$y <- data$z + abs(data$x) * rnorm(100)
    c(robust = rejects(few_lm(y ~ x + z, data, "x"))[[1]],
      flip = rejects(few_lm(y ~ x + z, data, "x", method = "flip"))[[1]],
      f = rejects(few_lm(y ~ x + z, data, "x", "F"))[[1]])
  })
  expect_lte(max(rates[c("robust", "flip")]), if (is_long) 0.075 else 0.11)
  expect_gt(rates[["f"]], 0.15)
})

skip_if_not(is_long, "FAIRDRAW_LONG_TESTS is not true")

repeated_designs <- list(
  "balanced" = function() repeated_measures(rep(4, 16)),
  "unequal rows" = function() repeated_measures(sample(2:8, 20, TRUE)),
  "rows that depend on the group" = function() {
    repeated_measures(rep(c(2, 8), c(14, 8)), rep(1:2, c(14, 8)))
  },
  "random slopes" = function() {
    data <- repeated_measures(sample(3:6, 24, TRUE))
    replace(data, "y", data$y + rnorm(24)[data$subject] * data$time)
  },
  "unequal spread" = function() {
    data <- repeated_measures(sample(2:6, 30, TRUE), rep(1:2, c(10, 20)))
    replace(data, "y", data$y * c(2, 1)[data$group])
  }
)

test_each("long: repeated measures keep their size", cases(design = repeated_designs), {
  rates <- rate_of(runs = 2000, function() {
    rejects(few_lm(y ~ group * time, design(), cluster = subject))
  })
  expect_lte(max(rates), 0.075)
  expect_gte(min(rates), 0.03)
})

test_that("long: a real effect at one level does not leak into the other", {
  rates <- rate_of(function() {
    data <- repeated_measures(c(sample(2:3, 10, TRUE), sample(3:6, 10, TRUE)), rep(1:2, each = 10))
    c(rejects(few_lm(I(y + 5 * time) ~ group + time, data, "group", cluster = subject)),
      rejects(few_lm(I(y + 9 * (group == 1)) ~ group + time, data, "time", cluster = subject)))
  })
  expect_lte(max(rates), 0.075)
})

test_that("long: small groups with the largest spread", {
  rates <- rate_of(function() {
    data <- data.frame(g = factor(rep(1:3, c(10, 20, 30))), z = rnorm(60))
    data$y <- data$z + rnorm(60, sd = c(3, 1, 1)[data$g])
    c(robust = rejects(few_lm(y ~ g + z, data, "g"))[[1]],
      flip = rejects(few_lm(y ~ g + z, data, "g", method = "flip"))[[1]],
      f = rejects(few_lm(y ~ g + z, data, "g", "F"))[[1]])
  })
  expect_lte(max(rates[c("robust", "flip")]), 0.075)
  expect_gt(rates[["f"]], 0.15)
})

test_that("long: intervals cover, with skewed errors and with unequal spread", {
  rates <- rate_of(function() {
    data <- data.frame(z = rnorm(40), g = rep(0:1, c(12, 28)))
    data$x <- data$z + rnorm(40)
    covers <- function(errors, term, ...) {
      data$y <- 2 * data$x + 2 * data$g - data$z + errors
      table <- few_lm(y ~ x + g + z, data, term, conf.int = TRUE, ...)$table
      table$conf.low <= 2 && 2 <= table$conf.high
    }
    c(skewed = covers(rexp(40), "x"), spread = covers(rnorm(40, sd = 3 - 2 * data$g), "g"),
      palmrt = covers(rcauchy(40), "x", method = "palmrt"))
  })
  expect_gte(min(rates[c("skewed", "palmrt")]), 0.93)
  # A small group with three times the spread falls a little short.
  expect_gte(rates[["spread"]], 0.91)
  expect_lte(max(rates[c("skewed", "spread")]), 0.97)
})

test_that("long: PALMRT keeps its bound with heavy tails and high leverage", {
  rates <- rate_of(function() {
    data <- data.frame(x = c(1, 1, numeric(18)) + rnorm(20) / 100, z = c(1, numeric(19)))
    data$y <- rcauchy(20)
    rejects(few_lm(y ~ x + z, data, "x", method = "palmrt"))
  })
  expect_lte(rates[[1]], 0.1)
})

test_that("long: maxT holds the familywise error beside real effects", {
  rates <- rate_of(function() {
    data <- data.frame(x = rnorm(30), z = rnorm(30))
    y <- matrix(rnorm(600), 30) + rnorm(30) + data$z + outer(data$x, rep(c(2, 0), c(4, 16)))
    table <- few_lm(y ~ x + z, data, "x")$table[-(1:4), ]
    c(adjusted = any(table$p.adjusted <= 0.05), raw = any(table$p.value <= 0.05))
  })
  expect_lte(rates[["adjusted"]], 0.075)
  expect_gt(rates[["raw"]], 0.2)
})

test_that("long: PERMANOVA keeps its size with covariates and subjects, and sees unequal spread", {
  few_distances <- function(...) perm_distances(..., reps = 199, exact = FALSE, threads = 1)
  rates <- rate_of(function() {
    data <- repeated_measures(sample(2:5, 14, TRUE))
    data$x <- rnorm(nrow(data))
    points <- matrix(rnorm(42, sd = 3), 14)[data$subject, ] + rnorm(3 * nrow(data)) + data$x
    d <- dist(points, "manhattan")
    rejects(few_distances(d ~ group + time + x, data, cluster = subject,
                          terms = c("group", "time")))
  })
  expect_lte(max(rates), 0.075)

  g <- factor(rep(1:2, c(10, 40)))
  rates <- rate_of(function() {
    points <- matrix(rnorm(250), 50)
    equal <- few_distances(dist(points) ~ g)
    unequal <- few_distances(dist(points * c(2, 1)[g]) ~ g)
    flipped <- few_distances(dist(points * c(2, 1)[g]) ~ g, method = "flip")
    c(size = equal$table$p.value, false_alarm = equal$dispersion$p.value,
      flipped = flipped$table$p.value,
      misled = unequal$table$p.value, warned = unequal$dispersion$p.value) <= 0.05
  })
  expect_lte(max(rates[c("size", "false_alarm")]), 0.075)
  expect_gt(rates[["misled"]], 0.2)
  expect_lt(rates[["flipped"]], rates[["misled"]] / 2)
  expect_gt(rates[["warned"]], 0.9)
})

test_that("long: the Mantel test keeps its size, unless both sets are autocorrelated", {
  rates <- rate_of(function() {
    p_value <- function(x, y, ...) perm_mantel(dist(x), dist(y), ..., reps = 199)$p.value
    x <- rexp(30)
    y <- rnorm(30)
    c(pearson = p_value(x, y), dcor = p_value(x, y, "dcor"),
      walks = p_value(cumsum(x - 1), cumsum(y))) <= 0.05
  })
  expect_lte(max(rates[c("pearson", "dcor")]), 0.075)
  expect_gt(rates[["walks"]], 0.3)
})

test_that("long: 10,000 units need less than three times the memory of their distances", {
  skip_if_not(file.exists("/proc/self/status"))
  peak <- in_new_session(function() {
    d <- stats::dist(matrix(fairdraw::rnorm2(3e4, rng = 1), 1e4))
    fairdraw::perm_distances(d ~ gl(4, 2500), reps = 999, rng = 1)
    status <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
    1024 * as.numeric(gsub("[^0-9]", "", status)) / (8 * length(d))
  })
  message("peak memory: ", round(peak, 2), " times the distances")
  expect_lt(peak, 3)
})
