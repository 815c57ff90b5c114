# What a test tests, in words. Each `of_` function gives the `null` hypothesis and the alternative
# for each direction.

# The null and the alternative hypothesis. `mu` is the shift as the user gave it.
hypotheses_of <- function(test, mu = test$mu) {
  sentences <- hypothesis_sentences(test, mu)
  c(null = sentences[["null"]], alternative = sentences[[test$alternative]])
}

outcome_hypotheses <- function(test) {
  subject <- if (is.null(test$study$partner)) "the outcome" else "the difference"
  sentences <- hypothesis_sentences(test, test$mu, subject)
  directions <- unique(test$alternative)
  alternative <- sentences[directions]
  if (length(directions) > 1L) {
    names <- split(outcome_names(test$study$y), test$alternative)[directions]
    alternative <- paste0("for ", vapply(names, list_some, ""), ", ", alternative, collapse = "; ")
  }
  c(null = paste("for each outcome,", sentences[["null"]]), alternative = unname(alternative))
}

hypothesis_sentences <- function(test, mu, subject = test$study$words$subject) {
  study <- test$study
  statistic <- test$statistic
  words <- list(
    subject = subject %||% "the outcome", predictor = study$words$predictor %||% "the predictor",
    samples = study$words$samples %||% paste("group", levels(study$predictor)), mu = mu,
    study = study
  )
  sentences <- (statistic$hypotheses %||% study$design$hypotheses)(words)
  if (!statistic$direction) sentences[["greater"]] <- sentences[["two.sided"]]
  if (is_users(statistic)) {
    of <- if (nlevels(study$predictor) == 2L) paste(" of", paste(words$samples, collapse = " and "))
    sentences[c("greater", "less")] <- paste0("the statistic", of, " is ", c("larger", "smaller"),
                                              " than chance would make it")
  }
  if (has_strata(study)) sentences[] <- paste("within strata,", sentences)
  sentences
}

sentences <- function(templates, ...) {
  `names<-`(sprintf(templates, ...), c("null", "two.sided", "greater", "less"))
}

# Of many outcomes, each may have its own shift.
shift_in_words <- function(mu) {
  if (all(mu == 0)) "0" else if (all(mu == mu[[1L]])) format(mu[[1L]]) else "mu"
}

shifted_sample <- function(words) {
  first <- words$samples[[1L]]
  if (all(words$mu == 0)) first else sprintf("%s (less %s)", first, shift_in_words(words$mu))
}

in_order <- function(labels) {
  if (length(labels) > 6L) labels <- c(labels[1:3], "...", labels[[length(labels)]])
  paste(labels, collapse = " < ")
}

of_symmetry <- function(words) {
  sentences(
    paste("%s", c("is symmetric about", "is not symmetric about", "tends to be greater than",
                  "tends to be less than"), "%s"),
    words$subject, shift_in_words(words$mu)
  )
}

of_samples <- function(words) {
  sentences(
    c("%s and %s have the same distribution", "%s and %s differ in distribution",
      "%s tends to be larger than %s", "%s tends to be smaller than %s"),
    shifted_sample(words), words$samples[[2L]]
  )
}

of_groups <- function(words) {
  sentences(c("all groups have the same distribution", rep("the groups differ", 3L)))
}

of_independence <- function(words) {
  sentences(
    c("%s and %s are independent", "%s and %s are not independent", "%s tends to rise with %s",
      "%s tends to fall with %s"),
    words$subject, words$predictor
  )
}

of_trend <- function(words) {
  sentences(
    c("%s has the same distribution over %s", "%s is not distributed alike over %s",
      "%s tends to rise over %s", "%s tends to fall over %s"),
    words$subject, in_order(levels(words$study$predictor))
  )
}

