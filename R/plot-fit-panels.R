# The panels over time. Each draws a scene from R/plot-fit-scene.R, and returns its fitted curves.

panel_density <- function(scene, ...) {
  bars <- histogram(scene)
  xlim <- if (scene$xlim_given) scene$xlim else range(bars$from, bars$to)
  times <- curve_times(xlim, scene$steps, scene$log_x)
  curves <- lapply(scene$curves, function(curve) {
    data.frame(x = times, y = lps_pdf(curve$fit, times) * if (scene$log_x) times else 1)
  })
  # A spike at 0 runs off the top, so that it does not flatten the rest.
  heights <- c(bars$height, pmin(stacked(curves)$y[times > 0], 1.5 * max(bars$height)))
  limits <- height_limits(heights, ...)
  draw_frame(xlim, limits, "Time", if (scene$log_x) "Density of log time" else "Density", ...)
  graphics::rect(bars$from, limits[1], bars$to, pmax(bars$height, limits[1]),
    col = "#E0E0E0", border = plot_grey
  )
  draw_curves(curves)
  draw_legend(scene, c(curves, list(list(x = bars$to, y = bars$height))))
  stacked(curves)
}

# Freedman and Diaconis's width, with 8 to 40 bars.
histogram <- function(scene) {
  scale <- if (scene$log_x) log else identity
  span <- scale(range(scene$times))
  quartiles <- scale(step_quantiles(scene$steps, c(0.25, 0.75)))
  width <- 2 * diff(quartiles) / scene$fits[[1]]$nobs^(1 / 3)
  bars <- min(max(diff(span) / width, 8, na.rm = TRUE), 40)
  breaks <- if (scene$log_x) exp(pretty(span, bars)) else pretty(span, bars)
  below <- 1 - c(1, scene$steps$after)[findInterval(breaks, scene$steps$to) + 1]
  # The first bar holds its left end too.
  below[1] <- 1 - c(1, scene$steps$after)[sum(scene$steps$to < breaks[1]) + 1]
  height <- diff(below) / diff(scale(breaks))
  data.frame(from = breaks[-length(breaks)], to = breaks[-1], height = height)
}

panel_survival <- function(scene, ...) draw_tail(scene, FALSE, ...)

panel_cdf <- function(scene, ...) draw_tail(scene, TRUE, ...)

draw_tail <- function(scene, lower.tail, ...) {
  shown <- function(log_survival) if (lower.tail) -expm1(log_survival) else exp(log_survival)
  curves <- banded_curves(scene, "H", function(log_cumulative) shown(-exp(log_cumulative)))
  label <- curve_labels[[if (lower.tail) "cdf" else "survival"]]
  start <- earliest_entry(scene$lifetimes)
  if (!is.null(scene$lifetimes$bhazard)) label <- paste("Net", tolower(label))
  if (start > 0) label <- paste0(label, ", given ", format(start, digits = 3))
  limits <- height_limits(c(1, shown(log(scene$steps$after))), ...)
  draw_frame(scene$xlim, limits, "Time", label, ...)
  draw_bands(curves)
  groups <- if (scene$grouped) scene$curves else scene$curves[1]
  colours <- if (scene$grouped) plot_colours(length(groups)) else "black"
  paths <- lapply(if (scene$has_empirical) groups, function(group) {
    path <- step_path(group, scene)
    cbind(path[1], shown(log(path[-1])))
  })
  if (is.null(curves[[1]]$lower)) draw_bands(paths, colours)
  cured <- vapply(scene$curves, curve_cure, 0)
  graphics::abline(h = shown(log(cured)), col = plot_colours(length(cured)), lty = 3)
  draw_curves(curves)
  for (k in seq_along(paths)) graphics::lines(paths[[k]]$x, on_page(paths[[k]]$y), col = colours[k])
  shares <- sprintf(": %.0f%% cured", 100 * cured)
  names(scene$curves) <- paste0(names(cured), ifelse(is.na(cured), "", shares))
  levels <- lapply(cured[!is.na(cured)], function(share) {
    list(x = range(scene$times), y = rep(shown(log(share)), 2))
  })
  estimator <- if (!scene$grouped && scene$has_empirical) estimate_name(scene)
  draw_legend(scene, c(curves, paths, levels), estimator, "black", length(levels) > 0)
  structure(stacked(curves), cured = if (length(levels)) cured)
}

# The corners of a curve's empirical estimate, with Greenwood's band on the log-log scale.
step_path <- function(curve, scene) {
  steps <- thinned_steps(curve$steps)
  start <- max(earliest_entry(curve$lifetimes), min(scene$times, steps$from))
  end <- max(start, steps$to, curve$lifetimes$time)
  path <- data.frame(
    x = c(start, rbind(steps$from, steps$to), end), y = rep(c(1, steps$after), each = 2)
  )
  if (is.null(scene$level) || is.null(steps$variance) || is_robust(curve$fit)) return(path)
  error <- rep(c(0, sqrt(steps$variance) / -log(steps$after)), each = 2)
  power <- exp(stats::qnorm((1 + scene$level) / 2) * error)
  cbind(path, lower = path$y^power, upper = path$y^(1 / power))
}

panel_hazard <- function(scene, ...) {
  curves <- banded_curves(scene, "h", exp)
  points <- stacked(curves)
  pieces <- NULL
  if (!scene$grouped && scene$has_empirical) {
    first <- scene$steps$from[1]
    # Where the axis starts late, so does the first piece.
    start <- max(earliest_entry(scene$lifetimes), min(scene$xlim, first))
    pieces <- empirical_hazard(scene$steps, start)
  }
  # Neither a spike at 0 nor a steep rise beyond the last events sets the scale.
  events <- step_quantiles(scene$steps, c(0.02, 0.98))
  bulk <- points$x >= events[1] & points$x <= events[2]
  if (sum(bulk) < 2) bulk[] <- TRUE
  limits <- height_limits(c(1.25 * points$y[bulk], pieces$hazard), ...)
  label <- if (is.null(scene$lifetimes$bhazard)) "Hazard" else "Excess hazard"
  draw_frame(scene$xlim, limits, "Time", label, ...)
  draw_bands(curves)
  path <- NULL
  if (!is.null(pieces)) {
    ends <- pmax(c(rbind(pieces$from, pieces$to)), min(scene$times))
    path <- list(x = ends, y = on_page(rep(pieces$hazard, each = 2)))
    graphics::lines(path, col = plot_grey)
  }
  draw_curves(curves)
  draw_legend(scene, c(curves, if (length(path)) list(path)), if (length(path)) "Piecewise")
  points
}
