#' Confidence intervals for the coefficients of a fit
#'
#' Gives profile likelihood, calibrated or Wald intervals. Profile intervals are the default,
#' because the likelihoods of these models are often far from quadratic.
#'
#' A **profile** interval holds the values of a coefficient at which the log likelihood, maximised
#' over the other coefficients, lies within `qchisq(level, 1) / 2` of its maximum. If several local
#' maxima are that high, the interval spans them all. It never leaves the range of the parameter.
#' Where the data do not bound a coefficient, the limit is the end of its range, such as 0, 1 or
#' `Inf`. The same is reported where the likelihood falls only because another parameter has reached
#' the edge of the region that the fit searches. [lps_profile()] shows the curve itself.
#'
#' A **calibrated** interval is a profile interval whose cut-off is taken from simulated samples of
#' the fit. Use it when there are fewer than about 20 failures. [predict.lps_fit()] describes the
#' simulation.
#'
#' A **Wald** interval is the estimate plus and minus a multiple of its standard error, as the
#' papers on these models report it. It can leave the range of the parameter. It is `NA` for a
#' coefficient that has no standard error.
#'
#' @param object A result of [lps_fit()] with `method = "mle"` or `"mps"`.
#' @param parm The names or positions of coefficients. The default is all of them.
#' @param level The confidence level.
#' @param method `"profile"`, `"wald"` or `"calibrated"`. A fit with robust errors has only Wald
#'   intervals, and gets them by default.
#' @param ... Not used.
#' @inheritParams predict.lps_fit
#' @return A matrix with a row for each coefficient, and columns for the lower and upper limits.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' confint(fit)
#' confint(fit, method = "wald")
#'
#' # The Weibull shape from only twelve failures
#' confint(lps_fit(aircon[1:12], "weibull"), "alpha", method = "calibrated", replicates = 199)
#' @importFrom stats confint
#' @export
confint.lps_fit <- function(object, parm, level = 0.95,
                            method = c("profile", "wald", "calibrated"), ..., replicates = NULL,
                            plan = NULL) {
  warn_unused(...)
  check_usable(object)
  level <- check_level(level)
  if (missing(method) && isTRUE(object$robust)) method <- "wald"
  # Scripts may pass on the two choices that were once the default.
  if (identical(method, c("profile", "wald"))) method <- "profile"
  method <- check_choice(method, c("profile", "wald", "calibrated"), "method")
  if (method != "wald" || !isTRUE(object$robust)) check_profilable(object, "object")
  parm <- check_parm(if (!missing(parm)) parm, names(object$coefficients))
  calibration <- read_calibration(method, replicates, plan)
  limits <- if (method == "wald") {
    wald_limits(object$coefficients[parm], standard_errors(object)[parm], level)
  } else {
    coefficient_limits(object, parm, level, calibration)
  }
  interval_matrix(limits, parm, level)
}

check_parm <- function(parm, known) {
  if (is.null(parm)) return(known)
  if (is.numeric(parm) && all(parm %in% seq_along(known))) parm <- known[parm]
  if (!is.character(parm) || !all(parm %in% known)) {
    fail("`parm` must be names or positions among the coefficients ", quoted(known), ".")
  }
  parm
}
