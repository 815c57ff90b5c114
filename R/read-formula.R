# The one reader of `response ~ terms | strata`, with the arguments that name columns of `data`. It
# gives a draft (see R/read-rows.R) that also has the `terms` of the right side, and the `values` of
# their variables as the user gave them.

# `given` is from as_written(). read_response(expression, data, envir) starts the draft. Only a
# model may have `Error()` or `(1 | id)`.
read_formula <- function(formula, data, given, read_response, is_model = FALSE) {
  if (length(formula) != 3L) abort_formula("has no response")
  data <- formula_data(data)
  envir <- environment(formula) %||% baseenv()
  parts <- split_formula(formula, is_model)
  draft <- read_response(formula[[2L]], data, envir)
  barred <- if (!is.null(parts$strata)) term_columns(parts$strata, data, envir, "formula")
  strata <- written_columns(given$strata, data, envir, "strata")
  cluster <- written_columns(given$cluster, data, envir, "cluster")
  largest <- utils::head(all.vars(sum_of(parts$groupings)), 1L)
  terms <- read_terms(parts$formula, data,
                      c(all.vars(parts$strata), names(strata), names(cluster), largest))
  values <- lapply(used_variables(terms), evaluate_in, data, envir, "formula")
  subset <- evaluate_in(given$subset$expression, data, scope_of(given$subset, data, envir),
                        "subset")

  draft <- with_columns(with_columns(draft, "stratum", barred, "formula"), "stratum", strata)
  draft <- with_groupings(with_columns(draft, "cluster", cluster), parts$groupings, data, envir)
  draft$words$bar <- if (!is.null(barred)) deparse1(parts$strata)
  draft$words$strata <- column_words(strata)
  draft$labels <- c(draft$labels, lapply(values, own_labels), subset = list(own_labels(subset)),
                    if (is.data.frame(data)) list(data = data), source_frames(formula, envir),
                    written_frames(given))
  draft[c("terms", "values", "subset")] <- list(terms, values, subset_rows(subset, draft, data))
  draft
}

formula_data <- function(data) {
  is_fit <- is.list(data) && is.object(data) && !is.data.frame(data) &&
    (is.call(.subset2(data, "call")) || inherits(data, "aovlist"))
  if (is_fit) {
    abort("argument", "`data` is a fitted model, and two models are not compared here.",
          "Give `perm_lm()` the larger model alone, and name its extra terms in `terms`.", "data")
  }
  if (is.null(data) || is.list(data) || is.environment(data)) return(data)
  if (is.matrix(data) && !is.table(data)) return(as.data.frame(data))
  abort_argument("data", "a data frame or a list, with a row for each observation", data)
}

abort_formula <- function(fault, remedy = NULL) {
  usual <- "Write `y ~ group`, `y ~ group | stratum`, `y ~ 1` or `Pair(x, y) ~ 1`."
  abort("argument", sprintf("`formula` %s.", fault), remedy %||% usual, "formula")
}

called_name <- function(expression) {
  if (is.call(expression)) sub("^(base|stats|survival)::", "", short_name(expression[[1L]])) else ""
}

# The `formula` without its `strata`, which follow a bar, or are terms as in the survival package,
# and for a model without its `groupings`.
split_formula <- function(formula, is_model) {
  right <- formula[[3L]]
  while (is_call_to(right, "(")) right <- right[[2L]]
  strata <- if (is_call_to(right, "|")) list(right[[3L]])
  if (!is.null(strata)) formula[[3L]] <- right[[2L]]
  terms <- summands(formula[[3L]])
  is_strata <- vapply(terms, called_name, "") == "strata" & length(terms) > 1L
  is_grouping <- vapply(terms, is_grouping_term, NA) & is_model
  if (any(is_strata | is_grouping)) formula[[3L]] <- sum_of(terms[!is_strata & !is_grouping]) %||% 1
  for (term in terms[is_strata]) strata <- c(strata, as.list(term)[-1L])
  list(formula = formula, strata = sum_of(strata), groupings = terms[is_grouping])
}

summands <- function(expression) {
  if (!is_call_to(expression, c("+", "("))) return(list(expression))
  unlist(lapply(as.list(expression)[-1L], summands), recursive = FALSE)
}

sum_of <- function(expressions) {
  Reduce(function(a, b) call("+", a, b), expressions)
}

# A dot leaves out the variables that are `set_aside` for strata and clusters.
read_terms <- function(formula, data, set_aside) {
  others <- if (is.list(data) && "." %in% all.vars(formula)) {
    names <- setdiff(names(data), setdiff(set_aside, all.vars(formula)))
    list2DF(lapply(stats::setNames(nm = names), function(name) 0))
  }
  right_side(or_unreadable_formula(stats::terms(formula, data = others)))
}

