# Mundlak's check of a mixed model: each term has one effect between and within clusters only if its
# means in the clusters add nothing to the model.

level_of_check <- 0.05

warn_if_levels_differ <- function(model, table, choices, settings, key) {
  pooled <- table$pools_levels & !is.na(table$p.value)
  if (!any(pooled)) return()
  whole <- with_cluster_means(model)
  means <- seq_along(whole$labels)[-seq_along(model$labels)]
  if (length(means) == 0L) return()
  settings[c("keep", "conf.int", "adjust", "signal")] <- list(FALSE, FALSE, NULL, NULL)
  test <- function(terms, tail = NULL) {
    mixed <- list(terms = terms, statistic = choices$statistic, method = "mixed", tail = tail)
    run_lm(whole, mixed, settings, key)$table
  }
  of_means <- test(means)
  p_values <- if (ncol(model$y) > 1L) of_means$p.adjusted else of_means$p.value
  level <- level_of_check / length(means)
  differ <- unique(of_means$term[which(rejects(p_values, level))])
  if (length(differ) == 0L) return()

  # It matters only if a verdict changes, or an estimate moves by more than its standard error.
  terms <- match(unique(table$term[pooled]), model$labels)
  old <- lapply(table[c("estimate", "statistic", "p.value", "test")], `[`,
                table$term %in% model$labels[terms])
  new <- test(terms, choices$tail)
  t_value <- abs(old$statistic)^ifelse(old$test == "t", 1, 0.5)
  is_moved <- abs(new$estimate / old$estimate - 1) * t_value > 1 |
    rejects(new$p.value, settings$alpha) != rejects(old$p.value, settings$alpha)
  if (!any(is_moved, na.rm = TRUE)) return()
  quoted <- function(labels) list_some(sprintf("`%s`", unique(labels)))
  warn("design",
       sprintf(paste("The effect of %s between clusters differs from that within them. The mixed",
                     "model blends the two, which changes what it finds for %s."),
               quoted(differ), quoted(new$term[which(is_moved)])),
       sprintf("To keep the two apart, use `method = \"flip\"` with `cluster = %s`.",
               model$words$cluster))
}

# The model with a new term for each that varies both within and between clusters. It has that
# term's label, and its means in the clusters.
with_cluster_means <- function(model) {
  means <- (rowsum(model$x, model$cluster) / tabulate(model$cluster))[model$cluster, , drop = FALSE]
  varies <- function(x, about) colSums((x - about)^2) > 1e-20 * colSums(model$x^2)
  is_new <- varies(model$x, means) & varies(means, means[rep(1L, nrow(means)), , drop = FALSE])
  terms <- unique(model$assign[is_new])
  old <- seq_along(model$labels)
  # Means contain what their term does, but not that term itself, and no old term contains them.
  contains <- model$contains[c(old, terms), c(old, terms), drop = FALSE]
  contains[old, -old] <- FALSE
  contains[cbind(length(old) + seq_along(terms), terms)] <- FALSE
  replace(model, c("x", "assign", "labels", "contains"), list(
    cbind(model$x, means[, is_new, drop = FALSE]),
    c(model$assign, length(old) + match(model$assign[is_new], terms)),
    model$labels[c(old, terms)], contains
  ))
}
