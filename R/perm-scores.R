# Linear tests: each row gets a score once, and C++ sums the scores by group. Each function here
# gives a matrix with a column for each outcome.

# A list of each outcome's mid-ranks, once the shift is taken away.
null_ranks <- function(study, mu, with_signs = FALSE) {
  cpp_perm_ranks(measurements(study, mu), with_signs, drops_zeros(study))
}

score_ranks <- function(study, mu, f, with_signs = FALSE) {
  matrix(as.double(unlist(lapply(null_ranks(study, mu, with_signs), f))), nrow(study$y))
}

named_scores <- list(
  normal = function(ranks) stats::qnorm(ranks / (length(ranks) + 1)),
  savage = function(ranks) {
    ones <- rep(1, length(ranks))
    cpp_cumulative_hazards(ranks, stratum = ones, status = ones) - 1
  },
  # Ansari and Bradley's, negated so that a larger sum means a wider spread
  ansari = function(ranks) -pmin(ranks, length(ranks) + 1 - ranks)
)

rank_scores <- function(study, mu) {
  scoring <- study$scoring
  score_ranks(study, mu,
              if (is.function(scoring)) checked_scores(scoring) else named_scores[[scoring]])
}

# The sizes are scored, and then get their signs back.
signed_rank_scores <- function(study, mu) {
  scoring <- study$scoring
  if (!is.function(scoring) && scoring != "normal") {
    abort("argument", sprintf("`scores` cannot be \"%s\" for one sample or pairs.", scoring),
          "Use \"normal\", or a function of the ranks of the differences' sizes.", "scores")
  }
  normal <- function(ranks) stats::qnorm((1 + ranks / (length(ranks) + 1)) / 2)
  of_sizes <- if (is.function(scoring)) checked_scores(scoring) else normal
  score_ranks(study, mu, with_signs = TRUE, function(ranks) {
    ranked <- ranks != 0 | !drops_zeros(study)
    sizes <- replace(abs(ranks), ranks == 0, (sum(ranks == 0) + 1) / 2)[ranked]
    sign(ranks) * replace(ranks, ranked, of_sizes(sizes))
  })
}

checked_scores <- function(f) {
  refuse <- function(reason) {
    abort("argument", sprintf("`scores` failed: %s.", reason),
          "It must take the ranks, and return a finite number for each.", "scores")
  }
  function(ranks) {
    scores <- sparing_r_generator(
      withCallingHandlers(f(ranks), error = function(e) refuse(conditionMessage(e)))
    )
    is_sound <- (is.numeric(scores) || is.logical(scores)) && length(scores) == length(ranks) &&
      all(is.finite(scores))
    if (is_sound) as.double(scores) else refuse(paste("it returned", describe(scores)))
  }
}

block_ranks <- function(study, mu) {
  score_ranks(study, mu, function(ranks) cpp_ranks_within(ranks, stratum_numbers(study)))
}

logrank_scores <- function(study, mu) {
  score_ranks(study, mu, function(ranks) {
    cpp_cumulative_hazards(ranks, stratum_numbers(study), study$status) - study$status
  })
}
