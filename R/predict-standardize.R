#' Predictions for a population
#'
#' Averages a regression's predictions over a population, as if every member had the covariate
#' values in `set`. This is called direct standardisation, or the g-formula. It compares groups at
#' one and the same mix of the other covariates.
#'
#' The survival, the density, the mean, the restricted mean and the cured proportion are the means
#' of the members' own predictions. The other types describe the population's mean survival curve.
#' So `"quantile"` is the time at which that curve has fallen by `at`, and `"cumhaz"` is minus its
#' logarithm. The types `"hazard"` and `"mrl"` weight each member by its survival at `at`. When the
#' population is the fitted data, each row counts by its weight. With `id`, each unit counts once,
#' with the covariates of its first row.
#'
#' The limits treat the population as fixed. The kinds of interval are those of
#' [predict.lps_fit()]. By default, a fit whose `status` is `"interior"` gets Wald limits, which use
#' robust errors if the fit has them. The Wald interval of a difference is on the natural scale, and
#' that of a ratio is on the log scale.
#'
#' Wald limits mislead when a parameter is on its boundary, or when a group has no events. Such
#' fits, and comparisons, get profile limits by default, for up to 10 results. A profile interval
#' evaluates the whole population some hundreds of times, so it can take seconds.
#'
#' @param fit A result of [lps_fit()] or [lps_compare()], with covariates. For a comparison, the
#'   results are averaged over the models as in [predict.lps_fit()].
#' @param set The covariate values to impose. Give a named list, such as `list(sex = 1:2)`, to get
#'   every combination of its elements. Or give a data frame with a row for each setting. `NULL`
#'   leaves the covariates as they are.
#' @param type,at What to predict, and at which times or probabilities, as in [predict.lps_fit()].
#' @param contrast With `"difference"` or `"ratio"`, each later setting is compared with the first.
#' @param newdata The population, as a data frame. The default is the fitted data.
#' @param level The confidence level.
#' @inheritParams predict.lps_fit
#' @return A data frame with the columns of `set`, followed by `at`, `estimate`, `lower` and
#'   `upper`. It has a row for each setting and each value of `at`. With a contrast, the first
#'   setting has no rows.
#' @examples
#' # Time to weaning if no mother smoked, and if all did
#' fit <- lps_fit(time ~ smoke + poverty + yschool, "weibull", weaning)
#' lps_standardize(fit, list(smoke = 0:1), "survival", at = c(10, 20))
#'
#' # The weeks of breastfeeding lost in the first year
#' lps_standardize(fit, list(smoke = 0:1), "rmst", at = 52, contrast = "difference")
#'
#' # A contrast that does not rest on one model
#' models <- lps_compare(time ~ smoke + poverty, c("exp", "weibull"), weaning)
#' lps_standardize(models, list(smoke = 0:1), at = 20, contrast = "ratio")
#' @export
lps_standardize <- function(fit, set = NULL, type = "survival", at = NULL,
                            contrast = c("none", "difference", "ratio"), newdata = NULL,
                            level = 0.95, interval = NULL, replicates = NULL, plan = NULL) {
  if (missing(fit)) fail("`fit`, a result of lps_fit(), is missing.")
  models <- weighted_fits(fit, "fit")
  if (any(vapply(models$fits, function(fit) is.null(fit$data$design), NA))) {
    fail("`fit` has no covariates to average over; use predict().")
  }
  type <- check_prediction_type(type)
  at <- prediction_points(models$fits[[1]], type, list(at = at))
  contrast <- check_choice(contrast, c("none", "difference", "ratio"), "contrast")
  level <- check_level(level)
  settings <- read_settings(set, models$fits[[1]])
  if (contrast != "none" && nrow(settings) < 2) {
    fail("`contrast` needs at least two settings in `set`.")
  }
  check_prediction_count(nrow(settings), at, "settings")
  shown <- rep(setdiff(seq_len(nrow(settings)), if (contrast != "none") 1), each = length(at))
  at <- rep_len(at, length(shown))
  request <- list(setting = shown, at = at, type = type, contrast = contrast)
  interval <- choose_interval(models, interval, length(shown), most_profiled(in_r = TRUE), "fit")
  calibration <- read_calibration(interval, replicates, plan)
  results <- over_models(list(models), level, function(fits, level) {
    populations <- lapply(seq_len(nrow(settings)), function(k) {
      population_under(fits[[1]], settings[k, , drop = FALSE], newdata)
    })
    kind <- if (is.null(level)) "none" else interval
    standardized(fits[[1]], c(request, list(populations = populations)), kind, level, calibration)
  })
  table <- cbind(settings[shown, , drop = FALSE], list2DF(request["at"]))
  rownames(table) <- NULL
  # A covariate may be called `at` or `lower`.
  names(table) <- rev(make.unique(rev(c(names(table), names(results)))))[seq_along(table)]
  cbind(table, results)
}

