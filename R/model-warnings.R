# Warns of a model's tests that could mislead. src/algorithms/models/defaults.cpp finds the doubts.

warn_of_run <- function(run, model, alpha) {
  subject <- function(terms) paste("The test of", list_some(sprintf("`%s`", unique(terms))))
  table <- run$table
  for (doubt in setdiff(table$doubt, "none")) {
    rows <- which(table$doubt == doubt)
    words <- doubt_words(doubt, table$units[rows[[1L]]], model$words$cluster)
    warn("design", paste(subject(table$term[rows]), words[[1L]]), words[[2L]])
  }
  is_hidden <- hides_effect(table$p.value, table$doubled, alpha / max(ncol(model$y), 1L))
  if (any(is_hidden)) warn_of_lopsided(subject(table$term[is_hidden]))
  unable <- run$unable[setdiff(names(run$unable), table$term[is_hidden])]
  if (length(unable) > 0L) warn_if_powerless(subject(names(unable)), unable[[1L]], alpha)
}

# The table's doubts, and those of verdicts that turn on how the errors vary. The references are the
# degrees of freedom of F distributions, from src/algorithms/models/references.h.
with_close_calls <- function(run, choices, alpha) {
  table <- run$table
  margin <- 4 / 3
  way <- unname(c(less = -1, greater = 1)[choices$tail %||% "absolute"] * sign(table$estimate))
  p_value_by <- function(df) {
    p <- stats::pf(abs(table$statistic), df[, 1L], df[, 2L], lower.tail = FALSE)
    ifelse(is.na(way), p, ifelse(way > 0, p / 2, 1 - p / 2))
  }
  is_open <- table$doubt == "none" & !table$term %in% names(run$unable) &
    !hides_effect(table$p.value, table$doubled, alpha)
  is_found <- rejects(table$p.value, alpha)
  doubt <- table$doubt
  doubt[which(is_open & !is_found & p_value_by(table$hopeful) < alpha / margin)] <- "little_power"
  shaky <- which(is_open & is_found & p_value_by(table$wary) > alpha * margin)
  replace(doubt, shaky, ifelse(table$df[shaky] == 1L, "shaky_slope", "shaky_order"))
}

loses_to_means <- function(fit, model) {
  if (fit$unit_grouping != 1L) return(FALSE)
  firsts <- model$x[match(model$cluster, model$cluster), , drop = FALSE]
  own_columns <- sum(colSums(model$x != firsts) == 0)
  2 * fit$residual_df <= nrow(fit$basis) - max(model$stratum, 1L) - own_columns
}

pools_slopes <- function(term, fit, model) {
  isTRUE(model$has_slopes) && fit$cluster_grouping > 0 && test_of(term) == "F" &&
    !uses_signs(term$method)
}

# A problem and its remedy.
doubt_words <- function(doubt, units, cluster) {
  switch(
    doubt,
    few_units = c(
      paste("rests mostly on a few units, once any other terms are allowed for. They may be a tiny",
            "group, an outlier or one treated cluster."),
      paste("If they vary more than the rest, no method keeps its level. If you can assume that",
            "they do not, `statistic = \"F\"` has the most power.")
    ),
    few_clusters = c(
      sprintf("rests on only %s clusters, which is too few to allow for correlation in them.",
              units),
      sprintf(paste("If each one's rows are exchangeable, write `Error(%s)` in place of `cluster`.",
                    "If they are replicates, name their units too: `Error(%s / treatment)`."),
              cluster, cluster)
    ),
    replicates = c(
      sprintf(paste("takes the replicates in each `%s` for independent units, and rejects too",
                    "often if the effect differs from one to another."), cluster),
      sprintf("Name the units that hold the replicates: `Error(%s / treatment)`.", cluster)
    ),
    unequal_centroids = c(
      "rests on centroids of few rows, which vary more than the rest, and rejects too often.",
      "Take as many rows from each unit. `method = \"flip\"` is a cure only in large groups."
    ),
    leaking_errors = c(
      "may have lost much power, since missing rows let the errors of other factors into its own.",
      sprintf("If few rows are missing, keep only each `%s` that has them all.", cluster)
    ),
    unlike_outcomes = c(
      sprintf(paste("takes all the outcomes to be equally correlated within each `%s`, and they",
                    "are not. Some lose much power."), cluster),
      "Test unlike outcomes in separate calls, or use `method = \"flip\"` with `cluster`."
    ),
    little_power = c(
      "is not significant, but so few units carry it that it may have missed an effect.",
      paste("If you knew beforehand that the errors are exchangeable, with equal variances,",
            "`statistic = \"F\"` may have more power. If they are also normal, so has `aov()`.")
    ),
    shaky_slope = c(
      "is only just significant, and rejects too often if the few rows that carry it vary most.",
      "Check it with `method = \"flip\"`, which allows for that."
    ),
    shaky_order = c(
      sprintf(paste("is significant only if the rows of each `%s` are exchangeable, and their",
                    "correlations look unequal."), cluster),
      paste("If its levels were assigned at random, the test stands. If not, as with times, use",
            "`method = \"flip\"`, which needs six clusters or more.")
    ),
    random_slopes = c(
      sprintf(paste("takes every `%s` to have the same slope on the number in `Error()`, unlike",
                    "`aov()`. It rejects too often if their slopes differ."), cluster),
      "Use `method = \"flip\"`, name no `statistic`, or make that number a factor."
    ),
    needs_trace = c(
      "has too many columns for its units, so Wald's statistic has little power.",
      "Use `statistic = \"trace\"`, or name no statistic and no method."
    ),
    needs_signs = c(
      sprintf("shuffles rows within each `%s`, and rejects too often unless they are %s", cluster,
              "exchangeable. Replicates and series in time seldom are."),
      "Use `method = \"flip\"`, or name the units in `Error()`."
    ),
    outliers = c(
      "leans on outlying values of the term, and rejects too often if those rows vary most.",
      "Use `method = \"flip\"`."
    ),
    skewed_signs = c(
      "flips signs in very unequal groups, and rejects too often if the outcome is skewed.",
      "For rare events, or any skewed outcome, use `method = \"freedman-lane\"`."
    ),
    lost_to_means = c(
      paste("has lost half of its residual degrees of freedom, or more, to the clusters' means of",
            "terms that vary within them. Missing rows do that, and it costs much power."),
      paste("For one outcome, give `(1 | subject)` to `perm_lm()`. Otherwise leave those terms out",
            "when you test this one, or keep only the complete clusters.")
    ),
    needs_mixed = c(
      "looks only within clusters or only between them, and most of what is known of it is lost.",
      "Use `method = \"mixed\"`, which needs six clusters or more."
    )
  )
}
