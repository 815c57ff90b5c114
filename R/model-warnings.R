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

loses_to_means <- function(fit, model) {
  if (fit$unit_grouping != 1L) return(FALSE)
  firsts <- model$x[match(model$cluster, model$cluster), , drop = FALSE]
  own_columns <- sum(colSums(model$x != firsts) == 0)
  2 * fit$residual_df <= nrow(fit$basis) - max(model$stratum, 1L) - own_columns
}

# A problem and its remedy.
doubt_words <- function(doubt, units, cluster) {
  switch(
    doubt,
    few_units = c(
      "rests mostly on a few units, such as a tiny group, an outlier or one treated cluster.",
      paste("If they vary more than the rest, no method keeps its level. If you can assume that",
            "they do not, `statistic = \"F\"` has the most power.")
    ),
    few_clusters = c(
      sprintf("rests on only %s clusters, which is too few to allow for correlation in them.",
              units),
      sprintf(paste("If each one's rows are exchangeable, say so with `Error(%s)`. If they are",
                    "replicates, name their units too, as in `Error(%s / treatment)`."),
              cluster, cluster)
    ),
    few_signs = c(
      sprintf("flips the signs of only %s clusters, and so has little power.", units),
      "If each one's rows are exchangeable, `statistic = \"F\"` has more."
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
