# The Q-Q and P-P panels.

# A fit's distribution `d`, and points of the empirical one: a `time` and its `survival`. With
# covariates, the times are Cox-Snell residuals.
probability_points <- function(fit, steps) {
  lifetimes <- fit$data
  if (is.null(lifetimes$covariates)) {
    d <- fitted_dist(fit)
  } else {
    d <- new_dist(model_table$exp, c(beta = 1))
    for (name in c("time", "upper", "entry")[lengths(lifetimes[c("time", "upper", "entry")]) > 0]) {
      lifetimes[[name]] <- -fitted_log_survival(fit, lifetimes[[name]])
    }
    steps <- empirical_survival(lifetimes)
  }
  steps <- thinned_steps(steps)
  # Halfway down its step for an exact time; an interval's step is known only at its end.
  survival <- ifelse(steps$from == steps$to, (steps$before + steps$after) / 2, steps$after)
  list(
    d = d, time = steps$to[survival > 0], survival = survival[survival > 0],
    at_start = lps_cdf(d, earliest_entry(lifetimes), lower.tail = FALSE, log.p = TRUE)
  )
}

panel_qq <- function(scene, ...) {
  clouds <- lapply(scene$fits, function(fit) {
    points <- probability_points(fit, scene$steps)
    log_s <- log(points$survival) + points$at_start
    data.frame(x = quantile(points$d, log_s, lower.tail = FALSE, log.p = TRUE), y = points$time)
  })
  values <- unlist(clouds, use.names = FALSE)
  given <- list(...)
  # Both axes are times, so they are logarithmic together or not at all.
  given$log <- if (scene$log_x) "xy"
  values <- values[is.finite(values) & (values > 0 | !scene$log_x)]
  limits <- if (length(values)) range(values) else scene$xlim
  labels <- if (is.null(scene$lifetimes$covariates)) {
    list("Fitted quantile", "Observed time")
  } else {
    list("Exponential quantile", "Cox-Snell residual")
  }
  do.call(draw_frame, c(list(limits, limits), labels, given), quote = TRUE)
  draw_clouds(clouds, scene)
}

panel_pp <- function(scene, ...) {
  observed <- lapply(scene$fits, probability_points, scene$steps)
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
