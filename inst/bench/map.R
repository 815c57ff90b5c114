# sample2_int() against the faster of dqrng and randompack, over populations and shares drawn.

map_cells <- function() {
  cells <- expand.grid(
    share = c(0.001, 0.003, 0.01, 0.03, 0.1, 0.15, 0.3, 0.5, 1), n = 10^(1:7),
    replace = c(FALSE, TRUE)
  )
  cells$size <- round(cells$n * cells$share)
  # Here a peer only has to reject repeats, while our stream has to track which item moved where.
  tracks <- !cells$replace & cells$n >= 1e4 & cells$share >= 0.003 & cells$share <= 0.15
  cells$target <- ifelse(tracks, 0.8, 1)
  cells[cells$size >= 1 & abs(cells$size - cells$n * cells$share) < 1e-6, ]
}

peer_samplers <- function(n, size, replace) {
  theirs <- randompack::randompack_rng()
  # Looked up once, as ours is.
  dqsample <- dqrng::dqsample.int
  integers <- theirs$int
  shuffle <- theirs$perm
  subset <- theirs$sample
  list(
    dqrng = function() dqsample(n, size, replace),
    randompack = if (replace) {
      function() integers(size, 1, n)
    } else if (size == n) {
      function() shuffle(n)
    } else {
      function() subset(n, size)
    }
  )
}

time_cell <- function(n, size, replace) {
  g <- fairdraw::rng("map")
  ours <- function() sample2_int(n, size, replace, rng = g)
  contenders <- c(fairdraw = ours, peer_samplers(n, size, replace))
  rounds <- if (size > 2e6) 3L else if (size >= 1e6) 7L else 11L
  seconds <- time_rounds(contenders, rounds, turn = 0.04)
  # Ratios are taken within a round, since a shared machine's speed drifts between rounds.
  ratios <- apply(seconds[, -1L] / seconds[, 1L], 2L, stats::median)
  c(1e9 * apply(seconds, 2L, stats::median), ratio = min(ratios))
}

# So that no cell seems faster than it was.
rounded_down <- function(ratio, digits) {
  formatC(floor(ratio * 10^digits) / 10^digits, format = "f", digits = digits)
}

describe_cell <- function(cell) {
  count <- function(x) format(x, big.mark = ",", scientific = FALSE)
  sprintf(
    "%sx, for %s of %s %s replacement", rounded_down(cell$ratio, 2L), count(cell$size),
    count(cell$n), if (cell$replace) "with" else "without"
  )
}

extreme_cells <- function(cells) {
  c(
    paste("Worst:", describe_cell(cells[which.min(cells$ratio), ])),
    paste("Best:", describe_cell(cells[which.max(cells$ratio), ]))
  )
}

# Returns the cells, with each contender's nanoseconds a call, and our ratio to the faster peer.
# These are medians over several runs, since a few cells of any one run are far out.
run_map <- function(cells = map_cells(), runs = 3L) {
  timings <- replicate(runs, t(mapply(time_cell, cells$n, cells$size, cells$replace)))
  cells <- cbind(cells, apply(timings, 1:2, stats::median))
  for (replace in unique(cells$replace)) {
    cat("\nmap,", if (replace) "with" else "without", "replacement\n")
    part <- cells[cells$replace == replace, ]
    print(round(tapply(part$ratio, part[c("n", "share")], identity), 2L), na.print = "")
  }
  cat("", extreme_cells(cells), sep = "\n")
  for (i in which(cells$ratio < cells$target)) {
    cat(sprintf("MISSED %gx: %s\n", cells$target[[i]], describe_cell(cells[i, ])))
  }
  cells
}

draw_panel <- function(cells, title) {
  shares <- sort(unique(cells$share))
  x <- match(cells$share, shares)
  y <- log10(cells$n)
  graphics::plot(
    NULL, xlim = range(x) + c(-0.5, 0.5), ylim = range(y) + c(-0.5, 0.5), axes = FALSE,
    xaxs = "i", yaxs = "i", main = title, xlab = "Share of the population drawn", ylab = ""
  )
  # Orange is slower and blue faster, on a log scale that ends at 4 times.
  palette <- grDevices::colorRamp(c("#e66101", "#f7f7f7", "#4393c3"))
  fill <- grDevices::rgb(palette(pmin(pmax(log(cells$ratio, 16) + 0.5, 0), 1)), maxColorValue = 255)
  graphics::rect(x - 0.5, y - 0.5, x + 0.5, y + 0.5, col = fill, border = "white")
  labels <- ifelse(cells$ratio < 1, rounded_down(cells$ratio, 2L), rounded_down(cells$ratio, 1L))
  graphics::text(x, y, labels)
  graphics::axis(1L, seq_along(shares), paste0(100 * shares, "%"), tick = FALSE, gap.axis = 0)
  populations <- format(10^unique(y), big.mark = ",", scientific = FALSE, trim = TRUE)
  graphics::axis(2L, unique(y), populations, tick = FALSE, las = 1L)
  graphics::mtext("Population", at = 0.35, adj = 1)
}

draw_map <- function(cells, path, level = fairdraw::rng_kernels()$active) {
  grDevices::png(path, width = 1500L, height = 720L, res = 125L)
  on.exit(grDevices::dev.off())
  graphics::par(mfrow = c(1L, 2L), mar = c(3.5, 5.5, 2.5, 0.5), oma = c(3, 0, 2, 0))
  graphics::par(mgp = c(2, 0.4, 0), font.main = 1L, cex.main = 1.1)
  draw_panel(cells[!cells$replace, ], "Without replacement")
  draw_panel(cells[cells$replace, ], "With replacement")
  heading <- "sample2_int(), times as fast as the faster of dqrng and randompack (%s kernels)"
  graphics::mtext(sprintf(heading, level), outer = TRUE, font = 2L, cex = 1.15)
  notes <- paste0(extreme_cells(cells), ".", collapse = "   ")
  graphics::mtext(notes, 1L, line = 0.6, outer = TRUE)
}
