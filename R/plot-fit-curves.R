# Fitted curves and their bands: the numbers, and the strokes that the panels share.

# The log cumulative hazard ("H") or log hazard ("h") of a curve, as a function of the working
# parameters. A group of rows is the mixture of up to 15 of them, evenly spaced in risk.
curve_predictor <- function(curve, what, times) {
  covariates <- curve$lifetimes$covariates
  if (!is.null(covariates)) {
    risk <- row_risk(curve$fit, covariates)
    ranked <- order(risk)
    weights <- curve$lifetimes$weights
    reached <- if (is.null(weights)) seq_along(risk) else cumsum(weights[ranked])
    spaced <- ranked[findInterval((1:15 - 0.5) / 15 * max(reached), reached, left.open = TRUE) + 1]
    covariates <- covariates[if (min(risk) == max(risk)) 1 else spaced, , drop = FALSE]
  }
  rows <- max(1, nrow(covariates))
  start <- earliest_entry(curve$lifetimes)
  function(working) {
    laws <- row_laws(curve$fit, covariates, working)
    at <- function(what, times) {
      logs <- row_logs(take_laws(laws, rep(seq_len(rows), length(times))), rep(times, each = rows))
      matrix(if (what == "H") -logs["survival", ] else exp(logs["hazard", ]), rows)
    }
    H <- at("H", pmax(times, start)) - drop(at("H", start))
    if (rows == 1) return(log(drop(if (what == "H") H else at("h", times))))
    # Survival relative to the hardiest row's does not underflow.
    least <- apply(H, 2, min)
    share <- exp(rep(least, each = rows) - H)
    if (what == "H") return(log(least - log(colMeans(share))))
    log(colSums(at("h", times) * share) / colSums(share))
  }
}

# `back` takes the predictor's scale to the plot's. Only the curves of a single fit have bands.
banded_curves <- function(scene, what, back) {
  lapply(scene$curves, function(curve) {
    times <- scene$times[scene$times >= earliest_entry(curve$lifetimes)]
    predictor <- curve_predictor(curve, what, times)
    estimate <- predictor(curve$fit$working)
    line <- data.frame(x = times, y = back(estimate))
    limits <- if (!is.null(scene$level)) band_limits(curve, what, times, predictor, scene$level)
    if (is.null(limits)) return(line)
    ends <- list(back(limits[, 1]), back(limits[, 2]))
    cbind(line, lower = do.call(pmin, ends), upper = do.call(pmax, ends))
  })
}

draw_frame <- function(.xlim, .ylim, .xlab, .ylab, ...) {
  draw_with(draw_curve, list(
    x = .xlim, y = .ylim, type = "n", xlim = .xlim, ylim = .ylim, xlab = .xlab, ylab = .ylab
  ), ...)
}

# From 0 to the largest height, or from the smallest on a logarithmic axis.
height_limits <- function(.heights, ...) {
  heights <- .heights[is.finite(.heights) & .heights > 0]
  if (!length(heights)) heights <- 1
  log_y <- grepl("y", paste(list(...)[["log"]], collapse = ""))
  c(if (log_y) max(min(heights), 1e-6 * max(heights)) else 0, max(heights))
}

# Heights far off the page are drawn as just off it, since devices lose huge coordinates.
on_page <- function(y, overhang = 1) {
  page <- graphics::grconvertY(c(-overhang, 1 + overhang), "npc")
  pmin(pmax(y, min(page)), max(page))
}

draw_curves <- function(curves, lwd = 2) {
  colours <- plot_colours(length(curves))
  types <- plot_line_types(length(curves))
  # The first, which is the best, goes on top.
  for (k in rev(seq_along(curves))) {
    y <- ifelse(curves[[k]]$y < Inf, on_page(curves[[k]]$y), NA)
    graphics::lines(curves[[k]]$x, y, col = colours[k], lty = types[k], lwd = lwd)
  }
}

draw_bands <- function(curves, colours = plot_colours(length(curves))) {
  translucent <- isTRUE(grDevices::dev.capabilities()$semiTransparency)
  for (k in seq_along(curves)) {
    if (is.null(curves[[k]]$lower)) next
    band <- stats::na.omit(curves[[k]])
    graphics::polygon(c(band$x, rev(band$x)), on_page(c(band$lower, rev(band$upper))),
      col = if (translucent) grDevices::adjustcolor(colours[k], 0.2) else NA,
      border = if (translucent) NA else colours[k], lty = 3
    )
  }
}

draw_diagonal <- function() graphics::abline(0, 1, col = plot_grey, lty = 2)

# Goes in the corner where it covers least of `lines` and of their bands. `data` names the empirical
# line, if there is one. A lone curve needs no legend, unless `always`.
draw_legend <- function(scene, lines, data = NULL, colour = plot_grey, always = FALSE) {
  count <- length(scene$curves)
  if (count == 1 && is.null(data) && !is.null(scene$level) && !always) return()
  legend_at <- function(corner, ...) {
    graphics::legend(corner,
      legend = c(names(scene$curves), data), col = c(plot_colours(count), colour),
      lty = c(plot_line_types(count), 1), lwd = c(rep(2, count), 1), bty = "n", cex = 0.85,
      seg.len = 2.5, title = scene$title, ...
    )
  }
  points <- points_along(lines)
  shaded <- points_along(do.call(c, lapply(lines, lines_across_band)))
  covered <- vapply(c("topright", "bottomright", "topleft", "bottomleft"), function(corner) {
    box <- legend_at(corner, plot = FALSE)$rect
    count_inside(points, box) + 0.05 * count_inside(shaded, box)
  }, 0)
  legend_at(names(which.min(covered)))
}

lines_across_band <- function(line) {
  if (is.null(line$lower)) return(list())
  lower <- on_page(line$lower, 0)
  upper <- on_page(line$upper, 0)
  lapply(1:9 / 10, function(share) list(x = line$x, y = share * lower + (1 - share) * upper))
}

# In the units of a legend's box, which are logarithms on a logarithmic axis.
points_along <- function(lines) {
  lapply(c(x = "x", y = "y"), function(axis) {
    unlist(lapply(lines, function(line) {
      values <- if (graphics::par(paste0(axis, "log"))) log10(line[[axis]]) else line[[axis]]
      at <- seq(1, length(values), length.out = 500)
      values[floor(at)] + (at %% 1) * (values[ceiling(at)] - values[floor(at)])
    }))
  })
}

count_inside <- function(points, box) {
  across <- points$x > box$left & points$x < box$left + box$w
  sum(across & points$y < box$top & points$y > box$top - box$h, na.rm = TRUE)
}

stacked <- function(curves) {
  cbind(curve = rep(names(curves), vapply(curves, nrow, 0L)), do.call(rbind, unname(curves)))
}
