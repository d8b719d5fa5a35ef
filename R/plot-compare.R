#' Plot the best models of a comparison
#'
#' Overlays the leading models in the panels of [plot.lps_fit()], without bands. With covariates,
#' only the Q-Q and P-P plots of the residuals are drawn.
#'
#' @param x A result of [lps_compare()]. Take a subset of its rows to choose the models yourself.
#' @param which Any panels of [plot.lps_fit()] except `"profile"`. The default is the first four
#'   that suit the data.
#' @param top How many models to draw, from the first row down; at most 7.
#' @inheritParams plot.lps_fit
#' @return Invisibly, a list with a data frame for each panel: the model's name as `curve`, and its
#'   `x` and `y`.
#' @examples
#' comparison <- lps_compare(aircon, c("lindley", "lindleylog", "weibull"))
#' plot(comparison)
#' plot(comparison, "survival", log = "y")
#' @export
plot.lps_comparison <- function(x, which = NULL, top = 4, xlim = NULL, ...) {
  fits <- utils::head(usable_fits(x), check_count(top, "top", most = 7))
  obstacles <- panel_obstacles(fits[[1]]$data)
  # Each model would group the rows in its own way.
  if (any(vapply(fits, function(fit) !is.null(fit$data$covariates), NA))) {
    obstacles[!names(obstacles) %in% c("qq", "pp")] <- "covariates"
  }
  which <- choose_panels(which, obstacles)
  scene <- new_scene(fits, NULL, xlim, NULL, ...)
  with_panels(length(which), sapply(which, draw_panel, scene, ..., simplify = FALSE))
}
