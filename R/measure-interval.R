#' A confidence interval for any quantity
#'
#' Gives confidence limits for any function of a fitted distribution, such as its entropy or its
#' mean residual life. It also takes a function of two distributions, such as the stress-strength
#' reliability.
#'
#' | `object` | `method` | Limits |
#' |---|---|---|
#' | A fit or a comparison | `"profile"` | From the profile likelihood |
#' | | `"wald"` | The estimate plus and minus a multiple of its standard error |
#' | | `"calibrated"` | From the profile likelihood, with a simulated cut-off |
#' | A bootstrap | `"percentile"` | Quantiles over the replicates |
#' | A posterior | `"equal"` | Quantiles over the draws |
#' | | `"hpd"` | The shortest interval that holds the proportion `level` of the draws |
#'
#' The first method for each kind of object is its default. A fit with robust errors has only
#' `"wald"`. [predict.lps_fit()] explains the first three methods, and how the models of a
#' comparison are combined. The estimate from a posterior is the posterior mean.
#'
#' A Wald interval is symmetric on the scale of `measure`, so let `measure` return a logarithm or a
#' logit where one suits. A profile interval is the same on any scale. It calls `measure` some
#' hundreds of times, and `measure` must be a smooth function of the parameters. If the measure
#' depends on one coefficient alone, its limits are those that [confint.lps_fit()] implies.
#'
#' Two objects are taken to come from independent samples. Two bootstraps need different seeds.
#'
#' @param object A result of [lps_fit()], [lps_compare()], [lps_boot()] or [lps_bayes()]. For a
#'   measure of two distributions, give a list of two results of the same kind.
#' @param measure A function that takes a distribution object, or two, and returns one or more
#'   numbers.
#' @param level The confidence level.
#' @param method The kind of interval; see the table below.
#' @param newdata For fits with covariates, a data frame. The measure is taken at each of its rows.
#'   For two fits it may be a list of two data frames with the same number of rows.
#' @inheritParams predict.lps_fit
#' @return A data frame with the columns `estimate`, `lower` and `upper`, and a row for each number
#'   that the measure returns. With `newdata` there is also a column `row`. If the measure returns
#'   several numbers, a column `measure` tells them apart.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' lps_interval(fit, lps_entropy)
#' lps_interval(fit, function(d) lps_mrl(d, c(after_100 = 100, after_200 = 200)), method = "wald")
#'
#' # The chance that a lifetime from the first sample exceeds one from the second
#' lps_interval(list(fit, lps_fit(bank_waiting, "gamma")), lps_stress_strength)
#'
#' # From a bootstrap, and from several models
#' lps_interval(lps_boot(fit, 199, seed = 1), lps_gini)
#' lps_interval(lps_compare(aircon, c("weibull", "gamma")), median)
#' @export
lps_interval <- function(object, measure, level = 0.95, method = NULL, newdata = NULL,
                         replicates = NULL, plan = NULL) {
  sources <- interval_sources(if (!missing(object)) object)
  if (missing(measure) || !is.function(measure)) {
    fail("`measure` must be a function of ", counted(length(sources), "distribution"), ".")
  }
  level <- check_level(level)
  is_sampled <- inherits(sources[[1]], c("lps_boot", "lps_bayes"))
  sets <- lapply(sources, function(one) weighted_fits(if (is_sampled) one$fit else one))
  method <- interval_method(sources, lapply(sets, function(set) set$fits[[1]]), method)
  calibration <- read_calibration(method, replicates, plan)
  over_models(sets, level, function(fits, level) {
    how <- list(
      method = if (is.null(level)) "none" else method, level = level, calibration = calibration,
      samples = if (is_sampled) sources
    )
    measure_table(fits, measure, newdata, how)
  })
}

