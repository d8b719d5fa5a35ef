#' Predictions from a posterior
#'
#' Computes a prediction, such as a survival probability or a quantile, for every draw of
#' [lps_bayes()]. It then reports the posterior mean of that prediction and a credible interval. The
#' types of prediction are those of [predict.lps_fit()].
#'
#' The posterior mean of the survival probability is the survival function of the posterior
#' predictive distribution. The same holds for the density, but not for a hazard or a quantile.
#'
#' A posterior mean is infinite if the prediction is infinite for any draw. This happens, for
#' example, to a late quantile of a model with a cured share. You get a warning when a few extreme
#' draws decide a mean, because that mean may not exist. This is common for the mean life under
#' heavy censoring. The credible limits are reliable in both cases.
#'
#' @param object A result of [lps_bayes()].
#' @inheritParams predict.lps_fit
#' @param type What to predict. See [predict.lps_fit()] for the choices.
#' @param level,conf.level The posterior probability of each interval. Give either of the two.
#' @param interval `"equal"` for equal-tailed intervals, `"hpd"` for highest posterior density
#'   intervals, or `"none"` for no intervals.
#' @return A data frame with one row for each row of `newdata` and each value of `at`. The column
#'   `row` is the row number in `newdata`, and `at` is the time or the probability. The column
#'   `estimate` is the posterior mean, and `lower` and `upper` are the credible limits. A row of
#'   `newdata` with a missing value gets missing predictions.
#' @examples
#' post <- lps_bayes(lps_fit(time ~ smoke, "weibull", weaning), seed = 1)
#'
#' # The share still breast-feeding after 10 and 20 weeks, for non-smokers and smokers.
#' predict(post, data.frame(smoke = 0:1), at = c(10, 20))
#'
#' # The median time to weaning.
#' predict(post, data.frame(smoke = 0:1), type = "quantile", at = 0.5, interval = "hpd")
#' @export
predict.lps_bayes <- function(object, newdata = NULL,
                              type = c("survival", "hazard", "cumhaz", "quantile", "mean", "rmst",
                                       "density", "mrl", "cure"),
                              at = NULL, level = 0.95, ..., p = NULL, times = NULL,
                              conf.int = TRUE, conf.level = NULL, given = 0,
                              interval = c("equal", "hpd", "none"), path = NULL) {
  warn_unused(...)
  fit <- check_format(object, "object")$fit
  type <- check_prediction_type(type)
  at <- prediction_points(fit, type, list(at = at, p = p, times = times))
  if (!missing(level) && !is.null(conf.level)) warn("`level` is not used beside `conf.level`.")
  level <- if (is.null(conf.level)) check_level(level) else check_level(conf.level, "conf.level")
  if (!check_flag(conf.int, "conf.int")) {
    if (!missing(interval)) warn("`interval` is not used beside `conf.int = FALSE`.")
    interval <- "none"
  }
  interval <- check_choice(interval, c("equal", "hpd", "none"), "interval")
  request <- prediction_request(fit, newdata, type, at, given)
  check_prediction_count(nrow(object$draws), at, "draws")
  summarise <- function(draws) as.double(apply(draws, 2, summarise_values, level, interval))
  workings <- posterior_workings(object)
  found <- matrix(nrow = 4, if (is.null(path)) {
    summaries_by_row(fit, workings, request, summarise)
  } else {
    summarise(draws_along_path(fit, workings, request, path))
  })
  warn_rough_means(found[4, ], "prediction")
  count <- if (is.null(path)) nrow(request$covariates) else 1
  table <- list2DF(list(
    row = rep(seq_len(count), each = length(at)), at = rep(at, count), estimate = found[1, ],
    lower = found[2, ], upper = found[3, ]
  ))
  if (interval == "none") table[1:3] else table
}

# A column of summaries for each row of the request. Equal rows share the work.
summaries_by_row <- function(fit, workings, request, summarise) {
  covariates <- request$covariates
  at <- request$at
  sets <- equal_rows(c(asplit(covariates, 2), list(request$given)), nrow(covariates))
  found <- with_progress_over(length(sets), 4 * length(at), function(i) {
    row <- sets[[i]][1]
    draws <- over_draws(fit, workings, covariates[row, , drop = FALSE], length(at), function(laws) {
      linked <- linked_predictions(laws, request$type, at, rep(request$given[row], laws$count))
      prediction_scales[[request$type]](linked, rep(at, laws$count))
    })
    summarise(draws)
  })
  matrix(found, 4 * length(at), length(sets))[, set_of_rows(sets, nrow(covariates))]
}

draws_along_path <- function(fit, workings, request, path) {
  values <- with_progress_over(nrow(workings), length(request$at), function(i) {
    fit$working <- workings[i, ]
    path_predictions(fit, request, path, "none")$estimate
  })
  matrix(values, nrow(workings), length(request$at), byrow = TRUE)
}

# The mean, the limits, and whether the mean is rough.
summarise_values <- function(values, level, interval) {
  if (anyNA(values)) return(rep(NA_real_, 4))
  limits <- c(NA, NA)
  if (interval != "none") limits <- credible_intervals(cbind(values), level, interval)
  c(mean(values), limits, is_rough(values))
}

# For one row of covariates: a row for each draw, with the `size` numbers that f(laws) gives it.
over_draws <- function(fit, workings, row, size, f) {
  values <- matrix(NA_real_, nrow(workings), size)
  sides <- if (other_side %in% colnames(workings)) workings[, other_side] else 0
  for (side in unique(sides)) {
    laws <- drawn_laws(fit, workings[sides == side, , drop = FALSE], row)
    values[sides == side, ] <- matrix(f(laws), laws$count, size, byrow = TRUE)
  }
  values
}

# The draws of one side take the place of the rows of a regression.
drawn_laws <- function(fit, workings, row) {
  laws <- list(model = fit$model, working = workings[1, ], count = nrow(workings), own = list())
  laws$own[fit$model$free] <- lapply(fit$model$free, function(name) workings[, name])
  slots <- column_slots(fit)
  for (slot in unique(slots)) {
    columns <- colnames(row)[slots == slot]
    laws <- moved_laws(laws, slot, drop(workings[, columns, drop = FALSE] %*% row[, columns]), TRUE)
  }
  shared <- fit$data$design$shared
  if (is.null(shared)) laws else about_shared(laws, shared, as.data.frame(workings))
}
