# Mundlak's check of a mixed model: a term has one effect between and within clusters only if its
# means in the clusters add nothing to the model.

# A warning needs no precise P-value.
reps_for_levels <- 999

warn_if_levels_differ <- function(model, table, settings, key) {
  terms <- match(unique(table$term[table$pools_levels]), model$labels)
  if (length(terms) == 0L) return()
  choices <- list(terms = length(model$labels) + seq_along(terms), method = "mixed")
  settings <- new_settings(reps_for_levels, NULL, 1 - settings$alpha, settings$alpha, FALSE,
                           settings$workers$threads, FALSE)
  means <- run_lm(with_cluster_means(model, terms), choices, settings, key)$table
  p_value <- if (ncol(model$y) > 1L) means$p.adjusted else means$p.value
  differ <- unique(means$term[which(rejects(p_value, settings$alpha))])
  if (length(differ) == 0L) return()
  warn("design",
       sprintf(paste("The effect of %s between clusters differs from that within them, and the",
                     "mixed model blends the two."), list_some(sprintf("`%s`", differ))),
       sprintf(paste("For the effect within clusters, which nothing that differs between them can",
                     "bias, use `method = \"flip\"` with `cluster = %s`."), model$words$cluster))
}

# The model with a new term for each of `terms`, which has its label, and its means in the clusters.
with_cluster_means <- function(model, terms) {
  is_averaged <- model$assign %in% terms
  means <- rowsum(model$x[, is_averaged, drop = FALSE], model$cluster) / tabulate(model$cluster)
  old <- seq_along(model$labels)
  contains <- diag(length(old) + length(terms)) == 1
  contains[old, old] <- model$contains
  replace(model, c("x", "assign", "labels", "contains"), list(
    cbind(model$x, means[model$cluster, , drop = FALSE]),
    c(model$assign, length(old) + match(model$assign[is_averaged], terms)),
    c(model$labels, model$labels[terms]), contains
  ))
}
