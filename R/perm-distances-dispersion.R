# Anderson's test of dispersion: an F test of the units' distances to their groups' spatial medians.

# Up to here, finding every principal coordinate takes a small part of a test's time.
most_for_coordinates <- 200L

# For each term that is made only of factors, the group of each row. Other terms have NULL.
term_groups <- function(draft, rows) {
  has <- attr(draft$terms, "factors") > 0L
  lapply(seq_len(ncol(has)), function(term) {
    variables <- draft$variables[has[, term]]
    if (any(vapply(variables, is.matrix, NA))) return(NULL)
    variables <- lapply(variables, `[`, rows)
    is_grouping <- function(x) is.factor(x) || length(unique(x)) == 2L
    if (all(vapply(variables, is_grouping, NA))) number_labels(variables, "formula")
  })
}

# A table with a row for each of the `tested` terms that has groups to compare.
dispersion_table <- function(model, groups, tested, settings, key) {
  # The median of two units is as far from one as from the other, whatever their spread.
  is_counted <- lapply(groups, function(group) if (!is.null(group)) tabulate(group)[group] >= 3L)
  tested <- Filter(function(term) length(unique(groups[[term]][is_counted[[term]]])) > 1L, tested)
  parts <- if (length(tested) > 0L) euclidean_parts(model$distances)
  settings[c("keep", "exact")] <- list(FALSE, if (isFALSE(settings$exact)) FALSE)
  table <- new_term_table(model$labels[tested])
  for (i in seq_along(tested)) {
    group <- groups[[tested[[i]]]]
    spread <- spread_model(model, group, distances_to_medians(parts, group),
                           is_counted[[tested[[i]]]])
    choices <- list(terms = 1L, statistic = "F", method = "freedman-lane")
    run <- run_lm(spread, choices, settings, key)$table
    for (column in c("df", "statistic", "p.value")) table[[column]][[i]] <- run[[column]]
  }
  list2DF(table[c("term", "df", "statistic", "p.value")])
}

# Distances that are not Euclidean are one Euclidean part less another, and Anderson finds a median
# in each. Many units are left as one part, which is the same for Euclidean distances.
euclidean_parts <- function(distances) {
  size <- length(distances$rows)
  if (size > most_for_coordinates) return(list(distances))
  centring <- diag(size) - 1 / size
  squares <- matrix(cpp_distances_times(distances, centring), size)
  axes <- eigen(squares %*% centring / -2, symmetric = TRUE)
  is_real <- abs(axes$values) > 1e-10 * max(axes$values)
  if (!any(is_real & axes$values < 0)) return(list(distances))
  lapply(c(1, -1), function(sign) {
    used <- is_real & sign * axes$values > 0
    points <- axes$vectors[, used, drop = FALSE] * rep(sqrt(sign * axes$values[used]), each = size)
    for_cpp(read_distances(stats::dist(points), "formula"))
  })
}

distances_to_medians <- function(parts, group) {
  sqrt(pmax(Reduce(`-`, lapply(parts, cpp_distances_to_medians, group)), 0))
}

# The linear model of the distances on the groups, in the same strata and clusters.
spread_model <- function(model, group, distances, is_counted) {
  labels <- function(x) if (!is.null(x)) number_distinct(x[is_counted])
  group <- labels(group)
  x <- outer(group, seq_len(max(group))[-1L], `==`) + 0
  colnames(x) <- seq_len(ncol(x))
  y <- cbind(distance = distances[is_counted])
  list(
    x = x, assign = rep(1L, ncol(x)), labels = "group", contains = matrix(TRUE), intercept = TRUE,
    stratum = labels(model$stratum), cluster = labels(model$cluster), words = model$words,
    # The search for a median stops some digits short.
    y = y, rounded = 2^22 * mean(y), missing = FALSE
  )
}

warn_if_spreads_differ <- function(dispersion, alpha) {
  differ <- which(dispersion$p.value <= alpha * (1 + 1e-9))
  if (length(differ) == 0L) return()
  warn(
    "dispersion",
    sprintf("The groups of %s differ in spread (dispersion test, P = %s).",
            list_some(dispersion$term[differ]),
            list_some(vapply(dispersion$p.value[differ], format, "", digits = 2L))),
    "The test can mistake that for a difference in location, above all with unequal group sizes."
  )
}
