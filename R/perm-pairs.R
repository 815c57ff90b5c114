#' Which groups differ?
#'
#' After a test of several groups, compares every pair of them, or each with a control. The P-values
#' are adjusted for the number of pairs.
#'
#' Each comparison is two-sided, and keeps the first test's statistic, strata and clusters. **Each
#' pair is rearranged alone.** Rearranging all the groups together would let an unlike third group
#' make two like ones seem to differ. With Holm's adjustment, the chance of any false rejection is
#' within the level, whether or not the first test rejected.
#'
#' * After [perm_test()], each pair gets the test of those two groups. For a table, the groups are
#'   its columns.
#' * After [perm_lm()], a pair is a contrast in the whole model, given the other terms. The pair's
#'   residuals change places only with each other, and those of any other level stay in that level.
#'   The test is approximate when the model's is.
#' * If the factor is in an interaction, and always after [perm_distances()], the model is fitted to
#'   the pair's rows alone. Distances have no estimate.
#'
#' A pair that the design cannot compare, such as two groups that share no stratum, has no P-value.
#'
#' An estimate is the first group less the second, or for survival and odds their ratio. The output
#' names it. Intervals are *simultaneous*, or hold together: by Bonferroni's method, the chance that
#' they all cover is at least `conf.level`. Holm's adjustment is a little sharper, so it can reject
#' a pair whose interval holds 0.
#'
#' @param result A result of [perm_test()] for groups, or of [perm_lm()] or [perm_distances()].
#' @param term A string: for a model, the factor whose levels are compared. It may be left out if
#'   the model has just one.
#' @param control `NULL` for all pairs, or a string: the level that every other one is compared
#'   with.
#' @param adjust A string: one of [p.adjust.methods].
#' @param conf.int `TRUE` or `FALSE`: find simultaneous confidence intervals?
#' @param conf.level,alpha Numbers between 0 and 1: the level of the intervals, and the level for
#'   counting significant pairs. `NULL` takes them from `result`.
#' @param reps A whole number, or `NULL` for as many replicates as `result` was allowed.
#' @param exact `NULL` to count all arrangements when `result` did or there are at most `reps`,
#'   `TRUE` to insist on that, or `FALSE` to draw at random in any case.
#' @param rng A seed or a generator. `NULL` uses the seed of `result`, so that one result always
#'   gives the same comparisons, and your own generator does not move.
#' @param ... Unused.
#' @inheritParams perm_test
#' @return A list that works with `print()`, `plot()`, `confint()`, `as.data.frame()`,
#'   `broom::tidy()` and `broom::glance()`. Its `table` has a row for each pair, with `first`,
#'   `second`, `estimate`, `statistic`, `p.value`, `p.adjusted`, `exact` and `reps`, and with
#'   `conf.int`, `conf.low` and `conf.high`. Its `seed`, given as `rng`, repeats it. `plot()` draws
#'   the intervals if there are any, and otherwise the P-values.
#' @family permutation tests
#' @examples
#' plants <- perm_test(weight ~ group, PlantGrowth, rng = 1)
#' perm_pairs(plants, conf.int = TRUE)
#' perm_pairs(plants, control = "ctrl")
#'
#' looms <- perm_lm(breaks ~ wool + tension, warpbreaks, reps = 9999, rng = 1)
#' plot(perm_pairs(looms, "tension", conf.int = TRUE))
#' @export
perm_pairs <- function(result, term = NULL, control = NULL, adjust = "holm", conf.int = FALSE,
                       conf.level = NULL, alpha = NULL, reps = NULL, exact = NULL, rng = NULL,
                       threads = NULL, future = FALSE, ...) {
  check_no_dots(...)
  if (missing(result)) abort_missing("result")
  if (!inherits(result, c("fairdraw_test", "fairdraw_model"))) {
    abort_argument("result", "a result of `perm_test()`, `perm_lm()` or `perm_distances()`", result)
  }
  result <- upgrade_result(result)
  adjust <- check_choice(adjust, stats::p.adjust.methods)
  is_counted <- !result$exact && is.null(result$stopping)
  settings <- new_settings(
    reps %||% result$replay$reps %||% if (is_counted) result$reps else 99999,
    exact %||% result$replay$exact %||% if (result$exact && inherits(result, "htest")) TRUE,
    conf.level %||% confidence_of(result),
    alpha %||% if (is.null(conf.level)) level_of(result) else 1 - conf.level,
    FALSE, threads, future, conf.int
  )
  groups <- (if (inherits(result, "htest")) groups_of_test else groups_of_model)(result, term)
  pairs <- list_pairs(groups$levels, control)
  # The least adjustment that the smallest P-value can get.
  multiplier <- min(stats::p.adjust(rep(2^-100, ncol(pairs)), adjust)) * 2^100
  each <- replace(settings, c("alpha", "conf.level"),
                  list(settings$alpha / multiplier, 1 - (1 - settings$conf.level) / ncol(pairs)))
  with_test_key(rng %||% seed_of(key_of(result)), function(key) {
    rows <- lapply(lapply(split_columns(pairs), groups$compare, each, key), unless_fixed)
    warn_if_pairs_powerless(rows, each, settings$alpha)
    recipe <- list(result = replace(result, "null", list(NULL)), term = term, control = control,
                   adjust = adjust)
    new_pairs_result(rows, matrix(groups$levels[pairs], 2L), groups$name, recipe, settings, key)
  })
}

