ledger <- data.frame(
  region = c("south", "north", "east")[c(1, 2, 1, 3, 2, 1, 1, 3, 2, 1)],
  branch = c(1, 2, 3, 4, 2, 1, 5, 6, 7, 3),
  amount = c(5, 1, 2, 8, 3, 1, 4, 2, 6, 1)
)
rows_of <- function(...) suppressMessages(sample_rows(..., rng = "rows"))$.row

# Over every branch of the draw, how often each row comes, and what `.prob` says of it.
exhaust_rows <- function(sizes, clusters = FALSE, pps = NULL, replace = FALSE) {
  cluster <- if (clusters) ledger$branch
  exhaust(
    function(draw) oracle_rows(draw, sizes, ledger$region, cluster %||% 1:10, pps, replace),
    function(g) {
      suppressMessages(sample_rows(ledger, sizes, NULL, ledger$region, cluster, pps, replace, g))
    }
  )
}

expect_true_chances <- function(exhausted, expected) {
  testthat::expect_equal(exact_mean(exhausted, function(s) tabulate(s$.row, 10)), expected)
  stated <- unlist(lapply(exhausted$outcomes, `[[`, ".prob"))
  testthat::expect_equal(stated, expected[unlist(lapply(exhausted$outcomes, `[[`, ".row"))])
}

test_that("by exhaustion, .prob is each row's chance, and samples are equally likely", {
  sizes <- c(south = 2, north = 2, east = 1)
  by_region <- function(...) unname(c(...)[ledger$region])
  simple <- exhaust_rows(sizes)
  expect_true_chances(simple, by_region(south = 2 / 5, north = 2 / 3, east = 1 / 2))
  expect_length(unique(lapply(simple$outcomes, `[[`, ".row")), 20 * 6 * 2)
  expect_equal(simple$chances, rep(1 / 240, 240))

  expect_true_chances(exhaust_rows(sizes, TRUE), by_region(south = 2 / 3, north = 1, east = 1 / 2))
  repeats <- exhaust_rows(c(south = 1, north = 3, east = 1), TRUE, replace = TRUE)
  expect_true_chances(repeats, by_region(south = 1 / 3, north = 3 / 2, east = 1 / 2))
  at_least_once <- exact_mean(repeats, function(s) 2 %in% s$.row)
  expect_equal(at_least_once, 1 - (1 - (3 / 2) / 3)^3)
})

test_that("by exhaustion, chances are in proportion to size, of rows and of clusters", {
  # In the south, 20 is taken with certainty, and 0 never.
  expect_true_chances(
    exhaust_rows(c(south = 3, north = 0, east = 1), pps = c(20, 1, 2, 8, 3, 3, 4, 2, 6, 0)),
    c(1, 0, 4 / 9, 0.8, 0, 6 / 9, 8 / 9, 0.2, 0, 0)
  )
  expect_true_chances(
    exhaust_rows(c(south = 2, north = 1, east = 0), TRUE, ledger$amount),
    c(12 / 13, 0.4, 6 / 13, 0, 0.4, 12 / 13, 8 / 13, 0, 0.6, 6 / 13)
  )
})

test_that("the exhaustion fails for a biased method", {
  plan <- function(draw) draw$below(4)
  biased <- exhaust(plan, function(g) sample2(4, 1, rng = g) %% 3 + 1)
  expect_equal(exact_mean(biased, function(row) tabulate(row, 3)), c(1, 2, 1) / 4)
})

test_that("with replacement and pps, rows come as often as .prob says", {
  drawn <- sample_rows(ledger, 2e4, strata = ~region, pps = ~amount, replace = TRUE, rng = "often")
  expected <- 2e4 * ledger$amount / ave(ledger$amount, ledger$region, FUN = sum)
  expect_equal(drawn$.prob, expected[drawn$.row])
  expect_gt(fit_p_value(drawn$.row, stats::setNames(expected / 6e4, 1:10)), 0.001)
  expect_lt(fit_p_value(drawn$.row, equal_chances(1:10)), 1e-6)
})

