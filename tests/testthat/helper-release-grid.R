# The calls whose results from release 0.2.0 are in fixtures/release-0.2.0.rds. That file is never
# made again, so no case here may change. Each case's name lists its choices.

# Lehmer's generator in plain arithmetic, so that the data are the same everywhere. Each value is a
# centred sum of four of its draws, with a spread of about 1.
release_noise <- function(n, seed) {
  step <- function(state, i) (48271 * state) %% 2147483647
  draws <- Reduce(step, seq_len(4 * n), 1234567 * seed, accumulate = TRUE)[-1] %% 1e6
  (colSums(matrix(draws, 4)) - 2e6) / 2^19
}

release_frame <- function(n, seed) {
  noise <- function(k) release_noise(n, 20 * seed + k)
  row <- seq_len(n)
  two <- function(is_second) factor(c("a", "b")[1 + is_second])
  data <- data.frame(
    g = two(row %% 2 == 0), lopsided = two(row %% 5 > 1), k = factor(letters[1 + row %% 3]),
    x = noise(1), dose = c(0, 1, 2, 5)[1 + (row %/% 2) %% 4], z = noise(2), before = noise(3),
    s = 1 + (row > n / 2), ragged = 1 + (row > 3) + (row > 0.7 * n), block = (row - 1) %/% 3,
    even = (row + 1) %/% 2, uneven = rep(row, rep_len(c(1, 2, 1, 3, 1), n))[row]
  )
  data$even_arm <- two(data$even %% 2 == 0)
  data$arm <- two(data$uneven %% 2 == 0)
  data$arms <- factor(letters[1 + data$uneven %% 3])
  data$site <- 1 + (data$uneven > max(data$uneven) / 2)
  data$y <- noise(4) + 0.8 * (data$g == "a") + 0.4 * data$x + 0.3 * data$s
  data$short <- round(10 * data$y) / 10
  data$tied <- round(1.3 * data$y)
  data$holed <- replace(data$short, c(2, 7), NA)
  data$endless <- replace(data$short, c(1, 4), c(Inf, -Inf))
  data$event <- as.double(data$y > 0.7)
  data$earlier <- as.double(data$before > 0.3)
  data$grade <- ordered(findInterval(data$y, c(0.2, 1.2)))
  data$time <- structure(cbind(time = 1 + round(3 * data$y^2), status = noise(5) > -0.6),
                         class = "Surv", type = "right")
  data$many <- cbind(y = data$y, tied = data$tied, z = data$z, before = data$before)
  data
}

# What the calls can see. `few` can be enumerated, and `wide` is large enough to be split by coins.
release_inputs <- function() {
  list2env(parent = globalenv(), list(
    few = release_frame(12, 1), some = release_frame(24, 2), wide = release_frame(72, 3),
    square = as.table(matrix(c(7, 2, 3, 8), 2)),
    oblong = as.table(matrix(c(4, 1, 0, 2, 3, 2, 0, 2, 5), 3)),
    layers = as.table(array(c(3, 1, 2, 4, 2, 0, 1, 3, 4, 2, 0, 2), c(2, 2, 3))),
    crowded = as.table(matrix(c(9100, 8900, 4000, 4150, 7000, 7050), 2)),
    trimmed = function(x) mean(x, trim = 0.2),
    gap = function(x, y) mean(x, trim = 0.2) - mean(y, trim = 0.2),
    between = function(y, group) sum(tapply(y, group, mean)^2),
    product = function(y, x) sum(y * x), corner = function(counts) counts[[1]],
    drift = function(x) sum(x * (seq_along(x) - mean(seq_along(x)))),
    shuffle = function(x, rng) fairdraw::sample2(x, rng = rng),
    flip = function(x, rng) x * fairdraw::sample2(c(-1, 1), length(x), TRUE, rng = rng)
  ))
}