unless_fixed <- function(row) {
  if (!isTRUE(row$exact && row$reps == 1) || is.null(row$statistic)) return(row)
  list(note = "a pair has no p-value if its groups share no stratum or cluster", is_able = FALSE)
}

most_pairs <- 1e4

# A column for each pair, with the numbers of its two levels.
list_pairs <- function(levels, control) {
  if (is.null(control) && choose(length(levels), 2) > most_pairs) {
    abort("limit", sprintf("`result` has more than %s pairs of groups.", format_count(most_pairs)),
          "Merge groups, or name a `control`.", "result")
  }
  if (is.null(control)) return(utils::combn(length(levels), 2L))
  place <- if (is.atomic(control)) match_text(as.character(control), levels)
  if (!is_number(place)) {
    abort_argument("control", "one of the groups", control,
                   sprintf("They are %s.", list_some(levels, most = 10L)))
  }
  rbind(seq_along(levels)[-place], place, deparse.level = 0L)
}

# Each of these gives the `levels`, their `name`, and compare(pair, settings, key). That gives the
# figures of a row of the table, with the names of the estimate and the statistic, and whether the
# test `is_able` to reject.

groups_of_test <- function(result, term) {
  test <- or_damaged(stored_test(result))
  study <- test$study
  levels <- if (is.null(study$counts)) levels(study$predictor) else colnames(study$counts)
  if (is.null(levels) || test$mu != 0) {
    abort("argument", "`result` is not a test of whether groups are alike.",
          "Test `y ~ factor(group)` or `y ~ factor(time) | subject`, with no `mu`.", "result")
  }
  if (!is.null(term) && (!is_string(term) || term %in% levels)) {
    abort_argument("term", "left out for a test with one predictor", term,
                   "To name a control, write `control =`.")
  }
  list(levels = levels,
       compare = function(pair, settings, key) compare_groups(test, pair, settings, key))
}

