# Warns of results that a user could misread.

warn_of_test <- function(test, found, alpha) {
  if (!test$statistic$direction && any(test$alternative == "greater")) {
    warn("direction",
         "`alternative` was ignored: this statistic finds a difference in any direction.",
         direction_remedy(test$study), "alternative")
  }
  if (any(test$mu != 0)) warn_if_shifting_two_values(test$study, test$mu)
  if (!found$decided) {
    warn(
      "undecided",
      sprintf("`reps` ran out at %s, before the test could decide at level %s.",
              format_count(found$reps), format(alpha)),
      "Raise `reps`. If the exact P-value is very near the level, no number may be enough.", "reps"
    )
  }
  is_hidden <- hides_effect(found$p.value, found$doubled, alpha / length(found$p.value))
  if (any(is_hidden) && is.null(test$statistic$two_sided)) return(warn_of_lopsided("This test"))
  warn_if_powerless("This test", found, alpha, has_strata(test$study), is_users(test$statistic))
}

# Near the level, the two rules can disagree by chance, so the gap must be wide.
hides_effect <- function(p_value, doubled, alpha) {
  !is.na(p_value) & !rejects(p_value, alpha) & rejects(doubled, alpha) & 3 * doubled < p_value
}

warn_of_lopsided <- function(subject) {
  warn("lopsided",
       paste(subject, "has a lopsided null distribution, whose long tail hides an effect."),
       "`two_sided = \"double\"` judges each tail by itself, and would probably reject.",
       "two_sided")
}

# Whether a test could have rejected, had the data been otherwise.
is_able <- function(found, alpha) {
  rejects(min(found$least), alpha)
}

warn_if_powerless <- function(subject, found, alpha, has_strata = FALSE, has_function = FALSE) {
  if (is_able(found, alpha)) return()
  reason <- if (isTRUE(found$orbit * alpha < 2)) {
    c(paste("the design allows only", counted(found$orbit, "arrangement")), if (has_strata) {
      "Only strata that hold more than one group count. Use fewer strata, or more data."
    } else {
      "It needs more units. With too few arrangements, a large P-value is no evidence of no effect."
    })
  } else if (!found$exact && min(found$least) == 1 / (found$reps + 1)) {
    c("there are too few replicates", "Raise `reps`.")
  } else if (min(found$least) > 0.7 && has_function) {
    c("the statistic hardly changes from one arrangement to another",
      "Check that it compares the groups. For maxima, say, write `function(x) max(x)`.")
  } else {
    c("too many arrangements tie for the statistic's most extreme value",
      "It needs more units or events, or a statistic that ties less often.")
  }
  warn("power", sprintf("%s cannot reject at level %s, however the data are arranged: %s.", subject,
                        format(alpha), reason[[1L]]), reason[[2L]])
}

# A smallest P-value among many outcomes has a floor: some replicate is each outcome's most extreme.
warn_of_floor <- function(tails, found, alpha) {
  if (length(tails) == 1L || !is_able(found, alpha) || rejects(found$floor, alpha)) return()
  needed <- 2 * sum(1 + (tails == "double")) / alpha
  needed <- ceiling(needed / 10^floor(log10(needed))) * 10^floor(log10(needed))
  remedy <- if (found$exact || needed <= found$reps) {
    "The design has too few arrangements for that. Test fewer outcomes, or use \"maxT\"."
  } else {
    sprintf("Set `reps` to %s or more, or use \"maxT\".", format_count(needed))
  }
  warn("power", sprintf("No P-value that is adjusted by the smallest of %s can be under %s here.",
                        format_count(length(tails)), format(found$floor, digits = 2L)), remedy,
                        "reps")
}

warn_if_shifting_two_values <- function(study, mu) {
  for (outcome in which(mu != 0)) {
    codes <- two_values(study, outcome)
    # One sample can be symmetric about the middle of its two values.
    is_middle <- isTRUE(all.equal(mu[[outcome]], sum(codes) / 2))
    if (is.null(codes) || (is_middle && study$design$name == "one-sample")) next
    return(warn(
      "shift", "`mu` is a shift, which cannot describe an outcome that has only two values.",
      "Do not rely on this P-value. Use `binom.test()`, or the interval of `conf.int = TRUE`.", "mu"
    ))
  }
}

warn_of_interval <- function(study, ends, codes) {
  if (is.null(codes) && study$design$takes_mu && nrow(study$y) >= 10L &&
        length(few_values(study)) == 2L) {
    warn("interval", "The outcome has only two values, and this interval is for a shift.",
         "If it can have no others, code it as 0 and 1, for an interval for proportions.",
         "conf.int")
  }
  if (anyNA(ends)) {
    warn("interval", "The test rejects every shift, so there is no interval.",
         "The samples differ by more than a shift. To compare means, use `statistic = \"t\"`.",
         "conf.int")
  }
}
