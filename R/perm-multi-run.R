# Runs perm_multi() on a draft.

adjustments <- c("maxT", "minP")
all_adjustments <- c(adjustments, "mass", "tfce")

test_outcomes <- function(draft, mu = 0, statistic = NULL, alternative = "two.sided",
                          two_sided = two_sided_rules, adjust = adjustments, combine = NULL,
                          weights = NULL, reps = 9999, exact = NULL, conf.int = FALSE,
                          conf.level = 0.95, sequential = FALSE, keep = FALSE, rng = NULL,
                          threads = NULL, future = FALSE, ..., scores = NULL, zeros = zero_rules,
                          alpha = 1 - conf.level, neighbours = NULL, threshold = NULL) {
  check_no_dots(...)
  refuse_univariate(conf.int)
  refuse_univariate(sequential)
  settings <- new_settings(reps, exact, conf.level, alpha, keep, threads, future)
  names <- outcome_names(draft$y)
  if (length(names) == 0L) abort("argument", "`x` has no columns.", "Give it outcomes.", "x")
  alternative <- by_outcome(alternative, names, is.character, "a string")
  in_full <- vapply(unique(alternative), check_choice, "", alternatives, "alternative")
  alternative <- unname(in_full[alternative])
  mu <- by_outcome(mu, names, is_plain_numbers, "a finite number")
  two_sided <- chosen_rule(two_sided)
  combination <- new_combination(combine, weights, names)
  signal <- read_signal(adjust, neighbours, threshold, names)
  statistic <- full_name(statistic, scores)
  study <- complete_study(draft, statistic, scores, zeros, one = FALSE)
  statistic <- choose_statistic(statistic, study, preferred = "t")

  with_test_key(rng, function(key) {
    test_of <- function(outcomes) {
      part <- keep_outcomes(study, outcomes, names)
      new_test(part, statistic, mu[outcomes], alternative[outcomes], two_sided, key)
    }
    status <- screen_outcomes(study, test_of, names)
    is_void <- !any(status == "usable")
    # With nothing to test, the constant outcomes still show what the design would have done.
    tested <- which(status == if (is_void) "constant" else "usable")
    test <- test_of(tested)
    combined <- if (!is_void) combination_of(combination, tested, names)
    chosen <- c(settings, list(
      adjust = choose_adjustment(adjust, test$tails), combination = combined,
      neighbourhood = neighbourhood_of(signal, tested, usual_threshold(test))
    ))
    found <- run_plan(plan_of(test), chosen, key)
    if (!is_void) {
      warn_of_test(test, found, settings$alpha)
      warn_of_floor(test$tails, found, settings$alpha)
    }
    whole <- replace(test, c("study", "mu", "alternative"), list(study, mu, alternative))
    result <- new_multi_result(whole, found, status, combination$name, chosen)
    with_signal(result, signal, list(signal_run(found, tested, chosen)))
  })
}

refuse_univariate <- function(x, argument = deparse(substitute(x))) {
  if (!isFALSE(x)) {
    abort("argument", sprintf("`%s` is for one outcome at a time.", argument),
          "Use `perm_test()` on the outcomes that matter.", argument)
  }
}

is_plain_numbers <- function(x) {
  is.numeric(x) && all(oldClass(x) %in% transparent_classes) && all(is.finite(x))
}

# One value for each outcome, from one for all, or one each by position or by name.
by_outcome <- function(x, names, is_valid, expected, argument = deparse(substitute(x))) {
  if (!is_valid(x) || anyNA(x) || !length(x) %in% c(1L, length(names))) {
    expected <- sprintf("%s, or one for each of %s outcomes", expected, length(names))
    abort_argument(argument, expected, x)
  }
  given <- mark_utf8(names(x))
  names <- mark_utf8(names)
  if (any(given %in% names) && !identical(given, names)) {
    if (anyDuplicated(names) || !setequal(given, names)) {
      abort("argument", sprintf("`%s` has names, but not one for each outcome.", argument),
            "Name every outcome once, or give the values in order with no names.", argument)
    }
    x <- x[match(names, given)]
  }
  rep_len(unname(x), length(names))
}

