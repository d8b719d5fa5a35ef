#' Profile likelihoods
#'
#' Computes the highest log likelihood that the model can reach at each value of one coefficient.
#' The curve shows what a standard error cannot. If it levels off, the data do not bound the
#' coefficient on that side. If it is highest at one end, the estimate is on a boundary. A second
#' hump is a second local maximum.
#'
#' The curve covers every maximum in `fit$optima` whose log likelihood is within 10 of the highest.
#' It continues until it has fallen by 6, has levelled off, or has reached the edge of the region
#' that the fit searches.
#'
#' In the plot, a dot marks the estimate. The values at which the curve is above the dashed line
#' form the profile interval of [confint.lps_fit()]. If the values span many orders of magnitude,
#' the axis is stretched, much like a logarithmic one. The curve is dotted where another parameter
#' has reached the edge of the search region, because the true profile may be higher there.
#'
#' @param fit,fitted A result of [lps_fit()] with `method = "mle"` or `"mps"`.
#' @param parm The names or positions of coefficients. The default is all of them.
#' @param x A result of `lps_profile()`.
#' @param level The confidence level that the dashed line marks.
#' @param ... For `plot()`, graphical arguments such as `main`.
#' @return A data frame of class `lps_profile`, with a row for each point. The columns `parameter`,
#'   `value` and `logLik` give the curve; for `method = "mps"`, `logLik` is the log product of
#'   spacings. The column `position` is the place on the plot's axis, and `on_edge` is `TRUE` on the
#'   dotted part. `profile()` returns the same as `lps_profile()`. `plot()` returns `x` invisibly.
#' @examples
#' two_peaks <- profile(lps_fit(weaning$time, "exppois"), "lambda")
#' head(two_peaks)
#' plot(two_peaks)
#' @export
lps_profile <- function(fit, parm = NULL) {
  check_usable(fit, "fit")
  refuse_robust(fit, "fit", "a profile", "Use Wald intervals, or lps_boot().")
  if (!fit$method %in% likelihood_methods) {
    fail("`fit` was fitted by \"", fit$method, "\", which has no likelihood to profile.")
  }
  parm <- unique(check_parm(parm, names(fit$coefficients)))
  if (!length(parm)) fail("`parm` must name a coefficient that `fit` estimates.")
  peaks <- fit$optima[[1]] > fit$objective - 10
  drop <- max(6.01, fit$objective - fit$optima[[1]][peaks] + 2)
  profiles <- with_region(list(fit), drop, function(region) {
    sapply(parm, profile_curve, fit, region, fit$peaks[peaks], drop, simplify = FALSE)
  })
  structure(do.call(rbind, unname(lapply(profiles, `[[`, "table"))),
    marks = lapply(profiles, `[[`, "marks"), class = c("lps_profile", "data.frame")
  )
}

#' @rdname lps_profile
#' @importFrom stats profile
#' @export
profile.lps_fit <- function(fitted, parm = NULL, ...) {
  warn_unused(...)
  lps_profile(fitted, parm)
}

# The `table` of one profile, and the `marks` of its plot: the estimate, and the axis's ticks.
profile_curve <- function(name, fit, region, peaks, drop) {
  quantity <- coefficient_quantity(name, fit)
  position <- function(working) cpp_coefficient_scale(region, quantity$axis, working, FALSE)
  natural <- function(position) {
    natural_values(fit, name, cpp_coefficient_scale(region, quantity$axis, position, TRUE))
  }
  at_edge <- numeric()
  height <- function(position) {
    point <- cpp_profile_height(region, quantity, position)
    if (point[2] > 0) at_edge <<- c(at_edge, position)
    point[1]
  }
  peaks <- position(vapply(peaks, `[[`, 0, name))
  points <- if (name == "m" && searches_m(fit$model)) {
    positions <- log(unique(round(exp(sort(c(peaks, seq(0, log(most_trials), length.out = 30)))))))
    list(positions = positions, heights = vapply(positions, height, 0))
  } else {
    inner <- range(peaks[is.finite(peaks)])
    ends <- range(cpp_profile_limits(region, quantity, drop)[3:4], inner, finite = TRUE)
    ends <- vapply(1:2, function(side) before_level(height, inner[side], ends[side]), 0)
    grid <- c(peaks[is.finite(peaks)], seq(ends[1], ends[2], length.out = 31))
    trace_profile(height, sort(unique(grid)))
  }
  points <- lapply(points, `[`, is.finite(points$heights))
  values <- natural(points$positions)
  # Where the two scales are much alike, the parameter's own is easier to read.
  slopes <- abs(diff(natural(seq(min(points$positions), max(points$positions), length.out = 9))))
  plain <- all(is.finite(values)) && max(slopes) < 12 * min(slopes)
  ticks <- if (!plain) round_ticks(range(points$positions), natural, function(value) {
    position(suppressWarnings(to_working(fit$model, stats::setNames(value, name)))[[1]])
  })
  list(
    table = data.frame(
      parameter = name, value = values, logLik = points$heights,
      position = if (plain) values else points$positions, on_edge = points$positions %in% at_edge
    ),
    marks = list(
      estimate = c(if (plain) fit$coefficients[[name]] else peaks[1], fit$objective), ticks = ticks
    )
  )
}

