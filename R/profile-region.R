# Profile limits of coefficients, predictions and other quantities. src/interval/ finds them all.

can_profile <- function(fit) fit$method %in% likelihood_methods && !isTRUE(fit$robust)

check_profilable <- function(fit, name) {
  if (isTRUE(fit$robust)) {
    fail("`", name, "` has robust errors, which a profile likelihood cannot use; ask for \"wald\".")
  }
  if (!can_profile(fit)) {
    fail("`", name, "` was fitted by \"", fit$method, "\", which has no intervals; use lps_boot().")
  }
  fit
}

fit_settings <- function(fit) search_settings(fit$model, fit$data$design, fit$held)

# How far the log likelihood falls from its maximum to the limits.
nominal_drop <- function(level) stats::qchisq(level, 1) / 2

region_part <- function(fit) {
  settings <- fit_settings(fit)
  list(
    settings = settings, top = full_start(fit$working, settings), global = fit$search == "global"
  )
}

# Calls use(region), with a pointer to the confidence region of some independent fits. It serves
# any drop up to about `deepest`.
with_region <- function(fits, deepest, use) {
  parts <- list()
  on.exit(for (part in parts) cpp_release(part$problem))
  for (fit in fits) {
    part <- region_part(fit)
    part$problem <- cpp_problem(estimator_terms(fit$data, fit$method), part$settings)
    parts <- c(parts, list(part))
  }
  use(cpp_region(parts, deepest))
}

# A matrix with a row of limits for each quantity. A coefficient's are working values.
quantity_limits <- function(fits, quantities, level, calibration = NULL) {
  if (!length(quantities)) return(matrix(0, 0, 2))
  drops <- rep(nominal_drop(level), length(quantities))
  if (!is.null(calibration)) drops <- calibrated_drops(fits, quantities, level, calibration)
  limits <- with_region(fits, max(drops), function(region) {
    with_progress_over(length(quantities), 2, function(i) {
      ends <- cpp_profile_limits(region, quantities[[i]], drops[i])[1:2]
      axis <- quantities[[i]]$axis
      if (is.null(axis)) ends else cpp_coefficient_scale(region, axis, ends, TRUE)
    })
  })
  t(replace(limits, is.na(limits), NA))
}

# There are three kinds of quantity: a coefficient, a function, and a prediction.

coefficient_quantity <- function(name, fit, settings = fit_settings(fit)) {
  list(axis = match(name, names(settings$held)) - 1L)
}

# `f` takes a list of each fit's working parameters. It reads a fit's effects only through that
# fit's row of covariates in `rows`, or in any way if that is NULL.
function_quantity <- function(f, fits, rows) {
  settings <- lapply(fits, fit_settings)
  list(f = function(points) f(Map(named_working, points, settings)), rows = rows)
}

named_working <- function(point, settings) {
  working <- stats::setNames(point$working, names(settings$held))
  if (length(settings$sides) > 1) working[[other_side]] <- point$side
  working
}

# As a logarithm, of the cumulative hazard for "survival"; the cured share as it is.
prediction_quantity <- function(fit, row, type, at, given) {
  if (predicts_in_core(fit)) {
    return(list(row = as.double(row), type = type, at = at, given = given))
  }
  function_quantity(function(workings) {
    cpp_law_predict(row_dist(row_laws(fit, row, workings[[1]]), 1), type, at, given)
  }, list(fit), list(c(row)))
}

predicts_in_core <- function(fit) inherits(fit$model, "lps_model") && !has_frailty(fit$model)

timeless_types <- c("mean", "cure")

# Limits on that scale, as those of the prediction itself.
prediction_ends <- function(limits, type) {
  if (type == "survival") return(exp(-exp(limits[, 2:1, drop = FALSE])))
  if (type == "cure") pmin(pmax(limits, 0), 1) else exp(limits)
}

# Two columns of limits, for each row of `covariates` in turn at each of `at`.
profile_band <- function(fit, covariates, type, at, given, level, calibration = NULL) {
  if (is.null(covariates)) covariates <- matrix(0, 1, 0)
  given <- rep_len(given, nrow(covariates))
  sets <- equal_rows(c(asplit(covariates, 2), list(given)), nrow(covariates))
  points <- at[!is.na(at) | type %in% timeless_types]
  quantities <- Map(function(row, at) {
    prediction_quantity(fit, covariates[row, , drop = FALSE], type, at, given[row])
  }, rep(vapply(sets, `[`, 0L, 1), each = length(points)), rep(points, length(sets)))
  found <- prediction_ends(quantity_limits(list(fit), quantities, level, calibration), type)
  first <- rep((set_of_rows(sets, nrow(covariates)) - 1) * length(points), each = length(at))
  found[first + match(at, points), , drop = FALSE]
}
