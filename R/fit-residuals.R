#' Residuals of a fit, and samples from it
#'
#' | `type` | Residual | Use |
#' |---|---|---|
#' | `"coxsnell"` | The fitted cumulative hazard r | A unit exponential sample, under a true model |
#' | `"quantile"` | The normal value with the probability of r | A normal Q-Q plot |
#' | `"martingale"` | Observed less expected failures: 1 - r, or -r if censored | A covariate's form |
#' | `"deviance"` | The signed root of the row's deviance | Outliers |
#'
#' The hazard is counted from the row's entry, and allows for `rtrunc`. The martingale residuals of
#' a unit's start-stop rows add up to that of the unit. A positive martingale or deviance residual
#' means an early failure, as for [survival::coxph()]. Residuals are not multiplied by `weights`.
#'
#' A right-censored time gives a right-censored Cox-Snell or quantile residual. A left- or
#' interval-censored one gives them at the middle, in probability, of its interval. Its martingale
#' residual is the mean of 1 - r over the interval. A row's deviance is twice the log likelihood that
#' it would gain from a hazard ratio of its own.
#'
#' `simulate()` draws uncensored times at the fitted rows' covariates, each between its entry and
#' its `rtrunc`, and each row as often as its weight says. With `newdata` it draws one time for each
#' of those rows, from time 0. The times have no background hazard, so `bhazard` draws a warning.
#'
#' @param object A result of [lps_fit()].
#' @param type The kind of residual; see below.
#' @param nsim Number of samples; at most 2^31 values in all.
#' @param seed If given, the seed for this call; the random stream is restored afterwards.
#' @param ... Unused.
#' @param newdata A data frame of covariates.
#' @return `residuals()`: one value per fitted row; under `na.exclude`, also an `NA` for each row
#'   that was dropped. With censoring, the attribute `"censoring"` says `"exact"`, `"right"`,
#'   `"left"` or `"interval"` for each. `simulate()`: a data frame with one column per sample, and
#'   the attribute `"seed"` that [stats::simulate()] describes.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' qqnorm(residuals(fit, "quantile"))
#' by_smoking <- lps_fit(time ~ smoke, "weibull", weaning)
#' scatter.smooth(weaning$yschool, residuals(by_smoking, "martingale"))
#' head(simulate(fit, 2, seed = 1))
#' @importFrom stats residuals simulate
#' @export
residuals.lps_fit <- function(object, type = c("coxsnell", "quantile", "martingale", "deviance"),
                              ...) {
  warn_unused(...)
  check_usable(object)
  if (is.character(type)) type <- sub("-", "", tolower(type), fixed = TRUE)
  type <- check_choice(type, c("coxsnell", "quantile", "martingale", "deviance"), "type")
  if (!is.null(object$data$bhazard)) {
    fail("`object` has `bhazard`, and a residual would need that hazard's integral over each life.")
  }
  padded <- function(values) stats::naresid(object$na.action, values)
  censoring <- if (!is.null(object$data$upper)) padded(censoring_of(object$data))
  structure(padded(row_residuals(object, type)), censoring = censoring)
}

# One for each fitted row.
row_residuals <- function(fit, type = "coxsnell") {
  ends <- function(times) pmax(0, -observed_log_survival(fit, times))
  censoring <- censoring_of(fit$data)
  closed <- censoring %in% c("left", "interval")
  from <- ends(fit$data$time)
  width <- ifelse(censoring == "right", Inf, 0)
  if (any(closed)) width[closed] <- pmax(ends(fit$data$upper) - from, 0)[closed]
  if (type == "martingale") return(martingale_residuals(from, width))
  if (type == "deviance") return(deviance_residuals(from, width))
  from[closed] <- from[closed] - log1p(expm1(-width[closed]) / 2)
  if (type == "coxsnell") from else normal_scores(from)
}

# For failures between the cumulative hazards `from` and `from + width`.
martingale_residuals <- function(from, width) {
  ifelse(width == 0, 1, ifelse(width == Inf, 0, width / expm1(width))) - from
}

deviance_residuals <- function(from, width) {
  # The row's log likelihood, less a constant, if its hazard is multiplied by `ratio`.
  loglik <- function(ratio) log(ifelse(width == 0, ratio, -expm1(-ratio * width))) - ratio * from
  best <- ifelse(width == 0, 1 / from, log1p(width / from) / width)
  # A row that is open at either end can be made certain.
  top <- ifelse(width == Inf | from == 0, ifelse(width == 0, Inf, 0), loglik(best))
  sign(martingale_residuals(from, width)) * sqrt(2 * pmax(top - loglik(1), 0))
}

# At one time per fitted row.
fitted_log_survival <- function(fit, times) {
  row_log_survival(row_laws(fit, fit$data$covariates), times)
}

# Each row's log survival at its `entry`, and that less the fall to its `rtrunc`.
observation_window <- function(fit) {
  at <- function(times, none) if (is.null(times)) none else fitted_log_survival(fit, times)
  start <- at(fit$data$entry, 0)
  end <- at(fit$data$rtrunc, -Inf)
  list(start = start, fall = replace(end, fit$data$rtrunc == Inf, -Inf) - start)
}

# The same, given that the row was observed at all.
observed_log_survival <- function(fit, times) {
  window <- observation_window(fit)
  log_s <- fitted_log_survival(fit, times) - window$start
  if (is.null(fit$data$rtrunc)) return(log_s)
  log_s + log(-expm1(pmin(window$fall - log_s, 0, na.rm = TRUE))) - log(-expm1(window$fall))
}

# Of Cox-Snell residuals. Before R 4.3, qnorm() keeps only five digits far out.
normal_scores <- function(residuals) {
  residuals[] <- cpp_normal_scores(-residuals)
  residuals
}