or_unreadable_formula <- function(code) {
  tryCatch(code, error = function(e) abort_formula(paste("cannot be read:", conditionMessage(e))))
}

right_side <- function(terms) {
  if (is_used(terms)[[1L]]) {
    abort_formula("has its response among its terms", "Take it out of the right side.")
  }
  terms <- stats::delete.response(terms)
  variables <- as.list(attr(terms, "variables"))[-1L]
  if (any(vapply(variables, called_name, "") %in% c("|", "||", "Error", "cluster")) ||
        (length(variables) > 1L && "strata" %in% vapply(variables, called_name, ""))) {
    abort_formula("has random effects, strata or clusters among its terms", c(
      "Put strata after one bar, as in `y ~ a | site + year`.",
      "For repeated measures, or if whole sites were treated, give `cluster = subject`.",
      "`perm_lm()` and `perm_distances()` also take `+ Error(subject)` at the end of the formula."
    ))
  }
  terms
}

# For each variable of the terms. In `y ~ . - z`, `z` is a variable that is not used.
is_used <- function(terms) {
  variables <- seq_along(attr(terms, "variables")[-1L])
  factors <- attr(terms, "factors")
  variables %in% c(attr(terms, "offset"), if (length(factors) > 0L) which(rowSums(factors) > 0L))
}

# Their expressions, under the names by which model.matrix() finds them.
used_variables <- function(terms) {
  variables <- as.list(attr(terms, "variables"))[-1L]
  names(variables) <- vapply(variables, deparse1, "")
  offsets <- attr(terms, "offset")
  variables[offsets] <- lapply(variables[offsets], `[[`, 2L)
  variables[is_used(terms)]
}

subset_rows <- function(subset, draft, data) {
  if (is.null(subset)) return(NULL)
  index <- read_column(subset, "subset")
  all <- seq_len(NROW(draft$y))
  if (is.character(index) && is.data.frame(data)) names(all) <- rownames(data)
  fits <- if (is.logical(index)) {
    length(index) == length(all) || isTRUE(length(all) %% length(index) == 0L)
  } else {
    is.numeric(index) || (is.character(index) && all(index %in% names(all)))
  }
  chosen <- if (fits) tryCatch(all[index], error = no_value)
  if (is.null(chosen)) {
    abort_argument("subset", "TRUE or FALSE for each row, or rows' numbers", subset)
  }
  unname(chosen)
}

# Arguments that are evaluated among the columns ---------------------------------------------------

design_arguments <- c("subset", "strata", "cluster")

# Some arguments of the calling function, each as its `expression` and the `envir` in which the user
# wrote it.
as_written <- function(names, frame = parent.frame()) {
  force(frame)
  lapply(stats::setNames(nm = names), function(name) {
    expression <- do.call(substitute, list(as.name(name), frame))
    list(expression = expression, envir = if (is.language(expression)) home_of(expression, frame),
         name = name)
  })
}

# Follows the calls outwards for as long as the expression came through a wrapper's `...`. It gives
# NULL if that wrapper has returned.
home_of <- function(expression, frame) {
  number <- Position(function(other) identical(other, frame), sys.frames())
  if (is.na(number)) return(NULL)
  parent <- sys.parents()[[number]]
  # A call can also come from an environment that is no frame.
  caller <- if (parent < number) sys.frame(parent) else do.call(parent.frame, list(), envir = frame)
  has <- function(part) any(vapply(as.list(sys.call(number))[-1L], identical, NA, part))
  if (has(expression) || !has(quote(...))) return(caller)
  while (!exists("...", caller, inherits = FALSE)) caller <- parent.env(caller)
  home_of(expression, caller)
}

# A variable that is no column is the caller's. Only if the caller has none is it the formula's.
scope_of <- function(given, data, of_formula) {
  outside <- setdiff(all.vars(given$expression), names(data))
  if (is.null(given$envir) && length(outside) > 0L) {
    problem <- "`%s` was passed on by a function that has returned, so `%s` cannot be traced."
    abort("argument", sprintf(problem, given$name, outside[[1L]]),
          "Give its value with `do.call()`, or use only columns of `data`.", given$name)
  }
  scope <- new.env(parent = given$envir %||% of_formula)
  lacks <- function(name, envir) {
    tryCatch(is.function(get0(name, envir, ifnotfound = identity)), error = function(e) FALSE)
  }
  for (name in setdiff(all.names(given$expression), "...")) {
    is_better <- !exists(name, scope) || (lacks(name, scope) && !lacks(name, of_formula))
    if (is_better && exists(name, of_formula)) {
      do.call(delayedAssign, list(name, as.name(name), of_formula, scope))
    }
  }
  scope
}

written_columns <- function(given, data, of_formula, argument) {
  given_columns(given$expression, data, scope_of(given, data, of_formula), argument)
}