choose_adjustment <- function(adjust, tails) {
  doubled <- any(tails == "double")
  if (doubled && is_unchosen(adjust)) return("minP")
  adjust <- full_adjustment(adjust)
  if (doubled && adjust != "minP") {
    abort("argument",
          sprintf("`adjust` cannot be \"%s\" when a two-sided P-value doubles the smaller tail.",
                  adjust),
          "Use \"minP\", or `two_sided = \"absolute\"` if the statistic is centred on 0.", "adjust")
  }
  adjust
}

is_unchosen <- function(adjust) {
  identical(adjust, adjustments) || identical(adjust, all_adjustments)
}

# An abbreviation keeps the meaning that it first had.
full_adjustment <- function(adjust) {
  if (is_unchosen(adjust) || identical(adjust, "ma")) return("maxT")
  check_choice(adjust, all_adjustments)
}

keep_outcomes <- function(study, outcomes, names) {
  if (length(outcomes) < length(names)) {
    fields <- c("y", "partner")
    study[fields] <- lapply(study[fields], function(y) y[, outcomes, drop = FALSE])
  }
  c(study, list(outcomes = if (length(names) > 1L) names[outcomes]))
}

# Each outcome is "usable", "constant" or "missing". test_of() gives the test of some of them.
screen_outcomes <- function(study, test_of, names) {
  is_missing <- is.na(study$y[1L, ]) | is.na(study$partner[1L, ] %||% 0)
  status <- ifelse(unname(is_missing), "missing", "usable")
  test <- test_of(which(!is_missing))
  status[!is_missing][cpp_perm_is_constant(test$scheme, tested_measurements(test))] <- "constant"
  for (fault in intersect(c("constant", "missing"), status)) {
    words <- c(constant = "constant", missing = "wholly missing")[[fault]]
    outcomes <- list_some(names[status == fault])
    warn("outcome", sprintf("These outcomes are %s, and were set aside: %s.", words, outcomes),
         "They take no part in the adjustment of the others.")
  }
  status
}

# NULL, or the `name` of the combination, any `weights`, and any function `f`.
new_combination <- function(combine, weights, names) {
  weights <- tryCatch(weights, error = function(error) NA) # such as a bare column
  if (is.null(combine) && !is.null(weights)) {
    abort("argument", "`weights` are for the outcomes in `combine`, which is NULL.",
          "Set `combine`. Rows cannot be weighted.", "weights")
  }
  if (is.null(combine)) return(NULL)
  is_valid <- function(x) is_plain_numbers(x) && all(x >= 0) && any(x > 0)
  if (!is.null(weights)) {
    weights <- as.double(by_outcome(weights, names, is_valid, "a positive number"))
  }
  if (is.function(combine)) return(list(name = "function", weights = weights, f = combine))
  list(name = check_choice(combine, c("fisher", "liptak", "tippett")), weights = weights)
}

# The same for C++, which gives the callback the P-values of one row after another.
combination_of <- function(combination, outcomes, names) {
  if (is.null(combination)) return(NULL)
  weights <- combination$weights[outcomes]
  if (!is.null(weights) && !any(weights > 0)) {
    abort("argument", "`weights` are 0 for every usable outcome.", "Weight others.", "weights")
  }
  of_row <- function(p) {
    check_statistic_value(if (is.null(weights)) combination$f(p) else combination$f(p, weights))
  }
  refuse <- function(error) {
    abort("combine", paste("`combine` failed:", conditionMessage(error)),
          "It must take the P-values, and any weights, and always return one number.", "combine")
  }
  callback <- function(p_values) {
    rows <- matrix(p_values, length(outcomes), dimnames = list(names[outcomes], NULL))
    sparing_r_generator(withCallingHandlers(as.double(apply(rows, 2L, of_row)), error = refuse))
  }
  list(name = combination$name, weights = weights %||% rep(1, length(outcomes)),
       callback = callback)
}
