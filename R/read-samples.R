# Reads what perm_test() and perm_multi() are given into a draft: see R/read-rows.R. It has a
# `design` already if there is no predictor. `one` says whether there must be just one outcome.
# The bootstrap reads its samples here too, but not `for_test`, so one sample may have strata.

transposed_hint <- "Outcomes go in columns and units in rows: this looks transposed, so try `t()`."

draft_from_formula <- function(formula, data, given, paired, one, for_test = TRUE) {
  if (check_flag(paired)) {
    abort("argument", "`paired` cannot be TRUE with a formula, which does not say who is paired.",
          "Write `y ~ group | pair`, or `Pair(x, y) ~ 1`.", "paired")
  }
  draft <- read_formula(formula, data, given, function(...) read_response(..., one = one))
  if (one) check_one_outcome(draft, draft$argument)
  name <- names(draft$values)
  if (length(name) == 0L) {
    if (for_test && !is.null(draft$words$bar)) abort_formula("has strata but no groups")
    if (attr(draft$terms, "intercept") == 0L || length(is_used(draft$terms)) > 0L) {
      abort_formula("has no predictor")
    }
    return(with_design_names(if (is.null(draft$partner)) as_one_sample(draft) else draft,
                             for_test))
  }
  if (length(name) > 1L || !is.null(attr(draft$terms, "offset"))) {
    abort_formula("has more than one variable before the bar", c(
      paste("To adjust for covariates, use", if (for_test) "`perm_lm()`." else "an `lm()` fit.",
            "A factor can be a stratum: `y ~ group | factor`."),
      "To compare the combinations of two factors, write `y ~ interaction(a, b)`."
    ))
  }
  if (!is.null(draft$partner)) {
    abort_formula("has both pairs and a predictor", "Compare the differences: `I(x - y) ~ group`.")
  }
  is_transposed <- ncol(draft$y) > 1L && NROW(draft$values[[1L]]) == ncol(draft$y)
  check_rows(draft$values, nrow(draft$y), "formula", if (is_transposed) transposed_hint)
  draft$name <- paste(draft$name, "by", name)
  with_design_names(with_predictor(draft, draft$values[[1L]], name, c(draft$argument, name)))
}

read_response <- function(response, data, envir, one) {
  name <- deparse1(response)
  if (called_name(response) == "Pair") {
    members <- tryCatch(as.list(match.call(stats::Pair, response))[-1L], error = no_value)
    if (length(members) != 2L) abort_formula("has a `Pair()` without two members")
    names(members) <- vapply(members, deparse1, "")
    return(pair_draft(lapply(members, read_outcome_call, data, envir), name))
  }
  if (called_name(response) == "cbind") {
    return(new_draft(read_outcome_call(response, data, envir), name))
  }
  value <- evaluate_in(response, data, envir, "formula")
  if (!inherits(value, "Pair")) return(new_draft(read_outcomes(value, name, one), name))
  first <- seq_len(ncol(value)) <= ncol(value) / 2
  halves <- list(x = value[, first, drop = FALSE], y = value[, !first, drop = FALSE])
  pair_draft(lapply(halves, read_outcomes, name), name)
}

pair_draft <- function(pair, name) {
  if (!identical(dim(pair[[1L]]$y), dim(pair[[2L]]$y))) {
    abort_formula("has a `Pair()` whose members differ in size", "Mark a missing member with NA.")
  }
  with_partner(new_draft(pair[[1L]], name), pair[[2L]], names(pair), names(pair))
}