# Each of the named `calls` with one choice from each list in `...`. A choice is a named list of
# arguments, written as a call to list().
crossed_calls <- function(calls, ...) {
  Reduce(init = calls, x = list(...), function(calls, choices) {
    pairs <- expand.grid(choice = names(choices), call = names(calls), stringsAsFactors = FALSE)
    join <- function(call, choice) {
      as.call(c(as.list(calls[[call]]), as.list(choices[[choice]])[-1]))
    }
    stats::setNames(Map(join, pairs$call, pairs$choice), paste0(pairs$call, ", ", pairs$choice))
  })
}

# The choices that give one argument each of some strings.
choices_of <- function(argument, ...) {
  lapply(stats::setNames(nm = c(...)), function(value) {
    as.call(c(quote(list), stats::setNames(list(value), argument)))
  })
}

release_choices <- list(
  drawn = alist(drawn = list(reps = 299, exact = FALSE)),
  enumerated = alist(enumerated = list(reps = 99999)),
  convolved = alist(convolved = list(reps = 9, exact = TRUE)),
  interval = alist(interval = list(conf.int = TRUE, conf.level = 0.9)),
  kept = alist(kept = list(keep = TRUE)),
  tails = alist(less = list(alternative = "less"), double = list(two_sided = "double"),
                `greater than mu` = list(alternative = "greater", mu = 0.5)),
  sides = alist(two.sided = list(), less = list(alternative = "less"),
                greater = list(alternative = "greater")),
  shifts = choices_of("statistic", "mean", "t", "rank", "median"),
  sums = choices_of("statistic", "mean", "rank"),
  ks = choices_of("statistic", "ks"),
  no_zeros = alist(`rank without zeros` = list(statistic = "rank", zeros = "drop")),
  scores = c(choices_of("scores", "normal", "savage", "ansari"), alist(roots = list(scores = sqrt)))
)

release_signs <- quote({
  some <- alist(
    one = perm_test(y ~ 1, some), `one tied` = perm_test(tied ~ 1, some),
    `pairs with gaps` = perm_test(some$holed, round(some$before, 1), paired = TRUE),
    `even clusters` = perm_test(short ~ 1, some, cluster = even),
    `uneven clusters` = perm_test(y ~ 1, some, cluster = uneven)
  )
  few <- alist(one = perm_test(few$y), `tied pairs` = perm_test(Pair(tied, dose) ~ 1, few))
  c(crossed_calls(some, c(shifts, no_zeros), drawn, interval),
    crossed_calls(some[2:3], c(shifts, no_zeros), tails, drawn, interval),
    crossed_calls(few, c(shifts, no_zeros), enumerated, interval, kept),
    crossed_calls(some[2:3], c(sums, no_zeros), c(sides[1], tails), convolved, kept),
    crossed_calls(some[2:3], sums[2], sides, convolved, interval),
    crossed_calls(few[2], c(sums, no_zeros), convolved, interval),
    crossed_calls(some[c(1, 2, 5)], scores[c(1, 4)], drawn, kept),
    crossed_calls(some[1:2], alist(`function` = list(statistic = trimmed, reps = 99)), interval),
    crossed_calls(alist(infinite = perm_test(endless ~ 1, some, statistic = "rank")),
                  c(drawn, convolved), interval))
})

