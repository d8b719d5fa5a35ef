#' Residuals of a fit, and samples from it
#'
#' `residuals()` gives one residual for each fitted row. `simulate()` draws new lifetimes from the
#' fitted model.
#'
#' @section Residuals:
#' Let r be a row's fitted cumulative hazard, from its entry to its time.
#'
#' | `type` | Residual | Use |
#' |---|---|---|
#' | `"coxsnell"` | r | Compare with the unit exponential distribution |
#' | `"quantile"` | The normal quantile of 1 - exp(-r) | Draw a normal Q-Q plot |
#' | `"martingale"` | 1 - r for a failure, and -r if censored | Plot against a covariate |
#' | `"deviance"` | The signed square root of the row's deviance | Look for outliers |
#'
#' A martingale residual is the observed number of failures less the expected number. A positive
#' martingale or deviance residual means an early failure, as for [survival::coxph()]. The
#' martingale residuals of a unit's start-stop rows add up to the residual of the unit. A row's
#' deviance is twice the log-likelihood that it would gain from a hazard ratio of its own.
#'
#' The Cox-Snell and quantile residuals of a right-censored time are right-censored too. For a left-
#' or interval-censored time, they are taken at the median of the fitted distribution within the
#' interval. The martingale residual of such a time is the mean of 1 - r within the interval.
#'
#' Residuals allow for right truncation. They are not multiplied by `weights`. Under a frailty they
#' use the hazard of the population, and not that of the row's own cluster.
#'
#' @section Simulation:
#' `simulate()` draws one lifetime for each fitted row, at that row's covariates. A row with weight
#' w gets w lifetimes. Each lies after the row's entry and before its `rtrunc`. The lifetimes are
#' not censored, and that of a cured unit is `Inf`.
#'
#' With `newdata`, it draws one lifetime for each of those rows, starting from time 0.
#'
#' The lifetimes do not include a background hazard, so a fit with `bhazard` gives a warning.
#'
#' @param object A result of [lps_fit()].
#' @param type The kind of residual: `"coxsnell"`, `"quantile"`, `"martingale"` or `"deviance"`.
#' @param nsim The number of samples. They may hold at most 2^31 values in all.
#' @param seed A seed for this call alone. The random stream is put back afterwards.
#' @param ... Not used.
#' @param newdata A data frame of covariates.
#' @return `residuals()` returns a vector with one value for each fitted row. Under `na.exclude` it
#'   also has an `NA` for each row that was dropped. For censored data, the attribute `"censoring"`
#'   says whether each row is `"exact"`, or censored on the `"right"`, on the `"left"` or in an
#'   `"interval"`.
#'
#'   `simulate()` returns a data frame with one column for each sample. It has the attribute
#'   `"seed"` that [stats::simulate()] describes.
#' @examples
#' # Does the distribution fit?
#' fit <- lps_fit(aircon, "lindleylog")
#' qqnorm(residuals(fit, "quantile"))
#'
#' # Does schooling belong in this regression, and in what form?
#' by_smoking <- lps_fit(time ~ smoke, "weibull", weaning)
#' scatter.smooth(weaning$yschool, residuals(by_smoking, "martingale"))
#'
#' # Two new samples like the data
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
  row_log_survival(row_laws(fit, fit$data$covariates), pmax(times + exposure_shifts(fit), 0))
}

# Each row's log survival at its `entry`, and that less the fall to its `rtrunc`.
observation_window <- function(fit, entry = fit$data$entry) {
  at <- function(times, none) if (is.null(times)) none else fitted_log_survival(fit, times)
  start <- at(entry, 0)
  end <- at(fit$data$rtrunc, -Inf)
  list(start = start, fall = replace(end, fit$data$rtrunc == Inf, -Inf) - start)
}

# The same, given that the row was observed at all.
observed_log_survival <- function(fit, times, entry = fit$data$entry) {
  window <- observation_window(fit, entry)
  log_s <- fitted_log_survival(fit, times) - window$start
  if (is.null(fit$data$rtrunc)) return(log_s)
  log_s + log(-expm1(pmin(window$fall - log_s, 0, na.rm = TRUE))) - log(-expm1(window$fall))
}

# Of Cox-Snell residuals. Before R 4.3, qnorm() keeps only five digits far out.
normal_scores <- function(residuals) {
  residuals[] <- cpp_normal_scores(-residuals)
  residuals
}
