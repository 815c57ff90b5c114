# A model is the complete rows of a draft, as plain data. Results store it, so it is part of their
# format.
#   x, assign   the model matrix without its intercept, and the term of each column
#   labels      of the terms
#   contains    whether the term of each row has every variable of the term of each column
#   intercept   TRUE or FALSE
#   stratum, cluster  NULL, or a number from 1 for each row
#   name, words, dropped  as in the draft
# perm_lm() adds its outcomes, and perm_distances() its distances.

# The rows to use. `is_absent` says whose response is missing, and `subset` is evaluated.
complete_rows <- function(draft, is_absent, subset, data, na.action) {
  rows <- seq_along(is_absent)
  if (!is.null(subset)) rows <- subset_rows(subset, length(rows), data)
  for (x in c(draft$variables, draft[c("stratum", "cluster")])) {
    if (anyNA(x)) is_absent <- is_absent | if (is.matrix(x)) rowSums(is.na(x)) > 0 else is.na(x)
  }
  if (anyNA(draft$offset)) is_absent <- is_absent | is.na(draft$offset)
  is_kept <- !is.na(rows) & !is_absent[rows]
  if (!is.null(na.action)) {
    seen <- run_na_action(data.frame(row = rows, complete = ifelse(is_kept, TRUE, NA)), na.action)
    is_kept <- is_kept & rows %in% seen$row
  }
  if (sum(is_kept) < 2L) {
    abort("argument", "`formula` has fewer than two complete rows.",
          "Check for missing values, and any `subset`.", "formula")
  }
  list(kept = rows[is_kept], dropped = draft$dropped + sum(!is_kept))
}

new_model <- function(draft, rows) {
  terms <- draft$terms
  kept <- rows$kept
  if (!is.null(draft$stratum)) attr(terms, "intercept") <- 1L
  variables <- Map(keep_variable, draft$variables, names(draft$variables), list(kept))
  frame <- structure(variables, class = "data.frame", row.names = seq_along(kept), terms = terms)
  contrasts <- draft$contrasts[names(draft$contrasts) %in% names(Filter(is.factor, variables))]
  x <- tryCatch(
    stats::model.matrix(terms, frame, if (length(contrasts) > 0L) contrasts),
    error = function(error) abort_model_formula(paste("cannot be read:", conditionMessage(error)))
  )
  assign <- attr(x, "assign")
  x <- x[, assign > 0L, drop = FALSE]
  rownames(x) <- NULL
  check_finite(x, "formula")
  has <- attr(terms, "factors") > 0L
  labels <- function(x) if (!is.null(x)) number_distinct(x[kept])
  model <- list(
    x = x, assign = assign[assign > 0L], labels = attr(terms, "term.labels"),
    contains = unname(crossprod(!has, has) == 0), intercept = attr(terms, "intercept") == 1L,
    stratum = labels(draft$stratum), cluster = labels(draft$cluster),
    name = draft$name, words = draft$words, dropped = rows$dropped
  )
  check_nesting(model$cluster, model$stratum)
  model
}

# A factor with one level left has no contrasts, and becomes the constant that it is.
keep_variable <- function(x, name, rows) {
  x <- if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows]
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