# The arguments are those of a default method, but `statistic` is from full_name().
draft_from_samples <- function(x, y, paired, statistic, strata, cluster, one, for_test = TRUE) {
  check_flag(paired)
  frame <- parent.frame()
  written <- substitute(list(x = x, y = y, strata = strata, cluster = cluster), frame)
  names <- c(short_name(written$x), if (!is.null(y)) short_name(written$y))
  draft <- if (is.null(y)) {
    draft_from_lone(x, paired, statistic, names, one)
  } else {
    draft_from_two(x, y, paired, statistic, names, one)
  }
  if (any(c("$", "[[", "[") %in% all.names(written))) {
    frames <- written_frames(as_written(names(written)[-1L], frame))
    if (is.null(draft$is_stacked)) draft$labels <- c(draft$labels, frames)
  }
  if (is.null(written$strata) && is.null(written$cluster)) return(draft)
  draft <- with_columns(draft, "stratum", value_columns(strata, written$strata, "strata"))
  draft <- with_columns(draft, "cluster", value_columns(cluster, written$cluster, "cluster"))
  draft$words$strata <- draft$words$stratum
  with_design_names(draft, for_test)
}

with_design_names <- function(draft, for_test = TRUE) {
  if (for_test && !is.null(draft$stratum) && is.null(draft$predictor)) {
    abort("argument", "`strata` were given, but there are no groups to rearrange within them.",
          "If rows in a stratum share their sign, give it as `cluster`.", "strata")
  }
  for (strata in c(draft$words$bar, draft$words$strata)) {
    draft$name <- paste0(draft$name, ", within ", strata)
  }
  for (cluster in draft$words$cluster) draft$name <- paste0(draft$name, ", in clusters of ",
                                                            cluster)
  draft
}

draft_from_two <- function(x, y, paired, statistic, names, one) {
  if (inherits(y, "formula")) {
    abort("argument", "`y` is a formula.", "Give the formula first, and the data second.", "y")
  }
  labels <- own_labels(y)
  if (is.data.frame(y) && length(y) == 1L && is_nominal(y[[1L]])) y <- y[[1L]]
  first <- read_outcomes(x, "x", one)
  words <- spoken_names(names)
  draft <- new_draft(first, "x", paste(names, collapse = " and "))
  if (is_predictor(y, first, paired, statistic, one)) {
    check_one_for_each_row(y, first$y, one)
    if (!asks_for_correlation(statistic)) warn_if_samples(first$categories, y)
    draft$labels <- c(draft$labels, list(y = labels))
    return(with_predictor(draft, y, "y", words))
  }
  second <- read_outcomes(y, "y", one)
  check_matching(first$y, second$y, paired)
  if (paired) return(with_partner(draft, second, c("x", "y"), words))
  if (is.null(first$categories)) warn_if_groups(first$y, second$y, one)
  draft$words <- list(samples = words)
  stack_samples(draft, list(x = first, y = second), c("x", "y"))
}

draft_from_lone <- function(x, paired, statistic, name, one) {
  if (paired) abort_no_pairs(x)
  if (one && is_count_table(x, statistic)) return(draft_from_table(x, name))
  if (is.table(x) && length(dim(x)) == 1L) {
    abort("argument", "`x` is a table of counts with one margin.",
          "To test its proportions, use `chisq.test()` or `binom.test()`.", "x")
  }
  if (one && identical(statistic, "friedman") && NCOL(x) > 1L) return(draft_from_blocks(x, name))
  if (is.list(x) && !is.object(x)) return(draft_from_list(x, name, one))
  as_one_sample(new_draft(read_outcomes(x, "x", one), "x", name), spoken_names(name))
}

abort_no_pairs <- function(x) {
  abort("argument", "`y` is missing, so there are no pairs.", if (is.table(x)) {
    "For McNemar's test, give each pair's two outcomes as `x` and `y`, as TRUE and FALSE."
  } else {
    "Give `y`."
  }, "y")
}

# Whether `y` says something of each row of the outcomes, and is not a second sample.
is_predictor <- function(y, outcomes, paired, statistic, one) {
  if (asks_for_correlation(statistic)) return(TRUE)
  if (paired || length(dim(y)) > 1L) return(FALSE)
  if (!one || is_among(statistic, c(table_statistics, "logrank"))) return(TRUE)
  are_ranked_samples <- outcomes$ordinal && is.ordered(y) && !is.null(statistic)
  holds_groups <- is.factor(y) || is.character(y) || !is.null(c(outcomes$categories,
                                                                outcomes$status))
  holds_groups && !are_ranked_samples
}

