# The fit as an object: plain data, with everything that its methods need.

new_fit <- function(lifetimes, model, method, optima, held, global, optimizer = NULL) {
  effects <- names(lifetimes$design$scale)
  estimated <- c(model$free, if (length(held)) effects[!effects %in% names(held)] else effects)
  best <- if (length(optima)) optima[[1]] else list(status = "failed", value = NA_real_)
  model <- as_found(model, best$working)
  summary <- summarise_optimum(model, best, estimated, method)
  peaks <- optima
  for (i in seq_along(peaks)) peaks[[i]] <- peaks[[i]]$working
  fit <- list(
    format = format_version, model = model, method = method, status = best$status,
    coefficients = summary$coefficients, vcov = summary$vcov, covariance = summary$covariance,
    loglik = best$value, objective = best$value, nobs = observation_count(lifetimes),
    optima = optima_table(model, optima, summary$coefficients, method), working = best$working,
    places = best$places[estimated], peaks = peaks, held = held,
    search = if (global) "global" else "local", data = lifetimes,
    optimizer = optimizer_report(best, optimizer)
  )
  fit$ridge_covariance <- summary$ridge_covariance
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

# The `coefficients`, their `vcov`, and the `covariance` of their working forms. The last is NULL
# where no standard errors are justified, zero for a parameter on its boundary, and vast for an
# effect that runs off. On a ridge of shapes only effects have a `vcov`, from a `ridge_covariance`.
summarise_optimum <- function(model, optimum, estimated, method) {
  size <- length(estimated)
  vcov <- rep(NA_real_, size^2)
  attributes(vcov) <- list(dim = c(size, size), dimnames = list(estimated, estimated))
  if (optimum$status == "failed") {
    unknown <- stats::setNames(rep(NA_real_, size), estimated)
    return(list(coefficients = unknown, vcov = vcov, covariance = NULL))
  }
  natural <- to_natural(model, optimum$working[estimated])
  summary <- list(coefficients = natural$value, vcov = vcov)
  on_ridge <- !length(optimum$covariance)
  field <- if (on_ridge) "ridge_covariance" else "covariance"
  if (!any(method == likelihood_methods) || !length(optimum[[field]])) return(summary)
  rows <- match(estimated, names(optimum$working))
  covariance <- vcov
  covariance[] <- optimum[[field]][rows, rows]
  places <- optimum$places[estimated]
  moving <- places != "boundary" & covariance[seq_len(size) * (size + 1) - size] > 0
  if (!all(moving)) covariance[!moving, ] <- covariance[, !moving] <- 0
  located <- moving & places == "inside"
  if (on_ridge) located <- located & !estimated %in% model$free
  if (on_ridge && !any(located)) return(summary)
  vcov <- covariance * (natural$slope * rep(natural$slope, each = size))
  if (!all(located)) vcov[!located, ] <- vcov[, !located] <- NA
  replace(summary, c("vcov", field), list(vcov, covariance))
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
  columns <- if (length(optima)) {
    c(optima[[1]][c("value", "status")], best)
  } else {
    c(list(numeric(), character()), rep(list(numeric()), length(best)))
  }
  for (one in optima[-1]) {
    row <- c(one[c("value", "status")], to_natural(model, one$working[estimated])$value)
    columns <- Map(c, columns, row)
  }
  names(columns) <- c(if (method == "mle") "logLik" else "objective", "status", estimated)
  if (has_branches(model) && !"clock" %in% estimated) {
    columns$clock <- vapply(optima, function(one) as_found(model, one$working)$clock, "")
  }
  as_frame(columns, .set_row_names(length(optima)))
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
