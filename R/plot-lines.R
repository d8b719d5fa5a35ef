#' Add fitted curves to a plot
#'
#' Draws over the present plot, such as a Kaplan-Meier estimate or a histogram.
#'
#' @param x A result of [lps_fit()], or a distribution.
#' @param newdata A data frame of covariates, with a row for each curve. By default a fit with
#'   covariates gets the curves of [plot.lps_fit()]. Those are conditional on the earliest entry, if
#'   entry is delayed.
#' @param type The curve to draw.
#' @param ci Whether to add pointwise bands; not for the density.
#' @param level Their confidence level.
#' @param col,lty,lwd The colours, types and widths of the curves, recycled over them.
#' @param ... Other graphical arguments.
#' @return Invisibly, a data frame of the points, as from [plot.lps_fit()] or [plot.lps_dist()].
#' @examples
#' hist(aircon, freq = FALSE)
#' lines(lps_fit(aircon), type = "density")
#'
#' plot(NULL, xlim = c(0, 60), ylim = 0:1, xlab = "Weeks", ylab = "Survival")
#' lines(lps_fit(time ~ smoke, "weibull", weaning), data.frame(smoke = 0:1), ci = TRUE)
#' @importFrom graphics lines
#' @export
lines.lps_fit <- function(x, newdata = NULL,
                          type = c("survival", "hazard", "cumhaz", "cdf", "density"), ci = FALSE,
                          level = 0.95, col = NULL, lty = 1, lwd = 2, ...) {
  check_usable(x, "x")
  type <- check_choice(type, c("survival", "hazard", "cumhaz", "cdf", "density"), "type")
  level <- check_level(level)
  if (check_flag(ci, "ci") && type == "density") fail("`ci` is not available for the density.")
  if (grDevices::dev.cur() == 1) fail("lines() adds to a plot, but none is open.")
  scene <- list(
    curves = chosen_curves(x, newdata), level = if (ci) level,
    times = time_grid(graphics::grconvertX(0:1, "npc"), 501, graphics::par("xlog"))
  )
  survival <- function(log_cumulative) exp(-exp(log_cumulative))
  curves <- switch(type,
    survival = banded_curves(scene, "H", survival),
    cdf = banded_curves(scene, "H", function(log_cumulative) -expm1(-exp(log_cumulative))),
    cumhaz = banded_curves(scene, "H", exp),
    hazard = banded_curves(scene, "h", exp),
    density = Map(
      function(hazard, alive) data.frame(x = hazard$x, y = hazard$y * alive$y),
      banded_curves(scene, "h", exp), banded_curves(scene, "H", survival)
    )
  )
  if (is.null(col)) col <- plot_colours(length(curves))
  style <- lapply(list(col = col, lty = lty, lwd = lwd), rep_len, length(curves))
  draw_bands(curves, style$col)
  for (k in seq_along(curves)) {
    y <- ifelse(curves[[k]]$y < Inf, on_page(curves[[k]]$y), NA)
    lines(curves[[k]]$x, y, col = style$col[k], lty = style$lty[k], lwd = style$lwd[k], ...)
  }
  invisible(stacked(curves))
}

chosen_curves <- function(fit, newdata) {
  curve <- function(lifetimes) list(fit = fit, lifetimes = lifetimes)
  if (is.null(newdata)) {
    groups <- covariate_groups(fit)
    if (is.null(groups)) return(list(Fitted = curve(fit$data)))
    return(lapply(groups, function(rows) curve(take_rows(fit$data, rows))))
  }
  covariates <- prediction_rows(fit, newdata)
  if (!nrow(covariates) || anyNA(covariates)) fail("`newdata` needs rows, and no NA in them.")
  lapply(stats::setNames(seq_len(nrow(newdata)), rownames(newdata)), function(row) {
    curve(list(covariates = if (ncol(covariates)) covariates[row, , drop = FALSE]))
  })
}

#' @rdname lines.lps_fit
#' @export
lines.lps_dist <- function(x, type = c("survival", "hazard", "cdf", "density"), ...) {
  type <- check_choice(type, c("survival", "hazard", "cdf", "density"), "type")
  plot(x, type, add = TRUE, ...)
}
