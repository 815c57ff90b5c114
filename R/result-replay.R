# Opens stored results, and runs their tests again. A result's `replay` holds its data and choices
# in the user's terms. That is part of its format, so nothing of a plan's own layout belongs there.

recipe_columns <- c(
  "y", "partner", "magnitudes", "ordinal", "predictor", "stratum", "cluster", "data", "action",
  "counts", "status", "scores", "zeros", "scoring"
)

stored_settings <- c("reps", "exact", "conf.level")

new_recipe <- function(test) {
  columns <- test$study[recipe_columns]
  if (!is.null(dimnames(columns$y))) columns$y <- unname(columns$y)
  c(list(design = test$study$design$name, statistic = test$statistic$name, mu = test$mu,
         tail = test$tails), columns[lengths(columns) > 0L])
}

abort_damaged_result <- function() {
  abort("state", "`x` is damaged, or comes from a later fairdraw.",
        "Update the package, or run the test again.", "x")
}

kind_of <- function(x) {
  intersect(class(x), names(result_formats))[[1L]]
}

# The result in the current format.
upgrade_result <- function(x) {
  kind <- kind_of(x)
  if (identical(x$format, 1L) && result_formats[[kind]] == 2L) {
    if (kind == "fairdraw_test") x <- or_damaged(test_from_format_1(x))
    x$format <- 2L
  }
  is_whole <- is.list(x[["replay"]] %||% list())
  if (!is_whole || !identical(x$format, result_formats[[kind]])) abort_damaged_result()
  x
}

# What ran once can fail only by a user's function, by a limit, or by asking for what there is not.
or_damaged <- function(code) {
  tryCatch(code, error = function(error) {
    real <- paste0("fairdraw_error_", c("statistic", "action", "limit", "state", "worker"))
    is_real <- inherits(error, real) || identical(error$argument, "object")
    if (is_real) stop(error) else abort_damaged_result()
  })
}

key_of <- function(x) {
  x$seed$key %||% raw(32L)
}

stored_test <- function(x) {
  recipe <- x$replay
  # Tables and custom data were once stored with an outcome of no rows.
  if (length(recipe$y) == 0L) recipe$y <- NULL
  study <- as_study(recipe[names(recipe) %in% c("design", recipe_columns)])
  by_row <- Filter(length, study[c(row_fields, "scores")])
  stopifnot(vapply(by_row, NROW, 0L) == NROW(study$y), !anyNA(by_row, recursive = TRUE),
            !is.integer(study$predictor) || is.factor(study$predictor))
  statistic <- record_of(recipe$statistic, study)
  if (isTRUE(recipe$format == 1L)) statistic <- as_in_format_1(statistic)
  new_test(study, statistic, check_number(recipe$mu), check_choice(x$alternative, alternatives),
           check_choice(recipe$tail, c(two_sided_rules, alternatives)), key_of(x))
}

# The one way to run a result's test again, on its own replicates. It gives the findings, or for a
# model what run_terms() gives.
rerun <- function(x, reps, exact, level = confidence_of(x), keep = FALSE, conf.int = FALSE) {
  workers <- new_workers(NULL, FALSE)
  or_damaged({
    settings <- new_settings(reps, exact, level, 1 - level, keep, workers$threads, FALSE, conf.int)
    recipe <- x$replay
    if (inherits(x, "fairdraw_test")) {
      test <- stored_test(x)
      if (conf.int) check_shift(test$study, test$statistic, "object")
      check_same_statistic(test, x)
      run_test(test, settings)
    } else if (inherits(x, "fairdraw_mantel")) {
      run_plan(mantel_plan(recipe), settings, key_of(x))
    } else {
      run <- if (inherits(x, "fairdraw_lm")) run_lm else run_distances
      recipe$choices$method <- recipe$choices$method %||% "freedman-lane" # distances had no other
      run(recipe$model, recipe$choices, settings, key_of(x))
    }
  })
}

# A user's function is stored, but not the global variables that it reads.
check_same_statistic <- function(test, x) {
  if (!is_users(test$statistic)) return()
  now <- tryCatch(cpp_perm_observed(plan_of(test)), fairdraw_error_statistic = function(error) NA)
  if (!isTRUE(all.equal(now, unname(x$statistic), tolerance = 1e-6))) {
    abort("state", "The result's `statistic` now fails, or gives another value for the same data.",
          "A variable that it uses has changed or is missing. Restore it, or run the test again.",
          "statistic")
  }
}

# Format 1 of perm_test() --------------------------------------------------------------------------

test_from_format_1 <- function(x) {
  if (!is.null(x$replay$alpha)) x$stopping <- list(rule = "besag-clifford", alpha = x$replay$alpha)
  x$replay <- recipe_from_format_1(x$replay)
  test <- stored_test(x)
  x$hypotheses <- hypotheses_of(test, mu = unname(x$null.value %||% 0))
  x$notes <- result_notes(test)
  x
}

# It kept the data with the shift already taken away, and the design as numbers for each unit.
recipe_from_format_1 <- function(replay) {
  old <- replay$problem
  design <- old$design
  recipe <- list(
    format = 1L, design = old$kind, mu = 0,
    statistic = if (identical(old$statistic, "kruskal")) "rank" else old$statistic,
    tail = c("greater", "less", "absolute", "double")[[old$tails]]
  )
  if (!is.null(old$action)) return(c(recipe, old[c("data", "action")]))
  c(recipe, list(
    y = old$pairs[[1L]] %||% old$y, partner = old$pairs[[2L]], magnitudes = old$magnitude,
    predictor = design$label[design$group[design$unit]], stratum = design$stratum[design$unit],
    # Only a test without clusters has an offset.
    cluster = if (replay$offset == 0) design$unit
  ))
}

# Its t and F took no account of strata or clusters. A plot must draw the statistic that was tested.
as_in_format_1 <- function(statistic) {
  plain <- c(robust_t = "welch_t", clustered_signed_t = "signed_t", stratified_f = "one_way_f")
  if (!isTRUE(statistic$class %in% names(plain))) return(statistic)
  statistic[c("class", "hypotheses", "note")] <- list(
    plain[[statistic$class]], NULL,
    "this statistic has since been corrected for strata and clusters: run the test again"
  )
  statistic
}