draft_from_list <- function(x, name, one) {
  if (length(x) < 2L) abort_argument("x", "a list of two or more groups", x)
  labels <- names(x) %||% character(length(x))
  labels <- make.unique(ifelse(nzchar(labels) & !is.na(labels), labels, paste(seq_along(x))))
  arguments <- sprintf("x[[%d]]", seq_along(x))
  if (all(vapply(x, is_nominal, NA))) { # each sample may lack some of the categories
    categories <- if (is.factor(x[[1L]])) levels(do.call(c, lapply(unname(x), as.factor)))
    x <- lapply(x, function(sample) mark_utf8(as.character(sample)))
    x <- lapply(x, factor, unique(mark_utf8(categories)) %||% levels(text_factor(unlist(x))))
  }
  samples <- stats::setNames(Map(read_outcomes, x, arguments, one), labels)
  for (sample in samples) check_matching(samples[[1L]]$y, sample$y, paired = FALSE)
  c(stack_samples(new_draft(samples[[1L]], "x", name), samples, arguments), name_of_predictor = "x")
}

# Each row is a block and each column a treatment, as for friedman.test().
draft_from_blocks <- function(x, name) {
  outcomes <- read_outcomes(x, "x")
  columns <- lapply(seq_len(ncol(outcomes$y)), function(j) {
    list(y = outcomes$y[, j, drop = FALSE], units = outcomes$units[[j]], ordinal = outcomes$ordinal)
  })
  labels <- make.unique(colnames(outcomes$y) %||% as.character(seq_along(columns)))
  draft <- new_draft(columns[[1L]], "x", paste0(name, ", within rows"))
  c(stack_samples(draft, stats::setNames(columns, labels), labels),
    list(stratum = c(row(outcomes$y)), name_of_predictor = "x"))
}

# Puts named samples end to end, in the units of the first, with their names as the groups.
stack_samples <- function(draft, samples, arguments) {
  first <- samples[[1L]]
  parts <- vector("list", length(samples))
  for (i in seq_along(samples)) {
    if (is.null(samples[[i]]$status) != is.null(first$status)) {
      abort("argument", "`x` mixes censored times with others.", "Use `Surv()` for all.", "x")
    }
    parts[[i]] <- in_units_of(samples[[i]], first, arguments[c(i, 1L)])
  }
  draft$y <- do.call(rbind, parts)
  if (!is.null(first$status)) draft$status <- unlist(lapply(unname(samples), `[[`, "status"))
  draft$predictor <- rep(seq_along(parts), lengths(parts) / max(dim(first$y)[[2L]], 1L))
  attributes(draft$predictor) <- list(levels = names(samples), class = "factor")
  draft$labels <- NULL
  c(draft, is_stacked = TRUE)
}

# `name` is for messages, and `words` has those for the outcome and the predictor in a sentence.
with_predictor <- function(draft, x, name, words) {
  if (is.data.frame(x) && length(x) == 1L) x <- x[[1L]]
  column <- read_column(x, name)
  is_groups <- is.factor(column) || is.character(column) || is.logical(column)
  if (NCOL(column) != 1L || !(is_groups || is.numeric(column))) {
    abort_argument(name, "a vector of groups or of numbers", x)
  }
  draft$words[c("subject", "predictor")] <- as.list(words)
  c(draft, list(
    predictor = if (is_groups) as_groups(column) else as.double(column), name_of_predictor = name,
    is_text = is.character(column), value_labels = attr(column, "labels", exact = TRUE)
  ))
}

as_groups <- function(column) {
  if (is.factor(column)) column else factor(as.vector(column))
}

# `arguments` name the two members in a message, and `words` in a sentence.
with_partner <- function(draft, second, arguments, words) {
  draft <- as_one_sample(draft, paste(words, collapse = " - "))
  draft$partner <- in_units_of(second, draft, rev(arguments))
  draft$labels <- c(draft$labels, second$labels)
  replace(draft, "design", "paired")
}

