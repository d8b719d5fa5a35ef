#' Predictions from a fit
#'
#' Intervals come from the delta method, on a scale that keeps them in range: the log cumulative
#' hazard for survival, the logit of its share of `at` for the restricted mean, and the logarithm
#' for the rest. They are `NA` where the fit has no standard errors. For a boundary fit they are the
#' sub-model's, and a whole-number `m` is taken as known.
#'
#' `newdata` is coded as the fitted data were: a `difftime` is converted to their unit, and a
#' summary in a term, as in `I(age - mean(age))`, keeps the fit's value. A term that has no value
#' outside the fitted sample, such as `rank(age)`, is refused.
#'
#' @param object A result of [lps_fit()].
#' @param newdata A data frame of covariates. By default, the fitted rows if the model has
#'   covariates, else one row.
#' @param type What to predict; `"rmst"` is the mean restricted to `at`.
#' @param at Times, or probabilities for `"quantile"`; not used for `"mean"`. By default the
#'   quartiles of the observed times, or 0.5.
#' @param level,conf.level Confidence level, in either spelling.
#' @param ... Unused.
#' @param p,times `at` as survreg and flexsurv spell it: `p` for quantiles, `times` for the rest.
#' @param conf.int If `FALSE`, the limits are left out.
#' @return A data frame with the columns `row` (of `newdata`), `at`, `estimate`, `lower` and
#'   `upper`, and one row for each `row` and `at`. A row of `newdata` with an `NA` gives `NA`.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' predict(fit, type = "quantile", at = 0.1) # the B10 life
#'
#' by_group <- lps_fit(time ~ smoke, "weibull", weaning)
#' predict(by_group, data.frame(smoke = 0:1), type = "survival", at = c(10, 20))
#' @importFrom stats predict
#' @export
predict.lps_fit <- function(object, newdata = NULL,
                            type = c("survival", "hazard", "cumhaz", "quantile", "mean", "rmst"),
                            at = NULL, level = 0.95, ..., p = NULL, times = NULL,
                            conf.int = TRUE, conf.level = NULL) {
  warn_unused(...)
  check_usable(object)
  type <- check_choice(type, names(prediction_scales), "type")
  at <- prediction_points(object, type, list(at = at, p = p, times = times))
  if (!missing(level) && !is.null(conf.level)) warn("`level` is not used beside `conf.level`.")
  level <- if (is.null(conf.level)) check_level(level) else check_level(conf.level, "conf.level")
  covariates <- prediction_rows(object, newdata)
  row <- rep(seq_len(nrow(covariates)), each = length(at))
  at <- rep_len(at, length(row))
  scale <- prediction_scales[[type]]
  predictor <- function(working) {
    scale$predict(dist_at(object$model, working), at, row_log_beta(working, covariates)[row])
  }
  estimate <- predictor(object$working)
  table <- data.frame(row = row, at = at, estimate = scale$back(estimate, at))
  if (!check_flag(conf.int, "conf.int")) return(table)
  margin <- stats::qnorm((1 + level) / 2) * delta_method_error(object, predictor)
  # At an end of its range, such as survival at time 0, a prediction is certain.
  if (!is.null(object$covariance)) margin[is.infinite(estimate)] <- 0
  ends <- lapply(c(-1, 1), function(side) scale$back(estimate + side * margin, at))
  table[c("lower", "upper")] <- list(do.call(pmin, ends), do.call(pmax, ends))
  table
}

# `given` holds the points under each of their spellings.
prediction_points <- function(fit, type, given) {
  given <- given[!vapply(given, is.null, NA)]
  suited <- if (type != "mean") c("at", if (type == "quantile") "p" else "times")
  name <- utils::head(intersect(suited, names(given)), 1)
  for (unused in setdiff(names(given), name)) {
    reason <- if (unused %in% suited) "beside `at`" else paste0("for `type = ", quoted(type), "`")
    warn("`", unused, "` is not used ", reason, ".")
  }
  if (type == "mean") return(NA_real_)
  if (!length(name)) {
    if (type == "quantile") return(0.5)
    times <- c(fit$data$time, fit$data$upper[fit$data$upper > fit$data$time])
    return(unname(stats::quantile(times[times > 0 & times < Inf], 1:3 / 4)))
  }
  at <- as.double(check_numeric(plain_numbers(given[[name]], name), name))
  if (type == "quantile" && any(at < 0 | at > 1, na.rm = TRUE)) {
    fail("`", name, "` must be probabilities between 0 and 1 for `type = \"quantile\"`.")
  }
  if (any(at < 0, na.rm = TRUE)) fail("`", name, "` must be times, but it has negative values.")
  at
}