compare_groups <- function(test, pair, settings, key) {
  name <- test$statistic$name
  study <- study_of_pair(test$study, pair, name)
  if (is.null(study)) return(list(p.value = 1, exact = TRUE, reps = 1, is_able = FALSE))
  # A trend over two groups is their difference.
  if (identical(name, "trend") && is.null(study$counts)) name <- study$design$default
  run <- function(name, conf.int) {
    statistic <- record_of(name, study)
    if (conf.int) check_shift(study, statistic, "conf.int")
    rule <- if (test$tails %in% two_sided_rules) test$tails
    part <- new_test(study, statistic, 0, "two.sided", rule, key)
    c(run_test(part, replace(settings, "conf.int", conf.int)), symbol = statistic$symbol)
  }
  # F has no shift, but of two groups it is a test of their means.
  found <- run(name, settings$conf.int && !identical(name, "F"))
  ends <- if (settings$conf.int) (found[["interval"]] %||% run("mean", TRUE)$interval)$ends
  estimate <- as_one_estimate(found$estimate, study, name)
  list(estimate = unname(estimate), estimand = names(estimate), symbol = found$symbol,
       statistic = found$statistic + found$offset, p.value = found$global, conf.low = ends[[1L]],
       conf.high = ends[[2L]], exact = found$exact, reps = found$reps,
       is_able = is_able(with_floor(found), settings$alpha))
}

# NULL for two columns of a table whose cases are all of one kind.
study_of_pair <- function(study, pair, name) {
  if (!is.null(study$counts)) {
    counts <- study$counts[, pair, , drop = FALSE]
    if (sum(rowSums(counts) > 0) < 2L) return(NULL)
    return(as_study(with_counts(study[c("argument", "name")], counts)))
  }
  rows <- which(as.integer(study$predictor) %in% pair)
  # Whether the outcome is one of no and yes is judged on all the groups.
  two_sample <- design_named("two-sample")
  study$has_many_values <- is.null(two_values(replace(study, "design", list(two_sample))))
  # Scores are found again from the pair alone, unless a result stored only them.
  if (!identical(name, "scores") || !is.null(study$scoring)) study["scores"] <- list(NULL)
  fields <- c(intersect(row_fields, names(study)), "magnitudes", "scores")
  study[fields] <- take_rows(study[fields], rows)
  study$predictor <- factor(study$predictor, levels(study$predictor)[pair], ordered = TRUE)
  if (study$design$name == "k-sample" && !is.function(name)) study$design <- two_sample
  study
}

as_one_estimate <- function(estimate, study, name) {
  if (is_two_by_two(study)) {
    names(estimate) <- sprintf("%s of \"%s\"", names(estimate), rownames(study$counts)[[1L]])
  }
  if (length(estimate) != 2L) return(estimate)
  if (!is.null(study$status)) {
    return(c(`ratio of events over expected` = estimate[[1L]] / estimate[[2L]]))
  }
  of <- if (identical(name, "friedman")) "mean ranks" else "means"
  stats::setNames(estimate[[1L]] - estimate[[2L]], paste("difference in", of))
}

groups_of_model <- function(result, term) {
  model <- result$replay$model
  factors <- Filter(function(x) nlevels(x) > 1L, model$factors)
  fault <- c(if (NCOL(model$y) > 1L) "has many outcomes",
             if (is.null(model$factors)) "comes from an earlier fairdraw",
             if (length(factors) == 0L) "has no factor")
  if (length(fault) > 0L) {
    abort("argument", sprintf("`result` %s.", fault[[1L]]),
          "Run the test again, on one outcome, with the groups as a factor.", "result")
  }
  if (is.null(term) && length(factors) > 1L) {
    abort("argument", "`term` is missing, and the model has several factors.",
          sprintf("Name one of %s.", list_some(names(factors), most = 10L)), "term")
  }
  name <- tryCatch(names(factors)[choose_terms(term, names(factors))], error = no_value)
  if (length(name) != 1L) {
    abort_argument("term", "one of the model's factors", term,
                   sprintf("They are %s.", list_some(names(factors), most = 10L)))
  }
  compare <- function(pair, settings, key) {
    place <- match(as.integer(factors[[name]]), pair)
    or_damaged(compare_levels(result, match(name, model$labels), place, factors[[name]], settings,
                              key))
  }
  list(levels = levels(factors[[name]]), name = name, compare = compare)
}

