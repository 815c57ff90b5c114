# A model is the complete rows of a formula or a fit, as plain data. Results store it, so it is part
# of their format.
#   x, assign   the model matrix without its intercept, and the term of each column
#   labels      of the terms
#   contains    whether the term of each row has every variable of the term of each column
#   intercept   TRUE or FALSE
#   stratum, cluster  NULL, or a number from 1 for each row
#   inner       NULL, or with Error() a named list of such numbers: see inner_groupings()
#   has_slopes  whether Error() names a covariate, and so allows each cluster a slope of its own
#   name, words, dropped  as in a draft
#   factors     the terms that are one factor. Results of 0.2.0 lack these.
# perm_lm() adds
#   y           a matrix of outcomes, less any offset
#   rounded     for each outcome, the size that sets its rounding error
#   missing     for each outcome, whether it is wholly missing
# and perm_distances() adds its `distances`.

# The draft's complete rows, with its `values` read as a list of numbers and factors.
complete_variables <- function(draft, formula, na.action) {
  if (length(attr(draft$terms, "term.labels")) == 0L) {
    abort_formula("has no terms to test", "For one sample, use `perm_test()`.")
  }
  variables <- Map(read_variable, draft$values, names(draft$values), NROW(draft$y))
  is_offset <- which(is_used(draft$terms)) %in% attr(draft$terms, "offset")
  offsets <- Map(read_numbers, draft$values[is_offset], "offset")
  draft$offset <- Reduce(`+`, c(offsets, if (!is.null(draft$offset)) draft["offset"]))
  draft$predictor <- variables[!is_offset]
  draft$name <- paste(c(deparse1(formula), draft$words$strata), collapse = ", within ")
  draft$words$response <- short_name(formula[[2L]])
  draft$argument <- "formula"
  draft <- drop_incomplete(choose_rows(draft, na.action))
  if (NROW(draft$y) < 2L) {
    abort_formula("has fewer than two complete rows", "Check for missing values, and any `subset`.")
  }
  warn_of_nested_terms(draft)
  draft
}

read_variable <- function(x, name, rows) {
  # The matrices that poly() and the splines package make hold plain numbers.
  column <- read_column(if (is.matrix(x) && inherits(x, c("poly", "basis"))) bare(x) else x, name)
  if (NROW(column) != rows) {
    abort_formula(sprintf("has `%s`, with %s values for %s rows", name, NROW(column), rows),
                  "Give one for each row of the response.")
  }
  if (!is.matrix(column) && (is_categorical(column) || is.logical(column))) {
    return(as_groups(column))
  }
  numbers <- as_numbers(column, name, x)
  labels <- attr(column, "labels", exact = TRUE)
  if (!is.null(labels) && sum(!is.na(unique(numbers))) > 2L) check_unlabelled(numbers, labels, name)
  numbers
}

# Values with labels are usually codes for groups, whose order and spacing mean nothing.
check_unlabelled <- function(values, labels, name) {
  if (sum(labels %in% values) < 2L) return()
  abort("argument", sprintf("`%s` has labelled values, which could be groups or numbers.", name),
        sprintf("For groups, use `haven::as_factor(%s)`, and for numbers `as.numeric(%s)`.", name,
                name), name)
}

new_model <- function(draft) {
  terms <- draft$terms
  if (!is.null(draft$stratum)) attr(terms, "intercept") <- 1L
  x <- model_matrix(terms, Map(as_column, draft$predictor, names(draft$predictor)), draft$contrasts)
  assign <- attr(x, "assign")
  x <- check_finite(x[, assign > 0L, drop = FALSE], "formula")
  rownames(x) <- NULL
  has <- attr(terms, "factors") > 0L
  variables <- stats::setNames(draft$predictor, rownames(has)[rowSums(has) > 0])
  renumbered <- function(x) if (!is.null(x)) number_distinct(x)
  list(
    x = x, assign = assign[assign > 0L], labels = attr(terms, "term.labels"),
    contains = unname(crossprod(!has, has) == 0), intercept = attr(terms, "intercept") == 1L,
    stratum = renumbered(draft$stratum), cluster = renumbered(draft$cluster), name = draft$name,
    words = list(response = draft$words$response, stratum = draft$words$stratum,
                 cluster = draft$words$cluster), dropped = draft$dropped,
    inner = inner_groupings(draft), has_slopes = names_covariate(draft),
    factors = lapply(Filter(is.factor, variables[names(variables) %in% colnames(has)]), factor,
                     exclude = NULL)
  )
}

