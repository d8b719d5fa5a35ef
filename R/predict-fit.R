#' Predictions from a fit or a comparison
#'
#' Gives the survival probability, a quantile, the mean life or another feature of the fitted law,
#' with confidence limits. Given a result of [lps_compare()], it averages over the models, and the
#' limits allow for the fact that the data chose among them.
#'
#' | `type` | For a unit known to have survived to `given` | Scale of the Wald interval |
#' |---|---|---|
#' | `"survival"`, `"cumhaz"` | The survival or cumulative hazard at `at` | Log cumulative hazard |
#' | `"hazard"`, `"density"` | The hazard or density at `at` | Logarithm |
#' | `"quantile"` | The time by which the proportion `at` has failed | Log of the time left |
#' | `"mean"` | The mean time of failure | Log of the time left |
#' | `"rmst"` | The restricted mean survival time up to `at` | Logit of the share of time lived |
#' | `"mrl"` | The mean residual life at `at` | Logarithm |
#' | `"cure"` | The probability of never failing | Logit |
#'
#' All times, in `at` and in the results, count from time 0. Subtract `given` from a result to get
#' the time that is left. In a cure model the predictions are for the whole population, cured and
#' uncured, so the mean and the late quantiles are `Inf`. For a fit with `bhazard`, the predictions
#' leave out the background hazard.
#'
#' @section Which interval to use:
#' A **Wald** interval comes from the delta method, on the scale in the table, as in survreg and
#' flexsurv. It is quick, and is the only kind for a fit with robust errors. It takes a parameter on
#' its boundary, and a whole-number `m`, as known. It is `NA` where the fit has no standard errors,
#' and it is `NA` or very wide for a group whose effect is infinite.
#'
#' A **profile** interval holds every value of the prediction at which the log likelihood, maximised
#' over everything else, is within `qchisq(level, 1) / 2` of its maximum. It also exists for a fit
#' on a boundary or on a ridge, and it spans every local maximum that is high enough. It ends at 0
#' or `Inf` where the data set no bound. Each interval takes as long as a few fits.
#'
#' A **calibrated** interval is a profile interval whose cut-off comes from simulation. Use it when
#' there are fewer than about 20 failures, or fewer than 50 for a law with three or more parameters.
#' The section on calibration gives the details.
#'
#' By default, a fit whose `status` is `"interior"` gets Wald limits. Any other fit, and any
#' comparison, gets profile limits for up to 100 predictions (10 with a custom model or a frailty).
#' For more predictions than that, the default is Wald limits with a message.
#'
#' In simulations from six laws, with 25 and 100 values, 95% profile intervals for the 10% and 99%
#' quantiles held the truth in 95% of samples on average, and in 86% for the worst law. Wald
#' intervals held it in 88% on average, and in 61% for the worst law.
#'
#' @section Calibration:
#' Samples are drawn from the fitted model, and the model is refitted to each one. In each sample,
#' the likelihood ratio statistic is taken for the value of the prediction that generated it. The
#' `level` quantile of these statistics replaces `qchisq(level, 1)` if it is larger. So a calibrated
#' interval is never narrower than the profile interval. Samples that cannot be fitted, such as
#' those with no failure, are left out.
#'
#' The right cut-off depends on shape parameters such as `lambda`, which a small sample leaves in
#' doubt. So half of the samples come from the plainest law that the data allow, if that differs
#' from the fit, and the larger cut-off is used. The plainest law is the one within the profile
#' cut-off whose shapes are nearest to the values that switch them off.
#'
#' The samples keep the covariates of the data, and are censored as the data were. If every censored
#' unit left at the time of a failure, the test is taken to be of type II, or progressive type II.
#' Otherwise the censoring is imitated as in [lps_boot()]. Give `plan` to state the design
#' yourself, as you must for a hybrid test. Fits with robust errors, with `bhazard`, or with
#' covariates that change over time cannot be calibrated.
#'
#' The simulation has its own random numbers. The same call always gives the same limits, and your
#' random stream is left as it was.
#'
#' @section Predictions from a comparison:
#' The interval of the model with the lowest AIC is too narrow, because the same data chose that
#' model. This matters most in the tails, where models that fit equally well disagree.
#'
#' For a comparison, the estimate is the mean of the models' estimates, weighted by their AIC
#' weights. Models with a weight below one in a million are left out. To use only some of the
#' models, take those rows of the comparison.
#'
#' The interval is the union of the models' intervals. Each model's cut-off is reduced by the amount
#' by which its AIC exceeds the lowest. So the best model contributes its whole interval, and at the
#' 95% level a model that is more than about 4 behind contributes nothing. The interval is widened,
#' if need be, to hold the estimate.
#'
#' The cut-off is a little above `qchisq(level, 1)`, just as Student's t is above the normal. With n
#' failures and k coefficients in the best model, it is n log(1 + `qf(level, 1, n - k)` / (n - k)).
#'
#' @section New data:
#' `newdata` is coded as the fitted data were. A `difftime` is converted to the unit of the fitted
#' data. A summary inside a term, as in `I(age - mean(age))`, keeps its value from the fit.
#' A term that has no value outside the fitted sample, such as `rank(age)`, is refused.
#'
#' @param object A result of [lps_fit()] or [lps_compare()].
#' @param newdata A data frame of covariates. By default, a model with covariates predicts for the
#'   fitted rows. Under `na.action = na.exclude`, the rows that were left out then give `NA`.
#' @param type What to predict; see the table below.
#' @param at Times, or probabilities for `"quantile"`. It is not used for `"mean"` and `"cure"`. The
#'   default is the quartiles of the observed times, or the probability 0.5.
#' @param level,conf.level The confidence level. Use either name.
#' @param ... Not used.
#' @param p,times Other names for `at`, as in survreg and flexsurv. Use `p` for quantiles and
#'   `times` for the other types.
#' @param conf.int If `FALSE`, the limits are left out.
#' @param given The time survived so far: one number, or one for each row.
#' @param interval `"wald"`, `"profile"`, `"calibrated"` or `"none"`. See below for the default.
#' @param replicates The number of simulated samples for a calibrated interval. The default is 999.
#' @param plan For a calibrated interval, the [lps_plan()] under which the data were collected. By
#'   default the censoring is read from the data.
#' @param path The times from which the rows of `newdata` hold for one unit, starting at 0; see
#'   [lps_units].
#' @return A data frame with the columns `row` (of `newdata`), `at`, `estimate`, `lower` and
#'   `upper`. It has one row for each combination of `row` and `at`, and at most 1e8 rows. A row of
#'   `newdata` with a missing value gives `NA`.
#' @seealso [lps_interval()] for any other function of the law, and [lps_standardize()] for averages
#'   over a population.
#' @examples
#' # The B10 life: the time by which 10% have failed
#' fit <- lps_fit(aircon, "lindleylog")
#' predict(fit, type = "quantile", at = 0.1, interval = "profile")
#'
#' # The same from only twelve failures
#' few <- lps_fit(aircon[1:12], "weibull")
#' predict(few, type = "quantile", at = 0.1, interval = "calibrated", replicates = 199)
#'
#' # A far quantile that does not rest on one model
#' models <- lps_compare(repair46, c("weibull", "lognormal", "loglogistic", "lindleylog"))
#' predict(models, type = "quantile", at = 0.99)
#'
#' # Survival and mean residual life by group
#' by_group <- lps_fit(time ~ smoke, "weibull", weaning)
#' predict(by_group, data.frame(smoke = 0:1), type = "survival", at = c(10, 20))
#' predict(by_group, data.frame(smoke = 0:1), type = "mrl", at = 10)
#' @importFrom stats predict
#' @export
predict.lps_fit <- function(object, newdata = NULL,
                            type = c("survival", "hazard", "cumhaz", "quantile", "mean", "rmst",
                                     "density", "mrl", "cure"),
                            at = NULL, level = 0.95, ..., p = NULL, times = NULL,
                            conf.int = TRUE, conf.level = NULL, given = 0, interval = NULL,
                            replicates = NULL, plan = NULL, path = NULL) {
  warn_unused(...)
  set <- weighted_fits(object)
  type <- check_prediction_type(type)
  at <- prediction_points(set$fits[[1]], type, list(at = at, p = p, times = times))
  if (!missing(level) && !is.null(conf.level)) warn("`level` is not used beside `conf.level`.")
  level <- if (is.null(conf.level)) check_level(level) else check_level(conf.level, "conf.level")
  request <- prediction_request(set$fits[[1]], newdata, type, at, given)
  if (!check_flag(conf.int, "conf.int")) {
    if (!is.null(interval) && check_choice(interval, interval_kinds, "interval") != "none") {
      warn("`interval` is not used beside `conf.int = FALSE`.")
    }
    interval <- "none"
  }
  interval <- choose_interval(set, interval, nrow(request$covariates) * length(at))
  calibration <- read_calibration(interval, replicates, plan)
  over_models(list(set), level, function(fits, level) {
    fit <- fits[[1]]
    if (length(set$fits) > 1) request <- prediction_request(fit, newdata, type, at, given)
    if (is.null(level)) interval <- "none"
    if (!is.null(path)) return(path_predictions(fit, request, path, interval, level, calibration))
    fit_predictions(fit, request, interval, level, calibration)
  })
}

