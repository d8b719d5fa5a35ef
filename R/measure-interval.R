#' A confidence interval for any quantity
#'
#' Gives limits for any function of a fitted distribution, such as its entropy or its mean residual
#' life, or of two, such as the stress-strength reliability.
#'
#' | `object` | `method` | Limits |
#' |---|---|---|
#' | A fit, or a list of two | `"profile"` | From the likelihood, as in [predict.lps_fit()] |
#' | | `"wald"` | The estimate plus and minus a multiple of its standard error |
#' | A bootstrap, or a list of two | `"percentile"` | Quantiles over the replicates |
#' | A posterior, or a list of two | `"equal"` | Quantiles over the draws |
#' | | `"hpd"` | The shortest interval that holds the share `level` of the draws |
#'
#' The first for each is the default, but fits with robust errors have only `"wald"`. A Wald
#' interval is on the scale of `measure`, so let that return a logarithm or a logit where one suits.
#' A profile interval is the same on any scale, and calls `measure` some hundreds of times, which
#' must be a smooth function of the parameters. Two fits are taken to be of independent samples; two
#' bootstraps need different seeds. The estimate from a posterior is the posterior mean.
#'
#' @param object A result of [lps_fit()], [lps_boot()] or [lps_bayes()], or a list of two of one
#'   kind.
#' @param measure A function of a distribution object, or of two, that returns one or more numbers.
#' @param level Confidence level.
#' @param method See below.
#' @param newdata For fits with covariates, a data frame: the measure is taken at each of its rows.
#'   For two fits it may be a list of two, with as many rows in each.
#' @return A data frame with the columns `estimate`, `lower` and `upper`, and a row for each of the
#'   measure's numbers. Before them stand `row` if there is `newdata`, and `measure` if there are
#'   several numbers.
#' @examples
#' fit <- lps_fit(aircon, "lindleylog")
#' lps_interval(fit, lps_entropy)
#' lps_interval(fit, function(d) lps_mrl(d, c(after_100 = 100, after_200 = 200)), method = "wald")
#' lps_interval(list(fit, lps_fit(bank_waiting, "gamma")), lps_stress_strength)
#' lps_interval(lps_boot(fit, 199, seed = 1), lps_gini)
#' @export
lps_interval <- function(object, measure, level = 0.95, method = NULL, newdata = NULL) {
  sources <- interval_sources(if (!missing(object)) object)
  if (missing(measure) || !is.function(measure)) {
    fail("`measure` must be a function of ", counted(length(sources), "distribution"), ".")
  }
  level <- check_level(level)
  fits <- lapply(sources, function(one) {
    check_usable(if (inherits(one, "lps_fit")) one else one$fit)
  })
  method <- interval_method(sources, method)
  covariates <- interval_rows(fits, newdata)
  tables <- lapply(seq_len(nrow(covariates[[1]])), function(i) {
    rows <- lapply(covariates, function(all) all[i, , drop = FALSE])
    quantity <- measure_function(fits, rows, measure)
    table <- if (anyNA(rows, recursive = TRUE)) {
      data.frame(estimate = NA_real_, lower = NA_real_, upper = NA_real_)
    } else {
      measure_limits(sources, fits, rows, quantity, method, level)
    }
    if (is.null(newdata)) table else cbind(row = i, table)
  })
  columns <- names(tables[[which.max(lengths(tables))]])
  do.call(rbind, lapply(tables, function(table) {
    replace(table, setdiff(columns, names(table)), NA)[columns]
  }))
}

source_methods <- list(
  lps_fit = c("profile", "wald"), lps_boot = "percentile", lps_bayes = c("equal", "hpd")
)

interval_sources <- function(object) {
  sources <- if (inherits(object, names(source_methods))) list(object) else object
  kinds <- if (is.list(sources)) unique(vapply(sources, function(one) class(one)[1], ""))
  if (!length(sources) %in% 1:2 || !isTRUE(kinds %in% names(source_methods))) {
    fail("`object` must be a fit, a bootstrap or a posterior, or a list of two of one kind.")
  }
  unname(sources)
}

interval_method <- function(sources, method) {
  methods <- source_methods[[class(sources[[1]])[1]]]
  is_robust <- any(vapply(sources, function(one) isTRUE(one[["robust"]]), NA))
  if (is.null(method)) method <- if (is_robust) "wald" else methods[1]
  method <- check_choice(check_string(method, "method"), methods, "method")
  for (fit in sources[method == "profile" | (method == "wald" & !is_robust)]) {
    check_profilable(fit, "object")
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

measure_limits <- function(sources, fits, rows, quantity, method, level) {
  workings <- lapply(fits, `[[`, "working")
  estimate <- withCallingHandlers(quantity(workings), error = function(error) {
    if (!is.null(conditionCall(error))) fail("`measure` stopped: ", conditionMessage(error))
  })
  # Away from the estimates, the measure may meet parameters that it refuses.
  nearby <- function(workings) {
    value <- tryCatch(suppressWarnings(quantity(workings)), error = function(e) NULL)
    if (length(value) == length(estimate)) as.double(value) else rep(NaN, length(estimate))
  }
  if (inherits(sources[[1]], "lps_bayes")) {
    values <- sampled_values(sources, nearby, length(estimate))
    estimate[] <- colMeans(values)
  }
  limits <- switch(method,
    profile = with_extent(fits, level, function(extent) {
      t(with_progress_over(length(estimate), 2, function(j) {
        function_limits(extent, fits, lapply(rows, c), function(workings) nearby(workings)[j])
      }))
    }),
    wald = {
      variances <- Map(function(fit, k) {
        delta_method_error(fit, function(working) nearby(replace(workings, k, list(working))))^2
      }, fits, seq_along(fits))
      margin <- stats::qnorm((1 + level) / 2) * sqrt(Reduce(`+`, variances))
      cbind(estimate - margin, estimate + margin)
    },
    percentile = percentile_intervals(sampled_values(sources, nearby, length(estimate)), level),
    credible_intervals(values, level, method)
  )
  limits[is.na(limits)] <- NA
  limits <- unname(limits)
  table <- data.frame(estimate = unname(estimate), lower = limits[, 1], upper = limits[, 2])
  if (length(estimate) == 1) return(table)
  cbind(measure = if (is.null(names(estimate))) seq_along(estimate) else names(estimate), table)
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
