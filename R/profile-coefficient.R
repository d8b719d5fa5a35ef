# The profile of a fit's objective along one coefficient.

# Returns a function of the coefficient's working value. That gives the profile's `value`, and
# whether the search region, rather than the data, held another parameter back (`on_edge`).
profile_function <- function(fit, terms, name) {
  visited <- fit$peaks
  function(working, global = FALSE) {
    held <- c(fit$held, stats::setNames(working, name))
    distance <- vapply(visited, function(point) abs(point[[name]] - working), 0)
    starts <- c(visited[which.min(distance)], fit$peaks[-1], along_ridge(fit, name, working))
    optima <- find_optima(fit$model, terms, fit$data$design, held, starts, global)
    if (!length(optima)) return(list(value = -Inf, on_edge = FALSE))
    best <- optima[[1]]
    visited <<- c(list(best$working), visited)
    list(value = best$value, on_edge = held_back(best, name))
  }
}

# An edge does not count where the ridge has levelled off, which only the family's search measures.
# A large whole m is all but Poisson's series, and then only trades against lambda.
held_back <- function(optimum, name) {
  if (is.null(optimum$withheld)) return(any(optimum$places %in% c("low", "high")))
  optimum$withheld > 0.2 || (name == "lambda" && optimum$places[["m"]] == "high")
}

# The start that the covariance predicts, as a list of one; else the estimates themselves.
along_ridge <- function(fit, name, working) {
  start <- fit$working
  if (isTRUE(fit$covariance[name, name] > 0) && is.finite(working)) {
    slope <- fit$covariance[, name] / fit$covariance[name, name]
    moved <- rownames(fit$covariance)
    start[moved] <- start[moved] + slope * (working - start[[name]])
  }
  list(start)
}

# A scale on which a profile is smooth and the search region finite: maps between a `position`
# on it and the `working` value, its `range`, the working `limits` that stand for the range's
# ends, and a first `stride`.
profile_axis <- function(model, fit, name) UseMethod("profile_axis")

new_profile_axis <- function(fit, name, range, position = identity, working = identity,
                             limits = c(-Inf, Inf), stride = 0.25) {
  estimate <- fit$working[[name]]
  if (isTRUE(fit$covariance[name, name] > 0)) {
    error <- sqrt(fit$covariance[name, name])
    stride <- min(position(estimate + 2 * error) - position(estimate), diff(range) / 16)
  }
  list(position = position, working = working, range = range, limits = limits, stride = stride)
}

#' @export
profile_axis.lps_model <- function(model, fit, name) {
  axis <- function(...) new_profile_axis(fit, name, ...)
  log_beta <- fit$working[["beta"]]
  if (!name %in% model$free) return(effect_axis(fit, name))
  if ("lambda" %in% fit$data$design$target && model$series != "pascal") model$system <- "either"
  range <- coordinate_range(model, name)
  if (name == "cure" && model$cure == "nonmixture") return(axis(range, asinh, sinh))
  # With covariates, the intercept can lie far from the search's own.
  if (name %in% setdiff(fit$data$design$target, c("beta", "lambda"))) {
    return(axis(max(fit$working[[name]], -100) + c(-30, 30)))
  }
  if (name == "lambda") {
    limits <- ifelse(range == 0, 0, range * Inf)
    if (model$series %in% family_names$without_edge) return(axis(range, asinh, sinh, limits))
    return(axis(range, limits = limits))
  }
  # From a boundary at 0, the scale starts out linear in the parameter.
  if (range[1] == 0) {
    log_unit <- switch(name, delta = log_beta, cure = 0, -log(typical_time(fit$data)))
    position <- function(working) log1p(exp(working - log_unit))
    range[2] <- max(range[2], position(fit$working[[name]]) + (name == "alpha") * 1.5)
    return(axis(range, position, function(position) log_unit + log(expm1(position))))
  }
  if (name == "beta") {
    error <- if (is.null(fit$covariance)) 0 else sqrt(fit$covariance[name, name])
    return(axis(log_beta + c(-1, 1) * max(100, 100 * error, abs(log_beta))))
  }
  axis(if (name == "alpha") alpha_range(fit, range) else range)
}

# Narrow data stretch it, and so does a generalized gamma law's kappa.
alpha_range <- function(fit, range) {
  if (fit$places[["alpha"]] == "inside") range[2] <- max(range[2], fit$working[["alpha"]] + 1.5)
  if (has_branches(fit$model)) range + c(-0.5 * log(2e8), log(1e3)) else range
}

effect_axis <- function(fit, name) {
  scale <- fit$data$design$scale[[name]]
  reach <- max(300 / scale, 100 * abs(fit$working[[name]]))
  new_profile_axis(fit, name, c(-reach, reach), stride = 0.25 / scale)
}

#' @export
profile_axis.lps_custom <- function(model, fit, name) { # nolint: object_name_linter.
  if (name == "cure" && has_cure(model)) return(cure_axis(fit))
  if (!name %in% model$free) return(effect_axis(fit, name))
  estimate <- fit$working[[name]]
  error <- if (is.null(fit$covariance)) 0 else sqrt(fit$covariance[name, name])
  if (is_linear(model, name)) {
    return(new_profile_axis(fit, name, estimate + c(-1, 1) * max(20, 100 * error, abs(estimate))))
  }
  if (is.finite(estimate)) {
    return(new_profile_axis(fit, name, estimate + c(-1, 1) * max(20, min(10 * error, 100))))
  }
  # From a bound, the scale starts out linear in the parameter.
  side <- -sign(estimate)
  centre <- custom_centre(model)[[name]] - 4 * side
  new_profile_axis(fit, name, sort(c(0, 30 * side)),
    position = function(w) side * log1p(exp(side * (w - centre))),
    working = function(s) centre + side * log(expm1(side * s))
  )
}

cure_axis <- function(fit) {
  axis <- function(...) new_profile_axis(fit, "cure", ...)
  range <- coordinate_range(with_cure(model_table$exp, fit$model$cure), "cure")
  if (fit$model$cure == "nonmixture") return(axis(range, asinh, sinh))
  if ("cure" %in% fit$data$design$target) return(axis(fit$working[["cure"]] + c(-30, 30)))
  axis(range, function(logit) log1p(exp(logit)), function(position) log(expm1(position)))
}