#' @rdname predict.lps_fit
#' @export
predict.lps_comparison <- predict.lps_fit

prediction_request <- function(fit, newdata, type, at, given) {
  covariates <- prediction_rows(fit, newdata)
  if (is.null(newdata) && ncol(covariates)) {
    if (length(given) == nrow(covariates)) given <- stats::napredict(fit$na.action, given)
    covariates <- stats::napredict(fit$na.action, covariates)
  }
  check_prediction_count(nrow(covariates), at, "rows")
  list(covariates = covariates, type = type, at = at, given = check_given(given, nrow(covariates)))
}

fit_predictions <- function(fit, request, interval, level, calibration) {
  type <- request$type
  at <- request$at
  laws <- row_laws(fit, request$covariates)
  table <- list2DF(list(
    row = rep(seq_len(laws$count), each = length(at)), at = rep(at, laws$count)
  ))
  linked <- linked_predictions(laws, type, at, request$given)
  table$estimate <- prediction_scales[[type]](linked, table$at)
  if (interval == "none") return(table)
  limits <- if (interval == "wald") {
    wald_band(fit, type, table, request$given[table$row], linked, level, function(rescale) {
      predictor <- function(laws) rescale(linked_predictions(laws, type, at, request$given))
      row_errors(fit, request$covariates, predictor, length(at))
    })
  } else {
    profile_band(fit, request$covariates, type, at, request$given, level, calibration)
  }
  table[c("lower", "upper")] <- list(limits[, 1], limits[, 2])
  table
}

