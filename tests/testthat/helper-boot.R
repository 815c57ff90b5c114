# ?boot_streams, on the oracle. Gives the rows of each of a chunk's first replicates.
oracle_resamples <- function(seed, chunk, reps, n, group = rep(1, n), stratum = rep(1, n),
                             cluster = seq_len(n)) {
  source <- oracle(key = oracle_bytes(oracle(seed), 32), stream = chunk)
  units <- unname(split(seq_len(n), match(cluster, unique(cluster))))
  firsts <- vapply(units, min, 0L)
  is_nested <- all(vapply(units, function(rows) length(unique(group[rows])) == 1, NA))
  label <- paste(stratum, if (is_nested) group)[firsts]
  cells <- split(units, match(label, unique(label)))
  lapply(seq_len(reps), function(r) {
    unlist(use.names = FALSE, lapply(cells, function(cell) {
      size <- length(cell)
      if (length(unique(stratum)) > 1) cell <- cell[-(oracle_below(source, size) + 1)]
      cell[oracle_sample(source, length(cell), size, replace = TRUE)]
    }))
  })
}

# For tests whose data are small, or odd, on purpose.
quiet_boot <- function(...) {
  suppressWarnings(boot_interval(...), classes = "fairdraw_warning")
}

ends_of <- function(result, ...) {
  unname(suppressWarnings(confint(result, ...), classes = "fairdraw_warning")[1, ])
}

# Skewed outcomes with ties, in groups, strata and clusters that are not in order.
boot_data <- function() {
  fairdraw::with_rng("boot", {
    id <- sample(rep(1:24, rep(1:3, 8)))
    n <- length(id)
    data.frame(y = round(stats::rexp(n) + id / 10, 1), x = round(stats::rnorm(n, 5), 1),
               g = c("b", "a")[id %% 2 + 1], within = rep_len(c("u", "v"), n), id = id,
               s = c("p", "q", "r")[(id - 1) %/% 8 + 1])
  })
}

# The kinds of warning that `code` gives.
warning_kinds <- function(code) {
  kinds <- character()
  withCallingHandlers(code, fairdraw_warning = function(warning) {
    kinds <<- c(kinds, sub("fairdraw_warning_", "", class(warning)[[1]]))
    invokeRestart("muffleWarning")
  })
  kinds
}