test_that("survey takes the sample directly, and its estimates are unbiased", {
  skip_if_not_installed("survey")
  drawn <- sample_rows(iris, c(setosa = 4, versicolor = 9, virginica = 20), NULL, ~Species, rng = 1)
  design <- survey::svydesign(~1, probs = ~.prob, strata = ~Species, fpc = ~.prob, data = drawn)
  total <- survey::svytotal(~Sepal.Length, design)
  by_species <- split(drawn$Sepal.Length, drawn$Species)
  n <- lengths(by_species)
  expect_equal(unname(coef(total)), sum(50 * sapply(by_species, mean)))
  expect_equal(c(vcov(total)), sum(50^2 * (1 - n / 50) * sapply(by_species, var) / n))

  south <- c(south = 2, north = 0, east = 0)
  for (replace in c(FALSE, TRUE)) {
    every <- exhaust_rows(south, TRUE, replace = replace)
    every$outcomes <- lapply(every$outcomes, function(s) {
      ids <- if (replace) ~.draw else ~branch
      design <- survey::svydesign(ids, probs = ~.prob, fpc = if (!replace) ~.prob, data = s)
      survey::svytotal(~amount, design)
    })
    expect_equal(unname(exact_mean(every, coef)), 13)
    variance <- exact_mean(every, function(total) (coef(total) - 13)^2)
    expect_equal(c(exact_mean(every, vcov)), unname(variance))
  }
})

test_that("with the help's strata for certain units, survey's standard error is right", {
  skip_if_not_installed("survey")
  g <- rng("certain")
  frame <- data.frame(size = c(1e4, 2e4, runif2(200, 10, 100, rng = g)))
  frame$y <- frame$size * runif2(202, 0.5, 1.5, rng = g)
  totals <- replicate(200, {
    drawn <- suppressMessages(sample_rows(frame, 22, pps = ~size, rng = g))
    drawn$part <- ifelse(drawn$.prob == 1, "certain", "other")
    design <- survey::svydesign(
      ~1, probs = ~.prob, strata = ~part, fpc = ~.prob, pps = "brewer", data = drawn
    )
    total <- survey::svytotal(~y, design)
    c(coef(total), vcov(total))
  })
  expect_equal(sqrt(mean(totals[2, ])), sd(totals[1, ]), tolerance = 0.15)
})

test_that("with no design, it draws what sample_from() and sample_pps() do", {
  drawn <- sample_rows(mtcars, 5, rng = "rows")
  expect_identical(drawn[names(mtcars)], sample_from(mtcars, 5, rng = "rows"))
  expect_identical(drawn$.row[1:3], rows_of(mtcars, 3))
  expect_identical(rows_of(mtcars, 6, pps = ~hp), sample_pps(mtcars$hp, 6, "rows"))
  expected <- withr::with_seed(1, sample2(150, 3))
  expect_identical(withr::with_seed(1, sample_rows(iris, 3))$.row, expected)
  expect_named(sample_rows(ledger[0, ], 0, strata = ~region), c(names(ledger), ".row", ".prob"))
})

test_that("prop is rounded up, except for the rounding of floating point", {
  expect_identical(sample_rows(data.frame(x = 1:100), prop = 0.07)$.prob, rep(0.07, 7))
  drawn <- sample_rows(ledger, prop = 0.3, strata = ~region)
  expect_equal(c(table(drawn$region)), c(east = 1, north = 1, south = 2))
  expect_equal(sum(1 / drawn$.prob), 10)
  expect_length(rows_of(ledger, prop = 2.5, replace = TRUE), 25)
  expect_length(rows_of(ledger, prop = c(east = 1, north = 0, south = 0.4), strata = ~region), 4)
  expect_setequal(rows_of(ledger, Inf, pps = c(0, 1:9)), 2:10)
})

test_that("a formula for pps is arithmetic, and a size may carry the rounding of floating point", {
  for (pps in list(~ amount^2, ~ amount + 9, ~ amount * branch, ~ 1 / amount)) {
    drawn <- sample_rows(ledger, 1, pps = pps)
    weights <- eval(pps[[2]], ledger)
    expect_equal(drawn$.prob, weights[drawn$.row] / sum(weights))
  }
  expect_length(rows_of(ledger, 0.07 * 100), 7)
  expect_length(rows_of(ledger, 0.3 / 0.1), 3)
})

test_that("every spelling of the strata gives one sample", {
  expected <- rows_of(ledger, 2, strata = ~region)
  region <- ledger$region
  code <- match(region, c("north", "east", "south"))
  spellings <- list(
    "region", region, ledger["region"], ~ toupper(region), factor(region), code, code / 7, -code,
    factor(region, c("west", "south", "east", "north")), addNA(replace(region, code == 1, NA)),
    as.Date("2020-01-01") + code, as.POSIXlt("2020-01-01", "UTC") + code, array(code), I(region),
    as.POSIXlt(as.Date("2020-01-01") + code), code * 1i, as.raw(code), list(code == 1, code == 2),
    (code - 1) * c(1, -1)^(code == 1), ~ I(code == 1) / I(code == 2)
  )
  for (strata in spellings) expect_identical(rows_of(ledger, 2, strata = strata), expected)
})