as_one_sample <- function(draft, subject = draft$argument) {
  advice <- if (draft$ordinal) {
    c("an ordered factor", "For pairs, write `y ~ time | subject` with `statistic = \"friedman\"`.")
  } else if (!is.null(draft$categories)) {
    c("categories", "For pairs, write `y ~ time | subject`. For one sample, use `chisq.test()`.")
  } else if (!is.null(draft$status)) {
    c("censored times", "Compare groups: `Surv(time, status) ~ group`, with any pairs as strata.")
  }
  if (!is.null(advice)) {
    problem <- sprintf("`%s` holds %s, and so has no signs to flip.", draft$argument, advice[[1L]])
    abort("argument", problem, advice[[2L]], draft$argument)
  }
  draft$words$subject <- subject
  c(draft, design = "one-sample")
}

# A long expression would make a sentence hard to read.
spoken_names <- function(names) {
  is_hard <- nchar(names) > 24L | (length(names) == 2L && names[[1L]] == names[[2L]])
  names[is_hard] <- c("x", "y")[seq_along(names)][is_hard]
  names
}

# A few codes, one for each value of the other sample, are more likely to be its groups.
warn_if_groups <- function(x, y, one) {
  if (length(x) != length(y) || length(x) < 6L || dim(x)[[2L]] != 1L) return()
  are_codes <- function(codes, values) {
    if (anyNA(match(codes, c(0:3, NA)))) return(FALSE)
    values <- values[!is.na(values)]
    sum(0:3 %in% codes) > 1L && length(unique(values)) > 4L && mean(values %in% codes) <= 1 / 3
  }
  argument <- c("y", "x")[c(are_codes(y, x), are_codes(x, y))]
  if (length(argument) != 1L) return()
  otherwise <- if (!one) ", or give it as a vector"
  warn("groups", sprintf("`%s` looks like groups, but was taken as a sample to compare.", argument),
       paste0("If it holds groups, write `outcome ~ group`", otherwise, "."), argument)
}

# Two vectors of the same categories may as well be two samples.
warn_if_samples <- function(categories, y) {
  of_y <- if (is.factor(y)) levels(y) else if (is.character(y)) unique(y[!is.na(y)])
  if (length(categories) > 0L && setequal(categories, of_y)) {
    warn("groups",
         "`x` and `y` have the same categories, and were taken as two facts about each row.",
         "If so, give `table(x, y)`. If they are two samples, give `list(x, y)`.", "y")
  }
}

check_one_for_each_row <- function(y, x, one) {
  if (NROW(y) == nrow(x)) return()
  remedy <- paste("Give one for each. If it is a second sample,",
                  if (one) "give `list(x, y)`." else "make it a matrix or a data frame.")
  abort("argument", sprintf("`y` has %s values for the %s rows of `x`.", NROW(y), nrow(x)),
        if (ncol(x) > 1L && NROW(y) == ncol(x)) transposed_hint else remedy, "y")
}

check_matching <- function(x, y, paired) {
  if (dim(x)[[2L]] != dim(y)[[2L]]) {
    abort("argument", sprintf("`x` has %s columns and `y` has %s.", ncol(x), ncol(y)),
          c("Give both the same outcomes, or give groups as a vector.",
            if (nrow(x) == nrow(y) && ncol(y) > 1L) transposed_hint), "y")
  }
  if (!is.null(dimnames(x))) check_same_columns(mark_utf8(colnames(x)), mark_utf8(colnames(y)))
  if (paired && nrow(x) != nrow(y)) {
    abort("argument", sprintf("`x` has %s values and `y` has %s.", nrow(x), nrow(y)),
          "Pairs need the same number of each. Mark a missing member with NA.", "y")
  }
}

check_same_columns <- function(of_x, of_y) {
  elsewhere <- which(of_x != of_y & of_x %in% of_y[nzchar(of_y)])
  if (length(elsewhere) == 0L) return()
  abort("argument",
        sprintf("`x` and `y` have columns in different places: %s.", list_some(of_x[elsewhere])),
        "Columns are matched by position. Use `y[, colnames(x)]`, or remove the names.", "y")
}
