#' Profile likelihoods
#'
#' The highest log-likelihood at each value of one coefficient, over all values of the others. A
#' curve that levels off is a ridge, one that is highest at its end is a boundary, and a second hump
#' is a second maximum.
#'
#' The curve spans every maximum in `fit$optima` that is within 10 of the highest, and goes on until
#' it has fallen by 6, has levelled off or has reached the edge of the search region. In the plot, a
#' dot marks the estimate, and the values above the dashed line form the profile interval of
#' [confint.lps_fit()]. An axis that spans many orders of magnitude follows the scale of the search.
#' The curve is dotted where the edge of the search region holds another parameter back: the true
#' profile may be higher there.
#'
#' @param fit A result of [lps_fit()] with `method` `"mle"` or `"mps"`.
#' @param parm Names or positions of coefficients; all by default.
#' @param x A result of `lps_profile()`.
#' @param level The confidence level of the dashed line.
#' @param ... Graphical arguments, such as `main`.
#' @return A data frame of class `lps_profile`, with the columns `parameter`, `value`, `logLik` (for
#'   `"mps"`, the log product of spacings), `position` (on the plot's axis) and `on_edge` (the
#'   dotted part). `plot()` returns it invisibly.
#' @examples
#' two_peaks <- lps_profile(lps_fit(weaning$time, "exppois"), "lambda")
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
  terms <- estimator_terms(fit$data, fit$method)
  profiles <- sapply(parm, profile_curve, fit, terms, simplify = FALSE)
  structure(do.call(rbind, unname(lapply(profiles, `[[`, "table"))),
    marks = lapply(profiles, `[[`, "marks"), class = c("lps_profile", "data.frame")
  )
}

# The `table` of one profile, and the `marks` of its plot: the estimate, and the axis's ticks.
profile_curve <- function(name, fit, terms) {
  profile <- profile_function(fit, terms, name)
  whole <- name == "m" && searches_m(fit$model)
  axis <- if (whole) new_profile_axis(fit, name, c(0, 0)) else profile_axis(fit$model, fit, name)
  # The family's search is quick enough to look for other hills at every point.
  at_edge <- numeric()
  height <- function(position) {
    point <- profile(axis$working(position), global = inherits(fit$model, "lps_model"))
    if (point$on_edge) at_edge <<- c(at_edge, position)
    point$value
  }
  natural <- function(position) {
    working <- lapply(axis$working(position), stats::setNames, name)
    vapply(working, function(one) to_natural(fit$model, one)$value, 0)
  }
  peaks <- vapply(fit$peaks[fit$optima[[1]] > fit$objective - 10], function(working) {
    axis$position(working[[name]])
  }, 0)
  points <- if (whole) {
    positions <- log(unique(round(exp(sort(c(peaks, seq(0, log(most_trials), length.out = 30)))))))
    list(positions = positions, heights = vapply(positions, height, 0))
  } else {
    peaks <- pmin(pmax(peaks, axis$range[1]), axis$range[2])
    ends <- vapply(c(-1, 1), function(side) {
      profile_extent(height, axis, side * max(side * peaks), side, fit$objective)
    }, 0)
    trace_profile(height, sort(unique(c(peaks, seq(ends[1], ends[2], length.out = 31)))))
  }
  values <- natural(points$positions)
  # Where the two scales are much alike, the parameter's own is easier to read.
  slopes <- abs(diff(natural(seq(min(points$positions), max(points$positions), length.out = 9))))
  plain <- all(is.finite(values)) && max(slopes) < 12 * min(slopes)
  ticks <- if (!plain) round_ticks(range(points$positions), natural, function(value) {
    axis$position(suppressWarnings(to_working(fit$model, stats::setNames(value, name)))[[1]])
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

# Walks outwards in growing strides, to where the profile has fallen or has nothing more to show.
profile_extent <- function(height, axis, position, direction, top) {
  edge <- axis$range[if (direction < 0) 1 else 2]
  stride <- axis$stride / 2
  before <- height(position)
  lowest <- min(top - 6, before - 2)
  while (position != edge) {
    inner <- position
    position <- if (stride < abs(edge - position)) position + direction * stride else edge
    now <- height(position)
    if (now < lowest) {
      for (halving in 1:4) {
        middle <- (inner + position) / 2
        if (height(middle) < lowest) position <- middle else inner <- middle
      }
      break
    }
    if (abs(now - before) < 1e-3 && stride > 2) break
    before <- now
    stride <- 1.6 * stride
  }
  position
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
    cutoff <- -stats::qchisq(.level, 1) / 2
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
