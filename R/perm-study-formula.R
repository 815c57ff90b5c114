# Reads `response ~ predictor | stratum` into a draft. See R/perm-study.R.

# `given` holds the unevaluated `subset`, `cluster` and `strata`.
study_from_formula <- function(formula, data, given, several = FALSE) {
  data <- formula_data(data)
  envir <- environment(formula)
  parts <- split_formula(formula, data)
  draft <- read_response(parts$response, data, envir, is.null(parts$predictor), several)
  if (!several) check_one_outcome(draft, draft$argument)
  if (!is.null(parts$predictor)) {
    name <- deparse1(parts$predictor)
    predictor <- stats::setNames(list(evaluate_in(parts$predictor, data, envir, "formula")), name)
    hint <- if (ncol(draft$y) > 1L && NROW(predictor[[1L]]) == ncol(draft$y)) transposed_hint
    check_rows(predictor, nrow(draft$y), "formula", hint)
    draft <- with_predictor(draft, predictor[[1L]], name)
    draft$words <- list(subject = draft$argument, predictor = name)
    draft$name <- paste(draft$name, "by", name)
  }
  if (!is.null(parts$strata)) {
    strata <- term_columns(parts$strata, data, envir, "formula")
    draft <- with_strata(draft, strata, "formula", deparse1(parts$strata))
  }
  strata <- given_columns(given$strata, data, envir, "strata")
  if (!is.null(strata)) draft <- with_strata(draft, strata, "strata")
  clusters <- given_columns(given$cluster, data, envir, "cluster")
  if (!is.null(clusters)) draft <- with_clusters(draft, clusters)
  subset <- evaluate_in(given$subset, data, envir, "subset")
  if (is.null(subset)) draft else keep_rows(draft, subset_rows(subset, nrow(draft$y), data))
}

formula_data <- function(data) {
  if (is.null(data) || is.list(data) || is.environment(data)) return(data)
  if (is.matrix(data) && !is.table(data)) return(as.data.frame(data))
  abort_argument("data", "a data frame or a list, with a row for each observation", data)
}

# The expressions of the `response`, and of any `predictor` and `strata`.
split_formula <- function(formula, data) {
  if (length(formula) != 3L) abort_formula("has no response")
  right <- formula[[3L]]
  while (is_call_to(right, "(")) right <- right[[2L]]
  strata <- if (is_call_to(right, "|")) right[[3L]]
  formula[[3L]] <- if (is.null(strata)) right else right[[2L]]
  if (identical(formula[[3L]], 1)) {
    if (!is.null(strata)) abort_formula("has strata but no groups")
    return(list(response = formula[[2L]]))
  }
  terms <- tryCatch(stats::terms(formula, data = if (is.list(data)) data), error = function(error) {
    abort_formula(paste("cannot be read:", conditionMessage(error)))
  })
  predictors <- as.list(attr(terms, "variables"))[-(1:2)]
  if (length(attr(terms, "term.labels")) == 0L) abort_formula("has no predictor")
  # The survival package writes strata as a term.
  is_strata <- vapply(predictors, called_name, "") == "strata" & length(predictors) > 1L
  for (term in predictors[is_strata]) {
    strata <- Reduce(function(a, b) call("+", a, b), c(strata, as.list(term)[-1L]))
  }
  predictors <- predictors[!is_strata]
  if (length(predictors) == 0L) abort_formula("has strata but no groups")
  if (any(vapply(predictors, called_name, "") %in% c("|", "cluster", "Error"))) {
    abort_formula("has a term for subjects or clusters", c(
      "Put strata after one bar, as in `y ~ group | a + b`.",
      "If treatment was given to whole subjects or sites, name them in `cluster`."
    ))
  }
  if (length(predictors) > 1L) {
    abort_formula("has more than one variable before the bar", c(
      "To adjust for covariates, use `perm_lm()`. A factor can be a stratum: `y ~ group | factor`.",
      "To compare the combinations of two factors, write `y ~ interaction(a, b)`."
    ))
  }
  list(response = formula[[2L]], predictor = predictors[[1L]], strata = strata)
}

abort_formula <- function(fault, remedy = NULL) {
  usual <- "Write `y ~ group`, `y ~ group | stratum`, `y ~ 1` or `Pair(x, y) ~ 1`."
  abort("argument", sprintf("`formula` %s.", fault), remedy %||% usual, "formula")
}

called_name <- function(expression) {
  if (is.call(expression)) sub("^(base|stats|survival)::", "", short_name(expression[[1L]])) else ""
}

# Columns may be named bare, in quotes or in a one-sided formula, or be given as values.
given_columns <- function(given, data, envir, argument) {
  if (joins_terms(given)) return(term_columns(given, data, envir, argument))
  value <- evaluate_in(given, data, envir, argument)
  if (is.null(value)) return(NULL)
  if (is_call_to(given, "~")) environment(value) <- envir
  columns <- design_columns(value, data, argument)
  if (inherits(value, "formula") || names_columns(value, data)) return(columns)
  stats::setNames(columns, rep(short_name(given), length(columns)))
}

# `school / class` is a formula without its tilde, but `1:n` and `100 * school + class` are sums.
joins_terms <- function(expression) {
  has_number <- function(part) {
    is.numeric(part) ||
      (is_call_to(part, formula_operators) && any(vapply(as.list(part)[-1L], has_number, NA)))
  }
  is_call_to(expression, formula_operators) && !has_number(expression)
}

subset_rows <- function(subset, rows, data) {
  index <- read_column(subset, "subset")
  all <- seq_len(rows)
  if (is.character(index) && is.data.frame(data)) names(all) <- rownames(data)
  fits <- if (is.logical(index)) {
    length(index) == rows || isTRUE(rows %% length(index) == 0L)
  } else {
    is.numeric(index) || (is.character(index) && all(index %in% names(all)))
  }
  chosen <- if (fits) tryCatch(all[index], error = no_value)
  if (is.null(chosen)) {
    abort_argument("subset", "TRUE or FALSE for each row, or rows' numbers", subset)
  }
  unname(chosen)
}

check_not_paired <- function(paired) {
  if (check_flag(paired)) {
    abort(
      "argument", "`paired` cannot be TRUE with a formula, which does not say who is paired.",
      "Write `y ~ group | pair`, or `Pair(x, y) ~ 1`.", "paired"
    )
  }
}