# The time survived so far is certain, so a time's limits are those of what is left of it.
# errors_of(rescale) gives the standard errors of a function of the `linked` predictions.
wald_band <- function(fit, type, table, given, linked, level, errors_of) {
  certain <- switch(type,
    quantile = , mean = given, rmst = pmin(given, table$at), mrl = pmax(given - table$at, 0), 0
  )
  later <- which(certain > 0)
  beyond <- function(linked) {
    if (!length(later)) return(linked)
    left <- prediction_scales[[type]](linked[later], table$at[later]) - certain[later]
    left <- log(ifelse(left < 1e-13 * certain[later], 0, left))
    if (type == "rmst") left <- share_logit(left, (table$at - certain)[later])
    replace(linked, later, left)
  }
  estimate <- beyond(linked)
  error <- rep_len(errors_of(beyond), length(estimate))
  error[is.infinite(estimate)] <- error_at_end(fit, type, table)[is.infinite(estimate)]
  wald_limits(estimate, error, level, function(values) {
    certain + prediction_scales[[type]](values, table$at - certain)
  })
}

check_prediction_count <- function(rows, at, what) {
  if (as.double(rows) * length(at) > 1e8) {
    fail("`at` has ", length(at), " values for ", rows, " ", what, ", but the limit is 1e8 in all.")
  }
}