model_matrix <- function(terms, variables, contrasts) {
  rows <- NROW(variables[[1L]])
  contrasts <- contrasts[names(contrasts) %in% names(Filter(is.factor, variables))]
  unused <- setdiff(vapply(as.list(attr(terms, "variables"))[-1L], deparse1, ""), names(variables))
  variables[unused] <- list(numeric(rows))
  frame <- structure(variables, class = "data.frame", row.names = seq_len(rows), terms = terms)
  or_unreadable_formula(stats::model.matrix(terms, frame, if (length(contrasts) > 0L) contrasts))
}

# A factor with one level left has no contrasts, and becomes the constant that it is.
as_column <- function(x, name) {
  if (!is.factor(x)) return(check_finite(x, name))
  used <- tabulate(x, nlevels(x)) > 0L
  if (sum(used) < 2L) rep(1, length(x)) else if (all(used)) x else x[, drop = TRUE]
}

check_finite <- function(x, name) {
  if (any(is.infinite(x))) {
    abort("argument", sprintf("`%s` has infinite values.", name),
          "Make them NA, or use another scale, such as ranks.", name)
  }
  x
}

# The numbers of the terms that the user asks for. An interaction may be written in any order.
choose_terms <- function(terms, labels, argument = "terms") {
  if (is.null(terms)) return(seq_along(labels))
  wanted <- if (inherits(terms, "formula")) {
    tryCatch(attr(stats::terms(terms), "term.labels"), error = no_value)
  } else if (is.character(terms)) {
    terms
  }
  spell <- function(x) {
    parts <- strsplit(gsub("[` ]", "", x), ":", fixed = TRUE)
    vapply(parts, function(part) paste(sort(part), collapse = ":"), "")
  }
  found <- match(wanted, labels)
  found[is.na(found)] <- match(spell(as.character(wanted[is.na(found)])), spell(labels))
  if (length(found) == 0L || anyNA(found)) {
    wrong <- c(wanted[is.na(found)], list(terms))[[1L]]
    abort_argument(argument, "names of the model's terms", wrong,
                   sprintf("They are %s.", list_some(labels, most = 10L)))
  }
  sort(unique(found))
}

# Linear models ------------------------------------------------------------------------------------

read_lm <- function(formula, data, given, na.action) {
  if (inherits(formula, "aovlist")) {
    call <- checked_call(formula, formula_data(data), given)
    return(read_lm(call$formula, call$data, replace(given, "subset", call["subset"]), na.action))
  }
  if (inherits(formula, "lm")) {
    draft <- draft_from_fit(formula, formula_data(data), given)
    formula <- stats::formula(formula)
  } else {
    if (!inherits(formula, "formula")) {
      abort_argument("formula", "a formula, or a fit from `lm()` or `aov()`", formula,
                     "For a mixed model, give its formula, as in `y ~ x + (1 | subject)`.")
    }
    draft <- read_formula(formula, data, given, function(...) {
      new_draft(read_outcome_call(...), "formula")
    }, is_model = TRUE)
  }
  if (draft$ordinal) {
    abort_formula("has an ordered factor for its response, whose differences have no size",
                  "If its steps are equal, use `as.integer()`. Otherwise use `rank()`.")
  }
  if (ncol(draft$y) == 0L) abort_formula("has a response with no columns", "Give it outcomes.")
  draft <- complete_variables(draft, formula, na.action)
  y <- check_finite(draft$y, draft$words$response)
  is_missing <- unname(is.na(y[1L, ]))
  dimnames(y) <- list(NULL, outcome_names(y))
  y[, is_missing] <- 0
  offset <- as.matrix(check_finite(draft$offset %||% numeric(nrow(y)), "offset"))
  if (!ncol(offset) %in% c(1L, ncol(y))) {
    abort_formula("has an offset of the wrong width", "Give one column, or one for each outcome.")
  }
  c(new_model(draft), list(y = y - as.vector(offset), missing = is_missing,
                           rounded = rounded_size(y) + rounded_size(offset),
                           is_mixed = draft$is_mixed))
}