release_two <- quote({
  some <- alist(
    plain = perm_test(y ~ g, some), tied = perm_test(tied ~ lopsided, some),
    gaps = perm_test(holed ~ g, some), coins = perm_test(short ~ g, wide)
  )
  few <- alist(few = perm_test(few$y[1:5], few$y[6:12]), `few tied` = perm_test(tied ~ g, few))
  others <- c(choices_of("statistic", "F", "trend", "pearson"), scores)
  c(crossed_calls(some, c(shifts, ks), drawn, interval, kept),
    crossed_calls(some[1:2], c(shifts, ks), tails, drawn, interval),
    crossed_calls(few, c(shifts, ks), enumerated, interval, kept),
    crossed_calls(few[2], c(shifts, ks), tails, enumerated),
    crossed_calls(some[2:3], c(sums, ks), c(sides[1], tails), convolved, kept),
    crossed_calls(some[2:4], sums[2], convolved, interval),
    crossed_calls(few[2], c(sums, ks), convolved, interval),
    crossed_calls(some[1:2], others[-3], drawn, kept),
    crossed_calls(some[1:2], alist(`function` = list(statistic = gap, reps = 99)),
                  sides[1:2], interval),
    crossed_calls(few, alist(`function of one` = list(statistic = trimmed)), enumerated, kept),
    crossed_calls(alist(infinite = perm_test(endless ~ g, some)), c(sums[2], ks), drawn, interval),
    crossed_calls(alist(ordered = perm_test(grade ~ g, some)), c(sums[2], ks), c(drawn, convolved)))
})

release_blocks <- quote({
  some <- alist(
    `balanced strata` = perm_test(y ~ g | s, some),
    `tied ragged strata` = perm_test(tied ~ lopsided | ragged, some),
    `strata with gaps` = perm_test(holed ~ g | ragged, some),
    `strata of two` = perm_test(short ~ g | even, some),
    `even clusters` = perm_test(short ~ even_arm, some, cluster = even),
    `uneven clusters` = perm_test(y ~ arm, some, cluster = uneven),
    `tied clusters in strata` = perm_test(tied ~ arm | site, some, cluster = uneven)
  )
  few <- alist(strata = perm_test(short ~ g | s, few),
               clusters = perm_test(y ~ arm, few, cluster = uneven))
  others <- c(choices_of("statistic", "F", "trend", "friedman"), scores[1:2])
  c(crossed_calls(some, c(shifts, ks), drawn, interval),
    crossed_calls(some[c(2, 6)], c(shifts, ks), tails, drawn, interval),
    crossed_calls(few, c(shifts, ks), enumerated, interval, kept),
    crossed_calls(some[2:3], sums, c(sides[1], tails), convolved, kept),
    crossed_calls(some[2:3], sums, convolved, interval),
    crossed_calls(some[c(1, 2, 7)], others, drawn, kept),
    crossed_calls(some[c(1, 5)], alist(`function` = list(statistic = gap, reps = 99)), interval))
})

release_proportions <- quote({
  designs <- alist(
    one = perm_test(event ~ 1, wide, mu = 0.5), pairs = perm_test(Pair(event, earlier) ~ 1, wide),
    two = perm_test(event ~ lopsided, wide), logical = perm_test(event == 1 ~ g, some),
    percent = perm_test(100 * event ~ g, some), strata = perm_test(event ~ g | ragged, wide),
    matched = perm_test(event ~ g | even, wide),
    clusters = perm_test(event ~ arm, wide, cluster = uneven),
    `one in clusters` = perm_test(event ~ 1, wide, mu = 0.5, cluster = uneven)
  )
  c(crossed_calls(designs, sides, drawn, interval),
    crossed_calls(designs[c(3, 6)], shifts[2:3], drawn, interval),
    crossed_calls(designs[1:6], convolved, interval))
})

release_groups <- quote({
  some <- alist(
    plain = perm_test(y ~ k, some), gaps = perm_test(holed ~ k, some),
    `tied ragged strata` = perm_test(tied ~ k | ragged, some),
    blocks = perm_test(short ~ k | block, some),
    clusters = perm_test(y ~ arms | site, some, cluster = uneven)
  )
  few <- alist(list = perm_test(split(few$tied[1:9], few$k[1:9])),
               blocks = perm_test(y ~ k | block, few))
  own <- choices_of("statistic", "F", "rank", "trend")
  c(crossed_calls(some, c(own, scores[c(1, 3)]), drawn, kept),
    crossed_calls(few, own, enumerated, kept),
    crossed_calls(some[3:5], choices_of("statistic", "friedman"), drawn, kept),
    crossed_calls(few[2], choices_of("statistic", "friedman"), enumerated),
    crossed_calls(some[c(1, 3)], own[3], c(sides[2:3], tails[2]), drawn),
    crossed_calls(some[1], alist(`function` = list(statistic = between)), sides[c(1, 3)], drawn))
})