# "m" meant the mean before there was an "mrl", and "c" or "cu" the cumulative hazard.
check_prediction_type <- function(type) {
  types <- names(prediction_scales)
  if (identical(type, types[1:6])) return(types[1])
  first <- if (is.character(type) && length(type) == 1) pmatch(type, types[1:6])
  if (isTRUE(first > 0)) types[first] else check_choice(type, types, "type")
}

# At an end of its range, such as survival at time 0, a prediction is certain. That a heavy tail
# has no mean, or that a quantile lies among the cured, is only an estimate.
error_at_end <- function(fit, type, table) {
  cured <- has_cure(fit$model) && cure_logit(fit$model, fit$working[["cure"]]) > -Inf
  estimated <- switch(type,
    quantile = table$at > 0 & table$at < 1,
    cure = has_cure(fit$model),
    !cured & table$estimate == Inf & type %in% c("mean", "mrl", "rmst")
  )
  ifelse(rep_len(estimated | is.null(fit$covariance), nrow(table)), NA_real_, 0)
}

check_given <- function(given, rows) {
  given <- as.double(check_within(plain_numbers(given, "given"), "given", 0, Inf))
  if (any(given == Inf, na.rm = TRUE)) fail("`given` must be finite.")
  if (!length(given) %in% c(1, rows)) {
    fail("`given` must be one time, or one for each of the ", counted(rows, "row"), ".")
  }
  rep_len(given, rows)
}

# `given` holds the points under each of their spellings.
prediction_points <- function(fit, type, given) {
  given <- given[!vapply(given, is.null, NA)]
  suited <- if (!type %in% timeless_types) c("at", if (type == "quantile") "p" else "times")
  name <- utils::head(intersect(suited, names(given)), 1)
  for (unused in setdiff(names(given), name)) {
    reason <- if (unused %in% suited) "beside `at`" else paste0("for `type = ", quoted(type), "`")
    warn("`", unused, "` is not used ", reason, ".")
  }
  if (type %in% timeless_types) return(NA_real_)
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

# A finite time caps the restricted mean; otherwise it is the mean.
is_cap <- function(at) at > 0 & at < Inf

# The logit of a restricted mean's share of `at`, from its logarithm.
share_logit <- function(log_value, at) {
  rest <- log(pmax(at - exp(log_value), 1e-15 * at))
  log_value - replace(rest, !is_cap(at) %in% TRUE, 0)
}

# For each row in turn, the predictions at each of `at`, on the scale of their Wald interval.
linked_predictions <- function(laws, type, at, given) {
  if (!laws$count || !length(at)) return(numeric())
  if (type %in% c("mean", "mrl", "rmst")) {
    log_value <- c(row_integrals(laws, type, at, given))
    return(if (type == "rmst") share_logit(log_value, at) else log_value)
  }
  rows <- rep(seq_len(laws$count), each = length(at))
  alive <- if (isTRUE(all(given == 0))) 0 else row_log_survival(laws, given)[rows]
  laws <- take_laws(laws, rows)
  at <- rep_len(at, length(rows))
  if (type == "quantile") return(log(row_quantile(laws, alive + log1p(-at))))
  if (type == "cure") return(stats::qlogis(row_log_cure(laws) - alive, log.p = TRUE))
  linked_logs(row_logs(laws, at), type, alive, at < given[rows])
}

# For a unit whose log survival is known to have reached `alive`, and at times that may be `early`.
linked_logs <- function(logs, type, alive, early) {
  values <- switch(type,
    hazard = logs["hazard", ],
    density = logs["pdf", ] - alive,
    log(pmax(alive - logs["survival", ], 0))
  )
  unname(replace(values, which(early), -Inf))
}

# The way back from that scale.
prediction_scales <- local({
  logged <- function(value, at) exp(value)
  list(
    survival = function(value, at) exp(-exp(value)), hazard = logged, cumhaz = logged,
    quantile = logged, mean = logged,
    rmst = function(value, at) ifelse(is_cap(at), at * stats::plogis(value), exp(value)),
    density = logged, mrl = logged, cure = function(value, at) stats::plogis(value)
  )
})
