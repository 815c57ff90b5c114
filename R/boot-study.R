# A bootstrap's study is the complete rows of a draft (see R/read-rows.R), in the order of their
# units. Besides a draft's fields it has
#   design  a record from boot_design()
#   data    for the rows of a data frame, that frame. Then `y` holds the rows' numbers.
#   unit    for each row, the number of the row, pair or cluster that it is drawn with
#   cell    for each unit, the number of the part of a stratum, or of a group, that it is drawn from
#   units, df  the fewest units that any group has, and the same less its strata

# `statistics` are the names of the built-in ones, with the default first. The rest is as in the
# designs of the tests.
boot_design <- function(name) {
  summaries <- c("mean", "median", "quantile", "trimmed", "sd", "d")
  correlations <- c("pearson", "spearman")
  record <- function(title, statistics, usage = NULL, unit = "row") {
    list(name = name, title = title, statistics = statistics, usage = usage, unit = unit,
         caller = call_on_resample, returns = "return numbers, or NA where they are undefined")
  }
  with_predictor <- "take the response and the predictor"
  switch(name,
    "one-sample" = record("one sample", summaries, "take the data"),
    "paired" = record("pairs", c(summaries, "ratio", correlations),
                      "take the differences or the two samples", "pair"),
    "two-sample" = record("two groups", c(summaries, "ratio", "auc"),
                          "take the two samples, or have one argument"),
    "k-sample" = record("several groups", NULL, with_predictor),
    "association" = record("an association", correlations, with_predictor),
    "rows" = record("the rows of a table", NULL, "take the data"),
    "model" = record("the rows of a linear model", "coefficients")
  )
}

new_boot_study <- function(fields, design) {
  study <- with_boot_cells(fields)
  study$design <- boot_design(design)
  check_boot_cells(study)
  study
}

# The reader would take these for a test.
check_boot_samples <- function(x, y) {
  is_other <- function(x) is_nominal(x) || inherits(x, c("Surv", "table", "ftable"))
  samples <- if (is.list(x)) x else list(x)
  if (any(vapply(samples, is_other, NA)) || (is.ordered(x) && is.null(y))) {
    abort_argument("x", "measurements", x, c(
      "Give two categories as TRUE and FALSE. For anything else, give a data frame with a row for",
      "each observation, and a function of it as `statistic`."
    ))
  }
}

boot_study_of_samples <- function(draft, statistic) {
  study <- complete_study(draft, statistic, NULL, zero_rules, one = FALSE)
  is_infinite <- vapply(study[c("y", "partner", "predictor")], has_infinite_numbers, NA)
  fault <- c(if (study$ordinal) "an ordered factor",
             if (any(is_infinite) && !is.function(statistic)) "infinite values")
  if (length(fault) > 0L && !is_among(statistic, c("auc", "spearman"))) {
    abort("argument", sprintf("`statistic` cannot be computed from %s.", fault[[1L]]),
          "Give finite numbers, or use only their order, by \"auc\" or \"spearman\".", "statistic")
  }
  new_boot_study(study, study$design$name)
}

has_infinite_numbers <- function(x) {
  is.double(x) && has_infinite(x)
}

# A function of the data and of rows' numbers takes a vector as it takes a table.
is_drawn_by_rows <- function(x, statistic) {
  if (length(dim(x)) == 2L) return(!is.table(x) && (is.function(statistic) || ncol(x) > 1L))
  is.atomic(x) && is.function(statistic) && takes_two(statistic)
}

# Missing values in the frame are left to the user's function.
boot_study_of_rows <- function(x, name, given) {
  draft <- read_formula(row ~ 1, if (length(dim(x)) == 2L) x, given, function(...) {
    new_draft(list(y = matrix(seq_len(NROW(x)))), "x", name)
  })
  draft <- drop_incomplete(choose_rows(with_design_names(draft, for_test = FALSE)))
  new_boot_study(c(draft, list(data = x)), "rows")
}

boot_study_of_fit <- function(fit, data, given) {
  if (!all(class(fit) %in% c("lm", "aov")) || !is.null(fit$weights) || is.null(fit$model) ||
        length(fit$coefficients) == 0L) {
    abort("argument", "`x` is not an unweighted `lm()` fit of one outcome that has kept its data.",
          "Give its data frame, with `statistic = function(d) coef(update(fit, data = d))`.", "x")
  }
  draft <- choose_rows(draft_from_fit(fit, formula_data(data), given))
  if (anyNA(draft$stratum) || anyNA(draft$cluster)) {
    argument <- if (anyNA(draft$stratum)) "strata" else "cluster"
    abort("argument", sprintf("`%s` is missing for some rows of the fit.", argument),
          "Fit the model again without those rows.", argument)
  }
  check_nesting(draft$cluster, draft$stratum)
  if (any(stats::hatvalues(fit) > 1 - 1e-9, na.rm = TRUE)) {
    warn("design", "`x` fits a row exactly, so some intervals leave out that row's variation.",
         "Merge or drop any level that has only one row.", "x")
  }
  draft[c("y", "predictor", "name", "argument")] <- list(
    draft$y - as.vector(stats::model.offset(fit$model) %||% 0), stats::model.matrix(fit),
    deparse1(stats::formula(fit)), "x"
  )
  new_boot_study(with_design_names(draft), "model")
}

# ?boot_streams fixes this numbering. Groups are drawn apart, unless a cluster has rows in several.
with_boot_cells <- function(study) {
  unit <- number_units(study)
  first_rows <- if (is.null(study$cluster)) unit else which(!duplicated(unit))
  group <- if (is.factor(study$predictor)) as.integer(study$predictor) else rep(1L, length(unit))
  stratum <- stratum_numbers(study)[first_rows]
  is_nested <- all(group == group[first_rows][unit])
  cell <- stratum + if (is_nested) max(stratum) * (group[first_rows] - 1) else 0
  cell <- if (all(cell == 1)) stratum else number_distinct(cell)
  if (is.unsorted(cell)) unit <- order(order(cell))[unit]
  if (is.unsorted(unit)) {
    rows <- order(unit)
    study <- keep_rows(study, rows)
    unit <- unit[rows]
    group <- group[rows]
  }
  study[c("unit", "cell")] <- list(unit, if (is.unsorted(cell)) sort(cell) else cell)
  count_in_groups <- function(numbers) {
    vapply(seq_len(max(group)), function(g) sum(tabulate(numbers[group == g]) > 0L), 0L)
  }
  units <- count_in_groups(unit)
  study[c("units", "df")] <- list(min(units), min(units - count_in_groups(study$cell[unit])))
  study
}

unit_noun <- function(study) {
  if (is.null(study$cluster)) study$design$unit else "cluster"
}

# One unit shows nothing of how units vary.
check_boot_cells <- function(study) {
  if (min(tabulate(study$cell)) > 1L && study$df > 0) return()
  has_groups <- is.factor(study$predictor)
  if (has_strata(study)) {
    abort("argument",
          sprintf("`strata` has a stratum with only one %s%s, whose variation is unknown.",
                  unit_noun(study), if (has_groups) " of some group" else ""),
          "Merge it with a similar stratum. If the strata are pairs, give them as `cluster`.",
          "strata")
  }
  argument <- if (is.null(study$cluster)) study$argument else "cluster"
  abort("argument", sprintf("`%s` has only one %s%s, whose variation is unknown.", argument,
                            unit_noun(study), if (has_groups) " in some group" else ""),
        "The bootstrap needs two or more, and works well only with dozens.", argument)
}
