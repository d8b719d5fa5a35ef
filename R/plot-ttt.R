#' The scaled total time on test
#'
#' Shows the shape of the hazard before any model is fitted. The curve lies on the diagonal for a
#' constant hazard. It lies above the diagonal for a rising hazard, and below it for a falling one.
#' For a bathtub shape it is first convex and then concave. For a hump it is the reverse.
#'
#' For a complete sample, the i-th of n sorted times gives the point i / n against the total time
#' that all units have lived by then, as a share of the sum of the times. With censoring or delayed
#' entry, both come from the Kaplan-Meier or Turnbull estimate, and are scaled to 1 at the last
#' event. A fit with `rtrunc` or `bhazard` is refused, since neither estimate allows for those.
#'
#' @param x Times, as for [lps_fit()] but without covariates, or a fit. For `plot()`, a result of
#'   `lps_ttt()`.
#' @inheritParams lps_fit
#' @param ... Graphical arguments, such as `main`.
#' @return A data frame of class `lps_ttt`, with a row per event and the columns `time`, `failed`
#'   (the share of the failures) and `ttt`. `plot()` returns it invisibly.
#' @references Aarset, M. V. (1987). How to identify a bathtub hazard rate. *IEEE Transactions on
#'   Reliability*, 36, 106-108.
#' @seealso [plot.lps_fit()], whose `which = "ttt"` adds the fitted curve.
#' @examples
#' plot(lps_ttt(aircon))
#' @export
lps_ttt <- function(x, data = NULL, weights = NULL) {
  if (missing(x)) fail("`x`, the times, is missing.")
  if (inherits(x, "lps_fit")) {
    if (nargs() > 1) warn("`data` and `weights` are not used, since the fit `x` has its own.")
    return(scaled_ttt(x$data))
  }
  scaled_ttt(read_lifetimes(x, data, looked_up("weights", data, environment())))
}

scaled_ttt <- function(lifetimes) {
  if (!is.null(lifetimes$covariates)) {
    fail("`x` has covariates, but the total time on test is for one sample; take each group alone.")
  }
  obstacle <- empirical_obstacle(lifetimes)
  if (!is.null(obstacle)) fail("`x` has ", obstacle, ", for which the total time on test fails.")
  steps <- empirical_survival(lifetimes)
  lived <- time_on_test(steps, earliest_entry(lifetimes))
  last <- nrow(steps)
  if (lived[last] == 0) fail("`x` needs an event after time 0.")
  table <- data.frame(
    time = steps$to, failed = (1 - steps$after) / (1 - steps$after[last]), ttt = lived / lived[last]
  )
  structure(table, class = c("lps_ttt", "data.frame"))
}

#' @rdname lps_ttt
#' @export
plot.lps_ttt <- function(x, ...) {
  if (!all(c("failed", "ttt") %in% names(x))) fail("`x` must keep its columns `failed` and `ttt`.")
  draw_ttt(x, plot_colours(1), ...)
  invisible(x)
}

draw_ttt <- function(table, colour, ...) {
  table <- thinned_steps(table)
  draw_with(draw_curve, list(
    x = c(0, table$failed), y = c(0, table$ttt), type = "l", lwd = 2, col = colour, xlim = 0:1,
    ylim = 0:1, xlab = "Share failed", ylab = "Scaled total time on test"
  ), ...)
  draw_diagonal()
}

# The fitted curves are scaled as the data's is: to 1 at the last event.
panel_ttt <- function(scene, ...) {
  table <- scaled_ttt(scene$lifetimes)
  draw_ttt(table, plot_grey, ...)
  scaled <- function(values) (values - values[1]) / (values[length(values)] - values[1])
  curves <- lapply(scene$curves, function(curve) {
    d <- fitted_dist(curve$fit)
    ends <- c(earliest_entry(scene$lifetimes), max(table$time))
    log_s <- lps_cdf(d, ends, lower.tail = FALSE, log.p = TRUE)
    inner <- log_s[1] + log1p(expm1(diff(log_s)) * 1:99 / 100)
    times <- c(ends[1], quantile(d, inner, lower.tail = FALSE, log.p = TRUE), ends[2])
    data.frame(x = 0:100 / 100, y = scaled(lps_rmst(d, times)))
  })
  draw_curves(curves)
  draw_legend(scene, c(curves, list(list(x = table$failed, y = table$ttt))), "Data")
  stacked(curves)
}