test_that("text is one stratum in any encoding and locale", {
  typed <- "Z\u00fcrich"
  unmarked <- rawToChar(charToRaw(typed))
  city <- c(typed, "a", iconv(typed, "UTF-8", "latin1"), "B", unmarked, "a", "B", typed, "a", "B")
  size <- stats::setNames(c(3, 1, 2), c(typed, "a", "B"))
  expected <- oracle_rows(draws_from(oracle("rows")), size, c(1, 2, 1, 3, 1, 2, 3, 1, 2, 3))
  withr::with_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"), {
    expect_identical(rows_of(ledger, size, strata = city), expected)
  })
  skip_if_not(l10n_info()[["UTF-8"]])
  expect_identical(rows_of(ledger, size, strata = city), expected)
})

test_that("many strata are told apart", {
  id <- sample2(3e4, 1e5, replace = TRUE, rng = "many")
  for (strata in list(id, id + 0.5, paste(id), list(id %% 100, id %/% 100))) {
    expect_identical(id[rows_of(data.frame(id), 1, strata = strata)], unique(id))
  }
})

test_that("sizes are matched by name, in every form", {
  expected <- rows_of(ledger, c(south = 3, north = 1, east = 2), strata = ~region)
  expect_identical(ledger$region[expected], rep(c("south", "north", "east"), c(3, 1, 2)))
  wanted <- factor(ledger$region[expected], c("east", "north", "south", "west"))
  forms <- list(
    c(east = 2, north = 1, south = 3), list(north = 1, south = 3L, east = Inf), table(wanted),
    tapply(wanted, droplevels(wanted), length), as.data.frame(table(wanted)),
    data.frame(n = 1:3, region = c("north", "east", "south"))
  )
  for (size in forms) expect_identical(rows_of(ledger, size, strata = ~region), expected)

  counts <- pmin(table(am = mtcars$am, cyl = mtcars$cyl), 3)
  counts["0", "8"] <- 7
  long <- as.data.frame(counts)
  named <- function(sep) stats::setNames(long$Freq, paste(long$cyl, long$am, sep = sep))
  by_position <- t(counts)
  names(dimnames(by_position)) <- NULL
  for (size in list(counts, long, named(":"), named("."), by_position)) {
    drawn <- sample_rows(mtcars, size, strata = ~ cyl + am)
    expect_equal(c(table(drawn$am, drawn$cyl)), c(counts))
  }

  ids <- rep(c(1e5, 1e15 + 1, 1e15 + 2), c(3, 3, 4))
  size <- c("1000000000000002" = 3, "100000" = 1, "1000000000000001" = 2)
  expect_identical(ids[rows_of(ledger, size, strata = ids)], rep(unique(ids), 1:3))
  days <- as.Date("2020-01-01") + rep(0:1, 5)
  expect_length(rows_of(ledger, c("2020-01-02" = 4, "2020-01-01" = 1), strata = days), 5)
})

test_that("classed columns are read as their values", {
  for (package in c("bit64", "haven")) skip_if_not_installed(package)
  code <- match(ledger$region, c("north", "east", "south"))
  expected <- rows_of(ledger, c(north = 1, east = 2, south = 3), strata = ~region, pps = ~amount)
  expect_same <- function(size, strata, pps) {
    expect_identical(rows_of(ledger, size, strata = strata, pps = pps), expected)
  }
  big <- bit64::as.integer64
  labelled <- haven::labelled(code, c(north = 1, east = 2, south = 3))
  expect_same(c(north = 1, east = 2, south = 3), labelled, haven::labelled(ledger$amount))
  expect_same(c("3" = 3, "2" = 2, "1" = 1), labelled, as.difftime(ledger$amount, units = "mins"))
  expect_same(c("-11" = 1, "-12" = 2, "-13" = 3), big(-10 - code), big(ledger$amount))
  huge <- big("9007199254740992")
  expect_same(data.frame(id = huge + 1:3, n = big(1:3)), huge + code, ledger$amount)

  crossed <- haven::labelled(code, c("2" = 1, "1" = 2))
  expect_rejects(sample_rows(ledger, table(code), strata = crossed), "size")
  expect_same(data.frame(id = crossed[c(2, 4, 1)], n = 1:3), crossed, ledger$amount)

  coded <- haven::labelled_spss(replace(code, 4, 99), na_values = 99)
  for (argument in c("strata", "cluster", "pps")) {
    call <- c(list(ledger, 1), stats::setNames(list(coded), argument))
    expect_error(do.call(sample_rows, call), "row 4", class = "fairdraw_error_argument")
  }
  expect_rejects(sample_rows(ledger, 1, strata = structure(code, class = "cipher")), "strata")
})