# `place` is 1 or 2 for the rows of the pair, and NA for the rest.
compare_levels <- function(result, term, place, group, settings, key) {
  model <- contrast_model(result$replay$model, term, place, group)
  choices <- choices_for_pair(result$replay$choices, term)
  is_lm <- inherits(result, "fairdraw_lm")
  if (settings$conf.int && !is_lm) interval_ends(result, settings$conf.level) # which refuses
  # A term is not adjusted for its interactions, so another level's would leak into the contrast.
  interacts <- sum(model$contains[, term]) > 1L
  if (!is_lm || interacts) model <- model_of_rows(model, which(!is.na(place)))
  run <- (if (is_lm) run_lm else run_distances)(model, choices, settings, key)
  figures <- c("estimate", "statistic", "p.value", "conf.low", "conf.high", "exact", "reps", "note")
  c(run$table[intersect(figures, names(run$table))],
    list(estimand = if (is_lm) "difference, given the other terms", symbol = run$table$test,
         is_able = length(run$unable) == 0L && !is.na(run$table$p.value)))
}

# A result stores its statistic and its method for all the terms that it tested, or for each.
choices_for_pair <- function(choices, term) {
  place <- match(term, choices$terms)
  for (name in intersect(c("statistic", "method"), names(choices))) {
    if (length(choices[[name]]) > 1L) choices[[name]] <- if (!is.na(place)) choices[[name]][[place]]
  }
  if (!identical(choices$tail, "double")) choices$tail <- "absolute"
  replace(choices, "terms", term)
}

# The same model, in which the term is the pair's contrast, and the other levels are a new term.
contrast_model <- function(model, term, place, group) {
  others <- outer(group, unique(group[is.na(place)]), `==`) + 0
  if (!model$intercept) others <- cbind(others, !is.na(place))
  is_kept <- model$assign != term
  count <- length(model$labels)
  model$x <- cbind(model$x[, is_kept, drop = FALSE], pair = place %in% 1L, others)
  model$assign <- c(model$assign[is_kept], term, rep(count + 1L, ncol(others)))
  model$pool <- replace(as.integer(group), !is.na(place), 0L)
  model$labels <- c(model$labels, "the other levels")
  model$contains <- rbind(cbind(model$contains, FALSE), c(logical(count), TRUE))
  model
}

model_of_rows <- function(model, rows) {
  model$x <- model$x[rows, , drop = FALSE]
  for (field in names(Filter(length, model[c("stratum", "cluster")]))) {
    model[[field]] <- number_distinct(model[[field]][rows])
  }
  for (name in names(model$inner)) model$inner[[name]] <- number_distinct(model$inner[[name]][rows])
  if (is.null(model$y)) model$distances$rows <- model$distances$rows[rows]
  model$y <- model$y[rows, , drop = FALSE]
  replace(model, "pool", list(NULL))
}

warn_if_pairs_powerless <- function(rows, each, alpha) {
  is_tested <- !vapply(rows, function(row) is.na(row$p.value %||% NA), NA)
  if (!any(is_tested) || any(vapply(rows, `[[`, NA, "is_able"))) return()
  is_drawn <- any(vapply(rows, function(row) isFALSE(row$exact), NA))
  needed <- ceiling(2 / each$alpha)
  units <- seq_len(100L)
  remedy <- if (is_drawn && each$reps < needed) {
    sprintf("Set `reps` to %s or more.", format_count(needed))
  } else {
    sprintf("It needs few ties, and %s units in each group or, if there are blocks, %s of those.",
            match(TRUE, choose(2 * units, units) >= needed), ceiling(log2(needed)))
  }
  warn("power", sprintf("No pair can reject at level %s once %s are adjusted for.", format(alpha),
                        counted(length(rows), "pair")),
       c(remedy, "Fewer pairs, as with a `control`, need less."))
}
