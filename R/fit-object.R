# The fit as an object: plain data, with everything that its methods need.

new_fit <- function(lifetimes, model, method, optima, held, global, optimizer = NULL) {
  effects <- names(lifetimes$design$scale)
  parameters <- .subset2(model, "free")
  estimated <- c(parameters, if (length(held)) effects[!effects %in% names(held)] else effects)
  best <- if (length(optima)) optima[[1]] else list(status = "failed", value = NA_real_)
  model <- as_found(model, best$working)
  natural <- if (length(optima)) to_natural(model, best$working[estimated])
  coefficients <- natural$value
  if (!length(optima)) coefficients <- stats::setNames(rep(NA_real_, length(estimated)), estimated)
  has_errors <- any(method == likelihood_methods)
  errors <- cpp_covariances(if (has_errors) best, estimated, natural$slope, length(parameters))
  peaks <- optima
  for (i in seq_along(peaks)) peaks[[i]] <- peaks[[i]]$working
  fit <- list(
    format = format_version, model = model, method = method, status = best$status,
    coefficients = coefficients, vcov = errors$vcov, covariance = errors$covariance,
    loglik = best$value, objective = best$value, nobs = observation_count(lifetimes),
    optima = optima_table(model, optima, coefficients, method), working = best$working,
    places = best$places[estimated], peaks = peaks, held = held,
    search = if (global) "global" else "local", data = lifetimes,
    optimizer = optimizer_report(best, optimizer)
  )
  fit$ridge_covariance <- errors$ridge_covariance
  if (method != "mle" && best$status != "failed") {
    fit$loglik <- loglik_at(model, best$working, lifetimes)
  }
  class(fit) <- "lps_fit"
  fit
}

loglik_at <- function(model, working, lifetimes) {
  at <- find_optima(model, likelihood_terms(lifetimes), NULL, working[model$free], list(working),
    global = FALSE
  )
  if (length(at)) at[[1]]$value else -Inf
}

# Not from `vcov`, which underflows for a beta below 1e-154.
standard_errors <- function(fit) {
  errors <- fit$coefficients * NA_real_
  if (is.null(fit$covariance)) return(replace(errors, TRUE, sqrt(diag(fit$vcov))))
  variance <- diag(fit$covariance)
  variance[fit$places == "flat"] <- 0
  slope <- to_natural(fit$model, fit$working[names(errors)])$slope
  errors[variance > 0] <- (abs(slope) * sqrt(variance))[variance > 0]
  errors
}

# `best` has the coefficients of the first.
optima_table <- function(model, optima, best, method) {
  estimated <- names(best)
  rows <- list(best)
  for (one in optima[-1]) rows <- c(rows, list(to_natural(model, one$working[estimated])$value))
  height <- if (method == "mle") "logLik" else "objective"
  table <- cpp_optima_table(optima, rows, c(height, "status", estimated))
  if (has_branches(model) && !"clock" %in% estimated) {
    table$clock <- vapply(optima, function(one) as_found(model, one$working)$clock, "")
  }
  table
}

check_usable <- function(fit, name = "object") {
  if (inherits(fit, "lps_causes")) {
    fail(
      "`", name, "` has competing causes, and this works on one cause at a time. Use `", name,
      "$causes[[", quoted(names(fit$causes)[1]), "]]`, whose law is that of the cause acting alone."
    )
  }
  if (!inherits(fit, "lps_fit")) {
    fail("`", name, "` must be a result of lps_fit(), but it is ", kind_of(fit), ".")
  }
  check_format(fit, name)
  if (fit$status == "failed") fail("`", name, "` is a failed fit, with no estimates.")
  columns <- names(fit$data$design$scale)
  if (anyDuplicated(columns)) {
    fail(
      "`", name, "` was saved by a version that confused its two columns named `",
      columns[anyDuplicated(columns)], "`. Fit it again."
    )
  }
  fit
}

#' @export
fitted_dist.lps_causes <- function(fit, name = "d") { # nolint: object_name_linter.
  check_usable(fit, name)
}

#' @export
fitted_dist.lps_fit <- function(fit, name = "d") { # nolint: object_name_linter.
  check_usable(fit, name)
  if (!is.null(fit$data$covariates)) {
    fail("`", name, "` has covariates, so it is not one distribution; use predict().")
  }
  with_frailty_layer(dist_at(fit$model, fit$working), fit$model, fit$working)
}
