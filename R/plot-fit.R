#' Plot a fit against its data
#'
#' By default, draws the first four of these panels that hold for the data, on one page.
#'
#' | `which` | Panel | Needs |
#' |---|---|---|
#' | `"density"` | The density over a histogram | A complete sample |
#' | `"survival"` | Survival with a band, over the Kaplan-Meier estimate | |
#' | `"hazard"` | The hazard with a band, over a piecewise constant estimate | |
#' | `"qq"` | Observed against fitted quantiles | |
#' | `"pp"` | Observed against fitted probabilities | |
#' | `"cdf"` | The complement of `"survival"` | |
#' | `"ttt"` | The scaled total time on test; see [lps_ttt()] | No covariates |
#' | `"profile"` | A profile for each of `parm`; see [lps_profile()] | `"mle"` or `"mps"` |
#'
#' The bands are pointwise, by the delta method, as in [predict.lps_fit()]. A fit without standard
#' errors gets Greenwood's band around the Kaplan-Meier estimate instead. For left- or
#' interval-censored times, Turnbull's estimate takes the place of Kaplan and Meier's. With delayed
#' entry, survival is conditional on reaching the earliest entry. For a complete sample the estimate
#' is the empirical distribution. The P-P plot draws tied times as one point, at the middle of their
#' step.
#'
#' With covariates, survival and hazard are drawn for each pattern of covariates if there are at
#' most four, and otherwise for the thirds of the rows with the lowest, middle and highest fitted
#' risk. The Q-Q and P-P plots then set the Cox-Snell residuals against the unit exponential law.
#'
#' @param x A result of [lps_fit()].
#' @param which The panels to draw.
#' @param level The confidence level of the bands and of the profiles' cut-off.
#' @param parm The coefficients to profile; all by default.
#' @param xlim The range of the time axes. By default it holds the data, but for any outliers far
#'   beyond the rest; the Q-Q plot shows those.
#' @param ... Graphical arguments for each panel's frame, such as `main` or `log`. Very skewed
#'   times get `log = "x"` unless `log` or `xlim` is given.
#' @return Invisibly, a list with a data frame for each panel: the fitted `curve`'s name, its `x`
#'   and `y`, and any band's `lower` and `upper`. For `"profile"`, the result of [lps_profile()].
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' plot(fit)
#' plot(fit, which = c("pp", "ttt", "profile"))
#' plot(lps_fit(time ~ smoke, "lindleylog", weaning), "survival")
#' @export
plot.lps_fit <- function(x, which = NULL, level = 0.95, parm = NULL, xlim = NULL, ...) {
  check_usable(x, "x")
  level <- check_level(level)
  which <- choose_panels(which, panel_obstacles(x$data), "profile")
  if (!is.null(parm) && !"profile" %in% which) warn("`parm` is used only by the panel \"profile\".")
  profile <- if ("profile" %in% which) lps_profile(x, parm)
  scene <- new_scene(list(Fitted = x), covariate_groups(x), xlim, level, ...)
  drawn <- list()
  with_panels(sum(which != "profile") + length(unique(profile$parameter)), for (name in which) {
    drawn[[name]] <- switch(name,
      profile = draw_profiles(profile, level, ...),
      draw_panel(name, scene, ...)
    )
  })
  invisible(drawn)
}

draw_panel <- function(.name, .scene, ...) {
  panel <- switch(.name,
    density = panel_density, survival = panel_survival, hazard = panel_hazard, qq = panel_qq,
    pp = panel_pp, cdf = panel_cdf, ttt = panel_ttt
  )
  # A logarithmic axis is for times, not for probabilities.
  given <- list(...)
  given$log <- if (!.name %in% c("pp", "ttt")) .scene$log
  do.call(panel, c(list(.scene), given), quote = TRUE)
}

# For each panel, what in the data rules it out; "" if nothing does.
panel_obstacles <- function(lifetimes) {
  c(
    density = paste(complications(lifetimes), collapse = ""), survival = "", hazard = "", qq = "",
    pp = "", cdf = "", ttt = if (is.null(lifetimes$covariates)) "" else "covariates"
  )
}

choose_panels <- function(which, obstacles, others = NULL) {
  possible <- names(obstacles)[!nzchar(obstacles)]
  if (is.null(which)) return(utils::head(possible, 4))
  if (!is.character(which) || !length(which)) {
    fail("`which` must name panels, among ", quoted(c(possible, others)), ".")
  }
  which <- vapply(which, check_choice, "", c(names(obstacles), others), "which", USE.NAMES = FALSE)
  for (name in setdiff(which, c(possible, others))) {
    fail(
      "`which = \"", name, "\"` does not hold for data with ", obstacles[[name]], "; these do: ",
      quoted(c(possible, others)), "."
    )
  }
  unique(which)
}