# Brings the `end` of a curve in, for as long as its outer half is level.
before_level <- function(height, inner, end) {
  last <- height(end)
  for (halving in 1:60) {
    middle <- (inner + end) / 2
    if (abs(end - inner) < 4 || !isTRUE(abs(height(middle) - last) < 1e-3)) break
    end <- middle
  }
  end
}

# Adds points where the curve bends most.
trace_profile <- function(height, positions) {
  heights <- vapply(positions, height, 0)
  for (added in seq_len(if (length(positions) > 2) 20 else 0)) {
    widths <- diff(positions)
    turns <- abs(diff(diff(pmax(heights, max(heights) - 20)) / widths))
    k <- which.max(widths^2 * (c(0, turns) + c(turns, 0)) * (widths > 1e-3 * sum(widths)))
    middle <- positions[k] + widths[k] / 2
    positions <- append(positions, middle, k)
    heights <- append(heights, height(middle), k)
  }
  list(positions = positions, heights = heights)
}

# Positions of round values, named by their labels: the roundest near each of six even places.
round_ticks <- function(range, natural, position) {
  cell <- diff(range) / 5
  ticks <- lapply(range[1] + cell * 0:5, function(target) {
    value <- natural(target)
    rounded <- function(x) c(sign(x) * 10^round(log10(abs(x))), signif(x, 1:6))
    candidates <- c(0, rbind(rounded(value), if (value > 0.9 && value < 1) 1 - rounded(1 - value)))
    at <- vapply(candidates, position, 0)
    best <- which(abs(at - target) < 0.3 * cell)[1]
    gap <- 1 - candidates[best]
    label <- format(candidates[best])
    if (isTRUE(gap > 0 && gap < 5e-5)) label <- paste0("1-", signif(gap, 2))
    if (!is.na(best)) stats::setNames(at[best], label)
  })
  unlist(ticks)
}

#' @rdname lps_profile
#' @export
plot.lps_profile <- function(x, level = 0.95, ...) {
  if (is.null(attr(x, "marks")) || !nrow(x)) fail("`x` must keep its columns, and some rows.")
  level <- check_level(level)
  with_panels(length(unique(x$parameter)), draw_profiles(x, level, ...))
}

draw_profiles <- function(.profile, .level, ...) {
  given <- list(...)
  given$log <- NULL
  for (name in unique(.profile$parameter)) {
    curve <- .profile[.profile$parameter == name, ]
    marks <- attr(.profile, "marks")[[name]]
    top <- max(curve$logLik, marks$estimate[2])
    cutoff <- -nominal_drop(.level)
    lowest <- min(1.2 * cutoff, max(min(curve$logLik) - top, -12))
    frame <- list(
      range(curve$position), c(lowest, 0), name, "Relative log-likelihood",
      xaxt = if (is.null(marks$ticks)) "s" else "n"
    )
    do.call(draw_frame, utils::modifyList(frame, given), quote = TRUE)
    if (!is.null(marks$ticks)) graphics::axis(1, marks$ticks, names(marks$ticks))
    graphics::abline(h = cutoff, col = plot_grey, lty = 2)
    heights <- curve$logLik - top
    graphics::lines(curve$position, heights, lty = 3, lwd = 2, col = plot_colours(1))
    draw_curves(list(list(x = curve$position, y = replace(heights, curve$on_edge, NA))))
    graphics::points(marks$estimate[1], marks$estimate[2] - top, pch = 19, col = plot_colours(2)[2])
  }
  .profile
}
