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
#' | `"weibull"`, `"lognormal"` | Probability paper, with the data and the fitted band | |
#' | `"profile"` | A profile for each of `parm`; see [lps_profile()] | `"mle"` or `"mps"` |
#'
#' The bands are pointwise, as in [predict.lps_fit()]: by the delta method for an interior or robust
#' fit, and on a boundary or a ridge from the profile likelihood, interpolated between two dozen
#' times. A group of unlike rows has only the first kind. Where there is neither, Greenwood's band
#' goes around the Kaplan-Meier estimate instead. For left- or
#' interval-censored times, Turnbull's estimate takes the place of Kaplan and Meier's. With delayed
#' entry, survival is conditional on reaching the earliest entry. For a complete sample the estimate
#' is the empirical distribution. The P-P plot draws tied times as one point, at the middle of their
#' step.
#'
#' With covariates, curves are drawn for each level of a lone factor (up to seven), or each pattern
#' of covariates (up to four), or else for the thirds of the rows with the lowest, middle and
#' highest fitted risk. The Q-Q and P-P plots then set the Cox-Snell residuals against the unit
#' exponential law. A cured share is a dotted line, with its size in the legend.
#'
#' On probability paper, every Weibull or every lognormal law is a straight line. The points lie
#' halfway down the steps of the empirical estimate, and `ylim` is in probabilities.
#'
#' With `rtrunc` or `bhazard`, or delayed entry under interval censoring, those estimates are of
#' something else than the fitted law. The fitted curves are then drawn alone, the Q-Q and P-P plots
#' use residuals (which `bhazard` rules out), and there is no `"ttt"` or probability paper.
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
#'   and `y`, and any band's `lower` and `upper`. Probability paper gives
#'   probabilities, and the attribute `"cured"` of a survival panel has any cured shares. For
#'   `"profile"`, the result of [lps_profile()].
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' plot(fit)
#' plot(fit, which = c("pp", "ttt", "profile"))
#' plot(fit, c("weibull", "lognormal"))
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
    pp = panel_pp, cdf = panel_cdf, ttt = panel_ttt, weibull = panel_weibull,
    lognormal = panel_lognormal
  )
  # A logarithmic axis is for times, not for probabilities.
  given <- list(...)
  given$log <- if (!.name %in% c("pp", "ttt")) .scene$log
  do.call(panel, c(list(.scene), given), quote = TRUE)
}

# For each panel, what in the data rules it out; "" if nothing does.
panel_obstacles <- function(lifetimes) {
  first <- function(...) c(..., "")[1]
  estimate <- first(empirical_obstacle(lifetimes))
  residual <- if (is.null(lifetimes$bhazard)) "" else estimate
  c(
    density = first(complications(lifetimes)), survival = "", hazard = "", qq = residual,
    pp = residual, cdf = "", ttt = first(if (length(lifetimes$covariates)) "covariates", estimate),
    weibull = estimate, lognormal = estimate
  )
}

choose_panels <- function(which, obstacles, others = NULL) {
  possible <- names(obstacles)[!nzchar(obstacles)]
  if (!length(possible)) fail("No panel holds for these data; plot each of `x$fits` alone.")
  if (is.null(which)) return(utils::head(setdiff(possible, "cdf"), 4))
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
