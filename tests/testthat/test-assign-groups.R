test_that("value stability: arms laid end to end are shuffled, stratum by stratum", {
  source <- oracle("arms")
  strata <- c("z", "a", "z", "z", "a", "a", "a")
  expected <- character(7)
  expected[strata == "z"] <- c("t", "t", "c")[oracle_sample(source, 3)]
  controls <- 1 + (oracle_runif(source, 1) < 1 / 3)
  expected[strata == "a"] <- rep(c("t", "c"), c(4 - controls, controls))[oracle_sample(source, 4)]
  expect_identical(assign_groups(c(c = 1, t = 2), strata, "arms"), factor(expected))
})

test_that("sizes are met exactly, and ratios within each stratum", {
  expect_equal(c(table(assign_groups(c(b = 3, a = 0, c = 5)))), c(b = 3, a = 0, c = 5))
  expect_equal(c(table(assign_groups(c(0.1, 0.2, 0.7), n = 30))), c("1" = 3, "2" = 6, "3" = 21))
  counts <- table(assign_groups(c(1, 1), mtcars[c("cyl", "am")]), paste(mtcars$cyl, mtcars$am))
  expect_lte(max(abs(counts[1, ] - counts[2, ])), 1)
  expect_length(assign_groups(c(1, 1), character()), 0)
})

test_that("in a stratum that does not divide evenly, each unit keeps each arm's chance", {
  arms <- matrix(assign_groups(c(a = 1, b = 2, c = 4), rep(1:5000, each = 2), "uneven"), 2)
  chances <- c(a = 1, b = 2, c = 4) / 7
  for (unit in 1:2) expect_gt(fit_p_value(arms[unit, ], chances), 0.001)
  rounded_to_nearest <- sample2(c("b", "c"), 5000, TRUE, rng = 1)
  expect_lt(fit_p_value(rounded_to_nearest, chances), 1e-6)
})

test_that("bad arguments are named", {
  for (sizes in list(c(1, NA), c(1, -1), c(0, 0), c(0.5, 0.5), "a", c(a = 1, a = 1), 2^31, NULL)) {
    expect_rejects(assign_groups(sizes), "sizes")
  }
  expect_rejects(assign_groups(1:2, c(1, NA)), "strata")
  expect_rejects(assign_groups(1:2, list(1:2, 1:3)), "strata")
  expect_rejects(assign_groups(1:2, 1:3, n = 4), "n")
})

# Every branch of an allocation in whole ratios.
exhaust_arms <- function(ratios, strata, cluster = NULL, blocks = NULL, fix_totals = FALSE) {
  exhaust(
    function(draw) {
      oracle_arms(draw, ratios, strata, cluster %||% seq_along(strata), blocks, fix_totals)
    },
    function(g) as.integer(assign_groups(ratios, strata, g, NULL, blocks, cluster, fix_totals)),
    grid = sum(ratios)
  )
}

expect_exact_chances <- function(exhausted, ratios) {
  chances <- exact_mean(exhausted, function(arms) outer(seq_along(ratios), arms, "=="))
  testthat::expect_equal(chances, array(ratios / sum(ratios), dim(chances)))
}

totals_of <- function(exhausted) unique(lapply(exhausted$outcomes, tabulate))

test_that("by exhaustion, each unit has each arm's chance in blocks and in clusters", {
  expect_exact_chances(exhaust_arms(c(1, 1), rep(1, 5), blocks = c(2, 4)), c(1, 1))
  expect_exact_chances(exhaust_arms(1:2, c(1, 2, 1, 1, 1), blocks = 3), 1:2)
  expect_exact_chances(exhaust_arms(1:3, c(1, 1, 2, 1, 1), cluster = c(7, 8, 9, 7, 7)), 1:3)
})

test_that("by exhaustion, fix_totals holds the totals, and each unit keeps each arm's chance", {
  strata <- c(1, 2, 3, 3)
  fixed <- exhaust_arms(c(1, 1), strata, fix_totals = TRUE)
  expect_exact_chances(fixed, c(1, 1))
  expect_identical(totals_of(fixed), list(c(2L, 2L)))
  expect_length(totals_of(exhaust_arms(c(1, 1), strata)), 3)

  three <- exhaust_arms(c(1, 1, 1), c(1, 2, 2), fix_totals = TRUE)
  expect_exact_chances(three, c(1, 1, 1))
  expect_identical(totals_of(three), list(c(1L, 1L, 1L)))
  expect_length(unique(three$outcomes), 6)

  uneven <- exhaust_arms(1:2, 1:2, fix_totals = TRUE)
  expect_exact_chances(uneven, 1:2)
  expect_setequal(totals_of(uneven), list(c(0L, 2L), c(1L, 1L)))

  blocked <- exhaust_arms(c(1, 1), c(1, 2, 1, 1), blocks = c(2, 4), fix_totals = TRUE)
  expect_exact_chances(blocked, c(1, 1))
  expect_identical(totals_of(blocked), list(c(2L, 2L)))
})