measure_table <- function(fits, measure, newdata, how) {
  covariates <- interval_rows(fits, newdata)
  tables <- lapply(seq_len(nrow(covariates[[1]])), function(i) {
    rows <- lapply(covariates, function(all) all[i, , drop = FALSE])
    table <- if (anyNA(rows, recursive = TRUE)) {
      data.frame(estimate = NA_real_, lower = NA_real_, upper = NA_real_)
    } else {
      measure_limits(fits, rows, measure_function(fits, rows, measure), how)
    }
    if (is.null(newdata)) table else cbind(row = i, table)
  })
  columns <- names(tables[[which.max(lengths(tables))]])
  table <- do.call(rbind, lapply(tables, function(table) {
    replace(table, setdiff(columns, names(table)), NA)[columns]
  }))
  if (how$method == "none") table[setdiff(columns, c("lower", "upper"))] else table
}

source_methods <- list(
  lps_fit = c("profile", "wald", "calibrated"), lps_comparison = c("profile", "wald", "calibrated"),
  lps_boot = "percentile", lps_bayes = c("equal", "hpd")
)

interval_sources <- function(object) {
  sources <- if (inherits(object, names(source_methods))) list(object) else object
  kinds <- if (is.list(sources)) unique(vapply(sources, function(one) class(one)[1], ""))
  if (!length(sources) %in% 1:2 || !isTRUE(kinds %in% names(source_methods))) {
    fail(
      "`object` must be a fit, a comparison, a bootstrap or a posterior, or a list of two of one ",
      "kind."
    )
  }
  unname(sources)
}

interval_method <- function(sources, fits, method) {
  methods <- source_methods[[class(sources[[1]])[1]]]
  is_robust <- "wald" %in% methods && any(vapply(fits, function(fit) isTRUE(fit$robust), NA))
  if (is.null(method)) method <- if (is_robust) "wald" else methods[1]
  method <- check_choice(check_string(method, "method"), methods, "method")
  if ("wald" %in% methods && !(method == "wald" && is_robust)) {
    for (fit in fits) check_profilable(fit, "object")
  }
  method
}

# For each fit, a matrix of covariates, all with the same number of rows.
interval_rows <- function(fits, newdata) {
  frames <- if (is.list(newdata) && !is.data.frame(newdata)) newdata else list(newdata)
  if (!length(frames) %in% c(1, length(fits))) {
    fail("`newdata` must be one data frame, or one for each fit.")
  }
  rows <- Map(function(fit, frame) {
    if (is.null(frame) && !is.null(fit$data$design)) {
      fail("`newdata` is needed: the fit has covariates, so it is not one distribution.")
    }
    prediction_rows(fit, frame)
  }, fits, frames)
  counts <- vapply(rows, nrow, 0L)
  if (min(counts) == 0 || any(counts != counts[1])) {
    fail("`newdata` needs rows, and as many for one fit as for the other.")
  }
  rows
}

# The measure as a function of a list of each fit's working parameters.
measure_function <- function(fits, rows, measure) {
  function(workings) {
    laws <- Map(function(fit, row, working) {
      row_dist(row_laws(fit, row, working), 1)
    }, fits, rows, workings)
    value <- do.call(measure, laws)
    if (!is.numeric(value) || !length(value)) {
      fail("`measure` must return numbers, but its result is ", kind_of(value), ".")
    }
    c(value)
  }
}

measure_limits <- function(fits, rows, quantity, how) {
  workings <- lapply(fits, `[[`, "working")
  estimate <- withCallingHandlers(quantity(workings), error = function(error) {
    if (!is.null(conditionCall(error))) fail("`measure` stopped: ", conditionMessage(error))
  })
  # Away from the estimates, the measure may meet parameters that it refuses.
  nearby <- function(workings) {
    value <- tryCatch(suppressWarnings(quantity(workings)), error = function(e) NULL)
    if (length(value) == length(estimate)) as.double(value) else rep(NaN, length(estimate))
  }
  if (!is.null(how$samples)) values <- sampled_values(how$samples, nearby, length(estimate))
  if (inherits(how$samples[[1]], "lps_bayes")) estimate[] <- posterior_means(values)
  limits <- switch(how$method,
    none = matrix(NA_real_, length(estimate), 2),
    profile = , calibrated = profiled_measure(fits, rows, nearby, length(estimate), how),
    wald = {
      variances <- Map(function(fit, k) {
        delta_method_error(fit, function(working) nearby(replace(workings, k, list(working))))^2
      }, fits, seq_along(fits))
      wald_limits(estimate, sqrt(Reduce(`+`, variances)), how$level)
    },
    percentile = bootstrap_limits(values, fits, nearby, how$level),
    credible_intervals(values, how$level, how$method)
  )
  limits[is.na(limits)] <- NA
  limits <- unname(limits)
  table <- data.frame(estimate = unname(estimate), lower = limits[, 1], upper = limits[, 2])
  if (length(estimate) == 1) return(table)
  cbind(measure = if (is.null(names(estimate))) seq_along(estimate) else names(estimate), table)
}

