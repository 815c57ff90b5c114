# Anderson's test of dispersion: an F test of the units' distances to their groups' spatial medians.

# Up to here, finding every principal coordinate takes a small part of a test's time.
most_for_coordinates <- 200L

# A linear model for each of the `tested` terms that has groups to compare, named by its label.
# `groups` has, for each term of the model, NULL or the group of each row.
spread_tests <- function(model, groups, tested) {
  # The median of two units is as far from one as from the other, whatever their spread.
  is_counted <- lapply(groups, function(group) if (!is.null(group)) tabulate(group)[group] >= 3L)
  tested <- Filter(function(term) length(unique(groups[[term]][is_counted[[term]]])) > 1L, tested)
  parts <- if (length(tested) > 0L) euclidean_parts(model$distances)
  models <- lapply(tested, function(term) {
    spread_model(groups[[term]], is_counted[[term]], model, parts)
  })
  stats::setNames(models, model$labels[tested])
}

# Distances that are not Euclidean are one Euclidean part less another, and Anderson finds a median
# in each. Many units are left as one part, which is the same for Euclidean distances.
euclidean_parts <- function(distances) {
  size <- length(distances$rows)
  if (size > most_for_coordinates) return(list(distances))
  axes <- eigen(cpp_distances_gower(distances), symmetric = TRUE)
  is_real <- abs(axes$values) > 1e-10 * max(axes$values)
  if (!any(is_real & axes$values < 0)) return(list(distances))
  lapply(c(1, -1), function(sign) {
    used <- is_real & sign * axes$values > 0
    points <- axes$vectors[, used, drop = FALSE] * rep(sqrt(sign * axes$values[used]), each = size)
    read_distances(stats::dist(points), "formula")
  })
}

# The linear model of the distances to the medians, in the same strata and clusters.
spread_model <- function(group, is_counted, model, parts) {
  squares <- Reduce(`-`, lapply(parts, cpp_distances_to_medians, group))
  # A centre that is fitted to few units is too near them.
  size <- tabulate(group)[group]
  y <- cbind(distance = sqrt(pmax(squares * size / (size - 1), 0)[is_counted]))
  labels <- function(x) if (!is.null(x)) number_distinct(x[is_counted])
  group <- labels(group)
  x <- outer(group, seq_len(max(group))[-1L], `==`) + 0
  colnames(x) <- seq_len(ncol(x))
  list(
    x = x, assign = rep(1L, ncol(x)), labels = "group", contains = matrix(TRUE), intercept = TRUE,
    stratum = labels(model$stratum), cluster = labels(model$cluster), words = model$words,
    inner = if (!is.null(model$inner)) lapply(model$inner, labels),
    # The search for a median stops some digits short.
    y = y, rounded = 2^22 * mean(y), missing = FALSE
  )
}

# For each term that is made only of factors, the group of each row. Other terms have NULL.
term_groups <- function(draft) {
  has <- attr(draft$terms, "factors")[is_used(draft$terms), , drop = FALSE] > 0L
  is_grouping <- function(x) is.factor(x) || (!is.matrix(x) && length(unique(x)) == 2L)
  lapply(seq_len(ncol(has)), function(term) {
    variables <- draft$predictor[has[, term]]
    if (all(vapply(variables, is_grouping, NA))) number_labels(variables, "formula")
  })
}

dispersion_table <- function(models, settings, key) {
  settings[c("keep", "exact")] <- list(FALSE, if (isFALSE(settings$exact)) FALSE)
  choices <- list(terms = 1L, statistic = "F")
  tables <- lapply(unname(models), function(model) run_lm(model, choices, settings, key)$table)
  column <- function(name, type) vapply(tables, `[[`, type, name)
  list2DF(list(term = as.character(names(models)), df = column("df", 0L),
               statistic = column("statistic", 0), p.value = column("p.value", 0)))
}

warn_if_spreads_differ <- function(dispersion, alpha) {
  differ <- which(rejects(dispersion$p.value, alpha))
  if (length(differ) == 0L) return()
  warn(
    "dispersion",
    sprintf("The groups of %s differ in spread (dispersion test, P = %s).",
            list_some(dispersion$term[differ]),
            list_some(vapply(dispersion$p.value[differ], format, "", digits = 2L))),
    c("The test can mistake that for a difference in location, above all with unequal group sizes.",
      "`method = \"flip\"` is less easily misled.")
  )
}
