cars_apart <- dist(scale(mtcars[c("mpg", "qsec")]))

model_tests <- list(
  `kept, with intervals` = function(...) {
    perm_lm(mpg ~ drat + factor(gear), mtcars, conf.int = TRUE, reps = 1500, keep = TRUE, ...)
  },
  flip = function(...) {
    perm_lm(uptake ~ Type + conc, CO2, cluster = Plant, method = "flip", reps = 1500, ...)
  },
  `mixed and trace` = function(...) {
    perm_lm(weight ~ Diet + Time + (1 | Chick), ChickWeight, conf.int = TRUE, reps = 1500, ...)
  },
  `crossed errors` = function(...) {
    perm_lm(y ~ a * b + Error(id / (a * b)), two_within(), reps = 1500, exact = FALSE, ...)
  },
  `flipped distances` = function(...) {
    perm_distances(dist(mtcars["qsec"]) ~ drat + am, mtcars, method = "flip", reps = 1500, ...)
  },
  palmrt = function(...) {
    perm_lm(mpg ~ drat + qsec, mtcars, method = "palmrt", conf.int = TRUE, reps = 1500, ...)
  },
  many = \(...) perm_lm(t(volcano) ~ sin(1:61) + cos(1:61), statistic = "F", reps = 600, ...),
  exact = \(...) perm_lm(mpg ~ wt + hp, mtcars[1:7, ], ...),
  distances = function(...) {
    perm_distances(dist(mtcars[c("mpg", "qsec")]) ~ drat + factor(am), mtcars, reps = 1500, ...)
  },
  `distances by one factor` = function(...) {
    perm_distances(dist(mtcars["drat"]) ~ factor(carb), mtcars, reps = 1500, keep = TRUE, ...)
  },
  mantel = function(...) {
    perm_mantel(dist(mtcars["drat"]), dist(mtcars["qsec"]), "spearman", reps = 1500, keep = TRUE,
                ...)
  }
)

quietly <- function(test, ...) without_spread_warnings(test(...))

test_each("threads and kernels change nothing, and `seed` repeats", cases(test = model_tests), {
  local_r_generator()
  first <- quietly(test, threads = 1)
  for_each_kernel(expect_identical(quietly(test, threads = 2, rng = first$seed), first))
})

test_that("futures change nothing", {
  skip_on_cran()
  skip_if_not_installed("future")
  old <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(old))
  for (name in c("palmrt", "many", "distances", "mantel", "mixed and trace", "crossed errors",
                 "flipped distances")) {
    test <- model_tests[[name]]
    expect_identical(quietly(test, rng = 1, future = TRUE), quietly(test, rng = 1), info = name)
  }
})

keyed <- c(model_tests[c("flip", "exact", "distances", "mantel")],
           matrix = \(...) perm_matrix(5, 3, ...))

test_each("each call takes one key", cases(test = keyed), {
  generator <- rng(1)
  quietly(test, rng = generator)
  expect_identical(rng_state(generator)$bits, 256)
})

test_that("results print", {
  skip_if_not_installed("MASS")
  expect_transcript(
    perm_lm(mpg ~ wt + factor(cyl) + factor(am), mtcars, conf.int = TRUE, reps = 999, rng = 1),
    perm_lm(weight ~ Diet * Time, ChickWeight, cluster = Chick, reps = 999, rng = 1),
    perm_lm(len ~ supp * dose, ToothGrowth, alternative = "less", reps = 999, rng = 1),
    perm_lm(Y ~ N * V + Error(B / V), MASS::oats, reps = 999, rng = 1),
    perm_lm(weight ~ Diet + Time + (1 | Chick), ChickWeight, reps = 999, rng = 1),
    perm_lm(extra ~ group, sleep, cluster = ID, method = "flip"),
    perm_lm(Ozone ~ Wind + Temp + I(2 * Temp) | Month, airquality, method = "palmrt", reps = 999,
            rng = 1),
    perm_lm(cbind(t(volcano)[, 1:11], none = 0) ~ sin(1:61), statistic = "F", reps = 999, rng = 1),
    perm_lm(c(1, 2, 3, 7, 8, 9) ~ gl(2, 3)),
    perm_distances(dist(iris[1:4]) ~ Species, iris, reps = 999, rng = 1),
    perm_mantel(cars_apart, dist(mtcars$drat), strata = mtcars$am, reps = 999, rng = 1)
  )
})