of_table <- function(words) {
  labels <- dimnames(words$study$counts)
  named <- sprintf("%s (%s)", c(words$subject, words$predictor), vapply(labels[1:2], in_order, ""))
  directed <- of_independence(list(subject = named[[1L]], predictor = named[[2L]]))
  if (is_two_by_two(words$study)) {
    directed[3:4] <- sprintf("%s %s is %s common with %s %s than with %s", words$subject,
                             labels[[1L]][[1L]], c("more", "less"), words$predictor,
                             labels[[2L]][[1L]], labels[[2L]][[2L]])
  }
  c(of_independence(words)[1:2], directed[3:4])
}

of_scores <- function(words) {
  sentences <- words$study$design$hypotheses(words)
  scoring <- words$study$scoring
  if (is_among(scoring, c("normal", "savage")) || nlevels(words$study$predictor) > 2L) {
    return(sentences)
  }
  size <- c("more spread", "less spread")
  if (is.function(scoring)) size <- c("higher scores", "lower scores")
  sentences[c("greater", "less")] <- if (is.factor(words$study$predictor)) {
    paste(shifted_sample(words), "has", size, "than", words$samples[[2L]])
  } else {
    paste(words$subject, "has", size, "as", words$predictor, "rises")
  }
  sentences
}

of_survival <- function(words) {
  if (nlevels(words$study$predictor) > 2L) {
    return(sentences(c("all groups have the same survival", rep("the groups differ", 3L))))
  }
  sentences(
    c("%s and %s have the same survival", "%s and %s differ in survival",
      "%s tends to survive longer than %s", "%s tends to survive less long than %s"),
    words$samples[[1L]], words$samples[[2L]]
  )
}

of_survival_trend <- function(words) {
  words$subject <- "survival time"
  if (is.factor(words$study$predictor)) of_trend(words) else of_independence(words)
}

of_invariance <- function(words) {
  sentences(c("the action leaves the distribution of the data unchanged",
              rep("the action changes the distribution of the data", 3L)))
}

# A studentised statistic tests a parameter, whatever the spreads are.

of_parameter <- function(parameter, words) {
  sentences(paste("%s", c("is", "is not", "is greater than", "is less than"), "%s"), parameter,
            shift_in_words(words$mu))
}

of_mean <- function(words) {
  of_parameter(paste("the mean of", words$subject), words)
}

of_slope <- function(words) {
  of_parameter(sprintf("the slope of %s on %s", words$subject, words$predictor), words)
}

of_means <- function(words) {
  sentences(
    c("%s and %s have the same mean", "%s and %s have different means",
      "%s has a larger mean than %s", "%s has a smaller mean than %s"),
    shifted_sample(words), words$samples[[2L]]
  )
}

test_title <- function(test, exact, noun) {
  study <- test$study
  label <- test$statistic$label
  if (is.character(study$scoring)) label <- paste(study$scoring, label)
  title_of(study, exact, c(study$design$title, noun, sprintf("(%s)", label)))
}

title_of <- function(study, exact, words) {
  paste(c(if (exact) "Exact" else "Monte Carlo", if (has_strata(study)) "stratified",
          if (has_clusters(study)) "cluster", words), collapse = " ")
}

null_value <- function(test) {
  study <- test$study
  statistic <- test$statistic
  name <- statistic$parameter %||% study$design$parameter
  is_named <- statistic$direction && (!is_users(statistic) || test$mu != 0)
  if (!is_named || !is_string(name)) return(NULL)
  if (!is.null(study$name_of_predictor) && is.factor(study$predictor)) {
    name <- sprintf("%s (%s)", name, paste(levels(study$predictor), collapse = " - "))
  }
  stats::setNames(test$mu, name)
}

# What a reader of the result must know besides.
result_notes <- function(test) {
  unit <- test$study$units
  c(
    test$statistic$note,
    if (isTRUE(test$study$words$counts_missing)) "missing values (NA) were counted as a category",
    if (nzchar(unit) && !test$study$ordinal) {
      paste("unit:", switch(unit, dates = "days", "date-times" = "secs", unit))
    }
  )
}
