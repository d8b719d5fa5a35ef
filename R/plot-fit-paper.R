# Probability paper: axes on which every Weibull, or every lognormal, law is a straight line.

# From the log cumulative hazard to the height on each paper.
paper_heights <- list(
  weibull = identity,
  lognormal = function(log_cumulative) normal_scores(exp(log_cumulative))
)

paper_titles <- c(weibull = "Weibull scale", lognormal = "lognormal scale")

panel_weibull <- function(scene, ...) draw_paper(scene, "weibull", ...)

panel_lognormal <- function(scene, ...) draw_paper(scene, "lognormal", ...)

draw_paper <- function(.scene, .paper, ...) {
  scene <- on_log_time(.scene)
  height <- paper_heights[[.paper]]
  logs <- banded_curves(scene, "H", identity)
  mapped <- function(f) lapply(logs, function(curve) cbind(curve[1], lapply(curve[-1], f)))
  curves <- mapped(height)
  clouds <- lapply(if (scene$grouped) scene$curves else scene$curves[1], function(group) {
    points <- plotting_positions(group$steps)
    kept <- points$time > 0
    list(x = points$time[kept], y = height(log(-log(points$survival[kept]))))
  })
  heights <- unlist(lapply(clouds, `[[`, "y"))
  label <- paste0("Percent failed (", paper_titles[[.paper]], ")")
  start <- earliest_entry(scene$lifetimes)
  if (start > 0) label <- paste0("Percent failed, given ", format(start, digits = 3))
  given <- utils::modifyList(list(...), list(log = "x", yaxt = "n"))
  if (!is.null(given$ylim)) given$ylim <- height(log(-log1p(-check_paper_limits(given$ylim))))
  limits <- (if (length(heights)) range(heights) else c(-2, 1)) + c(-0.4, 0.4)
  do.call(draw_frame, c(list(scene$xlim, limits, "Time", label), given), quote = TRUE)
  draw_paper_grid(height)
  draw_bands(curves)
  colours <- if (scene$grouped) plot_colours(length(clouds)) else "black"
  for (k in seq_along(clouds)) graphics::points(clouds[[k]], col = colours[k], cex = 0.7)
  draw_curves(curves)
  draw_legend(scene, c(curves, Filter(function(cloud) length(cloud$x), clouds)))
  stacked(mapped(function(log_cumulative) -expm1(-exp(log_cumulative))))
}

check_paper_limits <- function(ylim) {
  if (!is.numeric(ylim) || length(ylim) != 2 || !isTRUE(all(ylim > 0 & ylim < 1))) {
    fail("On probability paper, `ylim` must be two probabilities strictly between 0 and 1.")
  }
  ylim
}

on_log_time <- function(scene) {
  if (!scene$xlim_given) scene$xlim <- data_range(scene$lifetimes, scene$steps, TRUE)
  if (min(scene$xlim) <= 0) fail("On probability paper, `xlim` must lie above 0.")
  scene$times <- curve_times(scene$xlim, scene$steps, TRUE)
  scene
}

draw_paper_grid <- function(height) {
  percent <- c(10^(-4:-1), 0.5, 1, 2, 5, 10, 20, 30, 50, 70, 90, 99, 99.9, 99.99)
  at <- height(log(-log1p(-percent / 100)))
  graphics::abline(h = at, v = graphics::axTicks(1), col = "#E0E0E0")
  graphics::axis(2, at, formatC(percent, format = "fg"), las = 1, cex.axis = 0.85)
  graphics::box()
}
