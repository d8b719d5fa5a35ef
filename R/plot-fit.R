#' Plot a fit against its data
#'
#' Draws the fitted law over estimates that assume no model. By default, it draws the first four of
#' these panels that suit the data, on one page.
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
#' The bands are pointwise, as in [predict.lps_fit()]. An interior or robust fit gets Wald bands. A
#' fit on a boundary or a ridge gets profile bands, interpolated between two dozen times. A curve
#' that averages over rows with different covariates can have only a Wald band. If the fit has no
#' band, Greenwood's band is drawn around the Kaplan-Meier estimate.
#'
#' For left- or interval-censored times, Turnbull's estimate replaces the Kaplan-Meier estimate.
#' With delayed entry, survival is conditional on reaching the earliest entry. For a complete sample
#' the estimate is the empirical distribution. The P-P plot draws tied times as one point, at the
#' middle of their step.
#'
#' With covariates, each group of rows has a curve. The groups are the levels of the only factor, if
#' it has at most seven. Otherwise they are the patterns of covariates, if there are at most four.
#' Otherwise they are the thirds of the rows with the lowest, middle and highest fitted risk. The
#' Q-Q and P-P plots then set the Cox-Snell residuals against the unit exponential law. A cured
#' share is a dotted line, with its size in the legend.
#'
#' On probability paper, every Weibull or every lognormal law is a straight line. The points lie
#' halfway down the steps of the empirical estimate, and `ylim` is in probabilities.
#'
#' The empirical estimates do not allow for `rtrunc`, for `bhazard`, or for delayed entry with
#' interval censoring. For such data the fitted curves are drawn alone, and there is no `"ttt"`
#' panel or probability paper. The Q-Q and P-P plots then use residuals. A fit with `bhazard` has no
#' such plots.
#'
#' @param x A result of [lps_fit()].
#' @param which The panels to draw.
#' @param level The confidence level of the bands and of the profiles' cut-off.
#' @param parm The coefficients to profile; all by default.
#' @param xlim The range of the time axes. By default it covers the data, except for outliers far
#'   beyond the rest. The Q-Q plot shows those.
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