test_that("tibbles keep their class, and their groups are strata", {
  skip_if_not_installed("dplyr")
  expected <- rows_of(ledger, 2, strata = ~region)
  tibble <- tibble::as_tibble(ledger)
  expect_s3_class(sample_rows(tibble, 2), class(tibble), exact = TRUE)
  grouped <- dplyr::group_by(tibble, region)
  drawn <- sample_rows(grouped, 2, rng = "rows")
  expect_identical(drawn$.row, expected)
  expect_identical(dplyr::summarise(drawn, n = sum(1 / .prob))$n, c(2, 3, 5))
  expect_identical(rows_of(grouped, dplyr::count(drawn)), expected)
  expect_rejects(sample_rows(grouped, 1, strata = ~branch), "strata")
})

test_that("bare columns give the draws of their formulas", {
  expect_identical(
    sample_rows(ledger, 1, strata = region, rng = 1), sample_rows(ledger, 1, NULL, ~region, rng = 1)
  )
  expect_identical(
    sample_rows(mtcars, 1, strata = cyl + am, rng = 1),
    sample_rows(mtcars, 1, strata = ~ cyl + am, rng = 1)
  )
  expect_identical(
    sample_rows(ChickWeight, 2, strata = Diet, cluster = Chick, rng = 1),
    sample_rows(ChickWeight, 2, strata = ~Diet, cluster = ~Chick, rng = 1)
  )
  expect_identical(
    sample_rows(mtcars, 3, pps = wt * hp, rng = 1), sample_rows(mtcars, 3, pps = ~ wt * hp, rng = 1)
  )
})

test_that("a bare column may have the name of a function", {
  pupils <- data.frame(class = c("a", "a", "b"), length = c(1, 3, 4))
  expect_identical(sample_rows(pupils, 1, strata = class)$.prob, c(0.5, 1))
  expect_identical(sample_rows(pupils, 1, pps = length, rng = 1),
                   sample_rows(pupils, 1, pps = ~length, rng = 1))
})

test_that("the caller's variable comes before a column, with a warning if they differ", {
  cyl <- rep(1:2, 16)
  expect_warning(drawn <- sample_rows(mtcars, 1, strata = cyl, rng = 1), "`strata = ~cyl`",
                 class = "fairdraw_warning_masked")
  expect_identical(drawn, sample_rows(mtcars, 1, strata = rep(1:2, 16), rng = 1))
  am <- mtcars$am
  expect_warning(drawn <- sample_rows(mtcars, 1, strata = cyl + am, rng = 1), "variable `cyl`",
                 class = "fairdraw_warning_masked")
  expect_identical(drawn, sample_rows(mtcars, 1, strata = rep(1:2, 16) + mtcars$am, rng = 1))
})

test_that("there is no warning where no column is hidden by other values", {
  cyl <- factor(mtcars$cyl)
  expect_silent(sample_rows(mtcars, 1, strata = cyl))
  am <- 1:32
  expect_silent(sample_rows(mtcars, 1, strata = mtcars$am))
  expect_silent(sample_rows(mtcars, 1, strata = ~am))
})

test_that("a wrapper's argument is never taken for the column that shares its name", {
  draw <- function(strata) sample_rows(data.frame(strata = 1:4, g = 1), 1, strata = strata)
  for (strata in list(NULL, "g", ~g)) expect_identical(expect_silent(draw(strata))$.prob, 0.25)
  expect_rejects(draw(no_such_object), "strata")
})

test_that("clusters come whole, and a size that is copied into each row is pointed out", {
  drawn <- sample_rows(ChickWeight, 3, cluster = ~Chick, rng = "chicks")
  expect_setequal(drawn$.row, which(ChickWeight$Chick %in% drawn$Chick))
  expect_identical(unique(drawn$.prob), 3 / 50)
  own_size <- ave(ledger$amount, ledger$branch, FUN = sum)
  expect_message(sample_rows(ledger, 1, NULL, NULL, ~branch, own_size), "added up")
  expect_silent(sample_rows(ledger, 1, cluster = ~branch, pps = rep(1, 10)))
  expect_message(sample_rows(ledger, 5, pps = ~amount), "4", class = "fairdraw_message_certainty")
})

