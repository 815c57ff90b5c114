# Every combination of the arguments' values, each named for its choices. A value is named by its
# name, or else by itself. Join the results with c() where the grid is not full.
cases <- function(...) {
  choices <- list(...)
  labels <- Map(names(choices), choices, f = function(variable, values) {
    if (is.null(names(values))) paste(variable, "=", as.character(values)) else names(values)
  })
  picks <- rev(expand.grid(rev(lapply(choices, seq_along))))
  rows <- lapply(seq_len(nrow(picks)), function(i) Map(`[[`, choices, picks[i, , drop = FALSE]))
  stats::setNames(rows, Reduce(function(a, b) paste0(a, ", ", b), Map(`[`, labels, picks)))
}

# A test_that() for each of the named `cases`, in which `code` sees that case's variables.
test_each <- function(description, cases, code) {
  stopifnot(length(cases) > 0L, !is.null(names(cases)), !anyDuplicated(names(cases)))
  code <- substitute(code)
  for (name in names(cases)) {
    test <- bquote(testthat::test_that(.(paste0(description, ": ", name)), .(code)))
    eval(test, list2env(cases[[name]], parent = parent.frame()))
  }
}
