#' Plot a generator's pairs or triples
#'
#' Draws `n` *tuples*, which here are pairs or triples of successive uniforms with no overlap, and
#' plots those that fall in a box. A good generator's points are scattered. Those of a linear
#' congruential generator, such as `"lcg"` or `"randu"`, form a *lattice*, which is a regular grid.
#' Only the points in the box are kept in memory, so a small box can magnify billions of tuples.
#'
#' @inheritParams test_cells
#' @param n A whole number: how many tuples to draw. At most a million may fall in the box.
#' @param dim 2 or 3: the length of a tuple.
#' @param lower,upper Numeric vectors of length 1 or `dim`: opposite corners of the box.
#' @param theta,phi Numbers: for triples, the direction of view in degrees, as in [persp()]. For an
#'   `"lcg"` or `"randu"` generator, the default `theta` looks along the planes that [lcg_planes()]
#'   finds, if `phi` allows it.
#' @param ... Graphical parameters for the frame, such as `main`.
#' @param col,pch,cex The colour, symbol and size of the points, as in [points()]. By default the
#'   size suits their number.
#' @return The points in the box, invisibly: a matrix with a row for each.
#' @family classic generators
#' @examples
#' plot_lattice(rng(1, "lcg", a = 137, c = 187, m = 2^11), 1024)
#' plot_lattice(rng(11, "randu"), dim = 3)
#' plot_lattice(rng(11, "randu"), dim = 3, theta = 120)
#' @export
plot_lattice <- function(rng = NULL, n = 5000, dim = 2, lower = 0, upper = 1, theta = NULL,
                         phi = 15, ..., col = "#0072B2", pch = 16, cex = NULL) {
  dim <- check_count(dim, 2, 3)
  n <- check_count(n, 1, most_draws / dim)
  box <- rbind(check_corner(lower, dim), check_corner(upper, dim))
  if (any(box[1L, ] >= box[2L, ])) abort_argument("upper", "above `lower` on every axis", upper)
  check_number(phi)
  if (!is.null(theta)) check_number(theta)

  invisible(examine(rng, function(generator) {
    if (dim == 3 && is.null(theta)) theta <- edge_on_theta(generator, box, phi)
    tuples <- cpp_tuples_in_box(generator, n, box[1L, ], box[2L, ], most = 1e6)
    points <- matrix(tuples, ncol = dim, byrow = TRUE, dimnames = list(NULL, paste0("u", 1:dim)))
    frame <- list(xlim = box[, 1L], ylim = box[, 2L], xlab = "u1", ylab = "u2")
    shown <- if (dim == 2) {
      plot_with(graphics::plot, c(list(NA), frame), ...)
      points
    } else {
      # From far enough away, parallel planes stay parallel.
      cube <- list(
        box[, 1L], box[, 2L], matrix(NA_real_, 2L, 2L),
        zlim = box[, 3L], zlab = "u3", theta = theta, phi = phi, r = 1000, d = 1000
      )
      view <- plot_with(graphics::persp, c(cube, frame), ...)
      if (nrow(points) > 0L) grDevices::trans3d(points[, 1L], points[, 2L], points[, 3L], view)
    }
    if (is.null(cex)) cex <- min(0.8, max(0.15, 20 / sqrt(nrow(points))))
    graphics::points(shown, col = col, pch = pch, cex = cex)
    points
  }))
}

check_corner <- function(x, dim, argument = deparse(substitute(x))) {
  check_numbers(x, "from 0 to 1", x >= 0 & x <= 1, argument)
  if (!length(x) %in% c(1, dim)) abort_argument(argument, "one number, or one for each axis", x)
  rep_len(as.double(x), dim)
}

# persp() looks from the direction (sin theta cos phi, -cos theta cos phi, sin phi). The planes are
# edge on when that is at right angles to their normal.
edge_on_theta <- function(generator, box, phi) {
  if (is.null(generator) && hook_is_on()) generator <- rng(rng_state())
  if (is.null(generator) || is.null(cpp_lcg_parameters(generator$state))) return(30)
  normal <- lcg_planes(generator)$coefficients * (box[2L, ] - box[1L, ])
  sine <- -normal[[3L]] * tan(phi * pi / 180) / sqrt(sum(normal[1:2]^2))
  if (!isTRUE(abs(sine) <= 1)) return(30)
  (atan2(normal[[2L]], normal[[1L]]) + asin(sine)) * 180 / pi
}