release_association <- quote({
  some <- alist(
    plain = perm_test(y ~ x, some), tied = perm_test(tied ~ dose, some),
    `strata with gaps` = perm_test(holed ~ x | ragged, some),
    clusters = perm_test(y ~ I(uneven %% 4), some, cluster = uneven)
  )
  few <- alist(plain = perm_test(y ~ x, few, subset = 1:7),
               strata = perm_test(tied ~ dose | s, few))
  own <- choices_of("statistic", "pearson", "spearman", "kendall", "trend", "t")
  c(crossed_calls(some, c(own, scores[1]), drawn, kept),
    crossed_calls(some[2], own, c(sides[2:3], tails[2]), drawn),
    crossed_calls(few, own, enumerated, kept),
    crossed_calls(some, own[5], c(sides[1], tails), drawn, interval),
    crossed_calls(few, own[5], enumerated, interval),
    crossed_calls(some[1:2], alist(`function` = list(statistic = product)), drawn, kept))
})

release_tables <- quote({
  small <- alist(square = perm_test(square), oblong = perm_test(oblong),
                 factors = perm_test(grade ~ g, some))
  large <- alist(crowded = perm_test(crowded),
                 doses = perm_test(factor(event) ~ factor(dose), wide))
  layered <- alist(layers = perm_test(layers), strata = perm_test(grade ~ k | s, some))
  own <- choices_of("statistic", "chisq", "fisher", "trend")
  c(crossed_calls(small, own, c(drawn, enumerated), kept),
    crossed_calls(large, own, drawn, kept),
    crossed_calls(layered, own[-2], c(drawn, enumerated), kept),
    crossed_calls(small[1], own, sides[2:3], c(drawn, enumerated)),
    crossed_calls(c(small[2], layered[1]), own[3], c(sides[2:3], tails[2]), c(drawn, enumerated)),
    crossed_calls(alist(numeric = perm_test(factor(event) ~ dose, some)), c(drawn, enumerated)),
    crossed_calls(small[1:2], alist(`function` = list(statistic = corner)), c(drawn, enumerated)))
})

release_censored <- quote({
  directed <- alist(two = perm_test(time ~ g, some), strata = perm_test(time ~ g | ragged, some),
                    clusters = perm_test(time ~ arm, some, cluster = uneven),
                    numeric = perm_test(time ~ dose, some))
  c(crossed_calls(directed, c(sides, tails[2]), drawn, kept),
    crossed_calls(alist(k = perm_test(time ~ k, some),
                        `k in strata` = perm_test(time ~ k | s, some)),
                  drawn, kept),
    crossed_calls(alist(two = perm_test(time ~ g, few)), sides, enumerated))
})

release_sequential <- quote({
  designs <- alist(
    strong = perm_test(y ~ g, wide), weak = perm_test(z ~ g, wide), signs = perm_test(y ~ 1, some),
    ranks = perm_test(tied ~ g | ragged, some, statistic = "rank"),
    slope = perm_test(y ~ x, some, statistic = "t")
  )
  others <- alist(k = perm_test(y ~ k, some), table = perm_test(crowded),
                  small = perm_test(y ~ g, few),
                  `function` = perm_test(y ~ g, some, statistic = gap))
  rules <- alist(
    plain = list(sequential = TRUE, reps = 2000),
    bounded = list(sequential = "bounded", reps = 2000),
    `plain at 0.01` = list(sequential = TRUE, alpha = 0.01, reps = 500, keep = TRUE),
    `bounded at 0.2` = list(sequential = "bounded", alpha = 0.2, risk = 0.05, reps = 150)
  )
  c(crossed_calls(designs, rules), crossed_calls(others, rules[1:2]),
    crossed_calls(designs[c(1, 2, 4)], rules[1:2], c(sides[3], tails[2])))
})

