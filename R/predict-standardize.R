#' Predictions for a population
#'
#' Averages a regression over a population, as if every row had the covariates in `set`. This is
#' direct standardisation, or the g-formula: the groups are compared at one and the same mix of the
#' other covariates.
#'
#' Survival, density, means and the cured share are the means of the rows' predictions. The other
#' types belong to that mean survival curve: `"hazard"` and `"mrl"` weigh each row by its survival
#' at `at`, `"quantile"` is where the curve has fallen by `at`, and `"cumhaz"` is minus its
#' logarithm. The fitted rows count by their weights.
#'
#' Limits are by the delta method, with robust errors if the fit has them, and take the population
#' as fixed. They are on the scales of [predict.lps_fit()]; a difference is on its own scale and a
#' ratio on the logarithmic one. They are `NA` for a fit without standard errors.
#'
#' @param fit A result of [lps_fit()] with covariates.
#' @param set The values to impose: a named list, such as `list(sex = 1:2)`, whose elements are
#'   crossed; or a data frame with a row for each setting. `NULL` leaves the rows as they are.
#' @param type,at What to predict, and where, as in [predict.lps_fit()].
#' @param contrast `"difference"` or `"ratio"` sets each later setting against the first.
#' @param newdata The population, as a data frame; by default, the fitted rows.
#' @param level Confidence level.
#' @return A data frame with the columns of `set`, then `at`, `estimate`, `lower` and `upper`. It
#'   has a row for each setting and `at`; with a contrast, none for the first setting.
#' @examples
#' fit <- lps_fit(time ~ smoke + poverty + yschool, "weibull", weaning)
#' lps_standardize(fit, list(smoke = 0:1), "survival", at = c(10, 20))
#' lps_standardize(fit, list(smoke = 0:1), "rmst", at = 52, contrast = "difference")
#' @export
lps_standardize <- function(fit, set = NULL, type = "survival", at = NULL,
                            contrast = c("none", "difference", "ratio"), newdata = NULL,
                            level = 0.95) {
  if (missing(fit)) fail("`fit`, a result of lps_fit(), is missing.")
  check_usable(fit, "fit")
  if (is.null(fit$data$design)) fail("`fit` has no covariates to average over; use predict().")
  type <- check_prediction_type(type)
  at <- prediction_points(fit, type, list(at = at))
  contrast <- check_choice(contrast, c("none", "difference", "ratio"), "contrast")
  level <- check_level(level)
  settings <- read_settings(set, fit)
  if (contrast != "none" && nrow(settings) < 2) {
    fail("`contrast` needs at least two settings in `set`.")
  }
  check_prediction_count(nrow(settings), at, "settings")
  populations <- lapply(seq_len(nrow(settings)), function(k) {
    population_under(fit, settings[k, , drop = FALSE], newdata)
  })
  shown <- rep(setdiff(seq_len(nrow(settings)), if (contrast != "none") 1), each = length(at))
  at_each <- rep_len(at, length(shown))
  predictor <- function(working) {
    values <- vapply(populations, function(population) {
      laws <- row_laws(fit, population$covariates, working)
      vapply(at, population_prediction, 0, laws, population$shares, type)
    }, at)
    contrasted(matrix(values, length(at)), contrast, type, at)
  }
  back <- switch(contrast,
    none = function(values) prediction_scales[[type]](values, at_each),
    difference = identity,
    ratio = exp
  )
  table <- cbind(settings[shown, , drop = FALSE], list2DF(list(at = at_each)))
  rownames(table) <- NULL
  estimate <- predictor(fit$working)
  error <- rep_len(delta_method_error(fit, predictor), length(estimate))
  # Nothing is uncertain at time 0, or at the probability 0.
  error[is.infinite(estimate) & at_each %in% 0 & !is.null(fit$covariance)] <- 0
  margin <- stats::qnorm((1 + level) / 2) * error
  ends <- list(back(estimate - margin), back(estimate + margin))
  results <- list(
    estimate = back(estimate), lower = do.call(pmin, ends), upper = do.call(pmax, ends)
  )
  results <- lapply(results, function(values) replace(as.double(values), is.na(values), NA))
  # A covariate may be called `at` or `lower`.
  names(table) <- rev(make.unique(rev(c(names(table), names(results)))))[seq_along(table)]
  cbind(table, list2DF(results))
}

# From a column of log predictions for each setting to the scale of the interval.
contrasted <- function(values, contrast, type, at) {
  if (contrast != "none" && !length(at)) return(numeric())
  if (contrast == "difference") return(c(exp(values[, -1]) - exp(values[, 1])))
  if (contrast == "ratio") return(c(values[, -1] - values[, 1]))
  at <- rep_len(at, length(values))
  values <- c(values)
  switch(type,
    survival = log(-values),
    cure = stats::qlogis(values, log.p = TRUE),
    rmst = values - ifelse(is_cap(at), log(pmax(at - exp(values), 1e-15 * at)), 0),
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
