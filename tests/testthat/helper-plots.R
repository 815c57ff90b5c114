# What `code` draws: for each graphics routine, such as "rect", the arguments of each call to it.
drawn_by <- function(code) {
  withr::local_pdf(NULL)
  grDevices::dev.control("enable")
  force(code)
  calls <- lapply(grDevices::recordPlot()[[1]], function(item) as.list(item[[2]]))
  routines <- vapply(calls, function(call) c(call[[1]][["name"]], "other")[[1]], "")
  split(lapply(calls, `[`, -1), sub("^C_", "", routines))
}

# The bars of a test's plot, in two layers: `all`, and over them `extreme`.
plotted_bars <- function(result, ...) {
  layers <- lapply(drawn_by(plot(result, ...))$rect, function(call) {
    data.frame(left = unname(call[[1]]), right = unname(call[[3]]), height = unname(call[[4]]))
  })
  stats::setNames(layers, c("all", "extreme")[seq_along(layers)])
}

# The points of a plot of many outcomes, in layers.
plotted_points <- function(result) {
  lapply(drawn_by(plot(result))$plotXY, function(call) call[[1]][c("x", "y")])
}