draft_from_fit <- function(fit, data, given) {
  check_fit(fit, given)
  if (!is.null(data)) check_data_of_fit(fit, data)
  frame <- fit$model
  terms <- right_side(stats::terms(fit))
  values <- as.list(frame)[which(is_used(terms)) + 1L]
  response <- short_name(stats::formula(fit)[[2L]])
  draft <- new_draft(read_measurements(frame[[1L]], response), "formula")
  draft <- with_columns(draft, "stratum", fit_columns(fit, data, given$strata, "strata"))
  draft <- with_columns(draft, "cluster", fit_columns(fit, data, given$cluster, "cluster"))
  draft$words$strata <- draft$words$stratum
  draft$labels <- c(draft$labels, list(formula = own_labels(frame)), written_frames(given))
  draft$dropped <- length(fit$na.action)
  if (!is.null(frame[["(offset)"]])) draft$offset <- read_numbers(frame[["(offset)"]], "offset")
  names(values) <- names(used_variables(terms))
  c(draft, list(terms = terms, values = values, contrasts = fit$contrasts))
}

check_fit <- function(fit, given) {
  if (!all(class(fit) %in% c("lm", "aov", "mlm", "maov", "manova"))) {
    abort_formula(sprintf("is a <%s>, not a least-squares fit", class(fit)[[1L]]),
                  "To test a linear model of the same data, give its formula and `data`.")
  }
  if (!is.null(fit$weights)) abort_formula("is a weighted fit", reasons_by_guess[["weights"]])
  if (is.null(fit$model)) {
    abort_formula("is a fit that kept no data", "Fit it again with `model = TRUE`.")
  }
  refuse_subset(given)
}

refuse_subset <- function(given) {
  if (!is.null(given$subset$expression)) {
    abort("argument", "`subset` cannot be used with a fit.", "Give it to `lm()`.", "subset")
  }
}

# A fit with Error() keeps no data. They are found from its call, and must still give that fit.
checked_call <- function(fit, data, given) {
  refuse_subset(given)
  call <- attr(fit, "call")
  if (!is.null(call$weights) || !is.null(call$offset)) {
    abort_formula("is a fit with `weights` or `offset`", "Give its formula and `data` instead.")
  }
  formula <- stats::formula(attr(fit, "terms"))
  home <- environment(formula)
  again <- tryCatch(suppressWarnings({
    data <- data %||% eval(call$data, home)
    call[c("formula", "data")] <- list(formula, data)
    eval(call, home)
  }), error = no_value)
  figures <- function(fit) lapply(fit, function(part) part[c("coefficients", "residuals")])
  if (!isTRUE(all.equal(figures(again), figures(fit), check.attributes = FALSE))) {
    abort_formula("is a fit whose data cannot be found, or have changed",
                  "Give its formula and `data` instead.")
  }
  list(formula = formula, data = data, subset = list(expression = call$subset, envir = home))
}

# `data` only supplies strata and clusters, so other rows or values in it would be ignored.
check_data_of_fit <- function(fit, data) {
  used <- intersect(names(fit$model), names(data))
  if (!is.data.frame(data) || length(used) == 0L) return()
  rows <- match(rownames(fit$model), rownames(data))
  if (anyNA(rows) && nrow(data) == nrow(fit$model)) rows <- seq_len(nrow(data))
  is_same <- function(name) identical(paste(fit$model[[name]]), paste(data[rows, ][[name]]))
  if (anyNA(rows) || !all(vapply(used, is_same, NA))) {
    abort("argument", "`data` is not the data that the fit was made from.",
          "To test other data, give the formula instead of the fit.", "data")
  }
}

# A fit keeps only its own variables and rows, so others come from the data that it was given.
fit_columns <- function(fit, data, given, argument) {
  if (is.null(given$expression)) return(NULL)
  frame <- fit$model
  home <- environment(stats::terms(fit))
  data <- data %||% tryCatch(formula_data(eval(fit$call$data, home)), error = no_value)
  columns <- written_columns(given, data %||% frame, home, argument)
  if (is.null(columns)) return(NULL)
  response <- tryCatch(eval(stats::formula(fit)[[2L]], data, home), error = no_value)
  size <- NROW(columns[[1L]])
  if (size == nrow(frame) && size != NROW(response)) return(columns)
  names <- if (is.data.frame(data)) rownames(data) else rownames(as.matrix(response %||% 0))
  rows <- match(rownames(frame), names %||% seq_len(size))
  is_unchanged <- size == NROW(response) && !anyNA(rows) &&
    identical(as.vector(as.matrix(response)[rows, ]), as.vector(as.matrix(frame[[1L]])))
  if (!is_unchanged) {
    abort("argument", sprintf("`%s` cannot be matched with the rows of the fit.", argument),
          "If the data have changed since, give the formula and `data` instead.", argument)
  }
  lapply(columns, `[`, rows)
}