test_that("results become data frames, and give intervals later without drawing", {
  result <- perm_lm(mpg ~ wt + factor(cyl) + factor(am), mtcars, reps = 499, rng = 1)
  expect_identical(as.data.frame(result), result$table)
  table <- perm_lm(mpg ~ wt + factor(cyl) + factor(am), mtcars, conf.int = TRUE, conf.level = 0.8,
                   reps = 499, rng = 1)$table
  before <- random_seed()
  ends <- confint(result, level = 0.8)
  expect_identical(random_seed(), before)
  expect_identical(ends, matrix(c(table$conf.low[-2], table$conf.high[-2]), 2,
                                dimnames = list(c("wt", "factor(am)1"), c("10 %", "90 %"))))
  expect_identical(confint(result, "factor(am)1", 0.8), ends[2, , drop = FALSE])
  expect_equal(coef(result), coef(lm(mpg ~ wt + factor(cyl) + factor(am), mtcars))[c(2, 5)])
  distances <- perm_distances(cars_apart ~ drat, mtcars, reps = 99)
  expect_rejects(confint(distances), "object")

  skip_if_not_installed("broom")
  expect_identical(as.data.frame(broom::tidy(result)), result$table)
  expect_identical(broom::tidy(result, conf.int = TRUE, conf.level = 0.8)$conf.low, table$conf.low)
  expect_identical(broom::tidy(distances)$r2, distances$table$r2)
  expect_identical(broom::glance(result)$nobs, 32L)
  mantel <- perm_mantel(cars_apart, dist(mtcars$drat), reps = 99)
  expect_identical(broom::tidy(mantel)$p.value, as.data.frame(mantel)$p.value)
})

test_that("a plot shades the replicates that its P-value counted", {
  shaded <- function(...) sum(plotted_bars(...)$extreme$height)
  results <- list(
    lm = perm_lm(qsec ~ drat + am, mtcars, reps = 999, rng = 1),
    distances = quietly(perm_distances, cars_apart ~ drat + am, mtcars, reps = 999, rng = 1)
  )
  before <- random_seed()
  for (name in names(results)) {
    result <- results[[name]]
    expect_equal(shaded(result, "drat"), (1000 * result$table$p.value[[1]] - 1) / 999, info = name)
    expect_identical(length(drawn_by(plot(result))$plot_new), 2L, info = name)
  }
  mantel <- perm_mantel(dist(mtcars$drat), dist(mtcars$qsec), alternative = "two.sided", reps = 999,
                        rng = 1)
  expect_equal(shaded(mantel), (1000 * mantel$p.value - 1) / 999)
  exact <- perm_lm(mpg ~ wt + hp, mtcars[1:7, ], rng = 1)
  expect_equal(shaded(exact, "wt"), exact$table$p.value[[1]])
  many <- perm_lm(cbind(mpg, qsec) ~ wt + am, mtcars, reps = 99, rng = 1)
  expect_length(drawn_by(plot(many))$plot_new, 2)
  expect_identical(random_seed(), before)
  expect_rejects(plot(exact, "qsec"), "terms")
})

stored <- readRDS(test_path("fixtures", "models-format-1.rds"))

test_each("a stored result opens, unless its format is a later one", cases(result = stored), {
  expect_output(print(result), "null hypothesis")
  expect_gt(length(drawn_by(plot(result))$rect), 0)
  expect_rejects(plot(replace(result, "format", 99L)), "x", "state")
})

test_that("a stored model can be repeated", {
  again <- perm_lm(weight ~ Diet + Time, ChickWeight, cluster = Chick, reps = 499,
                   rng = stored$lm$seed)
  expect_equal(again$table[names(stored$lm$table)], stored$lm$table)
  expect_equal(confint(again), confint(stored$lm))
})

test_that("a damaged result is refused", {
  stored$lm$replay$model$y <- stored$lm$replay$model$y[1:5, , drop = FALSE]
  stored$distances$replay$model$distances$rows[[1]] <- 1e6
  stored$mantel$replay$x$values <- 1
  expect_error(drawn_by(plot(stored$lm)), class = "fairdraw_error_state")
  expect_error(drawn_by(plot(stored$distances)), class = "fairdraw_error_state")
  expect_error(drawn_by(plot(stored$mantel)), class = "fairdraw_error_state")
})

test_that("a result holds its data, and no environment or replicates", {
  in_a_function <- function(reps) {
    ballast <- numeric(1e5)
    perm_lm(mpg ~ wt + hp, mtcars[ballast[[1]] + 1:32, ], reps = reps, rng = 1)
  }
  expect_lt(length(serialize(in_a_function(1e5), NULL)), 6000)
})
