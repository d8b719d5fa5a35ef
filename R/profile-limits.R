# Profile limits of predictions and other quantities; src/estimate/extent.h finds them.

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

# Calls use(extent), with a pointer to the confidence region of some independent fits.
with_extent <- function(fits, level, use) {
  parts <- list()
  on.exit(for (part in parts) cpp_release(part$problem))
  for (fit in fits) {
    settings <- fit_settings(fit)
    parts <- c(parts, list(list(
      problem = cpp_problem(estimator_terms(fit$data, fit$method), settings),
      top = full_start(fit$working, settings), global = fit$search == "global"
    )))
  }
  use(cpp_extent(parts, stats::qchisq(level, 1) / 2))
}

# The limits of f(workings), which reads each fit's effects only through that fit's row in `rows`.
function_limits <- function(extent, fits, rows, f) {
  settings <- lapply(fits, fit_settings)
  cpp_function_limits(extent, function(points) f(Map(named_working, points, settings)), rows)
}

named_working <- function(point, settings) {
  working <- stats::setNames(point$working, names(settings$held))
  if (length(settings$sides) > 1) working[[other_side]] <- point$side
  working
}

# Two columns of limits, for each row of `covariates` in turn at each of `at`.
profile_band <- function(fit, covariates, type, at, given, level) {
  if (is.null(covariates)) covariates <- matrix(0, 1, 0)
  given <- rep_len(given, nrow(covariates))
  sets <- equal_rows(c(asplit(covariates, 2), list(given)), nrow(covariates))
  rows <- rep(vapply(sets, `[`, 0L, 1), each = length(at))
  points <- rep_len(at, length(rows))
  found <- with_extent(list(fit), level, function(extent) {
    with_progress_over(length(rows), 2, function(i) {
      row <- covariates[rows[i], , drop = FALSE]
      prediction_limits(extent, fit, row, type, points[i], given[rows[i]])
    })
  })
  if (type != "cure") found <- exp(found)
  if (type == "survival") found <- exp(-found[2:1, , drop = FALSE])
  found[is.na(found)] <- NA
  first <- rep((set_of_rows(sets, nrow(covariates)) - 1) * length(at), each = length(at))
  t(found[, first + seq_along(at), drop = FALSE])
}

# As logarithms, of the cumulative hazard for "survival"; the cured share as it is.
prediction_limits <- function(extent, fit, row, type, at, given) {
  if (is.na(at) && !type %in% timeless_types) return(c(NA_real_, NA_real_))
  if (inherits(fit$model, "lps_model")) return(cpp_prediction_limits(extent, type, at, given, row))
  function_limits(extent, list(fit), list(c(row)), function(workings) {
    cpp_law_predict(row_dist(row_laws(fit, row, workings[[1]]), 1), type, at, given)
  })
}

timeless_types <- c("mean", "cure")