release_multi <- quote({
  two <- alist(two = perm_multi(many ~ g, some),
               strata = perm_multi(many ~ lopsided | ragged, some),
               clusters = perm_multi(many ~ arm, some, cluster = uneven))
  signs <- alist(one = perm_multi(some$many), pairs = perm_multi(few$many, some$many[1:12, ], TRUE))
  others <- alist(
    k = perm_multi(many ~ k | s, some), association = perm_multi(some$many, some$x),
    ranks = perm_multi(many ~ k, some, statistic = "rank"),
    scores = perm_multi(many ~ g, some, scores = "normal"),
    gaps = perm_multi(cbind(holed, z) ~ g, some, na.action = stats::na.omit),
    constant = perm_multi(cbind(y, z, flat = 0 * y) ~ g, some),
    directions = perm_multi(many ~ g, some, mu = c(0.5, 1, 0, 0),
                            alternative = c("greater", "less", "two.sided", "less"))
  )
  adjust <- choices_of("adjust", "maxT", "minP")
  combine <- c(choices_of("combine", "fisher", "liptak", "tippett"),
               alist(sum = list(combine = sum),
                     weighted = list(combine = "fisher", weights = c(1, 2, 0.5, 0))))
  c(crossed_calls(c(two, signs[1]), shifts, adjust, drawn),
    crossed_calls(others, adjust, drawn, kept),
    crossed_calls(c(two[1], signs[2]), combine, drawn),
    crossed_calls(alist(two = perm_multi(many ~ g, few)), c(adjust, combine), enumerated, kept),
    crossed_calls(two[1], c(tails, ks, alist(`function` = list(statistic = gap),
                                             `level 0.99` = list(conf.level = 0.99))), drawn))
})

release_lm <- quote({
  some <- alist(
    additive = perm_lm(y ~ x + g + k, some), interaction = perm_lm(tied ~ g * x, some),
    `strata with gaps` = perm_lm(holed ~ x + lopsided | ragged, some),
    `even clusters` = perm_lm(y ~ even_arm + x, some, cluster = even),
    `uneven clusters` = perm_lm(y ~ arm + x + g, wide, cluster = uneven),
    many = perm_lm(many ~ g + x, some)
  )
  others <- alist(
    fit = perm_lm(stats::lm(y ~ x + k, some)), offset = perm_lm(y ~ g + offset(x), some),
    `one term` = perm_lm(y ~ x * g + z, some, "x"), aliased = perm_lm(y ~ x + I(2 * x) + g, some),
    `no intercept` = perm_lm(y ~ 0 + x, some, method = "flip"),
    subset = perm_lm(y ~ x + g, wide, subset = z > 0)
  )
  methods <- alist(
    robust = list(), F = list(statistic = "F"), flip = list(method = "flip"),
    `flip F` = list(method = "flip", statistic = "F"), palmrt = list(method = "palmrt")
  )
  c(crossed_calls(some, methods, drawn, interval),
    crossed_calls(some[c(1, 4)], methods, drawn, kept),
    crossed_calls(alist(seven = perm_lm(y ~ x + g, few[1:7, ])), methods, enumerated, interval),
    crossed_calls(others, drawn, interval))
})

release_distances <- quote({
  some <- alist(
    one = perm_distances(dist(many) ~ k, some),
    two = perm_distances(dist(many, "manhattan") ~ x + g, some),
    interaction = perm_distances(dist(many) ~ g * k, some),
    `tied strata` = perm_distances(dist(tied) ~ g + x | ragged, some),
    gaps = perm_distances(dist(many) ~ holed + g, some),
    clusters = perm_distances(dist(many) ~ arm + x, some, cluster = uneven),
    spread = perm_distances(dist(many * c(1, 4)[g]) ~ g, wide)
  )
  c(crossed_calls(some, choices_of("by", "margin", "terms"), drawn, kept),
    crossed_calls(alist(groups = perm_distances(dist(many) ~ g, few),
                        seven = perm_distances(dist(many) ~ x + g, few[1:7, ])), enumerated))
})