# A group without events has none in any replicate, so the replicates cannot show its uncertainty.
bootstrap_limits <- function(values, fits, measure, level) {
  limits <- percentile_intervals(values, level)
  workings <- lapply(fits, `[[`, "working")
  widths <- limits[, 2] - limits[, 1]
  for (k in seq_along(fits)) {
    along <- function(working) measure(replace(workings, k, list(working)))
    widths[moves_with_runaway(fits[[k]], along, 1e-3 * widths)] <- NA
  }
  if (anyNA(widths)) {
    warn(
      "There is no bootstrap interval where `measure` depends on an infinite effect, as for a ",
      "group without events. Use lps_interval() on the fit itself."
    )
  }
  replace(limits, is.na(widths), NA)
}

# `measure` takes a list of each fit's working parameters, and returns `size` numbers.
profiled_measure <- function(fits, rows, measure, size, how) {
  fit <- fits[[1]]
  elements <- lapply(seq_len(size), function(j) function(workings) measure(workings)[j])
  soles <- lapply(elements, function(f) {
    if (length(fits) == 1) sole_coefficient(function(working) f(list(working)), fit)
  })
  quantities <- Map(function(f, sole) {
    if (!is.null(sole)) return(coefficient_quantity(sole, fit))
    function_quantity(f, fits, lapply(rows, c))
  }, elements, soles)
  limits <- quantity_limits(fits, quantities, how$level, how$calibration)
  for (j in which(lengths(soles) > 0)) {
    along <- function(value) elements[[j]](list(replace(fit$working, soles[[j]], value)))
    limits[j, ] <- range(vapply(limits[j, ], value_towards, 0, along))
  }
  limits
}

# f(end). At an infinite end a law may have no measure, and the farthest one that it has stands in.
value_towards <- function(end, f) {
  for (point in c(end, if (is.infinite(end)) sign(end) * 700 / 2^(0:8))) {
    value <- f(point)
    if (!is.na(value)) break
  }
  value
}

# A matrix of the measure's values, with a row for each replicate or draw at which it has them.
sampled_values <- function(sources, quantity, size) {
  is_posterior <- inherits(sources[[1]], "lps_bayes")
  noun <- if (is_posterior) "draw" else "replicate"
  samples <- lapply(sources, if (is_posterior) posterior_workings else sampled_workings)
  count <- min(vapply(samples, nrow, 0L))
  # Chains from one seed run alike, so the second is read from its far end.
  if (is_posterior && length(samples) == 2) samples[[2]] <- samples[[2]][count:1, , drop = FALSE]
  values <- t(matrix(with_progress_over(count, size, function(i) {
    quantity(lapply(samples, function(all) all[i, ]))
  }), size))
  usable <- stats::complete.cases(values)
  if (sum(usable) < 2) fail("`measure` has a value for fewer than two ", noun, "s.")
  if (!all(usable)) warn("`measure` has no value for ", counted(sum(!usable), noun), ".")
  `colnames<-`(values[usable, , drop = FALSE], seq_len(size))
}

# A matrix with a row of working parameters for each replicate that did not fail.
sampled_workings <- function(boot) {
  if (!is.null(boot$workings)) return(boot$workings[boot$status != "failed", , drop = FALSE])
  fit <- boot$fit
  do.call(rbind, lapply(asplit(usable_estimates(boot), 1), function(values) {
    values <- to_working(fit$model, c(values))
    replace(fit$working, names(values), values)
  }))
}