# A model matrix, which has no columns if the fit has no covariates.
prediction_rows <- function(fit, newdata) {
  if (!is.null(newdata) && !is.data.frame(newdata)) {
    fail("`newdata` must be a data frame, but it is ", kind_of(newdata), "; times go in `at`.")
  }
  if (is.null(fit$data$design)) return(matrix(0, if (is.null(newdata)) 1 else nrow(newdata), 0))
  if (is.null(newdata)) return(fit$data$covariates)
  covariates <- new_covariates(fit$data$design, newdata)
  if (any(is.infinite(covariates))) fail("`newdata` has infinite covariates.")
  covariates
}

# NULL without covariates.
row_log_beta <- function(working, covariates) {
  if (length(covariates)) working[["beta"]] + drop(covariates %*% working[colnames(covariates)])
}

# The standard error of each element of predictor(working). The differences run along the axes of
# the covariance, so strongly correlated estimates cause no cancellation.
delta_method_error <- function(fit, predictor) {
  if (is.null(fit$covariance)) return(NA_real_)
  located <- names(which(diag(fit$covariance) > 0))
  if (!length(located)) return(0)
  covariance <- fit$covariance[located, located, drop = FALSE]
  axes <- eigen(stats::cov2cor(covariance), symmetric = TRUE)
  variance <- 0
  for (k in seq_along(located)) {
    direction <- sqrt(diag(covariance) * max(axes$values[k], 0)) * axes$vectors[, k]
    step <- 1e-4 / max(1, abs(direction[located %in% setdiff(fit$model$free, "beta")]))
    moved <- function(by) predictor(replace(fit$working, located, fit$working[located] + by))
    variance <- variance + ((moved(step * direction) - moved(-step * direction)) / (2 * step))^2
  }
  sqrt(variance)
}

# A distribution function of `d` with beta replaced row by row, if `log_beta` is given.
row_function <- function(d, what, at, log_beta, lower.tail = TRUE, log = FALSE) {
  if (is_member(d)) return(member_function(d$member, what, at, lower.tail, log, log_beta))
  switch(what,
    p = lps_cdf(d, at, lower.tail, log),
    q = stats::quantile(d, if (lower.tail) at else -expm1(at), names = FALSE),
    h = log(lps_hazard(d, at)),
    H = log(lps_hazard(d, at, "cumulative"))
  )
}

# Calls measure(d, at) once for each distinct beta.
row_measure <- function(d, measure, at, log_beta) {
  if (is.null(log_beta)) return(measure(d, at))
  values <- rep(NA_real_, length(at))
  for (rows in split(seq_along(at), match(log_beta, unique(log_beta[!is.na(log_beta)])))) {
    d$member[c("beta", "log_beta")] <- list(exp(log_beta[rows[1]]), log_beta[rows[1]])
    values[rows] <- measure(d, at[rows])
  }
  values
}

# Each type on the scale of its interval, and the way `back`.
prediction_scales <- local({
  logged <- function(predict, back = function(value, at) exp(value)) {
    list(predict = predict, back = back)
  }
  log_of <- function(what) function(d, at, log_beta) row_function(d, what, at, log_beta, log = TRUE)
  # A finite time caps the restricted mean; otherwise it is the mean.
  capped <- function(at) at > 0 & at < Inf
  list(
    survival = logged(log_of("H"), function(value, at) exp(-exp(value))),
    hazard = logged(log_of("h")),
    cumhaz = logged(log_of("H")),
    quantile = logged(function(d, at, log_beta) log(row_function(d, "q", at, log_beta))),
    mean = logged(function(d, at, log_beta) {
      log(row_measure(d, function(d, at) rep(mean(d), length(at)), at, log_beta))
    }),
    rmst = logged(
      function(d, at, log_beta) {
        value <- row_measure(d, lps_rmst, at, log_beta)
        log(value) - ifelse(capped(at), log(pmax(at - value, 1e-15 * at)), 0)
      },
      function(value, at) ifelse(capped(at), at * stats::plogis(value), exp(value))
    )
  )
})
