#' Plot the cumulative incidence of competing causes
#'
#' Draws the fitted cumulative incidence of each cause over its Aalen-Johansen estimate, which
#' assumes no model. Colours show the causes. If the covariates form at most four groups, each group
#' has a panel. Otherwise the fitted curves are averaged over the fitted rows.
#'
#' To check the law of one cause in more detail, plot its own fit: `plot(x$causes[[1]])`.
#'
#' @param x A result of [lps_fit()] with competing causes; see [lps_causes].
#' @param ci Whether to shade Wald bands. Averaged curves have none.
#' @param level The confidence level of the bands.
#' @param ... Graphical arguments, such as `xlab` or `ylim`.
#' @return Invisibly, a data frame of the curves: `group`, `cause`, `time`, the `fitted` incidence
#'   and the `empirical` one.
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   waiting <- subset(survival::transplant, futime > 0)
#'   plot(lps_fit(survival::Surv(futime, event) ~ 1, "loglogistic", waiting), xlab = "Days")
#' }
#' @export
plot.lps_causes <- function(x, ci = TRUE, level = 0.95, ...) {
  fits <- by_cause(x, check_usable, "x")
  lifetimes <- fits[[1]]$data
  if (isTRUE(lifetimes$design[["changing"]])) {
    fail("`x` has covariates that change within units, so no one curve of incidence belongs to it.")
  }
  level <- if (check_flag(ci, "ci")) check_level(level)
  groups <- covariate_groups(fits[[1]])
  if (!length(groups) || length(groups) > 4) groups <- list(seq_along(lifetimes$time))
  titles <- if (length(groups) > 1) names(groups) else ""
  panels <- lapply(groups, incidence_curves, x, level)
  top <- max(vapply(panels, function(panel) max(panel$steps$incidence, panel$curves$fitted), 0))
  with_panels(length(groups), Map(function(panel, title) {
    draw_incidence(panel, title, top, ...)
  }, panels, titles))
  curves <- Map(function(panel, title) cbind(group = title, panel$curves), panels, titles)
  invisible(do.call(rbind, unname(curves))[c("group", "cause", "time", "fitted", "empirical")])
}

# The times of failure, and the `incidence` just after each: a column for each cause.
aalen_johansen <- function(lifetimes, cause) {
  weights <- if (is.null(lifetimes$weights)) rep(1, length(cause)) else lifetimes$weights
  failed <- !is.na(cause)
  steps <- kaplan_meier(lifetimes$time, failed, weights, lifetimes$entry)
  of_step <- as.integer(cause[failed])[order(lifetimes$time[failed])]
  incidence <- outer(of_step, seq_len(nlevels(cause)), `==`) * (steps$before - steps$after)
  for (k in seq_len(ncol(incidence))) incidence[, k] <- cumsum(incidence[, k])
  list(time = c(0, steps$to), incidence = rbind(0, incidence))
}

incidence_curves <- function(rows, fit, level) {
  lifetimes <- fit$causes[[1]]$data
  own <- take_rows(lifetimes, rows)
  start <- earliest_entry(own)
  times <- start + (max(own$time) - start) * seq(0, 1, length.out = 61)^2
  steps <- aalen_johansen(own, fit$cause[rows])
  rows <- intersect(rows, first_rows(lifetimes))
  is_one <- is.null(own$covariates) || nrow(unique(own$covariates)) == 1
  # An even sample of the rows, by their weights, stands for many.
  shares <- cumsum(if (is.null(own$weights)) rows > 0 else lifetimes$weights[rows])
  picks <- rows[findInterval(stats::ppoints(if (is_one) 1 else 200) * max(shares), shares) + 1]
  newdata <- if (!is.null(own$covariates)) fitted_inputs(fit$causes[[1]])[picks, , drop = FALSE]
  has_band <- is_one && !is.null(level)
  found <- predict(fit, newdata, "incidence", times, c(level, 0.95)[1],
    given = start, conf.int = has_band
  )
  curves <- data.frame(
    cause = found$cause, time = found$at, fitted = stats::ave(found$estimate, found$cause, found$at)
  )
  if (has_band) curves[c("lower", "upper")] <- found[c("lower", "upper")]
  curves <- curves[found$row == 1, ]
  curves$empirical <- steps$incidence[cbind(findInterval(curves$time, steps$time), curves$cause)]
  list(curves = curves, steps = steps)
}

draw_incidence <- function(panel, title, top, ...) {
  curves <- split(panel$curves, panel$curves$cause)
  colours <- plot_colours(length(curves))
  span <- range(panel$curves$time)
  draw_with(plot, list(
    x = span, y = c(0, 1.3 * top), type = "n", xlab = "Time", ylab = "Cumulative incidence",
    main = title
  ), ...)
  for (k in seq_along(curves)) {
    one <- curves[[k]]
    if (!is.null(one$lower)) {
      graphics::polygon(c(one$time, rev(one$time)), c(one$lower, rev(one$upper)),
        col = grDevices::adjustcolor(colours[k], 0.15), border = NA
      )
    }
    heights <- panel$steps$incidence[, k]
    lines(c(panel$steps$time, span[2]), c(heights, max(heights)), type = "s", col = colours[k])
    lines(one$time, one$fitted, col = colours[k], lwd = 2, lty = 2)
  }
  graphics::legend("topleft", c(names(curves), "Aalen-Johansen", "Fitted"),
    col = c(colours, plot_grey, plot_grey), lty = c(rep(1, length(curves)), 1, 2),
    lwd = c(rep(2, length(curves)), 1, 2), bty = "n", cex = 0.85,
    ncol = if (graphics::par("pin")[1] > 4) 2 else 1
  )
}
