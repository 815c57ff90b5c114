# Makes a bootstrap's result, finds its intervals, and warns of those that cannot be trusted.

new_boot_result <- function(study, estimand, found, influence, interval, level, key) {
  terms <- estimand$terms
  own <- seq_along(terms)
  dimnames(found$replicates[[1L]]) <- dimnames(influence) <- list(NULL, terms)
  sign <- switch(estimand$class, ratio = " / ", auc = " > ", "function" = ", ", " - ")
  groups <- if (nlevels(study$predictor) == 2L) paste(levels(study$predictor), collapse = sign)
  result <- list(
    table = list2DF(list(term = terms, estimate = found$observed[own])),
    replicates = found$replicates[[1L]], interval = interval, conf.level = level,
    influence = influence,
    errors = if (length(found$replicates) > 1L) {
      list(observed = found$observed[-own], replicates = found$replicates[[2L]])
    },
    expansion = c(df = study$df,
                  narrowness = if (has_strata(study)) 1 else study$units / (study$units - 1)),
    method = paste("Bootstrap of", study$design$title),
    data.name = paste0(study$name, sprintf(" (%s)", groups)), n = nrow(study$y),
    units = length(study$cell), unit = unit_noun(study), dropped = study$dropped,
    reps = as.double(nrow(found$replicates[[1L]])), seed = seed_of(key),
    format = result_formats[["fairdraw_boot"]]
  )
  ends <- find_boot_ends(result, level, interval)
  result$table <- list2DF(c(result$table, list(std.error = ends$sd, conf.low = ends$low,
                                               conf.high = ends$high)))
  result$mc.error <- matrix(c(ends$low_noise, ends$high_noise), ncol = 2L,
                            dimnames = list(terms, c("conf.low", "conf.high")))
  result$undefined <- stats::setNames(ends$undefined, terms)
  result$notes <- c(design_cautions(study), quantile_caution(study, estimand, level),
                    interval_cautions(result, ends))
  `class<-`(result, "fairdraw_boot")
}

# What src/boot.cpp finds, with a value for each term.
find_boot_ends <- function(x, level, interval) {
  if (interval == "studentised" && is.null(x$errors)) abort_no_errors()
  if (interval == "bca" && !all(is.finite(x$influence))) {
    abort("argument", sprintf("`interval` cannot be \"bca\": `statistic` fails without some %s.",
                              x$unit), "Use \"expanded\".", "interval")
  }
  terms <- list(estimate = x$table$estimate, replicates = x$replicates, influence = x$influence,
                error = x$errors$observed, errors = x$errors$replicates)
  cpp_boot_ends(terms, c(list(interval = interval, level = level), x$expansion))
}

# For interval_ends().
boot_ends <- function(x, level, interval = x$interval) {
  ends <- find_boot_ends(x, level, interval)
  if (level != x$conf.level || interval != x$interval) interval_cautions(x, ends)
  matrix(c(ends$low, ends$high), ncol = 2L, dimnames = list(x$table$term, NULL))
}

# Cautions -----------------------------------------------------------------------------------------
# Each is a warning, whose problem is also printed with the result.

caution <- function(kind, problem, remedy) {
  warn(kind, problem, remedy)
  problem
}

use_a_test <- "To compare groups, use `perm_test()` with `conf.int = TRUE`. See ?boot_coverage."

# With fewer, the data say too little of their own shape for any interval to allow for it.
fewest_units <- 10
fewest_in_group <- 5

design_cautions <- function(study) {
  is_few <- length(study$cell) < fewest_units || study$units < fewest_in_group
  in_group <- if (study$units < length(study$cell)) " in one group" else ""
  y <- if (!is.null(study$partner)) study$y - study$partner else if (is.null(study$data)) study$y
  samples <- if (is.factor(study$predictor)) split(y, study$predictor) else list(y)
  c(
    if (is_few) {
      caution("few", sprintf("The interval rests on only %s%s, and may be too narrow.",
                             counted(study$units, unit_noun(study)), in_group), use_a_test)
    },
    if (any(vapply(samples, has_few_events, NA))) {
      caution("events", paste("A sample is constant, or has two values and under 5 of one of them.",
                              "Its resamples cannot show what else might have been seen."),
              "For proportions, use `perm_test()` with `conf.int = TRUE`.")
    }
  )
}

# The ends lie within the data, and all of those may fall on one side of the true quantile.
quantile_caution <- function(study, estimand, level) {
  if (estimand$class != "quantile") return(NULL)
  rows <- min(lengths(Filter(length, estimand[c("first", "second")])))
  if (max(estimand$shares, 1 - estimand$shares)^rows <= (1 - level) / 2) return(NULL)
  caution("few", sprintf("%s values are too few to bound that quantile on both sides.", rows),
          "Choose a `prob` nearer to 0.5, or fit a distribution.")
}

has_few_events <- function(y) {
  if (length(y) == 0L || anyNA(y)) return(FALSE)
  lows <- sum(y == min(y))
  highs <- length(y) - lows
  min(lows, highs) < fewest_in_group && (highs == 0L || sum(y == max(y)) == highs)
}

interval_cautions <- function(x, ends) {
  of_terms <- function(kind, holds, problem, remedy) {
    terms <- x$table$term[which(holds)]
    if (length(terms) > 0L) caution(kind, sprintf(problem, list_some(terms)), remedy)
  }
  width <- ends$high - ends$low
  is_flat <- width <= 2 * ends$tie
  is_lopsided <- abs(ends$below - ends$above) > 0.9 | ends$below == 0 | ends$above == 0
  c(
    of_terms("undefined", ends$undefined > 0,
             sprintf("There is no finite value of %%s in %s%s of %s resamples. Those are left out.",
                     if (nrow(x$table) > 1L) "up to " else "", format_count(max(ends$undefined)),
                     format_count(x$reps)),
             "If they are many, the interval is biased. Merge rare levels, or use `strata`."),
    of_terms("width", is_flat, "The interval has no width for %s: most resamples give one value.",
             paste("That does not mean that the value is certain.", use_a_test)),
    of_terms("width", !is.finite(width),
             "The interval lacks an end for %s: too many resamples are constant or undefined.",
             use_a_test),
    of_terms("bias", is_lopsided & !is_flat,
             "The replicates of %s lie almost wholly on one side of the estimate.",
             "No interval from them is reliable. If two samples are pairs, set `paired = TRUE`."),
    of_terms("reps", ends$extremes > 0 & !is_flat,
             "An end for %s lies beyond the last replicate, so the interval is too narrow.",
             "Raise `reps`, lower the level, or choose another `interval`.")
  )
}
