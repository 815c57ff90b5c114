# What cluster mass and TFCE add to a result.

# The findings for some `cells`, which are rows of the result's table.
signal_run <- function(found, cells, settings) {
  list(cells = cells, scores = found$scores, roots = found$clusters,
       threshold = settings$neighbourhood$threshold)
}

with_signal <- function(result, signal, runs) {
  if (is.null(signal)) return(result)
  table <- result$table
  scores <- thresholds <- cluster <- rep(NA_real_, nrow(table))
  for (run in runs) {
    scores[run$cells] <- run$scores
    thresholds[run$cells] <- run$threshold
    cluster[run$cells[run$roots > 0]] <- run$cells[run$roots]
  }
  if (!is.null(table$term)) scores <- ifelse(table$test %in% "t", scores, abs(scores))
  result$grid <- signal$grid
  result$notes <- c(result$notes, paste(
    "outcomes borrow from their neighbours, so a small adjusted p-value shows that there is an",
    "effect, but tells nothing about its edges"
  ))
  if (result$adjust == "tfce") return(replace(result, "table", list(cbind(table, tfce = scores))))
  result$table$cluster <- cluster <- number_distinct(cluster)
  first <- which(!duplicated(cluster) & !is.na(cluster))
  outcomes <- unname(split(table$outcome, cluster))
  result$clusters <- list2DF(c(if (!is.null(table$term)) list(term = table$term[first]), list(
    cluster = cluster[first], size = lengths(outcomes), mass = scores[first],
    p.value = table$p.adjusted[first], threshold = thresholds[first], outcomes = outcomes
  )))
  result
}

# Prints the strongest, and returns a note on the rest.
print_clusters <- function(clusters, all_names, n, digits) {
  if (nrow(clusters) == 0L) return("no statistic is beyond the threshold")
  shown <- utils::head(clusters[order(clusters$p.value, -abs(clusters$mass)), ],
                       min(n, nrow(clusters)))
  shown$outcomes <- vapply(shown$outcomes, FUN.VALUE = "", function(names) {
    is_run <- length(names) > 1L && all(diff(match(names, all_names)) == 1L)
    if (is_run) paste(names[[1L]], "to", names[[length(names)]]) else list_some(names, most = 3L)
  })
  print(shown[names(shown) != "term"], digits = max(1L, digits - 3L), row.names = FALSE)
  hidden <- nrow(clusters) - nrow(shown)
  if (hidden > 0L) paste("... and", format_count(hidden), "more: see $clusters")
}

draw_signal <- function(table, grid, alpha, ...) {
  is_marked <- rejects(table$p.adjusted, check_level(alpha)) %in% TRUE
  heights <- replace(table$statistic, is.infinite(table$statistic), NA)
  if (sum(grid > 1) > 1L) {
    draw_image(heights, is_marked, grid[grid > 1], ...)
  } else {
    open_plot(list(x = c(1, length(heights)), y = range(0, heights, na.rm = TRUE), xlab = "Outcome",
                   ylab = "Statistic"), ...)
    graphics::abline(h = 0, col = "grey70")
    shown <- which(is_marked | !is.na(table$cluster %||% NA))
    graphics::rect(shown - 0.5, 0 * shown, shown + 0.5, heights[shown], border = NA,
                   col = ifelse(is_marked[shown], accent, "grey70"))
    graphics::lines(heights)
  }
  graphics::mtext(paste("marked: adjusted P-value at most", format(alpha)), line = 0.3,
                  cex = 0.85 * graphics::par("cex"))
}

# The first dimension runs upwards, and the others from left to right.
draw_image <- function(heights, is_marked, grid, ...) {
  as_image <- function(x) t(matrix(x, grid[[1L]]))
  z <- as_image(heights)
  later <- if (length(grid) == 2L) "Second dimension" else "Later dimensions, end to end"
  open_plot(list(x = c(0.5, nrow(z) + 0.5), y = c(0.5, ncol(z) + 0.5), xaxs = "i", yaxs = "i",
                 xlab = later, ylab = "First dimension"), ...)
  graphics::image(seq_len(nrow(z)), seq_len(ncol(z)), z,
                  zlim = c(-1, 1) * max(abs(z), 1e-9, na.rm = TRUE),
                  col = grDevices::hcl.colors(41L, "Blue-Red 3"), add = TRUE)
  graphics::points(which(as_image(is_marked), arr.ind = TRUE), pch = 21L, bg = "white",
                   cex = min(1, 40 / max(dim(z))))
}