test_that("fix_totals keeps every stratum and every total within one unit, in any ratios", {
  g <- rng("totals")
  strata <- sample2(300, 2520, replace = TRUE, rng = g)
  tried <- list(c(1, 1), c(0.1, 0.2, 0.7), c(1, 0, 2), rep(1, 9), c(pi, 1, 1e-9), 1e300 * 1:2)
  for (ratios in tried) {
    counts <- table(strata, assign_groups(ratios, strata, g, fix_totals = TRUE))
    shares <- outer(rowSums(counts), ratios / sum(ratios))
    expect_lt(max(abs(counts - shares)), 1 - 1e-12)
    expect_lt(max(abs(colSums(counts) - colSums(shares))), 1 - 1e-12)
  }
})

test_that("under fix_totals, chances hold for any ratios, and any two arms meet equally often", {
  g <- rng("meet")
  ratios <- c(a = sqrt(2), b = 1, c = 1, d = 3)
  strata <- rep(1:10000, rep(1:2, 5000))
  arms <- matrix(assign_groups(ratios, strata, g, fix_totals = TRUE), 3)
  for (unit in 1:3) expect_gt(fit_p_value(arms[unit, ], ratios / sum(ratios)), 0.001)
  expect_lt(fit_p_value(arms[1, ], c(a = 1, b = 1, c = 1, d = 3) / 6), 1e-6)

  arms <- matrix(as.integer(assign_groups(rep(1, 4), gl(3000, 2), g, fix_totals = TRUE)), 2)
  pairs <- paste(pmin(arms[1, ], arms[2, ]), pmax(arms[1, ], arms[2, ]))
  expect_lt(max(abs(table(pairs) / 3000 - 1 / 6)), 0.04)
  expect_length(unique(pairs), 6)
})

test_that("blocks are level, of each length equally often, and numbered", {
  site <- rep(c("b", "a"), 9001)
  arm <- assign_groups(c(x = 1, y = 2), site, "blocks", blocks = c(3, 6, 9))
  block <- attr(arm, "block")
  last <- tapply(block, site, max)
  counts <- table(block, arm)[-last, ]
  expect_identical(counts[, "y"], 2L * counts[, "x"])
  expect_gt(fit_p_value(rowSums(counts), equal_chances(c("3", "6", "9"))), 0.001)
  for (one in c("a", "b")) expect_false(is.unsorted(block[site == one]))
  expect_lt(max(abs(table(site, arm)[, "x"] - 9001 / 3)), 1)

  for (seed in 1:20) {
    expect_equal(tabulate(assign_groups(c(7, 7), rng = seed, blocks = c(4, 6))), c(7, 7))
  }
  expect_null(attr(assign_groups(c(2, 2)), "block"))
})

test_that("clusters share an arm, and ratios count clusters", {
  arm <- assign_groups(c(a = 1, b = 4), cluster = ~ ChickWeight$Chick, rng = "chicks")
  expect_equal(colSums(table(ChickWeight$Chick, arm) > 0), c(a = 10, b = 40))
  expect_length(assign_groups(1:2, cluster = character(), blocks = 3, fix_totals = TRUE), 0)
})

test_that("classed strata, clusters and sizes are read as their values", {
  for (package in c("bit64", "haven")) skip_if_not_installed(package)
  big <- bit64::as.integer64
  ids <- rep(-11:-14, 5)
  expected <- assign_groups(c(a = 1, b = 2), paste(ids), "ids")
  for (strata in list(big(ids), big("9007199254740992") - ids, haven::labelled(ids), array(ids))) {
    expect_identical(assign_groups(c(a = 1, b = 2), strata, "ids"), expected)
    expect_identical(assign_groups(c(a = 1, b = 2), data.frame(strata, 1), "ids"), expected)
    expect_length(unique(paste(ids, assign_groups(1:2, cluster = strata))), 4)
  }
  for (sizes in list(stats::setNames(big(1:2), c("a", "b")), table(c("a", "b", "b")))) {
    expect_identical(assign_groups(sizes, ids, "ids", n = big(20)), expected)
  }
  expect_rejects(assign_groups(1:2, haven::labelled_spss(c(1, 9), na_values = 9)), "strata")
  expect_rejects(assign_groups(haven::labelled_spss(c(1, 9), na_values = 9)), "sizes")
  expect_rejects(assign_groups(1:2, structure(1:2, class = "cipher")), "strata")
})

test_that("bad blocks, clusters and flags are named", {
  for (blocks in list(4, 0, 1.5, NA, NA_real_, "3", numeric(), 3 * 2^31, c(3, 3), factor(3))) {
    expect_rejects(assign_groups(1:2, n = 12, blocks = blocks), "blocks")
  }
  expect_error(assign_groups(c(2, 4), n = 12, blocks = c(3, 4)), "multiples of 3")
  expect_rejects(assign_groups(c(1, pi), n = 12, blocks = 4), "blocks")
  expect_rejects(assign_groups(c(1, 1), blocks = 4), "blocks")
  expect_rejects(assign_groups(1:2, cluster = c(1, NA)), "cluster")
  expect_rejects(assign_groups(1:2, 1:3, cluster = 1:2), "cluster")
  expect_rejects(assign_groups(1:2, 1:2, cluster = c(1, 1)), "cluster")
  expect_rejects(assign_groups(1:2, cluster = 1:3, n = 2), "n")
  expect_rejects(assign_groups(1:2, fix_totals = NA), "fix_totals")
  expect_rejects(assign_groups(rep(1, 1e4), 0:1e4, fix_totals = TRUE), "fix_totals", "limit")
})

