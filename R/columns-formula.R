# Finds the columns that a formula, a name or an expression stands for.

is_call_to <- function(expression, names) {
  is.call(expression) && is.name(expression[[1L]]) && as.character(expression[[1L]]) %in% names
}

# do.call() passes values, whose deparsed form has no bound.
short_name <- function(expression) {
  if (is.name(expression)) return(as.character(expression))
  toString(deparse(expression, width.cutoff = 70L, nlines = 1L), width = 60L)
}

# Evaluates an expression among the columns of `data`. Their methods are loaded and their codes for
# missing values are made NA first, since arithmetic such as log(y) would hide both.
evaluate_in <- function(expression, data, envir, argument) {
  if (!is.language(expression)) return(expression)
  guarded <- function(code) {
    withCallingHandlers(code, error = function(error) {
      abort("argument", sprintf("`%s` cannot be read: %s.", argument, conditionMessage(error)),
            "Check the names of its variables against `data`.", argument)
    })
  }
  used <- all.vars(expression)
  envir <- if (is.environment(data)) data else envir %||% baseenv()
  found <- if (is.list(data)) .subset(data, intersect(used, names(data))) else list()
  for (name in setdiff(used, c(names(found), "..."))) {
    value <- tryCatch(get0(name, envir), error = function(error) NULL) # a missing argument
    if (is.object(value) || is.list(value)) found[name] <- list(value)
  }
  found[] <- Map(prepare_variable, found, names(found), list(used))
  guarded(eval(expression, found, envir))
}

prepare_variable <- function(x, name, used) {
  if (is.data.frame(x) || is.vector(x, "list")) {
    for (part in intersect(used, names(x))) {
      if (is.object(x[[part]])) x[[part]] <- prepare_variable(x[[part]], part, NULL)
    }
    return(x)
  }
  load_methods(x, name)
  if (inherits(x, "haven_labelled_spss")) haven::zap_missing(x) else x
}

formula_operators <- c("+", "-", "*", "/", ":", "^", "%in%", "(")

# The variables of the right side of a formula, as expressions: a/b, a:b and a + b each have two.
term_variables <- function(side, data, argument) {
  terms <- tryCatch(
    stats::terms(stats::as.formula(call("~", side)), data = if (is.list(data)) data),
    error = function(error) NULL
  )
  variables <- as.list(attr(terms, "variables"))[-1L]
  factors <- attr(terms, "factors")
  is_used <- if (length(factors) > 0L) rowSums(factors) > 0 else FALSE
  # A minus can only undo a term, so `a - b` was meant as a difference.
  is_difference <- !all(is_used) && !anyDuplicated(all.vars(side, unique = FALSE)) &&
    !"." %in% all.vars(side)
  if (!any(is_used) || is_difference || !is.null(attr(terms, "offset"))) {
    abort("argument",
          sprintf("`%s` has `%s`, which is no list of columns.", argument, short_name(side)),
          "Join names with `+`, `:` or `/`, and wrap arithmetic in `I()`.", argument)
  }
  variables[is_used]
}

term_columns <- function(side, data, envir, argument) {
  variables <- term_variables(side, data, argument)
  columns <- lapply(variables, evaluate_in, data, envir, argument)
  names(columns) <- vapply(variables, short_name, "")
  if (argument == "cluster" && is_call_to(side, "+")) warn_if_crossed(columns)
  columns
}

# A list of the columns that `spec` stands for. It is a one-sided formula, names of columns of
# `data`, or else a vector, list or data frame that is taken as it is.
design_columns <- function(spec, data, argument) {
  if (inherits(spec, "formula")) {
    if (length(spec) != 2L) abort_argument(argument, "a formula with no left side", spec)
    return(term_columns(spec[[2L]], data, environment(spec), argument))
  }
  if (names_columns(spec, data)) {
    places <- match_text(spec, names(data))
    if (!anyNA(places)) {
      return(lapply(stats::setNames(nm = names(data)[places]), function(name) data[[name]]))
    }
    problem <- sprintf("`%s` is \"%s\", which is no column of `data`.", argument,
                       spec[is.na(places)][[1L]])
    abort("argument", problem, "Check its spelling.", argument)
  }
  if (is.data.frame(spec) || is.vector(spec, "list")) return(as.list(spec))
  stats::setNames(list(spec), argument)
}

# Strings are names if there are too few of them to be a column.
names_columns <- function(spec, data) {
  if (!is.character(spec) || is.null(data) || length(spec) == 0L) return(FALSE)
  is_column <- is.data.frame(data) && length(spec) == nrow(data)
  if (length(spec) == 1L) return(spec %in% names(data) || (!is_column && !is.na(spec)))
  !is_column && (if (is.data.frame(data)) any else all)(spec %in% names(data))
}

# Columns may be named bare, in quotes or in a one-sided formula, or be given as values.
given_columns <- function(given, data, envir, argument) {
  if (joins_terms(given)) return(term_columns(given, data, envir, argument))
  value <- evaluate_in(given, data, envir, argument)
  if (is_call_to(given, "~") && !inherits(given, "formula")) environment(value) <- envir
  value_columns(value, given, argument, data)
}

# The same, once the expression has been evaluated. Values are named after it.
value_columns <- function(value, expression, argument, data = NULL) {
  if (is.null(value) && is_call_to(expression, "attr")) {
    warn("column", sprintf("`%s` is NULL, so it was not used.", argument),
         "Subsetting drops attributes. Keep this one as a column of the data.", argument)
  }
  if (is.null(value)) return(NULL)
  columns <- design_columns(value, data, argument)
  if (inherits(value, "formula") || names_columns(value, data)) return(columns)
  names(columns) <- rep(short_name(expression), length(columns))
  if (is.data.frame(value)) attr(columns, "labels") <- own_labels(value)
  columns
}

# `school / class` is a formula without its tilde, but `1:n` and `100 * school + class` are sums.
joins_terms <- function(expression) {
  has_number <- function(part) {
    is.numeric(part) ||
      (is_call_to(part, formula_operators) && any(vapply(as.list(part)[-1L], has_number, NA)))
  }
  is_call_to(expression, formula_operators) && !has_number(expression)
}