release_mantel <- quote({
  some <- alist(plain = perm_mantel(dist(some$y), dist(some$x)),
                `tied strata` = perm_mantel(dist(some$tied), dist(some$dose), strata = some$ragged),
                gaps = perm_mantel(dist(some$holed), dist(some$many)))
  few <- alist(six = perm_mantel(dist(few$tied[1:6]), dist(few$x[1:6])))
  own <- choices_of("statistic", "pearson", "spearman", "dcor")
  c(crossed_calls(some, own, drawn, kept), crossed_calls(few, own, enumerated, kept),
    crossed_calls(some[1:2], own[1:2], choices_of("alternative", "less", "two.sided"), drawn))
})

release_custom <- quote({
  actions <- alist(shuffle = perm_custom(some$y, drift, shuffle, reps = 299),
                   flip = perm_custom(few$tied, mean, flip, reps = 299))
  c(crossed_calls(actions, c(sides, choices_of("two_sided", "absolute")), kept),
    crossed_calls(actions, alist(sequential = list(sequential = TRUE),
                                 bounded = list(sequential = "bounded"))))
})

release_matrix <- quote({
  designs <- alist(
    plain = perm_matrix(24), long = perm_matrix(300),
    strata = perm_matrix(24, strata = some$ragged),
    `crossed strata` = perm_matrix(24, strata = some[c("g", "s")]),
    clusters = perm_matrix(24, cluster = some$even),
    both = perm_matrix(24, strata = some$s, cluster = some$even),
    fixed = perm_matrix(3, strata = 1:3)
  )
  crossed_calls(designs, alist(`one chunk` = list(reps = 2), `two chunks` = list(reps = 300)))
})

# A list of named calls for each family.
release_cases <- function() {
  families <- list(
    `one sample and pairs` = release_signs, `two samples` = release_two,
    `strata and clusters` = release_blocks, proportions = release_proportions,
    `k samples` = release_groups, association = release_association, tables = release_tables,
    `censored times` = release_censored, `sequential tests` = release_sequential,
    perm_multi = release_multi, perm_lm = release_lm, perm_distances = release_distances,
    perm_mantel = release_mantel, perm_custom = release_custom, perm_matrix = release_matrix
  )
  lapply(families, eval, release_choices, environment())
}

# Sums that change if any value does, or if any two change places.
null_digest <- function(values) {
  if (is.list(values)) return(lapply(values, null_digest))
  if (length(values) <= 8L) return(values)
  place <- seq_along(values)
  finite <- replace(as.double(values), !is.finite(values), 0)
  weighted <- function(step, period) sum(finite * ((step * place) %% period / period - 0.5))
  list(size = dim(values) %||% length(values), names = colnames(values),
       odd = vapply(list(values == Inf, values == -Inf, is.na(values)),
                    function(is_odd) sum(as.double(which(is_odd))), 0),
       sums = c(sum(abs(finite)), weighted(7919, 10007), weighted(389, 1009)))
}

# What is recorded of a call. Its seed is the sum of the character codes in its name.
release_record <- function(call, name, inputs) {
  call$rng <- sum(utf8ToInt(name))
  warnings <- character()
  result <- withCallingHandlers(eval(call, inputs), warning = function(warning) {
    warnings <<- c(warnings, class(warning)[[1L]])
    invokeRestart("muffleWarning")
  })
  fields <- if (is.matrix(result)) list(orderings = result) else unclass(result)
  long <- names(fields) %in% c("null", "null.prob", "orderings")
  fields[long] <- lapply(fields[long], null_digest)
  fields$replay <- NULL
  c(fields, list(classes = class(result), warnings = sort(warnings, method = "radix")))
}