# The columns of results, for each `setting` and `at` of the request.
standardized <- function(fit, request, interval, level, calibration) {
  back <- switch(request$contrast,
    none = function(values) prediction_scales[[request$type]](values, request$at),
    difference = identity,
    ratio = exp
  )
  predictor <- function(working) linked_averages(fit, working, request)
  estimate <- predictor(fit$working)
  results <- list(estimate = back(estimate))
  if (interval != "none") {
    limits <- if (interval == "wald") {
      error <- rep_len(delta_method_error(fit, predictor), length(estimate))
      # Nothing is uncertain at time 0, or at the probability 0.
      error[is.infinite(estimate) & request$at %in% 0 & !is.null(fit$covariance)] <- 0
      wald_limits(estimate, error, level, back)
    } else {
      profiled_averages(fit, request, back, level, calibration)
    }
    results[c("lower", "upper")] <- list(limits[, 1], limits[, 2])
  }
  list2DF(lapply(results, function(values) replace(as.double(values), is.na(values), NA)))
}

profiled_averages <- function(fit, request, back, level, calibration) {
  # A cured share can be 0, where its logit has no slope to follow.
  is_share <- request$type == "cure" && request$contrast == "none"
  quantities <- lapply(seq_along(request$at), function(j) {
    request[c("setting", "at")] <- list(request$setting[j], request$at[j])
    # An integral for every row at every step is slow. A few rows stand in if they prove as good.
    condense <- request$type %in% c("mean", "rmst", "mrl") && isTRUE(all.equal(
      linked_averages(fit, fit$working, request), linked_averages(fit, fit$working, request, TRUE)
    ))
    function_quantity(function(workings) {
      value <- linked_averages(fit, workings[[1]], request, condense)
      if (is_share) stats::plogis(value) else value
    }, list(fit), list(NULL))
  })
  limits <- quantity_limits(list(fit), quantities, level, calibration)
  if (is_share) return(prediction_ends(limits, "cure"))
  ends <- list(back(limits[, 1]), back(limits[, 2]))
  cbind(do.call(pmin, ends), do.call(pmax, ends))
}

# The averages or their contrasts, on the scale of the Wald interval.
linked_averages <- function(fit, working, request, condense = FALSE) {
  logs_under <- function(setting, at) {
    population <- request$populations[[setting]]
    population$laws <- row_laws(fit, population$covariates, working)
    if (condense) population <- condensed_population(population$laws, population$shares)
    vapply(at, population_prediction, 0, population$laws, population$shares, request$type)
  }
  settings <- unique(request$setting)
  at <- request$at[request$setting == settings[1]]
  values <- c(vapply(settings, logs_under, at, at))
  if (request$contrast == "difference") return(exp(values) - exp(logs_under(1, at)))
  if (request$contrast == "ratio") return(values - logs_under(1, at))
  switch(request$type,
    survival = log(-values),
    cure = stats::qlogis(values, log.p = TRUE),
    rmst = share_logit(values, request$at),
    values
  )
}

# A data frame with a row for each setting.
read_settings <- function(set, fit) {
  if (!length(set)) return(data.frame(row.names = 1))
  if (!is.list(set)) fail("`set` must be a named list, such as `list(sex = 1:2)`.")
  if (is.null(names(set)) || !all(nzchar(names(set))) || anyDuplicated(names(set))) {
    fail("Each element of `set` needs the name of its own covariate, as in `list(sex = 1:2)`.")
  }
  known <- names(input_columns(fit$data$design))
  if (is.null(fit$data$design$columns)) refuse_old_fit("lps_standardize()")
  for (name in setdiff(names(set), known)) {
    fail("`set` has `", name, "`, but the covariates of `fit` are ", ticked(known), ".")
  }
  is_values <- function(values) is.atomic(values) && length(values) && !anyNA(values)
  for (name in names(Filter(Negate(is_values), set))) {
    fail("`set` needs one or more values for `", name, "`, and no NA.")
  }
  if (is.data.frame(set)) return(as.data.frame(set))
  expand.grid(set, KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE)
}
