# Reads `response ~ terms | strata`, or a fitted model, into a draft of these fields. Each of the
# last four has a value for each row, missing or not.
#   terms      of the right side
#   contrasts  NULL, or those of a fit
#   name       what to call the model
#   words      what to call the `response`, and any `stratum` and `cluster`
#   dropped    how many rows a fit had already lost
#   variables  the terms' variables, as numbers or factors
#   offset, stratum, cluster

# `given` holds the unevaluated `cluster` and `strata`, and `rows` is how many the response has.
draft_from_formula <- function(formula, data, given, rows, envir) {
  parts <- split_model(formula)
  columns <- function(name) model_columns(given[[name]], data, environment(formula), envir, name)
  design <- list(strata = columns("strata"), cluster = columns("cluster"))
  name <- model_name(formula, design$strata)
  if (!is.null(parts$strata)) {
    barred <- term_columns(parts$strata, data, environment(formula), "formula")
    design$strata <- c(check_rows(barred, rows, "formula"), design$strata)
  }
  set_aside <- c(names(design$cluster), names(design$strata), all.vars(parts$strata))
  terms <- model_terms(parts$formula, data, set_aside)
  expressions <- as.list(attr(terms, "variables"))[-1L]
  values <- lapply(seq_along(expressions), function(i) {
    expression <- expressions[[i]]
    if (i %in% attr(terms, "offset")) expression <- expression[[2L]]
    if (!is_used(terms, i)) return(numeric(rows))
    evaluate_in(expression, data, environment(formula), "formula")
  })
  new_model_draft(terms, values, design, rows, formula[[2L]], name)
}

model_name <- function(formula, strata) {
  paste0(deparse1(formula), if (!is.null(strata)) paste(", within", column_words(strata)))
}

column_words <- function(columns) {
  if (!is.null(columns)) paste(unique(names(columns)), collapse = ":")
}

# `design` has the columns of any `strata` and `cluster`.
new_model_draft <- function(terms, values, design, rows, response, name) {
  # model.matrix() finds its variables by these names.
  names(values) <- vapply(as.list(attr(terms, "variables"))[-1L], deparse1, "")
  variables <- Map(read_model_variable, values, names(values), rows)
  offsets <- Map(read_numbers, values[attr(terms, "offset")], "offset")
  labels <- function(argument) {
    columns <- design[[argument]]
    if (!is.null(columns)) number_labels(check_rows(columns, rows, argument), argument)
  }
  list(
    terms = terms, variables = variables, offset = Reduce(`+`, offsets), dropped = 0L,
    stratum = labels("strata"), cluster = labels("cluster"), name = name,
    words = list(response = short_name(response), stratum = column_words(design$strata),
                 cluster = column_words(design$cluster))
  )
}

is_used <- function(terms, variable) {
  variable %in% attr(terms, "offset") || any(attr(terms, "factors")[variable, ] > 0L)
}

check_model_formula <- function(formula, expected) {
  if (!inherits(formula, "formula")) abort_argument("formula", expected, formula)
  if (length(formula) != 3L) abort_model_formula("has no response")
}

abort_model_formula <- function(fault, remedy = "Write `y ~ a + b`, or `y ~ a + b | stratum`.") {
  abort_formula(fault, remedy)
}

split_model <- function(formula) {
  right <- formula[[3L]]
  while (is_call_to(right, "(")) right <- right[[2L]]
  if (!is_call_to(right, "|")) return(list(formula = formula))
  formula[[3L]] <- right[[2L]]
  list(formula = formula, strata = right[[3L]])
}

# A dot leaves out the variables that are `set_aside` for strata and clusters.
model_terms <- function(formula, data, set_aside) {
  set_aside <- setdiff(set_aside, all.vars(formula))
  others <- if (is.list(data) && "." %in% all.vars(formula)) {
    list2DF(lapply(stats::setNames(nm = setdiff(names(data), set_aside)), function(name) 0))
  }
  terms <- tryCatch(stats::terms(formula, data = others), error = function(error) {
    abort_model_formula(paste("cannot be read:", conditionMessage(error)))
  })
  right_side(terms)
}

right_side <- function(terms) {
  if (length(attr(terms, "term.labels")) == 0L) {
    abort_model_formula("has no terms to test", "For one sample, use `perm_test()`.")
  }
  if (is_used(terms, 1L)) {
    abort_model_formula("has its response among its terms", "Take it out of the right side.")
  }
  variables <- as.list(attr(terms, "variables"))[-(1:2)]
  if (any(vapply(variables, is_call_to, NA, c("|", "||", "Error", "strata", "cluster")))) {
    abort_model_formula("has random effects or strata among its terms", c(
      "For repeated measures, leave that part out and give `cluster = subject`.",
      "Put strata after one bar, as in `y ~ a + b | stratum`."
    ))
  }
  stats::delete.response(terms)
}

# Columns are looked for in the data, and then where the call was made if that has them all.
model_columns <- function(given, data, of_formula, of_call, argument) {
  outside <- setdiff(all.vars(given), names(data))
  is_at_call <- all(vapply(outside, exists, NA, envir = of_call))
  given_columns(given, data, if (is_at_call) of_call else of_formula, argument)
}

# The matrices that poly() and the splines package make hold plain numbers.
basis_classes <- c("poly", "basis")

read_model_variable <- function(x, name, rows) {
  if (is.matrix(x) && inherits(x, basis_classes)) x <- bare(x)
  column <- read_column(x, name)
  if (NROW(column) != rows) {
    abort("argument",
          sprintf("`formula` has `%s`, with %s values for %s rows.", name, NROW(column), rows),
          "Give one for each row of the response.", "formula")
  }
  if (is.factor(column)) return(column)
  if (!is.matrix(column) && (is_categorical(column) || is.logical(column))) {
    return(factor(as.vector(column)))
  }
  numbers <- as_numbers(column, name, x)
  labels <- attr(column, "labels", exact = TRUE)
  if (sum(labels %in% numbers) >= 2L && sum(!is.na(unique(numbers))) > 2L) {
    abort("argument", sprintf("`%s` has labelled values, which could be groups or numbers.", name),
          sprintf("For groups, use `haven::as_factor(%s)`, and for numbers `as.numeric(%s)`.",
                  name, name), name)
  }
  numbers
}
