# Tests of models and distances, in time for each replicate, set-up included. We run 9,999
# replicates, and peers run enough that their set-up is a small part of their time.

model_data <- function(n) {
  fairdraw::with_rng("benchmark", {
    numbers <- matrix(stats::rnorm(6 * n), n, dimnames = list(NULL, c("y", paste0("x", 1:5))))
    data.frame(numbers, group = factor(rep_len(1:4, n)), half = factor(sample(rep_len(1:2, n))))
  })
}

normal_matrix <- function(rows, columns, seed) {
  fairdraw::with_rng(seed, matrix(stats::rnorm(rows * columns), rows))
}

five_terms <- y ~ x1 + x2 + x3 + x4 + x5

# `contenders` is a function of the data, and of the replicates that we and the peer run.
model_case <- function(name, n, peer, theirs, target, contenders, ours = 9999) {
  bench_case(
    sprintf("%s, N = %s", name, n),
    function() stats::setNames(contenders(model_data(n), ours, theirs), c("fairdraw", peer)),
    stats::setNames(c(ours, theirs), c("fairdraw", peer)), peer,
    portable = if (!is.na(target)) stats::setNames(target, peer), rounds = 3L
  )
}

f_of_terms <- function(data, ours, theirs) {
  list(
    function() fairdraw::perm_lm(five_terms, data, statistic = "F", reps = ours, threads = 1),
    function() suppressWarnings(permuco::lmperm(five_terms, data, np = theirs))
  )
}

model_case("linear model, 5 terms", 100, "permuco", 5000, 30, f_of_terms)
model_case("linear model, 5 terms", 1000, "permuco", 2000, 30, f_of_terms)
model_case("linear model, 5 terms", 10000, "permuco", 200, NA, f_of_terms, ours = 999)

robust_term <- function(data, ours, theirs) {
  covariates <- as.matrix(data[paste0("x", 2:5)])
  list(
    function() fairdraw::perm_lm(five_terms, data, "x1", reps = ours, threads = 1),
    function() nptest::np.reg.test(data$x1, data$y, covariates, method = "FL", R = theirs)
  )
}

model_case("linear model, a robust term", 100, "nptest", 4999, 30, robust_term)
model_case("linear model, a robust term", 1000, "nptest", 1999, NA, robust_term)

model_case("linear model, 1000 outcomes", 100, "nptest", 199, 50, function(data, ours, theirs) {
  y <- normal_matrix(nrow(data), 1000, "outcomes")
  covariates <- as.matrix(data[paste0("x", 2:5)])
  list(
    function() {
      fairdraw::perm_lm(y ~ x1 + x2 + x3 + x4 + x5, data[-1L], "x1", "F", reps = ours, threads = 1)
    },
    function() {
      nptest::np.reg.test(data$x1, y, covariates, method = "FL", homosced = TRUE, R = theirs)
    }
  )
})

wild_clusters <- function(data, ours, theirs) {
  data$id <- rep_len(1:50, nrow(data))
  fit <- stats::lm(five_terms, data)
  list(
    function() {
      fairdraw::perm_lm(five_terms, data, "x1", method = "flip", cluster = "id", reps = ours,
                        threads = 1)
    },
    function() sandwich::vcovBS(fit, data$id, R = theirs, type = "wild")
  )
}

for (n in c(1000, 10000, 1e5)) {
  model_case("signs of 50 clusters", n, "sandwich", 1e7 / n, if (n == 10000) 100 else NA,
             wild_clusters, ours = 99999)
}

# Subjects in two groups, each measured at 3 levels of `a` and 4 of `b`. The peer tests 7 terms.
repeated_against_permuco <- function(...) {
  function(data, ours, theirs) {
    data <- cbind(data["y"], expand.grid(a = gl(3, 1), b = gl(4, 1), id = gl(nrow(data) / 12, 1)))
    data$group <- factor(as.integer(data$id) %% 2L)
    list(
      function() fairdraw::perm_lm(..., data = data, reps = ours, exact = FALSE, threads = 1),
      function() permuco::aovperm(two_factors_within, data, np = theirs)
    )
  }
}

two_factors_within <- y ~ group * a * b + Error(id / (a * b))

for (n in c(96, 240)) {
  theirs <- if (n == 96) 5000 else 2000
  model_case("repeated measures, Error()", n, "permuco", theirs, 20,
             repeated_against_permuco(two_factors_within))
  model_case("repeated measures, trace", n, "permuco", theirs, 20,
             repeated_against_permuco(y ~ group * a * b, statistic = "trace", method = "flip",
                                      cluster = "id"))
  model_case("repeated measures, mixed", n, "permuco", theirs, 20,
             repeated_against_permuco(y ~ group * a * b + (1 | id)))
}

permanova_of <- function(terms) {
  function(data, ours, theirs) {
    distances <- list2env(list(d = stats::dist(normal_matrix(nrow(data), 10, "points"))))
    formula <- stats::reformulate(terms, "d", env = distances)
    by <- if (length(terms) > 1L) "margin" else "terms"
    list(
      function() {
        suppressWarnings(fairdraw::perm_distances(formula, data, reps = ours, threads = 1))
      },
      function() vegan::adonis2(formula, data, permutations = theirs, by = by)
    )
  }
}

model_case("PERMANOVA, one factor", 100, "vegan", 999, NA, permanova_of("group"))
model_case("PERMANOVA, one factor", 500, "vegan", 499, 100, permanova_of("group"))
model_case("PERMANOVA, one factor", 2000, "vegan", 39, NA, permanova_of("group"), ours = 999)
model_case("PERMANOVA, three terms", 500, "vegan", 99, 50, permanova_of(c("group", "half", "x1")))

mantel_against <- function(statistic, peer) {
  function(data, ours, theirs) {
    x <- stats::dist(normal_matrix(nrow(data), 5, "first"))
    y <- stats::dist(normal_matrix(nrow(data), 5, "second"))
    list(function() fairdraw::perm_mantel(x, y, statistic, reps = ours, threads = 1),
         function() peer(x, y, theirs))
  }
}

ecodist_mantel <- mantel_against("pearson", function(x, y, reps) {
  ecodist::mantel(x ~ y, nperm = reps, nboot = 0)
})

model_case("Mantel test", 100, "ecodist", 9999, NA, ecodist_mantel)
model_case("Mantel test", 500, "ecodist", 1999, 3, ecodist_mantel)

energy_dcor <- mantel_against("dcor", function(x, y, reps) energy::dcor.test(x, y, R = reps))

model_case("distance correlation", 500, "energy", 1999, 3, energy_dcor)