test_that("one unit or one arm still works, with a warning that names the remedy", {
  warned <- function(code, remedy) {
    expect_warning(force(code), remedy, class = "fairdraw_warning_design")
    code
  }
  one <- expect_silent(assign_groups(c(a = 1, b = 1), 10, "one", n = 1))
  expect_warning(ten <- assign_groups(c(a = 1, b = 1), 10, "one"), "`n = 10`")
  expect_identical(ten, one)
  expect_length(warned(assign_groups(1:2, strata = "g"), "`strata = data\\$column`"), 1)
  expect_length(warned(assign_groups(1:2, cluster = "g"), "`cluster = data\\$column`"), 1)
  expect_identical(warned(assign_groups(2, n = 10), "for each arm"), factor(rep(1, 10)))
})

by_site <- rbind(n = c(A = 1, B = 1), s = c(A = 1, B = 3))

test_that("rows of ratios are matched to the strata by name", {
  site <- rep(c("s", "n"), each = 4)
  arm <- assign_groups(by_site, site, "rows")
  expect_equal(unclass(table(site, arm)), rbind(c(2, 2), c(1, 3)), ignore_attr = TRUE)
  expect_identical(levels(arm), c("A", "B"))
  expect_identical(assign_groups(as.table(by_site[2:1, ]), factor(site), "rows"), arm)
  joined <- `rownames<-`(by_site, c("n:1", "s:1"))
  expect_identical(assign_groups(joined, data.frame(site, 1), "rows"), arm)
})

test_each("each stratum is drawn as by its row alone", cases(blocks = list(NULL, c(4, 8))), {
  draw <- draws_from(oracle("alone"))
  expected <- c(
    oracle_arms(draw, c(1, 3), rep(1, 13), blocks = blocks),
    oracle_arms(draw, c(1, 1), rep(1, 7), blocks = blocks)
  )
  arm <- assign_groups(by_site, rep(c("s", "n"), c(13, 7)), "alone", blocks = blocks)
  expect_identical(as.integer(arm), expected)
})

test_that("fix_totals holds the totals and the chances under rows of ratios", {
  g <- rng("rows")
  ratios <- rbind(a = c(1, 1), b = c(1, 2), c = c(1, 5))
  arms <- replicate(3000, as.integer(assign_groups(ratios, letters[1:3], g, fix_totals = TRUE)))
  expect_identical(unique(colSums(arms == 1)), 1)
  expect_gt(fit_p_value(apply(arms, 2, which.min), c("1" = 1 / 2, "2" = 1 / 3, "3" = 1 / 6)), 0.001)
  same <- rbind(a = 1:3, b = 1:3)
  strata <- rep(c("a", "b"), c(5, 8))
  expect_identical(
    assign_groups(same, strata, "same", fix_totals = TRUE),
    assign_groups(1:3, strata, "same", fix_totals = TRUE)
  )
})

test_that("blocks must divide evenly in every stratum", {
  ratios <- rbind(n = c(1, 1), s = c(1, 2))
  expect_error(assign_groups(ratios, c("n", "s"), blocks = 4), "multiples of 6")
})

test_each("any other matrix is refused", list(
  "no strata" = list(sizes = by_site, strata = NULL),
  "no row names" = list(sizes = unname(by_site), strata = 1:2),
  "arms in rows" = list(sizes = t(by_site), strata = c("n", "s")),
  "a stratum without a row" = list(sizes = by_site, strata = c("n", "s", "w")),
  "a row without a stratum" = list(sizes = by_site, strata = c("n", "n")),
  "a repeated row" = list(sizes = by_site[c(1, 1, 2), ], strata = c("n", "s")),
  "no rows" = list(sizes = by_site[0, ], strata = c("n", "s")),
  "a row of zeros" = list(sizes = by_site * 0:1, strata = c("n", "s")),
  "a missing ratio" = list(sizes = replace(by_site, 4, NA), strata = c("n", "s")),
  text = list(sizes = ifelse(by_site > 0, "1", "0"), strata = c("n", "s")),
  "three dimensions" = list(sizes = Titanic[, , , 1], strata = c("1st", "2nd"))
), {
  expect_rejects(assign_groups(sizes, strata), "sizes")
})

test_that("blocks that are kept as the help says survive subsetting", {
  arm <- assign_groups(c(a = 1, b = 1), n = 14, blocks = 2, rng = "kept")
  trial <- data.frame(arm, y = rep(10 * 1:7, each = 2) + (arm == "b"))
  trial$block <- attr(arm, "block")
  # Of the 2^6 swaps within six pairs, two are as extreme.
  expect_equal(perm_test(y ~ arm, trial[-(1:2), ], strata = block, exact = TRUE)$p.value, 2 / 64)
})