test_that("an error names the stratum, the cluster or the row", {
  expect_named_in <- function(pattern, ...) {
    expect_error(sample_rows(ledger, ...), pattern, class = "fairdraw_error_argument")
  }
  expect_named_in("\"east\" has 2, where 3", 3, strata = ~region)
  expect_named_in("positive `pps`.*\"east\" has 1", 2, NULL, ~region, pps = c(1:3, 0, 1:6))
  expect_named_in("\"east\" has 0", 2, NULL, ~region, NULL, 1 * (ledger$region != "east"), TRUE)
  expect_named_in("no value.*\"east\"", c(north = 1, south = 1), strata = ~region)
  expect_named_in("no value.*\"south\", \"east\"", c(north = 1), strata = ~region)
  expect_named_in("no rows.*\"west\"", c(north = 1, south = 1, east = 1, west = 1), NULL, ~region)
  expect_named_in("once.*\"east\"", c(north = 1, south = 1, east = 1, east = 2), NULL, ~region)
  expect_named_in("no names", 1:3, strata = ~region)
  expect_named_in("rows 2, 7", 1, strata = replace(ledger$region, c(2, 7), NA))
  expect_named_in("\"2\" has rows in two strata", 1, NULL, ~region, rep(1:2, 5))
  expect_named_in("-8 in row 4", 1, pps = replace(ledger$amount, 4, -8))
  expect_named_in("\"brunch\", which is no column", 1, strata = c("region", "brunch"))
  expect_named_in("whole numbers", list(north = 1, south = 1, east = factor(2)), strata = ~region)
  clash <- list(rep(c("a.b", "a"), 5), rep(c("c", "b.c"), 5))
  expect_named_in("tell apart", c(a.b.c = 1), strata = clash)
})

test_that("bad arguments are named, and nothing is drawn", {
  withr::local_seed(1)
  for (size in list(NULL, NA, -1, 0.5, 11, "2", TRUE, 1:2, factor(2), Sys.Date(), mean, list())) {
    expect_rejects(sample_rows(ledger, size), "size")
  }
  expect_rejects(sample_rows(ledger, 1, 0.5), "size")
  expect_rejects(sample_rows(ledger, Inf, replace = TRUE), "size")
  expect_rejects(sample_rows(ledger, 2^31, replace = TRUE), "size", "limit")
  expect_rejects(sample_rows(ledger[0, ], 1, strata = ~region), "size")
  expect_rejects(sample_rows(ledger, table(1:2, 1:2), strata = ~region), "size")
  for (prop in list(NA, -0.1, 10, "half")) expect_rejects(sample_rows(ledger, prop = prop), "prop")
  for (spec in list("regoin", ~regoin, 1:3, 2, amount ~ region, mean, diag(10), ~1)) {
    expect_rejects(sample_rows(ledger, 1, strata = spec), "strata")
    expect_rejects(sample_rows(ledger, 1, cluster = spec), "cluster")
    expect_rejects(sample_rows(ledger, 1, pps = spec), "pps")
  }
  expect_error(sample_rows(ledger, 1, strata = regoin), "~column", class = "fairdraw_error")
  for (pps in list(~region, c("amount", "branch"), c(Inf, 1:9), ordered(1:10))) {
    expect_rejects(sample_rows(ledger, 1, pps = pps), "pps")
  }
  expect_rejects(sample_rows(ledger, 1, cluster = ~region, pps = rep(1e308, 10)), "pps")
  expect_rejects(sample_rows(ledger, 1, replace = NA), "replace")
  expect_rejects(sample_rows(as.matrix(ledger), 1), "data")
  expect_rejects(sample_rows(sample_rows(ledger, 5, rng = 1), 2), "data")
  expect_rejects(sample_rows(), "data")
})

test_that("a formula for pps does its arithmetic in doubles", {
  skip_if_not_installed("bit64")
  d <- data.frame(price = c(0.99, 5.5), count = bit64::as.integer64(c(1000, 10)))
  outside <- d$count
  for (pps in c(~ abs(price * count), ~ price * outside, ~ d$price * d[["count"]])) {
    drawn <- sample_rows(d, 200, pps = pps, replace = TRUE, rng = "pps")
    expect_equal(drawn$.prob, 200 * c(990, 55)[drawn$.row] / 1045)
  }
  d <- data.frame(a = c(1e5L, 3e5L), b = 1e5L, kind = "x")
  drawn <- sample_rows(d, 1, pps = ~ a * b * (kind == "x"))
  expect_equal(drawn$.prob, c(0.25, 0.75)[drawn$.row])
})
