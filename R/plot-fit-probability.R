# The Q-Q and P-P panels.

judged_by_residuals <- function(scene) {
  !scene$has_empirical || any(vapply(scene$fits, function(fit) !is.null(fit$data$covariates), NA))
}

# A fit's distribution `d`, and points of the empirical one: a `time` and its `survival`. Where the
# rows have no one law to estimate, the times are Cox-Snell residuals.
probability_points <- function(fit, scene) {
  lifetimes <- fit$data
  steps <- scene$steps
  if (judged_by_residuals(scene)) {
    d <- new_dist(model_table$exp, c(beta = 1))
    lifetimes <- as_residuals(fit)
    steps <- empirical_survival(lifetimes)
  } else {
    d <- fitted_dist(fit)
  }
  at_start <- lps_cdf(d, earliest_entry(lifetimes), lower.tail = FALSE, log.p = TRUE)
  c(plotting_positions(steps), list(d = d, at_start = at_start))
}

as_residuals <- function(fit) {
  residual <- function(times) pmax(-observed_log_survival(fit, times), 0)
  upper <- fit$data$upper
  # With a cure, the cumulative hazard at Inf is finite.
  if (!is.null(upper)) upper <- replace(residual(upper), upper == Inf, Inf)
  new_lifetimes(residual(fit$data$time), upper, weights = fit$data$weights)
}

panel_qq <- function(scene, ...) {
  clouds <- lapply(scene$fits, function(fit) {
    points <- probability_points(fit, scene)
    log_s <- log(points$survival) + points$at_start
    data.frame(x = quantile(points$d, log_s, lower.tail = FALSE, log.p = TRUE), y = points$time)
  })
  values <- unlist(clouds, use.names = FALSE)
  given <- list(...)
  # Both axes are times, so they are logarithmic together or not at all.
  given$log <- if (scene$log_x) "xy"
  values <- values[is.finite(values) & (values > 0 | !scene$log_x)]
  limits <- if (length(values)) range(values) else scene$xlim
  labels <- if (!judged_by_residuals(scene)) {
    list("Fitted quantile", "Observed time")
  } else {
    list("Exponential quantile", "Cox-Snell residual")
  }
  do.call(draw_frame, c(list(limits, limits), labels, given), quote = TRUE)
  draw_clouds(clouds, scene)
}

panel_pp <- function(scene, ...) {
  observed <- lapply(scene$fits, probability_points, scene)
  clouds <- lapply(observed, function(points) {
    log_s <- lps_cdf(points$d, points$time, lower.tail = FALSE, log.p = TRUE)
    data.frame(x = -expm1(log_s - points$at_start), y = 1 - points$survival)
  })
  # Heavy censoring leaves only the low probabilities.
  limits <- c(0, min(1, 1.1 * max(unlist(clouds, use.names = FALSE), 1e-6)))
  draw_frame(limits, limits, "Fitted probability", "Observed probability", ...)
  merged <- Map(merge_ties, clouds, lapply(observed, `[[`, "time"))
  # The symbols of several models would cover each other.
  if (length(merged) > 1 && nrow(merged[[1]]) > 30) {
    draw_diagonal()
    draw_curves(merged, lwd = 1.2)
    draw_legend(scene, merged)
  } else {
    draw_clouds(merged, scene)
  }
  stacked(clouds)
}

# Tied times share a fitted probability, and would stack into a bar. Its middle stands for them.
merge_ties <- function(cloud, times) {
  first <- !duplicated(times)
  last <- !duplicated(times, fromLast = TRUE)
  data.frame(x = cloud$x[first], y = (cloud$y[first] + cloud$y[last]) / 2)
}

draw_clouds <- function(clouds, scene) {
  colours <- plot_colours(length(clouds))
  symbols <- rep_len(c(1, 2, 0, 5, 6, 3, 4), length(clouds))
  for (k in rev(seq_along(clouds))) {
    cloud <- clouds[[k]][clouds[[k]]$y > 0 | !graphics::par("ylog"), ]
    graphics::points(cloud$x, cloud$y, col = colours[k], pch = symbols[k], cex = 0.7)
  }
  draw_diagonal()
  if (is.null(scene$level)) {
    graphics::legend("bottomright", names(clouds),
      col = colours, pch = symbols, bty = "n", cex = 0.85
    )
  }
  stacked(clouds)
}
